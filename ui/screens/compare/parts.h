/* The parts of the Compare screen: the bars, and the words below them. */
#ifndef SLBR_UI_COMPARE_PARTS_H
#define SLBR_UI_COMPARE_PARTS_H

#include "ui/services/studies.h"
#include "ui/widgets/list.h"

enum {
    RANKING_HEADINGS = 2,
};

/* A comparison's rows: the yardstick, the plans and the policies, each cheapest first. It borrows
 * them. */
typedef struct {
    int count;
    NumberStyle style; /* of the makespans */
    const Row *rows[MOST_CONTENDERS];
} Ranking;

/* Empty for NULL. */
Ranking ranking_of(const Comparison *comparison);

/* To the omniscient makespan; exact if that is known. */
Estimate ratio_of(const Row *row);

/* 0 if the row is not among them. */
int ranking_place(const Ranking *ranking, const Row *row);

/* Into a box that is drawn already, with headings on its top edge and the legend on its bottom. A
 * click calls `choose` with the row's place. */
void draw_ranking(App *app, Rect box, const Ranking *ranking, int selected, Clicked *choose);

/* The ratios of which something was found, and then `basis`, a sentence on what the bounds rest on.
 * The pen must be at the start of a line. */
void write_gap_table(Pen *pen, const Gaps *gaps, const char *basis);

/* The same ratios as running text. */
void write_gap_line(Pen *pen, const Gaps *gaps);

/* The four optima in a box of OPT_KINDS + 2 rows, and below it write_verdict(). The comparison may
 * be NULL, or not yet have its standing. */
void draw_verdict(App *app, Rect area, const Comparison *comparison, bool running);
void write_verdict(Pen *pen, const Comparison *comparison);

/* The chance of being done by each time. The standing must have both sampled curves. */
void draw_why(App *app, Rect area, const Comparison *comparison);

/* Who wins or leads, as two words or as a sentence; "" if a side is missing. */
const char *contest_text(const Gaps *gaps, bool in_full);

/* Each writes of the study of that kind, which may have no result yet. */
typedef void Words(const App *app, Pen *pen, ResultKind kind, const Row *row);

Words write_warnings;     /* reasons not to trust the bars */
Words write_explanation;  /* what the row does, and what is proved of it; only this needs a row */
Words write_gaps_briefly; /* where the findings have no room */
Words write_findings;     /* the gaps, and the exact optima or why there are none */

#endif
