/* Explore and edits by hand, under slots, allowed machines and divisible jobs. */
#include <math.h>
#include <string.h>

#include "session/sides.h"
#include "tests/support/driver.h"
#include "tests/support/scratch.h"
#include "ui/screens/explore/explore.h"
#include "ui/screens/learn/tutor.h"

#define SMALL_EXPERTS "hot-experts:m=4,n=9"

static App *open_explore(const char *instance)
{
    App *app = driver_open(instance, "sessions.db", 80, 24);
    app->session->samples = 10;
    driver_type(app, "4");
    return app;
}

static const Moment *moment_of(const App *app)
{
    return &explore_state(app)->feed.moment;
}

static double makespan_of(const App *app, int side)
{
    return moment_of(app)->scene->sides[side].solution.makespan;
}

/* Every job on screen is there in full, and only on its own machines. */
static void check_parts(const SideView *view)
{
    for (int entry = 0; entry < view->sample->count; entry++) {
        int count = placement_pieces_of(&view->placement, entry);
        double whole = 0;
        for (int i = 0; i < count; i++) {
            const Piece *piece = placement_piece(&view->placement, entry, i);
            require(
                reservation_allows(view->reservation, view->sample->jobs[entry], piece->machine));
            whole += piece->part;
        }
        require(count == 0 || fabs(whole - 1) < 1e-6);
    }
}

TEST(parts_add_up_at_every_step_and_end_at_the_makespan)
{
    App *app = open_explore(SMALL_EXPERTS);
    for (int view = 0; view < 2; view++) {
        do {
            driver_type(app, " ");
            const Moment *moment = moment_of(app);
            check_parts(&moment->views[1]);
            if (moment->step == STEP_DONE ||
                moment->step == STEP_FIRST_TURN + moment->scene->turns - 1)
                require(fabs(moment->views[1].placement.makespan / makespan_of(app, 1) - 1) < 1e-6);
        } while (moment_of(app)->step != STEP_DONE);
        require(moment_of(app)->views[1].placement.piece_count >
                moment_of(app)->scene->sample.count);
        driver_type(app, "d");
    }
    app_free(app);
}

TEST(an_advised_copy_gains_what_was_promised)
{
    App *app = open_explore("hot-experts");
    driver_type(app, "amean-lpt\n");
    Advice advice = moment_of(app)->scene->sides[0].advice;
    require(advice.found && !advice.needs_slot && advice.makespan < makespan_of(app, 0));
    assert_contains(driver_screen(app), "One more copy of");
    driver_type(app, "e");
    require(reservation_allows(&sides_hand_plan(app->session)->reservation, advice.copy.job,
                               advice.copy.machine));
    require(fabs(makespan_of(app, 0) / advice.makespan - 1) < 1e-6);
    app_free(app);
}

TEST(the_first_to_give_way_gains_what_was_promised_and_the_others_no_more)
{
    App *app = open_explore("hot-experts");
    Advice advice = moment_of(app)->scene->sides[0].advice;
    double before = makespan_of(app, 0);
    require(advice.needs_slot && advice.eviction_count == 3);
    for (int row = 0; row < 3; row++) {
        char promise[96];
        char note[96];
        NumberText fullest = text_amount(
            advice.evictions[row].makespan,
            text_style(app->session->instance->unit, feed_scale(&explore_state(app)->feed)));
        snprintf(promise, sizeof promise, "fullest to %s.", fullest.text);
        snprintf(note, sizeof note, "fullest %s ", fullest.text);
        if (row == 0)
            assert_contains(driver_screen(app), promise);
        driver_type(app, "e");
        assert_contains(driver_screen(app), note);
        for (int i = 0; i < row; i++)
            driver_press(app, INPUT_DOWN);
        driver_type(app, "\n");
        require(fabs(makespan_of(app, 0) / advice.evictions[row].makespan - 1) < 1e-6);
        require(makespan_of(app, 0) >= advice.evictions[0].makespan * (1 - 1e-6));
        assert_contains(driver_screen(app), "undo");
        driver_press(app, INPUT_CONTROL('U'));
        driver_settle(app);
        require(makespan_of(app, 0) == before);
    }
    app_free(app);
}

TEST(what_is_said_holds_under_the_limits)
{
    static const char *const cases[][3] = {
        {"hot-experts:m=2,n=3,slots=5", "1", "6 usable slots"},
        {"hot-experts:m=2,n=3,slots=2", "1", " 4 slots"},
        {"hot-experts:m=2,n=3,slots=2", "5", "up to 2"},
        {"hot-experts:m=2,n=3,slots=2", "d", "(takes no slots)"},
        {"restricted:sites=2", "6", "every allowed machine"},
        {"restricted:sites=2", "", "Two at random"},
        {"hot-experts", "K\0251\n", "but pass k=1"},
        {"hot-experts", "K\0251\ne", "2 machines, more than k=1"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        App *app = open_explore(cases[i][0]);
        driver_type(app, cases[i][1]);
        assert_contains(driver_screen(app), cases[i][2]);
        app_free(app);
    }
}

TEST(a_lesson_answers_why_and_holds_its_advice_back)
{
    App *app = open_explore(SMALL_EXPERTS);
    Error error;
    require(tutor_begin(app, "hot-experts", &error));
    driver_type(app, "\n\n\n\n");
    require(moment_of(app)->views[1].advice && !strstr(driver_screen(app), "add "));
    driver_type(app, "\n\n");
    assert_contains(driver_screen(app), "add copy");
    driver_type(app, "\ny");
    assert_contains(driver_screen(app), "Equal parts.");
    require(fabs(moment_of(app)->views[0].placement.makespan / makespan_of(app, 0) - 1) < 1e-6);
    driver_type(app, "yy");
    assert_contains(driver_screen(app), "The planner optimize");
    app_free(app);
}

/* On the first day, A's m0 holds two small jobs and, on top of them, e13 up into a part of a row.
 */
TEST(no_gap_cuts_a_job_in_two)
{
    App *app = open_explore("hot-experts");
    const Canvas *canvas = &app->canvas;
    Shown shown = shown_side(app, 0);
    int rows = 0;
    for (int y = 0; y < canvas->height; y++) {
        Cell cell = canvas->cells[y * canvas->width + 7];
        if (cell.style == job_ink(&shown, 13) && rows++ > 0)
            require(cell.code != L'▇');
    }
    require(rows > 2);
    app_free(app);
}

/* The pinned jobs fill the fast machines' slots, so the slow two are the densest set. Whole, the
 * large job and the small one load them with 10 and 1. */
TEST(a_nearly_idle_machine_is_not_marked_as_densest)
{
    char text[] = "{\"machines\": [{\"name\": \"slow\", \"count\": 2, \"speed\": 1, \"slots\": 2},"
                  "{\"name\": \"fast\", \"count\": 3, \"speed\": 10, \"slots\": 1}],"
                  "\"jobs\": [{\"name\": \"large\", \"size\": 10},"
                  "{\"name\": \"small\", \"size\": 1},"
                  "{\"name\": \"pinned\", \"count\": 3, \"size\": 1, \"only\": [\"fast\"]}]}";
    scratch_write("idle.json", (Contents){text, strlen(text)});
    App *app = open_explore("idle.json");
    require(moment_of(app)->scene->sides[0].solution.densest_count == 2);
    require(makespan_of(app, 0) == 10 && !moment_of(app)->views[0].dense);
    app_free(app);
}

TEST(copies_on_full_machines_keep_to_the_slots)
{
    App *app = open_explore("hot-experts");
    for (int day = 0; day < 6; day++) {
        driver_type(app, "e");
        assert_contains(driver_screen(app), "who gives way?");
        for (int i = 0; i < day % 3; i++)
            driver_press(app, INPUT_DOWN);
        driver_type(app, "\nl");
        const Reservation *edited = &sides_hand_plan(app->session)->reservation;
        int held[8] = {0};
        for (int job = 0; job < edited->job_count; job++) {
            require(edited->counts[job] > 0);
            for (int i = 0; i < edited->counts[job]; i++)
                require(++held[reservation_of(edited, job)[i]] <= 3);
        }
    }
    app_free(app);
}

TEST(an_edit_that_breaks_a_limit_is_refused_with_the_reason)
{
    static const char *const cases[][3] = {
        {"restricted:sites=2", "3eown-2\n", "does not let site1-1 use own-2"},
        {SMALL_EXPERTS, "3em0, m1, m2, m3\n", "no free slot"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        App *app = open_explore(cases[i][0]);
        driver_type(app, cases[i][1]);
        assert_contains(driver_screen(app), cases[i][2]);
        require(!sides_hand_plan(app->session));
        app_free(app);
    }
}

TEST(no_screen_names_a_k_that_the_slots_have_lifted)
{
    static const char *const keys[] = {"1", "3", "4", "auniform\n", "v", "d", "5", "j", "6"};
    App *app = open_explore("hot-experts:m=2,n=3,slots=2");
    for (int i = 0; i < COUNT_OF(keys); i++) {
        driver_type(app, keys[i]);
        const char *screen = driver_screen(app);
        if (strstr(screen, "k=") || strstr(screen, "to choose from") || strstr(screen, "k buys"))
            fail_msg("after %s:\n%s", keys[i], screen);
    }
    app_free(app);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(parts_add_up_at_every_step_and_end_at_the_makespan),
        SCRATCH_TEST(an_advised_copy_gains_what_was_promised),
        SCRATCH_TEST(the_first_to_give_way_gains_what_was_promised_and_the_others_no_more),
        SCRATCH_TEST(what_is_said_holds_under_the_limits),
        SCRATCH_TEST(a_lesson_answers_why_and_holds_its_advice_back),
        SCRATCH_TEST(no_gap_cuts_a_job_in_two),
        SCRATCH_TEST(a_nearly_idle_machine_is_not_marked_as_densest),
        SCRATCH_TEST(copies_on_full_machines_keep_to_the_slots),
        SCRATCH_TEST(an_edit_that_breaks_a_limit_is_refused_with_the_reason),
        SCRATCH_TEST(no_screen_names_a_k_that_the_slots_have_lifted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
