#include "format/svg.h"

#include <math.h>

#include "base/error.h"
#include "base/text.h"

static void write_escaped(FILE *stream, const char *text)
{
    while (*text) {
        const char *start = text;
        uint32_t code = text_next(&text);
        if (code == '<' || code == '>' || code == '&' || code == '"')
            fprintf(stream, "&#%d;", (int)code);
        else if (text_is_control(code) || (code >= TEXT_INVALID && code <= 0xFFFF))
            putc('?', stream);
        else
            fwrite(start, 1, text - start, stream);
    }
}

void svg_begin(FILE *stream, double width, double height, const char *title)
{
    fprintf(stream,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
            "viewBox=\"0 0 %.0f %.0f\" font-family=\"sans-serif\">\n<title>",
            width, height, width, height);
    write_escaped(stream, title);
    fputs("</title>\n", stream);
    svg_box(stream, 0, 0, width, height, SVG_PAPER);
    /* A letter is a little over half as wide as it is high. */
    double size = fmin(20, 1.7 * (width - 40) / fmax(1, text_width(title)));
    svg_text(stream, width / 2, 28, (Lettering){SVG_INK, size, ANCHOR_MIDDLE}, title);
}

void svg_end(FILE *stream)
{
    fputs("</svg>\n", stream);
}

const char *svg_colour(int index)
{
    static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                          "#e69f00", "#56b4e9", "#000000"};
    return colours[index % COUNT_OF(colours)];
}

void svg_line(FILE *stream, double x, double y, double to_x, double to_y, Stroke stroke)
{
    fprintf(stream,
            "<line x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\" stroke=\"%s\" "
            "stroke-width=\"%.1f\"%s/>\n",
            x, y, to_x, to_y, stroke.colour, stroke.width,
            stroke.dashed ? " stroke-dasharray=\"5 4\"" : "");
}

void svg_box(FILE *stream, double x, double y, double width, double height, const char *fill)
{
    fprintf(stream, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>\n", x,
            y, fmax(width, 0), fmax(height, 0), fill);
}

void svg_disc(FILE *stream, double x, double y, double radius, const char *fill, const char *rim)
{
    fprintf(stream, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\" stroke=\"%s\"/>\n", x,
            y, radius, fill, rim);
}

void svg_arrowhead(FILE *stream, double from_x, double from_y, double x, double y, double length,
                   const char *fill)
{
    double way = length / fmax(hypot(x - from_x, y - from_y), 1e-9);
    double back_x = way * (from_x - x);
    double back_y = way * (from_y - y);
    fprintf(stream, "<path d=\"M%.1f %.1fl%.1f %.1fl%.1f %.1fz\" fill=\"%s\"/>\n", x, y,
            back_x + 0.45 * back_y, back_y - 0.45 * back_x, -0.9 * back_y, 0.9 * back_x, fill);
}

void svg_frame_begin(FILE *stream, int index, int count, double seconds)
{
    fprintf(stream, "<g visibility=\"%s\">\n", index == 0 ? "visible" : "hidden");
    if (count > 1)
        fprintf(stream,
                "<animate attributeName=\"visibility\" values=\"hidden;visible;hidden\" "
                "keyTimes=\"0;%.6f;%.6f\" calcMode=\"discrete\" dur=\"%gs\" "
                "repeatCount=\"indefinite\"/>\n",
                (double)index / count, (index + 1.0) / count, count * seconds);
}

void svg_frame_end(FILE *stream)
{
    fputs("</g>\n", stream);
}

void svg_marker(FILE *stream, double x, double y, int index)
{
    static const char *const paths[] = {
        "m-4.5 0a4.5 4.5 0 0 0 9 0a4.5 4.5 0 0 0-9 0",
        "m-4-4h8v8h-8z",
        "m0-6l5.5 10h-11z",
        "m0-6l6 6l-6 6l-6-6z",
        "m0 6l5.5-10h-11z",
    };
    fprintf(stream, "<path d=\"M%.1f %.1f%s\" fill=\"%s\"/>\n", x, y,
            paths[index % COUNT_OF(paths)], svg_colour(index));
}

void svg_text(FILE *stream, double x, double y, Lettering lettering, const char *text)
{
    static const char *const anchors[] = {"start", "middle", "end", "middle"};
    fprintf(stream, "<text x=\"%.1f\" y=\"%.1f\" font-size=\"%.0f\" fill=\"%s\" text-anchor=\"%s\"",
            x, y + 0.35 * lettering.size, lettering.size, lettering.colour,
            anchors[lettering.anchor]);
    if (lettering.anchor == ANCHOR_UPRIGHT)
        fprintf(stream, " transform=\"rotate(-90 %.1f %.1f)\"", x, y);
    putc('>', stream);
    write_escaped(stream, text);
    fputs("</text>\n", stream);
}
