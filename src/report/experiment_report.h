/* What `throw` and `queue` found, as JSON, a table and a plot. */
#ifndef SLBR_REPORT_EXPERIMENT_REPORT_H
#define SLBR_REPORT_EXPERIMENT_REPORT_H

#include "process/experiment.h"
#include "process/live.h"
#include "report/comparison_report.h"

/* Into the object that is open, and back from one. Free the experiment even after a failure. */
void experiment_to_json(JsonWriter *json, const Experiment *experiment);
bool experiment_from_json(Experiment *experiment, JsonSpan json, Error *error);

/* Whether an object claims to be one. */
bool experiment_is_in(JsonSpan json);

void experiment_table(Table *table, const Experiment *experiment);

/* The process, and those of its numbers that are not varied. */
Sentence experiment_title(const Experiment *experiment);

/* A bar for each rule, or a line if something was varied; and theory's rates of growth, where as
 * many unit balls as bins are thrown one by one. */
void experiment_plot(Plot *plot, const Experiment *experiment);

/* The share of the bins at each load, on a log scale; and likewise the fluid limits. */
void shares_plot(Plot *plot, const ExperimentPoint *point);

/* Each rule's gap so far, against the balls a bin. */
void gaps_plot(Plot *plot, const LiveFrame *frame);

/* Why some intervals cannot be trusted, or "". */
Sentence experiment_doubt(const Experiment *experiment);

/* The same for live queues, which leave out the long run of such a row. */
const char *experiment_unsettled(const Experiment *experiment);

#endif
