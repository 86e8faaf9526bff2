/* The unit of time at a heading's end: duration_ms, "time (min)", elapsedMillis, seconds. */
#ifndef SLBR_READ_HEADINGS_H
#define SLBR_READ_HEADINGS_H

#include "base/text.h"

/* In seconds, or 0 if it names none. */
double heading_unit(const char *heading);
Phrase heading_without_unit(const char *heading);

#endif
