/* The planners that solve an LP over the speed classes and round it. */
#include <stdlib.h>
#include <string.h>

#include "reserve/paper/class_machines.h"
#include "reserve/paper/decomposition.h"
#include "reserve/paper/rounding.h"
#include "reserve/planner_rows.h"

static void record_solution(LpRecord *record, const ClassProgram *program, const Bracket *bracket,
                            const Picks *solution)
{
    record->threshold = bracket->feasible_at;
    record->infeasible_at = bracket->infeasible_at;
    for (size_t index = 0; index < solution->count; index++)
        program_add_rows(program, solution->items[index], &record->rows);
}

static bool reserve_classes(Plan *plan, Task *task, Error *error)
{
    ClassProgram program;
    Bracket bracket;
    Picks solution = {0};
    bool ok = program_init(&program, planner_program(plan->planner), plan->instance,
                           plan->smoothing->classes, plan->smoothing->class_count, plan->options.k,
                           error) &&
              decomposition_solve(&program, SEARCH_FROM_BELOW, &bracket, &solution, task, error) &&
              round_iteratively(&program, &solution, plan->lp, plan->options.trace, task, error);
    if (ok)
        record_solution(plan->lp, &program, &bracket, &solution);
    if (ok && plan->options.trace) {
        plan->options.trace->trial_count = bracket.trial_count;
        memcpy(plan->options.trace->trials, bracket.trials, sizeof bracket.trials);
    }
    free(solution.items);
    program_free(&program);
    return ok;
}

static bool reserve_greedily(Plan *plan, Task *task, Error *error)
{
    return reserve_classes(plan, task, error) && classes_take_least_loaded(plan, task, error);
}

static void draw_pairs(const Plan *plan, int job, Random *random, Reservation *reservation)
{
    classes_draw_pairs(plan->smoothing, plan->lp->classes[job], job, random, reservation);
}

const Planner planner_lp_greedy = {
    .name = "lp-greedy",
    .title = "LP classes, least loaded",
    .from_paper = true,
    .summary = "k speed classes from an LP, and the least loaded machine of each",
    .guarantee = "With independent jobs, at most about 26,000 log m / log log m times the best "
                 "reservation of k machines a job.",
    .proved = true,
    .proved_for = FEATURE_UNEQUAL_SPEEDS,
    .width = WIDTH_K,
    PLANS_BY_CLASSES,
    .uses_lp = true,
    .make = reserve_greedily,
};

const Planner planner_bicriteria = {
    .name = "bicriteria",
    .title = "LP classes, two from each",
    .from_paper = true,
    .summary = "lp-greedy's classes, and two random machines from each",
    .guarantee = "With independent jobs, at most 430,000 times the best reservation of k "
                 "machines a job, but with up to 2k.",
    .proved = true,
    .proved_for = FEATURE_UNEQUAL_SPEEDS,
    .width = WIDTH_TWICE_K,
    PLANS_BY_CLASSES,
    .uses_lp = true,
    .make = reserve_classes,
    .draw = draw_pairs,
};

const Planner planner_adapt_lp = {
    .name = "adapt-lp",
    .title = "One LP class, two from it",
    .from_paper = true,
    .summary = "one speed class from ADAPT-LP, and two random machines from it",
    .guarantee = "With independent jobs, at most 5,500 times the best adaptive policy.",
    .proved = true,
    .proved_for = FEATURE_UNEQUAL_SPEEDS,
    .width = WIDTH_TWO,
    PLANS_BY_CLASSES,
    .uses_lp = true,
    .make = reserve_classes,
    .draw = draw_pairs,
};
