/* The Instance screen: the groups of machines and of jobs, and the law of the selected job. */
#include "base/text.h"
#include "report/instance_json.h"
#include "ui/desks/gallery.h"
#include "ui/desks/opening.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/instance/group_form.h"
#include "ui/screens/screens.h"
#include "ui/widgets/law_plot.h"
#include "ui/widgets/list.h"

enum {
    COUNT_WIDTH = 10,
    NUMBER_WIDTH = 8,
    SHARE_WIDTH = 12,
};

typedef struct {
    List lists[2]; /* by GroupKind */
    GroupKind focus;
    bool begun;
    int followed[2]; /* the selected machine and job, when they were last looked at */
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

static void select_group(App *app, GroupKind kind, int group)
{
    state_of(app)->focus = kind;
    state_of(app)->lists[kind].selected = group;
}

static void say_stale(App *app)
{
    int stale = session_stale_count(app->session);
    if (stale > 0)
        app_say(app, "Plans and results for an earlier instance are now out of date: %d. u undoes.",
                stale);
}

void instance_edited(App *app, GroupKind kind, int group)
{
    select_group(app, kind, group);
    say_stale(app);
}

static void follow_search(App *app)
{
    InstanceState *state = state_of(app);
    const int chosen[] = {app->session->place.machine, app->session->place.job};
    if (!state->begun)
        state->focus = GROUP_JOBS;
    for (GroupKind kind = GROUP_MACHINES; kind <= GROUP_JOBS; kind++) {
        if (chosen[kind] >= 0 && (!state->begun || chosen[kind] != state->followed[kind]))
            select_group(app, kind, roster_group_of(roster_of(app, kind), chosen[kind]));
        state->followed[kind] = chosen[kind];
    }
    state->begun = true;
}

static void change_group(App *app)
{
    group_form_open(app, state_of(app)->focus, selected_group(app), false);
}

static void add_group(App *app)
{
    group_form_open(app, state_of(app)->focus, selected_group(app) + 1, true);
}

/* The value is the group, doubled, plus its kind. A second click edits. */
static void click_group(App *app, int value)
{
    GroupKind kind = value % 2;
    if (kind == state_of(app)->focus && value / 2 == selected_group(app))
        change_group(app);
    select_group(app, kind, value / 2);
}

static void write_group_name(Pen *pen, const Roster *roster, const Group *group, int width)
{
    if (group->name)
        pen_cell(pen, STYLE_BOLD, width, "%s", group->name);
    else if (group->count == 1)
        pen_cell(pen, INK_PLAIN, width, "%c%d", roster->noun[0], group->first);
    else
        pen_cell(pen, INK_PLAIN, width, "%c%d…%c%d", roster->noun[0], group->first, roster->noun[0],
                 group->first + group->count - 1);
}

/* With scenarios, the jobs of a group differ. */
static double group_mean(const Instance *instance, const Group *group)
{
    double total = 0;
    int last = instance_block_of(instance, group->first + group->count - 1);
    for (int block = instance_block_of(instance, group->first); block <= last; block++)
        total += instance->blocks[block].law.mean;
    return total / (last - instance_block_of(instance, group->first) + 1);
}

static void write_group(Pen *pen, const Instance *instance, GroupKind kind, const Group *group)
{
    bool jobs = kind == GROUP_JOBS;
    int rest = pen->area.width - pen->x - COUNT_WIDTH - NUMBER_WIDTH - SHARE_WIDTH - 3;
    double each = jobs ? group_mean(instance, group) : group->speed;
    double total = jobs ? instance->total_mean : instance->total_speed;
    double share = total > 0 ? each * group->count / total : 0;
    pen_cell(pen, INK_PLAIN, -COUNT_WIDTH, "%s", text_count(group->count).text);
    pen_cell(pen, INK_PLAIN, -NUMBER_WIDTH, "%s", text_brief(each).text);
    pen_cell(pen, INK_FAINT, -5, "%.0f%%", 100 * share);
    pen->x++;
    draw_gauge(pen->canvas, pen_take(pen, SHARE_WIDTH - 5), share, style_series(!jobs));
    pen->x += 2;
    if (jobs)
        pen_cell(pen, INK_PLAIN, int_max(rest, 0), "%.200s",
                 group->size ? group->size : "by scenario");
}

static void draw_roster(App *app, Rect box, GroupKind kind)
{
    InstanceState *state = state_of(app);
    const Roster *roster = roster_of(app, kind);
    bool jobs = kind == GROUP_JOBS;
    Rect inside = draw_box(&app->canvas, box, "%s: %s", jobs ? "Jobs" : "Machines",
                           text_count(roster->count).text);
    int name_width = int_clamp(inside.width / 5, 12, 32);
    Pen pen = pen_lines(&app->canvas, rect_cut_top(&inside, 1));
    pen_print(&pen, INK_FAINT, "%-*s%*s%*s  %-*s%s", name_width, "name", COUNT_WIDTH, "count",
              NUMBER_WIDTH, jobs ? "mean" : "speed", SHARE_WIDTH + 1,
              jobs ? "of all work" : "of all speed", jobs ? "size" : "");

    List *list = &state->lists[kind];
    list_fit(list, roster->group_count, inside.height);
    pen = pen_lines(&app->canvas, inside);
    for (int row = list->first; row < list->first + list->shown; row++) {
        Rect line = {inside.x, inside.y + pen.y, inside.width, 1};
        write_group_name(&pen, roster, &roster->groups[row], name_width);
        write_group(&pen, app->session->instance, kind, &roster->groups[row]);
        if (kind == state->focus && row == list->selected)
            canvas_restyle(&app->canvas,
                           (Rect){line.x, line.y, name_width + COUNT_WIDTH + NUMBER_WIDTH, 1},
                           STYLE_SELECTED);
        app_clickable(app, line, click_group, 2 * row + (int)kind);
        pen_newline(&pen);
    }
    draw_scrollbar(&app->canvas, inside, list->first, list->shown, list->count);
}

static void draw_selected_law(App *app, Rect box)
{
    const Instance *instance = app->session->instance;
    int job = instance->jobs.groups[state_of(app)->lists[GROUP_JOBS].selected].first;
    Rect inside = draw_box(&app->canvas, box, "How likely each size of %.200s is",
                           roster_name(&instance->jobs, job).text);
    Pen pen = pen_lines(&app->canvas, rect_cut_bottom(&inside, 1));
    write_law_facts(&pen, instance_law(instance, job));
    draw_law(&app->canvas, inside, instance_law(instance, job), NULL, 0, NULL);
}

static void draw_instance(App *app, Rect area)
{
    const Instance *instance = app->session->instance;
    int needed = instance->machines.group_count + instance->jobs.group_count + 6;
    Rect law = rect_cut_bottom(&area, int_clamp(area.height - needed, area.height * 2 / 5, 22));
    int machine_rows = int_min(
        instance->machines.group_count + 3,
        int_max(area.height * 2 / 5, area.height - needed + instance->machines.group_count + 3));
    draw_roster(app, rect_cut_top(&area, int_max(machine_rows, 4)), GROUP_MACHINES);
    draw_roster(app, area, GROUP_JOBS);
    draw_selected_law(app, law);
}

static void write_headline(App *app, Pen *pen)
{
    const Instance *instance = app->session->instance;
    pen_print(pen, INK_PLAIN, "Shared evenly, %s jobs load each machine ",
              instance_is_correlated(instance) ? "correlated" : "the");
    pen_write(pen, STYLE_BOLD, text_brief(instance->total_mean / instance->total_speed).text);
    if (pen->area.width - pen->x > 12)
        pen_write(pen, INK_PLAIN, " on average");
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
    return true;
}

static void switch_list(App *app)
{
    state_of(app)->focus = state_of(app)->focus == GROUP_JOBS ? GROUP_MACHINES : GROUP_JOBS;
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
    {"change-group", {INPUT_ENTER, 'e'}, "edit", "change the selected group", change_group, NULL},
    {"add-group", {'a'}, "add", "add a group below the selected one", add_group, NULL},
    {"copy-group", {'c'}, "copy", "copy the selected group", copy_group, NULL},
    {"delete-group",
     {'d', INPUT_DELETE},
     "delete",
     "delete the selected group",
     delete_group,
     NULL},
    {"undo", {'u'}, "undo", "undo the last change to the instance", undo, NULL},
    {"open-gallery", {'g'}, "gallery", "choose a built-in family", gallery_open, NULL},
    {"open-file", {'o'}, "open", "open an instance, or import a history", opening_ask, NULL},
    {"export-instance", {'x'}, "export", "write the instance as JSON", export_instance, NULL},
    {"redo", {'U', INPUT_CONTROL('R')}, "redo", "redo what was undone", redo, NULL},
    {"name-instance", {'n'}, NULL, "name the instance", ask_name, NULL},
    {"machines", {INPUT_LEFT, 'h'}, NULL, "switch between machines and jobs", switch_list, NULL},
    {"jobs", {INPUT_RIGHT, 'l'}, NULL, "switch between jobs and machines", switch_list, NULL},
    {0},
};

const Screen instance_screen = {
    .name = "instance",
    .title = "Instance",
    .actions = actions,
    .state_size = sizeof(InstanceState),
    .headline = write_headline,
    .draw = draw_instance,
    .update = follow_search,
    .input = move,
};
