#include "ui/dialogs/menu.h"

#include <stdlib.h>
#include <string.h>

#include "base/arena.h"
#include "base/memory.h"
#include "ui/widgets/field.h"

enum {
    WIDEST_MENU = 136,
    WIDEST_COLUMN = 28,
    DETAIL_LINES = 2,
    LEAST_DETAIL = 24, /* columns, in which it adds something to a title */
};

typedef struct {
    int value;
    const char *mark;
    const char *title;
    const char *label;
    const char *note;
    const char *detail;
    int rank; /* under the filter: lower is better */
    int order;
} MenuItem;

struct Menu {
    Dialog dialog;
    App *app;
    char title[128];
    MenuChosen *chosen;
    void (*tab)(App *app);
    MenuItem *items; /* those that match come first */
    size_t capacity;
    int count;
    int title_width; /* with the mark */
    int widths[3];
    Field filter;
    List list;
    Arena texts;
};

enum {
    RANK_EXACT,
    RANK_PREFIX,
    RANK_LABEL,
    RANK_WORDS,
    RANK_HIDDEN,
};

static bool has_every_word(const MenuItem *item, const char *words)
{
    while (*(words += strspn(words, " "))) {
        char word[128];
        size_t length = strcspn(words, " ");
        snprintf(word, sizeof word, "%.*s", (int)length, words);
        if (!strcasestr(item->label, word) && !strcasestr(item->note, word) &&
            !strcasestr(item->detail, word) && !strcasestr(item->title, word))
            return false;
        words += length;
    }
    return true;
}

static int rank_of(const MenuItem *item, const char *filter)
{
    const char *found = strcasestr(item->label, filter);
    if (found == item->label)
        return *filter && !item->label[strlen(filter)] ? RANK_EXACT : RANK_PREFIX;
    if (found)
        return RANK_LABEL;
    return has_every_word(item, filter) ? RANK_WORDS : RANK_HIDDEN;
}

static int compare_items(const void *left, const void *right)
{
    const MenuItem *a = left;
    const MenuItem *b = right;
    return a->rank != b->rank ? a->rank - b->rank : a->order - b->order;
}

static void apply_filter(Menu *menu)
{
    menu->list = (List){0};
    for (int i = 0; i < menu->count; i++) {
        menu->items[i].rank = rank_of(&menu->items[i], menu->filter.text);
        menu->list.count += menu->items[i].rank != RANK_HIDDEN;
    }
    if (menu->count > 0)
        qsort(menu->items, menu->count, sizeof *menu->items, compare_items);
}

static void choose(App *app, Menu *menu, int row)
{
    if (row >= menu->list.count)
        return;
    dialog_close(&menu->dialog);
    menu->chosen(app, menu->items[row].value);
}

static void click_row(App *app, int row)
{
    choose(app, (Menu *)dialog_top(app), row);
}

void menu_draw_rows(App *app, const Dialog *dialog, List *list, Rect area, MenuRow *write,
                    Clicked *clicked)
{
    list_fit(list, list->count, area.height);
    for (int row = list->first; row < list->first + list->shown; row++) {
        Pen pen =
            pen_lines(&app->canvas, (Rect){area.x, area.y + row - list->first, area.width, 1});
        if (!write(dialog, &pen, row))
            continue;
        if (row == list->selected)
            canvas_restyle(&app->canvas, pen.area, STYLE_SELECTED);
        app_clickable(app, pen.area, clicked, row);
    }
    draw_scrollbar(&app->canvas, area, list->first, list->shown, list->count);
}

static bool write_item(const Dialog *dialog, Pen *pen, int row)
{
    const Menu *menu = (const Menu *)dialog;
    const MenuItem *item = &menu->items[row];
    if (menu->title_width > 0)
        pen_cell(pen, STYLE_BOLD, menu->title_width, "%s %s", *item->mark ? item->mark : " ",
                 item->title);
    pen_cell(pen, menu->title_width > 0 ? INK_PLAIN : STYLE_BOLD, menu->widths[0], "%s",
             item->label);
    pen_cell(pen, INK_ACCENT, menu->widths[1], "%s", item->note);
    if (menu->title_width == 0 || pen->area.width - pen->x >= LEAST_DETAIL)
        pen_name(pen, INK_PLAIN, item->detail, pen->area.width);
    return true;
}

static Rect draw_menu(App *app, Dialog *dialog, Rect area)
{
    Menu *menu = (Menu *)dialog;
    int wanted = menu->title_width + menu->widths[0] + menu->widths[1] + menu->widths[2] + 4;
    int width = int_min(int_clamp(wanted, 44, WIDEST_MENU), area.width - 2);
    int detail_lines = wanted - 2 > width ? DETAIL_LINES + 1 : 0;
    Rect box = rect_centred(area, width, int_max(menu->count, 1) + 4 + detail_lines);
    Rect inside = draw_box(&app->canvas, box, "%s", menu->title);

    Pen pen = pen_lines(&app->canvas, rect_cut_top(&inside, 2));
    pen_write(&pen, INK_FAINT, "Type to filter: ");
    field_draw(&menu->filter, &app->canvas, pen_take(&pen, inside.width), true);

    /* Where the rows are cut short, the selected one is spelled out below them. */
    pen = pen_wrapping(&app->canvas, rect_cut_bottom(&inside, detail_lines));
    menu_draw_rows(app, dialog, &menu->list, inside, write_item, click_row);
    if (menu->list.count > 0) {
        pen_print(&pen, INK_FAINT, "\n%s", menu->items[menu->list.selected].detail);
    } else {
        pen = pen_lines(&app->canvas, inside);
        pen_write(&pen, INK_FAINT, "Nothing matches.");
    }
    return box;
}

static void menu_input(App *app, Dialog *dialog, const Input *input)
{
    Menu *menu = (Menu *)dialog;
    if (input->key == INPUT_ENTER) {
        choose(app, menu, menu->list.selected);
    } else if (input->key == INPUT_TAB && menu->tab) {
        dialog_close(dialog);
        menu->tab(app);
    } else if (!list_key(&menu->list, input->key, false) && field_key(&menu->filter, input->key)) {
        apply_filter(menu);
    }
}

static void release_menu(Dialog *dialog)
{
    Menu *menu = (Menu *)dialog;
    free(menu->items);
    arena_free(&menu->texts);
}

Menu *menu_open(App *app, const char *title, MenuChosen *chosen)
{
    static const DialogKind kind = {draw_menu, menu_input, release_menu};
    static const char *const hints[] = {"↑/↓", "move", "Enter", "choose", "Esc", "close", NULL};
    Menu *menu = dialog_open(app, &kind, sizeof *menu, hints);
    if (menu) {
        snprintf(menu->title, sizeof menu->title, "%s", title);
        menu->app = app;
        menu->chosen = chosen;
    }
    return menu;
}

void menu_add(Menu *menu, int value, const char *label, const char *note, const char *detail)
{
    if (!menu)
        return;
    MenuItem item = {.value = value,
                     .mark = "",
                     .title = "",
                     .label = arena_string(&menu->texts, label),
                     .note = arena_string(&menu->texts, note),
                     .detail = arena_string(&menu->texts, detail),
                     .order = menu->count};
    Error error;
    if (!arena_ok(&menu->texts, &error) ||
        !GROW(menu->items, menu->capacity, menu->count + 1, &error)) {
        app_fail(menu->app, &error);
        return;
    }
    menu->items[menu->count++] = item;
    menu->list.count = menu->count;

    const char *texts[] = {label, note, detail};
    for (int i = 0; i < COUNT_OF(texts); i++) {
        int width = *texts[i] ? canvas_text_width(&menu->app->canvas, texts[i]) + 2 : 0;
        menu->widths[i] = int_max(menu->widths[i], i < 2 ? int_min(width, WIDEST_COLUMN) : width);
    }
}

void menu_title_last(Menu *menu, const char *mark, const char *title)
{
    if (!menu || menu->count == 0)
        return;
    menu->items[menu->count - 1].mark = mark;
    menu->items[menu->count - 1].title = title;
    menu->title_width =
        int_max(menu->title_width, canvas_text_width(&menu->app->canvas, title) + 4);
}

void menu_select_last(Menu *menu)
{
    if (menu && menu->count > 0)
        menu->list.selected = menu->count - 1;
}

void menu_set_tab(Menu *menu, void (*open)(App *app), const char *const *hints)
{
    if (menu) {
        menu->tab = open;
        menu->dialog.hints = hints;
    }
}
