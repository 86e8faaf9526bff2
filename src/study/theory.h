/* What the paper's arguments give as numbers, to draw beside the measured ones. */
#ifndef SLBR_STUDY_THEORY_H
#define SLBR_STUDY_THEORY_H

#include "model/instance.h"

/* ln m / ln ln m, the rate at which one choice costs more; 0 where m is too small for it. */
double theory_one_choice(double machines);

/* For the family `price`: a proved lower bound on every reservation with fewer machines a job than
 * there are classes, by the counting argument of relporlb-thm. */
double theory_price_bound(const Instance *price);

#endif
