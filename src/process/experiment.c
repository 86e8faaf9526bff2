#include "process/experiment.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/name_index.h"
#include "base/text.h"
#include "config.h"

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return hash_bytes(hash, text, strlen(text) + 1);
}

static uint64_t hash_request(const ExperimentRequest *request)
{
    const Setup *setup = &request->setup;
    uint64_t hash =
        hash_text(hash_text(HASH_START, PACKAGE_VERSION), process_names[setup->process]);
    hash = hash_text(hash_bytes(hash, &setup->seed, sizeof setup->seed), setup->law);
    for (int i = 0; setup_number_at(setup->process, i); i++) {
        double number = setup_get(setup, setup_number_at(setup->process, i));
        hash = hash_bytes(hash, &number, sizeof number);
    }
    for (int i = 0; i < setup->rule_count; i++)
        hash = hash_text(hash, setup->rules[i].name);
    hash = hash_text(hash, request->varied ? request->varied : "");
    return hash_bytes(hash, request->values, request->value_count * sizeof(double));
}

static bool set_up(ExperimentPoint *point, const ExperimentRequest *request, int index,
                   Error *error)
{
    *point = (ExperimentPoint){.setup = request->setup};
    if (request->varied) {
        point->value = request->values[index];
        if (!setup_set(&point->setup, request->varied, point->value, error))
            return FAIL_AT(error, "--vary");
    }
    if (request->work > 0 && point->setup.runs == 0)
        point->setup.runs = usual_runs(&point->setup, request->work);
    for (int i = 0; i < point->setup.rule_count; i++)
        text_copy(point->rows[i].name, RULE_NAME, point->setup.rules[i].name);
    return setup_check(&point->setup, error);
}

bool experiment_run(Experiment *experiment, const ExperimentRequest *request, Task *task,
                    Error *error)
{
    int count = request->varied ? request->value_count : 1;
    *experiment = (Experiment){.process = request->setup.process,
                               .run = hash_request(request),
                               .shard = request->shard,
                               .shards = request->shards,
                               .run_points = count,
                               .points = NEW(ExperimentPoint, count, error)};
    text_copy(experiment->varied, RULE_NAME, request->varied ? request->varied : "");
    bool ok = experiment->points != NULL;
    for (int i = 0; ok && i < count; i++)
        ok = set_up(&experiment->points[i], request, i, error);
    int first = request->shard ? request->shard - 1 : 0;
    for (int i = first; ok && i < count; i += request->shard ? request->shards : 1) {
        ExperimentPoint *point = &experiment->points[experiment->point_count++];
        memmove(point, &experiment->points[i], sizeof *point);
        ok = (experiment->process == PROCESS_THROW ? measure_throws : measure_queues)(point, task,
                                                                                      error);
        if (ok && request->notify)
            request->notify(request->context, experiment);
    }
    return ok;
}

void experiment_free(Experiment *experiment)
{
    for (int i = 0; i < experiment->point_count; i++)
        for (int row = 0; row < SETUP_RULES; row++)
            free(experiment->points[i].rows[row].shares);
    free(experiment->points);
    *experiment = (Experiment){0};
}

bool experiment_copy(Experiment *copy, const Experiment *experiment, Error *error)
{
    *copy = *experiment;
    copy->point_count = 0;
    copy->points = NEW(ExperimentPoint, experiment->point_count, error);
    bool ok = copy->points != NULL;
    for (int i = 0; ok && i < experiment->point_count; i++) {
        ExperimentPoint *point = &copy->points[copy->point_count++];
        *point = experiment->points[i];
        for (RuleRow *row = point->rows; row < point->rows + SETUP_RULES; row++) {
            const LoadShare *shares = row->shares;
            row->shares = shares ? NEW(LoadShare, row->share_count, error) : NULL;
            if (row->shares)
                memcpy(row->shares, shares, row->share_count * sizeof *shares);
            ok = ok && (row->shares || !shares);
        }
    }
    return ok;
}

const RowEstimate *row_estimate_at(int index)
{
    static const RowEstimate known[] = {
        {"max_load", "fullest bin", PROCESS_THROW, offsetof(RuleRow, max_load)},
        {"gap", "gap", PROCESS_THROW, offsetof(RuleRow, gap)},
        {"worst_gap", "worst gap", PROCESS_THROW, offsetof(RuleRow, worst_gap)},
        {"time_in_system", "time in system", PROCESS_QUEUE, offsetof(RuleRow, time_in_system)},
        {"p99", "99th percentile", PROCESS_QUEUE, offsetof(RuleRow, p99)},
        {"queue_length", "queue length", PROCESS_QUEUE, offsetof(RuleRow, queue_length)},
    };
    return index < COUNT_OF(known) ? &known[index] : NULL;
}

const Estimate *row_estimate(const RuleRow *row, const char *key)
{
    const RowEstimate *known;
    for (int i = 0; (known = row_estimate_at(i)); i++) {
        const Estimate *estimate = (const Estimate *)((const char *)row + known->offset);
        if (strcmp(known->key, key) == 0 && estimate->count > 0)
            return estimate;
    }
    return NULL;
}
