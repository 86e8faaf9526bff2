/* Where a command's result goes. A save and -o's file never depend on standard output. */
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/ascii.h"
#include "base/memory.h"
#include "base/overwrite.h"
#include "base/whole_file.h"
#include "cli/frame.h"
#include "cli/options.h"

enum {
    STALL_MILLISECONDS = 200,
};

/* A stream that remembers why it failed, which stdio does not. */
typedef struct {
    FILE *stream;
    int descriptor;
    int cause;    /* the errno of the first failure, or 0 */
    bool is_pipe; /* or a socket: its reader may stall, as a pager does */
    char *held;   /* what a stalled reader gets after the save */
    size_t held_length;
    size_t held_capacity;
} Outlet;

static Outlet standard;
static Outlet named;
static WholeFile file;
static const Task *task;
static bool save_is_due;
static bool puts_off_sigpipe;
static Error file_failure;

static bool is_stalled(const Outlet *outlet)
{
    struct pollfd wait = {.fd = outlet->descriptor, .events = POLLOUT};
    return outlet->held || poll(&wait, 1, STALL_MILLISECONDS) <= 0;
}

static void hold(Outlet *outlet, const char *bytes, size_t length)
{
    Error error;
    if (!GROW(outlet->held, outlet->held_capacity, outlet->held_length + length, &error)) {
        outlet->cause = ENOMEM;
        return;
    }
    memcpy(outlet->held + outlet->held_length, bytes, length);
    outlet->held_length += length;
}

/* Returns how much it wrote before a failure, or before a stall that a save must not wait for. */
static size_t deliver(Outlet *outlet, const char *bytes, size_t length)
{
    bool must_not_block = save_is_due && outlet->is_pipe;
    size_t done = 0;
    while (done < length && !outlet->cause && !(must_not_block && is_stalled(outlet))) {
        size_t part = must_not_block && length - done > PIPE_BUF ? PIPE_BUF : length - done;
        ssize_t written = write(outlet->descriptor, bytes + done, part);
        if (written >= 0)
            done += written;
        else if (errno != EINTR || task_cancelled(task))
            outlet->cause = errno;
    }
    return done;
}

/* Before a save it hides a failure, so that the command goes on. */
static ssize_t write_outlet(void *cookie, const char *bytes, size_t length)
{
    Outlet *outlet = cookie;
    size_t done = deliver(outlet, bytes, length);
    if (done < length && !outlet->cause)
        hold(outlet, bytes + done, length - done);
    return outlet->cause && !save_is_due ? 0 : (ssize_t)length;
}

/* A terminal keeps its own stream, by which the writers know it. */
static bool outlet_open(Outlet *outlet, FILE *stream, Error *error)
{
    struct stat facts;
    *outlet = (Outlet){.stream = stream, .descriptor = fileno(stream)};
    outlet->is_pipe = fstat(outlet->descriptor, &facts) == 0 &&
                      (S_ISFIFO(facts.st_mode) || S_ISSOCK(facts.st_mode));
    if (!isatty(outlet->descriptor))
        outlet->stream = fopencookie(outlet, "w", (cookie_io_functions_t){.write = write_outlet});
    return outlet->stream || FAIL_MEMORY(error);
}

static void outlet_close(Outlet *outlet)
{
    if (outlet->stream && fileno(outlet->stream) < 0)
        fclose(outlet->stream);
    outlet->stream = NULL;
    if (outlet->held && !task_cancelled(task))
        deliver(outlet, outlet->held, outlet->held_length);
    free(outlet->held);
    outlet->held = NULL;
}

static void put_off_sigpipe(void)
{
    puts_off_sigpipe |= signal(SIGPIPE, SIG_IGN) == SIG_DFL;
}

static void set_output(const Call *call, const char *path)
{
    overwrite_set_output(path, call->command->input ? call->command->input : "this input");
}

bool call_output_to(Call *call, const char *path, Error *error)
{
    if (strcmp(path, "-") == 0)
        return true;
    if (!whole_file_open(&file, path, error))
        return false;
    set_output(call, path);
    if (file.draft) {
        progress_remove_on_signal(file.draft);
        put_off_sigpipe();
    }
    return outlet_open(&named, file.stream, error);
}

bool output_start(Call *call, Error *error)
{
    static const char standard_path[] = "/dev/stdout";
    const char *path = call_text(call, &option_output);
    task = call->task;
    save_is_due = call_text(call, &option_save) != NULL;
    if (save_is_due)
        put_off_sigpipe();
    /* The shell's >> can spoil a file as well as -o can. */
    set_output(call, standard_path);
    return (overwrite_check_output(standard_path, error) && outlet_open(&standard, stdout, error) &&
            (!path || call_output_to(call, path, error))) ||
           output_end(false, error);
}

FILE *call_standard_output(void)
{
    return standard.stream;
}

FILE *call_output(Call *call)
{
    (void)call;
    progress_stop();
    /* A result that is to be saved is finished work, even while it is being written. */
    progress_be_patient(save_is_due);
    return named.stream ? named.stream : standard.stream;
}

JsonWriter call_json(Call *call)
{
    JsonWriter json = {.stream = call_output(call)};
    json_begin(&json, NULL, '{');
    return json;
}

bool write_table_to(FILE *stream, Table *table, Format format, Error *error)
{
    if (format != FORMAT_CSV && (stream == call_standard_output() || stream == stderr) &&
        ascii_is_needed())
        table_make_plain(table);
    table->room = terminal_columns(stream);
    bool ok = (format == FORMAT_CSV ? table_write_csv : table_write_text)(table, stream, error);
    table_free(table);
    return ok;
}

bool call_write_table(Call *call, Table *table, Error *error)
{
    return write_table_to(call_output(call), table, call->format, error);
}

bool call_write_plot(Call *call, Plot *plot, Error *error)
{
    bool ok = plot_write_svg(plot, call_output(call), error);
    plot_free(plot);
    return ok;
}

static void end_file(bool keep)
{
    if (!file.stream)
        return;
    outlet_close(&named);
    if (named.cause)
        FAIL(&file_failure, "%s: cannot write: %s", file.path, strerror(named.cause));
    if (keep && !named.cause)
        whole_file_commit(&file, &file_failure);
    else
        whole_file_abandon(&file);
}

void call_output_done(void)
{
    fflush(standard.stream);
    /* A pipe's reader may stall, so it waits for output_end(). */
    if (named.is_pipe)
        fflush(named.stream);
    else
        end_file(true);
}

bool output_end(bool ok, Error *error)
{
    if (standard.stream)
        fflush(standard.stream);
    if (named.stream)
        fflush(named.stream);
    bool hid_failures = save_is_due;
    save_is_due = false;
    progress_be_patient(false);
    end_file(ok || named.is_pipe);
    outlet_close(&standard);
    if (standard.cause && !file_failure.kind)
        FAIL(&file_failure, "standard output: %s", strerror(standard.cause));
    if (!file_failure.kind)
        return ok && task_continue(task, error);
    /* Unless it was hidden from the command, the command's own failure only follows from it. */
    if (!ok && hid_failures && error->kind != ERROR_CANCELLED)
        call_warn("slbr: %s", error->message);
    *error = file_failure;
    return false;
}

void output_pass_on_signal(void)
{
    if (!puts_off_sigpipe || (standard.cause != EPIPE && named.cause != EPIPE))
        return;
    signal(SIGPIPE, SIG_DFL);
    raise(SIGPIPE);
}
