/* The hunt and the exact optima, from the interface. */
#include "tests/support/driver.h"
#include "tests/support/flaws.h"
#include "tests/support/scratch.h"

static void assert_shows(App *app, const char *part)
{
    app_draw(app);
    assert_contains(driver_screen(app), part);
    assert_string_equal(flaw_on(&app->canvas), "");
}

TEST(a_find_is_shown_and_opened)
{
    App *app = driver_open("coins:m=2", "db", 80, 24);
    driver_type(app, ":hunt\nreserve-wins\n\t\0252\t\0251\n");
    assert_shows(app, "never wins");
    driver_type(app, "\0252\n");
    assert_shows(app, "best found   OPT_AD / OPT_2 = ");
    assert_shows(app, "speeds");
    driver_type(app, "\n");
    assert_null(dialog_top(app));
    assert_int_equal(app->session->instance->machines.count, 3);
    assert_int_equal(app->session->instance->jobs.count, 2);
    driver_type(app, "f");
    assert_shows(app, "reserving wins");
    app_free(app);
}

TEST(closing_its_window_ends_a_hunt)
{
    App *app = driver_open("coins:m=2", "db", 80, 24);
    driver_type(app, "Glarge gap\nadapt-wins\n");
    driver_press(app, INPUT_ENTER);
    require(workers_oldest(&app->workers));
    driver_press(app, 'r');
    driver_press(app, INPUT_ESCAPE);
    require(!workers_oldest(&app->workers));
    driver_settle(app);
    assert_int_equal(app->session->instance->jobs.count, 4);
    app_free(app);
}

TEST(one_side_of_the_optima_is_shown_alone)
{
    App *app = driver_open("coins:m=5", "db", 80, 24);
    app->session->samples = 10;
    driver_type(app, "5e");
    assert_shows(app,
                 "Proved: the best policy costs 1.385. The best reservations are out of reach.");
    app_free(app);
}

TEST(the_optima_can_be_chosen_or_say_why_not)
{
    App *app = driver_open("reserve-wins", "db", 80, 24);
    driver_type(app, "athere is\nbexact-policy\n");
    assert_string_equal(app->session->place.sides[0].name, "exact");
    assert_string_equal(app->session->place.sides[1].name, "exact-policy");
    assert_shows(app, "exact-policy");
    app_free(app);
    app = driver_open("coins", "db", 80, 24);
    driver_type(app, "bexact-policy\n");
    assert_shows(app, "exact-policy does not apply to this instance: too large");
    assert_string_not_equal(app->session->place.sides[1].name, "exact-policy");
    app_free(app);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_find_is_shown_and_opened),
        SCRATCH_TEST(closing_its_window_ends_a_hunt),
        SCRATCH_TEST(one_side_of_the_optima_is_shown_alone),
        SCRATCH_TEST(the_optima_can_be_chosen_or_say_why_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
