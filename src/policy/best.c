#include "policy/best.h"

typedef struct {
    const Adaptive *adaptive;
} Held;

static void release_held(void *held)
{
    adaptive_release(((Held *)held)->adaptive);
}

bool best_prepare(Preparation *preparation, Task *task, Error *error)
{
    Held *held = ARENA_NEW(&preparation->arena, Held, 1);
    if (!held)
        return FAIL_MEMORY(error);
    preparation->data = held;
    preparation->free_data = release_held;
    held->adaptive = adaptive_solve(preparation->brief.instance, task, error);
    return held->adaptive != NULL;
}

const Adaptive *best_policy_of(const Preparation *preparation)
{
    return preparation && preparation->free_data == release_held
               ? ((const Held *)preparation->data)->adaptive
               : NULL;
}

bool best_open(Floor *floor, Arena *arena, Error *error)
{
    floor->state = ARENA_NEW(arena, Position, 1);
    return arena_ok(arena, error);
}

void best_start(Floor *floor)
{
    *(Position *)floor->state = (Position){0};
}

/* The first job left, where its mean would end soonest. */
static Decision list_move(const Floor *floor)
{
    int job = 0;
    while (floor->placed[job])
        job++;
    double mean = instance_law(floor->instance, job)->mean;
    return (Decision){job, floor_soonest_allowed(floor, floor->work, job, mean)};
}

/* A backtest or a what-if can bring a size that the laws rule out, after which no move is best. */
Decision best_move(Floor *floor)
{
    PolicyMove move = adaptive_best_move(best_policy_of(floor->preparation), floor->state);
    return move.job >= 0 ? (Decision){move.job, move.machine} : list_move(floor);
}

void best_learn(Floor *floor, int job, int machine, double size)
{
    position_place(floor->state, job, machine, size);
}
