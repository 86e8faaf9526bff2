#include "report/hunt_report.h"

#include <math.h>

#include "report/instance_json.h"

void find_to_json(JsonWriter *json, const Find *find, const Instance *instance)
{
    json_put_text(json, "gap", gap_kind_at(find->gap)->name);
    json_put_whole(json, "k", find->k);
    if (find->sketch.model.slots)
        json_put_whole(json, "slots", find->sketch.model.slots);
    if (find->sketch.model.restricted)
        json_put_flag(json, "restricted", true);
    if (find->sketch.model.unrelated)
        json_put_flag(json, "unrelated", true);
    json_put_number(json, "ratio", find_ratio(find));
    json_put_number(json, "numerator", find->above);
    json_put_number(json, "denominator", find->below);
    json_put_whole(json, "tried", find->tried);
    instance_to_json(json, "instance", instance);
}

static NumberText subscript(Contestant best, int k)
{
    if (best == BEST_K && k == 0)
        return (NumberText){"k"};
    if (best == BEST_ONE || best == BEST_K)
        return text_count(best == BEST_K ? k : 1);
    return best == BEST_ADAPTIVE ? (NumberText){"AD"} : (NumberText){"m"};
}

NumberText quarry_formula(const GapKind *gap_kind, int k)
{
    NumberText text;
    snprintf(text.text, sizeof text.text, "OPT_%.16s / OPT_%.16s",
             subscript(gap_kind->above, k).text, subscript(gap_kind->below, k).text);
    return text;
}

Sentence find_equation(const Find *find)
{
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text, "%s = %.4g / %.4g = %.3f",
             quarry_formula(gap_kind_at(find->gap), find->k).text, find->above, find->below,
             find_ratio(find));
    return sentence;
}

Sentence find_speeds(const Instance *instance)
{
    Sentence sentence = {""};
    for (int machine = 0; machine < instance->machines.count; machine++)
        APPEND(sentence.text, "%s%g", machine > 0 ? ", " : "", instance->speeds[machine]);
    return sentence;
}

Sentence find_job_speeds(const Instance *instance, int job)
{
    Sentence sentence = {""};
    for (int machine = 0; machine < instance->machines.count; machine++)
        APPEND(sentence.text, "%s%g", machine > 0 ? ", " : "",
               instance_allows(instance, job, machine) ? instance_speed(instance, job, machine)
                                                       : 0);
    return sentence;
}

NumberText find_size(const Law *law)
{
    NumberText text;
    double chance = law->outcomes[law->outcome_count - 1].probability;
    bool thirds = fabs(3 * chance - round(3 * chance)) < 1e-9;
    if (law->outcome_count == 1)
        snprintf(text.text, sizeof text.text, "%g", law->highest);
    else
        snprintf(text.text, sizeof text.text, "%g with chance %g%s, else %g", law->highest,
                 thirds ? 3 * chance : chance, thirds ? "/3" : "", law->outcomes[0].value);
    return text;
}

void find_table(Table *table, const Find *find, const Instance *instance)
{
    bool own_speeds = instance->unrelated || instance_has_only(instance);
    Phrase slots = {""};
    if (instance->slots)
        APPEND(slots.text, " with %s each", text_counted(instance->slots[0], "slot").text);
    if (own_speeds)
        table_title(table, "%d machines%s, and these jobs:", instance->machines.count, slots.text);
    else
        table_title(table, "Machines of speed %s%s, and these jobs:", find_speeds(instance).text,
                    slots.text);
    table_column(table, "job", "job", COLUMN_TEXT);
    table_column(table, "count", "count", COLUMN_WHOLE);
    table_column(table, "size", "size", COLUMN_TEXT);
    if (own_speeds)
        table_column(table, "speeds", "speeds (0 forbids)", COLUMN_TEXT);
    for (int i = 0; i < instance->jobs.group_count; i++) {
        const Group *group = &instance->jobs.groups[i];
        table_text(table, group->name ? group->name : "");
        table_number(table, group->count);
        table_text(table, find_size(instance_law(instance, group->first)).text);
        if (own_speeds)
            table_text(table, find_job_speeds(instance, group->first).text);
    }
    table_note(table, "Exactly, %s is %s.", gap_kind_at(find->gap)->summary,
               find_equation(find).text);
    table_note(table, "That is the best of %s instances tried; a larger gap may exist.",
               text_count(find->tried).text);
}
