#include "report/homework_report.h"

#include <math.h>
#include <string.h>

#include "base/ascii.h"
#include "format/svg.h"
#include "format/table.h"
#include "report/instance_json.h"

enum {
    TEXT_COLUMNS = 96,
    PAGE_WIDTH = 794, /* A4, at 96 to the inch */
    MARGIN = 30,
    LINE_HEIGHT = 20,
    LETTER_WIDTH = 8,
};

static void put_given(JsonWriter *json, const Exercise *exercise)
{
    const char *kind = exercise->kind->name;
    bool throws = strcmp(kind, "throw") == 0;
    AnswerForm form = exercise->kind->form;
    if (throws) {
        json_put_whole(json, "bins", exercise->machines);
        json_put_text(json, "ties", exercise->leftmost ? "left" : "any");
    } else {
        instance_to_json(json, "instance", exercise->instance);
    }
    if (form == ANSWER_PLACES || form == ANSWER_SET) {
        json_begin_flat(json, throws ? "candidates" : "reservation", '[');
        for (int job = 0; job < exercise->jobs; job++)
            set_to_json(json, NULL, exercise->sets[job]);
        json_end(json);
        if (!throws)
            json_put_numbers(json, "sizes", exercise->sizes, exercise->jobs);
    } else if (form == ANSWER_SETS) {
        json_put_whole(json, "k", exercise->k);
    } else if (form == ANSWER_MOVE) {
        json_begin(json, "placed", '[');
        for (int job = 0; job < exercise->jobs; job++) {
            if (!exercise->placed.rows[job])
                continue;
            json_begin_flat(json, NULL, '{');
            json_put_whole(json, "job", job);
            json_put_whole(json, "machine", __builtin_ctz(exercise->placed.rows[job]));
            json_put_number(json, "size", exercise->sizes[job]);
            json_end(json);
        }
        json_end(json);
    }
}

static Prose said(void (*say)(const Exercise *, Prose *), const Exercise *exercise)
{
    Prose prose = {0};
    say(exercise, &prose);
    return prose;
}

void homework_to_json(JsonWriter *json, const Submission *paper, bool solved)
{
    const Homework *homework = paper->homework;
    json_put_text(json, "title", homework->title);
    json_put_text(json, "sheet", homework->version);
    json_put_text(json, "student", paper->student.name);
    json_begin(json, "exercises", '[');
    for (int i = 0; i < homework->count; i++) {
        const Exercise *exercise = &paper->exercises[i];
        json_begin(json, NULL, '{');
        json_put_text(json, "id", homework->items[i].id);
        json_put_text(json, "kind", exercise->kind->name);
        json_put_number(json, "points", homework->items[i].points);
        json_put_text(json, "question", said(exercise->kind->ask, exercise).text);
        put_given(json, exercise);
        if (solved) {
            answer_to_json(json, "solution", exercise, &exercise->best);
            json_put_text(json, "working", said(exercise->kind->solution, exercise).text);
        }
        json_end(json);
    }
    json_end(json);
    if (solved) {
        json_begin(json, "answers", '{');
        for (int i = 0; i < homework->count; i++)
            answer_to_json(json, homework->items[i].id, &paper->exercises[i],
                           &paper->exercises[i].best);
        json_end(json);
    }
}

static void fleet_table(Table *table, const Exercise *exercise)
{
    const Roster *machines = &exercise->instance->machines;
    table_column(table, NULL, "machines", COLUMN_WHOLE);
    table_column(table, NULL, "speed", COLUMN_TEXT);
    for (int i = 0; i < machines->group_count; i++) {
        table_number(table, machines->groups[i].count);
        table_text(table, text_exact(machines->groups[i].speed).text);
    }
}

static void add_machine_row(Table *table, const Exercise *exercise, bool slots)
{
    const Instance *instance = exercise->instance;
    table_text(table, slots ? "slots" : "speed");
    table_text(table, "");
    for (int machine = 0; machine < exercise->machines; machine++) {
        double value = slots ? instance_slots(instance, machine) : instance->speeds[machine];
        table_text(table, value == SLOTS_UNLIMITED ? "any" : text_exact(value).text);
    }
}

typedef enum {
    RESERVED,
    PLACED,
    BEST,
    DENSEST,
    OPEN,
    BARRED
} PaperMark;

static PaperMark cell_mark(const Exercise *exercise, int job, int machine, bool solved)
{
    AnswerForm form = exercise->kind->form;
    int cell = 1 << machine;
    bool best = solved && form != ANSWER_SET && exercise->best.rows[job] & cell;
    if (exercise->placed.rows[job] & cell || (best && form == ANSWER_PLACES))
        return PLACED;
    if (form == ANSWER_PLACES || form == ANSWER_SET)
        return exercise->sets[job] & cell ? RESERVED : OPEN;
    return best ? (form == ANSWER_SETS ? RESERVED : BEST)
           : exercise->sets[job] & cell || exercise->placed.rows[job] ? OPEN
                                                                      : BARRED;
}

/* Jobs are rows and machines are columns. The note is the legend. */
static void given_table(Table *table, const Exercise *exercise, bool solved, bool ascii)
{
    static const char *const signs[][2] = {{"○", "o"}, {"●", "*"}, {"★", "+"},
                                           {"◆", "@"}, {"·", "."}, {"×", "x"}};
    static const struct {
        PaperMark mark;
        const char *meaning;
    } legends[][2] = {[ANSWER_PLACES] = {{RESERVED, "may go here"}, {PLACED, "goes here"}},
                      [ANSWER_SET] = {{RESERVED, "reserved"}, {DENSEST, "in the densest set"}},
                      [ANSWER_SETS] = {{OPEN, "may be reserved"}, {RESERVED, "reserved"}},
                      [ANSWER_MOVE] = {{PLACED, "placed already"}, {BEST, "a best move"}}};
    const Instance *instance = exercise->instance;
    AnswerForm form = exercise->kind->form;
    if (form == ANSWER_CLASSES) {
        fleet_table(table, exercise);
        return;
    }
    bool by_law = form == ANSWER_SETS || form == ANSWER_MOVE;
    Prose legend = {0};
    for (int i = 0; i <= solved; i++)
        prose_add(&legend, "%s%s %s", i ? ", " : "", signs[legends[form][i].mark][ascii],
                  legends[form][i].meaning);
    table_note(table, "%s%s", legend.text,
               by_law && instance_has_only(instance) ? ", × may not be used" : "");
    table_column(table, NULL, "", COLUMN_TEXT);
    table_column(table, NULL, "size", COLUMN_TEXT);
    for (int machine = 0; machine < exercise->machines; machine++)
        table_column(table, NULL, roster_name(&instance->machines, machine).text, COLUMN_TEXT);
    if (instance->fastest != 1 || instance->slowest != 1)
        add_machine_row(table, exercise, false);
    if (instance->slots && form == ANSWER_SETS)
        add_machine_row(table, exercise, true);
    for (int job = 0; job < exercise->jobs; job++) {
        table_text(table, roster_name(&instance->jobs, job).text);
        table_text(table, exercise_size_text(exercise, job).text);
        for (int machine = 0; machine < exercise->machines; machine++)
            table_text(table, signs[cell_mark(exercise, job, machine, solved)][ascii]);
    }
    for (int i = -2; solved && form == ANSWER_SET && i < exercise->machines; i++)
        table_text(table, i == -2                                     ? "set"
                          : i >= 0 && exercise->best.rows[0] >> i & 1 ? signs[DENSEST][ascii]
                                                                      : "");
}

/* Text, or SVG; without a stream it only measures the SVG. */
typedef struct {
    FILE *stream;
    bool svg;
    double y;
    double width;
    double height; /* of one sheet of paper; 0 for no end */
    MakePlain *plain;
} Page;

static void put_line(Page *page, const char *text, double size)
{
    page->y += LINE_HEIGHT;
    if (page->svg && page->stream && *text) {
        svg_text(page->stream, MARGIN, page->y, (Lettering){SVG_INK, size, ANCHOR_START}, text);
    } else if (!page->svg) {
        (page->plain ? ascii_write_for_locale : text_write_clean)(page->stream, text);
        putc('\n', page->stream);
    }
}

static void put_wrapped(Page *page, const char *text)
{
    while (text && *text) {
        size_t length = strcspn(text, "\n");
        if (length > TEXT_COLUMNS) {
            const char *space = memrchr(text, ' ', TEXT_COLUMNS);
            length = space ? (size_t)(space - text) : strcspn(text, " \n");
        }
        Prose line = {0};
        prose_add(&line, "%.*s", (int)length, text);
        put_line(page, line.text, 14);
        text += length + (text[length] != '\0');
    }
}

static void draw_table(Page *page, const Table *table)
{
    double x = MARGIN;
    size_t rows = table_rows(table);
    double top = page->y + LINE_HEIGHT / 2.0;
    NumberText room;
    for (int column = 0; column < table->column_count; column++) {
        int letters = 0;
        for (size_t row = 0; row <= rows; row++) {
            const char *text = row ? table_cell_text(table, row - 1, column, &room)
                                   : table->columns[column].heading;
            letters = text_width(text) > letters ? text_width(text) : letters;
            if (page->stream)
                svg_text(page->stream, x + LETTER_WIDTH, top + ((double)row + 0.5) * LINE_HEIGHT,
                         (Lettering){row ? SVG_INK : SVG_FAINT, 14, ANCHOR_START}, text);
        }
        x += (letters + 2) * LETTER_WIDTH;
    }
    for (size_t row = 1; page->stream && row <= rows + 1; row++)
        svg_line(page->stream, MARGIN, top + (double)row * LINE_HEIGHT, x,
                 top + (double)row * LINE_HEIGHT, (Stroke){SVG_GRID, 1, false});
    page->y += (double)(rows + 1) * LINE_HEIGHT;
    page->width = x + MARGIN > page->width ? x + MARGIN : page->width;
    if (table->note_count)
        put_line(page, table->notes[0], 12);
}

static bool put_exercise(Page *page, const Submission *paper, int i, bool solved, Error *error)
{
    const HomeworkItem *item = &paper->homework->items[i];
    const Exercise *exercise = &paper->exercises[i];
    Prose heading = {0};
    prose_add(&heading, "%d. %s (%s, %g point%s)", i + 1, exercise->kind->title, item->id,
              item->points, item->points == 1 ? "" : "s");
    put_line(page, "", 0);
    put_line(page, heading.text, 17);
    put_wrapped(page, item->say);
    put_wrapped(page, said(exercise->kind->ask, exercise).text);
    put_wrapped(page, exercise_days_text(exercise).text);
    put_line(page, "", 0);
    Table table = {0};
    given_table(&table, exercise, solved, page->plain != NULL);
    if (page->plain)
        page->plain(&table);
    bool ok = page->svg ? table_ok(&table, error) : table_write_text(&table, page->stream, error);
    if (ok && page->svg)
        draw_table(page, &table);
    table_free(&table);
    put_line(page, "", 0);
    put_line(page, solved ? "Solution" : "Answer:", 14);
    put_wrapped(page, solved ? said(exercise->kind->solution, exercise).text : "\n");
    return ok;
}

static Prose title_of(const Submission *paper, bool solved)
{
    Prose title = {0};
    prose_add(&title, "%s: %s for %s", paper->homework->title, solved ? "solutions" : "exercises",
              paper->student.name);
    return title;
}

/* An exercise that the paper's end would cut begins the next page, below the student's name. */
static bool put_sheet(Page *page, const Submission *paper, bool solved, Error *error)
{
    bool ok = true;
    put_wrapped(page, paper->homework->about);
    for (int i = 0; ok && i < paper->homework->count; i++) {
        Page trial = {.svg = true, .y = page->y};
        double end = page->height ? ceil(page->y / page->height) * page->height : INFINITY;
        ok = put_exercise(&trial, paper, i, solved, error);
        if (i > 0 && trial.y + MARGIN > end) {
            page->y = end + LINE_HEIGHT;
            put_line(page, title_of(paper, solved).text, 12);
        }
        ok = ok && put_exercise(page, paper, i, solved, error);
    }
    return ok;
}

bool homework_write_text(FILE *stream, MakePlain *plain, const Submission *paper, bool solved,
                         Error *error)
{
    Page page = {.stream = stream, .plain = plain};
    put_line(&page, title_of(paper, solved).text, 0);
    return put_sheet(&page, paper, solved, error);
}

bool homework_write_svg(FILE *stream, const Submission *paper, bool solved, Error *error)
{
    Page page = {.width = PAGE_WIDTH};
    bool ok = true;
    /* The first pass finds the paper's width, the second the number of pages, and the last draws.
     */
    for (int pass = 0; pass < 3; pass++) {
        if (pass == 2)
            svg_begin(stream, page.width, ceil(page.y / page.height) * page.height,
                      title_of(paper, solved).text);
        page = (Page){pass == 2 ? stream : NULL,   true, 2 * LINE_HEIGHT, page.width,
                      round(page.width * M_SQRT2), NULL};
        ok = ok && put_sheet(&page, paper, solved, error);
    }
    svg_end(stream);
    return ok;
}
