#include "ui/terminal/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <semaphore.h>
#include <signal.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/ascii.h"
#include "base/clock.h"
#include "base/task.h"

/* The main loop has this long to notice a signal, and once it has, to end after a second one. That
 * covers its wait for a locked database. */
#define PATIENCE_SECONDS 3.0
#define GRACE_SECONDS 0.5 /* to notice a second signal */

enum {
    RESCUE_SECONDS = 30,
    LOOK_NANOSECONDS = 10 * 1000 * 1000,
};

static void on_ending(int number);
static void on_resize(int number);
static void on_job_control(int number);
static void on_fault(int number);

static struct {
    int number;
    void (*handler)(int);
    struct sigaction before;
} handled[] = {
    {.number = SIGINT, .handler = on_ending},       {.number = SIGTERM, .handler = on_ending},
    {.number = SIGHUP, .handler = on_ending},       {.number = SIGQUIT, .handler = on_ending},
    {.number = SIGWINCH, .handler = on_resize},     {.number = SIGCONT, .handler = on_job_control},
    {.number = SIGTSTP, .handler = on_job_control}, {.number = SIGSEGV, .handler = on_fault},
    {.number = SIGBUS, .handler = on_fault},        {.number = SIGFPE, .handler = on_fault},
    {.number = SIGILL, .handler = on_fault},        {.number = SIGABRT, .handler = on_fault},
};

static atomic_int ends[2] = {-1, -1};
static atomic_int ending;
static atomic_bool insisted;
static atomic_bool noticed;
static volatile sig_atomic_t suspending;
static void (*restore_terminal)(void);

/* The guard is a thread that ends the program when the main loop will not. */
static struct {
    pthread_t thread;
    sem_t alarm;
    atomic_bool dismissed;
    atomic_bool halted; /* the main thread */
    Rescue *rescue;
    void *context;
} guard;

void signals_wake(void)
{
    int before = errno;
    /* A full pipe is awake already. */
    ssize_t ignored = write(ends[1], "", 1);
    (void)ignored;
    errno = before;
}

static void on_ending(int number)
{
    /* A closed terminal may send two of its own. */
    if (atomic_exchange(&ending, number) && number != SIGHUP)
        insisted = true;
    sem_post(&guard.alarm);
    signals_wake();
}

static void on_resize(int number)
{
    (void)number;
    signals_wake();
}

/* Finding this handler, curses leaves SIGTSTP alone. Its own ignores it during a refresh(). */
static void on_job_control(int number)
{
    suspending = number == SIGTSTP;
    signals_wake();
}

static void restore_handlers(void)
{
    for (int i = 0; i < COUNT_OF(handled); i++)
        sigaction(handled[i].number, &handled[i].before, NULL);
}

static void on_fault(int number)
{
    restore_handlers();
    restore_terminal();
    raise(number);
}

/* Stops the main thread for good, so that the guard can read its state. */
static void on_halt(int number)
{
    (void)number;
    guard.halted = true;
    for (;;)
        pause();
}

static void on_overdue(int number)
{
    (void)number;
    on_fault(SIGKILL);
}

static void look_again(void)
{
    nanosleep(&(struct timespec){.tv_nsec = LOOK_NANOSECONDS}, NULL);
}

static void handle(int number, void (*handler)(int), struct sigaction *before)
{
    struct sigaction action = {.sa_flags = SA_RESTART};
    action.sa_handler = handler;
    sigaction(number, &action, before);
}

/* The main thread may stop with a lock that the rescue needs, so an alarm bounds it. */
static _Noreturn void take_over(void)
{
    Error error;
    handle(SIGUSR1, on_halt, NULL);
    handle(SIGALRM, on_overdue, NULL);
    alarm(RESCUE_SECONDS);
    kill(getpid(), SIGUSR1);
    while (!guard.halted)
        look_again();
    guard.rescue(guard.context, &error);
    restore_terminal();
    fputs("slbr: ", stderr);
    ascii_write_for_locale(stderr, error.message);
    putc('\n', stderr);
    _exit(1);
}

static void *run_guard(void *unused)
{
    while (!ending && !guard.dismissed)
        sem_wait(&guard.alarm);
    double first = clock_seconds();
    for (double last_calm = first; !guard.dismissed; look_again()) {
        double now = clock_seconds();
        last_calm = insisted ? last_calm : now;
        if (noticed ? now - last_calm > PATIENCE_SECONDS
                    : now - last_calm > GRACE_SECONDS || now - first > PATIENCE_SECONDS)
            take_over();
    }
    return unused;
}

void signals_guard(Rescue *rescue, void *context)
{
    guard.rescue = rescue;
    guard.context = context;
    if (!thread_start(&guard.thread, run_guard, NULL))
        guard.rescue = NULL;
}

void signals_dismiss_guard(void)
{
    guard.dismissed = true;
    sem_post(&guard.alarm);
    if (guard.rescue)
        pthread_join(guard.thread, NULL);
}

bool signals_start(void (*restore)(void), Error *error)
{
    int opened[2];
    if (pipe(opened) != 0)
        return FAIL(error, "cannot open a pipe: %s", strerror(errno));
    for (int i = 0; i < 2; i++) {
        fcntl(opened[i], F_SETFL, O_NONBLOCK);
        ends[i] = opened[i];
    }
    sem_init(&guard.alarm, 0, 0);
    restore_terminal = restore;
    for (int i = 0; i < COUNT_OF(handled); i++)
        handle(handled[i].number, handled[i].handler, &handled[i].before);
    return true;
}

void signals_stop(void)
{
    restore_handlers();
    /* The end for writing goes first, since work that was left running may still use it. */
    for (int i = 1; i >= 0; i--)
        close(atomic_exchange(&ends[i], -1));
}

int signals_descriptor(void)
{
    return ends[0];
}

void signals_drain(void)
{
    char bytes[256];
    while (read(ends[0], bytes, sizeof bytes) > 0)
        continue;
}

bool signals_suspending(void)
{
    return suspending;
}

void signals_suspend(void)
{
    struct sigaction own;
    int row = 0;
    while (handled[row].number != SIGTSTP)
        row++;
    suspending = false;
    sigaction(SIGTSTP, &handled[row].before, &own);
    raise(SIGTSTP);
    sigaction(SIGTSTP, &own, NULL);
}

int signals_ending(void)
{
    noticed = ending != 0;
    return ending;
}
