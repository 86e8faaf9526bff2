/* What `throw`, `queue` and `merge` share. */
#ifndef SLBR_CLI_EXPERIMENTS_H
#define SLBR_CLI_EXPERIMENTS_H

#include "cli/save.h"
#include "process/experiment.h"

extern const Option option_rule;

/* Every option of the command that is named as a part of a Setup goes into it. */
bool run_experiment(Call *call, Process process, Error *error);

/* In the format that was asked for; a part of a sweep is always JSON. */
bool write_experiment(Call *call, const Experiment *experiment, Error *error);

#endif
