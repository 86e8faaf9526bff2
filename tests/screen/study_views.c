/* What the Instance, Classes, Compare and Sweep screens draw. Set SLBR_SHOW to print each screen.
 */
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "archive/saving.h"
#include "session/edit.h"
#include "tests/support/driver.h"
#include "tests/support/flaws.h"
#include "tests/support/scratch.h"
#include "ui/screens/screens.h"
#include "ui/services/studies.h"
#include "ui/widgets/law_plot.h"

#define SMALL "speed-trap:m=3,n=5"

static App *open_on(const char *text, const Screen *screen)
{
    App *app = driver_open(text, "sessions.db", 80, 24);
    app->session->samples = 50;
    app_show(app, screen);
    driver_settle(app);
    return app;
}

static void assert_keys_flawless(App *app, const char *keys)
{
    for (; *keys; keys++) {
        driver_type(app, (char[]){*keys, '\0'});
        assert_uncut(app, 80);
    }
}

/* Each level of speed has about twice the machines of the one before. */
static void write_fleet(const char *path, int levels)
{
    FILE *file = fopen(path, "w");
    require(file != NULL);
    fputs("{\"jobs\": [{\"size\": \"1\"}], \"machines\": [", file);
    for (int i = 0; i < levels; i++)
        fprintf(file,
                "%s{\"name\": \"a rack with a very long name, number %d\", \"count\": %d, "
                "\"speed\": %g}",
                i ? "," : "", i, 1 + (3 << i) / 4, 0.0013 / (1 << i));
    fputs("]}", file);
    fclose(file);
}

TEST(every_stage_fits_from_one_machine_to_a_hundred_thousand)
{
    static const int levels[] = {1, 3, 7, 17};
    for (int i = 0; i < COUNT_OF(levels); i++) {
        write_fleet("fleet.json", levels[i]);
        App *app = open_on("fleet.json", &classes_screen);
        assert_keys_flawless(app, "lllltllllFFF1FFFF");
        app_free(app);
    }
}

TEST(an_early_stage_gives_away_no_later_one)
{
    App *app = open_on("cloud", &classes_screen);
    for (int i = 0; i < 4; i++) {
        require(classes_screen.show(app, i % 2 ? "round" : "drop"));
        driver_type(app, i < 2 ? "j" : "t");
        const char *screen = driver_screen(app);
        require(!strstr(screen, "idle") && !strstr(screen, "left over") &&
                !strstr(screen, "class") && !strstr(screen, "pool"));
    }
    app_free(app);
}

TEST(smoothing_opens_on_its_purpose_and_keeps_the_real_speeds_in_view)
{
    App *app = open_on("firm", &classes_screen);
    assert_contains(driver_screen(app), "[Drop]");
    assert_contains(driver_screen(app), "Only the paper's planners use it");
    assert_contains(driver_screen(app), "2 machines of speed 5");
    driver_type(app, "lll");
    assert_contains(driver_screen(app), "2 machines of speed 4 · class 1 · real speed 5");
    assert_contains(driver_screen(app), "2 speed classes use 8 of 24 machines");
    app_free(app);
}

TEST(a_saved_session_opens_on_the_same_step_of_smoothing)
{
    App *app = open_on("firm", &classes_screen);
    Error error;
    driver_type(app, "ll");
    assert_ok(saving_export(app->session, "class.json", &error), error);
    app_free(app);
    app = driver_open("coins:m=4", "sessions.db", 80, 24);
    driver_type(app, "o\025class.json\n");
    assert_contains(driver_screen(app), "[Pool]");
    app_free(app);
}

TEST(a_machine_named_class1_is_in_class_1)
{
    App *app = open_on("lp-gap", &classes_screen);
    driver_type(app, "h");
    assert_contains(driver_screen(app), "1 machine of speed 16 · class 1");
    driver_type(app, "t");
    assert_contains(driver_screen(app), "class1 move to piece 1 of class 1");
    app_free(app);
}

static const char *line_of(const App *app, const char *name)
{
    const char *title = strstr(driver_screen(app), contender_find(name).title);
    const char *named = title ? strstr(title, name) : NULL;
    return named && named < strchr(title, '\n') ? named : NULL;
}

static void compare_only(App *app, const char *names)
{
    Error error;
    StudyOrder order = {.kind = RESULT_COMPARISON};
    assert_ok(contenders_parse(names, &order.only, &error), error);
    studies_start(app, &order);
    driver_settle(app);
}

TEST(rows_are_sorted_and_each_is_explained)
{
    App *app = open_on(SMALL, &compare_screen);
    driver_resize(app, 140, 40);
    driver_press(app, INPUT_HOME);
    const Comparison *comparison = studies_view(app, RESULT_COMPARISON).value;
    for (const Row *a = comparison->rows; a < comparison->rows + comparison->row_count; a++)
        for (const Row *b = comparison->rows; b < comparison->rows + comparison->row_count; b++)
            if (a->kind == b->kind
                    ? row_makespan(a).mean < row_makespan(b).mean
                    : a->kind == CONTENDER_OMNISCIENT ||
                          (a->kind == CONTENDER_PLANNER && b->kind == CONTENDER_POLICY))
                require(line_of(app, a->name) && line_of(app, a->name) < line_of(app, b->name));
    for (int i = 0; i < comparison->row_count; i++)
        assert_keys_flawless(app, "j");
    assert_keys_flawless(app, "fFFF");

    compare_only(app, "uniform");
    driver_resize(app, 140, 40);
    app_draw(app);
    assert_contains(driver_screen(app), "at most 15 times");
    assert_contains(driver_screen(app), "speeds differ");
    app_free(app);
}

TEST(a_small_screen_leads_with_the_verdict_and_has_the_rest_a_key_away)
{
    App *app = open_on(SMALL, &compare_screen);
    assert_contains(driver_screen(app), "Reserving wins. A reservation reaches");
    assert_contains(driver_screen(app), "Adapt, job by job");
    driver_type(app, "y");
    assert_contains(driver_screen(app), "any policy, at most");
    driver_type(app, "yjk");
    assert_contains(driver_screen(app), "optimize: searches");
    driver_type(app, "vv");
    assert_contains(driver_screen(app), "Price of reservation");
    assert_contains(driver_screen(app), "Adaptivity gap");
    assert_contains(driver_screen(app), "0.828");
    app_free(app);
}

TEST(a_job_is_followed_from_instance_through_plan_and_through_edits)
{
    App *app = open_on("firm", &instance_screen);
    const Session *session = app->session;
    assert_int_equal(session->followed_job, -1);
    assert_contains(driver_screen(app), "Press ] to follow one job");
    driver_type(app, "j]]");
    assert_contains(driver_screen(app), "Following corporate-3: press 3");
    driver_type(app, "3");
    assert_contains(driver_screen(app), "corporate-3 (job 103 of 140) has ");
    assert_contains(driver_screen(app), "corporate-4");
    driver_type(app, "j");
    assert_contains(driver_screen(app), "Following corporate-4: press 4");
    Error error;
    assert_ok(edit_delete_group(app->session, GROUP_JOBS, 0, &error), error);
    assert_int_equal(session->followed_job, 3);
    require(edit_undo(app->session));
    assert_int_equal(session->followed_job, 103);
    assert_ok(edit_delete_group(app->session, GROUP_JOBS, 1, &error), error);
    require(session->followed_job == -1 && session->place.job == -1);
    app_free(app);
}

TEST(the_selection_keeps_its_row_when_cheaper_ones_arrive)
{
    App *app = open_on(SMALL, &compare_screen);
    compare_only(app, "mean-lpt,omniscient");
    driver_press(app, INPUT_END);
    compare_only(app, "optimize,lp-greedy,mean-lpt,online,omniscient");
    assert_contains(driver_screen(app), "mean-lpt: largest mean first");
    app_free(app);
}

TEST(exact_optima_and_their_refusal_show_on_an_old_comparison)
{
    App *app = open_on(SMALL, &compare_screen);
    driver_type(app, "1e\0252\n5e");
    assert_contains(driver_screen(app), "Out of date: the instance has changed");
    assert_contains(driver_screen(app), "Proved: the best reservation");
    driver_type(app, "1e\025exponential(1)\n5e");
    driver_press(app, 'z');
    assert_contains(driver_screen(app), "No exact optima: ");
    assert_uncut(app, 80);
    app_free(app);
}

static void assert_marks(App *app)
{
    assert_contains(driver_screen(app), "uniform     k=2 ✓");
    assert_contains(driver_screen(app), "list        policy ✓");
    assert_contains(driver_screen(app), "bicriteria  k=2  ");
    assert_uncut(app, 80);
}

static void write_history(void)
{
    FILE *file = fopen("history.json", "w");
    require(file != NULL);
    fputs("{\"unit\": \"s\", \"machines\": 3, \"jobs\": [{\"count\": 3}], \"scenarios\": "
          "[[600, 60, 60], [60, 600, 60], [600, 600, 600], [60, 60, 900], [900, 60, 60]]}",
          file);
    fclose(file);
}

TEST(a_history_has_the_same_guarantees_on_samples_and_in_a_backtest)
{
    write_history();
    App *app = open_on("history.json", &compare_screen);
    driver_resize(app, 140, 40);
    app_draw(app);
    assert_marks(app);
    driver_resize(app, 140, 40);
    driver_type(app, "t");
    assert_contains(driver_screen(app), "15 ± 0 min");
    require(!strstr(driver_screen(app), "(proved)"));
    assert_marks(app);
    app_free(app);
}

TEST(a_backtest_does_not_share_the_cores_with_the_hidden_tab)
{
    write_history();
    App *app = driver_open("history.json", "sessions.db", 80, 24);
    app->session->samples = 5000000;
    driver_press(app, '5');
    require(studies_view(app, RESULT_COMPARISON).running);
    driver_press(app, 't');
    require(!studies_view(app, RESULT_COMPARISON).running);
    driver_resize(app, 140, 40);
    driver_settle(app);
    assert_marks(app);
    app->session->samples = 50;
    driver_type(app, "t");
    assert_contains(driver_screen(app), "on 50 samples");
    app_free(app);
}

TEST(a_sweep_does_not_share_the_cores_with_the_hidden_tab)
{
    App *app = driver_open("coins:m=4", "sessions.db", 80, 24);
    app->session->samples = 5000000;
    driver_press(app, '6');
    require(studies_view(app, RESULT_TRADEOFF).running);
    driver_press(app, 't');
    require(!studies_view(app, RESULT_TRADEOFF).running);
    driver_press(app, 't');
    require(studies_view(app, RESULT_TRADEOFF).running);
    app_free(app);
}

TEST(fixed_sizes_are_compared_on_new_draws_unless_that_is_turned_off)
{
    App *app = open_on("balls:m=8,n=8", &compare_screen);
    const Comparison *comparison = studies_view(app, RESULT_COMPARISON).value;
    require(!estimate_is_constant(comparison_row(comparison, "uniform")->makespan));
    assert_contains(driver_screen(app), "redrawn");
    driver_type(app, "d");
    comparison = studies_view(app, RESULT_COMPARISON).value;
    require(estimate_is_constant(comparison_row(comparison, "uniform")->makespan));
    assert_contains(driver_screen(app), "The sizes are fixed");
    require(strstr(driver_screen(app), "key D") && !strstr(driver_screen(app), "--redraw"));
    assert_uncut(app, 80);
    app_free(app);
}

TEST(a_sweep_says_what_was_redrawn_and_what_failed)
{
    App *app = open_on("balls:m=8,n=8", &sweep_screen);
    driver_type(app, "n\025m=4,8\t\025\n");
    assert_contains(driver_screen(app), "● optimize");
    assert_contains(driver_screen(app), "redrawn");
    assert_keys_flawless(app, "lD");
    assert_contains(driver_screen(app), "Out of date: redrawing has changed");
    driver_type(app, "n\025delta=2\nh");
    assert_contains(driver_screen(app), "The last run failed: ");
    assert_uncut(app, 80);
    app_free(app);
}

enum {
    PLOT_WIDTH = 70,
    PLOT_HEIGHT = 20,
};

/* How many stretches of rising or of falling columns the plot has. */
static int slopes_of(const char *text)
{
    Error error;
    Arena arena = {0};
    Law law;
    Canvas canvas = {0};
    assert_ok(law_parse(&law, text, &arena, NULL, &error) &&
                  canvas_resize(&canvas, PLOT_WIDTH, PLOT_HEIGHT, &error),
              error);
    draw_law(&canvas, (Rect){0, 0, PLOT_WIDTH, PLOT_HEIGHT}, &law, NULL, 0, NULL);
    int changes = 0;
    for (int x = 0, before = 0, direction = 0; x < PLOT_WIDTH; x++) {
        int height = 0;
        for (int y = 0; y < PLOT_HEIGHT; y++) {
            uint32_t code = canvas.cells[y * PLOT_WIDTH + x].code;
            height += code >= L'▁' && code <= L'█' ? (int)(code - L'▁') + 1 : 0;
        }
        int slope = before && height ? (height > before) - (height < before) : 0;
        changes += slope != 0 && slope != direction;
        direction = slope ? slope : direction;
        before = height;
    }
    canvas_free(&canvas);
    arena_free(&arena);
    return changes;
}

TEST(a_law_has_no_dip_that_its_density_lacks)
{
    setlocale(LC_CTYPE, "C.UTF-8");
    assert_int_equal(slopes_of("uniform(0,5)"), 0);
    assert_int_equal(slopes_of("uniform(1.1,5)"), 0);
    assert_int_equal(slopes_of("exponential(2)"), 1);
    assert_int_equal(slopes_of("3+exponential(2)"), 1);
    assert_int_equal(slopes_of("pareto(1,2.5)"), 1);
    assert_int_equal(slopes_of("poisson(80)"), 2);
}

TEST(a_tiny_instance_has_exact_costs_beside_its_optima)
{
    App *app = open_on("reserve-wins", &compare_screen);
    assert_contains(driver_screen(app), "exact");
    const Comparison *comparison = studies_view(app, RESULT_COMPARISON).value;
    assert_close(comparison_row(comparison, "lookahead")->exact.makespan.mean, 2.43, 1e-9);
    driver_resize(app, 140, 40);
    app_draw(app);
    const char *line = line_of(app, "lookahead");
    require(line && strstr(line, " 2.43 ") && strstr(line, " 2.43 ") < strchr(line, '\n'));
    app_free(app);
}

TEST(the_menu_names_the_split_where_that_is_the_cause)
{
    FILE *file = fopen("even.json", "w");
    require(file != NULL);
    fputs("{\"divisible\": true, \"split\": \"even\", \"machines\": [{\"count\": 3, \"slots\": 2}],"
          " \"jobs\": [{\"count\": 4, \"size\": 1}]}",
          file);
    fclose(file);
    App *app = open_on("even.json", &explore_screen);
    driver_resize(app, 140, 60);
    driver_type(app, "a");
    assert_contains(driver_screen(app), "the split is even");
    app_free(app);
}

TEST(queues_with_a_heavy_tail_say_why_they_have_no_long_run)
{
    App *app = open_on("coins", &bins_screen);
    require(bins_screen.show(app, "queues service=pareto(1,2.5) thrown=1000"));
    driver_settle(app);
    assert_contains(driver_screen(app), "rare long jobs");
    assert_uncut(app, 80);
    app_free(app);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(every_stage_fits_from_one_machine_to_a_hundred_thousand),
        SCRATCH_TEST(an_early_stage_gives_away_no_later_one),
        SCRATCH_TEST(smoothing_opens_on_its_purpose_and_keeps_the_real_speeds_in_view),
        SCRATCH_TEST(a_saved_session_opens_on_the_same_step_of_smoothing),
        SCRATCH_TEST(a_machine_named_class1_is_in_class_1),
        SCRATCH_TEST(rows_are_sorted_and_each_is_explained),
        SCRATCH_TEST(a_small_screen_leads_with_the_verdict_and_has_the_rest_a_key_away),
        SCRATCH_TEST(a_job_is_followed_from_instance_through_plan_and_through_edits),
        SCRATCH_TEST(the_selection_keeps_its_row_when_cheaper_ones_arrive),
        SCRATCH_TEST(exact_optima_and_their_refusal_show_on_an_old_comparison),
        SCRATCH_TEST(a_history_has_the_same_guarantees_on_samples_and_in_a_backtest),
        SCRATCH_TEST(a_backtest_does_not_share_the_cores_with_the_hidden_tab),
        SCRATCH_TEST(a_sweep_does_not_share_the_cores_with_the_hidden_tab),
        SCRATCH_TEST(fixed_sizes_are_compared_on_new_draws_unless_that_is_turned_off),
        SCRATCH_TEST(a_sweep_says_what_was_redrawn_and_what_failed),
        SCRATCH_TEST(a_tiny_instance_has_exact_costs_beside_its_optima),
        SCRATCH_TEST(the_menu_names_the_split_where_that_is_the_cause),
        SCRATCH_TEST(queues_with_a_heavy_tail_say_why_they_have_no_long_run),
        cmocka_unit_test(a_law_has_no_dip_that_its_density_lacks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
