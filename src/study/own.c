#include "study/own.h"

#include <string.h>

#include "base/random.h"
#include "exact/set_search.h"
#include "read/text_file.h"

#define SEPARATORS ":,=" /* of labels, and of lists of them */

void own_rows_free(OwnRows *own)
{
    while (own->count > 0)
        plan_release(own->rows[--own->count].plan);
}

static bool may_stand_in_name(uint32_t code)
{
    return code != TEXT_INVALID && !text_is_control(code) &&
           (code > '~' || !strchr(SEPARATORS, (int)code));
}

bool own_name_check(const char *name, Error *error)
{
    bool is_plain = *name && strlen(name) < OWN_NAME;
    for (const char *at = name; is_plain && *at;)
        is_plain = may_stand_in_name(text_next(&at));
    if (!is_plain)
        return FAIL_USAGE(error,
                          "a row's name has 1 to %d bytes and none of \"" SEPARATORS
                          "\", unlike \"%.60s\"",
                          OWN_NAME - 1, name);
    return !contender_find(name).name ||
           FAIL_USAGE(error, "\"%s\" is one of slbr's own rows: choose another name", name);
}

ShortText own_name_of_file(const char *path)
{
    static const char suffix[] = "-file";
    ShortText stem;
    ShortText name = {""};
    Error unused;
    text_file_stem(path, stem.text, sizeof stem.text);
    for (const char *at = stem.text; *at;) {
        const char *start = at;
        bool stays = may_stand_in_name(text_next(&at));
        int length = stays ? (int)(at - start) : 1;
        if (strlen(name.text) + length >= OWN_NAME)
            break;
        APPEND(name.text, "%.*s", length, stays ? start : "-");
    }
    if (!own_name_check(name.text, &unused) || strcmp(name.text, BY_HAND) == 0)
        APPEND(name.text, "%s", *name.text ? suffix : suffix + 1);
    return name;
}

uint64_t own_seed(uint64_t seed)
{
    /* Below 2^31, so that any language's generator takes it. */
    Random random = random_open(seed, STREAM_SEARCH, INT32_MAX, 0);
    uint64_t other = random_below(&random, INT32_MAX);
    return other + (other == seed);
}

bool own_check_width(const Reservation *reservation, const Instance *instance, int k, Error *error)
{
    if (reservation->unreserved && set_search_is_sparing(instance))
        return FAIL(error, "\"all\" passes over the limits: list each job's machines");
    for (int job = 0; job < instance->jobs.count; job++) {
        int count = reservation_is_open(reservation, job) ? instance->machines.count
                                                          : reservation->counts[job];
        if (count > k)
            return FAIL(error, "job %d (%.60s) has %d machines, more than k=%d", job,
                        roster_name(&instance->jobs, job).text, count, k);
    }
    return true;
}
