#include "reserve/search/tiers/changes.h"

#include <math.h>

enum {
    MOST_RIVALS = 16, /* for the slot to move, or the machine to take */
    SHAKEN_JOBS = 3,
};

/* Jobs of other kinds count for less, so that each kind is spread evenly too. */
static const double OTHER_KINDS = 0.4;

/* About the nanoseconds for one slot. */
static const double LOOK_WORK = 10;
static const double BUILD_WORK = 200;

void changer_init(Changer *changer, const Problem *problem, const double *prices, Arena *arena)
{
    *changer = (Changer){.problem = problem, .prices = prices};
    builder_init(&changer->builder, problem, arena);
    changer->members = ARENA_NEW(arena, int, problem->job_count);
}

static int below(Changer *changer, int bound)
{
    return (int)random_below(&changer->random, bound);
}

/* From 1 to `most`, with each order of magnitude as likely as any other. */
static int any_scale(Changer *changer, int most)
{
    return (int)fmin(most, pow(most + 1, random_unit(&changer->random)));
}

static int job_at(const Changer *changer, int place)
{
    return place / changer->problem->width;
}

static int *slots_at(const Changer *changer, int place)
{
    return changer->layout + (place - place % changer->problem->width);
}

static bool has_machine(const Changer *changer, int place, int machine)
{
    return slots_hold(slots_at(changer, place), changer->problem->width, machine);
}

/* Half of the time, riskier jobs are likelier: they are few and matter most. */
static int any_slot(Changer *changer)
{
    const Problem *problem = changer->problem;
    int jobs = problem->job_count;
    if (below(changer, 2))
        jobs = problem->blocks[problem->block_of[any_scale(changer, jobs) - 1]].kind.first + 1;
    Range kind = problem->blocks[problem->block_of[jobs - 1]].kind;
    return below(changer, (kind.first + kind.count) * problem->width);
}

static int hot_slot(Changer *changer, int rivals)
{
    int best = any_slot(changer);
    while (--rivals > 0) {
        int place = any_slot(changer);
        if (changer->prices[changer->layout[place]] > changer->prices[changer->layout[best]])
            best = place;
    }
    return best;
}

/* Half of the time every tier is as likely as any other, or the few fast machines are missed. */
static int any_machine(Changer *changer)
{
    const Problem *problem = changer->problem;
    if (below(changer, 2))
        return below(changer, problem->machine_count);
    Range tier = problem->tiers[below(changer, problem->tier_count)];
    return tier.first + below(changer, tier.count);
}

static int cool_machine(Changer *changer, int rivals)
{
    int best = any_machine(changer);
    while (--rivals > 0) {
        int machine = any_machine(changer);
        if (changer->prices[machine] < changer->prices[best])
            best = machine;
    }
    return best;
}

static double crowding_weight(const Changer *changer, Range like, int job)
{
    bool is_like = job >= like.first && job < like.first + like.count;
    return changer->problem->weights[job] * (is_like ? 1 : OTHER_KINDS);
}

static void measure_crowding(Changer *changer, Range like)
{
    const Problem *problem = changer->problem;
    crowding_clear(&changer->builder.crowding);
    for (int job = 0; job < problem->job_count; job++)
        crowding_add(&changer->builder.crowding, changer->layout + (size_t)job * problem->width,
                     crowding_weight(changer, like, job));
    changer->work += LOOK_WORK * (double)problem_slots(problem);
}

static double price_of(Changer *changer, int place, int machine, double weight)
{
    changer->work += 2 * LOOK_WORK;
    return crowding_price(&changer->builder.crowding, slots_at(changer, place),
                          place % changer->problem->width, machine, weight);
}

/* Moves a slot to the least crowded of some machines of a tier, if the job lacks one of them. */
static void move_into_tier(Changer *changer, int place, Range tier)
{
    Crowding *crowding = &changer->builder.crowding;
    int slot = place % changer->problem->width;
    double weight = changer->problem->weights[job_at(changer, place)];
    crowding_add_slot(crowding, slots_at(changer, place), slot, -weight);
    int best = changer->layout[place];
    double lowest = INFINITY;
    int start = below(changer, tier.count);
    for (int i = 0; i < tier.count && i < MOST_RIVALS; i++) {
        int machine = tier.first + (start + i) % tier.count;
        if (has_machine(changer, place, machine))
            continue;
        double price = price_of(changer, place, machine, weight);
        if (price < lowest) {
            lowest = price;
            best = machine;
        }
    }
    changer->layout[place] = best;
    crowding_add_slot(crowding, slots_at(changer, place), slot, weight);
}

/* The same for any two jobs with as many machines in each tier, and for a few others that have
 * hundreds. */
static uint64_t pattern_of(const Problem *problem, const int *slots)
{
    uint64_t pattern = 0;
    for (int slot = 0; slot < problem->width; slot++)
        pattern += UINT64_C(1) << (64 / MOST_TIERS * problem->tier_of[slots[slot]]);
    return pattern;
}

/* The job's kind; or, so that many small kinds can move together, a run of jobs around it. */
static Range jobs_like(Changer *changer, int job)
{
    const Problem *problem = changer->problem;
    if (problem->block_count <= 2 || below(changer, 3) > 0)
        return problem->blocks[problem->block_of[job]].kind;
    int first = job + 1 - any_scale(changer, job + 1);
    return (Range){first, job + any_scale(changer, problem->job_count - job) - first};
}

/* Lists the slots in the tier of this one, of like jobs whose other slots are alike too. */
static int list_members(Changer *changer, int place, Range like)
{
    const Problem *problem = changer->problem;
    int tier = problem->tier_of[changer->layout[place]];
    uint64_t pattern = pattern_of(problem, slots_at(changer, place));
    int count = 0;
    for (int job = like.first; job < like.first + like.count; job++) {
        int first = job * problem->width;
        if (pattern_of(problem, changer->layout + first) != pattern)
            continue;
        int slot = below(changer, problem->width);
        int left = problem->width;
        for (; left > 0 && problem->tier_of[changer->layout[first + slot]] != tier; left--)
            slot = (slot + 1) % problem->width;
        if (left > 0)
            changer->members[count++] = first + slot;
    }
    return count;
}

/* Takes the most crowded of some members off the list. */
static int take_member(Changer *changer, int count)
{
    int *members = changer->members;
    int start = below(changer, count);
    int stride = 1 + count / MOST_RIVALS;
    int best = start;
    double highest = -INFINITY;
    for (int i = 0; i < count; i += stride) {
        int rival = (start + i) % count;
        double price = price_of(changer, members[rival], changer->layout[members[rival]], 0);
        if (price > highest) {
            highest = price;
            best = rival;
        }
    }
    int place = members[best];
    members[best] = members[count - 1];
    return place;
}

/* Moves slots like this one to a tier: about `weight` of them, or any number if that is 0.
 * Returns the weight that it moved. */
static double shift_like(Changer *changer, int place, int tier, double weight)
{
    const Problem *problem = changer->problem;
    Range like = jobs_like(changer, job_at(changer, place));
    measure_crowding(changer, like);
    int count = list_members(changer, place, like);
    if (weight == 0)
        weight = any_scale(changer, count) * problem->weights[job_at(changer, place)];
    double moved = 0;
    while (count > 0) {
        int member = take_member(changer, count--);
        double own = problem->weights[job_at(changer, member)];
        move_into_tier(changer, member, problem->tiers[tier]);
        moved += own;
        if (moved + own / 2 > weight)
            break;
    }
    return moved;
}

static int other_tier(Changer *changer, int tier)
{
    int other = changer->problem->tier_of[cool_machine(changer, 1 + below(changer, 2))];
    int count = changer->problem->tier_count;
    return other != tier ? other : (tier + 1 + below(changer, count - 1)) % count;
}

static void shift_group(Changer *changer)
{
    int place = hot_slot(changer, 1 + below(changer, 2));
    shift_like(changer, place,
               other_tier(changer, changer->problem->tier_of[changer->layout[place]]), 0);
}

/* A group leaves its tier, and another takes its room. The first goes where the second was, which
 * keeps the tiers' loads, or, where no second machine can even those out, on to any tier. */
static void trade_groups(Changer *changer)
{
    const int *tier_of = changer->problem->tier_of;
    int place = any_slot(changer);
    int tier = tier_of[changer->layout[place]];
    for (int attempt = 0; attempt < MOST_RIVALS; attempt++) {
        int other = below(changer, (int)problem_slots(changer->problem));
        int source = tier_of[changer->layout[other]];
        if (source == tier || job_at(changer, other) == job_at(changer, place))
            continue;
        bool onward =
            changer->problem->width == 1 && changer->problem->tier_count > 2 && below(changer, 2);
        double weight = shift_like(changer, place, onward ? other_tier(changer, tier) : source, 0);
        shift_like(changer, other, tier, weight);
        return;
    }
}

/* A few slots, each on its own, from hot machines to cool ones. */
static void relieve(Changer *changer)
{
    int count = any_scale(changer, 1 + changer->problem->machine_count / MOST_RIVALS);
    while (count-- > 0) {
        int rivals = any_scale(changer, MOST_RIVALS);
        int place = hot_slot(changer, rivals);
        int machine = cool_machine(changer, rivals);
        if (!has_machine(changer, place, machine))
            changer->layout[place] = machine;
        changer->work += 6 * LOOK_WORK * rivals;
    }
}

/* A slot on a hot machine changes places with one of a smaller job, or with any. */
static void swap_slots(Changer *changer)
{
    int *layout = changer->layout;
    int place = hot_slot(changer, any_scale(changer, MOST_RIVALS / 2));
    int other = any_slot(changer);
    for (int rivals = any_scale(changer, MOST_RIVALS / 2); rivals > 1; rivals--) {
        int rival = any_slot(changer);
        if (changer->prices[layout[rival]] < changer->prices[layout[other]])
            other = rival;
    }
    if (has_machine(changer, place, layout[other]) || has_machine(changer, other, layout[place]))
        return;
    int machine = layout[place];
    layout[place] = layout[other];
    layout[other] = machine;
}

/* One job takes new tiers for two of its slots. */
static void reseat_job(Changer *changer)
{
    const Problem *problem = changer->problem;
    int place = any_slot(changer);
    int first = place - place % problem->width;
    measure_crowding(changer, jobs_like(changer, job_at(changer, place)));
    for (int i = 0; i < 2; i++)
        move_into_tier(changer, first + (place + i) % problem->width,
                       problem->tiers[problem->tier_of[any_machine(changer)]]);
}

static void rebuild(Changer *changer)
{
    construct_again(&changer->builder, changer->layout,
                    random_open(random_bits(&changer->random), STREAM_SEARCH, 0, 0));
    changer->work += BUILD_WORK * (double)problem_slots(changer->problem);
}

static const struct {
    void (*make)(Changer *changer);
    int least_tiers;
    int least_width;
} kinds[CHANGE_KINDS] = {
    {shift_group, 2, 1}, {trade_groups, 2, 1}, {relieve, 1, 1},
    {swap_slots, 1, 1},  {reseat_job, 1, 2},   {rebuild, 1, 1},
};

bool change_applies(const Problem *problem, int kind)
{
    return problem->tier_count >= kinds[kind].least_tiers &&
           problem->width >= kinds[kind].least_width;
}

double change_make(Changer *changer, int kind, int *layout, Random random)
{
    changer->layout = layout;
    changer->random = random;
    changer->work = 0;
    kinds[kind].make(changer);
    return changer->work;
}

void change_shake(Changer *changer, int *layout, Random random)
{
    int width = changer->problem->width;
    changer->layout = layout;
    changer->random = random;
    for (int i = 0; i < SHAKEN_JOBS; i++) {
        int first = below(changer, changer->problem->job_count) * width;
        for (int place = first; place < first + width; place++) {
            int machine = any_machine(changer);
            if (!has_machine(changer, place, machine))
                layout[place] = machine;
        }
    }
}
