#include "model/filling.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

bool reservation_has_room(const Reservation *reservation, const Instance *instance, int machine)
{
    return !instance->slots ||
           machine_has_room(instance, machine, reservation_held_on(reservation, machine));
}

bool reservation_admits(const Reservation *reservation, const Instance *instance, int job,
                        int machine, Error *error)
{
    Name name = roster_name(&instance->machines, machine);
    if (!instance_allows(instance, job, machine))
        return FAIL(error, "the instance does not let %.60s use %.60s",
                    roster_name(&instance->jobs, job).text, name.text);
    return reservation_has_room(reservation, instance, machine) ||
           FAIL(error,
                "there is no free slot on %.60s, which has %d: another job must leave it first",
                name.text, instance_slots(instance, machine));
}

bool filling_init(Filling *filling, const Instance *instance, Reservation *reservation,
                  Error *error)
{
    *filling = (Filling){instance, reservation, .free_slots = instance_total_slots(instance)};
    filling->held = ARENA_NEW(&filling->arena, int, instance->machines.count);
    filling->skip = ARENA_NEW(&filling->arena, int, instance->machines.count);
    filling->tried = ARENA_NEW(&filling->arena, int, instance->jobs.count);
    return arena_ok(&filling->arena, error);
}

bool filling_admits(const Filling *filling, int job, int machine)
{
    return filling_has_room(filling, machine) && instance_allows(filling->instance, job, machine) &&
           !reservation_allows(filling->reservation, job, machine);
}

void filling_add(Filling *filling, int job, int machine)
{
    reservation_add(filling->reservation, job, machine);
    filling->held[machine]++;
    filling->free_slots--;
}

void filling_remove(Filling *filling, int job, int machine)
{
    Reservation *reservation = filling->reservation;
    int *machines = reservation->machines + reservation->first[job];
    int left = --reservation->counts[job];
    for (int i = 0; i < left; i++)
        machines[i] = machines[i + (machines[i] >= machine)];
    filling->held[machine]--;
    filling->free_slots++;
    if (filling->skipped)
        memset(filling->skip, 0, reservation->machine_count * sizeof *filling->skip);
    filling->skipped = false;
}

/* How many machines in a row are full, from this one. Paths are compressed, as in union-find. */
static int count_full(Filling *filling, int first)
{
    const Instance *instance = filling->instance;
    int end = first;
    while (end < instance->machines.count && !filling_has_room(filling, end))
        end = filling->skip[end] > end ? filling->skip[end] : end + 1;
    for (int machine = first, next; machine < end; machine = next) {
        next = filling->skip[machine] > machine ? filling->skip[machine] : machine + 1;
        filling->skip[machine] = end;
        filling->skipped = true;
    }
    return end - first;
}

int filling_next(Filling *filling, int job, int place)
{
    int count = instance_allowed_count(filling->instance, job);
    bool skips = count == filling->instance->machines.count;
    for (int step = 0, full; step < count; step += int_max(full, 1)) {
        int machine = instance_allowed_at(filling->instance, job, (place + step) % count);
        if (filling_admits(filling, job, machine))
            return machine;
        full = skips ? count_full(filling, machine) : 0;
    }
    return UNMATCHED;
}

/* False if no job took a machine. */
static bool fill_round(Filling *filling, const FillRule *rule, const Task *task)
{
    int64_t before = filling->free_slots;
    for (int turn = 0; turn < filling->reservation->job_count && filling->free_slots > 0; turn++) {
        if (task_cancelled(task))
            return false;
        int job = rule->order ? rule->order[turn] : turn;
        int machine = rule->choose(rule->context, filling, job);
        if (machine != UNMATCHED)
            filling_add(filling, job, machine);
    }
    return filling->free_slots < before;
}

static bool complete_first_round(Filling *filling, Error *error)
{
    Reservation *reservation = filling->reservation;
    int jobs = reservation->job_count;
    int *machine_of = NEW(int, jobs, error);
    for (int job = 0; machine_of && job < jobs; job++)
        machine_of[job] = reservation->counts[job] ? *reservation_of(reservation, job) : UNMATCHED;
    bool ok = machine_of && matching_complete(filling->instance, machine_of, error);
    for (int job = 0; ok && job < jobs; job++)
        if (reservation->counts[job] && *reservation_of(reservation, job) != machine_of[job])
            filling_remove(filling, job, *reservation_of(reservation, job));
    for (int job = 0; ok && job < jobs; job++)
        if (!reservation->counts[job])
            filling_add(filling, job, machine_of[job]);
    free(machine_of);
    return ok;
}

bool reservation_fill(Reservation *reservation, const Instance *instance, const FillRule *rule,
                      const Task *task, Error *error)
{
    Filling filling;
    bool ok = filling_init(&filling, instance, reservation, error) &&
              reservation_init(reservation, instance, rule->width, error);
    if (ok)
        fill_round(&filling, rule, task);
    ok = ok && task_continue(task, error) && complete_first_round(&filling, error);
    for (int round = 1; ok && round < rule->width && fill_round(&filling, rule, task);)
        round++;
    arena_free(&filling.arena);
    return ok && task_continue(task, error);
}

/* Jobs begin at different places in their lists, so that low numbers are not all taken first. */
static int choose_as_planned(void *context, Filling *filling, int job)
{
    const Reservation *planned = context;
    int count = planned->all ? planned->machine_count : planned->counts[job];
    while (filling->tried[job] < count) {
        int place = (job + filling->tried[job]++) % count;
        int machine = planned->all ? place : reservation_of(planned, job)[place];
        if (filling_admits(filling, job, machine))
            return machine;
    }
    return UNMATCHED;
}

bool reservation_fit(Reservation *reservation, const Instance *instance, int k, const Task *task,
                     Error *error)
{
    Reservation planned = *reservation;
    int widest = reservation_widest(&planned);
    FillRule rule = {int_clamp(widest, 1, k), NULL, choose_as_planned, &planned};
    *reservation = (Reservation){0};
    bool ok = reservation_fill(reservation, instance, &rule, task, error);
    reservation_free(&planned);
    return ok;
}
