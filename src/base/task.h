/* Long work: how many threads it may use, how far it has come, and whether to stop.
 * Every function here takes NULL for a task with one thread that nobody watches. */
#ifndef SLBR_BASE_TASK_H
#define SLBR_BASE_TASK_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>

#include "base/error.h"

typedef struct Task {
    int threads;               /* 0 for every core */
    const struct Task *parent; /* cancelling it cancels this one, which has its own progress */
    atomic_bool cancelled;
    _Atomic(const char *) stage; /* a static string */
    _Atomic int64_t done;
    _Atomic int64_t total; /* 0 while unknown */

    /* While another program is in its way: a static string that says so. Else NULL. */
    _Atomic(const char *) waiting;
    /* Optional: told once of each wait that lasts, in a sentence, on the waiting thread. */
    void (*announce_wait)(const char *sentence);
} Task;

int task_threads(const Task *task);

/* Safe from any thread, and from a signal handler. */
void task_cancel(Task *task);
bool task_cancelled(const Task *task);

/* False, with ERROR_CANCELLED, once the task is cancelled. */
bool task_continue(const Task *task, Error *error);

void task_begin(Task *task, const char *stage, int64_t total);
void task_advance(Task *task, int64_t steps);

/* `worker` is below task_threads(), and no two calls that overlap share one. */
typedef bool TaskStep(void *context, int worker, int index, Error *error);

/* Calls `step` for each index below `count`, on the task's threads, and advances the task by
 * one for each. Stops at a cancel or a failure, and reports the failure of the lowest index. */
bool task_for_each(Task *task, int count, TaskStep *step, void *context, Error *error);

/* Starts a thread that takes no signals, so that they all reach the main thread. */
bool thread_start(pthread_t *thread, void *(*run)(void *), void *argument);

#endif
