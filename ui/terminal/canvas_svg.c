#include "ui/terminal/canvas_svg.h"

#include <wchar.h>

#include "base/text.h"
#include "format/svg.h"
#include "ui/terminal/glyph.h"
#include "ui/terminal/theme.h"

#define FONT_SIZE 16.6 /* at which a monospaced letter is as wide as a cell */

enum {
    CELL_WIDTH = 10,
    CELL_HEIGHT = 20,
    MARGIN = 10,
    TOP = 50,
};

/* In shares of a cell, from its top left corner. */
typedef struct {
    double x;
    double y;
    double width;
    double height;
} Patch;

void canvas_svg_begin(const Canvas *canvas, FILE *stream, const char *title)
{
    svg_begin(stream, canvas->width * CELL_WIDTH + 2 * MARGIN,
              canvas->height * CELL_HEIGHT + TOP + MARGIN, title);
}

/* xterm's colour of the ink: one of a cube of 216, or a grey. */
static ShortText colour_of(Style style)
{
    static const int levels[] = {0, 95, 135, 175, 215, 255};
    int number = theme_colour(style) - 16;
    ShortText colour = {""};
    if (number < 0)
        return (ShortText){SVG_INK};
    for (int place = 36; place > 0; place /= 6)
        APPEND(colour.text, "%s%02x", place == 36 ? "#" : "",
               number >= 216 ? 8 + 10 * (number - 216) : levels[number / place % 6]);
    return colour;
}

/* Up to two patches that draw the character; none if it is text. */
static int patches_of(uint32_t code, Patch patches[2])
{
    static const wchar_t corners[] = L"┌┐└┘";
    const wchar_t *corner = code ? wcschr(corners, (wchar_t)code) : NULL;
    if (corner) {
        patches[0] = (Patch){(corner - corners) % 2 ? 0 : 0.45, 0.475, 0.55, 0.05};
        patches[1] = (Patch){0.45, corner - corners < 2 ? 0.5 : 0, 0.1, 0.5};
        return 2;
    }
    double rise = ((double)code - L'▁' + 1) / 8;
    if (code >= L'▁' && code <= L'█')
        *patches = (Patch){0, 1 - rise, 1, rise};
    else if (code >= L'▉' && code <= L'▏')
        *patches = (Patch){0, 0, (L'▏' - code + 1) / 8.0, 1};
    else if (code == L'─' || code == L'━')
        *patches = code == L'─' ? (Patch){0, 0.475, 1, 0.05} : (Patch){0, 0.4, 1, 0.2};
    else if (code == L'│')
        *patches = (Patch){0.45, 0, 0.1, 1};
    else
        return 0;
    return 1;
}

static void write_patch(FILE *stream, int x, int y, Patch patch, const char *colour)
{
    svg_box(stream, MARGIN + (x + patch.x) * CELL_WIDTH, TOP + (y + patch.y) * CELL_HEIGHT,
            patch.width * CELL_WIDTH, patch.height * CELL_HEIGHT, colour);
}

static bool is_letter(const Cell *cell)
{
    return cell->code > ' ' && cell->code < 0x7F && !cell->marks[0];
}

/* A word, a run of one shape or a single cell. Each is placed anew, so that no font can drift.
 * Returns its cells. */
static int write_run(FILE *stream, const Cell *cell, int room, int x, int y)
{
    ShortText colour = colour_of(cell->style);
    Patch patches[2];
    Sentence word = {""};
    int shapes = patches_of(cell->code, patches);
    int count = 1;
    while (count < room && cell[count].style == cell->style &&
           (is_letter(cell) ? is_letter(cell + count)
                            : shapes == 1 && patches->width == 1 && cell[count].code == cell->code))
        count++;
    bool reverse = cell->style & STYLE_REVERSE;
    if (reverse)
        write_patch(stream, x, y, (Patch){0, 0, count, 1}, colour.text);
    for (int at = 0; at < shapes; at++) {
        patches[at].width *= count;
        write_patch(stream, x, y, patches[at], reverse ? SVG_PAPER : colour.text);
    }
    if (shapes > 0 || cell->code <= ' ')
        return count;
    for (int at = 0; at < count; at++)
        APPEND(word.text, "%s", glyph_utf8(cell[at].code).text);
    for (int at = 0; at < CELL_MARKS && cell->marks[at]; at++)
        APPEND(word.text, "%s", glyph_utf8(cell->marks[at]).text);
    fputs(cell->style & STYLE_BOLD ? "<g font-weight=\"bold\">" : "", stream);
    svg_text(stream, MARGIN + x * CELL_WIDTH, TOP + (y + 0.5) * CELL_HEIGHT,
             (Lettering){reverse ? SVG_PAPER : colour.text, FONT_SIZE, ANCHOR_START}, word.text);
    fputs(cell->style & STYLE_BOLD ? "</g>" : "", stream);
    return count;
}

void canvas_write_svg(const Canvas *canvas, FILE *stream)
{
    fputs("<g font-family=\"monospace\" shape-rendering=\"crispEdges\">\n", stream);
    for (int y = 0; y < canvas->height; y++)
        for (int x = 0; x < canvas->width;)
            x += write_run(stream, &canvas->cells[y * canvas->width + x], canvas->width - x, x, y);
    fputs("</g>\n", stream);
}
