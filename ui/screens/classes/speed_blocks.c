#include <math.h>
#include <string.h>

#include "base/text.h"
#include "ui/screens/classes/views.h"

/* What the legend must explain. */
enum {
    MARK_BLOCK = 1,
    MARK_THIN = 2,
    MARK_LOST = 4,
    MARK_IDLE = 8,
    MARK_GOAL = 16,
    MARK_BEYOND = 32,
};

typedef struct {
    Canvas *canvas;
    const Instance *instance;
    const Smoothing *smoothing;
    SmoothingStep stage;
    double scale; /* columns for a speed of 1 */
    unsigned marks;
} Picture;

/* The machines that are too slow make a last band, whose speed is 0. */
static SpeedLevel band_at(const Smoothing *smoothing, int index)
{
    if (index < smoothing->level_count)
        return smoothing->levels[index];
    return (SpeedLevel){.first = smoothing->machine_count - smoothing->too_slow,
                        .machines = smoothing->too_slow,
                        .real_power = smoothing->real_power - smoothing->kept_power,
                        .speed_class = NO_CLASS};
}

static double real_speed(const Picture *picture, int rank)
{
    return picture->instance->speeds[picture->smoothing->order[rank]];
}

static bool is_idle(const Picture *picture, const SpeedLevel *band)
{
    return band->speed == 0 || (picture->stage >= STAGE_POOL && band->speed_class == NO_CLASS);
}

static double piece_speed(const Picture *picture, const SpeedLevel *band)
{
    return picture->stage == STAGE_SPLIT && band->speed_class != NO_CLASS
               ? picture->smoothing->classes[band->speed_class].speed
               : band->speed;
}

static Style ink_of(const Picture *picture, const SpeedLevel *band)
{
    return is_idle(picture, band)        ? INK_FAINT
           : picture->stage < STAGE_POOL ? INK_ACCENT
                                         : style_series(band->speed_class);
}

/* Where a band's blocks must end for its pool to be strong enough. */
static double goal_of(const SpeedLevel *band)
{
    return band->closed_power - band->pool_power + band->speed * band->machines;
}

/* The longest band, or a goal a little beyond it, nearly fills the width. Equal blocks are equally
 * wide, where that costs less than a third of it. */
static double scale_for(const Smoothing *smoothing, int width)
{
    double most = smoothing->real_power - smoothing->kept_power;
    for (int i = 0; i < smoothing->level_count; i++)
        most = fmax(most, smoothing->levels[i].real_power);
    double reach = 1.5 * most;
    for (int i = 0; i < smoothing->level_count; i++)
        if (goal_of(&smoothing->levels[i]) <= reach)
            most = fmax(most, goal_of(&smoothing->levels[i]));
    double scale = width / most;
    for (int i = smoothing->level_count - 1; i >= 0; i--) {
        double columns = scale * smoothing->levels[i].speed;
        if (floor(columns) >= columns * 2 / 3)
            return scale * floor(columns) / columns;
    }
    return scale;
}

/* The columns between two amounts of speed. Whatever starts at 0 has at least one. */
static Rect span_of(const Picture *picture, Rect bar, double from, double to)
{
    int left = from > 0 ? int_clamp((int)lround(from * picture->scale), 1, bar.width) : 0;
    int right = int_clamp((int)lround(to * picture->scale), 1, bar.width);
    return (Rect){bar.x + left, bar.y, right - left, bar.height};
}

static void fill_marked(Picture *picture, Rect area, uint32_t code, Style style, unsigned mark)
{
    canvas_fill(picture->canvas, area, code, style);
    picture->marks |= area.width > 0 ? mark : 0;
}

/* A gap parts it from the next, and its speed is written on it if there is room. */
static void draw_block(Picture *picture, Rect block, double speed, Style ink)
{
    Canvas *canvas = picture->canvas;
    NumberText label = text_brief(speed);
    int width = (int)strlen(label.text);
    fill_marked(picture, rect_cut_right(&block, 1), canvas->ascii ? '|' : L'▋', ink, MARK_BLOCK);
    canvas_fill(canvas, block, L'█', ink);
    Pen pen = pen_lines(canvas, rect_centred(block, width, 1));
    if (width <= block.width)
        pen_write(&pen, ink | STYLE_REVERSE | STYLE_BOLD, label.text);
}

/* It may take the column of margin after the bar. */
static void draw_goal(Picture *picture, Rect bar, const SpeedLevel *band)
{
    bool beyond = goal_of(band) * picture->scale > bar.width + 0.5;
    Rect mark = {bar.x + span_of(picture, bar, 0, goal_of(band)).width, bar.y, 1, bar.height};
    fill_marked(picture, mark,
                beyond                   ? L'▶'
                : picture->canvas->ascii ? '!'
                                         : L'┃',
                STYLE_BOLD, beyond ? MARK_BEYOND : MARK_GOAL);
}

static void draw_idle_block(Picture *picture, Rect block)
{
    rect_cut_right(&block, block.width > 1);
    fill_marked(picture, block, L'×', INK_FAINT, MARK_IDLE);
}

static bool has_real_speeds(const Picture *picture, const SpeedLevel *band)
{
    return picture->stage == STAGE_DROP || band->speed == 0;
}

static void draw_band(Picture *picture, Rect bar, const SpeedLevel *band)
{
    bool real = has_real_speeds(picture, band);
    bool idle = is_idle(picture, band);
    double power = real ? band->real_power : band->speed * band->machines;
    double piece = piece_speed(picture, band);
    double least = real ? real_speed(picture, band->first + band->machines - 1) : piece;
    Style ink = ink_of(picture, band);
    if (power < band->real_power)
        fill_marked(picture, span_of(picture, bar, power, band->real_power), L'░', INK_FAINT,
                    MARK_LOST);
    if (picture->stage == STAGE_POOL && band->pool_power < band->closed_power)
        draw_goal(picture, bar, band);
    if (least * picture->scale < 1 - 1e-9) {
        fill_marked(picture, span_of(picture, bar, 0, power), idle ? L'×' : L'▓', ink,
                    idle ? MARK_IDLE : MARK_THIN);
        return;
    }
    int count = real ? band->machines : (int)lround(power / piece);
    double from = 0;
    for (int i = 0; i < count; i++) {
        double speed = real ? real_speed(picture, band->first + i) : piece;
        Rect block = span_of(picture, bar, from, from + speed);
        if (idle)
            draw_idle_block(picture, block);
        else
            draw_block(picture, block, speed, ink);
        from += speed;
    }
}

/* "12 machines of speed 2.6 to 3.6", or briefly "12 × ≥2". */
static void write_members(const Picture *picture, Pen *pen, const SpeedLevel *band, bool brief)
{
    bool real = has_real_speeds(picture, band);
    NumberText high = text_brief(real ? real_speed(picture, band->first) : band->speed);
    NumberText low =
        real ? text_brief(real_speed(picture, band->first + band->machines - 1)) : high;
    bool alike = strcmp(low.text, high.text) == 0;
    if (brief)
        pen_print(pen, STYLE_BOLD, "%s × %s%s", text_brief(band->machines).text, alike ? "" : "≤",
                  high.text);
    else
        pen_print(pen, STYLE_BOLD, "%s of speed %s%s%s",
                  text_counted(band->machines, "machine").text, low.text, alike ? "" : " to ",
                  alike ? "" : high.text);
}

static void write_pooling(Pen *pen, Style ink, const SpeedLevel *band, bool brief)
{
    bool closes = band->pool_power >= band->closed_power;
    bool idle = band->speed_class == NO_CLASS;
    if (idle)
        pen_write(pen, ink, "left over");
    else
        pen_print(pen, ink, "pool %d", band->speed_class + 1);
    if (brief)
        pen_print(pen, INK_PLAIN, ": %s %s %s", text_brief(band->pool_power).text,
                  closes ? "≥" : "<", text_brief(band->closed_power).text);
    else if (band->closed_power == 0)
        pen_print(pen, INK_PLAIN, " has %s", text_brief(band->pool_power).text);
    else
        pen_print(pen, INK_PLAIN, "%s has %s, %s %s", idle ? ": the pool" : "",
                  text_brief(band->pool_power).text, closes ? "and needs only" : "but needs",
                  text_brief(band->closed_power).text);
}

static void write_fate(const Picture *picture, Pen *pen, const SpeedLevel *band, bool brief)
{
    Style ink = ink_of(picture, band) | STYLE_BOLD;
    double piece = piece_speed(picture, band);
    if (band->speed == 0) {
        pen_write(pen, ink, "dropped: too slow");
    } else if (picture->stage == STAGE_DROP) {
        pen_print(pen, INK_PLAIN, "%s in all", text_brief(band->real_power).text);
    } else if (picture->stage == STAGE_ROUND) {
        pen_print(pen, INK_PLAIN, "%s of %s %s", text_brief(band->speed * band->machines).text,
                  text_brief(band->real_power).text, brief ? "left" : "is left");
    } else if (picture->stage == STAGE_POOL) {
        write_pooling(pen, ink, band, brief);
    } else if (band->speed_class == NO_CLASS) {
        pen_write(pen, ink, "left over");
    } else {
        pen_print(pen, ink, "class %d", band->speed_class + 1);
        if (piece < band->speed)
            pen_print(pen, INK_PLAIN, brief ? ", cut in %s" : ", each cut into %s of speed %s",
                      text_brief(band->speed / piece).text, text_brief(piece).text);
    }
}

/* The widest that either of a thin band's texts is, at any stage. */
static int widest_text(Picture picture, int count,
                       void (*write)(const Picture *, Pen *, const SpeedLevel *, bool))
{
    int widest = 0;
    for (picture.stage = STAGE_DROP; picture.stage < STAGES; picture.stage++) {
        for (int i = 0; i < count; i++) {
            SpeedLevel band = band_at(picture.smoothing, i);
            Pen pen = pen_lines(picture.canvas, (Rect){.width = INT_MAX / 2});
            write(&picture, &pen, &band, true);
            widest = int_max(widest, pen.x);
        }
    }
    return widest;
}

static void draw_thin_bands(Picture *picture, Rect area, int count, List *list)
{
    /* There is nothing to select, so the keys move the view at once. */
    list_fit(list, int_max(count - area.height + 1, 1), 1);
    int first = list->selected;
    int shown = int_min(count, area.height);
    draw_scrollbar(picture->canvas, area, first, shown, count);
    Pen labels = pen_lines(picture->canvas,
                           rect_cut_left(&area, widest_text(*picture, count, write_members) + 1));
    Pen fates =
        pen_lines(picture->canvas, rect_cut_right(&area, widest_text(*picture, count, write_fate)));
    rect_cut_right(&area, 2);
    picture->scale = scale_for(picture->smoothing, int_max(area.width, 1));
    for (int i = first; i < first + shown; i++) {
        SpeedLevel band = band_at(picture->smoothing, i);
        write_members(picture, &labels, &band, true);
        draw_band(picture, rect_cut_top(&area, 1), &band);
        write_fate(picture, &fates, &band, true);
        pen_newline(&labels);
        pen_newline(&fates);
    }
}

static void write_caption(const Picture *picture, Pen *pen, const SpeedLevel *band, bool brief)
{
    write_members(picture, pen, band, brief);
    pen_write(pen, INK_FAINT, " · ");
    write_fate(picture, pen, band, brief);
}

/* Ties a rounded speed to the real ones, which the other screens show. */
static void write_real_speeds(const Picture *picture, Pen *pen, const SpeedLevel *band)
{
    if (has_real_speeds(picture, band) || real_speed(picture, band->first) == band->speed)
        return;
    NumberText high = text_brief(real_speed(picture, band->first));
    NumberText low = text_brief(real_speed(picture, band->first + band->machines - 1));
    if (strcmp(low.text, high.text) == 0)
        pen_try(pen, INK_FAINT, " · real speed %s", low.text);
    else
        pen_try(pen, INK_FAINT, " · real speeds %s to %s", low.text, high.text);
}

static void draw_thick_bands(Picture *picture, Rect area, int count)
{
    /* A caption, the blocks, and a blank row above them both where there is room. */
    int gaps = area.height > 4 * count ? count : area.height % count;
    int height = (area.height - gaps) / count;
    picture->scale = scale_for(picture->smoothing, area.width);
    for (int i = 0; i < count; i++) {
        SpeedLevel band = band_at(picture->smoothing, i);
        rect_cut_top(&area, i < gaps);
        Rect bar = rect_cut_top(&area, height);
        Pen measure = pen_wrapping(picture->canvas, (Rect){.width = area.width});
        write_caption(picture, &measure, &band, false);
        Pen pen = pen_lines(picture->canvas, rect_cut_top(&bar, 1));
        write_caption(picture, &pen, &band, pen_height(&measure) > 1);
        write_real_speeds(picture, &pen, &band);
        draw_band(picture, bar, &band);
    }
}

static void write_legend(const Picture *picture, Pen *pen, bool scrolls)
{
    const struct {
        unsigned mark;
        const char *text;
    } entries[] = {
        {MARK_BLOCK, picture->canvas->ascii ? "#| machine" : "█▋ machine"},
        {MARK_THIN, "▓ thin ones"},
        {MARK_LOST, "░ rounded off"},
        {MARK_IDLE, "× left out"},
        {MARK_GOAL, picture->canvas->ascii ? "! needed" : "┃ needed"},
        {MARK_BEYOND, "▶ further"},
    };
    if (scrolls)
        pen_write(pen, INK_WARN, " ↑↓ ");
    for (int i = 0; i < COUNT_OF(entries); i++)
        if (picture->marks & entries[i].mark)
            pen_print(pen, INK_FAINT, " %s ", entries[i].text);
}

void draw_speed_blocks(Canvas *canvas, Rect box, Rect area, const Smoothed *smoothed,
                       SmoothingStep stage, List *list)
{
    Picture picture = {canvas, smoothed->instance, &smoothed->smoothing, stage, 0, 0};
    int count = smoothed->smoothing.level_count + (smoothed->smoothing.too_slow > 0);
    if (area.height >= 2 * count)
        draw_thick_bands(&picture, area, count);
    else
        draw_thin_bands(&picture, area, count, list);
    Pen pen = box_bottom(canvas, box);
    write_legend(&picture, &pen, count > area.height);
}
