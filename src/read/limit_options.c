#include "read/limit_options.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/splice.h"
#include "read/pairs.h"

typedef struct {
    const Instance *instance;
    Permit *permits;
    size_t capacity;
    int count;
    Arena names;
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

static bool take_row(void *context, const char *job, const char *machine, double unused,
                     Error *error)
{
    (void)unused;
    Permits *permits = context;
    const Roster *roster = &permits->instance->machines;
    Members jobs;
    Members machines;
    if (!find_members(&permits->instance->jobs, job, &jobs, error) ||
        !find_members(roster, machine, &machines, error) ||
        !GROW(permits->permits, permits->capacity, permits->count + 1, error))
        return false;
    Name name = roster_name(roster, machines.first);
    permits->permits[permits->count++] =
        (Permit){jobs, arena_string(&permits->names, machines.count > 1 ? machine : name.text)};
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
