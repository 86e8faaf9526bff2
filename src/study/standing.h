/* What a comparison shows of the four optima, and of the paper's three ratios between them.
 *
 * Whatever ran bounds an optimum from above, and the omniscient makespan and reserve/bounds bound
 * them from below. Where the exact solvers are quick, they decide. */
#ifndef SLBR_STUDY_STANDING_H
#define SLBR_STUDY_STANDING_H

#include "assign/doubt.h"
#include "exact/gaps.h"
#include "reserve/bounds/bounds.h"
#include "study/runner.h"

#define FOUND_EXACTLY "exact"

/* Of each end that rests on samples. */
#define STANDING_CONFIDENCE 0.99

typedef enum {
    BASIS_PROOF,
    BASIS_SAMPLES,
    BASIS_DOUBTED_SAMPLES, /* their intervals fail a test of assign/doubt.h */
} Basis;

enum {
    FINDER_NAME = 48,
    QUANTILES = 20, /* at the chances (i + 1/2) / QUANTILES */
};

typedef struct {
    OptKind kind;
    Bounded cost; /* `found` is what `found_by` cost: lucky samples put it outside the bounds */
    char found_by[FINDER_NAME];
    char low_by[FINDER_NAME]; /* a bound of reserve/bounds, OMNISCIENT or FOUND_EXACTLY; or "" */
} Optimum;

/* When the day is over, for the best reservation and the best policy that were sampled, and at the
 * soonest for any policy. A curve that is not known is all 0. */
typedef enum {
    CURVE_RESERVED,
    CURVE_ADAPTIVE,
    CURVE_ANY_POLICY,
    CURVES,
} Curve;

/* Plain data. Zeroed, it says that nothing is known. */
typedef struct {
    Gaps gaps;
    Basis basis;
    Optimum optima[OPT_KINDS];
    double quantiles[CURVES][QUANTILES];
} Standing;

static inline bool standing_is_known(const Standing *standing)
{
    return standing->gaps.k > 0;
}

/* An optimum's bounds, narrowed by the order of the four. */
Bounded standing_range(const Standing *standing, OptKind kind);

static inline bool standing_has_curve(const Standing *standing, Curve curve)
{
    return standing->quantiles[curve][QUANTILES - 1] > 0;
}

/* The cheapest so far that bounds one optimum. */
typedef struct {
    char name[FINDER_NAME]; /* "" if there is none */
    double mean;
    double *makespans;
    double missed; /* what cases that no sample met may add to the mean */
    bool doubted;
    Capped capped; /* only where its samples are doubted; `doubted` is then false if this holds */
} Leader;

/* Gathers the rows of one comparison. */
typedef struct {
    const SampleSource *source;
    int samples;
    int k;
    const Task *task;
    double *omniscient_bounds;
    Leader leaders[OPT_KINDS];
} Evidence;

/* Its arrays live in the arena. */
Evidence evidence_open(const SampleSource *source, int samples, int k, const Task *task,
                       Arena *arena);

/* What assign/doubt.h asks of a row. It borrows `all`, the reservation of every machine. */
Measured evidence_measured(const Evidence *evidence, const Entry *entry, const Reservation *all,
                           const double *makespans);

/* The omniscient row must come first; only its `bounds` are read. */
bool evidence_add(Evidence *evidence, const Entry *entry, const double *makespans,
                  const double *bounds, Error *error);

/* `adaptive_bound` is proved of OPT_AD, and is raised by the supermartingale. A replay has no laws,
 * so only its samples count. */
bool standing_find(Standing *standing, const Evidence *evidence, LowerBound *adaptive_bound,
                   Task *task, Error *error);

#endif
