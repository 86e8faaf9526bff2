/* The paper's three ratios, one a line: the best found, its bounds, and both on one scale. */
#include <math.h>
#include <string.h>

#include "report/gaps_report.h"
#include "ui/screens/compare/parts.h"

enum {
    NAME_WIDTH = 24,
    FORMULA_WIDTH = 15,
    FOUND_WIDTH = 6,
    BOUNDS_WIDTH = 15,
    NARROWEST_SCALE = 12,
    WIDEST_SCALE = 60,
};

typedef struct {
    const char *name;
    NumberText above;
    const char *below;
    Bounded gap;
} Line;

/* Logarithmic, so that a ratio and its inverse lie equally far from 1. */
typedef struct {
    double low;
    double high;
    int width;
} Scale;

static int list_lines(const Gaps *gaps, Line *lines)
{
    NumberText reserved = gaps->k_lifted ? (NumberText){"slots"} : gaps_reserved_name(gaps);
    const Line all[] = {
        {"Price of reservation", reserved, gaps->beyond_opt_m ? "omnisc." : "OPT_m", gaps->price},
        {"Adaptivity gap", {"OPT_1"}, "OPT_AD", gaps->adaptivity},
        {"Reserving over adapting", reserved, "OPT_AD", gaps->reserved_over_adaptive},
    };
    int count = 0;
    /* With k=1 the last is the adaptivity gap again. */
    for (int i = 0; i < COUNT_OF(all) - (gaps->k == 1); i++)
        if (isfinite(all[i].gap.found))
            lines[count++] = all[i];
    return count;
}

static Scale scale_for(const Line *lines, int count, int width)
{
    Scale scale = {1, 1.1, width};
    for (int i = 0; i < count; i++) {
        Bounded gap = lines[i].gap;
        scale.low = fmin(scale.low, fmax(gap.low, gap.found / 10));
        scale.high = fmax(scale.high, fmin(gap.high, gap.found * 10));
    }
    scale.low = fmax(scale.low, 1e-9);
    return scale;
}

static int column_of(Scale scale, double ratio)
{
    double share = log(fmax(ratio, scale.low) / scale.low) / log(scale.high / scale.low);
    return (int)lround(fmin(1, fmax(0, share)) * (scale.width - 1));
}

static void write_bracket(Pen *pen, Scale scale, Bounded gap)
{
    int low = column_of(scale, gap.low);
    int high = column_of(scale, gap.high);
    for (int column = 0; column < scale.width; column++) {
        if (column == column_of(scale, gap.found))
            pen_write(pen, INK_ACCENT | STYLE_BOLD, "●");
        else if (column == column_of(scale, 1))
            pen_write(pen, INK_PLAIN, column > low && column < high ? "┼" : "│");
        else
            pen_write(pen, INK_ACCENT, column >= low && column <= high ? "─" : " ");
    }
}

static void write_line(Pen *pen, const Line *line, Scale scale)
{
    pen_newline(pen);
    pen_cell(pen, INK_PLAIN, NAME_WIDTH, "%s", line->name);
    pen_cell(pen, INK_FAINT, FORMULA_WIDTH, "%s/%s", line->above.text, line->below);
    pen_cell(pen, STYLE_BOLD, -FOUND_WIDTH, "%s", gap_found_text(line->gap).text);
    NumberText bounds = gap_bounds_text(line->gap);
    int width = int_max(BOUNDS_WIDTH, (int)strlen(bounds.text) + 1);
    pen_cell(pen, INK_PLAIN, -width, "%s", bounds.text);
    if (scale.width < NARROWEST_SCALE || width > BOUNDS_WIDTH)
        return;
    pen->x += 2;
    Pen marks = pen_lines(pen->canvas, pen_take(pen, scale.width));
    if (marks.area.width == scale.width && marks.area.height > 0)
        write_bracket(&marks, scale, line->gap);
}

void write_gap_table(Pen *pen, const Gaps *gaps, const char *basis)
{
    Line lines[3];
    int count = list_lines(gaps, lines);
    if (count == 0)
        return;
    int room = pen->area.width - NAME_WIDTH - FORMULA_WIDTH - FOUND_WIDTH - BOUNDS_WIDTH - 2;
    Scale scale = scale_for(lines, count, int_min(room, WIDEST_SCALE));
    pen_cell(pen, STYLE_BOLD, NAME_WIDTH + FORMULA_WIDTH - 1, "%s",
             gaps_are_tied(gaps) ? "It is a tie." : contest_text(gaps, true));
    pen_cell(pen, INK_FAINT, -FOUND_WIDTH - 1, "%sfound",
             scale.width < NARROWEST_SCALE ? "" : "● ");
    pen_cell(pen, INK_FAINT, -BOUNDS_WIDTH, "lies within");
    if (scale.width >= NARROWEST_SCALE) {
        pen->x += 2 + column_of(scale, 1);
        pen_write(pen, INK_FAINT, "1");
    }
    for (int i = 0; i < count; i++)
        write_line(pen, &lines[i], scale);
    pen_newline(pen);
    pen_print(pen, INK_FAINT, "%s. AD: adaptive.%s%s",
              gaps->k_lifted ? "slots: the least mean makespan that the slots allow"
                             : "OPT_k: the least mean makespan with k of the m machines a job",
              *basis ? " " : "", basis);
}

void write_gap_line(Pen *pen, const Gaps *gaps)
{
    Line lines[3];
    int count = list_lines(gaps, lines);
    for (int i = 0; i < count; i++) {
        pen_print(pen, INK_PLAIN, "%s ", lines[i].name);
        pen_write(pen, STYLE_BOLD, gap_found_text(lines[i].gap).text);
        pen_print(pen, INK_PLAIN, " (%s). ", gap_bounds_text(lines[i].gap).text);
    }
    if (count > 0)
        pen_write(pen, INK_FAINT, "v explains.");
}

const char *contest_text(const Gaps *gaps, bool in_full)
{
    static const char *const texts[][2][2] = {
        [WINNER_UNDECIDED] = {{"", ""}, {"", "Neither side is ahead."}},
        [WINNER_RESERVE] = {{"reserving wins", "Reserving wins."},
                            {"reserving leads", "Reserving leads, without proof."}},
        [WINNER_ADAPT] = {{"adapting wins", "Adapting wins."},
                          {"adapting leads", "Adapting leads, without proof."}},
    };
    if (!isfinite(gaps->reserved_over_adaptive.found))
        return "";
    if (gaps_are_tied(gaps))
        return in_full ? "It is a tie: the best reservation and the best policy cost the same."
                       : "a tie";
    bool undecided = gaps_winner(gaps) == WINNER_UNDECIDED;
    return texts[undecided ? gaps_leader(gaps) : gaps_winner(gaps)][undecided][in_full];
}
