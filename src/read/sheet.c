#include "read/sheet.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "model/law.h"
#include "read/letters.h"
#include "read/quotes.h"

enum {
    PROBED_ROWS = 64,
    LARGEST_STEP = 1 << 20,
    LINES_BETWEEN_CHECKS = 4096,
};

typedef struct {
    const Sheet *sheet;
    RowVisit *visit;
    void *context;
    Error *error;
    bool failed;
    size_t line;
    size_t row_line; /* 0 between rows */
    const char *row_start;
    const char *field_start; /* NULL between fields */

    /* The fields so far, each ending with a NUL. */
    char *bytes;
    size_t used;
    size_t room;
    int count;
    const char **fields;
    size_t field_room;
} Parse;

static void take_field(void *field, size_t length, void *context)
{
    Parse *parse = context;
    const char *start = parse->field_start;
    parse->field_start = NULL;
    if (!parse->failed && start && parse->line > parse->row_line &&
        quotes_swallow_rows(start, parse->row_start, parse->sheet->delimiter,
                            parse->sheet->header.width))
        parse->failed = !FAIL(
            parse->error,
            "a quote is opened here, and takes in the rows up to line %zu: close it, or remove it",
            parse->line);
    if (!parse->failed && parse->count == SHEET_COLUMNS)
        parse->failed = !FAIL(parse->error, "a row has at most %d fields", SHEET_COLUMNS);
    if (parse->failed || !GROW(parse->bytes, parse->room, parse->used + length + 1, parse->error)) {
        parse->failed = true;
        return;
    }
    parse->count++;
    if (length > 0)
        memcpy(parse->bytes + parse->used, field, length);
    parse->used += length;
    parse->bytes[parse->used++] = '\0';
}

static void take_row(int terminator, void *context)
{
    (void)terminator;
    Parse *parse = context;
    if (parse->failed || !GROW(parse->fields, parse->field_room, parse->count, parse->error)) {
        parse->failed = true;
        return;
    }
    SheetRow row = {parse->row_line, 0, parse->fields, parse->count};
    const char *field = parse->bytes;
    for (int i = 0; i < parse->count; field += strlen(field) + 1) {
        parse->fields[i++] = field;
        row.count = *field ? i : row.count;
    }
    if (row.count > 0 && !parse->visit(parse->context, &row, parse->error)) {
        parse->failed = true;
        return;
    }
    parse->used = parse->count = 0;
    parse->row_line = 0;
}

static void feed(Parse *parse, struct csv_parser *parser, const char *at, const char *end)
{
    size_t length = end - at;
    if (!parse->failed && csv_parse(parser, at, length, take_field, take_row, parse) != length)
        parse->failed = !FAIL_MEMORY(parse->error);
}

static const char *past_delimiters(const char *at, const char *end, char delimiter, int count)
{
    while (at < end && count > 0)
        count -= *at++ == delimiter;
    return at;
}

/* Field by field, since each may or may not be quoted. */
static void feed_quoted(Parse *parse, struct csv_parser *parser, const char *at, const char *end)
{
    char delimiter = parse->sheet->delimiter;
    for (const char *next; at < end; at = next) {
        next = past_delimiters(at, end, delimiter, 1);
        if (!parse->field_start) {
            parse->field_start = at;
            csv_set_quote(parser, quotes_are_plain(at, delimiter) ? '\0' : '"');
        }
        feed(parse, parser, at, next);
    }
}

static void feed_open(Parse *parse, struct csv_parser *parser, const char *at, const char *end)
{
    const Sheet *sheet = parse->sheet;
    int surplus = 1 - sheet->header.width;
    for (const char *byte = at; byte < end; byte++)
        surplus += *byte == sheet->delimiter;
    const char *field = past_delimiters(at, end, sheet->delimiter, sheet->open_column);
    const char *rest = past_delimiters(field, end, sheet->delimiter, surplus);
    feed(parse, parser, at, field);
    csv_set_delim(parser, '\0');
    feed(parse, parser, field, rest);
    csv_set_delim(parser, sheet->delimiter);
    feed(parse, parser, rest, end);
}

/* libcsv counts no lines, so it gets one at a time. */
static void feed_lines(Parse *parse, struct csv_parser *parser, const Task *task)
{
    const Sheet *sheet = parse->sheet;
    const char *end = sheet->file->text + sheet->file->length;
    for (const char *at = sheet->file->text, *next; at < end && !parse->failed; at = next) {
        next = memchr(at, '\n', end - at);
        next = next ? next + 1 : end;
        if (++parse->line < sheet->first_line)
            continue;
        if (parse->row_line == 0 && at[strspn(at, " ")] != '\n') {
            parse->row_line = parse->line;
            parse->row_start = at;
            parse->field_start = NULL;
        }
        if (parse->line % LINES_BETWEEN_CHECKS == 0 && !task_continue(task, parse->error))
            parse->failed = true;
        else if (sheet->has_open)
            feed_open(parse, parser, at, next);
        else if (!sheet->unquoted && memchr(at, '"', next - at))
            feed_quoted(parse, parser, at, next);
        else
            feed(parse, parser, at, next);
    }
    csv_set_opts(parser, CSV_STRICT | CSV_STRICT_FINI);
    if (!parse->failed && csv_fini(parser, take_field, take_row, parse) != 0)
        parse->failed = !FAIL(parse->error, "a quote is opened here and never closed");
}

bool sheet_each(const Sheet *sheet, RowVisit *visit, void *context, const Task *task, Error *error)
{
    Parse parse = {.sheet = sheet, .visit = visit, .context = context, .error = error};
    struct csv_parser parser;
    csv_init(&parser, 0);
    csv_set_delim(&parser, sheet->delimiter);
    csv_set_quote(&parser, sheet->unquoted ? '\0' : '"');
    /* Its buffer grows by this much at a time. */
    size_t length = sheet->file->length;
    csv_set_blk_size(&parser, length < LARGEST_STEP ? length + 1 : LARGEST_STEP);
    feed_lines(&parse, &parser, task);
    csv_free(&parser);
    free(parse.bytes);
    free(parse.fields);
    if (parse.failed && error->kind == ERROR_FAILED)
        error_add_place(error, "line %zu", parse.row_line);
    return !parse.failed || error->kind == ERROR_NONE;
}

/* What the first rows look like under one delimiter. */
typedef struct {
    HeadingTest *is_heading;
    const void *context;
    int count;
    struct {
        size_t line;
        int fields;
        int headings;
        bool has_number;
        uint64_t numbers; /* a bit for each of the first fields */
        uint64_t words;
    } rows[PROBED_ROWS];
} Probe;

static bool probe_row(void *context, const SheetRow *row, Error *error)
{
    Probe *probe = context;
    probe->rows[probe->count].line = row->line;
    probe->rows[probe->count].fields = row->count;
    for (int i = 0; i < row->count; i++) {
        double number;
        const char *rest = row->fields[i];
        probe->rows[probe->count].headings += probe->is_heading(row->fields[i], probe->context);
        bool is_number = law_read_number(&rest, &number);
        uint64_t bit = i < 64 && *row->fields[i] ? (uint64_t)1 << i : 0;
        probe->rows[probe->count].has_number |= is_number;
        *(is_number ? &probe->rows[probe->count].numbers : &probe->rows[probe->count].words) |= bit;
    }
    error->kind = ERROR_NONE;
    return ++probe->count < PROBED_ROWS;
}

typedef struct {
    int score;
    bool has_header; /* at the top */
    SheetTop top;
} Reading;

static SheetTop top_at(const Probe *probe, int row)
{
    bool has_labels =
        row + 1 < probe->count && (probe->rows[row].words & probe->rows[row + 1].numbers);
    return (SheetTop){probe->rows[row].line, row, has_labels};
}

static Reading judge(const Probe *probe)
{
    Reading best = {0};
    for (int i = 0; i < probe->count; i++) {
        int fields = probe->rows[i].fields;
        if (probe->rows[i].headings >= 2)
            return (Reading){PROBED_ROWS + probe->rows[i].headings, true, top_at(probe, i)};
        int alike = 0;
        for (int other = i; other < probe->count && fields > 1; other++)
            alike += probe->rows[other].fields == fields;
        /* Rows that end in empty fields are narrower than their header. */
        int top = probe->rows[i].has_number ? 0 : i;
        while (probe->rows[top].fields < fields)
            top++;
        if (alike > best.score)
            best = (Reading){alike, !probe->rows[i].has_number, top_at(probe, top)};
    }
    return best;
}

static bool keep_header(void *context, const SheetRow *row, Error *error)
{
    Sheet *sheet = context;
    const char **fields = ARENA_NEW(&sheet->arena, const char *, row->count);
    for (int i = 0; fields && i < row->count; i++)
        fields[i] = arena_string(&sheet->arena, row->fields[i]);
    if (!arena_ok(&sheet->arena, error))
        return false;
    sheet->header = (SheetRow){row->line, row->count, fields, row->width};
    sheet->first_line = row->line + 1;
    for (int i = 0; i < row->count; i++)
        for (const char *at = fields[i]; (at = strchr(at, '\n')); at++)
            sheet->first_line++;
    error->kind = ERROR_NONE;
    return false;
}

bool sheet_open(Sheet *sheet, const TextFile *file, HeadingTest *is_heading, const void *context,
                Error *error)
{
    /* A comma may be a decimal mark, so it loses a tie. */
    static const char delimiters[] = "\t|;,";
    bool declared = letters_begin(file->text, "sep=") && file->text[4];
    Reading best = {0};
    *sheet = (Sheet){.file = file, .delimiter = ',', .first_line = declared ? 2 : 1};
    for (const char *delimiter = delimiters; *delimiter; delimiter++) {
        Sheet trial = {.file = file, .delimiter = *delimiter, .first_line = sheet->first_line};
        Probe probe = {.is_heading = is_heading, .context = context};
        if (!sheet_each(&trial, probe_row, &probe, NULL, error) && error->kind == ERROR_MEMORY)
            return false;
        Reading reading = judge(&probe);
        if (declared ? *delimiter == file->text[4] : reading.score > best.score) {
            best = reading;
            sheet->delimiter = *delimiter;
        }
    }
    sheet->top = best.top;
    return !best.has_header || sheet_take_header(sheet, error);
}

bool sheet_take_header(Sheet *sheet, Error *error)
{
    sheet->first_line = sheet->top.line ? sheet->top.line : sheet->first_line;
    sheet->title_rows = sheet->top.title_rows;
    return sheet_each(sheet, keep_header, sheet, NULL, error);
}

void sheet_free(Sheet *sheet)
{
    arena_free(&sheet->arena);
}

static bool is_letter_or_digit(int code)
{
    code = letter_lower(code);
    return (code >= 'a' && code <= 'z') || (code >= '0' && code <= '9');
}

static int next_letter(const char **text)
{
    for (int depth = 0; **text;) {
        unsigned char byte = *(*text)++;
        depth += (byte == '(' || byte == '[') - (byte == ')' || byte == ']');
        if (byte == 0xC2 && (unsigned char)**text == 0xA0)
            ++*text;
        else if (depth <= 0 && (byte >= 0x80 || is_letter_or_digit(byte)))
            return letter_lower(byte);
    }
    return 0;
}

bool heading_matches(const char *heading, const char *name)
{
    for (int letters = 0;; letters++) {
        int letter = next_letter(&heading);
        if (letter != next_letter(&name))
            return false;
        if (letter == 0)
            return letters > 0;
    }
}

bool heading_among(const char *heading, const void *names)
{
    for (const char *const *name = names; *name; name++)
        if (heading_matches(heading, *name))
            return true;
    return false;
}

int sheet_column(const Sheet *sheet, const char *const *names)
{
    for (int column = 0; column < sheet->header.count; column++)
        if (heading_among(sheet->header.fields[column], names))
            return column;
    return NO_COLUMN;
}
