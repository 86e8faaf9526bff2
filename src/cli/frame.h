/* What the files that run a command line share. Commands need only command.h. */
#ifndef SLBR_CLI_FRAME_H
#define SLBR_CLI_FRAME_H

#include "base/text.h"
#include "cli/cli.h"
#include "cli/command.h"

/* slbr without a command. It has no `run`: interface_run() stands for that. */
extern const Command interface_command;
extern const Option option_version;
bool interface_run(const Call *call, OpenInterface *open, Error *error);

ShortText option_name(const Option *option);

/* The index of the option that a word such as "--seed=2" or "-k3" names, or -1. */
int arguments_find_option(const Command *command, const char *word);

/* Fills the call from the words after the program's name. Free its `operands` in any case. */
bool arguments_parse(Call *call, int count, char *const *words, Error *error);

bool call_whole(const Call *call, const Option *option, int64_t least, int64_t most, int64_t *value,
                Error *error);

void help_write(const Command *command, FILE *stream);

/* A line for each word that could stand last among these. */
void completion_write(int count, char *const *words, FILE *stream);

/* For a locale that is not UTF-8: makes the table's text ASCII before its columns are measured. */
void table_make_plain(Table *table);

/* Opens -o's file. After a success, output_end() keeps it if `ok`, and says whether all is well. */
bool output_start(Call *call, Error *error);
bool output_end(bool ok, Error *error);

/* Ends the program by SIGPIPE, if that was put off for a save or a file. */
void output_pass_on_signal(void);

/* Shows a bar on standard error, if that is a terminal, until progress_stop(). Until
 * progress_end(), a signal cancels the task, and ends the program if the task is slow to heed it.
 */
void progress_start(Task *task);
void progress_stop(void);
void progress_end(void);

/* While this is set, a cancelled command has all the time that it needs. */
void progress_be_patient(bool is_patient);

/* Names an unfinished file, of two at most, which goes if a signal ends the program. */
void progress_remove_on_signal(const char *path);

/* Ends the program by the signal that cancelled the task, if one did. */
void progress_pass_on_signal(void);

/* 0 if the stream is no terminal. */
int terminal_columns(FILE *stream);

#endif
