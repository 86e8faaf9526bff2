/* Waiting for another program to unlock the database, in a way that can be seen and cancelled. */
#ifndef SLBR_STORE_LOCK_WAIT_H
#define SLBR_STORE_LOCK_WAIT_H

#include "base/task.h"

/* All the waiting of one transaction. Set the first two members, and zero the rest. */
typedef struct {
    Task *task; /* may be NULL */
    const char *path;
    double seconds;
    bool announced;
    int unsupported; /* the errno of a file system that has no locks, or 0 */
} LockWait;

/* SQLite's busy handler: sleeps a moment and returns 1, or returns 0 to give up. */
int lock_wait_pause(void *context, int attempts);

/* After a statement that may have waited. */
void lock_wait_end(const LockWait *wait);

/* Says why the wait was given up. Always false. */
bool lock_wait_fail(const LockWait *wait, Error *error);

/* `cause` is an errno. The second is always false. */
bool lock_is_unsupported(int cause);
bool lock_fail_unsupported(int cause, Error *error);

#endif
