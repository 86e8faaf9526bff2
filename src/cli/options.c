#include "cli/options.h"

#include <stdlib.h>
#include <string.h>

#include "config.h"
#include "format/json_members.h"
#include "model/family.h"
#include "read/instance_file.h"
#include "study/sweep.h"

static const char *planner_word_at(int index)
{
    return planner_at(index) ? planner_at(index)->name : NULL;
}

static const char *contender_word_at(int index)
{
    return contender_at(index).name;
}

static const char *split_word_at(int index)
{
    return ((const char *const[]){"best", "even", NULL})[index];
}

const char *family_word_at(int index)
{
    return family_at(index) ? family_at(index)->name : NULL;
}

const Option option_output = {"output", 'o', "FILE", "write to FILE, whole or not at all", NULL};
const Option option_seed = {"seed", 0, "S", "the seed of all that is random (default 1)", NULL};
const Option option_threads = {"threads", 0, "T", "threads to use (default: every core)", NULL};
const Option option_help = {"help", 'h', NULL, "show this help", NULL};
const Option option_json = {"json", 0, NULL, "write JSON", NULL};
const Option option_csv = {"csv", 0, NULL, "write CSV", NULL};
const Option option_svg = {"svg", 0, NULL, "write a plot as SVG", NULL};

const Option option_k = {NULL, 'k', "K", "machines a job may reserve (default: the family's, or 2)",
                         NULL};
const Option option_samples = {"samples", 0, "N", "realizations to draw (default 1000)", NULL};
const Option option_planner = {"planner", 'a', "PLANNER",
                               "the planner (default optimize; in draw, uniform)", planner_word_at};
const Option option_lp_planner = {"planner", 'a', "PLANNER", "the planner (default: lp-greedy)",
                                  planner_word_at};
const Option option_budget = {"budget", 0, "B", "work for a search, as a multiple of the usual",
                              NULL};
const Option option_db = {"db", 0, "FILE", "the database of sessions (also $SLBR_DB)", NULL};
const Option option_save = {"save", 0, "NAME", "add this work to the session NAME", NULL};
const Option option_only = {"only", 0, "NAME,...", "just these planners and policies",
                            contender_word_at};
const Option option_redraw = {"redraw", 0, NULL, "draw a random reservation anew for each sample",
                              NULL};
const Option option_vary = {
    "vary", 0, "NAME=V,V,...", "run at each value; 1..4 is a range", NULL, REPEAT_REFUSED};
const Option option_shard = {"shard", 0, "I/N", "do part I of N, from 1, for \"merge\"", NULL};

const Option option_slots = {"slots", 0, "S", "the reservations that each machine holds at most",
                             NULL};
const Option option_allowed = {"allowed", 0, "FILE",
                               "job,machine rows: these jobs may use only those", NULL};
const Option option_speeds = {"speeds", 0, "FILE", "job,machine,speed rows: each job's own speeds",
                              NULL};
const Option option_divisible = {"divisible", 0, NULL, "a job may be split among its machines",
                                 NULL};
const Option option_split = {"split", 0, "best|even", "how a divisible job is split (default best)",
                             split_word_at};

bool call_limit_options(const Call *call, LimitOptions *options, Error *error)
{
    int split = -1;
    *options = (LimitOptions){.allowed = call_text(call, &option_allowed),
                              .speeds = call_text(call, &option_speeds),
                              .divisible = call_text(call, &option_divisible) != NULL};
    bool ok = call_int(call, &option_slots, 1, LIMIT_JOBS, &options->slots, error) &&
              call_choice(call, &option_split, &split, error);
    options->split = split < 0 ? SPLIT_NONE : split == 0 ? SPLIT_BEST : SPLIT_EVEN;
    return ok;
}

const Instance *call_instance(const Call *call, Error *error)
{
    LimitOptions limits;
    if (!call_limit_options(call, &limits, error))
        return NULL;
    return limit_options_apply(&limits, instance_open(call->operands[0], call->task, error),
                               call->task, error);
}

bool call_k(const Call *call, const Instance *instance, int *k, Error *error)
{
    *k = instance->default_k;
    return call_int(call, &option_k, 1, LIMIT_K, k, error);
}

bool call_samples(const Call *call, int *samples, Error *error)
{
    *samples = USUAL_SAMPLES;
    return call_int(call, &option_samples, 1, LIMIT_SAMPLES, samples, error);
}

const Planner *call_planner(const Call *call, Error *error)
{
    const char *name = call_text(call, &option_planner);
    return name ? planner_named(name, error) : planner_default();
}

const Planner *call_lp_planner(const Call *call, Error *error)
{
    const char *name = call_text(call, &option_lp_planner);
    return planner_named(name ? name : "lp-greedy", error);
}

bool call_plan_options(const Call *call, const Instance *instance, PlanOptions *options,
                       Error *error)
{
    *options = (PlanOptions){.seed = call->seed};
    return call_k(call, instance, &options->k, error) &&
           call_positive(call, &option_budget, &options->budget, error);
}

void put_version_and_seed(JsonWriter *json, uint64_t seed)
{
    static const Member members[] = {{"seed", .type = MEMBER_SEED}, {0}};
    json_put_text(json, "slbr_version", PACKAGE_VERSION);
    members_write(json, members, &seed);
}

void put_budget(JsonWriter *json, double budget)
{
    json_put_number(json, "budget", budget > 0 ? budget : 1);
}

void put_instance_settings(JsonWriter *json, const Instance *instance)
{
    Phrase limits = instance_limits_text(instance);
    json_put_text(json, "instance", instance->name);
    if (*limits.text)
        json_put_text(json, "limits", limits.text);
}

bool call_shard(const Call *call, int *shard, int *shards, Error *error)
{
    const char *text = call_text(call, &option_shard);
    if (!text)
        return true;
    char *end;
    long part = strtol(text, &end, 10);
    long parts = *end == '/' ? strtol(end + 1, &end, 10) : 0;
    if (*end || part < 1 || part > parts || parts > MOST_SHARDS)
        return FAIL_USAGE(error,
                          "--shard takes I/N with I from 1 to N and N up to %d, not \"%.60s\"",
                          MOST_SHARDS, text);
    if (call_text(call, &option_save))
        return FAIL_USAGE(error, "--save is for a whole sweep, not for a shard");
    *shard = (int)part;
    *shards = (int)parts;
    return true;
}

bool call_choice(const Call *call, const Option *option, int *index, Error *error)
{
    const char *text = call_text(call, option);
    for (int i = 0; text && option->word_at(i); i++) {
        if (strcmp(text, option->word_at(i)) == 0) {
            *index = i;
            return true;
        }
    }
    return !text ||
           FAIL_USAGE(error, "--%s takes %s, not \"%.60s\"", option->name, option->value, text);
}
