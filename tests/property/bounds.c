/* The sample-free bounds on optima against enumeration, and against known values. */
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdio.h>

#include "exact/adaptive.h"
#include "exact/exact.h"
#include "reserve/bounds/bounds.h"
#include "study/compare.h"
#include "tests/support/check.h"

enum {
    MACHINES = 3,
    JOBS = 6,
    CASES = 400,
};

#define SLACK (1 + 1e-10)

typedef struct {
    double adaptive;
    double one;
    double reserved[MACHINES]; /* from k=1 */
} Bounds;

static Bounds bounds_of(const Instance *instance)
{
    Error error;
    Bounds bounds;
    assert_ok(bound_named("longest-job", instance, 1, &bounds.adaptive, NULL, &error), error);
    assert_ok(bound_named("independent-loads", instance, 1, &bounds.one, NULL, &error), error);
    for (int k = 1; k <= MACHINES; k++)
        assert_ok(bound_named("missing-speed", instance, k, &bounds.reserved[k - 1], NULL, &error),
                  error);
    return bounds;
}

static void write_law(char *law, size_t room, Random *random)
{
    int low = (int)random_below(random, 3);
    int high = 4 + (int)random_below(random, 20);
    int chance = 1 + (int)random_below(random, 14);
    if (random_below(random, 4) == 0)
        snprintf(law, room, "discrete(%d:%d/16,3:1/16,%d:%d/16)", low, 15 - chance, high, chance);
    else
        snprintf(law, room, "discrete(%d:%d/16,%d:%d/16)", low, 16 - chance, high, chance);
}

static const Instance *open_case(int seed)
{
    Error error;
    Random random = random_open(seed, STREAM_FAMILY, 0, 0);
    Instance *instance = instance_new(NULL, &error);
    require(instance);
    for (int left = 1 + (int)random_below(&random, MACHINES); left > 0; left--) {
        double speed = seed % 3 ? 0.7 * (double)(1 + random_below(&random, 6)) : 1;
        assert_ok(instance_add_machines(instance, NULL, 1, speed, &error), error);
    }
    for (int left = 1 + (int)random_below(&random, JOBS), count; left > 0; left -= count) {
        char law[64];
        count = seed % 2 ? left : 1 + (int)random_below(&random, left);
        write_law(law, sizeof law, &random);
        assert_ok(instance_add_jobs(instance, NULL, count, law, &error), error);
    }
    assert_ok(instance_finish(instance, &error), error);
    return instance;
}

TEST(no_bound_passes_its_optimum)
{
    int above_adaptive = 0;
    for (int seed = 0; seed < CASES; seed++) {
        Error error;
        Optima optima;
        const Instance *instance = open_case(seed);
        Bounds bounds = bounds_of(instance);
        int machines = instance->machines.count;
        assert_ok(exact_run(&optima, instance, NULL, &error), error);
        require(bounds.adaptive <= optima.adaptive * SLACK);
        require(bounds.one <= optima.opt_k[0] * SLACK);
        for (int k = 1; k <= machines; k++)
            require(bounds.reserved[k - 1] <= optima.opt_k[k - 1] * SLACK);
        above_adaptive += bounds.one > optima.adaptive;
        instance_release(instance);
    }
    require(above_adaptive > 0);
}

TEST(in_small_speed_traps_the_longest_job_bounds_the_best_policy_closely)
{
    double closest = 0;
    for (int slow = 2; slow <= 12; slow++) {
        Error error;
        char name[48];
        snprintf(name, sizeof name, "speed-trap:m=%d,n=%d", slow, 6 + slow % 4);
        const Instance *trap = test_family(name);
        const Adaptive *best = adaptive_solve(trap, NULL, &error);
        assert_ok(best, error);
        double share = bounds_of(trap).adaptive / adaptive_optimum(best);
        require(share <= SLACK);
        closest = fmax(closest, share);
        adaptive_release(best);
        instance_release(trap);
    }
    require(closest > 0.6);
}

/* Dealing the coins evenly is best, and then the loads are independent binomials. */
static double even_deal(int machines)
{
    double mean = 0;
    for (int load = 0; load < 30; load++)
        mean += 1 - pow(gsl_cdf_binomial_P(load, 1.0 / machines, machines), machines);
    return mean;
}

TEST(on_coins_the_bound_on_one_machine_is_within_a_hundredth_of_the_even_deal)
{
    for (int machines = 4; machines <= 1024; machines *= 4) {
        char name[32];
        snprintf(name, sizeof name, "coins:m=%d", machines);
        const Instance *coins = test_family(name);
        double bound = bounds_of(coins).one;
        require(bound <= even_deal(machines) && bound > 0.99 * even_deal(machines));
        instance_release(coins);
    }
}

TEST(the_longest_job_keeps_every_policy_above_three_in_the_speed_trap)
{
    const Instance *trap = test_family("speed-trap");
    require(bounds_of(trap).adaptive > 3.15);
    instance_release(trap);
}

/* Laws with infinitely many outcomes, and more speeds than a bound keeps apart. */
static const Instance *open_smooth_case(int seed)
{
    static const char *const laws[] = {"exponential(2)", "lognormal(0,1)", "uniform(0,3)",
                                       "poisson(1)",     "1+pareto(1,4)",  "gamma(0.3,4)"};
    Error error;
    Instance *instance = instance_new(NULL, &error);
    require(instance);
    for (int i = 0; i < 1 + seed % 5 * 6; i++)
        assert_ok(instance_add_machines(instance, NULL, 1, 1 + i * 0.2 * (seed % 2), &error),
                  error);
    for (int i = 0; i <= seed % 4; i++)
        assert_ok(instance_add_jobs(instance, NULL, 1 + seed, laws[(seed + i) % 6], &error), error);
    assert_ok(instance_finish(instance, &error), error);
    return instance;
}

TEST(no_bound_passes_what_a_planner_or_a_policy_reaches_on_smooth_laws)
{
    for (int seed = 0; seed < 30; seed++) {
        Error error;
        Comparison comparison;
        CompareRequest request = {.instance = open_smooth_case(seed),
                                  .options = {.k = 1, .seed = 1, .budget = 0.05},
                                  .samples = 500};
        assert_ok(contenders_parse("optimize,sorted-list", &request.only, &error) &&
                      compare_run(&comparison, &request, NULL, &error),
                  error);
        Bounds bounds = bounds_of(request.instance);
        Estimate plan = comparison_row(&comparison, "optimize")->makespan;
        Estimate policy = comparison_row(&comparison, "sorted-list")->makespan;
        require(fmax(bounds.one, bounds.reserved[0]) <= 2 * plan.high - plan.mean);
        require(bounds.adaptive <= 2 * policy.high - policy.mean);
        instance_release(request.instance);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_bound_passes_its_optimum),
        cmocka_unit_test(in_small_speed_traps_the_longest_job_bounds_the_best_policy_closely),
        cmocka_unit_test(on_coins_the_bound_on_one_machine_is_within_a_hundredth_of_the_even_deal),
        cmocka_unit_test(the_longest_job_keeps_every_policy_above_three_in_the_speed_trap),
        cmocka_unit_test(no_bound_passes_what_a_planner_or_a_policy_reaches_on_smooth_laws),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
