#ifndef SLBR_BASE_CLOCK_H
#define SLBR_BASE_CLOCK_H

/* Seconds from an arbitrary start; never runs backwards. */
double clock_seconds(void);

#endif
