/* Splits a graph into its components, has each placed, and packs them. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "picture/component.h"

enum {
    MOST_UNTANGLED = 250, /* ends of edges */
    STARTS = 6,
};

#define GAP 0.9 /* between components */

typedef struct {
    int start; /* in the order below */
    int count;
    Spot size;
} Block;

/* The graph, renumbered so that each component's nodes are together. */
typedef struct {
    int *nodes; /* by new number */
    int *numbers;
    int *first;
    int *neighbours;
    Spot *spots;
    Block *blocks;
    int block_count;
} Sorted;

static Block gather(Sorted *sorted, const Graph *graph, int root, int start)
{
    int end = start;
    sorted->numbers[root] = end;
    sorted->nodes[end++] = root;
    for (int at = start; at < end; at++) {
        int node = sorted->nodes[at];
        sorted->first[at + 1] = sorted->first[at];
        for (int i = graph->first[node]; i < graph->first[node + 1]; i++) {
            int other = graph->neighbours[i];
            if (sorted->numbers[other] < 0) {
                sorted->numbers[other] = end;
                sorted->nodes[end++] = other;
            }
            sorted->neighbours[sorted->first[at + 1]++] = sorted->numbers[other] - start;
        }
    }
    return (Block){.start = start, .count = end - start};
}

/* A small component keeps the start with the fewest crossings. */
static bool place(const Component *component, const Task *task, Error *error)
{
    Random random = random_open(0, STREAM_SEARCH, 0, 0);
    if (component->count == 1)
        return task_continue(task, error);
    if (component->first[component->count] - component->first[0] > MOST_UNTANGLED)
        return component_relax(component, &random, task, error) &&
               component_separate(component, task, error);
    Spot best[MOST_UNTANGLED];
    size_t bytes = component->count * sizeof(Spot);
    for (int start = 0, fewest = INT_MAX; start < STARTS && fewest > 0; start++) {
        if (!component_relax(component, &random, task, error))
            return false;
        int crossings = component_untangle(component, &random);
        if (crossings < fewest)
            memcpy(best, component->spots, bytes);
        fewest = crossings < fewest ? crossings : fewest;
    }
    memcpy(component->spots, best, bytes);
    return true;
}

/* The direction in which the spots spread most. */
static double long_axis(const Spot *spots, int count)
{
    Spot mean = {0, 0};
    for (int i = 0; i < count; i++)
        mean = (Spot){mean.x + spots[i].x / count, mean.y + spots[i].y / count};
    double across = 0;
    double slant = 0;
    for (int i = 0; i < count; i++) {
        Spot off = {spots[i].x - mean.x, spots[i].y - mean.y};
        across += off.x * off.x - off.y * off.y;
        slant += 2 * off.x * off.y;
    }
    return atan2(slant, across) / 2;
}

/* Lays the spots on their side with their corner at 0, and returns their size. */
static Spot lay_flat(Spot *spots, int count)
{
    double angle = long_axis(spots, count);
    Spot axis = {cos(angle), sin(angle)};
    Spot low = {INFINITY, INFINITY};
    Spot size = {0, 0};
    for (Spot *spot = spots; spot < spots + count; spot++) {
        *spot = (Spot){spot->x * axis.x + spot->y * axis.y, spot->y * axis.x - spot->x * axis.y};
        low = (Spot){fmin(low.x, spot->x), fmin(low.y, spot->y)};
    }
    for (Spot *spot = spots; spot < spots + count; spot++) {
        *spot = (Spot){spot->x - low.x, spot->y - low.y};
        size = (Spot){fmax(size.x, spot->x), fmax(size.y, spot->y)};
    }
    return size;
}

static int larger_first(const void *left, const void *right)
{
    const Block *a = left;
    const Block *b = right;
    return a->count != b->count ? b->count - a->count : a->start - b->start;
}

/* On shelves, where small blocks stand on each other beside a tall one. */
static void pack(Graph *graph, const Sorted *sorted, double width)
{
    Spot at = {0, 0};
    double shelf = 0;
    double column = 0;
    graph->size = at;
    for (const Block *block = sorted->blocks; block < sorted->blocks + sorted->block_count;
         block++) {
        if (at.y + block->size.y > graph->size.y) {
            at = (Spot){at.x + column, shelf};
            column = 0;
        }
        if (at.x > 0 && at.x + block->size.x > width) {
            shelf = graph->size.y + GAP;
            at = (Spot){0, shelf};
            column = 0;
        }
        for (int i = block->start; i < block->start + block->count; i++)
            graph->spots[sorted->nodes[i]] =
                (Spot){at.x + sorted->spots[i].x, at.y + sorted->spots[i].y};
        graph->size = (Spot){fmax(graph->size.x, at.x + block->size.x),
                             fmax(graph->size.y, at.y + block->size.y)};
        column = fmax(column, block->size.x + GAP);
        at.y += block->size.y + GAP;
    }
}

/* Of a few widths, takes the one at which the picture comes out largest. */
static void pack_best(Graph *graph, const Sorted *sorted, double aspect)
{
    double area = 0;
    for (int i = 0; i < sorted->block_count; i++)
        area += (sorted->blocks[i].size.x + GAP) * (sorted->blocks[i].size.y + GAP);
    double best = 0;
    double least = INFINITY;
    for (int tenths = 7; tenths <= 15; tenths++) {
        double width = sqrt(area * aspect) * tenths / 10;
        pack(graph, sorted, width);
        double extent = fmax(graph->size.x, graph->size.y * aspect);
        best = extent < least ? width : best;
        least = fmin(least, extent);
    }
    pack(graph, sorted, best);
}

static bool place_all(Sorted *sorted, const Graph *graph, const Task *task, Error *error)
{
    memset(sorted->numbers, -1, graph->node_count * sizeof(int));
    for (int node = 0, start = 0; node < graph->node_count; node++) {
        if (sorted->numbers[node] >= 0)
            continue;
        Block block = gather(sorted, graph, node, start);
        Component component = {block.count, sorted->first + start, sorted->neighbours,
                               sorted->spots + start};
        if (!place(&component, task, error))
            return false;
        block.size = lay_flat(component.spots, block.count);
        sorted->blocks[sorted->block_count++] = block;
        start += block.count;
    }
    qsort(sorted->blocks, sorted->block_count, sizeof(Block), larger_first);
    return true;
}

bool graph_lay_out(Graph *graph, double aspect, const Task *task, Error *error)
{
    int count = graph->node_count;
    Arena arena = {0};
    Sorted sorted = {.nodes = ARENA_NEW(&arena, int, count),
                     .numbers = ARENA_NEW(&arena, int, count),
                     .first = ARENA_NEW(&arena, int, count + 1),
                     .neighbours = ARENA_NEW(&arena, int, graph->first[count]),
                     .spots = ARENA_NEW(&arena, Spot, count),
                     .blocks = ARENA_NEW(&arena, Block, count)};
    graph->spots = ARENA_NEW(&graph->arena, Spot, count);
    bool ok = arena_ok(&arena, error) && arena_ok(&graph->arena, error) &&
              place_all(&sorted, graph, task, error);
    if (ok)
        pack_best(graph, &sorted, aspect);
    arena_free(&arena);
    return ok;
}
