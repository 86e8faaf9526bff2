/* A comparison or a backtest, as JSON, a table, bars, and sentences. */
#ifndef SLBR_REPORT_COMPARISON_REPORT_H
#define SLBR_REPORT_COMPARISON_REPORT_H

#include "picture/plot.h"
#include "read/json_span.h"
#include "report/solution_report.h"
#include "study/compare.h"

/* A gain of less than this share counts as none. */
#define NO_GAIN 0.02

/* Into the object that is open, and back from one. */
void comparison_to_json(JsonWriter *json, const Comparison *comparison);
bool comparison_from_json(Comparison *comparison, JsonSpan json, Error *error);

void comparison_table(Table *table, const Comparison *comparison);
void comparison_rows(Table *table, const Comparison *comparison); /* without title and notes */
void comparison_plot(Plot *plot, const Comparison *comparison);

/* What a plot of its makespans is labelled. */
NumberText comparison_axis(const Comparison *comparison);

/* For its makespans: as times where they are, and with digits enough to tell the rows apart. */
NumberStyle comparison_style(const Comparison *comparison);

/* The columns of a row, and its cells, for tables that have other columns before them. */
void row_columns(Table *table, bool with_p95);
void row_cells(Table *table, const Row *row, NumberStyle style);

/* One more column, after those, in a comparison that has a baseline. */
void baseline_column(Table *table, const Comparison *comparison);
void baseline_cell(Table *table, const Comparison *comparison, const Row *row);

/* The version and the settings that all points of a sweep share, into the object that is open. */
void comparison_settings_to_json(JsonWriter *json, const Comparison *comparison);

/* Its gaps, with nothing known of those for which a side had no row. */
Gaps comparison_contested(const Comparison *comparison);

/* Those ratios with their bounds. Where the standing is not known, the best rows instead. */
Sentence comparison_gaps(const Comparison *comparison);

/* Of a backtest, each "" where it has nothing to say: that one machine a job is enough, and how
 * much of the work the planners never saw. */
Sentence comparison_second_machine(const Comparison *comparison);
Sentence comparison_unseen(const Comparison *comparison);

/* "" unless a plan with one machine a job, at this ratio, leaves next to nothing to gain. */
Sentence second_machine_verdict(const char *name, Estimate ratio);

/* What a ratio of ± 0 leaves open; "" if there is none that could mislead. */
Sentence comparison_no_spread(const Comparison *comparison);

/* " Means with 95% intervals.", to follow a title, unless one sample gives none. */
const char *comparison_legend(const Comparison *comparison);

/* "k=2", or with limits "5 slots a machine, divisible jobs". */
static inline Phrase comparison_setting(const Comparison *comparison)
{
    return limits_with_k(comparison->limits.text, comparison->k, comparison->k_lifted);
}

/* That limits void the guarantees, and which rows they left out; "" without limits. */
Sentence comparison_left_out(const Comparison *comparison);

#endif
