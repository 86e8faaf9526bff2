/* Lays the Explore screen out. */
#include <math.h>

#include "base/text.h"
#include "ui/desks/plans.h"
#include "ui/screens/explore/explore.h"

enum {
    STORY_LINES = 3,
    TALL = 30,          /* rows, from which the graph runs down beside the histograms */
    LISTED_ROWS = 4,    /* times the height: up to here machines scroll instead of sharing rows */
    MOST_FADED = 20000, /* jobs, to draw before their sizes are known */
};

static void click_side(App *app, int side)
{
    if (app->session->place.focus == side)
        sides_ask(app, side, false);
    app->session->place.focus = side;
}

static void click_machine(App *app, int machine)
{
    Place *place = &app->session->place;
    place->machine = place->machine == machine ? -1 : machine;
    place->job = -1;
}

void explore_headline(App *app, Pen *pen)
{
    const Explore *state = explore_state(app);
    const Place *place = &app->session->place;
    int index = state->scene ? state->scene->index : place->sample;
    if (place->what_if)
        pen_write(pen, INK_WARN | STYLE_BOLD, "what if");
    else
        pen_print(pen, STYLE_BOLD, "%s %d", place->replaying ? "replayed period" : "sample", index);
    for (int side = 0; side < 2; side++) {
        pen_write(pen, INK_FAINT, " · ");
        int start = pen->x;
        pen_print(pen, side_ink(side) | STYLE_BOLD | (side == place->focus ? STYLE_UNDERLINE : 0),
                  "%c %s", 'A' + side, side_label(&place->sides[side]).text);
        app_clickable(app, (Rect){pen->area.x + start, pen->area.y, pen->x - start, 1}, click_side,
                      side);
    }
    if (state->playing)
        pen_print(pen, INK_GOOD | STYLE_BOLD, "  ▶ %s/s", text_brief(ldexp(4, state->pace)).text);
}

static void draw_graph(App *app, Rect box)
{
    static const char *const scopes[] = {"", "near the selection", "near the densest set",
                                         "near the fullest"};
    Explore *state = explore_state(app);
    int side = app->session->place.focus;
    GraphRequest request = feed_shown(app, side);
    Rect inside = draw_box(&app->canvas, box, "%s (%c)",
                           request.reservation->all ? "Where the jobs went" : "Reservation graph",
                           'A' + side);
    inside = rect_inset(inside, -1, 0);
    network_fit(&request, inside);
    request.with_idle_jobs |=
        request.sample->count == 0 && request.instance->jobs.count <= MOST_FADED;
    const int facts[] = {state->scenes_shown, state->step,  side,         request.machine,
                         request.job,         inside.width, inside.height};
    uint64_t key = hash_bytes(HASH_START, facts, sizeof facts);
    Error error;
    if (key != state->graph_key && !graph_build(&state->graph, &request, &error))
        app_fail(app, &error);
    state->graph_key = key;
    if (inside.height > 2)
        network_draw(app, inside, &state->graph, side, click_machine);

    Pen pen = box_bottom(&app->canvas, box);
    if (state->graph.scope != GRAPH_WHOLE)
        pen_print(&pen, INK_FAINT, " %d %s ", state->graph.node_count, scopes[state->graph.scope]);
    else if (state->graph.jobs_shown < request.sample->count)
        pen_print(&pen, INK_FAINT, " %s of %s jobs drawn ",
                  text_count(state->graph.jobs_shown).text, text_count(request.sample->count).text);
    else
        pen_write(&pen, INK_FAINT,
                  box.width >= 48 ? " a line is a job, solid where it went " : " a line is a job ");
}

int explore_per_row(const App *app, int height)
{
    int machines = app->session->instance->machines.count;
    height = int_max(height, 1);
    int whole = machines <= LISTED_ROWS * height ? 1 : (machines + height - 1) / height;
    return int_max(whole >> int_min(explore_state(app)->zoom, 30), 1);
}

static void write_loads_title(App *app, Rect box, int side, const GraphRequest *shown)
{
    const Explore *state = explore_state(app);
    const SceneSide *own = &state->scene->sides[side];
    bool roomy = box.width >= 40;
    Pen pen = box_top(&app->canvas, box);
    app_clickable(app, pen.area, click_side, side);
    pen_print(&pen, side_ink(side) | STYLE_BOLD, " %s%c ", roomy ? "Loads " : "", 'A' + side);
    if (shown->placement->piece_count == 0 && state->step != STEP_DONE) {
        pen_write(&pen, INK_FAINT, "nothing placed ");
        return;
    }
    pen_write(&pen, INK_PLAIN, state->step == STEP_SPLIT && !own->order ? "density " : "makespan ");
    pen_print(&pen, STYLE_BOLD, "%s ", text_brief(shown->placement->makespan).text);
    if (state->step != STEP_DONE || own->order)
        return;
    if (own->solution.optimal)
        pen_write(&pen, INK_GOOD, pen.area.width - pen.x >= 8 ? "optimal " : "opt. ");
    else
        pen_print(&pen, INK_FAINT, "%s%s ", roomy ? "bound " : "≥",
                  text_floor(own->solution.lower_bound).text);
}

static void write_omniscient(App *app, Rect box)
{
    const Scene *scene = explore_state(app)->scene;
    const Solution *omniscient = &scene->omniscient;
    Pen pen = box_bottom(&app->canvas, box);
    pen_write(&pen, INK_FAINT, " ┊ omniscient ");
    if (!omniscient->optimal)
        pen_print(&pen, INK_FAINT, "%s–", text_floor(omniscient->lower_bound).text);
    pen_print(&pen, INK_FAINT, "%s ", text_brief(omniscient->makespan).text);
}

static void draw_loads(App *app, Rect area)
{
    Explore *state = explore_state(app);
    const Scene *scene = state->scene;
    int machines = app->session->instance->machines.count;
    GraphRequest shown[2] = {feed_shown(app, 0), feed_shown(app, 1)};
    bool knows_sizes = state->step != STEP_RESERVED && state->step < STEP_FIRST_TURN;
    LoadsView view = {.omniscient = knows_sizes ? scene->omniscient.makespan : 0};
    view.scale = fmax(scene->omniscient.makespan, 1e-300);
    for (int side = 0; side < 2; side++)
        view.scale = fmax(view.scale,
                          fmax(shown[side].placement->makespan, scene->sides[side].done.makespan));
    state->rows_shown = area.height - 2;
    view.per_row = explore_per_row(app, state->rows_shown);
    int rows = (machines + view.per_row - 1) / view.per_row;
    view.first_row = state->first_row = int_clamp(state->first_row, 0, rows - state->rows_shown);
    for (int side = 0; side < 2; side++) {
        Rect box = side == 0 ? rect_cut_left(&area, area.width / 2) : area;
        view.shown = &shown[side];
        view.side = side;
        loads_draw(app, draw_box(&app->canvas, box, "%s", ""), &view, click_machine);
        write_loads_title(app, box, side, &shown[side]);
        Pen pen = box_bottom(&app->canvas, box);
        if (side == 1 && knows_sizes)
            write_omniscient(app, box);
        else if (side == 0 && view.per_row > 1)
            pen_print(&pen, INK_FAINT, " by rank, %s a row ", text_count(view.per_row).text);
        else if (side == 0)
            pen_write(&pen, INK_FAINT,
                      machines > state->rows_shown ? " loads, fullest first "
                                                   : " a segment is a job ");
    }
}

static void draw_spread(App *app, Rect box)
{
    const Explore *state = explore_state(app);
    const Place *place = &app->session->place;
    SpreadView view = {{state->makespans[0], state->makespans[1]},
                       int_min(state->known, place->samples_seen),
                       {-1, -1}};
    for (int side = 0; side < 2 && !place->what_if; side++)
        view.current[side] = state->scene->sides[side].solution.makespan;
    draw_box(&app->canvas, box, "Makespan over %s",
             text_counted(view.count, place->replaying ? "period" : "sample").text);
    spread_draw(&app->canvas, box, &view);
}

static void draw_waiting(App *app, Rect area)
{
    const Explore *state = explore_state(app);
    Rect inside = draw_box(&app->canvas, area, "%s", "");
    if (!state->setup)
        plans_draw_waiting(app, inside, "r");
    else
        draw_notice(&app->canvas, inside, INK_FAINT,
                    state->stalled ? "Stopped. Press → to go on." : "Solving…");
}

void explore_draw(App *app, Rect area)
{
    const Explore *state = explore_state(app);
    if (!state->scene) {
        draw_waiting(app, area);
        return;
    }
    Rect story = rect_cut_bottom(&area, area.height >= 19 ? STORY_LINES : STORY_LINES - 1);
    Pen pen = pen_wrapping(&app->canvas, rect_inset(story, 1, 0));
    explore_tell(app, &pen);
    if (state->layout == LAYOUT_GRAPH) {
        draw_graph(app, area);
        return;
    }
    int machines = app->session->instance->machines.count;
    int spread =
        int_clamp(area.height - machines - 2, area.height >= TALL ? 8 : 4, area.height * 2 / 5);
    int graph = state->layout == LAYOUT_ALL ? area.width * 3 / 8 : 0;
    if (area.height >= TALL && graph > 0)
        draw_graph(app, rect_cut_left(&area, graph + area.width / 20));
    bool beside = area.height < TALL && graph > 0;
    if (area.height >= (app->session->place.samples_seen > 1 ? 10 : 16))
        draw_spread(app, rect_cut_bottom(&area, spread - spread % 2));
    if (beside)
        draw_graph(app, rect_cut_left(&area, graph));
    draw_loads(app, area);
}
