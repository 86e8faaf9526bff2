#include "model/instance.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "model/restriction.h"
#include "model/scenarios.h"
#include "model/speeds.h"

/* The count of holders stands outside the instance, so that holding one does not change it. */
typedef struct HeldInstance {
    atomic_int holders;
    Instance instance;
} HeldInstance;

static bool check_name(const char *name, Error *error)
{
    if (name && strlen(name) > LIMIT_NAME)
        return FAIL(error, "a name cannot be longer than %d bytes", LIMIT_NAME);
    return true;
}

Instance *instance_new(const char *name, Error *error)
{
    HeldInstance *held = check_name(name, error) ? NEW(HeldInstance, 1, error) : NULL;
    if (!held)
        return NULL;
    held->holders = 1;
    Instance *instance = &held->instance;
    instance->held = held;
    instance->machines.noun = "machine";
    instance->jobs.noun = "job";
    instance->name = arena_string(&instance->arena, name ? name : "");
    if (arena_ok(&instance->arena, error))
        return instance;
    free(held);
    return NULL;
}

const Instance *instance_retain(const Instance *instance)
{
    if (instance)
        instance->held->holders++;
    return instance;
}

void instance_release(const Instance *instance)
{
    if (!instance || --instance->held->holders > 0)
        return;
    HeldInstance *held = instance->held;
    instance_release(instance->history);
    roster_free(&held->instance.machines);
    roster_free(&held->instance.jobs);
    free(held->instance.blocks);
    free(held->instance.scenarios.ends);
    free(held->instance.scenarios.jobs);
    free(held->instance.scenarios.sizes);
    arena_free(&held->instance.arena);
    free(held);
}

bool instance_keep_history(const Instance *instance, const Instance *history, Error *error)
{
    if (history &&
        (!instance_is_correlated(history) || history->jobs.count != instance->jobs.count))
        return FAIL(error, "it must have scenarios, of %s",
                    text_counted(instance->jobs.count, "job").text);
    instance->held->instance.history = instance_retain(history);
    return true;
}

bool instance_has_fixed_sizes(const Instance *instance)
{
    for (int i = 0; i < instance->block_count; i++)
        if (instance->blocks[i].law.outcome_count != 1)
            return false;
    return true;
}

static bool check_group(const Roster *roster, const char *name, double count, int limit,
                        Error *error)
{
    if (!(count >= 1) || count != floor(count))
        return FAIL(error, "the count must be a whole number from 1, not %g", count);
    if (count > limit - roster->count)
        return FAIL(error, "a count of %.15g passes the limit of %s %ss", count,
                    text_count(limit).text, roster->noun);
    return check_name(name, error);
}

static const char *keep_name(Instance *instance, const char *name)
{
    return name && *name ? arena_string(&instance->arena, name) : NULL;
}

bool instance_add_machines(Instance *instance, const char *name, double count, double speed,
                           Error *error)
{
    if (!check_group(&instance->machines, name, count, LIMIT_MACHINES, error))
        return false;
    if (!(speed > 0))
        return FAIL(error, "the speed must be above 0, not %g", speed);
    if (speed < 1 / LIMIT_SPEED || speed > LIMIT_SPEED)
        return FAIL(error, "a speed of %g is outside the limits, %g to %g", speed, 1 / LIMIT_SPEED,
                    LIMIT_SPEED);
    Group group = {.name = keep_name(instance, name), .count = (int)count, .speed = speed};
    return arena_ok(&instance->arena, error) && roster_add(&instance->machines, group, error);
}

static bool add_block(Instance *instance, int first, int count, const Law *law, Error *error)
{
    if (!GROW(instance->blocks, instance->block_capacity, instance->block_count + 1, error))
        return false;
    double hazard = law->positive < 0.5 ? -log1p(-law->positive) : -log(law->zero);
    instance->blocks[instance->block_count++] = (JobBlock){first, count, hazard, *law};
    return true;
}

bool instance_add_jobs(Instance *instance, const char *name, double count, const char *size,
                       Error *error)
{
    Roster *jobs = &instance->jobs;
    if (!check_group(jobs, name, count, LIMIT_JOBS, error))
        return false;
    const char *last_size = jobs->group_count ? jobs->groups[jobs->group_count - 1].size : NULL;
    if (jobs->group_count && !size != !last_size)
        return FAIL(error, "either every job has a size, or none has and scenarios give them");

    Group group = {.name = keep_name(instance, name), .count = (int)count};
    if (size && last_size && strcmp(size, last_size) == 0) {
        /* One block, so that jobs sample alike whether they are grouped or listed. */
        group.size = last_size;
        instance->blocks[instance->block_count - 1].count += group.count;
    } else if (size) {
        Law law;
        if (!law_parse(&law, size, &instance->arena, NULL, error) ||
            !add_block(instance, jobs->count, group.count, &law, error))
            return false;
        group.size = arena_string(&instance->arena, size);
    }
    return arena_ok(&instance->arena, error) && roster_add(jobs, group, error);
}

bool instance_add_scenario(Instance *instance, const double *sizes, int count, Error *error)
{
    if (instance->block_count > 0)
        return FAIL(error, "scenarios take the place of the jobs' sizes: give one or the other");
    if (count != instance->jobs.count || count == 0)
        return FAIL(error, "it has %d sizes for %d jobs", count, instance->jobs.count);
    if ((instance->scenario_count + 1.0) * count > LIMIT_SCENARIO_SIZES)
        return FAIL(error, "the scenarios pass the limit of %s sizes",
                    text_count(LIMIT_SCENARIO_SIZES).text);
    Scenarios *all = &instance->scenarios;
    int used = instance->scenario_count ? all->ends[instance->scenario_count - 1] : 0;
    if (!GROW(all->ends, all->end_room, instance->scenario_count + 1, error) ||
        !GROW(all->jobs, all->job_room, used + count, error) ||
        !GROW(all->sizes, all->size_room, used + count, error))
        return false;
    for (int job = 0; job < count; job++) {
        if (sizes[job] < 0)
            return FAIL(error, "job %d: a size cannot be negative", job);
        if (!(sizes[job] <= LIMIT_SIZE))
            return FAIL(error, "job %d: a size cannot be above %g", job, LIMIT_SIZE);
        all->jobs[used] = job;
        all->sizes[used] = sizes[job];
        used += sizes[job] > 0;
    }
    all->ends[instance->scenario_count++] = used;
    return true;
}

static bool add_marginals(Instance *instance, Error *error)
{
    Arena scratch = {0};
    const Observed *observed =
        scenarios_by_job(instance, 0, instance->scenario_count, &scratch, error);
    bool ok = observed != NULL;
    for (int job = 0; ok && job < instance->jobs.count; job++) {
        const Observed *own = &observed[job];
        Law law;
        ok = law_from_values(&law, own->sizes, own->count, own->zeros, &instance->arena, error) &&
             add_block(instance, job, 1, &law, error);
    }
    arena_free(&scratch);
    return ok;
}

static bool list_speeds(Instance *instance, Error *error)
{
    double *speeds = ARENA_NEW(&instance->arena, double, instance->machines.count);
    if (!speeds)
        return FAIL_MEMORY(error);
    instance->slowest = INFINITY;
    for (int i = 0; i < instance->machines.group_count; i++) {
        const Group *group = &instance->machines.groups[i];
        for (int member = 0; member < group->count; member++)
            speeds[group->first + member] = group->speed;
        instance->total_speed += group->count * group->speed;
        instance->fastest = fmax(instance->fastest, group->speed);
        instance->slowest = fmin(instance->slowest, group->speed);
    }
    instance->speeds = speeds;
    return true;
}

static uint64_t fingerprint_of(const Instance *instance)
{
    const Roster *jobs = &instance->jobs;
    uint64_t hash = hash_bytes(HASH_START, &jobs->count, sizeof jobs->count);
    hash = hash_bytes(hash, instance->speeds, instance->machines.count * sizeof(double));
    if (instance_is_correlated(instance))
        return scenarios_hash(hash, instance);
    for (int i = 0; i < jobs->group_count; i++) {
        const Group *group = &jobs->groups[i];
        if (i > 0 && group->size == group[-1].size)
            continue;
        hash = hash_bytes(hash, &group->first, sizeof group->first);
        hash = hash_bytes(hash, group->size, strlen(group->size) + 1);
    }
    return hash;
}

bool instance_has_sizes_of(const Instance *instance, const Instance *other)
{
    return fingerprint_of(instance) == fingerprint_of(other);
}

static int usual_k(const Instance *instance)
{
    int machines = instance->machines.count;
    return !instance->all_have_slots ? 2 : machines < LIMIT_K ? machines : LIMIT_K;
}

bool instance_finish(Instance *instance, Error *error)
{
    if (instance->machines.count == 0)
        return FAIL(error, "machines: there must be at least one");
    if (instance->jobs.count == 0)
        return FAIL(error, "jobs: there must be at least one");
    if (instance->block_count == 0 && instance->scenario_count == 0)
        return FAIL(error, "jobs[0]: it has no size, and there are no scenarios");
    if (!roster_check(&instance->machines, error) || !roster_check(&instance->jobs, error) ||
        !list_speeds(instance, error) || !speeds_finish(instance, error) ||
        !restriction_finish(instance, error))
        return false;
    if (instance_is_correlated(instance) && !add_marginals(instance, error))
        return false;
    for (int i = 0; i < instance->block_count; i++)
        instance->total_mean += instance->blocks[i].count * instance->blocks[i].law.mean;
    instance->default_k = instance->own_k ? instance->own_k : usual_k(instance);
    instance->fingerprint =
        speeds_hash(instance, restriction_hash(instance, fingerprint_of(instance)));
    return true;
}

int instance_block_of(const Instance *instance, int job)
{
    /* Every block has a job, so where each has just one there is nothing to search. */
    int low = job - (instance->jobs.count - instance->block_count);
    int high = job < instance->block_count ? job : instance->block_count - 1;
    low = low > 0 ? low : 0;
    while (low < high) {
        int middle = high - (high - low) / 2;
        if (instance->blocks[middle].first <= job)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

const Law *instance_law(const Instance *instance, int job)
{
    return &instance->blocks[instance_block_of(instance, job)].law;
}

bool instance_rank_machines(const Instance *instance, int *by_rank, int *rank_of, Error *error)
{
    int count = instance->machines.count;
    bool sorts = !instance_has_equal_speeds(instance);
    Keyed *speeds = NEW(Keyed, sorts ? count : 0, error);
    if (!speeds)
        return false;
    for (int machine = 0; sorts && machine < count; machine++)
        speeds[machine] = (Keyed){instance->speeds[machine], machine};
    keyed_rank(speeds, sorts ? count : 0, by_rank);
    for (int rank = 0; rank < count; rank++) {
        by_rank[rank] = sorts ? by_rank[rank] : rank;
        rank_of[by_rank[rank]] = rank;
    }
    free(speeds);
    return true;
}
