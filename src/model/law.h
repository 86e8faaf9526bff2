/* The law of a job's size: a number, [shift +] [scale *] law(...), or "1 (90%) or 9 (10%)". */
#ifndef SLBR_MODEL_LAW_H
#define SLBR_MODEL_LAW_H

#include <float.h>

#include "base/arena.h"
#include "base/random.h"

typedef struct {
    double value;
    double probability;
    double survival; /* P(size >= value) */
    double tail;     /* E[size; size >= value] */
} Outcome;

typedef struct {
    double mean;
    double variance; /* may be infinite */
    double zero;     /* P(size = 0) */
    double positive; /* P(size > 0), exact even where `zero` rounds to 1 */
    double highest;  /* may be infinite */

    /* A law with finitely many outcomes lists them, ascending, with shift and scale applied. */
    int outcome_count;
    const Outcome *outcomes;

    /* Any other is shift + scale * curve(parameters). */
    const struct LawCurve *curve;
    double shift;
    double scale;
    double parameters[2];
} Law;

/* A variance is 0 only where the size is fixed, even if the true one is below the least double. */
static inline double spread_product(double a, double b)
{
    return a > 0 && b > 0 && a * b < DBL_MIN ? DBL_MIN : a * b;
}

/* One way to write a law, for help and completion. */
typedef struct {
    const char *name;
    const char *syntax;
    const char *summary;
} LawForm;

/* NULL past the last. */
const LawForm *law_form_at(int index);

/* The law lives in the arena. A message names the column; `column`, unless NULL, gets it too
 * (from 0). */
bool law_parse(Law *law, const char *text, Arena *arena, int *column, Error *error);

/* The text of a size `factor` times as large. `text` must parse. Release it with free(). */
char *law_scale_text(const char *text, double factor, Error *error);

/* Copies the text of a size, with amounts such as "1.5k" and "25 min" as plain numbers. `seconds`
 * is the instance's unit, or 0 if its sizes are no times. */
bool law_convert_units(char *plain, size_t room, const char *text, double seconds, Error *error);

/* The law of one of `count` values and `zeros` more of 0, all equally likely. */
bool law_from_values(Law *law, const double *values, int count, int zeros, Arena *arena,
                     Error *error);

/* Reads a finite number or a fraction at *text and moves past it; false if there is none. */
bool law_read_number(const char **text, double *value);

/* E[size * 1(size >= x)] and P(size >= x), in closed form. */
double law_tail(const Law *law, double x);
double law_survival(const Law *law, double x);

/* E[max(size - x, 0)]. */
double law_overshoot(const Law *law, double x);

/* The least x with P(size <= x) >= fraction, for 0 < fraction < 1. */
double law_quantile(const Law *law, double fraction);

/* A size, given that it is not 0. Needs law->positive > 0. */
double law_draw_positive(const Law *law, Random *random);

#endif
