#include "read/history/totals.h"

#include <string.h>

#include "read/history/columns.h"

/* Spreadsheets call the total of a group "NAME Total". */
static bool names_total(const char *name)
{
    const char *space = strrchr(name, ' ');
    return amount_names_total(name) || (space && strcmp(space, " Total") == 0);
}

bool totals_take(Totals *totals, const char *name, double size, Ledger *ledger)
{
    bool named = names_total(name);
    if (named && totals->rows > 1 &&
        (amount_is_sum(size, totals->sum) || amount_is_sum(size, totals->part))) {
        totals->part = 0;
        return true;
    }
    if (ledger && (named || heading_among(name, NAMES("average", "mean"))))
        ledger_remark(ledger, "A row named as a total or an average was taken for a job",
                      "--where COLUMN!=NAME leaves it out");
    totals->rows++;
    totals->sum += size;
    totals->part += size;
    return false;
}
