#include "read/limit_options.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/order.h"
#include "model/splice.h"
#include "read/pairs.h"

typedef struct {
    const Instance *instance;
    Permit *permits;
    size_t capacity;
    int count;
    Arena names;

    /* Of a file of speeds. */
    int columns[3];
    int width;
    Notation notation;
    NameIndex pairs;
} Permits;

/* A group by its name, or else one member, in any spelling that a table may give it. */
static bool find_members(const Roster *roster, const char *name, Members *members, Error *error)
{
    int member;
    if (roster_members(roster, name, members, error))
        return true;
    Error unused;
    if (!pairs_find(roster, name, &member, &unused))
        return false;
    *members = (Members){member, 1};
    return true;
}

static bool take_row(void *context, const char *job, const char *machine, double speed,
                     Error *error)
{
    Permits *permits = context;
    const Roster *roster = &permits->instance->machines;
    Members jobs;
    Members machines;
    if (!find_members(&permits->instance->jobs, job, &jobs, error) ||
        !find_members(roster, machine, &machines, error) ||
        !GROW(permits->permits, permits->capacity, permits->count + 1, error))
        return false;
    Name name = roster_name(roster, machines.first);
    permits->permits[permits->count++] = (Permit){
        jobs, arena_string(&permits->names, machines.count > 1 ? machine : name.text), speed};
    return arena_ok(&permits->names, error);
}

static bool read_permits(Permits *permits, const char *path, Task *task, Error *error)
{
    PairsKind kind = pairs_job_machine;
    kind.take = take_row;
    TextFile file = {0};
    bool ok = text_file_read(&file, path, task, error) &&
              pairs_read(&kind, &file, (Notation){0}, permits, error) &&
              (permits->count > 0 || FAIL(error, "it has a header, but no rows of job,machine"));
    text_file_free(&file);
    return ok || FAIL_AT(error, "%s", text_file_name(path));
}

static const char *const speed_names[] = {"speed", "throughput", "rate", NULL};

static bool is_speeds_heading(const char *field, const void *context)
{
    (void)context;
    return heading_among(field, pairs_job_machine.first_names) ||
           heading_among(field, pairs_job_machine.second_names) ||
           heading_among(field, speed_names);
}

/* A first row with no name that a header would have is data, so that it is never lost. */
static bool find_speed_columns(Permits *permits, Sheet *sheet, Error *error)
{
    const char *const *names[] = {pairs_job_machine.first_names, pairs_job_machine.second_names,
                                  speed_names};
    int found = 0;
    for (int i = 0; i < COUNT_OF(names); i++)
        found += (permits->columns[i] = sheet_column(sheet, names[i])) != NO_COLUMN;
    permits->width = int_max(sheet->header.count, COUNT_OF(names));
    if (found == COUNT_OF(names))
        return true;
    for (int i = 0; i < COUNT_OF(names); i++)
        permits->columns[i] = i;
    if (found == 0)
        sheet->first_line = 1;
    bool in_order = true;
    for (int i = 0; i < COUNT_OF(names); i++)
        in_order &=
            sheet_column(sheet, names[i]) == i || sheet_column(sheet, names[i]) == NO_COLUMN;
    return (in_order && permits->width == COUNT_OF(names)) ||
           FAIL(error, "line %zu: the header must name the columns job,machine,speed",
                sheet->header.line);
}

static bool check_repeat(Permits *permits, Error *error)
{
    const Permit *last = &permits->permits[permits->count - 1];
    Name pair;
    snprintf(pair.text, sizeof pair.text, "%d,%d,%.4000s", last->jobs.first, last->jobs.count,
             last->machine);
    int earlier = name_index_find(&permits->pairs, pair.text, strlen(pair.text));
    if (earlier >= 0)
        return permits->permits[earlier].speed == last->speed ||
               FAIL(error, "an earlier row gives it a speed of %g",
                    permits->permits[earlier].speed);
    const char *kept = arena_string(&permits->names, pair.text);
    return arena_ok(&permits->names, error) &&
           name_index_add(&permits->pairs, kept, permits->count - 1, error);
}

static bool take_speed(void *context, const SheetRow *row, Error *error)
{
    Permits *permits = context;
    const char *job = row_field(row, permits->columns[0]);
    const char *machine = row_field(row, permits->columns[1]);
    const char *text = row_field(row, permits->columns[2]);
    double speed;
    if (row->count > permits->width)
        return FAIL(error, "it has %d fields, where %d are expected (job,machine,speed)",
                    row->count, permits->width);
    if (!*job || !*machine || !*text)
        return FAIL(error, "a field is empty or missing (job,machine,speed)");
    bool ok = ((!amount_is_negative(text) && !amount_is_duration(text)) ||
               FAIL(error, "a speed is a plain number, 0 or more, not \"%.40s\"", text)) &&
              amount_read(text, &permits->notation, &speed, error) &&
              take_row(permits, job, machine, speed, error) && check_repeat(permits, error);
    return ok || FAIL_AT(error, "\"%.60s\" on \"%.60s\"", job, machine);
}

const Instance *instance_with_speeds(const Instance *instance, const TextFile *file, Error *error)
{
    Permits permits = {.instance = instance};
    Sheet sheet;
    bool ok = sheet_open(&sheet, file, is_speeds_heading, NULL, error) &&
              find_speed_columns(&permits, &sheet, error) &&
              amount_survey(&permits.notation, &sheet, permits.columns[2], NULL, error) &&
              sheet_each(&sheet, take_speed, &permits, NULL, error) &&
              (permits.count > 0 || FAIL(error, "it has no rows of job,machine,speed"));
    Restrictions restrictions = {0, instance->split, permits.permits, permits.count, true};
    const Instance *built = ok ? instance_restrict(instance, &restrictions, error) : NULL;
    sheet_free(&sheet);
    name_index_free(&permits.pairs);
    free(permits.permits);
    arena_free(&permits.names);
    return built;
}

/* It releases the instance that it is given. */
static const Instance *read_speeds(const Instance *instance, const char *path, Task *task,
                                   Error *error)
{
    TextFile file = {0};
    const Instance *built = text_file_read(&file, path, task, error)
                                ? instance_with_speeds(instance, &file, error)
                                : NULL;
    if (!built)
        error_add_place(error, "%s", text_file_name(path));
    text_file_free(&file);
    instance_release(instance);
    return built;
}

static bool choose_split(const LimitOptions *options, const Instance *instance, SplitRule *split,
                         Error *error)
{
    *split = options->divisible && !instance->split ? SPLIT_BEST : instance->split;
    if (options->split && !*split)
        return FAIL_USAGE(error, "--split is for divisible jobs: add --divisible");
    *split = options->split ? options->split : *split;
    return true;
}

const Instance *limit_options_apply(const LimitOptions *options, const Instance *instance,
                                    Task *task, Error *error)
{
    if (instance && options->speeds)
        instance = read_speeds(instance, options->speeds, task, error);
    if (!instance || !limit_options_given(options))
        return instance;
    Permits permits = {.instance = instance};
    Restrictions restrictions = {.slots = options->slots};
    const Instance *limited = NULL;
    if (choose_split(options, instance, &restrictions.split, error) &&
        (!options->allowed || read_permits(&permits, options->allowed, task, error))) {
        restrictions.permits = permits.permits;
        restrictions.permit_count = permits.count;
        limited = instance_restrict(instance, &restrictions, error);
        if (!limited && options->slots)
            error_add_place(error, "--slots %d", options->slots);
        else if (!limited && options->allowed)
            error_add_place(error, "%s", text_file_name(options->allowed));
    }
    free(permits.permits);
    arena_free(&permits.names);
    instance_release(instance);
    return limited;
}
