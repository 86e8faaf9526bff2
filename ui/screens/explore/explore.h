/* Explore runs one way. The keys change this state and the session's place; a Frame is made of
 * both; the view in a table arranges its panels; and those draw the frame with widgets. */
#ifndef SLBR_UI_EXPLORE_H
#define SLBR_UI_EXPLORE_H

#include "ui/screens/explore/panels.h"
#include "ui/screens/screens.h"

typedef struct {
    bool playing;
    int pace; /* the speed, as a power of 2 */
    double due;

    /* The moment that was last seen, and the flight of its jobs. */
    int64_t moment;
    int sample;
    int step;
    double began; /* 0 while nothing is in the air */
    int64_t inputs;
    double moves; /* that are over, with the fraction of the next */
} Motion;

/* The user in a policy's place. */
typedef struct {
    bool playing;
    Game game;
    uint64_t setup; /* the feed's, for which the totals count */
    int typed[64];  /* changes of aim, and 0 to place; they wait while the day is being solved */
    int typed_count;
} Player;

typedef struct {
    Loads loads;
    GraphPanel graph;
    Listing moves;
    Listing tree;
    Rect spread;
    Window *steered; /* the one that zooms and pans just now, or NULL */
} Panels;

typedef struct {
    Feed feed;
    Reviewer reviewer;
    Motion motion;
    Player player;
    Panels panels;
    enum {
        OPENING_NOT_BEGUN,
        OPENING_SEEKS_DAY,
        OPENING_DONE
    } opening;
    int64_t hidden_moment; /* that of day 0, while the typical day is being solved */
    int last_win;
    int wanted_win;  /* 1 + the side whose best day is sought, once the days are in */
    int wanted_jobs; /* a lesson asks for the turn of so many, once the scene is there */
    bool lesson_advises;
    bool asked_why; /* since a lesson last chose the view */
} Explore;

static inline Explore *explore_state(const App *app)
{
    return app_state(app, &explore_screen);
}

/* views.c */
int explore_view_named(const char *name); /* or -1 */
View explore_view(const App *app);
void explore_set_view(App *app, View view);
void views_arrange(Panels *panels, const Frame *frame, Rect area);
void views_draw(const Panels *panels, const Frame *frame, Rect area);

/* motion.c: playing, and the flight of jobs. The first comes before the feed's update. */
void motion_play(App *app);
void motion_update(App *app);
void motion_next_step(App *app);
double motion_rate(const App *app); /* days or jobs a second */
Shown shown_side(const App *app, int side);

/* selection.c */
void select_machine_by(App *app, int change);
void select_job_by(App *app, int change);
void selection_find_day(App *app); /* the next on which the selected job turns up */

/* duel.c: setting a duel up, finding its days, and playing it. */
void duel_open(App *app);
void duel_open_tree(App *app);
void duel_open_game(App *app);
void duel_find_win(App *app);
void duel_go_to_hindsight(App *app);
void duel_update(App *app); /* before the feed's */
void duel_review_moves(App *app);
void player_type(App *app, int change);
void player_stop(App *app);

/* what_if.c, export.c */
void explore_ask_what_if(App *app);
void explore_export(App *app);

#endif
