#include "reserve/search/search.h"

#include "reserve/planner_rows.h"

enum {
    PROGRESS_STEPS = 1000,
};

static bool check_start(const Search *search, Error *error)
{
    const Reservation *start = search->request->start;
    if (start && (start->unreserved || reservation_widest(start) > search->width))
        return FAIL(error, "the start must reserve machines, and at most %d for a job",
                    search->width);
    return !start || reservation_check(start, search->instance, error);
}

/* A planner that fails on this instance is no starting point, and no reason to fail. */
static bool start_from_planner(Search *search, const Method *method, const Planner *planner,
                               Error *error)
{
    PlanOptions options = {.k = search->request->options.k, .seed = search->seed};
    if (planner == &planner_optimize || !method->wants(search, planner) ||
        planner_width(planner, search->instance, options.k) > search->width)
        return true;
    const Plan *plan = search_plan(search, planner, search->instance, &options, error);
    if (!plan)
        return error->kind == ERROR_FAILED;
    bool ok = reservation_widest(&plan->reservation) > search->width ||
              method->adopt(search, &plan->reservation, planner->name, error);
    plan_release(plan);
    return ok;
}

static bool gather_candidates(Search *search, const Method *method, Error *error)
{
    const Reservation *start = search->request->start;
    if (start && !search_enter_copy(search, start, "the start", error))
        return false;
    if (search->is_limited)
        return search->request->most_moves <= 0 || method->improve(search, error);
    bool ok = method->construct(search, error);
    for (int i = 0; ok && planner_at(i) && !search_is_over(search); i++)
        ok = start_from_planner(search, method, planner_at(i), error);
    return ok && method->improve(search, error);
}

static bool choose_winner(Search *search, Reservation *reservation, Error *error)
{
    OptimizeRecord *record = search->record;
    while (race_is_open(&search->race) && !search_is_over(search)) {
        if (!race_continue(&search->race, error))
            return false;
        search_report(search, (1 + record->work) / 2, true);
    }
    record->stopped = optimize_is_stopped(&search->request->options.watch);
    *reservation = race_take_winner(&search->race);
    search_report(search, record->stopped ? record->work : 1, true);
    return task_continue(search->task, error);
}

bool search_run(const SearchRequest *request, Reservation *reservation, OptimizeRecord *record,
                Task *task, Error *error)
{
    const Instance *instance = request->instance;
    const PlanOptions *options = &request->options;
    const Method *method = instance->unrelated           ? &method_unrelated
                           : instance_is_plain(instance) ? &method_tiers
                                                         : &method_copies;
    Search search = {
        .request = request,
        .instance = instance,
        .seed = options->seed,
        .width = planner_width(&planner_optimize, instance, options->k),
        .is_limited = request->start && request->most_moves != ANY_MOVES,
        .task = task,
        .record = record,
        .race = {instance, options, task, record, .has_incumbent = request->start != NULL},
    };
    *record = (OptimizeRecord){.chosen = -1};
    *reservation = (Reservation){0};
    task_begin(task, "optimizing", PROGRESS_STEPS);
    bool ok = check_start(&search, error) &&
              method->begin(&search, options->budget > 0 ? options->budget : 1, error) &&
              gather_candidates(&search, method, error);
    arena_free(&search.scratch);
    arena_free(&search.arena);
    ok = ok && task_continue(task, error) && choose_winner(&search, reservation, error);
    race_free(&search.race);
    return ok;
}

static bool optimize(Plan *plan, Task *task, Error *error)
{
    plan->optimize = ARENA_NEW(&plan->arena, OptimizeRecord, 1);
    SearchRequest request = {.instance = plan->instance, .options = plan->options};
    return arena_ok(&plan->arena, error) &&
           search_run(&request, &plan->reservation, plan->optimize, task, error);
}

const Planner planner_optimize = {
    .name = "optimize",
    .title = "Search for a good plan",
    .summary = "searches for the best reservation on sampled realizations",
    .guarantee = "None, but on its validation samples it is behind no planner that it starts from.",
    .supports = FEATURES_UNRELATED,
    .width = WIDTH_K,
    .chooses_copies = true,
    .make = optimize,
};
