/* --save NAME: keeps a command's work as a session. List option_save and option_db. */
#ifndef SLBR_CLI_SAVE_H
#define SLBR_CLI_SAVE_H

#include "cli/options.h"
#include "session/session.h"

/* Fails now, before any long work, if the name or the database would be refused, or cannot be
 * written. */
bool save_check(const Call *call, Error *error);

typedef struct {
    ResultKind kind;
    void *value; /* the study's struct, which may be left zeroed: free it as usual */
    const Instance *instance;
    int k;             /* 0 for the instance's own */
    int samples;       /* 0 for the usual number */
    const OwnRow *own; /* plans to keep under their names */
    int own_count;
} SavedStudy;

/* These do nothing without --save. Call them once the output is written: it is kept even if the
 * save fails. */
bool save_plan(Call *call, const Plan *plan, Error *error);
bool save_study(Call *call, SavedStudy study, Error *error);

/* Adds the work if `ok`, and frees it. */
bool save_session(Call *call, Session *work, bool ok, Error *error);

#endif
