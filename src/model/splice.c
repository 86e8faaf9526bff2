#include "model/splice.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "model/scenarios.h"
#include "model/speeds.h"

bool instance_copy_scenarios(Instance *built, const Instance *old, Error *error)
{
    double *sizes = NEW(double, old->scenario_count ? built->jobs.count : 0, error);
    bool ok = sizes != NULL;
    for (int i = 0; ok && i < old->scenario_count; i++)
        ok = instance_add_scenario(built, scenario_sizes(old, i, sizes), built->jobs.count, error);
    free(sizes);
    return ok;
}

bool instance_add_group(Instance *instance, GroupKind kind, GroupEdit edit, Error *error)
{
    if (kind == GROUP_MACHINES)
        return instance_add_machines(instance, edit.name, edit.count, edit.speed, error) &&
               (edit.slots == 0 || instance_set_slots(instance, edit.slots, error));
    return instance_add_jobs(instance, edit.name, edit.count, edit.size, error) &&
           (!edit.only || instance_set_only(instance, edit.only, edit.only_count, error)) &&
           (!edit.speed_count ||
            instance_set_speeds(instance, edit.speeds, edit.speed_count, error));
}

static Instance *begin_like(const Instance *old, const char *name, Error *error)
{
    Instance *built = instance_new(name, error);
    if (built) {
        built->own_k = old->own_k;
        built->unit = old->unit;
        built->split = old->split;
    }
    return built;
}

Instance *instance_on_machines_of(const Instance *old, Error *error)
{
    Instance *built = begin_like(old, old->name, error);
    bool ok = built != NULL;
    for (int i = 0; ok && i < old->machines.group_count; i++)
        ok = instance_add_group(built, GROUP_MACHINES, group_edit_of(&old->machines.groups[i]),
                                error);
    if (ok)
        return built;
    instance_release(built);
    return NULL;
}

static bool add_group(Instance *built, const Instance *old, GroupKind kind, GroupEdit edit,
                      Error *error)
{
    edit.size = instance_is_correlated(old) ? NULL : edit.size ? edit.size : "";
    return instance_add_group(built, kind, edit, error);
}

/* Adds what a name in `only` is called now that the machines are spliced. */
static bool follow_name(Instance *built, const Instance *old, const Splice *splice,
                        const char *name, const char **names, int *count, Error *error)
{
    Members members;
    if (!roster_members(&old->machines, name, &members, error))
        return false;
    int index = roster_group_of(&old->machines, members.first);
    const Group *before = &old->machines.groups[index];
    if (index == splice->group && splice->removes && !splice->added)
        return FAIL(error, "%.100s would be gone", name);
    index += index >= splice->group ? (splice->added != NULL) - splice->removes : 0;
    const Group *after = &built->machines.groups[index];
    bool whole = before->name && strcmp(before->name, name) == 0;
    int first = members.first - before->first;
    if (first >= after->count)
        return FAIL(error, "%.100s would be gone", name);
    if (whole && after->name) {
        names[(*count)++] = after->name;
        return true;
    }
    for (int i = first; i < (whole ? after->count : first + 1); i++)
        names[(*count)++] =
            arena_string(&built->arena, roster_name(&built->machines, after->first + i).text);
    return arena_ok(&built->arena, error);
}

static int add_speed(NamedSpeed *speeds, int count, NamedSpeed added)
{
    for (int i = 0; i < count; i++)
        if (strcmp(speeds[i].machine, added.machine) == 0)
            return count;
    speeds[count] = added;
    return count + 1;
}

/* Where a machine and its group come to have one name, the machine's speed stays, so single
 * machines go first. `names` is room for one name's followers. */
static int follow_speeds(Instance *built, const Instance *old, const Splice *splice,
                         const Group *group, const char **names, NamedSpeed *speeds)
{
    int count = 0;
    for (int turn = 0; turn < 2 * group->speed_count; turn++) {
        NamedSpeed named = group->speeds[turn % group->speed_count];
        bool single = roster_find(&old->machines, named.machine) >= 0;
        int followers = 0;
        Error gone;
        if (single == (turn < group->speed_count))
            follow_name(built, old, splice, named.machine, names, &followers, &gone);
        for (int i = 0; i < followers && !built->arena.failed; i++)
            count = add_speed(speeds, count, (NamedSpeed){names[i], named.speed});
    }
    return count;
}

/* Keeps a job group on the same machines, though they are renamed or renumbered. */
static bool add_following(Instance *built, const Instance *old, const Splice *splice,
                          const Group *group, Error *error)
{
    GroupEdit edit = group_edit_of(group);
    /* A group that loses its name is listed by its members, each time that it was named. */
    int most = splice->added && !(splice->added->name && *splice->added->name)
                   ? built->machines.groups[splice->group].count
                   : 1;
    const char **names = NEW(const char *, (group->only_count + (size_t)1) * most, error);
    NamedSpeed *speeds = NEW(NamedSpeed, (size_t)most * group->speed_count, error);
    bool ok = names && speeds;
    edit.speeds = speeds;
    edit.speed_count = ok ? follow_speeds(built, old, splice, group, names, speeds) : 0;
    edit.only = group->only ? names : NULL;
    edit.only_count = 0;
    for (int i = 0; ok && group->only && i < group->only_count; i++)
        ok = follow_name(built, old, splice, group->only[i], names, &edit.only_count, error) ||
             FAIL_AT(error, "change the machines that %.100s may use first",
                     group->name ? group->name : roster_name(&old->jobs, group->first).text);
    ok = ok && add_group(built, old, GROUP_JOBS, edit, error);
    free((void *)names);
    free(speeds);
    return ok;
}

static bool add_roster(Instance *built, const Instance *old, GroupKind kind, const Splice *splice,
                       Error *error)
{
    const Roster *roster = instance_roster(old, kind);
    for (int i = 0; i <= roster->group_count; i++) {
        bool here = splice->kind == kind && splice->group == i;
        if (here && splice->added && !add_group(built, old, kind, *splice->added, error))
            return false;
        if (i == roster->group_count || (here && splice->removes))
            continue;
        const Group *group = &roster->groups[i];
        if (!((group->only || group->speed_count) && splice->kind == GROUP_MACHINES
                  ? add_following(built, old, splice, group, error)
                  : add_group(built, old, kind, group_edit_of(group), error)))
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
    double scale = splice->scale > 0 ? splice->scale : 1;
    memcpy(row, old_row, before * sizeof *row);
    for (int i = 0; i < added; i++)
        row[before + i] = model ? scale * old_row[model->first + i % model->count] : constant;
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
    double *row = NEW(double, count + old->jobs.count, error);
    bool ok = row != NULL;
    for (int i = 0; ok && i < old->scenario_count; i++) {
        const double *old_row = scenario_sizes(old, i, row + count);
        splice_scenario(row, count, old_row, &old->jobs, splice, constant);
        ok = instance_add_scenario(built, row, count, error);
    }
    free(row);
    return ok;
}

const Instance *instance_splice(const Instance *old, const char *name, const Splice *splice,
                                Error *error)
{
    Instance *built = begin_like(old, name, error);
    if (!built)
        return NULL;
    bool ok = add_roster(built, old, GROUP_MACHINES, splice, error) &&
              add_roster(built, old, GROUP_JOBS, splice, error) &&
              add_scenarios(built, old, splice, error) && instance_finish(built, error);
    /* The periods are no longer those of the jobs once a job's law has changed. */
    bool same_jobs = ok && (splice->kind == GROUP_MACHINES || instance_has_sizes_of(built, old));
    if (ok && instance_keep_history(built, same_jobs ? old->history : NULL, error))
        return built;
    instance_release(built);
    return NULL;
}

static int find_group(const Roster *roster, const char *name, Suggestion *suggestion)
{
    for (int i = 0; i < roster->group_count; i++) {
        const Group *group = &roster->groups[i];
        if (group->name && strcmp(group->name, name) == 0)
            return i;
        if (group->name)
            suggestion_offer(suggestion, group->name);
    }
    int member = roster_find(roster, name);
    int group = member < 0 ? -1 : roster_group_of(roster, member);
    return group >= 0 && !roster->groups[group].name ? group : -1;
}

static bool locate(const Instance *old, const char *name, const char *what, Splice *splice,
                   Error *error)
{
    Suggestion suggestion = {.typed = name};
    bool counts = strcmp(what, "count") == 0;
    bool of_machines = counts || strcmp(what, "speed") == 0 || strcmp(what, "slots") == 0;
    bool of_jobs = counts || strcmp(what, "scale") == 0;
    if (!of_machines && !of_jobs)
        return FAIL_USAGE(
            error, "a group's speed, slots, count or scale can vary, but not its \"%s\"", what);
    int machines = of_machines ? find_group(&old->machines, name, &suggestion) : -1;
    int jobs = of_jobs ? find_group(&old->jobs, name, &suggestion) : -1;
    if (machines >= 0 && jobs >= 0)
        return FAIL_USAGE(error, "\"%s\" names both machines and jobs; rename one group", name);
    if (machines < 0 && jobs < 0)
        return FAIL_USAGE(error, "no group of %s is named \"%s\"; try \"%.60s\"",
                          counts    ? "machines or jobs"
                          : of_jobs ? "jobs"
                                    : "machines",
                          name,
                          suggestion.nearest ? suggestion.nearest
                          : of_jobs          ? "j0"
                                             : "m0");
    *splice = (Splice){jobs >= 0 ? GROUP_JOBS : GROUP_MACHINES, jobs >= 0 ? jobs : machines,
                       .removes = true};
    splice->model = &instance_roster(old, splice->kind)->groups[splice->group];
    return true;
}

const Instance *instance_vary(const Instance *old, const char *number, double value, Error *error)
{
    const char *what = strrchr(number, '.') + 1;
    char *scaled = NULL;
    Splice splice;
    Name name;
    snprintf(name.text, sizeof name.text, "%.*s", (int)(what - 1 - number), number);
    if (!locate(old, name.text, what, &splice, error))
        return NULL;
    if (!(value > 0)) {
        FAIL_USAGE(error, "%s must be above 0, not %g", number, value);
        return NULL;
    }
    GroupEdit edit = group_edit_of(splice.model);
    splice.added = &edit;
    *(strcmp(what, "count") == 0   ? &edit.count
      : strcmp(what, "speed") == 0 ? &edit.speed
      : strcmp(what, "slots") == 0 ? &edit.slots
                                   : &splice.scale) = value;
    if (splice.scale > 0 && edit.size &&
        !(edit.size = scaled = law_scale_text(edit.size, value, error)))
        return NULL;
    const Instance *built = instance_splice(old, old->name, &splice, error);
    free(scaled);
    if (!built)
        FAIL_AT(error, "%s=%g", number, value);
    return built;
}
