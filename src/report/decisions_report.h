/* The best policy's tree of decisions, as JSON and as text. */
#ifndef SLBR_REPORT_DECISIONS_REPORT_H
#define SLBR_REPORT_DECISIONS_REPORT_H

#include "exact/decisions.h"
#include "format/json.h"

/* A list, the root first, in which a branch names the next decision by its place: a tree of 64 jobs
 * would nest deeper than many readers allow. */
void decisions_to_json(JsonWriter *json, const char *key, const Decisions *decisions);

void decisions_write_text(FILE *stream, const Decisions *decisions, const Instance *instance);

#endif
