#include "reserve/search/state.h"

void search_report(Search *search, double share, bool has_news)
{
    const OptimizeWatch *watch = &search->request->options.watch;
    double steps = search->task ? (double)search->task->total : 0;
    task_advance(search->task, (int64_t)(steps * share) - (int64_t)(steps * search->record->work));
    search->record->work = share;
    if (has_news && watch->notify)
        watch->notify(watch->context, search->record);
}

bool search_enter(Search *search, Reservation *reservation, const char *name,
                  CandidateOrigin origin, Error *error)
{
    if (!race_enter(&search->race, reservation, name, origin, error))
        return false;
    search_report(search, search->record->work, true);
    return true;
}

bool search_enter_copy(Search *search, const Reservation *planned, const char *name, Error *error)
{
    Reservation copy;
    return reservation_copy(&copy, planned, error) &&
           search_enter(search, &copy, name, CANDIDATE_PLANNER, error);
}

const Plan *search_plan(const Search *search, const Planner *planner, const Instance *instance,
                        const PlanOptions *options, Error *error)
{
    Task planning = {.threads = task_threads(search->task), .parent = search->task};
    return plan_make(planner, instance, options, &planning, error);
}

void search_note_change(Search *search, OptimizeChange change)
{
    OptimizeRecord *record = search->record;
    change.work = record->work;
    if (record->changes_kept < OPTIMIZE_MOST_CHANGES)
        record->changes[record->changes_kept] = change;
    record->changes_kept += record->changes_kept < INT_MAX;
}
