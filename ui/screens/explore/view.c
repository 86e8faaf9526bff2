/* Lays the Explore screen out. */
#include <string.h>

#include "base/text.h"
#include "ui/screens/explore/explore.h"
#include "ui/services/plans.h"

enum {
    STORY_LINES = 2,
    TALL = 28, /* rows, from which there is room for all three pictures */
};

void explore_headline(App *app, Pen *pen)
{
    const Explore *state = explore_state(app);
    const Stage *stage = &state->feed.stage;
    const Place *place = &app->session->place;
    const Instance *instance = app->session->instance;
    if (place->what_if)
        pen_write(pen, INK_WARN | STYLE_BOLD, "What if");
    else
        pen_print(pen, STYLE_BOLD, "%s %d", place->replaying ? "Replayed period" : "Day",
                  stage->scene ? stage->scene->index : place->sample);
    if (state->motion.playing)
        pen_try(pen, INK_GOOD | STYLE_BOLD, " ▶ %s/s", text_brief(motion_rate(app)).text);
    pen_try(pen, INK_PLAIN, " · %s", text_counted(instance->machines.count, "machine").text);
    if (!stage->scene)
        return;
    int count = stage->scene->sample.count;
    if (stage->step == STEP_RESERVED || player_is_playing(app) || count == instance->jobs.count)
        pen_try(pen, INK_PLAIN, ", %s", text_counted(instance->jobs.count, "job").text);
    else if (!pen_try(pen, INK_PLAIN, " · %s of %s jobs turned up", text_count(count).text,
                      text_count(instance->jobs.count).text))
        pen_try(pen, INK_PLAIN, ", %s", text_counted(count, "job").text);
    if (!instance_is_plain(instance) && count == instance->jobs.count)
        pen_try(pen, INK_FAINT, " · %s", instance_limits_text(instance).text);
    if (stage->scene->sides[0].redrawn.machines || stage->scene->sides[1].redrawn.machines)
        pen_try(pen, INK_FAINT, " · redrawn daily");
}

NumberStyle load_style(const App *app)
{
    return text_style(app->session->instance->unit, feed_scale(&explore_state(app)->feed));
}

NumberText load_text(const App *app, double load)
{
    return text_amount(load, load_style(app));
}

static void click_side(App *app, int side)
{
    if (app->session->place.focus == side)
        sides_ask(app, side, false);
    app->session->place.focus = side;
}

/* Words for those that a student meets first, who need no name to be understood. Slots would make
 * them untrue. */
static bool write_choices(Pen *pen, Style style, const Side *side, bool restricted)
{
    static const struct {
        const char *name;
        int k;
        const char *words;
        const char *if_restricted; /* where chance is what goes wrong */
    } titles[] = {
        {"uniform", 1, "One machine for each job", "One at random"},
        {"uniform", 2, "Two to choose from", "Two at random"},
        {"uniform", 3, "Three to choose from", "Three at random"},
        {"online", 2, "The better of two, on arrival", "The better of two at random"},
    };
    for (int i = 0; i < COUNT_OF(titles); i++)
        if (strcmp(side->name, titles[i].name) == 0 && side->k == titles[i].k)
            return pen_try(pen, style, "%s",
                           restricted ? titles[i].if_restricted : titles[i].words);
    return false;
}

Rect draw_side_box(App *app, Rect box, int side, const char *what)
{
    const Place *place = &app->session->place;
    const Instance *instance = app->session->instance;
    Contender contender = side_contender(&place->sides[side]);
    SideLabel label = side_label(&place->sides[side], instance);
    Style style = side_ink(side) | STYLE_BOLD;
    Rect inside = draw_box(&app->canvas, box, "%s", "");
    Pen pen = box_top(&app->canvas, box);
    app_clickable(app, pen.area, click_side, side);
    pen_write(&pen, INK_PLAIN, " ");
    pen_print(&pen, style | (side == place->focus ? STYLE_UNDERLINE : 0), "%c", 'A' + side);
    pen_print(&pen, style, "%s: ", what);
    if (instance->slots ||
        !write_choices(&pen, style, &place->sides[side], instance_has_only(instance)))
        pen_name(&pen, style, label.text, pen.area.width - pen.x);
    else if (box.width >= 56)
        pen_try(&pen, INK_FAINT, " (%s)", label.text);
    if (instance->slots && !contender_is_reserved(&contender))
        pen_try(&pen, INK_FAINT, " (takes no slots)");
    pen_try(&pen, INK_PLAIN, " ");
    return rect_inset(inside, -1, 0);
}

Pen legend_below(App *app, Rect box)
{
    return pen_lines(&app->canvas, (Rect){box.x + 1, box.y + box.height, box.width - 1, 1});
}

void legend_add(Pen *pen, Style style, const char *mark, const char *meaning)
{
    /* Without a mark, it would seem to go on from the item before. */
    bool dotted = !*mark && pen->x > 0;
    mark = dotted ? "·" : mark;
    int width = canvas_text_width(pen->canvas, mark) + 1 + canvas_text_width(pen->canvas, meaning);
    if (pen->x - dotted + width >= pen->area.width)
        return;
    pen->x -= dotted;
    pen_write(pen, dotted ? INK_FAINT : style, mark);
    pen_print(pen, INK_FAINT, "%s%s", *mark ? " " : "", meaning);
    pen->x += 2;
}

static void draw_waiting(App *app, Rect area)
{
    const Feed *feed = &explore_state(app)->feed;
    Rect inside = draw_box(&app->canvas, area, "%s", "");
    if (!feed->setup)
        plans_draw_waiting(app, inside, "r");
    else
        draw_notice(&app->canvas, inside, INK_FAINT,
                    feed->stalled ? "Stopped. Press l to go on." : "Solving…");
}

static Rect above_legend(Rect area)
{
    rect_cut_bottom(&area, 1);
    return area;
}

static void draw_all(App *app, Rect area)
{
    Rect room = above_legend(area);
    if (area.height + app->notice_height < TALL) {
        Rect loads = rect_cut_right(&area, area.width / 2);
        loads_draw(app, room, above_legend(loads));
        graph_panel_draw(app, room, above_legend(area));
        return;
    }
    Rect loads = rect_cut_top(&area, (area.height + app->notice_height) * 2 / 5);
    Rect spread = rect_cut_right(&area, int_max(area.width / 3, 32));
    loads_draw(app, room, above_legend(loads));
    graph_panel_draw(app, room, above_legend(area));
    spread_draw(app, room, above_legend(spread));
}

static void draw_view(App *app, Rect area)
{
    static void (*const panels[])(App *, Rect, Rect) = {[VIEW_BINS] = loads_draw,
                                                        [VIEW_GRAPH] = graph_panel_draw,
                                                        [VIEW_SPREAD] = spread_draw,
                                                        [VIEW_DUEL] = duel_draw,
                                                        [VIEW_TREE] = tree_draw};
    View view = explore_view(app);
    if (player_has_turn(app))
        player_draw(app, above_legend(area));
    else if (view == VIEW_ALL)
        draw_all(app, area);
    else
        panels[view](app, above_legend(area), above_legend(area));
}

/* A lesson tells its own story, but for what the student selects. */
static int story_lines(const App *app)
{
    const Place *place = &app->session->place;
    return app->companion && !player_is_playing(app) && place->job < 0 && place->machine < 0
               ? 0
               : STORY_LINES;
}

void explore_draw(App *app, Rect area)
{
    Explore *state = explore_state(app);
    DrawingRequest wished = state->wish;
    state->steered = NULL;
    if (!state->feed.stage.scene) {
        draw_waiting(app, area);
        return;
    }
    Pen pen =
        pen_wrapping(&app->canvas, rect_inset(rect_cut_bottom(&area, story_lines(app)), 1, 0));
    state->wish = (DrawingRequest){0};
    draw_view(app, area);
    if (pen.area.height > 0)
        explore_tell(app, &pen);
    /* Only now is it known how much room the graph has. */
    if (!drawing_request_equals(wished, state->wish))
        explore_supply(app);
}
