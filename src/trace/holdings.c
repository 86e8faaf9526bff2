#include "trace/holdings.h"

#include <stdlib.h>

#include "base/memory.h"

bool holdings_list(Holdings *holdings, const Instance *instance, const Reservation *reservation,
                   Arena *arena, Error *error)
{
    int machines = instance->machines.count;
    *holdings = (Holdings){0};
    if (reservation->unreserved || reservation->all)
        return true;
    int *ends = ARENA_NEW(arena, int, machines + 1);
    int *jobs = ARENA_NEW(arena, int, reservation->first[reservation->job_count]);
    if (!arena_ok(arena, error))
        return false;
    *holdings = (Holdings){ends, jobs, 0};
    reservation_count_held(reservation, ends);
    for (int machine = 0; machine < machines; machine++) {
        int limit = instance_slots(instance, machine);
        int slots = limit == SLOTS_UNLIMITED ? ends[machine] : limit;
        holdings->most = slots > holdings->most ? slots : holdings->most;
    }
    for (int machine = 0; machine < machines; machine++)
        ends[machine + 1] += ends[machine];
    /* Filling backwards turns the ends into the starts. */
    for (int job = reservation->job_count - 1; job >= 0; job--)
        for (int i = 0; i < reservation->counts[job]; i++)
            jobs[--ends[reservation_of(reservation, job)[i]]] = job;
    return true;
}

int copy_exchange(const Instance *instance, const Reservation *reservation, NewCopy copy)
{
    if (copy.displaced < 0 || reservation->counts[copy.displaced] > 1)
        return -1;
    for (int i = 0; i < reservation->counts[copy.job]; i++)
        if (instance_allows(instance, copy.displaced, reservation_of(reservation, copy.job)[i]))
            return reservation_of(reservation, copy.job)[i];
    return -1;
}

bool copy_make(Reservation *changed, const Instance *instance, const Reservation *reservation,
               NewCopy copy, Error *error)
{
    int exchanged = copy_exchange(instance, reservation, copy);
    if (copy.displaced >= 0 && reservation->counts[copy.displaced] == 1 && exchanged < 0)
        return FAIL(error, "%.100s has no other machine, and may use none of %.100s's",
                    roster_name(&instance->jobs, copy.displaced).text,
                    roster_name(&instance->jobs, copy.job).text);
    int *widths = NEW(int, reservation->job_count, error);
    for (int job = 0; widths && job < reservation->job_count; job++)
        widths[job] = reservation->counts[job] + (job == copy.job);
    bool ok = widths && reservation_init_widths(changed, instance, widths, error);
    free(widths);
    if (!ok)
        return false;
    for (int job = 0; job < reservation->job_count; job++) {
        int lost = job == copy.displaced ? copy.machine : job == copy.job ? exchanged : -1;
        for (int i = 0; i < reservation->counts[job]; i++)
            if (reservation_of(reservation, job)[i] != lost)
                reservation_add(changed, job, reservation_of(reservation, job)[i]);
    }
    reservation_add(changed, copy.job, copy.machine);
    if (exchanged >= 0)
        reservation_add(changed, copy.displaced, exchanged);
    return true;
}
