#include "tests/support/driver.h"

#include <locale.h>
#include <stdlib.h>
#include <time.h>

#include "base/clock.h"
#include "base/text.h"
#include "read/instance_file.h"
#include "ui/ui.h"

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

App *driver_open(const char *text, const char *database, int width, int height)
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

bool driver_wait(App *app, double seconds)
{
    double deadline = clock_seconds() + seconds;
    /* A drawing may start work, once it knows how much room there is. */
    do {
        for (app_update(app); app->workers.first && clock_seconds() < deadline; app_update(app))
            nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
        app_draw(app);
    } while (app->workers.first && clock_seconds() < deadline);
    return !app->workers.first;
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

const char *driver_screen(const App *app)
{
    static char text[1 << 17];
    FILE *stream = fmemopen(text, sizeof text, "w");
    insist(stream != NULL, &(Error){ERROR_MEMORY, "out of memory"});
    canvas_write(&app->canvas, stream);
    fclose(stream);
    return text;
}
