/* The Classes screen: smoothing, step by step. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "report/smoothing_report.h"
#include "ui/dialogs/export.h"
#include "ui/screens/classes/views.h"
#include "ui/screens/screens.h"
#include "ui/widgets/marks.h"

enum {
    TABS_WIDTH = 26,
    PICTURE_MARGIN = 5, /* rows beside the bands */
    TABLE_MARGIN = 6,   /* and beside the groups */
    FEWEST_GROUPS = 6,
    ROOMY = 20, /* rows, from which the purpose is given */
};

static const char *const stage_names[] = {"Drop", "Round", "Pool", "Split", NULL};

typedef struct {
    const Instance *asked;
    Smoothed smoothed;
    bool tabled;      /* the table of groups was asked for */
    bool table_shown; /* it may also fill the screen, or be left out, by the key for that */
    List list;
    List bands;
    int followed;
    bool had_dialog;
} Classes;

static Classes *state_of(const App *app)
{
    return app_state(app, &classes_screen);
}

/* It opens on the first step; but a lesson that names no step means the result. */
static SmoothingStep stage_of(const App *app)
{
    int step = int_min(app->session->place.classes_step, STAGES);
    return step > 0 ? (SmoothingStep)(step - 1) : app->companion ? STAGE_SPLIT : STAGE_DROP;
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
    /* A machine that was searched for on this screen has its row only in the table. */
    state->tabled |= state->had_dialog && machine >= 0 && machine + 1 != state->followed;
    state->had_dialog = dialog_top(app) != NULL;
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

static void click_row(App *app, int row)
{
    state_of(app)->list.selected = row;
}

static void choose_stage(App *app, int stage)
{
    app->session->place.classes_step = stage + 1;
}

static void write_stage(Pen *pen, const Smoothing *smoothing, SmoothingStep stage)
{
    if (stage == STAGE_DROP)
        pen_print(pen, INK_PLAIN,
                  "A machine is a block, as wide as it is fast. Any slower than %s (the top speed "
                  "over the number of machines) adds too little, and is dropped.",
                  text_brief(smoothing->cutoff).text);
    else if (stage == STAGE_ROUND)
        pen_write(pen, INK_PLAIN,
                  "Each speed is rounded down to a power of two, such as 1, 2, 4 or 8. A block "
                  "loses less than half its width, and the blocks of a row become equal.");
    else if (stage == STAGE_POOL)
        pen_write(pen, INK_PLAIN,
                  "From the top, rows join a pool until it has as much speed as all the pools "
                  "above it together. A last pool that falls short is left over.");
    else
        pen_write(pen, INK_PLAIN,
                  "Each pool is cut into equal machines of its slowest speed: a speed class. The "
                  "paper plans on these few classes in place of the real machines.");
}

/* As high as the longest stage's, so that the picture below holds still. */
static void draw_explanation(Canvas *canvas, Rect *area, const Smoothing *smoothing,
                             SmoothingStep stage)
{
    int height = 0;
    for (SmoothingStep other = STAGE_DROP; other < STAGES; other++) {
        Pen measure = pen_wrapping(canvas, (Rect){.width = area->width});
        write_stage(&measure, smoothing, other);
        height = int_max(height, pen_height(&measure));
    }
    Pen pen = pen_wrapping(canvas, rect_cut_top(area, height));
    write_stage(&pen, smoothing, stage);
}

static void draw_speed_left(Canvas *canvas, Rect box, const Smoothing *smoothing,
                            SmoothingStep stage)
{
    const double powers[] = {smoothing->kept_power, smoothing->rounded_power,
                             smoothing->smoothed_power, smoothing->smoothed_power};
    Rect edge = box_top(canvas, box).area;
    char text[192];
    int width = snprintf(text, sizeof text, " speed left: %s of %s (%.0f%%) ",
                         text_brief(powers[stage]).text, text_brief(smoothing->real_power).text,
                         100 * powers[stage] / smoothing->real_power);
    Pen pen = pen_lines(canvas, rect_cut_right(&edge, width));
    if (edge.width >= TABS_WIDTH)
        pen_write(&pen, INK_PLAIN, text);
}

static Rect draw_stage_box(App *app, Rect box)
{
    Rect inside = draw_box(&app->canvas, box, "%s", "");
    draw_tabs_on(app, box, stage_names, STAGES, stage_of(app), choose_stage);
    draw_speed_left(&app->canvas, box, &state_of(app)->smoothed.smoothing, stage_of(app));
    return inside;
}

static void draw_picture(App *app, Rect box)
{
    Classes *state = state_of(app);
    const Smoothed *smoothed = &state->smoothed;
    Rect inside = draw_stage_box(app, box);
    draw_explanation(&app->canvas, &inside, &smoothed->smoothing, stage_of(app));
    draw_speed_blocks(&app->canvas, box, inside, smoothed, stage_of(app), &state->bands);
}

static void draw_purpose(Canvas *canvas, Rect *room)
{
    Pen pen = pen_wrapping(canvas, rect_inset(*room, 1, 0));
    pen_write(&pen, STYLE_BOLD, "Smoothing");
    pen_write(&pen, INK_PLAIN,
              " leaves just a few speeds, so that a linear program (LP) can plan.\n"
              "Only the paper's planners use it; the rest use all machines, at real speeds.");
    rect_cut_top(room, pen_height(&pen));
}

/* The table goes below the picture, or takes its place where both would be cramped. */
static void draw(App *app, Rect room)
{
    Classes *state = state_of(app);
    const Smoothed *smoothed = &state->smoothed;
    if (!smoothed->instance) {
        draw_notice(&app->canvas, room, INK_FAINT, "Smoothing…");
        return;
    }
    if (!app->companion && !app->filled_panel && room.height >= ROOMY)
        draw_purpose(&app->canvas, &room);
    state->table_shown = false;
    int spare = room.height - PICTURE_MARGIN - smoothed->smoothing.level_count - 1;
    int height = int_min(smoothed->row_count + TABLE_MARGIN, spare);
    bool both = height >= int_min(smoothed->row_count, FEWEST_GROUPS) + TABLE_MARGIN;
    Rect picture = room;
    Rect table = rect_cut_bottom(&picture, !state->tabled ? 0 : both ? height : room.height);
    bool pictured = app_panel(app, room, &picture) && picture.height > 0;
    if (pictured)
        draw_picture(app, picture);
    if (!app_panel(app, room, &table) || table.height == 0)
        return;
    Rect inside =
        pictured ? draw_box(&app->canvas, table, "Real machines") : draw_stage_box(app, table);
    draw_group_table(app, inside, smoothed, stage_of(app), &state->list, click_row);
    state->table_shown = true;
}

static void write_share(Pen *pen, int part, int whole, const char *fate)
{
    pen_print(pen, part ? STYLE_BOLD : INK_PLAIN, "%s of %s machine%s %s", text_brief(part).text,
              text_brief(whole).text, whole == 1 ? "" : "s", fate);
}

static void write_headline(App *app, Pen *pen)
{
    const Smoothing *smoothing = &state_of(app)->smoothed.smoothing;
    int machines = smoothing->machine_count;
    if (!state_of(app)->smoothed.instance)
        return;
    if (stage_of(app) == STAGE_DROP) {
        pen_write(pen, INK_PLAIN, "Simplifying the fleet: ");
        write_share(pen, smoothing->too_slow, machines, "dropped");
    } else if (stage_of(app) == STAGE_ROUND) {
        pen_print(pen, INK_PLAIN, "Rounding down leaves %s",
                  text_counted(smoothing->level_count, "speed").text);
    } else if (stage_of(app) == STAGE_POOL) {
        pen_print(pen, INK_PLAIN, "%s; ", text_counted(smoothing->class_count, "full pool").text);
        write_share(pen, smoothing->left_over, machines, "left over");
    } else {
        pen_print(pen, INK_PLAIN, "%d speed class%s %s of %s", smoothing->class_count,
                  smoothing->class_count == 1 ? " uses" : "es use",
                  text_brief(smoothing->used).text, text_counted(machines, "machine").text);
    }
}

static void toggle_table(App *app)
{
    state_of(app)->tabled ^= true;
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
    Classes *state = state_of(app);
    return list_key(state->table_shown ? &state->list : &state->bands, input->key, true);
}

static bool show(App *app, const char *view)
{
    int stage = view_named(stage_names, view);
    state_of(app)->tabled = false;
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

static const Export exports[] = {
    {"table", "classes.csv", "where each machine went", write_table},
    {"picture", "classes.svg", "this step, for a slide", export_picture},
    {0},
};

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
    ACTION_STEPS,
    {"class-table",
     {SHARED_KEY_VIEW, 't'},
     "table",
     "show or hide a table of the machines",
     toggle_table,
     NULL},
    {"export-classes",
     {SHARED_KEY_EXPORT},
     "export",
     "export a table or the picture",
     export_choose,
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
    .exports = exports,
    .show = show,
    .close = close_classes,
};
