/* Independent runs of the queues, for each rule.
 *
 * Neighbouring jobs wait alike, and a busy queue drifts for a long time, so jobs are no independent
 * samples. Whole runs are. Each starts empty and is warmed up for some relaxation times: the time
 * in which the queues forget their state. */
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "process/experiment.h"
#include "process/queues.h"
#include "process/waits.h"

#define WARM_UP_RELAXATIONS 4
#define MEASURED_RELAXATIONS 1000 /* of one server, over all servers and runs */
#define MEASURED_REFRESHES 20     /* in each run */
#define FREE_WARM_UP 1e6          /* arrivals of a run, however few it measures */
#define LEAST_USUAL_ARRIVALS 2e6
#define MOST_USUAL_ARRIVALS 5e7
#define MOST_ARRIVALS 1e11
#define TAIL 0.01
#define HARMLESS_BIAS 0.75 /* standard errors: a third of an interval's half-width */

enum {
    RUNS = 10,
    ARRIVALS_BETWEEN_CHECKS = 1 << 14,
};

typedef struct {
    const Setup *setup;
    int rule;
    Task *task;
    int64_t warm_up; /* arrivals of each run */
    int64_t measured;
    double lengths[RUNS];
    Waits waits[RUNS];
    Waits pooled;
} Runs;

/* In mean service times: that of M/M/1, stretched as in heavy traffic by the service's variance. */
static double relaxation_alone(const Setup *setup, const Law *service)
{
    double slack = 1 - sqrt(setup->load);
    return (1 + service->variance / (service->mean * service->mean)) / (2 * slack * slack);
}

/* A rule that looks at the lengths makes the servers share their work, so they forget sooner; less
 * so as its information ages. `shortest` then fills one server a period. */
static double relaxation(const Setup *setup, const Rule *rule, const Law *service)
{
    double alone = relaxation_alone(setup, service);
    if (rule_is_blind(rule))
        return alone;
    double period = setup->stale / service->mean;
    double spread = alone * (1 - sqrt(setup->load));
    double shared = alone / setup->bins + 2 * (1 + period) * spread / rule->second_chance;
    double herd = rule->form->kind == RULE_SHORTEST ? setup->bins : rule->choices;
    return fmin(alone, shared) + period * herd;
}

static double two_digits_above(double value)
{
    double unit = pow(10, floor(log10(value)) - 1);
    return isfinite(value) ? unit * ceil(value / unit) : INFINITY;
}

/* By Pollaczek and Khinchine, the mean wait rests on the service's second moment, and so its
 * spread on the fourth. Whether the services that are too rare for each run to meet add little to
 * that mean, beside the error that the others leave. Times are in mean services. */
static bool meets_long_jobs(const Setup *setup, const Law *service, double arrivals)
{
    const double growth = 1.05;
    double squares = 0;
    double fourths = 0;
    double missed = 0;
    double time = 0;
    double share = 1;
    while (share > 1e-30 && time < 1e30) {
        double next = fmax(0.01, time * growth);
        share = law_survival(service, (time + next) / 2 * service->mean);
        bool met = share * arrivals >= RUNS;
        *(met ? &squares : &missed) += share * (next * next - time * time);
        fourths += met ? share * (pow(next, 4) - pow(time, 4)) : 0;
        time = next;
    }
    double weight = setup->load / (2 * (1 - setup->load));
    double drift = (1 + weight * squares) / (1 - sqrt(setup->load));
    double variance = weight * weight * fourths + drift * drift * squares / 2;
    return weight * missed <= HARMLESS_BIAS * sqrt(variance / arrivals);
}

/* The first length from `arrivals` on that does; infinite if none is allowed. */
static double arrivals_for_long_jobs(const Setup *setup, const Law *service, double arrivals)
{
    while (arrivals <= MOST_ARRIVALS && !meets_long_jobs(setup, service, arrivals))
        arrivals = two_digits_above(1.25 * arrivals);
    return arrivals <= MOST_ARRIVALS ? arrivals : INFINITY;
}

static void choose_lengths(RuleRow *row, const Setup *setup, const Rule *rule, const Law *service)
{
    double rate = setup->load * setup->bins;
    double settling = WARM_UP_RELAXATIONS * rate * relaxation(setup, rule, service);
    double needed = fmax(MEASURED_RELAXATIONS * relaxation_alone(setup, service), 400 / TAIL);
    if (!rule_is_blind(rule))
        needed = fmax(needed, RUNS * MEASURED_REFRESHES * rate * setup->stale / service->mean);
    if (settling > FREE_WARM_UP)
        needed = fmax(needed, RUNS * settling / 2);
    row->arrivals_needed = two_digits_above(needed);
    double arrivals = setup->arrivals > 0 ? setup->arrivals
                                          : fmax(LEAST_USUAL_ARRIVALS,
                                                 fmin(row->arrivals_needed, MOST_USUAL_ARRIVALS));
    /* A longer run has a narrower interval, so the length that is run is the one to judge. */
    double least = fmax(arrivals, row->arrivals_needed);
    double enough = least <= MOST_ARRIVALS ? arrivals_for_long_jobs(setup, service, least) : least;
    if (enough > least)
        row->arrivals_needed = enough;
    if (setup->arrivals == 0 && enough <= MOST_USUAL_ARRIVALS)
        arrivals = enough;
    double each = ceil(arrivals / RUNS);
    row->arrivals = RUNS * each;
    row->warm_up = RUNS * ceil(fmax(each / 4, fmin(settling, fmax(2 * each, FREE_WARM_UP))));
    row->too_short = row->arrivals < row->arrivals_needed;
}

static bool run_once(void *context, int worker, int run, Error *error)
{
    (void)worker;
    Runs *runs = context;
    Queues queues;
    Arrival arrival;
    double found = 0;
    bool ok = queues_open(&queues, runs->setup, runs->rule, run, error);
    runs->waits[run].unit = queues.service.mean;
    for (int64_t job = 1; ok && job <= runs->warm_up + runs->measured; job++) {
        ok = queues_arrive(&queues, &arrival, error);
        if (ok && job > runs->warm_up) {
            waits_add(&runs->waits[run], arrival.time_in_system);
            found += (double)arrival.found;
        }
        if (ok && job % ARRIVALS_BETWEEN_CHECKS == 0) {
            task_advance(runs->task, ARRIVALS_BETWEEN_CHECKS);
            ok = task_continue(runs->task, error);
        }
    }
    /* Poisson arrivals see the time average. */
    runs->lengths[run] = found / (double)runs->measured / runs->setup->bins;
    queues_close(&queues);
    return ok;
}

/* Student's interval, taken on a log scale: a run that met no long busy spell has both a low mean
 * and a low spread, so the truth lies more often far above than far below. */
static Estimate skewed_mean(const double *values)
{
    Estimate plain = estimate_mean(values, RUNS);
    double factor = plain.mean > 0 ? exp((plain.high - plain.mean) / plain.mean) : 1;
    return (Estimate){plain.mean, plain.mean / factor, plain.mean * factor, RUNS};
}

/* Woodruff's interval: the quantiles at the ends of the interval for the share above it. The far
 * tail of a sample is a few busy spells, and mostly too thin. So the upper end is at least that of
 * an exponential tail, which falls as the sample does from the 90th percentile to the 99th. */
static Estimate tail_quantile(const Runs *runs)
{
    const Waits *pooled = &runs->pooled;
    int cell = waits_cell(pooled, 1 - TAIL);
    double shares[RUNS];
    for (int run = 0; run < RUNS; run++)
        shares[run] = waits_share_above(&runs->waits[run], cell);
    Estimate share = skewed_mean(shares);
    double factor = share.mean > 0 ? share.high / share.mean : 1;
    double quantile = waits_time(pooled, cell + 0.5);
    double decade = quantile - waits_time(pooled, waits_cell(pooled, 1 - 10 * TAIL));
    double high = waits_time(pooled, waits_cell(pooled, 1 - TAIL / factor) + 1);
    return (Estimate){quantile, waits_time(pooled, waits_cell(pooled, 1 - TAIL * factor)),
                      fmax(high, quantile + decade * log10(factor)), RUNS};
}

static bool measure_rule(ExperimentPoint *point, int rule, Task *task, Error *error)
{
    RuleRow *row = &point->rows[rule];
    Runs *runs = NEW(Runs, 1, error);
    if (!runs)
        return false;
    runs->setup = &point->setup;
    runs->rule = rule;
    runs->task = task;
    runs->warm_up = (int64_t)row->warm_up / RUNS;
    runs->measured = (int64_t)row->arrivals / RUNS;
    Task running = {.threads = task_threads(task), .parent = task};
    bool ok = task_for_each(&running, RUNS, run_once, runs, error);
    if (ok) {
        double times[RUNS];
        runs->pooled.unit = runs->waits[0].unit;
        for (int run = 0; run < RUNS; run++) {
            times[run] = runs->waits[run].sum / (double)runs->measured;
            waits_merge(&runs->pooled, &runs->waits[run]);
        }
        row->time_in_system = skewed_mean(times);
        row->p99 = tail_quantile(runs);
        row->queue_length = skewed_mean(runs->lengths);
    }
    free(runs);
    return ok;
}

bool measure_queues(ExperimentPoint *point, Task *task, Error *error)
{
    const Setup *setup = &point->setup;
    Arena arena = {0};
    Law service;
    double total = 0;
    bool ok = setup_law(setup, &service, &arena, error);
    for (int rule = 0; ok && rule < setup->rule_count; rule++) {
        choose_lengths(&point->rows[rule], setup, &setup->rules[rule], &service);
        total += point->rows[rule].arrivals + point->rows[rule].warm_up;
    }
    arena_free(&arena);
    task_begin(task, "queueing", (int64_t)total);
    for (int rule = 0; ok && rule < setup->rule_count; rule++)
        ok = measure_rule(point, rule, task, error);
    return ok;
}
