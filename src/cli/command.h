/* A command is a row of commands.def. Its parsing, its help and its completion come from here. */
#ifndef SLBR_CLI_COMMAND_H
#define SLBR_CLI_COMMAND_H

#include "base/task.h"
#include "cli/cli.h"
#include "format/json.h"
#include "format/table.h"
#include "picture/plot.h"

/* What it means to give an option again. */
typedef enum {
    REPEAT_REPLACES, /* the last value counts */
    REPEAT_WARNS,    /* the same, with a word that the others do not */
    REPEAT_ADDS,     /* every value counts: see call_text_at() */
    REPEAT_REFUSED,  /* a usage error, where two values would look as if both counted */
} Repeat;

/* An option's row may leave out its last fields. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

/* Commands share an option by listing the same object. */
typedef struct {
    const char *name;  /* after "--"; may be NULL if it has a letter */
    char letter;       /* after "-", or 0 */
    const char *value; /* such as "FILE"; NULL for a switch */
    const char *help;
    const char *(*word_at)(int index); /* the values to complete, up to a NULL; may be NULL */
    Repeat repeat;
} Option;

typedef enum {
    FORMAT_TEXT = 0,
    FORMAT_JSON = 1,
    FORMAT_CSV = 2,
    FORMAT_SVG = 4,
} Format;

typedef struct Call Call;

enum {
    MANY_OPERANDS = 1 << 20,
    CALL_VALUES = 256,
};

typedef struct {
    const char *name;
    const char *operands; /* for the usage line */
    const char *summary;
    const char *details; /* a few lines for --help, with an example; may be NULL */
    const char *input;   /* what messages call the file that it reads; may be NULL */
    int least_operands;
    int most_operands;
    const char *(*word_at)(int index); /* the first operands to complete; may be NULL */

    /* Up to a NULL. Every command also takes -o, --seed, --threads and --help. */
    const Option *const *options;
    unsigned formats; /* those that it has beside text */
    bool (*run)(Call *call, Error *error);
} Command;

/* NULL past the last, or if there is none of that name. */
const Command *command_at(int index);
const Command *command_find(const char *name);

/* Its own options and then the common ones; NULL past the last. */
const Option *command_option_at(const Command *command, int index);

struct Call {
    const Command *command;
    int operand_count;
    const char **operands;
    Format format;
    uint64_t seed;
    Task *task; /* has --threads, shows progress on a terminal, and is cancelled by Ctrl-C */
    WriteFilm *write_film;

    /* The rest is the frame's own. */
    int given_count;
    struct {
        const Option *option;
        const char *value;
    } given[CALL_VALUES];
};

/* The option's value, "" for a switch that is on, or NULL if it was not given. */
const char *call_text(const Call *call, const Option *option);

/* The values of an option that adds, from 0 in the order given; NULL past the last. */
const char *call_text_at(const Call *call, const Option *option, int index);

/* These leave *value as it is if the option was not given, and fail with a usage error. */
bool call_int(const Call *call, const Option *option, int least, int most, int *value,
              Error *error);
bool call_positive(const Call *call, const Option *option, double *value, Error *error);
bool call_require(const Call *call, const Option *option, Error *error);

/* Where the result goes: standard output, or -o's file, which is kept only if `run` succeeds.
 * This ends the progress bar, so ask for it once the work is done. */
FILE *call_output(Call *call);

/* Stands for stdout, which no command uses directly. */
FILE *call_standard_output(void);

/* As if -o had named this path, which is kept. Call it before anything is read. */
bool call_output_to(Call *call, const char *path, Error *error);

/* The result is whole: -o's file is kept now, and only a second signal cuts short what follows. A
 * failure to write is reported once `run` has returned. */
void call_output_done(void);

/* The same, with an object begun. End it with json_end(). */
JsonWriter call_json(Call *call);

/* Write as text or as CSV, or as SVG, and free the table or the plot. */
bool call_write_table(Call *call, Table *table, Error *error);
bool write_table_to(FILE *stream, Table *table, Format format, Error *error);
bool call_write_plot(Call *call, Plot *plot, Error *error);

/* A line on standard error, made safe for a terminal. */
void call_warn(const char *format, ...) PRINTF_LIKE(1, 2);

/* Shows the table above the progress bar until the result is written, if both go to a terminal
 * with room for it. Frees the table. */
void call_preview(Table *table);

/* From now on the first Ctrl-C cancels nothing: it only sets this flag. */
const atomic_bool *call_stop_flag(void);

#endif
