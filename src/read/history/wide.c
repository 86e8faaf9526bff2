#include "read/history/wide.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "read/date.h"
#include "read/headings.h"
#include "read/history/sizes.h"
#include "read/history/totals.h"
#include "read/letters.h"

/* How much a heading looks like a period's. */
typedef enum {
    FORM_WORD,
    FORM_NUMBERED, /* t1, week 2 */
    FORM_DATED,    /* a date or a number */
    FORMS,
} HeadingForm;

static HeadingForm form_of(const char *heading)
{
    if (sizes_is_number(heading) || date_read(heading).is_date)
        return FORM_DATED;
    return strpbrk(heading, DIGITS) ? FORM_NUMBERED : FORM_WORD;
}

/* The best form that two headings have. */
static HeadingForm form_of_periods(const SheetRow *header)
{
    int counts[FORMS] = {0};
    for (int i = 0; i < header->count; i++)
        counts[form_of(header->fields[i])]++;
    return counts[FORM_DATED] > 1                           ? FORM_DATED
           : counts[FORM_DATED] + counts[FORM_NUMBERED] > 1 ? FORM_NUMBERED
                                                            : FORM_WORD;
}

static void leave_out(WideColumn *column)
{
    column->left_out |= column->has_sizes;
    column->has_sizes = false;
}

WideColumn *wide_columns(const RunTable *table, const ImportOptions *options, Error *error)
{
    const Columns *columns = &table->columns;
    const SheetRow *header = &table->sheet.header;
    bool picked = columns->job_count > 0 && !options->transpose;
    WideColumn *wide = NEW(WideColumn, SHEET_COLUMNS, error);
    if (!wide)
        return NULL;
    for (int i = 0; i < header->count; i++)
        wide[i] = (WideColumn){.has_sizes = !picked,
                               .unit = options->transpose ? 0 : heading_unit(header->fields[i])};
    for (int i = 0; i < columns->condition_count; i++)
        wide[columns->conditions[i].column].has_sizes = false;
    for (int i = 0; i < columns->job_count; i++)
        wide[columns->jobs[i]].has_sizes = picked;
    if (table_has(table, ROLE_PERIOD))
        wide[columns->of[ROLE_PERIOD]].has_sizes = false;
    if (columns->has_clock)
        wide[columns->clock].has_sizes = false;
    HeadingForm least = options->transpose ? form_of_periods(header) : FORM_WORD;
    for (int i = 0; i < header->count; i++)
        if (!*header->fields[i] || form_of(header->fields[i]) < least ||
            (!picked && amount_names_total(header->fields[i])) ||
            (options->transpose && totals_names_statistic(header->fields[i])))
            leave_out(&wide[i]);
    return wide;
}

void wide_observe(WideColumn *wide, const RunTable *table, const SheetRow *row,
                  AmountSurvey *amounts)
{
    for (int i = 0; i < table->sheet.header.count; i++) {
        const char *text = row_field(row, i);
        if (!wide[i].has_sizes || amount_is_missing(text))
            continue;
        bool is_number = sizes_is_number(text);
        wide[i].has_number |= is_number;
        wide[i].has_plain =
            wide[i].has_plain || (is_number && !date_epoch_unit(strtod(text, NULL)));
        if (is_number) {
            amount_observe(amounts, text, row->line);
        } else if (!wide[i].text_line) {
            wide[i].text_line = row->line;
            text_copy(wide[i].text, sizeof wide[i].text, text);
        }
    }
}

/* Bytes can be as many as the seconds since 1970, so the heading must agree. */
static bool holds_timestamps(const WideColumn *column, const char *heading)
{
    return column->has_number && !column->has_plain &&
           (letters_hold(heading, "epoch") || letters_hold(heading, "unix") ||
            letters_hold(heading, "stamp") ||
            heading_among(heading_without_unit(heading).text,
                          NAMES("time", "ts", "date", "datetime")));
}

/* As 1.5 GiB has. */
static bool has_strange_unit(const WideColumn *column)
{
    return !column->has_number && strspn(column->text, DIGITS) > 0 && !strchr(column->text, ':') &&
           !date_read(column->text).is_date;
}

static bool refuse_cell(const WideColumn *column, const char *heading, const char *advice,
                        Error *error)
{
    return FAIL(error, "line %zu: \"%.60s\" has \"%s\", which is not a number or a duration: %s",
                column->text_line, heading, column->text,
                has_strange_unit(column) ? "export plain numbers, without units" : advice);
}

bool wide_settle(WideColumn *wide, const RunTable *table, Ledger *ledger, Error *error)
{
    static const char advice[] = "if each row is a job and each column a period, add --transpose";
    const SheetRow *header = &table->sheet.header;
    bool transposed = ledger->options->transpose;
    int kept = 0;
    int dropped = 0;
    int first = 0;
    int strange = NO_COLUMN;
    bool picked = table->columns.job_count > 0 && !transposed;
    for (int i = 0; i < header->count; i++) {
        bool is_text = wide[i].text_line && !wide[i].has_number;
        if (is_text && picked)
            return refuse_cell(&wide[i], header->fields[i], advice, error);
        if (is_text || (!picked && holds_timestamps(&wide[i], header->fields[i])))
            leave_out(&wide[i]);
        if (strange == NO_COLUMN && has_strange_unit(&wide[i]))
            strange = i;
        kept += wide[i].has_sizes;
        if (wide[i].left_out && dropped++ == 0)
            first = i;
    }
    if (dropped == 0)
        return true;
    if (strange != NO_COLUMN) {
        refuse_cell(&wide[strange], header->fields[strange], advice, error);
        if (kept == 0)
            return false;
        ledger_note(ledger, "A column was left out; see %s.", error->message);
    }
    if (kept == 0 && !transposed)
        return FAIL(error, "no job's column holds sizes: %s", advice);
    if (transposed)
        ledger_note(ledger,
                    "Left out %s of text, of totals or not headed as a period (first column %d).",
                    text_counted(dropped, "column").text, first + 1);
    else
        ledger_note(ledger,
                    "Left out %s of text, timestamps or totals, or without a name (first column "
                    "%d): --job A,B "
                    "lists the jobs.",
                    text_counted(dropped, "column").text, first + 1);
    if (!transposed && !table_has(table, ROLE_PERIOD) && form_of_periods(header) != FORM_WORD)
        ledger_note(ledger, "Numbered or dated headings were taken for jobs: %s.", advice);
    return true;
}

void wide_note_summed_period(const WideColumn *wide, const RunTable *table, Ledger *ledger)
{
    const SheetRow *header = &table->sheet.header;
    double sum = 0;
    int periods = 0;
    for (int i = 0; i < header->count; sum += wide[i++].sum)
        if (wide[i].has_sizes && periods++ > 1 && form_of(header->fields[i]) == FORM_WORD &&
            totals_is_sum(wide[i].sum, sum, ledger->run_count))
            ledger_note(
                ledger,
                "\"%.60s\" is the sum of the columns before, and was taken for a period: if "
                "it is their total, head it Total.",
                header->fields[i]);
}

bool wide_find_periods(WideColumn *wide, const RunTable *table, Ledger *ledger, Error *error)
{
    const SheetRow *header = &table->sheet.header;
    Dating dating = {.is_series = ledger->options->every == EVERY_EACH};
    for (int i = 0; i < header->count; i++)
        if (wide[i].has_sizes)
            dating_observe(&dating, header->fields[i], header->line);
    bool ok = dating_settle(&dating, table->notation.dates, "time", error);
    for (int i = 0; ok && i < header->count; i++)
        ok = !wide[i].has_sizes ||
             dating_period(&dating, header->fields[i], ledger, &wide[i].period, error) ||
             FAIL_AT(error, "column %d", i + 1);
    return ok || FAIL_AT(error, "line %zu", header->line);
}
