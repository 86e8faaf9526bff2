/* The connected parts of a reservation graph, as its jobs arrive. */
#ifndef SLBR_PICTURE_PARTS_H
#define SLBR_PICTURE_PARTS_H

#include "trace/scene.h"

enum {
    PARTS_LISTED = 12,
};

typedef struct {
    int machines;
    int jobs;
} Part;

typedef struct {
    int count;                  /* of parts with two machines or more */
    Part largest[PARTS_LISTED]; /* of those, by falling machines */
    int alone;                  /* machines that no job joins to another */
    bool *in_largest;           /* by machine */
    int *growth;                /* the machines of the largest part after 0, 1, 2... arrivals */
    int crowded; /* the arrival, from 1, that first gave a part more jobs than machines; or 0 */
    Arena arena;
} Parts;

/* By union and find: nearly linear. Free the arena even after a failure. */
bool parts_find(Parts *parts, const Arrivals *arrivals, Error *error);

#endif
