/* A comparison or a backtest, as JSON, a table, bars, and sentences. */
#ifndef SLBR_REPORT_COMPARISON_REPORT_H
#define SLBR_REPORT_COMPARISON_REPORT_H

#include "picture/plot.h"
#include "read/json_span.h"
#include "report/solution_report.h"
#include "study/compare.h"

/* Into the object that is open, and back from one. */
void comparison_to_json(JsonWriter *json, const Comparison *comparison);
bool comparison_from_json(Comparison *comparison, JsonSpan json, Error *error);

void comparison_table(Table *table, const Comparison *comparison);
void comparison_plot(Plot *plot, const Comparison *comparison);

/* The columns of a row, and its cells, for tables that have other columns before them. */
void row_columns(Table *table, bool with_p95);
void row_cells(Table *table, const Row *row);

/* Each says whether it is proved or estimated; "" if the rows that it needs are not there. */
Sentence comparison_price(const Comparison *comparison);
Sentence comparison_adaptivity(const Comparison *comparison);

#endif
