#include "ui/widgets/list.h"

#include "ui/terminal/canvas.h"
#include "ui/terminal/input.h"

void list_fit(List *list, int count, int height)
{
    list->count = count;
    list->shown = int_clamp(height, 0, count);
    list->selected = int_clamp(list->selected, 0, count - 1);
    list->first = int_clamp(list->first, list->selected - list->shown + 1, list->selected);
    list->first = int_clamp(list->first, 0, count - list->shown);
}

static int rows_moved(const List *list, int key)
{
    switch (key) {
    case 'k':
    case INPUT_UP:
    case INPUT_WHEEL_UP:
        return -1;
    case 'j':
    case INPUT_DOWN:
    case INPUT_WHEEL_DOWN:
        return 1;
    case INPUT_PAGE_UP:
        return -int_max(list->shown, 1);
    case INPUT_PAGE_DOWN:
        return int_max(list->shown, 1);
    case INPUT_HOME:
        return -list->count - 1;
    case INPUT_END:
        return list->count + 1;
    default:
        return 0;
    }
}

bool list_key(List *list, int key, bool letters)
{
    int rows = !letters && input_is_text(key) ? 0 : rows_moved(list, key);
    if (rows != 0)
        list->selected = int_clamp(list->selected + rows, 0, list->count - 1);
    return rows != 0;
}
