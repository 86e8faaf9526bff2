/* Walks through every screen at both sizes, looking for what a reader would trip over. Set
 * SLBR_SHOW to print each screen. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/driver.h"
#include "tests/support/flaws.h"
#include "tests/support/scratch.h"

static int flaws;

static void look(App *app, const char *instance, const char *keys)
{
    for (int ascii = 1; ascii >= 0; ascii--) {
        app->canvas.ascii = ascii;
        app_draw(app);
        const char *flaw = flaw_on(&app->canvas);
        if (*flaw || getenv("SLBR_SHOW"))
            printf("%s, after \"%s\": %s\n%s", instance, keys, flaw, driver_screen(app));
        flaws += *flaw != '\0';
    }
}

/* Looks after each group of keys; a space stands for itself, so | divides them. */
static void walk_at(const char *instance, const char *groups, int width, int height)
{
    App *app = driver_open(instance, "db", width, height);
    app->session->samples = 10;
    for (const char *at = groups; *at;) {
        char keys[64];
        size_t length = strcspn(at, "|");
        snprintf(keys, sizeof keys, "%.*s", (int)length, at);
        driver_type(app, keys);
        look(app, instance, keys);
        at += length + (at[length] == '|');
    }
    app_free(app);
}

static void walk(const char *const *instances, const char *groups)
{
    for (flaws = 0; *instances; instances++) {
        walk_at(*instances, groups, 80, 24);
        walk_at(*instances, groups, 140, 40);
    }
    assert_int_equal(flaws, 0);
}

#define WALK(groups, ...) walk((const char *const[]){__VA_ARGS__, NULL}, groups)

TEST(each_view_of_a_day)
{
    WALK("|m|j|]|\033u|z|Zuz|Zv|z|Zn|nc|cf|fv|v|F|F|F", "coins", "balls:m=2,n=1", "balls:m=600",
         "firm", "speed-trap:m=9", "price");
}

TEST(each_step_of_a_day)
{
    WALK(" | | |v| |v|v|vy|y|y|v|y|y|y|l |u", "coins", "coins:m=40", "cloud", "correlated:m=6");
}

TEST(other_contenders)
{
    WALK("+|v| | |l--|vvvbsorted-list\n| | |v|bomniscient\n| | |aonline\n|vvv", "coins", "weighted",
         "random:m=5,n=9");
}

TEST(a_duel)
{
    WALK("d| | |H|lW|F|F|F|FT|z|dP|\n|l\n|\n\n\n|\033aonline\n|P", "coins", "speed-trap:m=3,n=5",
         "correlated:m=6");
}

TEST(each_screen)
{
    WALK("1|2|3|e|\033\0337|8|9", "coins", "firm", "lp-gap:m=64");
}

TEST(each_study_and_dialog)
{
    WALK("5|j|F|\0336|\033?|\t|\033:|\033G|\033/|\033K|\033s|\0334a|\033g|"
         "\033i|\033x",
         "random:m=4,n=8");
}

TEST(days_under_limits)
{
    WALK("4|j|]|\033u|uy|y|y| | | |v|n|vv|vle|\n|3|\0334d| |lP|\n", "hot-experts:m=4,n=9",
         "restricted:sites=4");
}

TEST(screens_under_limits)
{
    WALK("1|2|3|e|\033\0335|j|4va", "hot-experts:m=3,n=4,slots=2", "restricted:sites=2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(each_view_of_a_day), SCRATCH_TEST(each_step_of_a_day),
        SCRATCH_TEST(other_contenders),   SCRATCH_TEST(a_duel),
        SCRATCH_TEST(days_under_limits),  SCRATCH_TEST(screens_under_limits),
        SCRATCH_TEST(each_screen),        SCRATCH_TEST(each_study_and_dialog),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
