/* A comparison's optima and gaps, as JSON and as sentences. */
#ifndef SLBR_REPORT_STANDING_REPORT_H
#define SLBR_REPORT_STANDING_REPORT_H

#include "read/json_span.h"
#include "report/gaps_report.h"
#include "study/standing.h"

/* Into the object that is open, and back from one. Neither makes anything of a standing that is not
 * known, such as that of a result which was stored without one. */
void standing_to_json(JsonWriter *json, const Standing *standing);
bool standing_from_json(Standing *standing, int k, JsonSpan json, Error *error);

/* What the bounds rest on, and how sure they are. */
const char *standing_basis(const Standing *standing);

/* Each optimum's best cost, who found it, and its lower bound. */
Sentence standing_optima(const Standing *standing, NumberStyle style);

/* "5.19 to 6.02", rounded outwards. */
NumberText standing_range_text(Bounded range);

/* Why the winner wins. There must be one. */
Sentence standing_reason(const Standing *standing, NumberStyle style);

/* Which bound keeps reserving and adapting from being told apart; "" if none does. */
Sentence standing_looseness(const Standing *standing, NumberStyle style);

#endif
