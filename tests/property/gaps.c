/* A comparison's brackets against the true ratios, where it is too slow to find those itself. */
#include <stdio.h>
#include <string.h>

#include "exact/exact.h"
#include "exact/reservations.h"
#include "study/compare.h"
#include "tests/support/check.h"

enum {
    MACHINES = 3,
    CASES = 60,
    SAMPLES = 400,
};

static void add_like_jobs(Instance *instance, int count, Random *random)
{
    Error error;
    char law[64];
    int chance = 1 + (int)random_below(random, 5);
    int low = (int)random_below(random, 2);
    int high = 3 + (int)random_below(random, 10);
    snprintf(law, sizeof law, "discrete(%d:%d/8,%d:%d/8)", low, 8 - chance, high, chance);
    assert_ok(instance_add_jobs(instance, NULL, count, law, &error), error);
}

/* Two kinds of jobs keep the exact solvers quick. */
static const Instance *open_case(int seed, int jobs)
{
    Error error;
    Random random = random_open(seed, STREAM_FAMILY, 0, 0);
    Instance *instance = instance_new(NULL, &error);
    require(instance);
    double fastest = seed % 3 ? (double)(2 + random_below(&random, 4)) : 1;
    assert_ok(instance_add_machines(instance, NULL, 1, fastest, &error) &&
                  instance_add_machines(instance, NULL, MACHINES - 1, 1, &error),
              error);
    add_like_jobs(instance, jobs - 2, &random);
    add_like_jobs(instance, 2, &random);
    assert_ok(instance_finish(instance, &error), error);
    return instance;
}

static Standing standing_of(const Instance *instance, int k, int samples, bool redraw)
{
    Error error;
    Comparison comparison;
    CompareRequest request = {.instance = instance,
                              .options = {.k = k, .seed = 1, .budget = 0.02},
                              .samples = samples,
                              .redraw = redraw};
    assert_ok(compare_run(&comparison, &request, NULL, &error), error);
    return comparison.standing;
}

static bool holds(Bounded bracket, double truth)
{
    return bracket.low <= truth * (1 + 1e-8) && truth <= bracket.high * (1 + 1e-8);
}

static void check_bracket(Bounded bracket, double truth)
{
    require(holds(bracket, truth));
    require(bracket.low <= bracket.found && bracket.found <= bracket.high);
}

static void check_standing(const Standing *standing, const Optima *optima)
{
    double one = optima->opt_k[0];
    double reserved = optima->opt_k[standing->gaps.k - 1];
    double omniscient = optima->opt_k[optima->machine_count - 1];
    require(holds(standing->optima[OPT_ONE].cost, one));
    require(holds(standing->optima[OPT_RESERVED].cost, reserved));
    require(holds(standing->optima[OPT_OMNISCIENT].cost, omniscient));
    require(holds(standing->optima[OPT_ADAPTIVE].cost, optima->adaptive));
    check_bracket(standing->gaps.price, reserved / omniscient);
    check_bracket(standing->gaps.adaptivity, one / optima->adaptive);
    check_bracket(standing->gaps.reserved_over_adaptive, reserved / optima->adaptive);
    for (OptKind kind = 0; kind < OPT_KINDS; kind++)
        require(*standing->optima[kind].low_by || standing->optima[kind].cost.low == 0);
    Winner winner = gaps_winner(&standing->gaps);
    require(winner != WINNER_RESERVE || reserved < optima->adaptive);
    require(winner != WINNER_ADAPT || reserved > optima->adaptive);
}

static Optima solve(const Instance *instance)
{
    Error error;
    BestReservations best;
    Optima optima = optima_unknown(MACHINES);
    const Adaptive *policy = adaptive_solve(instance, NULL, &error);
    assert_ok(policy && reservations_solve(&best, instance, MACHINES, METHOD_BEST, NULL, &error),
              error);
    for (int k = 0; k < MACHINES; k++)
        optima.opt_k[k] = best.costs[k];
    optima.adaptive = adaptive_optimum(policy);
    adaptive_release(policy);
    return optima;
}

/* The stated confidence would allow a miss, but it is cautious: none is expected in so few. */
TEST(every_bracket_from_samples_holds_the_truth)
{
    int wins[3] = {0};
    for (int seed = 0; seed < CASES; seed++) {
        const Instance *instance = open_case(seed, 8);
        Optima optima = solve(instance);
        Standing standing = standing_of(instance, 1 + seed / 3 % MACHINES, SAMPLES, seed % 2);
        require(standing.basis != BASIS_PROOF);
        check_standing(&standing, &optima);
        wins[gaps_winner(&standing.gaps)]++;
        instance_release(instance);
    }
    require(wins[WINNER_RESERVE] > 0 && wins[WINNER_ADAPT] > 0 && wins[WINNER_UNDECIDED] > 0);
}

TEST(a_tiny_instance_gets_the_true_ratios)
{
    for (int seed = 0; seed < CASES / 4; seed++) {
        const Instance *instance = open_case(seed, 4);
        Optima optima = solve(instance);
        Standing standing = standing_of(instance, 1 + seed / 3 % MACHINES, 2, false);
        require(standing.basis == BASIS_PROOF);
        check_standing(&standing, &optima);
        assert_close(standing.gaps.adaptivity.low, standing.gaps.adaptivity.high, 1e-8);
        assert_close(standing.gaps.price.low, standing.gaps.price.high, 1e-8);
        instance_release(instance);
    }
}

TEST(a_few_samples_never_make_reserving_win)
{
    const Instance *trap = test_family("speed-trap:m=16");
    for (int samples = 1; samples < 30; samples += 7) {
        Standing standing = standing_of(trap, 2, samples, false);
        require(standing.basis == BASIS_DOUBTED_SAMPLES);
        require(gaps_winner(&standing.gaps) == WINNER_UNDECIDED);
    }
    Standing standing = standing_of(trap, 2, SAMPLES, false);
    require(gaps_winner(&standing.gaps) == WINNER_RESERVE);
    instance_release(trap);
}

/* Ten like jobs and two of size 3. */
static const Instance *open_rare(const double *speeds, const char *size)
{
    Error error;
    Instance *instance = instance_new(NULL, &error);
    require(instance);
    for (int i = 0; i < MACHINES; i++)
        assert_ok(instance_add_machines(instance, NULL, 1, speeds[i], &error), error);
    assert_ok(instance_add_jobs(instance, NULL, 10, size, &error) &&
                  instance_add_jobs(instance, NULL, 2, "3", &error) &&
                  instance_finish(instance, &error),
              error);
    return instance;
}

static void check_found_is_a_rows_cost(const Comparison *comparison)
{
    for (OptKind kind = 0; kind < OPT_KINDS; kind++) {
        const Optimum *optimum = &comparison->standing.optima[kind];
        const Row *row = comparison_row(comparison, optimum->found_by);
        require(row ? row->makespan.mean == optimum->cost.found
                    : strcmp(optimum->found_by, FOUND_EXACTLY) == 0);
    }
}

/* Where each end of the two ratios fails in 1% of runs, more than 4 of 40 runs fail at one end
 * with a chance of 5e-5. The truth is the exact solvers'. */
TEST(brackets_hold_with_rare_sizes_or_are_in_doubt)
{
    const int runs = 40;
    const int most_misses = 4;
    static const struct {
        double speeds[MACHINES];
        const char *size;
        bool tame; /* so doubt must be the exception */
    } cases[] = {
        {{3, 1, 8}, "discrete(1:0.998,301:0.002)", false},
        {{3, 1, 8}, "discrete(1:0.99,101:0.01)", false},
        {{1, 1, 1}, "discrete(0:0.99,1000:0.01)", false},
        {{3, 1, 8}, "discrete(1:0.9,5:0.1)", true},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const Instance *instance = open_rare(cases[i].speeds, cases[i].size);
        Optima optima = solve(instance);
        int missed = 0;
        int doubted = 0;
        for (int seed = 1; seed <= runs; seed++) {
            Error error;
            Comparison comparison;
            CompareRequest request = {.instance = instance,
                                      .options = {.k = 1, .seed = seed, .budget = 0.002},
                                      .samples = SAMPLES};
            assert_ok(
                contenders_parse("optimize,mean-lpt,list,omniscient", &request.only, &error) &&
                    compare_run(&comparison, &request, NULL, &error),
                error);
            const Standing *standing = &comparison.standing;
            bool warns = standing->basis == BASIS_DOUBTED_SAMPLES;
            doubted += warns;
            missed += !warns &&
                      !(holds(standing->gaps.price, optima.opt_k[0] / optima.opt_k[MACHINES - 1]) &&
                        holds(standing->gaps.adaptivity, optima.opt_k[0] / optima.adaptive));
            check_found_is_a_rows_cost(&comparison);
        }
        print_message("%s: %d in doubt, and %d others missed\n", cases[i].size, doubted, missed);
        require(missed * runs <= most_misses * (runs - doubted));
        require(!cases[i].tame || doubted <= runs / 10);
        instance_release(instance);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_bracket_from_samples_holds_the_truth),
        cmocka_unit_test(a_tiny_instance_gets_the_true_ratios),
        cmocka_unit_test(a_few_samples_never_make_reserving_win),
        cmocka_unit_test(brackets_hold_with_rare_sizes_or_are_in_doubt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
