#include "cli/experiments.h"

static const Option bins = {"bins", 0, "N", "bins, up to 1e8", NULL};
static const Option balls = {"balls", 0, "M", "balls, up to 1e12 (default N)", NULL};
static const Option batch = {"batch", 0, "B", "balls that see the same old loads (default 1)",
                             NULL};
static const Option weights = {"weights", 0, "LAW", "the law of a ball's weight (default 1)", NULL};
static const Option runs = {"runs", 0, "R", "independent runs (default 5 to 1000, by size)", NULL};

static bool run(Call *call, Error *error)
{
    return run_experiment(call, PROCESS_THROW, error);
}

const Command command_throw = {
    .name = "throw",
    .operands = "--bins N --rule RULE",
    .summary = "throw balls into bins, with one choice or more",
    .details = "--vary takes bins, balls, batch, runs, or a rule's d or b.\n"
               "Example: slbr throw --bins 10000 --rule one --rule two",
    .options = (const Option *const[]){&bins, &balls, &option_rule, &batch, &weights, &runs,
                                       &option_vary, &option_shard, &option_save, &option_db, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV | FORMAT_SVG,
    .run = run,
};
