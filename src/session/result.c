#include "session/result.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "session/result_kind.h"

typedef struct {
    const char *name;
    size_t size;
    void (*release)(void *value);
    json_t *(*to_json)(const void *value, Error *error);
    bool (*from_json)(void *value, const json_t *json, const Instance *made_for, Error *error);
} Kind;

static const Kind kinds[RESULT_KINDS] = {
    [RESULT_COMPARISON] = {.name = "comparison"}, [RESULT_SWEEP] = {.name = "sweep"},
    [RESULT_TRADEOFF] = {.name = "tradeoff"},     [RESULT_EXACT] = {.name = "exact"},
    [RESULT_BACKTEST] = {.name = "backtest"},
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
    if (!kinds[kind].size) {
        FAIL(error, "a session cannot hold a %s yet", kinds[kind].name);
        return NULL;
    }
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
    kinds[result->kind].release(result->held->value);
    instance_release(result->instance);
    free(result->held);
}

json_t *result_to_json(const Result *result, Error *error)
{
    return kinds[result->kind].to_json(result->value, error);
}

const Result *result_from_json(ResultKind kind, const json_t *json, const Instance *made_for,
                               Error *error)
{
    HeldResult *held = hold(kind, made_for, error);
    if (!held)
        return NULL;
    if (kinds[kind].from_json(held->value, json, made_for, error))
        return &held->result;
    result_release(&held->result);
    return NULL;
}

bool result_equals(const Result *a, const Result *b)
{
    if (a == b)
        return true;
    if (a->kind != b->kind || a->instance->fingerprint != b->instance->fingerprint)
        return false;
    Error error;
    json_t *first = result_to_json(a, &error);
    json_t *second = result_to_json(b, &error);
    bool equal = json_equal(first, second);
    json_decref(first);
    json_decref(second);
    return equal;
}
