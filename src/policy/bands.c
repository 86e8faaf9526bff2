#include "policy/bands.h"

#include <math.h>

#include "base/heap.h"

/* A band ends where the speed falls below its first one's by more than `ratio`. */
static bool cut(Bands *bands, const Instance *instance, double ratio)
{
    double least = INFINITY;
    bands->count = 0;
    for (int place = 0; place < instance->machines.count; place++) {
        int machine = bands->machines[place];
        if (instance->speeds[machine] < least) {
            if (bands->count == MOST_BANDS)
                return false;
            bands->first[bands->count++] = place;
            least = instance->speeds[machine] / ratio;
        }
        bands->band_of[machine] = bands->count - 1;
    }
    bands->first[bands->count] = instance->machines.count;
    return true;
}

bool bands_init(Bands *bands, const Instance *instance, Arena *arena, Error *error)
{
    int count = instance->machines.count;
    bands->machines = ARENA_NEW(arena, int, count);
    bands->band_of = ARENA_NEW(arena, int, count);
    if (!arena_ok(arena, error) ||
        !instance_rank_machines(instance, bands->machines, bands->band_of, error))
        return false;
    double ratio = 1;
    while (!cut(bands, instance, ratio))
        ratio = fmax(1.1, ratio * ratio);
    return true;
}

void bands_clear(const Bands *bands, Keyed *heaps, const double *speeds, double size)
{
    for (int place = 0; place < bands->first[bands->count]; place++)
        heaps[place] = (Keyed){size / speeds[bands->machines[place]], bands->machines[place]};
}

void bands_raise(const Bands *bands, Keyed *heaps, int machine, double rise)
{
    int band = bands->band_of[machine];
    int count = bands->first[band + 1] - bands->first[band];
    Keyed *heap = heaps + bands->first[band];
    int place = 0;
    while (heap[place].item != machine)
        place++;
    Keyed raised = {heap[place].key + rise, machine};
    heap_replace(HEAP(heap, count, has_lower_key), place, &raised);
}
