#include "read/instance_file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/overwrite.h"
#include "base/text.h"
#include "model/family.h"
#include "model/restriction.h"
#include "model/speeds.h"
#include "model/unit.h"

typedef struct {
    Instance *instance;
    bool correlated;
    Task *task;
    const char *at;         /* the value being read, for a message's line */
    const char *usual_name; /* for an instance that gives none */
} Reader;

static bool fail_unknown(JsonSpan quoted, const JsonField *fields, int count, Error *error)
{
    char key[64];
    snprintf(key, sizeof key, "%.*s", (int)(quoted.end - quoted.start - 2), quoted.start + 1);
    static const char *const homes[][2] = {{"slots", "in a group of machines"},
                                           {"only", "in a group of jobs"},
                                           {"speeds", "in a group of jobs"},
                                           {"divisible", "beside \"machines\" and \"jobs\""}};
    for (int i = 0; i < COUNT_OF(homes); i++)
        if (strcmp(key, homes[i][0]) == 0)
            return FAIL(error, "the key \"%s\" belongs %s", key, homes[i][1]);
    Suggestion suggestion = {.typed = key};
    char keys[128] = "";
    for (int i = 0; i < count; i++) {
        suggestion_offer(&suggestion, fields[i].key);
        APPEND(keys, "%s%s", i ? ", " : "", fields[i].key);
    }
    if (suggestion_is_near(&suggestion))
        return FAIL(error, "unknown key \"%s\"; did you mean \"%s\"?", key, suggestion.nearest);
    return FAIL(error, "unknown key \"%s\"; the keys here are %s", key, keys);
}

static bool read_fields(JsonSpan span, const JsonField *fields, int count, Error *error)
{
    JsonSpan unknown;
    return json_span_known_fields(span, fields, count, &unknown, error) &&
           (!unknown.start || fail_unknown(unknown, fields, count, error));
}

/* These leave the value as it is where the key is absent. A number may be a quoted fraction. */
static bool read_number(JsonSpan span, const char *key, double *number, Error *error)
{
    if (json_span_is(span, '"')) {
        const char *text = span.start + 1;
        return (law_read_number(&text, number) && text == span.end - 1) ||
               FAIL(error, "%s: expected a number", key);
    }
    return !span.start || json_span_number(span, number, error) || FAIL_AT(error, "%s", key);
}

static bool read_string(JsonSpan span, const char *key, char **text, Error *error)
{
    if (!span.start)
        return true;
    *text = json_span_string(span, error);
    return *text || FAIL_AT(error, "%s", key);
}

static bool read_size(const Reader *reader, JsonSpan span, char **size, Error *error)
{
    if (reader->correlated)
        return !span.start ||
               FAIL(error, "\"scenarios\" gives the sizes, so a job has no \"size\"");
    if (!span.start)
        return FAIL(error, "it has no \"size\"");
    if (json_span_is(span, '"'))
        return read_string(span, "size", size, error);
    double number;
    if (!json_span_number(span, &number, error))
        return FAIL(error, "size: expected a finite number, or a law in double quotes");
    *size = memory_string(text_exact(number).text, error);
    return *size != NULL;
}

static bool read_only(Instance *instance, JsonSpan span, Error *error)
{
    if (!json_span_is(span, '['))
        return FAIL(error, "only: expected a list of names of machines or of their groups");
    int count = json_span_count(span);
    char **names = NEW(char *, count + 1, error);
    bool ok = names != NULL;
    for (JsonWalk walk = json_walk(span); ok && json_walk_next(&walk);)
        ok = read_string(walk.value, "only", &names[walk.index], error);
    ok = ok && instance_set_only(instance, (const char *const *)names, count, error);
    for (int i = 0; names && i < count; i++)
        free(names[i]);
    free((void *)names);
    return ok;
}

static bool read_speeds(Instance *instance, JsonSpan span, Error *error)
{
    if (!json_span_is(span, '{'))
        return FAIL(error, "speeds: expected machines or groups with a speed each, such as "
                           "{\"fast\": 2, \"slow-1\": 0}");
    int count = json_span_count(span);
    NamedSpeed *speeds = NEW(NamedSpeed, count, error);
    Arena names = {0};
    bool ok = speeds != NULL;
    for (JsonWalk walk = json_walk(span); ok && json_walk_next(&walk);) {
        char *name = json_span_string(walk.key, error);
        ok = (name && read_number(walk.value, name, &speeds[walk.index].speed, error)) ||
             FAIL_AT(error, "speeds");
        speeds[walk.index].machine = ok ? arena_string(&names, name) : NULL;
        free(name);
    }
    ok = ok && arena_ok(&names, error) && instance_set_speeds(instance, speeds, count, error);
    arena_free(&names);
    free(speeds);
    return ok;
}

static bool read_slots(Instance *instance, JsonSpan span, Error *error)
{
    double slots = 0;
    return read_number(span, "slots", &slots, error) && instance_set_slots(instance, slots, error);
}

static bool read_group(const Reader *reader, JsonSpan span, bool jobs, Error *error)
{
    JsonSpan name_span;
    JsonSpan count_span;
    JsonSpan value;
    JsonSpan limit;
    JsonSpan speeds = {0};
    const JsonField fields[] = {{"name", &name_span},
                                {"count", &count_span},
                                {jobs ? "size" : "speed", &value},
                                {jobs ? "only" : "slots", &limit},
                                {"speeds", &speeds}};
    char *name = NULL;
    char *size = NULL;
    double count = 1;
    double speed = 1;
    bool ok = read_fields(span, fields, COUNT_OF(fields) - !jobs, error) &&
              read_string(name_span, "name", &name, error) &&
              read_number(count_span, "count", &count, error);
    if (ok && jobs)
        ok = read_size(reader, value, &size, error) &&
             instance_add_jobs(reader->instance, name, count, size, error);
    else if (ok)
        ok = read_number(value, "speed", &speed, error) &&
             instance_add_machines(reader->instance, name, count, speed, error);
    if (ok && limit.start)
        ok = (jobs ? read_only : read_slots)(reader->instance, limit, error);
    if (ok && speeds.start)
        ok = read_speeds(reader->instance, speeds, error);
    if (!ok && name)
        error_add_place(error, "\"%.100s\"", name);
    free(name);
    free(size);
    return ok;
}

static bool read_groups(Reader *reader, JsonSpan span, bool jobs, Error *error)
{
    const char *key = jobs ? "jobs" : "machines";
    reader->at = span.start;
    if (!span.start)
        return FAIL(error, "\"%s\" is missing", key);
    if (!json_span_is(span, '[')) {
        double count;
        if ((jobs && !reader->correlated) || !json_span_number(span, &count, error))
            return FAIL(error, "%s: expected a list%s", key, jobs ? "" : " or a number");
        return (jobs ? instance_add_jobs(reader->instance, NULL, count, NULL, error)
                     : instance_add_machines(reader->instance, NULL, count, 1, error)) ||
               FAIL_AT(error, "%s", key);
    }
    for (JsonWalk walk = json_walk(span); json_walk_next(&walk);) {
        reader->at = walk.value.start;
        if (!task_continue(reader->task, error))
            return false;
        if (!read_group(reader, walk.value, jobs, error))
            return FAIL_AT(error, "%s[%d]", key, walk.index);
    }
    return true;
}

static bool read_scenario(Instance *instance, JsonSpan span, double *sizes, Error *error)
{
    int count = json_span_count(span);
    if (!json_span_list(span, error))
        return false;
    if (count != instance->jobs.count)
        return FAIL(error, "it has %d sizes, for %d jobs", count, instance->jobs.count);
    for (JsonWalk walk = json_walk(span); json_walk_next(&walk);)
        if (!read_number(walk.value, "size", &sizes[walk.index], error))
            return FAIL_AT(error, "job %d", walk.index);
    return instance_add_scenario(instance, sizes, count, error);
}

static bool read_scenarios(Reader *reader, JsonSpan span, Error *error)
{
    reader->at = span.start;
    JsonWalk first = json_walk(span);
    if (!json_span_is(span, '[') || !json_walk_next(&first))
        return FAIL(error, "scenarios: expected a list that holds at least one list of sizes");
    double *sizes = NEW(double, reader->instance->jobs.count, error);
    bool ok = sizes != NULL;
    for (JsonWalk walk = json_walk(span); ok && json_walk_next(&walk);) {
        reader->at = walk.value.start;
        ok = task_continue(reader->task, error) &&
             (read_scenario(reader->instance, walk.value, sizes, error) ||
              FAIL_AT(error, "scenarios[%d]", walk.index));
    }
    free(sizes);
    return ok;
}

/* Scenarios alone say how many jobs there are. */
static bool add_unnamed_jobs(const Reader *reader, JsonSpan scenarios, Error *error)
{
    JsonWalk first = json_walk(scenarios);
    int count = json_walk_next(&first) ? json_span_count(first.value) : 0;
    return instance_add_jobs(reader->instance, NULL, count, NULL, error) ||
           FAIL_AT(error, "scenarios[0]");
}

static bool read_unit(JsonSpan span, double *unit, Error *error)
{
    if (json_span_is(span, '"'))
        *unit = unit_find(span.start + 1, span.end - span.start - 2);
    return !span.start || *unit > 0 ||
           FAIL(error, "unit: expected \"ns\", \"us\", \"ms\", \"s\", \"min\", \"h\" or \"d\"");
}

static bool read_split(JsonSpan divisible, JsonSpan split, SplitRule *rule, Error *error)
{
    bool divides = json_span_equals(divisible, "true");
    bool even = json_span_equals(split, "\"even\"");
    if (divisible.start && !divides && !json_span_equals(divisible, "false"))
        return FAIL(error, "divisible: expected true or false");
    if (split.start && !even && !json_span_equals(split, "\"best\""))
        return FAIL(error, "split: expected \"best\" or \"even\"");
    if (split.start && !divides)
        return FAIL(error, "split: only divisible jobs are split; add \"divisible\": true");
    *rule = even ? SPLIT_EVEN : divides ? SPLIT_BEST : SPLIT_NONE;
    return true;
}

static bool read_instance(Reader *reader, JsonSpan span, Error *error)
{
    JsonSpan name_span;
    JsonSpan k;
    JsonSpan unit;
    JsonSpan machines;
    JsonSpan jobs;
    JsonSpan scenarios;
    JsonSpan divisible;
    JsonSpan split;
    const JsonField fields[] = {{"name", &name_span},
                                {"machines", &machines},
                                {"jobs", &jobs},
                                {"scenarios", &scenarios},
                                {"k", &k},
                                {"unit", &unit},
                                {"divisible", &divisible},
                                {"split", &split}};
    char *name = NULL;
    if (!read_fields(span, fields, COUNT_OF(fields), error) ||
        !read_string(name_span, "name", &name, error))
        return false;
    reader->instance = instance_new(name ? name : reader->usual_name, error);
    reader->correlated = scenarios.start != NULL;
    free(name);
    if (!reader->instance)
        return false;
    if (k.start && !json_span_int(k, 1, LIMIT_K, &reader->instance->own_k, error))
        return FAIL_AT(error, "k");
    if (!read_unit(unit, &reader->instance->unit, error) ||
        !read_split(divisible, split, &reader->instance->split, error) ||
        !read_groups(reader, machines, false, error) ||
        !(reader->correlated && !jobs.start ? add_unnamed_jobs(reader, scenarios, error)
                                            : read_groups(reader, jobs, true, error)) ||
        (reader->correlated && !read_scenarios(reader, scenarios, error)))
        return false;
    reader->at = NULL;
    return instance_finish(reader->instance, error);
}

/* With `file`, a message gives the line too. */
static const Instance *read_span(JsonSpan span, const TextFile *file, Task *task, Error *error)
{
    Reader reader = {.task = task, .usual_name = file ? file->stem : NULL};
    if (read_instance(&reader, span, error))
        return reader.instance;
    if (file && reader.at && error->kind == ERROR_FAILED)
        error_add_place(error, "line %zu", text_file_line(file, reader.at));
    instance_release(reader.instance);
    return NULL;
}

const Instance *instance_from_span(JsonSpan span, Task *task, Error *error)
{
    return read_span(span, NULL, task, error);
}

const Instance *instance_from_text(const TextFile *file, Task *task, Error *error)
{
    JsonSpan span;
    char opening = text_file_opening(file);
    if (opening && opening != '{') {
        FAIL(error, "line 1: an instance is a JSON object; \"slbr import\" makes one of a history");
        return NULL;
    }
    return json_span_open(&span, file->text, file->length, error)
               ? read_span(span, file, task, error)
               : NULL;
}

bool instance_names_family(const char *text)
{
    struct stat facts;
    return family_find(text) && (stat(text, &facts) != 0 || S_ISDIR(facts.st_mode));
}

bool instance_read_bytes(TextFile *file, const char *path, Task *task, Error *error)
{
    task_begin(task, "reading", 0);
    if (text_file_read_bytes(file, path, task, error)) {
        if (!overwrite_forbid_input(path, error)) {
            text_file_free(file);
            return false;
        }
        text_file_stem(path, file->stem, sizeof file->stem);
        return true;
    }
    char word[64];
    snprintf(word, sizeof word, "%.*s", (int)strcspn(path, ":"), path);
    Suggestion suggestion = {.typed = word};
    for (int i = 0; family_at(i) && !strpbrk(word, "./"); i++)
        suggestion_offer(&suggestion, family_at(i)->name);
    if (suggestion.nearest && !family_find(path) && error->kind == ERROR_FAILED)
        FAIL(error, "there is no such file or family; did you mean %s?", suggestion.nearest);
    return FAIL_AT(error, "%s", text_file_name(path));
}

const Instance *instance_open(const char *text, Task *task, Error *error)
{
    if (instance_names_family(text))
        return family_open(text, error);
    TextFile file;
    if (!instance_read_bytes(&file, text, task, error))
        return NULL;
    const Instance *instance =
        text_file_decode(&file, NULL, error) ? instance_from_text(&file, task, error) : NULL;
    if (!instance)
        error_add_place(error, "%s", text_file_name(text));
    text_file_free(&file);
    return instance;
}
