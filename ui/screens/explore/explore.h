/* What the parts of the Explore screen share. On screen a sample is called a day. */
#ifndef SLBR_UI_EXPLORE_H
#define SLBR_UI_EXPLORE_H

#include "report/solution_report.h"
#include "session/game.h"
#include "ui/app/app.h"
#include "ui/widgets/bins.h"
#include "ui/widgets/window.h"
#include "ui/work/feed.h"
#include "ui/work/reviewer.h"

#define DENSE_STYLE (INK_WARN | STYLE_BOLD)
#define LIT_STYLE (INK_ACCENT | STYLE_BOLD)

typedef enum {
    VIEW_BINS,
    VIEW_GRAPH,
    VIEW_SPREAD,
    VIEW_ALL,
    VIEW_DUEL, /* the key v goes round those above */
    VIEW_TREE,
} View;

/* Whether a chart of the largest part stands beside the graph. */
typedef enum {
    GROWTH_IF_APT,
    GROWTH_SHOWN,
    GROWTH_HIDDEN,
} Growth;

typedef struct {
    bool playing;
    int pace; /* the speed, as a power of 2 */
    double due;

    /* The stage that was last seen, and the flight of its jobs. */
    int64_t stage;
    int sample;
    int step;
    double began; /* 0 while nothing is in the air */
    int64_t inputs;
    double moves; /* that are over, with the fraction of the next */
} Motion;

typedef enum {
    PLAY_LEFT,
    PLAY_RIGHT,
    PLAY_PLACE,
} Play;

enum {
    MOST_TYPED = 64,
};

typedef struct {
    Feed feed;
    Motion motion;
    bool bars;           /* in place of bins */
    GraphForm form;      /* that the user chose; FORM_NONE leaves it to the graph */
    DrawingRequest wish; /* for the graph's panel as it was last drawn */
    Growth growth;
    bool shows_growth;
    int64_t matrix_stage; /* for which the matrix was last scrolled */
    int wanted_jobs;      /* a lesson asks for the turn of so many, once the scene is there */
    bool lesson_advises;
    bool asked_why; /* since a lesson last chose the view */

    Reviewer reviewer;
    Game game;
    bool wants_game;
    Play typed[MOST_TYPED]; /* they wait here while the game's day is being solved */
    int typed_count;
    uint64_t game_setup; /* the feed's, for which the totals count */
    int last_win;
    int wanted_win; /* 1 + the side whose best day is sought, once the days are in */

    Window loads;
    Window moves;
    Window graph;
    Window reserved;
    Window *steered; /* the one that zooms and pans just now, or NULL */
} Explore;

/* One side as it stands at this instant. */
typedef struct {
    const Scene *scene;
    const SideView *view;
    int side;
    int step;
    int moved;       /* the moves of the view's chain that are over */
    double progress; /* of the next */
    double flowed;   /* of the way from the view's `before`: 1 once the parts are at rest */
    int machine;     /* selected, or -1 */
    int job;         /* selected, or arriving; or -1 */
    int entry;       /* that job's, or -1 */
} Shown;

static inline Style side_ink(int side)
{
    return side == 0 ? INK_A : side == 1 ? INK_B : INK_PLAIN;
}

/* explore_screen.c */
Explore *explore_state(const App *app);
View explore_view(const App *app);
void explore_set_view(App *app, View view);
void explore_supply(App *app);

/* motion.c: playing, and the flight of jobs. The first comes before the feed's update. */
void motion_play(App *app);
void motion_update(App *app);
void motion_next_step(App *app);
double motion_rate(const App *app); /* days or jobs a second */
Shown shown_side(const App *app, int side);

/* The entry's move if it is not over yet, else NULL. */
const Move *shown_pending(const Shown *shown, int entry);

/* How much of the entry is on the machine. None of it is while it is in the air. */
double shown_part(const Shown *shown, int entry, int machine);

/* While parts flow, the pieces on screen are those of `before`, and this gives each one's part. */
const Placement *shown_pieces(const Shown *shown);
double shown_flowing_part(const Shown *shown, const Piece *piece);

/* The selected machine, or those that the job may use. Returns how many. */
int shown_lit(const Shown *shown, const int **machines);
bool shown_is_lit(const Shown *shown, int machine);

/* selection.c */
void select_machine_by(App *app, int change);
void select_job_by(App *app, int change);
void clickable_machine(App *app, Rect area, const Shown *shown, int machine);
void clickable_job(App *app, Rect area, const Shown *shown, int job);

/* view.c */
void explore_headline(App *app, Pen *pen);
void explore_draw(App *app, Rect area);

/* Loads are times if the instance has a unit, and all in view are written in the same. */
NumberStyle load_style(const App *app);
NumberText load_text(const App *app, double load);

/* A box with the side's letter, `what` and its name on it. Returns its inside, without margins. */
Rect draw_side_box(App *app, Rect box, int side, const char *what);

/* A pen on the row below a box, and an item for it that is left out if it does not fit. */
Pen legend_below(App *app, Rect box);
void legend_add(Pen *pen, Style style, const char *mark, const char *meaning);

/* The panels. Each has a row of legend below its `area`, and may come to fill the `room`. */
void loads_draw(App *app, Rect room, Rect area);
void graph_panel_draw(App *app, Rect room, Rect area);
void spread_draw(App *app, Rect room, Rect area);

/* loads.c: one side's bins alone. */
void loads_draw_bins(App *app, Rect area, const Shown *shown, double scale);

/* limits.c */

/* The day's large jobs each have their own, the same on both sides. */
Style job_ink(const Shown *shown, int job);

/* The rows that the slots take from the bins in this area, on both sides; 0 if they do not fit. */
int slot_rows(const App *app, Rect area, const Shown *shown);
void slots_draw_below(App *app, Rect area, const BinsFrame *frame, const Bins *bins,
                      const Shown *shown);

/* Before a bar, with which they share `room` columns. */
void slots_write_beside(Pen *pen, const Shown *shown, int machine, int room);
bool slots_are_named_beside(const Shown *shown, int room);

/* For a machine that the job may not use, or that should get one more copy; else its code is 0. */
typedef struct {
    uint32_t code;
    Style style;
} Mark;
Mark limit_mark(const App *app, const Shown *shown, int machine);
void add_limit_marks(const App *app, Pen *legend, const Shown *shown);

bool advice_can_be_taken(const App *app);
void advice_take(App *app);
bool advice_can_be_undone(const App *app);
void advice_undo(App *app);
void advice_tell(const App *app, Pen *pen, const Shown *shown);

/* duel.c: setting a duel up, and finding its days. */
void duel_open(App *app);
void duel_open_tree(App *app);
void duel_open_game(App *app);
void duel_find_win(App *app);
void duel_update(App *app);
bool duel_tell(App *app, Pen *pen); /* false if it has nothing of its own to say */

/* moves.c */
void moves_update(App *app);
void moves_go_to_hindsight(App *app);
void duel_draw(App *app, Rect room, Rect area);
Sentence job_prospects(const Instance *instance, int job); /* "1 (70%) or 6 (30%)" */

/* player.c */
bool player_is_playing(const App *app);
bool player_has_turn(const App *app); /* the game is on the scene in view */
void player_aim_left(App *app);
void player_aim_right(App *app);
void player_place(App *app);
void player_stop(App *app);
void player_update(App *app);
void player_draw(App *app, Rect area);
void player_tell(App *app, Pen *pen);

/* tree.c */
void tree_draw(App *app, Rect room, Rect area);
void tree_tell(App *app, Pen *pen);

/* bars.c: it sets the window, in rows. Returns the machines to a row. */
int bars_draw(App *app, Rect area, const Shown *shown, double scale, double level);
bool bars_name_slots(Rect area, const Shown *shown);

/* lines.c: with `largest`, the machines outside it are faint. */
void lines_draw(App *app, Rect area, const Shown *shown, const bool *largest, Pen *legend);

/* matrix.c: `columns` are entries; without them, it shows what every job reserved. */
void matrix_draw(App *app, Rect box, const Shown *shown, const int *columns, Pen *legend);

/* reserved.c: into a box that is drawn. `legend` may be NULL, as it may above. */
void reserved_draw(App *app, Rect box, const Shown *shown, Pen *legend);

/* story.c: what the pictures show, in words. */
void explore_tell(App *app, Pen *pen);
Label brief_name(const Roster *roster, int member);

/* what_if.c, export.c */
void explore_ask_what_if(App *app);
void explore_export(App *app);

#endif
