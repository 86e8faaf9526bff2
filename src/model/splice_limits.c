/* An instance with limits that were given apart from it. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "model/scenarios.h"
#include "model/splice.h"

/* A permit names one job or a whole group, so those of a group stand together in this order. */
typedef struct {
    Permit *sorted; /* a group's own first, then by job */
    int count;
    int at;
    const char **names; /* room for all */
    NamedSpeed *speeds; /* likewise; NULL unless they give speeds */
} Permits;

static int by_jobs(const void *a, const void *b)
{
    const Permit *one = a;
    const Permit *other = b;
    if (one->jobs.first != other->jobs.first)
        return one->jobs.first - other->jobs.first;
    return one->jobs.count != other->jobs.count ? other->jobs.count - one->jobs.count
                                                : strcmp(one->machine, other->machine);
}

/* Adds the machines of the next permits that name just these jobs to the first `held` names. */
static int take_names(Permits *permits, Members jobs, int held)
{
    for (; permits->at < permits->count; permits->at++) {
        const Permit *permit = &permits->sorted[permits->at];
        if (permit->jobs.first != jobs.first || permit->jobs.count != jobs.count)
            break;
        if (!permits->speeds && held > 0 && strcmp(permits->names[held - 1], permit->machine) == 0)
            continue;
        if (permits->speeds)
            permits->speeds[held] = (NamedSpeed){permit->machine, permit->speed};
        permits->names[held++] = permit->machine;
    }
    return held;
}

/* Of two speeds for one name, the later counts. */
static bool add_with_speeds(Instance *built, GroupEdit edit, const NamedSpeed *speeds, int count,
                            Error *error)
{
    NamedSpeed *kept = NEW(NamedSpeed, count, error);
    edit.speeds = kept;
    edit.speed_count = 0;
    for (int i = 0; kept && i < count; i++) {
        int later = i + 1;
        while (later < count && strcmp(speeds[later].machine, speeds[i].machine) != 0)
            later++;
        if (later == count)
            kept[edit.speed_count++] = speeds[i];
    }
    bool ok = kept && instance_add_group(built, GROUP_JOBS, edit, error);
    free(kept);
    return ok;
}

static bool add_jobs(Instance *built, GroupEdit edit, const Permits *permits, int names,
                     Error *error)
{
    if (names > 0 && permits->speeds)
        return add_with_speeds(built, edit, permits->speeds, names, error);
    if (names > 0) {
        edit.only = permits->names;
        edit.only_count = names;
    }
    return instance_add_group(built, GROUP_JOBS, edit, error);
}

static bool add_job_group(Instance *built, const Roster *jobs, const Group *group, Permits *permits,
                          Error *error)
{
    int end = group->first + group->count;
    int shared = take_names(permits, (Members){group->first, group->count}, 0);
    GroupEdit edit = group_edit_of(group);
    if (permits->at == permits->count || permits->sorted[permits->at].jobs.first >= end)
        return add_jobs(built, edit, permits, shared, error);
    edit.count = 1;
    for (int job = group->first; job < end; job++) {
        Name name = roster_name(jobs, job);
        edit.name = group->name ? name.text : NULL;
        if (!add_jobs(built, edit, permits, take_names(permits, (Members){job, 1}, shared), error))
            return false;
    }
    return true;
}

static bool add_job_groups(Instance *built, const Roster *jobs, const Restrictions *restrictions,
                           Error *error)
{
    int count = restrictions->permit_count;
    Permits permits = {NEW(Permit, count + 1, error), count, 0, NEW(const char *, count + 1, error),
                       restrictions->give_speeds ? NEW(NamedSpeed, count, error) : NULL};
    bool ok = permits.sorted && permits.names && (permits.speeds || !restrictions->give_speeds);
    for (int i = 0; ok && i < count; i++)
        permits.sorted[i] = restrictions->permits[i];
    if (ok)
        qsort(permits.sorted, count, sizeof(Permit), by_jobs);
    for (int i = 0; ok && i < jobs->group_count; i++)
        ok = add_job_group(built, jobs, &jobs->groups[i], &permits, error);
    free(permits.sorted);
    free(permits.speeds);
    free((void *)permits.names);
    return ok;
}

const Instance *instance_restrict(const Instance *old, const Restrictions *restrictions,
                                  Error *error)
{
    Instance *built = instance_on_machines_of(old, error);
    if (!built)
        return NULL;
    built->split = restrictions->split;
    for (int i = 0; restrictions->slots && i < built->machines.group_count; i++)
        built->machines.groups[i].slots = restrictions->slots;
    bool ok = add_job_groups(built, &old->jobs, restrictions, error) &&
              instance_copy_scenarios(built, old, error);
    if (ok && instance_finish(built, error) && instance_keep_history(built, old->history, error))
        return built;
    instance_release(built);
    return NULL;
}
