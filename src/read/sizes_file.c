#include "read/sizes_file.h"

#include <stdlib.h>

#include "base/memory.h"
#include "read/json_span.h"
#include "read/pairs.h"

#define NOT_GIVEN (-1)

typedef struct {
    const Roster *jobs;
    double *sizes;
} Sizes;

static bool take_row(void *context, const char *name, const char *text, double size, Error *error)
{
    (void)text;
    const Sizes *sizes = context;
    int job;
    if (!pairs_find(sizes->jobs, name, &job, error))
        return false;
    if (sizes->sizes[job] != NOT_GIVEN)
        return FAIL(error, "job \"%.200s\" has a size already", name);
    sizes->sizes[job] = size;
    return true;
}

/* What `sample --json` writes will do, if it is one sample. */
static bool read_json(const Sizes *sizes, const TextFile *file, Error *error)
{
    JsonSpan list;
    if (!json_span_open(&list, file->text, file->length, error) ||
        (json_span_is(list, '{') &&
         !json_span_fields(list, &(JsonField){"sizes", &list}, 1, error)) ||
        !json_span_list(list, error))
        return false;
    JsonWalk walk = json_walk(list);
    if (json_span_count(list) == 1 && json_walk_next(&walk) && json_span_is(walk.value, '['))
        list = walk.value;
    if (json_span_count(list) != sizes->jobs->count)
        return FAIL(error, "it lists %d sizes, and the instance has %d jobs", json_span_count(list),
                    sizes->jobs->count);
    for (walk = json_walk(list); json_walk_next(&walk);) {
        double *size = &sizes->sizes[walk.index];
        if (!json_span_number(walk.value, size, error) ||
            (*size < 0 && !FAIL(error, "the size %g is negative", *size)) ||
            (*size > LIMIT_SIZE && !FAIL(error, "the size passes the limit of %g", LIMIT_SIZE)))
            return FAIL_AT(error, "line %zu: job %d (%.200s)",
                           text_file_line(file, walk.value.start), walk.index,
                           roster_name(sizes->jobs, walk.index).text);
    }
    return true;
}

bool sizes_from_text(Sample *sample, const TextFile *file, const Instance *instance,
                     Notation notation, Error *error)
{
    static const char *const jobs[] = {"job", "name", "job name", "test", "task", NULL};
    static const char *const amounts[] = {"size",    "duration", "time", "seconds",
                                          "elapsed", "runtime",  NULL};
    static const PairsKind kind = {"job,size", jobs, amounts, true, take_row};
    int count = instance->jobs.count;
    Sizes sizes = {&instance->jobs, NEW(double, count, error)};
    if (!sizes.sizes)
        return false;
    for (int job = 0; job < count; job++)
        sizes.sizes[job] = NOT_GIVEN;
    bool ok = text_file_is_json(file) ? read_json(&sizes, file, error)
                                      : pairs_read(&kind, file, notation, &sizes, error);
    for (int job = 0; job < count; job++)
        sizes.sizes[job] = sizes.sizes[job] == NOT_GIVEN ? 0 : sizes.sizes[job];
    if (ok)
        sample_from_sizes(sample, sizes.sizes, count);
    free(sizes.sizes);
    return ok;
}
