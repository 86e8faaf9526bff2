/* The second stage on unrelated machines, against brute force and a plain linear program. */
#include <math.h>
#include <stdlib.h>

#include "assign/solver.h"
#include "lp/lp.h"
#include "model/speeds.h"
#include "tests/support/check.h"

enum {
    ROUNDS = 600,
    MOST_JOBS = 400,
    MOST_MACHINES = 200,
};

typedef struct {
    int jobs;
    int machines;
    double times[MOST_JOBS][MOST_MACHINES]; /* infinite where it is not reserved */
    const Instance *instance;
    Reservation reservation;
    Sample sample;
} Trial;

/* Two groups of machines. A job has a speed for each, and one for a single machine. */
static void add_job(Instance *instance, Trial *trial, int job, double spread, Random *random)
{
    Error error;
    int single = (int)random_below(random, trial->machines > 8 ? 2 : trial->machines);
    Name name = roster_name(&instance->machines, single);
    NamedSpeed speeds[] = {{name.text, 0}, {"b", 0}, {"a", 0}};
    for (int i = random_below(random, 4) == 0; i < 3; i++)
        speeds[i].speed = spread > 0 ? exp(spread * random_normal(random))
                                     : 1.0 + (double)random_below(random, 3);
    assert_ok(instance_add_jobs(instance, NULL, 1, "1", &error) &&
                  instance_set_speeds(instance, speeds, 3, &error),
              error);
    trial->sample.jobs[job] = job;
    trial->sample.sizes[job] = spread > 0 ? random_exponential(random) : 1 + job % 2;
    for (int machine = 0; machine < trial->machines; machine++)
        trial->times[job][machine] = trial->sample.sizes[job] / speeds[machine == single ? 0
                                                                       : machine < 2     ? 2
                                                                                         : 1]
                                                                    .speed;
}

static void reserve(Trial *trial, int width, Random *random)
{
    Error error;
    assert_ok(reservation_init(&trial->reservation, trial->instance, width, &error), error);
    for (int job = 0; job < trial->jobs; job++) {
        for (int i = 0; i < width || trial->reservation.counts[job] == 0; i++) {
            int machine = (int)random_below(random, trial->machines);
            if (isfinite(trial->times[job][machine]))
                reservation_add(&trial->reservation, job, machine);
        }
        for (int machine = 0; machine < trial->machines; machine++)
            if (!reservation_allows(&trial->reservation, job, machine))
                trial->times[job][machine] = INFINITY;
    }
}

static Trial *open_trial(int round, int jobs, int machines, SplitRule split)
{
    Error error;
    Random random = random_open(7, STREAM_FAMILY, round, 0);
    Trial *trial = calloc(1, sizeof *trial);
    Instance *instance = instance_new(NULL, &error);
    require(trial && instance && sample_init(&trial->sample, jobs, &error));
    trial->jobs = trial->sample.count = jobs;
    trial->machines = machines;
    instance->split = split;
    assert_ok(instance_add_machines(instance, "a", 2, 7, &error) &&
                  instance_add_machines(instance, "b", machines - 2, 0.3, &error),
              error);
    for (int job = 0; job < jobs; job++)
        add_job(instance, trial, job, round % 3, &random);
    assert_ok(instance_finish(instance, &error), error);
    trial->instance = instance;
    trial->reservation = reservation_all(instance);
    if (round % 4 > 0)
        reserve(trial, round % 4, &random);
    return trial;
}

static void close_trial(Trial *trial)
{
    reservation_free(&trial->reservation);
    sample_free(&trial->sample);
    instance_release(trial->instance);
    free(trial);
}

static double brute_force(const Trial *trial, double *loads, int job, double so_far, double best)
{
    if (job == trial->jobs || so_far >= best)
        return fmin(so_far, best);
    for (int machine = 0; machine < trial->machines; machine++) {
        double before = loads[machine];
        loads[machine] += trial->times[job][machine];
        best = brute_force(trial, loads, job + 1, fmax(so_far, loads[machine]), best);
        loads[machine] = before;
    }
    return best;
}

static double plain_program(const Trial *trial)
{
    Error error;
    Lp lp = {0};
    LpEntry makespan[MOST_MACHINES];
    for (int machine = 0; machine < trial->machines; machine++) {
        makespan[machine] = (LpEntry){machine, -1};
        assert_ok(lp_add_row(&lp, -INFINITY, 0, &error), error);
    }
    assert_ok(lp_add_column(&lp, 1, makespan, trial->machines, &error), error);
    for (int job = 0; job < trial->jobs; job++) {
        assert_ok(lp_add_row(&lp, 1, 1, &error), error);
        for (int machine = 0; machine < trial->machines; machine++) {
            LpEntry entries[] = {{machine, trial->times[job][machine]}, {lp.row_count - 1, 1}};
            if (isfinite(entries->value))
                assert_ok(lp_add_column(&lp, 0, entries, 2, &error), error);
        }
    }
    assert_ok(lp_solve(&lp, NULL, &error), error);
    double optimum = lp.objective;
    lp_free(&lp);
    return optimum;
}

static void check_prices(const Trial *trial, const Solution *solution)
{
    double sum = 0;
    double bound = 0;
    for (int machine = 0; machine < trial->machines; machine++) {
        require(solution->weights[machine] >= 0);
        sum += solution->weights[machine];
    }
    for (int job = 0; job < trial->jobs; job++) {
        double cheapest = INFINITY;
        for (int machine = 0; machine < trial->machines; machine++)
            if (isfinite(trial->times[job][machine]))
                cheapest = fmin(cheapest, solution->weights[machine] * trial->times[job][machine]);
        bound += cheapest;
    }
    assert_close(sum, 1, 1e-12);
    assert_close(bound, solution->density, 1e-12);
    assert_close(solution->density, plain_program(trial), 1e-6);
}

/* Of the pieces, which must add up to whole jobs; or else of the machines. */
static double makespan_of(const Trial *trial, const Solution *solution, bool in_parts)
{
    double loads[MOST_MACHINES] = {0};
    double parts[MOST_JOBS] = {0};
    double makespan = 0;
    for (int i = 0; i < (in_parts ? solution->piece_count : trial->jobs); i++) {
        Piece piece = in_parts ? solution->pieces[i] : (Piece){i, solution->machines[i], 1};
        parts[piece.entry] += piece.part;
        loads[piece.machine] += piece.part * trial->times[piece.entry][piece.machine];
        makespan = fmax(makespan, loads[piece.machine]);
    }
    for (int job = 0; job < trial->jobs; job++)
        assert_close(parts[job], 1, 1e-9);
    return makespan;
}

/* The optimum is NAN where it is not known. */
static void check_solve(const Trial *trial, SolveOptions options, double optimum)
{
    Error error;
    Solution solution;
    Solver *solver = solver_new(trial->instance, &error);
    assert_ok(solver && solver_solve(solver, &trial->reservation, &trial->sample, &options,
                                     &solution, &error),
              error);
    assert_close(makespan_of(trial, &solution, instance_is_divisible(trial->instance)),
                 solution.makespan, 1e-12);
    require(solution.lower_bound <= solution.makespan);
    require(!(solution.lower_bound > optimum * (1 + 1e-8)));
    require(solution.optimal || options.effort != EFFORT_EXACT);
    if (options.trace)
        check_prices(trial, &solution);
    if (options.trace && trial->instance->split != SPLIT_EVEN)
        assert_close(makespan_of(trial, &solution, true), solution.density, 1e-6);
    solver_free(solver);
}

TEST(whole_jobs_agree_with_brute_force)
{
    for (int round = 0; round < ROUNDS; round++) {
        Trial *trial = open_trial(round, 1 + round % 13, 4 + round / 7 % 2, SPLIT_NONE);
        double optimum = brute_force(trial, (double[MOST_MACHINES]){0}, 0, 0, INFINITY);
        for (int way = 0; way < 6; way++) {
            Effort efforts[] = {EFFORT_QUICK, EFFORT_FAST, EFFORT_EXACT};
            check_solve(trial, (SolveOptions){.effort = efforts[way % 3], .trace = way > 2},
                        optimum);
        }
        close_trial(trial);
    }
}

TEST(divisible_jobs_agree_with_the_plain_program)
{
    for (int round = 0; round < ROUNDS; round++) {
        Trial *trial =
            open_trial(round, 1 + round % 29, 4 + round % 5, round % 7 ? SPLIT_BEST : SPLIT_EVEN);
        check_solve(trial, (SolveOptions){.trace = true}, NAN);
        close_trial(trial);
    }
}

/* These have no table of times, and their columns are added as the prices ask for them. */
TEST(large_samples_have_the_same_prices)
{
    for (int round = 0; round < 8; round++) {
        Trial *trial = open_trial(round, MOST_JOBS, round % 4 ? MOST_MACHINES : 12, SPLIT_NONE);
        check_solve(trial, (SolveOptions){.trace = true}, NAN);
        close_trial(trial);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(whole_jobs_agree_with_brute_force),
        cmocka_unit_test(divisible_jobs_agree_with_the_plain_program),
        cmocka_unit_test(large_samples_have_the_same_prices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
