/* The place on screen, as part of a document. */
#include <limits.h>

#include "archive/document.h"

static const Member place_members[] = {
    {"screen", MEMBER_AT(Place, screen, MEMBER_WORD), .most = SESSION_WORD},
    {"view", MEMBER_AT(Place, view, MEMBER_WORD), .most = SESSION_WORD},
    {"sample", MEMBER_AT(Place, sample, MEMBER_INT), .most = LIMIT_SAMPLES},
    {"step", MEMBER_AT(Place, step, MEMBER_INT), .least = -1, .most = INT_MAX},
    {"samples_seen", MEMBER_AT(Place, samples_seen, MEMBER_INT), .most = LIMIT_SAMPLES},
    {"focus", MEMBER_AT(Place, focus, MEMBER_INT), .most = 1},
    {"what_if", MEMBER_AT(Place, what_if, MEMBER_FLAG)},
    {"replaying", MEMBER_AT(Place, replaying, MEMBER_FLAG)},
    {"machine", MEMBER_AT(Place, machine, MEMBER_INT), .least = -1, .most = LIMIT_MACHINES},
    {"job", MEMBER_AT(Place, job, MEMBER_INT), .least = -1, .most = LIMIT_JOBS},
    {"lesson", MEMBER_AT(Place, lesson, MEMBER_WORD), .most = LIMIT_NAME},
    {"lesson_step", MEMBER_AT(Place, lesson_step, MEMBER_INT), .most = INT_MAX},
    {"classes_step", MEMBER_AT(Place, classes_step, MEMBER_INT), .most = INT_MAX},
    {"bins", MEMBER_AT(Place, bins, MEMBER_WORD), .most = SESSION_BINS},
    {0},
};

static const Member side_members[] = {
    {"name", MEMBER_AT(Side, name, MEMBER_WORD), .most = SESSION_WORD},
    {"k", MEMBER_AT(Side, k, MEMBER_INT), .most = LIMIT_K},
    {"draw", MEMBER_AT(Side, draw, MEMBER_INT), .most = INT_MAX},
    {0},
};

void document_write_place(JsonWriter *json, const Place *place)
{
    members_write(json, place_members, place);
    members_write_list(json, "sides", side_members, place->sides, sizeof(Side),
                       COUNT_OF(place->sides));
    if (!place->has_sizes)
        return;
    json_put_ints(json, "jobs", place->sizes.jobs, place->sizes.count);
    json_put_numbers(json, "sizes", place->sizes.sizes, place->sizes.count);
}

static bool read_sizes(JsonSpan jobs, JsonSpan sizes, int job_count, Sample *sample, Error *error)
{
    int count = json_span_count(jobs);
    if (!json_span_is(jobs, '[') || !json_span_is(sizes, '[') || json_span_count(sizes) != count ||
        count > job_count)
        return FAIL(error, "jobs and sizes must be lists of one length, at most %d", job_count);
    if (!sample_init(sample, count, error))
        return false;
    int least = 0;
    for (JsonWalk walk = json_walk(jobs); json_walk_next(&walk);) {
        if (!json_span_int(walk.value, least, job_count - 1, &sample->jobs[walk.index], error))
            return FAIL_AT(error, "jobs[%d]", walk.index);
        least = sample->jobs[walk.index] + 1;
    }
    for (JsonWalk walk = json_walk(sizes); json_walk_next(&walk);) {
        double *size = &sample->sizes[walk.index];
        if (!json_span_number(walk.value, size, error))
            return FAIL_AT(error, "sizes[%d]", walk.index);
        if (*size <= 0 || *size > LIMIT_SIZE)
            return FAIL(error, "sizes[%d]: it must be above 0 and at most %g", walk.index,
                        LIMIT_SIZE);
    }
    sample->count = count;
    return true;
}

bool document_read_place(JsonSpan object, Session *session, Error *error)
{
    Place *place = &session->place;
    const Instance *instance = session->instance;
    JsonSpan sides;
    JsonSpan jobs;
    JsonSpan sizes;
    const JsonField fields[] = {{"sides", &sides}, {"jobs", &jobs}, {"sizes", &sizes}};
    if (!json_span_fields(object, fields, COUNT_OF(fields), error) ||
        !members_read(object, place_members, place, error))
        return false;
    int count;
    if (sides.start && !members_read_list(sides, side_members, place->sides, sizeof(Side),
                                          COUNT_OF(place->sides), &count, error))
        return FAIL_AT(error, "sides");
    if (place->machine >= instance->machines.count)
        place->machine = -1;
    if (place->job >= instance->jobs.count)
        place->job = -1;
    place->has_sizes = jobs.start || sizes.start;
    place->what_if = place->what_if && place->has_sizes;
    return !place->has_sizes || read_sizes(jobs, sizes, instance->jobs.count, &place->sizes, error);
}
