#include "study/expectation.h"

#include "model/outcomes.h"

enum {
    MOST_OUTCOMES = 256,
    MOST_JOBS = 12,
};

/* After a run on sample 0. */
static bool drew_a_tie(const Runner *runner)
{
    Random used = runner->dispatcher.floor.ties;
    Random fresh = random_open(runner->entry->seed, STREAM_TIES, 0, 0);
    return !runner->solver && random_unit(&used) != random_unit(&fresh);
}

bool entry_expectation(const Entry *entry, Expectation *expectation, Task *task, Error *error)
{
    const Instance *instance = entry->instance;
    int outcomes = instance->jobs.count <= MOST_JOBS ? outcomes_count(instance, MOST_OUTCOMES) : 0;
    *expectation = (Expectation){0};
    if (outcomes < 2 || (entry->redraw && contender_is_drawn(&entry->contender)))
        return true;
    Runner runner;
    Sample sample = {0};
    double makespan = 0;
    double bound = 0;
    bool drew = false;
    bool ok =
        runner_init(&runner, entry, error) && sample_init(&sample, instance->jobs.count, error);
    for (int i = 0; ok && !drew && i < outcomes; i++) {
        double chance = outcomes_get(instance, i, &sample);
        Solution solution = {0};
        ok = task_continue(task, error) &&
             runner_run(&runner, &sample, 0, &(SolveOptions){.task = task}, &solution, error);
        makespan += chance * solution.makespan;
        bound += chance * solution.lower_bound;
        drew = drew_a_tie(&runner);
    }
    sample_free(&sample);
    runner_free(&runner);
    if (!drew)
        *expectation = (Expectation){estimate_exactly(makespan), estimate_exactly(bound)};
    return ok;
}
