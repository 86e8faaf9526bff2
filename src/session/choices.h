/* What a user can make or choose in a session, as against where in it they are. */
#ifndef SLBR_SESSION_CHOICES_H
#define SLBR_SESSION_CHOICES_H

#include "session/session.h"

/* Only to be compared, across one action. The addresses are of values that never change. */
typedef struct {
    uintptr_t instance;
    uintptr_t hand_plan;
    uintptr_t typed_sizes; /* or 0 */
    uint64_t seed;
    int k;
    int samples;
    Redraw redraw;
    Side sides[2];
} Choices;

Choices choices_of(const Session *session);
bool choices_differ(const Choices *before, const Session *session);

#endif
