/* Seeded random keys, clicks and resizes. Under the sanitizers, any fault ends the test.
 * SLBR_MONKEY_SEED gives the first seed, and an argument picks a test by name. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "tests/support/driver.h"
#include "tests/support/frozen.h"
#include "tests/support/scratch.h"
#include "ui/screens/screens.h"

#define PATIENCE 1.0 /* seconds, for the work that one input starts */

/* ThreadSanitizer is some ten times slower, and needs few rounds to see each kind of work. */
#ifdef __SANITIZE_THREAD__
#define SHARE 4
#else
#define SHARE 1
#endif

enum {
    ROUNDS = 20 / SHARE,
    INPUTS_A_ROUND = 1000,
    REPEATED_ROUNDS = 8 / SHARE,
    REPEATED_INPUTS = 150,
    FEW_SAMPLES = 10,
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

/* A round, and a digest of the screen after each of its inputs. */
typedef struct {
    int seed;
    bool hurried; /* keys come while work is under way, so that no two runs are alike */
    int threads;
    int screens_seen;
    int count;
    uint32_t digests[INPUTS_A_ROUND];
} Round;

/* Lets short work finish, so that its screens are reached, and cancels the rest. */
static void catch_up(App *app, Random *random)
{
    app_update(app);
    app_draw(app);
    if (random_below(random, 8) == 0 && !driver_wait(app, 0.02) && random_below(random, 4) == 0)
        for (Work *work = app->workers.first; work; work = work->next)
            task_cancel(&work->task);
}

/* Lets all work finish, and some time pass. Chance may ask for hours of work: then this is false,
 * and the round ends, with all that came before it as repeatable as ever. */
static bool keep_in_step(App *app, Random *random)
{
    app->session->samples = int_min(app->session->samples, FEW_SAMPLES);
    if (random_below(random, 4) == 0)
        clock_set(clock_seconds() + (double)random_below(random, 64) / 64);
    return driver_wait(app, PATIENCE);
}

static void give_input(App *app, Random *random)
{
    if (random_below(random, 25) == 0) {
        bool tiny = random_below(random, 8) == 0;
        int width = (tiny ? 1 : 60) + (int)random_below(random, 90);
        driver_resize(app, width, (tiny ? 1 : 18) + (int)random_below(random, 26));
    }
    Input input = {.key = random_below(random, 10) == 0 ? INPUT_CLICK : draw_key(app, random)};
    input.x = (int)random_below(random, app->canvas.width);
    input.y = (int)random_below(random, app->canvas.height);
    app_input(app, &input);
    app->quitting = false;
}

static void play_round(Round *round, int inputs)
{
    static const char *const families[] = {
        "coins:m=5",           "random:m=6,n=12",    "speed-trap:m=3,n=5",
        "correlated:m=4,n=12", "balls:m=1,n=1",      "price:k=1",
        "hot-experts:m=3,n=5", "restricted:sites=3", "gpus:m=1,n=1"};
    Random random = random_open(round->seed, STREAM_FAMILY, 0, 0);
    App *app = driver_open(families[round->seed % COUNT_OF(families)], "sessions.db", 80, 24);
    app->workers.threads = round->threads;
    /* The growth up to ten million bins would outlast the patience. */
    require(round->hurried ||
            (bins_screen.show(app, "growth bins=100") && bins_screen.show(app, "balls keep")));
    app->canvas.ascii = round->seed % 5 == 4;
    for (; round->count < inputs; round->count++) {
        give_input(app, &random);
        /* An input may come before the last one has been drawn. */
        if (random_below(&random, 8) == 0) {
            give_input(app, &random);
        }
        if (round->hurried)
            catch_up(app, &random);
        else if (!keep_in_step(app, &random))
            break;
        round->screens_seen |= 1 << screen_index(app, app->screen);
        if (!round->hurried)
            round->digests[round->count] = frozen_digest(&app->canvas);
        const char *text = round->count % 16 ? "" : driver_screen(app);
        for (uint32_t code; (code = text_next(&text));)
            require(code == '\n' || (!text_is_control(code) && (code < 128 || !app->canvas.ascii)));
    }
    app_free(app);
}

static int first_seed(void)
{
    const char *chosen = getenv("SLBR_MONKEY_SEED");
    return chosen ? (int)strtol(chosen, NULL, 10) : 0;
}

/* The file picker offers "..": begin too deep for chance to climb out. */
static void descend(void)
{
    for (int depth = 0; depth < 32; depth++)
        require(mkdir("in", 0700) == 0 && chdir("in") == 0);
}

TEST(twenty_thousand_hurried_inputs_leave_no_fault)
{
    int screens_seen = 0;
    descend();
    for (int i = 0; i < ROUNDS; i++) {
        Round round = {.seed = first_seed() + i, .hurried = true};
        play_round(&round, INPUTS_A_ROUND);
        screens_seen |= round.screens_seen;
    }
    assert_int_equal(screens_seen, (1 << SCREEN_LIMIT) - 1);
}

static void play_in_step(Round *round, int inputs)
{
    require(scratch_enter(NULL) == 0);
    descend();
    driver_stop_clock();
    play_round(round, inputs);
    driver_start_clock();
    require(scratch_leave(NULL) == 0);
}

TEST(a_seed_gives_the_same_screens_with_any_number_of_threads)
{
    int compared = 0;
    for (int seed = first_seed(); seed < first_seed() + REPEATED_ROUNDS; seed++) {
        Round first = {.seed = seed, .threads = 1};
        Round second = {.seed = seed, .threads = 3};
        play_in_step(&first, REPEATED_INPUTS);
        play_in_step(&second, first.count);
        for (int i = 0; i < second.count; i++, compared++)
            if (first.digests[i] != second.digests[i])
                fail_msg("seed %d: the screens differ after input %d", seed, i);
    }
    require(compared >= REPEATED_ROUNDS);
}

int main(int count, char **arguments)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_seed_gives_the_same_screens_with_any_number_of_threads),
        SCRATCH_TEST(twenty_thousand_hurried_inputs_leave_no_fault),
    };
    if (count > 1)
        cmocka_set_test_filter(arguments[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
