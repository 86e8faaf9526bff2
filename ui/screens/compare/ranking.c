#include <math.h>
#include <string.h>

#include "report/comparison_report.h"
#include "ui/screens/compare/parts.h"
#include "ui/widgets/marks.h"

enum {
    LEAST_BAR = 10,
    LEAST_HEADED = 10, /* lines, below which rows do not give way to headings */
    TITLE_WIDTH = 19,  /* of the box's own title or tabs */
    TALLEST_ROW = 4,
    GAP = 2,
};

static Estimate best_known(Estimate exact, Estimate sampled)
{
    return exact.count > 0 ? exact : sampled;
}

Estimate ratio_of(const Row *row)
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
    int title; /* 0 where only the names fit */
    int name;
    int kind;
    int bar;
    int column_count;
    int columns[COUNT_OF(columns)];
    double most; /* the makespan at the bar's far end */
    NumberStyle style;
    bool lifted; /* only the slots limit a job's copies, so there is no k to name */
} Layout;

static const struct {
    ContenderKind kind;
    const char *name;
    const char *meaning;
} groups[] = {
    {CONTENDER_OMNISCIENT, NULL, NULL},
    {CONTENDER_PLANNER, "Plans", "reserve first, and choose once sizes are known"},
    {CONTENDER_POLICY, "Policies", "place each job before its size is known"},
};

static int group_of(const Row *row)
{
    int group = 0;
    while (groups[group].kind != row->kind)
        group++;
    return group;
}

static bool is_before(const Row *a, const Row *b)
{
    return a->kind != b->kind ? group_of(a) < group_of(b)
                              : row_makespan(a).mean < row_makespan(b).mean;
}

Ranking ranking_of(const Comparison *comparison)
{
    Ranking ranking = {.count = comparison ? comparison->row_count : 0};
    if (comparison)
        ranking.style = comparison_style(comparison);
    for (int i = 0; i < ranking.count; i++) {
        int place = i;
        for (; place > 0 && is_before(&comparison->rows[i], ranking.rows[place - 1]); place--)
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

static Contender contender_of(const Row *row)
{
    Contender contender = contender_find(row->name);
    return contender.name ? contender : contender_by_hand();
}

static NumberText kind_text(const Row *row, bool lifted)
{
    Contender contender = contender_of(row);
    const char *mark = row->guaranteed ? " " MARK_HOLDS : "";
    NumberText text = {""};
    if (row->kind == CONTENDER_PLANNER && lifted)
        snprintf(text.text, sizeof text.text, row->width == 1 ? "%d copy" : "up to %d", row->width);
    else if (row->kind == CONTENDER_PLANNER)
        snprintf(text.text, sizeof text.text, "k=%.20s%s", text_brief(row->width).text, mark);
    else if (row->kind == CONTENDER_POLICY)
        snprintf(text.text, sizeof text.text, "%s%s",
                 !contender.policy || contender_is_adaptive(&contender) ? "policy"
                 : contender.policy->move                               ? "queue"
                                                                        : "splitter",
                 mark);
    return text;
}

/* Where room is short the columns of numbers go, from the last, and then the titles. */
static Layout lay_out(const Canvas *canvas, const Ranking *ranking, int width, bool lifted)
{
    Layout layout = {.most = 1e-300, .style = ranking->style, .lifted = lifted};
    for (int i = 0; i < ranking->count; i++) {
        const Row *row = ranking->rows[i];
        layout.title =
            int_max(layout.title, canvas_text_width(canvas, contender_of(row).title) + 3);
        layout.name = int_max(layout.name, canvas_text_width(canvas, row->name) + 1);
        layout.kind =
            int_max(layout.kind, canvas_text_width(canvas, kind_text(row, lifted).text) + 1);
        layout.most = fmax(layout.most, row_makespan(row).high);
    }
    layout.bar = width - layout.title - layout.name - layout.kind;
    for (int column = 0; column < COUNT_OF(columns); column++) {
        int widest = canvas_text_width(canvas, columns[column].heading);
        for (int i = 0; i < ranking->count; i++)
            widest = int_max(
                widest,
                canvas_text_width(canvas, cell_text(ranking->rows[i], column, layout.style).text));
        if (column > 0 && layout.bar - widest - GAP < (column > 1 ? 2 : 1) * LEAST_BAR)
            break;
        layout.columns[layout.column_count++] = widest + GAP;
        layout.bar -= widest + GAP;
        if (layout.bar < LEAST_BAR) {
            layout.bar += layout.title;
            layout.title = 0;
        }
    }
    return layout;
}

static Style row_ink(const Row *row)
{
    return row->kind == CONTENDER_OMNISCIENT ? INK_FAINT
                                             : style_series(row->kind == CONTENDER_POLICY);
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
                MARK_CODE(MARK_BOUND), row_ink(row) | STYLE_REVERSE);
}

static void draw_row(Canvas *canvas, Rect area, const Layout *layout, const Row *row, bool selected)
{
    Pen pen = pen_lines(canvas, area);
    Contender contender = contender_of(row);
    if (layout->title > 0) {
        pen_cell(&pen, INK_PLAIN, 2, "%s", contender.from_paper ? MARK_PAPER : "");
        pen_cell(&pen, selected ? STYLE_SELECTED : INK_PLAIN, layout->title - 2, "%s",
                 contender.title);
    }
    pen_cell(&pen, selected ? STYLE_SELECTED : row_ink(row), layout->name - 1, "%s", row->name);
    pen.x++;
    pen_cell(&pen, INK_FAINT, layout->kind, "%s", kind_text(row, layout->lifted).text);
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

static void draw_legend(Canvas *canvas, Rect box, const Ranking *ranking, int hidden)
{
    Pen pen = box_bottom(canvas, box);
    if (hidden > 0)
        pen_print(&pen, INK_ACCENT, " ↑↓ %d more ", hidden);
    bool has_intervals = ranking->count == 0;
    bool has_exact = false;
    for (int i = 0; i < ranking->count; i++) {
        has_intervals |= row_makespan(ranking->rows[i]).count > 1;
        has_exact |= ranking->rows[i]->exact.makespan.count > 0;
    }
    pen_print(&pen, INK_FAINT, " ▇ %s %s" MARK_BOUND " lower bound ",
              !has_exact      ? "mean"
              : has_intervals ? "mean, exact if no ±"
                              : "exact mean",
              has_intervals ? "─┤ 95% interval " : "");
    if (!pen_try(&pen, INK_FAINT,
                 " " MARK_PAPER " from the paper  " MARK_HOLDS " has a guarantee "))
        pen_try(&pen, INK_FAINT, MARK_PAPER " paper's " MARK_HOLDS " guarantee ");
}

/* Where not all rows fit, each group shows as many of its own, so that the best plans and the best
 * policies are seen together. */
static void share_lines(const int counts[COUNT_OF(groups)], int lines, int shown[COUNT_OF(groups)])
{
    for (int round = 0; round < MOST_CONTENDERS; round++)
        for (int group = 0; group < COUNT_OF(groups); group++)
            if (lines > 0 && shown[group] < counts[group]) {
                shown[group]++;
                lines--;
            }
}

static void draw_group_heading(Canvas *canvas, Rect line, int group, int hidden)
{
    Pen pen = pen_lines(canvas, line);
    pen_write(&pen, style_series(group - 1) | STYLE_BOLD, groups[group].name);
    if (hidden > 0)
        pen_try(&pen, INK_ACCENT, " (↑↓ %d more)", hidden);
    pen_try(&pen, INK_FAINT, " %s", groups[group].meaning);
}

void draw_ranking(App *app, Rect box, const Ranking *ranking, int selected, Clicked *choose)
{
    Rect inside = rect_inset(box, 2, 1);
    Layout layout = lay_out(&app->canvas, ranking, inside.width,
                            instance_lifts_k(app->session->instance, app->session->k));
    int counts[COUNT_OF(groups)] = {0};
    int shown[COUNT_OF(groups)] = {0};
    int headings = inside.height >= int_min(ranking->count + RANKING_HEADINGS, LEAST_HEADED)
                       ? RANKING_HEADINGS
                       : 0;
    for (int place = 0; place < ranking->count; place++)
        counts[headings ? group_of(ranking->rows[place]) : 0]++;
    int lines = inside.height - headings;
    share_lines(counts, lines, shown);
    draw_headings(&app->canvas, box, &layout);
    draw_legend(&app->canvas, box, ranking, headings ? 0 : ranking->count - lines);
    int pitch = int_clamp((lines + 1) / int_max(ranking->count, 1), 1, TALLEST_ROW);
    for (int group = 0, start = 0; group < COUNT_OF(groups); start += counts[group++]) {
        if (groups[group].name && counts[group] > 0)
            draw_group_heading(&app->canvas, rect_cut_top(&inside, 1), group,
                               counts[group] - shown[group]);
        int first =
            selected < start + counts[group] ? int_max(start, selected - shown[group] + 1) : start;
        for (int place = first; place < first + shown[group]; place++) {
            Rect line = rect_cut_top(&inside, pitch);
            app_clickable(app, line, choose, place);
            line.height = int_max(pitch - 1, 1);
            draw_row(&app->canvas, line, &layout, ranking->rows[place], place == selected);
        }
    }
}
