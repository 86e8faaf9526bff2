/* What theory says of a rule as the bins or the servers grow many. */
#ifndef SLBR_PROCESS_FLUID_H
#define SLBR_PROCESS_FLUID_H

#include "process/rule.h"

enum {
    FLUID_LOADS = 24,
};

/* The share of the bins at each load after as many unit balls as bins, from the differential
 * equations of the fluid limit. False for `memory` and `shortest`, which these do not cover. */
bool fluid_shares(const Rule *rule, double shares[FLUID_LOADS]);

/* The rate at which the fullest bin grows with n balls in n bins: ln n / ln ln n for one choice,
 * and ln ln n / ln d for the best of d. It leaves out lower terms. 0 for any other rule, or where n
 * is too small. */
double fluid_growth(const Rule *rule, double bins);

#endif
