/* What the parts of the Explore screen share. */
#ifndef SLBR_UI_EXPLORE_H
#define SLBR_UI_EXPLORE_H

#include "study/scene.h"
#include "ui/screens/explore/panels.h"

typedef enum {
    LAYOUT_ALL,
    LAYOUT_GRAPH,
    LAYOUT_LOADS,
    LAYOUTS,
} Layout;

typedef struct {
    /* explore/feed.c keeps these up with the session's place. */
    uint64_t setup; /* a hash of what the match depends on */
    bool has_match;
    Match match;
    Scene *scene; /* of that match; it may still be that of the sample before */
    uint64_t scene_sizes;
    bool stalled; /* the work failed or was cancelled, and waits to be asked again */
    Error error;
    int known; /* samples whose makespans are in */
    double *makespans[2];
    size_t capacities[2];
    int step; /* that `steps` are for; STEP_DONE needs none */
    Placement steps[2];

    /* The graph as it was last built, and a hash of what for. */
    Graph graph;
    uint64_t graph_key;
    int scenes_shown;

    Layout layout;
    bool playing;
    int pace; /* samples a second, as a power of 2 */
    double due;
    int zoom; /* how often the machines to a row were halved */
    int first_row;
    int rows_shown;
} Explore;

Explore *explore_state(const App *app);

/* feed.c */
void feed_update(App *app);
void feed_close(void *memory);

/* Whether the scene is that of the place. */
bool feed_is_current(const App *app);

/* How many samples there are to go to. */
int feed_sample_count(const App *app);
void feed_go_to(App *app, int sample);

/* A side of the scene at the step shown, with the selection. Needs a scene. */
GraphRequest feed_shown(const App *app, int side);

/* view.c */
void explore_headline(App *app, Pen *pen);
void explore_draw(App *app, Rect area);

/* The machines to a row of the loads, when they are this high. */
int explore_per_row(const App *app, int height);

/* story.c: what the pictures show, in words. */
void explore_tell(App *app, Pen *pen);

/* export.c */
void explore_export(App *app);

#endif
