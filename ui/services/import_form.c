#include "ui/services/import_form.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "model/unit.h"
#include "ui/dialogs/form.h"

enum {
    FIELD_MACHINES,
    FIELD_JOB,
    FIELD_SIZE,
    FIELD_PERIOD,
    FIELD_EVERY,
    FIELD_SCENARIOS,
    FIELD_NOTATION,
    FIELD_START,
    FIELD_END,
    FIELD_WHERE,
    FIELD_WIDE,
    FIELD_TRANSPOSE,
    FIELD_UNIT,
    FIELD_FILE_UNIT,
    FIELD_ENCODING,
    FIELDS,
    PREVIEW_HEIGHT = 10,
    COLUMN_WIDTH = 14,
    TIMESTAMP_WIDTH = 20,
};

/* It passes between the form and the work, and back if that fails. */
typedef struct {
    TextFile file;
    int folder_files;
    Path path;
    char texts[FIELDS][FIELD_BYTES];
    char conditions[FIELD_BYTES]; /* the text of Where, cut at its semicolons */
    ImportOptions options;        /* borrows those */
    const Instance *instance;
    ImportSummary summary;
} Import;

typedef struct {
    Form form;
    Import *import;
    HistoryPreview preview;
} ImportForm;

static const char *or_null(const char *text)
{
    return *text ? text : NULL;
}

static char word_mark(const char *text, const char *one, const char *other, const char *marks)
{
    return (char)(strstr(text, one) ? marks[0] : strstr(text, other) ? marks[1] : 0);
}

static bool is_yes(const char *text)
{
    return strspn(text, "yY") > 0;
}

static bool read_conditions(Import *import, Error *error)
{
    char *rest = memcpy(import->conditions, import->texts[FIELD_WHERE], FIELD_BYTES);
    for (int count = 0; rest;) {
        const char *condition = strsep(&rest, ";");
        condition += strspn(condition, " ");
        if (*condition && count == MOST_CONDITIONS)
            return FAIL(error, "Where: at most %d conditions", MOST_CONDITIONS);
        if (*condition)
            import->options.where[count++] = condition;
    }
    return true;
}

static bool read_lengths(Import *import, Error *error)
{
    ImportOptions *options = &import->options;
    const char *unit = import->texts[FIELD_UNIT];
    options->unit = unit_find(unit, strlen(unit));
    return (history_set_every(options, or_null(import->texts[FIELD_EVERY]), error) ||
            FAIL_AT(error, "Every")) &&
           (!*unit || options->unit || FAIL(error, "Unit: ns, us, ms, s, min, h or d")) &&
           (history_set_file_unit(options, or_null(import->texts[FIELD_FILE_UNIT]), error) ||
            FAIL_AT(error, "File unit"));
}

static bool read_options(Import *import, Error *error)
{
    const char *notation = import->texts[FIELD_NOTATION];
    bool transpose = is_yes(import->texts[FIELD_TRANSPOSE]);
    import->options = (ImportOptions){
        .machines = import->texts[FIELD_MACHINES],
        .job = or_null(import->texts[FIELD_JOB]),
        .size = or_null(import->texts[FIELD_SIZE]),
        .period = or_null(import->texts[FIELD_PERIOD]),
        .start = or_null(import->texts[FIELD_START]),
        .end = or_null(import->texts[FIELD_END]),
        .wide = is_yes(import->texts[FIELD_WIDE]) || transpose,
        .transpose = transpose,
        .encoding = or_null(import->texts[FIELD_ENCODING]),
        .correlated = is_yes(import->texts[FIELD_SCENARIOS]),
        .with_history = true,
        .notation = {word_mark(notation, "point", "comma", ".,"),
                     word_mark(notation, "mm:ss", "hh:mm", "mh"),
                     (char)(strstr(notation, "unix") ? 'u'
                                                     : word_mark(notation, "dmy", "mdy", "dm"))},
    };
    return read_conditions(import, error) && read_lengths(import, error);
}

static void free_import(void *context)
{
    Import *import = context;
    if (!import)
        return;
    instance_release(import->instance);
    text_file_free(&import->file);
    free(import);
}

static bool read_form(ImportForm *typed, Error *error)
{
    for (int i = 0; i < FIELDS; i++)
        snprintf(typed->import->texts[i], FIELD_BYTES, "%s", form_text(&typed->form, i));
    return read_options(typed->import, error);
}

static bool check_import(App *app, Form *form, Error *error)
{
    (void)app;
    ImportForm *typed = (ImportForm *)form;
    Error later;
    bool ok = read_form(typed, error);
    history_preview_free(&typed->preview);
    return history_preview_open(&typed->preview, &typed->import->file, &typed->import->options,
                                ok ? error : &later) &&
           ok;
}

typedef struct {
    const HistoryPreview *history;
    bool wide;
    Pen pen;
    int timestamps; /* their column */
} Preview;

static bool is_used(const HistoryPreview *history, int column)
{
    for (int i = 0; i < history->count; i++)
        if (history->used[i].column == column)
            return true;
    return false;
}

/* 0 if there is no room. --every needs a timestamp's time of day to be seen. */
static int width_of(const Preview *preview, int column)
{
    int width = column == preview->timestamps ? TIMESTAMP_WIDTH : COLUMN_WIDTH;
    return preview->pen.x + width <= preview->pen.area.width ? width : 0;
}

/* The columns in use come first, so that they are never off the edge. */
static void write_fields(Preview *preview, const SheetRow *row, Style style)
{
    const HistoryPreview *history = preview->history;
    for (int i = -history->count; i < row->count; i++) {
        if (i >= 0 && is_used(history, i))
            continue;
        int column = i < 0 ? history->used[i + history->count].column : i;
        int width = width_of(preview, column);
        if (width == 0)
            break;
        preview->pen.shortens = true;
        pen_cell(&preview->pen, i < 0 || preview->wide ? style : INK_FRAME, width, "%.100s",
                 row_field(row, column));
        preview->pen.x++;
    }
    pen_newline(&preview->pen);
}

static bool preview_row(void *context, const SheetRow *row, Error *error)
{
    Preview *preview = context;
    write_fields(preview, row, INK_PLAIN);
    error->kind = ERROR_NONE;
    return preview->pen.y < preview->pen.area.height;
}

static void draw_table(App *app, const ImportForm *typed, Rect area)
{
    const HistoryPreview *history = &typed->preview;
    const ImportOptions *options = &typed->import->options;
    Preview preview = {history, options->transpose || (options->wide && !options->job),
                       pen_lines(&app->canvas, area), NO_COLUMN};
    Error error;
    for (int i = 0; i < history->count; i++) {
        if (options->every && strcmp(history->used[i].role, "period") == 0)
            preview.timestamps = history->used[i].column;
        int width = width_of(&preview, history->used[i].column);
        if (width == 0)
            break;
        pen_cell(&preview.pen, INK_ACCENT | STYLE_BOLD, width, "▾ %s", history->used[i].role);
        preview.pen.x++;
    }
    if (preview.wide)
        pen_try(&preview.pen, INK_ACCENT | STYLE_BOLD, "▾ a %s in each column of numbers",
                options->transpose ? "period" : "job");
    pen_newline(&preview.pen);
    write_fields(&preview, &history->sheet.header, STYLE_BOLD);
    sheet_each(&history->sheet, preview_row, &preview, NULL, &error);
}

static void draw_preview(App *app, Form *form, Rect area)
{
    const ImportForm *typed = (ImportForm *)form;
    const HistoryPreview *history = &typed->preview;
    Pen pen = pen_wrapping(&app->canvas, area);
    if (history->about)
        pen_try(&pen, INK_PLAIN, "This is %s, which needs no columns. %s", history->format,
                history->about);
    else if (history->sheet.file)
        draw_table(app, typed, area);
}

static bool run_import(void *context, Work *work, Error *error)
{
    Import *import = context;
    import->instance =
        history_import_text(import->folder_files ? NULL : &import->file, import->path.text,
                            &import->options, &import->summary, &work->task, error);
    return import->instance != NULL;
}

static ImportForm *open_form(App *app, Import *import);

static void finish_import(void *owner, void *context, const Error *error)
{
    App *app = owner;
    Import *import = context;
    Error failure;
    if (!error && app_open_instance(app, import->instance, NULL, &failure)) {
        app_say(app, "%s", import->summary.text);
        return;
    }
    ImportForm *typed = open_form(app, import);
    if (typed) {
        check_import(app, &typed->form, &(Error){0});
        typed->form.checked = true;
        typed->form.error = error ? *error : failure;
        typed->form.mistake = -1;
    }
}

static bool submit_import(App *app, Form *form, Error *error)
{
    static const WorkKind kind = {
        .label = "Importing", .run = run_import, .finish = finish_import, .release = free_import};
    ImportForm *typed = (ImportForm *)form;
    if (!read_form(typed, error))
        return false;
    Import *import = typed->import;
    typed->import = NULL;
    app_start(app, &kind, import);
    return true;
}

static void release_import(Form *form)
{
    history_preview_free(&((ImportForm *)form)->preview);
    free_import(((ImportForm *)form)->import);
}

/* Moves the file out of `import`. */
static ImportForm *open_form(App *app, Import *import)
{
    static const FormKind kind = {sizeof(ImportForm), PREVIEW_HEIGHT, submit_import,
                                  check_import,       draw_preview,   release_import};
    static const char *const fields[FIELDS][2] = {
        {"Machines", "8, or count x speed as in 2x5,16x1, or a file of name,speed rows"},
        {"Job", "The job's column, A,B to join two, or file if each file is a job; for JUnit "
                "class, file or suite; empty to guess"},
        {"Size", "The column of its size or duration; empty to guess"},
        {"Period", "The column of the day or the build; or file, folder or none; empty to guess"},
        {"Every", "For timestamps: a period's length, such as 5min, or each; empty for a day"},
        {"Together", "yes samples whole periods, so that jobs rise and fall together"},
        {"Notation", "Only if asked: point or comma, mm:ss or hh:mm, dmy or mdy or unix"},
        {"Start", "In place of a size: the column of the time at which a job started"},
        {"End", "With Start: the column of the time at which it ended"},
        {"Where", "Keep only some rows, as in state=ok; queue!=test"},
        {"Wide", "yes if each row is a period, and each column a job"},
        {"Transpose", "yes if each row is a job, and each column a period"},
        {"Unit", "If the sizes are times: ns, us, ms, s, min, h or d; empty to go by the file"},
        {"File unit", "Only if the file misleads: what its numbers count, such as ms or cores"},
        {"Encoding", "Only if names look wrong: the code page, such as CP850, CP1251 or GBK"},
    };
    char title[256];
    snprintf(title, sizeof title, "Import %s", text_file_name(import->path.text));
    if (import->folder_files)
        snprintf(title, sizeof title, "Import %s in %.200s",
                 text_counted(import->folder_files, "file").text, import->path.text);
    Import *own = app_allocate(app, sizeof *own);
    ImportForm *typed = own ? form_open(app, &kind, title) : NULL;
    if (!typed) {
        free(own);
        return NULL;
    }
    typed->import = own;
    own->file = import->file;
    own->folder_files = import->folder_files;
    own->path = import->path;
    import->file = (TextFile){0};
    for (int i = 0; i < FIELDS; i++)
        form_add(&typed->form, fields[i][0], import->texts[i], fields[i][1]);
    return typed;
}

static void append_word(char *text, const char *between, const char *word)
{
    size_t used = strlen(text);
    if (word)
        snprintf(text + used, FIELD_BYTES - used, "%s%s", used ? between : "", word);
}

/* In the largest unit of which it is a whole number. */
static NumberText every_text(double every)
{
    NumberText text = {"each"};
    for (int i = 0; every > 0 && unit_name_at(i); i++) {
        double count = unit_convert(every, 1, unit_find(unit_name_at(i), strlen(unit_name_at(i))));
        if (i == 0 || count == floor(count))
            snprintf(text.text, sizeof text.text, "%.15g%s", count, unit_name_at(i));
    }
    return text;
}

static void offer_options(Import *import, const ImportOptions *options)
{
    NumberText every = every_text(options->every);
    const char *texts[FIELDS] = {
        [FIELD_MACHINES] = "8",
        [FIELD_JOB] = options->job,
        [FIELD_SIZE] = options->size,
        [FIELD_PERIOD] = options->period,
        [FIELD_SCENARIOS] = options->correlated ? "yes" : "no",
        [FIELD_START] = options->start,
        [FIELD_END] = options->end,
        [FIELD_EVERY] = options->every ? every.text : NULL,
        [FIELD_WIDE] = options->wide ? "yes" : "no",
        [FIELD_TRANSPOSE] = options->transpose ? "yes" : "no",
        [FIELD_FILE_UNIT] = options->in_cores ? "cores" : unit_name(options->file_unit),
        [FIELD_UNIT] = unit_name(options->unit),
        [FIELD_ENCODING] = options->encoding,
    };
    for (int i = 0; i < FIELDS; i++)
        append_word(import->texts[i], "", texts[i]);
    for (int i = 0; i < MOST_CONDITIONS; i++)
        append_word(import->texts[FIELD_WHERE], "; ", options->where[i]);
    Notation given = options->notation;
    const struct {
        bool given;
        const char *word;
    } words[] = {{given.decimal == '.', "point"}, {given.decimal == ',', "comma"},
                 {given.clock == 'm', "mm:ss"},   {given.clock == 'h', "hh:mm"},
                 {given.dates == 'd', "dmy"},     {given.dates == 'm', "mdy"},
                 {given.dates == 'u', "unix"}};
    for (int i = 0; i < COUNT_OF(words); i++)
        append_word(import->texts[FIELD_NOTATION], " ", words[i].given ? words[i].word : NULL);
}

void import_form_open(App *app, Source *source, const char *path, const ImportOptions *given)
{
    Import *import = app_allocate(app, sizeof *import);
    if (!import)
        return;
    import->file = source->history;
    import->folder_files = source->folder_files;
    source->history = (TextFile){0};
    snprintf(import->path.text, sizeof import->path.text, "%s", path);
    offer_options(import, given ? given : &(ImportOptions){0});
    open_form(app, import);
    free_import(import);
}
