#include "ui/widgets/bins.h"

#include <math.h>

#include "picture/plot.h"
#include "ui/widgets/marks.h"
#include "ui/widgets/shades.h"
#include "ui/widgets/shapes.h"

#define LIT_STYLE (INK_ACCENT | STYLE_BOLD)

/* The parts of a flight: up or hovering, across, and down. */
#define ACROSS_FROM 0.35
#define DOWN_FROM 0.6

enum {
    WIDEST_PITCH = 12,
    TALLEST_UNIT = 5,
    LEAST_HEIGHT = 3,
};

int bins_pitch(Rect area, int count)
{
    return area.height < LEAST_HEIGHT
               ? 0
               : int_clamp((area.width - BINS_AXIS) / count, 0, WIDEST_PITCH);
}

static bool is_lit(const Bins *bins, int bin)
{
    for (int i = 0; i < bins->lit_count; i++)
        if (bins->lit[i] == bin)
            return true;
    return false;
}

static double rows_of(const BinsFrame *frame, double load)
{
    return fmin(load / frame->top, 1) * frame->plot.height;
}

/* The row that holds the top of this load. */
static int row_of(const BinsFrame *frame, double load)
{
    return frame->plot.y + frame->plot.height - (int)ceil(rows_of(frame, load) - 1e-6);
}

static double tick_step(const Bins *bins, double top, int height)
{
    double unit = style_unit(bins->style);
    int ticks = bins->whole && top <= height ? height : int_max(height / 2, 1);
    double step = scale_step(top / unit, ticks) * unit;
    /* Low bins would have one number at most, which makes no scale. */
    while (2 * step > top && height >= 3 && ticks < height)
        step = scale_step(top / unit, ++ticks) * unit;
    return bins->whole ? fmax(step, 1) : step;
}

/* The least top from the scale up at which each tick has the same whole number of rows. */
static double even_top(const Bins *bins, int height)
{
    double top = bins->scale > 0 ? bins->scale : 1;
    double step = tick_step(bins, top, height);
    double rows =
        fmin(floor(height * step / top), bins->whole && step == 1 ? TALLEST_UNIT : height);
    return rows >= 1 && step <= top ? height * step / rows : top;
}

static void write_tick(Canvas *canvas, const BinsFrame *frame, int y, const char *label)
{
    Pen pen = pen_lines(canvas, (Rect){frame->plot.x - BINS_AXIS - 1, y, BINS_AXIS, 1});
    pen.x = int_max(0, BINS_AXIS - text_width(label));
    pen_try(&pen, INK_FAINT, "%s", label);
}

/* The ticks are all round and evenly apart; the level's number is the legend's to give. */
static void draw_scale(Canvas *canvas, const BinsFrame *frame, const Bins *bins)
{
    Rect plot = frame->plot;
    double step = tick_step(bins, bins->scale > 0 ? bins->scale : 1, plot.height);
    for (int tick = 1; tick <= plot.height && tick * step <= frame->top * (1 + 1e-9); tick++) {
        double load = tick * step;
        write_tick(canvas, frame, row_of(frame, load),
                   text_brief(load / style_unit(bins->style)).text);
        /* The number is true at the top of its row. Whole blocks show that by themselves. */
        if (!bins->whole && !canvas->ascii)
            canvas_put(canvas, plot.x - 1, row_of(frame, load), L'▔', INK_FAINT);
    }
    if (bins->style.suffix)
        write_tick(canvas, frame, plot.y - 1, bins->style.suffix);
    if (bins->level > 0 && bins->level <= frame->top)
        canvas_fill(canvas, (Rect){plot.x, row_of(frame, bins->level), plot.width, 1}, L'╌',
                    INK_FAINT);
}

static bool block_of(const Bins *bins, int bin, int index, BinBlock *block)
{
    if (bins->block)
        return bins->block(bins, bin, index, block);
    double load = bins->loads[bin - bins->first];
    *block = (BinBlock){.top = bins->whole ? index + 1 : load};
    return bins->whole ? index < load : index == 0;
}

/* A block ends in a thin gap. ASCII has none, so there the blocks take turns with two signs. */
static void draw_block(Canvas *canvas, Rect cells, Style style, bool shaded, bool gapless)
{
    bool has_shade = style == INK_A || style == INK_B;
    style += shaded && has_shade;
    canvas_fill(canvas, cells, canvas->ascii && shaded ? L'▓' : L'█', style);
    if (!canvas->ascii && !gapless)
        canvas_fill(canvas, rect_cut_top(&cells, 1), L'▇', style);
}

/* Takes the bottom row of the cells, if the text fits. The top row holds the gap. */
static void write_inside(Canvas *canvas, Rect *cells, Style ink, const char *text)
{
    int width = text ? canvas_text_width(canvas, text) : 0;
    if (width == 0 || width > cells->width || cells->height < 2)
        return;
    Rect row = rect_cut_bottom(cells, 1);
    canvas_fill(canvas, row, ' ', ink | STYLE_REVERSE);
    Pen pen = pen_lines(canvas, rect_centred(row, width, 1));
    pen_name(&pen, ink | STYLE_REVERSE, text, width);
}

static void write_block(Canvas *canvas, Rect cells, Style ink, const BinBlock *block)
{
    rect_cut_bottom(&cells, int_max(cells.height - 2, 0) / 2);
    if (cells.height > 2 || !block->name)
        write_inside(canvas, &cells, ink, block->size);
    write_inside(canvas, &cells, ink, block->name);
}

/* A selected block is seen however small it is. */
static void draw_thin_selection(Canvas *canvas, const BinsFrame *frame, const Bins *bins, int bin)
{
    Rect column = bins_place(frame, bins, bin);
    BinBlock block = {0};
    double bottom = 0;
    for (int i = 0; block_of(bins, bin, i, &block); i++, bottom = block.top)
        if (block.selected && block.top > bottom && rows_of(frame, block.top - bottom) < 1.5) {
            Rect row = {column.x, row_of(frame, (bottom + block.top) / 2), column.width, 1};
            canvas_erase(canvas, row);
            canvas_fill(canvas, row, MARK_CODE(MARK_IN_HAND), STYLE_IN_HAND);
        }
}

static void draw_bin(Canvas *canvas, const BinsFrame *frame, const Bins *bins, int bin)
{
    Rect column = bins_place(frame, bins, bin);
    double load = bins->loads[bin - bins->first];
    double height = rows_of(frame, load) + 1e-6;
    /* In ASCII a part of a row has a sign of its own, which would seem another job. */
    if (canvas->ascii && bins->block && height >= 0.5)
        height = round(height);
    bool has_rest = height - floor(height) > 1.0 / 16;
    int drawn = 0;
    /* Without a gap between bins, neighbours differ in shade; and blocks of many sizes would be a
     * patchwork. */
    bool shaded = frame->pitch == 1 && bin % 2;
    bool solid = bins->whole ? bins_merge_units(frame) : frame->pitch == 1;
    BinBlock block = {0};
    if (is_lit(bins, bin)) {
        int middle = column.x + column.width / 2;
        canvas_fill(canvas, (Rect){middle, column.y, 1, column.height}, L'┊', INK_ACCENT);
        canvas_put(canvas, middle, column.y - 1, MARK_CODE(MARK_CANDIDATE), LIT_STYLE);
    }
    /* Blocks of less than a row could not be told apart. */
    bool plain = !bins->block && frame->top > frame->plot.height;
    int next = 0;
    bool continued = false; /* the last block, into the part of a row above it */
    while (!plain && drawn < (int)height && block_of(bins, bin, next++, &block)) {
        int rows = int_min((int)lround(rows_of(frame, block.top)), (int)height) - drawn;
        if (rows < 1)
            continue;
        Rect cells = rect_cut_bottom(&column, rows);
        bool goes_on = has_rest && drawn + rows == (int)height &&
                       rows_of(frame, block.top) >= (drawn + rows + height) / 2;
        if (block.selected)
            canvas_fill(canvas, cells, MARK_CODE(MARK_IN_HAND), STYLE_IN_HAND);
        else
            draw_block(canvas, cells, block.ink ? block.ink : bins->ink, shaded, solid || goes_on);
        write_block(canvas, cells,
                    block.selected
                        ? INK_ACCENT
                        : block.ink + (shaded && (block.ink == INK_A || block.ink == INK_B)),
                    &block);
        drawn += rows;
        shaded ^= !solid;
        continued = goes_on && !solid;
    }
    if (load <= 0 || column.height == 0 || (drawn > 0 && height - drawn <= 1.0 / 16))
        return;
    /* What is less than a row takes the ink of the block in its middle. */
    for (bool more = bins->block != NULL; more && rows_of(frame, block.top) < (drawn + height) / 2;)
        more = block_of(bins, bin, next++, &block);
    Style ink = block.ink ? block.ink : bins->ink;
    draw_column(
        canvas, column, (height - drawn) / column.height,
        ink + (shaded != continued && (solid || continued) && (ink == INK_A || ink == INK_B)));
}

/* Writes it centred on the span, unless it would touch the label before. */
static void write_label(Pen *pen, int x, int span, Style style, const char *text)
{
    int width = canvas_text_width(pen->canvas, text);
    int start = x + int_max(0, (span - width) / 2);
    if (start < pen->x || start + width > pen->area.width)
        return;
    pen->x = start;
    pen_name(pen, style, text, width);
    pen->x++;
}

/* Each group's name under its span, if they all fit. */
static bool write_groups(Pen *pen, const BinsFrame *frame, const Bins *bins)
{
    const Roster *names = bins->names;
    int previous_end = -1;
    if (!names || names->count != bins->count || !names->groups[0].name)
        return false;
    for (int writing = 0; writing < 2; writing++, previous_end = -1) {
        for (int i = 0; i < names->group_count; i++) {
            const Group *group = &names->groups[i];
            int width = group->name ? canvas_text_width(pen->canvas, group->name) : 0;
            int x = group->first * frame->pitch;
            int end = x + group->count * frame->pitch - 1;
            /* The first may reach back under the scale. */
            int start = int_min(x, end - width);
            if (start <= previous_end - (i ? 0 : BINS_AXIS) || !group->name)
                return false;
            previous_end = end;
            if (!writing)
                continue;
            canvas_fill(pen->canvas, (Rect){frame->plot.x + x, pen->area.y, end - x, 1}, L'─',
                        INK_FRAME);
            write_label(pen, BINS_AXIS + start, end - start, INK_FAINT, group->name);
        }
    }
    return true;
}

static void draw_labels(Canvas *canvas, const BinsFrame *frame, const Bins *bins, int y)
{
    Pen pen = pen_lines(canvas,
                        (Rect){frame->plot.x - BINS_AXIS, y, frame->plot.width + BINS_AXIS + 1, 1});
    Labelling labelling = {.letters = -1,
                           .width = snprintf(NULL, 0, "%d", bins->first + bins->count - 1)};
    if (bins->names)
        labelling = roster_labelling(bins->names, frame->pitch - 1);
    if (labelling.letters < 0 && write_groups(&pen, frame, bins))
        return;
    int stride = (int)fmax(1, scale_step(labelling.width + 1.0, frame->pitch));
    for (int index = 0; index < bins->count; index++) {
        int bin = bins->first + index;
        Label label;
        snprintf(label.text, sizeof label.text, "%d", bin);
        if (bin % stride == 0)
            write_label(&pen, BINS_AXIS + index * frame->pitch, frame->width,
                        is_lit(bins, bin) ? LIT_STYLE : INK_FAINT,
                        (bins->names ? roster_label(&labelling, bin) : label).text);
    }
}

/* The floor shows where an empty bin is. */
static void draw_floor(Canvas *canvas, const BinsFrame *frame, const Bins *bins, int bin)
{
    Rect floor = bins_place(frame, bins, bin);
    floor.y += floor.height;
    floor.height = 1;
    canvas_fill(canvas, floor, L'▔', is_lit(bins, bin) ? LIT_STYLE : INK_FRAME);
    if (bins->marked && bins->marked[bin] && floor.width > 0)
        canvas_put(canvas, floor.x + floor.width / 2, floor.y, MARK_CODE(MARK_DENSEST),
                   STYLE_DENSEST);
}

BinsFrame bins_draw_floor(Canvas *canvas, Rect area, const Bins *bins)
{
    BinsFrame frame = {.pitch = bins_pitch(area, bins->count)};
    frame.width = frame.pitch - (frame.pitch > 1) - (frame.pitch > 6);
    Rect labels = rect_cut_bottom(&area, area.height >= 6);
    rect_cut_bottom(&area, 1);
    rect_cut_top(&area, 1);
    rect_cut_left(&area, BINS_AXIS);
    frame.plot =
        rect_centred(area, bins->count * frame.pitch - (frame.pitch - frame.width), area.height);
    frame.top = even_top(bins, area.height);
    for (int bin = bins->first; bin < bins->first + bins->count; bin++)
        draw_floor(canvas, &frame, bins, bin);
    if (labels.height > 0)
        draw_labels(canvas, &frame, bins, labels.y);
    return frame;
}

BinsFrame bins_draw(Canvas *canvas, Rect area, const Bins *bins)
{
    if (bins_pitch(area, bins->count) == 0)
        return shades_draw(canvas, area, bins);
    BinsFrame frame = bins_draw_floor(canvas, area, bins);
    draw_scale(canvas, &frame, bins);
    for (int bin = bins->first; bin < bins->first + bins->count; bin++) {
        draw_bin(canvas, &frame, bins, bin);
        if (bins->block && is_lit(bins, bin))
            draw_thin_selection(canvas, &frame, bins, bin);
    }
    return frame;
}

/* Slow at both ends of the part of a flight from `start` to `end`. */
static double ease(double progress, double start, double end)
{
    double way = fmax(0, fmin((progress - start) / (end - start), 1));
    return way * way * (3 - 2 * way);
}

static double hover_column(const BinsFrame *frame, const Bins *bins)
{
    double sum = 0;
    for (int i = 0; i < bins->lit_count; i++)
        sum += bins_place(frame, bins, bins->lit[i]).x;
    return bins->lit_count ? sum / bins->lit_count : frame->plot.x + frame->plot.width / 2.0;
}

void bins_draw_flight(Canvas *canvas, const BinsFrame *frame, const Bins *bins, BinFlight flight)
{
    Rect block = bins_place(frame, bins, flight.to);
    if (block.width == 0 || frame->columns)
        return;
    Rect from = bins_place(frame, bins, flight.from);
    int sky = frame->plot.y - 1;
    int height = int_max(1, (int)lround(rows_of(frame, flight.load)));
    double start_x = from.width ? from.x : hover_column(frame, bins);
    double start_y =
        from.width ? row_of(frame, bins->loads[flight.from - bins->first]) - height : sky;
    double end_y = row_of(frame, bins->loads[flight.to - bins->first]) - height;
    double fall = fmax(0, (flight.progress - DOWN_FROM) / (1 - DOWN_FROM));
    double y = fall > 0 ? sky + fall * fall * (end_y - sky)
                        : start_y + ease(flight.progress, 0, ACROSS_FROM) * (sky - start_y);
    block.x =
        (int)lround(start_x + ease(flight.progress, ACROSS_FROM, DOWN_FROM) * (block.x - start_x));
    block.y = int_max(sky, (int)lround(y));
    block.height = height;
    canvas_erase(canvas, block);
    canvas_fill(canvas, block, canvas->ascii ? L'▒' : L'█', LIT_STYLE);
}
