#include "cli/experiments.h"

static const Option servers = {"servers", 0, "N", "servers, each with a queue; up to 1e6", NULL};
static const Option load = {"load", 0, "L", "the share of the time that they are busy; below 1",
                            NULL};
static const Option stale = {"stale", 0, "T", "a rule sees lengths that are refreshed every T",
                             NULL};
static const Option service = {"service", 0, "LAW", "a job's service (default exponential(1))",
                               NULL};
static const Option arrivals = {"arrivals", 0, "A", "jobs to measure (default 2e6 to 5e7, by need)",
                                NULL};

static bool run(Call *call, Error *error)
{
    return run_experiment(call, PROCESS_QUEUE, error);
}

const Command command_queue = {
    .name = "queue",
    .operands = "--servers N --load L --rule RULE",
    .summary = "send arriving jobs to queues, with one choice or more",
    .details = "Jobs arrive at the rate N times L over the mean service time.\n"
               "--vary takes servers, load, stale, arrivals, or a rule's d or b.\n"
               "Example: slbr queue --servers 10 --load 0.9 --rule two --rule shortest --stale 10",
    .options = (const Option *const[]){&servers, &load, &option_rule, &stale, &service, &arrivals,
                                       &option_vary, &option_shard, &option_save, &option_db, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV | FORMAT_SVG,
    .run = run,
};
