/* The running interface: what the screens and the dialogs share. It knows nothing of the
 * terminal: it takes Input and fills a Canvas, so tests and benchmarks can drive it directly. */
#ifndef SLBR_UI_APP_H
#define SLBR_UI_APP_H

#include <limits.h>

#include "session/session.h"
#include "ui/app/dialog.h"
#include "ui/widgets/shapes.h"
#include "ui/work/worker.h"

enum {
    APP_LEAST_WIDTH = 60,
    APP_LEAST_HEIGHT = 18,
    APP_CLICKABLES = 2048,
    APP_SERVICES = 8,
};

typedef void Clicked(App *app, int value);

typedef struct {
    Rect area;
    Clicked *clicked;
    int value;
} Clickable;

/* A strip below the screen that outlasts a change of screen, such as a lesson's text. */
typedef struct {
    const Action *actions; /* before the screen's */
    void (*update)(App *app);
    void (*draw)(App *app, Rect *area); /* cuts what it needs off the area */
    void (*close)(void *state);
} Companion;

/* A service runs one kind of work for any screen, such as planning or saving, and keeps its state.
 */
typedef struct {
    size_t state_size; /* see app_service() */

    /* Each may be NULL. */
    void (*begin)(App *app);              /* a session has been opened */
    void (*update)(App *app);             /* after the screen's */
    bool (*keep)(App *app, Error *error); /* the session is about to go; false keeps it open */
    void (*close)(void *state);

    bool lasting; /* its state stays when the session is replaced */
} Service;

/* What the App is made of. The lists end with NULL. */
typedef struct {
    const Screen *const *screens; /* in the order of their number keys */
    const Screen *opening;
    const Action *actions; /* of every screen, which a screen's own keys come before */
    const Service *const *services;
} Wiring;

struct App {
    const Wiring *wiring;
    Session *session;
    const char *database; /* NULL for the default */
    Canvas canvas;
    Workers workers;
    const Screen *screen;
    const Companion *companion; /* or NULL; see app_accompany() */
    void *companion_state;
    bool quitting;
    bool repaint;         /* the terminal should be painted afresh */
    bool catalog_changed; /* since the Sessions screen read it; a change of screen counts too */

    int64_t inputs;    /* so far; an animation ends at the next */
    int notice_height; /* the rows that a message takes from the screen just now */
    bool used;         /* the user has done something with this session, beyond opening it */
    int64_t studies_begun;

    /* The rest is this folder's own. */
    void *states[SCREEN_LIMIT];
    void *service_states[APP_SERVICES];
    int64_t companion_actions; /* so far */
    int panels;                /* in the last drawing */
    int filled_panel;          /* from 1, or 0 */
    Dialog *dialogs;
    Clickable clickables[APP_CLICKABLES];
    int clickable_count;
    char notice[3072];
    Style notice_style;
    double alarm; /* on clock_seconds(), or 0 */
};

/* Takes the session, even on failure. `wake` is called from other threads when app_update() has
 * something to collect. */
App *app_new(const Wiring *wiring, Session *session, const char *database, int threads,
             void (*wake)(void), Error *error);
void app_free(App *app);

void app_input(App *app, const Input *input);

/* Collects finished work and starts what is missing. Returns the seconds until it must be called
 * again, or -1 if only input or a wake can change anything. */
double app_update(App *app);

void app_draw(App *app);

/* For screens. */

/* A screen's own memory: zeroed at first, and again whenever the session is replaced. */
void *app_state(const App *app, const Screen *screen);

void *app_service(const App *app, const Service *service); /* likewise */

void app_show(App *app, const Screen *screen);

/* Sends the session on screen to be autosaved, then takes the new one and shows its place. If
 * that cannot be done, this fails and frees the new one. */
bool app_replace_session(App *app, Session *session, Error *error);

/* The same, but a session without a place appears on the screen that asked for it, if that can
 * show one. The second borrows the instance; `family` may be NULL. */
bool app_open_session(App *app, Session *session, Error *error);
bool app_open_instance(App *app, const Instance *instance, const char *family, Error *error);

/* Closes the present companion, and takes this one (or NULL) with its state. */
void app_accompany(App *app, const Companion *companion, void *state);

/* Zeroed, for the context of some work. NULL, with a message on screen, if memory has run out. */
void *app_allocate(App *app, size_t size);

/* Runs work off the input thread; `owner` in its callbacks is the App. Takes the context. Work
 * with a label shows its progress and is cancelled by Esc. A failure to start is shown. */
bool app_start(App *app, const WorkKind *kind, void *context);

static inline bool app_is_running(const App *app, const WorkKind *kind)
{
    return workers_find(&app->workers, kind) != NULL;
}

/* Asks for another update within this time, as an animation must after each frame. */
void app_wake_in(App *app, double seconds);

/* A message above the hints, until the next key. */
void app_say(App *app, const char *format, ...) PRINTF_LIKE(2, 3);
void app_fail(App *app, const Error *error);

/* While drawing, for each of a screen's panels in turn. False if another fills the screen, so that
 * this one is left out; if this one does, its box becomes the `room` that they all share. */
bool app_panel(App *app, Rect room, Rect *box);

/* Lets the next panel fill the screen, or after the last shows them all again. */
void app_fill_next_panel(App *app);

/* While drawing: makes an area answer to a click. The last one drawn wins. */
void app_clickable(App *app, Rect area, Clicked *clicked, int value);

/* A Clicked that presses the key `value`. */
void app_press(App *app, int key);

/* Writes "key meaning", which a click presses. */
void draw_hint(App *app, Pen *pen, const char *keys, const char *meaning, int key);

typedef struct {
    char text[80];
} KeysText;

/* In ASCII the arrow keys are spelled out, since < > ^ v are other keys. */
KeysText spell_keys(const App *app, const char *keys);

/* Names on the top edge of a box, of which one is chosen; a click on one calls `choose`. */
void draw_tabs_on(App *app, Rect box, const char *const *names, int count, int chosen,
                  Clicked *choose);

typedef struct {
    char text[PATH_MAX];
} Path;

/* A path as the user typed it, with "~/" expanded. */
Path path_typed(const char *text);

#endif
