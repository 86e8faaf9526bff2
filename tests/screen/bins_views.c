/* What the Bins screen draws, and what its keys do. Set SLBR_SHOW to print each screen. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "archive/saving.h"
#include "archive/source.h"
#include "base/text.h"
#include "model/family.h"
#include "process/throw.h"
#include "report/experiment_report.h"
#include "session/edit.h"
#include "tests/support/driver.h"
#include "tests/support/flaws.h"
#include "tests/support/scratch.h"
#include "ui/screens/bins/running.h"
#include "ui/screens/screens.h"

static void show(App *app, const char *words)
{
    require(bins_screen.show(app, words));
    driver_settle(app);
}

static App *open_on(const char *words)
{
    App *app = driver_open("coins:m=4", "sessions.db", 80, 24);
    driver_type(app, "9");
    show(app, words);
    return app;
}

static const LiveFrame *frame_of(const App *app)
{
    return bins_watched(bins_state(app))->frame;
}

/* As the main loop would, until nothing moves or so many balls are in. */
static void let_play(App *app, int64_t balls)
{
    double wait;
    while (frame_of(app)->thrown < balls && ((wait = app_update(app)) >= 0 || app->workers.first))
        nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * fmin(fmax(wait, 2e-4), 0.1))}, NULL);
    driver_settle(app);
}

TEST(every_view_fits)
{
    static const char *const cases[][2] = {
        {"balls", "  mA A FFFFFrrrrm>m]]]"},
        {"balls bins=1 rules=two", " m ZA"},
        {"balls bins=1e5 rules=greedy:d=9,left:d=4,memory,beta:b=0.125 thrown=5", " "},
        {"balls weights=exponential(1e6) batch=7 rules=one,two,shortest", " mmm "},
        {"gap", " mAAm"},
        {"growth bins=100", "AAh"},
        {"growth bins=1000 rules=left:d=2,memory,beta,greedy:d=4", "hvhhhh[lllllllllllll"},
        {"queues", " m>>>m A rF"},
        {"queues servers=1000 load=0.5 stale=0.125 service=uniform(0,2) thrown=1000", " "},
    };
    App *app = open_on("balls");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        show(app, cases[i][0]);
        assert_uncut(app, APP_LEAST_WIDTH);
        for (const char *key = cases[i][1]; *key; key++) {
            driver_type(app, (char[]){*key, '\0'});
            assert_uncut(app, APP_LEAST_WIDTH);
            driver_press(app, '~');
            assert_uncut(app, APP_LEAST_WIDTH);
        }
        app->filled_panel = 0;
    }
    app_free(app);
}

TEST(a_ball_shows_its_candidates_and_their_loads)
{
    App *app = open_on("balls thrown=9");
    const double *loads = frame_of(app)->rules[1].heights;
    double before[16];
    memcpy(before, loads, sizeof before);
    driver_type(app, " ");
    driver_press(app, '~');
    const BinChoice *one = &frame_of(app)->rules[0].choice;
    const BinChoice *two = &frame_of(app)->rules[1].choice;
    int emptier = two->bins[before[two->bins[1]] < before[two->bins[0]]];
    char told[80];
    snprintf(told, sizeof told, "bin %d had %.0f, bin %d had %.0f → bin %d", two->bins[0],
             before[two->bins[0]], two->bins[1], before[two->bins[1]], emptier);
    assert_int_equal(one->chosen, two->bins[0]);
    assert_contains(driver_screen(app), told);
    assert_contains(driver_screen(app), "After 10 balls");
    require(frame_of(app)->rules[1].heights[emptier] == before[emptier] + 1);
    app_free(app);
}

static int count_of(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

TEST(four_rules_are_named_and_each_has_a_scale_and_its_choice)
{
    App *app = open_on("balls rules=one,two,greedy:d=3,beta:b=0.5");
    driver_type(app, " ");
    driver_press(app, '~');
    assert_contains(driver_screen(app), "has 1 with rule \"one\", 1 with \"two\",");
    assert_int_equal(count_of(driver_screen(app), "│    4 "), 4);
    assert_int_equal(count_of(driver_screen(app), " had 0 → "), 4);
    app_free(app);
}

TEST(in_ascii_the_arrow_keys_are_not_named_like_other_keys)
{
    App *app = open_on("growth bins=1000");
    assert_contains(driver_screen(app), "←/→ point");
    app->canvas.ascii = true;
    app_draw(app);
    assert_contains(driver_screen(app), "Left/Right point");
    driver_type(app, "?");
    assert_contains(driver_screen(app), "Left h");
    assert_contains(driver_screen(app), "Up/Down move");
    app_free(app);
}

TEST(a_draw_that_hides_the_usual_order_is_called_lucky)
{
    App *app = open_on("balls");
    int lucky = 0;
    for (int draw = 0; draw < 8; draw++) {
        driver_type(app, "m");
        const RuleFrame *rules = frame_of(app)->rules;
        bool said = strstr(driver_screen(app), "lucky") != NULL;
        assert_int_equal(said, rules[0].fullest <= rules[1].fullest);
        lucky += said;
        driver_type(app, "n");
    }
    assert_in_range(lucky, 1, 7);
    app_free(app);
}

/* Of 16 bins with 16 balls, the fullest most often has 3 under one choice, and 2 under two. */
TEST(the_screen_opens_on_a_typical_draw_whatever_the_seed)
{
    for (int seed = 1; seed <= 6; seed++) {
        App *app = driver_open("coins:m=4", "sessions.db", 80, 24);
        app->session->seed = seed;
        driver_type(app, "9");
        assert_contains(driver_screen(app), "fullest: 3 · usually 3.");
        assert_contains(driver_screen(app), "fullest: 2 · usually ");
        driver_type(app, " ");
        assert_int_equal(frame_of(app)->thrown, 1);
        driver_type(app, "m");
        assert_contains(driver_screen(app), "has 3 with rule \"one\" and 2 with");
        app_free(app);
    }
}

TEST(the_gap_is_noted_at_the_ends_of_batches)
{
    App *app = open_on("gap bins=10 batch=70 balls=1e5 done");
    assert_int_equal(frame_of(app)->history.stride % 70, 0);
    app_free(app);
}

TEST(any_key_lands_the_ball_and_then_nothing_runs)
{
    App *app = open_on("balls");
    require(app_update(app) < 0);
    driver_type(app, " ");
    driver_press(app, '~');
    assert_contains(driver_screen(app), "After 1 ball ");
    require(app_update(app) < 0 && !app->workers.first);
    show(app, "queues play");
    let_play(app, 3);
    driver_type(app, "p");
    require(app_update(app) < 0 && !app->workers.first);
    driver_type(app, "p7");
    require(app_update(app) < 0 && !app->workers.first);
    app_free(app);
}

TEST(play_stops_at_the_balls_with_the_loads_of_the_command)
{
    App *app = open_on("balls bins=100 balls=900 batch=7 rules=two,memory speed=3000 play");
    let_play(app, INT64_MAX);
    const LiveFrame *frame = frame_of(app);
    assert_int_equal(frame->thrown, 900);
    for (int rule = 0; rule < 2; rule++) {
        Throw throwing;
        Error error;
        assert_ok(throw_open(&throwing, &frame->setup, rule, 0, &error), error);
        throw_many(&throwing, 900);
        for (int bin = 0; bin < 100; bin++)
            require(frame->base + frame->rules[rule].heights[bin] == throwing.loads[bin]);
        throw_close(&throwing);
    }
    driver_type(app, "p");
    let_play(app, 1000);
    require(frame_of(app)->thrown >= 1000);
    app_free(app);
}

TEST(one_choice_drifts_away_and_two_stay_flat)
{
    App *app = open_on("gap bins=100 balls=1e6 done");
    const GapHistory *history = &frame_of(app)->history;
    require(history->count > LIVE_GAPS / 2 && history->count * history->stride > 1000000);
    for (int i = history->count / 4; i < history->count; i++)
        require(history->gaps[0][i] > 50 && history->gaps[1][i] < 5);
    assert_contains(driver_screen(app), "After 1,000,000 balls the gap is");
    app_free(app);
}

TEST(a_theory_is_drawn_only_for_the_rules_that_it_covers)
{
    App *app = open_on("growth bins=1000 rules=one,greedy:d=3,memory");
    assert_contains(driver_screen(app), "log n / log log n");
    assert_contains(driver_screen(app), "log log n / log 3");
    driver_type(app, "vhhhh");
    assert_contains(driver_screen(app), "limit of one");
    /* Under one choice the loads are Poisson, with a mean of 1. */
    Plot plot = {0};
    shares_plot(&plot, bins_scene(app).point);
    for (int load = 0; load < 7; load++)
        require(fabs(plot.series[3].points[load].y.mean * exp(1) * tgamma(load + 1) - 1) < 1e-3);
    plot_free(&plot);
    require(!strstr(driver_screen(app), "limit of memory"));
    show(app, "growth bins=1000 rules=memory,beta");
    require(!strstr(driver_screen(app), "log n"));
    app_free(app);
}

TEST(queues_keep_their_jobs_through_a_change_and_then_stampede)
{
    App *app = open_on("queues thrown=50000");
    const RuleFrame *rules = frame_of(app)->rules;
    double lengths[10];
    require(rules[2].mean_wait < rules[1].mean_wait && rules[1].mean_wait < rules[0].mean_wait);
    Estimate alone = bins_scene(app).usual[0]->time_in_system;
    require(fabs(alone.mean - 10) < 2 * (alone.high - alone.mean));
    memcpy(lengths, rules[0].heights, sizeof lengths);
    driver_type(app, ">>>>");
    assert_contains(driver_screen(app), "refreshed every 10");
    assert_memory_equal(lengths, frame_of(app)->rules[0].heights, sizeof lengths);
    assert_int_equal(frame_of(app)->measured, 0);
    driver_type(app, "m");
    rules = frame_of(app)->rules;
    assert_contains(driver_screen(app), "Over 50,000 jobs since the change");
    require(rules[1].mean_wait < rules[0].mean_wait && rules[0].mean_wait < rules[2].mean_wait);
    require(rules[2].p99_wait > rules[2].mean_wait && rules[2].herded && !rules[1].herded);
    app_free(app);
}

TEST(settings_are_typed_and_wrong_ones_refused)
{
    App *app = open_on("queues");
    driver_type(app, "e\t\t\x15"
                     "1\n");
    assert_contains(driver_screen(app), "the load must be below 1");
    driver_type(app, "\x15"
                     "0.25\n");
    assert_contains(driver_screen(app), "10 servers, load 0.25");
    static const char *const wrong[] = {"",
                                        "pie",
                                        "balls bins=1e7",
                                        "balls rules=one,one",
                                        "queues batch=2",
                                        "gap speed",
                                        "gap bins=2 rules=left:d=3",
                                        "growth bins=10",
                                        "balls rules=one,two,left,beta,memory"};
    for (int i = 0; i < COUNT_OF(wrong); i++)
        require(!bins_screen.show(app, wrong[i]));
    driver_settle(app);
    assert_contains(driver_screen(app), "10 servers, load 0.25");
    app_free(app);
}

TEST(a_saved_sweep_is_shown_and_exported)
{
    App *app = driver_open("coins:m=4", "sessions.db", 80, 24);
    ExperimentRequest request = {.setup = {.process = PROCESS_THROW, .runs = 3},
                                 .varied = "bins",
                                 .values = (double[]){1, 50},
                                 .value_count = 2};
    Experiment experiment = {0};
    Error error;
    for (int i = 0; i < SETUP_RULES; i++)
        assert_ok(setup_read(&request.setup, "rule", i ? "two" : "shortest", &error), error);
    assert_ok(experiment_run(&experiment, &request, NULL, &error), error);
    const Result *result = result_adopt(RESULT_THROW, &experiment, app->session->instance, &error);
    session_keep_result(app->session, result);
    result_release(result);
    driver_type(app, "9");
    assert_contains(driver_screen(app), "At bins=50");
    assert_contains(driver_screen(app), "1 ± 0");
    assert_uncut(app, APP_LEAST_WIDTH);
    driver_type(app, "hx\n\n");
    assert_contains(driver_screen(app), "At bins=1");
    FILE *file = fopen("experiment.svg", "r");
    require(file && fgetc(file) == '<');
    fclose(file);

    /* It is about no instance, so no edit puts it out of date. */
    const Instance *other = family_open("firm", &error);
    assert_ok(other && edit_replace_instance(app->session, other, NULL, &error), error);
    instance_release(other);
    require(session_result(app->session, RESULT_THROW) != NULL);
    app_free(app);
}

TEST(a_saved_session_opens_on_the_same_bins)
{
    App *app = open_on("balls bins=12 batch=3 rules=left:d=3,beta:b=0.25");
    Error error;
    driver_type(app, "t\t\t\t\tuniform(1, 2)\nnnm");
    char *before = strdup(driver_screen(app));
    assert_contains(before, "After 12 balls");
    assert_ok(saving_export(app->session, "class.json", &error), error);
    Source source = {0};
    assert_ok(source_open(&source, "class.json", NULL, NULL, &error), error);
    assert_ok(app_replace_session(app, source.session, &error), error);
    source.session = NULL;
    source_free(&source);
    driver_settle(app);
    assert_string_equal(strstr(driver_screen(app), "[Balls]"), strstr(before, "[Balls]"));
    free(before);
    app_free(app);
}

TEST(the_growth_is_measured_only_while_the_screen_is_shown)
{
    App *app = open_on("balls");
    require(bins_screen.show(app, "growth bins=10000000"));
    app_update(app);
    for (int visit = 0; visit < 2; visit++) {
        require(bins_scene(app).measuring);
        driver_press(app, '1');
        require(!bins_scene(app).measuring);
        driver_press(app, '9');
    }
    show(app, "growth bins=100");
    driver_type(app, "1");
    driver_press(app, '9');
    require(!bins_scene(app).measuring && bins_state(app)->growth.runs.experiment.points);
    app_free(app);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(every_view_fits),
        SCRATCH_TEST(a_ball_shows_its_candidates_and_their_loads),
        SCRATCH_TEST(four_rules_are_named_and_each_has_a_scale_and_its_choice),
        SCRATCH_TEST(in_ascii_the_arrow_keys_are_not_named_like_other_keys),
        SCRATCH_TEST(a_draw_that_hides_the_usual_order_is_called_lucky),
        SCRATCH_TEST(the_screen_opens_on_a_typical_draw_whatever_the_seed),
        SCRATCH_TEST(the_gap_is_noted_at_the_ends_of_batches),
        SCRATCH_TEST(any_key_lands_the_ball_and_then_nothing_runs),
        SCRATCH_TEST(play_stops_at_the_balls_with_the_loads_of_the_command),
        SCRATCH_TEST(one_choice_drifts_away_and_two_stay_flat),
        SCRATCH_TEST(a_theory_is_drawn_only_for_the_rules_that_it_covers),
        SCRATCH_TEST(queues_keep_their_jobs_through_a_change_and_then_stampede),
        SCRATCH_TEST(settings_are_typed_and_wrong_ones_refused),
        SCRATCH_TEST(a_saved_sweep_is_shown_and_exported),
        SCRATCH_TEST(a_saved_session_opens_on_the_same_bins),
        SCRATCH_TEST(the_growth_is_measured_only_while_the_screen_is_shown),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
