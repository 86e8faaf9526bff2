/* The options and the operands that several commands share. */
#ifndef SLBR_CLI_OPTIONS_H
#define SLBR_CLI_OPTIONS_H

#include "cli/command.h"
#include "read/limit_options.h"
#include "study/compare.h"

enum {
    USUAL_SAMPLES = 1000,
};

/* Every command has these; those of the formats, if it has the format. */
extern const Option option_output;
extern const Option option_seed;
extern const Option option_threads;
extern const Option option_help;
extern const Option option_json;
extern const Option option_csv;
extern const Option option_svg;

extern const Option option_k;
extern const Option option_samples;
extern const Option option_planner;
extern const Option option_lp_planner;
extern const Option option_budget;
extern const Option option_db;
extern const Option option_save;
extern const Option option_only;
extern const Option option_redraw;
extern const Option option_vary;
extern const Option option_shard;

extern const Option option_slots;
extern const Option option_allowed;
extern const Option option_speeds;
extern const Option option_divisible;
extern const Option option_split;

#define LIMIT_OPTIONS                                                                              \
    &option_slots, &option_allowed, &option_speeds, &option_divisible, &option_split

bool call_limit_options(const Call *call, LimitOptions *options, Error *error);

/* For completing INSTANCE. */
const char *family_word_at(int index);

/* The first operand: a family, a file or "-", under the limits that flags give. Release it. */
const Instance *call_instance(const Call *call, Error *error);

/* -k, or else the instance's own. */
bool call_k(const Call *call, const Instance *instance, int *k, Error *error);

/* --samples, or else USUAL_SAMPLES. */
bool call_samples(const Call *call, int *samples, Error *error);

/* -a, or else the default planner. */
const Planner *call_planner(const Call *call, Error *error);

/* For option_lp_planner: -a, or else lp-greedy. */
const Planner *call_lp_planner(const Call *call, Error *error);

/* -k, --seed and --budget. */
bool call_plan_options(const Call *call, const Instance *instance, PlanOptions *options,
                       Error *error);

/* What a result depends on, into its JSON, under the keys that a comparison has. */
void put_version_and_seed(JsonWriter *json, uint64_t seed);
void put_budget(JsonWriter *json, double budget);
void put_instance_settings(JsonWriter *json, const Instance *instance);

/* --shard; it leaves both as they are if that was not given. */
bool call_shard(const Call *call, int *shard, int *shards, Error *error);

/* One of the option's words, as its index; it leaves *index as it is if it was not given. */
bool call_choice(const Call *call, const Option *option, int *index, Error *error);

#endif
