/* Rows of the user's own: reservations under a name, and planners outside slbr. The engine runs no
 * command: only the command line has an `ask` that does. */
#ifndef SLBR_STUDY_OWN_H
#define SLBR_STUDY_OWN_H

#include "study/contender.h"

enum {
    MOST_OWN = 12,
    OWN_NAME = 33, /* bytes, which leave a label room for a k */
};

/* It has a plan or a command. */
typedef struct {
    char name[LABEL_SIZE];
    const Plan *plan;
    const char *command;
} OwnRow;

typedef struct {
    int count;
    OwnRow rows[MOST_OWN];
    uint64_t seed; /* that the commands are told */
    double time_limit;

    /* What the row's command reserves. ERROR_FAILED costs only that row. Release it. */
    const Plan *(*ask)(void *context, const OwnRow *row, const Instance *instance, int k,
                       Task *task, Error *error);
    /* Gets each such plan, for the instance of the request; may be NULL. */
    bool (*keep)(void *context, const OwnRow *row, const Plan *plan, int k, Error *error);
    void *context;
} OwnRows;

/* Releases the plans. */
void own_rows_free(OwnRows *own);

/* A usage error unless a row of one's own may be called so. */
bool own_name_check(const char *name, Error *error);

/* Such a name, from a file's. */
ShortText own_name_of_file(const char *path);

/* A seed for outside planners. It follows from the study's, but draws other samples. */
uint64_t own_seed(uint64_t seed);

/* Fails, naming a job, unless a planner with this k could have made the reservation. */
bool own_check_width(const Reservation *reservation, const Instance *instance, int k, Error *error);

#endif
