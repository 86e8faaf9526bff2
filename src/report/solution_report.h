/* One solved sample, as `slbr assign` and the Explore screen present it. */
#ifndef SLBR_REPORT_SOLUTION_REPORT_H
#define SLBR_REPORT_SOLUTION_REPORT_H

#include "assign/solver.h"
#include "base/text.h"
#include "format/json.h"
#include "format/table.h"
#include "read/sizes_file.h"
#include "trace/placement.h"

typedef struct {
    const Instance *instance;
    const Reservation *reservation;
    const Sample *sample;
    const Solution *solution;
} Solved;

/* As a time, if the instance has a unit. */
NumberText size_text(const Instance *instance, double size);

/* Never above the bound. */
NumberText bound_text(double bound, NumberStyle style);

/* Why no assignment beats the lower bound. It begins in lower case, and ends with a full stop. */
Sentence solved_reason(const Solved *solved);

/* Which jobs cannot leave the densest set, or what they cost at the prices. Likewise. */
Sentence solved_densest(const Solved *solved);

/* The prices of each kind of machine, together. Only for a solution that has `weights`. */
Sentence solved_prices(const Solved *solved);

/* A day that has been assigned. */
typedef struct {
    Solved solved;
    const Day *day;
    const int *machines; /* by job, also for those of size 0; NULL if only a bound was asked for */
    const Placement *parts; /* of divisible jobs; else NULL */
} AssignedDay;

/* Into the object that is open. */
void assigned_to_json(JsonWriter *json, const AssignedDay *assigned);

/* A row for each job of size above 0, or for every job; a divisible one has one a part. The first
 * note is on the makespan. */
void assigned_table(Table *table, const AssignedDay *assigned, bool every_job);

/* The jobs that are new, and those that the sizes leave out; "" if there are none. */
Sentence day_changes(const Day *day);

#endif
