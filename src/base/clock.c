#include "base/clock.h"

#include <time.h>

static _Thread_local double stopped_at;

void clock_set(double seconds)
{
    stopped_at = seconds;
}

double clock_seconds(void)
{
    if (stopped_at > 0)
        return stopped_at;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
