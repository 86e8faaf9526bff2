/* The interface's only way to the database: requests, which run in their order and off the input
 * thread. One that waits for another program shows so, and Esc cancels it and those behind it. */
#ifndef SLBR_UI_REQUESTS_H
#define SLBR_UI_REQUESTS_H

#include "store/entry.h"
#include "ui/app/app.h"

typedef struct Request Request;

typedef struct {
    /* On another thread. NULL for a request that only waits its turn. */
    bool (*run)(Request *request, Task *task, Error *error);

    /* On the input thread; `error` is NULL after a success. It may take what the request holds. */
    void (*finish)(App *app, Request *request, const Error *error);

    bool holds_keys; /* the next key may be meant for its outcome */
} RequestKind;

/* What a request is about. Each may be NULL, and is copied. */
typedef struct {
    const StoreEntry *entry;
    const char *text;

    /* Every request that writes has one, and goes on when another session is opened. The others
     * are then dropped, without a call of `finish`. */
    const Session *session;
} Subject;

struct Request {
    const RequestKind *kind;
    const char *database;
    StoreEntry entry; /* its name, its stamp and whether it is a recovery */
    char *text;
    Session *snapshot; /* after a success, its session follows it: see saving_adopt() */
    int64_t inputs;    /* the App's, when it was made */

    /* For `run` to fill. */
    Session *loaded;
    StoreListing unsaved;
    StoreListing named;

    /* The rest is private. */
    double made;
    bool dropped;
    char *name;
    Request *next;
};

/* List it after the services that make requests. */
extern const Service requests_service;

bool requests_add(App *app, const RequestKind *kind, Subject subject, Error *error);

/* The same, with a failure shown on screen. */
void requests_send(App *app, const RequestKind *kind, Subject subject);

bool requests_include(const App *app, const RequestKind *kind);
void requests_drop_reads(App *app);

/* For a moment only, so that keys typed ahead mean what they would have meant later. */
bool requests_hold_keys(const App *app);

/* When the loop has ended: finishes those that write, and soon gives up waiting for a lock. */
void requests_drain(App *app);

/* Each a `run`: the first fills both listings, and the second loads the entry. */
bool request_list(Request *request, Task *task, Error *error);
bool request_load(Request *request, Task *task, Error *error);

#endif
