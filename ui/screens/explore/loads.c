/* Both sides' loads on one scale, as bins that fill. */
#include <math.h>
#include <string.h>

#include "report/solution_report.h"
#include "ui/screens/explore/explore.h"

enum {
    MOST_FLYING = 1024, /* bins */
    FEWEST_ZOOMED = 8,
    FEWEST_AVERAGED = 5, /* days */
    NARROW = 56,
    LOWEST_HEIGHT = 7,
    ROOMY_HEIGHT = 12, /* of a box, for two to stand above each other by choice */
};

static double load_of(const Shown *shown, int entry, int machine)
{
    return shown->view->sample->sizes[entry] / shown->view->instance->speeds[machine];
}

static bool is_in_chain(const Shown *shown, int entry)
{
    const Chain *chain = &shown->view->chain;
    for (int i = 0; i < chain->count; i++)
        if (chain->moves[i].entry == entry)
            return true;
    return false;
}

/* The bins ask for blocks in order, so this keeps its place. */
typedef struct {
    const Shown *shown;
    int next; /* piece; past the machine's last, a move that has yet to leave it */
    double top;
    Labelling jobs;
    bool names_fit; /* all of them, or a few short ones would seem special */
    Label name;     /* of the last block */
} Stacking;

static bool next_piece(Stacking *stacking, int machine, Piece *piece)
{
    const Shown *shown = stacking->shown;
    const Placement *placement = shown_pieces(shown);
    const Chain *chain = &shown->view->chain;
    int end = placement->machine_first[machine + 1];
    while (stacking->next < end) {
        *piece = placement->pieces[stacking->next++];
        piece->part = shown_flowing_part(shown, piece);
        if (!shown_pending(shown, piece->entry))
            return true;
    }
    while (shown->moved + 1 + stacking->next - end < chain->count) {
        const Move *move = &chain->moves[shown->moved + 1 + stacking->next++ - end];
        *piece = (Piece){move->entry, machine, 1};
        if (move->from == machine)
            return true;
    }
    return false;
}

static bool block_of(const Bins *bins, int machine, int index, BinBlock *block)
{
    Stacking *stacking = bins->context;
    const Shown *shown = stacking->shown;
    Piece piece;
    if (index == 0) {
        stacking->next = shown_pieces(shown)->machine_first[machine];
        stacking->top = 0;
    }
    if (!next_piece(stacking, machine, &piece))
        return false;
    stacking->top += piece.part * load_of(shown, piece.entry, machine);
    int job = shown->view->sample->jobs[piece.entry];
    bool named = stacking->names_fit && large_rank(shown->view->large, job) >= 0;
    if (named)
        stacking->name = roster_label(&stacking->jobs, job);
    *block =
        (BinBlock){stacking->top, piece.entry == shown->entry || is_in_chain(shown, piece.entry),
                   job_ink(shown, job), named ? stacking->name.text : NULL};
    return true;
}

/* The loads in view, without the moves that are not over. */
static void take_back_moves(const Shown *shown, const Bins *bins, double *loads)
{
    const Chain *chain = &shown->view->chain;
    memcpy(loads, bins->loads, bins->count * sizeof *loads);
    for (int i = 0; shown->flowed < 1 && i < bins->count; i++)
        loads[i] += (1 - shown->flowed) * (shown->view->before.loads[bins->first + i] - loads[i]);
    for (int i = shown->moved; i < chain->count; i++) {
        Move move = chain->moves[i];
        int to = move.to - bins->first;
        int from = move.from - bins->first;
        if (to >= 0 && to < bins->count)
            loads[to] = fmax(0, loads[to] - load_of(shown, move.entry, move.to));
        if (i > shown->moved && move.from >= 0 && from >= 0 && from < bins->count)
            loads[from] += load_of(shown, move.entry, move.from);
    }
}

/* While a chain shifts, the job that it makes room for hovers. */
static void draw_flights(Canvas *canvas, const BinsFrame *frame, const Bins *bins,
                         const Shown *shown)
{
    const Chain *chain = &shown->view->chain;
    for (int i = chain->count - 1; i >= shown->moved; i--) {
        Move move = chain->moves[i];
        if (i == shown->moved || move.from < 0)
            bins_draw_flight(canvas, frame, bins,
                             (BinFlight){move.from, move.to, load_of(shown, move.entry, move.to),
                                         i == shown->moved ? shown->progress : 0});
    }
}

/* The densest set is the second idea, so the first screen leaves it out, but for limits. */
static bool shows_dense(const App *app, const Shown *shown)
{
    return shown->view->dense && explore_view(app) != VIEW_DUEL &&
           (shown->step != STEP_DONE || explore_view(app) != VIEW_BINS ||
            !instance_is_plain(shown->view->instance));
}

static void mark_floors(App *app, const BinsFrame *frame, const Bins *bins, const Shown *shown)
{
    for (int bin = bins->first; !frame->columns && bin < bins->first + bins->count; bin++) {
        Mark mark = limit_mark(app, shown, bin);
        Rect place = bins_place(frame, bins, bin);
        if (mark.code && place.width > 0)
            canvas_put(&app->canvas, place.x + place.width / 2, place.y + place.height, mark.code,
                       mark.style);
    }
}

static BinsFrame draw_bins(App *app, Rect area, const Shown *shown, double scale, double level)
{
    Rect part = explore_state(app)->loads.view;
    Rect slots = rect_cut_bottom(&area, slot_rows(app, area, shown));
    Stacking stacking = {.shown = shown};
    if (shown->view->large) {
        int pitch = bins_pitch(area, part.width);
        stacking.jobs = roster_labelling(&shown->view->instance->jobs, pitch - 1);
        stacking.names_fit = stacking.jobs.width < pitch;
    }
    double loads[MOST_FLYING];
    Bins bins = {.count = part.width,
                 .loads = shown->view->placement.loads + part.x,
                 .scale = scale,
                 .ink = side_ink(shown->side),
                 .first = part.x,
                 .whole = shown->scene->unit,
                 .level = level,
                 .style = load_style(app),
                 .names = &shown->view->instance->machines,
                 .marked = shows_dense(app, shown) ? shown->view->dense : NULL,
                 .block = block_of,
                 .context = &stacking};
    bins.lit_count = shown_lit(shown, &bins.lit);
    if (bins.count <= MOST_FLYING) {
        take_back_moves(shown, &bins, loads);
        bins.loads = loads;
    }
    BinsFrame frame = bins_draw(&app->canvas, area, &bins);
    draw_flights(&app->canvas, &frame, &bins, shown);
    mark_floors(app, &frame, &bins, shown);
    for (int i = 0; bins.count <= APP_CLICKABLES / 4 && i < bins.count; i++)
        clickable_machine(app, bins_place(&frame, &bins, part.x + i), shown, part.x + i);
    slots_draw_below(app, slots, &frame, &bins, shown);
    return frame;
}

static void write_fullest(App *app, Rect box, const Shown *shown)
{
    const Feed *feed = &explore_state(app)->feed;
    const SceneSide *own = &shown->scene->sides[shown->side];
    Pen pen = box_bottom(&app->canvas, box);
    if (shown->view->placement.piece_count == 0 && shown->step != STEP_DONE) {
        pen_try(&pen, INK_FAINT, " nothing placed yet ");
        return;
    }
    /* A lesson asks what the split comes to. */
    if (shown->moved < shown->view->chain.count || shown->flowed < 1 ||
        (app->companion && !explore_state(app)->asked_why && shown->step == STEP_SPLIT))
        return;
    pen_write(&pen, INK_PLAIN, shown->step >= STEP_FIRST_TURN ? " fullest so far: " : " fullest: ");
    pen_print(&pen, STYLE_BOLD, "%s ", load_text(app, shown->view->placement.makespan).text);
    if (shown->step != STEP_DONE)
        return;
    if (!own->adapts && !own->solution.optimal)
        pen_try(&pen, INK_FAINT, "· bound %s ",
                bound_text(own->solution.lower_bound, load_style(app)).text);
    if (feed->known >= FEWEST_AVERAGED && !app->session->place.what_if)
        pen_try(&pen, INK_FAINT, "· usually %s ",
                text_styled(feed_usual(feed, shown->side), load_style(app)).text);
}

/* Always as the ideal, and with what that means where it fits. */
static void add_level(Pen *legend, const char *mark, const Scene *scene, NumberStyle style)
{
    const Solution *omniscient = &scene->omniscient;
    bool restricted = instance_has_only(scene->match.source.instance);
    const char *const names[] = {restricted ? "ideal, with all allowed machines"
                                            : "ideal, if jobs could go anywhere",
                                 "ideal"};
    char range[80] = "";
    if (!omniscient->optimal)
        snprintf(range, sizeof range, "%s to ",
                 text_floor(omniscient->lower_bound / style_unit(style)).text);
    int start = legend->x;
    for (int i = 0; i < COUNT_OF(names) && legend->x == start; i++) {
        char text[192];
        snprintf(text, sizeof text, "%s: %s%s", names[i], range,
                 text_amount(omniscient->makespan, style).text);
        legend_add(legend, INK_FAINT, mark, text);
    }
    if (legend->x == start)
        legend_add(legend, INK_FAINT, mark, "ideal");
}

static void add_part_in_view(Pen *legend, const Window *window, int per_row)
{
    char text[96] = "";
    if (window->view.width < window->width)
        snprintf(text, sizeof text, "machines %d–%d of %s (PgDn)", window->view.x,
                 window->view.x + window->view.width - 1, text_count(window->width).text);
    else if (per_row > 1)
        snprintf(text, sizeof text, "by rank, %s a row (z)", text_count(per_row).text);
    else if (window_is_partial(window))
        snprintf(text, sizeof text, "fullest first (PgDn)");
    if (*text)
        legend_add(legend, INK_PLAIN, "", text);
}

static void add_shades(Pen *legend, int side)
{
    if (pen_try(legend, side_ink(side), "▇"))
        legend_add(legend, side == 0 ? INK_A_SHADE : INK_B_SHADE, legend->canvas->ascii ? "▓" : "▇",
                   "jobs, dark and light in turn");
}

static void add_others(Pen *legend)
{
    legend_add(legend, INK_FAINT, legend->canvas->ascii ? "▇▓" : "▇", "others");
}

static void add_large(Pen *legend, const Shown *shown, bool with_others)
{
    const LargeJobs *large = shown->view->large;
    for (int i = 0; i + 1 < large->count; i++)
        pen_try(legend, job_ink(shown, large->jobs[i]), legend->canvas->ascii && i % 2 ? "▓" : "▇");
    legend_add(legend, job_ink(shown, large->jobs[large->count - 1]), "▇", "largest jobs");
    if (with_others)
        add_others(legend);
}

/* How the sides came to be drawn, for their legend. */
typedef struct {
    bool upright;
    bool merged;      /* jobs of size 1 share rows */
    bool hides_slots; /* which the bars would name */
    int per_row;
} Drawn;

static void write_legend(App *app, Pen *legend, Drawn drawn, double level)
{
    bool upright = drawn.upright;
    const Explore *state = explore_state(app);
    Shown shown = shown_side(app, app->session->place.focus);
    Shown other = shown_side(app, !shown.side);
    bool turn = shown.step >= STEP_FIRST_TURN;
    /* Jobs that are lower than a row share a block. */
    bool crowded = shown.scene->unit
                       ? drawn.merged
                       : shown.scene->sample.count > 3 * shown.view->instance->machines.count;
    add_part_in_view(legend, &state->loads, drawn.per_row);
    if (!upright && !state->bars) {
        legend_add(legend, INK_PLAIN, "",
                   "The stronger the shade, the fuller the machine. z zooms in.");
        return;
    }
    if (shown.view->large)
        add_large(legend, &shown, upright);
    else if (upright && explore_view(app) == VIEW_DUEL)
        add_shades(legend, shown.side);
    else
        legend_add(legend, side_ink(shown.side), upright ? "▇" : "█▓",
                   shown.step == STEP_SPLIT || shown.view->in_parts ? "a job, or a part"
                   : upright && !crowded                            ? "a job"
                                                                    : "jobs");
    if (shown.job >= 0)
        legend_add(legend, LIT_STYLE, "▒", turn ? "just came or moved" : "selected");
    if (upright && (shown.job >= 0 || shown.machine >= 0))
        legend_add(legend, LIT_STYLE, "▼", shown.job >= 0 ? "its machines" : "selected");
    if (shows_dense(app, &shown) || shows_dense(app, &other) ||
        (state->bars && (shown.view->dense || other.view->dense)))
        legend_add(legend, DENSE_STYLE, "◆", "densest set");
    else if (upright && shown.job < 0 && !shown.view->large)
        legend_add(legend, INK_PLAIN, "", "a column is a machine");
    add_limit_marks(app, legend, &shown);
    if (level > 0)
        add_level(legend, upright ? "╌" : "┊", shown.scene, load_style(app));
    if (!upright && shown.view->large)
        add_others(legend);
    if (drawn.hides_slots)
        legend_add(legend, INK_PLAIN, "", "u: slots");
    else if (upright && shown.view->instance->machines.groups[0].name)
        legend_add(legend, INK_PLAIN, "", "u: names");
}

static int pitch_in(int width, int machines)
{
    return bins_pitch((Rect){.width = width - 2, .height = ROOMY_HEIGHT}, machines);
}

/* Beside each other is easier to compare; above each other is wider. */
static bool is_stacked(const App *app, Rect area, int machines)
{
    if (area.width < NARROW || explore_state(app)->bars)
        return area.width < NARROW;
    int beside = pitch_in(area.width / 2, machines);
    if (beside >= 2 || area.height / 2 < LOWEST_HEIGHT)
        return false;
    return beside == 0 ? pitch_in(area.width, machines) > 0 : area.height / 2 >= ROOMY_HEIGHT;
}

static void fit_bins(Window *window, int machines)
{
    int count = int_max(machines >> int_min(window->zoom, 30), int_min(machines, FEWEST_ZOOMED));
    window_fit(window, machines, 1, count, 1);
    window->can_zoom = count > FEWEST_ZOOMED;
}

/* Before any size is known there are no loads, and the reservations take their place. */
static bool shows_reservations(const App *app)
{
    return explore_state(app)->feed.stage.step == STEP_RESERVED && explore_view(app) == VIEW_BINS;
}

void loads_draw_bins(App *app, Rect area, const Shown *shown, double scale)
{
    fit_bins(&explore_state(app)->loads, shown->view->instance->machines.count);
    draw_bins(app, area, shown, scale, 0);
}

static void draw_sides(App *app, Rect room, Rect area, Pen *legend)
{
    Explore *state = explore_state(app);
    const Stage *stage = &state->feed.stage;
    const SceneSide *sides = stage->scene->sides;
    /* A duel's panels are low, and about one day. */
    double scale = explore_view(app) == VIEW_DUEL
                       ? fmax(fmax(sides[0].solution.makespan, sides[1].solution.makespan), 1e-300)
                       : feed_scale(&state->feed);
    bool solved = stage->step == STEP_DONE || stage->step == STEP_ROUNDED;
    double level = solved && explore_view(app) != VIEW_DUEL ? stage->scene->omniscient.makespan : 0;
    if (!state->bars)
        fit_bins(&state->loads, app->session->instance->machines.count);
    bool stacked = !shows_reservations(app) && is_stacked(app, area, state->loads.view.width);
    Rect boxes[2] = {area, area};
    boxes[0] =
        stacked ? rect_cut_top(&area, area.height / 2) : rect_cut_left(&area, area.width / 2);
    boxes[1] = (Rect){area.x, area.y, boxes[0].width, boxes[0].height};
    Drawn drawn = {0};
    for (int side = 0; side < 2; side++) {
        Shown shown = shown_side(app, side);
        if (!app_panel(app, room, &boxes[side]))
            continue;
        Rect inside = draw_side_box(app, boxes[side], side, "");
        if (shows_reservations(app)) {
            reserved_draw(app, boxes[side], &shown, legend->x ? NULL : legend);
            continue;
        }
        state->steered = &state->loads;
        drawn.per_row = state->bars ? bars_draw(app, inside, &shown, scale, level) : 1;
        if (!state->bars) {
            BinsFrame frame = draw_bins(app, inside, &shown, scale, level);
            drawn.upright = !frame.columns;
            drawn.merged = bins_merge_units(&frame);
        }
        drawn.hides_slots |= drawn.upright && explore_view(app) != VIEW_DUEL &&
                             shown.view->holdings && slot_rows(app, inside, &shown) == 0 &&
                             bars_name_slots(inside, &shown);
        write_fullest(app, boxes[side], &shown);
    }
    if (drawn.per_row > 0)
        write_legend(app, legend, drawn, level);
}

void loads_draw(App *app, Rect room, Rect area)
{
    Pen legend = legend_below(app, app->filled_panel ? room : area);
    draw_sides(app, room, area, &legend);
}
