#include "format/json_members.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static void write_member(JsonWriter *json, const Member *member, const void *field)
{
    NumberText seed;
    switch (member->type) {
    case MEMBER_INT:
        json_put_number(json, member->key,
                        fmin(fmax(*(const int *)field, member->least), member->most));
        break;
    case MEMBER_NUMBER:
        json_put_number(json, member->key, *(const double *)field);
        break;
    case MEMBER_FLAG:
        json_put_flag(json, member->key, *(const bool *)field);
        break;
    case MEMBER_WORD:
        json_put_text(json, member->key, field);
        break;
    case MEMBER_CHOICE:
        json_put_text(json, member->key, member->words[*(const int *)field]);
        break;
    case MEMBER_SEED:
        snprintf(seed.text, sizeof seed.text, "%" PRIu64, *(const uint64_t *)field);
        json_put_text(json, member->key, seed.text);
        break;
    case MEMBER_ESTIMATE:
        if (((const Estimate *)field)->count > 0)
            json_put_estimate(json, member->key, *(const Estimate *)field);
        break;
    }
}

void members_write(JsonWriter *json, const Member *members, const void *holder)
{
    for (const Member *member = members; member->key; member++)
        write_member(json, member, (const char *)holder + member->offset);
}

static bool take_text(const char *text, const Member *member, void *field, Error *error)
{
    if (member->type == MEMBER_WORD) {
        text_copy(field, member->most, text);
        return true;
    }
    if (member->type == MEMBER_SEED) {
        errno = 0;
        *(uint64_t *)field = strtoull(text, NULL, 10);
        return (*text && !text[strspn(text, "0123456789")] && errno == 0) ||
               FAIL(error, "expected the digits of a whole number below 2^64");
    }
    for (int choice = 0; member->words[choice]; choice++) {
        if (strcmp(text, member->words[choice]) == 0) {
            *(int *)field = choice;
            return true;
        }
    }
    return FAIL(error, "\"%.40s\" is not known", text);
}

static bool read_number(JsonSpan value, double *number, Error *error)
{
    *number = INFINITY;
    return json_span_equals(value, "null") || json_span_number(value, number, error);
}

static bool read_estimate(JsonSpan value, Estimate *estimate, Error *error)
{
    JsonSpan mean;
    JsonSpan interval;
    const JsonField fields[] = {{"mean", &mean}, {"ci95", &interval}};
    if (!json_span_fields(value, fields, COUNT_OF(fields), error))
        return false;
    JsonWalk end = json_walk(interval);
    estimate->count = 2;
    bool ok = (json_span_count(interval) == 2 || FAIL(error, "expected the two ends of ci95")) &&
              read_number(mean, &estimate->mean, error) && json_walk_next(&end) &&
              read_number(end.value, &estimate->low, error) && json_walk_next(&end) &&
              read_number(end.value, &estimate->high, error);
    if (ok && estimate->low == INFINITY)
        *estimate = (Estimate){estimate->mean, estimate->mean, estimate->mean, 1};
    return ok;
}

static bool read_member(JsonSpan value, const Member *member, void *field, Error *error)
{
    if (member->type == MEMBER_INT)
        return json_span_int(value, member->least, member->most, field, error);
    if (member->type == MEMBER_FLAG)
        return json_span_flag(value, field, error);
    if (member->type == MEMBER_NUMBER)
        return read_number(value, field, error);
    if (member->type == MEMBER_ESTIMATE)
        return read_estimate(value, field, error);
    char *text = json_span_string(value, error);
    bool ok = text && take_text(text, member, field, error);
    free(text);
    return ok;
}

bool members_read(JsonSpan object, const Member *members, void *holder, Error *error)
{
    if (!json_span_is(object, '{'))
        return FAIL(error, "expected an object");
    for (JsonWalk walk = json_walk(object); json_walk_next(&walk);) {
        JsonSpan key = {walk.key.start + 1, walk.key.end - 1};
        for (const Member *member = members; member->key; member++)
            if (json_span_equals(key, member->key) &&
                !read_member(walk.value, member, (char *)holder + member->offset, error))
                return FAIL_AT(error, "%s", member->key);
    }
    return true;
}

void members_write_list(JsonWriter *json, const char *key, const Member *members,
                        const void *holders, size_t size, int count)
{
    json_begin(json, key, '[');
    for (int i = 0; i < count; i++) {
        json_begin_flat(json, NULL, '{');
        members_write(json, members, (const char *)holders + i * size);
        json_end(json);
    }
    json_end(json);
}

bool members_read_list(JsonSpan list, const Member *members, void *holders, size_t size, int room,
                       int *count, Error *error)
{
    *count = 0;
    if (!json_span_list(list, error))
        return false;
    for (JsonWalk walk = json_walk(list); json_walk_next(&walk); ++*count) {
        if (walk.index == room)
            return FAIL(error, "there cannot be more than %d", room);
        if (!members_read(walk.value, members, (char *)holders + walk.index * size, error))
            return FAIL_AT(error, "item %d", walk.index);
    }
    return true;
}
