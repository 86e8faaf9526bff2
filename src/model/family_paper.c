/* The instances that the paper argues with. */
#include <math.h>
#include <stdio.h>

#include "base/text.h"
#include "model/family_rows.h"

enum {
    JOBS_PER_MACHINE = 8,
    MOST_CLASSES = 16,
};

static bool build_balls(Instance *instance, const double *values, Error *error)
{
    double bins = values[0];
    return instance_add_machines(instance, NULL, bins, 1, error) &&
           instance_add_jobs(instance, NULL, values[1] ? values[1] : bins, "1", error);
}

const Family family_balls = {
    "balls",
    "n unit jobs on m unit machines: balls into bins",
    {{"m", "machines", 1, 16}, {"n", "jobs; m by default", 1, 0}},
    build_balls,
};

static bool build_coins(Instance *instance, const double *values, Error *error)
{
    double machines = values[0];
    char size[64];
    snprintf(size, sizeof size, "bernoulli(1/%.0f)", machines);
    return instance_add_machines(instance, NULL, machines, 1, error) &&
           instance_add_jobs(instance, NULL, machines * machines, size, error);
}

const Family family_coins = {
    "coins",
    "m*m jobs that each appear with probability 1/m: hard for one choice",
    {{"m", "machines", 1, 16}},
    build_coins,
};

static bool build_speed_trap(Instance *instance, const double *values, Error *error)
{
    double slow = values[0];
    double jobs = values[1] ? values[1] : JOBS_PER_MACHINE * slow;
    char size[160];
    snprintf(size, sizeof size, "%.0f/%.0f+%s*bernoulli(1/%.0f)", slow, jobs,
             text_exact(sqrt(slow)).text, jobs);
    return instance_add_machines(instance, "fast", 1, sqrt(slow), error) &&
           instance_add_machines(instance, "slow", slow, 1, error) &&
           instance_add_jobs(instance, NULL, jobs, size, error);
}

const Family family_speed_trap = {
    "speed-trap",
    "one fast machine and a rare huge job: two reservations beat adaptivity",
    {{"m", "slow machines", 1, 64}, {"n", "jobs; 8m by default", 1, 0}},
    build_speed_trap,
};

/* Each speed has about a third of the power, and each weight a third of the work. */
static bool build_weighted(Instance *instance, const double *values, Error *error)
{
    double fast = floor(values[0] / 7);
    return instance_add_machines(instance, "fast", fast, 4, error) &&
           instance_add_machines(instance, "middle", 2 * fast, 2, error) &&
           instance_add_machines(instance, "slow", values[0] - 3 * fast, 1, error) &&
           instance_add_jobs(instance, "light", 64 * fast, "bernoulli(1/16)", error) &&
           instance_add_jobs(instance, "medium", 32 * fast, "2*bernoulli(1/16)", error) &&
           instance_add_jobs(instance, "heavy", 16 * fast, "4*bernoulli(1/16)", error);
}

const Family family_weighted = {
    "weighted",
    "weighted Bernoulli jobs on three speeds: adaptivity is nearly omniscient",
    {{"m", "machines", 7, 28}},
    build_weighted,
};

typedef struct {
    int count;
    double machines[MOST_CLASSES];
    double speeds[MOST_CLASSES];
} Ladder;

/* On average, as many jobs take each class's speed as their size as the class has machines. */
static bool build_ladder(Instance *instance, const Ladder *ladder, double jobs, Error *error)
{
    for (int i = 0; i < ladder->count; i++) {
        char name[32];
        snprintf(name, sizeof name, "class%d", i + 1);
        if (!instance_add_machines(instance, name, ladder->machines[i], ladder->speeds[i], error))
            return false;
    }
    double machines = instance->machines.count;
    jobs = jobs ? jobs : JOBS_PER_MACHINE * machines;
    if (jobs < machines)
        return FAIL(error, "n must be at least the number of machines, %.0f", machines);

    char size[96 * (MOST_CLASSES + 1)];
    snprintf(size, sizeof size, "discrete(0:%.0f/%.0f", jobs - machines, jobs);
    for (int i = ladder->count - 1; i >= 0; i--)
        APPEND(size, ",%.0f:%.0f/%.0f", ladder->speeds[i], ladder->machines[i], jobs);
    APPEND(size, ")");
    return instance_add_jobs(instance, NULL, jobs, size, error);
}

static bool take_k(Instance *instance, double k, Error *error)
{
    if (k >= MOST_CLASSES)
        return FAIL(error, "k=%.0f passes the limit of %s machines", k,
                    text_count(LIMIT_MACHINES).text);
    instance->own_k = (int)k;
    return true;
}

static bool build_price(Instance *instance, const double *values, Error *error)
{
    if (!take_k(instance, values[0], error))
        return false;
    Ladder ladder = {.count = instance->own_k + 1};
    for (int i = 0; i < ladder.count; i++) {
        ladder.machines[i] = pow(values[1], 2 * i);
        ladder.speeds[i] = pow(values[1], ladder.count - 1 - i);
    }
    return build_ladder(instance, &ladder, values[2], error);
}

const Family family_price = {
    "price",
    "k+1 speed classes that every job needs: k machines are not enough",
    {{"k", "one less than the number of classes", 1, 1},
     {"delta", "ratio between the classes' speeds", 2, 4},
     {"n", "jobs; 8 a machine by default", 1, 0}},
    build_price,
};

static bool build_lp_gap(Instance *instance, const double *values, Error *error)
{
    if (!take_k(instance, values[0], error))
        return false;
    Ladder ladder = {.count = instance->own_k};
    for (int i = 0; i < ladder.count; i++) {
        ladder.machines[i] = i + 1 < ladder.count ? pow(values[1], 4 * i) : values[2];
        ladder.speeds[i] = pow(values[1], 2 * (ladder.count - 1 - i));
    }
    return build_ladder(instance, &ladder, values[3], error);
}

const Family family_lp_gap = {
    "lp-gap",
    "k speed classes where the LP's threshold is far below the true cost",
    {{"k", "classes", 1, 2},
     {"delta", "square root of the ratio between speeds", 2, 4},
     {"m", "machines of the slowest class", 1, 256},
     {"n", "jobs; 8 a machine by default", 1, 0}},
    build_lp_gap,
};
