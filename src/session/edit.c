#include "session/edit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "session/sides.h"

enum {
    /* Old instances are forgotten early where they are large: about 200 MB in all. */
    UNDO_WEIGHT = 200 * 1000 * 1000,
};

static bool apply(Session *session, const char *name, const Splice *splice, Error *error)
{
    const Instance *built = instance_splice(session->instance, name, splice, error);
    bool ok = built && edit_replace_instance(
                           session, built,
                           session_is_current(session, built) ? session->family : NULL, error);
    instance_release(built);
    return ok;
}

static const Group *find_group(const Session *session, GroupKind kind, int group, Error *error)
{
    const Roster *roster = instance_roster(session->instance, kind);
    if (group >= 0 && group < roster->group_count)
        return &roster->groups[group];
    FAIL(error, "there is no %s group %d", roster->noun, group);
    return NULL;
}

bool edit_add_group(Session *session, GroupKind kind, int group, GroupEdit edit, Error *error)
{
    bool last = group == instance_roster(session->instance, kind)->group_count;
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
    GroupEdit edit = group_edit_of(old);
    Name name;
    if (old->name) {
        name = name_of_copy(instance_roster(session->instance, kind), old->name);
        edit.name = name.text;
    }
    Splice splice = {.kind = kind, .group = group + 1, .added = &edit, .model = old};
    return apply(session, session->instance->name, &splice, error);
}

bool edit_delete_group(Session *session, GroupKind kind, int group, Error *error)
{
    const Roster *roster = instance_roster(session->instance, kind);
    if (!find_group(session, kind, group, error))
        return false;
    if (roster->group_count == 1)
        return FAIL(error, "an instance needs at least one %s", roster->noun);
    Splice splice = {.kind = kind, .group = group, .removes = true};
    return apply(session, session->instance->name, &splice, error);
}

bool edit_set_split(Session *session, SplitRule split, Error *error)
{
    if (split == session->instance->split)
        return true;
    const Instance *built =
        instance_restrict(session->instance, &(Restrictions){.split = split}, error);
    bool ok = built && edit_replace_instance(session, built, NULL, error);
    instance_release(built);
    return ok;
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
    sides_follow(session, old);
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

/* By its name, since an edit above it changes its number; else by its number, if it was renamed. */
static int find_again(int job, const Roster *old, const Roster *jobs)
{
    int named = job < 0 ? -1 : roster_find(jobs, roster_name(old, job).text);
    return named < 0 && old->count == jobs->count ? job : named;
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
    int followed = find_again(session->followed_job, &old->jobs, &next.instance->jobs);
    if (session->place.job == session->followed_job)
        session->place.job = followed;
    session->followed_job = followed;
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
