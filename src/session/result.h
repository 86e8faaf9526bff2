/* A finished study, with the instance that it was made for. It never changes, so threads can
 * share it. */
#ifndef SLBR_SESSION_RESULT_H
#define SLBR_SESSION_RESULT_H

#include "format/table.h"
#include "model/instance.h"

typedef enum {
    RESULT_COMPARISON,
    RESULT_SWEEP,
    RESULT_TRADEOFF,
    RESULT_EXACT,
    RESULT_BACKTEST,
    RESULT_THROW, /* these two hold an Experiment, which uses no instance */
    RESULT_QUEUE,
    RESULT_KINDS,
} ResultKind;

typedef struct {
    ResultKind kind;
    const Instance *instance;
    const void *value; /* the struct that the kind's header in study/ declares */
    struct HeldResult *held;
} Result;

/* "comparison", "sweep", "tradeoff", "exact", "backtest", "throw" or "queue". */
const char *result_kind_name(ResultKind kind);

static inline bool result_uses_instance(ResultKind kind)
{
    return kind != RESULT_THROW && kind != RESULT_QUEUE;
}

/* Moves the study's struct at `value` into a new result with one holder, and zeroes it there.
 * On failure it is left as it was, so the caller may free it in either case. */
const Result *result_adopt(ResultKind kind, void *value, const Instance *made_for, Error *error);

/* Fills a zeroed table, as the study's command would. */
void result_table(const Result *result, Table *table);

/* Both take NULL. */
const Result *result_retain(const Result *result);
void result_release(const Result *result);

#endif
