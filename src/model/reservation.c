#include "model/reservation.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

Reservation reservation_all(const Instance *instance)
{
    return (Reservation){.job_count = instance->jobs.count,
                         .machine_count = instance->machines.count,
                         .unreserved = true,
                         .all = !instance_has_only(instance),
                         .mostly_all = instance->allowed.few,
                         .first = instance->allowed.first,
                         .counts = instance->allowed.counts,
                         .machines = instance->allowed.machines};
}

static bool allocate(Reservation *reservation, int job_count, int machine_count, int64_t room,
                     Error *error)
{
    *reservation = (Reservation){.job_count = job_count, .machine_count = machine_count};
    if (room > LIMIT_RESERVED)
        return FAIL(error, "%s reserved machines in all pass the limit of %s",
                    text_count(room).text, text_count(LIMIT_RESERVED).text);
    reservation->first = NEW(int, job_count + 1, error);
    reservation->counts = NEW(int, job_count, error);
    reservation->machines = NEW(int, room, error);
    if (reservation->first && reservation->counts && reservation->machines)
        return true;
    reservation_free(reservation);
    return false;
}

bool reservation_init(Reservation *reservation, const Instance *instance, int width, Error *error)
{
    int job_count = instance->jobs.count;
    if (width > instance->machines.count)
        width = instance->machines.count;
    if (!allocate(reservation, job_count, instance->machines.count, (int64_t)job_count * width,
                  error))
        return false;
    for (int job = 0; job <= job_count; job++)
        reservation->first[job] = job * width;
    return true;
}

const Reservation *reservation_all_in(Arena *arena, const Instance *instance)
{
    Reservation *all = ARENA_NEW(arena, Reservation, 1);
    if (all)
        *all = reservation_all(instance);
    return all;
}

bool reservation_init_widths(Reservation *reservation, const Instance *instance, const int *widths,
                             Error *error)
{
    int job_count = instance->jobs.count;
    int64_t room = 0;
    for (int job = 0; job < job_count; job++)
        room += widths[job];
    if (!allocate(reservation, job_count, instance->machines.count, room, error))
        return false;
    for (int job = 0; job < job_count; job++)
        reservation->first[job + 1] = reservation->first[job] + widths[job];
    return true;
}

bool reservation_copy(Reservation *copy, const Reservation *reservation, Error *error)
{
    if (reservation->unreserved) {
        *copy = *reservation;
        return true;
    }
    size_t job_count = reservation->job_count;
    int room = reservation->first[job_count];
    if (!allocate(copy, reservation->job_count, reservation->machine_count, room, error))
        return false;
    memcpy(copy->first, reservation->first, (job_count + 1) * sizeof(int));
    memcpy(copy->counts, reservation->counts, job_count * sizeof(int));
    memcpy(copy->machines, reservation->machines, room * sizeof(int));
    return true;
}

void reservation_free(Reservation *reservation)
{
    if (!reservation->unreserved) {
        free(reservation->first);
        free(reservation->counts);
        free(reservation->machines);
    }
    *reservation = (Reservation){0};
}

void reservation_add(Reservation *reservation, int job, int machine)
{
    int *machines = reservation->machines + reservation->first[job];
    int place = reservation->counts[job];
    while (place > 0 && machines[place - 1] > machine)
        place--;
    if (place > 0 && machines[place - 1] == machine)
        return;
    for (int i = reservation->counts[job]++; i > place; i--)
        machines[i] = machines[i - 1];
    machines[place] = machine;
}

bool reservation_allows(const Reservation *reservation, int job, int machine)
{
    if (reservation_is_open(reservation, job))
        return true;
    const int *machines = reservation_of(reservation, job);
    for (int i = 0; i < reservation->counts[job]; i++)
        if (machines[i] == machine)
            return true;
    return false;
}

int64_t reservation_total(const Reservation *reservation)
{
    int64_t total = 0;
    for (int job = 0; job < reservation->job_count; job++)
        total += reservation->all ? reservation->machine_count : reservation->counts[job];
    return total;
}

int reservation_held_on(const Reservation *reservation, int machine)
{
    int held = 0;
    for (int job = 0; job < reservation->job_count; job++)
        held += reservation_allows(reservation, job, machine);
    return held;
}

int reservation_widest(const Reservation *reservation)
{
    if (reservation->all)
        return reservation->machine_count;
    int widest = 0;
    for (int job = 0; job < reservation->job_count; job++)
        if (reservation->counts[job] > widest)
            widest = reservation->counts[job];
    return widest;
}

void reservation_count_held(const Reservation *reservation, int *held)
{
    memset(held, 0, reservation->machine_count * sizeof *held);
    for (int job = 0; job < reservation->job_count; job++)
        for (int i = 0; i < reservation->counts[job]; i++)
            held[reservation_of(reservation, job)[i]]++;
}

static bool check_job(const Reservation *reservation, const Instance *instance, int job,
                      Error *error)
{
    if (reservation->counts[job] == 0)
        return FAIL(error, "job %d (%.200s) has no machine", job,
                    roster_name(&instance->jobs, job).text);
    for (int i = 0; instance_has_only(instance) && i < reservation->counts[job]; i++) {
        int machine = reservation_of(reservation, job)[i];
        if (!instance_allows(instance, job, machine))
            return FAIL(error, "job %d (%.100s) reserves %.100s, which it may not use", job,
                        roster_name(&instance->jobs, job).text,
                        roster_name(&instance->machines, machine).text);
    }
    return true;
}

static bool check_slots(const Reservation *reservation, const Instance *instance, Error *error)
{
    int *held = NEW(int, reservation->machine_count, error);
    bool ok = held != NULL;
    if (ok)
        reservation_count_held(reservation, held);
    for (int machine = 0; ok && machine < reservation->machine_count; machine++)
        ok = held[machine] <= instance->slots[machine] ||
             FAIL(error, "machine %d (%.200s) holds %d reservations, but has %s", machine,
                  roster_name(&instance->machines, machine).text, held[machine],
                  text_counted(instance->slots[machine], "slot").text);
    free(held);
    return ok;
}

bool reservation_check(const Reservation *reservation, const Instance *instance, Error *error)
{
    if (reservation->job_count != instance->jobs.count)
        return FAIL(error, "the reservation is for %s, but the instance has %d",
                    text_counted(reservation->job_count, "job").text, instance->jobs.count);
    if (reservation->machine_count != instance->machines.count)
        return FAIL(error, "the reservation is for %d machines, but the instance has %d",
                    reservation->machine_count, instance->machines.count);
    if (reservation->unreserved)
        return true;
    for (int job = 0; job < reservation->job_count; job++)
        if (!check_job(reservation, instance, job, error))
            return false;
    return !instance->slots || check_slots(reservation, instance, error);
}
