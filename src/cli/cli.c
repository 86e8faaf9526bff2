#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/frame.h"
#include "cli/options.h"
#include "config.h"
#include "model/family.h"
#include "store/database.h"

enum {
    EXIT_USAGE = 2,
};

static bool check_operands(const Call *call, Error *error)
{
    const Command *command = call->command;
    if (call->operand_count < command->least_operands)
        return FAIL_USAGE(error, "usage: slbr %s %s", command->name, command->operands);
    if (call->operand_count > command->most_operands)
        return FAIL_USAGE(error, "\"%.200s\" is one argument too many",
                          call->operands[command->most_operands]);
    return true;
}

static bool run_command(Call *call, Error *error)
{
    if (!check_operands(call, error) || !output_start(call, error))
        return false;
    progress_start(call->task);
    bool ok = call->command->run(call, error) && task_continue(call->task, error);
    progress_stop();
    ok = output_end(ok, error);
    progress_end();
    return ok;
}

/* The usual database stays safe while --db names another. */
static bool protect_databases(const Call *call, Error *error)
{
    const char *named = call_text(call, &option_db);
    return store_protect(NULL, error) && (!named || store_protect(named, error));
}

/* A file that took the number of a closed stream would get what is written to that stream. */
static void occupy_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

/* A bare word that is neither a file nor a family was most likely meant as a command. */
static bool check_first_word(const char *word, Error *error)
{
    if (word[0] == '-' || strpbrk(word, "./:") || family_find(word) || access(word, F_OK) == 0)
        return true;
    Suggestion suggestion = {.typed = word};
    for (int i = 0; command_at(i); i++)
        suggestion_offer(&suggestion, command_at(i)->name);
    for (int i = 0; family_at(i); i++)
        suggestion_offer(&suggestion, family_at(i)->name);
    if (suggestion.nearest)
        return FAIL_USAGE(error, "\"%.200s\" is no command, family or file; did you mean %s?", word,
                          suggestion.nearest);
    return FAIL_USAGE(error, "\"%.200s\" is no command, family or file", word);
}

static bool show_help(const char *name, Error *error)
{
    const Command *command = name ? command_find(name) : &interface_command;
    if (command)
        help_write(command, stdout);
    return command || FAIL_USAGE(error, "there is no command \"%.200s\"", name);
}

static bool run(Call *call, int count, char *const *words, OpenInterface *open, Error *error)
{
    if (count > 0 && strcmp(words[0], "help") == 0)
        return show_help(count > 1 ? words[1] : NULL, error);
    if (count > 1 && strcmp(words[0], "--complete") == 0) {
        completion_write(count - 1, words + 1, stdout);
        return true;
    }
    if (count > 0 && !command_find(words[0]) && !check_first_word(words[0], error))
        return false;
    if (!arguments_parse(call, count, words, error) || !protect_databases(call, error))
        return false;
    if (call_text(call, &option_help))
        help_write(call->command, stdout);
    else if (call_text(call, &option_version))
        puts(PACKAGE_STRING);
    else if (call->command == &interface_command)
        return check_operands(call, error) && interface_run(call, open, error);
    else
        return run_command(call, error);
    return true;
}

int cli_main(int count, char *const *arguments, OpenInterface *open_interface,
             WriteFilm *write_film)
{
    /* A limit on the size of files should be an error like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    occupy_closed_streams();
    Task task = {0};
    Call call = {.command = &interface_command, .task = &task, .write_film = write_film};
    Error error;
    bool ok = run(&call, count - 1, arguments + 1, open_interface, &error);
    free(call.operands);
    if (ok && (fflush(stdout) != 0 || ferror(stdout)))
        ok = FAIL(&error, "standard output: %s", strerror(errno));
    if (ok)
        return EXIT_SUCCESS;
    progress_pass_on_signal();
    output_pass_on_signal();
    call_warn("slbr: %s", error.message);
    if (error.kind != ERROR_USAGE)
        return EXIT_FAILURE;
    call_warn("Try \"slbr %s%s--help\".", call.command->name, *call.command->name ? " " : "");
    return EXIT_USAGE;
}
