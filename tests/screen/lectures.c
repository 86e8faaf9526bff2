/* Gives the lectures of docs/teaching.md: presses the keys in each row of their tables, and looks
 * for the words that the row says are on screen. Set SLBR_SHOW to print each screen. */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/clock.h"
#include "read/text_file.h"
#include "tests/support/driver.h"
#include "tests/support/flaws.h"
#include "tests/support/scratch.h"

#define GLANCE 0.002 /* seconds */

enum {
    PATIENCE = 600, /* seconds, for an animation or a study to get to the words */
};

static int key_named(const char *name)
{
    static const int named[] = {INPUT_ENTER, INPUT_ESCAPE, ' ',       INPUT_LEFT,
                                INPUT_RIGHT, INPUT_UP,     INPUT_DOWN};
    for (int i = 0; i < COUNT_OF(named); i++)
        if (strcasecmp(input_name(named[i]).text, name) == 0)
            return named[i];
    if (strlen(name) != 1)
        fail_msg("there is no key \"%s\"", name);
    return name[0];
}

/* A lecturer waits for a picture and for an instance, but not for a study's last points, nor for
 * what Bins measures beside its live views. */
static bool is_waiting(const App *app)
{
    if (strstr(driver_screen(app), "[9 Bins]"))
        return false;
    for (const Work *work = app->workers.first; work; work = work->next)
        if (!work->kind->label || strcmp(work->kind->label, "Opening") == 0)
            return true;
    return false;
}

static void catch_up(App *app)
{
    do
        driver_wait(app, GLANCE);
    while (is_waiting(app));
}

/* Repeats come at once, as a lecturer's do, so the views on the way are not worked out. */
static void press(App *app, int key, long times)
{
    while (times-- > 0)
        driver_press(app, key);
    catch_up(app);
    if (strstr(app->notice, "Error"))
        fail_msg("%s\n%s", app->notice, driver_screen(app));
}

/* "`KEY`", "`KEY` ×N" or "type `TEXT`", between commas. */
static void press_all(App *app, char *keys)
{
    for (const char *before; (before = strsep(&keys, "`")) && keys;) {
        const char *text = strsep(&keys, "`");
        assert_non_null(keys);
        long times = strncmp(keys, " ×", strlen(" ×")) ? 1 : strtol(keys + strlen(" ×"), NULL, 10);
        if (!strstr(before, "type"))
            press(app, key_named(text), times);
        else
            while (*text)
                press(app, *text++, 1);
    }
}

/* Whether each text in backquotes is on the screen. */
static bool shows(const App *app, const char *cell)
{
    char copy[256];
    char *rest = copy;
    snprintf(copy, sizeof copy, "%s", cell);
    while (strsep(&rest, "`") && rest)
        if (!strstr(driver_screen(app), strsep(&rest, "`")))
            return false;
    return true;
}

static void follow_row(App *app, char *row)
{
    strsep(&row, "|");
    const char *minute = strsep(&row, "|");
    char *keys = strsep(&row, "|");
    const char *words = strsep(&row, "|");
    assert_non_null(words);
    if (shows(app, words))
        fail_msg("minute%s: its words do not show that its keys did anything", minute);
    press_all(app, keys);
    for (double end = clock_seconds() + PATIENCE; !shows(app, words) && clock_seconds() < end;) {
        nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
        catch_up(app);
    }
    if (getenv("SLBR_SHOW"))
        printf("Minute%s\n%s\n", minute, driver_screen(app));
    if (!shows(app, words))
        fail_msg("minute%s: no%s on\n%s", minute, words, driver_screen(app));
    if (*flaw_on(&app->canvas))
        fail_msg("minute%s: %s on\n%s", minute, flaw_on(&app->canvas), driver_screen(app));
}

/* The rows under a heading are those that begin with a minute. */
static void give(const char *heading, int least_rows)
{
    char path[PATH_MAX];
    TextFile file = {0};
    Error error;
    assert_non_null(getenv("SLBR_SOURCE"));
    snprintf(path, sizeof path, "%s/docs/teaching.md", getenv("SLBR_SOURCE"));
    assert_ok(text_file_read(&file, path, NULL, &error), error);
    char *rest = strstr(file.text, heading);
    assert_non_null(strsep(&rest, "\n"));
    App *app = driver_launch("coins", "sessions.db", 80, 24);
    int rows = 0;
    for (char *line; (line = strsep(&rest, "\n")) && strncmp(line, "## ", 3) != 0;) {
        if (strncmp(line, "| ", 2) == 0 && line[2] >= '0' && line[2] <= '9') {
            follow_row(app, line);
            rows++;
        }
    }
    require(rows >= least_rows);
    app_free(app);
    text_file_free(&file);
}

TEST(ten_minutes)
{
    give("## Ten minutes", 10);
}

TEST(fifty_minutes)
{
    give("## Fifty minutes", 25);
}

TEST(the_papers_algorithms)
{
    give("## The paper's algorithms", 16);
}

TEST(slots_and_allowed_machines)
{
    give("## Slots and allowed machines", 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(ten_minutes),
        SCRATCH_TEST(fifty_minutes),
        SCRATCH_TEST(the_papers_algorithms),
        SCRATCH_TEST(slots_and_allowed_machines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
