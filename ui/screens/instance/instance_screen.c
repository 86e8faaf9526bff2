/* The Instance screen: the groups of machines and of jobs, and the law of the selected job. */
#include <math.h>
#include <string.h>

#include "base/text.h"
#include "model/knob.h"
#include "model/speeds.h"
#include "report/instance_json.h"
#include "ui/dialogs/menu.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/instance/columns.h"
#include "ui/screens/instance/group_form.h"
#include "ui/screens/instance/group_name.h"
#include "ui/screens/instance/panels.h"
#include "ui/screens/instance/speed_table.h"
#include "ui/screens/instance/strip.h"
#include "ui/screens/screens.h"
#include "ui/services/gallery.h"
#include "ui/services/opening.h"
#include "ui/widgets/grid.h"
#include "ui/widgets/slots.h"

enum {
    ROSTER_MARGIN = 3, /* rows beside its groups */
    LEAST_PLOTS = 40,  /* columns, beside the jobs' speeds */
    LOWEST_PLOT = 6,
    HIGHEST_PLOT = 22,
    JOBS_WIDTH = 36,
    WIDE = 130, /* columns, from which each job is listed */
    TALL = 32,  /* rows, from which the costs have columns */
    TALL_STRIP_ROWS = 10,
};

typedef struct {
    List lists[2]; /* by GroupKind */
    GroupKind focus;
    bool begun;
    int followed[2]; /* the selected machine and job, when they were last looked at */
    Knob knob;
    bool has_turned;
    Strip strip;
} InstanceState;

static InstanceState *state_of(const App *app)
{
    return app_state(app, &instance_screen);
}

static const Roster *roster_of(const App *app, GroupKind kind)
{
    return kind == GROUP_JOBS ? &app->session->instance->jobs : &app->session->instance->machines;
}

static int selected_group(const App *app)
{
    const InstanceState *state = state_of(app);
    return int_clamp(state->lists[state->focus].selected, 0,
                     roster_of(app, state->focus)->group_count - 1);
}

static Knob last_knob(const App *app)
{
    return knob_last(app->session->instance, state_of(app)->focus, selected_group(app));
}

static Knob selected_knob(const App *app)
{
    return (Knob)int_min((int)state_of(app)->knob, (int)last_knob(app));
}

/* A lesson may be about to ask for the costs, and a blank instance has its guide. */
static bool shows_costs(const App *app)
{
    return state_of(app)->has_turned || !(app->companion || is_guided(app->session->instance));
}

static void select_group(App *app, GroupKind kind, int group)
{
    state_of(app)->focus = kind;
    state_of(app)->lists[kind].selected = group;
}

/* The followed job, or else the first of the selected group. */
static int shown_job(const App *app)
{
    const Roster *jobs = roster_of(app, GROUP_JOBS);
    int group = int_clamp(state_of(app)->lists[GROUP_JOBS].selected, 0, jobs->group_count - 1);
    int job = session_job(app->session);
    return roster_group_of(jobs, job) == group ? job : jobs->groups[group].first;
}

static void follow_job(App *app, int job)
{
    const Roster *jobs = roster_of(app, GROUP_JOBS);
    session_follow(app->session, int_clamp(job, 0, jobs->count - 1));
    select_group(app, GROUP_JOBS, roster_group_of(jobs, app->session->followed_job));
}

static void follow_selection(App *app)
{
    if (state_of(app)->focus == GROUP_JOBS)
        follow_job(app, shown_job(app));
}

/* The first press takes the job on show. */
static void next_job(App *app)
{
    follow_job(app, shown_job(app) + (app->session->followed_job == shown_job(app)));
}

static void previous_job(App *app)
{
    follow_job(app, shown_job(app) - 1);
}

static void say_stale(App *app)
{
    int stale = session_stale_count(app->session);
    if (stale > 0)
        app_say(app, "Plans and results for an earlier instance are now out of date: %d. u undoes.",
                stale);
}

static void instance_edited(App *app, GroupKind kind, int group)
{
    select_group(app, kind, group);
    state_of(app)->followed[GROUP_JOBS] = app->session->place.job;
    say_stale(app);
}

static void follow_search(App *app)
{
    InstanceState *state = state_of(app);
    const int chosen[] = {app->session->place.machine, app->session->place.job};
    if (!state->begun)
        state->focus = is_guided(app->session->instance) ? GROUP_MACHINES : GROUP_JOBS;
    for (GroupKind kind = GROUP_MACHINES; kind <= GROUP_JOBS; kind++) {
        if (chosen[kind] >= 0 && (!state->begun || chosen[kind] != state->followed[kind]))
            select_group(app, kind, roster_group_of(roster_of(app, kind), chosen[kind]));
        state->followed[kind] = chosen[kind];
    }
    state->begun = true;
}

static void update(App *app)
{
    follow_search(app);
    if (shows_costs(app))
        strip_update(app, &state_of(app)->strip);
}

static void close_screen(void *state)
{
    strip_free(&((InstanceState *)state)->strip);
}

static void change_group(App *app)
{
    group_form_open(app, state_of(app)->focus, selected_group(app), false, instance_edited);
}

static void add_group(App *app)
{
    group_form_open(app, state_of(app)->focus, selected_group(app) + 1, true, instance_edited);
}

/* The value is the group, doubled, plus its kind. A second click edits. */
static void click_group(App *app, int value)
{
    GroupKind kind = value % 2;
    if (kind == state_of(app)->focus && value / 2 == selected_group(app))
        change_group(app);
    select_group(app, kind, value / 2);
    follow_selection(app);
}

static const struct {
    const char *name;
    const char *meaning;
} splits[] = {
    [SPLIT_NONE] = {"whole", "each job goes to one of its machines"},
    [SPLIT_BEST] = {"best split", "a job is cut among its machines, in any parts"},
    [SPLIT_EVEN] = {"even split", "a job is cut among its machines, in equal parts"},
};

/* A machine holds no two copies of one job. */
static bool has_idle_slots(const Instance *instance)
{
    for (int i = 0; i < instance->machines.group_count; i++)
        if (instance->machines.groups[i].slots > instance->jobs.count)
            return true;
    return false;
}

static Rect draw_roster_box(App *app, Rect box, GroupKind kind)
{
    const Instance *instance = app->session->instance;
    Rect inside = draw_box(&app->canvas, box, "%s", "");
    Pen pen = box_top(&app->canvas, box);
    pen_print(&pen, STYLE_BOLD, " %s: %s ", kind == GROUP_JOBS ? "Jobs" : "Machines",
              text_count(roster_of(app, kind)->count).text);
    int64_t slots = instance_total_slots(instance);
    if (kind == GROUP_MACHINES && instance->all_have_slots)
        pen_try(&pen, INK_PLAIN, "· %s: one for each job, %s spare for copies ",
                text_counted(slots, has_idle_slots(instance) ? "usable slot" : "slot").text,
                text_count(slots - instance->jobs.count).text);
    if (kind == GROUP_MACHINES && instance->unrelated)
        pen_try(&pen, INK_PLAIN, "· unrelated: a job's own speed counts before these ");
    if (kind == GROUP_JOBS && instance_is_divisible(instance))
        pen_try(&pen, INK_PLAIN, "· divisible: %s ", splits[instance->split].meaning);
    return inside;
}

static void draw_roster(App *app, Rect box, GroupKind kind)
{
    InstanceState *state = state_of(app);
    const Roster *roster = roster_of(app, kind);
    Rect inside = draw_roster_box(app, box, kind);
    int name_width = columns_name_width(app->session->instance, inside.width);
    Pen pen = pen_lines(&app->canvas, rect_cut_top(&inside, 1));
    columns_write_heads(&pen, app->session->instance, kind, name_width);

    List *list = &state->lists[kind];
    list_fit(list, roster->group_count, inside.height);
    pen = pen_lines(&app->canvas, inside);
    for (int row = list->first; row < list->first + list->shown; row++) {
        Rect line = {inside.x, inside.y + pen.y, inside.width, 1};
        Style ink = kind == GROUP_JOBS ? style_group(row) : INK_PLAIN;
        write_group_name(&pen, ink | STYLE_BOLD, name_width, roster, &roster->groups[row]);
        columns_write_group(&pen, app->session->instance, kind, &roster->groups[row]);
        if (kind == state->focus && row == list->selected)
            columns_mark(&app->canvas, line, app->session->instance, name_width, selected_knob(app),
                         kind == GROUP_JOBS ? ink | STYLE_REVERSE | STYLE_BOLD : STYLE_SELECTED);
        app_clickable(app, line, click_group, 2 * row + (int)kind);
        pen_newline(&pen);
    }
    draw_scrollbar(&app->canvas, inside, list->first, list->shown, list->count);
    const char *name = roster->groups[list->selected].name;
    pen = box_bottom(&app->canvas, box);
    if (name && text_width(name) > name_width) {
        pen_write(&pen, INK_PLAIN, " ");
        pen_name(&pen, INK_PLAIN, name, pen.area.width - 2);
        pen_write(&pen, INK_PLAIN, " ");
    } else if (kind == GROUP_JOBS && !app->companion) {
        if (app->session->followed_job != shown_job(app) ||
            !pen_try(&pen, INK_PLAIN, " Following %s: press 3 for its machines, 4 to see it run ",
                     roster_name(roster, shown_job(app)).text))
            pen_try(&pen, INK_FAINT, " Press ] to follow one job through Plan and Explore ");
    }
}

/* A page of jobs, around the one on show. */
static void draw_each_job(App *app, Rect box)
{
    const Instance *instance = app->session->instance;
    Rect inside = draw_box(&app->canvas, box, "Each job, and its mean size");
    int rows = int_max(inside.height, 1);
    int first = int_clamp(shown_job(app) - rows / 2, 0, int_max(instance->jobs.count - rows, 0));
    int shown = int_min(inside.height, instance->jobs.count);
    Labelling labels = roster_labelling(&instance->jobs, inside.width - NUMBER_WIDTH);
    for (int job = first; job < first + shown; job++) {
        Pen pen =
            pen_lines(&app->canvas, (Rect){inside.x, inside.y + job - first, inside.width, 1});
        grid_write_job(&pen, job == shown_job(app), inside.width - NUMBER_WIDTH, &labels, job);
        pen_cell(&pen, INK_PLAIN, -NUMBER_WIDTH, "%s",
                 text_brief(instance_law(instance, job)->mean).text);
        app_clickable(app, pen.area, follow_job, job);
    }
    draw_scrollbar(&app->canvas, inside, first, shown, instance->jobs.count);
}

static void draw_plots(App *app, Rect room, Rect law)
{
    const Instance *instance = app->session->instance;
    bool has_periods = instance_periods(instance) > 1;
    Rect speeds = rect_cut_left(&law, !instance->unrelated ? 0
                                      : speed_table_width(instance) + LEAST_PLOTS > law.width
                                          ? law.width
                                          : speed_table_width(instance));
    if (speeds.width > 0 && app_panel(app, room, &speeds) && speeds.height > 0)
        speed_table_draw(
            &app->canvas, speeds, instance, roster_group_of(&instance->jobs, shown_job(app)),
            int_max(
                app->session->place.machine,
                instance->machines.groups[state_of(app)->lists[GROUP_MACHINES].selected].first));
    if (law.width == 0)
        return;
    Rect periods = rect_cut_right(&law, has_periods ? law.width / 2 : 0);
    if (app_panel(app, room, &law) && law.height > 0)
        draw_job_sizes(&app->canvas, law, instance, shown_job(app));
    if (has_periods && app_panel(app, room, &periods) && periods.height > 0)
        draw_job_periods(&app->canvas, periods, instance, shown_job(app));
}

static void draw_costs(App *app, Rect box)
{
    static const char *const names[][KNOB_CHANCE + 1] = {
        [GROUP_MACHINES] = {"count", "speed"},
        [GROUP_JOBS] = {"count", "size", "chance of the largest size"}};
    const char *name = names[state_of(app)->focus][selected_knob(app)];
    Pen pen = strip_draw(&app->canvas, box, &state_of(app)->strip);
    if (!pen_try(&pen, INK_ACCENT, " - and + turn the %s ", name))
        pen_try(&pen, INK_ACCENT, " - and + turn the %.*s ", (int)strcspn(name, " "), name);
}

/* The plots give way first where the room is short. */
static void draw_instance(App *app, Rect room)
{
    const Instance *instance = app->session->instance;
    if (is_guided(instance))
        draw_guide(&app->canvas, &room, instance);
    int machine_rows = instance->machines.group_count + ROSTER_MARGIN;
    int job_rows = instance->jobs.group_count + ROSTER_MARGIN;
    Rect jobs = room;
    Rect each = rect_cut_right(&jobs, room.width >= WIDE ? JOBS_WIDTH : 0);
    Rect costs = rect_cut_bottom(&jobs, !shows_costs(app)    ? 0
                                        : room.height < TALL ? STRIP_ROWS
                                                             : TALL_STRIP_ROWS);
    int height = int_clamp(jobs.height - machine_rows - job_rows,
                           int_max(jobs.height * 2 / 5, LOWEST_PLOT), HIGHEST_PLOT);
    int least = int_min(machine_rows, 5) + int_min(job_rows, 6);
    if (instance->unrelated) {
        /* The table of speeds lists the groups too. */
        least = int_min(machine_rows, 4) + int_min(job_rows, 4);
        height = int_max(height, int_min(job_rows, jobs.height - least));
    }
    Rect plots = rect_cut_bottom(&jobs, jobs.height - height >= least ? height : 0);
    Rect machines = rect_cut_top(
        &jobs, int_clamp(int_max(jobs.height * 2 / 5, jobs.height - job_rows), 4, machine_rows));
    if (app_panel(app, room, &machines))
        draw_roster(app, machines, GROUP_MACHINES);
    if (app_panel(app, room, &jobs))
        draw_roster(app, jobs, GROUP_JOBS);
    draw_plots(app, room, plots);
    if (each.width > 0 && app_panel(app, room, &each))
        draw_each_job(app, each);
    if (costs.height > 0 && app_panel(app, room, &costs))
        draw_costs(app, costs);
}

static void write_headline(App *app, Pen *pen)
{
    const Instance *instance = app->session->instance;
    pen_print(pen, INK_PLAIN, "Shared evenly, %s jobs load each machine ",
              instance_is_correlated(instance) ? "correlated" : "the");
    pen_write(pen, STYLE_BOLD, text_brief(instance_shared_load(instance)).text);
    pen_try(pen, INK_PLAIN, " on average");
}

/* The two lists scroll as one. */
static bool move(App *app, const Input *input)
{
    InstanceState *state = state_of(app);
    List *list = &state->lists[state->focus];
    int before = list->selected;
    int key = input->key;
    if (!list_key(list, key, true))
        return false;
    bool down = key == 'j' || key == INPUT_DOWN || key == INPUT_WHEEL_DOWN;
    bool up = key == 'k' || key == INPUT_UP || key == INPUT_WHEEL_UP;
    if (list->selected == before && down && state->focus == GROUP_MACHINES)
        select_group(app, GROUP_JOBS, 0);
    else if (list->selected == before && up && state->focus == GROUP_JOBS)
        select_group(app, GROUP_MACHINES, roster_of(app, GROUP_MACHINES)->group_count - 1);
    follow_selection(app);
    return true;
}

static void switch_list(App *app)
{
    state_of(app)->focus = state_of(app)->focus == GROUP_JOBS ? GROUP_MACHINES : GROUP_JOBS;
    follow_selection(app);
}

/* Past the end of a row comes the other list. */
static void next_knob(App *app)
{
    bool is_last = selected_knob(app) == last_knob(app);
    state_of(app)->knob = is_last ? KNOB_COUNT : selected_knob(app) + 1;
    if (is_last)
        switch_list(app);
}

static void previous_knob(App *app)
{
    bool is_first = selected_knob(app) == KNOB_COUNT;
    state_of(app)->knob = is_first ? KNOB_CHANCE : selected_knob(app) - 1;
    if (is_first)
        switch_list(app);
}

static void turn(App *app, bool up)
{
    InstanceState *state = state_of(app);
    int group = selected_group(app);
    Error error;
    state->has_turned = true;
    strip_update(app, &state->strip);
    const Instance *turned =
        knob_turn(app->session->instance, state->focus, group, selected_knob(app), up, &error);
    /* It says nothing of stale work, since a message would move the rows at each key. */
    if (!turned || !edit_replace_instance(app->session, turned, NULL, &error))
        app_fail(app, &error);
    state->followed[GROUP_JOBS] = app->session->place.job;
    instance_release(turned);
}

static void turn_up(App *app)
{
    turn(app, true);
}

static void turn_down(App *app)
{
    turn(app, false);
}

static void copy_group(App *app)
{
    Error error;
    int group = selected_group(app);
    if (edit_copy_group(app->session, state_of(app)->focus, group, &error))
        instance_edited(app, state_of(app)->focus, group + 1);
    else
        app_fail(app, &error);
}

static void delete_group(App *app)
{
    Error error;
    if (!edit_delete_group(app->session, state_of(app)->focus, selected_group(app), &error)) {
        app_fail(app, &error);
        return;
    }
    app_say(app, "Deleted. u undoes.");
    say_stale(app);
}

static void choose_split(App *app, int split)
{
    Error error;
    if (edit_set_split(app->session, (SplitRule)split, &error))
        say_stale(app);
    else
        app_fail(app, &error);
}

static void ask_split(App *app)
{
    Menu *menu = menu_open(app, "Are the jobs divisible?", choose_split);
    for (int i = 0; i < COUNT_OF(splits); i++) {
        menu_add(menu, i, splits[i].name, "", splits[i].meaning);
        if (i == (int)app->session->instance->split)
            menu_select_last(menu);
    }
}

static void undo(App *app)
{
    app_say(app, edit_undo(app->session) ? "Undone. U redoes." : "There is nothing to undo.");
}

static void redo(App *app)
{
    app_say(app, edit_redo(app->session) ? "Redone." : "There is nothing to redo.");
}

static bool rename_instance(App *app, const char *name, Error *error)
{
    return edit_rename_instance(app->session, name, error);
}

static void ask_name(App *app)
{
    prompt_open(app, "Name the instance", "", app->session->instance->name, rename_instance);
}

static bool write_instance(App *app, FILE *stream, Error *error)
{
    (void)error;
    instance_to_json(&(JsonWriter){.stream = stream}, NULL, app->session->instance);
    return true;
}

static void export_instance(App *app)
{
    export_open(app, "Export the instance as JSON", "instance.json", write_instance);
}

static const Action actions[] = {
    {"change-group",
     {SHARED_KEY_EDIT, INPUT_ENTER},
     "edit",
     "change the selected group",
     change_group,
     NULL},
    {"previous-number",
     {INPUT_LEFT, 'h'},
     "number",
     "select the number to the left",
     previous_knob,
     NULL},
    {"next-number",
     {INPUT_RIGHT, 'l'},
     "number",
     "select the number to the right",
     next_knob,
     NULL},
    {"turn-down", {'-', '_'}, "turn", "turn the selected number down", turn_down, NULL},
    {"turn-up", {'+', '='}, "turn", "turn the selected number up", turn_up, NULL},
    {"previous-job", {'['}, "follow a job", "follow the job before", previous_job, NULL},
    {"next-job",
     {']'},
     "follow a job",
     "follow the next job, also on Plan and Explore",
     next_job,
     NULL},
    {"add-group", {'a'}, "add", "add a group below the selected one", add_group, NULL},
    {"delete-group",
     {'d', INPUT_DELETE},
     "delete",
     "delete the selected group",
     delete_group,
     NULL},
    {"undo", {SHARED_KEY_UNDO}, "undo", "undo the last change to the instance", undo, NULL},
    {"divisible",
     {'i'},
     "divisible",
     "let jobs be cut among their machines, or not",
     ask_split,
     NULL},
    {"blank-instance",
     {'b'},
     "blank",
     "start a new instance from a blank one",
     gallery_open_blank,
     NULL},
    {"open-gallery", {'g'}, "gallery", "choose a built-in family", gallery_open, NULL},
    {"open-file", {'o'}, "open", "open an instance, or import a history", opening_ask, NULL},
    {"copy-group", {'c'}, "copy", "copy the selected group", copy_group, NULL},
    {"export-instance",
     {SHARED_KEY_EXPORT},
     "export",
     "write the instance as JSON",
     export_instance,
     NULL},
    {"redo", {'U', INPUT_CONTROL('R')}, "redo", "redo what was undone", redo, NULL},
    {"name-instance", {'n'}, NULL, "name the instance", ask_name, NULL},
    {"machines",
     {SHARED_KEY_VIEW_BACK},
     NULL,
     "switch between machines and jobs",
     switch_list,
     NULL},
    {"jobs", {SHARED_KEY_VIEW}, NULL, "switch between jobs and machines", switch_list, NULL},
    {0},
};

const Screen instance_screen = {
    .name = "instance",
    .title = "Instance",
    .actions = actions,
    .state_size = sizeof(InstanceState),
    .headline = write_headline,
    .draw = draw_instance,
    .update = update,
    .input = move,
    .leave = strip_stop,
    .close = close_screen,
};
