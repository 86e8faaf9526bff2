#include "ui/dialogs/help.h"

#include "ui/dialogs/glossary.h"
#include "ui/dialogs/menu.h"

/* A menu's value is a table and a row in it. The first tables are the screens'. */
enum {
    TABLE_GLOBAL = SCREEN_LIMIT,
    TABLE_COMPANION,
    TABLE_SCREENS, /* its rows are the screens themselves */
    TABLE_ROWS = 256,
};

static const Action *table_of(const App *app, int table)
{
    if (table == TABLE_COMPANION)
        return app->companion ? app->companion->actions : NULL;
    return table == TABLE_GLOBAL ? app->wiring->actions : screen_at(app, table)->actions;
}

static void run_chosen(App *app, int value)
{
    int table = value / TABLE_ROWS;
    int row = value % TABLE_ROWS;
    if (table == TABLE_SCREENS) {
        app_show(app, screen_at(app, row));
        return;
    }
    if (table < SCREEN_LIMIT && screen_at(app, table) != app->screen) {
        app_show(app, screen_at(app, table));
        /* Its actions may rely on its having been updated and laid out. */
        app_update(app);
        app_draw(app);
    }
    const Action *actions = table_of(app, table);
    if (actions && action_applies(&actions[row], app))
        actions[row].run(app);
    else
        app_say(app, "That does not apply just now.");
}

static void write_keys(const Action *action, char *keys, size_t room)
{
    int used = 0;
    keys[0] = '\0';
    for (int i = 0; i < ACTION_KEYS && action->keys[i]; i++)
        used += snprintf(keys + used, room - used, "%s%s", i ? " " : "",
                         input_name(action->keys[i]).text);
}

/* The palette lists every action by its name. The help lists those with keys, under their groups.
 */
typedef enum {
    LIST_BY_NAME,
    LIST_APPLYING,
    LIST_OTHERS,
} Listed;

/* A `heading` stands beside the first row that follows it, and is then used up. */
static void add_table(const App *app, Menu *menu, int table, Listed listed, const char **heading)
{
    const Action *actions = table_of(app, table);
    bool elsewhere = table < SCREEN_LIMIT && screen_at(app, table) != app->screen;
    for (int row = 0; actions && actions[row].name; row++) {
        const Action *action = &actions[row];
        char keys[ACTION_KEYS * sizeof(KeyName)];
        char help[256];
        write_keys(action, keys, sizeof keys);
        if (!action->run && listed == LIST_APPLYING)
            *heading = action->help;
        if (!action->run || (listed != LIST_BY_NAME &&
                             (!*keys || action_applies(action, app) != (listed == LIST_APPLYING))))
            continue;
        snprintf(help, sizeof help, "%s%s%s", elsewhere ? screen_at(app, table)->title : "",
                 elsewhere ? ": " : "", action->help);
        menu_add(menu, table * TABLE_ROWS + row, listed == LIST_BY_NAME ? action->name : *heading,
                 spell_keys(app, keys).text, help);
        *heading = "";
    }
}

static void add_screens(const App *app, Menu *menu, bool by_name)
{
    for (int i = 0; screen_at(app, i); i++) {
        char help[64];
        snprintf(help, sizeof help, "go to the %s screen", screen_at(app, i)->title);
        menu_add(menu, TABLE_SCREENS * TABLE_ROWS + i,
                 by_name ? screen_at(app, i)->name
                 : i     ? ""
                         : "Screens",
                 screen_tab_at(app, i) ? input_name('1' + i).text : "", help);
    }
}

static Menu *open_actions(App *app, const char *title, bool by_name)
{
    Menu *menu = menu_open(app, title, run_chosen);
    const int tables[] = {TABLE_COMPANION, screen_index(app, app->screen), TABLE_GLOBAL};
    const char *headings[] = {"Lesson", app->screen->title, "Anywhere"};
    const char *others = "Not now";
    for (int i = 0; i < COUNT_OF(tables); i++)
        add_table(app, menu, tables[i], by_name ? LIST_BY_NAME : LIST_APPLYING, &headings[i]);
    add_screens(app, menu, by_name);
    for (int i = 0; !by_name && i < COUNT_OF(tables); i++)
        add_table(app, menu, tables[i], LIST_OTHERS, &others);
    return menu;
}

void help_open(App *app)
{
    static const char *const hints[] = {"↑/↓",      "move", "Enter", "choose", "Tab",
                                        "glossary", "Esc",  "close", NULL};
    char title[96];
    snprintf(title, sizeof title, "Keys of the %s screen · Tab: glossary", app->screen->title);
    menu_set_tab(open_actions(app, title, false), help_explain, hints);
}

void help_explain(App *app)
{
    glossary_open(app, help_open);
}

void palette_open(App *app)
{
    Menu *menu = open_actions(app, "Find an action", true);
    for (int table = 0; screen_at(app, table); table++)
        if (screen_at(app, table) != app->screen)
            add_table(app, menu, table, LIST_BY_NAME, &(const char *){""});
}
