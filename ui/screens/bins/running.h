/* What the files of the Bins screen share. */
#ifndef SLBR_UI_BINS_PARTS_H
#define SLBR_UI_BINS_PARTS_H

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
    Background growth;
    Background usual; /* for the setup that is watched */
    int panel;        /* the rule that the keys change */
    int size;         /* the point that is read, of the growth or a saved sweep */
    int load;         /* likewise, of the shares */
    Process saved;
    List scroll;
} BinsState;

BinsState *bins_state(const App *app);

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

/* running.c */

void running_update(App *app);
void running_leave(App *app);
void running_close(void *context);

/* Takes new settings. Queues keep their jobs if they can, and balls are thrown again. */
void running_apply(App *app, const BinsSettings *settings);

/* Empties the bins, and then throws so many balls. */
void running_restart(App *app, Process process, double balls);

bool running_is_measuring(const App *app);

/* How far the last ball has flown, from 0 to 1. Any key lands it. */
double running_flight(const App *app);

/* What many runs give under this rule, for just what is on screen; or NULL. */
const RuleRow *running_usual(const App *app, int rule);

/* rule_panels.c */

void rule_panels_draw(App *app, Rect area);

/* Whether they stand in two rows, and need every line that the sentences can spare. */
bool rule_panels_are_crowded(Rect area, int count);

/* charts.c */

/* The experiment behind a view that is not live; NULL if there is none yet. */
const Experiment *charts_experiment(const App *app);
const Experiment *charts_saved(const App *app, Process process);
const ExperimentPoint *charts_point(const App *app);

void charts_draw(App *app, Rect area);
void charts_export(App *app);

/* sentences.c */

void sentences_headline(App *app, Pen *pen);
void sentences_status(App *app, Pen *pen);

/* Cuts its room off the bottom of the area. */
void sentences_draw(App *app, Rect *area);

/* setup_form.c */

void setup_form_open(App *app);

#endif
