/* Makes room between the nodes of a large component, whose core stress alone would crowd. */
#include <math.h>
#include <stdlib.h>

#include "picture/component.h"

#define LEAST_GAP 0.5
#define AREA_A_NODE 0.6

enum {
    ROUNDS = 8,
};

typedef struct {
    double radius;
    int node;
} Ring;

static int inner_first(const void *left, const void *right)
{
    const Ring *a = left;
    const Ring *b = right;
    return a->radius != b->radius ? (a->radius < b->radius ? -1 : 1) : a->node - b->node;
}

/* Moves each node outwards until the disc inside it has room for the nodes there. The rest follow,
 * so that the trees at the rim keep their length. */
static void inflate(Spot *spots, int count, Ring *rings)
{
    Spot middle = {0, 0};
    for (int i = 0; i < count; i++)
        middle = (Spot){middle.x + spots[i].x / count, middle.y + spots[i].y / count};
    for (int i = 0; i < count; i++)
        rings[i] = (Ring){hypot(spots[i].x - middle.x, spots[i].y - middle.y) + 1e-9, i};
    qsort(rings, count, sizeof *rings, inner_first);
    double push = 0;
    for (int i = 0; i < count; i++) {
        Spot *spot = &spots[rings[i].node];
        push = fmax(push, sqrt(AREA_A_NODE * i / M_PI) - rings[i].radius);
        double factor = 1 + push / rings[i].radius;
        *spot = (Spot){factor * (spot->x - middle.x), factor * (spot->y - middle.y)};
    }
}

static void repel(Spot *a, Spot *b)
{
    Spot off = {a->x - b->x + 1e-6, a->y - b->y};
    double square = off.x * off.x + off.y * off.y;
    if (square >= LEAST_GAP * LEAST_GAP)
        return;
    double way = 0.6 * (LEAST_GAP / sqrt(square) - 1);
    *a = (Spot){a->x + way * off.x, a->y + way * off.y};
    *b = (Spot){b->x - way * off.x, b->y - way * off.y};
}

/* Of a grid of squares as wide as the gap, hashed into `count` lists. */
static int list_of(Spot spot, int across, int down, int count)
{
    int64_t x = (int64_t)floor(spot.x / LEAST_GAP) + across;
    int64_t y = (int64_t)floor(spot.y / LEAST_GAP) + down;
    return (int)((uint64_t)(x * 7919 + y) % count);
}

static void repel_neighbours(Spot *spots, int count, int *heads, int *next, const Task *task)
{
    for (int i = 0; i < count; i++)
        heads[i] = -1;
    for (int node = 0; node < count && !task_cancelled(task); node++) {
        Spot at = spots[node];
        for (int square = 0; square < 9; square++)
            for (int other = heads[list_of(at, square % 3 - 1, square / 3 - 1, count)]; other >= 0;
                 other = next[other])
                repel(&spots[node], &spots[other]);
        int *head = &heads[list_of(spots[node], 0, 0, count)];
        next[node] = *head;
        *head = node;
    }
}

bool component_separate(const Component *component, const Task *task, Error *error)
{
    int count = component->count;
    Arena arena = {0};
    Ring *rings = ARENA_NEW(&arena, Ring, count);
    int *heads = ARENA_NEW(&arena, int, count);
    int *next = ARENA_NEW(&arena, int, count);
    bool ok = arena_ok(&arena, error);
    if (ok)
        inflate(component->spots, count, rings);
    for (int round = 0; ok && round < ROUNDS; round++) {
        repel_neighbours(component->spots, count, heads, next, task);
        ok = task_continue(task, error);
    }
    arena_free(&arena);
    return ok;
}
