/* The exact optima, as JSON and a table. */
#ifndef SLBR_REPORT_EXACT_REPORT_H
#define SLBR_REPORT_EXACT_REPORT_H

#include "exact/exact.h"
#include "read/json_span.h"
#include "report/solution_report.h"

/* Into the object that is open, and back from one. */
void optima_to_json(JsonWriter *json, const Optima *optima);
bool optima_from_json(Optima *optima, JsonSpan json, Error *error);

void optima_table(Table *table, const Optima *optima);

/* The best costs at this k, and which side is out of reach if one is. */
Sentence optima_costs(const Optima *optima, int k);

#endif
