#include "ui/terminal/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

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

static int ends[2] = {-1, -1};
static volatile sig_atomic_t ending;
static volatile sig_atomic_t suspending;
static void (*restore_terminal)(void);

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
    ending = number;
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

bool signals_start(void (*restore)(void), Error *error)
{
    if (pipe(ends) != 0)
        return FAIL(error, "cannot open a pipe: %s", strerror(errno));
    for (int i = 0; i < 2; i++)
        fcntl(ends[i], F_SETFL, O_NONBLOCK);
    restore_terminal = restore;
    for (int i = 0; i < COUNT_OF(handled); i++) {
        struct sigaction action = {.sa_flags = SA_RESTART};
        action.sa_handler = handled[i].handler;
        sigaction(handled[i].number, &action, &handled[i].before);
    }
    return true;
}

void signals_stop(void)
{
    restore_handlers();
    for (int i = 0; i < 2; i++) {
        close(ends[i]);
        ends[i] = -1;
    }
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
    return ending;
}
