#include "reserve/search/copies/improve.h"

#include <math.h>
#include <stdio.h>

#include "reserve/search/copies/proxy.h"

enum {
    STAGES = 24,
    SMALL_SIZE = 32, /* jobs and machines */
    SMALL_RUNS = 3,
    MOST_BATCHES = 96,
    BLUNT_SQUARINGS = 4, /* in the first half of the stages */
    SHARP_SQUARINGS = 5,
    TRIAL_CHANGES = 48,
    MOST_MISSES = 4096, /* proposals in a row that break a limit */
};

static const double MISS_WORK = 60;
static const double DRAW_WORK = 30;       /* for one job in one sample */
static const double DRAW_SHARE = 0.4;     /* of a stage's work, at most */
static const double FEWEST_SHARE = 0.125; /* of the batches, in the first stages */

/* The first temperature, as a share of a change's usual effect, given so many for each slot.
 */
static const double TEMPERATURE = 0.7;
static const double AMPLE_CHANGES = 2000;

/* With less work than this for each copy, changes are priced by the even split, which takes no
 * longer on a larger instance. */
static const double LEAST_SWEEPING_WORK = 500; /* times the copies, again */
static const double LAST_PROGRESS = 0.95;

typedef struct {
    Search *search;
    Batches batches;
    int runs;
    double work;        /* of a run */
    double progress;    /* before the first */
    double temperature; /* of a run's first stage */
    SplitRule split;    /* that prices the changes */
} Annealing;

static void note_change(Search *search, const Layout *layout, const Change *change, double gain)
{
    const Edit *first = change->edits;
    const Edit *last = &change->edits[change->count - 1];
    int jobs = change->count - (first->after == NO_JOB) +
               (last->before != NO_JOB && last->before != first->after);
    int from = change->count > 1 ? layout->machine_of[last[-1].slot] : -1;
    if (last->after != NO_JOB)
        search_note_change(search, (OptimizeChange){0, jobs, last->after, from,
                                                    layout->machine_of[last->slot], gain});
}

static bool find_change(const Search *search, Proxy *proxy, Change *change)
{
    for (int misses = 0; misses < MOST_MISSES && !search_is_over(search); misses++) {
        bool found = layout_propose(proxy->layout, change);
        proxy->work += MISS_WORK * (change->count > 2 ? change->count : 1);
        if (found)
            return true;
    }
    return false;
}

/* It follows the median size of a change's effect. With few changes for each slot there is no time
 * to recover from a high one. */
static double first_temperature(const Annealing *annealing, Proxy *proxy)
{
    double deltas[TRIAL_CHANGES] = {0};
    double before = proxy->work;
    int count = 0;
    for (Change change; count < TRIAL_CHANGES && find_change(annealing->search, proxy, &change);
         count++) {
        proxy_try(proxy, &change, -INFINITY, &deltas[count]);
        deltas[count] = fabs(deltas[count]);
    }
    sort_ascending(deltas, count);
    double each = (proxy->work - before) / fmax(count, 1);
    double changes = annealing->work / fmax(each, 1) / proxy->layout->slot_count;
    return deltas[count / 2] * TEMPERATURE * fmin(1, changes / AMPLE_CHANGES);
}

static void try_changes(Annealing *annealing, Proxy *proxy, int stage)
{
    Search *search = annealing->search;
    double left = 1 - stage / (STAGES - 1.0);
    proxy_reset(proxy, stage < STAGES / 2 ? BLUNT_SQUARINGS : SHARP_SQUARINGS, search->task);
    if (stage == 0)
        annealing->temperature = first_temperature(annealing, proxy);
    double temperature = annealing->temperature * left * left * left;
    for (Change change;
         proxy->work < annealing->work / STAGES && find_change(search, proxy, &change);) {
        double uniform = layout_roll(proxy->layout, 1024) / 1024.0;
        double delta;
        search->record->changes_tried += search->record->changes_tried < INT_MAX;
        if (proxy_try(proxy, &change, temperature * uniform * uniform, &delta) && delta < 0)
            note_change(search, proxy->layout, &change, -delta / (proxy->cost - delta));
    }
}

static bool run_stage(Annealing *annealing, Reservation *reservation, int run, int stage,
                      Error *error)
{
    Search *search = annealing->search;
    Batches *batches = &annealing->batches;
    double share = (stage + 1.0) / STAGES;
    int count = (int)ceil(batches->most_batches * fmax(share * share, FEWEST_SHARE));
    batches_draw(batches, count, search->seed, run * STAGES + stage);
    Layout layout;
    Proxy proxy;
    bool ok = layout_init(&layout, search, reservation, run * STAGES + stage, 2, error) &&
              proxy_init(&proxy, &layout, batches, annealing->split, error);
    if (ok)
        try_changes(annealing, &proxy, stage);
    reservation_free(reservation);
    *reservation = layout.held;
    arena_free(&layout.arena);
    double begun = annealing->progress;
    search_report(search, begun + (LAST_PROGRESS - begun) * (run + share) / annealing->runs, true);
    return ok;
}

static bool run_stages(Annealing *annealing, int run, Error *error)
{
    Search *search = annealing->search;
    Reservation reservation = {0};
    bool ok = layout_copy_leader(search, &reservation, error);
    double copies = (double)reservation_total(&reservation);
    double spare = copies - reservation.job_count; /* with none, all splits are alike */
    bool sweeps = (spare > 0 || search->is_limited) &&
                  annealing->work >= LEAST_SWEEPING_WORK * copies * spare;
    annealing->split = sweeps ? search->instance->split : SPLIT_EVEN;
    for (int stage = 0; ok && stage < STAGES && !search_is_over(search); stage++)
        ok = run_stage(annealing, &reservation, run, stage, error);
    char name[sizeof search->record->candidates->name];
    snprintf(name, sizeof name, "annealing, run %d", run + 1);
    ok = ok && search_enter(search, &reservation, name, CANDIDATE_SEARCH, error);
    reservation_free(&reservation);
    return ok;
}

bool anneal_on_samples(Search *search, Error *error)
{
    int size = search->instance->jobs.count + search->instance->machines.count;
    int runs = size <= SMALL_SIZE ? SMALL_RUNS : 1;
    Annealing annealing = {search, .runs = runs, .work = search->work / runs,
                           .progress = search->record->work};
    int room =
        (int)fmin(DRAW_SHARE * annealing.work / STAGES / (DRAW_WORK * BATCH * size), MOST_BATCHES);
    if (room == 0 || search->instance->total_mean == 0)
        return true;
    bool ok = batches_init(&annealing.batches, search, room, error);
    for (int run = 0; ok && run < runs && !search_is_over(search); run++)
        ok = run_stages(&annealing, run, error);
    arena_free(&search->scratch);
    return ok;
}
