#include "reserve/search/copies/clusters.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "model/scenarios.h"
#include "reserve/search/copies/batches.h"

enum {
    ROUNDS = 4,
    TRIES = 4, /* for the place of each new centre */
    FEWEST_MEMBERS = 4,
};

/* One more kind must cut the scatter by this factor. Halving a single cloud seldom does. */
static const double WORTH = 1.15;

typedef struct {
    Clusters *clusters;
    int count;
    double *centres; /* by kind, then job */
    double *masses;  /* by kind */
    int *members;    /* by kind */
    int *kind_of;
    double *scatters; /* by period */
} Sorting;

static bool read_periods(Clusters *clusters, const Instance *instance, Arena *arena, Error *error)
{
    int jobs = clusters->job_count;
    int *scenarios = ARENA_NEW(arena, int, clusters->period_count);
    if (!arena_ok(arena, error))
        return false;
    periods_choose(instance, clusters->period_count, scenarios);
    double all = 0;
    for (int period = 0; period < clusters->period_count; period++) {
        const double *sizes =
            scenario_sizes(instance, scenarios[period], clusters->roots + (size_t)period * jobs);
        for (int job = 0; job < jobs; job++)
            clusters->weights[period] += sizes[job];
        for (int job = 0; job < jobs; job++)
            clusters->roots[(size_t)period * jobs + job] =
                sqrt(sizes[job] / clusters->weights[period]);
        all += clusters->weights[period];
    }
    for (int period = 0; period < clusters->period_count; period++)
        clusters->weights[period] /= all;
    return true;
}

static double *centre_of(const Sorting *sorting, int kind)
{
    return sorting->centres + (size_t)kind * sorting->clusters->job_count;
}

static void find_centres(Sorting *sorting)
{
    const Clusters *clusters = sorting->clusters;
    memset(sorting->masses, 0, sorting->count * sizeof *sorting->masses);
    for (int period = 0; period < clusters->period_count; period++) {
        int kind = sorting->kind_of[period];
        double *centre = centre_of(sorting, kind);
        sorting->masses[kind] += clusters->weights[period];
        double pull = clusters->weights[period] / fmax(sorting->masses[kind], DBL_MIN);
        for (int job = 0; job < clusters->job_count; job++)
            centre[job] += pull * (clusters_roots(clusters, period)[job] - centre[job]);
    }
}

/* Each period goes to the nearest centre. Returns the scatter. */
static double assign_periods(Sorting *sorting)
{
    const Clusters *clusters = sorting->clusters;
    double scatter = 0;
    memset(sorting->members, 0, sorting->count * sizeof *sorting->members);
    for (int period = 0; period < clusters->period_count; period++) {
        double least = INFINITY;
        for (int kind = 0; kind < sorting->count; kind++) {
            double apart = periods_distance(clusters_roots(clusters, period),
                                            centre_of(sorting, kind), clusters->job_count);
            if (apart < least) {
                least = apart;
                sorting->kind_of[period] = kind;
            }
        }
        sorting->members[sorting->kind_of[period]]++;
        scatter += sorting->scatters[period] = clusters->weights[period] * least;
    }
    return scatter;
}

/* In proportion to its scatter, as in k-means++. */
static int draw_period(const Sorting *sorting, double scatter, Random *random)
{
    double left = random_unit(random) * scatter;
    int period = 0;
    while (period + 1 < sorting->clusters->period_count && (left -= sorting->scatters[period]) > 0)
        period++;
    return period;
}

/* Starts from `before`, which has one kind less. Infinite if a kind is left too small. */
static double add_kind(Sorting *sorting, const int *before, Random *random)
{
    const Clusters *clusters = sorting->clusters;
    memcpy(sorting->kind_of, before, clusters->period_count * sizeof *before);
    sorting->count--;
    find_centres(sorting);
    int period = draw_period(sorting, assign_periods(sorting), random);
    memcpy(centre_of(sorting, sorting->count++), clusters_roots(clusters, period),
           clusters->job_count * sizeof(double));
    double scatter = assign_periods(sorting);
    for (int round = 0; round < ROUNDS; round++) {
        find_centres(sorting);
        scatter = assign_periods(sorting);
    }
    for (int kind = 0; kind < sorting->count; kind++)
        if (sorting->members[kind] < FEWEST_MEMBERS)
            return INFINITY;
    return scatter;
}

/* `before` and `after` are room for a kind by period. */
static void choose_kinds(Sorting *sorting, int most, int *before, int *after)
{
    Clusters *clusters = sorting->clusters;
    size_t bytes = clusters->period_count * sizeof(int);
    Random random = random_open(0, STREAM_COPIES, 0, 5);
    find_centres(sorting);
    double to_beat = assign_periods(sorting);
    for (double least = 0; least < INFINITY && sorting->count < most;) {
        sorting->count++;
        to_beat /= WORTH;
        least = INFINITY;
        for (int i = 0; i < TRIES; i++) {
            double scatter = add_kind(sorting, before, &random);
            if (scatter < least) {
                least = scatter;
                memcpy(after, sorting->kind_of, bytes);
            }
        }
        memcpy(before, after, bytes);
        if (least < to_beat) {
            to_beat = least;
            clusters->count = sorting->count;
            memcpy(clusters->kind_of, after, bytes);
        }
    }
}

bool clusters_find(Clusters *clusters, const Instance *instance, int periods, int most,
                   Arena *arena, Error *error)
{
    int jobs = instance->jobs.count;
    periods = periods < instance->scenario_count ? periods : instance->scenario_count;
    *clusters = (Clusters){.count = 1, .period_count = periods, .job_count = jobs};
    clusters->weights = ARENA_NEW(arena, double, periods);
    clusters->roots = ARENA_NEW(arena, double, (size_t)periods *jobs);
    clusters->kind_of = ARENA_NEW(arena, int, periods);
    Sorting sorting = {
        .clusters = clusters,
        .count = 1,
        .centres = ARENA_NEW(arena, double, (size_t)most *jobs),
        .masses = ARENA_NEW(arena, double, most),
        .members = ARENA_NEW(arena, int, most),
        .kind_of = ARENA_NEW(arena, int, periods),
        .scatters = ARENA_NEW(arena, double, periods),
    };
    int *before = ARENA_NEW(arena, int, periods);
    int *after = ARENA_NEW(arena, int, periods);
    if (!read_periods(clusters, instance, arena, error))
        return false;
    choose_kinds(&sorting, most, before, after);
    return true;
}
