#include "model/speeds.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/order.h"
#include "base/text.h"

static bool check_speed(NamedSpeed named, Error *error)
{
    if (!(named.speed >= 0))
        return FAIL(error, "speeds: the speed on \"%.100s\" must be 0 or more, not %g",
                    named.machine, named.speed);
    return named.speed == 0 || (named.speed >= 1 / LIMIT_SPEED && named.speed <= LIMIT_SPEED) ||
           FAIL(error, "speeds: a speed of %g on \"%.100s\" is outside the limits, %g to %g",
                named.speed, named.machine, 1 / LIMIT_SPEED, LIMIT_SPEED);
}

bool instance_set_speeds(Instance *instance, const NamedSpeed *speeds, int count, Error *error)
{
    NamedSpeed *kept = ARENA_NEW(&instance->arena, NamedSpeed, count);
    for (int i = 0; kept && i < count; i++) {
        if (!check_speed(speeds[i], error))
            return false;
        kept[i] = (NamedSpeed){arena_string(&instance->arena, speeds[i].machine), speeds[i].speed};
    }
    Group *group = &instance->jobs.groups[instance->jobs.group_count - 1];
    group->speeds = kept;
    group->speed_count = count;
    return arena_ok(&instance->arena, error);
}

bool group_has_zero_speed(const Group *group)
{
    for (int i = 0; i < group->speed_count; i++)
        if (group->speeds[i].speed == 0)
            return true;
    return false;
}

/* A group comes before its members. */
static int by_first(const void *one, const void *other)
{
    const SpeedRun *a = one;
    const SpeedRun *b = other;
    return a->first != b->first ? a->first - b->first : b->end - a->end;
}

static bool name_runs(const Roster *machines, const Group *group, SpeedRun *named, Error *error)
{
    for (int i = 0; i < group->speed_count; i++) {
        Members members;
        if (!roster_members(machines, group->speeds[i].machine, &members, error))
            return false;
        named[i] = (SpeedRun){members.first, members.first + members.count, group->speeds[i].speed};
    }
    qsort(named, group->speed_count, sizeof *named, by_first);
    for (int i = 1; i < group->speed_count; i++)
        if (by_first(&named[i - 1], &named[i]) == 0)
            return FAIL(error, "%.100s has two", roster_name(machines, named[i].first).text);
    return true;
}

/* A member cuts its group's run in two, so there are at most twice as many runs as names. */
static int cut_runs(const SpeedRun *named, int count, SpeedRun *runs)
{
    int used = 0;
    for (const SpeedRun *next = named; next < named + count; next++) {
        SpeedRun around = used > 0 && runs[used - 1].end > next->first ? runs[--used] : *next;
        if (around.first < next->first)
            runs[used++] = (SpeedRun){around.first, next->first, around.speed};
        runs[used++] = *next;
        if (next->end < around.end)
            runs[used++] = (SpeedRun){next->end, around.end, around.speed};
    }
    return used;
}

/* Sets starts[machine] wherever the group's speeds or its `only` may change. */
static bool list_runs(Instance *instance, const Group *group, SpeedRow *row, bool *starts,
                      Error *error)
{
    SpeedRun *runs = ARENA_NEW(&instance->arena, SpeedRun, 2 * (size_t)group->speed_count);
    SpeedRun *named = NEW(SpeedRun, group->speed_count, error);
    bool ok = named && arena_ok(&instance->arena, error) &&
              name_runs(&instance->machines, group, named, error);
    *row =
        (SpeedRow){.runs = runs, .run_count = ok ? cut_runs(named, group->speed_count, runs) : 0};
    free(named);
    for (const SpeedRun *run = runs; ok && run < runs + row->run_count; run++) {
        starts[run->first] = starts[run->end] = true;
        instance->unrelated |= run->speed > 0 && run->speed != instance->speeds[run->first];
    }
    Members members;
    Error later; /* an unknown name in `only` is refused with the limits */
    for (int i = 0; i < group->only_count; i++)
        if (roster_members(&instance->machines, group->only[i], &members, &later))
            starts[members.first] = starts[members.first + members.count] = true;
    return ok || FAIL_AT(error, "speeds");
}

static bool list_kinds(Instance *instance, bool *starts, Error *error)
{
    const Roster *machines = &instance->machines;
    for (int i = 0; i < machines->group_count; i++)
        starts[machines->groups[i].first] = true;
    for (int machine = 0; machine < machines->count; machine++)
        instance->kind_count += starts[machine];
    int *first = ARENA_NEW(&instance->arena, int, instance->kind_count + 1);
    for (int machine = 0, kind = 0; first && machine <= machines->count; machine++)
        if (machine == machines->count || starts[machine])
            first[kind++] = machine;
    instance->kind_first = first;
    return arena_ok(&instance->arena, error);
}

static void sum_up(const Instance *instance, SpeedRow *row)
{
    row->slowest = INFINITY;
    for (const int *first = instance->kind_first; *first < instance->machines.count; first++) {
        double speed = speed_in_row(row, *first, instance->speeds[*first]);
        row->fastest = greatest(row->fastest, speed);
        row->slowest = speed > 0 ? least(row->slowest, speed) : row->slowest;
        row->total += (first[1] - first[0]) * speed;
    }
}

bool speeds_finish(Instance *instance, Error *error)
{
    const Roster *jobs = &instance->jobs;
    bool any = false;
    for (int i = 0; i < jobs->group_count; i++)
        any |= jobs->groups[i].speed_count > 0;
    if (!any)
        return true;
    SpeedRow *rows = ARENA_NEW(&instance->arena, SpeedRow, jobs->group_count);
    bool *starts = NEW(bool, instance->machines.count + 1, error);
    bool ok = starts && arena_ok(&instance->arena, error);
    for (int i = 0; ok && i < jobs->group_count; i++)
        ok = list_runs(instance, &jobs->groups[i], &rows[i], starts, error) ||
             roster_fail_at(jobs, i, error);
    ok = ok && list_kinds(instance, starts, error);
    for (int i = 0; ok && i < jobs->group_count; i++)
        sum_up(instance, &rows[i]);
    instance->speed_rows = rows;
    free(starts);
    return ok;
}

uint64_t speeds_hash(const Instance *instance, uint64_t hash)
{
    for (int i = 0; instance->unrelated && i < instance->jobs.group_count; i++) {
        const SpeedRow *row = &instance->speed_rows[i];
        hash = hash_bytes(hash, &instance->jobs.groups[i].first, sizeof(int));
        hash = hash_bytes(hash, row->runs, row->run_count * sizeof *row->runs);
    }
    return hash;
}

SpeedRow instance_speed_row(const Instance *instance, int job)
{
    if (instance->unrelated)
        return instance->speed_rows[roster_group_of(&instance->jobs, job)];
    return (SpeedRow){NULL, 0, instance->fastest, instance->slowest, instance->total_speed};
}

double instance_unrelated_speed(const Instance *instance, int job, int machine)
{
    return speed_in_row(&instance->speed_rows[roster_group_of(&instance->jobs, job)], machine,
                        instance->speeds[machine]);
}

Name kind_name(const Instance *instance, int kind)
{
    const Roster *machines = &instance->machines;
    const int *first = &instance->kind_first[kind];
    const Group *group = &machines->groups[roster_group_of(machines, *first)];
    Name name = roster_name(machines, *first);
    if (group->name && group->count == first[1] - first[0])
        text_copy(name.text, sizeof name.text, group->name);
    else if (first[1] - first[0] > 1)
        APPEND(name.text, "..%.100s", roster_name(machines, first[1] - 1).text);
    return name;
}

double instance_shared_load(const Instance *instance)
{
    if (!instance->unrelated)
        return instance->total_mean / instance->total_speed;
    double load = 0;
    const JobBlock *block = instance->blocks;
    for (int job = 0, index = 0; job < instance->jobs.count;) {
        const Group *group = &instance->jobs.groups[index];
        int end = int_min(group->first + group->count, block->first + block->count);
        load += (end - job) * block->law.mean / instance->speed_rows[index].total;
        job = end;
        index += job == group->first + group->count;
        block += job == block->first + block->count;
    }
    return load;
}
