/* The state of the Bins screen, the work that moves it on, and the scene that is drawn of it. */
#ifndef SLBR_UI_BINS_RUNNING_H
#define SLBR_UI_BINS_RUNNING_H

#include "process/experiment.h"
#include "session/bins_settings.h"
#include "ui/app/app.h"
#include "ui/widgets/list.h"

/* The balls, or the queues, that are being watched. A worker moves them on, a frame at a time. */
typedef struct {
    Live *live;        /* NULL before the first step, and while the worker has it */
    LiveFrame *frame;  /* NULL until then; it has a setup of its own */
    LiveFrame *before; /* the last ball, where that was thrown alone; or NULL */
    uint64_t run;
    int64_t until;  /* the balls that have been asked for */
    int64_t coming; /* those that the latest step ends with */
    bool begun;
    bool changed; /* the queues have not yet been told of the settings */
    bool single;  /* the last ball was asked for alone */
    bool opening; /* the screen threw these balls itself, so a key begins them again */

    double due;    /* when play goes on, on clock_seconds() */
    double rate;   /* balls a second, while the processor cannot keep up; else 0 */
    double flight; /* when the last ball's began */
    int64_t flight_input;
} Watched;

/* Estimates from many runs. */
typedef struct {
    Experiment experiment; /* without points until the first is done */
    bool asked;
    double balls; /* that it was asked for */
} Background;

typedef struct {
    bool begun;
    bool placed; /* the session's place has been read */
    BinsSettings settings;
    Watched watched[2]; /* by Process */
    Background usual;   /* for the setup that is watched */
    int panel;          /* the rule that the keys change */
    struct {
        Background runs;
        int point; /* that is read */
        int load;  /* likewise, of the shares */
    } growth;
    struct {
        Process process;
        int point;
        List scroll;
    } saved;
} BinsState;

typedef struct {
    const BinsSettings *settings;
    const Setup *setup;
    const Watched *watched;
    const LiveFrame *frame;           /* without the ball that is still flying; or NULL */
    double flight;                    /* how far that has flown, from 0 to 1; any key lands it */
    const RuleRow *usual[LIVE_RULES]; /* what many runs give for just this frame; or NULL */
    const char *unsettled;            /* why queues have none, or "" */
    int panel;
    Clicked *choose_panel;

    const Experiment *experiment; /* behind a view that is not live; NULL if there is none yet */
    const ExperimentPoint *point;
    int load;
    bool measuring;
    List *scroll; /* which learns its length from the box that it is drawn in */
} BinsScene;

BinsState *bins_state(const App *app);
BinsScene bins_scene(const App *app);
const Experiment *bins_saved(const App *app, Process process);

static inline const Setup *bins_setup(const BinsState *state)
{
    return &state->settings.setups[bins_process(state->settings.view)];
}

static inline Watched *bins_watched(BinsState *state)
{
    return &state->watched[bins_process(state->settings.view)];
}

/* Among many balls, the gap says more than the fullest bin's load. */
static inline bool tells_gap(const LiveFrame *frame)
{
    return (double)frame->thrown > 2 * frame->setup.bins;
}

void running_update(App *app);
void running_leave(App *app);
void running_close(void *context);

/* Takes new settings. Queues keep their jobs if they can, and balls are thrown again. */
void running_apply(App *app, const BinsSettings *settings);

/* Empties the bins, and then throws so many balls. */
void running_restart(App *app, Process process, double balls);

/* Charts are then read at their last point. */
void running_rewind(BinsState *state);

#endif
