#include "reserve/search/tiers/construct.h"

#include <math.h>

#include "base/heap.h"

enum {
    MOST_CHOICES = 12, /* of the least crowded machines, for one slot */
    FEW_CHOICES = 3,
    MANY_SLOTS = 100000,
};

/* The machines lie along a line from 0, the fastest, to 1, each as long as its speed. A job's
 * `rank` is the share of the work that riskier jobs bring; `spread` is uniform on 0 to 1. */
static double place_by(BuildRule rule, double rank, double spread, int slot, int width)
{
    if (rule == RULE_EVEN)
        return spread;
    if (rule == RULE_BANDS || rule == RULE_BANDS_BY_RISK || rule == RULE_EQUAL_TIERS)
        return (slot + (rule == RULE_BANDS_BY_RISK ? rank : spread)) / width;
    if (slot == 0)
        return rank;
    if (rule == RULE_RISK_THEN_FASTEST)
        return spread * (slot - 1) / width;
    return (rule == RULE_RISK_THEN_FASTER ? rank : 1) * (slot - 1 + spread) / (width - 1);
}

void builder_init(Builder *builder, const Problem *problem, Arena *arena)
{
    *builder = (Builder){.problem = problem};
    crowding_init(&builder->crowding, problem, arena);
    builder->heap = ARENA_NEW(arena, Keyed, problem->machine_count);
    builder->tiers = ARENA_NEW(arena, int, problem->width);
}

/* Ties are broken at random, or the pairs would fall into small closed cycles. */
static Keyed waiting(Builder *builder, int machine, double weight)
{
    double burden = builder->crowding.burdens[machine];
    double jitter = 0.01 * weight * random_unit(&builder->random);
    return (Keyed){(burden + weight / 2 + jitter) * builder->problem->slowness[machine], machine};
}

static void line_up(Builder *builder, double weight)
{
    const Problem *problem = builder->problem;
    for (int machine = 0; machine < problem->machine_count; machine++) {
        int first = problem->tiers[problem->tier_of[machine]].first;
        Keyed item = waiting(builder, machine, weight);
        heap_push(HEAP(builder->heap + first, machine - first, has_lower_key), &item);
    }
}

/* False if the job already has every machine of the tier. */
static bool take_from_tier(Builder *builder, int tier, int *slots, int slot, double weight)
{
    const Problem *problem = builder->problem;
    Keyed *heap = builder->heap + problem->tiers[tier].first;
    int total = problem->tiers[tier].count;
    int choices = problem_slots(problem) < MANY_SLOTS ? MOST_CHOICES : FEW_CHOICES;
    int count = total;
    int best = -1;
    double lowest = INFINITY;
    while (count > 0 && choices > 0 && heap[0].key < lowest) {
        crowding_expect(&builder->crowding, slots, slot, heap[0].item);
        Keyed last = heap[--count];
        heap[count] = heap[0];
        heap_replace((Heap){heap, count, sizeof *heap, has_lower_key, .prefetches = true}, 0,
                     &last);
        int machine = heap[count].item;
        if (slots_hold(slots, problem->width, machine))
            continue;
        choices--;
        double price = crowding_price(&builder->crowding, slots, slot, machine, weight);
        if (price < lowest) {
            lowest = price;
            best = count;
        }
    }
    if (best >= 0) {
        slots[slot] = heap[best].item;
        crowding_add_slot(&builder->crowding, slots, slot, weight);
        heap[best] = waiting(builder, slots[slot], weight);
    }
    for (; count < total; count++) {
        Keyed item = heap[count];
        heap_push(HEAP(heap, count, has_lower_key), &item);
    }
    return best >= 0;
}

/* Fills the empty slots from builder->tiers. A tier that has run out passes on to the next. */
static void fill_job(Builder *builder, int job, int *slots)
{
    const Problem *problem = builder->problem;
    for (int slot = 0; slot < problem->width; slot++) {
        int tier = builder->tiers[slot];
        while (slots[slot] < 0 &&
               !take_from_tier(builder, tier, slots, slot, problem->weights[job]))
            tier = (tier + 1) % problem->tier_count;
    }
}

static int tier_at(const Problem *problem, BuildRule rule, double place)
{
    int tier = 0;
    for (; tier + 1 < problem->tier_count; tier++) {
        place -= rule == RULE_EQUAL_TIERS ? 1.0 / problem->tier_count : problem->tier_power[tier];
        if (place < 0)
            break;
    }
    return tier;
}

/* Multiples of unrelated irrational numbers cover the combinations of places evenly (Weyl). */
static double spread_of(int job, int slot)
{
    static const double steps[] = {0.6180339887498949, 0.4142135623730951, 0.7320508075688772,
                                   0.6457513110645907, 0.3166247903554,    0.6055512754639891};
    double place = (job + 0.5) * steps[slot % COUNT_OF(steps)] + slot * steps[0];
    return place - floor(place);
}

static double work_of(const Problem *problem, int job)
{
    return job < problem->job_count ? problem->blocks[problem->block_of[job]].mean : 1;
}

void construct_fill(Builder *builder, BuildRule rule, Range jobs, int *layout, Random random)
{
    const Problem *problem = builder->problem;
    int width = problem->width;
    int end = jobs.first + jobs.count;
    if (jobs.count == 0)
        return;
    builder->random = random;
    crowding_clear(&builder->crowding);
    double total = 0;
    for (int job = jobs.first; job < end && !task_cancelled(problem->task); job++) {
        crowding_add(&builder->crowding, layout + (size_t)job * width, problem->weights[job]);
        total += work_of(problem, job);
    }
    line_up(builder, problem->weights[jobs.first]);
    double before = 0;
    for (int job = jobs.first; job < end && !task_cancelled(problem->task); job++) {
        double rank = (before + work_of(problem, job) / 2) / total;
        before += work_of(problem, job);
        for (int slot = 0; slot < width; slot++)
            builder->tiers[slot] =
                tier_at(problem, rule, place_by(rule, rank, spread_of(job, slot), slot, width));
        fill_job(builder, job, layout + (size_t)job * width);
    }
}

void construct_again(Builder *builder, int *layout, Random random)
{
    const Problem *problem = builder->problem;
    builder->random = random;
    crowding_clear(&builder->crowding);
    line_up(builder, problem->weights[0]);
    for (int job = 0; job < problem->job_count && !task_cancelled(problem->task); job++) {
        int *slots = layout + (size_t)job * problem->width;
        for (int slot = 0; slot < problem->width; slot++) {
            builder->tiers[slot] = problem->tier_of[slots[slot]];
            slots[slot] = -1;
        }
        fill_job(builder, job, slots);
    }
}
