/* The Sessions screen: what the database holds, unsaved work first. */
#include <string.h>
#include <time.h>

#include "archive/saving.h"
#include "base/text.h"
#include "ui/dialogs/picker.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/screens.h"
#include "ui/services/opening.h"
#include "ui/services/requests.h"
#include "ui/services/resuming.h"
#include "ui/widgets/passage.h"

enum {
    TIME_WIDTH = 18,
    COUNT_WIDTH = 10,
    DETAIL_HEIGHT = 6, /* at least */
    DETAIL_PANEL = 2,
    ROOMY_WIDTH = 76, /* a narrower list leaves out the counts */
    NAME_END_BYTES = 6,
};

typedef struct {
    StoreListing unsaved;
    StoreListing named;
    List list;
    List details;
    bool listed;
    Error error; /* why they could not be listed */
    Session *exporting;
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
    session_free(state->exporting);
}

/* A dialog is about the selected row, so the rows hold still under one. */
static void take_catalog(App *app, Request *request, const Error *error)
{
    SessionsState *state = state_of(app);
    if (dialog_top(app)) {
        app->catalog_changed = true;
        return;
    }
    close_sessions(state);
    *state = (SessionsState){.list = state->list, .listed = true};
    if (error) {
        state->error = *error;
    } else {
        state->unsaved = request->unsaved;
        state->named = request->named;
        request->unsaved = request->named = (StoreListing){0};
    }
    list_fit(&state->list, state->unsaved.count + state->named.count, state->list.shown);
}

static const RequestKind catalog_request = {
    .run = request_list, .finish = take_catalog, .holds_keys = true};

static void read_catalog(App *app)
{
    if (!app->catalog_changed || dialog_top(app) || requests_include(app, &catalog_request))
        return;
    app->catalog_changed = false;
    requests_send(app, &catalog_request, (Subject){0});
}

static void open_selected(App *app)
{
    resuming_open(app, selected(app));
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

/* A long name keeps its end, where "(2)" or "copy" tells it from its twin. */
static void write_name(Pen *pen, Style style, const char *name, int width)
{
    if (canvas_text_width(pen->canvas, name) <= width || width < 2 * NAME_END_BYTES) {
        pen_name_cell(pen, style, width, name);
        return;
    }
    const char *end = name;
    while (strlen(end) > NAME_END_BYTES)
        text_next(&end);
    int end_width = canvas_text_width(pen->canvas, end);
    pen_name_cell(pen, style, width - end_width, name);
    pen_name_cell(pen, style, end_width, end);
}

static void write_entry(App *app, Pen *pen, int row, int name_width, int instance_width)
{
    const StoreEntry *entry = entry_at(state_of(app), row);
    char when[32] = "";
    struct tm parts;
    if (localtime_r(&(time_t){entry->saved_at}, &parts))
        strftime(when, sizeof when, "%Y-%m-%d %H:%M", &parts);
    pen_write(pen, INK_GOOD, is_open(app, entry) ? "▸" : " ");
    if (entry->recovery)
        pen_print(pen, entry->only_viewed ? INK_FAINT : INK_WARN, "(%s) #%d ",
                  entry->only_viewed ? "viewed" : "unsaved", row + 1);
    write_name(pen, STYLE_BOLD, entry->name, name_width - pen->x);
    pen->x++;
    write_name(pen, INK_PLAIN, entry->instance, instance_width);
    if (pen->area.width >= ROOMY_WIDTH) {
        pen_cell(pen, INK_PLAIN, -COUNT_WIDTH, "%s", text_count(entry->machines).text);
        pen_cell(pen, INK_PLAIN, -COUNT_WIDTH, "%s", text_count(entry->jobs).text);
    }
    pen_cell(pen, INK_FAINT, -TIME_WIDTH, "%s", when);
}

static void write_details(Pen *pen, void *context)
{
    const App *app = context;
    const StoreEntry *entry = selected(app);
    if (*entry->name) {
        pen_write(pen, STYLE_BOLD, entry->name);
        pen_write(pen, INK_PLAIN, entry->recovery ? ", as it was left. " : ". ");
    }
    pen_print(pen, INK_PLAIN, "It holds the instance, %s%s%s, and the place on screen.\n",
              text_counted(entry->plans, "plan").text, *entry->results ? ", " : "", entry->results);
    if (entry->only_viewed)
        pen_write(pen, INK_FAINT, "Nothing in it was edited, so it gives way to unsaved work.");
    else if (entry->recovery)
        pen_write(pen, INK_FAINT, "It was kept automatically. Open it and press s to name it.");
    else
        pen_write(pen, *entry->note ? STYLE_BOLD : INK_FAINT,
                  *entry->note ? entry->note : "No note yet: n adds one.");
}

static void draw_details(App *app, Rect box)
{
    List *scroll = &state_of(app)->details;
    Rect inside = draw_box(&app->canvas, box, "The selected session");
    if (!app->filled_panel)
        *scroll = (List){0};
    draw_passage(&app->canvas, inside, scroll, write_details, app);
    Pen edge = box_bottom(&app->canvas, box);
    if (scroll->count > 1 && !app->filled_panel)
        pen_try(&edge, INK_FAINT, " F twice shows the rest ");
}

static void draw_nothing(App *app, Rect inside)
{
    const SessionsState *state = state_of(app);
    char text[sizeof state->error.message + 64];
    snprintf(text, sizeof text, "%s. Press %d to try again.", state->error.message,
             screen_index(app, &sessions_screen) + 1);
    if (!state->listed || requests_include(app, &catalog_request))
        draw_notice(&app->canvas, inside, INK_FAINT, "Reading the sessions.");
    else if (state->error.kind != ERROR_NONE)
        draw_notice(&app->canvas, inside, INK_BAD, text);
    else
        draw_notice(&app->canvas, inside, INK_PLAIN,
                    "Nothing is saved yet. On any screen, s saves your work.");
}

/* The names get what the instances do not need of their half. */
static int measure_instances(App *app, int room)
{
    const SessionsState *state = state_of(app);
    int width = (int)strlen("instance");
    for (int row = 0; row < state->list.count; row++)
        width = int_max(width, canvas_text_width(&app->canvas, entry_at(state, row)->instance));
    return int_min(width, room / 2);
}

static void draw_list(App *app, Rect box)
{
    SessionsState *state = state_of(app);
    List *list = &state->list;
    Rect inside =
        draw_box(&app->canvas, box, "Sessions: the unsaved, then the named, newest first");
    if (list->count == 0) {
        draw_nothing(app, inside);
        return;
    }
    bool roomy = inside.width >= ROOMY_WIDTH;
    int room = inside.width - (roomy ? 2 * COUNT_WIDTH : 0) - TIME_WIDTH - 1;
    int instance_width = measure_instances(app, room);
    Pen pen = pen_lines(&app->canvas, rect_cut_top(&inside, 1));
    pen_print(&pen, INK_FAINT, " %-*s%-*s", room - instance_width, "name", instance_width,
              "instance");
    if (roomy)
        pen_print(&pen, INK_FAINT, "%*s%*s", COUNT_WIDTH, "machines", COUNT_WIDTH, "jobs");
    pen_print(&pen, INK_FAINT, "%*s", TIME_WIDTH, "saved");
    list_fit(list, list->count, inside.height);
    pen = pen_lines(&app->canvas, inside);
    Pen edge = box_bottom(&app->canvas, box);
    if (list->shown < list->count)
        pen_try(&edge, INK_FAINT, " %d to %d of %d ", list->first + 1, list->first + list->shown,
                list->count);
    for (int row = list->first; row < list->first + list->shown; row++) {
        Rect line = {inside.x, inside.y + pen.y, inside.width, 1};
        write_entry(app, &pen, row, room - instance_width, instance_width);
        if (is_open(app, entry_at(state, row)))
            pen_try(&edge, INK_GOOD, " ▸ open now ");
        if (row == list->selected)
            canvas_restyle(&app->canvas, line, STYLE_SELECTED);
        app_clickable(app, line, click_row, row);
        pen_newline(&pen);
    }
    draw_scrollbar(&app->canvas, inside, list->first, list->shown, list->count);
}

static void draw_sessions(App *app, Rect room)
{
    Rect list = room;
    Rect details =
        selected(app) ? rect_cut_bottom(&list, int_max(DETAIL_HEIGHT, room.height / 4)) : (Rect){0};
    if (app_panel(app, room, &list))
        draw_list(app, list);
    if (selected(app) && app_panel(app, room, &details))
        draw_details(app, details);
}

static void write_headline(App *app, Pen *pen)
{
    (void)app;
    pen_write(pen, INK_PLAIN, "Saved work opens where you left it");
}

static bool move(App *app, const Input *input)
{
    if (app->filled_panel == DETAIL_PANEL)
        return list_key(&state_of(app)->details, input->key, false);
    return list_key(&state_of(app)->list, input->key, true);
}

static Subject change_of(const App *app, const char *text)
{
    return (Subject){selected(app), text, app->session};
}

/* A name that is refused can be mended in its prompt, unless the user has moved on. */
static void report_change(App *app, const Request *request, const Error *error,
                          void (*ask)(App *app, const char *offer))
{
    if (!error)
        return;
    if (error->kind == ERROR_CANCELLED || app->inputs != request->inputs || dialog_top(app) ||
        !is_named(app) || selected(app)->stamp != request->entry.stamp) {
        app_fail(app, error);
        return;
    }
    ask(app, request->text);
    prompt_show_error(app, error);
}

static void offer_name(App *app, const char *offer);
static void offer_copy(App *app, const char *offer);
static void offer_note(App *app, const char *offer);

static bool run_rename(Request *request, Task *task, Error *error)
{
    return saving_rename(request->database, request->entry.name, request->text, request->snapshot,
                         task, error);
}

static void finish_rename(App *app, Request *request, const Error *error)
{
    report_change(app, request, error, offer_name);
}

static bool rename_to(App *app, const char *name, Error *error)
{
    static const RequestKind kind = {run_rename, finish_rename, true};
    return requests_add(app, &kind, change_of(app, name), error);
}

static void offer_name(App *app, const char *offer)
{
    prompt_open(app, "Rename the session", "", offer, rename_to);
}

static void ask_rename(App *app)
{
    offer_name(app, selected(app)->name);
}

static bool run_copy(Request *request, Task *task, Error *error)
{
    return saving_copy(request->database, request->entry.name, request->text, task, error);
}

static void finish_copy(App *app, Request *request, const Error *error)
{
    report_change(app, request, error, offer_copy);
}

static bool copy_to(App *app, const char *name, Error *error)
{
    static const RequestKind kind = {run_copy, finish_copy, true};
    return requests_add(app, &kind, change_of(app, name), error);
}

static void offer_copy(App *app, const char *offer)
{
    prompt_open(app, "Copy the session", "The name of the copy:", offer, copy_to);
}

static void ask_copy(App *app)
{
    Name offer;
    snprintf(offer.text, sizeof offer.text, "%s copy", selected(app)->name);
    offer_copy(app, offer.text);
}

static bool run_note(Request *request, Task *task, Error *error)
{
    return saving_annotate(request->database, request->entry.name, request->text, request->snapshot,
                           task, error);
}

static void finish_note(App *app, Request *request, const Error *error)
{
    report_change(app, request, error, offer_note);
}

static bool annotate(App *app, const char *note, Error *error)
{
    static const RequestKind kind = {run_note, finish_note, true};
    return requests_add(app, &kind, change_of(app, note), error);
}

static void offer_note(App *app, const char *offer)
{
    prompt_open(app, "Note", "What is this session about?", offer, annotate);
}

static void ask_note(App *app)
{
    offer_note(app, selected(app)->note);
}

static bool run_delete(Request *request, Task *task, Error *error)
{
    const StoreEntry *entry = &request->entry;
    SaveMarks *marks = &request->snapshot->marks;
    if (!entry->recovery)
        return saving_delete(request->database, entry->name, request->snapshot, task, error);
    if (marks->recovery_stamp == entry->stamp)
        marks->recovery_stamp = 0;
    return saving_discard_recovery(request->database, entry->stamp, task, error);
}

static void finish_delete(App *app, Request *request, const Error *error)
{
    (void)request;
    if (error)
        app_fail(app, error);
    else
        app_say(app, "Deleted.");
}

static void delete_selected(App *app)
{
    static const RequestKind kind = {run_delete, finish_delete, true};
    requests_send(app, &kind, change_of(app, NULL));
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

static bool write_loaded(App *app, FILE *stream, Error *error)
{
    return saving_write(state_of(app)->exporting, stream, error);
}

static void offer_export(App *app, Request *request, const Error *error)
{
    SessionsState *state = state_of(app);
    if (error) {
        app_fail(app, error);
    } else if (app->screen == &sessions_screen && !dialog_top(app)) {
        session_free(state->exporting);
        state->exporting = request->loaded;
        request->loaded = NULL;
        export_open(app, "Export the selected session", "session.slbr.json", write_loaded);
    }
}

static void ask_export(App *app)
{
    static const RequestKind kind = {request_load, offer_export, true};
    requests_send(app, &kind, (Subject){.entry = selected(app)});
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
