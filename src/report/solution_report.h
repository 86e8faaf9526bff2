/* One solved sample, as `slbr assign` and the Explore screen present it. */
#ifndef SLBR_REPORT_SOLUTION_REPORT_H
#define SLBR_REPORT_SOLUTION_REPORT_H

#include "assign/solver.h"
#include "format/json.h"
#include "format/table.h"

typedef struct {
    const Instance *instance;
    const Reservation *reservation;
    const Sample *sample;
    const Solution *solution;
} Solved;

typedef struct {
    char text[1024];
} Sentence;

/* Why no assignment beats the lower bound. It begins in lower case, and ends with a full stop. */
Sentence solved_reason(const Solved *solved);

/* Which jobs cannot leave the densest set. Likewise. */
Sentence solved_densest(const Solved *solved);

/* Into the object that is open. A job of size 0 gets its first machine. */
void solved_to_json(JsonWriter *json, const Solved *solved);

/* A row for each job of size above 0, or for every job. */
void solved_table(Table *table, const Solved *solved, bool every_job);

#endif
