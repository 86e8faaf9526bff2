#include "study/runner.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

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
    Runner runner;
    Sample sample;
    char apart[64]; /* keeps two threads off one cache line */
} Workspace;

typedef struct {
    const Entry *entry;
    const SampleSource *source;
    SolveOptions options;
    int first;
    Workspace *workspaces;
    double *makespans;
    double *bounds;
} Batch;

static bool run_one(void *context, int worker, int step, Error *error)
{
    const Batch *batch = context;
    Workspace *workspace = &batch->workspaces[worker];
    if (!workspace->runner.entry &&
        !(runner_init(&workspace->runner, batch->entry, error) &&
          sample_init(&workspace->sample, batch->entry->instance->jobs.count, error)))
        return false;
    Solution solution;
    int index = batch->first + step;
    sample_draw(&workspace->sample, batch->source, index);
    if (!runner_run(&workspace->runner, &workspace->sample, index, &batch->options, &solution,
                    error))
        return false;
    batch->makespans[step] = solution.makespan;
    if (batch->bounds)
        batch->bounds[step] = solution.lower_bound;
    return true;
}

bool entry_costs(const Entry *entry, const SampleSource *source, int first, int count,
                 double *makespans, double *bounds, Task *task, Error *error)
{
    int threads = task_threads(task);
    Batch batch = {entry, source, {.task = task}, first, NEW(Workspace, threads, error),
                   NULL,  NULL};
    batch.makespans = makespans;
    batch.bounds = bounds;
    bool ok = batch.workspaces && task_for_each(task, count, run_one, &batch, error);
    for (int i = 0; batch.workspaces && i < threads; i++) {
        runner_free(&batch.workspaces[i].runner);
        sample_free(&batch.workspaces[i].sample);
    }
    free(batch.workspaces);
    return ok;
}
