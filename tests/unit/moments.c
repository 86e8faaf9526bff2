/* The model of a history, against the synthetic law that made it. */
#include "reserve/search/copies/moments.h"

#include <math.h>

#include "tests/support/check.h"

enum {
    JOBS = 24,
    PERIODS = 480,
};

static const double HOT = 60;

/* Every size is 10 with even noise of up to 1, which job 23 shares with job 22. In a period of kind
 * c, job c is hot. */
static const Instance *history(int kinds)
{
    Error error;
    Random random = random_open(1, STREAM_FAMILY, kinds, 0);
    Instance *instance = instance_new(NULL, &error);
    assert_ok(instance && instance_add_machines(instance, NULL, 4, 1, &error) &&
                  instance_add_jobs(instance, NULL, JOBS, NULL, &error),
              error);
    for (int period = 0; period < PERIODS; period++) {
        double sizes[JOBS];
        for (int job = 0; job < JOBS; job++)
            sizes[job] = 9 + 2 * random_unit(&random);
        sizes[23] = sizes[22];
        sizes[period % kinds] += HOT;
        assert_ok(instance_add_scenario(instance, sizes, JOBS, &error), error);
    }
    assert_ok(instance_finish(instance, &error), error);
    return instance;
}

static double covariance(const Moments *moments, int a, int b, int lane)
{
    return moments->covariances[a * JOBS + b][lane];
}

/* Returns the hot job. */
static int check_kind(const Moments *moments, int lane)
{
    double total = 10 * JOBS + HOT;
    double variance = 1 / (3 * total * total);
    int hot = 0;
    for (int job = 0; job < JOBS; job++)
        hot = moments->means[job][lane] > moments->means[hot][lane] ? job : hot;
    for (int job = 0; job < JOBS; job++)
        require(fabs(moments->means[job][lane] * total - (job == hot ? 10 + HOT : 10)) < 0.5);
    require(fabs(covariance(moments, 22, 22, lane) / variance - 1) < 0.4);
    require(covariance(moments, 22, 23, lane) > 0.8 * covariance(moments, 22, 22, lane));
    require(fabs(covariance(moments, 20, 21, lane)) < 0.4 * variance);
    return hot;
}

TEST(the_kinds_of_period_are_found_with_their_moments)
{
    for (int kinds = 1; kinds < BATCH; kinds++) {
        Error error;
        Moments moments;
        const Instance *instance = history(kinds);
        Arena arena = {0};
        assert_ok(moments_init(&moments, instance, &arena, &error), error);
        int hot_jobs = 0;
        for (int lane = 0; lane < BATCH - 1; lane++) {
            require(fabs(moments.weights[lane] - (lane < kinds ? 1.0 / kinds : 0)) < 0.01);
            hot_jobs |= lane < kinds ? 1 << check_kind(&moments, lane) : 0;
        }
        assert_int_equal(hot_jobs, (1 << kinds) - 1);
        require(moments.kurtosis < 3);
        arena_free(&arena);
        instance_release(instance);
    }
}

TEST(more_kinds_than_lanes_show_as_heavy_tails)
{
    Error error;
    Moments moments;
    const Instance *instance = history(22);
    Arena arena = {0};
    assert_ok(moments_init(&moments, instance, &arena, &error), error);
    require(moments.kurtosis > 6);
    arena_free(&arena);
    instance_release(instance);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_kinds_of_period_are_found_with_their_moments),
        cmocka_unit_test(more_kinds_than_lanes_show_as_heavy_tails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
