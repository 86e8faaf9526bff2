/* The second stage against two plain solvers: brute force, and GLPK on the whole LP. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "assign/solver.h"
#include "base/memory.h"
#include "lp/lp.h"
#include "tests/support/check.h"

enum {
    MACHINES = 300,
    JOBS = 1500,
};

typedef struct {
    const Instance *instance;
    int machine_count;
    int job_count;
    double speeds[MACHINES];
    double sizes[JOBS];
    Reservation reservation;
    Sample sample;
    Solver *solver;
} Case;

static double draw_size(Random *random, int style)
{
    if (random_below(random, 8) == 0)
        return 0;
    switch (style) {
    case 0:
        return 0.7;
    case 1:
        return (double)(1 + random_below(random, 9));
    case 2:
        return pow(10, 18 * random_unit(random) - 9);
    case 3:
        return random_exponential(random);
    default:
        return 2 * random_unit(random);
    }
}

typedef struct {
    int machines;
    int jobs;
    int spread; /* of the speeds */
    int style;  /* of the sizes */
    int k;
    int hubs; /* if any, each job's first machine is one of so many */
} Shape;

static void open_shape(Case *one, Shape shape, Random random)
{
    Error error;
    const char *laws[JOBS];
    int machines = one->machine_count = shape.machines;
    int jobs = one->job_count = shape.jobs;
    int k = shape.k;
    for (int i = 0; i < machines; i++)
        one->speeds[i] = pow(1.7, (double)(shape.spread * random_below(&random, 4)));
    for (int job = 0; job < jobs; job++) {
        laws[job] = "1";
        one->sizes[job] = draw_size(&random, shape.style);
    }
    one->instance = test_instance(one->speeds, machines, laws, jobs);
    one->reservation = reservation_all(one->instance);
    assert_ok(k == 0 || reservation_init(&one->reservation, one->instance, k, &error), error);
    for (int i = 0; i < jobs * k; i++)
        reservation_add(
            &one->reservation, i / k,
            (int)random_below(&random, shape.hubs && i % k == 0 ? shape.hubs : machines));
    assert_ok(sample_init(&one->sample, jobs, &error), error);
    sample_from_sizes(&one->sample, one->sizes, jobs);
    assert_ok(one->solver = solver_new(one->instance, &error), error);
}

static void open_case(Case *one, int seed, int most_machines, int most_jobs)
{
    Random random = random_open(seed, STREAM_FAMILY, 0, 0);
    Shape shape = {0};
    shape.machines = 1 + (int)random_below(&random, most_machines);
    shape.jobs = 1 + (int)random_below(&random, most_jobs);
    shape.spread = (int)random_below(&random, 3);
    shape.style = (int)random_below(&random, 5);
    shape.k = (int)random_below(&random, 6);
    shape.k = shape.k == 5 ? 2 : shape.k;
    open_shape(one, shape, random);
}

static void close_case(Case *one)
{
    solver_free(one->solver);
    sample_free(&one->sample);
    reservation_free(&one->reservation);
    instance_release(one->instance);
}

static Solution solve(const Case *one, SolveOptions options)
{
    Error error;
    Solution solution;
    assert_ok(
        solver_solve(one->solver, &one->reservation, &one->sample, &options, &solution, &error),
        error);
    return solution;
}

static double brute_makespan(const Case *one, int job, double *work, double so_far, double best)
{
    if (job == one->job_count || so_far >= best)
        return fmin(so_far, best);
    for (int machine = 0; machine < one->machine_count; machine++) {
        if (!reservation_allows(&one->reservation, job, machine))
            continue;
        double before = work[machine];
        work[machine] += one->sizes[job];
        best = brute_makespan(one, job + 1, work,
                              fmax(so_far, work[machine] / one->speeds[machine]), best);
        work[machine] = before;
    }
    return best;
}

static double density_of_set(const Case *one, const bool *set)
{
    double size = 0;
    double speed = 0;
    for (int machine = 0; machine < one->machine_count; machine++)
        speed += set[machine] * one->speeds[machine];
    for (int job = 0; job < one->job_count; job++) {
        bool confined = true;
        for (int machine = 0; machine < one->machine_count; machine++)
            confined &= set[machine] || !reservation_allows(&one->reservation, job, machine);
        size += confined * one->sizes[job];
    }
    return size / speed;
}

static double lp_density(const Case *one)
{
    Error error;
    Lp lp = {0};
    LpEntry limits[MACHINES];
    double largest = 1e-300;
    for (int machine = 0; machine < one->machine_count; machine++) {
        limits[machine] = (LpEntry){machine, -one->speeds[machine]};
        assert_ok(lp_add_row(&lp, -INFINITY, 0, &error), error);
    }
    assert_ok(lp_add_column(&lp, 1, limits, one->machine_count, &error), error);
    for (int job = 0; job < one->job_count; job++)
        largest = fmax(largest, one->sizes[job]);
    for (int job = 0; job < one->job_count; job++) {
        double size = one->sizes[job] / largest;
        assert_ok(lp_add_row(&lp, size, size, &error), error);
        for (int machine = 0; machine < one->machine_count; machine++) {
            const LpEntry entries[] = {{machine, 1}, {lp.row_count - 1, 1}};
            if (reservation_allows(&one->reservation, job, machine))
                assert_ok(lp_add_column(&lp, 0, entries, 2, &error), error);
        }
    }
    assert_ok(lp_solve(&lp, NULL, &error), error);
    double density = lp.objective * largest;
    lp_free(&lp);
    return density;
}

static void check_assignment(const Case *one, const Solution *solution)
{
    double work[MACHINES] = {0};
    double makespan = 0;
    for (int entry = 0; entry < one->sample.count; entry++) {
        int machine = solution->machines[entry];
        require(reservation_allows(&one->reservation, one->sample.jobs[entry], machine));
        work[machine] += one->sample.sizes[entry];
        makespan = fmax(makespan, work[machine] / one->speeds[machine]);
    }
    assert_close(solution->makespan, makespan, 1e-12);
}

static void check_witness(const Case *one, const Solution *solution)
{
    bool set[MACHINES] = {0};
    for (int i = 0; i < solution->densest_count; i++)
        set[solution->densest[i]] = true;
    assert_close(one->sample.count ? density_of_set(one, set) : 0, solution->density, 1e-12);
}

static void check_split(const Case *one, const Solution *solution)
{
    double work[MACHINES] = {0};
    double parts[JOBS] = {0};
    for (const Piece *piece = solution->pieces; piece < solution->pieces + solution->piece_count;
         piece++) {
        require(
            reservation_allows(&one->reservation, one->sample.jobs[piece->entry], piece->machine));
        parts[piece->entry] += piece->part;
        work[piece->machine] += piece->part * one->sample.sizes[piece->entry];
    }
    for (int entry = 0; entry < one->sample.count; entry++)
        assert_close(parts[entry], 1, 1e-6);
    for (int machine = 0; machine < one->machine_count; machine++)
        require(work[machine] / one->speeds[machine] <= solution->density * (1 + 1e-6));
}

TEST(every_effort_brackets_the_brute_force_optimum)
{
    static const Effort efforts[] = {EFFORT_QUICK, EFFORT_FAST, EFFORT_EXACT};
    for (int seed = 0; seed < 6000; seed++) {
        Case one;
        open_case(&one, seed, 5, 9);
        double optimum = brute_makespan(&one, 0, (double[MACHINES]){0}, 0, INFINITY);
        require(solve(&one, (SolveOptions){.effort = EFFORT_BOUND}).lower_bound <=
                optimum * (1 + 1e-9));
        for (int i = 0; i < COUNT_OF(efforts); i++) {
            Solution solution = solve(&one, (SolveOptions){.effort = efforts[i]});
            check_assignment(&one, &solution);
            require(solution.lower_bound <= optimum * (1 + 2e-9));
            require(solution.makespan <= 2 * optimum);
            require(solution.optimal || efforts[i] != EFFORT_EXACT);
            if (solution.optimal)
                assert_close(solution.makespan, optimum, 2e-9);
        }
        close_case(&one);
    }
}

TEST(the_density_is_that_of_the_densest_of_all_sets)
{
    for (int seed = 0; seed < 4000; seed++) {
        Case one;
        open_case(&one, 10000 + seed, 7, 16);
        double density = 0;
        for (unsigned bits = 1; bits < 1U << one.machine_count; bits++) {
            bool set[MACHINES] = {0};
            for (int machine = 0; machine < one.machine_count; machine++)
                set[machine] = bits >> machine & 1;
            density = fmax(density, density_of_set(&one, set));
        }
        Solution solution = solve(&one, (SolveOptions){.trace = true});
        assert_close(solution.density, density, 2e-9);
        check_witness(&one, &solution);
        check_split(&one, &solution);
        close_case(&one);
    }
}

TEST(the_density_is_the_optimum_of_the_lp_and_bounds_the_makespan)
{
    for (int seed = 0; seed < 2000; seed++) {
        Case one;
        open_case(&one, 20000 + seed, 40, 120);
        Solution solution = solve(&one, (SolveOptions){.effort = EFFORT_QUICK, .trace = true});
        assert_close(solution.density, lp_density(&one), 2e-6);
        check_witness(&one, &solution);
        check_split(&one, &solution);
        check_assignment(&one, &solution);
        require(solution.lower_bound >= solution.density * (1 - 1e-9));
        require(solution.makespan <= 2 * solution.lower_bound * (1 + 1e-9) || one.reservation.all);
        if (!one.reservation.all)
            require(solution.makespan <=
                    reservation_widest(&one.reservation) * solution.density * (1 + 1e-9));
        close_case(&one);
    }
}

/* Large enough for the density's short cut through a spanning tree. */
TEST(the_density_of_a_larger_random_graph_has_a_split_and_a_set_that_meet)
{
    for (int seed = 0; seed < 300; seed++) {
        Case one;
        open_case(&one, 40000 + seed, MACHINES, JOBS);
        Solution solution = solve(&one, (SolveOptions){.effort = EFFORT_QUICK, .trace = true});
        check_witness(&one, &solution);
        check_split(&one, &solution);
        close_case(&one);
    }
}

/* These are swept in floats, unless the hubs are so few that no two links can go together. */
TEST(floats_leave_the_density_of_many_machines_exact)
{
    static const int spreads[] = {0, 1, 2, 8};
    static const int hubs[] = {0, 0, 0, 1, 20};
    for (int seed = 0; seed < 200; seed++) {
        Case one;
        Shape shape = {MACHINES, JOBS - 5 * seed, spreads[seed % 4], seed / 20 % 5,
                       2,        hubs[seed % 5]};
        open_shape(&one, shape, random_open(50000 + seed, STREAM_FAMILY, 0, 0));
        Solution solution = solve(&one, (SolveOptions){.effort = EFFORT_QUICK, .trace = true});
        check_witness(&one, &solution);
        check_split(&one, &solution);
        close_case(&one);
    }
}

TEST(an_answer_does_not_depend_on_what_was_solved_before)
{
    for (int seed = 0; seed < 200; seed++) {
        Case one;
        int machines[JOBS];
        open_case(&one, 30000 + seed, 40, 120);
        Solution first = solve(&one, (SolveOptions){0});
        int count = one.sample.count;
        memcpy(machines, first.machines, count * sizeof *machines);
        one.sample.count /= 2;
        solve(&one, (SolveOptions){.trace = true});
        one.sample.count = count;
        Solution again = solve(&one, (SolveOptions){0});
        require(memcmp(machines, again.machines, count * sizeof *machines) == 0);
        assert_close(again.lower_bound, first.lower_bound, 0);
        close_case(&one);
    }
}

TEST(the_density_is_exact_for_any_number_of_machines_a_job)
{
    for (int seed = 0; seed < 1500; seed++) {
        Case one;
        Random random = random_open(60000 + seed, STREAM_FAMILY, 0, 0);
        int machines = 20 + (int)random_below(&random, 45);
        Shape shape = {
            machines,     1 + (int)random_below(&random, 3 * machines), seed % 3,
            seed / 3 % 5, 1 + (int)random_below(&random, machines),     seed % 7 ? 0 : 3};
        open_shape(&one, shape, random);
        Solution solution = solve(&one, (SolveOptions){.effort = EFFORT_QUICK, .trace = true});
        check_witness(&one, &solution);
        check_split(&one, &solution);
        check_assignment(&one, &solution);
        close_case(&one);
    }
}

TEST(sizes_near_the_least_double_are_solved_like_any_others)
{
    for (int seed = 0; seed < 300; seed++) {
        Case one;
        open_shape(&one, (Shape){2 + seed % 30, 1 + seed % 11, seed % 2, 1, seed % 4, 0},
                   random_open(70000 + seed, STREAM_FAMILY, 0, 0));
        Solution usual = solve(&one, (SolveOptions){.effort = EFFORT_EXACT});
        for (int entry = 0; entry < one.sample.count; entry++)
            one.sample.sizes[entry] *= 0x1p-1060;
        Solution tiny = solve(&one, (SolveOptions){.effort = EFFORT_EXACT});
        require(tiny.optimal);
        assert_close(tiny.makespan, usual.makespan * 0x1p-1060, 1e-3);
        close_case(&one);
    }
}

/* The first jobs may use only some of the first machines. */
static void open_few_restricted(Case *one, Random random, int style)
{
    Error error;
    Instance *instance = instance_new(NULL, &error);
    char names[MACHINES][16];
    int restricted = 1 + (int)random_below(&random, 30);
    int crowded = 1 + (int)random_below(&random, 20);
    assert_ok(instance, error);
    one->machine_count = 50 + (int)random_below(&random, 50);
    one->job_count = 150 + (int)random_below(&random, 200);
    for (int i = 0; i < one->machine_count; i++) {
        snprintf(names[i], sizeof names[i], "m%dx", i);
        one->speeds[i] = pow(1.7, (double)(style % 2 * random_below(&random, 4)));
        assert_ok(instance_add_machines(instance, names[i], 1, one->speeds[i], &error), error);
    }
    for (int job = 0; job < one->job_count; job++) {
        const char *only[] = {names[random_below(&random, crowded)],
                              names[random_below(&random, crowded)]};
        one->sizes[job] = draw_size(&random, style);
        assert_ok(instance_add_jobs(instance, NULL, 1, "1", &error) &&
                      (job >= restricted || instance_set_only(instance, only, 2, &error)),
                  error);
    }
    assert_ok(instance_finish(instance, &error), error);
    one->instance = instance;
    one->reservation = reservation_all(instance);
    assert_ok(sample_init(&one->sample, one->job_count, &error), error);
    sample_from_sizes(&one->sample, one->sizes, one->job_count);
    assert_ok(one->solver = solver_new(instance, &error), error);
}

TEST(a_few_restricted_jobs_are_solved_as_well_apart_as_with_every_arc)
{
    enum {
        CASES = 100
    };
    double ratios = 0;
    for (int seed = 0; seed < CASES; seed++) {
        Case one;
        open_few_restricted(&one, random_open(80000 + seed, STREAM_FAMILY, 0, 0), seed % 5);
        require(one.reservation.mostly_all);
        Solution apart = solve(&one, (SolveOptions){.trace = true});
        check_witness(&one, &apart);
        check_split(&one, &apart);
        check_assignment(&one, &apart);
        require(apart.makespan <= 2 * apart.lower_bound * (1 + 1e-9));
        one.reservation.mostly_all = false;
        Solution listed = solve(&one, (SolveOptions){.needs_density = true});
        assert_close(apart.density, listed.density, 1e-8);
        require(apart.lower_bound <= listed.makespan * (1 + 1e-9));
        ratios += apart.makespan / listed.makespan;
        close_case(&one);
    }
    require(ratios / CASES < 1.005);
}

TEST(a_cancelled_solve_says_so_and_leaves_the_solver_fit_for_use)
{
    for (int seed = 0; seed < 300; seed++) {
        Case one;
        Error error;
        Solution solution;
        Task task = {.cancelled = true};
        open_case(&one, 90000 + seed, MACHINES, JOBS);
        SolveOptions options = {.effort = seed % 4, .trace = seed % 3, .task = &task};
        require(
            !solver_solve(one.solver, &one.reservation, &one.sample, &options, &solution, &error));
        assert_int_equal(error.kind, ERROR_CANCELLED);
        solution = solve(&one, (SolveOptions){.effort = EFFORT_QUICK});
        check_assignment(&one, &solution);
        close_case(&one);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_effort_brackets_the_brute_force_optimum),
        cmocka_unit_test(the_density_is_that_of_the_densest_of_all_sets),
        cmocka_unit_test(the_density_is_the_optimum_of_the_lp_and_bounds_the_makespan),
        cmocka_unit_test(the_density_of_a_larger_random_graph_has_a_split_and_a_set_that_meet),
        cmocka_unit_test(floats_leave_the_density_of_many_machines_exact),
        cmocka_unit_test(an_answer_does_not_depend_on_what_was_solved_before),
        cmocka_unit_test(the_density_is_exact_for_any_number_of_machines_a_job),
        cmocka_unit_test(sizes_near_the_least_double_are_solved_like_any_others),
        cmocka_unit_test(a_few_restricted_jobs_are_solved_as_well_apart_as_with_every_arc),
        cmocka_unit_test(a_cancelled_solve_says_so_and_leaves_the_solver_fit_for_use),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
