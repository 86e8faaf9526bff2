#include "ui/screens/steps/film.h"

#include <locale.h>
#include <stdlib.h>

#include "format/svg.h"
#include "ui/screens/steps/picture.h"
#include "ui/terminal/canvas_svg.h"

#define FRAME_SECONDS 6.0

enum {
    WIDTH = 100,
    HEIGHT = 26,
};

bool film_write(const Explanation *explanation, FILE *stream, Error *error)
{
    Canvas canvas = {0};
    if (!canvas_resize(&canvas, WIDTH, HEIGHT, error))
        return false;
    /* The file is UTF-8 whatever the locale, in which characters may have no width. */
    locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    locale_t before = uselocale(unicode);
    canvas.ascii = MB_CUR_MAX == 1;
    Phrase title = {""};
    APPEND(title.text, "%s, step by step", explanation->plan->planner->title);
    canvas_svg_begin(&canvas, stream, title.text);
    for (int index = 0; index < explanation->count; index++) {
        StepView view = {&canvas, explanation, index, &explanation->steps[index], -1, -1};
        Rect area = {0, 0, WIDTH, HEIGHT};
        Pen pen = pen_lines(&canvas, rect_inset(rect_cut_top(&area, 1), 1, 0));
        canvas_clear(&canvas);
        write_progress(&pen, &view);
        draw_step(&view, area);
        svg_frame_begin(stream, index, explanation->count, FRAME_SECONDS);
        canvas_write_svg(&canvas, stream);
        svg_frame_end(stream);
    }
    svg_end(stream);
    uselocale(before);
    if (unicode)
        freelocale(unicode);
    canvas_free(&canvas);
    return true;
}
