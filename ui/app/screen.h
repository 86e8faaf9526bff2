/* A screen is a small table of callbacks and a list of actions.
 *
 * It draws the whole of its area from the Session each time, and computes no result of its own:
 * it asks the engine, through app_start() for anything slow. */
#ifndef SLBR_UI_SCREEN_H
#define SLBR_UI_SCREEN_H

#include "ui/terminal/input.h"
#include "ui/widgets/pen.h"

typedef struct App App;

enum {
    ACTION_KEYS = 3,
};

/* The keys, the hints, the help and the palette all come from these rows. */
typedef struct {
    const char *name;      /* "next-sample": for the palette */
    int keys[ACTION_KEYS]; /* may be empty */
    const char *hint;      /* for the bottom line, or NULL; neighbours with one hint share it */
    const char *help;
    void (*run)(App *app);
    bool (*applies)(const App *app); /* NULL for always */
} Action;

/* A row that only names, for the help, what the rows after it are for. */
#define ACTION_GROUP(title)                                                                        \
    {                                                                                              \
        .name = "", .help = (title)                                                                \
    }

/* A file that a screen can write. */
typedef struct {
    const char *name;
    const char *file; /* that is offered */
    const char *summary;
    bool (*write)(App *app, FILE *stream, Error *error);
} Export;

typedef struct Screen {
    const char *name; /* as sessions store it */
    const char *title;
    const Action *actions; /* up to one without a name; the first hints win where room is short */
    size_t state_size;     /* see app_state() */
    bool is_list;          /* of things to open, so it is no place to show what was opened */

    /* One line that says what the viewer is looking at. */
    void (*headline)(App *app, Pen *pen);
    void (*draw)(App *app, Rect area);

    /* The rest may be NULL. */
    void (*update)(App *app);                    /* before each drawing: starts what is missing */
    bool (*input)(App *app, const Input *input); /* what no action took; true if it was used */
    bool (*show)(App *app, const char *view);    /* for lessons; false if it has no such view */
    void (*leave)(App *app);                     /* stops work that only it has a use for */
    void (*close)(void *state);                  /* releases what the state holds */

    /* Between update and draw: fits its panels to the area, so that drawing changes nothing. */
    void (*arrange)(App *app, Rect area);

    /* Answers the user's "why" in place of a lesson's step; false if nothing was asked. */
    bool (*aside)(App *app, Pen *pen);

    const Export *exports; /* for export_choose(), up to one without a name */

    /* The screen in whose tab it appears, if it has no number key. Such screens are listed last. */
    const struct Screen *under;
} Screen;

enum {
    SCREEN_LIMIT = 10,
};

/* Where a view is among the names, up to a NULL; -1 if it is not. Case does not matter. */
int view_named(const char *const *names, const char *view);

/* In the order of their number keys; NULL past the last. */
const Screen *screen_at(const App *app, int index);
const Screen *screen_tab_at(const App *app, int index); /* only those that have one */
const Screen *screen_find(const App *app, const char *name);
int screen_tab_index(const App *app); /* of the screen that is shown */
int screen_index(const App *app, const Screen *screen);

const Action *action_for_key(const Action *actions, int key, const App *app);
bool action_applies(const Action *action, const App *app);

#endif
