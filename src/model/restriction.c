#include "model/restriction.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "model/matching.h"
#include "model/speeds.h"

bool instance_set_slots(Instance *instance, double slots, Error *error)
{
    if (!(slots >= 1 && slots <= LIMIT_JOBS) || slots != floor(slots))
        return FAIL(error, "the slots must be a whole number from 1 to %s, not %g",
                    text_count(LIMIT_JOBS).text, slots);
    instance->machines.groups[instance->machines.group_count - 1].slots = (int)slots;
    return true;
}

bool instance_set_only(Instance *instance, const char *const *names, int count, Error *error)
{
    if (count == 0)
        return FAIL(error, "only: it names no machine, so these jobs could run nowhere");
    const char **kept = ARENA_NEW(&instance->arena, const char *, count);
    for (int i = 0; kept && i < count; i++)
        kept[i] = arena_string(&instance->arena, names[i]);
    Group *group = &instance->jobs.groups[instance->jobs.group_count - 1];
    group->only = kept;
    group->only_count = count;
    return arena_ok(&instance->arena, error);
}

static bool list_slots(Instance *instance, Error *error)
{
    const Roster *machines = &instance->machines;
    int limited = 0;
    for (int i = 0; i < machines->group_count; i++)
        limited += machines->groups[i].slots > 0;
    instance->all_have_slots = limited == machines->group_count;
    if (limited == 0)
        return true;
    int *slots = ARENA_NEW(&instance->arena, int, machines->count);
    for (int i = 0; slots && i < machines->group_count; i++) {
        const Group *group = &machines->groups[i];
        for (int member = 0; member < group->count; member++)
            slots[group->first + member] = group->slots ? group->slots : SLOTS_UNLIMITED;
    }
    instance->slots = slots;
    return arena_ok(&instance->arena, error);
}

static int by_first(const void *a, const void *b)
{
    return ((const Members *)a)->first - ((const Members *)b)->first;
}

/* Writes the machines that the group names to `list`, ascending, and returns how many; or -1. */
static int list_named(const Roster *machines, const Group *group, int *list, Error *error)
{
    Members *named = NEW(Members, group->only_count, error);
    bool ok = named != NULL;
    for (int i = 0; ok && i < group->only_count; i++)
        ok = roster_members(machines, group->only[i], &named[i], error) || FAIL_AT(error, "only");
    if (ok)
        qsort(named, group->only_count, sizeof *named, by_first);
    int count = 0;
    for (int i = 0; ok && i < group->only_count; i++)
        for (int machine = named[i].first; machine < named[i].first + named[i].count; machine++)
            if (count == 0 || list[count - 1] < machine)
                list[count++] = machine;
    free(named);
    return ok ? count : -1;
}

static bool is_restricted(const Group *group)
{
    return group->only || group_has_zero_speed(group);
}

static int drop_forbidden(const SpeedRow *row, int *list, int count)
{
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (speed_in_row(row, list[i], 1) > 0)
            list[kept++] = list[i];
    return kept;
}

static int list_group(const Instance *instance, int index, int *list, Error *error)
{
    const Group *group = &instance->jobs.groups[index];
    int count = instance->machines.count;
    if (group->only)
        count = list_named(&instance->machines, group, list, error);
    for (int machine = 0; !group->only && machine < count; machine++)
        list[machine] = machine;
    if (count > 0 && group->speed_count > 0)
        count = drop_forbidden(&instance->speed_rows[index], list, count);
    if (count == 0)
        FAIL(error, "speeds: it has nowhere to run, since its speed is 0 on every machine%s",
             group->only ? " that it may use" : "");
    if (count <= 0)
        roster_fail_at(&instance->jobs, index, error);
    return count > 0 ? count : -1;
}

/* The pairs of a job and a machine that it may use: pairs[0] of the restricted jobs, pairs[1] of
 * the others. */
static bool count_pairs(const Instance *instance, int *list, int64_t pairs[2], Error *error)
{
    for (int i = 0; i < instance->jobs.group_count; i++) {
        const Group *group = &instance->jobs.groups[i];
        int count =
            is_restricted(group) ? list_group(instance, i, list, error) : instance->machines.count;
        if (count < 0)
            return false;
        pairs[count == instance->machines.count] += (int64_t)count * group->count;
    }
    return true;
}

static bool fill_allowed(Instance *instance, int *list, const int64_t pairs[2], Error *error)
{
    Allowed *allowed = &instance->allowed;
    int machines = instance->machines.count;
    allowed->few = restricted_are_few(pairs[0], pairs[1]) || pairs[0] + pairs[1] > LIMIT_ALLOWED;
    if (pairs[0] > LIMIT_ALLOWED)
        return FAIL(error,
                    "only: the restricted jobs may use %s machines in all, which passes the limit "
                    "of %s",
                    text_count(pairs[0]).text, text_count(LIMIT_ALLOWED).text);
    allowed->first = ARENA_NEW(&instance->arena, int, instance->jobs.count + 1);
    allowed->counts = ARENA_NEW(&instance->arena, int, instance->jobs.count);
    allowed->machines =
        ARENA_NEW(&instance->arena, int, pairs[0] + (allowed->few ? machines : pairs[1]));
    if (!arena_ok(&instance->arena, error))
        return false;
    int used = 0;
    for (; allowed->few && used < machines; used++)
        allowed->machines[used] = used;
    for (int i = 0; i < instance->jobs.group_count; i++) {
        const Group *group = &instance->jobs.groups[i];
        int count =
            is_restricted(group) || !allowed->few ? list_group(instance, i, list, error) : machines;
        if (count < 0)
            return false;
        for (int job = group->first; job < group->first + group->count; job++) {
            allowed->counts[job] = count;
            if (allowed->few && count == machines)
                continue;
            allowed->first[job] = used;
            memcpy(allowed->machines + used, list, count * sizeof *list);
            used += count;
        }
    }
    allowed->first[instance->jobs.count] = used;
    return true;
}

static bool list_allowed(Instance *instance, Error *error)
{
    int64_t pairs[2] = {0};
    int *list = NEW(int, instance->machines.count, error);
    bool ok = list && count_pairs(instance, list, pairs, error) &&
              (pairs[0] == 0 || fill_allowed(instance, list, pairs, error));
    free(list);
    return ok;
}

static bool check_room(const Instance *instance, Error *error)
{
    int64_t slots = instance_total_slots(instance);
    if (slots < instance->jobs.count)
        return FAIL(error, "the %s need a slot each, but the %s %s only %s",
                    text_counted(instance->jobs.count, "job").text,
                    text_counted(instance->machines.count, "machine").text,
                    instance->machines.count == 1 ? "has" : "have", text_count(slots).text);
    if (!instance->slots || !instance_has_only(instance))
        return true;
    int *machine_of = NEW(int, instance->jobs.count, error);
    for (int job = 0; machine_of && job < instance->jobs.count; job++)
        machine_of[job] = UNMATCHED;
    bool ok = machine_of && matching_complete(instance, machine_of, error);
    free(machine_of);
    return ok;
}

bool restriction_finish(Instance *instance, Error *error)
{
    return list_slots(instance, error) && list_allowed(instance, error) &&
           check_room(instance, error);
}

uint64_t restriction_hash(const Instance *instance, uint64_t hash)
{
    const Allowed *allowed = &instance->allowed;
    size_t jobs = instance->jobs.count;
    if (instance->slots)
        hash = hash_bytes(hash, instance->slots, instance->machines.count * sizeof(int));
    if (instance_has_only(instance)) {
        hash = hash_bytes(hash, allowed->counts, jobs * sizeof(int));
        hash = hash_bytes(hash, allowed->machines, allowed->first[jobs] * sizeof(int));
    }
    char split = (char)instance->split;
    return instance_is_divisible(instance) ? hash_bytes(hash, &split, 1) : hash;
}

static void add_clause(Phrase *list, const char *clause)
{
    APPEND(list->text, "%s%s", *list->text && *clause ? ", " : "", clause);
}

Phrase instance_limits_text(const Instance *instance)
{
    static const char *const splits[] = {"", "divisible jobs", "jobs split evenly"};
    const Roster *machines = &instance->machines;
    bool alike = true;
    for (int i = 1; i < machines->group_count; i++)
        alike = alike && machines->groups[i].slots == machines->groups[0].slots;
    Phrase list = {""};
    if (instance->slots && alike)
        snprintf(list.text, sizeof list.text, "%s a machine",
                 text_counted(instance->slots[0], "slot").text);
    else if (instance->slots)
        add_clause(&list, "limited slots");
    add_clause(&list, instance->unrelated ? "unrelated speeds" : "");
    add_clause(&list, instance_has_only(instance) ? "restricted machines" : "");
    add_clause(&list, splits[instance->split]);
    return list;
}

Phrase limits_with_k(const char *limits, int k, bool lifted)
{
    Phrase list = {""};
    if (!lifted)
        snprintf(list.text, sizeof list.text, "k=%d", k);
    add_clause(&list, limits);
    return list;
}

int instance_allowed_place(const Instance *instance, int job, int machine)
{
    int low = 0;
    int high = instance_allowed_count(instance, job) - 1;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (instance_allowed_at(instance, job, middle) < machine)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool instance_allows(const Instance *instance, int job, int machine)
{
    return !instance_has_only(instance) ||
           instance_allowed_at(instance, job, instance_allowed_place(instance, job, machine)) ==
               machine;
}

int64_t instance_total_slots(const Instance *instance)
{
    int64_t total = 0;
    int jobs = instance->jobs.count;
    for (int i = 0; i < instance->machines.group_count; i++) {
        const Group *group = &instance->machines.groups[i];
        total +=
            (int64_t)group->count * (group->slots && group->slots < jobs ? group->slots : jobs);
    }
    return total;
}
