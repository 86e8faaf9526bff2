/* What the files that make an Explanation share. */
#ifndef SLBR_TRACE_EXPLAINING_H
#define SLBR_TRACE_EXPLAINING_H

#include "trace/explanation.h"

/* A copy of the last step, to be changed. It lasts until the next is added. NULL on failure. */
PlanStep *explanation_add(Explanation *explanation, StepKind kind, Error *error);

bool explain_search(Explanation *explanation, const PlanTrace *trace, Task *task, Error *error);
bool explain_rounding(Explanation *explanation, const PlanTrace *trace, Error *error);

/* Takes the trace's bookings. */
bool explain_machines(Explanation *explanation, PlanTrace *trace, Error *error);
bool explain_day(Explanation *explanation, const Task *task, Error *error);

/* Names, cut so that a sentence has room for several. */
ShortText short_name(const Roster *roster, int member);

/* What goes before item `index` of a list: nothing, a comma or "and". */
const char *list_joint(int index, int count);

#endif
