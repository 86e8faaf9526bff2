/* A planner's steps, as `slbr explain` presents them. */
#ifndef SLBR_REPORT_EXPLANATION_REPORT_H
#define SLBR_REPORT_EXPLANATION_REPORT_H

#include "format/json.h"
#include "format/table.h"
#include "trace/explanation.h"

/* Into the object that is open. */
void explanation_to_json(JsonWriter *json, const Explanation *explanation);

/* One step, as notes. The first of a stage has the stage's pseudocode before it. */
void step_table(Table *table, const Explanation *explanation, int index);

#endif
