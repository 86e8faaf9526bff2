/* A hash table from what a policy knows to its cost from there. */
#ifndef SLBR_EXACT_STATE_TABLE_H
#define SLBR_EXACT_STATE_TABLE_H

#include "exact/kinds.h"

typedef struct {
    int left;     /* the jobs left of each kind, as the digits of one number; not 0 in a table */
    int scenario; /* the first that fits the sizes seen */
    double work[EXACT_MACHINES];
} PolicyState;

typedef struct {
    size_t key_bytes; /* of a state, without the machines that the instance lacks */
    size_t capacity;
    size_t count;
    char *slots; /* keys, each followed by its cost */
} StateTable;

bool state_table_init(StateTable *table, int machines, Error *error);
void state_table_free(StateTable *table);

bool state_table_find(const StateTable *table, const PolicyState *state, double *cost);

/* For a state that is not in it yet. */
bool state_table_add(StateTable *table, const PolicyState *state, double cost, Error *error);

#endif
