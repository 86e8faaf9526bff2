/* A binary heap in the caller's array, with the item that precedes all others first. Each step
 * takes O(log count). They are inlined, so that the size and the order are compiled in. */
#ifndef SLBR_BASE_HEAP_H
#define SLBR_BASE_HEAP_H

#include <stdbool.h>
#include <string.h>

#include "base/order.h"

#define HEAP_INLINE static inline __attribute__((always_inline))

typedef struct {
    void *items;
    size_t count;
    size_t item_size;
    bool (*precedes)(const void *context, const void *one, const void *other);
    const void *context;
    bool prefetches; /* worth it only far beyond the cache */
} Heap;

#define HEAP(items, count, precedes) ((Heap){items, count, sizeof *(items), precedes, NULL, false})

HEAP_INLINE void *heap_at(Heap heap, size_t place)
{
    return (char *)heap.items + place * heap.item_size;
}

/* Adds an item from outside the array, which must have room for it. The caller counts it. */
HEAP_INLINE void heap_push(Heap heap, const void *item)
{
    size_t place = heap.count;
    for (; place > 0 && heap.precedes(heap.context, item, heap_at(heap, (place - 1) / 2));
         place = (place - 1) / 2)
        memcpy(heap_at(heap, place), heap_at(heap, (place - 1) / 2), heap.item_size);
    memcpy(heap_at(heap, place), item, heap.item_size);
}

/* Replaces the item at `place` by one that does not precede it, and lies outside the array. To take
 * the first item off, replace it by a copy of the last, in a heap that is one shorter. */
HEAP_INLINE void heap_replace(Heap heap, size_t place, const void *item)
{
    size_t child;
    for (; (child = 2 * place + 1) + 1 < heap.count; place = child) {
        if (heap.prefetches && 4 * child + 10 < heap.count) { /* the grandchildren of both */
            __builtin_prefetch(heap_at(heap, 4 * child + 3));
            __builtin_prefetch(heap_at(heap, 4 * child + 7));
            __builtin_prefetch(heap_at(heap, 4 * child + 10));
        }
        child += heap.precedes(heap.context, heap_at(heap, child + 1), heap_at(heap, child));
        if (!heap.precedes(heap.context, heap_at(heap, child), item))
            break;
        memcpy(heap_at(heap, place), heap_at(heap, child), heap.item_size);
    }
    /* The last item may have no sibling. */
    if (child + 1 == heap.count && heap.precedes(heap.context, heap_at(heap, child), item)) {
        memcpy(heap_at(heap, place), heap_at(heap, child), heap.item_size);
        place = child;
    }
    memcpy(heap_at(heap, place), item, heap.item_size);
}

/* For a heap of Keyed. */
static inline bool has_lower_key(const void *context, const void *one, const void *other)
{
    (void)context;
    return ((const Keyed *)one)->key < ((const Keyed *)other)->key;
}

#endif
