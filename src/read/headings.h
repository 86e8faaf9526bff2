/* The unit of time at a heading's end: duration_ms, "time (min)", elapsedMillis, seconds. */
#ifndef SLBR_READ_HEADINGS_H
#define SLBR_READ_HEADINGS_H

typedef struct {
    char text[256];
} Heading;

/* In seconds, or 0 if it names none. */
double heading_unit(const char *heading);
Heading heading_without_unit(const char *heading);

#endif
