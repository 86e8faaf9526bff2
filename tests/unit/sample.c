#include <math.h>

#include "model/sample.h"
#include "model/scenarios.h"
#include "tests/support/check.h"

enum {
    JOBS = 8,
    SAMPLES = 40000,
};

static const double one_machine[] = {1};

static void assert_frequency(int hits, double chance)
{
    require(fabs(hits - SAMPLES * chance) <= 4.5 * sqrt(SAMPLES * chance * (1 - chance)));
}

TEST(skipping_keeps_jobs_independent)
{
    const char *const sizes[JOBS] = {
        "bernoulli(0.1)", "bernoulli(0.1)", "bernoulli(0.1)",  "0", "2",
        "bernoulli(0.9)", "poisson(0.5)",   "empirical(0,0,3)"};
    const Instance *instance = test_instance(one_machine, 1, sizes, JOBS);
    Error error;
    Sample sample;
    assert_ok(sample_init(&sample, JOBS, &error), error);
    int together[JOBS][JOBS] = {{0}};
    for (int index = 0; index < SAMPLES; index++) {
        sample_draw(&sample, &(SampleSource){.instance = instance, .seed = 7}, index);
        for (int a = 0; a < sample.count; a++)
            for (int b = 0; b < sample.count; b++)
                together[sample.jobs[a]][sample.jobs[b]]++;
    }
    for (int a = 0; a < JOBS; a++)
        for (int b = 0; b < JOBS; b++)
            assert_frequency(together[a][b],
                             instance_law(instance, a)->positive *
                                 (a == b ? 1 : instance_law(instance, b)->positive));
    sample_free(&sample);
    instance_release(instance);
}

/* Saved sessions and cited numbers rely on these values. They must never change. */
TEST(streams_are_frozen)
{
    const char *const sizes[JOBS] = {"uniform(0,2)",  "exponential(1)",    "lognormal(0,1)",
                                     "gamma(2,3)",    "pareto(1,2)",       "poisson(30)",
                                     "bernoulli(.5)", "empirical(0,1,2,3)"};
    const double totals[JOBS] = {
        91.7459558083, 105.96126621, 149.625167492, 657.257719472, 164.860615006, 2895, 53, 141};
    const Instance *instance = test_instance(one_machine, 1, sizes, JOBS);
    Error error;
    Sample sample;
    assert_ok(sample_init(&sample, JOBS, &error), error);
    double sums[JOBS] = {0};
    for (int index = 0; index < 100; index++) {
        sample_draw(&sample, &(SampleSource){.instance = instance, .seed = 1}, index);
        for (int entry = 0; entry < sample.count; entry++)
            sums[sample.jobs[entry]] += sample.sizes[entry];
    }
    for (int job = 0; job < JOBS; job++)
        assert_close(sums[job], totals[job], 1e-10);
    sample_free(&sample);
    instance_release(instance);
}

TEST(replay_takes_scenarios_in_order)
{
    const Instance *instance = test_family("correlated:m=2,n=8");
    Error error;
    Sample sample;
    assert_ok(sample_init(&sample, JOBS, &error), error);
    double sizes[JOBS];
    for (int index = 0; index < instance->scenario_count; index++) {
        sample_draw(&sample, &(SampleSource){.instance = instance, .replay = true}, index);
        sample_to_sizes(&sample, sizes, JOBS);
        for (int job = 0; job < JOBS; job++)
            require(sizes[job] == scenario_size(instance, index, job));
    }
    sample_free(&sample);
    instance_release(instance);
}

/* Stored results are matched to their instance by this hash. */
TEST(scenarios_hash_as_their_whole_table_does)
{
    enum {
        WIDE = 300,
        ROWS = 40
    };
    static double table[ROWS][WIDE];
    Error error;
    Instance *instance = instance_new(NULL, &error);
    assert_ok(instance && instance_add_machines(instance, NULL, 1, 1, &error) &&
                  instance_add_jobs(instance, NULL, WIDE, NULL, &error),
              error);
    Random random = random_open(1, STREAM_SIZES, 0, 0);
    for (int row = 0; row < ROWS; row++) {
        for (int i = 0; i < row * row; i++)
            table[row][random_below(&random, WIDE)] = random_unit(&random);
        assert_ok(instance_add_scenario(instance, table[row], WIDE, &error), error);
    }
    assert_ok(instance_finish(instance, &error), error);
    require(scenarios_hash(HASH_START, instance) == hash_bytes(HASH_START, table, sizeof table));
    for (int job = 0; job < WIDE; job++) {
        double sum = 0;
        for (int row = 0; row < ROWS; row++) {
            require(scenario_size(instance, row, job) == table[row][job]);
            sum += table[row][job];
        }
        assert_close(instance_law(instance, job)->mean, sum / ROWS, 1e-12);
    }
    instance_release(instance);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(skipping_keeps_jobs_independent),
        cmocka_unit_test(streams_are_frozen),
        cmocka_unit_test(replay_takes_scenarios_in_order),
        cmocka_unit_test(scenarios_hash_as_their_whole_table_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
