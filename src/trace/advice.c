#include "trace/advice.h"

#include "model/filling.h"

enum {
    JOBS_TRIED = 3,
    MACHINES_TRIED = 3,
    MANY_COPIES = 20000,
};

typedef struct {
    const AdviceRequest *request;
    Solver *solver;
    const Task *task;
    int trials_left;
    Advice best;
} Search;

static bool is_stuck(const AdviceRequest *request, int entry)
{
    const Reservation *reservation = request->reservation;
    int job = request->sample->jobs[entry];
    if (reservation->counts[job] == instance_allowed_count(request->instance, job))
        return false;
    if (!request->dense)
        return placement_part(request->placement, entry, request->placement->fullest[0]) > 0;
    for (int i = 0; i < reservation->counts[job]; i++)
        if (!request->dense[reservation_of(reservation, job)[i]])
            return false;
    return true;
}

static bool comes_before(const Sample *sample, int a, int b)
{
    return sample->sizes[a] != sample->sizes[b] ? sample->sizes[a] > sample->sizes[b] : a < b;
}

/* By falling size, from -1; and -1 after the last. */
static int next_stuck(const AdviceRequest *request, int previous)
{
    const Sample *sample = request->sample;
    int next = -1;
    for (int entry = 0; entry < sample->count; entry++)
        if ((previous < 0 || comes_before(sample, previous, entry)) &&
            (next < 0 || comes_before(sample, entry, next)) && is_stuck(request, entry))
            next = entry;
    return next;
}

static bool is_better(const Advice *advice, const Advice *best)
{
    if (!best->found || advice->needs_slot != best->needs_slot)
        return !best->found || best->needs_slot;
    return advice->makespan < best->makespan * (1 - 1e-9);
}

static bool solve_with(const Search *search, NewCopy copy, double *makespan, Error *error)
{
    const AdviceRequest *request = search->request;
    Reservation changed;
    Solution solution;
    if (!copy_make(&changed, request->instance, request->reservation, copy, error))
        return false;
    bool ok = solver_solve(search->solver, &changed, request->sample,
                           &(SolveOptions){.task = search->task}, &solution, error);
    reservation_free(&changed);
    if (ok)
        *makespan = solution.makespan;
    return ok;
}

static bool try_copy(Search *search, Advice advice, Error *error)
{
    if (!solve_with(search, advice.copy, &advice.makespan, error))
        return false;
    search->trials_left--;
    if (advice.makespan < search->request->solution->lower_bound * (1 - 1e-6) &&
        is_better(&advice, &search->best))
        search->best = advice;
    return true;
}

/* On the emptiest machines, and on the emptiest that has a free slot. */
static bool try_job(Search *search, int job, Error *error)
{
    const AdviceRequest *request = search->request;
    const Instance *instance = request->instance;
    int tried = 0;
    bool fitted = false;
    for (int rank = instance->machines.count - 1; rank > 0 && search->trials_left > 0; rank--) {
        int machine = request->placement->fullest[rank];
        bool full =
            instance->slots &&
            !machine_has_room(instance, machine, holdings_count(request->holdings, machine));
        if ((tried >= MACHINES_TRIED && (full || fitted)) ||
            (request->dense && request->dense[machine]) ||
            !instance_allows(instance, job, machine) ||
            reservation_allows(request->reservation, job, machine))
            continue;
        tried++;
        fitted |= !full;
        Advice advice = {.found = true, .copy = {job, machine, -1}, .needs_slot = full};
        if (!try_copy(search, advice, error))
            return false;
    }
    return true;
}

/* A swap adds no copy, so it loses a tie. */
static bool costs_less(Eviction a, Eviction b)
{
    return a.makespan < b.makespan * (a.swaps < b.swaps ? 1 + 1e-9 : 1 - 1e-9);
}

static bool try_evictions(Search *search, Error *error)
{
    const AdviceRequest *request = search->request;
    Advice *best = &search->best;
    NewCopy copy = best->copy;
    int held = holdings_count(request->holdings, copy.machine);
    for (int i = 0; i < held && best->eviction_count < ADVICE_EVICTIONS; i++) {
        copy.displaced = holdings_of(request->holdings, copy.machine)[i];
        Eviction eviction = {copy.displaced, request->reservation->counts[copy.displaced] == 1, 0};
        if (eviction.swaps && copy_exchange(request->instance, request->reservation, copy) < 0)
            continue;
        if (!solve_with(search, copy, &eviction.makespan, error))
            return false;
        int place = best->eviction_count++;
        for (; place > 0 && costs_less(eviction, best->evictions[place - 1]); place--)
            best->evictions[place] = best->evictions[place - 1];
        best->evictions[place] = eviction;
    }
    return true;
}

bool advice_find(Advice *advice, const AdviceRequest *request, const Task *task, Error *error)
{
    const Reservation *reservation = request->reservation;
    bool large = reservation->first[reservation->job_count] > MANY_COPIES;
    Search search = {.request = request,
                     .solver = solver_new(request->instance, error),
                     .task = task,
                     .trials_left = large ? 1 : JOBS_TRIED * (MACHINES_TRIED + 1)};
    bool ok = search.solver != NULL;
    for (int i = 0, entry = -1; ok && i < JOBS_TRIED && (entry = next_stuck(request, entry)) >= 0;
         i++)
        ok = try_job(&search, request->sample->jobs[entry], error);
    if (ok && search.best.needs_slot && !large)
        ok = try_evictions(&search, error);
    solver_free(search.solver);
    *advice = search.best;
    return ok;
}
