#ifndef SLBR_BASE_CLOCK_H
#define SLBR_BASE_CLOCK_H

/* Seconds from an arbitrary start; never runs backwards. */
double clock_seconds(void);

/* For tests: stops the calling thread's clock at this time. 0 lets it run again. Other threads keep
 * the true time, so that their deadlines still come. */
void clock_set(double seconds);

#endif
