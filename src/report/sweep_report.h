/* A sweep or a trade-off, as JSON, a table and a plot. */
#ifndef SLBR_REPORT_SWEEP_REPORT_H
#define SLBR_REPORT_SWEEP_REPORT_H

#include "report/comparison_report.h"
#include "study/sweep.h"

/* Into the object that is open, and back from one. Free the sweep even after a failure. */
void sweep_to_json(JsonWriter *json, const Sweep *sweep);
bool sweep_from_json(Sweep *sweep, JsonSpan json, Error *error);

void sweep_table(Table *table, const Sweep *sweep);

/* A line for each row, with the theory's curve where there is one. */
void sweep_plot(Plot *plot, const Sweep *sweep);

/* That plot, or the map. */
bool sweep_write_svg(const Sweep *sweep, FILE *stream, Error *error);

/* "m=16", or on a map "m=16, k=2". */
Phrase sweep_point_name(const Sweep *sweep, const SweepPoint *point);

/* Of a trade-off: the smallest k that is near enough. */
Sentence sweep_verdict(const Sweep *sweep);

/* Of a trade-off: that one machine a job is as good as two; else "". */
Sentence sweep_second_machine(const Sweep *sweep);

/* The first point's warning that has one; else "". */
Sentence sweep_doubt(const Sweep *sweep);

#endif
