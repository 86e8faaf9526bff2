#include "ui/terminal/canvas.h"

#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "base/memory.h"
#include "base/text.h"
#include "ui/terminal/glyph.h"

bool canvas_resize(Canvas *canvas, int width, int height, Error *error)
{
    Cell *cells = NEW(Cell, (size_t)width * height, error);
    if (!cells)
        return false;
    free(canvas->cells);
    canvas->cells = cells;
    canvas->width = width;
    canvas->height = height;
    canvas_clear(canvas);
    return true;
}

void canvas_free(Canvas *canvas)
{
    free(canvas->cells);
    *canvas = (Canvas){0};
}

void canvas_clear(Canvas *canvas)
{
    for (int i = 0; i < canvas->width * canvas->height; i++)
        canvas->cells[i] = (Cell){.code = ' '};
    canvas->flaw[0] = '\0';
}

void canvas_flaw(Canvas *canvas, const char *what, int x, int y)
{
    if (!*canvas->flaw)
        snprintf(canvas->flaw, sizeof canvas->flaw, "%s at column %d of row %d", what, x, y);
}

static uint32_t printable(const Canvas *canvas, uint32_t code)
{
    if (code >= ' ' && code < 0x7F)
        return code;
    if (text_is_control(code))
        return '?';
    if (canvas->ascii)
        return glyph_ascii(code);
    return wcwidth((wchar_t)code) < 0 ? '?' : code;
}

int canvas_code_width(const Canvas *canvas, uint32_t code)
{
    code = printable(canvas, code);
    return code < 0x7F ? 1 : wcwidth((wchar_t)code);
}

int canvas_text_width(const Canvas *canvas, const char *text)
{
    int width = 0;
    for (uint32_t code; (code = text_next(&text));) {
        const char *spelling = canvas->ascii ? glyph_spelling(code) : NULL;
        width += spelling ? (int)strlen(spelling) : canvas_code_width(canvas, code);
    }
    return width;
}

static void add_mark(Cell *row, int x, uint32_t code)
{
    Cell *cell = x > 0 && row[x].code == 0 ? &row[x - 1] : &row[x];
    for (int i = 0; i < CELL_MARKS; i++) {
        if (!cell->marks[i]) {
            cell->marks[i] = code;
            return;
        }
    }
}

/* Covering half of a wide character blanks its other half. */
static void vacate(Cell *row, int x, int row_width)
{
    if (row[x].code == 0 && x > 0)
        row[x - 1] = (Cell){.code = ' ', .style = row[x - 1].style};
    if (x + 1 < row_width && row[x + 1].code == 0)
        row[x + 1].code = ' ';
    row[x].code = ' ';
}

void canvas_put(Canvas *canvas, int x, int y, uint32_t code, Style style)
{
    int width = canvas_code_width(canvas, code);
    if (y < 0 || y >= canvas->height || x < 0 || x + width > canvas->width)
        return;
    Cell *row = canvas->cells + y * canvas->width;
    if (width == 0) {
        if (x > 0)
            add_mark(row, x - 1, code);
        return;
    }
    if (row[x].code >= '0' && row[x].code <= '9' && row[x].code != code)
        canvas_flaw(canvas, "an overdrawn number", x, y);
    for (int i = 0; i < width; i++)
        vacate(row, x + i, canvas->width);
    row[x] = (Cell){.code = printable(canvas, code), .style = style};
    if (width == 2)
        row[x + 1] = (Cell){.style = style};
}

void canvas_fill(Canvas *canvas, Rect area, uint32_t code, Style style)
{
    for (int y = area.y; y < area.y + area.height; y++)
        for (int x = area.x; x < area.x + area.width; x++)
            canvas_put(canvas, x, y, code, style);
}

void canvas_erase(Canvas *canvas, Rect area)
{
    bool flawless = !*canvas->flaw;
    canvas_fill(canvas, area, ' ', INK_PLAIN);
    if (flawless)
        canvas->flaw[0] = '\0';
}

void canvas_restyle(Canvas *canvas, Rect area, Style style)
{
    for (int y = int_max(area.y, 0); y < int_min(area.y + area.height, canvas->height); y++)
        for (int x = int_max(area.x, 0); x < int_min(area.x + area.width, canvas->width); x++)
            canvas->cells[y * canvas->width + x].style = style;
}

void canvas_write(const Canvas *canvas, FILE *stream)
{
    for (int y = 0; y < canvas->height; y++) {
        const Cell *row = canvas->cells + y * canvas->width;
        int end = canvas->width;
        while (end > 0 && row[end - 1].code == ' ')
            end--;
        for (int x = 0; x < end; x++) {
            fputs(glyph_utf8(row[x].code).text, stream);
            for (int i = 0; i < CELL_MARKS; i++)
                fputs(glyph_utf8(row[x].marks[i]).text, stream);
        }
        fputc('\n', stream);
    }
}

Rect rect_cut_top(Rect *area, int height)
{
    height = int_clamp(height, 0, area->height);
    area->y += height;
    area->height -= height;
    return (Rect){area->x, area->y - height, area->width, height};
}

Rect rect_cut_bottom(Rect *area, int height)
{
    height = int_clamp(height, 0, area->height);
    area->height -= height;
    return (Rect){area->x, area->y + area->height, area->width, height};
}

Rect rect_cut_left(Rect *area, int width)
{
    width = int_clamp(width, 0, area->width);
    area->x += width;
    area->width -= width;
    return (Rect){area->x - width, area->y, width, area->height};
}

Rect rect_cut_right(Rect *area, int width)
{
    width = int_clamp(width, 0, area->width);
    area->width -= width;
    return (Rect){area->x + area->width, area->y, width, area->height};
}

Rect rect_inset(Rect area, int across, int down)
{
    return (Rect){area.x + across, area.y + down, int_max(area.width - 2 * across, 0),
                  int_max(area.height - 2 * down, 0)};
}

Rect rect_centred(Rect area, int width, int height)
{
    width = int_clamp(width, 0, area.width);
    height = int_clamp(height, 0, area.height);
    return (Rect){area.x + (area.width - width) / 2, area.y + (area.height - height) / 2, width,
                  height};
}

bool rect_holds(Rect area, int x, int y)
{
    return x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
}
