/* Finds a schematic's lines. A state of the search is a cell and the heading on which it is
 * entered. */
#include <stdlib.h>

#include "base/memory.h"
#include "picture/schematic.h"

enum {
    ACROSS_COST = 2,
    DOWN_COST = 4, /* a cell is twice as high as it is wide */
    BEND_COST = 7,
    BESIDE_LABEL_COST = 6,
    BESIDE_LINE_COST = 1,
    CROSSING_COST = 24,
    SHARING_COST = 300,
    LABEL_COST = 3000,   /* so that a line is found even from a node that is walled in */
    CONTESTED_COST = 60, /* more, for each pass that ended with lines together in the cell */
    FULL_PASSES = 2,
    MOST_PASSES = 14,
};

typedef struct {
    int label;    /* 1 + the node whose label is here, or 0 */
    int lines[2]; /* that run straight down, and straight across */
    int corners;  /* bends and ends, which nothing may cross */
    int contests;
} Tile;

typedef struct {
    int search; /* that last came here */
    int cost;
    int before; /* state, or -1 */
} Visit;

typedef struct {
    int estimate;
    int state;
    int exit; /* the heading into the goal, or -1 while the line goes on */
} Lead;

typedef struct {
    Schematic *sheet;
    Tile *tiles;
    Visit *visits;
    int search;
    int goal; /* node */
    Lead *heap;
    size_t count;
    size_t capacity;
    Error *error;
    bool failed;
} Router;

static const int step_x[] = {0, 1, 0, -1};
static const int step_y[] = {-1, 0, 1, 0};

static Direction opposite(Direction heading)
{
    return (heading + 2) % 4;
}

/* NULL off the sheet. */
static Tile *tile_at(const Router *router, int x, int y)
{
    const Schematic *sheet = router->sheet;
    bool inside = x >= 0 && y >= 0 && x < sheet->width && y < sheet->height;
    return inside ? &router->tiles[y * sheet->width + x] : NULL;
}

static int users_of(const Tile *tile)
{
    return tile->lines[0] + tile->lines[1] + tile->corners;
}

static void push(Router *router, Lead lead)
{
    router->failed |= !GROW(router->heap, router->capacity, router->count + 1, router->error);
    if (router->failed)
        return;
    size_t at = router->count++;
    for (; at > 0 && router->heap[(at - 1) / 2].estimate > lead.estimate; at = (at - 1) / 2)
        router->heap[at] = router->heap[(at - 1) / 2];
    router->heap[at] = lead;
}

static Lead pop(Router *router)
{
    Lead *heap = router->heap;
    Lead top = heap[0];
    Lead last = heap[--router->count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < router->count; at = child) {
        child += child + 1 < router->count && heap[child + 1].estimate < heap[child].estimate;
        if (heap[child].estimate >= last.estimate)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return top;
}

/* Of being in the cell at all. Lines keep clear of labels, whose sides other lines need. */
static int tile_cost(const Router *router, int x, int y, Direction heading)
{
    const Tile *tile = tile_at(router, x, y);
    int cost = (heading % 2 ? ACROSS_COST : DOWN_COST) + (tile->label ? LABEL_COST : 0) +
               CONTESTED_COST * tile->contests * users_of(tile) +
               CROSSING_COST * tile->lines[1 - heading % 2] +
               SHARING_COST * (tile->lines[heading % 2] + tile->corners);
    for (int side = NORTH; side <= WEST; side++) {
        const Tile *next = tile_at(router, x + step_x[side], y + step_y[side]);
        cost += !next ? 0 : next->label ? BESIDE_LABEL_COST : BESIDE_LINE_COST * users_of(next);
    }
    return cost;
}

static void visit(Router *router, int x, int y, Direction heading, int before, int cost)
{
    if (!tile_at(router, x, y))
        return;
    const NodeBox *goal = &router->sheet->boxes[router->goal];
    int state = 4 * (y * router->sheet->width + x) + (int)heading;
    Visit *known = &router->visits[state];
    cost += tile_cost(router, x, y, heading);
    if (known->search == router->search && known->cost <= cost)
        return;
    *known = (Visit){router->search, cost, before};
    int across = x < goal->x                 ? goal->x - x
                 : x < goal->x + goal->width ? 0
                                             : x - goal->x - goal->width + 1;
    int left = ACROSS_COST * across + DOWN_COST * (abs(goal->y - y) - 1);
    push(router, (Lead){cost + left, state, -1});
}

/* An end needs its cell to itself, for the arrowhead, and looks best at the label's middle. */
static int end_cost(const Router *router, const NodeBox *box, int x, int y)
{
    const Tile *tile = tile_at(router, x, y);
    return (tile ? SHARING_COST * users_of(tile) : 0) +
           (y != box->y ? abs(x - box->x - box->width / 2) : 0);
}

static void leave(Router *router, const NodeBox *box, int x, int y, Direction heading)
{
    visit(router, x, y, heading, -1, end_cost(router, box, x, y));
}

static void expand(Router *router, int state)
{
    int x = state / 4 % router->sheet->width;
    int y = state / 4 / router->sheet->width;
    const Visit *here = &router->visits[state];
    for (Direction heading = NORTH; heading <= WEST; heading++) {
        const Tile *next = tile_at(router, x + step_x[heading], y + step_y[heading]);
        if (!next || heading == opposite(state % 4))
            continue;
        bool arrives = next->label == router->goal + 1;
        int cost = here->cost;
        /* An arrowhead on a bend would hide which way its line goes. */
        if ((int)heading != state % 4)
            cost += BEND_COST * (arrives || here->before < 0 ? 3 : 1) +
                    SHARING_COST * users_of(tile_at(router, x, y));
        if (arrives)
            push(router, (Lead){cost + end_cost(router, &router->sheet->boxes[router->goal], x, y),
                                state, (int)heading});
        else
            visit(router, x + step_x[heading], y + step_y[heading], heading, state, cost);
    }
}

static void trace(Router *router, Lead end, Route *route)
{
    Schematic *sheet = router->sheet;
    int count = 0;
    for (int state = end.state; state >= 0; state = router->visits[state].before)
        count++;
    RouteCell *cells = ARENA_NEW(&sheet->arena, RouteCell, count);
    router->failed |= !arena_ok(&sheet->arena, router->error);
    if (!cells)
        return;
    route->count = count;
    route->cells = cells;
    for (int state = end.state, forward = end.exit; count > 0;
         forward = state % 4, state = router->visits[state].before)
        cells[--count] =
            (RouteCell){(short)(state / 4 % sheet->width), (short)(state / 4 / sheet->width),
                        opposite(state % 4), forward};
}

static void find_route(Router *router, const Edge *edge, Route *route)
{
    const NodeBox *box = &router->sheet->boxes[edge->nodes[0]];
    router->search++;
    router->goal = edge->nodes[1];
    router->count = 0;
    leave(router, box, box->x - 1, box->y, WEST);
    leave(router, box, box->x + box->width, box->y, EAST);
    for (int x = box->x; x < box->x + box->width; x++) {
        leave(router, box, x, box->y - 1, NORTH);
        leave(router, box, x, box->y + 1, SOUTH);
    }
    while (router->count > 0 && !router->failed) {
        Lead lead = pop(router);
        if (lead.exit >= 0) {
            trace(router, lead, route);
            return;
        }
        expand(router, lead.state);
    }
}

static void lay(Router *router, const Route *route, int sign)
{
    for (int i = 0; i < route->count; i++) {
        const RouteCell *cell = &route->cells[i];
        Tile *tile = tile_at(router, cell->x, cell->y);
        if (i == 0 || i == route->count - 1 || cell->forward != opposite(cell->backward))
            tile->corners += sign;
        else
            tile->lines[cell->forward % 2] += sign;
    }
}

static bool is_shared(const Tile *tile)
{
    bool crossing = tile->lines[0] == 1 && tile->lines[1] == 1;
    return users_of(tile) + (tile->label > 0) > 1 + crossing;
}

static bool is_contested(const Router *router, const Route *route)
{
    for (int i = 0; i < route->count; i++)
        if (is_shared(tile_at(router, route->cells[i].x, route->cells[i].y)))
            return true;
    return false;
}

/* A line that came early may be in the way, so lines are found again among the others. A cell that
 * several want grows dearer until one gives way, as in McMurchie and Ebeling's PathFinder. */
static void route_pass(Router *router, const Graph *graph, bool all, const Task *task)
{
    Schematic *sheet = router->sheet;
    for (int i = 0; !router->failed && i < graph->edge_count; i++) {
        Route *route = &sheet->routes[i];
        if (route->repeats || (!all && !is_contested(router, route)))
            continue;
        lay(router, route, -1);
        find_route(router, &graph->edges[i], route);
        lay(router, route, 1);
        for (int twin = route->next; twin >= 0; twin = sheet->routes[twin].next) {
            sheet->routes[twin].count = route->count;
            sheet->routes[twin].cells = route->cells;
        }
        router->failed = router->failed || !task_continue(task, router->error);
    }
    sheet->shared = sheet->crossings = 0;
    for (int i = 0; i < sheet->width * sheet->height; i++) {
        Tile *tile = &router->tiles[i];
        tile->contests += is_shared(tile);
        sheet->shared += is_shared(tile);
        sheet->crossings += tile->lines[0] && tile->lines[1];
    }
}

/* Quadratic, but only graphs of a few thousand edges are routed. */
static void link_parallels(Route *routes, const Graph *graph)
{
    for (int i = 0; i < graph->edge_count; i++) {
        const int *nodes = graph->edges[i].nodes;
        int next = i + 1;
        while (next < graph->edge_count &&
               (graph->edges[next].nodes[0] != nodes[0] || graph->edges[next].nodes[1] != nodes[1]))
            next++;
        routes[i].next = next < graph->edge_count ? next : -1;
        if (next < graph->edge_count)
            routes[next].repeats = true;
    }
}

bool schematic_route(Schematic *schematic, const Graph *graph, const Task *task, Error *error)
{
    size_t cells = (size_t)schematic->width * schematic->height;
    Router router = {.sheet = schematic, .error = error, .tiles = NEW(Tile, cells, error)};
    router.visits = router.tiles ? NEW(Visit, 4 * cells, error) : NULL;
    schematic->routes = ARENA_NEW(&schematic->arena, Route, graph->edge_count);
    router.failed = !router.visits || !arena_ok(&schematic->arena, error);
    if (!router.failed)
        link_parallels(schematic->routes, graph);
    for (int node = 0; !router.failed && node < graph->node_count; node++)
        for (int i = 0; i < schematic->boxes[node].width; i++)
            tile_at(&router, schematic->boxes[node].x + i, schematic->boxes[node].y)->label =
                node + 1;
    for (int pass = 0;
         !router.failed && pass < MOST_PASSES && (pass < FULL_PASSES || schematic->shared); pass++)
        route_pass(&router, graph, pass < FULL_PASSES, task);
    free(router.heap);
    free(router.visits);
    free(router.tiles);
    return !router.failed;
}
