#include "read/history/totals.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "read/history/columns.h"

/* Spreadsheets call the total of a group "NAME Total". */
static bool names_total(const char *name)
{
    const char *space = strrchr(name, ' ');
    return amount_names_total(name) || (space && strcmp(space, " Total") == 0);
}

bool totals_names_statistic(const char *name)
{
    return heading_among(name,
                         NAMES("average", "avg", "mean", "median", "max", "maximum", "min",
                               "minimum", "std", "std dev", "stdev", "p50", "p90", "p95", "p99"));
}

bool totals_is_sum(double amount, double sum, size_t count)
{
    /* The last decimal place that either has. */
    double step = 1;
    while (step > 1e-6 && fabs(remainder(amount, step)) + fabs(remainder(sum, step)) > 1e-9)
        step /= 10;
    return amount_is_sum(amount, sum) ||
           fabs(amount - sum) < fmin(step * (double)(count + 1) / 2, sum / 40);
}

bool totals_take(Totals *totals, const char *name, double size, Ledger *ledger)
{
    bool named = names_total(name);
    if (named && totals->rows > 1 &&
        (totals_is_sum(size, totals->sum, totals->rows) || amount_is_sum(size, totals->part))) {
        totals->part = 0;
        return true;
    }
    if (ledger && (named || totals_names_statistic(name)))
        ledger_remark(ledger, "A row named as a total or an average was taken for a job",
                      "--where COLUMN!=NAME leaves it out");
    totals->rows++;
    totals->sum += size;
    totals->part += size;
    return false;
}

bool totals_find_unnamed(Ledger *ledger, Error *error)
{
    int jobs = (int)ledger->job_index.count;
    double *sums = NEW(double, jobs + 1, error);
    if (!sums)
        return false;
    for (size_t i = 0; i < ledger->run_count; i++) {
        const Run *run = &ledger->runs[i];
        sums[run->job] += run->size * (run->unit ? run->unit : 1);
    }
    double all = 0;
    int largest = 0;
    int sized = 0;
    for (int job = 0; job < jobs; job++) {
        all += sums[job];
        sized += sums[job] > 0;
        largest = sums[job] > sums[largest] ? job : largest;
    }
    const ImportOptions *options = ledger->options;
    const char *remedy = options->wide && !options->transpose
                             ? "list the others with --job A,B"
                             : "--where COLUMN!=NAME leaves it out";
    for (int job = 0; options->wide && job < jobs; job++)
        if (totals_names_statistic(ledger->jobs[job]))
            ledger_note(ledger, "\"%.100s\" was taken for a job: if it sums up the others, %s.",
                        ledger->jobs[job], remedy);
    if (sized > 2 && totals_is_sum(sums[largest], all - sums[largest], ledger->run_count - 1))
        ledger_note(ledger,
                    "\"%.100s\" is the sum of the other jobs, and was taken for a job: if it is "
                    "their total, %s.",
                    ledger->jobs[largest], remedy);
    free(sums);
    return true;
}
