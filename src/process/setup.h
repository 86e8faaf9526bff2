/* The numbers, the law and the rules of an experiment with balls or with queues. */
#ifndef SLBR_PROCESS_SETUP_H
#define SLBR_PROCESS_SETUP_H

#include <stddef.h>

#include "model/law.h"
#include "process/rule.h"

enum {
    SETUP_RULES = 16,
    SETUP_LAW = 1024, /* bytes */
};

typedef enum {
    PROCESS_THROW,
    PROCESS_QUEUE,
} Process;

/* Start from {.process, .seed}, and change it through the functions below. A number that is 0 has
 * its usual value. */
typedef struct {
    Process process;
    uint64_t seed;
    double bins; /* or servers */
    double balls;
    double batch;
    double runs;
    double load; /* the share of the time that a server is busy */
    double stale;
    double arrivals;
    char law[SETUP_LAW]; /* of a ball's weight or a job's service; "" for the usual */
    int rule_count;
    Rule rules[SETUP_RULES];
} Setup;

/* One of the numbers, by its name as an option, in JSON and in a sweep. */
typedef struct {
    const char *name;
    Process process;
    bool whole;
    double least;
    double most;
    size_t offset;
} SetupNumber;

/* By Process, up to a NULL. */
extern const char *const process_names[];

/* NULL past the process's last. */
const SetupNumber *setup_number_at(Process process, int index);
double setup_get(const Setup *setup, const SetupNumber *number);

/* Sets a number, or the parameter of every rule that has one of this name. */
bool setup_set(Setup *setup, const char *name, double value, Error *error);

/* The same from text. The name "rule" adds a rule; "weights" or "service" sets the law. */
bool setup_read(Setup *setup, const char *name, const char *text, Error *error);

bool setup_read_number(const char *text, double *value, Error *error);

/* For settings that are written as words between spaces. */
typedef struct {
    char text[SETUP_LAW];
} SetupWord;

/* Moves past the word. False at the end of the text. */
bool setup_next_word(const char **text, SetupWord *word);

/* Leaves the NAME of "NAME=VALUE" in the word, and returns the VALUE, or "". */
const char *setup_split_word(SetupWord *word);

/* "weights" or "service". */
const char *setup_law_name(Process process);

/* The law lives in the arena. */
bool setup_law(const Setup *setup, Law *law, Arena *arena, Error *error);

static inline double setup_draw(const Law *law, Random *random)
{
    return law->zero > 0 && random_unit(random) >= law->positive ? 0
                                                                 : law_draw_positive(law, random);
}

/* Whether all that is needed is there, and fits together. */
bool setup_check(const Setup *setup, Error *error);

#endif
