#include "ui/screens/instance/group_form.h"

#include <string.h>

#include "base/text.h"
#include "ui/dialogs/form.h"
#include "ui/screens/instance/group_name.h"
#include "ui/widgets/law_plot.h"

enum {
    FIELD_NAME,
    FIELD_COUNT,
    FIELD_VALUE,
    FIELD_LIMIT, /* slots, or only */
    FIELD_SPEEDS,
    LAW_LIST_WIDTH = 34,
};

typedef struct {
    Form form;
    GroupKind kind;
    int group;
    bool adding;
    GroupEdited *edited;
    const char *kept_size;  /* one too long for the field, which stays while that is empty */
    const Group *old;       /* whose lists stay while their fields are as they were */
    char size[FIELD_BYTES]; /* as typed, but with times in the instance's unit */
    Law law;                /* the last that could be read */
    bool has_law;
    Arena arena;
} GroupForm;

static bool read_fields(const App *app, GroupForm *typed, GroupEdit *edit, Error *error)
{
    const Form *form = &typed->form;
    if (!law_convert_units(typed->size, sizeof typed->size, form_text(form, FIELD_VALUE),
                           app->session->instance->unit, error))
        return false;
    *edit = (GroupEdit){.name = form_text(form, FIELD_NAME),
                        .size = !*typed->size && typed->kept_size ? typed->kept_size : typed->size};
    return form_number(form, FIELD_COUNT, &edit->count, error) &&
           (typed->kind == GROUP_JOBS || form_number(form, FIELD_VALUE, &edit->speed, error));
}

/* Cuts the next item off a list with commas, in place. NULL after the last. */
static char *next_item(char **at)
{
    char *item = *at + strspn(*at, ", ");
    char *end = item + strcspn(item, ",");
    if (!*item)
        return NULL;
    *at = end + (*end != '\0');
    while (end[-1] == ' ')
        end--;
    *end = '\0';
    return item;
}

static bool read_only(const GroupForm *typed, GroupEdit *edit, Arena *names, Error *error)
{
    const char *text = form_text(&typed->form, FIELD_LIMIT);
    if (strcmp(text, only_text(typed->old).text) == 0) {
        edit->only = typed->old->only;
        edit->only_count = typed->old->only_count;
        return true;
    }
    char *at = arena_string(names, text);
    const char **only = ARENA_NEW(names, const char *, strlen(text) + 1);
    if (!arena_ok(names, error))
        return false;
    for (const char *name; (name = next_item(&at));)
        only[edit->only_count++] = name;
    edit->only = edit->only_count > 0 ? only : NULL;
    return true;
}

static bool read_speeds(const GroupForm *typed, GroupEdit *edit, Arena *names, Error *error)
{
    const char *text = form_text(&typed->form, FIELD_SPEEDS);
    if (strcmp(text, speeds_text(typed->old).text) == 0) {
        edit->speeds = typed->old->speeds;
        edit->speed_count = typed->old->speed_count;
        return true;
    }
    char *at = arena_string(names, text);
    NamedSpeed *speeds = ARENA_NEW(names, NamedSpeed, strlen(text) + 1);
    if (!arena_ok(names, error))
        return false;
    edit->speeds = speeds;
    for (char *item; (item = next_item(&at));) {
        char *sign = strrchr(item, '=');
        const char *number = sign ? sign + 1 + strspn(sign + 1, " ") : "";
        if (!sign || !law_read_number(&number, &speeds[edit->speed_count].speed) || *number)
            return FAIL(error, "speeds: expected a name, \"=\" and a number, not \"%.60s\"", item);
        while (sign > item && sign[-1] == ' ')
            sign--;
        *sign = '\0';
        speeds[edit->speed_count++].machine = item;
    }
    return true;
}

static bool read_slots(const Form *form, GroupEdit *edit, Error *error)
{
    if (!*form_text(form, FIELD_LIMIT))
        return true;
    return form_number(form, FIELD_LIMIT, &edit->slots, error) &&
           (edit->slots != 0 || FAIL(error, "slots: a machine needs one; leave it empty for any"));
}

static bool check_group(App *app, Form *form, Error *error)
{
    GroupForm *typed = (GroupForm *)form;
    GroupEdit edit;
    if (!read_fields(app, typed, &edit, error))
        return false;
    if (typed->kind == GROUP_MACHINES || instance_is_correlated(app->session->instance))
        return true;
    Arena arena = {0};
    Law law;
    bool as_typed = strcmp(edit.size, form_text(form, FIELD_VALUE)) == 0;
    form->mistake = -1;
    if (!law_parse(&law, edit.size, &arena, as_typed ? &form->mistake : NULL, error)) {
        arena_free(&arena);
        return false;
    }
    arena_free(&typed->arena);
    typed->arena = arena;
    typed->law = law;
    typed->has_law = true;
    return true;
}

static bool submit_group(App *app, Form *form, Error *error)
{
    GroupForm *typed = (GroupForm *)form;
    GroupEdit edit;
    Arena names = {0};
    bool ok = read_fields(app, typed, &edit, error) &&
              (typed->kind == GROUP_JOBS ? read_only(typed, &edit, &names, error) &&
                                               read_speeds(typed, &edit, &names, error)
                                         : read_slots(form, &edit, error)) &&
              (typed->adding ? edit_add_group : edit_change_group)(app->session, typed->kind,
                                                                   typed->group, edit, error);
    arena_free(&names);
    if (ok)
        typed->edited(app, typed->kind, typed->group);
    return ok;
}

static void preview_law(App *app, Form *form, Rect area)
{
    const GroupForm *typed = (const GroupForm *)form;
    if (!typed->has_law)
        return;
    Pen pen = pen_lines(&app->canvas, rect_cut_bottom(&area, 1));
    write_law_facts(&pen, &typed->law);
    pen = pen_lines(&app->canvas, rect_cut_right(&area, LAW_LIST_WIDTH));
    for (int i = 0; law_form_at(i); i++)
        pen_print(&pen, INK_FAINT, "  %s\n", law_form_at(i)->syntax);
    draw_law(&app->canvas, area, &typed->law, NULL, 0, NULL);
    if (form->error.kind != ERROR_NONE)
        canvas_restyle(&app->canvas, area, INK_FRAME);
}

static void release_group(Form *form)
{
    arena_free(&((GroupForm *)form)->arena);
}

static void add_size_field(GroupForm *typed, const Group *group, bool correlated)
{
    const char *size = group->size ? group->size : "";
    const char *help = "A number, 1 (90%) or 9 (10%), or a law, as in 1/8+12*bernoulli(0.15).";
    if (correlated) {
        help = "Scenarios give the sizes. Leave this empty to keep them, or type one number.";
    } else if (strlen(size) >= FIELD_BYTES) {
        help = "The present law is too long to show. Leave this empty to keep it.";
        typed->kept_size = size;
    }
    form_add(&typed->form, "size", size, help);
}

/* A new machine is offered its neighbour's slots: one without would undo the limit. */
static void add_limit_field(GroupForm *typed, const Roster *roster)
{
    int slots = roster->groups[typed->group - typed->adding].slots;
    if (typed->kind == GROUP_JOBS)
        form_add(&typed->form, "only", only_text(typed->old).text,
                 "The machines or groups that they may use, between commas. Empty for all.");
    else
        form_add(&typed->form, "slots", slots ? text_exact(slots).text : "",
                 "How many jobs can reserve each of them. Empty for any number.");
}

void group_form_open(App *app, GroupKind kind, int index, bool adding, GroupEdited *edited)
{
    static const FormKind plain = {sizeof(GroupForm), 0, submit_group, check_group, NULL, NULL};
    static const FormKind with_law = {sizeof(GroupForm), 11,          submit_group,
                                      check_group,       preview_law, release_group};
    static const Group fresh = {.count = 1, .speed = 1, .size = "1"};
    const Instance *instance = app->session->instance;
    const Roster *roster = kind == GROUP_JOBS ? &instance->jobs : &instance->machines;
    bool correlated = instance_is_correlated(instance);
    char title[64];
    snprintf(title, sizeof title, "%s %ss", adding ? "Add" : "Change", roster->noun);
    GroupForm *typed =
        form_open(app, kind == GROUP_JOBS && !correlated ? &with_law : &plain, title);
    if (!typed)
        return;
    typed->kind = kind;
    typed->group = index;
    typed->adding = adding;
    typed->edited = edited;
    const Group *group = adding ? &fresh : &roster->groups[index];
    Form *form = &typed->form;
    typed->old = group;
    form_add(form, "name", group->name ? group->name : "",
             "Optional. The members of a group are called name-1, name-2, and so on.");
    form_add(form, "count", text_exact(group->count).text, "How many there are, all alike.");
    if (kind == GROUP_JOBS)
        add_size_field(typed, group, correlated);
    else
        form_add(form, "speed", text_exact(group->speed).text,
                 "A job of size 6 takes 3 units of time on a machine of speed 2.");
    add_limit_field(typed, roster);
    if (kind == GROUP_JOBS)
        form_add(form, "speeds", speeds_text(group).text,
                 "Their own, on machines or groups: fast=2, m3=0.5. 0 forbids one.");
    form->focus = FIELD_VALUE;
}
