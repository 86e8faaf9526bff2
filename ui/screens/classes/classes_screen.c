/* The Classes screen: smoothing, step by step. */
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "report/smoothing_report.h"
#include "ui/app/app.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/screens.h"
#include "ui/widgets/list.h"

typedef enum {
    STAGE_DROP,
    STAGE_ROUND,
    STAGE_POOL,
    STAGE_SPLIT,
    STAGES,
} Stage;

static const char *const stage_names[] = {"Drop", "Round", "Pool", "Split", NULL};

typedef struct {
    const Instance *instance;
    Smoothing smoothing;
    SmoothingCheck check;
    int row_count;
    int *rows; /* each group's first machine, fastest first */
} Smoothed;

typedef struct {
    const Instance *asked;
    Smoothed smoothed;
    int stages_back; /* so that it opens on the result */
    List list;
    int followed;
} Classes;

static Classes *state_of(const App *app)
{
    return app_state(app, &classes_screen);
}

static Stage stage_of(const App *app)
{
    return STAGE_SPLIT - state_of(app)->stages_back;
}

static void free_smoothed(Smoothed *smoothed)
{
    smoothing_free(&smoothed->smoothing);
    instance_release(smoothed->instance);
    free(smoothed->rows);
    *smoothed = (Smoothed){0};
}

static bool run_smoothing(void *context, Work *work, Error *error)
{
    (void)work;
    Smoothed *smoothed = context;
    const Roster *machines = &smoothed->instance->machines;
    smoothed->rows = NEW(int, machines->group_count, error);
    if (!smoothed->rows || !smoothing_make(&smoothed->smoothing, smoothed->instance, error))
        return false;
    for (int rank = 0; rank < machines->count; rank++) {
        int machine = smoothed->smoothing.order[rank];
        if (machines->groups[roster_group_of(machines, machine)].first == machine)
            smoothed->rows[smoothed->row_count++] = machine;
    }
    return smoothing_check(&smoothed->smoothing, smoothed->instance, &smoothed->check, error);
}

static void finish_smoothing(void *owner, void *context, const Error *error)
{
    if (error) {
        app_fail(owner, error);
        return;
    }
    state_of(owner)->smoothed = *(Smoothed *)context;
    *(Smoothed *)context = (Smoothed){0};
}

static void release_smoothing(void *context)
{
    free_smoothed(context);
    free(context);
}

static void follow_search(App *app)
{
    Classes *state = state_of(app);
    const Roster *machines = &app->session->instance->machines;
    int machine = app->session->place.machine;
    for (int row = 0;
         machine >= 0 && machine + 1 != state->followed && row < state->smoothed.row_count; row++)
        if (roster_group_of(machines, state->smoothed.rows[row]) ==
            roster_group_of(machines, machine))
            state->list.selected = row;
    state->followed = state->smoothed.instance ? machine + 1 : 0;
}

static void update(App *app)
{
    static const WorkKind kind = {.label = "Smoothing",
                                  .run = run_smoothing,
                                  .finish = finish_smoothing,
                                  .release = release_smoothing};
    Classes *state = state_of(app);
    const Instance *instance = app->session->instance;
    if (state->asked != instance) {
        Smoothed *smoothed = app_allocate(app, sizeof *smoothed);
        instance_release(state->asked);
        state->asked = instance_retain(instance);
        free_smoothed(&state->smoothed);
        if (smoothed) {
            smoothed->instance = instance_retain(instance);
            app_start(app, &kind, smoothed);
        }
    }
    follow_search(app);
}

static void write_fate(Pen *pen, const Smoothing *smoothing, int machine, Stage stage)
{
    int level = smoothing_level_of(smoothing, machine);
    int speed_class = smoothing_class_of(smoothing, machine);
    if (level < 0)
        pen_write(pen, INK_BAD, "✗ too slow");
    else if (stage == STAGE_DROP)
        pen_write(pen, INK_GOOD, "kept");
    else if (stage == STAGE_ROUND)
        pen_print(pen, INK_PLAIN, "speed %s", text_brief(smoothing->levels[level].speed).text);
    else if (speed_class == NO_CLASS)
        pen_write(pen, INK_BAD, "✗ left over");
    else if (stage == STAGE_POOL || smoothing_pieces_of(smoothing, machine) == 1)
        pen_print(pen, style_series(speed_class), "%s %d", stage == STAGE_POOL ? "pool" : "class",
                  speed_class);
    else
        pen_print(pen, style_series(speed_class), "class %d, in %s", speed_class,
                  text_count(smoothing_pieces_of(smoothing, machine)).text);
}

static void click_row(App *app, int row)
{
    state_of(app)->list.selected = row;
}

static void draw_machines(App *app, Rect box)
{
    Classes *state = state_of(app);
    const Smoothed *smoothed = &state->smoothed;
    const Roster *machines = &smoothed->instance->machines;
    Rect inside = draw_box(&app->canvas, box, "Real machines");
    int width = int_clamp(inside.width - 30, 6, 28);
    Pen pen = pen_lines(&app->canvas, rect_cut_top(&inside, 1));
    pen_print(&pen, INK_FAINT, "%-*s%7s%7s  becomes", width, "name", "count", "speed");
    list_fit(&state->list, smoothed->row_count, inside.height);
    pen = pen_lines(&app->canvas, inside);
    for (int row = state->list.first; row < state->list.first + state->list.shown; row++) {
        int machine = smoothed->rows[row];
        const Group *group = &machines->groups[roster_group_of(machines, machine)];
        Style style = row == state->list.selected ? STYLE_SELECTED : INK_PLAIN;
        app_clickable(app, (Rect){inside.x, inside.y + pen.y, inside.width, 1}, click_row, row);
        pen_cell(&pen, style, width, "%s",
                 group->name ? group->name : roster_name(machines, machine).text);
        pen_cell(&pen, style, -7, "%s", text_brief(group->count).text);
        pen_cell(&pen, style, -7, "%s", text_brief(group->speed).text);
        pen.x += 2;
        write_fate(&pen, &smoothed->smoothing, machine, stage_of(app));
        pen_newline(&pen);
    }
    draw_scrollbar(&app->canvas, inside, state->list.first, state->list.shown, state->list.count);
}

static void write_power(Pen *pen, double power, double most, Style style)
{
    pen_cell(pen, INK_PLAIN, -6, "%s", text_brief(power).text);
    pen->x++;
    draw_bar(pen->canvas, pen_take(pen, pen->area.width), power / most, style);
    pen_newline(pen);
}

static void write_level(Pen *pen, const Smoothing *smoothing, const SpeedLevel *level, Stage stage)
{
    double most = 0;
    for (int i = 0; i < smoothing->level_count; i++)
        most = fmax(most, fmax(smoothing->levels[i].real_power, smoothing->levels[i].pool_power));
    bool idle = stage == STAGE_POOL && level->speed_class == NO_CLASS;
    Style style = stage != STAGE_POOL ? INK_ACCENT
                  : idle              ? INK_FRAME
                                      : style_series(level->speed_class);
    pen_cell(pen, INK_PLAIN, 15, "%s × %s%s", text_brief(level->machines).text,
             stage == STAGE_DROP ? "≥" : "", text_brief(level->speed).text);
    write_power(pen, stage == STAGE_DROP ? level->real_power : level->speed * level->machines, most,
                style);
    if (stage == STAGE_POOL)
        pen_print(pen, INK_FAINT, "  pool %s, needs %s: %s\n", text_brief(level->pool_power).text,
                  text_brief(level->closed_power).text,
                  level->pool_power >= level->closed_power ? "closes"
                  : idle                                   ? "left over"
                                                           : "goes on");
}

static void draw_classes(App *app, Rect box)
{
    const Smoothing *smoothing = &state_of(app)->smoothed.smoothing;
    Stage stage = stage_of(app);
    Pen pen = pen_lines(
        &app->canvas,
        draw_box(&app->canvas, box, stage == STAGE_SPLIT ? "Speed classes" : "By power of two"));
    pen_print(&pen, INK_FAINT, "%-16s%6s\n", "count × speed", "power");
    for (int i = 0; stage != STAGE_SPLIT && i < smoothing->level_count; i++)
        write_level(&pen, smoothing, &smoothing->levels[i], stage);
    for (int i = 0; stage == STAGE_SPLIT && i < smoothing->class_count; i++) {
        const SpeedClass *members = &smoothing->classes[i];
        pen_cell(&pen, style_series(i) | STYLE_BOLD, 15, "%d: %s × %s", i,
                 text_brief((double)members->count).text, text_brief(members->speed).text);
        write_power(&pen, speed_class_power(members),
                    speed_class_power(&smoothing->classes[smoothing->class_count - 1]),
                    style_series(i));
    }
}

static void write_check(Pen *pen, bool holds, const char *text)
{
    pen_write(pen, holds ? INK_GOOD : INK_BAD, holds ? "✓ " : "✗ ");
    pen_print(pen, INK_PLAIN, "%s  ", text);
}

static void write_stage(Pen *pen, const Smoothed *smoothed, Stage stage)
{
    const Smoothing *smoothing = &smoothed->smoothing;
    const SmoothingCheck *check = &smoothed->check;
    if (stage == STAGE_DROP) {
        pen_print(
            pen, INK_PLAIN,
            "Machines slower than the fastest over their number, %s, are dropped: together they "
            "could not do what the fastest does alone. Dropped here: %s.",
            text_brief(smoothing->cutoff).text, text_count(smoothing->too_slow).text);
    } else if (stage == STAGE_ROUND) {
        pen_write(pen, INK_PLAIN,
                  "Each speed is rounded down to a power of two. That loses less than "
                  "half of it, and leaves only a few different speeds.");
    } else if (stage == STAGE_POOL) {
        pen_print(
            pen, INK_PLAIN,
            "From the fastest on, speeds join a pool until its power (count × speed) reaches that "
            "of all the pools before it. A last pool that never does is left over: %s machines "
            "here.",
            text_count(smoothing->left_over).text);
    } else {
        pen_print(pen, INK_PLAIN,
                  "Each pool is cut into pieces of its slowest speed, and is a class.\n"
                  "A makespan grows at most %s-fold onto the classes, and %s-fold back.\n",
                  text_brief(check->forward_factor).text, text_brief(check->reverse_factor).text);
        write_check(pen, check->powers_of_two, "powers of two");
        write_check(pen, check->speeds_halve, "speeds halve");
        write_check(pen, check->powers_grow, "each as strong as all before");
    }
}

static void choose_stage(App *app, int stage)
{
    state_of(app)->stages_back = STAGE_SPLIT - stage;
}

static void draw_stage(App *app, Rect box)
{
    const Smoothed *smoothed = &state_of(app)->smoothed;
    const Smoothing *smoothing = &smoothed->smoothing;
    Stage stage = stage_of(app);
    const double powers[] = {smoothing->kept_power, smoothing->rounded_power,
                             smoothing->smoothed_power, smoothing->smoothed_power};
    Rect inside = draw_box(&app->canvas, box, "%s", "");
    draw_tabs_on(app, box, stage_names, STAGES, stage, choose_stage);
    Pen pen = pen_lines(&app->canvas, rect_cut_bottom(&inside, 1));
    double share = powers[stage] / smoothing->real_power;
    pen_write(&pen, INK_FAINT, "speed left ");
    draw_gauge(&app->canvas, pen_take(&pen, inside.width / 3), share, INK_ACCENT);
    pen_print(&pen, INK_PLAIN, " %s of %s (%.0f%% lost)", text_brief(powers[stage]).text,
              text_brief(smoothing->real_power).text, 100 * (1 - share));
    pen = pen_wrapping(&app->canvas, inside);
    write_stage(&pen, smoothed, stage);
}

static void write_stand_in(App *app, Rect line)
{
    const Classes *state = state_of(app);
    const Smoothed *smoothed = &state->smoothed;
    int machine = smoothed->rows[state->list.selected];
    SmoothedMachine stand_in = smoothing_stand_in(&smoothed->smoothing, machine);
    Pen pen = pen_lines(&app->canvas, rect_inset(line, 1, 0));
    pen_write(&pen, INK_FAINT, "In the proof, the jobs of ");
    pen_name(&pen, STYLE_BOLD, roster_name(&smoothed->instance->machines, machine).text, 20);
    pen_print(&pen, INK_FAINT, " move to machine %s of class %d.", text_count(stand_in.piece).text,
              stand_in.speed_class);
}

static void draw(App *app, Rect area)
{
    if (!state_of(app)->smoothed.instance) {
        draw_notice(&app->canvas, area, INK_FAINT, "Smoothing…");
        return;
    }
    draw_stage(app, rect_cut_top(&area, 6));
    Rect line = rect_cut_bottom(&area, 1);
    draw_machines(app, rect_cut_left(&area, area.width * 11 / 20));
    draw_classes(app, area);
    write_stand_in(app, line);
}

static void write_headline(App *app, Pen *pen)
{
    const Smoothing *smoothing = &state_of(app)->smoothed.smoothing;
    if (!state_of(app)->smoothed.instance)
        return;
    pen_print(pen, INK_PLAIN, "The paper plans on %d speed class%s; ", smoothing->class_count,
              smoothing->class_count == 1 ? "" : "es");
    int idle = smoothing->machine_count - smoothing->used;
    pen_print(pen, idle ? INK_WARN | STYLE_BOLD : INK_PLAIN, "%s of %s machines idle",
              text_count(idle).text, text_count(smoothing->machine_count).text);
}

static void next_stage(App *app)
{
    choose_stage(app, (int)(stage_of(app) + 1) % STAGES);
}

static void previous_stage(App *app)
{
    choose_stage(app, (int)(stage_of(app) + STAGES - 1) % STAGES);
}

static bool move(App *app, const Input *input)
{
    return list_key(&state_of(app)->list, input->key, true);
}

static bool show(App *app, const char *view)
{
    int stage = view_named(stage_names, view);
    choose_stage(app, stage < 0 ? STAGE_SPLIT : stage);
    return stage >= 0;
}

static bool write_table(App *app, FILE *stream, Error *error)
{
    const Smoothed *smoothed = &state_of(app)->smoothed;
    Table table = {0};
    smoothing_machine_table(&table, &smoothed->smoothing, smoothed->instance);
    bool ok = table_write_csv(&table, stream, error);
    table_free(&table);
    return ok;
}

static bool is_ready(const App *app)
{
    return state_of(app)->smoothed.instance != NULL;
}

static void export_table(App *app)
{
    export_open(app, "Export where each machine went, as CSV", "classes.csv", write_table);
}

static void close_classes(void *memory)
{
    Classes *state = memory;
    instance_release(state->asked);
    free_smoothed(&state->smoothed);
}

static const Action actions[] = {
    {"previous-stage",
     {INPUT_LEFT, 'h'},
     "step",
     "show the step of smoothing before",
     previous_stage,
     NULL},
    {"next-stage",
     {INPUT_RIGHT, 'l', ' '},
     "step",
     "show the next step of smoothing",
     next_stage,
     NULL},
    {"export-classes",
     {'x'},
     "export",
     "write where each machine went as CSV",
     export_table,
     is_ready},
    {0},
};

const Screen classes_screen = {
    .name = "classes",
    .title = "Classes",
    .actions = actions,
    .state_size = sizeof(Classes),
    .headline = write_headline,
    .draw = draw,
    .update = update,
    .input = move,
    .show = show,
    .close = close_classes,
};
