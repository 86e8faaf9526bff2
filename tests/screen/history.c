/* An engineer's path at 80x24: open a history, plan, backtest, and step through its periods. Set
 * SLBR_SHOW to print each screen. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/driver.h"
#include "tests/support/flaws.h"
#include "tests/support/scratch.h"

/* After these keys the screen shows those words, and has no flaw. */
static void see(App *app, const char *keys, const char *words)
{
    driver_type(app, keys);
    const char *screen = driver_screen(app);
    if (getenv("SLBR_SHOW"))
        puts(screen);
    if (!strstr(screen, words) || *flaw_on(&app->canvas))
        fail_msg("expected \"%s\"; %s\n%s", words, flaw_on(&app->canvas), screen);
}

static void follow(const char *path, const char *jobs, const char *periods)
{
    App *app = driver_open("coins", "db", 80, 24);
    driver_type(app, "o\025");
    driver_type(app, path);
    see(app, "\n", "▾ period");
    see(app, "\n", jobs);
    see(app, "3poptimize\n", "optimize");
    see(app, "5t", periods);
    see(app, "4t", "Replayed period 0");
    see(app, "l", "Replayed period 1");
    see(app, "l", "B: Two planned");
    see(app, " ", "Beforehand");
    see(app, " ", "Job ");
    see(app, "lv", "B's graph");
    see(app, "vm", "B on all periods");
    app_free(app);
}

TEST(a_synthetic_history)
{
    FILE *file = fopen("runs.csv", "w");
    require(file != NULL);
    fputs("Name;Duration;Cycle\n", file);
    for (int cycle = 1; cycle <= 20; cycle++)
        for (int job = 0; job < 200; job++)
            if ((job + cycle) % 5 < 2)
                fprintf(file, "%d;%d;%d\n", 78000 + job, 900 + job * job * cycle % 60000, cycle);
    fclose(file);
    follow("runs.csv", "200 jobs", "Planned on 14 periods, replayed on the next 6");
}

/* The replay lists the jobs by name, which is not their order here. */
TEST(a_replayed_period_is_kept_under_the_right_names)
{
    FILE *file = fopen("runs.csv", "w");
    require(file != NULL);
    fputs("job,size,period\nz,1,1\na,1,1\nz,7,2\na,3,2\n", file);
    fclose(file);
    App *app = driver_open("coins", "db", 80, 24);
    driver_type(app, "o\025runs.csv");
    see(app, "\n", "▾ period");
    see(app, "\n", "2 jobs");
    see(app, "4t", "Replayed period 0");
    require(sample_size_of(&app->session->place.sizes, 0) == 7);
    see(app, "i", "a=1");
    see(app, "\025a=5\n", "What if");
    require(sample_size_of(&app->session->place.sizes, 1) == 5);
    app_free(app);
}

TEST(the_history_of_iofrol)
{
    const char *folder = getenv("SLBR_REAL_DATA");
    char path[1024];
    /* The synthetic history takes the same path under the sanitizers, in far less time. */
    if (!folder || !*folder || getenv("SLBR_SANITIZED"))
        skip();
    snprintf(path, sizeof path, "%s/histories/iofrol.csv", folder);
    follow(path, "1,833 jobs", "Planned on 158 periods, replayed on the next 69");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_synthetic_history),
        SCRATCH_TEST(a_replayed_period_is_kept_under_the_right_names),
        SCRATCH_TEST(the_history_of_iofrol),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
