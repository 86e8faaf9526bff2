/* The search behind `optimize`. It gathers starts, improves the best of them under a stand-in for
 * the second stage, and lets the real one choose on held-out samples. */
#ifndef SLBR_RESERVE_SEARCH_SEARCH_H
#define SLBR_RESERVE_SEARCH_SEARCH_H

#include "reserve/search/state.h"

/* The result depends on the request alone. Free the reservation even after a failure. */
bool search_run(const SearchRequest *request, Reservation *reservation, OptimizeRecord *record,
                Task *task, Error *error);

#endif
