#include "read/pairs.h"

#include "base/text.h"
#include "model/unit.h"
#include "read/headings.h"
#include "read/letters.h"
#include "read/names.h"

enum {
    MOST_SUGGESTED = 20000,
};

typedef struct {
    const PairsKind *kind;
    Notation notation;
    void *context;
    int columns[2];
    int width;
    size_t rows;
    double sum;
    double unit; /* that the heading names */
} Reader;

const PairsKind pairs_job_machine = {
    .shape = "job,machine",
    .first_names = (const char *const[]){"job", "job name", "name", "test", "task", NULL},
    .second_names = (const char *const[]){"machine", "machine name", "host", "node", NULL},
};

static bool is_second_heading(const PairsKind *kind, const char *field)
{
    return heading_among(field, kind->second_names) ||
           (kind->has_times && !strpbrk(field, DIGITS) && heading_unit(field));
}

static bool is_heading(const char *field, const void *context)
{
    const PairsKind *kind = context;
    return heading_among(field, kind->first_names) || is_second_heading(kind, field);
}

static bool read_row(void *context, const SheetRow *row, Error *error)
{
    Reader *reader = context;
    const char *first = row_field(row, reader->columns[0]);
    const char *second = row_field(row, reader->columns[1]);
    double amount = 0;
    reader->rows++;
    if (row->count > reader->width)
        return FAIL(error, "it has %d fields, where %d are expected (%s)", row->count,
                    reader->width, reader->kind->shape);
    if (!*first || !*second)
        return FAIL(error, "a field is empty or missing (%s)", reader->kind->shape);
    if (reader->kind->has_amounts && !amount_read(second, &reader->notation, &amount, error))
        return FAIL_AT(error, "\"%.60s\"", first);
    double unit = amount_is_duration(second) ? 1 : reader->unit;
    if (unit && reader->kind->unit)
        amount = unit_convert(amount, unit, reader->kind->unit);
    if (reader->rows > 2 && amount_is_sum(amount, reader->sum) && amount_names_total(first))
        return FAIL(error, "\"%.60s\" is the sum of the rows above: remove it, or rename it",
                    first);
    reader->sum += amount;
    return reader->kind->take(reader->context, first, second, amount, error);
}

/* A first row with no name that a header would have is data, so that it is never lost. */
static bool find_columns(Reader *reader, Sheet *sheet, Error *error)
{
    int first = sheet_column(sheet, reader->kind->first_names);
    int second = sheet_column(sheet, reader->kind->second_names);
    if (sheet->header.count == 2 && second == NO_COLUMN &&
        is_second_heading(reader->kind, sheet->header.fields[first != 1]))
        second = first != 1;
    if (first != NO_COLUMN && second != NO_COLUMN && first != second) {
        reader->columns[0] = first;
        reader->columns[1] = second;
        reader->width = sheet->header.count;
    } else if (sheet->header.count > 2) {
        return FAIL(error, "line %zu: the header must name the columns %s", sheet->header.line,
                    reader->kind->shape);
    } else if (sheet->header.count > 0 && second != 1) {
        sheet->first_line = 1;
        return true;
    }
    reader->unit = heading_unit(row_field(&sheet->header, reader->columns[1]));
    return true;
}

bool pairs_read(const PairsKind *kind, const TextFile *file, Notation notation, void *context,
                Error *error)
{
    Reader reader = {kind, notation, context, {0, 1}, .width = 2};
    Sheet sheet;
    bool ok = sheet_open(&sheet, file, is_heading, kind, error) &&
              find_columns(&reader, &sheet, error) &&
              (!kind->check || kind->check(context, &sheet, reader.columns[1], error)) &&
              (!kind->has_amounts ||
               amount_survey(&reader.notation, &sheet, reader.columns[1], NULL, error)) &&
              sheet_each(&sheet, read_row, &reader, NULL, error) &&
              (reader.rows > 0 || sheet.header.count > 0 ||
               FAIL(error, "the file is empty, where rows of %s are expected", kind->shape));
    sheet_free(&sheet);
    return ok;
}

bool pairs_find(const Roster *roster, const char *name, int *member, Error *error)
{
    bool guarded = name[0] == '\'' && text_needs_apostrophe(name + 1);
    *member = guarded ? roster_find(roster, name + 1) : -1;
    *member = *member < 0 ? roster_find(roster, name) : *member;
    Name room;
    *member = *member < 0 ? roster_find(roster, name_normal(name, &room)) : *member;
    if (*member >= 0)
        return true;
    Suggestion suggestion = {.typed = name};
    int nearest = -1;
    for (int i = 0; i < roster->count && i < MOST_SUGGESTED; i++) {
        Suggestion before = suggestion;
        suggestion_offer(&suggestion, roster_name(roster, i).text);
        if (suggestion.nearest && (!before.nearest || suggestion.distance < before.distance))
            nearest = i;
    }
    if (nearest < 0 || suggestion.distance > 2)
        return FAIL(error, "the instance has no %s \"%.200s\"", roster->noun, name);
    return FAIL(error, "the instance has no %s \"%.200s\"; did you mean \"%.200s\"?", roster->noun,
                name, roster_name(roster, nearest).text);
}
