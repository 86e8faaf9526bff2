/* Plays every lesson to its end. Set SLBR_SHOW to print each screen: of one lesson, if it
 * names one. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "lesson/lesson.h"
#include "lesson/progress.h"
#include "tests/support/driver.h"
#include "tests/support/flaws.h"
#include "tests/support/scratch.h"
#include "ui/screens/learn/tutor.h"
#include "ui/screens/screens.h"

enum {
    SIZES = 2,
    SCREEN_BYTES = 1 << 15,
};

/* A lesson under way, and what each of its steps has shown. */
typedef struct {
    const char *name;
    App *app;
    Lesson lesson;
    Estimate values[LESSON_MEASURES];
    char screens[LESSON_STEPS][SIZES][SCREEN_BYTES];
} Walk;

/* Words that answer a lesson's question: on no screen up to it, and on one after it. */
static const struct {
    const char *lesson;
    int question; /* from 0 */
    const char *words;
} answers[] = {
    {"correlation", 0, "any correlation"},
    {"smoothing", 0, "20 of 32"},
    {"rounding", 0, "2 split"},
    {"adaptivity", 0, "Best plan"},
    {"giant", 0, "0.5"},
    {"giant", 0, "Largest part"},
    {"densest-set", 0, "highlighted"},
    {"squaring", 0, "limit of two"},
    {"many-balls", 0, "[Gap]"},
    {"old-information", 0, "herd"},
    {"queues", 1, "refreshed"},
    {"restricted", 0, "densest set"},
    {"hot-experts", 1, "B: optimize"},
};

/* Words of a step that point at its picture, and what the picture must then hold. */
static const struct {
    const char *lesson;
    const char *words;
    const char *picture;
} pointers[] = {
    {"old-information", "still shows 0", "showed 0"},
    {"two-choices", "dashed line", "╌"},
    {"two-choices", "A is now the omniscient", "all days: omniscient"},
    {"giant", "chart follows", "Largest part"},
    {"giant", "chart on the right", "one each won't fit"},
    {"densest-set", "highlighted", "densest set"},
    {"correlation", "j0, j8", "period by period"},
    {"rounding", "4 limits", "all work"},
    {"rounding", "It splits 2", "2 split"},
    {"rounding", "It drops a row", "dropped"},
    {"adaptivity", "one by one", "fullest so far"},
    {"adaptivity", "cleverer policy", "Reserving wins."},
    {"adaptivity", "does not always win", "Adapting wins."},
    {"adaptivity", "16 equal", "Adaptivity gap"},
    {"not-enough", "within bounds", "Price of reservation"},
    {"not-enough", "line of lp-greedy", "● lp-greedy"},
    {"not-enough", "dotted line", "┊ proved"},
    {"restricted", "marked ×", "× forbidden"},
    {"restricted", "marked ◆", "◆ densest set"},
    {"unrelated", "The table gives", "Speed on each kind"},
    {"unrelated", "Give each GPU", "Prices"},
    {"hot-experts", "listed below", "□"},
    {"hot-experts", "marked ◆", "◆ densest set"},
    {"hot-experts", "The + marks", "+ add e"},
};

static void complain(const Walk *walk, int step, const char *what)
{
    fail_msg("%s, step %d: %s\n%s", walk->name, step + 1, what, driver_screen(walk->app));
}

static void look_at(Walk *walk, int step)
{
    static const int sizes[SIZES][2] = {{140, 40}, {80, 24}};
    App *app = walk->app;
    for (int i = 0; i < 2 * SIZES; i++) {
        driver_resize(app, sizes[i / 2][0], sizes[i / 2][1]);
        app->canvas.ascii = i % 2 == 0;
        app_draw(app);
        driver_settle(app);
        const char *screen = driver_screen(app);
        text_copy(walk->screens[step][i / 2], SCREEN_BYTES, screen);
        if (getenv("SLBR_SHOW") && !app->canvas.ascii)
            puts(screen);
        if (*flaw_on(&app->canvas))
            complain(walk, step, flaw_on(&app->canvas));
        if (*app->notice || strstr(screen, "read on") || !strstr(screen, walk->lesson.title))
            complain(walk, step, "the step is not there whole, or has a message");
    }
}

static bool has_words(const char *screen, const char *words)
{
    for (const char *at = screen; (at = strstr(at, words)); at++)
        if (!strchr("0123456789.", at[-1]) && !strchr("0123456789", at[strlen(words)]))
            return true;
    return false;
}

static int first_to_show(const Walk *walk, const char *words)
{
    int step = 0;
    while (step < walk->lesson.step_count && !has_words(walk->screens[step][0], words) &&
           !has_words(walk->screens[step][1], words))
        step++;
    return step;
}

static void check_kept_back(const Walk *walk, int question, const char *words)
{
    int first = first_to_show(walk, words);
    if (first <= question || first == walk->lesson.step_count)
        fail_msg("%s: \"%s\" answers step %d, and is first in step %d of %d", walk->name, words,
                 question + 1, first + 1, walk->lesson.step_count);
}

/* The number that a question is judged by is an answer too, unless it is so short that anything
 * might match it. */
static void check_question(const Walk *walk, int step, int number)
{
    const Lesson *lesson = &walk->lesson;
    int judged[2];
    Error error;
    assert_ok(lesson_read_judge(lesson, lesson->steps[step].judge, judged, &error), error);
    NumberText value = measure_text(&lesson->measures[judged[0]].measure, walk->values[judged[0]]);
    value.text[strcspn(value.text, " ")] = '\0';
    if (strlen(value.text) > 2)
        check_kept_back(walk, step, value.text);
    for (int i = 0; i < COUNT_OF(answers); i++)
        if (strcmp(answers[i].lesson, walk->name) == 0 && answers[i].question == number)
            check_kept_back(walk, step, answers[i].words);
    require(strstr(walk->screens[step + 1][1], "As you predicted") ||
            strstr(walk->screens[step + 1][1], "In fact"));
    require((lesson_right_option(lesson, &lesson->steps[step], walk->values) == 1) ==
            (strstr(walk->screens[step + 1][1], "As you predicted") != NULL));
}

static void check_pointer(const Walk *walk, const char *words, const char *picture)
{
    int step = first_to_show(walk, words);
    if (step == walk->lesson.step_count)
        fail_msg("%s: no step says \"%s\"", walk->name, words);
    for (int size = 0; size < SIZES; size++) {
        const char *screen = walk->screens[step][size];
        const char *found = strstr(screen, picture);
        if (!found || found > strstr(screen, walk->lesson.title))
            fail_msg("%s: \"%s\" points at no \"%s\" on\n%s", walk->name, words, picture, screen);
    }
}

/* Only Explore has sides: elsewhere a text must call a method what its chart calls it. */
static void check_pointers(const Walk *walk)
{
    for (int step = 0; step < walk->lesson.step_count; step++) {
        const char *say = walk->lesson.steps[step].say;
        bool has_sides = strcmp(lesson_screen_at(&walk->lesson, step), "explore") == 0;
        for (const char *at = say; at && (at = strchr(at, 'B')); at++)
            require(has_sides || islower((unsigned char)at[1]));
    }
    for (int i = 0; i < COUNT_OF(pointers); i++)
        if (strcmp(pointers[i].lesson, walk->name) == 0)
            check_pointer(walk, pointers[i].words, pointers[i].picture);
}

static void play(const char *name)
{
    static Walk walk;
    Error error;
    App *app = driver_open("coins", "sessions.db", 80, 24);
    const Lesson *lesson = &walk.lesson;
    walk.name = name;
    walk.app = app;
    assert_ok(lesson_open(&walk.lesson, name, &error) && tutor_begin(app, name, &error), error);
    for (int i = 0; i < lesson->measure_count; i++)
        assert_ok(lesson_measure(lesson, i, &walk.values[i], NULL, &error), error);
    const DataFile *file = lesson_file_at(lesson_find(name));
    for (int step = 0; step < lesson->step_count; step++) {
        driver_settle(app);
        look_at(&walk, step);
        assert_int_equal(app->session->place.lesson_step, lesson->steps[step].id);
        require(progress_has(app->database, file->path) == (step + 1 == lesson->step_count));
        driver_press(app, lesson->steps[step].ask ? 'b' : INPUT_ENTER);
    }
    check_pointers(&walk);
    int questions = 0;
    for (int step = 0; step < lesson->step_count; step++)
        if (lesson->steps[step].ask)
            check_question(&walk, step, questions++);
    require(questions > 0 && !app->companion && app->screen == &learn_screen);
    lesson_free(&walk.lesson);
    app_free(app);
}

TEST(every_step_can_be_read_and_keeps_its_answer_back)
{
    const char *only = getenv("SLBR_SHOW");
    for (const CourseLesson *next = lesson_course; next->name; next++)
        if (!only || lesson_find(only) < 0 || strcmp(only, next->name) == 0)
            play(next->name);
}

TEST(the_course_has_every_lesson_and_keeps_their_numbers)
{
    static const char *const released[] = {"two-choices", "densest-set", "correlation", "smoothing",
                                           "rounding",    "adaptivity",  "not-enough"};
    for (int i = 0; i < COUNT_OF(released); i++)
        assert_int_equal(lesson_find(text_count(i + 1).text), lesson_find(released[i]));
    for (int i = 0; lesson_file_at(i); i++) {
        int places = 0;
        for (const CourseLesson *next = lesson_course; next->name; next++)
            places += lesson_find(next->name) == i;
        assert_int_equal(places, 1);
    }
    Lesson lesson;
    Error error;
    require(!lesson_open(&lesson, "emptiest", &error));
    assert_contains(error.message, "the course is emptier, squaring, ");
    assert_contains(error.message, "restricted, hot-experts");
}

TEST(enter_may_come_before_the_course_is_shown)
{
    App *app = driver_open("coins:m=4", "sessions.db", 80, 24);
    app_input(app, &(Input){.key = '8'});
    app_input(app, &(Input){.key = INPUT_ENTER});
    assert_string_equal(app->session->place.lesson, lesson_name_at(0));
    app_free(app);
}

static bool is_flawed(const char *first_title, const char *rows)
{
    App *app = driver_open("coins:m=4", "sessions.db", 80, 24);
    canvas_clear(&app->canvas);
    draw_box(&app->canvas, (Rect){40, 0, 30, 6}, "Loads");
    Pen pen =
        pen_lines(&app->canvas, draw_box(&app->canvas, (Rect){0, 0, 30, 6}, "%s", first_title));
    pen_write(&pen, INK_PLAIN, rows);
    bool flawed = *flaw_on(&app->canvas);
    app_free(app);
    return flawed;
}

TEST(flaws_are_noticed)
{
    require(!is_flawed("Jobs", "job  m1  m2\nj1   yes  1  yes\nj2   yes"));
    require(is_flawed("Loads", ""));
    require(is_flawed("Jobs", "job  clas4  clas4"));
    require(is_flawed("Jobs", "clas4  1\nclas4  2"));
    require(is_flawed("Jobs", "A sentence that is too long for its box."));
}

static App *begin_own(const char *steps)
{
    Error error;
    FILE *stream = fopen("own.lesson", "w");
    assert_non_null(stream);
    fprintf(stream, "title: Own\ninstance: coins:m=4\nmeasure: m = machines\n---\n%s", steps);
    fclose(stream);
    App *app = driver_open("coins", "sessions.db", 80, 24);
    assert_ok(tutor_begin(app, "own.lesson", &error), error);
    driver_settle(app);
    return app;
}

TEST(a_released_lesson_finds_the_views_of_the_lp)
{
    static const char *const shown[] = {"[2 Classes]",   "[3 Plan]",    "[3 Plan]", "called rows",
                                        "Why not less?", "called rows", "[round]",  "[round]",
                                        "[3 Plan]",      "[5 Compare]"};
    Path path;
    Error error;
    snprintf(path.text, sizeof path.text, "%s/tests/formats/rounding-1.lesson",
             getenv("SLBR_SOURCE"));
    App *app = driver_open("coins", "sessions.db", 140, 40);
    assert_ok(tutor_begin(app, path.text, &error), error);
    for (int step = 0; step < COUNT_OF(shown); step++) {
        driver_settle(app);
        assert_string_equal(app->notice, "");
        assert_contains(driver_screen(app), shown[step]);
        driver_press(app, INPUT_ENTER);
    }
    require(!app->companion);
    app_free(app);
    app = begin_own("screen: plan\nview: Shares\nsay: One.\n---\nsay: Two.\n");
    driver_press(app, INPUT_ENTER);
    assert_contains(driver_screen(app), "[round]");
    app_free(app);
}

TEST(a_long_step_can_be_read_to_its_end)
{
    char text[8000] = "say:";
    size_t used = strlen(text);
    while (used < 7000)
        used += snprintf(text + used, sizeof text - used, " word {m}");
    snprintf(text + used, sizeof text - used, " FINIS\n");
    App *app = begin_own(text);
    assert_contains(driver_screen(app), "read on");
    for (int page = 0; page < 20 && !strstr(driver_screen(app), "FINIS"); page++)
        driver_press(app, INPUT_PAGE_DOWN);
    assert_contains(driver_screen(app), "4 FINIS");
    app_free(app);
}

TEST(a_measure_is_taken_on_the_instance_of_its_step)
{
    App *app = begin_own("say: Soon {later}, a {*term}, after {m}.\n---\ninstance: coins:m=7\n"
                         "measure: later = machines\nsay: Now.\n");
    assert_contains(driver_screen(app), "Soon 7, a term, after 4.");
    app_free(app);
}

TEST(a_number_is_shown_while_a_later_one_is_measured)
{
    Error error;
    FILE *stream = fopen("own.lesson", "w");
    assert_non_null(stream);
    fputs("title: Own\ninstance: coins:m=4\nmeasure: m = machines\n"
          "measure: slow = max_load one bins=10 balls=1e12\n---\nsay: First {m}, then {slow}.\n",
          stream);
    fclose(stream);
    App *app = driver_open("coins", "sessions.db", 80, 24);
    assert_ok(tutor_begin(app, "own.lesson", &error), error);
    for (int wait = 0; wait < 1000 && !strstr(driver_screen(app), "First 4"); wait++)
        driver_wait(app, 0.02);
    assert_contains(driver_screen(app), "First 4, then (not");
    assert_contains(driver_screen(app), "measuring: 1 of 2 numbers");
    app_free(app);
}

TEST(the_hints_name_each_answer)
{
    App *app = begin_own("ask: How many?\noption: few | ..2\noption: some | 2..5\n"
                         "option: many | 5..\njudge: m\n---\nsay: So.\n");
    assert_contains(driver_screen(app), " a/b/c predict");
    app_free(app);
}

TEST(a_wrong_lesson_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {"title: t\ninstance: coins\n---\nsya: hello\n", "line 4"},
        {"title: t\ninstance: coins\n---\nsay: it is {missing}\n", "missing"},
        {"title: t\ninstance: coins\nmeasure: x = makespan unifrom\n---\nsay: a\n", "uniform"},
        {"title: t\ninstance: coins\n---\nsay: a\npanel: 0\n", "line 5"},
        {"title: t\ninstance: coins\n---\nscreen: bins\nview: balls rules=tow\nsay: a\n", "tow"},
        {"title: t\ninstance: coins\n---\nid: 2\nsay: a\n---\nid: 2\nsay: b\n", "step 2"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Error error;
        Lesson lesson;
        assert_fails(lesson_parse(&lesson, cases[i][0], &error), error, cases[i][1]);
        lesson_free(&lesson);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(every_step_can_be_read_and_keeps_its_answer_back),
        SCRATCH_TEST(enter_may_come_before_the_course_is_shown),
        cmocka_unit_test(the_course_has_every_lesson_and_keeps_their_numbers),
        SCRATCH_TEST(flaws_are_noticed),
        SCRATCH_TEST(a_number_is_shown_while_a_later_one_is_measured),
        SCRATCH_TEST(a_measure_is_taken_on_the_instance_of_its_step),
        SCRATCH_TEST(a_released_lesson_finds_the_views_of_the_lp),
        SCRATCH_TEST(a_long_step_can_be_read_to_its_end),
        SCRATCH_TEST(the_hints_name_each_answer),
        cmocka_unit_test(a_wrong_lesson_is_refused_with_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
