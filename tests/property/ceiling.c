/* The supermartingale's ceiling and the bound by unreached machines, against enumeration. Set
 * SLBR_ROUNDS for more cases. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "exact/adaptive.h"
#include "exact/reservations.h"
#include "reserve/bounds/bounds.h"
#include "reserve/bounds/supermartingale.h"
#include "study/compare.h"
#include "tests/support/check.h"

enum {
    MACHINES = 3,
    JOBS = 5,
};

#define SLACK (1 + 1e-10)

static int cases(int usual)
{
    const char *rounds = getenv("SLBR_ROUNDS");
    return rounds ? 4 * (int)strtol(rounds, NULL, 10) : usual;
}

/* Whole sizes tie with the times, and fractions fall between the cells. */
static void write_law(char *law, size_t room, Random *random, int seed)
{
    double unit = seed % 3 == 0 ? 0.1 + random_unit(random) : seed % 7 == 0 ? 1e-9 : 1;
    int chance = 1 + (int)random_below(random, 16);
    snprintf(law, room, "discrete(%.17g:%d/16,%.17g:%d/16)", unit * (double)random_below(random, 3),
             16 - chance, unit * (double)(1 + random_below(random, seed % 5 ? 6 : 900)), chance);
}

static const Instance *open_case(int seed)
{
    static const char *const names[MACHINES] = {"a", "b", "c"};
    Error error;
    Random random = random_open(seed, STREAM_FAMILY, 0, 0);
    Instance *instance = instance_new(NULL, &error);
    int machines = 1 + (int)random_below(&random, MACHINES);
    require(instance);
    for (int i = 0; i < machines && i < MACHINES; i++) {
        double speed = pow(seed % 11 == 0 ? 1e6
                           : seed % 2     ? 2
                                          : 1,
                           (double)random_below(&random, 3));
        assert_ok(instance_add_machines(instance, names[i], 1, speed, &error) &&
                      (seed % 13 > 0 || instance_set_slots(instance, JOBS, &error)),
                  error);
    }
    for (int left = 1 + (int)random_below(&random, JOBS), count; left > 0; left -= count) {
        char law[128];
        int first = (int)random_below(&random, machines);
        count = 1 + (int)random_below(&random, left);
        write_law(law, sizeof law, &random, seed);
        assert_ok(instance_add_jobs(instance, NULL, count, law, &error) &&
                      (seed % 4 > 0 ||
                       instance_set_only(instance, names + first, machines - first, &error)),
                  error);
    }
    assert_ok(instance_finish(instance, &error), error);
    return instance;
}

/* The best chance of being done by this time, with the jobs in `left` still to place. */
static double best_chance(const Instance *instance, unsigned left, double *work, double time)
{
    double best = left == 0;
    for (int job = 0; job < instance->jobs.count; job++) {
        const Law *law = instance_law(instance, job);
        for (int machine = 0; left >> job & 1 && machine < instance->machines.count; machine++) {
            double before = work[machine];
            double chance = 0;
            for (int i = 0; i < law->outcome_count && instance_allows(instance, job, machine);
                 i++) {
                work[machine] = before + law->outcomes[i].value;
                if (work[machine] <= time * instance->speeds[machine])
                    chance += law->outcomes[i].probability *
                              best_chance(instance, left & ~(1U << job), work, time);
            }
            work[machine] = before;
            best = fmax(best, chance);
        }
    }
    return best;
}

static double exact_optimum(const Instance *instance)
{
    Error error;
    const Adaptive *best = adaptive_solve(instance, NULL, &error);
    assert_ok(best, error);
    double optimum = adaptive_optimum(best);
    adaptive_release(best);
    return optimum;
}

static double least_mean(const Instance *instance, double known, Ceiling *ceiling)
{
    Error error;
    assert_ok(ceiling_find(ceiling, instance, known, NULL, &error), error);
    return ceiling->mean;
}

TEST(no_policy_passes_the_ceiling)
{
    double shares = 0;
    int count = cases(200);
    for (int seed = 0; seed < count; seed++) {
        Ceiling ceiling;
        const Instance *instance = open_case(seed);
        double optimum = exact_optimum(instance);
        require(least_mean(instance, 0.8 * optimum, &ceiling) <= optimum * SLACK);
        shares += optimum > 0 ? ceiling.mean / optimum : 1;
        for (int half = 1; half < 5 && instance->jobs.count < JOBS; half++) {
            double time = half == 2 ? round(optimum) : half * optimum / 2;
            require(best_chance(instance, (1U << instance->jobs.count) - 1, (double[MACHINES]){0},
                                time) <= ceiling_at(&ceiling, time) + 1e-12);
        }
        instance_release(instance);
    }
    require(shares / count > 0.75);
}

TEST(it_holds_on_the_largest_instances_that_can_be_solved)
{
    static const char *const families[] = {"coins:m=4", "speed-trap:m=12,n=12", "balls:m=5,n=16",
                                           "restricted:sites=2"};
    for (int i = 0; i < COUNT_OF(families); i++) {
        Ceiling ceiling;
        const Instance *instance = test_family(families[i]);
        double optimum = exact_optimum(instance);
        require(least_mean(instance, 0.8 * optimum, &ceiling) <= optimum * SLACK);
        require(ceiling.mean > 0.6 * optimum);
        instance_release(instance);
    }
}

/* On one machine every policy costs the total, however the jobs are merged. */
TEST(merged_jobs_and_the_fluid_stay_below_the_total)
{
    static const char *const forms[] = {"bernoulli(0.3)", "exponential(1)", "poisson(2)",
                                        "pareto(1,2.5)", "bernoulli(1)"};
    for (int seed = 0; seed < 5; seed++) {
        char laws[40][32];
        const char *sizes[COUNT_OF(laws)];
        Ceiling ceiling;
        for (int job = 0; job < COUNT_OF(laws); job++) {
            snprintf(laws[job], sizeof laws[job], "%g*%s", 1 + 0.03 * job,
                     forms[(seed + job % 2) % COUNT_OF(forms)]);
            sizes[job] = laws[job];
        }
        const Instance *instance = test_instance((double[]){1}, 1, sizes, COUNT_OF(laws));
        require(least_mean(instance, instance->total_mean, &ceiling) <= instance->total_mean);
        require(ceiling.mean > 0.6 * instance->total_mean);
        instance_release(instance);
    }
}

TEST(many_distinct_jobs_are_merged_into_a_bound_above_the_mean_load)
{
    enum {
        COUNT = 300
    };
    static char laws[COUNT][32];
    const char *sizes[COUNT];
    double speeds[COUNT / 3];
    for (int job = 0; job < COUNT; job++) {
        snprintf(laws[job], sizeof laws[job], "exponential(%g)", 1 + 0.001 * job);
        sizes[job] = laws[job];
        speeds[job / 3] = 1;
    }
    Error error;
    Ceiling ceiling;
    Comparison comparison;
    CompareRequest request = {.instance = test_instance(speeds, COUNT / 3, sizes, COUNT),
                              .options = {.k = 1, .seed = 1},
                              .samples = 300,
                              .rows_only = true};
    double load = request.instance->total_mean / request.instance->total_speed;
    assert_ok(contenders_parse("sorted-list", &request.only, &error) &&
                  compare_run(&comparison, &request, NULL, &error),
              error);
    require(least_mean(request.instance, 2 * load, &ceiling) <=
            comparison_row(&comparison, "sorted-list")->makespan.high);
    require(ceiling.mean > 2 * load);
    instance_release(request.instance);
}

TEST(like_coins_have_their_optima_above_the_bound_by_unreached_machines)
{
    for (int seed = 0; seed < 60; seed++) {
        char law[32];
        const char *sizes[] = {law, law, law, law, law, law, law};
        int machines = 2 + seed % 3;
        snprintf(law, sizeof law, "3*bernoulli(%d/8)", 1 + seed % 7);
        Error error;
        BestReservations best;
        const Instance *instance =
            test_instance((double[]){2, 2, 2, 2}, machines, sizes, 3 + seed % 5);
        assert_ok(reservations_solve(&best, instance, 2, METHOD_BEST, NULL, &error), error);
        for (int k = 1; k <= 2; k++) {
            double bound;
            assert_ok(bound_named("unreached-machines", instance, k, &bound, NULL, &error), error);
            require(bound > 0 && bound <= best.costs[k - 1]);
        }
        assert_close(optimum_of_coins(instance), exact_optimum(instance), 1e-9);
        assert_close(optimum_of_coins(instance), best.omniscient, 1e-9);
        instance_release(instance);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_policy_passes_the_ceiling),
        cmocka_unit_test(it_holds_on_the_largest_instances_that_can_be_solved),
        cmocka_unit_test(merged_jobs_and_the_fluid_stay_below_the_total),
        cmocka_unit_test(many_distinct_jobs_are_merged_into_a_bound_above_the_mean_load),
        cmocka_unit_test(like_coins_have_their_optima_above_the_bound_by_unreached_machines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
