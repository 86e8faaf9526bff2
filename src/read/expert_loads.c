#include "read/expert_loads.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "model/law.h"

#define SHAPE "step,layer,expert,tokens"
#define NO_ROW (-1)
#define LAST_STEP 9e15 /* below which a double tells whole numbers apart */

typedef enum {
    FIELD_STEP,
    FIELD_LAYER,
    FIELD_EXPERT,
    FIELD_TOKENS,
    FIELD_COUNT,
} Field;

/* The first is what messages call the field. */
static const char *const headings[FIELD_COUNT][8] = {
    {"step", "step id", "batch", "batch id", "iteration", "forward pass id", "window"},
    {"layer", "layer id", "layer idx", "layer index"},
    {"expert", "expert id", "expert idx", "expert index", "logical expert id"},
    {"tokens", "token count", "num tokens", "count", "load"},
};

typedef struct {
    double step;
    double tokens;
    int layer;
    int expert;
} Row;

typedef struct {
    ExpertLoads *loads;
    const LoadsOptions *options;
    Sheet sheet;
    int columns[FIELD_COUNT];
    int width;
    Notation notation;
    bool surveyed;
    Row *rows;
    size_t row_count;
    size_t row_capacity;
    double *steps; /* ascending and distinct, once all rows are read */
    size_t step_count;
    size_t step_capacity;
} Reader;

PRINTF_LIKE(2, 3) static void remark(ExpertLoads *loads, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (loads->remark_count < LOADS_REMARKS)
        loads->remarks[loads->remark_count++] = arena_string(&loads->arena, text);
}

static bool is_heading(const char *text, const void *unused)
{
    (void)unused;
    for (int field = 0; field < FIELD_COUNT; field++)
        if (heading_among(text, headings[field]))
            return true;
    return false;
}

/* A column with an unknown name may be the one that is missing, so none is guessed beside it. */
static bool find_column(Reader *reader, Field field, const char *unknown, Error *error)
{
    const SheetRow *header = &reader->sheet.header;
    int column = reader->columns[field] = sheet_column(&reader->sheet, headings[field]);
    if (column == NO_COLUMN && (field >= FIELD_EXPERT || unknown))
        return FAIL(error, "no column is named %s, where " SHAPE " are expected",
                    headings[field][0]);
    if (column == NO_COLUMN)
        remark(reader->loads, "No column is named %s, so all rows count as %s 0.",
               headings[field][0], headings[field][0]);
    for (int other = column + 1; column != NO_COLUMN && other < header->count; other++)
        if (heading_among(header->fields[other], headings[field]))
            return FAIL(error, "both \"%.60s\" and \"%.60s\" could be the column %s: rename one",
                        header->fields[column], header->fields[other], headings[field][0]);
    return true;
}

static bool find_columns(Reader *reader, Error *error)
{
    const SheetRow *header = &reader->sheet.header;
    reader->width = header->count ? header->width : FIELD_COUNT;
    if (header->count == 0) {
        remark(reader->loads, "There is no header, so the columns were taken for " SHAPE ".");
        return true;
    }
    const char *unknown = NULL;
    int unknown_count = 0;
    for (int column = header->count - 1; column >= 0; column--) {
        if (!is_heading(header->fields[column], NULL)) {
            unknown = header->fields[column];
            unknown_count++;
        }
    }
    for (int field = 0; field < FIELD_COUNT; field++)
        if (!find_column(reader, field, unknown, error))
            return FAIL_AT(error, "line %zu", header->line);
    if (unknown)
        remark(reader->loads, "Not read: the column \"%.60s\"%s.", unknown,
               unknown_count > 1 ? " and others" : "");
    if (reader->sheet.title_rows > 0)
        remark(reader->loads, "Not read: %s above the header.",
               text_counted(reader->sheet.title_rows, "row").text);
    return true;
}

/* Nearly every field is a few digits, and there are millions. */
static bool read_digits(const char *text, double *number)
{
    int64_t whole = 0;
    int length = 0;
    for (; length < 15 && text[length] >= '0' && text[length] <= '9'; length++)
        whole = 10 * whole + (text[length] - '0');
    *number = (double)whole;
    return length > 0 && !text[length];
}

static bool read_number(const Reader *reader, const SheetRow *row, Field field, double limit,
                        double *number, Error *error)
{
    const char *text = row_field(row, reader->columns[field]);
    const char *rest = text;
    if (read_digits(text, number) ? *number < limit : reader->columns[field] == NO_COLUMN)
        return true;
    if (!*text)
        return FAIL(error, "the %s is missing (" SHAPE ")", headings[field][0]);
    if (amount_may_have_thousands(text) || !law_read_number(&rest, number) || *rest ||
        *number < 0 || *number != floor(*number))
        return FAIL(error, "the %s must be a whole number from 0, not \"%.60s\"",
                    headings[field][0], text);
    return *number < limit || FAIL(error, "the %s %.60s passes the limit of %s", headings[field][0],
                                   text, text_count((int64_t)limit - 1).text);
}

static bool read_tokens(Reader *reader, const SheetRow *row, double *tokens, Error *error)
{
    int column = reader->columns[FIELD_TOKENS];
    const char *text = row_field(row, column);
    if (read_digits(text, tokens))
        return true;
    if (!*text)
        return FAIL(error, "the tokens are missing (" SHAPE ")");
    if (amount_is_missing(text) || amount_is_duration(text))
        return FAIL(error, "the tokens must be a number, not \"%.60s\"", text);
    if (!reader->surveyed && !amount_survey(&reader->notation, &reader->sheet, column, NULL, error))
        return false;
    reader->surveyed = true;
    return amount_read(text, &reader->notation, tokens, error) || FAIL_AT(error, "tokens");
}

static bool read_row(void *context, const SheetRow *row, Error *error)
{
    Reader *reader = context;
    ExpertLoads *loads = reader->loads;
    double step;
    double layer;
    double expert;
    double tokens;
    if (row->count > reader->width)
        return FAIL(error, "it has %d fields, where %d are expected", row->count, reader->width);
    if (!read_number(reader, row, FIELD_STEP, LAST_STEP, &step, error) ||
        !read_number(reader, row, FIELD_LAYER, LIMIT_LAYERS, &layer, error) ||
        !read_number(reader, row, FIELD_EXPERT, LIMIT_EXPERTS, &expert, error) ||
        !read_tokens(reader, row, &tokens, error) ||
        !GROW(reader->rows, reader->row_capacity, reader->row_count + 1, error) ||
        !GROW(reader->steps, reader->step_capacity, reader->step_count + 1, error))
        return false;
    if (reader->options->experts && expert >= reader->options->experts)
        return FAIL(error, "there is no expert %.0f among %d, which count from 0", expert,
                    reader->options->experts);
    if (reader->step_count == 0 || reader->steps[reader->step_count - 1] != step)
        reader->steps[reader->step_count++] = step;
    reader->rows[reader->row_count++] = (Row){step, tokens, (int)layer, (int)expert};
    loads->layer_count = (int)fmax(loads->layer_count, layer + 1);
    loads->expert_count = (int)fmax(loads->expert_count, expert + 1);
    return true;
}

static void order_steps(Reader *reader)
{
    int kept = 0;
    sort_ascending(reader->steps, (int)reader->step_count);
    for (size_t i = 0; i < reader->step_count; i++)
        if (kept == 0 || reader->steps[kept - 1] != reader->steps[i])
            reader->steps[kept++] = reader->steps[i];
    reader->loads->step_count = kept;
}

static int place_of_step(const Reader *reader, double step)
{
    int low = 0;
    for (int high = reader->loads->step_count - 1; low < high;) {
        int middle = low + (high - low) / 2;
        if (reader->steps[middle] < step)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Room for each layer that has tokens, with NO_ROW in every cell. */
static bool make_room(const Reader *reader, Error *error)
{
    ExpertLoads *loads = reader->loads;
    double cells = (double)loads->step_count * loads->expert_count;
    int layers = 0;
    loads->tokens = ARENA_NEW(&loads->arena, double *, loads->layer_count);
    for (size_t i = 0; i < reader->row_count && !loads->arena.failed; i++) {
        double **tokens = &loads->tokens[reader->rows[i].layer];
        if (*tokens || reader->rows[i].tokens == 0)
            continue;
        if (cells * ++layers > LIMIT_SCENARIO_SIZES)
            return FAIL(error, "steps times layers times experts pass the limit of %s",
                        text_count(LIMIT_SCENARIO_SIZES).text);
        *tokens = ARENA_NEW(&loads->arena, double, (size_t)cells);
        for (size_t cell = 0; *tokens && cell < (size_t)cells; cell++)
            (*tokens)[cell] = NO_ROW;
    }
    return arena_ok(&loads->arena, error) &&
           (layers > 0 || FAIL(error, "no expert has any tokens (" SHAPE ")"));
}

static void fill(const Reader *reader)
{
    ExpertLoads *loads = reader->loads;
    int64_t repeats = 0;
    for (size_t i = 0; i < reader->row_count; i++) {
        const Row *row = &reader->rows[i];
        if (!loads->tokens[row->layer])
            continue;
        double *cell = loads->tokens[row->layer] + row->expert +
                       (size_t)place_of_step(reader, row->step) * loads->expert_count;
        repeats += *cell != NO_ROW;
        *cell = fmin(fmax(*cell, 0) + row->tokens, LIMIT_SIZE);
    }
    if (repeats > 0)
        remark(loads, "Added to an earlier row of the same step, layer and expert: %s.",
               text_counted(repeats, "row").text);
}

static void fill_gaps(ExpertLoads *loads)
{
    int64_t gaps = 0;
    int64_t idle = 0;
    bool has_first = false;
    for (int layer = 0; layer < loads->layer_count; layer++) {
        for (int step = 0; loads->tokens[layer] && step < loads->step_count; step++) {
            double *cells = loads->tokens[layer] + (size_t)step * loads->expert_count;
            has_first |= cells[0] != NO_ROW;
            for (int expert = 0; expert < loads->expert_count; expert++) {
                gaps += cells[expert] == NO_ROW;
                cells[expert] = fmax(cells[expert], 0);
            }
            idle += expert_loads_total(loads, layer, step) == 0;
        }
    }
    loads->has_gaps = gaps > 0;
    if (gaps > 0)
        remark(loads, "An expert without a row in a step has 0 tokens there: %s.",
               text_counted(gaps, "case").text);
    if (idle > 0)
        remark(loads, "A step in which a layer has no tokens is left out for it: %s.",
               text_counted(idle, "case").text);
    if (!has_first)
        remark(loads, "Expert 0 has no row. It is placed all the same, as experts count from 0.");
}

bool expert_loads_read(ExpertLoads *loads, const TextFile *file, const LoadsOptions *options,
                       Task *task, Error *error)
{
    Reader reader = {loads, options, .columns = {0, 1, 2, 3}, .notation = options->notation};
    *loads = (ExpertLoads){.expert_count = options->experts};
    task_begin(task, "reading", 0);
    bool ok = sheet_open(&reader.sheet, file, is_heading, NULL, error) &&
              find_columns(&reader, error) &&
              sheet_each(&reader.sheet, read_row, &reader, task, error) &&
              (reader.row_count > 0 || FAIL(error, "there are no rows of " SHAPE));
    if (ok)
        order_steps(&reader);
    ok = ok && make_room(&reader, error);
    if (ok) {
        fill(&reader);
        fill_gaps(loads);
    }
    sheet_free(&reader.sheet);
    free(reader.rows);
    free(reader.steps);
    return ok && arena_ok(&loads->arena, error);
}

void expert_loads_free(ExpertLoads *loads)
{
    arena_free(&loads->arena);
    *loads = (ExpertLoads){0};
}

double expert_loads_total(const ExpertLoads *loads, int layer, int step)
{
    double total = 0;
    for (int expert = 0; expert < loads->expert_count; expert++)
        total += expert_loads_at(loads, layer, step)[expert];
    return total;
}
