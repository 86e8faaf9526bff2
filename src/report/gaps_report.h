/* The three gaps under the paper's names, the same way for comparisons and for exact optima. */
#ifndef SLBR_REPORT_GAPS_REPORT_H
#define SLBR_REPORT_GAPS_REPORT_H

#include "exact/gaps.h"
#include "format/json.h"
#include "report/solution_report.h"

/* Puts `gaps` and `winner` into the object that is open. What is not known is null. */
void gaps_to_json(JsonWriter *json, const Gaps *gaps);

/* A gap's two parts, of at most 6 and 18 characters: "1.31", and "1.02 to 1.47" or "exact". */
NumberText gap_found_text(Bounded gap);
NumberText gap_bounds_text(Bounded gap);

/* Each ratio of which something is known, by its name and its formula. */
Sentence gaps_sentence(const Gaps *gaps);

/* Who wins, or else who leads; empty if neither is known. */
Sentence gaps_verdict(const Gaps *gaps);

/* "OPT_2"; or "OPT_slots" where only the slots limit a job's copies. */
NumberText gaps_reserved_name(const Gaps *gaps);

#endif
