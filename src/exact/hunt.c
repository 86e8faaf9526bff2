/* Simulated annealing in several chains. They meet after each round, when the worst takes up the
 * sketch of a better one, so nothing depends on which thread ran which. */
#include "exact/hunt.h"

#include <math.h>

#include "exact/adaptive.h"
#include "exact/reservations.h"
#include "exact/set_search.h"

enum {
    CHAINS = 16,
    ROUNDS = 40,
    USUAL_STEPS = 60, /* of a chain in a round */
    LEAST_STEPS = 2,
};

/* A solve's work is in about the time that one move of a policy takes. */
#define USUAL_WORK 1e10
#define MOST_WORK_A_SOLVE 2e7

#define CLUTTER_PRICE 5e-4 /* of a ratio: a kind of job less is worth this much */
#define FIRST_HEAT 0.12    /* as shares of a chain's lead over 1 */
#define LAST_HEAT 0.005
#define LEAST_LEAD 0.03

static const GapKind gap_kinds[] = {
    [HUNT_PRICE] = {"price", "the price of reservation", BEST_K, BEST_OMNISCIENT},
    [HUNT_ADAPTIVITY] = {"adaptivity", "the adaptivity gap", BEST_ONE, BEST_ADAPTIVE},
    [HUNT_RESERVE_WINS] = {"reserve-wins", "the lead of reserving over adapting", BEST_ADAPTIVE,
                           BEST_K},
    [HUNT_ADAPT_WINS] = {"adapt-wins", "the lead of adapting over reserving", BEST_K,
                         BEST_ADAPTIVE},
};

typedef struct {
    Find find;
    double score; /* the ratio, less a little for clutter */
} Trial;

typedef struct {
    Trial now;
    Trial best;
} Chain;

typedef struct {
    const HuntRequest *request;
    Task *task;
    int steps;
    int round;
    _Atomic int64_t tried;
    Chain chains[CHAINS];
} Hunt;

const GapKind *gap_kind_at(int index)
{
    return index >= 0 && index < COUNT_OF(gap_kinds) ? &gap_kinds[index] : NULL;
}

const Instance *find_instance(const Find *find, Error *error)
{
    return sketch_build(&find->sketch, "hunted", find->k, error);
}

static int most_k(HuntGap gap, int k)
{
    return gap == HUNT_ADAPTIVITY ? 1 : k;
}

/* Of the hardest instance of that size. */
static bool work_a_solve(const HuntRequest *request, double *work, Error *error)
{
    Sketch sketch = sketch_varied(request->model, request->machines, request->jobs);
    const Instance *instance = sketch_build(&sketch, NULL, request->k, error);
    if (!instance)
        return false;
    Kinds kinds;
    kinds_find(&kinds, instance, NULL);
    double days = pow(2, request->jobs);
    *work = days * pow(request->machines, request->jobs);
    for (int k = 1; k <= most_k(request->gap, request->k); k++)
        *work += days * set_search_size(instance, &kinds, k) / 8;
    if (request->gap != HUNT_PRICE)
        *work += pow(1 + 2 * request->machines, request->jobs) * request->jobs;
    instance_release(instance);
    return true;
}

bool hunt_check(const HuntRequest *request, Error *error)
{
    HuntGap gap = request->gap;
    double work = INFINITY;
    if (request->machines < 2 || request->jobs < 2)
        return FAIL(error, "a gap needs at least 2 machines and 2 jobs");
    if ((gap == HUNT_PRICE || gap == HUNT_ADAPT_WINS) && request->k >= request->machines &&
        !request->model.slots)
        return FAIL(error, "with k=%d a job reserves all %d machines, which nothing beats",
                    request->k, request->machines);
    if (gap == HUNT_RESERVE_WINS && request->k == 1)
        return FAIL(error, "with k=1 a reservation is itself a policy, so it never wins");
    HuntRequest sized = *request;
    sized.k = request->k < request->machines ? request->k : request->machines;
    if (request->machines <= EXACT_MACHINES && request->jobs <= EXACT_JOBS &&
        !work_a_solve(&sized, &work, error))
        return false;
    return work <= MOST_WORK_A_SOLVE ||
           FAIL(error,
                "instances of %d machines and %d jobs take too long to solve by the thousand; "
                "3 and 7, or 4 and 6, are within reach",
                request->machines, request->jobs);
}

static double score_of(const Find *find)
{
    return find_ratio(find) - CLUTTER_PRICE * sketch_clutter(&find->sketch);
}

/* The policy, which takes longest, is solved only if its bounds let the score reach `needed`. */
static bool weigh(Trial *trial, const Instance *instance, double needed, Task *task, Error *error)
{
    Find *find = &trial->find;
    const GapKind *gap_kind = &gap_kinds[find->gap];
    int k = most_k(find->gap, find->k);
    BestReservations best;
    if (!reservations_solve(&best, instance, k, METHOD_BEST, task, error))
        return false;
    double optima[] = {
        [BEST_ONE] = best.costs[0],
        [BEST_K] = best.costs[k - 1],
        [BEST_OMNISCIENT] = best.omniscient,
        [BEST_ADAPTIVE] = gap_kind->above == BEST_ADAPTIVE ? best.costs[0] : best.omniscient,
    };
    find->above = optima[gap_kind->above];
    find->below = optima[gap_kind->below];
    double *adaptive = gap_kind->above == BEST_ADAPTIVE ? &find->above : &find->below;
    bool ok = find->gap == HUNT_PRICE || score_of(find) < needed ||
              adaptive_within(instance, NULL, adaptive, task, error);
    trial->score = score_of(find);
    return ok;
}

static bool try_sketch(Trial *trial, double needed, const Task *parent, Error *error)
{
    Task task = {.threads = 1, .parent = parent};
    const Instance *instance = find_instance(&trial->find, error);
    trial->score = -INFINITY;
    if (!instance && error->kind == ERROR_FAILED)
        return true; /* its jobs do not fit in the slots that they may use */
    bool ok = instance && weigh(trial, instance, needed, &task, error);
    instance_release(instance);
    return ok;
}

static bool is_stopped(const HuntRequest *request)
{
    return request->stop && *request->stop;
}

/* The first round tries sketches at random, and keeps the best. */
static bool run_chain(void *context, int worker, int index, Error *error)
{
    (void)worker;
    Hunt *hunt = context;
    const HuntRequest *request = hunt->request;
    Chain *chain = &hunt->chains[index];
    Random random = random_open(request->seed, STREAM_SEARCH, index, hunt->round);
    double heat = FIRST_HEAT * pow(LAST_HEAT / FIRST_HEAT, hunt->round / (ROUNDS - 1.0));
    /* One step gives even the earliest stop a find; more, if that sketch does not fit its slots. */
    for (int step = 0; (step < hunt->steps && !(hunt->tried > 0 && is_stopped(request))) ||
                       (step > 0 && isinf(chain->now.score));
         step++) {
        Trial trial = chain->now;
        double needed = trial.score;
        if (hunt->round == 0) {
            trial.find.sketch =
                sketch_random(request->model, request->machines, request->jobs, &random);
        } else {
            sketch_nudge(&trial.find.sketch, &random);
            needed -= heat * fmax(trial.score - 1, LEAST_LEAD) * random_exponential(&random);
        }
        if (!task_continue(hunt->task, error) || !try_sketch(&trial, needed, hunt->task, error))
            return false;
        hunt->tried += isfinite(trial.score) != 0;
        if (trial.score >= needed)
            chain->now = trial;
        if (chain->now.score > chain->best.score)
            chain->best = chain->now;
    }
    return true;
}

/* Returns the best trial of all. */
static const Trial *meet(Hunt *hunt)
{
    Random random = random_open(hunt->request->seed, STREAM_SEARCH, CHAINS, hunt->round);
    Chain *worst = hunt->chains;
    const Chain *best = hunt->chains;
    for (Chain *chain = hunt->chains; chain < hunt->chains + CHAINS; chain++) {
        worst = chain->now.score < worst->now.score ? chain : worst;
        best = chain->best.score > best->best.score ? chain : best;
    }
    const Trial *one = &hunt->chains[random_below(&random, CHAINS)].best;
    const Trial *other = &hunt->chains[random_below(&random, CHAINS)].best;
    worst->now = one->score >= other->score ? *one : *other;
    return &best->best;
}

bool hunt_run(Find *find, const HuntRequest *request, Task *task, Error *error)
{
    double work;
    HuntRequest sized = *request;
    sized.k = request->k < request->machines ? request->k : request->machines;
    if (!hunt_check(request, error) || !work_a_solve(&sized, &work, error))
        return false;
    double steps = fmin(USUAL_STEPS, USUAL_WORK / (CHAINS * ROUNDS * work));
    steps *= request->budget > 0 ? request->budget : 1;
    Hunt hunt = {
        .request = request, .task = task, .steps = (int)fmin(fmax(steps, LEAST_STEPS), INT32_MAX)};
    Trial none = {{.gap = request->gap, .k = sized.k}, -INFINITY};
    for (int i = 0; i < CHAINS; i++)
        hunt.chains[i] = (Chain){none, none};
    task_begin(task, "hunting", (int64_t)CHAINS * ROUNDS);
    for (*find = none.find; hunt.round < ROUNDS && !find->stopped; hunt.round++) {
        if (!task_for_each(task, CHAINS, run_chain, &hunt, error))
            return false;
        *find = meet(&hunt)->find;
        find->tried = hunt.tried;
        find->planned = (int64_t)ROUNDS * CHAINS * hunt.steps;
        find->stopped = is_stopped(request) && find->tried < find->planned;
        if (request->notify)
            request->notify(request->context, find);
    }
    return true;
}
