/* A plan, as `slbr plan`, the screens and sessions present it. */
#ifndef SLBR_REPORT_PLAN_REPORT_H
#define SLBR_REPORT_PLAN_REPORT_H

#include "format/json.h"
#include "format/table.h"
#include "reserve/planner.h"

/* Into the object that is open: the reservation, and what an LP planner adds to it. */
void plan_members_to_json(JsonWriter *json, const Plan *plan);

/* job,machine rows by name. Not for a reservation of all machines. */
void plan_write_csv(const Reservation *reservation, const Instance *instance, FILE *stream);

/* A row for each job, if they are not too many; the notes give the guarantee. */
void plan_table(Table *table, const Plan *plan);

typedef struct {
    char text[512];
} MachineNames;

/* "senior-1, junior-4"; a long list ends with how many more there are. */
MachineNames machine_names(const Instance *instance, const int *machines, int count, int most);

#endif
