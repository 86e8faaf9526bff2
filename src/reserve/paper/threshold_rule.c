#include "reserve/paper/threshold_rule.h"

#include <math.h>

#include "base/arena.h"
#include "reserve/paper/smoothing_map.h"

static double rounded_speed(const ThresholdRule *rule, int machine)
{
    return ldexp(1, ilogb(rule->instance->speeds[machine]));
}

/* A machine without a class counts at its own speed, rounded down as the classes' are. */
static double rated_speed(const ThresholdRule *rule, int machine)
{
    int speed_class = smoothing_class_of(rule->smoothing, machine);
    if (speed_class == NO_CLASS)
        return rounded_speed(rule, machine);
    if (rule->as_estimated)
        speed_class = smoothing_stand_in(rule->smoothing, machine).speed_class;
    return rule->smoothing->classes[speed_class].speed;
}

static int machine_among_all(const ThresholdRule *rule, int job, double size)
{
    const Smoothing *smoothing = rule->smoothing;
    const SpeedClass *members = &smoothing->classes[smoothing->class_count - 1];
    while (members > smoothing->classes && size >= rule->threshold * members->speed)
        members--;
    return smoothing->order[members->first + job % members->machines];
}

int threshold_rule_machine(const ThresholdRule *rule, int job, double size)
{
    if (reservation_is_open(rule->reservation, job))
        return machine_among_all(rule, job, size);
    const int *machines = reservation_of(rule->reservation, job);
    int count = rule->reservation->counts[job];

    /* The first of equals wins, so each job starts at another place. */
    int best = machines[job % count];
    double best_speed = rated_speed(rule, best);
    for (int step = 1; step < count; step++) {
        int machine = machines[(job + step) % count];
        double speed = rated_speed(rule, machine);
        bool best_fits = size < rule->threshold * best_speed;
        bool better =
            best_fits ? speed < best_speed && size < rule->threshold * speed : speed > best_speed;
        if (speed == best_speed && rule->as_estimated)
            better = rounded_speed(rule, machine) > rounded_speed(rule, best);
        if (better) {
            best = machine;
            best_speed = speed;
        }
    }
    return best;
}

typedef struct {
    Sample sample;
    int *machines; /* by entry */
    double *work;  /* by machine; all 0 between samples */
} Worker;

typedef struct {
    const ThresholdRule *rule;
    const SampleSource *source;
    Worker *workers; /* by thread */
    double *makespans;
} RuleRun;

static bool run_sample(void *context, int worker, int index, Error *error)
{
    (void)error;
    const RuleRun *run = context;
    Worker *own = &run->workers[worker];
    const Sample *sample = &own->sample;
    sample_draw(&own->sample, run->source, index);
    double makespan = 0;
    for (int entry = 0; entry < sample->count; entry++) {
        int machine = threshold_rule_machine(run->rule, sample->jobs[entry], sample->sizes[entry]);
        own->machines[entry] = machine;
        own->work[machine] += sample->sizes[entry];
        makespan = fmax(makespan, instance_load(run->rule->instance, machine, own->work[machine]));
    }
    for (int entry = 0; entry < sample->count; entry++)
        own->work[own->machines[entry]] = 0;
    run->makespans[index] = makespan;
    return true;
}

bool threshold_rule_evaluate(const ThresholdRule *rule, const SampleSource *source, int count,
                             Estimate *makespan, Task *task, Error *error)
{
    const Instance *instance = rule->instance;
    int threads = task_threads(task) < count ? task_threads(task) : count;
    Arena arena = {0};
    RuleRun run = {rule, source, ARENA_NEW(&arena, Worker, threads),
                   ARENA_NEW(&arena, double, count)};
    for (int thread = 0; run.workers && thread < threads; thread++) {
        run.workers[thread] = (Worker){
            .sample.jobs = ARENA_NEW(&arena, int, instance->jobs.count),
            .sample.sizes = ARENA_NEW(&arena, double, instance->jobs.count),
            .machines = ARENA_NEW(&arena, int, instance->jobs.count),
            .work = ARENA_NEW(&arena, double, instance->machines.count),
        };
    }
    task_begin(task, "assigning by thresholds", count);
    bool ok = arena_ok(&arena, error) && task_for_each(task, count, run_sample, &run, error);
    if (ok)
        *makespan = estimate_mean(run.makespans, count);
    arena_free(&arena);
    return ok;
}
