/* Standard error while a command runs, and the signals that stop one. */
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "base/ascii.h"
#include "base/clock.h"
#include "cli/frame.h"

#define QUIET_SECONDS 0.5
#define GRACE_SECONDS 0.25 /* for a cancelled command to end by itself */
#define ERASE_LINE "\r\033[K"
#define LINE_UP "\033[A"

enum {
    BAR_WIDTH = 24,
    TICK_NANOSECONDS = 100 * 1000 * 1000,
};

static Task *watched;
static atomic_int caught;
static atomic_bool stops_softly;
static atomic_bool stop_requested;
static atomic_bool patient;
static char drafts[2][PATH_MAX]; /* copies that a signal handler can always read */

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t ended = PTHREAD_COND_INITIALIZER;
static pthread_t watcher;
static bool watching;
static bool painting;
static bool bar_shown;
static int preview_lines; /* above the bar */
static int preview_width;
static atomic_bool resumed; /* since the preview, so that the shell's lines may lie below it */

int terminal_columns(FILE *stream)
{
    struct winsize window;
    return ioctl(fileno(stream), TIOCGWINSZ, &window) == 0 ? window.ws_col : 0;
}

/* Line by line, since some terminals keep a screen that is cleared at once. */
static void erase_progress(void)
{
    if (bar_shown || preview_lines > 0)
        fputs(ERASE_LINE, stderr);
    bool in_place = !atomic_exchange(&resumed, false) && terminal_columns(stderr) == preview_width;
    for (int line = 0; in_place && line < preview_lines; line++)
        fputs(LINE_UP ERASE_LINE, stderr);
    bar_shown = false;
    preview_lines = 0;
}

static void paint_bar(double seconds)
{
    static const char full[] = "########################";
    const char *stage = watched->waiting ? "Waiting" : watched->stage;
    int64_t total = watched->waiting ? 0 : watched->total;
    int64_t done = watched->done;
    if (!stage)
        return;
    char bar[BAR_WIDTH + 24] = "";
    if (total > 0 && done <= total)
        snprintf(bar, sizeof bar, "[%-*.*s] %3d%% ", BAR_WIDTH, (int)(BAR_WIDTH * done / total),
                 full, (int)(100 * done / total));
    char line[128];
    snprintf(line, sizeof line, "%.36s %s%.0f s", stage, bar, seconds);
    int columns = terminal_columns(stderr);
    fprintf(stderr, ERASE_LINE "%.*s", columns > 0 ? columns - 1 : (int)sizeof line, line);
    bar_shown = true;
}

/* Safe from any thread, and in a signal handler. */
static void end_by(int number)
{
    for (int i = 0; i < COUNT_OF(drafts); i++)
        if (*drafts[i])
            unlink(drafts[i]);
    signal(number, SIG_DFL);
    kill(getpid(), number);
}

static void *watch(void *unused)
{
    double start = clock_seconds();
    double last_calm = start;
    pthread_mutex_lock(&lock);
    while (watching) {
        double now = clock_seconds();
        if (!caught || patient)
            last_calm = now;
        if (now - last_calm >= GRACE_SECONDS) {
            erase_progress();
            end_by(caught);
        } else if (painting && now - start >= QUIET_SECONDS) {
            paint_bar(now - start);
        }
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += TICK_NANOSECONDS;
        until.tv_sec += until.tv_nsec / 1000000000;
        until.tv_nsec %= 1000000000;
        pthread_cond_timedwait(&ended, &lock, &until);
    }
    pthread_mutex_unlock(&lock);
    return unused;
}

static void on_signal(int number)
{
    if (number == SIGINT && stops_softly && !watched->waiting &&
        !atomic_exchange(&stop_requested, true))
        return;
    /* A second signal ends the program at once. A closed terminal may send two of its own. */
    if (atomic_exchange(&caught, number) && number != SIGHUP)
        end_by(number);
    task_cancel(watched);
}

static void on_resume(int number)
{
    (void)number;
    resumed = true;
}

static void announce_wait(const char *sentence)
{
    call_warn("%s Ctrl-C cancels.", sentence);
}

void progress_start(Task *task)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    watched = task;
    task->announce_wait = announce_wait;
    for (int i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction before;
        struct sigaction action = {0};
        action.sa_handler = on_signal;
        /* Under nohup, what is ignored must stay so. */
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);
    }
    struct sigaction resuming = {.sa_flags = SA_RESTART};
    resuming.sa_handler = on_resume;
    sigaction(SIGCONT, &resuming, NULL);
    painting = isatty(STDERR_FILENO);
    watching = true;
    if (!thread_start(&watcher, watch, NULL))
        watching = painting = false;
}

void progress_stop(void)
{
    pthread_mutex_lock(&lock);
    painting = false;
    erase_progress();
    pthread_mutex_unlock(&lock);
}

void progress_end(void)
{
    pthread_mutex_lock(&lock);
    bool was_watching = watching;
    watching = false;
    pthread_cond_signal(&ended);
    pthread_mutex_unlock(&lock);
    if (was_watching)
        pthread_join(watcher, NULL);
}

void progress_be_patient(bool is_patient)
{
    patient = is_patient;
}

void progress_remove_on_signal(const char *path)
{
    text_copy(drafts[*drafts[0] != 0], PATH_MAX, path);
}

void progress_pass_on_signal(void)
{
    if (caught)
        end_by(caught);
}

const atomic_bool *call_stop_flag(void)
{
    stops_softly = true;
    return &stop_requested;
}

void call_warn(const char *format, ...)
{
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    pthread_mutex_lock(&lock);
    erase_progress();
    ascii_write_for_locale(stderr, text);
    putc('\n', stderr);
    pthread_mutex_unlock(&lock);
}

/* In the background or before a pager, going up would erase what another program wrote. */
static bool owns_terminal(void)
{
    const char *kind = getenv("TERM");
    return kind && strcmp(kind, "dumb") != 0 && isatty(STDOUT_FILENO) &&
           tcgetpgrp(STDERR_FILENO) == getpgrp();
}

/* 0 if a line would wrap or scroll away, and so could not be erased. */
static int count_fitting_lines(char *text)
{
    struct winsize window;
    int lines = 0;
    bool fits = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0;
    for (char *end; fits && (end = strchr(text, '\n')); text = end + 1) {
        *end = '\0';
        fits = text_width(text) < window.ws_col && ++lines < window.ws_row;
        *end = '\n';
    }
    return fits ? lines : 0;
}

static void show_preview(char *text)
{
    int lines = count_fitting_lines(text);
    pthread_mutex_lock(&lock);
    if (painting && lines > 0) {
        erase_progress();
        fputs(text, stderr);
        preview_lines = lines;
        preview_width = terminal_columns(stderr);
    }
    pthread_mutex_unlock(&lock);
}

void call_preview(Table *table)
{
    char *text = NULL;
    size_t length;
    Error unused;
    FILE *stream = owns_terminal() ? open_memstream(&text, &length) : NULL;
    if (stream) {
        if (ascii_is_needed())
            table_make_plain(table);
        bool written = table_write_text(table, stream, &unused);
        if (fclose(stream) == 0 && written)
            show_preview(text);
    }
    free(text);
    table_free(table);
}
