#include "read/history/describe.h"

#include <stdio.h>

#include "base/text.h"

static void describe(Ledger *ledger, const char *before, const Sheet *sheet, int column)
{
    const char *heading = row_field(&sheet->header, column);
    if (*heading)
        APPEND(ledger->columns, "%s \"%.100s\"", before, heading);
    else
        APPEND(ledger->columns, "%s in column %d", before, column + 1);
}

void describe_columns(Ledger *ledger, const RunTable *table)
{
    static const char *const words[ROLES] = {
        [ROLE_SIZE] = ", size", [ROLE_START] = ", size from", [ROLE_END] = " to"};
    const Columns *columns = &table->columns;
    const Sheet *sheet = &table->sheet;
    bool by_column = ledger->options->wide && !ledger->options->transpose;
    snprintf(ledger->columns, sizeof ledger->columns, "%s",
             by_column              ? "a job for each column"
             : columns->job_is_file ? "a job for each file"
                                    : "");
    for (int i = 0; !by_column && i < columns->job_count; i++)
        describe(ledger, i ? " /" : "job", sheet, columns->jobs[i]);
    for (Role role = 0; role < ROLES; role++)
        if (words[role] && table_has(table, role))
            describe(ledger, words[role], sheet, columns->of[role]);
    const char *each = columns->by_file               ? ledger->options->period
                       : ledger->options->period      ? NULL
                       : ledger->options->transpose   ? "column"
                       : by_column || columns->by_row ? "row"
                                                      : NULL;
    if (table_has(table, ROLE_PERIOD))
        describe(ledger, " and period", sheet, columns->of[ROLE_PERIOD]);
    else
        APPEND(ledger->columns, " and %s%s", each ? "a period for each " : "no period",
               each ? each : "");
    if (columns->has_clock)
        describe(ledger, " with", sheet, columns->clock);
}

void describe_guesses(Ledger *ledger, const RunTable *table, bool first_is_job)
{
    char flags[64] = "";
    for (Role role = 0; role < ROLES; role++)
        if (table->columns.guessed[role])
            APPEND(flags, "%s--%s", *flags ? ", " : "", columns_flag(role));
    if (first_is_job && !table->columns.job_count && !ledger->options->period &&
        !table_has(table, ROLE_PERIOD))
        ledger_note(
            ledger,
            "The first column, \"%.60s\", was taken for a job: if it numbers the rows, name "
            "it with --period.",
            row_field(&table->sheet.header, 0));
    if (*flags)
        ledger_note(ledger, "Columns were guessed from their headings: name others with %s.",
                    flags);
}
