#include "reserve/paper/class_program.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

enum {
    BLOCKS_A_STEP = 1024,
    BLOCKS_FOR_THREADS = 8192,
};

bool picks_add(Picks *picks, Pick pick, Error *error)
{
    for (size_t end = picks->count; end > 0 && picks->items[end - 1].block == pick.block; end--) {
        if (picks->items[end - 1].classes == pick.classes) {
            picks->items[end - 1].amount += pick.amount;
            return true;
        }
    }
    if (!GROW(picks->items, picks->capacity, picks->count + 1, error))
        return false;
    picks->items[picks->count++] = pick;
    return true;
}

bool picks_from_jobs(Picks *picks, const Instance *instance, const ClassSet *classes, Error *error)
{
    for (int block = 0; block < instance->block_count; block++) {
        const JobBlock *jobs = &instance->blocks[block];
        for (int job = jobs->first; job < jobs->first + jobs->count; job++) {
            if (!picks_add(picks, (Pick){block, classes[job], 1}, error))
                return false;
        }
    }
    return true;
}

bool program_init(ClassProgram *program, ProgramKind kind, const Instance *instance,
                  const SpeedClass *classes, int class_count, int k, Error *error)
{
    *program = (ClassProgram){.kind = kind, .instance = instance, .class_count = class_count};
    program->set_size = kind == PROGRAM_ADAPTIVE ? 1 : k < class_count ? k : class_count;
    double power = 0;
    for (int index = 0; index < class_count; index++) {
        program->speeds[index] = classes[index].speed;
        program->powers[index] = speed_class_power(&classes[index]);
        power += program->powers[index];
        program->capacities[index] = kind == PROGRAM_SETS ? power : program->powers[index];
    }
    program->tails = NEW(double, (size_t)instance->block_count *(class_count + 1), error);
    return program->tails != NULL;
}

void program_free(ClassProgram *program)
{
    free(program->tails);
    program->tails = NULL;
}

static inline double *tails_of(const ClassProgram *program, int block)
{
    return program->tails + (size_t)block * (program->class_count + 1);
}

bool program_is_hopeless(const ClassProgram *program, double threshold)
{
    const Instance *instance = program->instance;
    if (program->kind == PROGRAM_SETS)
        return instance->total_mean > threshold * program->capacities[program->class_count - 1];
    for (int block = 0; block < instance->block_count; block++) {
        if (program_bars(program, threshold, block, 0))
            return true;
    }
    return false;
}

bool program_for_each(const ClassProgram *program, const Task *task, int count, TaskStep *step,
                      void *context, Error *error)
{
    bool large = program->instance->block_count >= BLOCKS_FOR_THREADS;
    Task inner = {.threads = large ? task_threads(task) : 1, .parent = task};
    return task_for_each(&inner, count, step, context, error);
}

static inline void cut_law(const ClassProgram *program, const Law *law, double *tails)
{
    double tail = law->mean;
    tails[program->class_count] = tail / program->threshold;
    for (int index = program->class_count - 1; index >= 0; index--) {
        if (tail > 0)
            tail = fmin(tail, law_tail(law, program->threshold * program->speeds[index]));
        tails[index] = tail / program->threshold;
    }
}

static bool compute_tails(void *context, int worker, int step, Error *error)
{
    (void)worker;
    (void)error;
    const ClassProgram *program = context;
    const Instance *instance = program->instance;
    int end = (step + 1) * BLOCKS_A_STEP;
    for (int block = step * BLOCKS_A_STEP; block < end && block < instance->block_count; block++)
        cut_law(program, &instance->blocks[block].law, tails_of(program, block));
    return true;
}

bool program_move(ClassProgram *program, double threshold, const Task *task, Error *error)
{
    program->threshold = threshold;
    int steps = (program->instance->block_count + BLOCKS_A_STEP - 1) / BLOCKS_A_STEP;
    return program_for_each(program, task, steps, compute_tails, program, error);
}

void program_add_portions(const ClassProgram *program, Pick pick, RowFill *fill)
{
    const double *tails = tails_of(program, pick.block);
    int next = program->class_count;
    for (int index = next - 1; index >= 0; index--) {
        if (!class_set_has(pick.classes, index))
            continue;
        fill->classes[index] += pick.amount * (tails[next] - tails[index]) / program->powers[index];
        next = index;
    }
    fill->exceptional += pick.amount * tails[next] / program->speeds[next];
}

void program_add_rows(const ClassProgram *program, Pick pick, RowFill *fill)
{
    if (program->kind == PROGRAM_ADAPTIVE) {
        program_add_portions(program, pick, fill);
        return;
    }
    const double *tails = tails_of(program, pick.block);
    int next = program->class_count;
    for (int index = next - 1; index >= 0; index--) {
        fill->classes[index] += pick.amount * tails[next] / program->capacities[index];
        next = class_set_has(pick.classes, index) ? index : next;
    }
    fill->exceptional += pick.amount * tails[next] / program->speeds[next];
}

RowFill program_job_rows(const ClassProgram *program, double threshold, const Law *law,
                         ClassSet classes, bool portions)
{
    double tails[MOST_CLASSES + 1];
    ClassProgram one = *program;
    RowFill fill = {0};
    one.threshold = threshold;
    one.tails = tails;
    cut_law(&one, law, tails);
    (portions ? program_add_portions : program_add_rows)(&one, (Pick){0, classes, 1}, &fill);
    return fill;
}

UnitCosts program_unit_costs(const ClassProgram *program, const RowFill *prices)
{
    UnitCosts units = {0};
    for (int index = 0; index < program->class_count; index++) {
        double unit = prices->classes[index] / program->capacities[index];
        units.opening[index] = prices->exceptional / program->speeds[index];
        if (program->kind == PROGRAM_ADAPTIVE) {
            units.volume[index] = unit;
        } else {
            units.opening[index] += units.volume[index];
            units.volume[index + 1] = units.volume[index] + unit;
        }
    }
    return units;
}

static ClassSet cheapest_class(const ClassProgram *program, const UnitCosts *units, int block)
{
    const double *tails = tails_of(program, block);
    double mean = tails[program->class_count];
    double least = INFINITY;
    int best = 0;
    for (int index = 0; index < program->class_count; index++) {
        if (program_bars(program, program->threshold, block, index))
            break;
        double cost =
            tails[index] * units->opening[index] + (mean - tails[index]) * units->volume[index];
        best = cost <= least ? index : best;
        least = cost <= least ? cost : least;
    }
    return (ClassSet)1 << best;
}

/* The rows from one class of a set up to the next all hold the tail at that next one. */
static ClassSet cheapest_path(const ClassProgram *program, const UnitCosts *units, int block)
{
    const double *tails = tails_of(program, block);
    int spare = program->class_count - program->set_size;

    /* Of the best path whose latest class has left `skipped` classes out. */
    double costs[MOST_CLASSES + 1];
    ClassSet sets[MOST_CLASSES + 1];
    int skipped = 0;
    do {
        costs[skipped] = tails[skipped] * units->opening[skipped];
        sets[skipped] = 0;
    } while (++skipped <= spare);

    /* The last step goes to the end, which follows the slowest class. */
    for (int taken = 1; taken <= program->set_size; taken++) {
        int fewest = taken == program->set_size ? spare : 0;
        for (skipped = spare; skipped >= fewest; skipped--) {
            int to = taken + skipped;
            double least = INFINITY;
            int best = 0;
            for (int before = 0; before <= skipped; before++) {
                double volume = units->volume[to] - units->volume[taken - 1 + before];
                double cost = costs[before] + tails[to] * volume;
                best = cost <= least ? before : best;
                least = cost <= least ? cost : least;
            }
            costs[skipped] = least;
            sets[skipped] = sets[best] | (ClassSet)1 << (taken - 1 + best);
        }
    }
    return sets[spare];
}

ClassSet program_cheapest(const ClassProgram *program, const UnitCosts *units, int block)
{
    if (program->kind == PROGRAM_ADAPTIVE)
        return cheapest_class(program, units, block);
    return cheapest_path(program, units, block);
}

double rows_fullest(const RowFill *fill, int class_count)
{
    double fullest = fill->exceptional;
    for (int index = 0; index < class_count; index++)
        fullest = fmax(fullest, fill->classes[index]);
    return fullest;
}

double rows_priced(const RowFill *fill, const RowFill *prices, int class_count)
{
    double sum = fill->exceptional * prices->exceptional;
    for (int index = 0; index < class_count; index++)
        sum += fill->classes[index] * prices->classes[index];
    return sum;
}

void rows_add(RowFill *sum, double factor, const RowFill *fill, int class_count)
{
    sum->exceptional += factor * fill->exceptional;
    for (int index = 0; index < class_count; index++)
        sum->classes[index] += factor * fill->classes[index];
}
