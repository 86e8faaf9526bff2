/* Comparisons, sweeps and exact optima for the screens: run in the background, shown as they fill
 * in, and kept in the session. */
#ifndef SLBR_UI_STUDIES_H
#define SLBR_UI_STUDIES_H

#include "session/result.h"
#include "study/sweep.h"
#include "ui/app/app.h"

extern const Service studies_service;

typedef struct {
    ResultKind kind;
    ContenderSet only;
    Vary vary;     /* of a sweep */
    Vary second;   /* of a map */
    double within; /* of a trade-off */
} StudyOrder;

/* With the session's instance, k, seed, samples and redrawing. */
void studies_start(App *app, const StudyOrder *order);

/* Starts it unless it has been tried on this instance, or there is a result to show. */
void studies_offer(App *app, const StudyOrder *order);

/* Takes back an offer that has yet to show anything, so that other work has the cores. */
void studies_withdraw(App *app, ResultKind kind);

typedef struct {
    const void *value; /* NULL if there is nothing to show */
    const Result *result;
    bool running;
    bool stale;         /* it is for an earlier instance; never so of exact optima */
    const Error *error; /* or NULL */
} StudyView;

StudyView studies_view(const App *app, ResultKind kind);

/* Says why there is nothing to show; `start` is the key that runs it. */
void studies_draw_waiting(App *app, Rect area, const StudyView *view, const char *start);

/* Whole lines on what is amiss with the result on screen, if anything: the instance or a setting
 * has changed since, or the last run failed or was cancelled. */
void studies_write_status(const App *app, Pen *pen, ResultKind kind, const char *start);

/* A result's warning, with the key in place of the commands' flag. */
void studies_write_doubt(Pen *pen, const char *doubt);

/* Whether redrawing made a difference to this row. */
bool studies_row_is_redrawn(const Comparison *comparison, const Row *row);

/* Asks whether to write the table or the plot, and where. */
void studies_export(App *app, ResultKind kind);

/* Whether the tradeoff varies the slots, in place of k. */
bool studies_trade_slots(const Instance *instance, int k);

#endif
