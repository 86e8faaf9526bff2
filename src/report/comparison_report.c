#include "report/comparison_report.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "format/json_members.h"
#include "model/unit.h"
#include "report/standing_report.h"

static const char *const kinds[] = {"planner", "policy", "omniscient", NULL};

static const Member row_members[] = {
    {"name", MEMBER_AT(Row, name, MEMBER_WORD), .most = ROW_NAME},
    {"kind", MEMBER_AT(Row, kind, MEMBER_CHOICE), .words = kinds},
    {"makespan", MEMBER_AT(Row, makespan, MEMBER_ESTIMATE)},
    {"lower_bound", MEMBER_AT(Row, lower_bound, MEMBER_ESTIMATE)},
    {"ratio", MEMBER_AT(Row, ratio, MEMBER_ESTIMATE)},
    {"excess", MEMBER_AT(Row, excess, MEMBER_ESTIMATE)},
    {"over_baseline", MEMBER_AT(Row, over_baseline, MEMBER_ESTIMATE)},
    {"p95", MEMBER_AT(Row, p95, MEMBER_ESTIMATE)},
    {"exact_makespan", MEMBER_AT(Row, exact.makespan, MEMBER_ESTIMATE)},
    {"exact_lower_bound", MEMBER_AT(Row, exact.lower_bound, MEMBER_ESTIMATE)},
    {"exact_ratio", MEMBER_AT(Row, exact_ratio, MEMBER_ESTIMATE)},
    {"optimal_samples", MEMBER_AT(Row, optimal_count, MEMBER_INT), .most = LIMIT_SCENARIO_SIZES},
    {"machines_per_job", MEMBER_AT(Row, width, MEMBER_INT), .most = LIMIT_MACHINES},
    {"idle_machines", MEMBER_AT(Row, idle_machines, MEMBER_INT), .most = LIMIT_MACHINES},
    {"guaranteed", MEMBER_AT(Row, guaranteed, MEMBER_FLAG)},
    {"threshold", MEMBER_AT(Row, threshold, MEMBER_NUMBER)},
    {0},
};

static const Member members[] = {
    {"instance", MEMBER_AT(Comparison, instance, MEMBER_WORD), .most = STUDY_NAME},
    {"k", MEMBER_AT(Comparison, k, MEMBER_INT), .least = 1, .most = LIMIT_K},
    {"correlated", MEMBER_AT(Comparison, correlated, MEMBER_FLAG)},
    {"trained_periods", MEMBER_AT(Comparison, trained_periods, MEMBER_INT),
     .most = LIMIT_SCENARIO_SIZES},
    {"unseen_share", MEMBER_AT(Comparison, unseen_share, MEMBER_NUMBER)},
    {"one_machine_ratio", MEMBER_AT(Comparison, one_machine, MEMBER_ESTIMATE)},
    {"unit", MEMBER_AT(Comparison, unit, MEMBER_WORD), .most = UNIT_NAME},
    {"adaptive_lower_bound", MEMBER_AT(Comparison, adaptive_lower_bound, MEMBER_NUMBER)},
    {"best_plan", MEMBER_AT(Comparison, best_plan, MEMBER_INT), .least = -1,
     .most = MOST_CONTENDERS},
    {"best_policy", MEMBER_AT(Comparison, best_policy, MEMBER_INT), .least = -1,
     .most = MOST_CONTENDERS},
    {"adaptivity_gap", MEMBER_AT(Comparison, adaptivity_gap, MEMBER_ESTIMATE)},
    {"warning", MEMBER_AT(Comparison, doubt.text, MEMBER_WORD), .most = sizeof(Sentence)},
    {0},
};

static const Member limit_members[] = {
    {"limits", MEMBER_AT(Comparison, limits.text, MEMBER_WORD), .most = sizeof(Phrase)},
    {"k_lifted", MEMBER_AT(Comparison, k_lifted, MEMBER_FLAG)},
    {"left_out", MEMBER_AT(Comparison, left_out, MEMBER_WORD), .most = STUDY_NAME},
    {0},
};

static const Member sampling_members[] = {
    {"seed", MEMBER_AT(Comparison, seed, MEMBER_SEED)},
    {"samples", MEMBER_AT(Comparison, samples, MEMBER_INT), .most = LIMIT_SCENARIO_SIZES},
    {"redraw", MEMBER_AT(Comparison, redraw, MEMBER_FLAG)},
    {0},
};

/* Results that were stored without a version have none of these. */
static const Member version_members[] = {
    {"slbr_version", MEMBER_AT(Comparison, version.text, MEMBER_WORD), .most = sizeof(ShortText)},
    {"budget", MEMBER_AT(Comparison, budget, MEMBER_NUMBER)},
    {0},
};

static const Member backtest_members[] = {
    {"train", MEMBER_AT(Comparison, training_share, MEMBER_NUMBER)},
    {"read_with", MEMBER_AT(Comparison, read_with.text, MEMBER_WORD), .most = sizeof(Sentence)},
    {0},
};

static const Member baseline_members[] = {
    {"baseline", MEMBER_AT(Comparison, baseline, MEMBER_WORD), .most = ROW_NAME},
    {0},
};

static const Member external_members[] = {
    {"external_seed", MEMBER_AT(Comparison, external_seed, MEMBER_SEED)},
    {"time_limit", MEMBER_AT(Comparison, time_limit, MEMBER_NUMBER)},
    {0},
};

static const Member run_members[] = {
    {"name", MEMBER_AT(ExternalRun, name, MEMBER_WORD), .most = ROW_NAME},
    {"command", MEMBER_AT(ExternalRun, command.text, MEMBER_WORD), .most = sizeof(Sentence)},
    {"failure", MEMBER_AT(ExternalRun, failure.message, MEMBER_WORD),
     .most = sizeof((Error){0}.message)},
    {0},
};

void comparison_settings_to_json(JsonWriter *json, const Comparison *comparison)
{
    if (*comparison->version.text)
        members_write(json, version_members, comparison);
    members_write(json, sampling_members, comparison);
    if (comparison->training_share > 0)
        members_write(json, backtest_members, comparison);
    if (*comparison->baseline)
        members_write(json, baseline_members, comparison);
    if (comparison->external_count > 0)
        members_write(json, external_members, comparison);
}

void comparison_to_json(JsonWriter *json, const Comparison *comparison)
{
    comparison_settings_to_json(json, comparison);
    members_write(json, members, comparison);
    if (comparison->external_count > 0)
        members_write_list(json, "external", run_members, comparison->externals,
                           sizeof(ExternalRun), comparison->external_count);
    if (*comparison->limits.text)
        members_write(json, limit_members, comparison);
    standing_to_json(json, &comparison->standing);
    members_write_list(json, "rows", row_members, comparison->rows, sizeof(Row),
                       comparison->row_count);
    json_begin_flat(json, "omniscient", '{');
    members_write(json, row_members, &comparison->omniscient);
    json_end(json);
}

static void count_samples(Row *row, int samples)
{
    row->makespan.count = row->lower_bound.count = row->p95.count = samples;
    row->ratio.count = row->excess.count = samples;
    row->over_baseline.count = row->over_baseline.count ? samples : 0;
}

static bool read_members(Comparison *comparison, JsonSpan json, Error *error)
{
    static const Member *const tables[] = {members,         limit_members,    sampling_members,
                                           version_members, backtest_members, baseline_members,
                                           external_members};
    JsonSpan runs;
    for (int i = 0; i < COUNT_OF(tables); i++)
        if (!members_read(json, tables[i], comparison, error))
            return false;
    return json_span_fields(json, &(JsonField){"external", &runs}, 1, error) &&
           (!json_span_is(runs, '[') ||
            members_read_list(runs, run_members, comparison->externals, sizeof(ExternalRun),
                              MOST_OWN, &comparison->external_count, error) ||
            FAIL_AT(error, "external"));
}

bool comparison_from_json(Comparison *comparison, JsonSpan json, Error *error)
{
    JsonSpan rows;
    JsonSpan omniscient;
    const JsonField fields[] = {{"rows", &rows}, {"omniscient", &omniscient}};
    *comparison = (Comparison){.k = 1, .best_plan = -1, .best_policy = -1, .unseen_share = NAN};
    if (!json_span_fields(json, fields, COUNT_OF(fields), error) ||
        !read_members(comparison, json, error) ||
        !standing_from_json(&comparison->standing, comparison->k, json, error))
        return false;
    comparison->standing.gaps.k_lifted = comparison->k_lifted;
    if (!members_read_list(rows, row_members, comparison->rows, sizeof(Row), MOST_CONTENDERS,
                           &comparison->row_count, error))
        return FAIL_AT(error, "rows");
    if (!members_read(omniscient, row_members, &comparison->omniscient, error))
        return FAIL_AT(error, "omniscient");
    for (int i = 0; i < comparison->row_count; i++)
        count_samples(&comparison->rows[i], comparison->samples);
    count_samples(&comparison->omniscient, comparison->samples);
    /* Version 0.1.0 did not count it. */
    if (!isfinite(comparison->unseen_share))
        comparison->unseen_share = comparison->trained_periods ? NAN : 0;
    comparison->adaptivity_gap.count = comparison->adaptivity_gap.count ? comparison->samples : 0;
    return (comparison->best_plan < comparison->row_count &&
            comparison->best_policy < comparison->row_count) ||
           FAIL(error, "the best row is not among the rows");
}

/* Rows that differ by a thousandth should not read alike. */
static bool hides_a_difference(const Comparison *comparison, NumberStyle style)
{
    for (int i = 0; i < comparison->row_count; i++) {
        Estimate one = comparison->rows[i].makespan;
        for (int j = 0; j < i; j++) {
            double shift = comparison->rows[j].makespan.mean - one.mean;
            Estimate other = {one.mean + shift, one.low + shift, one.high + shift, one.count};
            if (fabs(shift) > 1e-3 * one.mean &&
                strcmp(text_styled(one, style).text, text_styled(other, style).text) == 0)
                return true;
        }
    }
    return false;
}

NumberStyle comparison_style(const Comparison *comparison)
{
    const int most_digits = 4;
    NumberStyle style = text_style(unit_find(comparison->unit, strlen(comparison->unit)),
                                   comparison->omniscient.makespan.mean);
    /* Periods differ far more than the rows do, so the interval alone would leave two digits. */
    style.digits = comparison->trained_periods ? 3 : 0;
    while (style.digits < most_digits && hides_a_difference(comparison, style))
        style.digits++;
    return style;
}

Sentence second_machine_verdict(const char *name, Estimate ratio)
{
    Sentence sentence = {""};
    if (ratio.count > 0 && ratio.mean <= 1 + NO_GAIN)
        snprintf(sentence.text, sizeof sentence.text,
                 "A second machine buys nothing here, to within %g%%: with one a job, %s costs %s "
                 "times the omniscient makespan.",
                 100 * NO_GAIN, name, text_estimate(ratio).text);
    return sentence;
}

Sentence comparison_second_machine(const Comparison *comparison)
{
    const char *name = ONE_MACHINE;
    Estimate ratio = comparison->one_machine;
    for (int i = 0; i < comparison->row_count && ratio.count > 0; i++) {
        const Row *row = &comparison->rows[i];
        if (row->width == 1 && row->ratio.mean < ratio.mean) {
            name = row->name;
            ratio = row->ratio;
        }
    }
    return second_machine_verdict(name, ratio);
}

Sentence comparison_left_out(const Comparison *comparison)
{
    Sentence sentence = {""};
    bool any = *comparison->left_out;
    if (*comparison->limits.text)
        snprintf(sentence.text, sizeof sentence.text,
                 "The paper's guarantees are void under these limits: %s.%s%s%s",
                 comparison->limits.text, any ? " Left out, since they do not apply: " : "",
                 comparison->left_out, any ? "." : "");
    return sentence;
}

Sentence comparison_unseen(const Comparison *comparison)
{
    Sentence sentence = {""};
    double percent = 100 * comparison->unseen_share;
    if (percent > 0)
        snprintf(sentence.text, sizeof sentence.text,
                 "%.*f%% of the replayed work is of jobs that the planners never saw%s.",
                 percent < 0.1 ? 3 : percent < 10, percent,
                 *comparison->limits.text ? " run" : ", placed as by assign --new-jobs");
    return sentence;
}

/* With fixed sizes a row is exact, unless it is drawn anew. */
Sentence comparison_no_spread(const Comparison *comparison)
{
    Sentence sentence = {""};
    bool varies = !estimate_is_constant(comparison->omniscient.makespan);
    for (int i = 0; i < comparison->row_count && !*sentence.text; i++) {
        const Row *row = &comparison->rows[i];
        Contender contender = contender_find(row->name);
        if (row->kind != CONTENDER_OMNISCIENT && estimate_is_constant(row->ratio) &&
            (varies || (comparison->redraw && contender_is_drawn(&contender))))
            snprintf(
                sentence.text, sizeof sentence.text,
                "± 0, as for %s, says only that all %s agreed: up to %.2g%% of cases may differ.",
                row->name, comparison->trained_periods ? "periods" : "samples",
                fmin(99, 100 * (1 - pow(0.05, 1.0 / comparison->samples))));
    }
    return sentence;
}

const char *comparison_legend(const Comparison *comparison)
{
    return comparison->samples > 1 ? " Means with 95% intervals." : "";
}

Gaps comparison_contested(const Comparison *comparison)
{
    const Bounded unknown = {NAN, 0, INFINITY};
    bool known = standing_is_known(&comparison->standing);
    Gaps gaps = comparison->standing.gaps;
    if (!known || comparison->best_plan < 0)
        gaps.price = gaps.reserved_over_adaptive = unknown;
    if (!known || comparison->best_policy < 0)
        gaps.adaptivity = gaps.reserved_over_adaptive = unknown;
    return gaps;
}

/* What can be said without bounds: these are ratios of rows, and none of the paper's. */
static Sentence best_rows(const Comparison *comparison)
{
    Sentence sentence = {""};
    if (comparison->best_plan < 0)
        return sentence;
    const Row *plan = &comparison->rows[comparison->best_plan];
    snprintf(sentence.text, sizeof sentence.text,
             "With %s, %s costs %s times the omniscient makespan.",
             comparison_setting(comparison).text, plan->name, text_estimate(plan->ratio).text);
    if (comparison->best_policy >= 0)
        APPEND(sentence.text, " The policy %s costs %s times %s.",
               comparison->rows[comparison->best_policy].name,
               text_estimate(comparison->adaptivity_gap).text, plan->name);
    return sentence;
}

Sentence comparison_gaps(const Comparison *comparison)
{
    if (!standing_is_known(&comparison->standing))
        return best_rows(comparison);
    Gaps gaps = comparison_contested(comparison);
    Sentence sentence = gaps_sentence(&gaps);
    if (*sentence.text)
        APPEND(sentence.text, " %s", standing_basis(&comparison->standing));
    return sentence;
}

static Sentence comparison_optima(const Comparison *comparison)
{
    NumberStyle style = comparison_style(comparison);
    Sentence sentence = {""};
    if (comparison->best_plan >= 0 && comparison->best_policy >= 0)
        sentence = standing_optima(&comparison->standing, style);
    size_t used = strlen(sentence.text);
    double bound = comparison->adaptive_lower_bound;
    /* A replay has no laws of which to prove anything. */
    bool superseded = used > 0 && comparison->standing.optima[OPT_ADAPTIVE].cost.low >=
                                      comparison->standing.optima[OPT_ADAPTIVE].cost.high;
    if (!comparison->trained_periods && !superseded)
        snprintf(sentence.text + used, sizeof sentence.text - used,
                 "%sNo policy can expect less than %s%s (proved).", used ? " " : "",
                 text_floor(style.unit > 0 ? bound / style.unit : bound).text,
                 style.suffix ? style.suffix : "");
    return sentence;
}

void row_columns(Table *table, bool with_p95)
{
    table_column(table, "name", "name", COLUMN_TEXT);
    table_column(table, "kind", NULL, COLUMN_TEXT);
    table_column(table, "machines_per_job", "machines", COLUMN_WHOLE);
    table_column(table, "makespan", "makespan", COLUMN_ESTIMATE);
    table_column(table, "lower_bound", "lower bound", COLUMN_ESTIMATE);
    table_column(table, "ratio", "× omniscient", COLUMN_ESTIMATE);
    table_column(table, "excess", NULL, COLUMN_ESTIMATE);
    table_column(table, "p95", with_p95 ? "95th percentile" : NULL, COLUMN_RANGE);
}

void row_cells(Table *table, const Row *row, NumberStyle style)
{
    table_text(table, row->name);
    table_text(table, kinds[row->kind]);
    if (row->width > 0)
        table_number(table, row->width);
    else
        table_text(table, "all");
    table_styled(table, row->makespan, style);
    table_styled(table, row->lower_bound, style);
    table_styled(table, row->ratio, (NumberStyle){.digits = style.digits});
    table_estimate(table, row->excess);
    table_styled(table, row->p95, style);
}

void baseline_column(Table *table, const Comparison *comparison)
{
    Phrase heading = {""};
    APPEND(heading.text, "× %s", comparison->baseline);
    if (*comparison->baseline)
        table_column(table, "over_baseline", heading.text, COLUMN_RANGE);
}

void baseline_cell(Table *table, const Comparison *comparison, const Row *row)
{
    if (*comparison->baseline && row->over_baseline.count > 0)
        table_estimate(table, row->over_baseline);
    else if (*comparison->baseline)
        table_text(table, "");
}

static Sentence title_of(const Comparison *comparison)
{
    Sentence title;
    snprintf(title.text, sizeof title.text, "%s%s%s, seed %" PRIu64 ": ", comparison->instance,
             *comparison->instance ? ", " : "", comparison_setting(comparison).text,
             comparison->seed);
    if (comparison->trained_periods)
        APPEND(title.text, "planned on %s, replayed on the next %s",
               text_counted(comparison->trained_periods, "period").text,
               text_count(comparison->samples).text);
    else
        APPEND(title.text, "%s%s", text_counted(comparison->samples, "sample").text,
               comparison->redraw ? ", each with a new random reservation" : "");
    return title;
}

static void add_sentence(Table *table, const char *text)
{
    if (*text)
        table_note(table, "%s", text);
}

static void note_idle_machines(Table *table, const Comparison *comparison)
{
    char idle[MOST_CONTENDERS * (ROW_NAME + 16)] = "";
    for (int i = 0; i < comparison->row_count && !comparison->redraw; i++)
        if (comparison->rows[i].idle_machines > 0)
            APPEND(idle, "%s%s %s", *idle ? ", " : "", comparison->rows[i].name,
                   text_count(comparison->rows[i].idle_machines).text);
    if (*idle)
        table_note(table, "Machines that no job has reserved: %s.", idle);
}

static void note_exact_means(Table *table, const Comparison *comparison)
{
    char means[MOST_CONTENDERS * (ROW_NAME + sizeof(NumberText) + 3)] = "";
    for (const Row *row = comparison->rows; row < comparison->rows + comparison->row_count; row++)
        if (row->exact.makespan.count > 0)
            APPEND(means, "%s%s %s", *means ? ", " : "", row->name,
                   text_styled(row->exact.makespan, comparison_style(comparison)).text);
    if (*means)
        table_note(table, "Exact mean makespans, over every outcome: %s.", means);
}

static void note_factor_two(Table *table, const Comparison *comparison)
{
    char names[MOST_CONTENDERS * (ROW_NAME + 2)] = "";
    for (int i = 0; i < comparison->row_count; i++)
        if (comparison->rows[i].kind == CONTENDER_POLICY && comparison->rows[i].guaranteed)
            APPEND(names, "%s%s", *names ? ", " : "", comparison->rows[i].name);
    if (*names)
        table_note(table,
                   "At most twice the omniscient makespan, whatever the sizes turn out to be: %s.",
                   names);
}

static void note_work_queue(Table *table, const Comparison *comparison)
{
    for (int i = 0; i < comparison->row_count; i++) {
        Contender contender = contender_find(comparison->rows[i].name);
        if (contender.policy && !contender_is_adaptive(&contender)) {
            table_note(table,
                       "%s learns a size only by running the job, but knows which jobs are to run: "
                       "it is no policy in the paper's sense.",
                       contender.name);
            return;
        }
    }
}

static void note_own_rows(Table *table, const Comparison *comparison)
{
    for (int i = 0; i < comparison->external_count; i++)
        if (*comparison->externals[i].failure.message)
            table_note(table, "%s made no plan, and has no row.", comparison->externals[i].name);
}

static void add_notes(Table *table, const Comparison *comparison)
{
    Gaps gaps = comparison_contested(comparison);
    note_own_rows(table, comparison);
    add_sentence(table, comparison_second_machine(comparison).text);
    add_sentence(table, gaps_verdict(&gaps).text);
    if (comparison->best_plan >= 0 && comparison->best_policy >= 0)
        add_sentence(table,
                     standing_looseness(&comparison->standing, comparison_style(comparison)).text);
    add_sentence(table, comparison_gaps(comparison).text);
    add_sentence(table, comparison_optima(comparison).text);
    note_exact_means(table, comparison);
    add_sentence(table, comparison_left_out(comparison).text);
    if (*comparison->limits.text && comparison->best_policy >= 0)
        table_note(table, "A policy places each job whole, on a machine that it may use. Slots "
                          "bind only a policy that keeps to a plan.");
    note_work_queue(table, comparison);
    note_factor_two(table, comparison);
    note_idle_machines(table, comparison);
    add_sentence(table, comparison_unseen(comparison).text);
    if (comparison->trained_periods)
        table_note(
            table,
            "For planners, a period's sizes are taken as known before its jobs are assigned.%s",
            comparison->samples > 1 ? " The intervals treat the periods as independent." : "");
    else if (comparison->correlated && !*comparison->limits.text)
        table_note(table, "The jobs are correlated: of the planners' guarantees, only uniform's on "
                          "equal speeds holds.");
    add_sentence(table, comparison_no_spread(comparison).text);
    add_sentence(table, comparison->doubt.text);
}

void comparison_rows(Table *table, const Comparison *comparison)
{
    NumberStyle style = comparison_style(comparison);
    row_columns(table, comparison->trained_periods > 0);
    baseline_column(table, comparison);
    for (int i = 0; i < comparison->row_count; i++) {
        row_cells(table, &comparison->rows[i], style);
        baseline_cell(table, comparison, &comparison->rows[i]);
    }
}

void comparison_table(Table *table, const Comparison *comparison)
{
    table_title(table, "%s.%s", title_of(comparison).text, comparison_legend(comparison));
    comparison_rows(table, comparison);
    add_notes(table, comparison);
}

NumberText comparison_axis(const Comparison *comparison)
{
    NumberText label;
    snprintf(label.text, sizeof label.text, "mean makespan%s%s", *comparison->unit ? ", in " : "",
             comparison->unit);
    return label;
}

void comparison_plot(Plot *plot, const Comparison *comparison)
{
    plot->bars = true;
    plot_labels(plot, title_of(comparison).text, "", comparison_axis(comparison).text);
    for (int i = 0; i < comparison->row_count && i + 1 < PLOT_SERIES; i++) {
        const Row *row = &comparison->rows[i];
        plot_series(plot, row->name, false);
        plot_point(plot, 0, row->makespan, row->lower_bound.mean);
    }
    if (comparison->trained_periods)
        return;
    plot_series(plot, "no policy is below this", true);
    plot_value(plot, 0, comparison->adaptive_lower_bound);
}
