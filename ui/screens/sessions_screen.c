/* The Sessions screen: what the database holds, unsaved work first. */
#include <string.h>
#include <time.h>

#include "archive/saving.h"
#include "base/text.h"
#include "ui/desks/opening.h"
#include "ui/desks/saves.h"
#include "ui/dialogs/picker.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/screens.h"
#include "ui/widgets/list.h"

enum {
    TIME_WIDTH = 18,
    COUNT_WIDTH = 10,
    DETAIL_HEIGHT = 6,
};

typedef struct {
    StoreListing unsaved;
    StoreListing named;
    List list;
    Error error; /* why they could not be listed */
} SessionsState;

static SessionsState *state_of(const App *app)
{
    return app_state(app, &sessions_screen);
}

static const StoreEntry *entry_at(const SessionsState *state, int row)
{
    if (row < state->unsaved.count)
        return &state->unsaved.entries[row];
    row -= state->unsaved.count;
    return row < state->named.count ? &state->named.entries[row] : NULL;
}

static const StoreEntry *selected(const App *app)
{
    return entry_at(state_of(app), state_of(app)->list.selected);
}

static bool has_selection(const App *app)
{
    return selected(app) != NULL;
}

static bool is_named(const App *app)
{
    return selected(app) && !selected(app)->recovery;
}

static void close_sessions(void *memory)
{
    SessionsState *state = memory;
    store_listing_free(&state->unsaved);
    store_listing_free(&state->named);
}

/* A dialog is about the selected row, so the rows hold still under one. */
static void read_catalog(App *app)
{
    SessionsState *state = state_of(app);
    if (!app->catalog_changed || dialog_top(app))
        return;
    app->catalog_changed = false;
    close_sessions(state);
    *state = (SessionsState){.list = state->list};
    if (saving_list_recoveries(app->database, &state->unsaved, NULL, &state->error) &&
        saving_list(app->database, &state->named, NULL, &state->error))
        state->error.kind = ERROR_NONE;
    list_fit(&state->list, state->unsaved.count + state->named.count, state->list.shown);
}

static void open_selected(App *app)
{
    saves_open(app, selected(app));
}

static void click_row(App *app, int row)
{
    if (row == state_of(app)->list.selected)
        open_selected(app);
    state_of(app)->list.selected = row;
}

static bool is_open(const App *app, const StoreEntry *entry)
{
    const SaveMarks *marks = &app->session->marks;
    return entry->stamp == (entry->recovery ? marks->recovery_stamp : marks->stamp);
}

static void write_entry(App *app, Pen *pen, const StoreEntry *entry, int name_width)
{
    char when[32] = "";
    struct tm parts;
    if (localtime_r(&(time_t){entry->saved_at}, &parts))
        strftime(when, sizeof when, "%Y-%m-%d %H:%M", &parts);
    pen_write(pen, INK_GOOD, is_open(app, entry) ? "▸" : " ");
    pen_cell(pen, entry->recovery ? INK_WARN : STYLE_BOLD, name_width - 1, "%s%s",
             entry->recovery ? "(unsaved) " : "", entry->name);
    pen->x++;
    pen_cell(pen, INK_PLAIN, name_width, "%s", entry->instance);
    pen_cell(pen, INK_PLAIN, -COUNT_WIDTH, "%s", text_count(entry->machines).text);
    pen_cell(pen, INK_PLAIN, -COUNT_WIDTH, "%s", text_count(entry->jobs).text);
    pen_cell(pen, INK_FAINT, -TIME_WIDTH, "%s", when);
}

static void draw_details(App *app, Rect box, const StoreEntry *entry)
{
    Rect inside = draw_box(&app->canvas, box, "%s", entry->recovery ? "Unsaved work" : entry->name);
    Pen pen = pen_wrapping(&app->canvas, inside);
    pen_print(&pen, INK_PLAIN, "It holds the instance, %s%s%s, and the place on screen.%s\n",
              text_counted(entry->plans, "plan").text, *entry->results ? ", " : "", entry->results,
              is_open(app, entry) ? " It is open now." : "");
    if (entry->recovery)
        pen_write(&pen, INK_FAINT, "It was kept automatically. Open it and press s to name it.");
    else
        pen_write(&pen, *entry->note ? STYLE_BOLD : INK_FAINT,
                  *entry->note ? entry->note : "No note yet: n adds one.");
}

static void draw_sessions(App *app, Rect area)
{
    SessionsState *state = state_of(app);
    List *list = &state->list;
    if (selected(app))
        draw_details(app, rect_cut_bottom(&area, DETAIL_HEIGHT), selected(app));
    Rect inside = draw_box(&app->canvas, area, "Sessions, newest first");
    if (state->error.kind != ERROR_NONE || list->count == 0) {
        draw_notice(&app->canvas, inside, state->error.kind ? INK_BAD : INK_PLAIN,
                    state->error.kind ? state->error.message
                                      : "Nothing is saved yet. On any screen, s saves your work.");
        return;
    }
    int name_width = (inside.width - 2 * COUNT_WIDTH - TIME_WIDTH - 1) / 2;
    Pen pen = pen_lines(&app->canvas, rect_cut_top(&inside, 1));
    pen_print(&pen, INK_FAINT, " %-*s%-*s%*s%*s%*s", name_width, "name", name_width, "instance",
              COUNT_WIDTH, "machines", COUNT_WIDTH, "jobs", TIME_WIDTH, "saved");
    list_fit(list, list->count, inside.height);
    pen = pen_lines(&app->canvas, inside);
    for (int row = list->first; row < list->first + list->shown; row++) {
        Rect line = {inside.x, inside.y + pen.y, inside.width, 1};
        write_entry(app, &pen, entry_at(state, row), name_width);
        if (row == list->selected)
            canvas_restyle(&app->canvas, line, STYLE_SELECTED);
        app_clickable(app, line, click_row, row);
        pen_newline(&pen);
    }
    draw_scrollbar(&app->canvas, inside, list->first, list->shown, list->count);
}

static void write_headline(App *app, Pen *pen)
{
    (void)app;
    pen_write(pen, INK_PLAIN, "Saved work; a session opens where you left it");
}

static bool move(App *app, const Input *input)
{
    return list_key(&state_of(app)->list, input->key, true);
}

/* Call before changing the database. */
static const StoreEntry *begin_change(App *app)
{
    saves_settle(app);
    app->catalog_changed = true;
    return selected(app);
}

static bool rename_to(App *app, const char *name, Error *error)
{
    return saving_rename(app->database, begin_change(app)->name, name, app->session, NULL, error);
}

static void ask_rename(App *app)
{
    prompt_open(app, "Rename the session", "", selected(app)->name, rename_to);
}

static bool copy_to(App *app, const char *name, Error *error)
{
    return saving_copy(app->database, begin_change(app)->name, name, NULL, error);
}

static void ask_copy(App *app)
{
    Name offer;
    snprintf(offer.text, sizeof offer.text, "%s copy", selected(app)->name);
    prompt_open(app, "Copy the session", "The name of the copy:", offer.text, copy_to);
}

static bool annotate(App *app, const char *note, Error *error)
{
    return saving_annotate(app->database, begin_change(app)->name, note, app->session, NULL, error);
}

static void ask_note(App *app)
{
    prompt_open(app, "Note", "What is this session about?", selected(app)->note, annotate);
}

static void delete_selected(App *app)
{
    Error error;
    const StoreEntry *entry = begin_change(app);
    if (entry->recovery ? saving_discard_recovery(app->database, entry->stamp, NULL, &error)
                        : saving_delete(app->database, entry->name, app->session, NULL, &error))
        app_say(app, "Deleted.");
    else
        app_fail(app, &error);
}

static void ask_delete(App *app)
{
    char question[256];
    const StoreEntry *entry = selected(app);
    snprintf(question, sizeof question, "Delete %s\"%.100s\"? This cannot be undone.",
             entry->recovery ? "the unsaved work on " : "",
             entry->recovery ? entry->instance : entry->name);
    confirm_open(app, question, "delete", delete_selected);
}

static bool write_selected(App *app, FILE *stream, Error *error)
{
    Session *session = saves_read(app->database, selected(app), error);
    bool ok = session && saving_write(session, stream, error);
    session_free(session);
    return ok;
}

static void ask_export(App *app)
{
    export_open(app, "Export the selected session", "session.slbr.json", write_selected);
}

static void ask_import(App *app)
{
    picker_open(app, "Import a session", "A file that slbr exported:", opening_text);
}

static const Action actions[] = {
    {"open-session",
     {INPUT_ENTER},
     "open",
     "open the selected session",
     open_selected,
     has_selection},
    {"rename-session", {'r'}, "rename", "rename the selected session", ask_rename, is_named},
    {"copy-session", {'c'}, "copy", "copy the selected session", ask_copy, is_named},
    {"note-session", {'n'}, "note", "write a note on the selected session", ask_note, is_named},
    {"delete-session",
     {'d', INPUT_DELETE},
     "delete",
     "delete the selected session",
     ask_delete,
     has_selection},
    {"export-selected",
     {'x'},
     "export",
     "write the selected session to a file",
     ask_export,
     has_selection},
    {"import-session", {'i'}, "import", "open a session from an exported file", ask_import, NULL},
    {0},
};

const Screen sessions_screen = {
    .name = "sessions",
    .title = "Sessions",
    .actions = actions,
    .state_size = sizeof(SessionsState),
    .is_list = true,
    .headline = write_headline,
    .draw = draw_sessions,
    .update = read_catalog,
    .input = move,
    .close = close_sessions,
};
