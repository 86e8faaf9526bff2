/* The best reservations by counting like jobs, against listing every assignment and outcome. */
#include <math.h>

#include "exact/reservations.h"
#include "model/outcomes.h"
#include "tests/support/check.h"

enum {
    MACHINES = 4,
    JOBS = 5,
    CASES = 200,
};

/* Like jobs and like machines need not be neighbours. */
static const Instance *random_instance(int seed)
{
    static const char *const laws[] = {"bernoulli(1/3)", "discrete(1:0.7,6:0.3)", "2",
                                       "discrete(0:0.2,1/3:0.5,22/7:0.3)"};
    Random random = random_open(seed, STREAM_FAMILY, 0, 0);
    double speeds[MACHINES];
    const char *sizes[JOBS];
    for (int machine = 0; machine < MACHINES; machine++)
        speeds[machine] = random_below(&random, 2) ? 1 : 2.5;
    for (int job = 0; job < JOBS; job++)
        sizes[job] = laws[(seed + random_below(&random, 2)) % COUNT_OF(laws)];
    int machines = 1 + (int)random_below(&random, MACHINES);
    return test_instance(speeds, machines, sizes, 1 + (int)random_below(&random, JOBS));
}

static double plain_makespan(const Instance *instance, const int *sets, const double *sizes,
                             double *work, int job)
{
    double best = job < instance->jobs.count ? INFINITY : 0;
    for (int machine = 0; machine < instance->machines.count; machine++) {
        double before = work[machine];
        if (job == instance->jobs.count) {
            best = fmax(best, before / instance->speeds[machine]);
        } else if (sets[job] >> machine & 1) {
            work[machine] += sizes[job];
            best = fmin(best, plain_makespan(instance, sets, sizes, work, job + 1));
            work[machine] = before;
        }
    }
    return best;
}

static double plain_cost(const Instance *instance, const int *sets)
{
    double cost = 0;
    for (int outcome = outcomes_count(instance, 1000) - 1; outcome >= 0; outcome--) {
        Sample sample = {0, (int[JOBS]){0}, (double[JOBS]){0}};
        double sizes[JOBS];
        double chance = outcomes_get(instance, outcome, &sample);
        sample_to_sizes(&sample, sizes, instance->jobs.count);
        cost += chance * plain_makespan(instance, sets, sizes, (double[MACHINES]){0}, 0);
    }
    return cost;
}

TEST(counting_finds_what_listing_does_and_a_reservation_that_costs_it)
{
    for (int seed = 0; seed < CASES; seed++) {
        Error error;
        BestReservations listed;
        BestReservations counted;
        const Instance *instance = random_instance(seed);
        assert_ok(
            reservations_solve(&listed, instance, MACHINES, METHOD_BEST, NULL, &error) &&
                reservations_solve(&counted, instance, MACHINES, METHOD_COUNTING, NULL, &error),
            error);
        assert_close(counted.omniscient, listed.omniscient, 1e-9);
        for (int k = 1; k <= instance->machines.count; k++) {
            assert_close(counted.costs[k - 1], listed.costs[k - 1], 1e-9);
            assert_close(plain_cost(instance, counted.sets[k - 1]), listed.costs[k - 1], 1e-9);
            for (int job = 0; job < instance->jobs.count; job++)
                require(__builtin_popcount(counted.sets[k - 1][job]) <= k);
        }
        instance_release(instance);
    }
}

/* With one choice the coins are spread evenly, and the fullest machine is the largest of four
 * binomials; with free choice it holds a quarter of all that appear, rounded up. */
TEST(sixteen_coins_cost_what_their_formulas_say)
{
    Error error;
    BestReservations best;
    const Instance *instance = test_family("coins:m=4");
    assert_ok(reservations_solve(&best, instance, 1, METHOD_BEST, NULL, &error), error);
    double one = 0;
    double omniscient = 0;
    for (unsigned day = 0; day < 1U << 16; day++) {
        int count = __builtin_popcount(day);
        double chance = pow(0.25, count) * pow(0.75, 16 - count);
        double fullest = 0;
        for (int machine = 0; machine < 4; machine++)
            fullest = fmax(fullest, __builtin_popcount(day >> 4 * machine & 15));
        one += chance * fullest;
        omniscient += chance * ceil(count / 4.0);
    }
    assert_close(best.costs[0], one, 1e-9);
    assert_close(best.omniscient, omniscient, 1e-9);
    instance_release(instance);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counting_finds_what_listing_does_and_a_reservation_that_costs_it),
        cmocka_unit_test(sixteen_coins_cost_what_their_formulas_say),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
