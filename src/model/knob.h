/* One number of a group, moved to the next round value. */
#ifndef SLBR_MODEL_KNOB_H
#define SLBR_MODEL_KNOB_H

#include "model/splice.h"

typedef enum {
    KNOB_COUNT,
    KNOB_AMOUNT, /* a machine's speed, or a job's size */
    KNOB_CHANCE, /* of a job's largest size, where it has a few */
} Knob;

/* The group has every knob up to this one. */
Knob knob_last(const Instance *instance, GroupKind kind, int group);

/* A new instance, in O(its size). From a round value, a turn back undoes a turn. */
const Instance *knob_turn(const Instance *old, GroupKind kind, int group, Knob knob, bool up,
                          Error *error);

#endif
