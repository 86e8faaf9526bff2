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

/* People count from 1, as the paper does; CSV counts from 0, as JSON does. */
static void index_columns(Table *table, const char *key, const char *heading)
{
    table_column(table, key, NULL, COLUMN_WHOLE);
    table_column(table, NULL, heading, COLUMN_WHOLE);
}

static void index_cells(Table *table, int64_t index)
{
    if (index == NO_CLASS) {
        table_text(table, "");
        table_text(table, "");
        return;
    }
    table_number(table, (double)index);
    table_number(table, (double)index + 1);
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
    index_columns(table, "class", "class");
    table_column(table, "speed", "speed", COLUMN_NUMBER);
    table_column(table, "count", "count", COLUMN_WHOLE);
    table_column(table, "power", "power", COLUMN_NUMBER);
    table_column(table, "real_machines", "real machines", COLUMN_WHOLE);
    for (int index = 0; index < smoothing->class_count; index++) {
        const SpeedClass *members = &smoothing->classes[index];
        index_cells(table, index);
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
    index_columns(table, "class", "class");
    table_column(table, "pieces", "pieces", COLUMN_WHOLE);
    index_columns(table, "stand_in_class", "stand-in's class");
    index_columns(table, "stand_in_piece", "its piece");
    for (int machine = 0; machine < smoothing->machine_count; machine++) {
        SmoothedMachine stand_in = smoothing_stand_in(smoothing, machine);
        table_text(table, roster_name(&instance->machines, machine).text);
        table_number(table, instance->speeds[machine]);
        table_text(table, fate_of(smoothing, machine));
        index_cells(table, smoothing_class_of(smoothing, machine));
        table_number(table, (double)smoothing_pieces_of(smoothing, machine));
        index_cells(table, stand_in.speed_class);
        index_cells(table, stand_in.piece);
    }
}
