#include "reserve/new_jobs.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "model/filling.h"
#include "read/names.h"

enum {
    MOST_TRIES = 16, /* for a machine that the job lacks; then it takes the next free one */
};

static void draw_by_name(Filling *filling, int job, int width, const double *cumulative_speed)
{
    Name room;
    Name own = roster_name(&filling->instance->jobs, job);
    const char *name = name_normal(own.text, &room);
    Random random = random_open(hash_bytes(HASH_START, name, strlen(name)), STREAM_NEW_JOBS, 0, 0);
    int count = filling->reservation->machine_count;
    while (filling->reservation->counts[job] < width) {
        int machine = random_by_weight(cumulative_speed, count, &random);
        for (int tries = 1; tries < MOST_TRIES && !filling_admits(filling, job, machine); tries++)
            machine = random_by_weight(cumulative_speed, count, &random);
        machine = filling_next(filling, job, machine);
        if (machine == UNMATCHED)
            return;
        filling_add(filling, job, machine);
    }
}

/* The new jobs share the free slots: no copy that is deployed makes way for them. */
static bool choose_width(const Instance *instance, const Reservation *planned, int *width,
                         Error *error)
{
    int new_count = instance->jobs.count - planned->job_count;
    *width = reservation_widest(planned);
    if (!instance->all_have_slots || new_count == 0)
        return true;
    int64_t free_slots = instance_total_slots(instance) - reservation_total(planned);
    *width = free_slots / new_count < *width ? (int)(free_slots / new_count) : *width;
    return *width > 0 ||
           FAIL(error, "the reservation leaves %s for %s: add them to the instance, and plan again",
                text_counted(free_slots, "free slot").text,
                text_counted(new_count, "new job").text);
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
    int width;
    double *cumulative_speed = NEW(double, instance->machines.count, error);
    Filling filling;
    bool ok = filling_init(&filling, instance, reservation, error) && cumulative_speed &&
              choose_width(instance, planned, &width, error) &&
              make_room(reservation, instance, planned, origins, width, error);
    for (int i = 0; ok && i < instance->machines.count; i++)
        cumulative_speed[i] = instance->speeds[i] + (i > 0 ? cumulative_speed[i - 1] : 0);
    for (int job = 0; ok && job < instance->jobs.count; job++)
        for (int i = 0; origins[job] != NEW_JOB && i < planned->counts[origins[job]]; i++)
            filling_add(&filling, job, reservation_of(planned, origins[job])[i]);
    for (int job = 0; ok && job < instance->jobs.count; job++)
        if (origins[job] == NEW_JOB)
            draw_by_name(&filling, job, width, cumulative_speed);
    arena_free(&filling.arena);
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
