/* Both sides' loads on one scale, as bins that fill. */
#include <math.h>
#include <string.h>

#include "report/solution_report.h"
#include "ui/screens/explore/panels.h"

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
    const Sample *sample = shown->view->sample;
    return instance_time(shown->view->instance, sample->jobs[entry], machine, sample->sizes[entry]);
}

/* While parts flow, the pieces on screen are those from before. */
static const Placement *pieces_of(const Shown *shown)
{
    return shown->flowed < 1 ? &shown->view->before : &shown->view->placement;
}

/* The bins ask for blocks in order, so this keeps its place. */
typedef struct {
    const Shown *shown;
    int next; /* piece; past the machine's last, a move that has yet to leave it */
    double top;
    Labelling jobs;
    bool names_fit; /* all of them, or a few short ones would seem special */
    bool sizes_fit;
    double least; /* the load of about a row; less has no room for words */
    Label name;   /* of the last block */
    NumberText size;
} Stacking;

static bool next_piece(Stacking *stacking, int machine, Piece *piece)
{
    const Shown *shown = stacking->shown;
    const Placement *placement = pieces_of(shown);
    const Chain *chain = &shown->view->chain;
    int end = placement->machine_first[machine + 1];
    while (stacking->next < end) {
        *piece = placement->pieces[stacking->next++];
        if (shown->flowed < 1)
            piece->part +=
                shown->flowed *
                (placement_part(&shown->view->placement, piece->entry, machine) - piece->part);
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
        stacking->next = pieces_of(shown)->machine_first[machine];
        stacking->top = 0;
    }
    if (!next_piece(stacking, machine, &piece))
        return false;
    double load = piece.part * load_of(shown, piece.entry, machine);
    int job = shown->view->sample->jobs[piece.entry];
    stacking->top += load;
    *block =
        (BinBlock){stacking->top, piece.entry == shown->entry || shown_in_chain(shown, piece.entry),
                   .ink = job_ink(shown, job)};
    if (load < stacking->least)
        return true;
    stacking->name = roster_label(&stacking->jobs, job);
    stacking->size =
        size_text(shown->view->instance, piece.part * shown->view->sample->sizes[piece.entry]);
    block->name = stacking->names_fit ? stacking->name.text : NULL;
    block->size = stacking->sizes_fit ? stacking->size.text : NULL;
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
static void draw_flights(Canvas *canvas, const BinsFrame *layout, const Bins *bins,
                         const Shown *shown)
{
    const Chain *chain = &shown->view->chain;
    for (int i = chain->count - 1; i >= shown->moved; i--) {
        Move move = chain->moves[i];
        if (i == shown->moved || move.from < 0)
            bins_draw_flight(canvas, layout, bins,
                             (BinFlight){move.from, move.to, load_of(shown, move.entry, move.to),
                                         i == shown->moved ? shown->progress : 0});
    }
}

static void mark_floors(const Frame *frame, const BinsFrame *layout, const Bins *bins,
                        const Shown *shown)
{
    for (int bin = bins->first; !layout->columns && bin < bins->first + bins->count; bin++) {
        Mark mark = limit_mark(frame, shown, bin);
        Rect place = bins_place(layout, bins, bin);
        if (mark.code && place.width > 0)
            canvas_put(frame->canvas, place.x + place.width / 2, place.y + place.height, mark.code,
                       mark.style);
    }
}

BinsFrame loads_draw_bins(const Frame *frame, Rect area, const Shown *shown, Rect part,
                          double scale, double level)
{
    Rect slots = rect_cut_bottom(&area, slot_rows(frame, area, shown, part.width));
    int pitch = bins_pitch(area, part.width);
    Stacking stacking = {.shown = shown,
                         .jobs = roster_labelling(&shown->view->instance->jobs, pitch - 1),
                         .least = scale / int_max(area.height, 1)};
    /* A bare number in a block is a size, but for those that name the jobs in the slots below. */
    bool numbered = stacking.jobs.letters < 0;
    stacking.names_fit = stacking.jobs.width < pitch && (!numbered || slots.height > 0);
    stacking.sizes_fit = !shown->scene->unit && pitch > 2 && !(numbered && stacking.names_fit);
    double loads[MOST_FLYING];
    Bins bins = {.count = part.width,
                 .loads = shown->view->placement.loads + part.x,
                 .scale = scale,
                 .ink = side_ink(shown->side),
                 .first = part.x,
                 .whole = shown->scene->unit,
                 .level = level,
                 .style = frame->style,
                 .names = &shown->view->instance->machines,
                 .marked = shown->dense,
                 .block = block_of,
                 .context = &stacking};
    bins.lit_count = shown_lit(shown, &bins.lit);
    if (bins.count <= MOST_FLYING) {
        take_back_moves(shown, &bins, loads);
        bins.loads = loads;
    }
    BinsFrame layout = bins_draw(frame->canvas, area, &bins);
    draw_flights(frame->canvas, &layout, &bins, shown);
    mark_floors(frame, &layout, &bins, shown);
    for (int i = 0; bins.count <= APP_CLICKABLES / 4 && i < bins.count; i++)
        clickable_machine(frame, bins_place(&layout, &bins, part.x + i), shown, part.x + i);
    slots_draw_below(frame, slots, &layout, &bins, shown);
    return layout;
}

static void write_fullest(const Frame *frame, Rect box, const Shown *shown)
{
    const Feed *feed = frame->feed;
    const SceneSide *own = &shown->scene->sides[shown->side];
    Pen pen = box_bottom(frame->canvas, box);
    if (shown->view->placement.piece_count == 0 && shown->step != STEP_DONE) {
        pen_try(&pen, INK_FAINT, " nothing placed yet ");
        return;
    }
    /* A lesson asks what the split comes to. */
    if (shown->moved < shown->view->chain.count || shown->flowed < 1 ||
        (frame->hides_split && shown->step == STEP_SPLIT))
        return;
    pen_write(&pen, INK_PLAIN, shown->step >= STEP_FIRST_TURN ? " fullest so far: " : " fullest: ");
    pen_print(&pen, STYLE_BOLD, "%s ", load_text(frame, shown->view->placement.makespan).text);
    if (shown->step != STEP_DONE)
        return;
    if (!own->adapts && !own->solution.optimal)
        pen_try(&pen, INK_FAINT, "· at best %s ",
                bound_text(own->solution.lower_bound, frame->style).text);
    if (feed->known >= FEWEST_AVERAGED && !frame->place->what_if)
        pen_try(&pen, INK_FAINT, "· usually %s ",
                text_styled(feed_usual(feed, shown->side), frame->style).text);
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
    for (int i = 0; i < COUNT_OF(names) && legend->x == start; i++)
        legend_add(legend, INK_FAINT, mark, "%s: %s%s", names[i], range,
                   text_amount(omniscient->makespan, style).text);
    if (legend->x == start)
        legend_add(legend, INK_FAINT, mark, "ideal");
}

static void add_part_in_view(Pen *legend, const Window *window, int per_row)
{
    if (window->view.width < window->width)
        legend_note(legend, "machines %d–%d of %s (PgDn)", window->view.x,
                    window->view.x + window->view.width - 1, text_count(window->width).text);
    else if (per_row > 1)
        legend_note(legend, "by rank, %s a row (z)", text_count(per_row).text);
    else if (window_is_partial(window))
        legend_note(legend, "fullest first (PgDn)");
}

static void add_groups(Pen *legend, const Roster *jobs)
{
    bool listed = jobs->group_count <= SERIES_INKS && jobs->groups[0].name;
    for (int i = 0; listed && i < jobs->group_count; i++)
        legend_add(legend, style_group(i), MARK_GROUP, "%s",
                   jobs->groups[i].name ? jobs->groups[i].name : "unnamed");
    if (!listed)
        legend_add(legend, style_group(0), "▇", "a job, in its group's colour");
}

static void add_large(Pen *legend, const Shown *shown)
{
    const LargeJobs *large = shown->view->large;
    for (int i = 0; i + 1 < large->count; i++)
        pen_try(legend, job_ink(shown, large->jobs[i]), legend->canvas->ascii && i % 2 ? "▓" : "▇");
    legend_add(legend, job_ink(shown, large->jobs[large->count - 1]), "▇", "largest jobs");
}

/* How the sides came to be drawn, for their legend. */
typedef struct {
    bool upright;
    bool merged;      /* jobs of size 1 share rows */
    bool sized;       /* blocks are wide enough for their sizes */
    bool hides_slots; /* which the bars would name */
} Drawn;

static void write_legend(const Loads *loads, const Frame *frame, Pen *legend, Drawn drawn,
                         double level)
{
    bool upright = drawn.upright;
    Shown shown = frame->sides[frame->place->focus];
    Shown other = frame->sides[!shown.side];
    /* Jobs that are lower than a row share a block. */
    bool crowded = shown.scene->unit
                       ? drawn.merged
                       : shown.scene->sample.count > 3 * shown.view->instance->machines.count;
    add_part_in_view(legend, &loads->window, loads->per_row);
    if (!upright && !loads->bars) {
        legend_note(legend, "The stronger the shade, the fuller the machine. z zooms in.");
        return;
    }
    legend_add_selection(legend, frame, MARK_IN_HAND);
    if (shown_by_group(&shown))
        add_groups(legend, &shown.view->instance->jobs);
    else if (shown.view->large)
        add_large(legend, &shown);
    else
        legend_add(legend, side_ink(shown.side), upright ? "▇" : "█▓",
                   shown.step == STEP_SPLIT || shown.view->in_parts ? "a job, or a part"
                   : upright && !crowded                            ? "a job"
                                                                    : "jobs");
    if (upright && (shown.job >= 0 || shown.machine >= 0))
        legend_add(legend, LIT_STYLE, MARK_CANDIDATE, shown.job >= 0 ? "its machines" : "selected");
    if (shown.dense || other.dense || (loads->bars && (shown.view->dense || other.view->dense)))
        legend_add(legend, STYLE_DENSEST, MARK_DENSEST, "densest set");
    else if (upright && shown.job < 0 && !shown.view->large)
        legend_note(legend, "a column is a machine");
    add_limit_marks(frame, legend, &shown);
    if (level > 0)
        add_level(legend, upright ? "╌" : "┊", shown.scene, frame->style);
    if (shown.view->large && !shown_by_group(&shown))
        legend_add(legend, INK_FAINT, legend->canvas->ascii ? "▇▓" : "▇", "others");
    if (drawn.sized)
        legend_note(legend, "a number is a size");
    if (drawn.hides_slots)
        legend_note(legend, "u: slots");
    else if (upright && shown.view->instance->machines.groups[0].name)
        legend_note(legend, "u: names");
}

static int pitch_in(int width, int machines)
{
    return bins_pitch((Rect){.width = width - 2, .height = ROOMY_HEIGHT}, machines);
}

/* Beside each other is easier to compare; above each other is wider. */
static bool is_stacked(const Loads *loads, Rect area, int machines)
{
    if (area.width < NARROW || loads->bars)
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
static bool shows_reservations(const Frame *frame)
{
    return frame->moment->step == STEP_RESERVED && frame->view == VIEW_BINS;
}

Window *loads_arrange(Loads *loads, const Frame *frame, Rect room, Rect area)
{
    int machines = frame->instance->machines.count;
    Window *window = NULL;
    loads->whole = frame->app->filled_panel ? room : area;
    loads->per_row = 1;
    if (!loads->bars)
        fit_bins(&loads->window, machines);
    bool stacked = !shows_reservations(frame) && is_stacked(loads, area, loads->window.view.width);
    Rect first =
        stacked ? rect_cut_top(&area, area.height / 2) : rect_cut_left(&area, area.width / 2);
    for (int side = 0; side < 2; side++) {
        Rect *box = &loads->boxes[side];
        *box = side == 0 ? first : (Rect){area.x, area.y, first.width, first.height};
        if (!app_panel(frame->app, room, box)) {
            *box = (Rect){0};
        } else if (shows_reservations(frame)) {
            window = matrix_arrange(&loads->reserved, frame, *box, NULL);
        } else {
            window = &loads->window;
            if (loads->bars)
                bars_fit(loads, machines, int_max(box->height - 2, 1));
        }
    }
    return window;
}

void loads_draw(const Loads *loads, const Frame *frame)
{
    const SceneSide *sides = frame->scene->sides;
    Pen legend = legend_below(frame, loads->whole);
    bool duel = frame->view == VIEW_DUEL;
    /* A duel's panels are low, and about one day. */
    double scale = duel ? fmax(fmax(sides[0].solution.makespan, sides[1].solution.makespan), 1e-300)
                        : feed_scale(frame->feed);
    bool solved = frame->moment->step == STEP_DONE || frame->moment->step == STEP_ROUNDED;
    double level = solved && !duel ? frame->scene->omniscient.makespan : 0;
    Drawn drawn = {0};
    for (int side = 0; side < 2; side++) {
        const Shown *shown = &frame->sides[side];
        Rect box = loads->boxes[side];
        if (box.width == 0)
            continue;
        Rect inside = draw_side_box(frame, box, side, "");
        if (shows_reservations(frame)) {
            matrix_draw(&loads->reserved, frame, box, shown, &legend);
            continue;
        }
        if (loads->bars) {
            bars_draw(loads, frame, inside, shown, scale, level);
        } else {
            BinsFrame layout =
                loads_draw_bins(frame, inside, shown, loads->window.view, scale, level);
            drawn.upright = !layout.columns;
            drawn.sized = !layout.columns && layout.pitch > 2 && !frame->scene->unit;
            drawn.merged = bins_merge_units(&layout);
        }
        drawn.hides_slots |= drawn.upright && !duel && shown->view->holdings &&
                             slot_rows(frame, inside, shown, loads->window.view.width) == 0 &&
                             bars_name_slots(inside, shown);
        write_fullest(frame, box, shown);
    }
    if (!shows_reservations(frame) && loads->boxes[0].width + loads->boxes[1].width > 0)
        write_legend(loads, frame, &legend, drawn, level);
}
