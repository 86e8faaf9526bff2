/* Tunes lookahead: picks the best of some plain settings, and improves it by an evolution strategy.
 * Settings are only ever compared on the same training samples. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "assign/solver.h"
#include "base/memory.h"
#include "model/outcomes.h"
#include "policy/dispatch.h"
#include "policy/lookahead.h"
#include "policy/turns.h"

enum {
    MOST_RIVALS = 32,
    BROOD = 16,
    PARENTS = 5,
    GENERATIONS = 48,
    FEWEST_GENERATIONS = 6,
    FEWEST_SAMPLES = 2,
    MOST_SAMPLES = 256, /* of one generation */
    PLAIN = 30,         /* a KNOB_EVEN that leaves the overshoot only the ties */
};

/* Scores of one job on one machine, at the usual budget. */
#define USUAL_WORK 2.5e7

/* What a setting must gain on samples to oust a plain list, since the best of several is flattered.
 */
#define LEAST_GAIN 0.002

/* One thread's tools. */
typedef struct {
    Course course;
    Preparation preparation;
    Dispatcher dispatcher;
    Reservation redrawn;
    Arena arena;
} Bench;

typedef struct {
    const Brief *brief;
    Ground *ground;
    Task *task;
    Bench *benches;
    double runs;  /* that the budget pays for */
    int outcomes; /* how many there are, if every contest goes through all of them; else 0 */
    int drawn;    /* training samples so far */

    /* The contest in progress. */
    Setting rivals[MOST_RIVALS];
    double costs[MOST_RIVALS];
    int rival_count;
    Sample samples[MOST_SAMPLES];
    double weights[MOST_SAMPLES];
    int sample_count;
    Sample drawing; /* with room for every job */
} Tuner;

static int clamp(double value, int low, int high)
{
    return (int)fmax(low, fmin(value, high));
}

static bool open_bench(Bench *bench, const Tuner *tuner, Error *error)
{
    const Brief *brief = tuner->brief;
    if (!course_init(&bench->course, tuner->ground, &bench->arena, error))
        return false;
    bench->preparation = (Preparation){.turns = bench->course.turns, .data = &bench->course};
    if (!dispatcher_init(&bench->dispatcher, brief->policy, brief->instance, brief->plan,
                         &bench->preparation, error))
        return false;
    if (brief->redrawn)
        bench->dispatcher.floor.reservation = &bench->redrawn;
    return !brief->redrawn || reservation_copy(&bench->redrawn, &brief->plan->reservation, error);
}

static bool run_rival(void *context, int worker, int rival, Error *error)
{
    Tuner *tuner = context;
    Bench *bench = &tuner->benches[worker];
    if (!bench->course.ground && !open_bench(bench, tuner, error))
        return false;
    course_set(&bench->course, &tuner->rivals[rival]);
    double cost = 0;
    for (int i = 0; i < tuner->sample_count && task_continue(tuner->task, error); i++) {
        /* No draw that is ever measured has so high a number. */
        if (tuner->brief->redrawn)
            plan_redraw(tuner->brief->plan, INT32_MAX - tuner->drawn + i, &tuner->samples[i],
                        &bench->redrawn);
        dispatcher_run(&bench->dispatcher, &tuner->samples[i], (Random){0});
        cost += tuner->weights[i] * bench->dispatcher.makespan;
    }
    tuner->costs[rival] += cost;
    return task_continue(tuner->task, error);
}

static bool draw_samples(Tuner *tuner, int count, double weight, Error *error)
{
    const Brief *brief = tuner->brief;
    SampleSource source = {brief->instance, brief->seed, STREAM_TRAINING, false};
    if (tuner->outcomes && tuner->sample_count)
        return true;
    tuner->sample_count = tuner->outcomes ? tuner->outcomes : count;
    for (int i = 0; i < tuner->sample_count; i++) {
        tuner->weights[i] = weight;
        if (tuner->outcomes)
            tuner->weights[i] = outcomes_get(brief->instance, i, &tuner->drawing);
        else
            sample_draw(&tuner->drawing, &source, tuner->drawn++);
        sample_free(&tuner->samples[i]);
        if (!sample_copy(&tuner->samples[i], &tuner->drawing, error))
            return false;
    }
    return true;
}

/* Finds the rivals' mean makespans on fresh samples, and ranks them from the best. */
static bool hold_contest(Tuner *tuner, int samples, int *ranking, Error *error)
{
    Task inner = {.threads = task_threads(tuner->task), .parent = tuner->task};
    Keyed ranked[MOST_RIVALS];
    memset(tuner->costs, 0, sizeof tuner->costs);
    for (int left = tuner->outcomes ? 1 : samples; left > 0; left -= MOST_SAMPLES)
        if (!draw_samples(tuner, clamp(left, 1, MOST_SAMPLES), 1.0 / samples, error) ||
            !task_for_each(&inner, tuner->rival_count, run_rival, tuner, error))
            return false;
    for (int i = 0; i < tuner->rival_count; i++)
        ranked[i] = (Keyed){-tuner->costs[i], i};
    keyed_rank(ranked, tuner->rival_count, ranking);
    task_advance(tuner->task, 1);
    return true;
}

/* Spends this share of the budget. The winner's cost goes to `cost`, unless that is NULL. */
static bool pick_best(Tuner *tuner, double share, Setting *best, double *cost, Error *error)
{
    int ranking[MOST_RIVALS];
    int samples = clamp(share * tuner->runs / tuner->rival_count, FEWEST_SAMPLES, 8 * MOST_SAMPLES);
    if (!hold_contest(tuner, samples, ranking, error))
        return false;
    *best = tuner->rivals[ranking[0]];
    if (cost)
        *cost = tuner->costs[ranking[0]];
    tuner->rival_count = 0;
    return true;
}

static bool is_new_order(const Ground *ground, BlockOrder order)
{
    for (BlockOrder earlier = 0; earlier < order; earlier++)
        if (memcmp(ground->orders[earlier], ground->orders[order],
                   ground->tuned_blocks * sizeof(int)) == 0)
            return false;
    return true;
}

static void enter(Tuner *tuner, BlockOrder order, double target, double even, double size,
                  double later)
{
    tuner->rivals[tuner->rival_count++] = (Setting){
        order,
        {[KNOB_TARGET] = target, [KNOB_EVEN] = even, [KNOB_SIZE] = size, [KNOB_LATER] = later}};
}

/* The soonest finish, in each order: sorted-list first, and then list or online. */
static void enter_lists(Tuner *tuner)
{
    const Ground *ground = tuner->ground;
    enter(tuner, ORDER_USUAL_SIZE, 0, PLAIN, 2, 0);
    if (!ground_has_only_order(ground))
        enter(tuner, ORDER_GIVEN, 0, PLAIN, 0, 0);
    for (BlockOrder order = 1; order < ORDER_COUNT; order++)
        if (is_new_order(ground, order))
            enter(tuner, order, 0, PLAIN, 2, 0);
}

static void enter_starts(Tuner *tuner)
{
    const Ground *ground = tuner->ground;
    for (BlockOrder order = 0; order < ORDER_COUNT; order++) {
        if (!is_new_order(ground, order))
            continue;
        for (int target = 4; target <= 10; target += 2)
            enter(tuner, order, target, -2, 2, ground->shares ? 2 : 0);
        enter(tuner, order, 8, 2, 2, ground->shares ? 3 : 0);
    }
}

static void mutate(Setting *child, const double *steps, Random *random, Setting *mirror)
{
    for (int knob = 0; knob < KNOB_COUNT; knob++) {
        double change = steps[knob] * random_normal(random);
        child->knobs[knob] += change;
        mirror->knobs[knob] -= change;
    }
}

/* The centre moves to the mean of the best children, and each step towards their spread. */
static void recombine(const Tuner *tuner, const int *ranking, Setting *centre, double *steps)
{
    static const double weights[PARENTS] = {0.35, 0.25, 0.18, 0.13, 0.09};
    for (int knob = 0; knob < KNOB_COUNT; knob++) {
        double change = 0;
        double square = 0;
        for (int i = 0; i < PARENTS; i++) {
            double own = tuner->rivals[ranking[i]].knobs[knob] - centre->knobs[knob];
            change += weights[i] * own;
            square += weights[i] * own * own;
        }
        centre->knobs[knob] += change;
        steps[knob] = 0.99 * sqrt(0.85 * steps[knob] * steps[knob] + 0.15 * square);
    }
}

/* Leaves two rivals: the last centre, and the best child of all where costs are exact, or else the
 * mean of the later centres, in which the samples' noise cancels. */
static bool evolve(Tuner *tuner, Setting centre, double share, Error *error)
{
    double runs = share * tuner->runs / BROOD;
    int generations = clamp(runs / (tuner->outcomes ? tuner->outcomes : 16), 0, GENERATIONS);
    Setting best = centre;
    double least = INFINITY;
    double steps[KNOB_COUNT];
    for (int knob = 0; knob < KNOB_COUNT; knob++)
        steps[knob] = tuner->outcomes ? 1.5 : 0.7;
    for (int age = 0; age < generations && generations >= FEWEST_GENERATIONS; age++) {
        Random random = random_open(tuner->brief->seed, STREAM_SEARCH, age, 1);
        int ranking[MOST_RIVALS];
        for (tuner->rival_count = 0; tuner->rival_count < BROOD; tuner->rival_count += 2) {
            Setting *twins = &tuner->rivals[tuner->rival_count];
            twins[0] = twins[1] = centre;
            mutate(&twins[0], steps, &random, &twins[1]);
        }
        if (!hold_contest(tuner, clamp(runs / generations, 1, MOST_SAMPLES), ranking, error))
            return false;
        recombine(tuner, ranking, &centre, steps);
        if (tuner->outcomes && tuner->costs[ranking[0]] < least) {
            least = tuner->costs[ranking[0]];
            best = tuner->rivals[ranking[0]];
        }
        int averaged = age + 1 - generations / 2;
        for (int knob = 0; !tuner->outcomes && averaged > 0 && knob < KNOB_COUNT; knob++)
            best.knobs[knob] += (centre.knobs[knob] - best.knobs[knob]) / averaged;
    }
    tuner->rivals[0] = centre;
    tuner->rivals[1] = best;
    tuner->rival_count = 2;
    return true;
}

static bool search(Tuner *tuner, Setting *best, Error *error)
{
    Ground *ground = tuner->ground;
    Setting plain;
    Setting start;
    double unit;
    enter_lists(tuner);
    *best = tuner->rivals[0];
    if (ground->reservation ? reservation_widest(ground->reservation) == 1
                            : ground_has_only_order(ground) && ground->instance->block_count == 1)
        return true;
    if (!pick_best(tuner, 0.05, &plain, &unit, error))
        return false;
    ground->unit = unit > 0 ? unit : 1;
    *best = plain;
    if (ground_has_only_order(ground) && !ground_has_few_blocks(ground))
        return true;
    enter_starts(tuner);
    if (!pick_best(tuner, 0.15, &start, NULL, error) || !evolve(tuner, start, 0.65, error))
        return false;
    tuner->rivals[tuner->rival_count++] = start;
    tuner->rivals[tuner->rival_count++] = plain;
    int last = tuner->rival_count - 1;
    double cost;
    if (!pick_best(tuner, 0.15, best, &cost, error))
        return false;
    if (!tuner->outcomes && cost > (1 - LEAST_GAIN) * tuner->costs[last])
        *best = plain;
    return true;
}

static double work_of_a_run(const Ground *ground)
{
    const Instance *instance = ground->instance;
    int choices =
        ground->reservation ? reservation_widest(ground->reservation) : ground->bands.count;
    double entries = ground->typical_size > 0 ? instance->total_mean / ground->typical_size : 0;
    return 10 + entries * (choices + 2) + (instance->machines.count + instance->block_count) / 2.0;
}

static bool tune(const Brief *brief, Ground *ground, Setting *best, Task *task, Error *error)
{
    int threads = task_threads(task);
    Tuner *tuner = NEW(Tuner, 1, error);
    if (!tuner)
        return false;
    *tuner = (Tuner){.brief = brief, .ground = ground, .task = task};
    tuner->runs = USUAL_WORK * (brief->budget > 0 ? brief->budget : 1) / work_of_a_run(ground);
    int affordable = clamp(tuner->runs / BROOD / FEWEST_GENERATIONS / 2, 1, MOST_SAMPLES);
    tuner->outcomes = brief->redrawn ? 0 : outcomes_count(brief->instance, affordable);
    tuner->benches = NEW(Bench, threads, error);
    task_begin(task, "tuning lookahead", GENERATIONS + 3);
    bool ok = tuner->benches && sample_init(&tuner->drawing, brief->instance->jobs.count, error) &&
              search(tuner, best, error);
    for (int i = 0; tuner->benches && i < threads; i++) {
        dispatcher_free(&tuner->benches[i].dispatcher);
        reservation_free(&tuner->benches[i].redrawn);
        arena_free(&tuner->benches[i].arena);
    }
    for (int i = 0; i < MOST_SAMPLES; i++)
        sample_free(&tuner->samples[i]);
    sample_free(&tuner->drawing);
    free(tuner->benches);
    free(tuner);
    return ok;
}

/* On a view of the instance that ends with the tuned blocks. */
static bool tune_on_seen(const Brief *brief, Ground *ground, Setting *best, Task *task,
                         Error *error)
{
    Instance seen = *brief->instance;
    const JobBlock *last = &seen.blocks[ground->tuned_blocks - 1];
    seen.block_count = ground->tuned_blocks;
    seen.jobs.count = last->first + last->count;
    Brief narrowed = *brief;
    ground->instance = narrowed.instance = &seen;
    bool ok = tune(&narrowed, ground, best, task, error);
    ground->instance = brief->instance;
    return ok;
}

/* Fixed sizes are known beforehand, so the solver can place them all, if they are whole. */
static bool write_script(Course *course, Arena *arena, const Task *task, Error *error)
{
    const Instance *instance = course->ground->instance;
    Reservation all = reservation_all(instance);
    const Reservation *reservation = course->ground->reservation;
    int *script = ARENA_NEW(arena, int, instance->jobs.count);
    Solver *solver = arena_ok(arena, error) ? solver_new(instance, error) : NULL;
    Sample sample = {0};
    Solution solution;
    bool ok = solver && sample_init(&sample, instance->jobs.count, error);
    if (ok)
        sample_draw(&sample, &(SampleSource){instance, 1, STREAM_TRAINING, false}, 0);
    ok = ok && solver_solve(solver, reservation ? reservation : &all, &sample,
                            &(SolveOptions){.task = task}, &solution, error);
    for (int entry = 0; ok && entry < sample.count; entry++)
        script[sample.jobs[entry]] = solution.machines[entry];
    course->script = script;
    sample_free(&sample);
    solver_free(solver);
    return ok;
}

bool lookahead_prepare(Preparation *preparation, Task *task, Error *error)
{
    Arena *arena = &preparation->arena;
    Ground *ground = ARENA_NEW(arena, Ground, 1);
    Course *course = ARENA_NEW(arena, Course, 1);
    Setting best;
    if (!arena_ok(arena, error) || !ground_init(ground, &preparation->brief, arena, task, error) ||
        !tune_on_seen(&preparation->brief, ground, &best, task, error) ||
        !course_init(course, ground, arena, error))
        return false;
    course_set(course, &best);
    preparation->turns = course->turns;
    preparation->data = course;
    return !instance_has_fixed_sizes(ground->instance) || preparation->brief.redrawn ||
           instance_is_divisible(ground->instance) || write_script(course, arena, task, error);
}
