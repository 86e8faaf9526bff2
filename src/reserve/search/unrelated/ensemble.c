#include "reserve/search/unrelated/ensemble.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/order.h"
#include "model/speeds.h"

enum {
    MOVERS_A_MACHINE = 16,
    MOST_MOVERS = 64,
    FIRST_SWEEPS = 4,
    MOST_FILLS = 3, /* passes that look for the level of a split */
};

static const float LONGEST = 1000; /* time, in a sample's unit */
static const double VECTOR_WORK = 4;

static Vector *row_at(const Ensemble *ensemble, size_t row)
{
    return ensemble->rows + row * ensemble->vectors;
}

static int times_row(const Ensemble *ensemble, int place)
{
    return ensemble->instance->machines.count + place;
}

static int sizes_row(const Ensemble *ensemble, int job)
{
    return times_row(ensemble, ensemble->instance->jobs.count * ensemble->width + job);
}

static Vector *vectors_in(Arena *arena, size_t count)
{
    return (Vector *)lanes_new(arena, count * VECTOR_LANES / BATCH + 1);
}

void ensemble_init(Ensemble *ensemble, const Instance *instance, int width, int samples,
                   Arena *arena)
{
    size_t jobs = instance->jobs.count;
    size_t machines = instance->machines.count;
    size_t vectors = samples / VECTOR_LANES;
    size_t changing = machines + jobs * width;
    size_t most_saved = (size_t)least((double)changing, 2.0 * (MOST_MOVERS + 2) * (width + 1));
    *ensemble = (Ensemble){
        .instance = instance,
        .width = width,
        .vectors = (int)vectors,
        .places = ARENA_NEW(arena, CopyPlace, jobs * width),
        .counts = ARENA_NEW(arena, int, jobs),
        .first = ARENA_NEW(arena, int, machines),
        .held = ARENA_NEW(arena, int, machines),
        .rows = vectors_in(arena, (changing + jobs) * vectors),
        .units = vectors_in(arena, vectors),
        .powers = {vectors_in(arena, vectors), vectors_in(arena, vectors)},
        .saved_rows = ARENA_NEW(arena, int, most_saved),
        .saved = vectors_in(arena, most_saved * vectors),
        .is_saved = ARENA_NEW(arena, bool, changing),
        .movers = ARENA_NEW(arena, int, MOST_MOVERS),
        .sample = {0, ARENA_NEW(arena, int, jobs), ARENA_NEW(arena, double, jobs)},
    };
}

int ensemble_place_of(const Ensemble *ensemble, int job, int machine)
{
    for (int place = job * ensemble->width; place < (job + 1) * ensemble->width; place++)
        if (ensemble->places[place].machine == machine)
            return place;
    return VACANT;
}

static void relink(Ensemble *ensemble, int place, int to)
{
    CopyPlace *own = &ensemble->places[place];
    int job = place / ensemble->width;
    if (own->machine != VACANT) {
        int *link = &ensemble->first[own->machine];
        while (*link != place)
            link = &ensemble->places[*link].next;
        *link = own->next;
        ensemble->held[own->machine]--;
        ensemble->counts[job]--;
    }
    own->machine = to;
    if (to == VACANT)
        return;
    double pace = instance_speed_row(ensemble->instance, job).fastest /
                  instance_speed(ensemble->instance, job, to);
    pace = least(pace, 1e12);
    *own = (CopyPlace){to, ensemble->first[to], (float)pace, (float)pow(pace, -1.0 / 7)};
    ensemble->first[to] = place;
    ensemble->held[to]++;
    ensemble->counts[job]++;
}

void ensemble_set(Ensemble *ensemble, const Reservation *reservation)
{
    for (int machine = 0; machine < reservation->machine_count; machine++) {
        ensemble->first[machine] = VACANT;
        ensemble->held[machine] = 0;
    }
    for (int job = 0; job < reservation->job_count; job++) {
        ensemble->counts[job] = 0;
        for (int i = 0; i < ensemble->width; i++) {
            ensemble->places[job * ensemble->width + i].machine = VACANT;
            if (i < reservation->counts[job])
                relink(ensemble, job * ensemble->width + i, reservation_of(reservation, job)[i]);
        }
    }
}

void ensemble_get(const Ensemble *ensemble, Reservation *reservation)
{
    for (int place = 0; place < reservation->job_count * ensemble->width; place++)
        if (ensemble->places[place].machine != VACANT)
            reservation_add(reservation, place / ensemble->width, ensemble->places[place].machine);
}

VECTOR_INLINE Vector eighth(Vector a)
{
    a *= a;
    a *= a;
    return a * a;
}

/* A job's copy, with its rows. */
typedef struct {
    Vector *loads;
    Vector *times;
    float pace;
    float level;
} Arm;

VECTOR_INLINE Vector time_at(const Arm *arm, Vector size)
{
    return vector_min(size * arm->pace, vector_of(LONGEST));
}

VECTOR_INLINE void place_whole(const Arm *arms, int count, int at, Vector size)
{
    Vector lowest = vector_of(INFINITY);
    Vector chosen = {0};
#pragma GCC unroll 2
    for (int i = 0; i < count; i++) {
        Vector load = arms[i].loads[at] -= arms[i].times[at];
        Vector rise = eighth(load + time_at(&arms[i], size)) - eighth(load);
        chosen = vector_choose(rise < lowest, vector_of((float)i), chosen);
        lowest = vector_min(rise, lowest);
    }
#pragma GCC unroll 2
    for (int i = 0; i < count; i++)
        arms[i].loads[at] += arms[i].times[at] =
            vector_where(chosen == (float)i, time_at(&arms[i], size));
}

/* Water-filling: the machines that are above the level drop out, which lowers it for the rest. */
static void place_split(const Arm *arms, int count, int at, Vector size)
{
    Vector height = vector_of(INFINITY);
    Vector poured = vector_of(1e-30F);
    for (int i = 0; i < count; i++)
        arms[i].loads[at] -= arms[i].times[at];
    for (int pass = 0; pass < int_min(count, MOST_FILLS); pass++) {
        Vector water = size;
        Vector breadth = vector_of(1e-30F);
        for (const Arm *arm = arms; arm < arms + count; arm++) {
            VectorMask below = arm->loads[at] <= height * arm->level;
            water += vector_where(below, arm->loads[at] / arm->pace);
            breadth += vector_where(below, vector_of(arm->level / arm->pace));
        }
        height = vector_min(water / breadth, vector_of(1e12F));
    }
    for (const Arm *arm = arms; arm < arms + count; arm++) {
        arm->times[at] = vector_max(height * arm->level - arm->loads[at], vector_of(1e-20F));
        poured += arm->times[at] / arm->pace;
    }
    for (const Arm *arm = arms; arm < arms + count; arm++)
        arm->loads[at] += arm->times[at] =
            vector_min(arm->times[at] / poured * size, vector_of(LONGEST));
}

static void save_row(Ensemble *ensemble, int row)
{
    if (ensemble->is_saved[row])
        return;
    ensemble->is_saved[row] = true;
    memcpy(ensemble->saved + (size_t)ensemble->saved_count * ensemble->vectors,
           row_at(ensemble, row), ensemble->vectors * sizeof(Vector));
    ensemble->saved_rows[ensemble->saved_count++] = row;
}

/* Puts the job where it adds least, in every sample. */
static void settle(Ensemble *ensemble, int job, bool saves)
{
    Arm arms[LIMIT_K];
    int count = 0;
    for (int place = job * ensemble->width; place < (job + 1) * ensemble->width; place++) {
        const CopyPlace *own = &ensemble->places[place];
        if (own->machine == VACANT)
            continue;
        if (saves) {
            save_row(ensemble, own->machine);
            save_row(ensemble, times_row(ensemble, place));
        }
        arms[count++] = (Arm){row_at(ensemble, own->machine),
                              row_at(ensemble, times_row(ensemble, place)), own->pace, own->level};
    }
    const Vector *sizes = row_at(ensemble, sizes_row(ensemble, job));
    SplitRule split = ensemble->instance->split;
    int vectors = ensemble->vectors;
    const Arm pair[] = {arms[0], arms[count > 1]};
    for (int at = 0; split == SPLIT_NONE && count == 2 && at < vectors; at++)
        place_whole(pair, 2, at, sizes[at]);
    for (int at = 0; split == SPLIT_NONE && count != 2 && at < vectors; at++)
        place_whole(arms, count, at, sizes[at]);
    for (int at = 0; split == SPLIT_BEST && at < vectors; at++)
        place_split(arms, count, at, sizes[at]);
    for (int i = 0; split == SPLIT_EVEN && i < count; i++)
        for (int at = 0; at < vectors; at++)
            place_whole(&arms[i], 1, at, sizes[at] / (float)count);
    ensemble->work += VECTOR_WORK * (vectors + 8) * count * (split == SPLIT_BEST ? 4 : 1);
}

static double cost_of(const Ensemble *ensemble, const Vector *powers)
{
    double sum = 0;
    for (int at = 0; at < ensemble->vectors; at++) {
        Vector norm = vector_max(powers[at], vector_of(0));
        for (int lane = 0; lane < VECTOR_LANES; lane++)
            norm[lane] = sqrtf(sqrtf(sqrtf(norm[lane])));
        norm *= ensemble->units[at];
        for (int lane = 0; lane < VECTOR_LANES; lane++)
            sum += norm[lane];
    }
    return sum / (ensemble->vectors * VECTOR_LANES);
}

/* A size becomes the time on the job's fastest machine, in units of the sample's simplest bound.
 * Returns that unit. */
static double take_sample(Ensemble *ensemble, int index)
{
    const Instance *instance = ensemble->instance;
    Sample *sample = &ensemble->sample;
    double unit = 0;
    double total = 0;
    for (int entry = 0; entry < sample->count; entry++) {
        total += sample->sizes[entry] /= instance_speed_row(instance, sample->jobs[entry]).fastest;
        unit = greatest(unit, greatest(sample->sizes[entry], total / instance->machines.count));
    }
    for (int entry = 0; entry < sample->count && unit > 0; entry++)
        row_at(
            ensemble,
            sizes_row(ensemble, sample->jobs[entry]))[index / VECTOR_LANES][index % VECTOR_LANES] =
            (float)(sample->sizes[entry] / unit);
    return unit;
}

void ensemble_draw(Ensemble *ensemble, const SampleSource *source, int first)
{
    const Instance *instance = ensemble->instance;
    int jobs = instance->jobs.count;
    size_t row_bytes = ensemble->vectors * sizeof(Vector);
    double usual = greatest(instance->total_mean / instance_speed_row(instance, 0).total, 1e-300);
    memset(ensemble->rows, 0, sizes_row(ensemble, jobs) * row_bytes);
    memset(ensemble->powers[0], 0, row_bytes);
    for (int index = 0; index < ensemble->vectors * VECTOR_LANES; index++) {
        sample_draw(&ensemble->sample, source, first + index);
        ensemble->units[index / VECTOR_LANES][index % VECTOR_LANES] =
            (float)least(take_sample(ensemble, index) / usual, 1e30);
        ensemble->work += 60.0 * ensemble->sample.count;
    }
    for (int turn = 0; turn < FIRST_SWEEPS * jobs; turn++)
        settle(ensemble, turn % jobs, false);
    for (int machine = 0; machine < instance->machines.count; machine++)
        for (int at = 0; at < ensemble->vectors; at++)
            ensemble->powers[0][at] += eighth(row_at(ensemble, machine)[at]);
    ensemble->cost = cost_of(ensemble, ensemble->powers[0]);
}

static int apply(Ensemble *ensemble, CopyEdit edit)
{
    int place = ensemble_place_of(ensemble, edit.job, edit.from);
    Vector *times = row_at(ensemble, times_row(ensemble, place));
    if (edit.from != VACANT) {
        save_row(ensemble, edit.from);
        save_row(ensemble, times_row(ensemble, place));
        for (int at = 0; at < ensemble->vectors; at++)
            row_at(ensemble, edit.from)[at] -= times[at];
        memset(times, 0, ensemble->vectors * sizeof *times);
    }
    relink(ensemble, place, edit.to);
    return place;
}

static int add_movers(Ensemble *ensemble, int machine, int count)
{
    int place = machine == VACANT ? VACANT : ensemble->first[machine];
    for (int i = 0; place != VACANT && i < MOVERS_A_MACHINE && count < MOST_MOVERS; i++) {
        int job = place / ensemble->width;
        int earlier = 0;
        while (earlier < count && ensemble->movers[earlier] != job)
            earlier++;
        if (earlier == count && ensemble->counts[job] > 1)
            ensemble->movers[count++] = job;
        place = ensemble->places[place].next;
    }
    return count;
}

double ensemble_try(Ensemble *ensemble, const CopyEdit *edits, int count)
{
    int movers = 0;
    for (int i = 0; i < count; i++)
        ensemble->edited[i] = apply(ensemble, edits[i]);
    for (int i = 0; i < count; i++) {
        settle(ensemble, edits[i].job, true);
        movers = add_movers(ensemble, edits[i].from, add_movers(ensemble, edits[i].to, movers));
    }
    for (int i = 0; i < count * ensemble->width; i++) {
        int place = edits[i / ensemble->width].job * ensemble->width + i % ensemble->width;
        movers = add_movers(ensemble, ensemble->places[place].machine, movers);
    }
    for (int i = 0; ensemble->instance->split != SPLIT_EVEN && i < movers; i++)
        settle(ensemble, ensemble->movers[movers - 1 - i], true);
    Vector *powers = ensemble->powers[1];
    memcpy(powers, ensemble->powers[0], ensemble->vectors * sizeof *powers);
    for (int i = 0; i < ensemble->saved_count; i++) {
        const Vector *before = ensemble->saved + (size_t)i * ensemble->vectors;
        const Vector *after = row_at(ensemble, ensemble->saved_rows[i]);
        for (int at = 0; ensemble->saved_rows[i] < times_row(ensemble, 0) && at < ensemble->vectors;
             at++)
            powers[at] += eighth(after[at]) - eighth(before[at]);
    }
    ensemble->work += VECTOR_WORK * ensemble->vectors * 4;
    return ensemble->tried_cost = cost_of(ensemble, powers);
}

static void forget(Ensemble *ensemble)
{
    while (ensemble->saved_count > 0)
        ensemble->is_saved[ensemble->saved_rows[--ensemble->saved_count]] = false;
}

void ensemble_keep(Ensemble *ensemble)
{
    memcpy(ensemble->powers[0], ensemble->powers[1], ensemble->vectors * sizeof(Vector));
    ensemble->cost = ensemble->tried_cost;
    forget(ensemble);
}

void ensemble_undo(Ensemble *ensemble, const CopyEdit *edits, int count)
{
    for (int i = count - 1; i >= 0; i--)
        relink(ensemble, ensemble->edited[i], edits[i].from);
    for (int i = 0; i < ensemble->saved_count; i++)
        memcpy(row_at(ensemble, ensemble->saved_rows[i]),
               ensemble->saved + (size_t)i * ensemble->vectors, ensemble->vectors * sizeof(Vector));
    forget(ensemble);
}
