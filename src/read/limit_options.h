/* Limits on a reservation that are given beside an instance, as flags. */
#ifndef SLBR_READ_LIMIT_OPTIONS_H
#define SLBR_READ_LIMIT_OPTIONS_H

#include "base/task.h"
#include "model/instance.h"
#include "read/text_file.h"

/* Zeroed, they change nothing. */
typedef struct {
    int slots;
    const char *allowed; /* a file of job,machine rows */
    const char *speeds;  /* a file of job,machine,speed rows */
    bool divisible;
    SplitRule split; /* SPLIT_NONE keeps the instance's */
} LimitOptions;

static inline bool limit_options_given(const LimitOptions *options)
{
    return options->slots || options->allowed || options->speeds || options->divisible ||
           options->split;
}

/* The instance under these limits. It releases the one that it is given, and passes NULL on. */
const Instance *limit_options_apply(const LimitOptions *options, const Instance *instance,
                                    Task *task, Error *error);

/* A new instance, in which the jobs that the rows of job,machine,speed name have those speeds. */
const Instance *instance_with_speeds(const Instance *instance, const TextFile *file, Error *error);

#endif
