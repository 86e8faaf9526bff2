#include "ui/dialogs/export.h"

#include "format/svg.h"
#include "ui/dialogs/menu.h"
#include "ui/dialogs/prompt.h"
#include "ui/terminal/canvas_svg.h"

static void ask_file(App *app, int index)
{
    const Export *export = &app->screen->exports[index];
    export_open(app, "Export", export->file, export->write);
}

void export_choose(App *app)
{
    const Export *exports = app->screen->exports;
    Menu *menu = menu_open(app, "Export", ask_file);
    for (int i = 0; exports[i].name; i++)
        menu_add(menu, i, exports[i].name, exports[i].file, exports[i].summary);
}

/* The screen draws once more, without the dialog, on a canvas of its own. */
bool export_picture(App *app, FILE *stream, Error *error)
{
    Canvas shown = app->canvas;
    Canvas slide = {.ascii = shown.ascii};
    if (!canvas_resize(&slide, shown.width, shown.height - 2, error))
        return false;
    app->canvas = slide;
    Rect area = {0, 0, slide.width, slide.height};
    Pen pen = pen_lines(&app->canvas, rect_inset(rect_cut_top(&area, 1), 1, 0));
    app->screen->headline(app, &pen);
    if (app->screen->arrange)
        app->screen->arrange(app, area);
    app->screen->draw(app, area);
    app->canvas = shown;
    canvas_svg_begin(&slide, stream, app->session->instance->name);
    canvas_write_svg(&slide, stream);
    svg_end(stream);
    canvas_free(&slide);
    return true;
}
