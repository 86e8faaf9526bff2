#include "base/task.h"

#include <limits.h>
#include <sched.h>
#include <signal.h>
#include <unistd.h>

#include "base/limits.h"

typedef struct {
    Task *task;
    TaskStep *step;
    void *context;
    int count;
    int batch;
    atomic_int next;
    atomic_int workers;
    atomic_int failed_at;
    pthread_mutex_t lock;
    Error *error;
} Loop;

static int core_count(void)
{
#ifdef CPU_COUNT
    /* Under a batch scheduler, only some of the machine's cores are ours. */
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}

int task_threads(const Task *task)
{
    if (!task)
        return 1;
    int threads = task->threads > 0 ? task->threads : core_count();
    return threads < LIMIT_THREADS ? threads : LIMIT_THREADS;
}

void task_cancel(Task *task)
{
    if (task)
        task->cancelled = true;
}

bool task_cancelled(const Task *task)
{
    for (; task; task = task->parent)
        if (task->cancelled)
            return true;
    return false;
}

bool task_continue(const Task *task, Error *error)
{
    if (!task_cancelled(task))
        return true;
    error_set(error, ERROR_CANCELLED, "cancelled");
    return false;
}

void task_begin(Task *task, const char *stage, int64_t total)
{
    if (!task)
        return;
    task->done = 0;
    task->total = total;
    task->stage = stage;
}

void task_advance(Task *task, int64_t steps)
{
    if (task)
        task->done += steps;
}

bool thread_start(pthread_t *thread, void *(*run)(void *), void *argument)
{
    sigset_t blocked;
    sigset_t before;
    sigfillset(&blocked);
    /* A fault must still reach the handler that restores the terminal. */
    sigdelset(&blocked, SIGSEGV);
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGFPE);
    sigdelset(&blocked, SIGILL);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    bool started = pthread_create(thread, NULL, run, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

static void record_failure(Loop *loop, int index, const Error *error)
{
    pthread_mutex_lock(&loop->lock);
    if (index < loop->failed_at) {
        loop->failed_at = index;
        *loop->error = *error;
    }
    pthread_mutex_unlock(&loop->lock);
}

static void *work(void *argument)
{
    Loop *loop = argument;
    int worker = loop->workers++;
    Error error = {0};
    for (;;) {
        int first = atomic_fetch_add(&loop->next, loop->batch);
        if (first >= loop->count || first > loop->failed_at)
            return NULL;
        int end = loop->count - first > loop->batch ? first + loop->batch : loop->count;
        for (int index = first; index < end; index++) {
            if (!task_continue(loop->task, &error) ||
                !loop->step(loop->context, worker, index, &error)) {
                record_failure(loop, index, &error);
                return NULL;
            }
        }
        task_advance(loop->task, end - first);
    }
}

bool task_for_each(Task *task, int count, TaskStep *step, void *context, Error *error)
{
    int threads = task_threads(task);
    Loop loop = {.task = task,
                 .step = step,
                 .context = context,
                 .count = count,
                 .batch = 1 + count / (256 * threads),
                 .failed_at = INT_MAX,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .error = error};

    /* If a thread cannot start, the others do its share. */
    pthread_t others[LIMIT_THREADS];
    int started = 0;
    while (started + 1 < threads && started + 1 < count &&
           thread_start(&others[started], work, &loop))
        started++;
    work(&loop);
    for (int i = 0; i < started; i++)
        pthread_join(others[i], NULL);
    return loop.failed_at == INT_MAX;
}
