/* The user's work in progress, which the commands and the screens both drive.
 *
 * A Session is plain data for one thread. Read any field. Write `seed`, `k`, `samples` and the
 * plain fields of `place` directly, then call session_touch(); change the rest through the
 * functions here and in edit.h, which do that themselves. */
#ifndef SLBR_SESSION_SESSION_H
#define SLBR_SESSION_SESSION_H

#include "model/sample.h"
#include "policy/preparation.h"
#include "session/result.h"
#include "study/contender.h"

#define SESSION_BY_HAND BY_HAND

enum {
    SESSION_WORD = 64,    /* bytes for the name of a screen, a planner or a policy */
    SESSION_PLANS = 32,   /* kept, apart from those that are never dropped */
    SESSION_RESULTS = 20, /* kept; current ones are never dropped */
    SESSION_PREPARATIONS = 8,
    SESSION_UNDO = 100,
    SESSION_BINS = 1536, /* bytes */
};

/* A contender's label without a k, SESSION_BY_HAND, or a kept reservation's name, as Explore shows
 * it. The name is "" if none is chosen. */
typedef struct {
    char name[SESSION_WORD];
    int k;
    int draw;
} Side;

/* Where the user is. Loading checks the sample and the selection against the instance; whoever
 * shows the place looks up the names, and bounds the steps. */
typedef struct {
    char screen[SESSION_WORD];
    char view[SESSION_WORD]; /* of Explore */
    int sample;              /* from 0, under the session's seed */
    int step;                /* within the sample */
    int samples_seen;        /* how many samples the histograms cover */
    Side sides[2];
    int focus;    /* the side in focus: 0 or 1 */
    Sample sizes; /* of that sample, if `has_sizes`; see session_set_sizes() */
    bool has_sizes;
    bool what_if;   /* the sizes were typed, not drawn */
    bool replaying; /* the samples are the backtest's periods */
    int machine;    /* selected, or -1 */
    int job;
    char lesson[LIMIT_NAME]; /* its name or its file; "" outside a lesson */
    int lesson_step;
    int classes_step;        /* of smoothing, from 1; 0 until one is chosen */
    char bins[SESSION_BINS]; /* for bins_read(); "" until that screen is seen */
} Place;

/* What a plan is looked up by. A name that is no planner's matches whatever the numbers are. */
typedef struct {
    char planner[SESSION_WORD];
    int k;
    uint64_t seed;
    int draw;
} PlanKey;

typedef struct {
    PlanKey key;
    const Plan *plan;
    const Instance *instance; /* that it was made for */
} KeptPlan;

/* An instance that undo or redo goes to. */
typedef struct {
    const Instance *instance;
    char *family;
} Version;

typedef struct {
    int count;
    Version versions[SESSION_UNDO];
} VersionStack;

/* How the session stands to the database; saving.h keeps this. */
typedef struct {
    int64_t stamp; /* of the named save that it came from or last went to, or 0 */
    int64_t recovery_stamp;
    int64_t saved_changes; /* `changes` at those times */
    int64_t autosaved_changes;
    int64_t saved_edits;
} SaveMarks;

/* Whether a random reservation is drawn anew for each sample, on every screen. */
typedef enum {
    REDRAW_IF_FIXED, /* where the sizes are fixed, since every sample would be the same */
    REDRAW_NEVER,
    REDRAW_ALWAYS,
} Redraw;

typedef struct {
    char *name; /* "" until it is saved */
    char *note;
    const Instance *instance;
    char *family; /* such as "coins:m=64"; "" if the instance is no family's, or was edited */
    uint64_t seed;
    int k;
    int samples;
    Redraw redraw;
    Place place;
    int followed_job; /* the one that every screen points out, or -1; it is not saved */

    /* Oldest first. Those that are out of date stay, and are current again after an undo. */
    int plan_count;
    KeptPlan *plans;
    size_t plan_capacity;
    int result_count;
    const Result *results[SESSION_RESULTS + 1];

    /* Newest first, then NULL. They follow from the rest, so they are not saved. */
    const Preparation *preparations[SESSION_PREPARATIONS];

    VersionStack undo;
    VersionStack redo;

    int64_t changes;
    int64_t edits;    /* the actions that were work, and not only looking; the interface counts */
    int64_t identity; /* shared only with its snapshots */
    SaveMarks marks;
} Session;

/* Retains the instance. `family` may be NULL. Seed 1, the instance's k, 1,000 samples. */
Session *session_new(const Instance *instance, const char *family, Error *error);
void session_free(Session *session);

/* A copy for another thread to save. It shares the instance, the plans and the results, and has
 * no undo. O(plans + entries of the sample). */
Session *session_snapshot(const Session *session, Error *error);

static inline void session_touch(Session *session)
{
    session->changes++;
}

/* Selects the job, on every screen. */
static inline void session_follow(Session *session, int job)
{
    session->followed_job = session->place.job = job;
    session->place.machine = -1;
}

/* For a screen on which one job is always selected. */
static inline int session_job(const Session *session)
{
    int job = session->place.job >= 0 ? session->place.job : session->followed_job;
    return job >= 0 ? job : 0;
}

/* Changed since it was made, loaded, or saved under a name. Recovered work is dirty. */
static inline bool session_is_dirty(const Session *session)
{
    return session->changes != session->marks.saved_changes;
}

/* Whether more than a place would be lost with it. */
static inline bool session_holds_work(const Session *session)
{
    return session->edits != session->marks.saved_edits;
}

static inline bool session_redraws(const Session *session)
{
    return session->redraw == REDRAW_IF_FIXED ? instance_has_fixed_sizes(session->instance)
                                              : session->redraw == REDRAW_ALWAYS;
}

/* The name is no part of the work: setting it leaves the session clean. */
bool session_set_name(Session *session, const char *name, Error *error);
bool session_set_note(Session *session, const char *note, Error *error);

/* Copies the sizes into the place. NULL forgets them, and cannot fail. */
bool session_set_sizes(Session *session, const Sample *sizes, bool what_if, Error *error);

/* Whether work made for that instance holds for the session's. */
static inline bool session_is_current(const Session *session, const Instance *made_for)
{
    return made_for->fingerprint == session->instance->fingerprint;
}

PlanKey plan_key(const char *planner, int k, uint64_t seed, int draw);

/* Retains the plan, in place of any with that key for that instance. It may be out of date
 * already. Past SESSION_PLANS (fewer with millions of jobs) the oldest goes, out-of-date ones
 * first, but never one edited by hand or one that a side names. */
bool session_keep_plan(Session *session, PlanKey key, const Plan *plan, const Instance *made_for,
                       Error *error);

/* Only a current plan, else NULL. Borrowed: retain it to hold it past the next change. */
const Plan *session_plan(const Session *session, PlanKey key);

/* Retains it, and drops the oldest if there is no room. It is no change to save. */
void session_keep_preparation(Session *session, const Preparation *preparation);

/* NULL if it has none for that brief. Borrowed. */
const Preparation *session_preparation(const Session *session, const Brief *brief);

/* Retains the result, in place of any of its kind for its instance. */
void session_keep_result(Session *session, const Result *result);

/* Only a current result, else NULL. Borrowed. */
const Result *session_result(const Session *session, ResultKind kind);

/* The newest of its kind that is out of date, or NULL. */
const Result *session_stale_result(const Session *session, ResultKind kind);

/* How many plans and results are out of date. */
int session_stale_count(const Session *session);

#endif
