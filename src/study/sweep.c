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

bool vary_parse_pair(Vary *vary, Vary *second, const char *text, Error *error)
{
    static const char word[] = " by ";
    const char *by = strstr(text + strcspn(text, "="), word);
    char *first = memory_string(text, error);
    if (first && by)
        first[by - text] = '\0';
    *second = (Vary){0};
    bool ok = first && vary_parse(vary, first, error) &&
              (!by || vary_parse(second, by + strlen(word), error));
    free(first);
    return ok;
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

/* What is varied, in the order in which the values are put into an instance. */
typedef enum {
    VARIED_PARAMETER,
    VARIED_SLOTS,
    VARIED_GROUP,
    VARIED_K,
} Varied;

typedef struct {
    Varied kind;
    const char *name;
    double value;
} Setting;

static Setting setting_of(const Vary *vary, double value)
{
    Varied kind = strcmp(vary->name, "k") == 0       ? VARIED_K
                  : strcmp(vary->name, "slots") == 0 ? VARIED_SLOTS
                  : strchr(vary->name, '.')          ? VARIED_GROUP
                                                     : VARIED_PARAMETER;
    return (Setting){kind, vary->name, value};
}

/* Returns how many there are. */
static int settings_at(const SweepRequest *request, const SweepPoint *point, Setting settings[2])
{
    Setting first = setting_of(&request->vary, point->value);
    Setting second = setting_of(&request->second, point->second);
    bool swapped = request->second.count > 0 && second.kind < first.kind;
    settings[swapped] = first;
    settings[!swapped] = second;
    return request->second.count > 0 ? 2 : 1;
}

static bool varies(const SweepRequest *request, Varied kind)
{
    return setting_of(&request->vary, 0).kind == kind ||
           (request->second.count > 0 && setting_of(&request->second, 0).kind == kind);
}

static int count_points(const SweepRequest *request)
{
    return request->vary.count * (request->second.count > 0 ? request->second.count : 1);
}

static void place_point(SweepPoint *point, const SweepRequest *request, int index)
{
    int height = count_points(request) / request->vary.count;
    point->value = request->vary.values[index / height];
    point->second = request->second.values[index % height];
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

/* A family's parameters are set together, since one may limit another. */
static const Instance *family_at_settings(const SweepRequest *request, const Setting *settings,
                                          int count, Error *error)
{
    FamilyChoice choice;
    bool ok = (request->family ||
               FAIL_USAGE(error, "only k can vary, or slots, GROUP.speed, GROUP.count or "
                                 "GROUP.scale, since the instance is no built-in family")) &&
              family_parse(&choice, request->family, error);
    for (int i = 0; ok && i < count && settings[i].kind == VARIED_PARAMETER; i++)
        ok = family_set(&choice, settings[i].name, settings[i].value, error);
    return ok ? limit_options_apply(&request->limits, family_build(&choice, error), NULL, error)
              : NULL;
}

static const Instance *instance_with(const Instance *old, Setting setting, Error *error)
{
    if (setting.kind == VARIED_SLOTS)
        return instance_with_slots(old, setting.value, error);
    if (setting.kind == VARIED_GROUP)
        return instance_vary(old, setting.name, setting.value, error);
    if (setting.kind != VARIED_K || (setting.value >= 1 && setting.value <= LIMIT_K))
        return instance_retain(old);
    FAIL_USAGE(error, "k lies from 1 to %d, and cannot be %.0f", LIMIT_K, setting.value);
    return NULL;
}

const Instance *sweep_instance_at(const SweepRequest *request, const SweepPoint *point,
                                  Error *error)
{
    Setting settings[2];
    int count = settings_at(request, point, settings);
    const Instance *instance = varies(request, VARIED_PARAMETER)
                                   ? family_at_settings(request, settings, count, error)
                                   : instance_retain(request->compare.instance);
    for (int i = 0; instance && i < count; i++) {
        const Instance *old = instance;
        instance = instance_with(old, settings[i], error);
        instance_release(old);
    }
    return instance;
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
    if (varies(request, VARIED_K) && contender_applies(&adapting, instance, &unused))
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

static uint64_t hash_vary(uint64_t hash, const Vary *vary)
{
    hash = hash_bytes(hash, vary->name, strlen(vary->name));
    return hash_bytes(hash, vary->values, vary->count * sizeof(double));
}

static uint64_t hash_own(uint64_t hash, const CompareRequest *request)
{
    const OwnRows *own = &request->own;
    for (const OwnRow *row = own->rows; row < own->rows + own->count; row++) {
        hash = hash_bytes(hash, row->name, strlen(row->name) + 1);
        if (row->command)
            hash = hash_bytes(hash, row->command, strlen(row->command) + 1);
    }
    return request->baseline ? hash_bytes(hash, request->baseline, strlen(request->baseline))
                             : hash;
}

static uint64_t hash_request(const SweepRequest *request)
{
    const CompareRequest *compare = &request->compare;
    ContenderSet rows = rows_of(request, compare->instance);
    bool lifts_k = !request->has_k &&
                   (strstr(request->vary.name, "slots") || strstr(request->second.name, "slots"));
    const uint64_t numbers[] = {compare->instance->fingerprint,
                                compare->options.seed,
                                lifts_k ? 0 : compare->options.k,
                                compare->samples,
                                hash_rows(&rows),
                                compare->redraw};
    uint64_t hash = hash_bytes(HASH_START, PACKAGE_VERSION, sizeof PACKAGE_VERSION);
    hash = hash_bytes(hash, numbers, sizeof numbers);
    hash = hash_bytes(hash, &compare->options.budget, sizeof(double));
    hash = hash_vary(hash_own(hash, compare), &request->vary);
    return request->second.count > 0 ? hash_vary(hash, &request->second) : hash;
}

/* A bad value is found before the first long comparison, not after it. */
static bool check_values(const SweepRequest *request, Error *error)
{
    if (strcmp(request->vary.name, request->second.name) == 0)
        return FAIL_USAGE(error, "a map needs two different numbers, but %s varies twice",
                          request->vary.name);
    if (count_points(request) > MOST_POINTS)
        return FAIL_USAGE(error, "a map has at most %d cells, not %d by %d", MOST_POINTS,
                          request->vary.count, request->second.count);
    for (int i = 0; i < count_points(request); i++) {
        SweepPoint point;
        place_point(&point, request, i);
        const Instance *instance = sweep_instance_at(request, &point, error);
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
    compare.instance = sweep_instance_at(request, point, error);
    if (!compare.instance)
        return false;
    compare.only = rows_of(request, compare.instance);
    Setting settings[2];
    const Setting *last = &settings[settings_at(request, point, settings) - 1];
    if (last->kind == VARIED_K)
        compare.options.k = (int)last->value;
    else if (!request->has_k && compare.instance->all_have_slots)
        compare.options.k = compare.instance->default_k;
    bool is_price = request->family && !varies(request, VARIED_GROUP) &&
                    family_find(request->family) == family_find("price");
    bool ok = (!is_price || bound_named("missing-speed", compare.instance, compare.options.k,
                                        &point->theory_bound, NULL, error)) &&
              compare_run(&point->comparison, &compare, &comparing, error);
    if (ok && has_one_choice(&point->comparison, compare.instance))
        point->one_choice = theory_one_choice(compare.instance);
    instance_release(compare.instance);
    if (!ok && request->second.count > 0)
        error_add_place(error, "%s=%.15g", request->second.name, point->second);
    return ok || FAIL_AT(error, "%s=%.15g", request->vary.name, point->value);
}

bool sweep_run(Sweep *sweep, const SweepRequest *request, Task *task, Error *error)
{
    int count = count_points(request);
    *sweep = (Sweep){.within = request->within,
                     .run = hash_request(request),
                     .shard = request->shard,
                     .shards = request->shards,
                     .run_points = count};
    text_copy(sweep->instance, sizeof sweep->instance, request->compare.instance->name);
    text_copy(sweep->varied, sizeof sweep->varied, request->vary.name);
    if (request->second.count > 0) {
        sweep->axes[0] = request->vary;
        sweep->axes[1] = request->second;
    }
    if (!check_values(request, error) || !(sweep->points = NEW(SweepPoint, count, error)))
        return false;
    int first = request->shard ? request->shard - 1 : 0;
    int stride = request->shard ? request->shards : 1;
    task_begin(task, "sweeping", (count - first + stride - 1) / stride);
    if (request->notify && sweep_is_map(sweep))
        request->notify(request->context, sweep);
    for (int i = first; i < count; i += stride) {
        SweepPoint *point = &sweep->points[sweep->point_count];
        place_point(point, request, i);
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

bool sweep_varies(const Sweep *sweep, const char *name)
{
    return strcmp(sweep->varied, name) == 0 || strcmp(sweep->axes[1].name, name) == 0;
}

bool sweep_varies_slots(const Sweep *sweep)
{
    return sweep_varies(sweep, "slots");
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
