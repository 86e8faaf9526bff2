/* What the interface keeps of unsaved work, also while another program holds the database. */
#include <glob.h>
#include <sqlite3.h>
#include <string.h>
#include <unistd.h>

#include "archive/saving.h"
#include "lesson/lesson.h"
#include "session/sides.h"
#include "tests/support/driver.h"
#include "tests/support/scratch.h"
#include "ui/screens/learn/tutor.h"
#include "ui/services/resuming.h"
#include "ui/services/saves.h"

#define DB "sessions.db"
#define SMALL "coins:m=4"
#define OPEN_ANOTHER "ocoins:m=3\n"

static Error error;

static App *open_small(void)
{
    App *app = driver_open(SMALL, DB, 80, 24);
    app->session->samples = 10;
    return app;
}

static void quit(App *app)
{
    driver_type(app, "q");
    require(app->quitting);
    app_free(app);
}

static void look_at_a_sample(App *app)
{
    driver_press(app, INPUT_RIGHT);
    driver_settle(app);
}

static void set_seed(App *app, int seed)
{
    char keys[32];
    snprintf(keys, sizeof keys, "#%d\n", seed);
    driver_type(app, keys);
}

/* They have the seeds from 10 on. */
static void leave_works(int count)
{
    for (int i = 0; i < count; i++) {
        App *app = open_small();
        set_seed(app, 10 + i);
        quit(app);
    }
}

/* Bit i is set if the work with seed 10 + i can be recovered. */
static int kept_works(int *rows)
{
    StoreListing listing;
    int kept = 0;
    assert_ok(saving_list_recoveries(DB, &listing, NULL, &error), error);
    for (int i = 0; i < listing.count; i++) {
        Session *session = saving_recover(DB, listing.entries[i].stamp, NULL, &error);
        assert_ok(session, error);
        kept |= session->seed >= 10 ? 1 << (session->seed - 10) : 0;
        session_free(session);
    }
    *rows = listing.count;
    store_listing_free(&listing);
    return kept;
}

static void assert_kept(int works, int rows)
{
    int found;
    assert_int_equal(kept_works(&found), works);
    assert_int_equal(found, rows);
}

enum {
    TEN_WORKS = (1 << 10) - 1,
};

TEST(what_is_opened_and_untouched_is_not_kept)
{
    leave_works(1);
    App *app = open_small();
    for (int i = 0; i < 12; i++) {
        driver_press(app, 'L');
        driver_press(app, '8'); /* while the lesson's experiments run */
    }
    driver_type(app, OPEN_ANOTHER OPEN_ANOTHER "1234567");
    quit(app);
    assert_kept(1, 1);
}

TEST(what_is_only_viewed_pushes_out_no_work)
{
    leave_works(10);
    App *app = open_small();
    for (int i = 0; i < 3; i++) {
        look_at_a_sample(app);
        driver_type(app, "  123456784" OPEN_ANOTHER);
    }
    assert_kept(TEN_WORKS, 11);
    for (int i = 0; lesson_course[i].name; i++) {
        assert_ok(tutor_begin(app, lesson_course[i].name, &error), error);
        while (app->companion)
            driver_press(app, INPUT_ENTER);
    }
    driver_type(app, OPEN_ANOTHER "4");
    look_at_a_sample(app);
    int seen = app->session->place.sample;
    quit(app);
    assert_kept(TEN_WORKS, 11);

    app = open_small();
    driver_type(app, "R");
    require(app->session->instance->machines.count == 3 && app->session->place.sample == seen &&
            seen > 0);
    set_seed(app, 20);
    quit(app);
    assert_kept(TEN_WORKS << 1, 10);
}

TEST(every_kind_of_work_counts_and_still_does_after_it_is_resumed)
{
    static const char *const works[] = {"#5\n", "K3\n", "N7\n", "D", "1c", "3em0\n", "5\n", "5r"};
    for (int i = 0; i < COUNT_OF(works); i++) {
        App *app = open_small();
        driver_type(app, works[i]);
        driver_type(app, OPEN_ANOTHER "R4");
        look_at_a_sample(app);
        if (app->session->instance->machines.count == 3 || !session_holds_work(app->session))
            fail_msg("the keys %s were no work", works[i]);
        driver_type(app, "Sname\n");
        look_at_a_sample(app);
        require(session_is_dirty(app->session) && !session_holds_work(app->session));
        quit(app);
    }
}

TEST(looking_at_unsaved_work_neither_loses_nor_doubles_it)
{
    leave_works(10);
    App *app = open_small();
    set_seed(app, 20);
    driver_type(app, "7");
    driver_press(app, INPUT_END);
    driver_type(app, "\n");
    assert_int_equal(app->session->seed, 10);
    driver_type(app, OPEN_ANOTHER "R7\n7\n");
    quit(app);
    assert_kept((TEN_WORKS << 1 & ~2) | 1, 10);
}

static sqlite3 *lock_database(void)
{
    sqlite3 *other;
    require(sqlite3_open(DB, &other) == SQLITE_OK &&
            sqlite3_exec(other, "BEGIN EXCLUSIVE", NULL, NULL, NULL) == SQLITE_OK);
    return other;
}

/* Without settling, which a wait would prevent. */
static void press_all(App *app, const char *keys)
{
    for (; *keys; keys++)
        driver_press(app, *keys);
}

static void await_text(App *app, const char *text)
{
    for (int i = 0; i < 3000 && !strstr(driver_screen(app), text); i++)
        driver_wait(app, 0.01);
    assert_contains(driver_screen(app), text);
}

static void cancel_wait(App *app)
{
    await_text(app, "another program to unlock");
    driver_press(app, INPUT_ESCAPE);
    require(driver_wait(app, 30));
}

TEST(every_wait_is_shown_and_ends_at_escape)
{
    static const char *const waits[] = {"s",    "Sb\n", "R",  "\n", "rb\n",
                                        "cb\n", "nb\n", "dy", "x",  "7"};
    App *app = open_small();
    driver_type(app, "sa\n7");
    sqlite3 *other = lock_database();
    resuming_greet(app);
    cancel_wait(app);
    for (int i = 0; i < COUNT_OF(waits); i++) {
        press_all(app, waits[i]);
        cancel_wait(app);
    }
    assert_contains(driver_screen(app), "another program has locked the database");
    set_seed(app, 10);
    press_all(app, "q");
    cancel_wait(app);
    assert_contains(driver_screen(app), "Quit and lose it?");
    sqlite3_close(other);
    driver_type(app, "n");
    assert_string_equal(app->session->name, "a");
    quit(app);
    assert_kept(1, 1);
}

TEST(requests_that_waited_are_done_in_their_order)
{
    App *app = open_small();
    driver_type(app, "sa\n7");
    sqlite3 *other = lock_database();
    press_all(app, "rb\n#10\ns#11\ns#12\nLq");
    require(app->companion && !app->quitting);
    sqlite3_close(other);
    driver_settle(app);
    require(app->quitting);
    app_free(app);

    StoreListing listing;
    assert_ok(saving_list(DB, &listing, NULL, &error), error);
    assert_int_equal(listing.count, 1);
    store_listing_free(&listing);
    Session *saved = saving_load(DB, "b", NULL, &error);
    require(saved && saved->seed == 11);
    session_free(saved);
    assert_kept(1 << 2, 1);
}

static App *strand_work(sqlite3 **other)
{
    leave_works(1);
    App *app = open_small();
    set_seed(app, 11);
    *other = lock_database();
    press_all(app, "ocoins:m=3\n");
    cancel_wait(app);
    require(app->session->instance->machines.count == 3);
    assert_contains(app->notice, "R brings it back");
    return app;
}

TEST(work_that_was_left_and_not_stored_comes_back)
{
    sqlite3 *other;
    App *app = strand_work(&other);
    driver_type(app, "R");
    assert_int_equal(app->session->seed, 11);
    press_all(app, "ocoins:m=3\n");
    cancel_wait(app);
    sqlite3_close(other);
    quit(app);
    assert_kept(3, 2);
}

TEST(at_a_signal_work_that_cannot_be_stored_goes_to_files)
{
    sqlite3 *other;
    App *app = strand_work(&other);
    set_seed(app, 12);
    assert_fails(saves_keep_all(app, &error), error, "your work is in ./slbr-unsaved-");
    app_free(app);
    sqlite3_close(other);

    glob_t files;
    uint64_t seeds = 1;
    require(glob("slbr-unsaved-*.json", 0, NULL, &files) == 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        Session *session = saving_import(files.gl_pathv[i], &error);
        assert_ok(session, error);
        seeds *= session->seed;
        session_free(session);
    }
    globfree(&files);
    assert_int_equal(seeds, 11 * 12);
}

TEST(a_name_that_is_taken_can_be_mended_in_its_prompt)
{
    App *app = open_small();
    driver_type(app, "sa\nSb\n7ra\n");
    assert_contains(driver_screen(app), "Rename the session");
    assert_contains(driver_screen(app), "already named");
    driver_type(app, "c\n");
    assert_string_equal(app->session->name, "c");
    driver_type(app, "nkept\nsxout.json\ndy");
    require(!*app->session->name && session_is_dirty(app->session));
    Session *exported = saving_import("out.json", &error);
    assert_ok(exported, error);
    assert_string_equal(exported->note, "kept");
    session_free(exported);
    quit(app);
}

TEST(the_list_tells_twins_apart_and_all_of_a_note_can_be_read)
{
    leave_works(2);
    App *app = open_small();
    char name[100] = "";
    char note[3000] = "";
    memset(name, 'x', sizeof name - 1);
    memset(note, 'y', sizeof note - 2);
    note[sizeof note - 2] = '!';
    assert_ok(saving_save(DB, app->session, name, NULL, &error), error);
    assert_ok(saving_annotate(DB, name, note, NULL, NULL, &error), error);
    assert_ok(saving_save(DB, app->session, name, NULL, &error), error);
    driver_type(app, "7");
    driver_press(app, INPUT_END);
    static const char *const parts[] = {"(unsaved) #1", "(unsaved) #2", "…xx (2)", "▸ open now",
                                        "F twice"};
    for (int i = 0; i < COUNT_OF(parts); i++)
        assert_contains(driver_screen(app), parts[i]);
    driver_type(app, "FF");
    driver_press(app, INPUT_END);
    assert_contains(driver_screen(app), "y!");
    app_free(app);
}

static atomic_bool let_go;
static atomic_int releases;

static bool run_deaf(void *context, Work *work, Error *failure)
{
    (void)context;
    (void)work;
    (void)failure;
    while (!let_go)
        usleep(1000);
    return true;
}

static bool run_heedful(void *context, Work *work, Error *failure)
{
    (void)context;
    while (task_continue(&work->task, failure))
        usleep(1000);
    return false;
}

static void count_release(void *context)
{
    (void)context;
    releases++;
}

/* The deaf work ends only after the App has gone, so a wait for it would last for ever. */
TEST(quitting_does_not_wait_for_work_that_ignores_its_cancel)
{
    static const WorkKind deaf = {.label = "Deaf", .run = run_deaf, .release = count_release};
    static const WorkKind heedful = {.run = run_heedful, .release = count_release};
    App *app = open_small();
    set_seed(app, 10);
    require(app_start(app, &heedful, NULL) && app_start(app, &deaf, NULL));
    driver_press(app, 'q');
    while (!app->quitting)
        driver_wait(app, 0.01);
    app_free(app);
    assert_int_equal(releases, 1);
    let_go = true;

    StoreListing unsaved;
    assert_ok(saving_list_recoveries(DB, &unsaved, NULL, &error), error);
    assert_int_equal(unsaved.count, 1);
    store_listing_free(&unsaved);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(what_is_opened_and_untouched_is_not_kept),
        SCRATCH_TEST(what_is_only_viewed_pushes_out_no_work),
        SCRATCH_TEST(every_kind_of_work_counts_and_still_does_after_it_is_resumed),
        SCRATCH_TEST(looking_at_unsaved_work_neither_loses_nor_doubles_it),
        SCRATCH_TEST(every_wait_is_shown_and_ends_at_escape),
        SCRATCH_TEST(requests_that_waited_are_done_in_their_order),
        SCRATCH_TEST(work_that_was_left_and_not_stored_comes_back),
        SCRATCH_TEST(at_a_signal_work_that_cannot_be_stored_goes_to_files),
        SCRATCH_TEST(quitting_does_not_wait_for_work_that_ignores_its_cancel),
        SCRATCH_TEST(a_name_that_is_taken_can_be_mended_in_its_prompt),
        SCRATCH_TEST(the_list_tells_twins_apart_and_all_of_a_note_can_be_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
