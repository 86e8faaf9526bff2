/* Jordan and Graves's long chain: mean-lpt's machine and the next k - 1 on a ring. */
#include "reserve/planner_rows.h"

static bool prepare(Plan *plan, Task *task, Error *error)
{
    if (!mean_lpt_reserve(plan, task, error))
        return false;
    Reservation *reservation = &plan->reservation;
    for (int job = 0; job < reservation->job_count; job++) {
        int home = reservation_of(reservation, job)[0];
        for (int step = 1; step < plan->width; step++)
            reservation_add(reservation, job, (home + step) % reservation->machine_count);
    }
    return true;
}

const Planner chain_planner = {
    .name = "chain",
    .summary = "mean-lpt's machine and its next neighbours on a ring",
    .prepare = prepare,
};
