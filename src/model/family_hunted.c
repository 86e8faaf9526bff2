/* Large gaps that `slbr hunt` found on 3 machines with k=2, with no job that only pads them. */
#include "model/family_rows.h"

static bool add_three_speeds(Instance *instance, double fast, double middle, double slow,
                             Error *error)
{
    return instance_add_machines(instance, "fast", 1, fast, error) &&
           instance_add_machines(instance, "middle", 1, middle, error) &&
           instance_add_machines(instance, "slow", 1, slow, error);
}

static bool build_price(Instance *instance, const double *values, Error *error)
{
    (void)values;
    return add_three_speeds(instance, 5, 3, 2, error) &&
           instance_add_jobs(instance, "a", 1, "discrete(4:0.8,15:0.2)", error) &&
           instance_add_jobs(instance, "b", 1, "discrete(2:0.6,10:0.4)", error) &&
           instance_add_jobs(instance, "c", 1, "discrete(6:0.75,7:0.25)", error);
}

const Family family_hunted_price = {
    .name = "hunted-price",
    .summary = "3 jobs, where two machines each cost 18% more than all three",
    .build = build_price,
};

static bool build_adaptivity(Instance *instance, const double *values, Error *error)
{
    (void)values;
    return add_three_speeds(instance, 3, 2, 1, error) &&
           instance_add_jobs(instance, "a", 1, "discrete(1:0.8,6:0.2)", error) &&
           instance_add_jobs(instance, "b", 1, "discrete(0:2/3,6:1/3)", error) &&
           instance_add_jobs(instance, "c", 1, "discrete(0:0.75,6:0.25)", error) &&
           instance_add_jobs(instance, "d", 2, "2", error);
}

const Family family_hunted_gap = {
    .name = "hunted-gap",
    .summary = "5 jobs, where one machine each costs 40% more than adapting",
    .build = build_adaptivity,
};

static bool build_reserve_wins(Instance *instance, const double *values, Error *error)
{
    (void)values;
    return instance_add_machines(instance, "fast", 1, 2, error) &&
           instance_add_machines(instance, "slow", 2, 1, error) &&
           instance_add_jobs(instance, "a", 1, "discrete(1:0.9,9:0.1)", error) &&
           instance_add_jobs(instance, "b", 1, "discrete(1:0.8,5:0.2)", error) &&
           instance_add_jobs(instance, "c", 1, "2", error);
}

const Family family_reserve_wins = {
    .name = "reserve-wins",
    .summary = "3 jobs, where adapting costs 48% more than reserving two",
    .build = build_reserve_wins,
};

static bool build_adapt_wins(Instance *instance, const double *values, Error *error)
{
    (void)values;
    return add_three_speeds(instance, 6, 3, 2, error) &&
           instance_add_jobs(instance, "a", 1, "discrete(0:2/3,6:1/3)", error) &&
           instance_add_jobs(instance, "b", 1, "discrete(0:1/3,3:2/3)", error) &&
           instance_add_jobs(instance, "c", 1, "2", error);
}

const Family family_adapt_wins = {
    .name = "adapt-wins",
    .summary = "3 jobs, where reserving two costs 11% more than adapting",
    .build = build_adapt_wins,
};
