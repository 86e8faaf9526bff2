#include <math.h>

#include "picture/component.h"

enum {
    ROUNDS = 3,
    TRIES = 24, /* places for a node in each round */
};

/* In lengths of an edge. */
#define FROM_NODES 0.55
#define FROM_EDGES 0.25

/* What a fault costs, where a crossing costs 1. */
#define NEAR_NODE 4.0
#define NEAR_EDGE 1.5
#define STRETCH 0.25

static double turn(Spot a, Spot b, Spot c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static bool cross(Spot a, Spot b, Spot c, Spot d)
{
    return turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;
}

static double squared(Spot a, Spot b)
{
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

/* Whether `spot` lies beside the edge from a to b, near enough to seem on it. */
static bool grazes(Spot spot, Spot a, Spot b)
{
    double length = squared(a, b);
    double area = turn(a, b, spot);
    return area * area < FROM_EDGES * FROM_EDGES * length && squared(spot, a) < length &&
           squared(spot, b) < length;
}

static int crossings_of(const Component *component, int a, int b)
{
    const Spot *spots = component->spots;
    int count = 0;
    for (int c = 0; c < component->count; c++) {
        for (int i = component->first[c]; c != a && c != b && i < component->first[c + 1]; i++) {
            int d = component->neighbours[i];
            count += d > c && d != a && d != b && cross(spots[a], spots[b], spots[c], spots[d]);
        }
    }
    return count;
}

static double faults_of(const Component *component, int node)
{
    const Spot *spots = component->spots;
    double faults = 0;
    for (int i = component->first[node]; i < component->first[node + 1]; i++) {
        int end = component->neighbours[i];
        faults += crossings_of(component, node, end);
        for (int other = 0; other < component->count; other++)
            if (other != node && other != end && grazes(spots[other], spots[node], spots[end]))
                faults += NEAR_EDGE;
    }
    for (int a = 0; a < component->count; a++) {
        double apart = squared(spots[a], spots[node]) / (FROM_NODES * FROM_NODES);
        faults += a != node && apart < 1 ? NEAR_NODE * (2 - apart) : 0;
        for (int i = component->first[a]; a != node && i < component->first[a + 1]; i++) {
            int b = component->neighbours[i];
            faults += b > a && b != node && grazes(spots[node], spots[a], spots[b]) ? NEAR_EDGE : 0;
        }
    }
    return faults;
}

static double stretch_of(const Component *component, int node)
{
    double cost = 0;
    for (int i = component->first[node]; i < component->first[node + 1]; i++) {
        Spot end = component->spots[component->neighbours[i]];
        cost += STRETCH * pow(sqrt(squared(component->spots[node], end)) - 1, 2);
    }
    return cost;
}

static void move_node(const Component *component, int node, Random *random)
{
    double faults = faults_of(component, node);
    double least = faults + stretch_of(component, node);
    int degree = component->first[node + 1] - component->first[node];
    Spot *spot = &component->spots[node];
    Spot best = *spot;
    for (int try = 0; faults > 0 && try < TRIES; try++) {
        Spot from = component->spots[component->neighbours[component->first[node] + try % degree]];
        double angle = 2 * M_PI * random_unit(random);
        double length = FROM_NODES + random_unit(random);
        *spot = (Spot){from.x + length * cos(angle), from.y + length * sin(angle)};
        double cost = stretch_of(component, node);
        cost += cost < least ? faults_of(component, node) : 0;
        best = cost < least ? *spot : best;
        least = fmin(least, cost);
    }
    *spot = best;
}

int component_untangle(const Component *component, Random *random)
{
    for (int i = 0; i < ROUNDS * component->count; i++)
        move_node(component, i % component->count, random);
    int twice = 0;
    for (int a = 0; a < component->count; a++)
        for (int i = component->first[a]; i < component->first[a + 1]; i++)
            twice += component->neighbours[i] > a
                         ? crossings_of(component, a, component->neighbours[i])
                         : 0;
    return twice / 2;
}
