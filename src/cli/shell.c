#include "cli/shell.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"

/* A second shell in the command's group reads a pipe that only this program holds. So the group
 * ends with the program even where no handler runs, or one ends it at once. */
#define GUARD "read line; kill -s KILL 0"

enum {
    TICK_MILLISECONDS = 10,
    CHUNK = 1 << 16,
};

/* A child's pipes, by the streams of the command; the first is the guard's input. */
typedef struct {
    int pipes[3][2];
    pid_t command;
    pid_t guard;
} Child;

/* `group` is 0 for a new one. Returns an errno. */
static int spawn(pid_t *pid, const char *command, const int streams[3], pid_t group)
{
    char *const words[] = {(char[]){"sh"}, (char[]){"-c"}, (char *)(uintptr_t)command, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t ignored;
    sigemptyset(&ignored);
    sigaddset(&ignored, SIGPIPE);
    sigaddset(&ignored, SIGXFSZ);
    int cause = posix_spawn_file_actions_init(&actions);
    if (cause)
        return cause;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    posix_spawnattr_setpgroup(&attributes, group);
    posix_spawnattr_setsigdefault(&attributes, &ignored);
    for (int i = 0; i < 3 && !cause; i++)
        cause = posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    if (!cause)
        cause = posix_spawn(pid, "/bin/sh", &actions, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

static bool start(Child *child, const ShellRequest *request, Error *error)
{
    int cause = 0;
    for (int i = 0; i < 3 && !cause; i++)
        cause = pipe2(child->pipes[i], O_CLOEXEC) == 0 ? 0 : errno;
    int streams[] = {child->pipes[0][0], child->pipes[1][1], child->pipes[2][1]};
    /* If it were ignored, the command's status would be lost. */
    signal(SIGCHLD, SIG_DFL);
    /* The guard leads the group, so that the command never runs without it. */
    if (!cause)
        cause = spawn(&child->guard, GUARD, streams, 0);
    streams[0] = fileno(request->input);
    if (!cause)
        cause = spawn(&child->command, request->command, streams, child->guard);
    return !cause || FAIL(error, "cannot start the shell: %s", strerror(cause));
}

static void stop(const Child *child)
{
    const pid_t members[] = {child->command, child->guard};
    if (child->guard > 0)
        kill(-child->guard, SIGKILL);
    for (int i = 0; i < COUNT_OF(members); i++)
        while (members[i] > 0 && kill(members[i], SIGKILL) == 0 &&
               waitpid(members[i], NULL, 0) < 0 && errno == EINTR)
            continue;
    for (int i = 0; i < 6; i++)
        if (child->pipes[i / 2][i % 2] >= 0)
            close(child->pipes[i / 2][i % 2]);
}

static bool read_output(ShellResult *result, int from, size_t most, Error *error)
{
    if (!GROW(result->output, result->capacity, result->length + CHUNK, error))
        return false;
    ssize_t count = read(from, result->output + result->length, CHUNK);
    result->length += count > 0 ? count : 0;
    return result->length <= most ||
           FAIL(error, "it was stopped for printing far more than a reservation needs");
}

static void read_words(ShellResult *result, int from)
{
    char text[sizeof result->said + CHUNK];
    memcpy(text, result->said, result->said_length);
    ssize_t count = read(from, text + result->said_length, CHUNK);
    size_t length = result->said_length + (count > 0 ? count : 0);
    result->said_length = length < sizeof result->said ? length : sizeof result->said;
    memcpy(result->said, text + length - result->said_length, result->said_length);
}

static bool check_ending(const siginfo_t *ending, Error *error)
{
    if (ending->si_code != CLD_EXITED)
        return FAIL(error, "it was ended by signal %d (%s)", ending->si_status,
                    strsignal(ending->si_status));
    return ending->si_status == 0 || FAIL(error, "it ended with status %d", ending->si_status);
}

/* It waits for the command and not for the pipes' end, which what it left behind may put off. */
static bool watch(ShellResult *result, const Child *child, const ShellRequest *request,
                  const Task *task, Error *error)
{
    double deadline = clock_seconds() + request->time_limit;
    siginfo_t ending = {0};
    while (task_continue(task, error)) {
        struct pollfd pipes[] = {{child->pipes[1][0], POLLIN, 0}, {child->pipes[2][0], POLLIN, 0}};
        if (!ending.si_pid &&
            waitid(P_PID, child->command, &ending, WEXITED | WNOHANG | WNOWAIT) == 0 &&
            ending.si_pid)
            kill(-child->guard, SIGKILL);
        int ready = poll(pipes, COUNT_OF(pipes), ending.si_pid ? 0 : TICK_MILLISECONDS);
        if (ready == 0 && ending.si_pid)
            return check_ending(&ending, error);
        if (pipes[1].revents)
            read_words(result, pipes[1].fd);
        if (pipes[0].revents && !read_output(result, pipes[0].fd, request->most_output, error))
            return false;
        if (clock_seconds() > deadline)
            return FAIL(error, "it was stopped after %g s, which --time-limit sets",
                        request->time_limit);
    }
    return false;
}

bool shell_run(ShellResult *result, const ShellRequest *request, const Task *task, Error *error)
{
    Child child = {.pipes = {{-1, -1}, {-1, -1}, {-1, -1}}};
    *result = (ShellResult){0};
    bool ok = start(&child, request, error) && watch(result, &child, request, task, error);
    stop(&child);
    return ok;
}

Sentence shell_last_words(const ShellResult *result)
{
    const char *bytes = result->said_length ? result->said : result->output;
    size_t length = result->said_length ? result->said_length : result->length;
    size_t first = length > sizeof result->said ? length - sizeof result->said : 0;
    char end[sizeof result->said + 1] = "";
    for (size_t i = first; i < length; i++)
        end[i - first] = (char)(bytes[i] ? bytes[i] : ' ');
    Sentence words = {""};
    const char *gap = length < sizeof result->said ? "" : "…";
    for (const char *at = end; *at;) {
        const char *from = at;
        uint32_t code = text_next(&at);
        if (code == ' ' || code == TEXT_INVALID || text_is_control(code)) {
            gap = *words.text ? " " : gap;
            continue;
        }
        APPEND(words.text, "%s%.*s", gap, (int)(at - from), from);
        gap = "";
    }
    return words;
}
