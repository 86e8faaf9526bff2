#include "report/smoothing_report.h"

static bool is_smoothed(const SmoothingCheck *check)
{
    return check->powers_of_two && check->speeds_halve && check->powers_grow;
}

void smoothing_to_json(JsonWriter *json, const Smoothing *smoothing, const SmoothingCheck *check)
{
    json_begin(json, "classes", '[');
    for (int index = 0; index < smoothing->class_count; index++) {
        json_begin_flat(json, NULL, '{');
        json_put_number(json, "speed", smoothing->classes[index].speed);
        json_put_whole(json, "count", (uint64_t)smoothing->classes[index].count);
        json_end(json);
    }
    json_end(json);
    json_put_whole(json, "too_slow", (uint64_t)smoothing->too_slow);
    json_put_whole(json, "left_over", (uint64_t)smoothing->left_over);
    json_put_number(json, "real_power", smoothing->real_power);
    json_put_number(json, "smoothed_power", smoothing->smoothed_power);
    json_put_flag(json, "properties_hold", is_smoothed(check));
    json_put_number(json, "forward_factor", check->forward_factor);
    json_put_number(json, "reverse_factor", check->reverse_factor);
}

static void note_losses(Table *table, const Smoothing *smoothing)
{
    table_note(table, "Total speed: %s real, %s smoothed (%.0f%% lost).",
               text_brief(smoothing->real_power).text, text_brief(smoothing->smoothed_power).text,
               100 * (1 - smoothing->smoothed_power / smoothing->real_power));
    if (smoothing->too_slow > 0) {
        table_note(table, "Idle machines slower than %s, the fastest over their number: %s.",
                   text_brief(smoothing->cutoff).text, text_count(smoothing->too_slow).text);
    }
    if (smoothing->left_over > 0) {
        table_note(table, "Idle machines left over, too few to form a class: %s.",
                   text_count(smoothing->left_over).text);
    }
}

void smoothing_table(Table *table, const Smoothing *smoothing, const SmoothingCheck *check)
{
    table_title(table, "Smoothing puts %s of %s machines into %d speed class%s.",
                text_count(smoothing->used).text, text_count(smoothing->machine_count).text,
                smoothing->class_count, smoothing->class_count == 1 ? "" : "es");
    table_column(table, "class", "class", COLUMN_WHOLE);
    table_column(table, "speed", "speed", COLUMN_NUMBER);
    table_column(table, "count", "count", COLUMN_WHOLE);
    table_column(table, "power", "power", COLUMN_NUMBER);
    table_column(table, "real_machines", "real machines", COLUMN_WHOLE);
    for (int index = 0; index < smoothing->class_count; index++) {
        const SpeedClass *members = &smoothing->classes[index];
        table_number(table, index);
        table_number(table, members->speed);
        table_number(table, (double)members->count);
        table_number(table, speed_class_power(members));
        table_number(table, members->machines);
    }
    note_losses(table, smoothing);
    table_note(table, "%s: powers of two, halving speeds, each class as strong as all before it.",
               is_smoothed(check) ? "Checked" : "NOT TRUE HERE");
    table_note(table, "A makespan grows at most %s-fold onto the classes, and %s-fold back.",
               text_brief(check->forward_factor).text, text_brief(check->reverse_factor).text);
}

static const char *fate_of(const Smoothing *smoothing, int machine)
{
    if (smoothing_level_of(smoothing, machine) < 0)
        return "too slow";
    int64_t pieces = smoothing_pieces_of(smoothing, machine);
    return pieces == 0 ? "left over" : pieces == 1 ? "whole" : "split";
}

void smoothing_machine_table(Table *table, const Smoothing *smoothing, const Instance *instance)
{
    table_title(table, "Where each machine went. Its stand-in takes its jobs under the map f.");
    table_column(table, "machine", "machine", COLUMN_TEXT);
    table_column(table, "speed", "speed", COLUMN_NUMBER);
    table_column(table, "fate", "fate", COLUMN_TEXT);
    table_column(table, "class", "class", COLUMN_WHOLE);
    table_column(table, "pieces", "pieces", COLUMN_WHOLE);
    table_column(table, "stand_in_class", "stand-in's class", COLUMN_WHOLE);
    table_column(table, "stand_in_piece", "its piece", COLUMN_WHOLE);
    for (int machine = 0; machine < smoothing->machine_count; machine++) {
        int speed_class = smoothing_class_of(smoothing, machine);
        SmoothedMachine stand_in = smoothing_stand_in(smoothing, machine);
        table_text(table, roster_name(&instance->machines, machine).text);
        table_number(table, instance->speeds[machine]);
        table_text(table, fate_of(smoothing, machine));
        if (speed_class == NO_CLASS)
            table_text(table, "");
        else
            table_number(table, speed_class);
        table_number(table, (double)smoothing_pieces_of(smoothing, machine));
        table_number(table, stand_in.speed_class);
        table_number(table, (double)stand_in.piece);
    }
}
