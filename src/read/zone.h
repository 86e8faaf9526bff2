/* Time zones by name, from the system's database. tzset() would change them for every thread. */
#ifndef SLBR_READ_ZONE_H
#define SLBR_READ_ZONE_H

#include <stdbool.h>
#include <stdint.h>

/* The seconds that a zone such as "US/Pacific" is ahead of UTC at a time since 1970. False if the
 * system does not know. */
bool zone_offset(const char *name, int64_t time, int *offset);

#endif
