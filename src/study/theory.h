/* What the paper's arguments give as numbers, to draw beside the measured ones. */
#ifndef SLBR_STUDY_THEORY_H
#define SLBR_STUDY_THEORY_H

#include "model/restriction.h"

/* ln m / ln ln m, the rate at which the fullest machine grows when a job has one choice. It is of
 * independent jobs that take time 1 or none, about one a machine, on 16 or more equal machines
 * without limits; for any other instance this is 0. */
double theory_one_choice(const Instance *instance);

#endif
