/* Smoothing (lem:smoothing): a few classes of equal machines that stand in for the real ones.
 *
 * Drop the machines slower than the fastest over m; round the speeds down to powers of two; from
 * the fastest on, pool them until the pool has the power of all closed classes; split the pool's
 * machines into pieces of its slowest speed, and close it as a class. There can be on the order
 * of m^2 pieces, so they are counted and never listed. */
#ifndef SLBR_RESERVE_PAPER_SMOOTHING_H
#define SLBR_RESERVE_PAPER_SMOOTHING_H

#include "model/instance.h"

enum {
    MOST_CLASSES = 32, /* there are at most log2(machines) + 2 rounded speeds */
    NO_CLASS = -1,
};

/* Bit c stands for class c. */
typedef uint32_t ClassSet;

static inline bool class_set_has(ClassSet set, int speed_class)
{
    return (set >> speed_class & 1) != 0;
}

/* The real machines that round down to one speed: order[first] and the next. */
typedef struct {
    double speed;
    int first;
    int machines;
    double real_power;   /* their speeds before rounding, added up */
    double pool_power;   /* of the pool, once they had joined it */
    double closed_power; /* of the classes closed by then, which the pool had to reach */
    int speed_class;     /* NO_CLASS if the pool was left over */
} SpeedLevel;

typedef struct {
    double speed;
    int64_t count; /* smoothed machines, or pieces */
    int first;     /* its real machines are order[first] and the next */
    int machines;
    int first_level;
    int levels;
} SpeedClass;

typedef struct {
    int machine_count;
    int *order; /* real machines by decreasing speed, then by number: used, left over, too slow */
    int *rank;  /* by machine: its place in `order` */
    int used;
    int left_over; /* in a last pool that never closed */
    int too_slow;
    double cutoff; /* a machine slower than this is too slow */

    int level_count;
    SpeedLevel levels[MOST_CLASSES];
    int class_count;
    SpeedClass classes[MOST_CLASSES]; /* fastest first */

    /* The total speed: at the start, and after each step that loses some. */
    double real_power;
    double kept_power;
    double rounded_power;
    double smoothed_power;
} Smoothing;

/* O(machines + groups log groups). */
bool smoothing_make(Smoothing *smoothing, const Instance *instance, Error *error);
void smoothing_free(Smoothing *smoothing);

/* All but `order` and `rank`, so there is nothing to free. O(groups). */
void smoothing_outline(Smoothing *smoothing, const Instance *instance);

static inline double speed_class_power(const SpeedClass *speed_class)
{
    return speed_class->speed * (double)speed_class->count;
}

/* A real machine's level, or -1 if it is too slow; and its class, or NO_CLASS. O(levels). */
int smoothing_level_of(const Smoothing *smoothing, int machine);
int smoothing_class_of(const Smoothing *smoothing, int machine);

/* How many pieces a real machine was split into; 0 if it has no class. */
int64_t smoothing_pieces_of(const Smoothing *smoothing, int machine);

/* The paper's map g: the real machine that a class's piece was cut from. O(levels). */
int smoothing_real_machine(const Smoothing *smoothing, int speed_class, int64_t piece);

#endif
