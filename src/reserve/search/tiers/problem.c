#include "reserve/search/tiers/problem.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Slower machines count as this fast, which keeps single precision from overflowing. */
static const double LEAST_SPEED = 1e-12;

static const double TIER_SPREAD = 1.1;          /* of speeds, unless that makes too many tiers */
static const double KIND_SPREAD = 1.4;          /* of risks */
static const double RISK_WITHOUT_VARIANCE = 16; /* in means */
static const double MOST_MARGIN = 2;            /* in means */

enum {
    OWN_KIND_SHARE = 16, /* a block with this part of the jobs is a kind by itself */
};

static int riskier_first(const void *left, const void *right)
{
    const RankedBlock *a = left;
    const RankedBlock *b = right;
    return a->risk != b->risk ? (a->risk < b->risk ? 1 : -1) : a->source->first - b->source->first;
}

static bool split_into_tiers(Problem *problem, double spread)
{
    problem->tier_count = 0;
    double top = INFINITY;
    for (int machine = 0; machine < problem->machine_count; machine++) {
        double speed = problem->speeds[machine];
        if (speed * spread < top) {
            if (problem->tier_count == MOST_TIERS)
                return false;
            top = speed;
            problem->tier_power[problem->tier_count] = 0;
            problem->tiers[problem->tier_count++] = (Range){machine, 0};
        }
        int tier = problem->tier_count - 1;
        problem->tier_of[machine] = tier;
        problem->tiers[tier].count++;
        problem->tier_power[tier] += speed / problem->total_speed;
    }
    return true;
}

static void scale_speeds(Problem *problem)
{
    const Instance *instance = problem->instance;
    for (int machine = 0; machine < problem->machine_count; machine++) {
        double speed = fmax(instance->speeds[problem->machine_number[machine]] / instance->fastest,
                            LEAST_SPEED);
        problem->speeds[machine] = speed;
        problem->slowness[machine] = (float)(1 / speed);
        problem->total_speed += speed;
    }
    double spread = TIER_SPREAD;
    while (!split_into_tiers(problem, spread))
        spread *= TIER_SPREAD;
}

static double risk_of(const Law *law)
{
    if (!(law->mean > 0))
        return 0;
    if (!isfinite(law->variance))
        return RISK_WITHOUT_VARIANCE * law->mean;
    return law->mean + law->variance / law->mean;
}

static void rank_jobs(Problem *problem)
{
    const Instance *instance = problem->instance;
    for (int i = 0; i < instance->block_count; i++)
        problem->blocks[i] = (RankedBlock){.source = &instance->blocks[i],
                                           .mean = instance->blocks[i].law.mean,
                                           .risk = risk_of(&instance->blocks[i].law)};
    qsort(problem->blocks, instance->block_count, sizeof *problem->blocks, riskier_first);

    double mean_load = fmax(instance->total_mean / problem->machine_count, DBL_MIN);
    int job = 0;
    for (int i = 0; i < instance->block_count; i++) {
        RankedBlock *block = &problem->blocks[i];
        block->jobs = (Range){job, block->source->count};
        double weight = 1;
        if (block->risk > 0) {
            double margin = fmin(block->risk / mean_load, MOST_MARGIN);
            weight = block->mean / mean_load * (1 + margin);
            problem->job_count += block->jobs.count;
            problem->block_count++;
        }
        for (int member = 0; member < block->jobs.count; member++, job++) {
            problem->job_number[job] = block->source->first + member;
            problem->job_place[block->source->first + member] = job;
            problem->block_of[job] = i;
            problem->weights[job] = weight;
        }
    }
}

static bool is_own_kind(const Problem *problem, const RankedBlock *block)
{
    return block->jobs.count > 1 && block->jobs.count >= problem->job_count / OWN_KIND_SHARE;
}

static void group_into_kinds(Problem *problem)
{
    RankedBlock *blocks = problem->blocks;
    for (int first = 0, end = 0; first < problem->block_count; first = end) {
        Range kind = blocks[end++].jobs;
        while (end < problem->block_count && !is_own_kind(problem, &blocks[first]) &&
               !is_own_kind(problem, &blocks[end]) &&
               blocks[end].risk * KIND_SPREAD >= blocks[first].risk)
            kind.count += blocks[end++].jobs.count;
        for (int i = first; i < end; i++)
            blocks[i].kind = kind;
    }
}

bool problem_init(Problem *problem, const Instance *instance, int width, Arena *arena, Error *error)
{
    int jobs = instance->jobs.count;
    int machines = instance->machines.count;
    *problem = (Problem){
        .instance = instance, .width = width, .all_jobs = jobs, .machine_count = machines};
    problem->job_number = ARENA_NEW(arena, int, jobs);
    problem->job_place = ARENA_NEW(arena, int, jobs);
    problem->block_of = ARENA_NEW(arena, int, jobs);
    problem->weights = ARENA_NEW(arena, double, jobs);
    problem->blocks = ARENA_NEW(arena, RankedBlock, instance->block_count);
    problem->machine_number = ARENA_NEW(arena, int, machines);
    problem->machine_place = ARENA_NEW(arena, int, machines);
    problem->speeds = ARENA_NEW(arena, double, machines);
    problem->slowness = ARENA_NEW(arena, float, machines);
    problem->tier_of = ARENA_NEW(arena, int, machines);
    if (!arena_ok(arena, error) ||
        !instance_rank_machines(instance, problem->machine_number, problem->machine_place, error))
        return false;
    scale_speeds(problem);
    rank_jobs(problem);
    group_into_kinds(problem);
    return true;
}

/* In the instance's order of jobs only the layout is met at random, and it can be fetched early. */
static void fetch_slots_ahead(const Problem *problem, const int *layout, int number)
{
    const int ahead = 16;
    if (number + ahead < problem->all_jobs)
        __builtin_prefetch(layout + (size_t)problem->job_place[number + ahead] * problem->width);
}

void layout_from_reservation(const Problem *problem, const Reservation *reservation, int count,
                             int *layout)
{
    for (int number = 0; number < problem->all_jobs; number++) {
        int job = problem->job_place[number];
        if (job >= count)
            continue;
        fetch_slots_ahead(problem, layout, number);
        const int *machines = reservation_of(reservation, number);
        int *slots = layout + (size_t)job * problem->width;
        for (int slot = 0; slot < problem->width; slot++)
            slots[slot] = -1;
        for (int i = 0; i < reservation->counts[number]; i++) {
            int machine = problem->machine_place[machines[i]];
            int slot = i;
            for (; slot > 0 && slots[slot - 1] > machine; slot--)
                slots[slot] = slots[slot - 1];
            slots[slot] = machine;
        }
    }
}

void layout_to_reservation(const Problem *problem, const int *layout, Reservation *reservation)
{
    for (int number = 0; number < problem->all_jobs; number++) {
        const int *slots = layout + (size_t)problem->job_place[number] * problem->width;
        fetch_slots_ahead(problem, layout, number);
        for (int slot = 0; slot < problem->width; slot++)
            if (slots[slot] >= 0)
                reservation_add(reservation, number, problem->machine_number[slots[slot]]);
    }
}
