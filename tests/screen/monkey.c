/* Seeded random keys, clicks and resizes. Under the sanitizers, any fault ends the test. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "tests/support/driver.h"
#include "tests/support/scratch.h"

enum {
    ROUNDS = 20,
    INPUTS_A_ROUND = 1000,
};

static int draw_key(const App *app, Random *random)
{
    /* No "/", "." or "~" goes into a dialog, so that files stay in the scratch folder. */
    static const char typed[] = "0123456789abmk=,:-* (\n\n\n\n\n\n\x1b\x1b\x7f\x15\t";
    static const char pressed[] =
        "123456789 \n\x1b abcdefghijklmnoprstuvwxyzABEFGKLNRSUVXZ#+-<>[],?:/";
    const char *keys = app->dialogs ? typed : pressed;
    if (random_below(random, 4) == 0)
        return INPUT_UP + (int)random_below(random, INPUT_WHEEL_DOWN - INPUT_UP + 1);
    if (random_below(random, 100) == 0)
        return random_below(random, 2) ? 0x6F22 : 0x301; /* a wide and a combining character */
    return keys[random_below(random, (int64_t)strlen(keys))];
}

/* Lets short work finish, so that its screens are reached, and cancels the rest. */
static void catch_up(App *app, Random *random)
{
    if (random_below(random, 8) == 0 && !driver_wait(app, 0.02) && random_below(random, 4) == 0)
        for (Work *work = app->workers.first; work; work = work->next)
            task_cancel(&work->task);
}

static void play_round(int seed, int *screens_seen)
{
    static const char *const families[] = {
        "coins:m=5",     "random:m=6,n=12", "speed-trap:m=3,n=5",  "correlated:m=4,n=12",
        "balls:m=1,n=1", "price:k=1",       "hot-experts:m=3,n=5", "restricted:sites=3"};
    Random random = random_open(seed, STREAM_FAMILY, 0, 0);
    App *app = driver_open(families[seed % COUNT_OF(families)], "sessions.db", 80, 24);
    for (int i = 0; i < INPUTS_A_ROUND; i++) {
        if (random_below(&random, 25) == 0) {
            bool tiny = random_below(&random, 8) == 0;
            driver_resize(app, (tiny ? 1 : 60) + (int)random_below(&random, 90),
                          (tiny ? 1 : 18) + (int)random_below(&random, 26));
        }
        app_input(app,
                  &(Input){draw_key(app, &random), (int)random_below(&random, app->canvas.width),
                           (int)random_below(&random, app->canvas.height)});
        app->quitting = false;
        app->canvas.ascii = seed % 5 == 4;
        app_update(app);
        app_draw(app);
        catch_up(app, &random);
        *screens_seen |= 1 << screen_index(app, app->screen);
        const char *text = i % 16 ? "" : driver_screen(app);
        for (uint32_t code; (code = text_next(&text));)
            require(code == '\n' || (!text_is_control(code) && (code < 128 || !app->canvas.ascii)));
    }
    app_free(app);
}

TEST(twenty_thousand_random_inputs_leave_no_fault)
{
    const char *chosen = getenv("SLBR_MONKEY_SEED");
    int first = chosen ? (int)strtol(chosen, NULL, 10) : 0;
    int screens_seen = 0;
    /* The file picker offers "..": begin too deep for chance to climb out. */
    for (int depth = 0; depth < 32; depth++)
        require(mkdir("in", 0700) == 0 && chdir("in") == 0);
    for (int round = 0; round < ROUNDS; round++)
        play_round(first + round, &screens_seen);
    assert_int_equal(screens_seen, 0x1FF);
}

int main(void)
{
    const struct CMUnitTest tests[] = {SCRATCH_TEST(twenty_thousand_random_inputs_leave_no_fault)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
