/* One number about balls or queues, asked for in words, as lessons do: KEY RULE [NAME=VALUE ...],
 * such as "max_load two bins=1000". A KEY is an estimate's in JSON, or "percent": of the bins whose
 * load is at least `at`. */
#ifndef SLBR_PROCESS_FIGURE_H
#define SLBR_PROCESS_FIGURE_H

#include "base/statistics.h"
#include "base/task.h"

/* Whether the text begins with a KEY. */
bool figure_is_named(const char *text);

bool figure_check(const char *text, Error *error);

/* The seed is 1. */
bool figure_take(const char *text, Estimate *value, Task *task, Error *error);

#endif
