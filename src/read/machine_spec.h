/* The machines for an imported history: "8", "2x5,16x1" as count x speed, or a file of them. */
#ifndef SLBR_READ_MACHINE_SPEC_H
#define SLBR_READ_MACHINE_SPEC_H

#include "model/instance.h"
#include "read/amount.h"

/* `unread` gets the headings of a file's other columns, or "". */
bool machine_spec_add(Instance *instance, const char *spec, Notation notation, Name *unread,
                      Error *error);

#endif
