/* Applies a rule to loads that its owner changes: for balls and for queues alike.
 *
 * A ball's j-th candidate comes from the j-th random stream of its run, so all rules see the same
 * draws. A choice costs O(choices), or O(log bins) for `shortest`. */
#ifndef SLBR_PROCESS_CHOOSER_H
#define SLBR_PROCESS_CHOOSER_H

#include "base/arena.h"
#include "base/random.h"
#include "process/rule.h"

enum {
    CHOOSER_BLOCK = 120, /* balls whose candidates are drawn at once */
};

/* What a ball saw, and where it went. */
typedef struct {
    int count;
    int bins[RULE_CHOICES];
    double seen[RULE_CHOICES]; /* their loads, as far as the rule knew */
    int chosen;                /* a bin */
} BinChoice;

typedef struct {
    Rule rule;
    int bins;
    const double *loads;
    const double *seen; /* the loads themselves, or as they were at the last refresh */

    /* Candidate j of the next ball is candidates[j][next]. */
    int (*candidates)[CHOOSER_BLOCK];
    int next;

    /* The rest is private. */
    double *stale;
    int *changed; /* the bins of the first `bins` changes since the last refresh */
    int changed_count;
    struct Draws *draws;
    Random coin;
    struct Lowest *tree;
    int last[2];
    Arena arena;
} Chooser;

typedef struct {
    uint64_t seed;
    uint64_t run;
    bool stale; /* it sees changes only at chooser_refresh() */
} ChooserOptions;

/* Borrows the loads. Needs at least as many bins as `left` has groups. Close it in any case. */
bool chooser_open(Chooser *chooser, const Rule *rule, const double *loads, int bins,
                  ChooserOptions options, Error *error);
void chooser_close(Chooser *chooser);

/* The next ball's bin. `choice` may be NULL. Add the ball, then call chooser_placed(). */
int chooser_choose(Chooser *chooser, BinChoice *choice);
void chooser_placed(Chooser *chooser, int bin);

/* For any other change of a load. */
void chooser_changed(Chooser *chooser, int bin);

/* O(changes since the last one). */
void chooser_refresh(Chooser *chooser);

/* How many balls' candidates are ready from `next` on: at least one. For a caller that chooses
 * among them itself, and moves `next` on. Of a new block, it prefetches the loads of the first
 * `fetched` balls. */
int chooser_ready(Chooser *chooser, int fetched);

#endif
