/* What the search's driver shares with its methods. */
#ifndef SLBR_RESERVE_SEARCH_STATE_H
#define SLBR_RESERVE_SEARCH_STATE_H

#include "reserve/search/race.h"

enum {
    ANY_MOVES = INT_MAX,
};

typedef struct {
    const Instance *instance;
    PlanOptions options;

    /* For a serving engine: no slot stays empty that could be filled, the scenarios are taken for
     * a sample of changing traffic, and no planner but `replicate` is tried. */
    bool serves;

    /* NULL, or a reservation within k and the instance's limits. It is the result unless another
     * costs less on the held-out samples and has at most so many moves: copies that it lacks. */
    const Reservation *start;
    int most_moves;
} SearchRequest;

typedef struct {
    const SearchRequest *request;
    const Instance *instance;
    uint64_t seed;
    int width;
    bool is_limited; /* in its moves. The request's start is then the only one */
    bool is_settled; /* the limits do not bind the plan without them */
    double work;     /* for improving, in about nanoseconds */
    Task *task;
    OptimizeRecord *record;
    Race race;
    void *own;     /* the method's */
    Arena arena;   /* this and the next last until the method is done */
    Arena scratch; /* which the method may free sooner */
} Search;

/* A way to score reservations, with the starts and the changes that suit it. */
typedef struct {
    /* Sets the work and opens the race, given the budget as a multiple of the usual. */
    bool (*begin)(Search *search, double budget, Error *error);
    bool (*construct)(Search *search, Error *error); /* enters its own starts */
    bool (*wants)(const Search *search, const Planner *planner);
    bool (*adopt)(Search *search, const Reservation *planned, const char *name, Error *error);
    bool (*improve)(Search *search, Error *error);
} Method;

extern const Method method_tiers;     /* in the paper's model: k machines for every job */
extern const Method method_copies;    /* under limits: it also chooses how many */
extern const Method method_unrelated; /* on unrelated machines, with any limits */

/* True once it is asked to stop or is cancelled. Safe on any thread. */
static inline bool search_is_over(const Search *search)
{
    return optimize_is_stopped(&search->request->options.watch) || task_cancelled(search->task);
}

/* Sets the share of the work that is done, and tells the watch if the record `has_news`. */
void search_report(Search *search, double share, bool has_news);

/* Both make a candidate. The first takes the reservation over, even on failure. */
bool search_enter(Search *search, Reservation *reservation, const char *name,
                  CandidateOrigin origin, Error *error);
bool search_enter_copy(Search *search, const Reservation *planned, const char *name, Error *error);

/* Another planner's plan, on the search's threads and out of its progress. */
const Plan *search_plan(const Search *search, const Planner *planner, const Instance *instance,
                        const PlanOptions *options, Error *error);

/* Room for a sample of every job. Check the arena afterwards. */
static inline Sample sample_in(Arena *arena, const Instance *instance)
{
    return (Sample){.jobs = ARENA_NEW(arena, int, instance->jobs.count),
                    .sizes = ARENA_NEW(arena, double, instance->jobs.count)};
}

/* Counts a change that was kept, and records it if it is among the first. */
void search_note_change(Search *search, OptimizeChange change);

#endif
