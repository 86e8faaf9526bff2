/* The body of surrogate_solve(), compiled once for each width of vector (see vector.h). A narrow
 * vector takes a batch in several parts, and uses the first part of each working array. */
#ifndef SLBR_RESERVE_SEARCH_TIERS_SURROGATE_KERNEL_H
#define SLBR_RESERVE_SEARCH_TIERS_SURROGATE_KERNEL_H

#include <string.h>

#include "reserve/search/tiers/surrogate.h"

enum {
    PARTS = BATCH / VECTOR_LANES,
    MANY_JOBS = 1 << 16, /* for which a batch takes long enough to look for a cancel */
    PASSES = 12,         /* with 6, a long search fitted the plan to what they left undone */
};

static const float SPILL = 0.3F;     /* of displaced fluid stays */
static const float RESTLESS = 0.03F; /* makes a tie move a job on */
static const float OVERSHOOT = 1.1F;
static const float CONGESTED = 0.85F;    /* of the best makespan so far */
static const float RIGID_PENALTY = 0.8F; /* for each unit of time beyond that */
static const float LEVEL_PENALTY = 0.2F;
static const float NEAR_THE_TOP = 0.97F;
static const float ENDLESS = 1e30F;

VECTOR_INLINE Vector highest_level(const Surrogate *surrogate)
{
    const Vector *levels = (const Vector *)surrogate->levels;
    int machines = surrogate->training->problem->machine_count;
    Vector highest = {0};
    for (int machine = 0; machine < machines; machine++)
        highest = vector_max(highest, levels[machine]);
    return highest;
}

/* Lists the small jobs, each split evenly, and the large ones, not yet placed. */
VECTOR_INLINE void split_jobs(Surrogate *surrogate, const Vector *sizes, const SizeRange *ranges,
                              int width)
{
    const Surrogate at = *surrogate;
    const float *slowness = at.training->problem->slowness;
    int jobs = at.training->problem->job_count;
    Vector *levels = (Vector *)at.levels;
    size_t small_count = 0;
    size_t large_count = 0;
    for (int job = 0; job < jobs; job++) {
        if (ranges[job].largest == 0)
            continue;
        const int *slots = at.layout + (size_t)job * width;
        Vector size = sizes[(size_t)job * PARTS];
        Vector large = vector_where(size > at.large_above[job], size);
        Vector share = (size - large) * (1.0F / (float)width);
#pragma GCC unroll 2
        for (int slot = 0; slot < width; slot++) {
            Arc arc = {slots[slot], slowness[slots[slot]]};
            at.small_arcs[small_count * width + slot] = arc;
            at.large_arcs[large_count * width + slot] = arc;
            ((Vector *)at.fluid)[small_count * width + slot] = share;
            levels[arc.machine] += share * arc.slowness;
        }
        ((Vector *)at.large_sizes)[large_count] = large;
        small_count += ranges[job].smallest <= at.large_above[job];
        large_count += ranges[job].largest > at.large_above[job];
    }
    surrogate->small_count = (int)small_count;
    surrogate->large_count = (int)large_count;
    memset(at.placed, 0, large_count * width * sizeof(Vector));
    memset(at.penalties, 0, at.training->problem->machine_count * sizeof(Vector));
    memset(at.rigid, 0, at.training->problem->machine_count * sizeof(Vector));
}

/* Lets each small job flow between the machines in two of its slots. */
VECTOR_INLINE void flow_between(const Surrogate *surrogate, int width, int from, int to)
{
    Vector *levels = (Vector *)surrogate->levels;
    Vector *fluid = (Vector *)surrogate->fluid;
    const Arc *arcs = surrogate->small_arcs;
    for (int left = surrogate->small_count; left > 0; left--, arcs += width, fluid += width) {
        Arc source = arcs[from];
        Arc target = arcs[to];
        Vector source_level = levels[source.machine];
        Vector target_level = levels[target.machine];
        Vector source_part = fluid[from];
        Vector target_part = fluid[to];
        Vector amount =
            (source_level - target_level) * (OVERSHOOT / (source.slowness + target.slowness));
        amount = vector_max(vector_min(amount, source_part), -target_part);
        fluid[from] = source_part - amount;
        fluid[to] = target_part + amount;
        levels[source.machine] = source_level - amount * source.slowness;
        levels[target.machine] = target_level + amount * target.slowness;
    }
}

/* Each sweep pairs the slots in another way. */
VECTOR_INLINE void flow(const Surrogate *surrogate, int width, int sweep)
{
    if (width == 2)
        flow_between(surrogate, 2, 0, 1);
    for (int from = 0; width > 2 && from < width; from++)
        flow_between(surrogate, width, from, (from + 1 + sweep % (width - 1)) % width);
}

/* Moves each large job to the machine where it should finish first. The large jobs there will
 * stay, but most of the fluid that it displaces will drain away. Ties move it on, which makes room
 * along a path as in cuckoo hashing. */
VECTOR_INLINE void place_large_jobs(const Surrogate *surrogate, int width)
{
    Vector *levels = (Vector *)surrogate->levels;
    Vector *rigid = (Vector *)surrogate->rigid;
    Vector *placed = (Vector *)surrogate->placed;
    const Vector *penalties = (const Vector *)surrogate->penalties;
    const Vector *sizes = (const Vector *)surrogate->large_sizes;
    const Arc *arcs = surrogate->large_arcs;
    for (int left = surrogate->large_count; left > 0; left--, arcs += width, placed += width) {
        Vector size = *sizes++;
        Vector soonest = vector_of(ENDLESS);
        Vector choice = {0};
#pragma GCC unroll 2
        for (int slot = 0; slot < width; slot++) {
            Arc arc = arcs[slot];
            Vector time = size * arc.slowness;
            Vector finish =
                vector_max(rigid[arc.machine] + time, levels[arc.machine] + time * SPILL) -
                placed[slot] * (1 - RESTLESS) + penalties[arc.machine];
            if (slot > 0)
                choice = vector_max(choice, vector_where(finish < soonest, vector_of((float)slot)));
            soonest = vector_min(finish, soonest);
        }
#pragma GCC unroll 2
        for (int slot = 0; slot < width; slot++) {
            Arc arc = arcs[slot];
            Vector time = vector_where(choice == (float)slot, size * arc.slowness);
            Vector change = time - placed[slot];
            placed[slot] = time;
            rigid[arc.machine] += change;
            levels[arc.machine] += change;
        }
    }
}

/* A machine that stays congested grows dearer, until a large job leaves it even for a worse one,
 * and pushes another on from there. This is negotiated congestion, as in routing circuits. */
VECTOR_INLINE void raise_penalties(const Surrogate *surrogate, Vector limit)
{
    const Vector *levels = (const Vector *)surrogate->levels;
    const Vector *rigid = (const Vector *)surrogate->rigid;
    Vector *penalties = (Vector *)surrogate->penalties;
    int machines = surrogate->training->problem->machine_count;
    for (int machine = 0; machine < machines; machine++)
        penalties[machine] += RIGID_PENALTY * (vector_max(rigid[machine], limit) - limit) +
                              LEVEL_PENALTY * (vector_max(levels[machine], limit) - limit);
}

VECTOR_INLINE Vector relax(Surrogate *surrogate, const Vector *sizes, const SizeRange *ranges,
                           int width)
{
    const Problem *problem = surrogate->training->problem;
    split_jobs(surrogate, sizes, ranges, width);
    flow(surrogate, width, 0);
    Vector makespan = vector_of(ENDLESS);
    for (int pass = 1; pass <= PASSES; pass++) {
        if (problem->job_count > MANY_JOBS && task_cancelled(problem->task))
            break;
        place_large_jobs(surrogate, width);
        flow(surrogate, width, pass);
        makespan = vector_min(makespan, highest_level(surrogate));
        raise_penalties(surrogate, makespan * CONGESTED);
    }
    flow(surrogate, width, PASSES + 1);
    return vector_min(makespan, highest_level(surrogate));
}

/* Tries every assignment in depth-first order. `tops`, `saved` and `choices` are stacks by job. */
VECTOR_INLINE Vector try_all(const Surrogate *surrogate, const Vector *sizes)
{
    const Problem *problem = surrogate->training->problem;
    const int *layout = surrogate->layout;
    int width = problem->width;
    int last = problem->job_count - 1;
    Vector *levels = (Vector *)surrogate->rigid;
    Vector *tops = (Vector *)surrogate->fluid;
    Vector *saved = (Vector *)surrogate->placed;
    int choices[SURROGATE_MOST_TRIED_JOBS] = {0};
    memset(levels, 0, problem->machine_count * sizeof(Vector));
    Vector best = vector_of(ENDLESS);
    tops[0] = vector_of(0);
    for (int job = 0; job >= 0;) {
        if (choices[job] == width) {
            if (--job >= 0)
                levels[layout[job * width + choices[job]++]] = saved[job];
            continue;
        }
        int machine = layout[job * width + choices[job]];
        Vector level = levels[machine] + sizes[job * PARTS] * problem->slowness[machine];
        Vector top = vector_max(tops[job], level);
        if (job == last) {
            best = vector_min(best, top);
            choices[job]++;
            continue;
        }
        saved[job] = levels[machine];
        levels[machine] = level;
        tops[++job] = top;
        choices[job] = 0;
    }
    return best;
}

VECTOR_INLINE Vector add_up(const Surrogate *surrogate, const Vector *sizes)
{
    const float *slowness = surrogate->training->problem->slowness;
    const int *layout = surrogate->layout;
    int jobs = surrogate->training->problem->job_count;
    Vector *levels = (Vector *)surrogate->levels;
    for (int job = 0; job < jobs; job++)
        levels[layout[job]] += sizes[(size_t)job * PARTS] * slowness[layout[job]];
    return highest_level(surrogate);
}

VECTOR_INLINE void add_prices(const Surrogate *surrogate, Vector weight, Vector *prices)
{
    const double *speeds = surrogate->training->problem->speeds;
    const Vector *levels = (const Vector *)surrogate->levels;
    int machines = surrogate->training->problem->machine_count;
    Vector cut = highest_level(surrogate) * NEAR_THE_TOP;
    Vector speed = vector_of(1 / ENDLESS);
    for (int machine = 0; machine < machines; machine++)
        speed += vector_where(cut < levels[machine], vector_of((float)speeds[machine]));
    Vector price = weight / speed;
    for (int machine = 0; machine < machines; machine++)
        prices[(size_t)machine * PARTS] += vector_where(cut < levels[machine], price);
}

VECTOR_INLINE void solve_batch(Surrogate *surrogate, int batch, Lanes *costs, Lanes *prices)
{
    const Training *training = surrogate->training;
    const Problem *problem = training->problem;
    size_t first = (size_t)batch * problem->job_count;
    for (int part = 0; part < PARTS; part++) {
        const Vector *sizes = (const Vector *)&training->sizes[first] + part;
        Vector weight = ((const Vector *)&training->weights[batch])[part];
        Vector makespan;
        memset(surrogate->levels, 0, problem->machine_count * sizeof(Vector));
        if (problem->width == 1)
            makespan = add_up(surrogate, sizes);
        else if (surrogate->exhaustive)
            makespan = try_all(surrogate, sizes);
        else if (problem->width == 2)
            makespan = relax(surrogate, sizes, training->ranges + first, 2);
        else
            makespan = relax(surrogate, sizes, training->ranges + first, problem->width);
        ((Vector *)costs)[part] = makespan * weight;
        add_prices(surrogate, weight, (Vector *)prices + part);
    }
}

#endif
