#include "ui/screens/instance/group_name.h"

#include <string.h>

#include "base/text.h"

void write_group_name(Pen *pen, Style style, int width, const Roster *roster, const Group *group)
{
    Rect cell = pen_take(pen, width);
    Pen inner = pen_lines(pen->canvas, cell);
    char letter = roster->noun[0];
    canvas_fill(pen->canvas, cell, ' ', style);
    if (!group->name) {
        pen_print(&inner, style, "%c%d", letter, group->first);
        if (group->count > 1 &&
            !pen_try(&inner, style, "…%c%d", letter, group->first + group->count - 1))
            pen_try(&inner, style, " on");
        return;
    }
    const char *name = group->name;
    int excess = canvas_text_width(pen->canvas, name) - cell.width;
    if (excess > 0)
        pen_print(&inner, style & ~STYLE_BOLD, "%d …", group->first);
    for (excess += inner.x; excess > 0 && *name;)
        excess -= canvas_code_width(pen->canvas, text_next(&name));
    pen_name(&inner, style, name, cell.width - inner.x);
}

static OnlyText list_text(const Group *group, bool of_speeds)
{
    OnlyText list = {""};
    size_t used = 0;
    for (int i = 0; i < (of_speeds ? group->speed_count : group->only_count); i++) {
        Name item = {""};
        APPEND(item.text, "%s", of_speeds ? group->speeds[i].machine : group->only[i]);
        if (of_speeds)
            APPEND(item.text, "=%s", text_exact(group->speeds[i].speed).text);
        bool fits = used + strlen(item.text) + 2 * sizeof ", …" < sizeof list.text;
        used += snprintf(list.text + used, sizeof list.text - used, "%s%s", i ? ", " : "",
                         fits ? item.text : "…");
        if (!fits)
            break;
    }
    return list;
}

OnlyText only_text(const Group *group)
{
    return list_text(group, false);
}

OnlyText speeds_text(const Group *group)
{
    return list_text(group, true);
}
