/* A panel of bins, or of queues, for each rule. All have one scale. */
#include <math.h>

#include "base/text.h"
#include "ui/screens/bins/views.h"
#include "ui/widgets/bins.h"
#include "ui/widgets/line_plot.h"
#include "ui/widgets/marks.h"

enum {
    NARROWEST_PANEL = 26,
    LEAST_STACKED = 6, /* rows of a panel that has another above it */
    LEAST_PLOT = 5,
    ROOMY_PLOT = 7, /* rows in which four balls each have their own, above the floor and labels */
    SHORT_SCALE = 500,
    MOST_TOLD = 4, /* of a ball's candidates */
};

/* All of one size, so that the bins are too. */
static Rect panel_box(Rect area, int count, int index)
{
    int rows = area.width / count < NARROWEST_PANEL && area.height >= 2 * LEAST_STACKED ? 2 : 1;
    rows = count == LIVE_RULES && area.height >= 5 * LEAST_STACKED ? 2 : rows;
    int columns = (count + rows - 1) / rows;
    int height = area.height / rows;
    int width = area.width / columns;
    return (Rect){area.x + area.width % columns / 2 + index % columns * width,
                  area.y + index / columns * height, width, height};
}

bool rule_panels_are_crowded(Rect area, int count)
{
    int height = panel_box(area, count, 0).height;
    return height < area.height && height < 2 * LEAST_STACKED;
}

static void draw_title(App *app, const BinsScene *scene, Rect box, int index)
{
    const Setup *setup = &scene->frame->setup;
    const Rule *rule = &setup->rules[index];
    bool chosen = index == scene->panel && setup->rule_count > 1;
    Pen pen = box_top(&app->canvas, box);
    pen_write(&pen, INK_ACCENT | STYLE_BOLD, chosen ? MARK_SELECTED : " ");
    pen_name(&pen, style_named(rule->name, index) | STYLE_BOLD, rule->name, box.width - 4);
    if ((setup->process == PROCESS_QUEUE ||
         !pen_try(&pen, INK_PLAIN, ": %s ", rule->form->summary)) &&
        !pen_try(&pen, INK_PLAIN, ": %s ", rule->form->brief))
        pen_write(&pen, INK_PLAIN, " ");
}

/* "bin 3 has 2, bin 11 has 0", or as much of that as fits; then where the ball went. */
static void write_choice(Pen *pen, const Setup *setup, const BinChoice *choice, bool landed)
{
    const char *noun = setup->process == PROCESS_THROW ? "bin" : "queue";
    const char *verb = setup->batch > 1 || setup->stale > 0 ? "showed" : landed ? "had" : "has";
    for (int brevity = 0; brevity < 3 && choice->count <= MOST_TOLD; brevity++) {
        char text[MOST_TOLD * 96] = "";
        int used = 0;
        for (int i = 0; i < choice->count; i++) {
            NumberText seen = *setup->law && setup->process == PROCESS_THROW
                                  ? text_brief(choice->seen[i])
                                  : text_count((int64_t)choice->seen[i]);
            used += snprintf(text + used, sizeof text - used, "%s%s%s%d %s %s", i ? ", " : "",
                             brevity ? "" : noun, brevity ? "#" : " ", choice->bins[i], verb,
                             seen.text);
        }
        snprintf(text + used, sizeof text - used, " → %s%s%d", brevity ? "" : noun,
                 brevity ? "#" : " ", choice->chosen);
        text[brevity == 2 ? used : (int)sizeof text - 1] = '\0';
        if (canvas_text_width(pen->canvas, text) > pen->area.width)
            continue;
        pen_print(pen, INK_PLAIN, "%.*s", used, text);
        pen_write(pen, INK_ACCENT | STYLE_BOLD, landed ? text + used : "");
        return;
    }
    pen_try(pen, INK_PLAIN, "best of %d → #%d", choice->count, choice->chosen);
}

static void write_choice_on_edge(Pen *pen, const Setup *setup, const BinChoice *choice, bool landed)
{
    pen_write(pen, INK_PLAIN, " ");
    Pen inner = pen_lines(pen->canvas, rect_inset(pen->area, 1, 0));
    write_choice(&inner, setup, choice, landed);
    pen->x += inner.x;
    pen_write(pen, INK_PLAIN, " ");
}

static void write_fullest(Pen *pen, const LiveFrame *frame, int rule, const RuleRow *usual)
{
    const RuleFrame *shown = &frame->rules[rule];
    bool many = tells_gap(frame);
    if (!pen_try(pen, STYLE_BOLD, " %s: %s ", many ? "gap" : "fullest",
                 text_brief(many ? shown->gap : shown->fullest).text) ||
        !usual)
        return;
    NumberText estimate = text_estimate(many ? usual->gap : usual->max_load);
    pen_try(pen, INK_FAINT, "· usually %s ", estimate.text);
}

static void write_waits(Pen *pen, const RuleFrame *shown)
{
    NumberText mean = text_brief(shown->mean_wait);
    NumberText p99 = text_brief(shown->p99_wait);
    if (!pen_try(pen, STYLE_BOLD, " mean wait %s · 99%% within %s ", mean.text, p99.text) &&
        !pen_try(pen, STYLE_BOLD, " wait %s · 99%%: %s ", mean.text, p99.text))
        pen_try(pen, STYLE_BOLD, " %s · %s ", mean.text, p99.text);
}

static void write_long_run(Pen *pen, const RuleRow *usual)
{
    NumberText mean = text_estimate(usual->time_in_system);
    if (!pen_try(pen, INK_FAINT, "long run: wait %s · 99%% within %s", mean.text,
                 text_estimate(usual->p99).text) &&
        !pen_try(pen, INK_FAINT, "long run: wait %s", mean.text))
        pen_try(pen, INK_FAINT, "long run %s", mean.text);
}

static void draw_loads(App *app, const BinsScene *scene, Rect area, int rule)
{
    const Watched *watched = scene->watched;
    const LiveFrame *frame = scene->frame;
    const BinChoice *choice = &watched->frame->rules[rule].choice;
    bool is_throw = frame->setup.process == PROCESS_THROW;
    Bins bins = {.count = (int)frame->setup.bins,
                 .loads = frame->rules[rule].heights,
                 .scale = watched->frame->scale,
                 .ink = style_named(frame->setup.rules[rule].name, rule),
                 .whole = !is_throw || !*frame->setup.law,
                 .level = frame->base > 0 ? frame->mean_load - frame->base : 0,
                 .lit = choice->bins,
                 .lit_count = watched->before ? choice->count : 0};
    /* A low plot has only a tick or two, and must reach the first. */
    if (area.height <= ROOMY_PLOT + 1)
        bins.scale = fmax(bins.scale, scale_step(bins.scale, area.height < ROOMY_PLOT ? 1 : 2));
    /* A short scale leaves a column of its room, which lets ten queues stand apart in a third of
     * the screen. */
    if (bins.whole && bins.scale < SHORT_SCALE && bins_pitch(area, bins.count) == 1)
        area = (Rect){area.x - 1, area.y, area.width + 1, area.height};
    BinsFrame drawn = bins_draw(&app->canvas, area, &bins);
    for (int bin = 0; frame->rules[rule].herded && bin < bins.count; bin++) {
        Rect column = bins_place(&drawn, &bins, bin);
        if (frame->rules[rule].herded[bin] && column.width > 0 && bins_pitch(area, bins.count) > 0)
            canvas_put(&app->canvas, column.x + column.width / 2, column.y + column.height,
                       MARK_CODE(MARK_STALE), INK_WARN | STYLE_BOLD);
    }
    if (scene->flight < 1)
        bins_draw_flight(
            &app->canvas, &drawn, &bins,
            (BinFlight){-1, choice->chosen, watched->frame->last_weight, scene->flight});
}

static void draw_panel(App *app, const BinsScene *scene, Rect box, int rule)
{
    const Watched *watched = scene->watched;
    const LiveFrame *frame = scene->frame;
    const RuleRow *usual = scene->usual[rule];
    bool is_throw = frame->setup.process == PROCESS_THROW;
    draw_box(&app->canvas, box, "%s", "");
    draw_title(app, scene, box, rule);
    app_clickable(app, box, scene->choose_panel, rule);

    Rect inside = rect_inset(box, 1, 1);
    Pen pen = box_bottom(&app->canvas, box);
    const BinChoice *choice = &watched->frame->rules[rule].choice;
    bool low = is_throw && inside.height <= ROOMY_PLOT;
    if (low && watched->before)
        write_choice_on_edge(&pen, &frame->setup, choice, scene->flight == 1);
    else if (is_throw && frame->thrown > 0)
        write_fullest(&pen, frame, rule, usual);
    else if (frame->measured > 0)
        write_waits(&pen, &frame->rules[rule]);
    /* One line tells of the last choice, or else of the long run. */
    int lines =
        low ? 0 : int_clamp(inside.height - LEAST_PLOT, 0, is_throw || inside.height < 14 ? 1 : 2);
    pen = pen_lines(&app->canvas,
                    rect_inset(rect_cut_bottom(&inside, lines), lines && box.width >= 36, 0));
    if (lines > 0 && watched->before)
        write_choice(&pen, &frame->setup, choice, scene->flight == 1);
    pen.x = 0;
    pen.y = int_max(lines - 1, watched->before != NULL);
    if (pen.y < lines && !is_throw && usual)
        write_long_run(&pen, usual);
    draw_loads(app, scene, inside, rule);
}

void rule_panels_draw(App *app, const BinsScene *scene, Rect area)
{
    const LiveFrame *frame = scene->frame;
    for (int rule = 0; frame && rule < frame->setup.rule_count; rule++) {
        Rect box = panel_box(area, frame->setup.rule_count, rule);
        if (app_panel(app, area, &box))
            draw_panel(app, scene, box, rule);
    }
}
