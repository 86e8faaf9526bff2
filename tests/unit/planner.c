#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lp/lp.h"
#include "reserve/bounds/bounds.h"
#include "reserve/job_run.h"
#include "reserve/paper/cost_estimate.h"
#include "reserve/paper/portion.h"
#include "reserve/paper/threshold_rule.h"
#include "reserve/planner.h"
#include "tests/support/check.h"

static Error error;

/* Takes the instance over. */
static const Plan *plan_of(const char *planner, const Instance *instance, int k)
{
    PlanOptions options = {.k = k, .seed = 1};
    const Plan *plan = plan_make(planner_find(planner), instance, &options, NULL, &error);
    assert_ok(plan, error);
    instance_release(instance);
    return plan;
}

static int jobs_on(const Plan *plan, int machine)
{
    int count = 0;
    for (int job = 0; job < plan->reservation.job_count; job++)
        count += reservation_allows(&plan->reservation, job, machine);
    return count;
}

static const Instance *like_jobs(const double *speeds, int machine_count, const char *size,
                                 int job_count)
{
    Instance *instance = instance_new("", &error);
    assert_ok(instance, error);
    for (int machine = 0; machine < machine_count; machine++)
        assert_ok(instance_add_machines(instance, NULL, 1, speeds[machine], &error), error);
    assert_ok(instance_add_jobs(instance, NULL, job_count, size, &error), error);
    assert_ok(instance_finish(instance, &error), error);
    return instance;
}

TEST(an_lp_gives_values_and_prices)
{
    Lp lp = {0};
    assert_ok(lp_add_row(&lp, -INFINITY, 4, &error) && lp_add_row(&lp, -INFINITY, 6, &error),
              error);
    assert_ok(lp_add_column(&lp, -1, (LpEntry[]){{0, 1}, {1, 1}}, 2, &error), error);
    assert_ok(lp_solve(&lp, NULL, &error), error);
    assert_close(lp.objective, -4, 1e-12);
    assert_ok(lp_add_column(&lp, -2, (LpEntry[]){{0, 1}, {1, 3}}, 2, &error), error);
    assert_ok(lp_solve(&lp, NULL, &error), error);
    assert_close(lp.columns[0].value, 3, 1e-12);
    assert_close(lp.rows[1].price, -0.5, 1e-12);
    assert_ok(lp_add_row(&lp, 1, 1, &error) && lp_solve(&lp, NULL, &error), error);
    assert_int_equal(lp.status, LP_INFEASIBLE);
    lp_free(&lp);
}

TEST(a_glpk_failure_is_a_silent_error)
{
    Lp lp = {0};
    assert_ok(lp_add_row(&lp, 1, 1, &error) && lp_add_row(&lp, 0, 2, &error), error);
    assert_ok(lp_add_column(&lp, 1, (LpEntry[]){{0, 1}, {0, 1}}, 2, &error), error);

    FILE *capture = tmpfile();
    int output = dup(STDOUT_FILENO);
    require(capture && output >= 0 && fflush(stdout) == 0);
    dup2(fileno(capture), STDOUT_FILENO);
    bool solved = lp_solve(&lp, NULL, &error);
    fflush(stdout);
    dup2(output, STDOUT_FILENO);
    close(output);
    assert_int_equal(lseek(fileno(capture), 0, SEEK_END), 0);
    fclose(capture);
    assert_fails(solved, error, "duplicate row indices");

    lp.entries[1].row = 1;
    assert_ok(lp_solve(&lp, NULL, &error), error);
    assert_close(lp.objective, 1, 1e-12);
    assert_fails(lp_add_column(&lp, NAN, NULL, 0, &error), error, "not finite");
    Task cancelled = {.cancelled = true};
    require(!lp_solve(&lp, &cancelled, &error) && error.kind == ERROR_CANCELLED);
    lp_free(&lp);
}

TEST(bad_requests_are_refused)
{
    const Instance *firm = test_family("firm");
    const Planner *planner = planner_find("lp-greedy");
    assert_fails(planner_named("lp-gredy", &error), error, "did you mean 'lp-greedy'");
    assert_fails(plan_make(planner, firm, &(PlanOptions){.k = 0}, NULL, &error), error, "k must");
    Task cancelled = {.cancelled = true};
    require(!plan_make(planner, firm, &(PlanOptions){.k = 2}, &cancelled, &error));
    require(error.kind == ERROR_CANCELLED);
    LowerBound bound;
    require(!adaptive_lower_bound(firm, &bound, &cancelled, &error));
    instance_release(firm);
}

static void assert_verdict(const char *planner, const char *family, int k, bool holds,
                           const char *part)
{
    const Instance *instance = test_family(family);
    Verdict verdict = planner_verdict(planner_find(planner), instance, k);
    assert_int_equal(verdict.holds, holds);
    assert_contains(verdict.text, part);
    instance_release(instance);
}

TEST(a_verdict_says_why)
{
    assert_verdict("uniform", "coins", 2, true, "average over draws");
    assert_verdict("uniform", "coins", 1, false, "k of 2");
    assert_verdict("uniform", "firm", 2, false, "speeds differ");
    assert_verdict("adapt-lp", "correlated", 2, false, "correlated");
    assert_verdict("lp-greedy", "cloud", 2, true, "20 of 32 machines idle");
    assert_verdict("chain", "coins", 2, false, "Nothing is proved");
}

TEST(mean_lpt_and_chain_follow_the_means)
{
    const double speeds[] = {1, 3, 2};
    const char *const sizes[] = {"2", "18*bernoulli(1/2)", "exponential(5)", "uniform(0,7)"};
    const int expected[] = {2, 1, 2, 0};
    const Plan *plain = plan_of("mean-lpt", test_instance(speeds, 3, sizes, 4), 2);
    const Plan *chain = plan_of("chain", test_instance(speeds, 3, sizes, 4), 2);
    for (int job = 0; job < 4; job++) {
        assert_int_equal(reservation_of(&plain->reservation, job)[0], expected[job]);
        require(reservation_allows(&chain->reservation, job, expected[job]));
        require(reservation_allows(&chain->reservation, job, (expected[job] + 1) % 3));
    }
    plan_release(plain);
    plan_release(chain);
}

static int compare_runs(const void *left, const void *right)
{
    return job_run_compare(left, right);
}

TEST(runs_are_sorted_as_by_qsort)
{
    static JobRun runs[4000];
    static JobRun expected[COUNT_OF(runs)];
    Random random = random_open(1, STREAM_SIZES, 0, 0);
    for (int count = 0; count <= COUNT_OF(runs); count += 1 + count / 2) {
        for (int i = 0; i < count; i++) {
            double unit = random_unit(&random);
            const double means[] = {unit, floor(3 * unit), exp(1400 * unit - 700),
                                    1 + 1e-14 * unit};
            runs[i] = expected[i] = (JobRun){means[i % COUNT_OF(means)], i * 7919 % 4001, i};
        }
        job_runs_sort(runs, count);
        qsort(expected, count, sizeof *expected, compare_runs);
        for (int i = 0; i < count; i++)
            assert_int_equal(runs[i].count, expected[i].count);
    }
}

TEST(jobs_of_mean_zero_are_spread)
{
    const double speeds[] = {1, 1, 1};
    const char *const sizes[] = {"0", "9", "0", "8", "0", "1", "0", "0", "0"};
    const char *const planners[] = {"mean-lpt", "lp-greedy"};
    for (int index = 0; index < COUNT_OF(planners); index++) {
        const Plan *mixed = plan_of(planners[index], test_instance(speeds, 3, sizes, 9), 1);
        const Plan *empty = plan_of(planners[index], like_jobs(speeds, 3, "0", 9), 1);
        for (int machine = 0; machine < 3; machine++)
            require(jobs_on(mixed, machine) == 3 && jobs_on(empty, machine) == 3);
        plan_release(mixed);
        plan_release(empty);
    }
}

TEST(draws_have_the_stated_chances)
{
    enum {
        JOBS = 24000
    };
    /* The classes are one machine of 8, and pieces of speed 2 from the next three. */
    const double speeds[] = {9, 4, 3, 2, 1};
    const struct {
        const char *planner;
        double chances[5];
    } cases[] = {
        {"uniform", {0.2, 0.2, 0.2, 0.2, 0.2}},
        {"by-speed", {9.0 / 19, 4.0 / 19, 3.0 / 19, 2.0 / 19, 1.0 / 19}},
        {"one-class", {0.5, 0.25, 0.125, 0.125, 0}},
        {"all-classes", {1, 0.75, 0.4375, 0.4375, 0}},
    };
    for (int index = 0; index < COUNT_OF(cases); index++) {
        const Plan *plan = plan_of(cases[index].planner, like_jobs(speeds, 5, "1", JOBS), 1);
        for (int machine = 0; machine < 5; machine++) {
            double chance = cases[index].chances[machine];
            require(fabs(jobs_on(plan, machine) - JOBS * chance) <=
                    4.5 * sqrt(JOBS * chance * (1 - chance)));
        }
        plan_release(plan);
    }
}

TEST(greedy_ties_go_across_real_machines)
{
    const double speeds[] = {8, 4, 2, 2};
    const Plan *few = plan_of("lp-greedy", like_jobs(speeds, 4, "1", 3), 2);
    const Plan *many = plan_of("lp-greedy", like_jobs(speeds, 4, "1", 40), 2);
    for (int machine = 1; machine < 4; machine++) {
        assert_int_equal(jobs_on(few, machine), 1);
        assert_int_equal(jobs_on(many, machine), 5 * speeds[machine]);
    }
    plan_release(few);
    plan_release(many);
}

TEST(adapt_lp_keeps_a_pair_though_feasibility_is_not_monotone)
{
    const char *const sizes[] = {"discrete(3:1/2,6:1/2)", "7*bernoulli(1/2)"};
    const Plan *plan = plan_of("adapt-lp", test_instance((double[]){1}, 1, sizes, 2), 2);
    /* It is feasible from above 6 up to 7, and from 8 on. */
    double edge = plan->lp->threshold < 7 ? 6 : 8;
    require(plan->lp->infeasible_at <= edge && edge <= plan->lp->threshold);
    require(plan->lp->threshold <= 1.01 * plan->lp->infeasible_at);
    LowerBound bound;
    assert_ok(adaptive_lower_bound(plan->instance, &bound, NULL, &error), error);
    double from_lp;
    assert_ok(bound_named("adapt-lp", plan->instance, 0, &from_lp, NULL, &error), error);
    require(from_lp > 2.97 && from_lp < 4);
    assert_close(bound.value, 8, 1e-12);
    plan_release(plan);
}

TEST(the_adaptive_bound_needs_independence)
{
    const Instance *trap = test_family("speed-trap:m=1024");
    LowerBound bound;
    assert_ok(adaptive_lower_bound(trap, &bound, NULL, &error), error);
    require(bound.value > 7);
    assert_string_equal(bound.name, "longest-job");
    instance_release(trap);

    /* Eight jobs that are all 1 together, one time in eight: a policy reaches 1/8. */
    Instance *surge = instance_new("", &error);
    assert_ok(surge && instance_add_machines(surge, NULL, 8, 1, &error), error);
    assert_ok(instance_add_jobs(surge, NULL, 8, NULL, &error), error);
    for (int scenario = 0; scenario < 8; scenario++) {
        double sizes[8];
        for (int job = 0; job < 8; job++)
            sizes[job] = scenario == 0;
        assert_ok(instance_add_scenario(surge, sizes, 8, &error), error);
    }
    assert_ok(instance_finish(surge, &error), error);
    assert_ok(adaptive_lower_bound(surge, &bound, NULL, &error), error);
    assert_close(bound.value, 0.125, 1e-12);
    assert_string_equal(bound.name, "mean-load");
    Reservation all = reservation_all(surge);
    CostEstimate estimate;
    assert_ok(cost_estimate(surge, &all, &estimate, NULL, &error), error);
    require(estimate.lower_bound == 0);
    instance_release(surge);
}

TEST(thresholds_escape_the_speed_trap)
{
    const Plan *plan = plan_of("lp-greedy", test_family("speed-trap:m=64"), 2);
    const Instance *instance = plan->instance;
    CostEstimate estimate;
    assert_ok(cost_estimate(instance, &plan->reservation, &estimate, NULL, &error), error);
    assert_close(estimate.threshold, plan->lp->threshold, 0.01);

    Portion portions[MOST_CLASSES + 1];
    assert_int_equal(portions_of_job(plan, 0, portions), 3);
    assert_close(portions[0].mean, 511.0 / 512 / 8, 1e-12);
    assert_close(portions[1].probability, 1.0 / 512, 1e-12);
    require(portions[2].speed_class == NO_CLASS && portions[2].mean == 0);

    /* Slow machines hold 1; the fast one holds 65/64 for each of binomial(512, 1/512) jobs. */
    double none_large = pow(511.0 / 512, 512);
    ThresholdRule rule = {instance, plan->smoothing, &plan->reservation, plan->lp->threshold,
                          false};
    Estimate cost;
    SampleSource source = {.instance = instance, .seed = 1};
    assert_ok(threshold_rule_evaluate(&rule, &source, 1000, &cost, &(Task){.threads = 2}, &error),
              error);
    require(fabs(cost.mean - (65.0 / 64 + none_large)) <= cost.high - cost.low);
    require(threshold_rule_machine(&rule, 7, 100) == 0 && threshold_rule_machine(&rule, 7, 1) > 0);
    Reservation all = reservation_all(instance);
    rule.reservation = &all;
    require(threshold_rule_machine(&rule, 7, 2) == 0 && threshold_rule_machine(&rule, 7, 1) == 8);
    plan_release(plan);
}

static const Plan *restored(const Plan *plan, const StoredPlan *stored)
{
    Reservation copy;
    assert_ok(reservation_copy(&copy, &plan->reservation, &error), error);
    return plan_restore(plan->instance, stored, &copy, &error);
}

TEST(a_stored_plan_is_checked)
{
    const Plan *plan = plan_of("bicriteria", like_jobs((double[]){4, 1, 1, 1, 1}, 5, "1", 2), 2);
    ClassSet classes[] = {3, 3};
    StoredPlan stored = {plan->planner, plan->options, 2, 1.99, classes, NULL};
    const Plan *again = restored(plan, &stored);
    assert_ok(again, error);
    require(again->lp->threshold == 2 && again->smoothing->class_count == 2);
    assert_int_equal(again->idle_machines, plan->idle_machines);
    plan_release(again);

    classes[1] = 4;
    assert_fails(restored(plan, &stored), error, "job 'j1'");
    stored.threshold = NAN;
    assert_fails(restored(plan, &stored), error, "threshold");
    stored.planner = planner_find("mean-lpt");
    assert_fails(restored(plan, &stored), error, "more machines than mean-lpt");
    plan_release(plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_lp_gives_values_and_prices),
        cmocka_unit_test(a_glpk_failure_is_a_silent_error),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(a_verdict_says_why),
        cmocka_unit_test(mean_lpt_and_chain_follow_the_means),
        cmocka_unit_test(runs_are_sorted_as_by_qsort),
        cmocka_unit_test(jobs_of_mean_zero_are_spread),
        cmocka_unit_test(draws_have_the_stated_chances),
        cmocka_unit_test(greedy_ties_go_across_real_machines),
        cmocka_unit_test(adapt_lp_keeps_a_pair_though_feasibility_is_not_monotone),
        cmocka_unit_test(the_adaptive_bound_needs_independence),
        cmocka_unit_test(thresholds_escape_the_speed_trap),
        cmocka_unit_test(a_stored_plan_is_checked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
