/* The best policy as a tree of decisions, folded where its branches agree. */
#ifndef SLBR_EXACT_DECISIONS_H
#define SLBR_EXACT_DECISIONS_H

#include "exact/adaptive.h"

enum {
    DECISIONS_USUAL_PATHS = 1 << 12,
};

typedef struct DecisionNode {
    /* The sizes of the parent's job that lead here, ascending; none at the root. Several share a
     * child if the same decisions are best after each of them, down to the end of the tree. */
    int size_count;
    const double *sizes;
    double probability; /* of those, once the parent is reached */

    int job;
    int machine;
    double cost; /* the expected makespan, once this is reached */

    /* The last job has no children. Nor has one that is `cut`, though more jobs follow it. */
    int child_count;
    const struct DecisionNode *children;
    bool cut;
} DecisionNode;

typedef struct {
    const DecisionNode *root; /* NULL if no job is left */
    int count;
    int depth; /* the most decisions on one path */
    bool cut;  /* some decision is */
    Arena arena;
} Decisions;

/* From a position, or from the start if that is NULL. It goes as deep as `most_paths` ways for the
 * sizes to fall allow, and takes some microseconds for each of them and each job. */
bool decisions_make(Decisions *decisions, const Adaptive *adaptive, const Position *from,
                    int most_paths, Error *error);
void decisions_free(Decisions *decisions);

#endif
