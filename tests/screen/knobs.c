/* Turning a number of the instance, and opening a cell of a map. */

#include "model/knob.h"
#include "study/four_costs.h"
#include "tests/support/driver.h"
#include "tests/support/flaws.h"
#include "tests/support/scratch.h"
#include "ui/screens/screens.h"
#include "ui/services/studies.h"

static const Instance *turned(const Instance *old, GroupKind kind, Knob knob, bool up)
{
    Error error;
    const Instance *instance = knob_turn(old, kind, 0, knob, up, &error);
    assert_ok(instance, error);
    return instance;
}

TEST(a_size_or_a_chance_goes_to_a_round_value_and_back)
{
    static const struct {
        Knob knob;
        const char *low;
        const char *high;
    } turns[] = {
        {KNOB_AMOUNT, "0.25", "0.3"},
        {KNOB_AMOUNT, "800", "1000"},
        {KNOB_AMOUNT, "lognormal(0,0.8)", "1.2*lognormal(0,0.8)"},
        {KNOB_AMOUNT, "2+8*bernoulli(1/9)", "2.5+10*bernoulli(1/9)"},
        {KNOB_AMOUNT, "2 (90%) or 4 (10%)", "2.5 (90%) or 5 (10%)"},
        {KNOB_CHANCE, "12*bernoulli(0.15)", "12*bernoulli(0.2)"},
        {KNOB_CHANCE, "bernoulli(1e-09)", "bernoulli(1.2e-09)"},
        {KNOB_CHANCE, "bernoulli(0.4)", "bernoulli(0.5)"},
        {KNOB_CHANCE, "bernoulli(0.5)", "bernoulli(0.6)"},
        {KNOB_CHANCE, "bernoulli(0.9)", "bernoulli(0.92)"},
        {KNOB_CHANCE, "discrete(0:0.2,1:0.4,9:0.4)", "discrete(0:0.166666667,1:0.333333333,9:0.5)"},
    };
    for (int i = 0; i < COUNT_OF(turns); i++) {
        const Instance *low = test_instance((double[]){1}, 1, &turns[i].low, 1);
        const Instance *high = turned(low, GROUP_JOBS, turns[i].knob, true);
        const Instance *back = turned(high, GROUP_JOBS, turns[i].knob, false);
        assert_string_equal(high->jobs.groups[0].size, turns[i].high);
        assert_close(back->total_mean, low->total_mean, 1e-8);
        instance_release(low);
        instance_release(high);
        instance_release(back);
    }
}

TEST(the_keys_turn_the_selected_number)
{
    App *app = driver_open("firm", "db", 80, 24);
    app->session->samples = 10;
    driver_type(app, "1+h-h+");
    const Instance *instance = app->session->instance;
    assert_int_equal(instance->jobs.groups[0].count, 120);
    assert_close(instance->machines.groups[0].speed, 4, 0);
    assert_int_equal(instance->machines.groups[0].count, 3);
    driver_type(app, "---");
    assert_int_equal(app->session->instance->machines.groups[0].count, 1);
    app_free(app);
}

TEST(the_sharpest_costs_and_their_changes_are_those_of_two_comparisons)
{
    static const char *const names[] = {"optimize:k=1", "optimize:k=2", "lookahead", OMNISCIENT};
    static FourCosts costs = {.seed = 5, .samples = 120};
    static Comparison both[2];
    Error error;
    costs.before.instance = test_family("random:m=4,n=7");
    costs.now.instance = turned(costs.before.instance, GROUP_MACHINES, KNOB_AMOUNT, true);
    assert_ok(four_costs_sharpen(&costs, NULL, &error), error);
    assert_int_equal(four_costs_stage(&costs)->samples, 30);
    assert_int_equal(four_costs_change(&costs, COST_TWO).count, 0);
    while (!four_costs_are_sharp(&costs))
        assert_ok(four_costs_sharpen(&costs, NULL, &error), error);
    for (int i = 0; i < 2; i++) {
        CompareRequest request = {i ? costs.now.instance : costs.before.instance,
                                  .options = {.k = 2, .seed = 5, .budget = 0.12}, .samples = 120,
                                  .rows_only = true};
        for (CostKind kind = 0; kind < FOUR_COSTS; kind++)
            assert_ok(contenders_add(&request.only, names[kind], &error), error);
        assert_ok(compare_run(&both[i], &request, NULL, &error), error);
    }
    for (CostKind kind = 0; kind < FOUR_COSTS; kind++) {
        Estimate from = comparison_row(&both[0], names[kind])->makespan;
        Estimate to = comparison_row(&both[1], names[kind])->makespan;
        Estimate change = four_costs_change(&costs, kind);
        assert_close(four_costs_stage(&costs)->costs[kind].high, to.high, 1e-12);
        assert_close(change.mean, to.mean - from.mean, 1e-9);
        require(change.high - change.low < to.high - to.low);
    }
    instance_release(costs.before.instance);
    instance_release(costs.now.instance);
}

TEST(a_key_does_not_wait_for_the_costs_and_an_undo_needs_no_work)
{
    App *app = driver_open("reserve-wins", "db", 80, 24);
    driver_type(app, "1h");
    assert_contains(driver_screen(app), "2.43");
    driver_press(app, '+');
    assert_close(app->session->instance->fastest, 2.5, 0);
    require(app->workers.first != NULL);
    driver_settle(app);
    assert_contains(driver_screen(app), "change -");
    driver_press(app, 'u');
    assert_contains(driver_screen(app), "change +");
    assert_contains(driver_screen(app), "2.43");
    app_free(app);
}

static App *open_map(const char *vary)
{
    App *app = driver_open("adapt-wins", "db", 80, 24);
    StudyOrder order = {.kind = RESULT_SWEEP};
    Error error;
    app->session->samples = 10;
    assert_ok(vary_parse_pair(&order.vary, &order.second, vary, &error) &&
                  contenders_parse("chain,list", &order.only, &error),
              error);
    studies_start(app, &order);
    driver_settle(app);
    driver_type(app, "6");
    return app;
}

TEST(a_cell_opens_its_duel_and_the_map_is_there_afterwards)
{
    App *app = open_map("k=1,2 by slow.speed=2,2.5");
    uint64_t fingerprint = app->session->instance->fingerprint;
    driver_type(app, "k\n");
    require(app->screen == &explore_screen);
    assert_close(app->session->instance->slowest, 2.5, 0);
    assert_string_equal(app->session->place.sides[0].name, "exact-policy");
    assert_int_equal(app->session->place.sides[1].k, 1);
    driver_type(app, "6l");
    assert_int_equal(app->session->instance->fingerprint, fingerprint);
    assert_int_equal(app->session->k, 2);
    assert_contains(driver_screen(app), "k=2, slow.speed=2.5. Adapting wins (proved)");
    app_free(app);
}

TEST(a_map_that_is_too_large_says_so_and_can_be_walked)
{
    App *app = open_map("slow.speed=1..40 by c.scale=1");
    assert_contains(driver_screen(app), "The arrows reach");
    for (int i = 0; i < 45; i++)
        driver_type(app, "l");
    assert_contains(driver_screen(app), "slow.speed=40, c.scale=1.");
    assert_string_equal(flaw_on(&app->canvas), "");
    app_free(app);
}

/* The cost of the first move is that of the whole policy, which `exact` gives as 2.43. */
TEST(a_duel_of_few_outcomes_has_exact_costs_for_any_policy)
{
    App *app = driver_open("reserve-wins", "db", 140, 40);
    driver_type(app, "4alookahead\nd ");
    assert_contains(driver_screen(app), "costs are exact");
    assert_contains(driver_screen(app), "2.43");
    app_free(app);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_size_or_a_chance_goes_to_a_round_value_and_back),
        SCRATCH_TEST(the_keys_turn_the_selected_number),
        cmocka_unit_test(the_sharpest_costs_and_their_changes_are_those_of_two_comparisons),
        SCRATCH_TEST(a_key_does_not_wait_for_the_costs_and_an_undo_needs_no_work),
        SCRATCH_TEST(a_cell_opens_its_duel_and_the_map_is_there_afterwards),
        SCRATCH_TEST(a_map_that_is_too_large_says_so_and_can_be_walked),
        SCRATCH_TEST(a_duel_of_few_outcomes_has_exact_costs_for_any_policy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
