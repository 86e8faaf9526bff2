#include "ui/widgets/pen.h"

#include <stdarg.h>
#include <stdlib.h>

#include "base/text.h"
#include "ui/terminal/glyph.h"

enum {
    LONGEST_PRINT = 4096,
};

static void put(const Pen *pen, int x, uint32_t code, Style style)
{
    if (pen->y >= 0 && pen->y < pen->area.height && x >= 0)
        canvas_put(pen->canvas, pen->area.x + x, pen->area.y + pen->y, code, style);
    else if (pen->area.height > 0 && pen->y >= pen->area.height && code != ' ')
        canvas_flaw(pen->canvas, "text cut off below", pen->area.x,
                    pen->area.y + pen->area.height - 1);
}

static void wrap_line(Pen *pen)
{
    pen->y++;
    pen->x = pen->indent;
}

static void write_one(Pen *pen, Style style, uint32_t code)
{
    int width = canvas_code_width(pen->canvas, code);
    if (pen->wrap && pen->x + width > pen->area.width) {
        wrap_line(pen);
        if (code == ' ')
            return;
    }
    if (pen->x + width <= pen->area.width) {
        if (width > 0 || pen->x > 0)
            put(pen, pen->x, code, style);
    } else if (pen->x <= pen->area.width && code != ' ') {
        if (pen->y >= 0 && pen->y < pen->area.height && pen->area.width > 0) {
            Rect last = {pen->area.x + pen->area.width - 1, pen->area.y + pen->y, 1, 1};
            if (!pen->shortens)
                canvas_flaw(pen->canvas, "text cut short", last.x, last.y);
            canvas_erase(pen->canvas, last);
            canvas_put(pen->canvas, last.x, last.y, L'…', style);
        }
    } else if (code == ' ') {
        return;
    }
    pen->x += width;
}

static const char *spelling_of(const Pen *pen, uint32_t code)
{
    return pen->canvas->ascii ? glyph_spelling(code) : NULL;
}

static void write_code(Pen *pen, Style style, uint32_t code)
{
    const char *spelling = spelling_of(pen, code);
    if (!spelling)
        write_one(pen, style, code);
    for (; spelling && *spelling; spelling++)
        write_one(pen, style, (unsigned char)*spelling);
}

static int word_width(const Pen *pen, const char *text)
{
    int width = 0;
    for (uint32_t code; (code = text_next(&text)) && code != ' ' && code != '\n';)
        width += canvas_text_width(pen->canvas, glyph_utf8(code).text);
    return width;
}

static void make_room(Pen *pen, int width)
{
    if (pen->wrap && pen->x > pen->indent && pen->x + width > pen->area.width &&
        pen->indent + width <= pen->area.width)
        wrap_line(pen);
}

void pen_write(Pen *pen, Style style, const char *text)
{
    for (uint32_t code = ' '; *text;) {
        if (code == ' ' && pen->wrap)
            make_room(pen, word_width(pen, text));
        code = text_next(&text);
        if (code == '\n')
            pen_newline(pen);
        else
            write_code(pen, style, code);
    }
}

void pen_print(Pen *pen, Style style, const char *format, ...)
{
    char text[LONGEST_PRINT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    pen_write(pen, style, text);
}

bool pen_try(Pen *pen, Style style, const char *format, ...)
{
    char text[LONGEST_PRINT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    Pen trial = *pen;
    trial.area.height = 0;
    pen_write(&trial, style, text);
    bool fits = trial.x <= pen->area.width && pen_height(&trial) <= pen->area.height;
    if (fits)
        pen_write(pen, style, text);
    return fits;
}

Rect pen_take(Pen *pen, int width)
{
    bool visible = pen->y >= 0 && pen->y < pen->area.height;
    Rect taken = {pen->area.x + pen->x, pen->area.y + pen->y,
                  int_clamp(width, 0, pen->area.width - pen->x), visible};
    pen->x += taken.width;
    return taken;
}

static void write_inside(Pen inner, Style style, const char *text)
{
    for (uint32_t code; inner.x <= inner.area.width && (code = text_next(&text));)
        write_code(&inner, style, code);
}

void pen_name(Pen *pen, Style style, const char *text, int width)
{
    width = int_min(width, canvas_text_width(pen->canvas, text));
    make_room(pen, width);
    write_inside((Pen){.canvas = pen->canvas, .area = pen_take(pen, width), .shortens = true},
                 style, text);
}

void pen_cell(Pen *pen, Style style, int width, const char *format, ...)
{
    char text[LONGEST_PRINT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    Rect cell = pen_take(pen, abs(width));
    canvas_fill(pen->canvas, cell, ' ', style);
    int gap = width < 0 ? int_max(0, cell.width - canvas_text_width(pen->canvas, text)) : 0;
    write_inside((Pen){.canvas = pen->canvas, .area = cell, .x = gap}, style, text);
}

void pen_name_cell(Pen *pen, Style style, int width, const char *text)
{
    Rect cell = pen_take(pen, width);
    canvas_fill(pen->canvas, cell, ' ', style);
    write_inside((Pen){.canvas = pen->canvas, .area = cell, .shortens = true}, style, text);
}

void pen_newline(Pen *pen)
{
    pen->y++;
    pen->x = 0;
}

int pen_height(const Pen *pen)
{
    return pen->y + (pen->x > 0);
}
