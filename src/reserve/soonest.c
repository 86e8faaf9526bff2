#include "reserve/soonest.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

/* A match is played again a little early, so that rounding never makes it late. */
#define EARLY (1 + 1e-9)

enum {
    DEEPEST = 64,
};

/* Match i is between the winners of 2i and 2i + 1, and the machines are the last half. */
typedef struct Match {
    double load;
    double speed;
    double expires; /* the size at which a winner here or below may change */
    int machine;
} Match;

bool soonest_init(Soonest *soonest, const double *speeds, int machine_count, Error *error)
{
    *soonest = (Soonest){.machine_count = machine_count};
    soonest->matches = NEW(Match, 2 * (size_t)machine_count, error);
    if (!soonest->matches)
        return false;
    for (int machine = 0; machine < machine_count; machine++)
        soonest->matches[machine_count + machine] = (Match){0, speeds[machine], -1, machine};
    soonest_clear(soonest);
    return true;
}

void soonest_free(Soonest *soonest)
{
    free(soonest->matches);
    *soonest = (Soonest){0};
}

void soonest_clear(Soonest *soonest)
{
    for (int index = 1; index < soonest->machine_count; index++)
        soonest->matches[index].expires = INFINITY;
    for (int machine = 0; machine < soonest->machine_count; machine++)
        soonest->matches[soonest->machine_count + machine].load = 0;
    soonest->size = INFINITY;
}

static void play(Match *matches, size_t index, double size)
{
    const Match *left = &matches[2 * index];
    const Match *right = left + 1;
    double left_time = (left->load + size) * right->speed;
    double right_time = (right->load + size) * left->speed;
    int right_wins =
        (right_time < left_time) | ((right_time == left_time) & (right->machine < left->machine));
    const Match *winner = left + right_wins;
    const Match *loser = right - right_wins;

    double expires = left->expires > right->expires ? left->expires : right->expires;
    if (loser->speed < winner->speed) {
        double lead = winner->load * loser->speed * EARLY - loser->load * winner->speed;
        double crossing = lead / (winner->speed - loser->speed);
        expires = crossing > expires ? crossing : expires;
    }
    matches[index] = *winner;
    matches[index].expires = expires;
}

/* Plays every expired match, after those that feed it. A negative number awaits its turn. */
static void shrink_to(Soonest *soonest, double size)
{
    int pending[2 * DEEPEST] = {1};
    int count = 1;
    while (count > 0) {
        int index = pending[--count];
        if (index < 0) {
            play(soonest->matches, (size_t)-index, size);
        } else if (soonest->matches[index].expires >= size) {
            pending[count++] = -index;
            pending[count++] = 2 * index;
            pending[count++] = 2 * index + 1;
        }
    }
    soonest->size = size;
}

int soonest_place(Soonest *soonest, double size)
{
    if (size < soonest->size)
        shrink_to(soonest, size);
    int machine = soonest->matches[1].machine;
    size_t leaf = (size_t)soonest->machine_count + (size_t)machine;
    soonest->matches[leaf].load += size;
    for (size_t index = leaf / 2; index > 0; index /= 2)
        play(soonest->matches, index, size);
    return machine;
}
