/* Over a spread of laws, the intervals of a comparison or a queue hold the truth, or it warns. */
#include <math.h>
#include <stdio.h>

#include "process/experiment.h"
#include "report/comparison_report.h"
#include "tests/support/check.h"

enum {
    RUNS = 200,
};

/* On one machine the makespan is the sum of the sizes, so its mean is known. */
typedef struct {
    const char *size;
    int jobs;
    int samples;
    double mean; /* of one job */
    bool tame;   /* so a warning must be the exception */
} Setting;

static bool holds(Estimate estimate, double truth)
{
    return estimate.low <= truth * (1 + 1e-12) && truth <= estimate.high * (1 + 1e-12);
}

static Comparison compare(const Instance *instance, int samples, int seed)
{
    Error error;
    Comparison comparison;
    CompareRequest request = {.instance = instance,
                              .options = {.k = 1, .seed = seed},
                              .samples = samples,
                              .rows_only = true};
    assert_ok(contenders_parse("mean-lpt", &request.only, &error) &&
                  compare_run(&comparison, &request, NULL, &error),
              error);
    return comparison;
}

static void assert_covered(const char *what, int missed)
{
    print_message("%s: missed without a warning in %d of %d runs\n", what, missed, RUNS);
    require(missed <= RUNS / 10);
}

static void check_mean(const Instance *instance, const Setting *setting)
{
    int missed = 0;
    int warned = 0;
    for (int seed = 1; seed <= RUNS; seed++) {
        Comparison comparison = compare(instance, setting->samples, seed);
        bool warns = *comparison.doubt.text;
        warned += warns;
        missed += !warns && !holds(comparison.rows[0].makespan, setting->jobs * setting->mean);
    }
    assert_covered(setting->size, missed);
    require(!setting->tame || warned <= RUNS / 10);
    instance_release(instance);
}

TEST(means_are_covered)
{
    const Setting settings[] = {
        {"uniform(1,3)", 1, 40, 2, true},
        {"exponential(2)", 1, 300, 2, true},
        {"lognormal(0,0.8)", 10, 300, exp(0.32), true},
        {"bernoulli(0.1)", 10, 100, 0.1, true},
        {"poisson(3)", 2, 100, 3, true},
        {"gamma(1e9,1)", 2, 300, 1e9, true},
        {"exponential(2)", 1, 30, 2, false},
        {"lognormal(0,1.5)", 1, 300, exp(1.125), false},
        {"lognormal(0,3)", 1, 300, exp(4.5), false},
        {"gamma(0.01,1)", 1, 300, 0.01, false},
        {"pareto(1,1.5)", 1, 300, 3, false},
        {"pareto(1,2.1)", 1, 300, 2.1 / 1.1, false},
        {"pareto(1,3.5)", 1, 300, 1.4, false},
        {"1+1000*bernoulli(0.00014)", 1, 300, 1.14, false},
        {"1+50000*bernoulli(0.00001)", 20, 300, 1.5, false},
        {"1+bernoulli(0.005)", 1, 300, 1.005, false},
        {"1+bernoulli(0.015)", 1, 300, 1.015, false},
        {"1+bernoulli(0.04)", 1, 300, 1.04, false},
        {"discrete(0:0.002,1000:0.499,1001:0.499)", 1, 300, 998.499, false},
        {"discrete(1:0.5,2:0.499,60:0.001)", 2, 300, 1.558, false},
    };
    for (int i = 0; i < COUNT_OF(settings); i++) {
        const char *sizes[20];
        for (int job = 0; job < settings[i].jobs; job++)
            sizes[job] = settings[i].size;
        check_mean(test_instance((double[]){1}, 1, sizes, settings[i].jobs), &settings[i]);
    }
}

/* Ten jobs, which surge together in one scenario of a thousand. */
TEST(a_rare_scenario_is_covered)
{
    Error error;
    Instance *instance = instance_new(NULL, &error);
    assert_ok(instance && instance_add_machines(instance, NULL, 1, 1, &error) &&
                  instance_add_jobs(instance, NULL, 10, NULL, &error),
              error);
    for (int i = 0; i < 1000; i++) {
        double sizes[10];
        for (int job = 0; job < 10; job++)
            sizes[job] = i == 0 ? 101 : 1 + i % 2;
        assert_ok(instance_add_scenario(instance, sizes, 10, &error), error);
    }
    assert_ok(instance_finish(instance, &error), error);
    check_mean(instance, &(Setting){"a rare scenario", 10, 300, 1.6, false});
}

/* mean-lpt puts the rare job beside the first, and is behind the omniscient assignment only when
 * that job runs. The truth is a sum over the eight outcomes. */
TEST(ratios_are_covered)
{
    static const double chances[] = {0.3, 0.03, 0.01};
    for (int i = 0; i < COUNT_OF(chances); i++) {
        double chance = chances[i];
        char rare[64];
        snprintf(rare, sizeof rare, "4*bernoulli(%g)", chance);
        const char *const sizes[] = {"discrete(2:0.5,4:0.5)", "discrete(1:0.25,4:0.75)", rare};
        const Instance *instance = test_instance((double[]){1, 1}, 2, sizes, 3);
        double planned = 0;
        double omniscient = 0;
        for (int outcome = 0; outcome < 8; outcome++) {
            double a = outcome & 1 ? 2 : 4;
            double b = outcome & 2 ? 1 : 4;
            double c = outcome & 4 ? 4 : 0;
            double weight = 0.5 * (b == 1 ? 0.25 : 0.75) * (c > 0 ? chance : 1 - chance);
            planned += weight * fmax(a + c, b);
            omniscient += weight * fmin(fmax(a + c, b), fmin(fmax(a + b, c), fmax(b + c, a)));
        }
        int missed_ratio = 0;
        int missed_excess = 0;
        for (int seed = 1; seed <= RUNS; seed++) {
            Comparison comparison = compare(instance, 300, seed);
            const Row *row = &comparison.rows[0];
            bool warns = *comparison.doubt.text || *comparison_no_spread(&comparison).text;
            missed_ratio += !warns && !holds(row->ratio, planned / omniscient);
            missed_excess += !warns && !holds(row->excess, planned - omniscient);
        }
        assert_covered("ratio", missed_ratio);
        assert_covered("excess", missed_excess);
        instance_release(instance);
    }
}

/* These need no warning: where the samples are too few, there is no upper end. */
TEST(percentiles_are_covered)
{
    static const int counts[] = {5, 18, 71, 72, 300};
    const Instance *instance =
        test_instance((double[]){1}, 1, (const char *[]){"pareto(1,1.5)"}, 1);
    for (int i = 0; i < COUNT_OF(counts); i++) {
        int missed = 0;
        for (int seed = 1; seed <= RUNS; seed++) {
            Estimate p95 = compare(instance, counts[i], seed).rows[0].p95;
            missed += !holds(p95, pow(20, 1 / 1.5));
            require(isfinite(p95.high) == (pow(0.95, counts[i]) <= 0.025));
        }
        assert_covered("95th percentile", missed);
    }
    instance_release(instance);
}

static RuleRow run_queue(const char *service, double load, double arrivals, int seed)
{
    Error error;
    Experiment experiment;
    ExperimentRequest request = {
        .setup = {PROCESS_QUEUE, seed, .bins = 1, .load = load, .arrivals = arrivals}};
    assert_ok(setup_read(&request.setup, "rule", "one", &error) &&
                  setup_read(&request.setup, "service", service, &error) &&
                  experiment_run(&experiment, &request, NULL, &error),
              error);
    RuleRow row = experiment.points->rows[0];
    experiment_free(&experiment);
    return row;
}

/* The truth is Pollaczek and Khinchine's. A 95% interval misses more than 8 times in 50 with a
 * chance of 0.0008. A warning does not depend on the seed. */
TEST(queues_are_covered)
{
    const int runs = 50;
    const int most_misses = 8;
    const double load = 0.5;
    const struct {
        const char *service;
        double mean;
        double square;
        bool tame; /* so there must be no warning */
    } laws[] = {
        {"exponential(1)", 1, 2, true},
        {"2", 2, 4, true},
        {"uniform(0,2)", 1, 4.0 / 3, true},
        {"lognormal(0,0.5)", exp(0.125), exp(0.5), true},
        {"lognormal(0,1)", exp(0.5), exp(2), false},
        {"lognormal(0,1.3)", exp(0.845), exp(3.38), false},
        {"pareto(1,2.5)", 2.5 / 1.5, 5, false},
        {"pareto(1,3)", 1.5, 3, false},
        {"pareto(1,4.5)", 4.5 / 3.5, 1.8, false},
        {"discrete(1:0.99999,301:0.00001)", 1.003, 1.906, false},
        {"discrete(1:0.9997,51:0.0003)", 1.015, 1.78, false},
    };
    for (int i = 0; i < COUNT_OF(laws); i++) {
        double truth = laws[i].mean + load / laws[i].mean * laws[i].square / (2 * (1 - load));
        int missed = 0;
        bool warns = false;
        for (int seed = 1; seed <= runs && !warns; seed++) {
            RuleRow row = run_queue(laws[i].service, load, 50000, seed);
            warns = row.too_short;
            missed += !warns && !holds(row.time_in_system, truth);
        }
        print_message("%s: %s, %d misses\n", laws[i].service, warns ? "warns" : "silent", missed);
        require(missed <= most_misses && !(warns && laws[i].tame));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(means_are_covered),  cmocka_unit_test(a_rare_scenario_is_covered),
        cmocka_unit_test(ratios_are_covered), cmocka_unit_test(percentiles_are_covered),
        cmocka_unit_test(queues_are_covered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
