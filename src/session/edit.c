#include "session/edit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
    /* Old instances are forgotten early where they are large: about 200 MB in all. */
    UNDO_WEIGHT = 200 * 1000 * 1000,
};

/* One change to a roster: at `group`, take one out, put one in, or both. */
typedef struct {
    GroupKind kind;
    int group;
    bool removes;
    const GroupEdit *added; /* or NULL */
    const Group *model;     /* whose scenario sizes the added jobs repeat, or NULL */
} Splice;

static const Roster *roster_of(const Instance *instance, GroupKind kind)
{
    return kind == GROUP_MACHINES ? &instance->machines : &instance->jobs;
}

static GroupEdit edit_of(const Group *group)
{
    return (GroupEdit){group->name, group->count, group->speed, group->size};
}

static bool add_group(Instance *built, const Instance *old, GroupKind kind, GroupEdit edit,
                      Error *error)
{
    if (kind == GROUP_MACHINES)
        return instance_add_machines(built, edit.name, edit.count, edit.speed, error);
    const char *size = edit.size ? edit.size : "";
    return instance_add_jobs(built, edit.name, edit.count,
                             instance_is_correlated(old) ? NULL : size, error);
}

static bool add_roster(Instance *built, const Instance *old, GroupKind kind, const Splice *splice,
                       Error *error)
{
    const Roster *roster = roster_of(old, kind);
    for (int i = 0; i <= roster->group_count; i++) {
        bool here = splice->kind == kind && splice->group == i;
        if (here && splice->added && !add_group(built, old, kind, *splice->added, error))
            return false;
        if (i == roster->group_count || (here && splice->removes))
            continue;
        if (!add_group(built, old, kind, edit_of(&roster->groups[i]), error))
            return false;
    }
    return true;
}

/* The size that added jobs have in every scenario, or -1 if they repeat their model's. */
static bool read_constant(const Splice *splice, double *constant, Error *error)
{
    *constant = -1;
    if (splice->kind != GROUP_JOBS || !splice->added)
        return true;
    const char *text = splice->added->size ? splice->added->size : "";
    text += strspn(text, " ");
    if (!*text && splice->model)
        return true;
    if (!law_read_number(&text, constant) || text[strspn(text, " ")])
        return FAIL(error, "scenarios give this instance's sizes, so a job's size can only be a "
                           "number, which it then has in every scenario");
    return *constant >= 0 || FAIL(error, "a size cannot be negative");
}

static void splice_scenario(double *row, int count, const double *old_row, const Roster *old_jobs,
                            const Splice *splice, double constant)
{
    int before = old_jobs->count;
    int added = 0;
    if (splice->kind == GROUP_JOBS && splice->group < old_jobs->group_count)
        before = old_jobs->groups[splice->group].first;
    if (splice->kind == GROUP_JOBS && splice->added)
        added = (int)splice->added->count;
    const Group *model = constant < 0 ? splice->model : NULL;
    memcpy(row, old_row, before * sizeof *row);
    for (int i = 0; i < added; i++)
        row[before + i] = model ? old_row[model->first + i % model->count] : constant;
    int after = count - before - added;
    memcpy(row + before + added, old_row + old_jobs->count - after, after * sizeof *row);
}

static bool add_scenarios(Instance *built, const Instance *old, const Splice *splice, Error *error)
{
    int count = built->jobs.count;
    if (!instance_is_correlated(old) || count == 0)
        return true;
    double constant;
    if (!read_constant(splice, &constant, error))
        return false;
    double *row = NEW(double, count, error);
    bool ok = row != NULL;
    for (int i = 0; ok && i < old->scenario_count; i++) {
        const double *old_row = old->scenarios + (size_t)i * old->jobs.count;
        splice_scenario(row, count, old_row, &old->jobs, splice, constant);
        ok = instance_add_scenario(built, row, count, error);
    }
    free(row);
    return ok;
}

static bool apply(Session *session, const char *name, const Splice *splice, Error *error)
{
    const Instance *old = session->instance;
    Instance *built = instance_new(name, error);
    if (!built)
        return false;
    built->default_k = old->default_k;
    built->unit = old->unit;
    bool ok = add_roster(built, old, GROUP_MACHINES, splice, error) &&
              add_roster(built, old, GROUP_JOBS, splice, error) &&
              add_scenarios(built, old, splice, error) && instance_finish(built, error);
    /* The periods are no longer those of the jobs once a job's law has changed. */
    bool same_jobs = splice->kind == GROUP_MACHINES || (ok && session_is_current(session, built));
    ok = ok && instance_keep_history(built, same_jobs ? old->history : NULL, error);
    if (ok) {
        const char *family = session_is_current(session, built) ? session->family : NULL;
        ok = edit_replace_instance(session, built, family, error);
    }
    instance_release(built);
    return ok;
}

static const Group *find_group(const Session *session, GroupKind kind, int group, Error *error)
{
    const Roster *roster = roster_of(session->instance, kind);
    if (group >= 0 && group < roster->group_count)
        return &roster->groups[group];
    FAIL(error, "there is no %s group %d", roster->noun, group);
    return NULL;
}

bool edit_add_group(Session *session, GroupKind kind, int group, GroupEdit edit, Error *error)
{
    bool last = group == roster_of(session->instance, kind)->group_count;
    Splice splice = {.kind = kind, .group = group, .added = &edit};
    return (last || find_group(session, kind, group, error)) &&
           apply(session, session->instance->name, &splice, error);
}

bool edit_change_group(Session *session, GroupKind kind, int group, GroupEdit edit, Error *error)
{
    const Group *old = find_group(session, kind, group, error);
    Splice splice = {.kind = kind, .group = group, .removes = true, .added = &edit, .model = old};
    return old && apply(session, session->instance->name, &splice, error);
}

static Name name_of_copy(const Roster *roster, const char *name)
{
    Name copy;
    for (int number = 1;; number++) {
        if (number == 1)
            snprintf(copy.text, sizeof copy.text, "%s copy", name);
        else
            snprintf(copy.text, sizeof copy.text, "%s copy %d", name, number);
        size_t length = strlen(copy.text);
        if (name_index_find(&roster->singles, copy.text, length) < 0 &&
            name_index_find(&roster->plurals, copy.text, length) < 0)
            return copy;
    }
}

bool edit_copy_group(Session *session, GroupKind kind, int group, Error *error)
{
    const Group *old = find_group(session, kind, group, error);
    if (!old)
        return false;
    GroupEdit edit = edit_of(old);
    Name name;
    if (old->name) {
        name = name_of_copy(roster_of(session->instance, kind), old->name);
        edit.name = name.text;
    }
    Splice splice = {.kind = kind, .group = group + 1, .added = &edit, .model = old};
    return apply(session, session->instance->name, &splice, error);
}

bool edit_delete_group(Session *session, GroupKind kind, int group, Error *error)
{
    const Roster *roster = roster_of(session->instance, kind);
    if (!find_group(session, kind, group, error))
        return false;
    if (roster->group_count == 1)
        return FAIL(error, "an instance needs at least one %s", roster->noun);
    Splice splice = {.kind = kind, .group = group, .removes = true};
    return apply(session, session->instance->name, &splice, error);
}

bool edit_rename_instance(Session *session, const char *name, Error *error)
{
    return apply(session, name, &(Splice){.kind = GROUP_MACHINES, .group = -1}, error);
}

static void fit_place(Session *session, const Instance *old)
{
    Place *place = &session->place;
    const Instance *instance = session->instance;
    if (session_is_current(session, old))
        return;
    if (!place->what_if || old->jobs.count != instance->jobs.count)
        session_set_sizes(session, NULL, false, NULL);
    if (place->replaying)
        place->sample = 0;
    place->replaying = false;
    place->samples_seen = 0;
    if (place->machine >= instance->machines.count)
        place->machine = -1;
    if (place->job >= instance->jobs.count)
        place->job = -1;
}

/* Roughly its bytes. */
static double weight_of(const Instance *instance)
{
    double groups = (double)instance->jobs.group_count + instance->machines.group_count;
    double sizes = (double)instance_periods(instance) * instance->jobs.count;
    return groups * sizeof(Group) + (double)instance->block_count * sizeof(JobBlock) +
           (sizes + instance->machines.count) * sizeof(double);
}

static void forget_oldest(VersionStack *stack)
{
    instance_release(stack->versions[0].instance);
    free(stack->versions[0].family);
    memmove(stack->versions, stack->versions + 1, --stack->count * sizeof(Version));
}

/* Makes `next` the session's own, and leaves the present instance on `stack`. */
static void move_to(Session *session, Version next, VersionStack *stack)
{
    const Instance *old = session->instance;
    if (stack->count == SESSION_UNDO)
        forget_oldest(stack);
    stack->versions[stack->count++] = (Version){old, session->family};
    session->instance = next.instance;
    session->family = next.family;
    fit_place(session, old);
    session_touch(session);
}

static void lighten(VersionStack *stack)
{
    double weight = 0;
    for (int i = 0; i < stack->count; i++)
        weight += weight_of(stack->versions[i].instance);
    while (stack->count > 1 && weight > UNDO_WEIGHT) {
        weight -= weight_of(stack->versions[0].instance);
        forget_oldest(stack);
    }
}

bool edit_replace_instance(Session *session, const Instance *instance, const char *family,
                           Error *error)
{
    char *text = memory_string(family ? family : "", error);
    if (!text)
        return false;
    move_to(session, (Version){instance_retain(instance), text}, &session->undo);
    while (session->redo.count > 0)
        forget_oldest(&session->redo);
    lighten(&session->undo);
    return true;
}

static bool step(Session *session, VersionStack *from, VersionStack *to)
{
    if (from->count == 0)
        return false;
    move_to(session, from->versions[--from->count], to);
    return true;
}

bool edit_undo(Session *session)
{
    return step(session, &session->undo, &session->redo);
}

bool edit_redo(Session *session)
{
    return step(session, &session->redo, &session->undo);
}
