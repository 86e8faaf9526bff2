#include "read/history/ledger.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "model/observed.h"

static const char *file_name(Ledger *ledger, NameIndex *index, const char *name, Error *error)
{
    const char *copy = arena_string(&ledger->arena, name);
    bool ok =
        arena_ok(&ledger->arena, error) && name_index_add(index, copy, (int)index->count, error);
    return ok ? copy : NULL;
}

bool ledger_period(Ledger *ledger, const char *name, int64_t number, int *period, Error *error)
{
    char digits[24];
    ledger->unsorted |= name != NULL;
    if (!name) {
        snprintf(digits, sizeof digits, "%" PRId64, number);
        name = digits;
    }
    *period = name_index_find(&ledger->period_index, name, strlen(name));
    if (*period >= 0)
        return true;
    *period = (int)ledger->period_index.count;
    if (*period == MOST_PERIODS)
        return FAIL(error, "a history has at most %s periods", text_count(MOST_PERIODS).text);
    if (!GROW(ledger->periods, ledger->period_room, *period + 1, error))
        return false;
    ledger->periods[*period] = (Period){number, *period};
    return file_name(ledger, &ledger->period_index, name, error) != NULL;
}

bool ledger_begin_run(Ledger *ledger, int *period, Error *error)
{
    snprintf(ledger->columns, sizeof ledger->columns,
             "a job for each test and a period for each file");
    return ledger_period(ledger, NULL, ledger->file_index, period, error);
}

bool ledger_add(Ledger *ledger, const char *job, int period, double size, Error *error)
{
    int number = name_index_find(&ledger->job_index, job, strlen(job));
    if (ledger->run_count > 0 && (period < 0) != (ledger->runs[0].period < 0))
        return FAIL(error, "some of the files have periods and some have none");
    if (!(size >= 0 && size <= LIMIT_SIZE))
        return FAIL(error, "a size lies from 0 to %g, and cannot be %g", LIMIT_SIZE, size);
    if (number < 0) {
        if (strlen(job) > LIMIT_NAME)
            return FAIL(error, "a name has at most %d bytes", LIMIT_NAME);
        number = (int)ledger->job_index.count;
        if (!GROW(ledger->jobs, ledger->job_room, number + 1, error))
            return false;
        ledger->jobs[number] = file_name(ledger, &ledger->job_index, job, error);
        if (!ledger->jobs[number])
            return false;
    }
    if (!GROW(ledger->runs, ledger->run_room, ledger->run_count + 1, error))
        return false;
    ledger->runs[ledger->run_count++] = (Run){number, period, size};
    return true;
}

bool ledger_skip(Ledger *ledger, const char *reason, size_t line)
{
    int i = 0;
    while (i < ledger->reason_count && strcmp(ledger->skipped[i].reason, reason) != 0)
        i++;
    if (i == ledger->reason_count) {
        ledger->skipped[ledger->reason_count++].reason = reason;
        ledger->skipped[i].first_line = line;
    }
    ledger->skipped[i].rows++;
    return true;
}

static int earlier_first(const void *left, const void *right)
{
    const Period *a = left;
    const Period *b = right;
    return (a->number > b->number) - (a->number < b->number);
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
    *count = (int)span;
    for (int i = 0; i < found; i++)
        places[periods[i].index] =
            ledger->every_day ? (int)(periods[i].number - periods[0].number) : i;
    for (size_t i = 0; i < ledger->run_count; i++)
        ledger->runs[i].period = places[ledger->runs[i].period];
    return true;
}

static bool fill_scenarios(Ledger *ledger, Instance *instance, int periods, Error *error)
{
    int jobs = (int)ledger->job_index.count;
    if (periods == 0)
        return FAIL(error, "this needs periods, such as days or builds: name their column with "
                           "--period");
    if ((double)jobs * periods > LIMIT_SCENARIO_SIZES)
        return FAIL(error, "%s jobs in each of %s periods pass the limit of %s sizes",
                    text_count(jobs).text, text_count(periods).text,
                    text_count(LIMIT_SCENARIO_SIZES).text);
    double *sizes = NEW(double, (size_t)jobs *periods, error);
    bool ok = sizes != NULL;
    for (size_t i = 0; ok && i < ledger->run_count; i++)
        sizes[(size_t)ledger->runs[i].period * jobs + ledger->runs[i].job] += ledger->runs[i].size;
    for (int job = 0; ok && job < jobs; job++)
        ok = instance_add_jobs(instance, ledger->jobs[job], 1, NULL, error);
    for (int period = 0; ok && period < periods; period++)
        ok = instance_add_scenario(instance, sizes + (size_t)period * jobs, jobs, error);
    free(sizes);
    return ok;
}

/* Sizes break the ties, so that sums do not depend on the order of the rows. */
static int by_job_and_period(const void *left, const void *right)
{
    const Run *a = left;
    const Run *b = right;
    if (a->job != b->job || a->period != b->period)
        return a->job != b->job ? a->job - b->job : a->period - b->period;
    return (a->size > b->size) - (a->size < b->size);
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
        char *size =
            observed_text((Observed){sizes, count, 1, periods ? periods - count : 0}, error);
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
    bool ok = history && instance_add_machines(history, NULL, 1, 1, error) &&
              fill_scenarios(ledger, history, periods, error) && instance_finish(history, error) &&
              instance_keep_history(instance, history, error);
    instance_release(history);
    return ok;
}

bool ledger_fill(Ledger *ledger, Instance *instance, int *period_count, Error *error)
{
    if (!order_periods(ledger, period_count, error))
        return false;
    if (ledger->options->one_period) {
        if (*period_count > 1)
            return FAIL(error, "it has %s, where the sizes of one are needed",
                        text_counted(*period_count, "period").text);
        *period_count = 1;
        for (size_t i = 0; i < ledger->run_count; i++)
            ledger->runs[i].period = 0;
    }
    qsort(ledger->runs, ledger->run_count, sizeof *ledger->runs, by_job_and_period);
    if (ledger->options->correlated)
        return fill_scenarios(ledger, instance, *period_count, error);
    return fill_laws(ledger, instance, *period_count, error) &&
           keep_history(ledger, instance, *period_count, error);
}

void ledger_free(Ledger *ledger)
{
    name_index_free(&ledger->job_index);
    name_index_free(&ledger->period_index);
    free(ledger->jobs);
    free(ledger->periods);
    free(ledger->runs);
    arena_free(&ledger->arena);
}
