#include "reserve/optimize/deal.h"

#include <math.h>

enum {
    MOST_CHOICES = 12, /* of the least crowded machines, for one slot */
    FEW_CHOICES = 3,
    MANY_SLOTS = 100000,
};

typedef struct Waiting {
    double level;
    int machine;
} Waiting;

static double anywhere(double rank, double spread, int slot, int width)
{
    (void)rank, (void)slot, (void)width;
    return spread;
}

static double in_bands(double rank, double spread, int slot, int width)
{
    (void)rank;
    return (slot + spread) / width;
}

static double in_bands_by_rank(double rank, double spread, int slot, int width)
{
    (void)spread;
    return (slot + rank) / width;
}

static double by_rank_and_anywhere(double rank, double spread, int slot, int width)
{
    return slot == 0 ? rank : (slot - 1 + spread) / (width - 1);
}

static double by_rank_and_faster(double rank, double spread, int slot, int width)
{
    return slot == 0 ? rank : rank * (slot - 1 + spread) / (width - 1);
}

static double by_rank_and_fastest(double rank, double spread, int slot, int width)
{
    return slot == 0 ? rank : spread * (slot - 1) / width;
}

static const DealRule rules[] = {
    {"even spread", anywhere, false},
    {"fast with slow", in_bands, false},
    {"fast with slow, by risk", in_bands_by_rank, false},
    {"by risk, then anywhere", by_rank_and_anywhere, false},
    {"by risk, then faster", by_rank_and_faster, false},
    {"by risk, then fastest", by_rank_and_fastest, false},
    {"across the speeds", in_bands, true},
};

const DealRule *deal_rule_at(int index)
{
    return index < COUNT_OF(rules) ? &rules[index] : NULL;
}

void dealer_init(Dealer *dealer, const Problem *problem, Arena *arena)
{
    *dealer = (Dealer){.problem = problem};
    crowding_init(&dealer->crowding, problem, arena);
    dealer->heap = ARENA_NEW(arena, Waiting, problem->machine_count);
    dealer->tiers = ARENA_NEW(arena, int, problem->width);
}

static void heap_push(Waiting *heap, int count, Waiting item)
{
    int place = count;
    for (; place > 0 && item.level < heap[(place - 1) / 2].level; place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = item;
}

/* Moves the least crowded machine to the last place, outside the heap. */
static void heap_pop(Waiting *heap, int count)
{
    Waiting item = heap[--count];
    heap[count] = heap[0];
    int place = 0;
    for (int child = 1; child < count; place = child, child = 2 * child + 1) {
        if (4 * child + 10 < count) { /* the grandchildren of both */
            __builtin_prefetch(&heap[4 * child + 3]);
            __builtin_prefetch(&heap[4 * child + 7]);
            __builtin_prefetch(&heap[4 * child + 10]);
        }
        child += child + 1 < count && heap[child + 1].level < heap[child].level;
        if (item.level <= heap[child].level)
            break;
        heap[place] = heap[child];
    }
    heap[place] = item;
}

/* Ties are broken at random, or the pairs would fall into small closed cycles. */
static Waiting waiting(Dealer *dealer, int machine, double weight)
{
    double burden = dealer->crowding.burdens[machine];
    double jitter = 0.01 * weight * random_unit(&dealer->random);
    return (Waiting){(burden + weight / 2 + jitter) * dealer->problem->slowness[machine], machine};
}

static void line_up(Dealer *dealer, double weight)
{
    const Problem *problem = dealer->problem;
    for (int machine = 0; machine < problem->machine_count; machine++) {
        int first = problem->tiers[problem->tier_of[machine]].first;
        heap_push(dealer->heap + first, machine - first, waiting(dealer, machine, weight));
    }
}

/* False if the job already has every machine of the tier. */
static bool take_from_tier(Dealer *dealer, int tier, int *slots, int slot, double weight)
{
    const Problem *problem = dealer->problem;
    Waiting *heap = dealer->heap + problem->tiers[tier].first;
    int total = problem->tiers[tier].count;
    int choices = problem_slots(problem) < MANY_SLOTS ? MOST_CHOICES : FEW_CHOICES;
    int count = total;
    int best = -1;
    double lowest = INFINITY;
    while (count > 0 && choices > 0 && heap[0].level < lowest) {
        crowding_expect(&dealer->crowding, slots, slot, heap[0].machine);
        heap_pop(heap, count--);
        int machine = heap[count].machine;
        if (slots_hold(slots, problem->width, machine))
            continue;
        choices--;
        double price = crowding_price(&dealer->crowding, slots, slot, machine, weight);
        if (price < lowest) {
            lowest = price;
            best = count;
        }
    }
    if (best >= 0) {
        slots[slot] = heap[best].machine;
        crowding_add_slot(&dealer->crowding, slots, slot, weight);
        heap[best] = waiting(dealer, slots[slot], weight);
    }
    for (; count < total; count++)
        heap_push(heap, count, heap[count]);
    return best >= 0;
}

/* Fills the empty slots from dealer->tiers. A tier that has run out passes on to the next. */
static void deal_job(Dealer *dealer, int job, int *slots)
{
    const Problem *problem = dealer->problem;
    for (int slot = 0; slot < problem->width; slot++) {
        int tier = dealer->tiers[slot];
        while (slots[slot] < 0 && !take_from_tier(dealer, tier, slots, slot, problem->weights[job]))
            tier = (tier + 1) % problem->tier_count;
    }
}

static int tier_at(const Problem *problem, const DealRule *rule, double place)
{
    int tier = 0;
    for (; tier + 1 < problem->tier_count; tier++) {
        place -= rule->equal_tiers ? 1.0 / problem->tier_count : problem->tier_power[tier];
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

void deal_fill(Dealer *dealer, const DealRule *rule, Range jobs, int *layout, Random random)
{
    const Problem *problem = dealer->problem;
    int width = problem->width;
    int end = jobs.first + jobs.count;
    if (jobs.count == 0)
        return;
    dealer->random = random;
    crowding_clear(&dealer->crowding);
    double total = 0;
    for (int job = jobs.first; job < end && !task_cancelled(problem->task); job++) {
        crowding_add(&dealer->crowding, layout + (size_t)job * width, problem->weights[job]);
        total += work_of(problem, job);
    }
    line_up(dealer, problem->weights[jobs.first]);
    double before = 0;
    for (int job = jobs.first; job < end && !task_cancelled(problem->task); job++) {
        double rank = (before + work_of(problem, job) / 2) / total;
        before += work_of(problem, job);
        for (int slot = 0; slot < width; slot++)
            dealer->tiers[slot] =
                tier_at(problem, rule, rule->place(rank, spread_of(job, slot), slot, width));
        deal_job(dealer, job, layout + (size_t)job * width);
    }
}

void deal_again(Dealer *dealer, int *layout, Random random)
{
    const Problem *problem = dealer->problem;
    dealer->random = random;
    crowding_clear(&dealer->crowding);
    line_up(dealer, problem->weights[0]);
    for (int job = 0; job < problem->job_count && !task_cancelled(problem->task); job++) {
        int *slots = layout + (size_t)job * problem->width;
        for (int slot = 0; slot < problem->width; slot++) {
            dealer->tiers[slot] = problem->tier_of[slots[slot]];
            slots[slot] = -1;
        }
        deal_job(dealer, job, slots);
    }
}
