#include "reserve/fit.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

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
    return filling->held[machine] < instance_slots(filling->instance, machine) &&
           instance_allows(filling->instance, job, machine) &&
           !reservation_allows(filling->reservation, job, machine);
}

/* How many machines in a row are full, from this one. Paths are compressed, as in union-find. */
static int count_full(const Filling *filling, int first)
{
    const Instance *instance = filling->instance;
    int end = first;
    while (end < instance->machines.count && filling->held[end] >= instance_slots(instance, end))
        end = filling->skip[end] > end ? filling->skip[end] : end + 1;
    for (int machine = first, next; machine < end; machine = next) {
        next = filling->skip[machine] > machine ? filling->skip[machine] : machine + 1;
        filling->skip[machine] = end;
    }
    return end - first;
}

int filling_next(const Filling *filling, int job, int place)
{
    int count = instance_allowed_count(filling->instance, job);
    bool skips = count == filling->instance->machines.count;
    for (int step = 0, full; step<count; step += full> 1 ? full : 1) {
        int machine = instance_allowed_at(filling->instance, job, (place + step) % count);
        if (filling_admits(filling, job, machine))
            return machine;
        full = skips ? count_full(filling, machine) : 0;
    }
    return UNMATCHED;
}

int soonest_allowed(const Soonest *soonest, int job, double size)
{
    const Instance *instance = soonest->instance;
    int count = instance_allowed_count(instance, job);
    if (count == instance->machines.count) {
        int machine = soonest_find(soonest, size);
        return isinf(soonest_load(soonest, machine)) ? UNMATCHED : machine;
    }
    int best = UNMATCHED;
    double earliest = INFINITY;
    for (int place = 0; place < count; place++) {
        int machine = instance_allowed_at(instance, job, place);
        double finish = soonest_load(soonest, machine) + size / instance->speeds[machine];
        if (finish < earliest) {
            earliest = finish;
            best = machine;
        }
    }
    return best;
}

int draw_by_weight(const double *cumulative, int count, Random *random)
{
    double target = random_unit(random) * cumulative[count - 1];
    int low = 0;
    for (int high = count - 1; low < high;) {
        int middle = low + (high - low) / 2;
        if (cumulative[middle] > target)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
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
        if (machine == UNMATCHED)
            continue;
        reservation_add(filling->reservation, job, machine);
        filling->held[machine]++;
        filling->free_slots--;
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
    for (int job = 0; ok && job < jobs; job++) {
        reservation_clear(reservation, job);
        reservation_add(reservation, job, machine_of[job]);
    }
    reservation_count_held(reservation, filling->held);
    filling->free_slots = instance_total_slots(filling->instance) - jobs;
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
static int choose_as_planned(void *context, const Filling *filling, int job)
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
    FillRule rule = {widest < 1 ? 1 : widest < k ? widest : k, NULL, choose_as_planned, &planned};
    *reservation = (Reservation){0};
    bool ok = reservation_fill(reservation, instance, &rule, task, error);
    reservation_free(&planned);
    return ok;
}
