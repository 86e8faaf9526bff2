/* Stepping, the shared draws, and the fluid limit. tests/command/processes.py checks the laws. */
#include <math.h>

#include "process/figure.h"
#include "process/fluid.h"
#include "process/queues.h"
#include "process/throw.h"
#include "tests/support/check.h"

static Setup with_every_rule(Setup setup)
{
    Error error;
    for (int i = 0; rule_form_at(i); i++)
        assert_ok(setup_read(&setup, "rule", rule_form_at(i)->example, &error), error);
    return setup;
}

static Rule rule_named(const char *text)
{
    Rule rule;
    Error error;
    assert_ok(rule_parse(&rule, text, &error), error);
    return rule;
}

static void compare_steps(double batch)
{
    Setup setup = with_every_rule((Setup){.seed = 4, .bins = 37, .batch = batch});
    Error error;
    for (int rule = 0; rule < setup.rule_count; rule++) {
        Throw stepped;
        Throw rushed;
        assert_ok(throw_open(&stepped, &setup, rule, 2, &error), error);
        assert_ok(throw_open(&rushed, &setup, rule, 2, &error), error);
        for (int count = 1; count < 500; count += 61) {
            throw_many(&rushed, count);
            throw_one(&rushed, NULL);
            while (stepped.thrown < rushed.thrown)
                throw_one(&stepped, NULL);
            assert_memory_equal(stepped.loads, rushed.loads, 37 * sizeof(double));
            assert_true(stepped.worst_gap == rushed.worst_gap);
        }
        throw_close(&stepped);
        throw_close(&rushed);
    }
}

TEST(many_balls_at_once_land_as_they_do_one_by_one)
{
    compare_steps(1);
    compare_steps(7);
    compare_steps(300);
}

TEST(more_choices_add_to_the_same_draws)
{
    Setup setup = with_every_rule((Setup){.seed = 1, .bins = 1000});
    Throw sides[3];
    BinChoice choices[3];
    Error error;
    for (int i = 0; i < 3; i++)
        assert_ok(throw_open(&sides[i], &setup, i, 0, &error), error);
    for (int ball = 0; ball < 1000; ball++) {
        for (int i = 0; i < 3; i++) {
            throw_one(&sides[i], &choices[i]);
            assert_int_equal(choices[i].count, i + 1);
            for (int j = 0; j <= i; j++)
                assert_true(sides[i].loads[choices[i].chosen] - 1 <= choices[i].seen[j]);
        }
        assert_int_equal(choices[0].bins[0], choices[1].bins[0]);
        assert_memory_equal(choices[1].bins, choices[2].bins, 2 * sizeof(int));
    }
    for (int i = 0; i < 3; i++)
        throw_close(&sides[i]);
}

static double length_at(const double *leaves, const int *servers, int jobs, int server, double time,
                        const double *arrives)
{
    double length = 0;
    for (int job = 0; job < jobs; job++)
        length += servers[job] == server && arrives[job] <= time && leaves[job] > time;
    return length;
}

TEST(a_stale_rule_sees_the_lengths_of_the_last_refresh)
{
    enum {
        JOBS = 400
    };
    Setup setup = with_every_rule(
        (Setup){.process = PROCESS_QUEUE, .seed = 1, .bins = 5, .load = 0.8, .stale = 0.75});
    Error error;
    for (int rule = 0; rule < setup.rule_count; rule++) {
        double arrives[JOBS];
        double leaves[JOBS];
        int servers[JOBS];
        Queues queues;
        Arrival arrival;
        assert_ok(queues_open(&queues, &setup, rule, 0, &error), error);
        for (int job = 0; job < JOBS; job++) {
            assert_ok(queues_arrive(&queues, &arrival, &error), error);
            double refreshed = 0.75 * floor(queues.now / 0.75);
            const BinChoice *choice = &arrival.choice;
            for (int j = 0; j < choice->count; j++)
                assert_true(choice->seen[j] ==
                            length_at(leaves, servers, job, choice->bins[j], refreshed, arrives));
            arrives[job] = queues.now;
            leaves[job] = queues.now + arrival.time_in_system;
            servers[job] = choice->chosen;
            for (int at = 0; at < 5; at++)
                assert_true(queues.lengths[at] ==
                            length_at(leaves, servers, job + 1, at, queues.now, arrives));
        }
        queues_close(&queues);
    }
}

TEST(the_fluid_limit_has_its_closed_forms)
{
    double shares[FLUID_LOADS];
    Rule rule = rule_named("one");
    assert_true(fluid_shares(&rule, shares));
    for (int load = 0; load < 12; load++)
        assert_close(shares[load], exp(-1) / tgamma(load + 1), 0.005);
    rule = rule_named("two");
    assert_true(fluid_shares(&rule, shares));
    assert_close(shares[0], 1 - tanh(1), 1e-5);
    rule = rule_named("memory");
    assert_false(fluid_shares(&rule, shares));
}

TEST(many_bins_follow_the_fluid_limit)
{
    Setup setup = with_every_rule((Setup){.seed = 1, .bins = 200000});
    double shares[FLUID_LOADS];
    Error error;
    for (int rule = 0; fluid_shares(&setup.rules[rule], shares); rule++) {
        Throw throwing;
        assert_ok(throw_open(&throwing, &setup, rule, 0, &error), error);
        throw_many(&throwing, throwing.bins);
        for (int bin = 0; bin < throwing.bins; bin++)
            shares[(int)throwing.loads[bin]] -= 1.0 / throwing.bins;
        for (int load = 0; load < FLUID_LOADS; load++)
            assert_close(shares[load], 0, 0.004);
        throw_close(&throwing);
    }
}

TEST(figures_are_asked_for_in_words)
{
    Estimate value;
    Error error;
    assert_ok(figure_take("max_load shortest bins=4 balls=9 runs=3", &value, NULL, &error), error);
    assert_close(value.mean, 3, 0);
    assert_ok(figure_take("percent shortest bins=4 balls=9 runs=3 at=3", &value, NULL, &error),
              error);
    assert_close(value.mean, 25, 1e-12);
    assert_ok(
        figure_take("time_in_system one servers=1 load=0.5 arrivals=1e5", &value, NULL, &error),
        error);
    assert_close(value.mean, 2, 0.05);
    assert_false(figure_is_named("makespan uniform"));
    assert_fails(figure_check("gap", &error), error, "name a measure and a rule");
    assert_fails(figure_check("percent two bins=4", &error), error, "at=LOAD");
    assert_fails(figure_check("p99 two bins=4", &error), error, "none of servers");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(many_balls_at_once_land_as_they_do_one_by_one),
        cmocka_unit_test(more_choices_add_to_the_same_draws),
        cmocka_unit_test(a_stale_rule_sees_the_lengths_of_the_last_refresh),
        cmocka_unit_test(the_fluid_limit_has_its_closed_forms),
        cmocka_unit_test(many_bins_follow_the_fluid_limit),
        cmocka_unit_test(figures_are_asked_for_in_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
