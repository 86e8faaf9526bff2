#include "ui/screens/instance/strip.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"

enum {
    /* Jobs and machines. Beyond it, only looking at an instance would keep every core busy. */
    LARGEST_INSTANCE = 20000,
    LABEL_WIDTH = 7,
    BAR_WIDTH = 6,
};

typedef struct {
    Strip *strip; /* for the owner's thread */
    FourCosts costs;
} Sharpening;

static void release_instances(const FourCosts *costs)
{
    instance_release(costs->now.instance);
    instance_release(costs->before.instance);
}

static bool sharpen(void *context, Work *work, Error *error)
{
    return four_costs_sharpen(&((Sharpening *)context)->costs, &work->task, error);
}

static void finish(void *owner, void *context, const Error *error)
{
    const Sharpening *sharpening = context;
    (void)owner;
    if (error)
        sharpening->strip->error = *error;
    else
        sharpening->strip->costs = sharpening->costs;
}

static void release(void *context)
{
    release_instances(&((Sharpening *)context)->costs);
    free(context);
}

static const WorkKind sharpening_work = {.run = sharpen, .finish = finish, .release = release};

void strip_stop(App *app)
{
    workers_abandon(&app->workers, &sharpening_work);
}

/* What is known of the instance before is kept, so an undo needs no work. */
static void follow(Strip *strip, const Session *session)
{
    FourCosts *costs = &strip->costs;
    if (!costs->now.instance || !session_is_current(session, costs->now.instance)) {
        CostHistory older = costs->before;
        costs->before = costs->now;
        costs->now = older;
        if (!older.instance || !session_is_current(session, older.instance))
            costs->now.done = 0;
        costs->now.instance = instance_retain(session->instance);
        instance_release(older.instance);
    }
    if (costs->seed != session->seed || costs->samples != session->samples)
        costs->now.done = costs->before.done = 0;
    costs->seed = session->seed;
    costs->samples = session->samples;
    strip->error = (Error){0};
    if (session->instance->jobs.count + session->instance->machines.count > LARGEST_INSTANCE)
        FAIL(&strip->error, "it is too large to follow each edit; Compare measures it");
}

void strip_update(App *app, Strip *strip)
{
    const Session *session = app->session;
    const FourCosts *costs = &strip->costs;
    if (!costs->now.instance || !session_is_current(session, costs->now.instance) ||
        costs->seed != session->seed || costs->samples != session->samples) {
        strip_stop(app);
        follow(strip, session);
    }
    if (strip->error.kind || four_costs_are_sharp(costs) || app_is_running(app, &sharpening_work))
        return;
    Sharpening *sharpening = NEW(Sharpening, 1, &strip->error);
    if (!sharpening)
        return;
    sharpening->strip = strip;
    sharpening->costs = *costs;
    instance_retain(costs->now.instance);
    instance_retain(costs->before.instance);
    workers_start(&app->workers, &sharpening_work, sharpening, &strip->error);
}

void strip_free(Strip *strip)
{
    release_instances(&strip->costs);
}

/* Without its interval where there is no room for it, and then marked as rough. */
static void write_estimate(Pen *pen, Style style, const char *sign, Estimate value,
                           NumberStyle numbers)
{
    if (!pen_try(pen, style, "%s%s", sign, text_styled(value, numbers).text))
        pen_try(pen, style, "≈%s%s", sign, text_amount(value.mean, numbers).text);
    pen_newline(pen);
}

/* Bold only where the interval leaves no doubt of the direction. */
static void write_change(Pen *pen, Estimate change, Estimate cost, NumberStyle numbers)
{
    const double rounding = 1e-9 * cost.mean;
    bool is_clear = change.low > rounding || change.high < -rounding;
    if (fmax(fabs(change.low), fabs(change.high)) <= rounding)
        pen_try(pen, INK_FAINT, "none");
    else
        write_estimate(pen, is_clear ? STYLE_BOLD : INK_FAINT, change.mean > 0 ? "+" : "", change,
                       numbers);
}

/* On one scale, which holds the costs before the edit too: those stand beside them. */
static void draw_columns(Canvas *canvas, Rect area, const FourCosts *costs, const CostStage *stage,
                         CostKind kind)
{
    double highest = 0;
    for (CostKind other = 0; other < FOUR_COSTS; other++)
        highest =
            fmax(highest, stage->costs[other].mean - fmin(0, four_costs_change(costs, other).mean));
    Estimate change = four_costs_change(costs, kind);
    if (highest == 0)
        return;
    draw_column(canvas, rect_cut_left(&area, BAR_WIDTH), stage->costs[kind].mean / highest,
                INK_PLAIN);
    if (change.count > 0)
        draw_column(canvas, rect_cut_left(&area, 2),
                    (stage->costs[kind].mean - change.mean) / highest, INK_FRAME);
}

static void draw_cost(Canvas *canvas, Rect area, const FourCosts *costs, CostKind kind)
{
    const CostStage *stage = four_costs_stage(costs);
    const CostStage *shown =
        stage || !costs->before.done ? stage : &costs->before.stages[costs->before.done - 1];
    if (!shown)
        return;
    NumberStyle numbers = text_style(costs->now.instance->unit, shown->costs[COST_OMNISCIENT].mean);
    Estimate change = four_costs_change(costs, kind);
    Pen pen = pen_lines(canvas, rect_cut_top(&area, 2));
    if (shown->costs[kind].count == 0) {
        pen_try(&pen, INK_FAINT, "not here");
        return;
    }
    write_estimate(&pen, stage ? INK_PLAIN : INK_FAINT, "", shown->costs[kind], numbers);
    if (change.count > 0)
        write_change(&pen, change, shown->costs[kind], numbers);
    if (area.height > 0)
        draw_columns(canvas, area, costs, shown, kind);
}

Pen strip_draw(Canvas *canvas, Rect box, const Strip *strip)
{
    static const char *const names[FOUR_COSTS] = {"one machine", "two reserved", "best policy",
                                                  "knowing all"};
    const FourCosts *costs = &strip->costs;
    Rect area = draw_box(canvas, box, "%s", "");
    if (strip->error.kind) {
        Pen pen = pen_wrapping(canvas, area);
        pen_print(&pen, INK_FAINT, "No costs: %s.", strip->error.message);
        return box_bottom(canvas, box);
    }
    Pen pen = pen_lines(canvas, rect_cut_left(&area, LABEL_WIDTH));
    pen_print(&pen, INK_FAINT, "cost\n%s", costs->before.instance ? "change" : "");
    int width = area.width / FOUR_COSTS;
    for (CostKind kind = 0; kind < FOUR_COSTS; kind++) {
        Rect column = rect_cut_left(&area, width);
        pen = pen_lines(canvas, (Rect){column.x - 1, box.y, width + 1, 1});
        pen_try(&pen, STYLE_BOLD, " %s ", names[kind]);
        column.width--;
        draw_cost(canvas, column, costs, kind);
    }
    const CostStage *stage = four_costs_stage(costs);
    pen = box_bottom(canvas, box);
    pen_write(&pen, INK_FAINT, " Best mean makespans found");
    if (stage && stage->costs[COST_OMNISCIENT].count > 1)
        pen_try(&pen, INK_FAINT, ", %s", text_counted(stage->samples, "sample").text);
    if (box.height > STRIP_ROWS && costs->before.instance)
        pen_try(&pen, INK_FAINT, "; thin: before the edit");
    pen_try(&pen, INK_FAINT, " ");
    return pen;
}
