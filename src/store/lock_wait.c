#include "store/lock_wait.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/clock.h"

enum {
    PATIENCE_SECONDS = 60,
    QUIET_SECONDS = 1, /* programs that only take turns have nothing to announce */
    PAUSE_NANOSECONDS = 10 * 1000 * 1000,
};

bool lock_is_unsupported(int cause)
{
    return cause == ENOLCK || cause == ENOSYS || cause == EOPNOTSUPP;
}

bool lock_fail_unsupported(int cause, Error *error)
{
    return FAIL(error,
                "its file system cannot lock files (%s), so sessions would not be safe there; "
                "choose a file on a local disk with --db or SLBR_DB",
                strerror(cause));
}

static void show(LockWait *wait)
{
    Task *task = wait->task;
    task->waiting = "Waiting for another program to unlock the sessions";
    if (!task->announce_wait || wait->announced || wait->seconds < QUIET_SECONDS)
        return;
    char sentence[512];
    snprintf(sentence, sizeof sentence, "Waiting up to %d s for another program to unlock %.400s.",
             PATIENCE_SECONDS, wait->path);
    task->announce_wait(sentence);
    wait->announced = true;
}

int lock_wait_pause(void *context, int attempts)
{
    (void)attempts;
    LockWait *wait = context;
    /* SQLite takes ENOLCK for another program's lock, and keeps no record of it. */
    if (errno == ENOLCK)
        wait->unsupported = ENOLCK;
    if (wait->unsupported || task_cancelled(wait->task) || wait->seconds >= PATIENCE_SECONDS)
        return 0;
    if (wait->task)
        show(wait);
    double start = clock_seconds();
    nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
    wait->seconds += clock_seconds() - start;
    return 1;
}

void lock_wait_end(const LockWait *wait)
{
    if (wait->task)
        wait->task->waiting = NULL;
}

bool lock_wait_fail(const LockWait *wait, Error *error)
{
    if (wait->unsupported)
        return lock_fail_unsupported(wait->unsupported, error);
    if (wait->seconds >= PATIENCE_SECONDS)
        return FAIL(error, "another program has kept it locked for %d s", PATIENCE_SECONDS);
    error_set(error, task_cancelled(wait->task) ? ERROR_CANCELLED : ERROR_FAILED,
              "another program has locked the database");
    return false;
}
