#include "reserve/paper/trace.h"

#include <stdlib.h>

#include "base/memory.h"

bool shares_add(Shares *shares, JobShare share, Error *error)
{
    if (!GROW(shares->items, shares->capacity, shares->count + 1, error))
        return false;
    shares->items[shares->count++] = share;
    return true;
}

bool bookings_add(Bookings *bookings, Booking booking, Error *error)
{
    if (!GROW(bookings->items, bookings->capacity, bookings->count + 1, error))
        return false;
    bookings->items[bookings->count++] = booking;
    return true;
}

void plan_trace_free(PlanTrace *trace)
{
    free(trace->open.items);
    for (int pass = 0; pass < trace->pass_count; pass++)
        free(trace->passes[pass].open.items);
    free(trace->greedy.items);
    *trace = (PlanTrace){0};
}

const JobShare *shares_of(const Shares *shares, int job)
{
    size_t low = 0;
    for (size_t high = shares->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (shares->items[middle].job + shares->items[middle].count <= job)
            low = middle + 1;
        else
            high = middle;
    }
    return shares->items + low;
}
