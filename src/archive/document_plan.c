/* A kept plan, as part of a document. It is rebuilt from its reservation and never planned again,
 * so it outlives any change to its planner. */
#include <limits.h>
#include <stdlib.h>

#include "archive/document.h"
#include "base/memory.h"
#include "read/reservation_file.h"
#include "report/plan_report.h"

static const Member key_members[] = {
    {"name", MEMBER_AT(PlanKey, planner, MEMBER_WORD), .most = SESSION_WORD},
    {"k", MEMBER_AT(PlanKey, k, MEMBER_INT), .most = LIMIT_MACHINES},
    {"seed", MEMBER_AT(PlanKey, seed, MEMBER_SEED)},
    {"draw", MEMBER_AT(PlanKey, draw, MEMBER_INT), .most = INT_MAX},
    {0},
};

static const Member option_members[] = {
    {"k", MEMBER_AT(PlanOptions, k, MEMBER_INT), .least = 1, .most = LIMIT_K},
    {"seed", MEMBER_AT(PlanOptions, seed, MEMBER_SEED)},
    {"draw", MEMBER_AT(PlanOptions, draw, MEMBER_INT), .most = INT_MAX},
    {"budget", MEMBER_AT(PlanOptions, budget, MEMBER_NUMBER)},
    {0},
};

static const Member threshold_members[] = {
    {"threshold", MEMBER_AT(StoredPlan, threshold, MEMBER_NUMBER)},
    {"infeasible_at", MEMBER_AT(StoredPlan, infeasible_at, MEMBER_NUMBER)},
    {0},
};

void document_write_plan(JsonWriter *json, const KeptPlan *kept)
{
    const Plan *plan = kept->plan;
    members_write(json, key_members, &kept->key);
    if (plan->planner) {
        json_put_text(json, "planner", plan->planner->name);
        json_begin_flat(json, "options", '{');
        members_write(json, option_members, &plan->options);
        json_end(json);
    }
    plan_members_to_json(json, plan);
    if (plan->optimize) {
        json_begin(json, "search", '{');
        document_write_search(json, plan->optimize);
        json_end(json);
    }
}

static bool check_job_list(JsonSpan list, const Instance *instance, Error *error)
{
    return (json_span_is(list, '[') && json_span_count(list) == instance->jobs.count) ||
           FAIL(error, "expected a list with an item for each of the %d jobs",
                instance->jobs.count);
}

static bool read_classes(JsonSpan list, const Instance *instance, ClassSet **classes, Error *error)
{
    if (!check_job_list(list, instance, error))
        return false;
    *classes = NEW(ClassSet, instance->jobs.count, error);
    if (!*classes)
        return false;
    for (JsonWalk job = json_walk(list); json_walk_next(&job);) {
        for (JsonWalk item = json_walk(job.value); json_walk_next(&item);) {
            int speed_class;
            if (!json_span_int(item.value, 0, MOST_CLASSES - 1, &speed_class, error))
                return FAIL_AT(error, "job %d", job.index);
            (*classes)[job.index] |= (ClassSet)1 << speed_class;
        }
    }
    return true;
}

static bool read_planner(JsonSpan name, JsonSpan options, StoredPlan *stored, Error *error)
{
    if (!name.start)
        return true;
    char *text = json_span_string(name, error);
    if (!text)
        return FAIL_AT(error, "planner");
    stored->planner = planner_find(text);
    bool ok = stored->planner || FAIL(error, "there is no planner \"%.60s\"", text);
    free(text);
    return ok && (members_read(options, option_members, &stored->options, error) ||
                  FAIL_AT(error, "options"));
}

static const Plan *read_plan(JsonSpan object, const Instance *instance, Error *error)
{
    JsonSpan planner;
    JsonSpan options;
    JsonSpan machines;
    JsonSpan class_lists;
    JsonSpan search;
    const JsonField fields[] = {{"planner", &planner},
                                {"options", &options},
                                {"reservation", &machines},
                                {"classes_reserved", &class_lists},
                                {"search", &search}};
    StoredPlan stored = {0};
    OptimizeRecord record;
    Reservation reservation = {0};
    ClassSet *classes = NULL;
    bool ok = json_span_fields(object, fields, COUNT_OF(fields), error) &&
              read_planner(planner, options, &stored, error) &&
              members_read(object, threshold_members, &stored, error) &&
              (!class_lists.start || read_classes(class_lists, instance, &classes, error) ||
               FAIL_AT(error, "classes_reserved")) &&
              (!search.start || document_read_search(search, instance, &record, error) ||
               FAIL_AT(error, "search")) &&
              (reservation_from_span(machines, instance, &reservation, error) ||
               FAIL_AT(error, "reservation"));
    stored.classes = classes;
    stored.optimize = search.start ? &record : NULL;
    const Plan *plan = ok ? plan_restore(instance, &stored, &reservation, error) : NULL;
    reservation_free(&reservation);
    free(classes);
    return plan;
}

bool document_read_plan(JsonSpan object, const Instance *made_for, Session *session, Error *error)
{
    PlanKey key = {0};
    if (!members_read(object, key_members, &key, error))
        return false;
    const Plan *plan = read_plan(object, made_for, error);
    bool ok = plan && session_keep_plan(session, key, plan, made_for, error);
    plan_release(plan);
    return ok;
}
