/* Puts the parts of a sharded sweep together. */
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "study/sweep.h"

enum {
    MOST_NAMED = 20,
};

static bool are_of_one_run(const Sweep *a, const Sweep *b)
{
    return a->run == b->run && a->shards == b->shards && a->run_points == b->run_points;
}

/* The run that most parts are of, so that the odd one out gets the blame. */
static int find_usual(const Sweep *parts, int count)
{
    int usual = 0;
    for (int i = 0, lead = 0; i < count; i++) {
        usual = lead == 0 && !are_of_one_run(&parts[i], &parts[usual]) ? i : usual;
        lead += are_of_one_run(&parts[i], &parts[usual]) ? 1 : -1;
    }
    return usual;
}

/* `holders` has, for each shard, one more than the index of the part that is it. */
static bool find_holders(const Sweep *parts, const char *const *names, int count, int usual,
                         int *holders, Error *error)
{
    for (int i = 0; i < count; i++) {
        const Sweep *part = &parts[i];
        if (!are_of_one_run(part, &parts[usual]))
            return FAIL(error,
                        "%.200s is from another run than %.200s: the instance, the options, the "
                        "number of shards or the version of slbr differs",
                        names[i], names[usual]);
        if (holders[part->shard - 1])
            return FAIL(error, "part %d/%d is repeated: %.200s and %.200s", part->shard,
                        part->shards, names[holders[part->shard - 1] - 1], names[i]);
        if (part->point_count != (part->run_points - part->shard + part->shards) / part->shards)
            return FAIL(error, "%.200s does not hold the points of part %d/%d", names[i],
                        part->shard, part->shards);
        holders[part->shard - 1] = i + 1;
    }
    return true;
}

static bool check_none_missing(const int *holders, int shards, Error *error)
{
    char list[MOST_NAMED * 20] = "";
    int missing = 0;
    for (int shard = 1; shard <= shards; shard++)
        if (!holders[shard - 1] && missing++ < MOST_NAMED)
            APPEND(list, "%s%d/%d", *list ? ", " : "", shard, shards);
    return missing == 0 || FAIL(error, "%s missing: %s%s", missing > 1 ? "parts are" : "a part is",
                                list, missing > MOST_NAMED ? " and more" : "");
}

bool sweep_merge(Sweep *whole, const Sweep *parts, const char *const *names, int count,
                 Error *error)
{
    *whole = (Sweep){0};
    for (int i = 0; i < count; i++)
        if (parts[i].shard < 1 || parts[i].shard > parts[i].shards)
            return FAIL(error, "%.200s is no part that \"sweep --shard\" wrote", names[i]);
    int usual = find_usual(parts, count);
    int shards = parts[usual].shards;
    int *holders = NEW(int, shards, error);
    *whole = parts[usual];
    whole->shard = whole->shards = 0;
    whole->point_count = whole->run_points;
    whole->points = NEW(SweepPoint, whole->point_count, error);
    bool ok = holders && whole->points &&
              find_holders(parts, names, count, usual, holders, error) &&
              check_none_missing(holders, shards, error);
    for (int i = 0; ok && i < whole->point_count; i++)
        whole->points[i] = parts[holders[i % shards] - 1].points[i / shards];
    free(holders);
    return ok;
}
