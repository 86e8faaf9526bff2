#include "study/compare.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "config.h"
#include "exact/set_search.h"
#include "model/unit.h"
#include "reserve/bounds/bounds.h"
#include "study/runner.h"

/* Each array has a place for each sample. */
typedef struct {
    Comparison *comparison;
    const CompareRequest *request;
    ContenderSet asked;
    const Plan **plans; /* by place in `asked`: one that an earlier row has made, or NULL */
    SampleSource source;
    Task *task;
    double *makespans;
    double *bounds;
    double *omniscient;
    double *best_plan;
    double *best_policy;
    Evidence *evidence;
    double **by_row; /* the makespans, which are kept only for a baseline */
    Arena *arena;
} Comparing;

static void describe_plan(Row *row, const Entry *entry)
{
    const Plan *plan = entry->plan;
    if (!plan || !contender_is_reserved(&entry->contender))
        return;
    row->width = reservation_widest(&plan->reservation);
    row->idle_machines = plan->idle_machines;
    row->threshold = plan->lp ? plan->lp->threshold : 0;
}

static bool is_guaranteed(const Comparing *comparing, const Entry *entry)
{
    const Instance *measured = comparing->source.instance;
    const Plan *plan = entry->plan;
    if (entry->contender.policy)
        return policy_is_within_twice(entry->contender.policy, measured);
    return plan && plan->planner && planner_verdict(plan->planner, measured, plan->options.k).holds;
}

static bool check_interval(const Comparing *comparing, const Entry *entry, Error *error)
{
    Comparison *comparison = comparing->comparison;
    Reservation all = reservation_all(entry->instance);
    Measured measured = evidence_measured(comparing->evidence, entry, &all, comparing->makespans);
    measured.omniscient = comparing->omniscient;
    if (contender_is_drawn(&entry->contender) && !entry->redraw && !comparing->source.replay &&
        instance_has_fixed_sizes(entry->instance))
        comparison->doubt = (Sentence){
            "The sizes are fixed, so every sample repeats one random reservation, and ± 0 "
            "says nothing of other draws: --redraw averages over them."};
    return doubt_check(&comparison->doubt, &measured, error);
}

static bool expect(const Comparing *comparing, const Entry *entry, Row *row, Error *error)
{
    const Expectation *omniscient = &comparing->comparison->omniscient.exact;
    if (comparing->source.replay)
        return true;
    if (!entry_expectation(entry, &row->exact, comparing->task, error))
        return false;
    if (row->exact.makespan.count == 0)
        return true;
    if (row->kind == CONTENDER_POLICY)
        row->exact.lower_bound = omniscient->lower_bound;
    double yardstick = omniscient->makespan.mean;
    row->exact_ratio = estimate_exactly(yardstick > 0 ? row->exact.makespan.mean / yardstick : 1);
    return true;
}

static bool measure(const Comparing *comparing, const Entry *entry, Row *row, Error *error)
{
    int samples = comparing->comparison->samples;
    double *makespans = comparing->makespans;
    double *bounds = comparing->bounds;
    *row = (Row){.kind = entry->contender.kind, .guaranteed = is_guaranteed(comparing, entry)};
    snprintf(row->name, sizeof row->name, "%s", entry->contender.label);
    describe_plan(row, entry);
    if (!entry_costs(entry, &comparing->source, 0, samples, makespans, bounds, comparing->task,
                     error) ||
        !evidence_add(comparing->evidence, entry, makespans, bounds, error))
        return false;
    if (row->kind == CONTENDER_OMNISCIENT)
        memcpy(comparing->omniscient, makespans, samples * sizeof *makespans);
    for (int i = 0; i < samples && row->kind != CONTENDER_POLICY; i++)
        row->optimal_count += makespans[i] == bounds[i];
    row->makespan = estimate_mean(makespans, samples);
    row->lower_bound = row->kind == CONTENDER_POLICY ? comparing->comparison->omniscient.lower_bound
                                                     : estimate_mean(bounds, samples);
    row->ratio = estimate_ratio(makespans, comparing->omniscient, samples);
    row->excess = estimate_difference(makespans, comparing->omniscient, samples);
    memcpy(bounds, makespans, samples * sizeof *bounds);
    sort_ascending(bounds, samples);
    row->p95 = estimate_quantile(bounds, samples, 0.95);
    return check_interval(comparing, entry, error) && expect(comparing, entry, row, error);
}

static void keep_if_best(const Comparing *comparing, int *best, double *makespans)
{
    Comparison *comparison = comparing->comparison;
    int last = comparison->row_count - 1;
    if (*best >= 0 &&
        row_makespan(&comparison->rows[*best]).mean <= row_makespan(&comparison->rows[last]).mean)
        return;
    *best = last;
    memcpy(makespans, comparing->makespans, comparison->samples * sizeof *makespans);
    if (comparison->best_plan >= 0 && comparison->best_policy >= 0)
        comparison->adaptivity_gap =
            estimate_ratio(comparing->best_policy, comparing->best_plan, comparison->samples);
}

/* The reservation "all" is omniscient: it takes no slots, and is split in the best way. */
static bool passes_over_limits(const Plan *plan)
{
    return plan && plan->reservation.unreserved && set_search_is_sparing(plan->instance);
}

/* The omniscient row is measured first and listed last. Watchers get it at once. */
static void notify(const Comparing *comparing)
{
    const CompareRequest *request = comparing->request;
    if (!request->notify)
        return;
    Comparison so_far = *comparing->comparison;
    if (strcmp(comparing->asked.labels[comparing->asked.count - 1], OMNISCIENT) == 0 &&
        !comparison_row(&so_far, OMNISCIENT))
        so_far.rows[so_far.row_count++] = so_far.omniscient;
    if (so_far.row_count > 0)
        request->notify(request->context, &so_far);
}

static bool record_row(const Comparing *comparing, int place, Error *error)
{
    const CompareRequest *request = comparing->request;
    const Row *row = &comparing->comparison->rows[place];
    int samples = comparing->comparison->samples;
    const double *makespans =
        row->kind == CONTENDER_OMNISCIENT ? comparing->omniscient : comparing->makespans;
    if (request->record)
        request->record(request->record_context, row->name, makespans, samples);
    if (!request->baseline)
        return true;
    comparing->by_row[place] = ARENA_NEW(comparing->arena, double, samples);
    if (!arena_ok(comparing->arena, error))
        return false;
    memcpy(comparing->by_row[place], makespans, samples * sizeof *makespans);
    return true;
}

/* A baseline that made no plan leaves the rows without a ratio to it. */
static void set_against_baseline(const Comparing *comparing)
{
    Comparison *comparison = comparing->comparison;
    const Row *row = comparison_row(comparison, comparison->baseline);
    if (!row && strcmp(comparison->baseline, OMNISCIENT) != 0)
        return;
    const double *base = row ? comparing->by_row[row - comparison->rows] : comparing->omniscient;
    int samples = comparison->samples;
    for (int i = 0; i < comparison->row_count; i++)
        comparison->rows[i].over_baseline = estimate_ratio(comparing->by_row[i], base, samples);
    comparison->omniscient.over_baseline = estimate_ratio(comparing->omniscient, base, samples);
}

static bool add_row(const Comparing *comparing, Contender contender, const Plan *plan, Error *error)
{
    const CompareRequest *request = comparing->request;
    Comparison *comparison = comparing->comparison;
    Entry entry = {contender, request->instance, plan, comparison->seed, request->redraw, NULL};
    Task preparing = {.threads = task_threads(comparing->task), .parent = comparing->task};
    Row *row = &comparison->rows[comparison->row_count];
    if (contender.kind == CONTENDER_OMNISCIENT)
        *row = comparison->omniscient;
    bool ok = contender.kind == CONTENDER_OMNISCIENT ||
              (entry_prepare(&entry, request->options.budget, &preparing, error) &&
               measure(comparing, &entry, row, error));
    preparation_release(entry.preparation);
    if (!ok || !record_row(comparing, comparison->row_count, error))
        return false;
    comparison->row_count++;
    if (contender_is_adaptive(&contender))
        keep_if_best(comparing, &comparison->best_policy, comparing->best_policy);
    else if (row->kind == CONTENDER_PLANNER && row->width <= comparison->k &&
             !passes_over_limits(plan))
        keep_if_best(comparing, &comparison->best_plan, comparing->best_plan);
    notify(comparing);
    return true;
}

static int k_of(const Comparing *comparing, const Contender *contender)
{
    return contender->k ? contender->k : comparing->request->options.k;
}

/* The later rows that work from the same plan get it too. */
static bool make_plan(const Comparing *comparing, int place, const Contender *contender,
                      Error *error)
{
    const CompareRequest *request = comparing->request;
    const Replay *replay = request->replay;
    Task planning = {.threads = task_threads(comparing->task), .parent = comparing->task};
    PlanOptions options = request->options;
    options.k = k_of(comparing, contender);
    const Plan *plan =
        replay ? replay->plan(replay, contender->planner, &options, &planning, error)
               : plan_make(contender->planner, request->instance, &options, &planning, error);
    comparing->plans[place] = plan;
    for (int i = place + 1; i < comparing->asked.count; i++) {
        Contender later = contender_find(comparing->asked.labels[i]);
        if (later.planner == contender->planner && k_of(comparing, &later) == options.k)
            comparing->plans[i] = plan_retain(plan);
    }
    return plan || FAIL_AT(error, "%s", contender->label);
}

static bool plan_and_add(const Comparing *comparing, int place, Error *error)
{
    Contender contender = contender_find(comparing->asked.labels[place]);
    const Plan **plan = &comparing->plans[place];
    if (comparing->task)
        comparing->task->stage = contender.name;
    if (contender_is_by_hand(&contender))
        *plan = plan_retain(comparing->request->by_hand);
    bool ok = (*plan || !contender.planner || make_plan(comparing, place, &contender, error)) &&
              add_row(comparing, contender, *plan, error);
    plan_release(*plan);
    *plan = NULL;
    return ok;
}

/* A plan with one machine a job that is no row. Its makespans are left in the comparing. */
static bool measure_aside(const Comparing *comparing, const char *label, double budget,
                          Error *error)
{
    const CompareRequest *request = comparing->request;
    const Replay *replay = request->replay;
    Task task = {.threads = task_threads(comparing->task), .parent = comparing->task};
    PlanOptions options = {.k = 1, .seed = request->options.seed, .budget = budget};
    Entry entry = {.contender = contender_find(label), .instance = request->instance};
    const Planner *planner = entry.contender.planner;
    entry.plan = replay ? replay->plan(replay, planner, &options, &task, error)
                        : plan_make(planner, request->instance, &options, &task, error);
    bool ok = entry.plan &&
              entry_costs(&entry, &comparing->source, 0, comparing->comparison->samples,
                          comparing->makespans, NULL, &task, error) &&
              evidence_add(comparing->evidence, &entry, comparing->makespans, NULL, error);
    plan_release(entry.plan);
    return ok;
}

static bool measure_one_machine(const Comparing *comparing, Error *error)
{
    Comparison *comparison = comparing->comparison;
    if (!measure_aside(comparing, ONE_MACHINE, 0, error))
        return false;
    if (comparing->request->replay)
        comparison->one_machine =
            estimate_ratio(comparing->makespans, comparing->omniscient, comparison->samples);
    return true;
}

/* OPT_1 needs a plan with one machine a job, whatever k is. A search is worth its time only where
 * a search for k was, and where a policy ran. */
static bool find_standing(const Comparing *comparing, Error *error)
{
    const double search_share = 0.25;
    const CompareRequest *request = comparing->request;
    Comparison *comparison = comparing->comparison;
    const Planner *search = planner_default();
    Task task = {.threads = task_threads(comparing->task), .parent = comparing->task};
    double budget = search_share * (request->options.budget > 0 ? request->options.budget : 1);
    bool is_measured = request->replay || comparison_row(comparison, ONE_MACHINE);
    bool searches = comparison->k > 1 && comparison->best_policy >= 0 &&
                    comparison_row(comparison, search->name) &&
                    !comparison_row(comparison, "optimize:k=1");
    if (comparing->task)
        comparing->task->stage = "gaps";
    LowerBound bound = {comparison->adaptive_lower_bound, comparison->adaptive_bound_by};
    bool ok = (is_measured || measure_one_machine(comparing, error)) &&
              (!searches || measure_aside(comparing, "optimize:k=1", budget, error)) &&
              standing_find(&comparison->standing, comparing->evidence, &bound, &task, error);
    comparison->adaptive_lower_bound = bound.value;
    comparison->adaptive_bound_by = bound.name;
    return ok;
}

static bool add_external(const Comparing *comparing, const OwnRow *row, Error *error)
{
    const CompareRequest *request = comparing->request;
    const OwnRows *own = &request->own;
    Comparison *comparison = comparing->comparison;
    ExternalRun *run = &comparison->externals[comparison->external_count++];
    text_copy(run->name, sizeof run->name, row->name);
    text_copy(run->command.text, sizeof run->command.text, row->command);
    comparison->external_seed = own->seed;
    comparison->time_limit = own->time_limit;
    if (comparing->task)
        comparing->task->stage = "outside planner";
    const Plan *plan =
        own->ask(own->context, row, request->instance, comparison->k, comparing->task, error);
    if (!plan && error->kind == ERROR_FAILED) {
        run->failure = *error;
        task_advance(comparing->task, comparison->samples);
        return true;
    }
    bool ok = plan && (!own->keep || own->keep(own->context, row, plan, comparison->k, error)) &&
              add_row(comparing, contender_own(row->name), plan, error);
    plan_release(plan);
    return ok;
}

static bool add_own(const Comparing *comparing, bool external, Error *error)
{
    const OwnRows *own = &comparing->request->own;
    bool ok = true;
    for (const OwnRow *row = own->rows; ok && row < own->rows + own->count; row++) {
        if (external && row->command)
            ok = add_external(comparing, row, error);
        else if (!external && row->plan)
            ok = add_row(comparing, contender_own(row->name), row->plan, error);
    }
    return ok;
}

/* Reservations come first, and outside planners after slbr's own. */
static bool add_rows(const Comparing *comparing, Error *error)
{
    const ContenderSet *asked = &comparing->asked;
    const Plan *by_hand = comparing->request->by_hand;
    bool ok = (!by_hand || add_row(comparing, contender_by_hand(), by_hand, error)) &&
              add_own(comparing, false, error);
    int place = 0;
    while (ok && place < asked->count &&
           contender_find(asked->labels[place]).kind == CONTENDER_PLANNER)
        ok = plan_and_add(comparing, place++, error);
    ok = ok && add_own(comparing, true, error);
    while (ok && place < asked->count)
        ok = plan_and_add(comparing, place++, error);
    if (ok && comparing->request->baseline)
        set_against_baseline(comparing);
    return ok;
}

static bool run_rows(const Comparing *comparing, Error *error)
{
    const CompareRequest *request = comparing->request;
    Comparison *comparison = comparing->comparison;
    int64_t rows = 1 + (request->by_hand != NULL) + request->own.count;
    for (int i = 0; i < comparing->asked.count; i++)
        rows += strcmp(comparing->asked.labels[i], OMNISCIENT) != 0;
    task_begin(comparing->task, OMNISCIENT, rows * comparison->samples);

    Entry omniscient = {.contender = contender_find(OMNISCIENT), .instance = request->instance};
    if (!measure(comparing, &omniscient, &comparison->omniscient, error) ||
        (request->replay && !measure_one_machine(comparing, error)))
        return false;
    notify(comparing);
    return add_rows(comparing, error);
}

/* In a backtest it is a bound for the replayed periods, which it may know: no planner sees it. */
static bool bound_adaptive(const Comparing *comparing, Error *error)
{
    Task bounding = {.threads = 1, .parent = comparing->task};
    LowerBound bound;
    if (!adaptive_lower_bound(comparing->source.instance, &bound, &bounding, error))
        return false;
    comparing->comparison->adaptive_lower_bound = bound.value;
    comparing->comparison->adaptive_bound_by = bound.name;
    return true;
}

static bool check_rows(const CompareRequest *request, Error *error)
{
    for (int i = 0; i < request->only.count; i++) {
        Contender contender = contender_find(request->only.labels[i]);
        if (!contender_applies(&contender, request->instance, error))
            return contender.policy ? FAIL_AT(error, "%s", contender.label) : false;
        if (contender_is_by_hand(&contender) && !request->by_hand)
            return FAIL_USAGE(error,
                              "%s needs a reservation of your own, which compare and backtest take "
                              "with --reservation and no NAME=",
                              contender.label);
    }
    return true;
}

static bool check_room_and_baseline(const Comparing *comparing, Error *error)
{
    const CompareRequest *request = comparing->request;
    const ContenderSet *asked = &comparing->asked;
    int named = asked->count + request->own.count;
    int count = named + (request->by_hand != NULL);
    if (count > MOST_CONTENDERS)
        return FAIL_USAGE(error, "a comparison has at most %d rows, not %d: --only chooses fewer",
                          MOST_CONTENDERS, count);
    if (!request->baseline || strcmp(request->baseline, OMNISCIENT) == 0)
        return true;
    Sentence names = {""};
    for (int i = 0; i < count; i++) {
        const char *name = i < asked->count ? asked->labels[i]
                           : i < named      ? request->own.rows[i - asked->count].name
                                            : BY_HAND;
        if (strcmp(name, request->baseline) == 0)
            return true;
        APPEND(names.text, "%s%s", i ? ", " : "", name);
    }
    return FAIL_USAGE(error, "the baseline \"%.60s\" is none of the rows: %.600s",
                      request->baseline, names.text);
}

static void list_left_out(Comparison *comparison, const Instance *instance)
{
    char *list = comparison->left_out;
    for (int i = 0; contender_at(i).name; i++) {
        Contender contender = contender_at(i);
        size_t used = strlen(list);
        Error unused;
        if (!contender_applies(&contender, instance, &unused))
            snprintf(list + used, sizeof comparison->left_out - used, "%s%s", used ? ", " : "",
                     contender.name);
    }
}

bool compare_run(Comparison *comparison, const CompareRequest *request, Task *task, Error *error)
{
    const Replay *replay = request->replay;
    const Instance *sampled = replay ? replay->periods : request->instance;
    int samples = replay ? sampled->scenario_count : request->samples;
    *comparison = (Comparison){
        .version = {PACKAGE_VERSION},
        .budget = request->options.budget > 0 ? request->options.budget : 1,
        .k = request->options.k,
        .k_lifted = instance_lifts_k(request->instance, request->options.k),
        .limits = instance_limits_text(request->instance),
        .seed = request->options.seed,
        .samples = samples,
        .redraw = request->redraw,
        .correlated = instance_is_correlated(request->instance),
        .trained_periods = replay ? replay->trained_periods : 0,
        .unseen_share = replay ? replay->unseen_share : 0,
        .best_plan = -1,
        .best_policy = -1,
    };
    text_copy(comparison->instance, sizeof comparison->instance, request->instance->name);
    if (request->baseline)
        text_copy(comparison->baseline, sizeof comparison->baseline, request->baseline);
    if (sampled->unit > 0)
        text_copy(comparison->unit, sizeof comparison->unit, unit_name(sampled->unit));
    Arena arena = {0};
    Evidence evidence;
    const Plan *plans[MOST_CONTENDERS] = {NULL};
    Comparing comparing = {
        .asked = request->only,
        .plans = plans,
        .comparison = comparison,
        .request = request,
        .source = {sampled, request->options.seed, STREAM_SIZES, replay != NULL},
        .task = task,
        .makespans = ARENA_NEW(&arena, double, samples),
        .bounds = ARENA_NEW(&arena, double, samples),
        .omniscient = ARENA_NEW(&arena, double, samples),
        .best_plan = ARENA_NEW(&arena, double, samples),
        .best_policy = ARENA_NEW(&arena, double, samples),
        .evidence = &evidence,
        .by_row = ARENA_NEW(&arena, double *, MOST_CONTENDERS),
        .arena = &arena,
    };
    evidence = evidence_open(&comparing.source, samples, comparison->k, task, &arena);
    if (comparing.asked.count == 0) {
        contenders_all(&comparing.asked, request->instance, replay != NULL);
        list_left_out(comparison, request->instance);
    }
    bool ok = arena_ok(&arena, error) && check_rows(request, error) &&
              check_room_and_baseline(&comparing, error) && bound_adaptive(&comparing, error) &&
              run_rows(&comparing, error) &&
              (request->rows_only || find_standing(&comparing, error));
    for (int i = 0; i < comparing.asked.count; i++)
        plan_release(plans[i]);
    arena_free(&arena);
    return ok;
}

const Row *comparison_row(const Comparison *comparison, const char *name)
{
    for (int i = 0; i < comparison->row_count; i++)
        if (strcmp(comparison->rows[i].name, name) == 0)
            return &comparison->rows[i];
    return NULL;
}
