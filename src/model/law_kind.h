/* What the files of the law module share. */
#ifndef SLBR_MODEL_LAW_KIND_H
#define SLBR_MODEL_LAW_KIND_H

#include "model/law.h"

/* A law with infinitely many outcomes, before shift and scale. `p` is its parameters. */
typedef struct LawCurve {
    const char *(*complaint)(const double *p);     /* NULL if the parameters are valid */
    void (*describe)(const double *p, Law *law);   /* mean, variance, and the rest where unusual */
    double (*survival)(const double *p, double x); /* for x > 0 */
    double (*tail)(const double *p, double x);     /* for x > 0 */
    double (*draw)(const double *p, Random *random);
    double (*draw_positive)(const double *p, Random *random); /* NULL if 0 is no outcome */
} LawCurve;

extern const LawCurve curve_uniform;
extern const LawCurve curve_exponential;
extern const LawCurve curve_lognormal;
extern const LawCurve curve_pareto;
extern const LawCurve curve_gamma;
extern const LawCurve curve_poisson;

/* Completes a law whose curve, parameters, shift and scale (above 0) are set. */
void law_describe_curve(Law *law);

/* Makes a finite law from values with weights, in any order; reorders them. */
bool law_from_outcomes(Law *law, Outcome *outcomes, int count, Arena *arena, Error *error);

/* The first outcome that is at least x, or NULL. */
const Outcome *law_outcome_from(const Law *law, double x);

double law_draw_outcome(const Law *law, Random *random);

#endif
