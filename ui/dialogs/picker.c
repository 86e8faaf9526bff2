#include "ui/dialogs/picker.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/text.h"
#include "ui/dialogs/menu.h"
#include "ui/widgets/field.h"

enum {
    PICKER_WIDTH = 76,
    PICKER_HEIGHT = 26,
    MOST_ENTRIES = 20000,
    BYTES_WIDTH = 10,
};

#define THIS_FOLDER "."

typedef struct {
    const char *name;
    bool folder;
    double bytes;
} Entry;

typedef struct {
    Dialog dialog;
    const char *title;
    const char *help;
    PromptAccept *accept;
    bool takes_folders;
    Field path;
    Entry *entries; /* the first stands for the path as it is typed */
    size_t capacity;
    Arena names;
    List list;
    Error error;
} Picker;

/* The bytes up to and with the last "/". */
static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

static int folders_first(const void *left, const void *right)
{
    const Entry *a = left;
    const Entry *b = right;
    return a->folder != b->folder ? b->folder - a->folder : strcmp(a->name, b->name);
}

static bool is_listed(const Picker *picker, const char *name, const char *typed)
{
    if (strcmp(name, THIS_FOLDER) == 0 && picker->takes_folders)
        return !*typed;
    if (name[0] == '.' && strcmp(name, "..") != 0 && (typed[0] != '.' || !name[1]))
        return false;
    return strncasecmp(name, typed, strlen(typed)) == 0;
}

static bool add_entry(Picker *picker, Entry entry)
{
    entry.name = arena_string(&picker->names, entry.name);
    if (!arena_ok(&picker->names, &picker->error) ||
        !GROW(picker->entries, picker->capacity, picker->list.count + 1, &picker->error))
        return false;
    picker->entries[picker->list.count++] = entry;
    return true;
}

static void read_folder(Picker *picker)
{
    Path path = path_typed(picker->path.text);
    int length = folder_length(path.text);
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", length, path.text);
    arena_free(&picker->names);
    picker->list = (List){0};
    picker->error.kind = ERROR_NONE;
    if (!add_entry(picker, (Entry){.name = ""}))
        return;
    DIR *listing = opendir(folder);
    if (!listing) {
        error_set(&picker->error, ERROR_FAILED, "%.*s: %s", length, path.text, strerror(errno));
        return;
    }
    for (struct dirent *found; picker->list.count < MOST_ENTRIES && (found = readdir(listing));) {
        struct stat facts;
        if (is_listed(picker, found->d_name, path.text + length) &&
            fstatat(dirfd(listing), found->d_name, &facts, 0) == 0 &&
            !add_entry(picker, (Entry){found->d_name, S_ISDIR(facts.st_mode), facts.st_size}))
            break;
    }
    closedir(listing);
    qsort(picker->entries + 1, picker->list.count - 1, sizeof(Entry), folders_first);
}

/* Puts the entry's name in the path. */
static void complete(Picker *picker, const Entry *entry)
{
    char path[FIELD_BYTES];
    snprintf(path, sizeof path, "%.*s%s%s", folder_length(picker->path.text), picker->path.text,
             entry->name, entry->folder ? "/" : "");
    field_set(&picker->path, path, false);
    read_folder(picker);
}

static void choose(App *app, Picker *picker, int row)
{
    struct stat facts;
    bool whole = row > 0 && strcmp(picker->entries[row].name, THIS_FOLDER) == 0;
    if (row > 0 && !whole)
        complete(picker, &picker->entries[row]);
    Path path = path_typed(picker->path.text);
    if (whole) {
        if (picker->accept(app, *path.text ? path.text : "./", &picker->error))
            dialog_close(&picker->dialog);
    } else if (stat(path.text, &facts) == 0 && S_ISDIR(facts.st_mode)) {
        if (path.text[folder_length(path.text)]) {
            field_key(&picker->path, INPUT_END);
            field_key(&picker->path, '/');
        }
        read_folder(picker);
    } else if (*path.text && picker->accept(app, path.text, &picker->error)) {
        dialog_close(&picker->dialog);
    }
}

static void click_row(App *app, int row)
{
    choose(app, (Picker *)dialog_top(app), row);
}

static const char *ending_of(const Entry *entry)
{
    return strcmp(entry->name, THIS_FOLDER) == 0 ? "/  (all the reports in this folder)"
           : entry->folder                       ? "/"
                                                 : "";
}

static bool write_entry(const Dialog *dialog, Pen *pen, int row)
{
    const Entry *entry = &((const Picker *)dialog)->entries[row];
    if (row == 0)
        return false;
    pen_cell(pen, entry->folder ? INK_ACCENT | STYLE_BOLD : INK_PLAIN,
             pen->area.width - BYTES_WIDTH, "%s%s", entry->name, ending_of(entry));
    if (!entry->folder)
        pen_cell(pen, INK_FAINT, -BYTES_WIDTH, "%s B", text_brief(entry->bytes).text);
    return true;
}

static Rect draw_picker(App *app, Dialog *dialog, Rect area)
{
    Picker *picker = (Picker *)dialog;
    Rect box = rect_centred(area, PICKER_WIDTH, PICKER_HEIGHT);
    Rect inside = draw_box(&app->canvas, box, "%s", picker->title);
    Pen pen = pen_wrapping(&app->canvas, inside);
    pen_print(&pen, INK_FAINT, "%s\n", picker->help);
    field_draw(&picker->path, &app->canvas, pen_take(&pen, inside.width), true);
    if (picker->error.kind != ERROR_NONE)
        pen_print(&pen, INK_BAD, "\n✗ %s", picker->error.message);
    rect_cut_top(&inside, pen_height(&pen));
    menu_draw_rows(app, dialog, &picker->list, inside, write_entry, click_row);
    return box;
}

static const Entry *completion(const Picker *picker)
{
    const Entry *entry = &picker->entries[int_max(picker->list.selected, 1)];
    bool has_next = entry + 1 < picker->entries + picker->list.count;
    return entry + (has_next && strcmp(entry->name, THIS_FOLDER) == 0);
}

static void picker_input(App *app, Dialog *dialog, const Input *input)
{
    Picker *picker = (Picker *)dialog;
    int key = input->key;
    if (key == INPUT_ENTER)
        choose(app, picker, picker->list.selected);
    else if (key == INPUT_TAB && picker->list.count > 1)
        complete(picker, completion(picker));
    else if (field_key(&picker->path, key))
        read_folder(picker);
    else
        list_key(&picker->list, key, false);
}

static void release_picker(Dialog *dialog)
{
    Picker *picker = (Picker *)dialog;
    free(picker->entries);
    arena_free(&picker->names);
}

static void open_picker(App *app, const char *title, const char *help, PromptAccept *accept,
                        bool takes_folders)
{
    static const DialogKind kind = {draw_picker, picker_input, release_picker};
    static const char *const hints[] = {"↑/↓",  "move", "Tab",    "complete", "Enter",
                                        "open", "Esc",  "cancel", NULL};
    Picker *picker = dialog_open(app, &kind, sizeof *picker, hints);
    if (!picker)
        return;
    picker->title = title;
    picker->help = help;
    picker->accept = accept;
    picker->takes_folders = takes_folders;
    read_folder(picker);
}

void picker_open(App *app, const char *title, const char *help, PromptAccept *accept)
{
    open_picker(app, title, help, accept, false);
}

void picker_open_with_folders(App *app, const char *title, const char *help, PromptAccept *accept)
{
    open_picker(app, title, help, accept, true);
}
