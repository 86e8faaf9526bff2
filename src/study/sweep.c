#include "study/sweep.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "config.h"
#include "model/family.h"
#include "model/splice.h"
#include "reserve/bounds/bounds.h"
#include "study/theory.h"

static bool read_value(const char **text, double *value, bool whole)
{
    char *end;
    *value = (double)strtoll(*text, &end, 10);
    /* "1..4" must not be read as "1." */
    if (end != *text && strncmp(end, "..", 2) == 0)
        *text = end;
    else if (!law_read_number(text, value))
        return false;
    return !whole || (*value >= 0 && *value <= 1e15 && *value == floor(*value));
}

bool vary_parse_numbers(Vary *vary, const char *text, bool whole, Error *error)
{
    int length = (int)strcspn(text, "=");
    *vary = (Vary){0};
    if (text[length] && length >= ROW_NAME)
        return FAIL_USAGE(error, "the name of what varies has at most %d bytes", ROW_NAME - 1);
    if (!text[length] || length == 0)
        return FAIL_USAGE(error, "write NAME=V,V,..., such as k=1,2,3, not \"%.60s\"", text);
    memcpy(vary->name, text, length);
    for (const char *at = text + length; *at;) {
        const char *start = ++at;
        double first;
        bool ok = read_value(&at, &first, whole);
        double last = first;
        if (ok && strncmp(at, "..", 2) == 0) {
            at += 2;
            ok = read_value(&at, &last, true) && first == floor(first) && last >= first;
        }
        if (!ok || (*at && *at != ','))
            return FAIL_USAGE(error, "\"%.*s\" is not a %snumber or a range such as 1..4",
                              (int)strcspn(start, ","), start, whole ? "whole " : "");
        if (last - first + 1 > MOST_POINTS - vary->count)
            return FAIL_USAGE(error, "a sweep has at most %d values", MOST_POINTS);
        for (int i = 0; i <= last - first; i++)
            vary->values[vary->count++] = first + i;
    }
    return true;
}

bool vary_parse(Vary *vary, const char *text, Error *error)
{
    return vary_parse_numbers(vary, text, text[strcspn(text, ".=")] != '.', error);
}

void sweep_ask_tradeoff(SweepRequest *request, const Planner *planner, int most_k, double within)
{
    Vary *vary = &request->vary;
    Error unused;
    *vary = (Vary){.name = "k"};
    int machines = request->compare.instance->machines.count;
    for (int k = 1; k <= most_k && k <= machines && k <= MOST_POINTS; k++)
        vary->values[vary->count++] = k;
    contenders_parse(planner->name, &request->compare.only, &unused);
    request->within = within;
}

void sweep_ask_slots(SweepRequest *request, const Planner *planner, double within)
{
    Error unused;
    sort_ascending(request->vary.values, request->vary.count);
    contenders_parse(planner->name, &request->compare.only, &unused);
    if (planner == planner_default())
        contenders_add(&request->compare.only, "replicate", &unused);
    request->within = within;
}

static bool varies_k(const SweepRequest *request)
{
    return strcmp(request->vary.name, "k") == 0;
}

static const Instance *instance_with_slots(const Instance *instance, double slots, Error *error)
{
    if (slots < 1 || slots > LIMIT_JOBS) {
        FAIL_USAGE(error, "the slots lie from 1 to %d, and cannot be %.0f", LIMIT_JOBS, slots);
        return NULL;
    }
    Restrictions restrictions = {.slots = (int)slots, .split = instance->split};
    const Instance *limited = instance_restrict(instance, &restrictions, error);
    if (!limited)
        error_add_place(error, "slots=%.0f", slots);
    return limited;
}

/* Release it. */
static const Instance *instance_at(const SweepRequest *request, double value, Error *error)
{
    FamilyChoice choice;
    if (varies_k(request) && (value < 1 || value > LIMIT_K))
        FAIL_USAGE(error, "k lies from 1 to %d, and cannot be %.0f", LIMIT_K, value);
    else if (varies_k(request))
        return instance_retain(request->compare.instance);
    else if (strcmp(request->vary.name, "slots") == 0)
        return instance_with_slots(request->compare.instance, value, error);
    else if (strchr(request->vary.name, '.'))
        return instance_vary(request->compare.instance, request->vary.name, value, error);
    else if (!request->family)
        FAIL_USAGE(error,
                   "only k can vary, or slots, GROUP.speed, GROUP.count or GROUP.scale, since the "
                   "instance is no built-in family");
    else if (family_parse(&choice, request->family, error) &&
             family_set(&choice, request->vary.name, value, error))
        return limit_options_apply(&request->limits, family_build(&choice, error), NULL, error);
    return NULL;
}

/* A sweep over k also shows what the best reservations are worth to a policy. */
static ContenderSet rows_of(const SweepRequest *request, const Instance *instance)
{
    ContenderSet rows = request->compare.only;
    Error unused;
    if (rows.count > 0)
        return rows;
    contenders_all(&rows, instance, false);
    Contender adapting = contender_find(ADAPTING_WITHIN_K);
    if (varies_k(request) && contender_applies(&adapting, instance, &unused))
        contenders_add(&rows, ADAPTING_WITHIN_K, &unused);
    return rows;
}

/* These names keep their bits, so that shards which an earlier build wrote merge with new ones. */
static uint64_t hash_rows(const ContenderSet *rows)
{
    static const char *const names[] = {"optimize",    "uniform",     "lp-greedy", "bicriteria",
                                        "adapt-lp",    "all-classes", "by-speed",  "one-class",
                                        "mean-lpt",    "chain",       "online",    "list",
                                        "sorted-list", "class-list",  OMNISCIENT};
    uint64_t hash = 0;
    for (int i = 0; i < rows->count; i++) {
        const char *label = rows->labels[i];
        int bit = 0;
        while (bit < COUNT_OF(names) && strcmp(names[bit], label) != 0)
            bit++;
        hash = bit < COUNT_OF(names) ? hash ^ 1U << bit
                                     : hash_bytes(hash ^ HASH_START, label, strlen(label));
    }
    return hash;
}

static uint64_t hash_request(const SweepRequest *request)
{
    const CompareRequest *compare = &request->compare;
    ContenderSet rows = rows_of(request, compare->instance);
    bool lifts_k = !request->has_k && strstr(request->vary.name, "slots");
    const uint64_t numbers[] = {compare->instance->fingerprint,
                                compare->options.seed,
                                lifts_k ? 0 : compare->options.k,
                                compare->samples,
                                hash_rows(&rows),
                                compare->redraw};
    uint64_t hash = hash_bytes(HASH_START, PACKAGE_VERSION, sizeof PACKAGE_VERSION);
    hash = hash_bytes(hash, numbers, sizeof numbers);
    hash = hash_bytes(hash, &compare->options.budget, sizeof(double));
    hash = hash_bytes(hash, request->vary.name, strlen(request->vary.name));
    return hash_bytes(hash, request->vary.values, request->vary.count * sizeof(double));
}

/* A bad value is found before the first long comparison, not after it. */
static bool check_values(const SweepRequest *request, Error *error)
{
    for (int i = 0; i < request->vary.count; i++) {
        const Instance *instance = instance_at(request, request->vary.values[i], error);
        if (!instance)
            return false;
        instance_release(instance);
    }
    return true;
}

/* With fixed sizes only a random choice piles jobs up. */
static bool has_one_choice(const Comparison *comparison, const Instance *instance)
{
    for (int i = 0; i < comparison->row_count; i++) {
        Contender contender = contender_find(comparison->rows[i].name);
        if (comparison->rows[i].width == 1 &&
            (contender_is_drawn(&contender) || !instance_has_fixed_sizes(instance)))
            return true;
    }
    return false;
}

static bool run_point(SweepPoint *point, const SweepRequest *request, Task *task, Error *error)
{
    CompareRequest compare = request->compare;
    Task comparing = {.threads = task_threads(task), .parent = task};
    compare.instance = instance_at(request, point->value, error);
    if (!compare.instance)
        return false;
    compare.only = rows_of(request, compare.instance);
    if (varies_k(request))
        compare.options.k = (int)point->value;
    else if (!request->has_k && compare.instance->all_have_slots)
        compare.options.k = compare.instance->default_k;
    bool is_price = request->family && !strchr(request->vary.name, '.') &&
                    family_find(request->family) == family_find("price");
    bool ok = (!is_price || bound_named("missing-speed", compare.instance, compare.options.k,
                                        &point->theory_bound, NULL, error)) &&
              compare_run(&point->comparison, &compare, &comparing, error);
    if (ok && has_one_choice(&point->comparison, compare.instance))
        point->one_choice = theory_one_choice(compare.instance);
    instance_release(compare.instance);
    return ok || FAIL_AT(error, "%s=%.15g", request->vary.name, point->value);
}

bool sweep_run(Sweep *sweep, const SweepRequest *request, Task *task, Error *error)
{
    const Vary *vary = &request->vary;
    *sweep = (Sweep){.within = request->within,
                     .run = hash_request(request),
                     .shard = request->shard,
                     .shards = request->shards,
                     .run_points = vary->count,
                     .points = NEW(SweepPoint, vary->count, error)};
    text_copy(sweep->instance, sizeof sweep->instance, request->compare.instance->name);
    text_copy(sweep->varied, sizeof sweep->varied, vary->name);
    if (!sweep->points || !check_values(request, error))
        return false;
    int first = request->shard ? request->shard - 1 : 0;
    int stride = request->shard ? request->shards : 1;
    task_begin(task, "sweeping", (vary->count - first + stride - 1) / stride);
    for (int i = first; i < vary->count; i += stride) {
        SweepPoint *point = &sweep->points[sweep->point_count];
        point->value = vary->values[i];
        if (!run_point(point, request, task, error))
            return false;
        sweep->point_count++;
        task_advance(task, 1);
        if (request->notify)
            request->notify(request->context, sweep);
    }
    return true;
}

bool sweep_copy(Sweep *copy, const Sweep *sweep, Error *error)
{
    *copy = *sweep;
    copy->points = NEW(SweepPoint, sweep->point_count, error);
    if (copy->points)
        memcpy(copy->points, sweep->points, sweep->point_count * sizeof(SweepPoint));
    return copy->points != NULL;
}

void sweep_free(Sweep *sweep)
{
    free(sweep->points);
    *sweep = (Sweep){0};
}

bool sweep_varies_slots(const Sweep *sweep)
{
    return strcmp(sweep->varied, "slots") == 0;
}

const SweepPoint *sweep_enough(const Sweep *sweep)
{
    for (int i = 0; i < sweep->point_count; i++) {
        const Comparison *comparison = &sweep->points[i].comparison;
        if (comparison->row_count > 0 && comparison->rows[0].ratio.mean <= 1 + sweep->within)
            return &sweep->points[i];
    }
    return NULL;
}
