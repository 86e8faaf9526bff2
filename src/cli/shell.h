/* Runs a command that was typed on the command line. Nothing that was read may be passed as one. */
#ifndef SLBR_CLI_SHELL_H
#define SLBR_CLI_SHELL_H

#include "base/task.h"
#include "base/text.h"

typedef struct {
    const char *command;
    FILE *input; /* a file, flushed and at its start */
    double time_limit;
    size_t most_output;
} ShellRequest;

typedef struct {
    char *output; /* free() it, also after a failure */
    size_t length;
    size_t capacity;
    char said[256]; /* the end of its standard error */
    size_t said_length;
} ShellResult;

/* Fails unless the command ends in time, with status 0. Its process group outlives neither this
 * call nor the program, however that ends. */
bool shell_run(ShellResult *result, const ShellRequest *request, const Task *task, Error *error);

/* The end of its standard error, or else of its output, as one clean line; perhaps "". */
Sentence shell_last_words(const ShellResult *result);

#endif
