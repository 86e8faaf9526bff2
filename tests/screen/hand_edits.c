/* Editing a plan by hand on the Plan screen, and what it then says of the cost. */
#include <math.h>
#include <string.h>

#include "assign/evaluate.h"
#include "tests/support/driver.h"
#include "tests/support/scratch.h"
#include "ui/screens/plan/views.h"
#include "ui/screens/screens.h"

static App *open_plan(const char *instance, int width, int height)
{
    App *app = driver_open(instance, "sessions.db", width, height);
    app->session->samples = 40;
    driver_type(app, "3");
    return app;
}

static const PlanCost *cost_of(const App *app)
{
    return &((const PlanState *)app_state(app, &plan_screen))->cost;
}

static void press(App *app, int key)
{
    driver_press(app, key);
    driver_settle(app);
}

static double mean_of(const App *app, const Plan *plan)
{
    Error error;
    Evaluation evaluation;
    SampleSource source = {plan->instance, app->session->seed, STREAM_SIZES, false};
    assert_ok(evaluate_reservation(&evaluation, &source, app->session->samples, &plan->reservation,
                                   (SolveOptions){0}, NULL, &error),
              error);
    double mean = evaluation.makespan.mean;
    evaluation_free(&evaluation);
    return mean;
}

TEST(a_change_is_measured_against_the_plan_that_was_edited)
{
    App *app = open_plan("coins:m=4", 80, 24);
    const Plan *origin = cost_of(app)->plan;
    driver_type(app, "em0\njem0\njem0\njem0\njem0\n");
    double change = mean_of(app, cost_of(app)->plan) - mean_of(app, origin);
    require(change > 0);
    for (int visit = 0; visit < 2; visit++) {
        require(cost_of(app)->origin == origin && fabs(cost_of(app)->change.mean - change) < 1e-12);
        assert_contains(driver_screen(app), "(uniform k=2)");
        driver_type(app, "f");
        require(!strstr(driver_screen(app), "Your edits"));
        driver_type(app, "f");
    }
    app_free(app);
}

TEST(a_drawn_reservation_is_edited_and_not_the_mean_over_draws)
{
    App *app = open_plan("balls", 80, 24);
    driver_type(app, "f");
    require(cost_of(app)->makespan.low < cost_of(app)->makespan.high);
    driver_type(app, "D");
    require(cost_of(app)->makespan.low == cost_of(app)->makespan.high);
    driver_type(app, "De\t\n");
    assert_contains(driver_screen(app), "Your edits: no change");
    app_free(app);
}

TEST(edits_are_undone_and_redone_and_warn_past_k)
{
    App *app = open_plan("coins:m=4", 80, 24);
    const Plan *origin = cost_of(app)->plan;
    driver_type(app, "em0, m1\ne");
    press(app, INPUT_RIGHT);
    press(app, INPUT_RIGHT);
    driver_type(app, " ");
    const Plan *last = sides_hand_plan(app->session);
    require(last->reservation.counts[0] == 3 && reservation_allows(&last->reservation, 0, 2));
    assert_contains(driver_screen(app), "! 1 job reserves more than k=2 machines.");
    driver_type(app, "u");
    require(!strstr(driver_screen(app), "more than k"));
    driver_type(app, "u\n");
    require(cost_of(app)->plan == origin && !sides_hand_plan(app->session));
    driver_type(app, "u");
    assert_contains(app->notice, "no edit to undo");
    driver_type(app, "UU");
    require(cost_of(app)->plan == last && cost_of(app)->origin == origin);

    driver_type(app, "fem3\n");
    require(sides_hand_plan(app->session) != last);
    driver_type(app, "e ");
    assert_contains(app->notice, "at least one machine");
    driver_type(app, "u");
    require(sides_hand_plan(app->session) == last);
    app_free(app);
}

TEST(the_oldest_edits_are_forgotten)
{
    App *app = open_plan("coins:m=4", 80, 24);
    driver_type(app, "em0, m1\ne");
    press(app, INPUT_RIGHT);
    for (int i = 0; i < SESSION_UNDO + 1; i++)
        driver_press(app, ' ');
    for (int i = 0; i < SESSION_UNDO; i++)
        driver_press(app, 'u');
    require(!*app->notice && sides_hand_plan(app->session)->reservation.counts[0] == 1);
    driver_type(app, "u");
    assert_contains(app->notice, "no edit to undo");
    app_free(app);
}

TEST(classes_count_from_one_and_a_cut_keeps_its_side)
{
    App *app = open_plan("price", 80, 24);
    driver_type(app, "plp-greedy\nl");
    const char *screen = driver_screen(app);
    assert_contains(screen, ": class 1");
    require(!strstr(screen, "class 0") && !strstr(screen, "below 1:"));
    app_free(app);
}

/* What stands in the two lines above a machine's column, read downwards. */
static int number_above(const App *app, const Grid *grid, int machine)
{
    int x = grid->cells.x + machine * grid->cell_width;
    int number = 0;
    for (int y = grid->cells.y - 2; y < grid->cells.y; y++)
        for (const Cell *cell = &app->canvas.cells[y * app->canvas.width + x];
             cell->code >= '0' && cell->code <= '9'; cell++)
            number = 10 * number + (int)(cell->code - '0');
    return number;
}

TEST(a_column_has_the_number_in_its_machines_name)
{
    for (int wide = 0; wide < 2; wide++) {
        App *app = open_plan("firm", wide ? 140 : 80, wide ? 40 : 24);
        const Grid *grid = &((const PlanState *)app_state(app, &plan_screen))->grid;
        const Roster *machines = &app->session->instance->machines;
        for (int machine = 0; machine < machines->count; machine++) {
            char end[16];
            snprintf(end, sizeof end, "-%d", number_above(app, grid, machine));
            assert_string_equal(strrchr(roster_name(machines, machine).text, '-'), end);
        }
        assert_contains(driver_screen(app), "senior");
        assert_contains(driver_screen(app), "associate");
        require(strstr(driver_screen(app), "○") && !strstr(driver_screen(app), "●"));
        app_free(app);
    }
}

TEST(lessons_may_call_the_sizes_their_law)
{
    App *app = open_plan("firm", 80, 24);
    require(plan_screen.show(app, "law"));
    driver_settle(app);
    assert_contains(driver_screen(app), "[Sizes]");
    app_free(app);
}

static void check_views(const char *instance, int width, int height)
{
    App *app = open_plan(instance, width, height);
    driver_type(app, "plp-greedy\n");
    for (int i = 0; i < 2 * PLAN_VIEWS + 60; i++) {
        app->canvas.ascii = i % 2;
        if (i == 2 * PLAN_VIEWS)
            driver_type(app, "e");
        driver_press(app, i % 2 ? INPUT_RIGHT : INPUT_END);
        if (*app->canvas.flaw)
            fail_msg("%s: %s\n%s", instance, app->canvas.flaw, driver_screen(app));
    }
    app_free(app);
}

TEST(no_view_cuts_its_text)
{
    static const char *const instances[] = {"coins", "firm", "cloud", "speed-trap", "price"};
    for (int i = 0; i < COUNT_OF(instances); i++) {
        check_views(instances[i], 80, 24);
        check_views(instances[i], 140, 40);
    }
}

TEST(a_policy_plays_on_the_plan_that_was_edited_and_is_tuned_once)
{
    App *app = open_plan("coins:m=3", 80, 24);
    const Session *session = app->session;
    driver_type(app, "em0\n4alookahead:on=by\n");
    assert_string_equal(session->place.sides[0].name, "lookahead:on=by-hand");
    assert_contains(driver_screen(app), "lookahead on by-hand");
    const Preparation *tuned = session->preparations[0];
    require(tuned && tuned->brief.plan == sides_hand_plan(session));
    press(app, INPUT_RIGHT);
    driver_type(app, "alist\nalookahead:on=by\n");
    require(session->preparations[0] == tuned && !session->preparations[1]);
    assert_contains(driver_screen(app), "lookahead on by-hand");
    app_free(app);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_policy_plays_on_the_plan_that_was_edited_and_is_tuned_once),
        SCRATCH_TEST(a_change_is_measured_against_the_plan_that_was_edited),
        SCRATCH_TEST(a_drawn_reservation_is_edited_and_not_the_mean_over_draws),
        SCRATCH_TEST(edits_are_undone_and_redone_and_warn_past_k),
        SCRATCH_TEST(the_oldest_edits_are_forgotten),
        SCRATCH_TEST(classes_count_from_one_and_a_cut_keeps_its_side),
        SCRATCH_TEST(a_column_has_the_number_in_its_machines_name),
        SCRATCH_TEST(lessons_may_call_the_sizes_their_law),
        SCRATCH_TEST(no_view_cuts_its_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
