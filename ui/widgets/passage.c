#include "ui/widgets/passage.h"

#include "ui/widgets/shapes.h"

int passage_height(Canvas *canvas, int width, PassageWrite *write, void *context)
{
    Pen pen = pen_wrapping(canvas, (Rect){.width = width});
    write(&pen, context);
    return pen_height(&pen);
}

void draw_passage(Canvas *canvas, Rect area, List *scroll, PassageWrite *write, void *context)
{
    int lines = passage_height(canvas, area.width, write, context);
    list_fit(scroll, int_max(lines - area.height, 0) + 1, area.height);
    Pen pen = pen_wrapping(canvas, area);
    pen.y = -scroll->selected;
    bool flawless = !*canvas->flaw;
    write(&pen, context);
    /* What is below is not cut off: the scroll bar leads to it. */
    if (flawless && lines > area.height)
        canvas->flaw[0] = '\0';
    draw_scrollbar(canvas, area, scroll->selected, area.height, lines);
}
