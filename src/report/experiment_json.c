/* An experiment as JSON, and back. */

#include "base/memory.h"
#include "format/json_members.h"
#include "report/experiment_report.h"
#include "study/sweep.h"

static const Member members[] = {
    {"process", MEMBER_AT(Experiment, process, MEMBER_CHOICE), .words = process_names},
    {0},
};

static const Member sweep_members[] = {
    {"vary", MEMBER_AT(Experiment, varied, MEMBER_WORD), .most = RULE_NAME},
    {0},
};

static const Member part_members[] = {
    {"run", MEMBER_AT(Experiment, run, MEMBER_SEED)},
    {"shard", MEMBER_AT(Experiment, shard, MEMBER_INT), .least = 1, .most = MOST_SHARDS},
    {"shards", MEMBER_AT(Experiment, shards, MEMBER_INT), .least = 1, .most = MOST_SHARDS},
    {"run_points", MEMBER_AT(Experiment, run_points, MEMBER_INT), .least = 1, .most = MOST_POINTS},
    {0},
};

static const Member point_members[] = {
    {"value", MEMBER_AT(ExperimentPoint, value, MEMBER_NUMBER)},
    {0},
};

static const Member setup_members[] = {
    {"seed", MEMBER_AT(Setup, seed, MEMBER_SEED)},
    {0},
};

static const Member throw_members[] = {
    {"name", MEMBER_AT(RuleRow, name, MEMBER_WORD), .most = RULE_NAME},
    {"max_load", MEMBER_AT(RuleRow, max_load, MEMBER_ESTIMATE)},
    {"gap", MEMBER_AT(RuleRow, gap, MEMBER_ESTIMATE)},
    {"worst_gap", MEMBER_AT(RuleRow, worst_gap, MEMBER_ESTIMATE)},
    {0},
};

static const Member queue_members[] = {
    {"name", MEMBER_AT(RuleRow, name, MEMBER_WORD), .most = RULE_NAME},
    {"time_in_system", MEMBER_AT(RuleRow, time_in_system, MEMBER_ESTIMATE)},
    {"p99", MEMBER_AT(RuleRow, p99, MEMBER_ESTIMATE)},
    {"queue_length", MEMBER_AT(RuleRow, queue_length, MEMBER_ESTIMATE)},
    {"arrivals", MEMBER_AT(RuleRow, arrivals, MEMBER_NUMBER)},
    {"warm_up", MEMBER_AT(RuleRow, warm_up, MEMBER_NUMBER)},
    {"arrivals_needed", MEMBER_AT(RuleRow, arrivals_needed, MEMBER_NUMBER)},
    {"too_short", MEMBER_AT(RuleRow, too_short, MEMBER_FLAG)},
    {0},
};

static const Member *row_members(Process process)
{
    return process == PROCESS_THROW ? throw_members : queue_members;
}

static void write_row(JsonWriter *json, const RuleRow *row, Process process)
{
    json_begin(json, NULL, '{');
    members_write(json, row_members(process), row);
    if (row->share_count > 0) {
        json_begin_flat(json, "shares", '[');
        for (const LoadShare *share = row->shares; share < row->shares + row->share_count; share++)
            json_put_numbers(json, NULL, (double[]){share->load, share->share}, 2);
        json_end(json);
    }
    json_end(json);
}

static void write_point(JsonWriter *json, const ExperimentPoint *point)
{
    const Setup *setup = &point->setup;
    const SetupNumber *number;
    for (int i = 0; (number = setup_number_at(setup->process, i)); i++)
        if (setup_get(setup, number) >= number->least)
            json_put_number(json, number->name, setup_get(setup, number));
    if (*setup->law)
        json_put_text(json, setup_law_name(setup->process), setup->law);
    members_write(json, setup_members, setup);
    json_begin(json, "rows", '[');
    for (int i = 0; i < setup->rule_count; i++)
        write_row(json, &point->rows[i], setup->process);
    json_end(json);
}

void experiment_to_json(JsonWriter *json, const Experiment *experiment)
{
    members_write(json, members, experiment);
    if (!*experiment->varied) {
        write_point(json, experiment->points);
        return;
    }
    members_write(json, sweep_members, experiment);
    if (experiment->shard)
        members_write(json, part_members, experiment);
    json_begin(json, "points", '[');
    for (int i = 0; i < experiment->point_count; i++) {
        json_begin(json, NULL, '{');
        members_write(json, point_members, &experiment->points[i]);
        write_point(json, &experiment->points[i]);
        json_end(json);
    }
    json_end(json);
}

/* Absent unless the object has the key. */
static JsonSpan member_of(JsonSpan object, const char *key)
{
    JsonSpan value = {0};
    Error not_an_object;
    json_span_fields(object, &(JsonField){key, &value}, 1, &not_an_object);
    return value;
}

bool experiment_is_in(JsonSpan json)
{
    return member_of(json, "process").start != NULL;
}

static bool read_shares(RuleRow *row, JsonSpan list, Error *error)
{
    if (!list.start)
        return true;
    row->shares = NEW(LoadShare, json_span_count(list), error);
    if (!row->shares || !json_span_list(list, error))
        return false;
    for (JsonWalk walk = json_walk(list); json_walk_next(&walk);) {
        LoadShare *share = &row->shares[row->share_count++];
        JsonWalk pair = json_walk(walk.value);
        if (json_span_count(walk.value) != 2 || !json_walk_next(&pair) ||
            !json_span_number(pair.value, &share->load, error) || !json_walk_next(&pair) ||
            !json_span_number(pair.value, &share->share, error))
            return FAIL(error, "shares[%d]: expected a load and a share", walk.index);
    }
    return true;
}

static bool read_setup(Setup *setup, JsonSpan json, Error *error)
{
    const SetupNumber *number;
    for (int i = 0; (number = setup_number_at(setup->process, i)); i++) {
        JsonSpan span = member_of(json, number->name);
        double value;
        if (span.start && !(json_span_number(span, &value, error) &&
                            setup_set(setup, number->name, value, error)))
            return FAIL_AT(error, "%s", number->name);
    }
    const char *key = setup_law_name(setup->process);
    const Member law_members[] = {{key, MEMBER_AT(Setup, law, MEMBER_WORD), .most = SETUP_LAW},
                                  {0}};
    return members_read(json, law_members, setup, error) &&
           members_read(json, setup_members, setup, error);
}

static bool read_point(ExperimentPoint *point, const Experiment *of, JsonSpan json, Error *error)
{
    Setup *setup = &point->setup;
    setup->process = of->process;
    if (!members_read(json, point_members, point, error) || !read_setup(setup, json, error))
        return false;
    for (JsonWalk walk = json_walk(member_of(json, "rows")); json_walk_next(&walk);) {
        if (walk.index == SETUP_RULES)
            return FAIL(error, "there cannot be more than %d rows", SETUP_RULES);
        RuleRow *row = &point->rows[walk.index];
        if (!members_read(walk.value, row_members(of->process), row, error) ||
            !setup_read(setup, "rule", row->name, error) ||
            !read_shares(row, member_of(walk.value, "shares"), error))
            return FAIL_AT(error, "rows[%d]", walk.index);
        if (setup->runs == 1)
            row->max_load.count = row->gap.count = row->worst_gap.count = 1;
    }
    return (!*of->varied || setup_set(setup, of->varied, point->value, error)) &&
           (setup->rule_count > 0 || FAIL(error, "expected \"rows\": a list of one for each rule"));
}

static bool read_points(Experiment *experiment, JsonSpan json, Error *error)
{
    JsonSpan points = member_of(json, "points");
    int count = *experiment->varied ? json_span_count(points) : 1;
    if (*experiment->varied && (!json_span_is(points, '[') || count > MOST_POINTS))
        return FAIL(error, "expected \"points\": a list of at most %d", MOST_POINTS);
    experiment->points = NEW(ExperimentPoint, count, error);
    if (!experiment->points)
        return false;
    experiment->point_count = count;
    if (!*experiment->varied)
        return read_point(experiment->points, experiment, json, error);
    for (JsonWalk walk = json_walk(points); json_walk_next(&walk);)
        if (!read_point(&experiment->points[walk.index], experiment, walk.value, error))
            return FAIL_AT(error, "point %d", walk.index);
    return count > 0 || experiment->shard || FAIL(error, "there are no points");
}

bool experiment_from_json(Experiment *experiment, JsonSpan json, Error *error)
{
    *experiment = (Experiment){0};
    bool ok = members_read(json, members, experiment, error) &&
              members_read(json, sweep_members, experiment, error) &&
              (!*experiment->varied || members_read(json, part_members, experiment, error)) &&
              read_points(experiment, json, error);
    /* A bad number in a file is no wrong command line. */
    if (!ok && error->kind == ERROR_USAGE)
        error->kind = ERROR_FAILED;
    return ok;
}
