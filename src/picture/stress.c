#include <limits.h>
#include <math.h>

#include "picture/component.h"

enum {
    ALL_PAIRS = 100, /* nodes, up to which each is a pivot */
    PIVOTS = 32,
    HUGE_FROM = 50000, /* nodes, from which half the pivots must do */
    EPOCHS = 24,
    TERMS_A_LOOK = 1 << 16, /* between looks at the task */
};

#define LAST_STEP 0.05

/* The wish that two nodes be so far apart. */
typedef struct {
    int a;
    int b;
    float distance;
    float weights[2]; /* how strongly each of them gives way */
} Term;

typedef struct {
    const Component *component;
    const Task *task;
    int *hops; /* by node, from the pivot at hand */
    int *nearest;
    int *queue;
    Term *terms;
    size_t count;
    int longest;
} Stress;

static void measure_from(Stress *stress, int pivot)
{
    const Component *component = stress->component;
    for (int node = 0; node < component->count; node++)
        stress->hops[node] = -1;
    stress->hops[pivot] = 0;
    stress->queue[0] = pivot;
    for (int at = 0, end = 1; at < end; at++) {
        int node = stress->queue[at];
        for (int i = component->first[node]; i < component->first[node + 1]; i++) {
            int other = component->neighbours[i];
            if (stress->hops[other] < 0) {
                stress->hops[other] = stress->hops[node] + 1;
                stress->queue[end++] = other;
            }
        }
    }
}

/* A pivot stands for `crowd` nodes, and then does not give way itself. */
static void add_term(Stress *stress, int a, int b, int hops, float crowd)
{
    float weight = 1 / ((float)hops * (float)hops);
    stress->terms[stress->count++] =
        (Term){a, b, (float)hops, {crowd > 0 ? crowd * weight : weight, crowd > 0 ? 0 : weight}};
    stress->longest = hops > stress->longest ? hops : stress->longest;
}

static void add_all_pairs(Stress *stress)
{
    for (int a = 0; a < stress->component->count; a++) {
        measure_from(stress, a);
        for (int b = 0; b < a; b++)
            add_term(stress, a, b, stress->hops[b], 0);
    }
}

/* Each pivot is the node farthest from those before. */
static void add_pivots(Stress *stress, int pivots)
{
    int count = stress->component->count;
    for (int node = 0; node < count; node++)
        stress->nearest[node] = INT_MAX;
    for (int i = 0, pivot = 0; i < pivots && !task_cancelled(stress->task); i++) {
        int next = 0;
        measure_from(stress, pivot);
        for (int node = 0; node < count; node++) {
            int hops = stress->hops[node];
            if (hops > 0)
                add_term(stress, node, pivot, hops, fminf((float)hops, 0.3F * count / pivots));
            stress->nearest[node] = hops < stress->nearest[node] ? hops : stress->nearest[node];
            next = stress->nearest[node] > stress->nearest[next] ? node : next;
        }
        pivot = next;
    }
}

/* The edges, and each neighbour of a node against the next, so that leaves fan out. */
static void add_near_pairs(Stress *stress)
{
    const Component *component = stress->component;
    for (int node = 0; node < component->count; node++) {
        const int *around = component->neighbours + component->first[node];
        int degree = component->first[node + 1] - component->first[node];
        for (int i = 0; i < degree; i++) {
            if (around[i] < node)
                add_term(stress, node, around[i], 1, 0);
            if (degree > 2 || i > 0)
                add_term(stress, around[i], around[(i + 1) % degree], 2, 0);
        }
    }
}

static bool goes_on(const Stress *stress, size_t term)
{
    return term % TERMS_A_LOOK != 0 || !task_cancelled(stress->task);
}

static void shuffle(Stress *stress, Random *random)
{
    for (size_t left = stress->count; left > 1 && goes_on(stress, left); left--) {
        Term *picked = &stress->terms[random_below(random, (int64_t)left)];
        Term last = stress->terms[left - 1];
        stress->terms[left - 1] = *picked;
        *picked = last;
    }
}

static void satisfy(Spot *spots, const Term *term, double step)
{
    Spot *a = &spots[term->a];
    Spot *b = &spots[term->b];
    double dx = a->x - b->x;
    double dy = a->y - b->y;
    double excess = 0.5 - 0.5 * term->distance / (sqrt(dx * dx + dy * dy) + 1e-9);
    double for_a = step * term->weights[0] < 1 ? step * term->weights[0] * excess : excess;
    double for_b = step * term->weights[1] < 1 ? step * term->weights[1] * excess : excess;
    *a = (Spot){a->x - for_a * dx, a->y - for_a * dy};
    *b = (Spot){b->x + for_b * dx, b->y + for_b * dy};
}

static bool descend(Stress *stress, Random *random, Error *error)
{
    const Component *component = stress->component;
    double first_step = (double)stress->longest * stress->longest;
    for (int node = 0; node < component->count; node++)
        component->spots[node] = (Spot){random_unit(random), random_unit(random)};
    shuffle(stress, random);
    for (int epoch = 0; epoch < EPOCHS && !task_cancelled(stress->task); epoch++) {
        double step = first_step * pow(LAST_STEP / first_step, epoch / (EPOCHS - 1.0));
        /* Back and forth does nearly as well as shuffling again, at half the cost. */
        for (size_t i = 0; i < stress->count && goes_on(stress, i); i++)
            satisfy(component->spots, &stress->terms[epoch % 2 ? stress->count - 1 - i : i], step);
    }
    return task_continue(stress->task, error);
}

bool component_relax(const Component *component, Random *random, const Task *task, Error *error)
{
    size_t count = component->count;
    size_t ends = component->first[count] - component->first[0];
    int pivots = count <= ALL_PAIRS ? (int)count : count < HUGE_FROM ? PIVOTS : PIVOTS / 2;
    Arena arena = {0};
    Stress stress = {.component = component,
                     .task = task,
                     .hops = ARENA_NEW(&arena, int, count),
                     .nearest = ARENA_NEW(&arena, int, count),
                     .queue = ARENA_NEW(&arena, int, count),
                     .terms = ARENA_NEW(&arena, Term, count * pivots + 2 * ends),
                     .longest = 1};
    bool ok = arena_ok(&arena, error);
    if (ok && count <= ALL_PAIRS) {
        add_all_pairs(&stress);
    } else if (ok) {
        add_pivots(&stress, pivots);
        add_near_pairs(&stress);
    }
    ok = ok && descend(&stress, random, error);
    arena_free(&arena);
    return ok;
}
