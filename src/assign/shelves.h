/* The jobs that the local search may move, kept side by side for each machine, so that several
 * can be weighed at once. Private to assign/. */
#ifndef SLBR_ASSIGN_SHELVES_H
#define SLBR_ASSIGN_SHELVES_H

#include <stddef.h>

enum {
    SHELF_WINDOW = 8, /* slots that are read at once; every shelf has that many */
    MOST_EXITS = 4,
};

typedef struct {
    int first; /* slot */
    int count;
    int room;
    int turn; /* the place of the job to try next */
} Shelf;

/* An "exit" of a job is another machine that it may go to. Two numbers past the last machine
 * stand for the one that the search is relieving, and for none. An empty slot has size 0. */
typedef struct {
    Shelf *of;    /* by machine */
    int width;    /* exits that each slot lists */
    int back;     /* the first of those two numbers */
    int closed;   /* the second */
    double scale; /* from work to the unit of `sizes` */
    float *sizes; /* by slot */
    int *entries;
    int *exits[MOST_EXITS];
    int *exit_counts; /* by entry; it may pass `width` */
} Shelves;

static inline size_t shelves_slots(int entries, int machines)
{
    return 2 * (size_t)entries + (size_t)SHELF_WINDOW * machines;
}

#endif
