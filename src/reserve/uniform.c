/* k independent uniform draws. Repeats collapse, so a job may end up with fewer machines. */
#include "reserve/planner_rows.h"

static void draw_job(const Plan *plan, Random *random, int job, Reservation *reservation)
{
    for (int i = 0; i < plan->options.k; i++)
        reservation_add(reservation, job, (int)random_below(random, reservation->machine_count));
}

const Planner uniform_planner = {
    .name = "uniform",
    .summary = "k machines drawn at random",
    .guarantee = "With equal speeds and k ≥ 2, its expected makespan is within a constant factor "
                 "of the omniscient one, even for correlated jobs.",
    .needs = NEEDS_EQUAL_SPEEDS | NEEDS_TWO_CHOICES,
    .draw_job = draw_job,
};
