#include "reserve/optimize/surrogate.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ASSIGNMENTS = 1024, /* to try them all */
    PASSES = 4,
    SWEEPS = 2, /* of the fluid, in each pass */
};

static const float LARGE = 0.5F;     /* of a simple bound, on the job's slowest machine */
static const float SPILL = 0.4F;     /* of displaced fluid stays */
static const float RESTLESS = 0.01F; /* makes a tie move a job on */
static const float OVERSHOOT = 1.3F;
static const float NEAR_THE_TOP = 0.97F;
static const float ENDLESS = 1e30F;

static bool is_exhaustive(const Problem *problem)
{
    return problem->width > 1 && pow(problem->width, problem->job_count) <= MOST_ASSIGNMENTS;
}

void surrogate_init(Surrogate *surrogate, const Training *training, Arena *arena)
{
    const Problem *problem = training->problem;
    *surrogate = (Surrogate){.training = training, .exhaustive = is_exhaustive(problem)};
    surrogate->levels = lanes_new(arena, problem->machine_count);
    if (problem->width == 1)
        return;
    surrogate->rigid = lanes_new(arena, problem->machine_count);
    surrogate->fluid = lanes_new(arena, problem_slots(problem));
    surrogate->placed = lanes_new(arena, problem_slots(problem));
    surrogate->lumpy = ARENA_NEW(arena, float, problem->job_count);
    surrogate->large_jobs = ARENA_NEW(arena, int, problem->job_count);
}

double surrogate_work(const Problem *problem)
{
    const double overhead = 30;
    if (problem->width == 1)
        return overhead + problem->job_count + 2.0 * problem->machine_count;
    double work = overhead + 20.0 * (double)problem_slots(problem) + 6.0 * problem->machine_count;
    return work + (is_exhaustive(problem) ? 3 * pow(problem->width, problem->job_count) : 0);
}

void surrogate_use(Surrogate *surrogate, const int *layout)
{
    const Problem *problem = surrogate->training->problem;
    surrogate->layout = layout;
    for (int job = 0; problem->width > 1 && job < problem->job_count; job++) {
        const int *slots = layout + (size_t)job * problem->width;
        int slowest = 0;
        for (int slot = 0; slot < problem->width; slot++)
            slowest = slots[slot] > slowest ? slots[slot] : slowest;
        surrogate->lumpy[job] = LARGE * (float)problem->speeds[slowest];
    }
}

LANES_PART void find_top(const Surrogate *surrogate, Lanes *top)
{
    Lanes highest = {0};
    for (int machine = 0; machine < surrogate->training->problem->machine_count; machine++)
        highest = LANES_MAX(highest, surrogate->levels[machine]);
    *top = highest;
}

/* Splits each small job evenly, and lists the jobs that are large in some sample. */
LANES_PART void pour(Surrogate *surrogate, const Lanes *sizes, const float *largest, int width)
{
    const Problem *problem = surrogate->training->problem;
    memset(surrogate->rigid, 0, problem->machine_count * sizeof(Lanes));
    int large_count = 0;
    for (int job = 0; job < problem->job_count; job++) {
        size_t first = (size_t)job * width;
        Lanes small = LANES_WHERE(~LANES_LESS(surrogate->lumpy[job], sizes[job]), sizes[job]);
        small *= 1.0F / (float)width;
        for (int slot = 0; slot < width; slot++) {
            int machine = surrogate->layout[first + slot];
            surrogate->fluid[first + slot] = small;
            surrogate->placed[first + slot] = LANES_OF(0.0F);
            surrogate->levels[machine] += small * problem->slowness[machine];
        }
        surrogate->large_jobs[large_count] = job;
        large_count += largest[job] > surrogate->lumpy[job];
    }
    surrogate->large_count = large_count;
}

/* Lets each small job flow between its machines, from each slot to the one `stride` further. */
LANES_PART void flow(const Surrogate *surrogate, int width, int stride)
{
    const Problem *problem = surrogate->training->problem;
    const float *slowness = problem->slowness;
    Lanes *levels = surrogate->levels;
    const int *slots = surrogate->layout;
    Lanes *fluid = surrogate->fluid;
    for (int left = problem->job_count; left > 0; left--, slots += width, fluid += width) {
        for (int from = 0; from < (width == 2 ? 1 : width); from++) {
            int to = from + stride < width ? from + stride : from + stride - width;
            int source = slots[from];
            int target = slots[to];
            float slow_source = slowness[source];
            float slow_target = slowness[target];
            Lanes amount =
                (levels[source] - levels[target]) * (OVERSHOOT / (slow_source + slow_target));
            amount = LANES_MIN(amount, fluid[from]);
            amount = LANES_MAX(amount, -fluid[to]);
            fluid[from] -= amount;
            fluid[to] += amount;
            levels[source] -= amount * slow_source;
            levels[target] += amount * slow_target;
        }
    }
}

/* Moves a large job to the machine where it should finish first. The large jobs there will stay,
 * but most of the fluid that it displaces will drain away. Ties move it on, which makes room
 * along a path as in cuckoo hashing. */
LANES_PART void settle(const Surrogate *surrogate, const Lanes *sizes, int job, int width)
{
    const float *slowness = surrogate->training->problem->slowness;
    const int *slots = surrogate->layout + (size_t)job * width;
    Lanes *placed = surrogate->placed + (size_t)job * width;
    Lanes size = LANES_WHERE(LANES_LESS(surrogate->lumpy[job], sizes[job]), sizes[job]);
    Lanes soonest = LANES_OF(ENDLESS);
    LaneMask choice = {0};
    for (int slot = 0; slot < width; slot++) {
        int machine = slots[slot];
        Lanes time = size * slowness[machine];
        Lanes alone = surrogate->rigid[machine] - placed[slot] + time;
        Lanes shared = surrogate->levels[machine] - placed[slot] + time * SPILL;
        Lanes finish = LANES_MAX(alone, shared) + placed[slot] * RESTLESS;
        LaneMask sooner = LANES_LESS(finish, soonest);
        soonest = LANES_CHOOSE(sooner, finish, soonest);
        choice = (sooner & slot) | (~sooner & choice);
    }
    for (int slot = 0; slot < width; slot++) {
        int machine = slots[slot];
        Lanes time = LANES_WHERE(((choice ^ slot) - 1) >> 31, size * slowness[machine]);
        Lanes change = time - placed[slot];
        placed[slot] = time;
        surrogate->rigid[machine] += change;
        surrogate->levels[machine] += change;
    }
}

LANES_PART void relax(Surrogate *surrogate, int batch, int width, Lanes *makespan)
{
    const Training *training = surrogate->training;
    size_t first = (size_t)batch * training->problem->job_count;
    const Lanes *sizes = training->sizes + first;
    pour(surrogate, sizes, training->largest + first, width);
    flow(surrogate, width, 1);
    *makespan = LANES_OF(ENDLESS);
    for (int pass = 0; pass < PASSES; pass++) {
        for (int i = 0; i < surrogate->large_count; i++)
            settle(surrogate, sizes, surrogate->large_jobs[i], width);
        for (int sweep = 0; sweep < SWEEPS; sweep++)
            flow(surrogate, width, 1 + (pass * SWEEPS + sweep) % (width - 1));
        Lanes top;
        find_top(surrogate, &top);
        *makespan = LANES_MIN(*makespan, top);
    }
}

/* Tries every assignment in depth-first order. `tops` and `saved` are stacks by job. */
LANES_PART void try_all(Surrogate *surrogate, const Lanes *sizes, Lanes *makespan)
{
    const Problem *problem = surrogate->training->problem;
    int width = problem->width;
    int last = problem->job_count - 1;
    Lanes *levels = surrogate->rigid;
    Lanes *tops = surrogate->fluid;
    Lanes *saved = surrogate->placed;
    int *choices = surrogate->large_jobs;
    memset(levels, 0, problem->machine_count * sizeof(Lanes));
    Lanes best = LANES_OF(ENDLESS);
    tops[0] = LANES_OF(0.0F);
    choices[0] = 0;
    for (int job = 0; job >= 0;) {
        if (choices[job] == width) {
            if (--job >= 0)
                levels[surrogate->layout[job * width + choices[job]++]] = saved[job];
            continue;
        }
        int machine = surrogate->layout[job * width + choices[job]];
        Lanes level = levels[machine] + sizes[job] * problem->slowness[machine];
        Lanes top = LANES_MAX(tops[job], level);
        if (job == last) {
            best = LANES_MIN(best, top);
            choices[job]++;
            continue;
        }
        saved[job] = levels[machine];
        levels[machine] = level;
        tops[++job] = top;
        choices[job] = 0;
    }
    *makespan = best;
}

LANES_KERNEL void surrogate_solve(Surrogate *surrogate, int batch, Lanes *costs)
{
    const Problem *problem = surrogate->training->problem;
    const Lanes *sizes = surrogate->training->sizes + (size_t)batch * problem->job_count;
    memset(surrogate->levels, 0, problem->machine_count * sizeof(Lanes));
    if (problem->width == 1) {
        for (int job = 0; job < problem->job_count; job++) {
            int machine = surrogate->layout[job];
            surrogate->levels[machine] += sizes[job] * problem->slowness[machine];
        }
        find_top(surrogate, costs);
    } else if (surrogate->exhaustive) {
        try_all(surrogate, sizes, costs);
    } else if (problem->width == 2) {
        relax(surrogate, batch, 2, costs);
    } else {
        relax(surrogate, batch, problem->width, costs);
    }
    *costs *= surrogate->training->weights[batch];
}

LANES_KERNEL void surrogate_add_heat(const Surrogate *surrogate, int batch, Lanes *heat)
{
    const Problem *problem = surrogate->training->problem;
    Lanes cut;
    find_top(surrogate, &cut);
    cut *= NEAR_THE_TOP;
    Lanes speed = LANES_OF(1 / ENDLESS);
    for (int machine = 0; machine < problem->machine_count; machine++)
        speed += LANES_WHERE(LANES_LESS(cut, surrogate->levels[machine]),
                             LANES_OF((float)problem->speeds[machine]));
    Lanes price = surrogate->training->weights[batch] / speed;
    for (int machine = 0; machine < problem->machine_count; machine++)
        heat[machine] += LANES_WHERE(LANES_LESS(cut, surrogate->levels[machine]), price);
}
