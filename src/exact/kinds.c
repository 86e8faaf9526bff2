#include "exact/kinds.h"

#include "base/text.h"

bool kinds_check(const Instance *instance, Error *error)
{
    int machines = instance->machines.count;
    int jobs = instance->jobs.count;
    if (machines > EXACT_MACHINES || jobs > EXACT_JOBS)
        return FAIL(error,
                    "too large to solve exactly: it has %s machines and %s jobs, and the limits "
                    "are %d and %d",
                    text_count(machines).text, text_count(jobs).text, EXACT_MACHINES, EXACT_JOBS);
    for (int i = 0; i < instance->block_count; i++)
        if (instance->blocks[i].law.curve)
            return FAIL(error,
                        "cannot be solved exactly: the size of %.200s has infinitely many outcomes",
                        roster_name(&instance->jobs, instance->blocks[i].first).text);
    return true;
}

static bool is_same_law(const Law *one, const Law *other)
{
    bool same = one->outcome_count == other->outcome_count;
    for (int i = 0; same && one != other && i < one->outcome_count; i++)
        same = one->outcomes[i].value == other->outcomes[i].value &&
               one->outcomes[i].probability == other->outcomes[i].probability;
    return same;
}

static bool are_alike(const Kinds *kinds, const Instance *instance, int machine, int other)
{
    bool alike = instance->speeds[machine] == instance->speeds[other];
    for (int kind = 0; alike && kind < kinds->count; kind++)
        alike = (kinds->of[kind].set >> machine & 1) == (kinds->of[kind].set >> other & 1) &&
                instance_speed(instance, kinds->of[kind].first, machine) ==
                    instance_speed(instance, kinds->of[kind].first, other);
    return alike;
}

int allowed_set(const Instance *instance, int job)
{
    if (!instance_has_only(instance))
        return (1 << instance->machines.count) - 1;
    int set = 0;
    for (int place = 0; place < instance_allowed_count(instance, job); place++)
        set |= 1 << instance_allowed_at(instance, job, place);
    return set;
}

static bool is_same_kind(const Instance *instance, const JobKind *one, const JobKind *other)
{
    for (int machine = 0; instance->unrelated && machine < instance->machines.count; machine++)
        if (instance_speed(instance, one->first, machine) !=
            instance_speed(instance, other->first, machine))
            return false;
    return one->set == other->set && is_same_law(one->law, other->law) &&
           allowed_set(instance, one->first) == allowed_set(instance, other->first);
}

void kinds_find(Kinds *kinds, const Instance *instance, const int *sets)
{
    int machines = instance->machines.count;
    kinds->count = 0;
    for (int job = 0; job < instance->jobs.count; job++) {
        JobKind own = {instance_law(instance, job), sets ? sets[job] : allowed_set(instance, job),
                       0, job};
        int kind = instance_is_correlated(instance) ? kinds->count : 0;
        while (kind < kinds->count && !is_same_kind(instance, &kinds->of[kind], &own))
            kind++;
        if (kind == kinds->count)
            kinds->of[kinds->count++] = own;
        kinds->of[kind].count++;
        kinds->kind_of[job] = kind;
    }
    for (int machine = 0; machine < machines; machine++) {
        int other = machine - 1;
        while (other >= 0 && !are_alike(kinds, instance, machine, other))
            other--;
        kinds->like[machine] = other;
    }
}

void kinds_find_reserving(Kinds *kinds, const Instance *instance)
{
    kinds_find(kinds, instance, NULL);
    for (int machine = instance->machines.count - 1; machine >= 0; machine--) {
        int *like = &kinds->like[machine];
        while (*like >= 0 && instance_slots(instance, *like) != instance_slots(instance, machine))
            *like = kinds->like[*like];
    }
}

int kinds_machine_classes(const Kinds *kinds, int machines, int *counts)
{
    int class_of[EXACT_MACHINES] = {0};
    int classes = 0;
    for (int machine = 0; machine < machines; machine++) {
        if (kinds->like[machine] < 0)
            counts[classes++] = 0;
        class_of[machine] = kinds->like[machine] < 0 ? classes - 1 : class_of[kinds->like[machine]];
        counts[class_of[machine]]++;
    }
    return classes;
}

double multisets(double choices, int count)
{
    double ways = 1;
    for (int i = 1; i <= count; i++)
        ways = ways * (choices + i - 1) / i;
    return ways;
}
