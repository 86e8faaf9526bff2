#include "exercise/parts.h"

#include <string.h>

#include "model/outcomes.h"

enum {
    MOST_SIZES = 64, /* of one job */
    MOST_REDRAWS = 10000,
    CHANCE_STEPS = 1 << 20,
};

void prose_add_machines(Prose *prose, const Instance *instance, int set)
{
    for (int rest = set; rest; rest &= rest - 1)
        prose_add(prose, "%s%s", rest == set ? "" : ", ",
                  roster_name(&instance->machines, lowest_of(rest)).text);
}

static bool is_planned_ahead(const Exercise *exercise)
{
    return exercise->kind == &reserve_exercise || exercise->kind == &adapt_exercise;
}

Prose exercise_size_text(const Exercise *exercise, int job)
{
    const Law *law = instance_law(exercise->instance, job);
    Prose prose = {0};
    if (!is_planned_ahead(exercise) || exercise->placed.rows[job]) {
        prose_add(&prose, "%g", exercise->sizes[job]);
        return prose;
    }
    for (int i = 0; i < law->outcome_count; i++) {
        prose_add(&prose, "%s%g", i ? " or " : "", law->outcomes[i].value);
        if (law->outcome_count > 1)
            prose_add(&prose, " (%.3g%%)", 100 * law->outcomes[i].probability);
    }
    return prose;
}

double outcome_sizes(const Exercise *exercise, int outcome, double *sizes)
{
    Sample sample = {0, (int[EXERCISE_JOBS]){0}, (double[EXERCISE_JOBS]){0}};
    double chance = outcomes_get(exercise->instance, outcome, &sample);
    sample_to_sizes(&sample, sizes, exercise->jobs);
    return chance;
}

Prose exercise_days_text(const Exercise *exercise)
{
    Prose prose = {0};
    for (int i = 0; is_planned_ahead(exercise) && i < exercise->instance->scenario_count; i++) {
        double sizes[EXERCISE_JOBS];
        outcome_sizes(exercise, i, sizes);
        prose_add(&prose,
                  i ? "," : "The sizes come together, as one of these equally likely days:");
        for (int job = 0; job < exercise->jobs; job++)
            prose_add(&prose, " %s%g%s", job ? "" : "(", sizes[job],
                      job + 1 < exercise->jobs ? "" : ")");
    }
    return prose;
}

int draw_member(Random *random, int set)
{
    for (int skipped = draw_between(random, 1, __builtin_popcount(set)); skipped > 1; skipped--)
        set &= set - 1;
    return lowest_of(set);
}

bool draw_sets(const Exercise *exercise, Random *random, int *sets)
{
    int held[EXERCISE_MACHINES] = {0};
    int full = 0;
    bool all = true;
    memset(sets, 0, exercise->jobs * sizeof *sets);
    for (int copy = 0; copy < exercise->k; copy++) {
        for (int job = 0; job < exercise->jobs; job++) {
            int open = allowed_set(exercise->instance, job) & ~sets[job] & ~full;
            if (open) {
                int machine = draw_member(random, open);
                sets[job] |= 1 << machine;
                full |= (++held[machine] == instance_slots(exercise->instance, machine)) << machine;
            }
            all &= sets[job] != 0;
        }
    }
    return all;
}

void draw_sizes(Exercise *exercise, Random *random)
{
    const Instance *instance = exercise->instance;
    if (instance_is_correlated(instance)) {
        outcome_sizes(exercise, draw_between(random, 0, instance->scenario_count - 1),
                      exercise->sizes);
        return;
    }
    for (int job = 0; job < exercise->jobs; job++) {
        const Law *law = instance_law(instance, job);
        double point = draw_between(random, 0, CHANCE_STEPS - 1) + 0.5;
        int outcome = law->outcome_count - 1;
        while (outcome > 0 && point > law->outcomes[outcome].survival * CHANCE_STEPS)
            outcome--;
        exercise->sizes[job] = law->outcomes[outcome].value;
    }
}

static bool add_job(Instance *instance, Random *random, bool risky, Error *error)
{
    char size[64];
    int low = draw_between(random, 1, risky ? 3 : 9);
    if (risky) {
        int high = draw_between(random, 6, 12);
        int quarters = draw_between(random, 1, 2);
        snprintf(size, sizeof size, "discrete(%d:%d/4,%d:%d/4)", low, 4 - quarters, high, quarters);
    } else {
        snprintf(size, sizeof size, "%d", low);
    }
    return instance_add_jobs(instance, NULL, 1, size, error);
}

bool draw_instance(Exercise *exercise, Random *random, int fastest, int risky, Error *error)
{
    if (exercise->own)
        return true;
    Instance *instance = instance_new(NULL, error);
    exercise->instance = instance;
    bool ok = instance != NULL;
    for (int machine = 0; ok && machine < exercise->machines; machine++)
        ok = instance_add_machines(instance, NULL, 1, draw_between(random, 1, fastest), error) &&
             (!exercise->slots || instance_set_slots(instance, exercise->slots, error));
    for (int left = exercise->jobs; ok && left > 0; left--) {
        bool is_risky = draw_between(random, 1, left) <= risky;
        risky -= is_risky;
        ok = add_job(instance, random, is_risky, error);
    }
    return ok && instance_finish(instance, error);
}

bool draw_day(Exercise *exercise, Random *random, Error *error)
{
    if (!draw_instance(exercise, random, 1, 0, error))
        return false;
    draw_sizes(exercise, random);
    for (int i = 0; i < MOST_REDRAWS; i++)
        if (draw_sets(exercise, random, exercise->sets))
            return true;
    return FAIL(error, "the slots leave too little room to draw a reservation");
}

const char *speed_note(const Exercise *exercise)
{
    return exercise->instance->fastest == 1 && exercise->instance->slowest == 1
               ? ""
               : " A load is the jobs' sizes over the machine's speed.";
}

bool check_small(Exercise *exercise, Error *error)
{
    const Instance *instance = exercise->instance;
    if (exercise->machines > EXERCISE_MACHINES || exercise->jobs > EXERCISE_JOBS)
        return FAIL(error,
                    "too large to mark exactly: it has %d machines and %d jobs, and an exercise "
                    "at most %d and %d",
                    exercise->machines, exercise->jobs, EXERCISE_MACHINES, EXERCISE_JOBS);
    for (int job = 0; job < exercise->jobs; job++) {
        int sizes = instance_law(instance, job)->outcome_count;
        if (sizes == 0 || sizes > MOST_SIZES)
            return FAIL(error, "too large to mark exactly: %.60s has more than %d possible sizes",
                        JOB_NAME(exercise, job), MOST_SIZES);
    }
    return true;
}

void note_lazy(Exercise *exercise, double cost)
{
    if (!is_below(exercise->best_cost, cost))
        exercise->worth = WORTH_NOTHING;
    else if (cost < exercise->lazy_cost)
        exercise->lazy_cost = cost;
}

void note_random(Exercise *exercise, const double *costs, int count)
{
    double lucky = INFINITY;
    for (int i = 0; i < count; i++) {
        int as_good = 0;
        for (int j = 0; j < count; j++)
            as_good += costs[j] <= costs[i];
        if (4 * as_good >= count && costs[i] < lucky)
            lucky = costs[i];
    }
    note_lazy(exercise, lucky);
}

void note_guesses(Exercise *exercise, double (*cost)(const Exercise *, const Answer *))
{
    Answer first = {0};
    Answer last = {0};
    for (int job = 0; job < exercise->jobs; job++) {
        first.rows[job] = 1 << lowest_of(exercise->sets[job]);
        last.rows[job] = 1 << highest_of(exercise->sets[job]);
    }
    note_lazy(exercise, cost(exercise, &first));
    note_lazy(exercise, cost(exercise, &last));
    double costs[RANDOM_ANSWERS];
    Random random = random_answers();
    for (int i = 0; i < RANDOM_ANSWERS; i++) {
        Answer guess = {0};
        for (int job = 0; job < exercise->jobs; job++)
            guess.rows[job] = 1 << draw_member(&random, exercise->sets[job]);
        costs[i] = cost(exercise, &guess);
    }
    note_random(exercise, costs, RANDOM_ANSWERS);
}

bool reserve_sets(Reservation *reservation, const Instance *instance, const int *sets, Error *error)
{
    if (!reservation_init(reservation, instance, instance->machines.count, error))
        return false;
    for (int job = 0; job < instance->jobs.count; job++)
        for (int rest = sets[job]; rest; rest &= rest - 1)
            reservation_add(reservation, job, lowest_of(rest));
    return true;
}

bool place_best(Solver *solver, const Reservation *reservation, const double *sizes, Answer *places,
                double *makespan, Error *error)
{
    Sample sample = {0, (int[EXERCISE_JOBS]){0}, (double[EXERCISE_JOBS]){0}};
    Solution solution;
    sample_from_sizes(&sample, sizes, reservation->job_count);
    if (!solver_solve(solver, reservation, &sample, &(SolveOptions){.effort = EFFORT_EXACT},
                      &solution, error))
        return false;
    for (int job = 0; job < reservation->job_count; job++)
        places->rows[job] = 1 << reservation_of(reservation, job)[0];
    for (int entry = 0; entry < sample.count; entry++)
        places->rows[sample.jobs[entry]] = 1 << solution.machines[entry];
    *makespan = solution.makespan;
    return true;
}

double exercise_loads(const Exercise *exercise, const double *sizes, const Answer *places,
                      double *loads)
{
    double makespan = 0;
    memset(loads, 0, exercise->machines * sizeof *loads);
    for (int job = 0; job < exercise->jobs; job++) {
        if (!places->rows[job])
            continue;
        int machine = lowest_of(places->rows[job]);
        loads[machine] += instance_time(exercise->instance, job, machine, sizes[job]);
        makespan = loads[machine] > makespan ? loads[machine] : makespan;
    }
    return makespan;
}
