/* Unrelated machines: a group of jobs may have speeds of its own, in place of the machines'. */
#ifndef SLBR_MODEL_SPEEDS_H
#define SLBR_MODEL_SPEEDS_H

#include "model/instance.h"

/* Neighbouring machines on which a group of jobs has one speed of its own. */
typedef struct {
    int first;
    int end;
    double speed;
} SpeedRun;

/* One group of jobs' speeds. */
typedef struct SpeedRow {
    const SpeedRun *runs; /* ascending */
    int run_count;
    double fastest; /* these three are over all machines that a speed of 0 does not forbid */
    double slowest;
    double total;
} SpeedRow;

/* While building: for the group of jobs that was added last. The names are copied. A machine's own
 * name counts before its group's. */
bool instance_set_speeds(Instance *instance, const NamedSpeed *speeds, int count, Error *error);

/* For instance_finish(), once the machines' speeds are listed. */
bool speeds_finish(Instance *instance, Error *error);

/* Leaves the hash as it is on related machines. */
uint64_t speeds_hash(const Instance *instance, uint64_t hash);

/* On related machines it has no runs. O(log groups). */
SpeedRow instance_speed_row(const Instance *instance, int job);

/* `usual` is the machine's own speed. O(log runs). */
static inline double speed_in_row(const SpeedRow *row, int machine, double usual)
{
    for (int low = 0, high = row->run_count; low < high;) {
        int middle = (low + high) / 2;
        if (machine < row->runs[middle].first)
            high = middle;
        else if (machine >= row->runs[middle].end)
            low = middle + 1;
        else
            return row->runs[middle].speed;
    }
    return usual;
}

/* The mean load if every job were shared among all machines, by its speeds. O(groups + blocks). */
double instance_shared_load(const Instance *instance);

/* Its group's name if it is a whole group; else its machine's, or "m2..m5". */
Name kind_name(const Instance *instance, int kind);

/* Whether a speed of 0 forbids the group a machine. */
bool group_has_zero_speed(const Group *group);

#endif
