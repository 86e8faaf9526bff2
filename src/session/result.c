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
    void (*table)(const Result *result, Table *table);
    void (*to_json)(JsonWriter *json, const char *key, const Result *result);
    bool (*from_json)(void *value, JsonSpan json, const Instance *made_for, Error *error);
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

void result_table(const Result *result, Table *table)
{
    kinds[result->kind].table(result, table);
}

void result_to_json(JsonWriter *json, const char *key, const Result *result)
{
    kinds[result->kind].to_json(json, key, result);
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
    if (kinds[kind].from_json(held->value, json, made_for, error))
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
