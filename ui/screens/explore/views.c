/* Explore's views: which panels each has, where they stand, and who tells of them. */
#include <string.h>

#include "ui/screens/explore/explore.h"
#include "ui/services/plans.h"

enum {
    STORY_LINES = 2,
    TALL = 28, /* rows, from which there is room for all three pictures */
    LEAST_MOVES = 7,
    WIDE = 130, /* columns, from which a second picture stands beside the first */
    FEW_MACHINES = 64,
    SIDE_BY_SIDE = 16, /* machines */
};

static Rect above_legend(Rect area)
{
    rect_cut_bottom(&area, 1);
    return area;
}

/* A lesson shows only what it speaks of. */
static bool has_room_beside(const Frame *frame, Rect room)
{
    return room.width >= WIDE && room.height + frame->app->notice_height >= TALL &&
           !frame->app->companion && frame->instance->machines.count <= FEW_MACHINES;
}

static Window *arrange_loads(Panels *panels, const Frame *frame, Rect room)
{
    Rect area = room;
    if (!has_room_beside(frame, room) || frame->moment->step == STEP_RESERVED)
        return loads_arrange(&panels->loads, frame, room, room);
    /* Many machines stand one side above the other, which leaves more to the graph. */
    Rect graph =
        rect_cut_right(&area, frame->instance->machines.count > SIDE_BY_SIDE ? area.width / 2
                                                                             : area.width * 3 / 7);
    Window *first = loads_arrange(&panels->loads, frame, room, area);
    Window *second = graph_panel_arrange(&panels->graph, frame, room, graph);
    return !second || (first && window_is_partial(first)) ? first : second;
}

static Window *arrange_graph(Panels *panels, const Frame *frame, Rect room)
{
    return graph_panel_arrange(&panels->graph, frame, room, room);
}

static Window *arrange_spread(Panels *panels, const Frame *frame, Rect room)
{
    app_panel(frame->app, room, &room);
    panels->spread = room;
    return NULL;
}

static Window *arrange_all(Panels *panels, const Frame *frame, Rect room)
{
    Rect area = {room.x, room.y, room.width, room.height + 1};
    int height = area.height + frame->app->notice_height;
    Rect loads =
        height < TALL ? rect_cut_right(&area, area.width / 2) : rect_cut_top(&area, height * 2 / 5);
    Rect spread =
        above_legend(rect_cut_right(&area, height < TALL ? 0 : int_max(area.width / 3, 32)));
    Window *first = loads_arrange(&panels->loads, frame, room, above_legend(loads));
    Window *second = graph_panel_arrange(&panels->graph, frame, room, above_legend(area));
    if (spread.width > 0 && app_panel(frame->app, room, &spread))
        panels->spread = spread;
    return !first || (second && frame->moment->step == STEP_RESERVED) ? second : first;
}

static Window *arrange_duel(Panels *panels, const Frame *frame, Rect room)
{
    Rect area = room;
    Rect spread = rect_cut_right(&area, has_room_beside(frame, room) ? room.width / 3 : 0);
    Rect moves = rect_cut_bottom(
        &area, int_max((area.height + frame->app->notice_height) * 2 / 5, LEAST_MOVES));
    Window *first = loads_arrange(&panels->loads, frame, room, above_legend(area));
    Window *second = moves_arrange(&panels->moves, frame, room, moves);
    if (spread.width > 0 && app_panel(frame->app, room, &spread))
        panels->spread = spread;
    return second ? second : first;
}

static Window *arrange_tree(Panels *panels, const Frame *frame, Rect room)
{
    return tree_arrange(&panels->tree, frame, room, room);
}

static const struct {
    const char *name; /* as sessions and lessons have it */
    Window *(*arrange)(Panels *panels, const Frame *frame, Rect room);
    void (*tell)(const Frame *frame, Pen *pen);
} views[] = {
    [VIEW_BINS] = {"bins", arrange_loads, story_tell},
    [VIEW_GRAPH] = {"graph", arrange_graph, story_tell},
    [VIEW_SPREAD] = {"spread", arrange_spread, days_tell},
    [VIEW_ALL] = {"all", arrange_all, story_tell},
    [VIEW_DUEL] = {"duel", arrange_duel, story_tell},
    [VIEW_TREE] = {"tree", arrange_tree, tree_tell},
};

int explore_view_named(const char *name)
{
    int view = COUNT_OF(views) - 1;
    while (view >= 0 && strcasecmp(views[view].name, name) != 0)
        view--;
    return view;
}

View explore_view(const App *app)
{
    return (View)int_max(explore_view_named(app->session->place.view), VIEW_BINS);
}

void explore_set_view(App *app, View view)
{
    text_copy(app->session->place.view, sizeof app->session->place.view, views[view].name);
    app->filled_panel = 0;
}

/* A lesson tells its own story, but for what the student selects. */
static Rect cut_story(const Frame *frame, Rect *area)
{
    bool silent =
        frame->app->companion && !frame->game && frame->place->job < 0 && frame->place->machine < 0;
    return rect_inset(rect_cut_bottom(area, silent ? 0 : STORY_LINES), 1, 0);
}

void views_arrange(Panels *panels, const Frame *frame, Rect area)
{
    panels->steered = NULL;
    if (!frame->scene)
        return;
    panels->loads.whole = panels->graph.box = panels->moves.box = panels->tree.box =
        panels->spread = (Rect){0};
    panels->graph.request = (DrawingRequest){0};
    cut_story(frame, &area);
    if (!frame->game)
        panels->steered = views[frame->view].arrange(panels, frame, above_legend(area));
}

void views_draw(const Panels *panels, const Frame *frame, Rect area)
{
    if (!frame->scene) {
        Rect inside = draw_box(frame->canvas, area, "%s", "");
        if (!frame->feed->setup)
            plans_draw_waiting(frame->app, inside, "r");
        else
            draw_notice(frame->canvas, inside, INK_FAINT,
                        frame->feed->stalled ? "Stopped. Press l to go on." : "Solving…");
        return;
    }
    Pen pen = pen_wrapping(frame->canvas, cut_story(frame, &area));
    if (frame->game)
        player_draw(frame, above_legend(area));
    if (panels->loads.whole.width > 0)
        loads_draw(&panels->loads, frame);
    if (panels->graph.box.width > 0)
        graph_panel_draw(&panels->graph, frame);
    if (panels->spread.width > 0)
        spread_draw(frame, panels->spread);
    if (panels->moves.box.width > 0)
        moves_draw(&panels->moves, frame);
    if (panels->tree.box.width > 0)
        tree_draw(&panels->tree, frame);
    if (pen.area.height > 0)
        (frame->game ? player_tell : views[frame->view].tell)(frame, &pen);
}
