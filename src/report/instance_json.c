#include "report/instance_json.h"

#include "model/scenarios.h"
#include "model/unit.h"

static void put_only(JsonWriter *json, const Group *group)
{
    json_begin_flat(json, "only", '[');
    for (int i = 0; i < group->only_count; i++)
        json_put_text(json, NULL, group->only[i]);
    json_end(json);
}

static void put_speeds(JsonWriter *json, const Group *group)
{
    json_begin_flat(json, "speeds", '{');
    for (int i = 0; i < group->speed_count; i++)
        json_put_number(json, group->speeds[i].machine, group->speeds[i].speed);
    json_end(json);
}

static void put_roster(JsonWriter *json, const char *key, const Roster *roster, bool with_speeds)
{
    json_begin(json, key, '[');
    for (int i = 0; i < roster->group_count; i++) {
        const Group *group = &roster->groups[i];
        json_begin_flat(json, NULL, '{');
        if (group->name)
            json_put_text(json, "name", group->name);
        if (group->count != 1 || with_speeds)
            json_put_whole(json, "count", group->count);
        if (with_speeds)
            json_put_number(json, "speed", group->speed);
        if (group->size)
            json_put_text(json, "size", group->size);
        if (group->slots)
            json_put_whole(json, "slots", group->slots);
        if (group->only)
            put_only(json, group);
        if (group->speed_count)
            put_speeds(json, group);
        json_end(json);
    }
    json_end(json);
}

static void put_scenario(JsonWriter *json, Sample sample, int job_count)
{
    json_begin_flat(json, NULL, '[');
    for (int job = 0, entry = 0; job < job_count; job++)
        json_put_number(json, NULL,
                        entry < sample.count && sample.jobs[entry] == job ? sample.sizes[entry++]
                                                                          : 0);
    json_end(json);
}

void instance_to_json(JsonWriter *json, const char *key, const Instance *instance)
{
    int job_count = instance->jobs.count;
    json_begin(json, key, '{');
    if (*instance->name)
        json_put_text(json, "name", instance->name);
    if (instance->own_k && (instance->own_k != 2 || instance->all_have_slots))
        json_put_whole(json, "k", instance->own_k);
    if (instance->split != SPLIT_NONE)
        json_put_flag(json, "divisible", true);
    if (instance->split == SPLIT_EVEN)
        json_put_text(json, "split", "even");
    if (unit_name(instance->unit))
        json_put_text(json, "unit", unit_name(instance->unit));
    put_roster(json, "machines", &instance->machines, true);
    put_roster(json, "jobs", &instance->jobs, false);
    if (instance_is_correlated(instance)) {
        json_begin(json, "scenarios", '[');
        for (int i = 0; i < instance->scenario_count; i++)
            put_scenario(json, scenario_sample(instance, i), job_count);
        json_end(json);
    }
    json_end(json);
}
