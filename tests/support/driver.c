#include "tests/support/driver.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/clock.h"
#include "base/text.h"
#include "read/instance_file.h"
#include "ui/screens/explore/explore.h"
#include "ui/ui.h"

#define FRAME_SECONDS (1.0 / 16)
#define STOPPED_DATE 1000000000

static atomic_bool stopped;

/* Takes the C library's place, for the date of a saved session. */
time_t time(time_t *timer)
{
    struct timespec now = {.tv_sec = STOPPED_DATE};
    if (!stopped)
        clock_gettime(CLOCK_REALTIME, &now);
    if (timer)
        *timer = now.tv_sec;
    return now.tv_sec;
}

void driver_stop_clock(void)
{
    stopped = true;
    clock_set(1024);
    setenv("TZ", "UTC0", 1);
    tzset();
}

void driver_start_clock(void)
{
    stopped = false;
    clock_set(0);
}

static double true_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void wake_nobody(void)
{
}

static void insist(bool ok, const Error *error)
{
    if (ok)
        return;
    fprintf(stderr, "%s\n", error->message);
    exit(EXIT_FAILURE);
}

static App *new_app(const char *text, const char *database, int width, int height)
{
    Error error;
    setlocale(LC_CTYPE, "C.UTF-8");
    const Instance *instance = instance_open(text, NULL, &error);
    Session *session =
        instance ? session_new(instance, instance_names_family(text) ? text : NULL, &error) : NULL;
    App *app = session ? app_new(&ui_wiring, session, database, 0, wake_nobody, &error) : NULL;
    instance_release(instance);
    insist(app != NULL, &error);
    driver_resize(app, width, height);
    return app;
}

App *driver_launch(const char *text, const char *database, int width, int height)
{
    App *app = new_app(text, database, width, height);
    driver_settle(app);
    return app;
}

App *driver_open(const char *text, const char *database, int width, int height)
{
    App *app = new_app(text, database, width, height);
    Place *place = &app->session->place;
    explore_state(app)->opening = OPENING_DONE;
    explore_set_view(app, VIEW_BINS);
    for (int side = 0; side < 2 && !instance_has_limits(app->session->instance); side++)
        place->sides[side] = (Side){"uniform", side ? int_max(app->session->k, 2) : 1, 0};
    driver_settle(app);
    return app;
}

void driver_resize(App *app, int width, int height)
{
    Error error;
    insist(canvas_resize(&app->canvas, width, height, &error), &error);
}

void driver_press(App *app, int key)
{
    app_input(app, &(Input){.key = key});
    app_update(app);
    app_draw(app);
}

static bool has_all_ended(const App *app)
{
    const Work *work = app->workers.first;
    while (work && work->ended)
        work = work->next;
    return !work;
}

/* With the clock stopped, it must not matter which piece of work ends first. */
static void collect(App *app, double deadline)
{
    while (stopped && !has_all_ended(app) && true_seconds() < deadline)
        nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
    app_update(app);
}

bool driver_wait(App *app, double seconds)
{
    double deadline = true_seconds() + seconds;
    /* A drawing may start work, once it knows how much room there is. */
    do {
        for (collect(app, deadline); app->workers.first && true_seconds() < deadline;
             collect(app, deadline))
            nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
        app_draw(app);
    } while (app->workers.first && true_seconds() < deadline);
    return true_seconds() < deadline || (!stopped && !app->workers.first);
}

void driver_settle(App *app)
{
    insist(driver_wait(app, 600), &(Error){ERROR_CANCELLED, "the interface's work never ends"});
}

void driver_type(App *app, const char *keys)
{
    for (uint32_t key; (key = text_next(&keys));) {
        driver_press(app, (int)key);
        driver_settle(app);
    }
}

void driver_click(App *app, const char *text)
{
    const char *screen = driver_screen(app);
    const char *found = strstr(screen, text);
    Error error;
    insist(found || FAIL(&error, "there is no \"%s\" to click on", text), &error);
    Input input = {.key = INPUT_CLICK};
    while (screen < found) {
        uint32_t code = text_next(&screen);
        input.x = code == '\n' ? 0 : input.x + canvas_code_width(&app->canvas, code);
        input.y += code == '\n';
    }
    app_input(app, &input);
    driver_settle(app);
}

void driver_pass(App *app, double seconds)
{
    for (double end = clock_seconds() + seconds; clock_seconds() < end;) {
        clock_set(fmin(clock_seconds() + FRAME_SECONDS, end));
        driver_settle(app);
    }
}

const char *driver_screen(const App *app)
{
    static char text[1 << 17];
    FILE *stream = fmemopen(text, sizeof text, "w");
    insist(stream != NULL, &(Error){ERROR_MEMORY, "out of memory"});
    canvas_write(&app->canvas, stream);
    fclose(stream);
    return text;
}
