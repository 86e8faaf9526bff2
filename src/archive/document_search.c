/* The record of the optimize planner, as part of a document. */
#include <limits.h>

#include "archive/document.h"

static const Member record_members[] = {
    {"chosen", MEMBER_AT(OptimizeRecord, chosen, MEMBER_INT), .least = -1, .most = INT_MAX},
    {"changes_tried", MEMBER_AT(OptimizeRecord, changes_tried, MEMBER_INT), .most = INT_MAX},
    {"changes_kept", MEMBER_AT(OptimizeRecord, changes_kept, MEMBER_INT), .most = INT_MAX},
    {"final_samples", MEMBER_AT(OptimizeRecord, final_samples, MEMBER_INT), .most = INT_MAX},
    {"enumerated", MEMBER_AT(OptimizeRecord, enumerated, MEMBER_FLAG)},
    {"stopped", MEMBER_AT(OptimizeRecord, stopped, MEMBER_FLAG)},
    {"work", MEMBER_AT(OptimizeRecord, work, MEMBER_NUMBER)},
    {0},
};

static const char *const origins[] = {
    [CANDIDATE_PLANNER] = "planner",
    [CANDIDATE_CONSTRUCTION] = "construction",
    [CANDIDATE_SEARCH] = "search",
    NULL,
};

static const Member candidate_members[] = {
    {"name", MEMBER_AT(OptimizeCandidate, name, MEMBER_WORD),
     .most = sizeof(((OptimizeCandidate *)NULL)->name)},
    {"origin", MEMBER_AT(OptimizeCandidate, origin, MEMBER_CHOICE), .words = origins},
    {"work", MEMBER_AT(OptimizeCandidate, work, MEMBER_NUMBER)},
    {"mean", MEMBER_AT(OptimizeCandidate, cost.mean, MEMBER_NUMBER)},
    {"low", MEMBER_AT(OptimizeCandidate, cost.low, MEMBER_NUMBER)},
    {"high", MEMBER_AT(OptimizeCandidate, cost.high, MEMBER_NUMBER)},
    {"samples", MEMBER_AT(OptimizeCandidate, cost.count, MEMBER_INT), .most = INT_MAX},
    {0},
};

static const Member change_members[] = {
    {"work", MEMBER_AT(OptimizeChange, work, MEMBER_NUMBER)},
    {"jobs", MEMBER_AT(OptimizeChange, jobs, MEMBER_INT), .most = LIMIT_JOBS},
    {"job", MEMBER_AT(OptimizeChange, job, MEMBER_INT), .most = LIMIT_JOBS},
    {"from_machine", MEMBER_AT(OptimizeChange, from_machine, MEMBER_INT), .least = -1,
     .most = LIMIT_MACHINES},
    {"to_machine", MEMBER_AT(OptimizeChange, to_machine, MEMBER_INT), .most = LIMIT_MACHINES},
    {"gain", MEMBER_AT(OptimizeChange, gain, MEMBER_NUMBER)},
    {0},
};

static int listed_changes(const OptimizeRecord *record)
{
    return record->changes_kept < OPTIMIZE_MOST_CHANGES ? record->changes_kept
                                                        : OPTIMIZE_MOST_CHANGES;
}

void document_write_search(JsonWriter *json, const OptimizeRecord *record)
{
    members_write(json, record_members, record);
    members_write_list(json, "candidates", candidate_members, record->candidates,
                       sizeof(OptimizeCandidate), record->candidate_count);
    members_write_list(json, "changes", change_members, record->changes, sizeof(OptimizeChange),
                       listed_changes(record));
}

static bool fits(const OptimizeChange *change, const Instance *instance)
{
    return change->job < instance->jobs.count && change->from_machine < instance->machines.count &&
           change->to_machine < instance->machines.count;
}

bool document_read_search(JsonSpan object, const Instance *made_for, OptimizeRecord *record,
                          Error *error)
{
    JsonSpan candidates;
    JsonSpan changes;
    const JsonField fields[] = {{"candidates", &candidates}, {"changes", &changes}};
    int count;
    *record = (OptimizeRecord){.chosen = -1};
    if (!json_span_fields(object, fields, COUNT_OF(fields), error) ||
        !members_read(object, record_members, record, error))
        return false;
    if (!members_read_list(candidates, candidate_members, record->candidates,
                           sizeof(OptimizeCandidate), OPTIMIZE_MOST_CANDIDATES,
                           &record->candidate_count, error))
        return FAIL_AT(error, "candidates");
    if (record->chosen >= record->candidate_count)
        return FAIL(error, "chosen: there is no such candidate");
    if (!members_read_list(changes, change_members, record->changes, sizeof(OptimizeChange),
                           OPTIMIZE_MOST_CHANGES, &count, error))
        return FAIL_AT(error, "changes");
    if (count != listed_changes(record))
        return FAIL(error, "changes: expected %d of them", listed_changes(record));
    for (int i = 0; i < count; i++)
        if (!fits(&record->changes[i], made_for))
            return FAIL(error, "changes: item %d does not fit the instance", i);
    return true;
}
