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

OnlyText only_text(const Group *group)
{
    OnlyText list = {""};
    size_t used = 0;
    for (int i = 0; i < group->only_count; i++) {
        bool fits = used + strlen(group->only[i]) + 2 * sizeof ", …" < sizeof list.text;
        used += snprintf(list.text + used, sizeof list.text - used, "%s%s", i ? ", " : "",
                         fits ? group->only[i] : "…");
        if (!fits)
            break;
    }
    return list;
}
