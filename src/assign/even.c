#include "assign/even.h"

#include <math.h>
#include <stdlib.h>

#include "assign/workspace.h"
#include "base/memory.h"

enum {
    MOST_SWEEPS = 16,
    MACHINES_TRIED = 32, /* where a job may go anywhere; `turn` says which come next */
};

static inline double work_on(const Loading *loading, int entry, int machine)
{
    return instance_work(loading->instance, loading->sample->jobs[entry], machine,
                         loading->sample->sizes[entry]);
}

/* Where the entry would finish soonest if it were added; -1 unless that is before `limit`. */
static int soonest_machine(const Loading *loading, int entry, double limit, int *turn)
{
    const Reservation *reservation = loading->reservation;
    int job = loading->sample->jobs[entry];
    bool anywhere = reservation_is_open(reservation, job);
    int choices = anywhere ? (int)least(reservation->machine_count, MACHINES_TRIED)
                           : reservation->counts[job];
    int best = -1;
    for (int i = 0; i < choices; i++) {
        int machine = anywhere ? *turn : reservation_of(reservation, job)[i];
        double finish = instance_load(loading->instance, machine,
                                      loading->work[machine] + work_on(loading, entry, machine));
        *turn = *turn + 1 < reservation->machine_count ? *turn + 1 : 0;
        best = finish < limit ? machine : best;
        limit = least(limit, finish);
    }
    return best;
}

static void put(const Loading *loading, int entry, int machine)
{
    loading->machines[entry] = machine;
    loading->work[machine] += work_on(loading, entry, machine);
}

void even_out(const Loading *loading, int kept)
{
    int turn = 0;
    bool moved = true;
    for (int sweep = 0; moved && sweep < MOST_SWEEPS; sweep++) {
        moved = false;
        for (int entry = 0; entry < loading->sample->count; entry++) {
            int from = loading->machines[entry];
            double load = instance_load(loading->instance, from, loading->work[from]);
            int to =
                from == kept ? -1 : soonest_machine(loading, entry, load * (1 - TOLERANCE), &turn);
            if (to < 0)
                continue;
            loading->work[from] -= work_on(loading, entry, from);
            put(loading, entry, to);
            moved = true;
        }
    }
}

/* A job that is never above 0 counts as an average one. */
static void list_absent(Sample *absent, const Instance *instance, const Sample *sample)
{
    double average = instance->total_mean > 0 ? instance->total_mean / instance->jobs.count : 1;
    for (int job = 0, entry = 0; job < instance->jobs.count; job++) {
        if (entry < sample->count && sample->jobs[entry] == job) {
            entry++;
            continue;
        }
        double mean = instance_law(instance, job)->mean;
        absent->jobs[absent->count] = job;
        absent->sizes[absent->count++] = mean > 0 ? mean : average;
    }
}

static void spread_absent(const Loading *absent, int *by_job)
{
    int turn = 0;
    for (int entry = 0; entry < absent->sample->count; entry++)
        put(absent, entry, soonest_machine(absent, entry, INFINITY, &turn));
    even_out(absent, -1);
    for (int entry = 0; entry < absent->sample->count; entry++)
        by_job[absent->sample->jobs[entry]] = absent->machines[entry];
}

int *even_complete(const Instance *instance, const Reservation *reservation, const Sample *sample,
                   const int *machines, Error *error)
{
    int count = instance->jobs.count - sample->count;
    Arena arena = {0};
    Sample absent = {0, ARENA_NEW(&arena, int, count), ARENA_NEW(&arena, double, count)};
    Loading loading = {instance, reservation, &absent, ARENA_NEW(&arena, int, count),
                       ARENA_NEW(&arena, double, instance->machines.count)};
    int *by_job = arena_ok(&arena, error) ? NEW(int, instance->jobs.count, error) : NULL;
    if (by_job) {
        for (int entry = 0; entry < sample->count; entry++) {
            by_job[sample->jobs[entry]] = machines[entry];
            loading.work[machines[entry]] +=
                instance_work(instance, sample->jobs[entry], machines[entry], sample->sizes[entry]);
        }
        list_absent(&absent, instance, sample);
        spread_absent(&loading, by_job);
    }
    arena_free(&arena);
    return by_job;
}
