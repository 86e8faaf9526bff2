/* The reservation graph of one sample, cut down to what a picture can hold and laid out.
 * The terminal and the SVG both draw this. */
#ifndef SLBR_PICTURE_GRAPH_H
#define SLBR_PICTURE_GRAPH_H

#include "model/reservation.h"
#include "study/placement.h"

enum {
    GRAPH_NODES = 48,
    GRAPH_EDGES = 160,
    GRAPH_ENDS = 8,
    GRAPH_LABEL = 64,
};

typedef struct {
    const Instance *instance;
    const Reservation *reservation; /* with `all`, a job is tied only to where it is */
    const Sample *sample;
    const Placement *placement;
    const bool *dense; /* by machine; NULL where no densest set is shown */
    int machine;       /* selected, or -1 */
    int job;
    int most_nodes;
    int most_edges;
    bool with_idle_jobs; /* those of size 0 */
} GraphRequest;

typedef struct {
    int machine;
    double x; /* in the unit disc, with y downwards */
    double y;
    bool dense;
    bool selected;
} GraphNode;

/* The jobs that reserve one set of the machines shown. */
typedef struct {
    int end_count;
    int nodes[GRAPH_ENDS];
    double taken[GRAPH_ENDS]; /* the share of `size` that each end has */
    double size;
    int job_count;
    int job;    /* the largest */
    bool dense; /* they cannot leave the densest set */
    bool near;  /* they have a machine in it */
    bool lit;   /* by the selection */
} GraphEdge;

typedef enum {
    GRAPH_WHOLE, /* every machine, on a ring */
    GRAPH_AROUND_SELECTION,
    GRAPH_AROUND_DENSEST,
    GRAPH_AROUND_FULLEST,
} GraphScope;

typedef struct {
    GraphScope scope;
    int node_count;
    int star_count; /* if above 0, only the jobs of so many first nodes are drawn */
    GraphNode nodes[GRAPH_NODES];
    int edge_count;
    GraphEdge edges[GRAPH_EDGES]; /* the least telling first, so that the others cover them */
    int jobs_shown;               /* of size above 0 */
} Graph;

/* O(reserved machines of the entries), with a small factor. */
bool graph_build(Graph *graph, const GraphRequest *request, Error *error);

/* For graph.c: chooses the nodes and their places. `node_of` is by machine, and all -1 at first. */
void graph_lay_out(Graph *graph, const GraphRequest *request, int *node_of);

/* The machines that the picture ties a job to. `room` holds GRAPH_ENDS, for an `all` reservation.
 */
const int *graph_machines_of(const GraphRequest *request, int job, int entry, int *room,
                             int *count);

typedef struct {
    char text[GRAPH_LABEL];
} GraphLabel;

/* The machine's name if it has at most `longest` bytes; else its first letters and its number. */
GraphLabel graph_label(const Instance *instance, int machine, int longest);

#endif
