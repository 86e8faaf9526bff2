#include "read/history/fill.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/order.h"
#include "base/text.h"
#include "model/observed.h"
#include "model/unit.h"
#include "read/history/dating.h"

static int earlier_first(const void *left, const void *right)
{
    const Period *a = left;
    const Period *b = right;
    return ORDER_OF(a->number, b->number);
}

/* Makes each run's period its place in time. */
static bool order_periods(Ledger *ledger, int *count, Error *error)
{
    Period *periods = ledger->periods;
    int found = *count = (int)ledger->period_index.count;
    if (found == 0 || ledger->unsorted)
        return true;
    qsort(periods, found, sizeof *periods, earlier_first);
    int64_t span = ledger->every_day ? periods[found - 1].number - periods[0].number + 1 : found;
    if (span > MOST_PERIODS)
        return FAIL(error, "the history spans %s days, and the limit is %s", text_count(span).text,
                    text_count(MOST_PERIODS).text);
    int *places = ARENA_NEW(&ledger->arena, int, found);
    if (!places)
        return FAIL_MEMORY(error);
    int place = 0;
    for (int i = 0; i < found; i++) {
        int64_t step = i ? periods[i].number - periods[i - 1].number : 0;
        place += ledger->every_day ? (int)step : step > 0;
        places[periods[i].index] = place;
    }
    *count = place + 1;
    if (*count > found)
        ledger_note(ledger, "Days without a row count as 0 for every job (%s).",
                    text_counted(*count - found, "day").text);
    for (size_t i = 0; i < ledger->run_count; i++)
        ledger->runs[i].period = places[ledger->runs[i].period];
    return true;
}

/* Sizes break the ties, so that sums do not depend on the order of the rows. */
static int by_period_and_size(const void *left, const void *right)
{
    const Run *a = left;
    const Run *b = right;
    return a->period != b->period ? a->period - b->period : ORDER_OF(a->size, b->size);
}

/* Leaves the runs in the order of their periods. */
static bool fill_scenarios(Ledger *ledger, Instance *instance, int periods, Error *error)
{
    int jobs = (int)ledger->job_index.count;
    if (periods == 0)
        return FAIL(error, "this needs periods, such as days or builds: name their column with "
                           "--period, or give --period file");
    if ((double)jobs * periods > LIMIT_SCENARIO_SIZES)
        return FAIL(error, "%s jobs in each of %s periods pass the limit of %s sizes",
                    text_count(jobs).text, text_count(periods).text,
                    text_count(LIMIT_SCENARIO_SIZES).text);
    double *sizes = NEW(double, jobs, error);
    bool ok = sizes != NULL;
    for (int job = 0; ok && job < jobs; job++)
        ok = instance_add_jobs(instance, ledger->jobs[job], 1, NULL, error);
    qsort(ledger->runs, ledger->run_count, sizeof *ledger->runs, by_period_and_size);
    const Run *run = ledger->runs;
    for (int period = 0; ok && period < periods; period++) {
        memset(sizes, 0, jobs * sizeof *sizes);
        for (; run < ledger->runs + ledger->run_count && run->period == period; run++)
            sizes[run->job] += run->size;
        ok = instance_add_scenario(instance, sizes, jobs, error);
    }
    free(sizes);
    return ok;
}

static int by_job_and_period(const void *left, const void *right)
{
    const Run *a = left;
    const Run *b = right;
    return a->job != b->job ? a->job - b->job : by_period_and_size(a, b);
}

static bool fill_laws(Ledger *ledger, Instance *instance, int periods, Error *error)
{
    const Run *run = ledger->runs;
    const Run *end = run + ledger->run_count;
    double *sizes = NEW(double, ledger->run_count, error);
    bool ok = sizes != NULL;
    while (ok && run < end) {
        int job = run->job;
        int count = 0;
        for (; run < end && run->job == job; run++) {
            if (count == 0 || periods == 0 || run->period != run[-1].period)
                sizes[count++] = 0;
            sizes[count - 1] += run->size;
        }
        char *size = observed_text((Observed){sizes, count, periods ? periods - count : 0}, error);
        ok = size && (instance_add_jobs(instance, ledger->jobs[job], 1, size, error) ||
                      FAIL_AT(error, "job \"%.100s\"", ledger->jobs[job]));
        free(size);
    }
    free(sizes);
    return ok;
}

static bool keep_history(Ledger *ledger, const Instance *instance, int periods, Error *error)
{
    if (!ledger->options->with_history || periods < 2 ||
        (double)instance->jobs.count * periods > LIMIT_SCENARIO_SIZES)
        return true;
    Instance *history = instance_new(NULL, error);
    if (history)
        history->unit = instance->unit;
    bool ok = history && instance_add_machines(history, NULL, 1, 1, error) &&
              fill_scenarios(ledger, history, periods, error) && instance_finish(history, error) &&
              instance_keep_history(instance, history, error);
    instance_release(history);
    return ok;
}

/* Sizes stay as they are written, unless their units differ or one was asked for. */
static double settle_unit(Ledger *ledger)
{
    double asked = ledger->options->unit;
    double found = 0;
    bool differ = false;
    bool has_plain = false;
    for (size_t i = 0; i < ledger->run_count; i++) {
        double unit = ledger->runs[i].unit;
        differ |= unit && found && unit != found;
        has_plain |= !unit && ledger->runs[i].size > 0;
        found = found ? found : unit;
    }
    double unit = asked ? asked : differ ? 1 : found;
    for (Run *run = ledger->runs; run < ledger->runs + ledger->run_count; run++)
        if (run->unit && run->unit != unit)
            run->size = unit_convert(run->size, run->unit, unit);
    if (differ || (found && found != unit))
        ledger_note(ledger, "Sizes were converted to one unit, %s: --unit chooses it.",
                    unit_name(unit));
    else if (found && found != 1 && !asked)
        ledger_note(ledger, "Sizes are in %s: --unit converts them.", unit_name(found));
    if (found && has_plain)
        ledger_note(
            ledger,
            "Plain numbers among sizes with a unit were taken to be in %s: --unit says otherwise.",
            unit_name(unit));
    return ledger->options->without_unit ? asked : unit;
}

/* The runs are sorted. */
static void note_sums(Ledger *ledger)
{
    int64_t added = 0;
    for (const Run *run = ledger->runs + 1; run < ledger->runs + ledger->run_count; run++)
        added += run->period >= 0 && run->job == run[-1].job && run->period == run[-1].period;
    if (added > 0)
        ledger_note(ledger,
                    "A job's rows in one period were added up (%s joined another): --job and "
                    "--period say what is one.",
                    text_counted(added, "row").text);
}

bool fill_instance(Ledger *ledger, Instance *instance, int *period_count, Error *error)
{
    if (!order_periods(ledger, period_count, error))
        return false;
    if (ledger->options->one_period) {
        if (*period_count > 1)
            return FAIL(error,
                        "it has %s, where the sizes of one are needed: --period says what is one",
                        text_counted(*period_count, "period").text);
        *period_count = 1;
        for (size_t i = 0; i < ledger->run_count; i++)
            ledger->runs[i].period = 0;
    }
    instance->unit = settle_unit(ledger);
    qsort(ledger->runs, ledger->run_count, sizeof *ledger->runs, by_job_and_period);
    note_sums(ledger);
    if (!dating_note_jitter(ledger, error))
        return false;
    if (ledger->options->correlated)
        return fill_scenarios(ledger, instance, *period_count, error);
    return fill_laws(ledger, instance, *period_count, error) &&
           keep_history(ledger, instance, *period_count, error);
}
