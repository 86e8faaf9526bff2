#include "ui/work/worker.h"

#include <stdlib.h>
#include <time.h>

#include "base/clock.h"
#include "base/memory.h"

#define STOP_SECONDS 0.5

/* Work that would not stop. It keeps its memory, which its thread may use until the program ends.
 */
static Work *left_running;

static void *run_work(void *argument)
{
    Work *work = argument;
    work->succeeded = work->kind->run(work->context, work, &work->error);
    work->ended = true;
    work->wake();
    return NULL;
}

bool workers_start(Workers *workers, const WorkKind *kind, void *context, Error *error)
{
    workers_abandon(workers, kind);
    Work *work = NEW(Work, 1, error);
    if (work) {
        work->kind = kind;
        work->context = context;
        work->task.threads = workers->threads;
        work->started = clock_seconds();
        work->workers = workers;
        work->wake = workers->wake;
        work->next = workers->first;
        if (thread_start(&work->thread, run_work, work)) {
            workers->first = work;
            return true;
        }
        FAIL(error, "cannot start a thread: out of memory or processes");
    }
    free(work);
    kind->release(context);
    return false;
}

Work *workers_find(const Workers *workers, const WorkKind *kind)
{
    for (Work *work = workers->first; work; work = work->next)
        if (work->kind == kind && !work->abandoned)
            return work;
    return NULL;
}

const char *work_label(const Work *work)
{
    const char *waiting = work->task.waiting;
    return waiting ? waiting : work->kind->label;
}

Work *workers_oldest(const Workers *workers)
{
    Work *oldest = NULL;
    for (Work *work = workers->first; work; work = work->next)
        if (work_label(work) && !work->abandoned)
            oldest = work;
    return oldest;
}

static void abandon(Work *work)
{
    work->abandoned = true;
    task_cancel(&work->task);
}

void workers_abandon(Workers *workers, const WorkKind *kind)
{
    Work *work = workers_find(workers, kind);
    if (work)
        abandon(work);
}

void workers_abandon_all(Workers *workers)
{
    for (Work *work = workers->first; work; work = work->next)
        if (!work->kind->lasting)
            abandon(work);
}

static void deliver_news(Work *work)
{
    void *news = atomic_exchange(&work->news, NULL);
    if (!news)
        return;
    if (!work->abandoned)
        work->kind->show_news(work->workers->owner, work->context, news);
    work->kind->free_news(news);
}

/* It leaves the list first, because `finish` may start more work. */
static void retire(Workers *workers, Work *work)
{
    Work **link = &workers->first;
    while (*link != work)
        link = &(*link)->next;
    *link = work->next;
    pthread_join(work->thread, NULL);
    deliver_news(work);
    if (!work->abandoned)
        work->kind->finish(workers->owner, work->context, work->succeeded ? NULL : &work->error);
    work->kind->release(work->context);
    free(work);
}

static Work *find_ended(const Workers *workers)
{
    Work *work = workers->first;
    while (work && !work->ended)
        work = work->next;
    return work;
}

void workers_collect(Workers *workers)
{
    for (Work *work = workers->first; work; work = work->next)
        deliver_news(work);
    for (Work *work; (work = find_ended(workers));)
        retire(workers, work);
}

void workers_stop(Workers *workers)
{
    for (Work *work = workers->first; work; work = work->next)
        abandon(work);
    double deadline = clock_seconds() + STOP_SECONDS;
    for (Work *work; (work = workers->first);) {
        if (work->ended || work->kind->lasting) {
            retire(workers, work);
        } else if (clock_seconds() < deadline) {
            nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
        } else {
            pthread_detach(work->thread);
            workers->first = work->next;
            work->next = left_running;
            left_running = work;
        }
    }
}

void work_post(Work *work, void *news)
{
    void *unseen = atomic_exchange(&work->news, news);
    if (unseen)
        work->kind->free_news(unseen);
    else
        work->wake();
}
