/* Runs one contender on samples. */
#ifndef SLBR_STUDY_RUNNER_H
#define SLBR_STUDY_RUNNER_H

#include "assign/solver.h"
#include "policy/dispatch.h"
#include "study/contender.h"

/* A contender that is ready to run. It borrows what it points to. */
typedef struct {
    Contender contender;
    const Instance *instance;       /* what it knows beforehand */
    const Plan *plan;               /* NULL if it needs none */
    uint64_t seed;                  /* for a policy's ties */
    bool redraw;                    /* a random planner draws anew for each sample */
    const Preparation *preparation; /* see entry_prepare() */
} Entry;

/* Whether its policy must be prepared before it can run, and from what. */
bool entry_is_unprepared(const Entry *entry);
Brief entry_brief(const Entry *entry, double budget);

/* Does nothing unless it is unprepared. The caller releases entry->preparation. */
bool entry_prepare(Entry *entry, double budget, Task *task, Error *error);

/* For one thread. */
typedef struct {
    const Entry *entry;
    Solver *solver;
    Dispatcher dispatcher;
    Reservation redrawn;
    bool lacked_memory; /* for a draw */
} Runner;

/* Free it even after a failure. */
bool runner_init(Runner *runner, const Entry *entry, Error *error);
void runner_free(Runner *runner);

/* The solution's arrays are the runner's until its next call. For a policy only `machines` and
 * `makespan` are set, and `dispatcher.order` says in which order it placed the entries. */
bool runner_run(Runner *runner, const Sample *sample, int index, const SolveOptions *options,
                Solution *solution, Error *error);

/* For a policy: dispatcher_resume() with the ties and the reservation of sample `index`. The
 * result is in runner->dispatcher. */
void runner_resume(Runner *runner, const Sample *sample, int index, const Decision *given,
                   int count, Decision *all);

/* Runs samples `first` to `first + count - 1` on the task's threads, and advances the task by one
 * for each. The arrays have `count` places; `bounds` may be NULL. */
bool entry_costs(const Entry *entry, const SampleSource *source, int first, int count,
                 double *makespans, double *bounds, Task *task, Error *error);

#endif
