#include "study/measure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "process/figure.h"
#include "reserve/bounds/bounds.h"
#include "study/compare.h"
#include "study/runner.h"

typedef enum {
    WHAT_MAKESPAN,
    WHAT_LOWER_BOUND,
    WHAT_RATIO,
    WHAT_DENSITY,
    WHAT_DENSEST,
    WHAT_THRESHOLD,
    WHAT_WIDTH,
    WHAT_OPEN_JOBS,
    WHAT_ADAPTIVE_BOUND, /* from here on, of the instance alone */
    WHAT_CLASSES,
    WHAT_IDLE,
    WHAT_LOST_SPEED,
    WHAT_MACHINES,
    WHAT_JOBS,
    WHAT_WORK,
    WHAT_FASTEST,
    WHAT_ROWS,
    WHAT_SAMPLES,
    WHAT_PRICE, /* from here on, of a comparison */
    WHAT_ADAPTIVITY,
    WHAT_CONTEST,
    WHATS,
} What;

static const char *const whats[WHATS] = {"makespan", "lower_bound", "ratio",
                                         "density",  "densest",     "threshold",
                                         "width",    "open_jobs",   "adaptive_bound",
                                         "classes",  "idle",        "lost_speed",
                                         "machines", "jobs",        "work",
                                         "fastest",  "rows",        "samples",
                                         "price",    "adaptivity",  "reserved_over_adaptive"};

/* The bounds are rounded outwards, so that they still hold. */
static NumberText text_of_gap(Estimate gap)
{
    NumberText text;
    if (gap.high <= gap.low * (1 + GAP_ROUNDING))
        snprintf(text.text, sizeof text.text, "%.2f", gap.mean);
    else if (isinf(gap.high))
        snprintf(text.text, sizeof text.text, "at least %.2f", floor(100 * gap.low) / 100);
    else
        snprintf(text.text, sizeof text.text, "between %.2f and %.2f", floor(100 * gap.low) / 100,
                 ceil(100 * gap.high) / 100);
    return text;
}

NumberText measure_text(const Measure *measure, Estimate value)
{
    if (measure->what >= WHAT_PRICE)
        return text_of_gap(value);
    if (measure->what == WHAT_ADAPTIVE_BOUND)
        return text_floor(value.mean);
    if (value.count < 2 && value.mean == floor(value.mean) && fabs(value.mean) < 1e15)
        return text_count((int64_t)value.mean);
    return text_estimate(value);
}

static bool read_what(Measure *measure, const char *word, Error *error)
{
    Suggestion suggestion = {.typed = word};
    for (measure->what = 0; measure->what < WHATS; measure->what++) {
        if (strcmp(word, whats[measure->what]) == 0)
            return true;
        suggestion_offer(&suggestion, whats[measure->what]);
    }
    return FAIL(error, "there is no measure \"%s\"; did you mean \"%s\"?", word,
                suggestion.nearest);
}

static bool read_setting(const char *word, int least, int most, int *value, Error *error)
{
    char *end;
    long number = strtol(strchr(word, '=') + 1, &end, 10);
    *value = (int)number;
    return (!*end && end[-1] != '=' && number >= least && number <= most) ||
           FAIL(error, "\"%s\" needs a whole number from %d to %d", word, least, most);
}

static bool read_rows(Measure *measure, const char *word, Error *error)
{
    ContenderSet set;
    text_copy(measure->rows, sizeof measure->rows, word);
    return contenders_parse(word, &set, error);
}

static bool read_word(Measure *measure, const char *word, Error *error)
{
    if (strncmp(word, "k=", 2) == 0)
        return read_setting(word, 1, LIMIT_K, &measure->k, error);
    if (strncmp(word, "sample=", strlen("sample=")) == 0)
        return read_setting(word, 0, LIMIT_SAMPLES - 1, &measure->sample, error);
    if (measure->what >= WHAT_PRICE)
        return read_rows(measure, word, error);
    measure->contender = contender_find(word);
    measure->k = measure->contender.k ? measure->contender.k : measure->k;
    return contender_check(word, error) && (!contender_is_by_hand(&measure->contender) ||
                                            FAIL(error, "a measure has no reservation by hand"));
}

bool measure_parse(Measure *measure, const char *text, Error *error)
{
    *measure = (Measure){.what = -1, .sample = -1};
    if (figure_is_named(text)) {
        measure->figure = text;
        return figure_check(text, error);
    }
    while (!measure->instance && *(text += strspn(text, " "))) {
        char word[64];
        snprintf(word, sizeof word, "%.*s", (int)strcspn(text, " "), text);
        text += strcspn(text, " ");
        if (measure->what >= 0 && strcmp(word, "on") == 0)
            measure->instance = text + strspn(text, " ");
        else if (!(measure->what < 0 ? read_what : read_word)(measure, word, error))
            return false;
    }
    if (measure->what < 0 || (measure->what < WHAT_ADAPTIVE_BOUND && !measure->contender.name))
        return FAIL(error,
                    "name a measure and a planner or a policy, as in \"makespan uniform k=2\"");
    if ((measure->what == WHAT_DENSITY || measure->what == WHAT_DENSEST) && measure->sample < 0)
        return FAIL(error, "%s is of one sample: add sample=I", whats[measure->what]);
    return true;
}

int measure_usual_k(const Instance *instance)
{
    return instance->all_have_slots ? instance->default_k : 2;
}

static int k_of(const Measure *measure, const Instance *instance)
{
    return measure->k ? measure->k : measure_usual_k(instance);
}

static bool take_mean(const Measure *measure, const Instance *instance, int samples,
                      Estimate *value, Task *task, Error *error)
{
    CompareRequest request = {.instance = instance,
                              .options = {.k = k_of(measure, instance), .seed = 1},
                              .samples = samples,
                              .rows_only = true};
    Comparison comparison;
    if (!contenders_parse(measure->contender.label, &request.only, error) ||
        !compare_run(&comparison, &request, task, error))
        return false;
    const Row *row = &comparison.rows[0];
    bool exact = row->exact.makespan.count > 0;
    *value = measure->what == WHAT_MAKESPAN ? row_makespan(row)
             : measure->what == WHAT_RATIO  ? (exact ? row->exact_ratio : row->ratio)
                                            : (exact ? row->exact.lower_bound : row->lower_bound);
    return true;
}

static bool take_gap(const Measure *measure, const Instance *instance, int samples, Estimate *value,
                     Task *task, Error *error)
{
    CompareRequest request = {.instance = instance,
                              .options = {.k = k_of(measure, instance), .seed = 1},
                              .samples = samples};
    Comparison comparison;
    if ((*measure->rows && !contenders_parse(measure->rows, &request.only, error)) ||
        !compare_run(&comparison, &request, task, error))
        return false;
    const Gaps *gaps = &comparison.standing.gaps;
    Bounded gap = measure->what == WHAT_PRICE        ? gaps->price
                  : measure->what == WHAT_ADAPTIVITY ? gaps->adaptivity
                                                     : gaps->reserved_over_adaptive;
    *value = (Estimate){gap.found, gap.low, gap.high, samples};
    return true;
}

static bool take_from_sample(const Measure *measure, const Entry *entry, double *value, Task *task,
                             Error *error)
{
    Runner runner;
    Sample sample = {0};
    Solution solution;
    bool ok = runner_init(&runner, entry, error) &&
              sample_init(&sample, entry->instance->jobs.count, error);
    if (ok)
        sample_draw(&sample, &(SampleSource){entry->instance, 1, STREAM_SIZES, false},
                    measure->sample);
    ok = ok && runner_run(&runner, &sample, measure->sample,
                          &(SolveOptions){.needs_density = true, .task = task}, &solution, error);
    if (ok)
        *value = measure->what == WHAT_DENSITY       ? solution.density
                 : measure->what == WHAT_DENSEST     ? solution.densest_count
                 : measure->what == WHAT_LOWER_BOUND ? solution.lower_bound
                                                     : solution.makespan;
    sample_free(&sample);
    runner_free(&runner);
    return ok;
}

static bool take_from_plan(const Measure *measure, const Plan *plan, double *value, Error *error)
{
    if (!plan || (measure->what != WHAT_WIDTH && !plan->lp))
        return FAIL(error, "%s has no %s", measure->contender.name, whats[measure->what]);
    *value = measure->what == WHAT_WIDTH       ? reservation_widest(&plan->reservation)
             : measure->what == WHAT_THRESHOLD ? plan->lp->threshold
                                               : plan->lp->split_jobs;
    return true;
}

static bool take_from_contender(const Measure *measure, const Instance *instance, double *value,
                                Task *task, Error *error)
{
    const Planner *planner = measure->contender.planner;
    const Plan *plan =
        planner ? plan_make(planner, instance,
                            &(PlanOptions){.k = k_of(measure, instance), .seed = 1}, task, error)
                : NULL;
    Entry entry = {measure->contender, instance, plan, 1, false, NULL};
    bool ok = (plan || !planner) && entry_prepare(&entry, 0, task, error) &&
              (measure->what <= WHAT_DENSEST ? take_from_sample(measure, &entry, value, task, error)
                                             : take_from_plan(measure, plan, value, error));
    preparation_release(entry.preparation);
    plan_release(plan);
    return ok;
}

static bool take_from_instance(What what, const Instance *instance, int samples, double *value,
                               Task *task, Error *error)
{
    Smoothing outline;
    LowerBound bound = {0};
    if (what == WHAT_ADAPTIVE_BOUND && !adaptive_lower_bound(instance, &bound, task, error))
        return false;
    smoothing_outline(&outline, instance);
    const double values[] = {bound.value,
                             outline.class_count,
                             outline.machine_count - outline.used,
                             100 * (1 - outline.smoothed_power / outline.real_power),
                             instance->machines.count,
                             instance->jobs.count,
                             instance->total_mean,
                             instance->fastest,
                             outline.class_count + 1,
                             samples};
    *value = values[what - WHAT_ADAPTIVE_BOUND];
    return true;
}

bool measure_take(const Measure *measure, const Instance *instance, int samples, Estimate *value,
                  Task *task, Error *error)
{
    if (measure->figure)
        return figure_take(measure->figure, value, task, error);
    if (measure->what >= WHAT_PRICE)
        return take_gap(measure, instance, samples, value, task, error);
    if (measure->what == WHAT_RATIO || (measure->what <= WHAT_LOWER_BOUND && measure->sample < 0))
        return take_mean(measure, instance, samples, value, task, error);
    double number = 0;
    bool ok = measure->what >= WHAT_ADAPTIVE_BOUND
                  ? take_from_instance(measure->what, instance, samples, &number, task, error)
                  : take_from_contender(measure, instance, &number, task, error);
    *value = estimate_exactly(number);
    return ok;
}
