#include <stdlib.h>

#include "cli/results.h"
#include "read/instance_file.h"

static const Option vary = {
    "vary", 0, "NAME=V,V,...", "k or a family's parameter; 1..4 is a range", NULL, REPEAT_REFUSED};
static const Option shard = {"shard", 0, "I/N", "do part I of N, from 1, for \"merge\"", NULL};

static bool read_shard(const Call *call, SweepRequest *request, Error *error)
{
    const char *text = call_text(call, &shard);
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
    request->shard = (int)part;
    request->shards = (int)parts;
    return true;
}

static bool run(Call *call, Error *error)
{
    SweepRequest request = {0};
    if (!call_require(call, &vary, error) || !read_shard(call, &request, error) ||
        !save_check(call, error))
        return false;
    if (!vary_parse(&request.vary, call_text(call, &vary), error))
        return FAIL_AT(error, "--vary");
    const Instance *instance = call_instance(call, error);
    Sweep sweep = {0};
    bool ok = instance && call_compare_request(call, instance, &request.compare, error);
    request.family = instance_names_family(call->operands[0]) ? call->operands[0] : NULL;
    ok = ok && sweep_run(&sweep, &request, call->task, error) &&
         write_sweep(call, &sweep, instance, error);
    sweep_free(&sweep);
    instance_release(instance);
    return ok;
}

const Command command_sweep = {
    .name = "sweep",
    .operands = "INSTANCE --vary NAME=V,V,...",
    .summary = "compare at each value of k, or of a family's parameter",
    .details =
        "A shard is always written as JSON.\n"
        "Example: slbr sweep coins --vary m=16,64,256 -k 1 --only uniform,list --svg -o m.svg",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options =
        (const Option *const[]){&vary, &option_k, &option_only, &option_samples, &option_redraw,
                                &option_budget, &shard, &option_save, &option_db, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV | FORMAT_SVG,
    .run = run,
};
