#include "exact/reservations.h"

#include <math.h>
#include <string.h>

#include "exact/bounders.h"

bool reservations_check(const Instance *instance, int most_k, Error *error)
{
    return kinds_check(instance, error) &&
           (listing_is_in_reach(instance, most_k) || counting_is_in_reach(instance, most_k) ||
            FAIL(error, "too large to solve exactly: it has too many reservations and outcomes"));
}

bool reservations_solve(BestReservations *best, const Instance *instance, int most_k,
                        ReservationMethod method, Task *task, Error *error)
{
    if (!reservations_check(instance, most_k, error))
        return false;
    most_k = most_k < instance->machines.count ? most_k : instance->machines.count;
    task_begin(task, "searching reservations", most_k);
    SetSearch search = {.instance = instance, .task = task, .best = INFINITY};
    Arena arena = {0};
    Solver *solver = NULL;
    bool ok;
    if (method == METHOD_BEST && listing_is_in_reach(instance, most_k)) {
        ok = listing_open(&search, &arena, error);
    } else {
        solver = solver_new(instance, error);
        ok = solver && counting_open(&search, solver, &arena, error);
    }
    *best = (BestReservations){.omniscient = search.floor};
    for (int k = 1; ok && k <= most_k; k++) {
        ok = k > set_search_widest(instance) || set_search_run(&search, k, error);
        best->costs[k - 1] = search.best;
        memcpy(best->sets[k - 1], search.best_sets, sizeof search.best_sets);
        task_advance(task, 1);
    }
    solver_free(solver);
    arena_free(&arena);
    return ok;
}
