/* Files of rows by name, with or without a header: name,speed and job,size and job,machine. */
#ifndef SLBR_READ_PAIRS_H
#define SLBR_READ_PAIRS_H

#include "model/roster.h"
#include "read/amount.h"

typedef struct {
    const char *shape; /* such as "job,size", for messages */

    /* What a header may call each column, up to a NULL. Without one they are the first two. */
    const char *const *first_names;
    const char *const *second_names;

    /* Where the second is an amount it gets `amount`, and otherwise only the text. */
    bool has_amounts;
    bool (*take)(void *context, const char *first, const char *second, double amount, Error *error);

    /* A time's text or heading may name its unit. It is then converted to `unit`, unless that is 0.
     */
    bool has_times;
    double unit;

    /* May be NULL. It sees the column of amounts before they are taken. */
    bool (*check)(void *context, const Sheet *sheet, int column, Error *error);
} PairsKind;

/* Rows of job,machine. Copy it, and set `take`. */
extern const PairsKind pairs_job_machine;

/* Messages name the line. */
bool pairs_read(const PairsKind *kind, const TextFile *file, Notation notation, void *context,
                Error *error);

/* Undoes the apostrophe that keeps a name from being a formula. An unknown name is an error that
 * suggests the nearest. */
bool pairs_find(const Roster *roster, const char *name, int *member, Error *error);

#endif
