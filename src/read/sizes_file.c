#include "read/sizes_file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/text.h"
#include "model/scenarios.h"
#include "model/splice.h"
#include "model/unit.h"
#include "read/json_span.h"
#include "read/names.h"
#include "read/pairs.h"
#include "read/stamps.h"

#define NOT_GIVEN (-1)

/* The instance's jobs keep their numbers, and new ones follow. */
typedef struct {
    const DayRequest *request;
    ImportSummary *summary;
    NameFinder finder;
    int count;
    double *sizes;
    size_t size_capacity;
    const char **new_names;
    size_t name_capacity;
    NameIndex new_index;
    Arena arena;
} Sizes;

static int new_count(const Sizes *sizes)
{
    return sizes->count - sizes->request->instance->jobs.count;
}

static bool add_new_job(Sizes *sizes, const char *name, int *job, Error *error)
{
    Name room;
    const char *normal = name_normal(name, &room);
    *job = name_index_find(&sizes->new_index, normal, strlen(normal));
    if (*job >= 0)
        return true;
    const char *kept = arena_string(&sizes->arena, name);
    normal = arena_string(&sizes->arena, normal);
    if (!arena_ok(&sizes->arena, error) ||
        !GROW(sizes->sizes, sizes->size_capacity, sizes->count + 1, error) ||
        !GROW(sizes->new_names, sizes->name_capacity, new_count(sizes) + 1, error))
        return false;
    sizes->new_names[new_count(sizes)] = kept;
    *job = sizes->count++;
    sizes->sizes[*job] = NOT_GIVEN;
    return name_index_add(&sizes->new_index, normal, *job, error);
}

static bool find_job(Sizes *sizes, const char *name, int *job, Error *error)
{
    bool guarded = name[0] == '\'' && text_needs_apostrophe(name + 1);
    *job = guarded ? name_finder_find(&sizes->finder, name + 1) : -1;
    *job = *job < 0 ? name_finder_find(&sizes->finder, name) : *job;
    if (*job >= 0)
        return true;
    if (sizes->request->new_jobs)
        return add_new_job(sizes, name + guarded, job, error);
    Error cause;
    return pairs_find(sizes->finder.roster, name, job, &cause) ||
           FAIL(error, "%.600s (if it is new, --new-jobs places it)", cause.message);
}

static bool take_row(void *context, const char *name, const char *text, double size, Error *error)
{
    (void)text;
    Sizes *sizes = context;
    int job;
    if (!find_job(sizes, name, &job, error))
        return false;
    if (sizes->sizes[job] != NOT_GIVEN)
        return FAIL(error, "job \"%.200s\" has a size already", name);
    sizes->sizes[job] = size;
    return true;
}

static bool check_column(void *context, const Sheet *sheet, int column, Error *error)
{
    const Sizes *sizes = context;
    char *text = sizes->summary->text;
    const char *doubt;
    if (!stamps_check(sheet, column, &doubt, sizes->request->task, error))
        return false;
    if (doubt)
        snprintf(text + strlen(text), sizeof sizes->summary->text - strlen(text), "%s%s",
                 *text ? "\n" : "", doubt);
    return true;
}

static bool read_rows(Sizes *sizes, const TextFile *file, Error *error)
{
    static const char *const jobs[] = {"job", "name", "job name", "test", "task", NULL};
    static const char *const amounts[] = {"size",    "duration", "time", "seconds",
                                          "elapsed", "runtime",  NULL};
    const PairsKind kind = {"job,size",
                            jobs,
                            amounts,
                            true,
                            take_row,
                            .has_times = true,
                            .unit = sizes->request->instance->unit,
                            .check = check_column};
    return pairs_read(&kind, file, sizes->request->options.notation, sizes, error) ||
           FAIL_AT(error, "%s", text_file_name(sizes->request->path));
}

/* What `sample --json` writes will do, if it is one sample. False for names with sizes. */
static bool find_list(JsonSpan *list)
{
    Error unused;
    if (json_span_is(*list, '{') &&
        !json_span_fields(*list, &(JsonField){"sizes", list}, 1, &unused))
        return false;
    if (!json_span_is(*list, '['))
        return false;
    JsonWalk walk = json_walk(*list);
    if (!json_walk_next(&walk) || !json_span_is(walk.value, '['))
        return true;
    JsonWalk inner = json_walk(walk.value);
    *list = json_span_count(*list) == 1 ? walk.value : *list;
    return !json_walk_next(&inner) || !json_span_is(inner.value, '"');
}

static bool read_list(const Sizes *sizes, const TextFile *file, JsonSpan list, Error *error)
{
    const Roster *jobs = &sizes->request->instance->jobs;
    if (json_span_count(list) != jobs->count)
        return FAIL(error, "it lists %d sizes, and the instance has %d jobs", json_span_count(list),
                    jobs->count);
    for (JsonWalk walk = json_walk(list); json_walk_next(&walk);) {
        double *size = &sizes->sizes[walk.index];
        if (!json_span_number(walk.value, size, error) ||
            (*size < 0 && !FAIL(error, "the size %g is negative", *size)) ||
            (*size > LIMIT_SIZE && !FAIL(error, "the size passes the limit of %g", LIMIT_SIZE)))
            return FAIL_AT(error, "line %zu: job %d (%.200s)",
                           text_file_line(file, walk.value.start), walk.index,
                           roster_name(jobs, walk.index).text);
    }
    return true;
}

/* Releases the period. */
static bool take_period(Sizes *sizes, const Instance *period, Error *error)
{
    double unit = sizes->request->instance->unit;
    bool ok = true;
    for (int job = 0; ok && job < period->jobs.count; job++) {
        double size = scenario_size(period, 0, job);
        ok = take_row(sizes, roster_name(&period->jobs, job).text, NULL,
                      unit > 0 && period->unit > 0 ? unit_convert(size, period->unit, unit) : size,
                      error);
    }
    instance_release(period);
    return ok || FAIL_AT(error, "%s", text_file_name(sizes->request->path));
}

static const Instance *import_period(const Sizes *sizes, const TextFile *file, Error *error)
{
    const DayRequest *request = sizes->request;
    return history_import_period(file, request->path, &request->options, sizes->summary,
                                 request->task, error);
}

static bool read_period(Sizes *sizes, const TextFile *file, Error *error)
{
    const Instance *period = import_period(sizes, file, error);
    return period && take_period(sizes, period, error);
}

/* Any columns but the job's and the size's make a table a history. Where it is none, such as when
 * its dates pass midnight, those two may still do. */
static bool read_table(Sizes *sizes, const TextFile *file, Error *error)
{
    int columns = history_plain_columns(file, &sizes->request->options);
    if (columns < 0)
        return read_period(sizes, file, error);
    if (columns <= 2)
        return read_rows(sizes, file, error);
    const Instance *period = import_period(sizes, file, error);
    if (period)
        return take_period(sizes, period, error);
    Error unused;
    snprintf(sizes->summary->text, sizeof sizes->summary->text,
             "Only the columns of job and size were read, since it is no one period of a history "
             "(%s).",
             error->message);
    return error->kind == ERROR_FAILED && read_rows(sizes, file, &unused);
}

static bool read_file(Sizes *sizes, const TextFile *file, Error *error)
{
    JsonSpan list;
    if (text_file_is_json(file)) {
        bool is_whole = json_span_open(&list, file->text, file->length, error);
        if (is_whole ? !find_list(&list) : text_file_opening(file) == '{')
            return read_period(sizes, file, error);
        return (is_whole && read_list(sizes, file, list, error)) ||
               FAIL_AT(error, "%s", text_file_name(sizes->request->path));
    }
    return read_table(sizes, file, error);
}

static bool read_path(Sizes *sizes, Error *error)
{
    const DayRequest *request = sizes->request;
    struct stat status;
    if (stat(request->path, &status) == 0 && S_ISDIR(status.st_mode))
        return read_period(sizes, NULL, error);
    TextFile file = {0};
    bool ok = history_read_text(&file, request->path, &request->options, request->task, error)
                  ? read_file(sizes, &file, error)
                  : FAIL_AT(error, "%s", text_file_name(request->path));
    text_file_free(&file);
    return ok;
}

static bool add_known_jobs(Instance *wider, const Instance *instance, Error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < instance->jobs.group_count; i++)
        ok = instance_add_group(wider, GROUP_JOBS, group_edit_of(&instance->jobs.groups[i]), error);
    return ok;
}

static const Instance *with_new_jobs(const Sizes *sizes, Error *error)
{
    const Instance *instance = sizes->request->instance;
    Instance *wider = instance_on_machines_of(instance, error);
    bool ok = wider && add_known_jobs(wider, instance, error);
    for (int i = 0; ok && i < new_count(sizes); i++)
        ok = instance_add_jobs(wider, sizes->new_names[i], 1,
                               instance_is_correlated(instance) ? NULL : "0", error) ||
             FAIL_AT(error, "the new job \"%.100s\"", sizes->new_names[i]);
    if (ok && instance_copy_scenarios(wider, instance, error) && instance_finish(wider, error))
        return wider;
    instance_release(wider);
    return NULL;
}

static bool make_day(Day *day, const Sizes *sizes, Error *error)
{
    day->new_count = new_count(sizes);
    day->instance =
        day->new_count ? with_new_jobs(sizes, error) : instance_retain(sizes->request->instance);
    if (!day->instance || !sample_init(&day->sample, sizes->count, error))
        return FAIL_AT(error, "%s", text_file_name(sizes->request->path));
    for (int job = sizes->count - 1; job >= 0; job--) {
        if (sizes->sizes[job] == NOT_GIVEN) {
            sizes->sizes[job] = 0;
            day->left_out++;
            day->first_left_out = job;
        }
    }
    sample_from_sizes(&day->sample, sizes->sizes, sizes->count);
    return true;
}

bool day_read(Day *day, const DayRequest *request, const TextFile *file, Error *error)
{
    *day = (Day){0};
    Sizes sizes = {request, &day->summary, .count = request->instance->jobs.count};
    bool ok = name_finder_open(&sizes.finder, &request->instance->jobs, error) &&
              GROW(sizes.sizes, sizes.size_capacity, sizes.count, error);
    for (int job = 0; ok && job < sizes.count; job++)
        sizes.sizes[job] = NOT_GIVEN;
    ok = ok && (file ? read_file(&sizes, file, error) : read_path(&sizes, error)) &&
         make_day(day, &sizes, error);
    name_finder_free(&sizes.finder);
    name_index_free(&sizes.new_index);
    arena_free(&sizes.arena);
    free(sizes.new_names);
    free(sizes.sizes);
    return ok;
}

void day_free(Day *day)
{
    instance_release(day->instance);
    sample_free(&day->sample);
}
