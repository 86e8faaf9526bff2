#include "study/runner.h"

#include <math.h>

#include "model/sampling.h"

static bool redraws(const Entry *entry)
{
    return entry->redraw && contender_is_reserved(&entry->contender) && entry->plan &&
           entry->plan->planner && planner_is_random(entry->plan->planner);
}

bool entry_is_unprepared(const Entry *entry)
{
    return entry->contender.policy && entry->contender.policy->prepare && !entry->preparation;
}

Brief entry_brief(const Entry *entry, double budget)
{
    return (Brief){entry->contender.policy, entry->instance, entry->plan, entry->seed, budget,
                   redraws(entry)};
}

bool entry_prepare(Entry *entry, double budget, Task *task, Error *error)
{
    if (!entry_is_unprepared(entry))
        return true;
    Brief brief = entry_brief(entry, budget);
    entry->preparation = preparation_make(&brief, task, error);
    return entry->preparation != NULL;
}

bool runner_init(Runner *runner, const Entry *entry, Error *error)
{
    const Policy *policy = entry->contender.policy;
    *runner = (Runner){.entry = entry};
    if (redraws(entry) && !reservation_copy(&runner->redrawn, &entry->plan->reservation, error))
        return false;
    if (policy)
        return dispatcher_init(&runner->dispatcher, policy, entry->instance, entry->plan,
                               entry->preparation, error);
    runner->solver = solver_new(entry->instance, error);
    return runner->solver != NULL;
}

void runner_free(Runner *runner)
{
    solver_free(runner->solver);
    dispatcher_free(&runner->dispatcher);
    reservation_free(&runner->redrawn);
}

/* Only the jobs of `only` are drawn anew, or all if it is NULL. */
static const Reservation *reservation_for(Runner *runner, int index, const Sample *only)
{
    const Entry *entry = runner->entry;
    if (!redraws(entry))
        return entry->plan ? &entry->plan->reservation : NULL;
    runner->lacked_memory |= !plan_redraw(entry->plan, index, only, &runner->redrawn);
    return &runner->redrawn;
}

void runner_resume(Runner *runner, const Sample *sample, int index, const Decision *given,
                   int count, Decision *all)
{
    Random ties = random_open(runner->entry->seed, STREAM_TIES, index, 0);
    if (runner->entry->plan)
        runner->dispatcher.floor.reservation = reservation_for(runner, index, all ? NULL : sample);
    dispatcher_resume(&runner->dispatcher, sample, ties, given, count, all);
}

bool runner_run(Runner *runner, const Sample *sample, int index, const SolveOptions *options,
                Solution *solution, Error *error)
{
    if (runner->solver) {
        Reservation all = reservation_all(runner->entry->instance);
        const Reservation *reservation = reservation_for(runner, index, sample);
        return (!runner->lacked_memory || FAIL_MEMORY(error)) &&
               solver_solve(runner->solver, reservation ? reservation : &all, sample, options,
                            solution, error);
    }
    const Dispatcher *dispatcher = &runner->dispatcher;
    runner_resume(runner, sample, index, NULL, 0, NULL);
    *solution = (Solution){
        .machines = dispatcher->machines, .makespan = dispatcher->makespan, .density = NAN};
    return !runner->lacked_memory || FAIL_MEMORY(error);
}

typedef struct {
    const Entry *entry;
    SolveOptions options;
    int first;
    double *makespans;
    double *bounds;
} Batch;

static bool run_one(void *context, void *state, const Sample *sample, int step, Error *error)
{
    const Batch *batch = context;
    Runner *runner = state;
    Solution solution;
    if ((!runner->entry && !runner_init(runner, batch->entry, error)) ||
        !runner_run(runner, sample, batch->first + step, &batch->options, &solution, error))
        return false;
    batch->makespans[step] = solution.makespan;
    if (batch->bounds)
        batch->bounds[step] = solution.lower_bound;
    return true;
}

static void release_runner(void *state)
{
    runner_free(state);
}

bool entry_costs(const Entry *entry, const SampleSource *source, int first, int count,
                 double *makespans, double *bounds, Task *task, Error *error)
{
    Batch batch = {entry, {.task = task}, first, NULL, NULL};
    batch.makespans = makespans;
    batch.bounds = bounds;
    SampleVisitor visitor = {&batch, sizeof(Runner), run_one, release_runner};
    return samples_visit(source, first, count, visitor, task, error);
}
