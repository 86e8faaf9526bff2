/* Within a kind of period a machine's load is taken to be normal. The mean makespan is then near a
 * level plus each machine's expected excess over it, where one machine is expected above the level.
 * So a change is priced from its own machines' means and variances, without noise and far sooner
 * than on samples. These costs are never reported. */
#include "reserve/search/copies/improve.h"

#include <math.h>

#include "reserve/search/copies/layout.h"

enum {
    STAGES = 100,
    HALVINGS = 16,
    MOST_TRADED = 2,    /* copies that each machine gives */
    SINGLE_TRADES = 11, /* in each round, as is the next */
    PAIR_TRADES = 8,
};

/* As shares of a load's deviation over the number of machines. The last stage is at 0. */
static const double FIRST_TEMPERATURE = 0.35;
static const double LAST_TEMPERATURE = 0.05;

/* The fullest of the other machines varies too, by this share of a load's variance. */
static const float RIVAL_VARIANCE = 0.1F;
static const float LEAST_VARIANCE = 1e-4F; /* of a load whose mean is 1 */

/* The excess of a load whose mean is at the level, in deviations, and how many away it ends. */
static const float PEAK = 0.3F;
static const float REACH = 16 * PEAK;

/* About the nanoseconds that each takes. */
static const double CHANGE_WORK = 30;
static const double PRICE_WORK = 60;
static const double PRODUCT_WORK = 2;
static const double RECOUNT_WORK = 300;

typedef struct {
    Lanes mean;
    Lanes variance;
    float cost;
} Load;

/* Two machines trade copies. The arrays take turns between the first machine's and the second's. */
typedef struct {
    int machines[2];
    int slots[2 * MOST_TRADED];
    int jobs[2 * MOST_TRADED];
    float gains[2 * MOST_TRADED]; /* the share of the job that the first machine gains */
} Trade;

typedef struct {
    Lanes level;
    Lanes rivals;    /* the variance that they add */
    Moments moments; /* a view */
    Layout layout;
    int machines;
    int slots;     /* of each */
    float *shares; /* by job: of one copy, times the machines, so that the mean load is 1 */
    Load *loads;   /* by machine */
    Load *tried;
    int *touched; /* the machines of `tried` */
    double work;
} Exchange;

/* The expected excess over the level, by a curve whose tail is somewhat like the normal law's. */
VECTOR_INLINE void find_excess(const Exchange *exchange, const Load *load, float shift,
                               Lanes *excess)
{
    Lanes deviation = POSITIVE(load->variance) + exchange->rivals;
    for (int lane = 0; lane < BATCH; lane++)
        deviation[lane] = sqrtf(deviation[lane]);
    Lanes over = load->mean + shift - exchange->level;
    Lanes near = 1 - (2 * POSITIVE(over) - over) / (deviation * REACH);
    near = POSITIVE(near - 0.01F) + 0.01F; /* which keeps denormal numbers out */
    near *= near;
    near *= near;
    *excess = POSITIVE(over) + deviation * (near * near) * PEAK;
}

VECTOR_INLINE float over_kinds(const Exchange *exchange, const Lanes *values)
{
    Lanes x = *values * exchange->moments.weights;
    return ((x[0] + x[4]) + (x[1] + x[5])) + ((x[2] + x[6]) + (x[3] + x[7]));
}

VECTOR_INLINE void price(const Exchange *exchange, Load *load)
{
    Lanes excess;
    find_excess(exchange, load, 0, &excess);
    load->cost = over_kinds(exchange, &excess);
}

static const int *jobs_on(const Exchange *exchange, int machine)
{
    return exchange->layout.job_in + (size_t)machine * exchange->slots;
}

static const Lanes *covariances_of(const Exchange *exchange, int job)
{
    return exchange->moments.covariances + (size_t)job * exchange->moments.job_count;
}

/* Adds `factor` times the covariance of a job's size with a machine's load. */
VECTOR_INLINE void add_covariance(const Exchange *exchange, int job, int machine, float factor,
                                  Lanes *sum)
{
    const int *jobs = jobs_on(exchange, machine);
    const Lanes *covariances = covariances_of(exchange, job);
    Lanes total = {0};
    for (int i = 0; i < exchange->slots; i++)
        total += covariances[jobs[i]] * exchange->shares[jobs[i]];
    *sum += total * factor;
}

VECTOR_INLINE void measure(const Exchange *exchange, int machine, Load *load)
{
    load->mean = load->variance = EACH(0.0F);
    for (int i = 0; i < exchange->slots; i++) {
        int job = jobs_on(exchange, machine)[i];
        load->mean += exchange->moments.means[job] * exchange->shares[job];
        add_covariance(exchange, job, machine, exchange->shares[job], &load->variance);
    }
}

/* The slope of the excess is the chance of being above the level. */
static void find_level(Exchange *exchange)
{
    const float nudge = 1.0F / 512;
    float step = (float)exchange->machines / 2;
    exchange->level = EACH(step);
    for (int i = 0; i < HALVINGS; i++) {
        Lanes above = {0};
        for (int machine = 0; machine < exchange->machines; machine++) {
            Lanes before;
            Lanes after;
            find_excess(exchange, &exchange->loads[machine], 0, &before);
            find_excess(exchange, &exchange->loads[machine], nudge, &after);
            above += (after - before) / nudge;
        }
        step /= 2;
        exchange->level += UNLESS_NEGATIVE(above - 1, EACH(2 * step)) - step;
    }
}

/* Prices every machine afresh, and returns the usual deviation of a load. */
static double renew(Exchange *exchange)
{
    Lanes variance = {0};
    for (int machine = 0; machine < exchange->machines; machine++) {
        measure(exchange, machine, &exchange->loads[machine]);
        variance += POSITIVE(exchange->loads[machine].variance) / (float)exchange->machines;
    }
    exchange->rivals = variance * RIVAL_VARIANCE + LEAST_VARIANCE;
    find_level(exchange);
    for (int machine = 0; machine < exchange->machines; machine++)
        price(exchange, &exchange->loads[machine]);
    double deviation = 0;
    for (int lane = 0; lane < BATCH; lane++)
        deviation += exchange->moments.weights[lane] * sqrtf(variance[lane] + LEAST_VARIANCE);
    return deviation;
}

/* `count` different slots of one machine, and as many of another. */
VECTOR_INLINE void draw_trade(Exchange *exchange, int count, Trade *trade)
{
    Layout *layout = &exchange->layout;
    int *machines = trade->machines;
    machines[0] = layout_roll(layout, exchange->machines);
    machines[1] = layout_roll(layout, exchange->machines - 1);
    machines[1] += machines[1] >= machines[0];
#pragma GCC unroll 2
    for (int side = 0; side < 2; side++) {
        int first = layout_roll(layout, exchange->slots);
        int second = count > 1 ? layout_roll(layout, exchange->slots - 1) : 0;
        trade->slots[side] = machines[side] * exchange->slots + first;
        trade->slots[2 + side] = machines[side] * exchange->slots + second + (second >= first);
    }
#pragma GCC unroll 4
    for (int i = 0; i < 2 * count; i++) {
        trade->jobs[i] = layout->job_in[trade->slots[i]];
        trade->gains[i] = exchange->shares[trade->jobs[i]] * (i % 2 ? 1.0F : -1.0F);
    }
}

/* Unless a machine would hold a job twice, or the moves would pass their limit. */
static void make_trade(Exchange *exchange, int count, const Trade *trade, const Load *after)
{
    Edit edits[2 * MOST_TRADED];
    Change change = {2 * count, edits};
    for (int i = 0; i < 2 * count; i++) {
        if (reservation_allows(&exchange->layout.held, trade->jobs[i], trade->machines[1 - i % 2]))
            return;
        edits[i] = (Edit){trade->slots[i], trade->jobs[i], trade->jobs[i ^ 1]};
    }
    if (!layout_affords(&exchange->layout, &change))
        return;
    layout_apply(&exchange->layout, &change);
    for (int side = 0; side < 2; side++)
        exchange->loads[trade->machines[side]] = after[side];
}

VECTOR_INLINE void change_variances(const Exchange *exchange, int count, const Trade *trade,
                                    Load *after)
{
    Lanes own = {0};
#pragma GCC unroll 4
    for (int i = 0; i < 2 * count; i++) {
        float gain = trade->gains[i];
        for (int j = 0; j <= i; j++)
            own += covariances_of(exchange, trade->jobs[i])[trade->jobs[j]] *
                   (gain * trade->gains[j] * (j < i ? 2.0F : 1.0F));
        add_covariance(exchange, trade->jobs[i], trade->machines[0], 2 * gain, &after[0].variance);
        add_covariance(exchange, trade->jobs[i], trade->machines[1], -2 * gain, &after[1].variance);
    }
    after[0].variance += own;
    after[1].variance += own;
}

/* Most trades fail by their means alone, whose excess is a bound on the cost. */
VECTOR_INLINE void try_trade(Exchange *exchange, int count, float allowance)
{
    Trade trade;
    draw_trade(exchange, count, &trade);
    const Load *one = &exchange->loads[trade.machines[0]];
    const Load *other = &exchange->loads[trade.machines[1]];
    float most = one->cost + other->cost + allowance;
    Lanes gain = {0};
#pragma GCC unroll 4
    for (int i = 0; i < 2 * count; i++)
        gain += exchange->moments.means[trade.jobs[i]] * trade.gains[i];
    Lanes least = POSITIVE(one->mean + gain - exchange->level) +
                  POSITIVE(other->mean - gain - exchange->level);
    exchange->work += CHANGE_WORK;
    if (over_kinds(exchange, &least) >= most)
        return;
    Load after[2];
    after[0] = *one;
    after[1] = *other;
    after[0].mean += gain;
    after[1].mean -= gain;
    change_variances(exchange, count, &trade, after);
    price(exchange, &after[0]);
    price(exchange, &after[1]);
    if (after[0].cost + after[1].cost < most)
        make_trade(exchange, count, &trade, after);
    exchange->work += PRICE_WORK + PRODUCT_WORK * 4 * count * exchange->slots;
}

static void set_share(Exchange *exchange, int job)
{
    exchange->shares[job] = (float)exchange->machines / (float)exchange->layout.held.counts[job];
}

static int touch(Exchange *exchange, int count, int machine)
{
    for (int i = 0; i < count; i++)
        if (exchange->touched[i] == machine)
            return count;
    exchange->touched[count] = machine;
    return count + 1;
}

/* Renews the shares of a change's jobs, and lists the machines whose loads it changes. */
static int follow_change(Exchange *exchange, const Change *change)
{
    const Layout *layout = &exchange->layout;
    int count = 0;
    for (int i = 0; i < 2 * change->count; i++) {
        const Edit *edit = &change->edits[i / 2];
        int job = i % 2 ? edit->after : edit->before;
        set_share(exchange, job);
        count = touch(exchange, count, layout->machine_of[edit->slot]);
        for (int place = 0; place < layout->held.counts[job]; place++)
            count = touch(exchange, count, reservation_of(&layout->held, job)[place]);
    }
    return count;
}

/* One job gains a copy and another loses one. */
VECTOR_INLINE void try_recount(Exchange *exchange, float allowance)
{
    Change change;
    exchange->work += CHANGE_WORK;
    if (!layout_propose_recount(&exchange->layout, &change))
        return;
    layout_apply(&exchange->layout, &change);
    int count = follow_change(exchange, &change);
    float delta = 0;
    for (int i = 0; i < count; i++) {
        measure(exchange, exchange->touched[i], &exchange->tried[i]);
        price(exchange, &exchange->tried[i]);
        delta += exchange->tried[i].cost - exchange->loads[exchange->touched[i]].cost;
    }
    exchange->work += RECOUNT_WORK + PRODUCT_WORK * count * exchange->slots * exchange->slots;
    for (int i = 0; delta < allowance && i < count; i++)
        exchange->loads[exchange->touched[i]] = exchange->tried[i];
    if (delta < allowance)
        return;
    layout_undo(&exchange->layout, &change);
    follow_change(exchange, &change);
}

VECTOR_INLINE float draw_allowance(Exchange *exchange, float temperature)
{
    float uniform = (float)layout_roll(&exchange->layout, 1024) / 1024;
    return temperature * uniform * uniform;
}

VECTOR_CLONES static void run_stage(Exchange *exchange, float temperature, double work,
                                    const Search *search)
{
    for (exchange->work = 0; exchange->work < work && !search_is_over(search);) {
        for (int i = 0; i < SINGLE_TRADES; i++)
            try_trade(exchange, 1, draw_allowance(exchange, temperature));
        for (int i = 0; i < PAIR_TRADES && exchange->slots > MOST_TRADED; i++)
            try_trade(exchange, MOST_TRADED, draw_allowance(exchange, temperature));
        if (exchange->layout.slot_count > exchange->moments.job_count)
            try_recount(exchange, draw_allowance(exchange, temperature));
    }
}

static bool exchange_init(Exchange *exchange, Search *search, Error *error)
{
    const Reservation *start = race_leader(&search->race);
    if (!layout_init(&exchange->layout, search, start, 0, 6, error))
        return false;
    Arena *arena = &exchange->layout.arena;
    size_t lanes = start->machine_count * sizeof(Load) / sizeof(Lanes);
    exchange->machines = start->machine_count;
    exchange->slots = exchange->layout.slot_count / start->machine_count;
    exchange->shares = ARENA_NEW(arena, float, start->job_count);
    exchange->touched = ARENA_NEW(arena, int, start->machine_count);
    exchange->loads = (Load *)lanes_new(arena, lanes);
    exchange->tried = (Load *)lanes_new(arena, lanes);
    for (int job = 0; exchange->shares && job < start->job_count; job++)
        set_share(exchange, job);
    return arena_ok(arena, error);
}

bool anneal_on_moments(Search *search, const Moments *moments, Error *error)
{
    Exchange exchange = {.moments = *moments};
    bool ok = exchange_init(&exchange, search, error);
    for (int stage = 1; ok && stage <= STAGES && !search_is_over(search); stage++) {
        double share = stage < STAGES ? FIRST_TEMPERATURE +
                                            (LAST_TEMPERATURE - FIRST_TEMPERATURE) * stage / STAGES
                                      : 0;
        double temperature = share * renew(&exchange) / exchange.machines;
        run_stage(&exchange, (float)temperature, search->work / STAGES, search);
    }
    ok = ok && search_enter(search, &exchange.layout.held, "annealing on moments", CANDIDATE_SEARCH,
                            error);
    layout_free(&exchange.layout);
    return ok;
}
