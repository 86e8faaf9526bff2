#include "format/table.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"

enum {
    LONGEST_NOTE = 2048,
    NOTE_WIDTH = 100,
    COLUMN_GAP = 2,
};

void table_title(Table *table, const char *format, ...)
{
    char text[LONGEST_NOTE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    table->title = arena_string(&table->arena, text);
}

void table_note(Table *table, const char *format, ...)
{
    char text[LONGEST_NOTE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (table->note_count < TABLE_NOTES)
        table->notes[table->note_count++] = arena_string(&table->arena, text);
}

void table_column(Table *table, const char *key, const char *heading, ColumnKind kind)
{
    if (table->column_count == TABLE_COLUMNS) {
        table->arena.failed = true;
        return;
    }
    table->columns[table->column_count++] =
        (TableColumn){key ? arena_string(&table->arena, key) : NULL,
                      heading ? arena_string(&table->arena, heading) : NULL, kind};
}

static void add_cell(Table *table, TableCell cell)
{
    Error error;
    if (GROW(table->cells, table->capacity, table->cell_count + 1, &error))
        table->cells[table->cell_count++] = cell;
    else
        table->arena.failed = true;
}

void table_text(Table *table, const char *text)
{
    add_cell(table, (TableCell){.text = arena_string(&table->arena, text)});
}

void table_number(Table *table, double value)
{
    table_estimate(table, (Estimate){value, value, value, 1});
}

void table_estimate(Table *table, Estimate value)
{
    table_styled(table, value, (NumberStyle){0});
}

void table_styled(Table *table, Estimate value, NumberStyle style)
{
    add_cell(table, (TableCell){isnan(value.mean) ? "" : NULL, value, style});
}

void table_free(Table *table)
{
    free(table->cells);
    arena_free(&table->arena);
    *table = (Table){0};
}

const char *table_cell_text(const Table *table, size_t row, int column, NumberText *room)
{
    const TableCell *cell = &table->cells[row * table->column_count + column];
    double value = cell->value.mean;
    ColumnKind kind = table->columns[column].kind;
    if (cell->text)
        return cell->text;
    if (kind == COLUMN_ESTIMATE)
        *room = text_styled(cell->value, cell->style);
    else if (kind == COLUMN_RANGE)
        *room = text_range(cell->value, cell->style);
    else if (kind == COLUMN_WHOLE && fabs(value) < 1e18)
        *room = text_count((int64_t)value);
    else
        snprintf(room->text, sizeof room->text,
                 fabs(value) < 1e5 || fabs(value) > 1e15 ? "%.5g" : "%.0f", value);
    return room->text;
}

/* Row -1 is the heading. */
static const char *shown_text(const Table *table, ptrdiff_t row, int column, NumberText *room)
{
    return row < 0 ? table->columns[column].heading : table_cell_text(table, row, column, room);
}

static void write_row(const Table *table, ptrdiff_t row, const int *widths, FILE *stream)
{
    int owed = 0; /* spaces are written only before more text */
    for (int column = 0; column < table->column_count; column++) {
        if (!table->columns[column].heading)
            continue;
        NumberText room;
        const char *text = shown_text(table, row, column, &room);
        int spare = widths[column] - text_width(text);
        int before = table->columns[column].kind == COLUMN_TEXT ? 0 : spare;
        owed += before;
        if (*text) {
            fprintf(stream, "%*s", owed, "");
            text_write_clean(stream, text);
            owed = 0;
        }
        owed += spare - before + COLUMN_GAP;
    }
    putc('\n', stream);
}

static void write_wrapped(FILE *stream, const char *text, int room)
{
    int width = room > 0 && room < NOTE_WIDTH ? room : NOTE_WIDTH;
    for (int used = 0; *text;) {
        char word[LONGEST_NOTE];
        int length = (int)strcspn(text, " ");
        snprintf(word, sizeof word, "%.*s", length, text);
        bool fits = used + 1 + text_width(word) <= width;
        if (used > 0)
            fputs(fits ? " " : "\n  ", stream);
        used = (used == 0 ? 0 : fits ? used + 1 : 2) + text_width(word);
        text_write_clean(stream, word);
        text += length + (text[length] == ' ');
    }
    putc('\n', stream);
}

bool table_write_text(const Table *table, FILE *stream, Error *error)
{
    if (!table_ok(table, error))
        return false;
    ptrdiff_t rows = (ptrdiff_t)table_rows(table);
    int widths[TABLE_COLUMNS] = {0};
    for (int column = 0; column < table->column_count; column++) {
        for (ptrdiff_t row = -1; table->columns[column].heading && row < rows; row++) {
            NumberText room;
            int width = text_width(shown_text(table, row, column, &room));
            widths[column] = width > widths[column] ? width : widths[column];
        }
    }
    if (table->title) {
        write_wrapped(stream, table->title, table->room);
        putc('\n', stream);
    }
    fputs(table->drawing ? table->drawing : "", stream);
    for (ptrdiff_t row = -1; !table->drawing && table->column_count > 0 && row < rows; row++)
        write_row(table, row, widths, stream);
    if (table->note_count > 0 && table->column_count > 0)
        putc('\n', stream);
    for (int i = 0; i < table->note_count; i++)
        write_wrapped(stream, table->notes[i], table->room);
    return true;
}

static bool has_control(const char *text)
{
    for (uint32_t code; (code = text_next(&text));)
        if (text_is_control(code))
            return true;
    return false;
}

void table_write_field(FILE *stream, const char *text)
{
    size_t length = strlen(text);
    bool controls = has_control(text);
    bool quoted = controls || strpbrk(text, ",;|\"") ||
                  (length > 0 && (text[0] == ' ' || text[length - 1] == ' '));
    bool clean = controls && isatty(fileno(stream));
    fputs(quoted ? "\"" : "", stream);
    fputs(text_needs_apostrophe(text) ? "'" : "", stream);
    while (*text) {
        const char *start = text;
        uint32_t code = text_next(&text);
        if (code == '"')
            putc('"', stream);
        if (clean && text_is_control(code))
            putc('?', stream);
        else
            fwrite(start, 1, text - start, stream);
    }
    fputs(quoted ? "\"" : "", stream);
}

static bool has_interval(const TableColumn *column)
{
    return column->kind == COLUMN_ESTIMATE || column->kind == COLUMN_RANGE;
}

/* Empty where there is no such end. */
static void write_csv_end(const TableCell *cell, double end, FILE *stream)
{
    bool exists = !cell->text && cell->value.count > 1 && isfinite(end);
    fprintf(stream, ",%s", exists ? text_exact(end).text : "");
}

static void write_csv_heading(const TableColumn *column, FILE *stream)
{
    table_write_field(stream, column->key);
    if (has_interval(column))
        fprintf(stream, ",%s_low,%s_high", column->key, column->key);
}

static void write_csv_cell(const TableColumn *column, const TableCell *cell, FILE *stream)
{
    if (cell->text)
        table_write_field(stream, cell->text);
    else
        fputs(text_exact(cell->value.mean).text, stream);
    if (has_interval(column)) {
        write_csv_end(cell, cell->value.low, stream);
        write_csv_end(cell, cell->value.high, stream);
    }
}

bool table_write_csv(const Table *table, FILE *stream, Error *error)
{
    if (!table_ok(table, error))
        return false;
    for (ptrdiff_t row = -1; row < (ptrdiff_t)table_rows(table); row++) {
        const char *separator = "";
        for (int i = 0; i < table->column_count; i++) {
            const TableColumn *column = &table->columns[i];
            if (!column->key)
                continue;
            fputs(separator, stream);
            separator = ",";
            if (row < 0)
                write_csv_heading(column, stream);
            else
                write_csv_cell(column, &table->cells[row * table->column_count + i], stream);
        }
        putc('\n', stream);
    }
    return true;
}
