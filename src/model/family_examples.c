/* Synthetic instances that look like practice. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "model/family_rows.h"

enum {
    SURGE_TEAMS = 4,
    SURGE_SCENARIOS = 48,
    RANDOM_JOB_GROUPS = 6,
};

static bool build_firm(Instance *instance, const double *values, Error *error)
{
    (void)values;
    return instance_add_machines(instance, "senior", 2, 5, error) &&
           instance_add_machines(instance, "associate", 6, 2.5, error) &&
           instance_add_machines(instance, "junior", 16, 1, error) &&
           instance_add_jobs(instance, "retail", 100, "lognormal(0,0.8)", error) &&
           instance_add_jobs(instance, "corporate", 40, "12*bernoulli(0.15)", error);
}

const Family family_firm = {
    .name = "firm",
    .summary = "24 advisers of three grades, with many small clients and a few large",
    .build = build_firm,
};

static bool build_cloud(Instance *instance, const double *values, Error *error)
{
    (void)values;
    return instance_add_machines(instance, "gen4", 4, 3.4, error) &&
           instance_add_machines(instance, "gen3", 8, 2.6, error) &&
           instance_add_machines(instance, "gen2", 12, 1.9, error) &&
           instance_add_machines(instance, "gen1", 8, 1.2, error) &&
           instance_add_jobs(instance, "service", 150, "gamma(2,3)", error) &&
           instance_add_jobs(instance, "batch", 50, "pareto(2,2.5)", error);
}

const Family family_cloud = {
    .name = "cloud",
    .summary = "32 servers of four generations, with services and heavy-tailed batch jobs",
    .build = build_cloud,
};

/* Found by a search for round numbers on which no whole jobs fit the LP at its threshold. */
static bool build_worked(Instance *instance, const double *values, Error *error)
{
    static const int sizes[][2] = {{2, 3}, {6, 32}, {18, 34}, {16, 18}, {12, 16}, {4, 6}};
    (void)values;
    instance->own_k = 1;
    bool ok = instance_add_machines(instance, "top", 1, 10, error) &&
              instance_add_machines(instance, "fast", 2, 4, error) &&
              instance_add_machines(instance, "mid", 7, 2, error) &&
              instance_add_machines(instance, "slow", 2, 1, error) &&
              instance_add_machines(instance, "old", 1, 0.5, error);
    for (int job = 0; ok && job < COUNT_OF(sizes); job++) {
        char size[64];
        snprintf(size, sizeof size, "discrete(%d:0.5,%d:0.5)", sizes[job][0], sizes[job][1]);
        ok = instance_add_jobs(instance, (char[]){(char)('A' + job), '\0'}, 1, size, error);
    }
    return ok;
}

const Family family_worked = {
    .name = "worked",
    .summary = "6 jobs on which the paper's planner takes every kind of step",
    .build = build_worked,
};

/* The share of `total` that falls to one of `parts` nearly equal groups. */
static double share(double total, int parts, int part)
{
    return floor((total + parts - 1 - part) / parts);
}

/* In each scenario one team's jobs are about six times their usual size. */
static bool add_surges(Instance *instance, uint64_t seed, Error *error)
{
    const Roster *jobs = &instance->jobs;
    if ((double)jobs->count * SURGE_SCENARIOS > LIMIT_SCENARIO_SIZES)
        return FAIL(error, "n passes the limit of %d", LIMIT_SCENARIO_SIZES / SURGE_SCENARIOS);
    double *sizes = NEW(double, jobs->count, error);
    bool ok = sizes != NULL;
    for (int scenario = 0; ok && scenario < SURGE_SCENARIOS; scenario++) {
        Random random = random_open(seed, STREAM_FAMILY, scenario, 0);
        for (int job = 0; job < jobs->count; job++) {
            bool surging = roster_group_of(jobs, job) == scenario % jobs->group_count;
            sizes[job] = round(10 * (surging ? 6 : 1) * (0.5 + random_unit(&random))) / 10;
        }
        ok = instance_add_scenario(instance, sizes, jobs->count, error);
    }
    free(sizes);
    return ok;
}

static bool build_correlated(Instance *instance, const double *values, Error *error)
{
    static const char *const teams[SURGE_TEAMS] = {"north", "east", "south", "west"};
    double jobs = values[1] ? values[1] : 4 * values[0];
    if (!instance_add_machines(instance, NULL, values[0], 1, error))
        return false;
    for (int team = 0; team < SURGE_TEAMS && team < jobs; team++)
        if (!instance_add_jobs(instance, teams[team], share(jobs, SURGE_TEAMS, team), NULL, error))
            return false;
    return add_surges(instance, (uint64_t)values[2], error);
}

const Family family_correlated = {
    "correlated",
    "four teams of jobs, of which one surges all together",
    {{"m", "machines", 1, 12},
     {"n", "jobs; 4m by default", 1, 0},
     {"seed", "which instance", 0, 1}},
    build_correlated,
};

static bool add_random_machines(Instance *instance, double count, Random *random, Error *error)
{
    double fast = floor(count * (0.1 + 0.1 * random_unit(random)));
    double medium = floor(count * (0.2 + 0.2 * random_unit(random)));
    double fast_speed = 3 + 0.5 * (double)random_below(random, 7);
    double medium_speed = 1.5 + 0.5 * (double)random_below(random, 3);
    return (fast == 0 || instance_add_machines(instance, "fast", fast, fast_speed, error)) &&
           (medium == 0 ||
            instance_add_machines(instance, "medium", medium, medium_speed, error)) &&
           instance_add_machines(instance, "slow", count - fast - medium, 1, error);
}

static void write_random_law(char *size, size_t room, Random *random)
{
    double mean = 0.5 + 0.1 * (double)random_below(random, 26);
    double spread = 0.3 + 0.1 * (double)random_below(random, 7);
    switch (random_below(random, 6)) {
    case 0:
        snprintf(size, room, "uniform(0,%g)", 2 * mean);
        break;
    case 1:
        snprintf(size, room, "exponential(%g)", mean);
        break;
    case 2:
        snprintf(size, room, "%g*lognormal(0,%g)", mean, spread);
        break;
    case 3:
        snprintf(size, room, "gamma(2,%g)", mean / 2);
        break;
    case 4:
        snprintf(size, room, "pareto(%g,%g)", mean / 2, 2 + spread);
        break;
    default:
        snprintf(size, room, "%g*bernoulli(%g)", 4 * mean, spread / 2);
    }
}

static bool build_random(Instance *instance, const double *values, Error *error)
{
    Random random = random_open((uint64_t)values[2], STREAM_FAMILY, 0, 0);
    double jobs = values[1] ? values[1] : 4 * values[0];
    if (!add_random_machines(instance, values[0], &random, error))
        return false;
    for (int group = 0; group < RANDOM_JOB_GROUPS && group < jobs; group++) {
        char name[] = {(char)('a' + group), '\0'};
        char size[96];
        write_random_law(size, sizeof size, &random);
        if (!instance_add_jobs(instance, name, share(jobs, RANDOM_JOB_GROUPS, group), size, error))
            return false;
    }
    return true;
}

const Family family_random = {
    "random",
    "mixed speeds and mixed laws, to play with",
    {{"m", "machines", 1, 12},
     {"n", "jobs; 4m by default", 1, 0},
     {"seed", "which instance", 0, 1}},
    build_random,
};
