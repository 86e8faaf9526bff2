/* Synthetic instances with limits on a reservation, or with unrelated machines. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "model/family_rows.h"
#include "model/restriction.h"
#include "model/speeds.h"

enum {
    TASKS = 3,
    STEPS = 48,
    COLD_TOKENS = 10,
    HOT_TOKENS = 80,
    MOST_SITES = 2000,
};

/* Of every six experts, one is hot in each task. */
static void choose_hot(int *task_of, int experts, Random *random)
{
    for (int expert = 0; expert < experts; expert++) {
        int other = (int)random_below(random, expert + 1);
        task_of[expert] = task_of[other];
        task_of[other] = expert % (2 * TASKS);
    }
}

static bool add_steps(Instance *instance, uint64_t seed, Error *error)
{
    int experts = instance->jobs.count;
    Random random = random_open(seed, STREAM_FAMILY, 0, 0);
    int *task_of = NEW(int, experts, error);
    double *tokens = task_of ? NEW(double, experts, error) : NULL;
    bool ok = tokens != NULL;
    if (ok)
        choose_hot(task_of, experts, &random);
    for (int step = 0; ok && step < STEPS; step++) {
        for (int expert = 0; expert < experts; expert++)
            tokens[expert] = round((task_of[expert] == step % TASKS ? HOT_TOKENS : COLD_TOKENS) *
                                   (0.75 + 0.5 * random_unit(&random)));
        ok = instance_add_scenario(instance, tokens, experts, error);
    }
    free(task_of);
    free(tokens);
    return ok;
}

static bool build_hot_experts(Instance *instance, const double *values, Error *error)
{
    double experts = values[1] ? values[1] : 2 * values[0];
    if (experts * STEPS > LIMIT_SCENARIO_SIZES)
        return FAIL(error, "n passes the limit of %d", LIMIT_SCENARIO_SIZES / STEPS);
    instance->split = SPLIT_BEST;
    bool ok = instance_add_machines(instance, NULL, values[0], 1, error) &&
              instance_set_slots(instance, values[2], error);
    for (int expert = 0; ok && expert < experts; expert++) {
        char name[16];
        snprintf(name, sizeof name, "e%d", expert);
        ok = instance_add_jobs(instance, name, 1, NULL, error);
    }
    return ok && add_steps(instance, (uint64_t)values[3], error);
}

const Family family_hot_experts = {
    "hot-experts",
    "divisible experts in few slots; which ones are hot shifts with the task",
    {{"m", "machines", 1, 8},
     {"n", "experts; 2m by default", 1, 0},
     {"slots", "of each machine", 1, 3},
     {"seed", "which instance", 0, 3}},
    build_hot_experts,
};

/* With s shared machines, both random picks of a job are shared with chance (s/(s+1))^2, so those
 * machines carry about 2 sites/s each, while a site's own machine could do with about 2. */
static bool build_restricted(Instance *instance, const double *values, Error *error)
{
    double sites = values[0];
    double shared = values[1] ? values[1] : floor(sqrt(sites));
    if (sites > MOST_SITES)
        return FAIL(error, "sites passes the limit of %d", MOST_SITES);
    bool ok = instance_add_machines(instance, "shared", shared, 1, error) &&
              instance_add_machines(instance, "own", sites, 1, error);
    for (int site = 0; ok && site < sites; site++) {
        char name[16];
        snprintf(name, sizeof name, "site%d", site + 1);
        Name own = roster_name(&instance->machines, (int)shared + site);
        ok = instance_add_jobs(instance, name, 4, "bernoulli(0.5)", error) &&
             instance_set_only(instance, (const char *const[]){"shared", own.text}, 2, error);
    }
    return ok;
}

const Family family_restricted = {
    "restricted",
    "each site may use its own machine or a few shared ones, which random picks crowd",
    {{"sites", "each with a machine and four jobs", 1, 12},
     {"shared", "machines; the root of sites by default", 1, 0}},
    build_restricted,
};

/* No order of the machines suits every job: each kind is the fastest for some. */
static bool build_gpus(Instance *instance, const double *values, Error *error)
{
    static const struct {
        const char *name;
        NamedSpeed speeds[3];
    } models[] = {
        {"vision", {{"new", 10}, {"mid", 4}, {"old", 1}}},
        {"text", {{"new", 8}, {"mid", 6}, {"old", 1}}},
        {"speech", {{"new", 2}, {"mid", 6}, {"old", 1}}},
        {"tables", {{"new", 2}, {"mid", 1}, {"old", 5}}},
    };
    bool ok = true;
    for (int kind = 0; ok && kind < COUNT_OF(models->speeds); kind++)
        ok = instance_add_machines(instance, models->speeds[kind].machine, values[0], 1, error);
    for (int i = 0; ok && i < COUNT_OF(models); i++)
        ok = instance_add_jobs(instance, models[i].name, values[1] ? values[1] : 2 * values[0],
                               "exponential(10)", error) &&
             instance_set_speeds(instance, models[i].speeds, COUNT_OF(models->speeds), error);
    return ok;
}

const Family family_gpus = {
    "gpus",
    "unrelated machines: each job has its own speed on each GPU",
    {{"m", "GPUs of each of three kinds", 1, 3},
     {"n", "jobs of each of four kinds; 2m by default", 1, 0}},
    build_gpus,
};
