/* What Explore shows at one instant, which its panels only read, and the pieces that they share.
 * On screen a sample is called a day. */
#ifndef SLBR_UI_EXPLORE_FRAME_H
#define SLBR_UI_EXPLORE_FRAME_H

#include "report/solution_report.h"
#include "session/game.h"
#include "ui/app/app.h"
#include "ui/widgets/marks.h"
#include "ui/work/feed.h"
#include "ui/work/reviewer.h"

#define LIT_STYLE (INK_ACCENT | STYLE_BOLD)

typedef enum {
    VIEW_BINS,
    VIEW_GRAPH,
    VIEW_SPREAD,
    VIEW_ALL,
    VIEW_DUEL, /* the key v goes round those above */
    VIEW_TREE,
} View;

/* One side as it stands at this instant. */
typedef struct {
    const Scene *scene;
    const SideView *view;
    int side;
    int step;
    int moved;         /* the moves of the view's chain that are over */
    double progress;   /* of the next */
    double flowed;     /* of the way from the view's `before`: 1 once the parts are at rest */
    int machine;       /* selected, or -1 */
    int job;           /* selected, or arriving; or -1 */
    int entry;         /* that job's, or -1 */
    const bool *dense; /* the view's densest set, where that is shown */
} Shown;

/* Without a scene, only what stands before it is set. */
typedef struct {
    App *app; /* to register clicks and panels with */
    Canvas *canvas;
    const Place *place;
    const Instance *instance;
    View view;
    const Feed *feed;
    const Moment *moment;
    const Reviewer *reviewer;
    const Scene *scene;
    Shown sides[2];
    NumberStyle style;    /* of every load in view */
    const Advice *advice; /* for the side in focus, if it is shown */
    const Game *game;     /* while the user plays this scene */
    bool hides_split;     /* a lesson asks what it comes to */
} Frame;

static inline Style side_ink(int side)
{
    return side == 0 ? INK_A : side == 1 ? INK_B : INK_PLAIN;
}

static inline NumberText load_text(const Frame *frame, double load)
{
    return text_amount(load, frame->style);
}

/* The entry's move if it is not over yet, else NULL. */
const Move *shown_pending(const Shown *shown, int entry);

/* How much of the entry is on the machine. None of it is while it is in the air. */
double shown_part(const Shown *shown, int entry, int machine);

/* The selected machine, or those that the job may use. Returns how many. */
int shown_lit(const Shown *shown, const int **machines);
bool shown_is_lit(const Shown *shown, int machine);

bool shown_in_chain(const Shown *shown, int entry);

/* In the turns, a job is drawn once it has arrived. */
static inline bool shown_has_arrived(const Shown *shown, int entry)
{
    return shown->step < STEP_FIRST_TURN || placement_pieces_of(&shown->view->placement, entry) > 0;
}

/* Its group's; in a single group, its side's. Under limits the day's large jobs have their own. */
Style job_ink(const Shown *shown, int job);
Style line_ink(const Shown *shown, int job); /* the same, but never faint */
bool shown_by_group(const Shown *shown);
Label brief_name(const Roster *roster, int member);
Sentence job_prospects(const Instance *instance, int job); /* "1 (70%) or 6 (30%)" */

void clickable_machine(const Frame *frame, Rect area, const Shown *shown, int machine);
void clickable_job(const Frame *frame, Rect area, const Shown *shown, int job);

/* A box with the side's letter, `what` and its name on it. Returns its inside, without margins. */
Rect draw_side_box(const Frame *frame, Rect box, int side, const char *what);

/* A pen on the row below a box, and an item for it that is left out if it does not fit. */
Pen legend_below(const Frame *frame, Rect box);
void legend_add(Pen *pen, Style style, const char *mark, const char *format, ...) PRINTF_LIKE(4, 5);
void legend_add_selection(Pen *legend, const Frame *frame, const char *mark);
#define legend_note(pen, ...) legend_add(pen, INK_PLAIN, "", __VA_ARGS__)

#endif
