/* A placement of experts for a serving engine, and its backtest. */
#ifndef SLBR_REPORT_EXPERTS_REPORT_H
#define SLBR_REPORT_EXPERTS_REPORT_H

#include "experts/experts.h"
#include "format/json.h"
#include "format/table.h"
#include "report/solution_report.h"

/* These two write members of the object that is open. */
void expert_map_to_json(JsonWriter *json, const ExpertPlacement *placement);
void expert_backtest_to_json(JsonWriter *json, const ExpertPlacement *placement);

/* The size of the map, and what the engine must be told of it. */
Sentence expert_map_sentence(const ExpertPlacement *placement);

/* For people, a row for each planner. For CSV, rows for each layer as well. */
void expert_backtest_table(Table *table, const ExpertPlacement *placement, bool by_layer);

#endif
