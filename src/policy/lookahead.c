#include "policy/lookahead.h"

#include <math.h>

#include "policy/turns.h"

typedef struct {
    double work; /* so far */
    Keyed *heaps;
    bool on_script; /* every move and size so far was that of the course's script */
} Progress;

/* One job's score, but for the machine. */
typedef struct {
    const Law *law;
    const OvershootTable *table;
    const double *prices;
    double target;
    double price; /* what a band's price is multiplied by */
    double even;
    double size;
} Scorer;

static const Course *course_of(const Floor *floor)
{
    return floor->preparation->data;
}

bool lookahead_open(Floor *floor, Arena *arena, Error *error)
{
    Progress *progress = floor->state = ARENA_NEW(arena, Progress, 1);
    if (progress && !course_of(floor)->ground->reservation)
        progress->heaps = ARENA_NEW(arena, Keyed, floor->instance->machines.count);
    return arena_ok(arena, error);
}

void lookahead_start(Floor *floor)
{
    const Ground *ground = course_of(floor)->ground;
    Progress *progress = floor->state;
    progress->work = 0;
    progress->on_script = course_of(floor)->script != NULL;
    if (progress->heaps)
        bands_clear(&ground->bands, progress->heaps, floor->instance->speeds, ground->typical_size);
}

void lookahead_learn(Floor *floor, int job, int machine, double size)
{
    Progress *progress = floor->state;
    progress->on_script = progress->on_script && machine == course_of(floor)->script[job] &&
                          size == instance_law(floor->instance, job)->highest;
    progress->work += size;
    if (progress->heaps)
        bands_raise(&course_of(floor)->ground->bands, progress->heaps, machine,
                    instance_time(floor->instance, job, machine, size));
}

static inline Scorer scorer_for(const Floor *floor, int job, int block)
{
    const Course *course = course_of(floor);
    const Progress *progress = floor->state;
    const JobBlock *jobs = &floor->instance->blocks[block];
    const StageCourse *stage = &course->stages[course->blocks[block].stage];
    const Law *law = &jobs->law;
    double expected = course->blocks[block].before + (job - jobs->first) * law->mean;
    double target = stage->target + course->drift * (progress->work - expected);
    return (Scorer){
        .law = law,
        .table = course->ground->tables[block],
        .prices = stage->prices,
        .target = target > floor->makespan ? target : floor->makespan,
        .price = law->mean * (1 - course->fade * (expected - stage->start) / stage->length),
        .even = law->mean > 0 ? law->mean * course->even : 1,
        .size = law->mean > 0 ? law->mean + course->size * (usual_size(law) - law->mean)
                              : course->ground->typical_size,
    };
}

/* Stops short where it cannot be below `least`. */
static inline double score(const Scorer *scorer, int band, double work, double speed, double least)
{
    double pace = 1 / speed;
    double sum = scorer->price * scorer->prices[band] + scorer->even * (work + scorer->size) * pace;
    if (sum >= least)
        return sum;
    double room = scorer->target * speed - work;
    return sum + overshoot(scorer->law, scorer->table, room > 0 ? room : 0) * pace;
}

static int choose_freely(const Floor *floor, const Scorer *scorer)
{
    const Bands *bands = &course_of(floor)->ground->bands;
    const Keyed *heaps = ((const Progress *)floor->state)->heaps;
    double least = INFINITY;
    int chosen = heaps[0].item;
    for (int band = 0; band < bands->count; band++) {
        int machine = heaps[bands->first[band]].item;
        double found =
            score(scorer, band, floor->work[machine], floor->instance->speeds[machine], least);
        chosen = found < least ? machine : chosen;
        least = found < least ? found : least;
    }
    return chosen;
}

static int choose_reserved(const Floor *floor, const Scorer *scorer, int job)
{
    const Course *course = course_of(floor);
    const Reservation *reservation = floor->reservation;
    int first = reservation->first[job];
    double least = INFINITY;
    int chosen = reservation->machines[first];
    for (int place = first; place < first + reservation->counts[job]; place++) {
        int machine = reservation->machines[place];
        double later = course->later ? course->heed_later * course->later[place] : 0;
        double found = score(scorer, course->ground->bands.band_of[machine],
                             floor->work[machine] + later, floor->instance->speeds[machine], least);
        chosen = found < least ? machine : chosen;
        least = found < least ? found : least;
    }
    return chosen;
}

/* The job also pays for the time that it takes, which the jobs to come will lack. */
static int choose_unrelated(const Floor *floor, const Scorer *scorer, int job)
{
    const Instance *instance = floor->instance;
    const Reservation *reservation = floor->reservation;
    const Course *course = course_of(floor);
    const int *machines =
        reservation_is_open(reservation, job) ? NULL : reservation_of(reservation, job);
    double least = INFINITY;
    int chosen = machines ? machines[0] : 0;
    for (int i = 0; i < (machines ? reservation->counts[job] : instance->machines.count); i++) {
        int machine = machines ? machines[i] : i;
        double waste = instance_work(instance, job, machine, 1);
        double found =
            scorer->price * waste / instance->total_speed +
            score(scorer, course->ground->bands.band_of[machine], floor->work[machine] / waste,
                  instance->speeds[machine] / waste, least);
        chosen = found < least ? machine : chosen;
        least = found < least ? found : least;
    }
    return chosen;
}

int lookahead_choose(Floor *floor, int job, int block)
{
    const Ground *ground = course_of(floor)->ground;
    const Progress *progress = floor->state;
    if (progress->on_script && floor->instance->blocks[block].law.mean > 0)
        return course_of(floor)->script[job];
    if (ground_has_only_order(ground))
        return progress->heaps[0].item;
    Scorer scorer = scorer_for(floor, job, block);
    if (floor->instance->unrelated)
        return choose_unrelated(floor, &scorer, job);
    return reservation_is_open(floor->reservation, job) ? choose_freely(floor, &scorer)
                                                        : choose_reserved(floor, &scorer, job);
}
