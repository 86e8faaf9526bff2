/* An experiment as a table. */
#include "report/experiment_report.h"

#include <math.h>
#include <string.h>

enum {
    MOST_SHARES_TOLD = 12,
};

static Estimate measured(const RuleRow *row, const char *key)
{
    const Estimate *estimate = row_estimate(row, key);
    return estimate ? *estimate : (Estimate){.mean = NAN};
}

static bool is_constant(const Experiment *experiment, const SetupNumber *number)
{
    for (int i = 1; i < experiment->point_count; i++)
        if (setup_get(&experiment->points[i].setup, number) !=
            setup_get(&experiment->points->setup, number))
            return false;
    return strcmp(number->name, experiment->varied) != 0;
}

static NumberText value_text(double value)
{
    return value == floor(value) && value < 1e18 ? text_count((int64_t)value) : text_exact(value);
}

Sentence experiment_title(const Experiment *experiment)
{
    const Setup *setup = &experiment->points->setup;
    const SetupNumber *number;
    Sentence title;
    snprintf(title.text, sizeof title.text, "%s",
             setup->process == PROCESS_THROW ? "Balls into bins" : "Queues");
    const char *mark = ":";
    for (int i = 0; (number = setup_number_at(setup->process, i)); i++) {
        double value = setup_get(setup, number);
        bool idle = value == 0 || (value == 1 && strcmp(number->name, "batch") == 0);
        if (idle || !is_constant(experiment, number))
            continue;
        APPEND(title.text, "%s %s %s", mark, number->name, value_text(value).text);
        mark = ",";
    }
    if (*setup->law)
        APPEND(title.text, "%s %s %.60s%s", mark, setup_law_name(setup->process), setup->law,
               strlen(setup->law) > 60 ? "..." : "");
    return title;
}

/* Of the rows that are too short, the one that needs most; or NULL. */
static const RuleRow *neediest_row(const Experiment *experiment)
{
    const RuleRow *worst = NULL;
    for (int i = 0; i < experiment->point_count; i++) {
        const ExperimentPoint *point = &experiment->points[i];
        for (const RuleRow *row = point->rows; row < point->rows + point->setup.rule_count; row++)
            if (row->too_short && (!worst || row->arrivals_needed > worst->arrivals_needed))
                worst = row;
    }
    return worst;
}

const char *experiment_unsettled(const Experiment *experiment)
{
    const RuleRow *worst = neediest_row(experiment);
    if (!worst)
        return "";
    return isinf(worst->arrivals_needed)
               ? "No long run is shown: rare long jobs carry much of the wait, and any run misses "
                 "them."
               : "Where no long run is shown, it takes too many jobs to measure.";
}

Sentence experiment_doubt(const Experiment *experiment)
{
    Sentence doubt = {""};
    const RuleRow *worst = neediest_row(experiment);
    if (worst && isinf(worst->arrivals_needed))
        snprintf(doubt.text, sizeof doubt.text,
                 "The service law's tail is so heavy that every run is too short: rare long jobs "
                 "carry much of the mean wait, which may even be infinite. The intervals cannot be "
                 "trusted.");
    else if (worst)
        snprintf(doubt.text, sizeof doubt.text,
                 "The run is too short for how slowly these queues drift, or for their rare long "
                 "jobs: the truth may lie outside the intervals. The rule %s needs --arrivals %.0f "
                 "or more.",
                 worst->name, worst->arrivals_needed);
    return doubt;
}

static void note_shares(Table *table, const RuleRow *row)
{
    char list[MOST_SHARES_TOLD * 48] = "";
    if (row->share_count == 0 || row->share_count > MOST_SHARES_TOLD)
        return;
    for (int i = 0; i < row->share_count; i++)
        APPEND(list, "%s %.12g: %.3g", i ? "," : "", row->shares[i].load, row->shares[i].share);
    table_note(table, "Shares of the bins by load, under %s:%s.", row->name, list);
}

static void add_notes(Table *table, const Experiment *experiment, bool all_agree)
{
    const ExperimentPoint *point = experiment->points;
    if (experiment->process == PROCESS_THROW)
        table_note(table, "The gap is the fullest bin's load above the mean load. The worst gap is "
                          "the largest at the end of any batch.");
    else
        table_note(table, "Time in system is waiting and service together. Queue length is jobs a "
                          "server, the one in service included.");
    if (all_agree)
        table_note(table, "\"± 0\" says only that all runs agreed: more runs may not.");
    for (int i = 0; !*experiment->varied && i < point->setup.rule_count; i++)
        note_shares(table, &point->rows[i]);
    if (*experiment_doubt(experiment).text)
        table_note(table, "%s", experiment_doubt(experiment).text);
}

/* One margin for both sides would misstate an interval that is lopsided. */
static ColumnKind interval_kind(const Experiment *experiment, const char *key)
{
    for (int i = 0; experiment->process != PROCESS_THROW && i < experiment->point_count; i++)
        for (int rule = 0; rule < experiment->points[i].setup.rule_count; rule++) {
            Estimate value = measured(&experiment->points[i].rows[rule], key);
            if (fabs(value.high + value.low - 2 * value.mean) > value.mean / 10)
                return COLUMN_RANGE;
        }
    return COLUMN_ESTIMATE;
}

void experiment_table(Table *table, const Experiment *experiment)
{
    const RowEstimate *columns = row_estimates_of(experiment->process);
    bool throws = experiment->process == PROCESS_THROW;
    bool whole = true;
    bool all_agree = false;
    for (int i = 0; i < experiment->point_count; i++)
        whole = whole && experiment->points[i].value == floor(experiment->points[i].value);
    table_title(table, "%s. %s", experiment_title(experiment).text,
                experiment->points->setup.runs == 1 ? "One run gives no interval."
                                                    : "Means with 95% intervals.");
    if (*experiment->varied)
        table_column(table, experiment->varied, experiment->varied,
                     whole ? COLUMN_WHOLE : COLUMN_NUMBER);
    table_column(table, "name", "rule", COLUMN_TEXT);
    for (int i = 0; i < ROW_ESTIMATES; i++)
        table_column(table, columns[i].key, columns[i].heading,
                     interval_kind(experiment, columns[i].key));
    const char *size = throws ? "runs" : "arrivals";
    bool sized = strcmp(experiment->varied, size) != 0;
    if (sized)
        table_column(table, size, size, COLUMN_WHOLE);
    for (int i = 0; i < experiment->point_count; i++) {
        const ExperimentPoint *point = &experiment->points[i];
        for (const RuleRow *row = point->rows; row < point->rows + point->setup.rule_count; row++) {
            if (*experiment->varied)
                table_number(table, point->value);
            table_text(table, row->name);
            for (int column = 0; column < ROW_ESTIMATES; column++)
                table_estimate(table, measured(row, columns[column].key));
            if (sized)
                table_number(table, throws ? point->setup.runs : row->arrivals);
            all_agree |= row->max_load.count > 1 && row->max_load.low == row->max_load.high;
        }
    }
    add_notes(table, experiment, all_agree);
}
