#include "ui/desks/import_form.h"

#include <stdlib.h>
#include <string.h>

#include "ui/dialogs/form.h"

enum {
    FIELD_MACHINES,
    FIELD_JOB,
    FIELD_SIZE,
    FIELD_PERIOD,
    FIELD_SCENARIOS,
    FIELD_NOTATION,
    PREVIEW_HEIGHT = 10,
    COLUMN_WIDTH = 14,
};

/* It passes between the form and the work, and back if that fails. */
typedef struct {
    TextFile file;
    Path path;
    char texts[FORM_FIELDS][FIELD_BYTES];
    const Instance *instance;
    ImportSummary summary;
} Import;

typedef struct {
    Form form;
    Import *import;
    bool is_table;
    Sheet sheet;
    int columns[3];
} ImportForm;

static const char *or_null(const char *text)
{
    return *text ? text : NULL;
}

static char word_mark(const char *text, const char *one, const char *other, const char *marks)
{
    return (char)(strstr(text, one) ? marks[0] : strstr(text, other) ? marks[1] : 0);
}

static ImportOptions options_of(const Import *import)
{
    const char *notation = import->texts[FIELD_NOTATION];
    return (ImportOptions){
        .machines = import->texts[FIELD_MACHINES],
        .job = or_null(import->texts[FIELD_JOB]),
        .size = or_null(import->texts[FIELD_SIZE]),
        .period = or_null(import->texts[FIELD_PERIOD]),
        .correlated = strspn(import->texts[FIELD_SCENARIOS], "yY") > 0,
        .with_history = true,
        .notation = {word_mark(notation, "point", "comma", ".,"),
                     word_mark(notation, "mm:ss", "hh:mm", "mh"),
                     (char)(strstr(notation, "unix") ? 'u'
                                                     : word_mark(notation, "dmy", "mdy", "dm"))},
    };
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

static bool check_import(App *app, Form *form, Error *error)
{
    (void)app, (void)error;
    ImportForm *typed = (ImportForm *)form;
    for (int i = 0; i < form->count; i++)
        snprintf(typed->import->texts[i], FIELD_BYTES, "%s", form_text(form, i));
    ImportOptions options = options_of(typed->import);
    sheet_free(&typed->sheet);
    typed->is_table =
        history_preview(&typed->sheet, &typed->import->file, &options, typed->columns);
    return true;
}

typedef struct {
    const ImportForm *typed;
    Pen pen;
} Preview;

static int role_of(const ImportForm *typed, int column)
{
    int role = 2;
    while (role >= 0 && typed->columns[role] != column)
        role--;
    return role;
}

/* The columns in use come first, so that they are never off the edge. */
static void write_fields(Preview *preview, const SheetRow *row, Style style)
{
    const ImportForm *typed = preview->typed;
    for (int i = -3; i < row->count && preview->pen.x < preview->pen.area.width; i++) {
        int column = i < 0 ? typed->columns[i + 3] : i;
        if (column == NO_COLUMN || (i >= 0 && role_of(typed, i) >= 0))
            continue;
        pen_cell(&preview->pen, i < 0 ? style : INK_FRAME, COLUMN_WIDTH, "%.100s",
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

static void draw_preview(App *app, Form *form, Rect area)
{
    static const char *const roles[] = {"job", "size", "period"};
    const ImportForm *typed = (ImportForm *)form;
    Preview preview = {typed, pen_lines(&app->canvas, area)};
    Error error;
    if (!typed->is_table) {
        pen_print(&preview.pen, INK_PLAIN, "This is %s, which needs no columns.",
                  history_format_name(&typed->import->file));
        return;
    }
    for (int role = 0; role < 3; role++)
        if (typed->columns[role] != NO_COLUMN)
            pen_cell(&preview.pen, INK_ACCENT | STYLE_BOLD, COLUMN_WIDTH + 1, "▾ %s", roles[role]);
    pen_newline(&preview.pen);
    write_fields(&preview, &typed->sheet.header, STYLE_BOLD);
    sheet_each(&typed->sheet, preview_row, &preview, NULL, &error);
}

static bool run_import(void *context, Work *work, Error *error)
{
    Import *import = context;
    ImportOptions options = options_of(import);
    import->instance = history_import_text(&import->file, import->path.text, &options,
                                           &import->summary, &work->task, error);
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
        typed->form.checked = check_import(app, &typed->form, &failure);
        typed->form.error = error ? *error : failure;
        typed->form.mistake = -1;
    }
}

static bool submit_import(App *app, Form *form, Error *error)
{
    static const WorkKind kind = {
        .label = "Importing", .run = run_import, .finish = finish_import, .release = free_import};
    ImportForm *typed = (ImportForm *)form;
    check_import(app, form, error);
    Import *import = typed->import;
    typed->import = NULL;
    app_start(app, &kind, import);
    return true;
}

static void release_import(Form *form)
{
    sheet_free(&((ImportForm *)form)->sheet);
    free_import(((ImportForm *)form)->import);
}

/* Moves the file out of `import`. */
static ImportForm *open_form(App *app, Import *import)
{
    static const FormKind kind = {sizeof(ImportForm), PREVIEW_HEIGHT, submit_import,
                                  check_import,       draw_preview,   release_import};
    static const char *const fields[FORM_FIELDS][2] = {
        {"Machines", "8, or count x speed as in 2x5,16x1, or a file of name,speed rows"},
        {"Job", "The column that names the job; empty to guess"},
        {"Size", "The column of its size or duration; empty to guess"},
        {"Period", "The column of the day or the build, or \"none\"; empty to guess"},
        {"Together", "yes samples whole periods, so that jobs rise and fall together"},
        {"Notation", "Only if asked: point or comma, mm:ss or hh:mm, dmy or mdy or unix"},
    };
    char title[256];
    snprintf(title, sizeof title, "Import %s", text_file_name(import->path.text));
    Import *own = app_allocate(app, sizeof *own);
    ImportForm *typed = own ? form_open(app, &kind, title) : NULL;
    if (!typed) {
        free(own);
        return NULL;
    }
    typed->import = own;
    own->file = import->file;
    own->path = import->path;
    import->file = (TextFile){0};
    for (int i = 0; i < FORM_FIELDS; i++)
        form_add(&typed->form, fields[i][0], import->texts[i], fields[i][1]);
    return typed;
}

void import_form_open(App *app, TextFile *file, const char *path, const ImportOptions *given)
{
    ImportOptions options = given ? *given : (ImportOptions){0};
    const char *texts[] = {"8", options.job, options.size, options.period,
                           options.correlated ? "yes" : "no"};
    Import import = {.file = *file};
    *file = (TextFile){0};
    snprintf(import.path.text, sizeof import.path.text, "%s", path);
    for (int i = 0; i < COUNT_OF(texts); i++)
        snprintf(import.texts[i], FIELD_BYTES, "%s", texts[i] ? texts[i] : "");
    open_form(app, &import);
    text_file_free(&import.file);
}
