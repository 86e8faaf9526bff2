#include <math.h>

#include "cli/options.h"
#include "reserve/paper/program_file.h"

static const Option at = {"at", 0, "T", "the threshold (default: the plan's)", NULL};

static bool find_threshold(Call *call, const Planner *planner, const Instance *instance,
                           const PlanOptions *options, double *threshold, Error *error)
{
    const Plan *plan = plan_make(planner, instance, options, call->task, error);
    if (!plan)
        return false;
    *threshold = plan_program_threshold(plan);
    plan_release(plan);
    return true;
}

static bool write_program(Call *call, const Planner *planner, const Instance *instance,
                          Error *error)
{
    PlanOptions options;
    Smoothing outline;
    ClassProgram program;
    double threshold = 0;
    if (!call_plan_options(call, instance, &options, error) ||
        !call_positive(call, &at, &threshold, error) || !planner_applies(planner, instance, error))
        return false;
    smoothing_outline(&outline, instance);
    if (threshold > 0 && !isfinite(instance->total_mean / threshold / instance->slowest))
        return FAIL_USAGE(error, "--at %g is too small to compute with", threshold);
    bool ok =
        program_init(&program, planner_program(planner), instance, outline.classes,
                     outline.class_count, options.k, error) &&
        program_file_check(&program, error) &&
        (threshold > 0 || find_threshold(call, planner, instance, &options, &threshold, error)) &&
        program_move(&program, threshold, call->task, error);
    if (ok)
        program_file_write(&program, call_output(call));
    program_free(&program);
    return ok;
}

static bool run(Call *call, Error *error)
{
    const Planner *planner = call_lp_planner(call, error);
    if (planner && !planner->uses_lp)
        return FAIL_USAGE(error, "%s solves no LP; lp-greedy, bicriteria and adapt-lp do",
                          planner->name);
    const Instance *instance = planner ? call_instance(call, error) : NULL;
    bool ok = instance && write_program(call, planner, instance, error);
    instance_release(instance);
    return ok;
}

const Command command_lp = {
    .name = "lp",
    .operands = "INSTANCE",
    .summary = "write the paper's linear program, in CPLEX LP format",
    .details = "It is F(t), or ADAPT-LP for adapt-lp, on the speed classes.\n"
               "Example: slbr lp worked -o worked.lp && glpsol --lp worked.lp",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options = (const Option *const[]){&option_lp_planner, &option_k, &at, NULL},
    .run = run,
};
