#include "session/result.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/exact_report.h"
#include "report/experiment_report.h"
#include "report/sweep_report.h"
#include "session/result_kind.h"

/* Which struct a kind's value is. */
typedef enum {
    SHAPE_COMPARISON,
    SHAPE_SWEEP,
    SHAPE_OPTIMA,
    SHAPE_EXPERIMENT,
} Shape;

static const struct {
    const char *name;
    Shape shape;
    size_t size;
} kinds[RESULT_KINDS] = {
    [RESULT_COMPARISON] = {"comparison", SHAPE_COMPARISON, sizeof(Comparison)},
    [RESULT_SWEEP] = {"sweep", SHAPE_SWEEP, sizeof(Sweep)},
    [RESULT_TRADEOFF] = {"tradeoff", SHAPE_SWEEP, sizeof(Sweep)},
    [RESULT_EXACT] = {"exact", SHAPE_OPTIMA, sizeof(Optima)},
    [RESULT_BACKTEST] = {"backtest", SHAPE_COMPARISON, sizeof(Comparison)},
    [RESULT_THROW] = {"throw", SHAPE_EXPERIMENT, sizeof(Experiment)},
    [RESULT_QUEUE] = {"queue", SHAPE_EXPERIMENT, sizeof(Experiment)},
};

typedef struct HeldResult {
    Result result;
    atomic_int holders;
    max_align_t value[];
} HeldResult;

const char *result_kind_name(ResultKind kind)
{
    return kinds[kind].name;
}

static HeldResult *hold(ResultKind kind, const Instance *made_for, Error *error)
{
    HeldResult *held = memory_array(1, sizeof *held + kinds[kind].size, error);
    if (!held)
        return NULL;
    held->result = (Result){kind, instance_retain(made_for), held->value, held};
    atomic_init(&held->holders, 1);
    return held;
}

const Result *result_adopt(ResultKind kind, void *value, const Instance *made_for, Error *error)
{
    HeldResult *held = hold(kind, made_for, error);
    if (!held)
        return NULL;
    memcpy(held->value, value, kinds[kind].size);
    memset(value, 0, kinds[kind].size);
    return &held->result;
}

const Result *result_retain(const Result *result)
{
    if (result)
        result->held->holders++;
    return result;
}

void result_release(const Result *result)
{
    if (!result || --result->held->holders > 0)
        return;
    if (kinds[result->kind].shape == SHAPE_SWEEP)
        sweep_free((Sweep *)result->held->value);
    if (kinds[result->kind].shape == SHAPE_EXPERIMENT)
        experiment_free((Experiment *)result->held->value);
    instance_release(result->instance);
    free(result->held);
}

void result_table(const Result *result, Table *table)
{
    Shape shape = kinds[result->kind].shape;
    if (shape == SHAPE_COMPARISON)
        comparison_table(table, result->value);
    else if (shape == SHAPE_SWEEP)
        sweep_table(table, result->value);
    else if (shape == SHAPE_EXPERIMENT)
        experiment_table(table, result->value);
    else
        optima_table(table, result->value);
}

void result_to_json(JsonWriter *json, const char *key, const Result *result)
{
    Shape shape = kinds[result->kind].shape;
    json_begin(json, key, '{');
    if (shape == SHAPE_COMPARISON)
        comparison_to_json(json, result->value);
    else if (shape == SHAPE_SWEEP)
        sweep_to_json(json, result->value);
    else if (shape == SHAPE_EXPERIMENT)
        experiment_to_json(json, result->value);
    else
        optima_to_json(json, result->value);
    json_end(json);
}

static bool read_value(Shape shape, void *value, JsonSpan json, Error *error)
{
    if (shape == SHAPE_COMPARISON)
        return comparison_from_json(value, json, error);
    if (shape == SHAPE_SWEEP)
        return sweep_from_json(value, json, error);
    if (shape == SHAPE_EXPERIMENT)
        return experiment_from_json(value, json, error);
    return optima_from_json(value, json, error);
}

const Result *result_from_json(const char *kind_name, JsonSpan json, const Instance *made_for,
                               Error *error)
{
    int kind = 0;
    while (kind < RESULT_KINDS && strcmp(kinds[kind].name, kind_name) != 0)
        kind++;
    if (kind == RESULT_KINDS) {
        FAIL(error, "there is no kind of result \"%.60s\"", kind_name);
        return NULL;
    }
    HeldResult *held = hold(kind, made_for, error);
    if (!held)
        return NULL;
    if (read_value(kinds[kind].shape, held->value, json, error))
        return &held->result;
    result_release(&held->result);
    return NULL;
}

/* NULL if memory runs out. */
static char *text_of(const Result *result)
{
    char *text = NULL;
    size_t length;
    JsonWriter json = {.stream = open_memstream(&text, &length)};
    if (!json.stream)
        return NULL;
    result_to_json(&json, NULL, result);
    bool ok = !ferror(json.stream);
    if (fclose(json.stream) == 0 && ok)
        return text;
    free(text);
    return NULL;
}

bool result_equals(const Result *a, const Result *b)
{
    if (a == b)
        return true;
    if (a->kind != b->kind || a->instance->fingerprint != b->instance->fingerprint)
        return false;
    char *first = text_of(a);
    char *second = text_of(b);
    bool equal = first && second && strcmp(first, second) == 0;
    free(first);
    free(second);
    return equal;
}
