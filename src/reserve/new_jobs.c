#include "reserve/new_jobs.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "read/names.h"

enum {
    MOST_TRIES = 16, /* for a machine that the job lacks; then it takes the next free one */
};

static int draw_machine(const double *cumulative_speed, int count, Random *random)
{
    double target = random_unit(random) * cumulative_speed[count - 1];
    int low = 0;
    for (int high = count - 1; low < high;) {
        int middle = low + (high - low) / 2;
        if (cumulative_speed[middle] > target)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static void draw_by_name(Reservation *reservation, int job, const char *name, int width,
                         const double *cumulative_speed)
{
    Name room;
    name = name_normal(name, &room);
    Random random = random_open(hash_bytes(HASH_START, name, strlen(name)), STREAM_NEW_JOBS, 0, 0);
    int count = reservation->machine_count;
    while (reservation->counts[job] < width) {
        int machine = draw_machine(cumulative_speed, count, &random);
        for (int tries = 1; reservation_allows(reservation, job, machine); tries++)
            machine = tries < MOST_TRIES ? draw_machine(cumulative_speed, count, &random)
                                         : (machine + 1) % count;
        reservation_add(reservation, job, machine);
    }
}

static bool make_room(Reservation *reservation, const Instance *instance,
                      const Reservation *planned, const int *origins, int width, Error *error)
{
    int *widths = NEW(int, instance->jobs.count, error);
    for (int job = 0; widths && job < instance->jobs.count; job++)
        widths[job] = origins[job] == NEW_JOB ? width : planned->counts[origins[job]];
    bool ok = widths && reservation_init_widths(reservation, instance, widths, error);
    free(widths);
    return ok;
}

bool new_jobs_reserve(Reservation *reservation, const Instance *instance,
                      const Reservation *planned, const int *origins, Error *error)
{
    *reservation = reservation_all(instance);
    if (planned->unreserved)
        return true;
    int width = reservation_widest(planned);
    double *cumulative_speed = NEW(double, instance->machines.count, error);
    bool ok = cumulative_speed && make_room(reservation, instance, planned, origins, width, error);
    for (int i = 0; ok && i < instance->machines.count; i++)
        cumulative_speed[i] = instance->speeds[i] + (i > 0 ? cumulative_speed[i - 1] : 0);
    for (int job = 0; ok && job < instance->jobs.count; job++) {
        int origin = origins[job];
        if (origin == NEW_JOB)
            draw_by_name(reservation, job, roster_name(&instance->jobs, job).text, width,
                         cumulative_speed);
        for (int i = 0; origin != NEW_JOB && i < planned->counts[origin]; i++)
            reservation_add(reservation, job, reservation_of(planned, origin)[i]);
    }
    free(cumulative_speed);
    return ok;
}

bool new_jobs_append(Reservation *reservation, const Instance *instance, Error *error)
{
    Reservation planned = *reservation;
    int *origins = NEW(int, instance->jobs.count, error);
    if (!origins)
        return false;
    for (int job = 0; job < instance->jobs.count; job++)
        origins[job] = job < planned.job_count ? job : NEW_JOB;
    bool ok = new_jobs_reserve(reservation, instance, &planned, origins, error);
    reservation_free(&planned);
    free(origins);
    return ok;
}
