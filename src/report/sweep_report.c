#include "report/sweep_report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/order.h"
#include "format/json_members.h"
#include "report/map_report.h"
#include "report/standing_report.h"

static const Member members[] = {
    {"instance", MEMBER_AT(Sweep, instance, MEMBER_WORD), .most = STUDY_NAME},
    {0},
};

static const Member line_members[] = {
    {"vary", MEMBER_AT(Sweep, varied, MEMBER_WORD), .most = ROW_NAME},
    {0},
};

static const Member axis_members[] = {
    {"name", MEMBER_AT(Vary, name, MEMBER_WORD), .most = ROW_NAME},
    {0},
};

static const Member tradeoff_members[] = {
    {"within", MEMBER_AT(Sweep, within, MEMBER_NUMBER)},
    {0},
};

static const Member part_members[] = {
    {"run", MEMBER_AT(Sweep, run, MEMBER_SEED)},
    {"shard", MEMBER_AT(Sweep, shard, MEMBER_INT), .least = 1, .most = MOST_SHARDS},
    {"shards", MEMBER_AT(Sweep, shards, MEMBER_INT), .least = 1, .most = MOST_SHARDS},
    {"run_points", MEMBER_AT(Sweep, run_points, MEMBER_INT), .least = 1, .most = MOST_POINTS},
    {0},
};

static const Member point_members[] = {
    {"value", MEMBER_AT(SweepPoint, value, MEMBER_NUMBER)},
    {"reservation_lower_bound", MEMBER_AT(SweepPoint, theory_bound, MEMBER_NUMBER)},
    {"one_choice_rate", MEMBER_AT(SweepPoint, one_choice, MEMBER_NUMBER)},
    {0},
};

/* A release that knows no maps expects a text here, so it refuses their shards. */
static void write_axes(JsonWriter *json, const Vary axes[2])
{
    json_begin(json, "vary", '[');
    for (int i = 0; i < 2; i++) {
        json_begin_flat(json, NULL, '{');
        members_write(json, axis_members, &axes[i]);
        json_put_numbers(json, "values", axes[i].values, axes[i].count);
        json_end(json);
    }
    json_end(json);
}

void sweep_to_json(JsonWriter *json, const Sweep *sweep)
{
    if (sweep->point_count > 0)
        comparison_settings_to_json(json, &sweep->points[0].comparison);
    members_write(json, members, sweep);
    if (sweep_is_map(sweep))
        write_axes(json, sweep->axes);
    else
        members_write(json, line_members, sweep);
    if (sweep->shard)
        members_write(json, part_members, sweep);
    if (sweep->within > 0) {
        const SweepPoint *enough = sweep_enough(sweep);
        members_write(json, tradeoff_members, sweep);
        json_put_number(json, sweep_varies_slots(sweep) ? "smallest_slots" : "smallest_k",
                        enough ? enough->value : NAN);
    }
    json_begin(json, "points", '[');
    for (int i = 0; i < sweep->point_count; i++) {
        const SweepPoint *point = &sweep->points[i];
        json_begin(json, NULL, '{');
        if (sweep_is_map(sweep))
            json_put_numbers(json, "values", (double[]){point->value, point->second}, 2);
        members_write(json, point_members, point);
        comparison_to_json(json, &point->comparison);
        json_end(json);
    }
    json_end(json);
}

static bool read_axis(Vary *axis, JsonSpan json, Error *error)
{
    JsonSpan values;
    bool ok = json_span_fields(json, &(JsonField){"values", &values}, 1, error) &&
              members_read(json, axis_members, axis, error) && json_span_list(values, error);
    for (JsonWalk walk = json_walk(values); ok && json_walk_next(&walk);)
        ok = (axis->count < MOST_POINTS || FAIL(error, "too many values")) &&
             json_span_number(walk.value, &axis->values[axis->count++], error);
    return ok;
}

static bool read_axes(Sweep *sweep, JsonSpan json, Error *error)
{
    bool ok = json_span_count(json) == 2 || FAIL(error, "expected a name, or two axes");
    for (JsonWalk walk = json_walk(json); ok && json_walk_next(&walk);)
        ok = read_axis(&sweep->axes[walk.index], walk.value, error);
    text_copy(sweep->varied, sizeof sweep->varied, sweep->axes[0].name);
    int cells = sweep->axes[0].count * sweep->axes[1].count;
    ok = ok && ((cells > 0 && cells <= MOST_POINTS) ||
                FAIL(error, "a map has from 1 to %d cells", MOST_POINTS));
    return ok || FAIL_AT(error, "vary");
}

/* A point's place among the others says which cell it is. */
static bool place_on_map(const Sweep *sweep, SweepPoint *point, int index, Error *error)
{
    int height = sweep->axes[1].count;
    int cell = sweep->shard ? sweep->shard - 1 + index * sweep->shards : index;
    if (cell >= sweep->axes[0].count * height ||
        point->value != sweep->axes[0].values[cell / height])
        return FAIL(error, "it is not the next cell of the map");
    point->second = sweep->axes[1].values[cell % height];
    return true;
}

bool sweep_from_json(Sweep *sweep, JsonSpan json, Error *error)
{
    JsonSpan points;
    JsonSpan vary;
    const JsonField fields[] = {{"points", &points}, {"vary", &vary}};
    *sweep = (Sweep){0};
    if (!json_span_fields(json, fields, COUNT_OF(fields), error) ||
        !(json_span_is(vary, '[') ? read_axes(sweep, vary, error)
                                  : members_read(json, line_members, sweep, error)) ||
        !members_read(json, members, sweep, error) ||
        !members_read(json, part_members, sweep, error) ||
        !members_read(json, tradeoff_members, sweep, error))
        return false;
    if (!json_span_is(points, '[') || json_span_count(points) > MOST_POINTS)
        return FAIL(error, "expected \"points\": a list of at most %d", MOST_POINTS);
    sweep->points = NEW(SweepPoint, json_span_count(points), error);
    for (JsonWalk walk = json_walk(points); sweep->points && json_walk_next(&walk);) {
        SweepPoint *point = &sweep->points[sweep->point_count++];
        if (!members_read(walk.value, point_members, point, error) ||
            !comparison_from_json(&point->comparison, walk.value, error) ||
            (sweep_is_map(sweep) && !place_on_map(sweep, point, walk.index, error)))
            return FAIL_AT(error, "point %d", walk.index);
    }
    return sweep->points != NULL;
}

Phrase sweep_point_name(const Sweep *sweep, const SweepPoint *point)
{
    Phrase name = {""};
    APPEND(name.text, "%s=%s", sweep->varied, text_exact(point->value).text);
    if (sweep_is_map(sweep))
        APPEND(name.text, ", %s=%s", sweep->axes[1].name, text_exact(point->second).text);
    return name;
}

Sentence sweep_verdict(const Sweep *sweep)
{
    Sentence sentence = {""};
    const SweepPoint *enough = sweep_enough(sweep);
    const SweepPoint *point =
        enough || !sweep->point_count ? enough : &sweep->points[sweep->point_count - 1];
    if (!point || point->comparison.row_count == 0)
        return sentence;
    const Row *row = &point->comparison.rows[0];
    bool unsure =
        enough ? row->ratio.high > 1 + sweep->within : row->ratio.low <= 1 + sweep->within;
    snprintf(sentence.text, sizeof sentence.text,
             "%s=%.0f is %s within %.3g%% of the omniscient makespan: %s costs %s times it "
             "(estimated).%s",
             sweep->varied, point->value, enough ? "the smallest" : "still not",
             100 * sweep->within, row->name, text_estimate(row->ratio).text,
             unsure ? " The interval spans that line: take more samples." : "");
    return sentence;
}

Sentence sweep_second_machine(const Sweep *sweep)
{
    Sentence sentence = {""};
    const SweepPoint *points = sweep->points;
    if (!(sweep->within > 0) || sweep_varies_slots(sweep) || sweep->point_count == 0 ||
        points[0].comparison.row_count == 0)
        return sentence;
    const Row *one = &points[0].comparison.rows[0];
    sentence = second_machine_verdict(one->name, one->ratio);
    if (*sentence.text || sweep->point_count < 2 || points[1].comparison.row_count == 0)
        return sentence;
    const Row *two = &points[1].comparison.rows[0];
    if (one->ratio.mean <= (1 + NO_GAIN) * two->ratio.mean)
        snprintf(sentence.text, sizeof sentence.text,
                 "A second machine buys nothing here, to within %g%%: %s costs %s times the "
                 "omniscient makespan with one a job, and %s with two.",
                 100 * NO_GAIN, one->name, text_estimate(one->ratio).text,
                 text_estimate(two->ratio).text);
    return sentence;
}

Sentence sweep_doubt(const Sweep *sweep)
{
    Sentence sentence = {""};
    const SweepPoint *first = NULL;
    int alike = 0;
    for (int i = 0; i < sweep->point_count; i++) {
        const Comparison *comparison = &sweep->points[i].comparison;
        /* A map shows no row, so a proved cell shows nothing that was sampled. */
        bool is_proved = sweep_is_map(sweep) && comparison->standing.basis == BASIS_PROOF;
        const char *doubt = is_proved ? "" : comparison->doubt.text;
        first = !first && *doubt ? &sweep->points[i] : first;
        alike += first && strcmp(doubt, first->comparison.doubt.text) == 0;
    }
    int used = 0;
    if (first && alike < sweep->point_count)
        used = snprintf(sentence.text, sizeof sentence.text,
                        "At %s, the first point in doubt: ", sweep_point_name(sweep, first).text);
    if (first)
        text_copy(sentence.text + used, sizeof sentence.text - used, first->comparison.doubt.text);
    return sentence;
}

static Sentence title_of(const Sweep *sweep)
{
    Sentence title;
    const Comparison *first = sweep->point_count ? &sweep->points[0].comparison : NULL;
    snprintf(title.text, sizeof title.text, "%s%scost against %s, %s a point%s", sweep->instance,
             *sweep->instance ? ": " : "", sweep->varied,
             text_counted(first ? first->samples : 0, "sample").text,
             first && first->redraw ? ", redrawn" : "");
    return title;
}

static void note_gaps(Table *table, const Sweep *sweep)
{
    const Standing *least_sure = NULL;
    for (int i = 0; i < sweep->point_count; i++) {
        const Comparison *comparison = &sweep->points[i].comparison;
        Gaps gaps = comparison_contested(comparison);
        Sentence ratios = gaps_sentence(&gaps);
        Sentence verdict = gaps_verdict(&gaps);
        if (!*ratios.text)
            continue;
        table_note(table, "%s=%s. %s%s%s", sweep->varied, text_exact(sweep->points[i].value).text,
                   ratios.text, *verdict.text ? " " : "", verdict.text);
        if (!least_sure || comparison->standing.basis > least_sure->basis)
            least_sure = &comparison->standing;
    }
    if (least_sure)
        table_note(table, "%s", standing_basis(least_sure));
}

/* The points share their samples, so the difference of their excesses is that of their makespans.
 * The two intervals are added, which holds however they depend on each other. */
static void note_saving(Table *table, const SweepPoint *before, const SweepPoint *after)
{
    if (before->comparison.row_count == 0 || after->comparison.row_count == 0)
        return;
    Estimate from = before->comparison.rows[0].excess;
    Estimate to = after->comparison.rows[0].excess;
    Estimate saved = {from.mean - to.mean, from.low - to.high, from.high - to.low, to.count};
    table_note(table, "From %.0f to %.0f slots a machine, %s's makespan falls by %s.",
               before->value, after->value, after->comparison.rows[0].name,
               text_styled(saved, comparison_style(&after->comparison)).text);
}

static void line_table(Table *table, const Sweep *sweep)
{
    table_title(table, "%s.%s", title_of(sweep).text,
                sweep->point_count ? comparison_legend(&sweep->points[0].comparison) : "");
    table_column(table, sweep->varied, sweep->varied,
                 strchr(sweep->varied, '.') ? COLUMN_NUMBER : COLUMN_WHOLE);
    row_columns(table, false);
    table_column(table, "adaptive_lower_bound", NULL, COLUMN_NUMBER);
    if (sweep->point_count > 0)
        baseline_column(table, &sweep->points[0].comparison);
    for (int i = 0; i < sweep->point_count; i++) {
        const SweepPoint *point = &sweep->points[i];
        NumberStyle style = comparison_style(&point->comparison);
        for (int row = 0; row < point->comparison.row_count; row++) {
            table_number(table, point->value);
            row_cells(table, &point->comparison.rows[row], style);
            table_number(table, point->comparison.adaptive_lower_bound);
            baseline_cell(table, &sweep->points[0].comparison, &point->comparison.rows[row]);
        }
    }
    note_gaps(table, sweep);
    for (int i = 1; i < sweep->point_count && sweep->within > 0 && sweep_varies_slots(sweep); i++)
        note_saving(table, &sweep->points[i - 1], &sweep->points[i]);
    if (sweep->within > 0)
        table_note(table, "%s", sweep_verdict(sweep).text);
    if (*sweep_second_machine(sweep).text)
        table_note(table, "%s", sweep_second_machine(sweep).text);
    Sentence no_spread = {""};
    for (int i = 0; i < sweep->point_count && !*no_spread.text; i++)
        no_spread = comparison_no_spread(&sweep->points[i].comparison);
    if (*no_spread.text)
        table_note(table, "%s", no_spread.text);
}

void sweep_table(Table *table, const Sweep *sweep)
{
    (sweep_is_map(sweep) ? map_table : line_table)(table, sweep);
    if (*sweep_doubt(sweep).text)
        table_note(table, "%s", sweep_doubt(sweep).text);
}

static int by_value(const void *left, const void *right)
{
    double a = (*(const SweepPoint *const *)left)->value;
    double b = (*(const SweepPoint *const *)right)->value;
    return ORDER_OF(a, b);
}

/* It is a rate, so it must apply as m grows: at the last two points. */
static bool has_one_choice_curve(const SweepPoint *const *points, int count)
{
    return count > 1 && points[count - 1]->one_choice > 0 && points[count - 2]->one_choice > 0;
}

static void add_theory(Plot *plot, const Sweep *sweep, const SweepPoint *const *points)
{
    int count = sweep->point_count;
    if (sweep->within > 0) {
        char name[64];
        snprintf(name, sizeof name, "omniscient + %.3g%%", 100 * sweep->within);
        plot_series(plot, name, true);
        for (int i = 0; i < count; i++)
            plot_value(plot, points[i]->value,
                       (1 + sweep->within) * points[i]->comparison.omniscient.makespan.mean);
    } else if (points[0]->theory_bound > 0) {
        plot_series(plot, "proved: k machines", true);
        for (int i = 0; i < count; i++)
            if (points[i]->theory_bound > 0)
                plot_value(plot, points[i]->value, points[i]->theory_bound);
    } else if (strcmp(sweep->varied, "m") == 0 && has_one_choice_curve(points, count)) {
        plot_series(plot, "ln m / ln ln m", true);
        for (int i = 0; i < count; i++)
            if (points[i]->one_choice > 0)
                plot_value(plot, points[i]->value, points[i]->one_choice);
    } else {
        plot_series(plot, "proved: any policy", true);
        for (int i = 0; i < count; i++)
            plot_value(plot, points[i]->value, points[i]->comparison.adaptive_lower_bound);
    }
}

static void add_line(Plot *plot, const char *name, const SweepPoint *const *points, int count)
{
    plot_series(plot, name, false);
    for (int i = 0; i < count; i++) {
        const Comparison *comparison = &points[i]->comparison;
        const Row *row = strcmp(name, OMNISCIENT) == 0 ? &comparison->omniscient
                                                       : comparison_row(comparison, name);
        if (row)
            plot_point(plot, points[i]->value, row->makespan, 0);
    }
}

void sweep_plot(Plot *plot, const Sweep *sweep)
{
    const SweepPoint *points[MOST_POINTS];
    int count = sweep->point_count;
    plot_labels(plot, title_of(sweep).text, sweep->varied,
                count ? comparison_axis(&sweep->points[0].comparison).text : "");
    if (count == 0)
        return;
    for (int i = 0; i < count; i++)
        points[i] = &sweep->points[i];
    qsort(points, count, sizeof(const SweepPoint *), by_value);
    plot->log_x = (points[0]->value >= 2 || strchr(sweep->varied, '.')) &&
                  points[count - 1]->value >= 8 * points[0]->value;
    const Comparison *first = &points[0]->comparison;
    for (int row = 0; row < first->row_count && row + 2 < PLOT_SERIES; row++)
        if (first->rows[row].kind != CONTENDER_OMNISCIENT)
            add_line(plot, first->rows[row].name, points, count);
    for (int i = 0, lines = first->row_count; i < first->external_count; i++)
        if (*first->externals[i].failure.message && lines++ + 2 < PLOT_SERIES)
            add_line(plot, first->externals[i].name, points, count);
    add_line(plot, OMNISCIENT, points, count);
    add_theory(plot, sweep, points);
}

bool sweep_write_svg(const Sweep *sweep, FILE *stream, Error *error)
{
    if (sweep_is_map(sweep)) {
        map_write_svg(sweep, stream);
        return true;
    }
    Plot plot = {0};
    sweep_plot(&plot, sweep);
    bool ok = plot_write_svg(&plot, stream, error);
    plot_free(&plot);
    return ok;
}
