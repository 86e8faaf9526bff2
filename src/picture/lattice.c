/* Gives a schematic's nodes their places. */
#include <math.h>
#include <stdlib.h>

#include "picture/schematic.h"

enum {
    GAP_ACROSS = 3, /* the least between two labels */
    WIDEST_GAP = 12,
    TALLEST_PITCH = 5,
    MOVES_A_NODE = 3000,
    MOST_MOVES = 600000,

    /* What annealing weighs. */
    STEP_COST = 2,
    BEND_COST = 1,
    CLASH_COST = 5, /* for each pair of lines or nodes on one point */
};

/* Points of the lattice for each node. */
#define LEAST_ROOM 1.35
#define GOOD_ROOM 2.6

#define FIRST_TEMPERATURE 3.5
#define LAST_TEMPERATURE 0.4

typedef struct {
    const Graph *graph;
    int columns;
    int rows;
    int open;   /* points; the rest hold the nodes without an edge */
    int *point; /* by node */
    int *node;  /* by point, or -1 */
    int *users; /* by point: its node, and the lines through it */
    int *joined;
    int joined_count;
} Lattice;

static int most_columns(int width, int label_width)
{
    return (width + GAP_ACROSS) / (label_width + GAP_ACROSS);
}

static int most_rows(int height)
{
    return (height + 1) / 2;
}

bool schematic_fits(int width, int height, int nodes, int label_width)
{
    return (double)most_columns(width, label_width) * most_rows(height) >= LEAST_ROOM * nodes;
}

/* These add to the lattice (`sign` 1) or take from it (-1), and return the change in cost. */
static int use_point(Lattice *lattice, int point, int sign)
{
    int before = lattice->users[point];
    lattice->users[point] += sign;
    return CLASH_COST * (sign > 0 ? before : 1 - before);
}

/* An edge is taken to bend once; the two nodes' numbers say which way. */
static int use_edge(Lattice *lattice, int a, int b, int sign)
{
    bool from_a = (a < b) == ((a + b) % 2 == 0);
    int at = lattice->point[from_a ? a : b];
    int end = lattice->point[from_a ? b : a];
    int across = end % lattice->columns - at % lattice->columns;
    int down = end / lattice->columns - at / lattice->columns;
    int cost = sign * (STEP_COST * (abs(across) + abs(down)) + (across && down ? BEND_COST : 0));
    for (int left = abs(across);; left--) {
        at += left > 0 ? (across > 0 ? 1 : -1) : down > 0 ? lattice->columns : -lattice->columns;
        if (at == end)
            return cost;
        cost += use_point(lattice, at, sign);
    }
}

/* With its edges, but for that to `except`. */
static int use_node(Lattice *lattice, int node, int except, int sign)
{
    const Graph *graph = lattice->graph;
    if (node < 0)
        return 0;
    int cost = use_point(lattice, lattice->point[node], sign);
    for (int i = graph->first[node]; i < graph->first[node + 1]; i++)
        if (graph->neighbours[i] != except)
            cost += use_edge(lattice, node, graph->neighbours[i], sign);
    return cost;
}

static void put(Lattice *lattice, int node, int point)
{
    lattice->node[point] = node;
    if (node >= 0)
        lattice->point[node] = point;
}

/* Exchanges what two points hold, and returns the change in cost. */
static int exchange(Lattice *lattice, int here, int there)
{
    int a = lattice->node[here];
    int b = lattice->node[there];
    int change = use_node(lattice, a, -1, -1);
    change += use_node(lattice, b, a, -1);
    put(lattice, a, there);
    put(lattice, b, here);
    change += use_node(lattice, a, -1, 1);
    return change + use_node(lattice, b, a, 1);
}

/* Offers a node a point beside itself or beside one of its neighbours. */
static void try_move(Lattice *lattice, Random *random, double temperature)
{
    const Graph *graph = lattice->graph;
    uint64_t bits = random_bits(random);
    int node = lattice->joined[(bits & 0xFFFFF) % lattice->joined_count];
    int pick = (int)(bits >> 20 & 0xFF) % (graph_degree(graph, node) + 1);
    int near = lattice->point[pick ? graph->neighbours[graph->first[node] + pick - 1] : node];
    int x = near % lattice->columns + (int)(bits >> 28 & 0xFF) % 3 - 1;
    int there =
        near - near % lattice->columns + x + ((int)(bits >> 36 & 0xFF) % 3 - 1) * lattice->columns;
    int here = lattice->point[node];
    if (x < 0 || x >= lattice->columns || there < 0 || there >= lattice->open || there == here)
        return;
    int change = exchange(lattice, here, there);
    if (change > 0 && (double)(bits >> 44) * 0x1p-20 >= exp(-change / temperature))
        exchange(lattice, here, there);
}

static int nearest_free(const Lattice *lattice, Spot spot)
{
    int best = 0;
    double least = INFINITY;
    for (int point = 0; point < lattice->open; point++) {
        div_t at = div(point, lattice->columns);
        double apart =
            (at.rem - spot.x) * (at.rem - spot.x) + (at.quot - spot.y) * (at.quot - spot.y);
        if (lattice->node[point] < 0 && apart < least) {
            least = apart;
            best = point;
        }
    }
    return best;
}

/* Nodes without an edge line up at the end, and the rest begin where the layout has them. */
static void start(Lattice *lattice)
{
    const Graph *graph = lattice->graph;
    int points = lattice->columns * lattice->rows;
    Spot size = {1e-9, 1e-9};
    for (int point = 0; point < points; point++)
        lattice->node[point] = -1;
    for (int node = 0; node < graph->node_count; node++) {
        if (graph_degree(graph, node) == 0)
            continue;
        lattice->joined[lattice->joined_count++] = node;
        size = (Spot){fmax(size.x, graph->spots[node].x), fmax(size.y, graph->spots[node].y)};
    }
    lattice->open = points - (graph->node_count - lattice->joined_count);
    /* A row of their own sets them apart. */
    int rounded = lattice->open - lattice->open % lattice->columns;
    lattice->open = rounded >= LEAST_ROOM * lattice->joined_count ? rounded : lattice->open;
    int last_row = (lattice->open - 1) / lattice->columns;
    for (int node = 0, next = lattice->open; node < graph->node_count; node++) {
        Spot spot = {graph->spots[node].x / size.x * (lattice->columns - 1),
                     graph->spots[node].y / size.y * last_row};
        put(lattice, node, graph_degree(graph, node) ? nearest_free(lattice, spot) : next++);
    }
    for (int node = 0; node < graph->node_count; node++) {
        use_point(lattice, lattice->point[node], 1);
        for (int i = graph->first[node]; i < graph->first[node + 1]; i++)
            if (graph->neighbours[i] > node)
                use_edge(lattice, node, graph->neighbours[i], 1);
    }
}

static bool anneal(Lattice *lattice, int attempt, const Task *task, Error *error)
{
    enum {
        STAGES = 20
    };
    Random random = random_open(0, STREAM_SEARCH, 1, attempt);
    int moves = (int)fmin(MOVES_A_NODE * (double)lattice->joined_count, MOST_MOVES) / STAGES;
    for (int stage = 0; stage < STAGES && task_continue(task, error); stage++) {
        double temperature =
            FIRST_TEMPERATURE * pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, stage / (STAGES - 1.0));
        for (int move = 0; move < moves && lattice->joined_count > 0; move++)
            try_move(lattice, &random, temperature);
    }
    return task_continue(task, error);
}

/* Turns marks on the columns or rows in use into their places, spread evenly over `room`. */
static void spread(int *lines, int count, int room, int widest_pitch)
{
    int used = 0;
    for (int i = 0; i < count; i++)
        used += lines[i];
    double pitch = used > 1 ? fmin((double)room / (used - 1), widest_pitch) : 0;
    double margin = (room - pitch * (used - 1)) / 2;
    for (int i = 0, rank = 0; i < count; i++)
        if (lines[i])
            lines[i] = (int)lround(margin + pitch * rank++);
}

static void set_boxes(Schematic *schematic, const Lattice *lattice, int widest, int *xs, int *ys)
{
    int nodes = lattice->graph->node_count;
    for (int node = 0; node < nodes; node++)
        xs[lattice->point[node] % lattice->columns] = ys[lattice->point[node] / lattice->columns] =
            1;
    /* A spare line around the edge lets routes pass outside. */
    int outside = most_rows(schematic->height - 2) >= lattice->rows;
    int beside = most_columns(schematic->width - 2, widest) >= lattice->columns;
    spread(xs, lattice->columns, schematic->width - widest - 2 * beside, widest + WIDEST_GAP);
    spread(ys, lattice->rows, schematic->height - 1 - 2 * outside, TALLEST_PITCH);
    for (int node = 0; node < nodes; node++) {
        NodeBox *box = &schematic->boxes[node];
        box->x = beside + xs[lattice->point[node] % lattice->columns] + widest / 2 - box->width / 2;
        box->y = outside + ys[lattice->point[node] / lattice->columns];
    }
}

bool schematic_place(Schematic *schematic, const Graph *graph, int attempt, const Task *task,
                     Error *error)
{
    int nodes = graph->node_count;
    int widest = 1;
    for (int node = 0; node < nodes; node++)
        widest = schematic->boxes[node].width > widest ? schematic->boxes[node].width : widest;
    int columns = most_columns(schematic->width, widest);
    int rows = most_rows(schematic->height);
    double wanted = (graph->edge_count ? GOOD_ROOM : 1) * nodes;
    Lattice lattice = {.graph = graph};
    lattice.rows = (int)fmin(ceil(rows * sqrt(wanted / columns / rows)), rows);
    lattice.columns = (int)fmin(ceil(wanted / lattice.rows), columns);

    size_t points = (size_t)lattice.columns * lattice.rows;
    Arena arena = {0};
    lattice.point = ARENA_NEW(&arena, int, nodes);
    lattice.joined = ARENA_NEW(&arena, int, nodes);
    lattice.node = ARENA_NEW(&arena, int, points);
    lattice.users = ARENA_NEW(&arena, int, points);
    int *xs = ARENA_NEW(&arena, int, lattice.columns);
    int *ys = ARENA_NEW(&arena, int, lattice.rows);
    bool ok = arena_ok(&arena, error);
    if (ok)
        start(&lattice);
    ok = ok && anneal(&lattice, attempt, task, error);
    if (ok)
        set_boxes(schematic, &lattice, widest, xs, ys);
    arena_free(&arena);
    return ok;
}
