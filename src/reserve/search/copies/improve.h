/* Three ways to improve the best candidate so far. Each enters what it finds. */
#ifndef SLBR_RESERVE_SEARCH_COPIES_IMPROVE_H
#define SLBR_RESERVE_SEARCH_COPIES_IMPROVE_H

#include "reserve/search/copies/moments.h"
#include "reserve/search/state.h"

/* Simulated annealing on samples, of how many copies each job has and where they are. It runs in
 * stages, each colder than the last and with fresh samples, unless the work is too little. */
bool anneal_on_samples(Search *search, Error *error);

/* The same for the even split, on two or more like machines whose slots are all full. */
bool anneal_on_moments(Search *search, const Moments *moments, Error *error);

/* A descent under the real second stage and over every outcome, if the work is enough to try each
 * copy in several places. On a small instance it mends what the stand-in misjudged. */
bool polish(Search *search, Error *error);

#endif
