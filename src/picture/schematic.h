/* A graph on a sheet of character cells, like a wiring diagram: each node is a label, and each edge
 * a line of its own that runs only across and down. A terminal can draw such lines solid. */
#ifndef SLBR_PICTURE_SCHEMATIC_H
#define SLBR_PICTURE_SCHEMATIC_H

#include "picture/graph.h"

/* The sides of a cell, clockwise. A set of them has bit `1 << side` for each. */
typedef enum {
    NORTH,
    EAST,
    SOUTH,
    WEST,
} Direction;

/* A node's cells, on one row. */
typedef struct {
    int x;
    int y;
    int width;
} NodeBox;

typedef struct {
    short x;
    short y;
    unsigned char backward; /* the Direction towards the edge's first node */
    unsigned char forward;
} RouteCell;

/* From the edge's first node to its second. It has at least one cell. */
typedef struct {
    int count;
    RouteCell *cells;
    bool repeats; /* an earlier edge has the same nodes, and lends it these cells */
    int next;     /* the next edge with the same nodes, or -1 */
} Route;

typedef struct {
    int width;
    int height;
    NodeBox *boxes; /* by node */
    Route *routes;  /* by edge */
    int shared;     /* cells in which lines run together, and so cannot be followed */
    int crossings;
    Arena arena;
} Schematic;

/* Whether so many labels leave room for lines between them. */
bool schematic_fits(int width, int height, int nodes, int label_width);

/* Set the sheet's size, and each box's width. This puts the nodes of a graph that is laid out on a
 * lattice, and anneals them towards short, straight edges that do not cross. Each attempt
 * ends differently. O(nodes). */
bool schematic_place(Schematic *schematic, const Graph *graph, int attempt, const Task *task,
                     Error *error);

/* Then this finds each line by A*, with a price on bends and crossings. */
bool schematic_route(Schematic *schematic, const Graph *graph, const Task *task, Error *error);

#endif
