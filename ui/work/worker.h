/* Slow work on threads of its own, so that keys are always answered.
 *
 * One thread, the owner, starts work and collects it. A piece of work must touch only its own
 * context and immutable, retained values; the Session belongs to the owner. */
#ifndef SLBR_UI_WORK_WORKER_H
#define SLBR_UI_WORK_WORKER_H

#include "base/task.h"

typedef struct Work Work;

typedef struct {
    const char *label; /* "Comparing"; NULL for work that is seen, and stopped, only in a wait */

    /* On the work's thread. */
    bool (*run)(void *context, Work *work, Error *error);

    /* On the owner's: takes the result, or `error` if there is none. Not called for work that
     * was replaced or abandoned. */
    void (*finish)(void *owner, void *context, const Error *error);

    /* On the owner's, always and last. */
    void (*release)(void *context);

    /* Optional: takes the latest of what work_post() sent, and `free_news` releases each. */
    void (*show_news)(void *owner, void *context, void *news);
    void (*free_news)(void *news);

    /* Optional, on the owner's: true if the work will now end early with what it has. */
    bool (*stop)(void *context);

    bool lasting; /* workers_abandon_all() leaves it, and workers_stop() waits until it ends */
} WorkKind;

struct Work {
    const WorkKind *kind;
    void *context;
    Task task;
    double started;

    /* The rest is private. */
    struct Workers *workers;
    void (*wake)(void); /* theirs, which it may outlive */
    Work *next;
    pthread_t thread;
    _Atomic(void *) news;
    atomic_bool ended;
    bool abandoned;
    bool succeeded;
    Error error;
};

typedef struct Workers {
    void *owner;
    int threads;        /* for each piece of work; 0 for every core */
    void (*wake)(void); /* called from any thread when there is something to collect */
    Work *first;
} Workers;

/* Abandons any work of the same kind. Takes the context, even on failure. */
bool workers_start(Workers *workers, const WorkKind *kind, void *context, Error *error);

/* The work of this kind that is under way, or NULL. */
Work *workers_find(const Workers *workers, const WorkKind *kind);

/* The work with a label that has run longest, or NULL. */
Work *workers_oldest(const Workers *workers);

/* What the user is told of it just now, or NULL. */
const char *work_label(const Work *work);

/* Cancels it without waiting, and without a call of `finish`. */
void workers_abandon(Workers *workers, const WorkKind *kind);
void workers_abandon_all(Workers *workers);

/* Delivers news and results. */
void workers_collect(Workers *workers);

/* Abandons everything, and waits half a second for it. What still runs then is never released. */
void workers_stop(Workers *workers);

/* From `run`: sends a partial result, which replaces any that was not yet shown. */
void work_post(Work *work, void *news);

#endif
