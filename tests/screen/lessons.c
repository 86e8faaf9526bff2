/* Plays every lesson to its end. Set SLBR_SHOW to print each screen. */
#include <stdlib.h>
#include <string.h>

#include "lesson/lesson.h"
#include "lesson/progress.h"
#include "tests/support/driver.h"
#include "tests/support/scratch.h"
#include "ui/screens/learn/tutor.h"
#include "ui/screens/screens.h"

static void play(const char *name)
{
    Error error;
    Lesson lesson;
    App *app = driver_open("coins", "sessions.db", 80, 24);
    assert_ok(lesson_open(&lesson, name, &error) && tutor_begin(app, name, &error), error);
    driver_settle(app);
    const DataFile *file = lesson_file_at(lesson_find(name));
    int questions = 0;
    for (int step = 0; step < lesson.step_count; step++) {
        const char *screen = driver_screen(app);
        if (getenv("SLBR_SHOW"))
            puts(screen);
        assert_int_equal(app->session->place.lesson_step, lesson.steps[step].id);
        assert_string_equal(app->notice, "");
        assert_contains(screen, lesson.title);
        if (step > 0 && lesson.steps[step - 1].ask)
            require(strstr(screen, "As you predicted") || strstr(screen, "In fact"));
        require(progress_has(progress_read(app->database), file) ==
                (step + 1 == lesson.step_count));
        questions += lesson.steps[step].ask != NULL;
        driver_type(app, lesson.steps[step].ask ? "b" : "\n");
    }
    require(questions > 0 && !app->companion && app->screen == &learn_screen);
    lesson_free(&lesson);
    app_free(app);
}

TEST(every_lesson_asks_judges_and_ends)
{
    LessonName name;
    int count = 0;
    while (lesson_name_at(count, &name)) {
        play(name.text);
        count++;
    }
    require(count >= 7);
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
        SCRATCH_TEST(every_lesson_asks_judges_and_ends),
        SCRATCH_TEST(a_long_step_can_be_read_to_its_end),
        SCRATCH_TEST(the_hints_name_each_answer),
        cmocka_unit_test(a_wrong_lesson_is_refused_with_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
