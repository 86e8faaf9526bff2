/* OPT_AD by dynamic programming over what a policy can know: the jobs left, the loads, and with
 * scenarios, which of them fit the sizes seen so far. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "exact/exact.h"

/* Only the first `key_bytes` are stored. */
typedef struct {
    int left;     /* bit j stands for job j */
    int scenario; /* one that fits the sizes seen */
    double work[EXACT_MACHINES];
} State;

typedef struct {
    const Instance *instance;
    Task *task;
    int machines;
    int twins;                    /* bit j is set if job j is like job j - 1 */
    int *fitting[EXACT_JOBS + 1]; /* by depth: scenarios, grouped by the last job's size */

    size_t key_bytes;
    size_t capacity;
    size_t count;
    char *memory; /* of keys, each followed by its cost; `left` is 0 in a free slot */
    Error *error;
    bool failed;
} Planning;

/* The scenarios that are still possible; none where the jobs are independent. */
typedef struct {
    const int *scenarios;
    int count;
    int depth;
} Belief;

static char *slot_of(const Planning *planning, const void *key)
{
    size_t stride = planning->key_bytes + sizeof(double);
    uint64_t hash = 0;
    for (size_t at = 0; at < planning->key_bytes; at += sizeof hash) {
        uint64_t word;
        memcpy(&word, (const char *)key + at, sizeof word);
        hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 32;
    }
    for (hash = hash * UINT64_C(0x9e3779b97f4a7c15) >> 32;; hash++) {
        char *slot = planning->memory + (hash & (planning->capacity - 1)) * stride;
        if (memcmp(slot, &(int){0}, sizeof(int)) == 0 ||
            memcmp(slot, key, planning->key_bytes) == 0)
            return slot;
    }
}

static bool grow(Planning *planning)
{
    size_t stride = planning->key_bytes + sizeof(double);
    Planning larger = *planning;
    larger.capacity = planning->capacity ? 2 * planning->capacity : 1024;
    larger.memory = memory_array(larger.capacity, stride, planning->error);
    if (!larger.memory)
        return false;
    for (size_t i = 0; i < planning->capacity; i++)
        if (memcmp(planning->memory + i * stride, &(int){0}, sizeof(int)) != 0)
            memcpy(slot_of(&larger, planning->memory + i * stride), planning->memory + i * stride,
                   stride);
    free(planning->memory);
    planning->memory = larger.memory;
    planning->capacity = larger.capacity;
    return true;
}

static void remember(Planning *planning, const State *state, double cost)
{
    if (planning->failed || !task_continue(planning->task, planning->error) ||
        (++planning->count > planning->capacity * 3 / 4 && !grow(planning))) {
        planning->failed = true;
        return;
    }
    char *slot = slot_of(planning, state);
    memcpy(slot, state, planning->key_bytes);
    memcpy(slot + planning->key_bytes, &cost, sizeof cost);
}

static double makespan_of(const Planning *planning, const State *state)
{
    double makespan = 0;
    for (int machine = 0; machine < planning->machines; machine++)
        makespan = fmax(makespan, state->work[machine] / planning->instance->speeds[machine]);
    return makespan;
}

/* Machines of one speed are kept in order of work, so that like states are one. */
static State after(const Planning *planning, const State *state, int job, int machine, double size)
{
    const double *speeds = planning->instance->speeds;
    State next = *state;
    next.left &= ~(1 << job);
    double work = next.work[machine] + size;
    for (int other = machine - 1; other >= 0; other--) {
        if (speeds[other] == speeds[machine] && next.work[other] < work) {
            next.work[machine] = next.work[other];
            machine = other;
        }
    }
    next.work[machine] = work;
    return next;
}

static double cost_from(Planning *planning, const State *state, Belief belief);

/* No outcome ends below the makespan so far, so the sum stops once it must pass `beaten`. */
static double try_independent(Planning *planning, const State *state, int job, int machine,
                              double beaten)
{
    const Law *law = instance_law(planning->instance, job);
    double floor = makespan_of(planning, state);
    double cost = floor;
    for (int i = law->outcome_count - 1; i >= 0 && cost < beaten; i--) {
        State next = after(planning, state, job, machine, law->outcomes[i].value);
        cost += law->outcomes[i].probability * (cost_from(planning, &next, (Belief){0}) - floor);
    }
    return cost;
}

static double try_correlated(Planning *planning, const State *state, Belief belief, int job,
                             int machine)
{
    const double *sizes = planning->instance->scenarios + job;
    size_t stride = planning->instance->jobs.count;
    int *group = planning->fitting[belief.depth + 1];
    const Law *law = instance_law(planning->instance, job);
    double cost = 0;
    for (int i = 0; i < law->outcome_count; i++) {
        Belief narrowed = {group, 0, belief.depth + 1};
        for (int at = 0; at < belief.count; at++)
            if (sizes[belief.scenarios[at] * stride] == law->outcomes[i].value)
                group[narrowed.count++] = belief.scenarios[at];
        if (narrowed.count == 0)
            continue;
        State next = after(planning, state, job, machine, law->outcomes[i].value);
        next.scenario = group[0];
        cost += cost_from(planning, &next, narrowed) * narrowed.count / belief.count;
    }
    return cost;
}

static bool is_like_earlier(const Planning *planning, const State *state, int machine)
{
    for (int other = 0; other < machine; other++)
        if (planning->instance->speeds[other] == planning->instance->speeds[machine] &&
            state->work[other] == state->work[machine])
            return true;
    return false;
}

static double cost_from(Planning *planning, const State *state, Belief belief)
{
    if (state->left == 0 || planning->failed)
        return makespan_of(planning, state);
    double best = INFINITY;
    bool worth_keeping = (state->left & (state->left - 1)) != 0;
    const char *slot = worth_keeping ? slot_of(planning, state) : NULL;
    if (slot && memcmp(slot, state, planning->key_bytes) == 0) {
        memcpy(&best, slot + planning->key_bytes, sizeof best);
        return best;
    }
    int firsts = state->left & ~(planning->twins & state->left << 1);
    for (; firsts != 0; firsts &= firsts - 1) {
        int job = __builtin_ctz(firsts);
        for (int machine = 0; machine < planning->machines; machine++)
            if (!is_like_earlier(planning, state, machine))
                best = fmin(best, belief.count > 0
                                      ? try_correlated(planning, state, belief, job, machine)
                                      : try_independent(planning, state, job, machine, best));
    }
    if (worth_keeping)
        remember(planning, state, best);
    return best;
}

bool exact_adaptive(Optima *optima, const Instance *instance, Task *task, Error *error)
{
    int jobs = instance->jobs.count;
    Planning planning = {.instance = instance, .task = task, .error = error};
    planning.machines = instance->machines.count;
    planning.key_bytes = offsetof(State, work) + planning.machines * sizeof(double);
    Arena arena = {0};
    for (int job = 0; job <= jobs; job++) {
        planning.fitting[job] = ARENA_NEW(&arena, int, instance->scenario_count);
        planning.twins |= (job < jobs && exact_is_twin(instance, job)) << job;
    }
    bool ok = arena_ok(&arena, error) && planning.fitting[0] && grow(&planning);
    task_begin(task, "searching policies", 0);
    for (int i = 0; ok && i < instance->scenario_count; i++)
        planning.fitting[0][i] = i;
    if (ok)
        optima->adaptive = cost_from(&planning, &(State){.left = (1 << jobs) - 1},
                                     (Belief){planning.fitting[0], instance->scenario_count, 0});
    free(planning.memory);
    arena_free(&arena);
    return ok && !planning.failed;
}
