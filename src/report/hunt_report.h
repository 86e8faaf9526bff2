/* What a hunt found, as JSON and a table. */
#ifndef SLBR_REPORT_HUNT_REPORT_H
#define SLBR_REPORT_HUNT_REPORT_H

#include "exact/hunt.h"
#include "report/solution_report.h"

/* Each `instance` here is the find's own. Into the object that is open. */
void find_to_json(JsonWriter *json, const Find *find, const Instance *instance);

/* A row for each group of like jobs. */
void find_table(Table *table, const Find *find, const Instance *instance);

/* "OPT_2 / OPT_AD"; with a k of 0, "OPT_k / OPT_AD". */
NumberText quarry_formula(const GapKind *gap_kind, int k);

/* "OPT_2 / OPT_AD = 4.4 / 4 = 1.100" */
Sentence find_equation(const Find *find);

/* "3, 1, 1" */
Sentence find_speeds(const Instance *instance);

/* One job's, with 0 for a machine that it may not use. */
Sentence find_job_speeds(const Instance *instance, int job);

/* "6 with chance 0.3, else 1" */
NumberText find_size(const Law *law);

#endif
