#include <math.h>
#include <string.h>

#include "report/comparison_report.h"
#include "ui/screens/compare/parts.h"

enum {
    KIND_WIDTH = 9,
    TITLE_WIDTH = 19, /* of the box's own title or tabs */
    WIDE = 110,
    TALLEST_ROW = 4,
    GAP = 2,
};

static Estimate best_known(Estimate exact, Estimate sampled)
{
    return exact.count > 0 ? exact : sampled;
}

static Estimate ratio_of(const Row *row)
{
    return best_known(row->exact_ratio, row->ratio);
}

static Estimate bound_of(const Row *row)
{
    return best_known(row->exact.lower_bound, row->lower_bound);
}

static Estimate p95_of(const Row *row)
{
    return row->p95;
}

static const struct {
    const char *heading;
    Estimate (*of)(const Row *row);
    bool is_time;
    NumberText (*write)(Estimate estimate, NumberStyle style);
} columns[] = {
    {"makespan", row_makespan, true, text_styled},
    {"× omniscient", ratio_of, false, text_styled},
    {"lower bound", bound_of, true, text_styled},
    {"95th percentile", p95_of, true, text_range},
};

typedef struct {
    int name;
    int bar;
    int column_count;
    int columns[COUNT_OF(columns)];
    double most; /* the makespan at the bar's far end */
    NumberStyle style;
    bool lifted; /* only the slots limit a job's copies, so there is no k to name */
} Layout;

/* The omniscient row is the yardstick, so it leads those that tie with it. */
static bool is_cheaper(const Row *a, const Row *b)
{
    double excess = row_makespan(a).mean - row_makespan(b).mean;
    return excess < 0 || (excess == 0 && a->kind == CONTENDER_OMNISCIENT);
}

Ranking ranking_of(const Comparison *comparison)
{
    Ranking ranking = {.count = comparison ? comparison->row_count : 0};
    if (comparison)
        ranking.style = comparison_style(comparison);
    for (int i = 0; i < ranking.count; i++) {
        int place = i;
        for (; place > 0 && is_cheaper(&comparison->rows[i], ranking.rows[place - 1]); place--)
            ranking.rows[place] = ranking.rows[place - 1];
        ranking.rows[place] = &comparison->rows[i];
    }
    return ranking;
}

int ranking_place(const Ranking *ranking, const Row *row)
{
    for (int place = 0; place < ranking->count; place++)
        if (ranking->rows[place] == row)
            return place;
    return 0;
}

static NumberText cell_text(const Row *row, int column, NumberStyle style)
{
    return columns[column].write(columns[column].of(row),
                                 columns[column].is_time ? style
                                                         : (NumberStyle){.digits = style.digits});
}

static Layout lay_out(const Canvas *canvas, const Ranking *ranking, int width)
{
    Layout layout = {.name = (int)strlen("sorted-list "),
                     .column_count = width >= WIDE ? COUNT_OF(columns) : 2,
                     .most = 1e-300,
                     .style = ranking->style};
    for (int i = 0; i < ranking->count; i++) {
        layout.name = int_max(layout.name, canvas_text_width(canvas, ranking->rows[i]->name) + 1);
        layout.most = fmax(layout.most, row_makespan(ranking->rows[i]).high);
    }
    layout.bar = width - layout.name - KIND_WIDTH;
    for (int column = 0; column < layout.column_count; column++) {
        int widest = canvas_text_width(canvas, columns[column].heading);
        for (int i = 0; i < ranking->count; i++)
            widest = int_max(
                widest,
                canvas_text_width(canvas, cell_text(ranking->rows[i], column, layout.style).text));
        layout.columns[column] = widest + GAP;
        layout.bar -= widest + GAP;
    }
    return layout;
}

static Style row_ink(const Row *row)
{
    return row->kind == CONTENDER_OMNISCIENT ? INK_FAINT
                                             : style_series(row->kind == CONTENDER_POLICY ? 4 : 0);
}

static int cells_for(double value, double most, int width)
{
    return (int)lround(fmax(0, fmin(value / most, 1)) * width);
}

/* A bar up to the mean, a line on to the interval's end, and a mark at the lower bound. */
static void draw_row_bar(Canvas *canvas, Rect bar, const Row *row, double most)
{
    int high = cells_for(row_makespan(row).high, most, bar.width);
    int mean = cells_for(row_makespan(row).mean, most, bar.width);
    int bound = cells_for(bound_of(row).mean, most, bar.width);
    canvas_fill(canvas, (Rect){bar.x, bar.y, high, 1}, L'─', row_ink(row));
    if (high > mean)
        canvas_put(canvas, bar.x + high - 1, bar.y, L'┤', row_ink(row));
    canvas_fill(canvas, (Rect){bar.x, bar.y, mean, bar.height}, L'█', row_ink(row));
    canvas_fill(canvas, (Rect){bar.x, bar.y, mean, 1}, L'▇', row_ink(row));
    /* Reversed, the mark lies on the bar instead of cutting it. */
    canvas_fill(canvas,
                (Rect){bar.x + int_max(bound - 1, 0), bar.y + bar.height / 2, bar.width > 0, 1},
                L'◆', row_ink(row) | STYLE_REVERSE);
}

static void draw_row(Canvas *canvas, Rect area, const Layout *layout, const Row *row, bool selected)
{
    Pen pen = pen_lines(canvas, area);
    Contender contender = contender_find(row->name);
    pen_cell(&pen, (selected ? STYLE_SELECTED : row_ink(row)) | STYLE_BOLD, layout->name - 1, "%s",
             row->name);
    pen.x++;
    if (row->kind == CONTENDER_PLANNER && layout->lifted)
        pen_cell(&pen, INK_FAINT, KIND_WIDTH, row->width == 1 ? "%d copy" : "up to %d", row->width);
    else if (row->kind == CONTENDER_PLANNER)
        pen_cell(&pen, INK_FAINT, KIND_WIDTH, "k=%s%s", text_brief(row->width).text,
                 row->guaranteed ? " ✓" : "");
    else
        pen_cell(&pen, INK_FAINT, KIND_WIDTH, "%s%s",
                 row->kind != CONTENDER_POLICY                          ? "sees all"
                 : contender_is_adaptive(&contender) || !contender.name ? "policy"
                 : contender.policy->move                               ? "queue"
                                                                        : "splitter",
                 row->guaranteed ? " ✓" : "");
    Rect bar = pen_take(&pen, layout->bar);
    bar.height = area.height;
    draw_row_bar(canvas, bar, row, layout->most);
    for (int column = 0; column < layout->column_count; column++)
        pen_cell(&pen, column == 0 ? STYLE_BOLD : INK_PLAIN, -layout->columns[column], "%s",
                 cell_text(row, column, layout->style).text);
}

static void draw_headings(Canvas *canvas, Rect box, const Layout *layout)
{
    Rect edge = box_top(canvas, box).area;
    rect_cut_left(&edge, TITLE_WIDTH);
    for (int column = layout->column_count - 1; column >= 0; column--) {
        const char *heading = columns[column].heading;
        const char *meaning = column == 0 ? "time until all is done: " : "";
        int width = canvas_text_width(canvas, heading) + 2;
        meaning = width + (int)strlen(meaning) <= edge.width ? meaning : "";
        Rect rest = edge;
        Pen pen = pen_lines(canvas, rect_cut_right(&rest, width + (int)strlen(meaning)));
        pen_print(&pen, INK_FAINT, " %s", meaning);
        pen_print(&pen, INK_PLAIN, "%s ", heading);
        rect_cut_right(&edge, layout->columns[column]);
    }
}

static void draw_legend(Canvas *canvas, Rect box, const Ranking *ranking, const List *list)
{
    Pen pen = box_bottom(canvas, box);
    if (list->shown < list->count)
        pen_print(&pen, INK_WARN, " ↑↓ %d more ", list->count - list->shown);
    bool has_intervals = ranking->count == 0;
    bool has_exact = false;
    for (int i = 0; i < ranking->count; i++) {
        has_intervals |= row_makespan(ranking->rows[i]).count > 1;
        has_exact |= ranking->rows[i]->exact.makespan.count > 0;
    }
    pen_print(&pen, INK_FAINT, " ▇ %s  %s◆ lower bound ",
              !has_exact      ? "mean"
              : has_intervals ? "mean, exact if no ±"
                              : "exact mean",
              has_intervals ? "─┤ 95% interval  " : "");
    pen_try(&pen, INK_FAINT, " ✓ has a guarantee ");
}

void draw_ranking(App *app, Rect box, const Ranking *ranking, List *list, Clicked *choose)
{
    Rect inside = rect_inset(box, 2, 1);
    Layout layout = lay_out(&app->canvas, ranking, inside.width);
    layout.lifted = instance_lifts_k(app->session->instance, app->session->k);
    list_fit(list, ranking->count, inside.height);
    draw_headings(&app->canvas, box, &layout);
    draw_legend(&app->canvas, box, ranking, list);
    draw_scrollbar(&app->canvas, inside, list->first, list->shown, list->count);
    int pitch = int_clamp((inside.height + 1) / int_max(ranking->count, 1), 1, TALLEST_ROW);
    for (int place = list->first; place < list->first + list->shown; place++) {
        Rect line = rect_cut_top(&inside, pitch);
        app_clickable(app, line, choose, place);
        line.height = int_max(pitch - 1, 1);
        draw_row(&app->canvas, line, &layout, ranking->rows[place], place == list->selected);
    }
}
