/* Bounds, planners and policies against the true optima of small random instances. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "exact/exact.h"
#include "model/outcomes.h"
#include "reserve/bounds/bounds.h"
#include "reserve/paper/cost_estimate.h"
#include "study/runner.h"
#include "tests/support/check.h"

enum {
    MACHINES = 3,
    JOBS = 4,
    CASES = 300,
};

#define SLACK (1 + 1e-8)

static void add_jobs(Instance *instance, Random *random, bool correlated)
{
    Error error;
    int jobs = 1 + (int)random_below(random, JOBS);
    for (int left = jobs, count; left > 0; left -= count) {
        char law[64];
        int chance = 1 + (int)random_below(random, 7);
        int low = (int)random_below(random, 3);
        count = 1 + (int)random_below(random, left);
        snprintf(law, sizeof law, "discrete(%d:%d/8,%d:%d/8)", low, 8 - chance,
                 3 + (int)random_below(random, 12), chance);
        assert_ok(instance_add_jobs(instance, NULL, count, correlated ? NULL : law, &error), error);
    }
    for (int scenario = 0; correlated && scenario < 6; scenario++) {
        double sizes[JOBS];
        double surge = scenario == 0 ? 9 : (double)random_below(random, 2);
        for (int job = 0; job < jobs; job++)
            sizes[job] = surge * (double)(1 + random_below(random, 2));
        assert_ok(instance_add_scenario(instance, sizes, jobs, &error), error);
    }
}

/* Every third one is correlated. */
static const Instance *open_case(int seed, Optima *optima)
{
    Error error;
    Random random = random_open(seed, STREAM_FAMILY, 0, 0);
    Instance *instance = instance_new(NULL, &error);
    require(instance);
    for (int left = 1 + (int)random_below(&random, MACHINES); left > 0; left--) {
        double speed = seed % 2 ? 1 : (double)(1 + random_below(&random, 5));
        assert_ok(instance_add_machines(instance, NULL, 1, speed, &error), error);
    }
    add_jobs(instance, &random, seed % 3 == 0);
    assert_ok(instance_finish(instance, &error) && exact_run(optima, instance, NULL, &error),
              error);
    return instance;
}

static double cost_by_enumeration(const Entry *entry)
{
    Error error;
    Runner runner;
    Sample sample;
    double cost = 0;
    assert_ok(runner_init(&runner, entry, &error) && sample_init(&sample, JOBS, &error), error);
    for (int outcome = outcomes_count(entry->instance, 1000) - 1; outcome >= 0; outcome--) {
        Solution solution;
        double chance = outcomes_get(entry->instance, outcome, &sample);
        /* One stream of ties for all outcomes: another for each could tell them apart. */
        assert_ok(runner_run(&runner, &sample, 0, &(SolveOptions){.effort = EFFORT_EXACT},
                             &solution, &error),
                  error);
        cost += chance * solution.makespan;
    }
    sample_free(&sample);
    runner_free(&runner);
    return cost;
}

static void check_contender(Contender contender, const Instance *instance, const Optima *optima,
                            int k)
{
    Error error;
    Entry entry = {contender, instance, NULL, 1, false, NULL};
    PlanOptions options = {.k = k, .seed = 1, .budget = 0.02};
    if (contender.planner)
        assert_ok(entry.plan = plan_make(contender.planner, instance, &options, NULL, &error),
                  error);
    assert_ok(entry_prepare(&entry, options.budget, NULL, &error), error);
    double cost = cost_by_enumeration(&entry);
    if (strcmp(contender.name, "exact") == 0)
        assert_close(cost, optima->opt_k[planner_width(contender.planner, instance, k) - 1], 1e-8);
    if (strcmp(contender.name, "exact-policy") == 0)
        assert_close(cost, optima->adaptive, 1e-8);
    if (contender.kind == CONTENDER_POLICY) {
        require(cost * SLACK >= optima->adaptive || !contender_is_adaptive(&contender));
        int width = contender.confined ? reservation_widest(&entry.plan->reservation)
                                       : optima->machine_count;
        require(cost * SLACK >= optima->opt_k[width - 1]);
    } else if (entry.plan) {
        CostEstimate estimate;
        const Reservation *reservation = &entry.plan->reservation;
        require(cost * SLACK >= optima->opt_k[reservation_widest(reservation) - 1]);
        assert_ok(cost_estimate(instance, reservation, &estimate, NULL, &error), error);
        require(estimate.lower_bound <= cost * SLACK);
    } else {
        assert_close(cost, optima->opt_k[optima->machine_count - 1], 1e-8);
    }
    preparation_release(entry.preparation);
    plan_release(entry.plan);
}

TEST(each_contender_has_a_short_title_of_its_own)
{
    for (int i = 0; contender_at(i).name; i++) {
        require(strlen(contender_at(i).title) <= LONGEST_TITLE);
        for (int j = 0; j < i; j++)
            require(strcmp(contender_at(i).title, contender_at(j).title) != 0);
    }
}

TEST(nothing_beats_its_optimum_and_no_bound_passes_it)
{
    for (int seed = 0; seed < CASES; seed++) {
        Error error;
        Optima optima;
        LowerBound bound;
        const Instance *instance = open_case(seed, &optima);
        assert_ok(adaptive_lower_bound(instance, &bound, NULL, &error), error);
        require(bound.value <= optima.adaptive * SLACK);
        require(optima.adaptive <= optima.opt_k[0] * SLACK);
        require(optima.opt_k[optima.machine_count - 1] <= optima.adaptive * SLACK);
        for (int i = 0; contender_at(i).name; i++)
            check_contender(contender_at(i), instance, &optima, 1 + seed / 6 % 2);
        instance_release(instance);
    }
}

/* Tries every set of k machines for every job from this one on, without symmetry or pruning. */
static double plain_optimum(const Instance *instance, Reservation *reservation, int k, int job)
{
    if (job == instance->jobs.count) {
        Plan plan = {.instance = instance, .reservation = *reservation};
        return cost_by_enumeration(
            &(Entry){contender_find("chain"), instance, &plan, 1, false, NULL});
    }
    double best = INFINITY;
    for (unsigned set = 1; set < 1U << instance->machines.count; set++) {
        if (__builtin_popcount(set) != k)
            continue;
        reservation_clear(reservation, job);
        for (int machine = 0; machine < instance->machines.count; machine++)
            if (set >> machine & 1)
                reservation_add(reservation, job, machine);
        best = fmin(best, plain_optimum(instance, reservation, k, job + 1));
    }
    return best;
}

TEST(the_pruned_search_finds_what_a_plain_one_does)
{
    for (int seed = 0; seed < CASES; seed++) {
        Error error;
        Optima optima;
        Reservation reservation;
        const Instance *instance = open_case(seed, &optima);
        assert_ok(reservation_init(&reservation, instance, MACHINES, &error), error);
        for (int k = 1; k <= optima.machine_count; k++)
            assert_close(optima.opt_k[k - 1], plain_optimum(instance, &reservation, k, 0), 1e-8);
        reservation_free(&reservation);
        instance_release(instance);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_contender_has_a_short_title_of_its_own),
        cmocka_unit_test(nothing_beats_its_optimum_and_no_bound_passes_it),
        cmocka_unit_test(the_pruned_search_finds_what_a_plain_one_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
