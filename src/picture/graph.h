/* The reservation graph of one sample, which the terminal, the SVG and the JSON all draw.
 *
 * Machines are nodes. A job with two machines is an edge between them. One with more is a node of
 * its own, a hub, with an edge to each. One without a choice is a bead on its machine. */
#ifndef SLBR_PICTURE_GRAPH_H
#define SLBR_PICTURE_GRAPH_H

#include "trace/scene.h"

typedef struct {
    double x;
    double y; /* downwards */
} Spot;

typedef struct {
    int entry;
    int nodes[2]; /* the lower first, so a hub is the second */
} Edge;

typedef struct {
    int machine_count;
    int node_count; /* the machines, then the hubs */
    int edge_count;
    Edge *edges;     /* by entry */
    int *first;      /* node_count + 1 places in `neighbours` */
    int *neighbours; /* distinct, though several jobs may join two nodes */
    int *beads;      /* by machine */

    /* From graph_lay_out(). An edge is about 1 long. */
    Spot *spots;
    Spot size;
    Arena arena;
} Graph;

/* The jobs of an `all` reservation are beads, on the machines of `assigned`.
 * O(machines + reserved machines of the entries). Free it even after a failure. */
bool graph_build(Graph *graph, const Reservation *reservation, const Sample *sample,
                 const int *assigned, Error *error);
void graph_free(Graph *graph);

/* Places each connected part by its structure, and packs the parts into a box about `aspect` times
 * as wide as it is high. The same graph always gets the same places. About linear in the edges. */
bool graph_lay_out(Graph *graph, double aspect, const Task *task, Error *error);

static inline int graph_degree(const Graph *graph, int node)
{
    return graph->first[node + 1] - graph->first[node];
}

/* Past about two jobs a machine, no drawing of lines can be followed. */
static inline bool graph_is_sparse(const Graph *graph)
{
    return graph->edge_count <= 2 * graph->node_count &&
           graph->node_count <= 3 * graph->machine_count;
}

/* Whether the entry is a bead. */
static inline bool graph_is_bead(const Reservation *reservation, const Sample *sample, int entry)
{
    return reservation->all || reservation->counts[sample->jobs[entry]] == 1;
}

#endif
