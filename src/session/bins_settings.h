/* What the Bins screen is set to show, and the words in which a lesson says so. */
#ifndef SLBR_SESSION_BINS_SETTINGS_H
#define SLBR_SESSION_BINS_SETTINGS_H

#include "process/live.h"

#define BINS_MOST_BALLS 1e12
#define BINS_MOST_SPEED 1e7

enum {
    BINS_SIZES = 6, /* of the growth: each power of ten from 100 bins */
};

typedef enum {
    BINS_BALLS,
    BINS_GAP,
    BINS_GROWTH,
    BINS_SHARES,
    BINS_QUEUES,
    BINS_SAVED, /* what `throw` or `queue` saved in the session */
    BINS_VIEWS,
} BinsView;

/* By BinsView, up to a NULL. */
extern const char *const bins_view_names[];

typedef struct {
    BinsView view;
    Setup setups[2];           /* by Process; they always pass their check */
    double most_bins;          /* of the growth and the shares */
    double speeds[BINS_VIEWS]; /* balls or jobs a second; 0 for the usual */
    bool playing;
} BinsSettings;

BinsSettings bins_usual(void);

static inline Process bins_process(BinsView view)
{
    return view == BINS_QUEUES ? PROCESS_QUEUE : PROCESS_THROW;
}

static inline bool bins_is_live(BinsView view)
{
    return view == BINS_BALLS || view == BINS_GAP || view == BINS_QUEUES;
}

/* Sets "rules", "speed", or anything that the view's command has an option for. Check the settings
 * once all are set. */
bool bins_set(BinsSettings *settings, const char *name, const char *text, Error *error);
bool bins_check(const BinsSettings *settings, Error *error);

/* How a view begins. */
typedef struct {
    bool keeps; /* what was there, where the settings allow it */
    double thrown;
    double draw; /* which run's random draws it has */
} BinsStart;

/* A view, then any of "keep", "play", "done", "thrown=N", "draw=N" and NAME=VALUE for bins_set().
 * Without "keep", the rest is as usual. Changes nothing if it fails. */
bool bins_read(BinsSettings *settings, BinsStart *start, const char *words, Error *error);

/* Words that bring the view back, paused. */
void bins_write(const BinsSettings *settings, const BinsStart *start, char *words, size_t room);

typedef enum {
    BINS_SPEED,
    BINS_SIZE, /* the bins, or the load of queues */
    BINS_AGE,  /* the batch, or the staleness */
} BinsDial;

/* To the next round value, up or down. False at the end of them. */
bool bins_turn(BinsSettings *settings, BinsDial dial, int direction);

double bins_speed(const BinsSettings *settings);

/* The view's first round number of balls above `thrown`: those of the setup, then ten times more.
 */
double bins_goal(const BinsSettings *settings, double thrown);

/* Of the first few draws, the first whose fullest bins are nearest to their means over those. It
 * throws one ball a bin for each, so the bins should be few. */
bool bins_typical_draw(const Setup *setup, uint64_t *draw, Error *error);

/* Puts the next rule of the table that is not yet shown at this place, which may be a new last. */
void bins_next_rule(Setup *setup, int place);
void bins_remove_rule(Setup *setup, int place);

/* The numbers of bins up to `most_bins`. Returns how many. */
int bins_sizes(const BinsSettings *settings, double sizes[BINS_SIZES]);

#endif
