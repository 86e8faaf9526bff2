/* The picture of one step. It needs only a canvas, so the screen and the SVG share it. */
#ifndef SLBR_UI_STEPS_PICTURE_H
#define SLBR_UI_STEPS_PICTURE_H

#include "trace/explanation.h"
#include "ui/widgets/list.h"
#include "ui/widgets/shapes.h"

typedef struct {
    Canvas *canvas;
    const Explanation *explanation;
    int index;
    const PlanStep *step; /* that one, or the probe at a t of the user's */
    int job;              /* selected, or -1 */
    int row;              /* likewise */
} StepView;

static inline bool view_is_by_hand(const StepView *view)
{
    return view->step != &view->explanation->steps[view->index];
}

/* The selected job, or else the last that a step was about. */
static inline int view_job(const StepView *view)
{
    int job = view->job;
    for (int index = view->index; job < 0 && index >= 0; index--)
        job = view->explanation->steps[index].job;
    return int_max(job, 0);
}

/* picture.c */

/* "smooth ✓ [search] round machines", and which step this is. */
void write_progress(Pen *pen, const StepView *view);
void draw_step(const StepView *view, Rect area);

/* share_table.c */

enum {
    MOST_LINES = 64,
};

/* The lines of the table: every job if they fit; else those that the LP splits, and then groups. */
typedef struct {
    int count;
    Members jobs[MOST_LINES];
    int hidden; /* groups */
} JobLines;

JobLines list_job_lines(const StepView *view, int room);
void draw_share_table(const StepView *view, Rect box, const JobLines *lines);

/* lp_panels.c */
void draw_row_bars(const StepView *view, Rect box);
void draw_interval(const StepView *view, Rect box);
void draw_cut_law(const StepView *view, Rect box);

/* machine_panels.c: the grid has the table's lines, and the loads have the grid's columns. */
void draw_machine_grid(const StepView *view, Rect box, const JobLines *lines);
void draw_machine_loads(const StepView *view, Rect box);

#endif
