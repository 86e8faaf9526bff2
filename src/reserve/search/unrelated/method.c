/* The method for unrelated machines. It starts from the machines that are cheapest for each job at
 * the prices of the mean sizes, and anneals changes of one or two copies. Each stage has fresh
 * samples, so that what one fitted to noise the next does not build on. */
#include <math.h>
#include <stdio.h>

#include "base/order.h"
#include "model/filling.h"
#include "reserve/search/state.h"
#include "reserve/search/unrelated/ensemble.h"

enum {
    MOST_SAMPLES = 512,
    FEWEST_SAMPLES = 16,
    MOST_CELLS = 1 << 24, /* samples times places */
    USUAL_TRIES = 100,    /* for each job, which the samples must leave time for */
    STAGES = 24,
    ENTERED_STAGES = 4, /* the last ones */
    MACHINES_WEIGHED = 64,
};

/* A budget of 1 is about this many nanoseconds with USUAL_JOBS. */
static const double USUAL_WORK = 1e9;
static const double USUAL_JOBS = 50;
static const double SMALL_GROWTH = 1.4;
static const double LARGE_GROWTH = 0.35;
static const double RACE_SHARE = 0.1; /* on top of it */
static const double TRY_WORK = 70;    /* for one sample */

/* As shares of one job's part of the cost. */
static const double FIRST_HEAT = 0.1;
static const double LAST_HEAT = 0.003;

typedef struct {
    Search *search;
    Random random;
    double *prices; /* by machine */
    double *loads;  /* of the mean sizes, in the construction, over their fractional makespan */
    double makespan;
    Ensemble ensemble;
    int moves;
} Annealer;

static bool find_prices(Annealer *own, Error *error)
{
    const Instance *instance = own->search->instance;
    Reservation all = reservation_all(instance);
    Sample means = sample_in(&own->search->scratch, instance);
    Solver *solver = own->search->race.evaluators->solver;
    SolveOptions options = {.effort = EFFORT_BOUND, .task = own->search->task};
    Solution solution;
    if (!arena_ok(&own->search->scratch, error))
        return false;
    for (int job = 0; job < instance->jobs.count; job++) {
        means.jobs[means.count] = job;
        means.sizes[means.count] = instance_law(instance, job)->mean;
        means.count += means.sizes[means.count] > 0;
    }
    if (!solver_solve(solver, &all, &means, &options, &solution, error))
        return false;
    /* A machine that the means leave idle is not free on every day. */
    for (int machine = 0; machine < instance->machines.count; machine++)
        own->prices[machine] =
            (solution.weights ? solution.weights[machine] : 0) + 0.05 / instance->machines.count;
    own->makespan = solution.density > 0 ? solution.density : 1;
    return true;
}

static double price_of(const Annealer *own, int job, int machine)
{
    return own->prices[machine] * instance_time(own->search->instance, job, machine, 1);
}

static int random_machine(Annealer *own, int job)
{
    const Instance *instance = own->search->instance;
    int place = (int)random_below(&own->random, instance_allowed_count(instance, job));
    return instance_allowed_at(instance, job, place);
}

/* A price grows with the machine's load. Chance keeps like jobs from all taking one pair. */
static int choose_cheapest(void *context, Filling *filling, int job)
{
    Annealer *own = context;
    const Instance *instance = filling->instance;
    int allowed = instance_allowed_count(instance, job);
    double size = instance_law(instance, job)->mean / own->makespan / own->search->width;
    double lowest = INFINITY;
    int chosen = filling_next(filling, job, (int)random_below(&own->random, allowed));
    for (int i = 0; chosen != UNMATCHED && i < int_min(allowed, MACHINES_WEIGHED); i++) {
        int machine = allowed > MACHINES_WEIGHED ? random_machine(own, job)
                                                 : instance_allowed_at(instance, job, i);
        double load = own->loads[machine] + instance_time(instance, job, machine, size);
        double cost =
            price_of(own, job, machine) * (1 + load * load) * (1 + 0.1 * random_unit(&own->random));
        if (cost < lowest && filling_admits(filling, job, machine)) {
            lowest = cost;
            chosen = machine;
        }
    }
    if (chosen != UNMATCHED)
        own->loads[chosen] += instance_time(instance, job, chosen, size);
    return chosen;
}

static bool construct(Search *search, Error *error)
{
    Reservation start = {0};
    FillRule rule = {search->width, NULL, choose_cheapest, search->own};
    bool ok = reservation_fill(&start, search->instance, &rule, search->task, error) &&
              search_enter(search, &start, "cheapest machines", CANDIDATE_CONSTRUCTION, error);
    reservation_free(&start);
    return ok;
}

static bool wants(const Search *search, const Planner *planner)
{
    (void)search;
    return !planner->reaches;
}

static bool may_take(const Annealer *own, int job, int machine)
{
    return instance_allows(own->search->instance, job, machine) &&
           ensemble_place_of(&own->ensemble, job, machine) == VACANT;
}

/* A job trades a place for the cheaper of two machines. One of that machine's jobs may take the old
 * one, or lose its copy if the machine is full. Returns the edits, which may be none. */
static int propose(Annealer *own, CopyEdit *edits)
{
    const Ensemble *ensemble = &own->ensemble;
    const Instance *instance = ensemble->instance;
    int place = (int)random_below(&own->random, (int64_t)instance->jobs.count * ensemble->width);
    int job = place / ensemble->width;
    int from = ensemble->places[place].machine;
    int to = random_machine(own, job);
    int rival = random_machine(own, job);
    int way = (int)random_below(&own->random, 8);
    to = price_of(own, job, rival) < price_of(own, job, to) ? rival : to;
    if (way == 0 && instance->split == SPLIT_EVEN && from != VACANT) {
        edits[0] = (CopyEdit){job, from, VACANT};
        return ensemble->counts[job] > 1;
    }
    edits[0] = (CopyEdit){job, from, to};
    bool has_room = machine_has_room(instance, to, ensemble->held[to]);
    if (!may_take(own, job, to) || (has_room && (way < 4 || from == VACANT || !ensemble->held[to])))
        return may_take(own, job, to);
    int other = ensemble->first[to];
    for (int64_t skip = random_below(&own->random, ensemble->held[to]); skip > 0; skip--)
        other = ensemble->places[other].next;
    other /= ensemble->width;
    edits[1] = (CopyEdit){other, to, from};
    return (from == VACANT ? ensemble->counts[other] > 1 : may_take(own, other, from)) ? 2 : 0;
}

static int moves_of(const Search *search, const CopyEdit *edits, int count)
{
    const Reservation *start = search->request->start;
    int moves = 0;
    for (const CopyEdit *edit = edits; search->is_limited && edit < edits + count; edit++)
        moves += (edit->to != VACANT && !reservation_allows(start, edit->job, edit->to)) -
                 (edit->from != VACANT && !reservation_allows(start, edit->job, edit->from));
    return moves;
}

static void try_change(Annealer *own, double heat)
{
    Search *search = own->search;
    Ensemble *ensemble = &own->ensemble;
    CopyEdit edits[2];
    int count = propose(own, edits);
    int moves = own->moves + moves_of(search, edits, count);
    ensemble->work += 200;
    if (count == 0 || (search->is_limited && moves > search->request->most_moves))
        return;
    search->record->changes_tried += search->record->changes_tried < INT_MAX;
    double gain = 1 - ensemble_try(ensemble, edits, count) / ensemble->cost;
    if (!(gain > -heat * random_exponential(&own->random))) {
        ensemble_undo(ensemble, edits, count);
        return;
    }
    ensemble_keep(ensemble);
    own->moves = moves;
    if (gain > 0 && edits->from != VACANT && edits->to != VACANT)
        search_note_change(search,
                           (OptimizeChange){0, count, edits->job, edits->from, edits->to, gain});
}

static bool enter_stage(Annealer *own, int round, Error *error)
{
    Search *search = own->search;
    Reservation reservation;
    char name[sizeof search->record->candidates->name];
    snprintf(name, sizeof name, "search, round %d", round);
    if (!reservation_init(&reservation, search->instance, search->width, error))
        return false;
    ensemble_get(&own->ensemble, &reservation);
    return search_enter(search, &reservation, name, CANDIDATE_SEARCH, error);
}

static bool improve(Search *search, Error *error)
{
    Annealer *own = search->own;
    Ensemble *ensemble = &own->ensemble;
    double jobs = search->instance->jobs.count;
    double room = MOST_CELLS / (jobs * (search->width + 1) + search->instance->machines.count);
    double affordable = search->work / (USUAL_TRIES * TRY_WORK * jobs);
    int samples =
        (int)fmin(fmin(room, MOST_SAMPLES), fmax(affordable, 4 * FEWEST_SAMPLES)) / BATCH * BATCH;
    if (samples < FEWEST_SAMPLES)
        return true;
    ensemble_init(ensemble, search->instance, search->width, samples, &search->scratch);
    bool ok = arena_ok(&search->scratch, error);
    if (ok)
        ensemble_set(ensemble, race_leader(&search->race));
    SampleSource source = {search->instance, search->seed, STREAM_TRAINING, false};
    for (int stage = 0, round = 0; ok && stage < STAGES && !search_is_over(search); stage++) {
        double heat = FIRST_HEAT * pow(LAST_HEAT / FIRST_HEAT, stage / (STAGES - 1.0)) / jobs;
        double end = search->work * (stage + 1) / STAGES;
        /* Too few tries cannot repair what heat breaks, and drawing would take most of the time. */
        bool is_short = affordable < FEWEST_SAMPLES;
        if (stage == 0 || !is_short)
            ensemble_draw(ensemble, &source, stage * samples);
        while (ensemble->work < end && !search_is_over(search))
            try_change(own, is_short || search->is_limited ? 0 : heat);
        search_report(search, (stage + 1.0) / STAGES / (1 + RACE_SHARE), false);
        if (stage + (is_short ? 1 : ENTERED_STAGES) >= STAGES || search_is_over(search))
            ok = enter_stage(own, ++round, error);
    }
    return ok;
}

static bool begin(Search *search, double budget, Error *error)
{
    int machines = search->instance->machines.count;
    double size = search->instance->jobs.count / USUAL_JOBS;
    Annealer *own = search->own = ARENA_NEW(&search->arena, Annealer, 1);
    if (!own)
        return FAIL_MEMORY(error);
    *own = (Annealer){.search = search,
                      .random = random_open(search->seed, STREAM_SEARCH, 0, 0),
                      .prices = ARENA_NEW(&search->arena, double, machines),
                      .loads = ARENA_NEW(&search->arena, double, machines)};
    search->work = budget * USUAL_WORK * pow(size, size < 1 ? SMALL_GROWTH : LARGE_GROWTH);
    double racing = RACE_SHARE * search->work / (instance_is_divisible(search->instance) ? 8 : 1);
    return arena_ok(&search->arena, error) &&
           race_open(&search->race, search->width, racing, error) && find_prices(own, error);
}

const Method method_unrelated = {begin, construct, wants, search_enter_copy, improve};
