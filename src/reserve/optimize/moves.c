#include "reserve/optimize/moves.h"

#include <math.h>

enum {
    MOST_RIVALS = 16, /* for the slot to move, or the machine to take */
    SHAKEN_JOBS = 3,
};

/* Jobs of other kinds count for less, so that each kind is spread evenly too. */
static const double OTHER_KINDS = 0.4;

/* About the nanoseconds for one slot. */
static const double LOOK_WORK = 10;
static const double DEAL_WORK = 200;

void mover_init(Mover *mover, const Problem *problem, const double *prices, Arena *arena)
{
    *mover = (Mover){.problem = problem, .prices = prices};
    dealer_init(&mover->dealer, problem, arena);
    mover->members = ARENA_NEW(arena, int, problem->job_count);
}

static int below(Mover *mover, int bound)
{
    return (int)random_below(&mover->random, bound);
}

/* From 1 to `most`, with each order of magnitude as likely as any other. */
static int any_scale(Mover *mover, int most)
{
    return (int)fmin(most, pow(most + 1, random_unit(&mover->random)));
}

static int job_at(const Mover *mover, int place)
{
    return place / mover->problem->width;
}

static int *slots_at(const Mover *mover, int place)
{
    return mover->layout + (place - place % mover->problem->width);
}

static bool has_machine(const Mover *mover, int place, int machine)
{
    return slots_hold(slots_at(mover, place), mover->problem->width, machine);
}

/* Half of the time, riskier jobs are likelier: they are few and matter most. */
static int any_slot(Mover *mover)
{
    const Problem *problem = mover->problem;
    int jobs = problem->job_count;
    if (below(mover, 2))
        jobs = problem->blocks[problem->block_of[any_scale(mover, jobs) - 1]].kind.first + 1;
    Range kind = problem->blocks[problem->block_of[jobs - 1]].kind;
    return below(mover, (kind.first + kind.count) * problem->width);
}

static int hot_slot(Mover *mover, int rivals)
{
    int best = any_slot(mover);
    while (--rivals > 0) {
        int place = any_slot(mover);
        if (mover->prices[mover->layout[place]] > mover->prices[mover->layout[best]])
            best = place;
    }
    return best;
}

/* Half of the time every tier is as likely as any other, or the few fast machines are missed. */
static int any_machine(Mover *mover)
{
    const Problem *problem = mover->problem;
    if (below(mover, 2))
        return below(mover, problem->machine_count);
    Range tier = problem->tiers[below(mover, problem->tier_count)];
    return tier.first + below(mover, tier.count);
}

static int cool_machine(Mover *mover, int rivals)
{
    int best = any_machine(mover);
    while (--rivals > 0) {
        int machine = any_machine(mover);
        if (mover->prices[machine] < mover->prices[best])
            best = machine;
    }
    return best;
}

static double crowding_weight(const Mover *mover, Range like, int job)
{
    bool is_like = job >= like.first && job < like.first + like.count;
    return mover->problem->weights[job] * (is_like ? 1 : OTHER_KINDS);
}

static void measure_crowding(Mover *mover, Range like)
{
    const Problem *problem = mover->problem;
    crowding_clear(&mover->dealer.crowding);
    for (int job = 0; job < problem->job_count; job++)
        crowding_add(&mover->dealer.crowding, mover->layout + (size_t)job * problem->width,
                     crowding_weight(mover, like, job));
    mover->work += LOOK_WORK * (double)problem_slots(problem);
}

static double price_of(Mover *mover, int place, int machine, double weight)
{
    mover->work += 2 * LOOK_WORK;
    return crowding_price(&mover->dealer.crowding, slots_at(mover, place),
                          place % mover->problem->width, machine, weight);
}

/* Moves a slot to the least crowded of some machines of a tier, if the job lacks one of them. */
static void move_into_tier(Mover *mover, int place, Range tier)
{
    Crowding *crowding = &mover->dealer.crowding;
    int slot = place % mover->problem->width;
    double weight = mover->problem->weights[job_at(mover, place)];
    crowding_add_slot(crowding, slots_at(mover, place), slot, -weight);
    int best = mover->layout[place];
    double lowest = INFINITY;
    int start = below(mover, tier.count);
    for (int i = 0; i < tier.count && i < MOST_RIVALS; i++) {
        int machine = tier.first + (start + i) % tier.count;
        if (has_machine(mover, place, machine))
            continue;
        double price = price_of(mover, place, machine, weight);
        if (price < lowest) {
            lowest = price;
            best = machine;
        }
    }
    mover->layout[place] = best;
    crowding_add_slot(crowding, slots_at(mover, place), slot, weight);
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
static Range jobs_like(Mover *mover, int job)
{
    const Problem *problem = mover->problem;
    if (problem->block_count <= 2 || below(mover, 3) > 0)
        return problem->blocks[problem->block_of[job]].kind;
    int first = job + 1 - any_scale(mover, job + 1);
    return (Range){first, job + any_scale(mover, problem->job_count - job) - first};
}

/* Lists the slots in the tier of this one, of like jobs whose other slots are alike too. */
static int list_members(Mover *mover, int place, Range like)
{
    const Problem *problem = mover->problem;
    int tier = problem->tier_of[mover->layout[place]];
    uint64_t pattern = pattern_of(problem, slots_at(mover, place));
    int count = 0;
    for (int job = like.first; job < like.first + like.count; job++) {
        int first = job * problem->width;
        if (pattern_of(problem, mover->layout + first) != pattern)
            continue;
        int slot = below(mover, problem->width);
        int left = problem->width;
        for (; left > 0 && problem->tier_of[mover->layout[first + slot]] != tier; left--)
            slot = (slot + 1) % problem->width;
        if (left > 0)
            mover->members[count++] = first + slot;
    }
    return count;
}

/* Takes the most crowded of some members off the list. */
static int take_member(Mover *mover, int count)
{
    int *members = mover->members;
    int start = below(mover, count);
    int stride = 1 + count / MOST_RIVALS;
    int best = start;
    double highest = -INFINITY;
    for (int i = 0; i < count; i += stride) {
        int rival = (start + i) % count;
        double price = price_of(mover, members[rival], mover->layout[members[rival]], 0);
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
static double shift_like(Mover *mover, int place, int tier, double weight)
{
    const Problem *problem = mover->problem;
    Range like = jobs_like(mover, job_at(mover, place));
    measure_crowding(mover, like);
    int count = list_members(mover, place, like);
    if (weight == 0)
        weight = any_scale(mover, count) * problem->weights[job_at(mover, place)];
    double moved = 0;
    while (count > 0) {
        int member = take_member(mover, count--);
        double own = problem->weights[job_at(mover, member)];
        move_into_tier(mover, member, problem->tiers[tier]);
        moved += own;
        if (moved + own / 2 > weight)
            break;
    }
    return moved;
}

static int other_tier(Mover *mover, int tier)
{
    int other = mover->problem->tier_of[cool_machine(mover, 1 + below(mover, 2))];
    int count = mover->problem->tier_count;
    return other != tier ? other : (tier + 1 + below(mover, count - 1)) % count;
}

static void shift_group(Mover *mover)
{
    int place = hot_slot(mover, 1 + below(mover, 2));
    shift_like(mover, place, other_tier(mover, mover->problem->tier_of[mover->layout[place]]), 0);
}

/* A group leaves its tier, and another takes its room. The first goes where the second was, which
 * keeps the tiers' loads, or, where no second machine can even those out, on to any tier. */
static void trade_groups(Mover *mover)
{
    const int *tier_of = mover->problem->tier_of;
    int place = any_slot(mover);
    int tier = tier_of[mover->layout[place]];
    for (int attempt = 0; attempt < MOST_RIVALS; attempt++) {
        int other = below(mover, (int)problem_slots(mover->problem));
        int source = tier_of[mover->layout[other]];
        if (source == tier || job_at(mover, other) == job_at(mover, place))
            continue;
        bool onward =
            mover->problem->width == 1 && mover->problem->tier_count > 2 && below(mover, 2);
        double weight = shift_like(mover, place, onward ? other_tier(mover, tier) : source, 0);
        shift_like(mover, other, tier, weight);
        return;
    }
}

/* A few slots, each on its own, from hot machines to cool ones. */
static void relieve(Mover *mover)
{
    int count = any_scale(mover, 1 + mover->problem->machine_count / MOST_RIVALS);
    while (count-- > 0) {
        int rivals = any_scale(mover, MOST_RIVALS);
        int place = hot_slot(mover, rivals);
        int machine = cool_machine(mover, rivals);
        if (!has_machine(mover, place, machine))
            mover->layout[place] = machine;
        mover->work += 6 * LOOK_WORK * rivals;
    }
}

/* A slot on a hot machine changes places with one of a smaller job, or with any. */
static void swap_slots(Mover *mover)
{
    int *layout = mover->layout;
    int place = hot_slot(mover, any_scale(mover, MOST_RIVALS / 2));
    int other = any_slot(mover);
    for (int rivals = any_scale(mover, MOST_RIVALS / 2); rivals > 1; rivals--) {
        int rival = any_slot(mover);
        if (mover->prices[layout[rival]] < mover->prices[layout[other]])
            other = rival;
    }
    if (has_machine(mover, place, layout[other]) || has_machine(mover, other, layout[place]))
        return;
    int machine = layout[place];
    layout[place] = layout[other];
    layout[other] = machine;
}

/* One job takes new tiers for two of its slots. */
static void reseat_job(Mover *mover)
{
    const Problem *problem = mover->problem;
    int place = any_slot(mover);
    int first = place - place % problem->width;
    measure_crowding(mover, jobs_like(mover, job_at(mover, place)));
    for (int i = 0; i < 2; i++)
        move_into_tier(mover, first + (place + i) % problem->width,
                       problem->tiers[problem->tier_of[any_machine(mover)]]);
}

static void deal_anew(Mover *mover)
{
    deal_again(&mover->dealer, mover->layout,
               random_open(random_bits(&mover->random), STREAM_SEARCH, 0, 0));
    mover->work += DEAL_WORK * (double)problem_slots(mover->problem);
}

static const struct {
    void (*make)(Mover *mover);
    int least_tiers;
    int least_width;
} kinds[MOVE_KINDS] = {
    {shift_group, 2, 1}, {trade_groups, 2, 1}, {relieve, 1, 1},
    {swap_slots, 1, 1},  {reseat_job, 1, 2},   {deal_anew, 1, 1},
};

bool move_applies(const Problem *problem, int kind)
{
    return problem->tier_count >= kinds[kind].least_tiers &&
           problem->width >= kinds[kind].least_width;
}

double move_make(Mover *mover, int kind, int *layout, Random random)
{
    mover->layout = layout;
    mover->random = random;
    mover->work = 0;
    kinds[kind].make(mover);
    return mover->work;
}

void move_shake(Mover *mover, int *layout, Random random)
{
    int width = mover->problem->width;
    mover->layout = layout;
    mover->random = random;
    for (int i = 0; i < SHAKEN_JOBS; i++) {
        int first = below(mover, mover->problem->job_count) * width;
        for (int place = first; place < first + width; place++) {
            int machine = any_machine(mover);
            if (!has_machine(mover, place, machine))
                layout[place] = machine;
        }
    }
}
