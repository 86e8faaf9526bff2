/* GNU Parallel's --joblog. It quotes nothing, unless a spreadsheet has saved the file since. */
#include <string.h>

#include "read/history/table.h"

#define HEADER "Seq\tHost\tStarttime\tJobRuntime\t"

/* Parallel writes a newline in a command as a zero byte, which this stands for until rows are
 * split. */
#define NEWLINE '\x1E'

static void mend(TextFile *bytes)
{
    if (strncmp(bytes->text, HEADER, strlen(HEADER)) != 0)
        return;
    for (size_t i = 0; i < bytes->length; i++)
        if (!bytes->text[i])
            bytes->text[i] = NEWLINE;
}

static bool claim(RunTable *table)
{
    Sheet *sheet = &table->sheet;
    int *of = table->columns.of;
    of[ROLE_JOB] = sheet_column(sheet, NAMES("Command"));
    of[ROLE_SIZE] = sheet_column(sheet, NAMES("JobRuntime"));
    of[ROLE_PERIOD] = sheet_column(sheet, NAMES("Starttime"));
    table->columns.by_tool = true;
    sheet->unquoted = text_file_opening(sheet->file) != '"' && sheet->delimiter == '\t';
    sheet->has_open = sheet->unquoted;
    sheet->open_column = of[ROLE_JOB];
    return of[ROLE_JOB] != NO_COLUMN && of[ROLE_SIZE] != NO_COLUMN;
}

static double unit(const RunTable *table)
{
    return table->columns.of[ROLE_SIZE] == sheet_column(&table->sheet, NAMES("JobRuntime"));
}

static void name_job(Ledger *ledger, const RunTable *table, const SheetRow *row, Name *job)
{
    (void)ledger, (void)table, (void)row;
    for (char *at = job->text; (at = strchr(at, NEWLINE));)
        *at = '\n';
}

static const Dialect dialect = {.claim = claim, .unit = unit, .name_job = name_job};

static bool recognises(const TextFile *file, const ImportOptions *options)
{
    return table_is_of(&dialect, file, options);
}

const HistoryFormat format_joblog = {
    .name = "GNU Parallel's job log",
    .recognises = recognises,
    .mend = mend,
    .read = table_read,
    .dialect = &dialect,
};
