/* Smoothing, as `slbr smooth` and the screens present it. */
#ifndef SLBR_REPORT_SMOOTHING_REPORT_H
#define SLBR_REPORT_SMOOTHING_REPORT_H

#include "format/json.h"
#include "format/table.h"
#include "reserve/paper/smoothing_map.h"

void smoothing_to_json(JsonWriter *json, const Smoothing *smoothing, const SmoothingCheck *check);

/* A row for each class; the notes say what was lost and what was checked. */
void smoothing_table(Table *table, const Smoothing *smoothing, const SmoothingCheck *check);

/* A row for each real machine: where it went under each map. */
void smoothing_machine_table(Table *table, const Smoothing *smoothing, const Instance *instance);

#endif
