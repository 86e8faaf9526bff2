/* Plays every lesson to its end. Set SLBR_SHOW to print each screen. */
#include <stdlib.h>
#include <string.h>

#include "lesson/lesson.h"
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
    int questions = 0;
    for (int step = 0; step < lesson.step_count; step++) {
        const char *screen = driver_screen(app);
        if (getenv("SLBR_SHOW"))
            puts(screen);
        assert_int_equal(app->session->place.lesson_step, step);
        assert_string_equal(app->notice, "");
        assert_contains(screen, lesson.title);
        if (step > 0 && lesson.steps[step - 1].ask)
            require(strstr(screen, "As you predicted") || strstr(screen, "In fact"));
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
        cmocka_unit_test(a_wrong_lesson_is_refused_with_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
