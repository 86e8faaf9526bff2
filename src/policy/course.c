/* From lookahead's knobs to the numbers of its inner loop. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "policy/lookahead.h"
#include "policy/turns.h"

enum {
    STAGES_OF_MANY = 3, /* where the blocks are too many to be a stage each */
    BALANCING_SWEEPS = 12,
};

/* An infinite variance would leave heavy tails in no order. */
static double deviation(const Law *law)
{
    return isfinite(law->variance) ? sqrt(law->variance) : 10 * law->mean;
}

static double mean_allowed(const Instance *instance, const JobBlock *block)
{
    double sum = 0;
    for (int job = block->first; job < block->first + block->count; job++)
        sum += instance_allowed_count(instance, job);
    return sum / block->count;
}

static double weight_in(BlockOrder order, const Instance *instance, const JobBlock *block)
{
    const Law *law = &block->law;
    double spread = deviation(law);
    if (!(law->mean > 0))
        return INFINITY;
    switch (order) {
    case ORDER_USUAL_SIZE:
        return usual_size(law);
    case ORDER_RARE_SIZE:
        return law->mean + spread * (spread / law->mean);
    case ORDER_DEVIATION:
        return spread + law->mean * 1e-6;
    case ORDER_HIGH_SIZE:
        return law->mean + 2 * spread;
    case ORDER_FEW_MACHINES:
        return instance_has_only(instance) ? -mean_allowed(instance, block) : 0;
    default:
        return 0;
    }
}

static bool sort_blocks(Ground *ground, Arena *arena, const Task *task, Error *error)
{
    const Instance *instance = ground->instance;
    Arena scratch = {0};
    Keyed *ranked = ARENA_NEW(&scratch, Keyed, ground->tuned_blocks);
    bool ok = arena_ok(&scratch, error);
    for (BlockOrder order = 0; ok && order < ORDER_COUNT; order++) {
        ground->orders[order] = ARENA_NEW(arena, int, ground->tuned_blocks);
        ok = arena_ok(arena, error) && task_continue(task, error);
        for (int block = 0; ok && block < ground->tuned_blocks; block++)
            ranked[block] = (Keyed){weight_in(order, instance, &instance->blocks[block]), block};
        if (ok)
            keyed_rank(ranked, ground->tuned_blocks, ground->orders[order]);
    }
    arena_free(&scratch);
    return ok;
}

/* Splits each job's mean among its machines by their appeal, and adds up their loads. */
static void split_means(const Ground *ground, const double *appeal, double *shares, double *loads)
{
    const Instance *instance = ground->instance;
    const Reservation *reservation = ground->reservation;
    memset(loads, 0, instance->machines.count * sizeof *loads);
    for (int block = 0; block < instance->block_count; block++) {
        const JobBlock *jobs = &instance->blocks[block];
        for (int job = jobs->first; job < jobs->first + jobs->count; job++) {
            const int *machines = reservation_of(reservation, job);
            double *own = shares + reservation->first[job];
            double sum = 0;
            for (int i = 0; i < reservation->counts[job]; i++)
                sum += appeal[machines[i]];
            for (int i = 0; i < reservation->counts[job]; i++) {
                own[i] = appeal[machines[i]] / sum;
                loads[machines[i]] += own[i] * jobs->law.mean;
            }
        }
    }
}

/* A split of the means that nearly evens the loads: a guess at where the later jobs will go. */
static bool balance_shares(Ground *ground, Arena *arena, const Task *task, Error *error)
{
    const Instance *instance = ground->instance;
    double *shares = ARENA_NEW(arena, double, ground->reservation->first[instance->jobs.count]);
    double *appeal = ARENA_NEW(arena, double, instance->machines.count);
    double *loads = ARENA_NEW(arena, double, instance->machines.count);
    if (!arena_ok(arena, error))
        return false;
    memcpy(appeal, instance->speeds, instance->machines.count * sizeof *appeal);
    for (int sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
        if (!task_continue(task, error))
            return false;
        split_means(ground, appeal, shares, loads);
        for (int machine = 0; machine < instance->machines.count; machine++) {
            double fair = instance->total_mean * instance->speeds[machine] / instance->total_speed;
            appeal[machine] *= fmin(2, fmax(0.5, fair / loads[machine]));
        }
    }
    ground->shares = shares;
    return true;
}

bool ground_init(Ground *ground, const Brief *brief, Arena *arena, const Task *task, Error *error)
{
    const Instance *instance = brief->instance;
    const Plan *plan = brief->plan;
    const Reservation *open = plan ? &plan->reservation : reservation_all_in(arena, instance);
    double appearing = DBL_MIN;
    for (int block = 0; block < instance->block_count; block++)
        appearing += instance->blocks[block].count * instance->blocks[block].law.positive;
    *ground = (Ground){
        .instance = instance,
        .reservation = open && !open->all && !open->mostly_all ? open : NULL,
        .tables = overshoot_tables(instance, arena, error),
        .tuned_blocks = instance->block_count,
        .typical_size = instance->total_mean / appearing,
        .unit = 1,
    };
    if (!ground->tables || !bands_init(&ground->bands, instance, arena, error))
        return false;
    while (ground->tuned_blocks > 1 && instance->blocks[ground->tuned_blocks - 1].law.positive == 0)
        ground->tuned_blocks--;
    ground->stage_count = ground_has_few_blocks(ground) ? ground->tuned_blocks : STAGES_OF_MANY;
    ground->price_count = ground->bands.count < MOST_PRICES ? ground->bands.count : MOST_PRICES;
    return sort_blocks(ground, arena, task, error) &&
           (!ground->reservation || brief->redrawn || balance_shares(ground, arena, task, error));
}

bool course_init(Course *course, const Ground *ground, Arena *arena, Error *error)
{
    const Instance *instance = ground->instance;
    *course = (Course){.ground = ground};
    course->turns = ARENA_NEW(arena, int, instance->block_count);
    for (int block = ground->tuned_blocks; course->turns && block < instance->block_count; block++)
        course->turns[block - ground->tuned_blocks] = block;
    course->blocks = ARENA_NEW(arena, BlockCourse, instance->block_count);
    if (ground->shares) {
        course->later = ARENA_NEW(arena, double, ground->reservation->first[instance->jobs.count]);
        course->loads = ARENA_NEW(arena, double, instance->machines.count);
    }
    return arena_ok(arena, error);
}

static const double *stage_knobs(const Setting *setting, int stage)
{
    return &setting->knobs[KNOB_STAGES + stage * STAGE_KNOBS];
}

static int *tuned_turns(const Course *course)
{
    return course->turns + course->ground->instance->block_count - course->ground->tuned_blocks;
}

/* Whether the order changed. */
static bool set_turns(Course *course, const Setting *setting)
{
    const Ground *ground = course->ground;
    size_t bytes = ground->tuned_blocks * sizeof(int);
    const int *turns = ground->orders[setting->order];
    int moved[MOST_STAGES];
    if (ground_has_few_blocks(ground)) {
        Keyed ranked[MOST_STAGES];
        for (int turn = 0; turn < ground->stage_count; turn++)
            ranked[turn] =
                (Keyed){stage_knobs(setting, turns[turn])[STAGE_TURN] - turn, turns[turn]};
        keyed_rank(ranked, ground->stage_count, moved);
        turns = moved;
    }
    if (course->laid && memcmp(tuned_turns(course), turns, bytes) == 0)
        return false;
    memcpy(tuned_turns(course), turns, bytes);
    course->laid = true;
    return true;
}

static void lay_stages(Course *course)
{
    const Ground *ground = course->ground;
    const Instance *instance = ground->instance;
    double before = 0;
    for (int turn = 0, last = -1; turn < instance->block_count; turn++) {
        int block = course->turns[turn];
        double part = fmin(STAGES_OF_MANY * before / instance->total_mean, STAGES_OF_MANY - 1);
        int tuned = block < ground->tuned_blocks ? block : tuned_turns(course)[0];
        int stage = ground_has_few_blocks(ground) ? tuned : (int)part;
        if (stage != last)
            course->stages[stage].start = before;
        course->blocks[block] = (BlockCourse){stage, before};
        before += instance->blocks[block].count * instance->blocks[block].law.mean;
        course->stages[stage].length = fmax(before - course->stages[stage].start, DBL_MIN);
        last = stage;
    }
}

static void add_up_later(Course *course)
{
    const Instance *instance = course->ground->instance;
    const Reservation *reservation = course->ground->reservation;
    memset(course->loads, 0, instance->machines.count * sizeof *course->loads);
    for (int turn = instance->block_count - 1; turn >= 0; turn--) {
        const JobBlock *jobs = &instance->blocks[course->turns[turn]];
        for (int job = jobs->first + jobs->count - 1; job >= jobs->first; job--) {
            int first = reservation->first[job];
            for (int place = first; place < first + reservation->counts[job]; place++) {
                double *load = &course->loads[reservation->machines[place]];
                course->later[place] = *load;
                *load += course->ground->shares[place] * jobs->law.mean;
            }
        }
    }
}

/* Between the tuned prices, where there are more bands than those. */
static double price_of(const Ground *ground, const double *prices, int band)
{
    if (ground->bands.count == ground->price_count)
        return prices[band];
    double place = (double)band * (MOST_PRICES - 1) / (ground->bands.count - 1);
    int below = (int)fmin(place, MOST_PRICES - 2);
    return prices[below] + (place - below) * (prices[below + 1] - prices[below]);
}

void course_set(Course *course, const Setting *setting)
{
    const Ground *ground = course->ground;
    const double *knobs = setting->knobs;
    double power = ground->instance->total_speed;
    if (set_turns(course, setting)) {
        lay_stages(course);
        if (course->later)
            add_up_later(course);
    }
    for (int index = 0; index < ground->stage_count; index++) {
        StageCourse *stage = &course->stages[index];
        const double *own = stage_knobs(setting, index);
        stage->target = ground->unit * (knobs[KNOB_TARGET] + own[STAGE_TARGET]) / 10;
        for (int band = 0; band < ground->bands.count; band++)
            stage->prices[band] = price_of(ground, own + STAGE_PRICES, band) / 2 / power;
    }
    course->drift = knobs[KNOB_DRIFT] / 2 / power;
    course->even = exp(knobs[KNOB_EVEN]) / power / ground->unit;
    course->size = knobs[KNOB_SIZE] / 2;
    course->fade = knobs[KNOB_FADE] / 2;
    course->heed_later = knobs[KNOB_LATER] / 4;
}
