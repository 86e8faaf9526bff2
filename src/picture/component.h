/* One connected part of a graph, as layout.c hands it to the two steps that place its nodes. */
#ifndef SLBR_PICTURE_COMPONENT_H
#define SLBR_PICTURE_COMPONENT_H

#include "picture/graph.h"

typedef struct {
    int count;
    const int *first;      /* count + 1 places in `neighbours` */
    const int *neighbours; /* numbered within the component */
    Spot *spots;
} Component;

/* Makes distances on paper like those in the graph: stress minimised by stochastic gradient descent
 * (Zheng, Pawar and Goodman, 2019). A large component keeps its distances only to a few pivots and
 * to near nodes. O(pivots × nodes). */
bool component_relax(const Component *component, Random *random, const Task *task, Error *error);

/* Moves single nodes to undo crossings and to keep them apart. Returns the crossings that are left.
 * O(nodes²). */
int component_untangle(const Component *component, Random *random);

/* For a component too large to untangle: spreads its core, and parts nodes that touch. O(n log n).
 */
bool component_separate(const Component *component, const Task *task, Error *error);

#endif
