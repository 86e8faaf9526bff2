/* What the command line asks the terminal interface to open. A zeroed Launch asks for nothing. */
#ifndef SLBR_SESSION_LAUNCH_H
#define SLBR_SESSION_LAUNCH_H

#include <stdbool.h>
#include <stdint.h>

#include "read/history.h"
#include "read/limit_options.h"

typedef struct {
    const char *instance; /* a file, a history, "-" or a family */
    const char *session;
    const char *lesson;   /* its name or its file */
    const char *homework; /* a sheet's name or file; it comes with a student */
    const char *student;
    const char *answers; /* their file, or NULL for the usual one */
    const char *database;
    int k; /* 0 if not given */
    uint64_t seed;
    bool has_seed;
    int threads;
    bool ascii;
    ImportOptions import; /* for a history; without `machines`, the user is asked */
    LimitOptions limits;
} Launch;

#endif
