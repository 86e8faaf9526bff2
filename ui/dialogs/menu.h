/* A list to choose from, which typing filters. */
#ifndef SLBR_UI_MENU_H
#define SLBR_UI_MENU_H

#include "ui/app/app.h"
#include "ui/widgets/list.h"

/* The other two take the NULL of a failure. */
typedef struct Menu Menu;
typedef void MenuChosen(App *app, int value);
Menu *menu_open(App *app, const char *title, MenuChosen *chosen);

/* Copies its texts, which make three columns; any may be "". */
void menu_add(Menu *menu, int value, const char *label, const char *note, const char *detail);

/* Puts a title, after a mark that may be "", before the label of the row that was added last. Both
 * must outlast the menu. */
void menu_title_last(Menu *menu, const char *mark, const char *title);

/* Starts on the row that was added last. */
void menu_select_last(Menu *menu);

/* Tab then closes the menu and calls `open`. `hints` replace the menu's own. */
void menu_set_tab(Menu *menu, void (*open)(App *app), const char *const *hints);

/* The rows in view of any dialog's list. `write` returns whether the row can be chosen. */
typedef bool MenuRow(const Dialog *dialog, Pen *pen, int row);
void menu_draw_rows(App *app, const Dialog *dialog, List *list, Rect area, MenuRow *write,
                    Clicked *clicked);

#endif
