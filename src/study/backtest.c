#include "study/backtest.h"

#include <math.h>
#include <stdlib.h>

#include "model/observed.h"

int backtest_periods(const Instance *history, double share)
{
    double periods = instance_periods(history);
    return (int)fmax(1, fmin(floor(share * periods + 1e-9), periods - 1));
}

static bool add_job(Instance *part, const Instance *history, int job, int periods, Error *error)
{
    Observed sizes = {instance_history(history)->scenarios + job, periods, history->jobs.count, 0};
    char *size = periods ? observed_text(sizes, error) : NULL;
    bool ok = (size || !periods) &&
              instance_add_jobs(part, roster_name(&history->jobs, job).text, 1, size, error);
    free(size);
    return ok;
}

static const Instance *take_periods(const Instance *history, int first, int count, bool correlated,
                                    Error *error)
{
    int jobs = history->jobs.count;
    Instance *part = instance_new(history->name, error);
    bool ok = part != NULL;
    for (int i = 0; ok && i < history->machines.group_count; i++) {
        const Group *group = &history->machines.groups[i];
        ok = instance_add_machines(part, group->name, group->count, group->speed, error);
    }
    for (int job = 0; ok && job < jobs; job++)
        ok = add_job(part, history, job, correlated ? 0 : count, error);
    for (int period = first; ok && correlated && period < first + count; period++)
        ok = instance_add_scenario(
            part, instance_history(history)->scenarios + (size_t)period * jobs, jobs, error);
    if (ok && instance_finish(part, error))
        return part;
    instance_release(part);
    return NULL;
}

bool backtest_split(Split *split, const Instance *history, int trained, bool correlated,
                    Error *error)
{
    int periods = instance_periods(history);
    *split = (Split){0};
    if (periods < 2 || trained < 1 || trained >= periods)
        return FAIL(error, "a backtest needs a history of at least two periods, and this has %d",
                    periods);
    split->known = take_periods(history, 0, trained, correlated, error);
    if (split->known)
        split->replayed = take_periods(history, trained, periods - trained, true, error);
    return split->replayed != NULL;
}

void split_free(Split *split)
{
    instance_release(split->known);
    instance_release(split->replayed);
    *split = (Split){0};
}

bool backtest_run(Comparison *comparison, const CompareRequest *request, double share,
                  bool correlated, Task *task, Error *error)
{
    int trained = backtest_periods(request->instance, share);
    Split split;
    bool ok = backtest_split(&split, request->instance, trained, correlated, error);
    CompareRequest replay = *request;
    replay.instance = split.known;
    replay.replayed = split.replayed;
    ok = ok && compare_run(comparison, &replay, task, error);
    comparison->trained_periods = trained;
    split_free(&split);
    return ok;
}
