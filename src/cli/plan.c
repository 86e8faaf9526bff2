#include "cli/save.h"
#include "report/plan_report.h"

static bool write_plan(Call *call, const Plan *plan, Error *error)
{
    if (call->format == FORMAT_TEXT) {
        Table table = {0};
        plan_table(&table, plan);
        return call_write_table(call, &table, error);
    }
    Verdict verdict = planner_verdict(plan->planner, plan->instance, plan->options.k);
    if (call->format == FORMAT_CSV) {
        plan_write_csv(&plan->reservation, plan->instance, call_output(call));
    } else {
        JsonWriter json = call_json(call);
        put_version_and_seed(&json, call->seed);
        put_instance_settings(&json, plan->instance);
        put_budget(&json, plan->options.budget);
        json_put_text(&json, "planner", plan->planner->name);
        json_put_whole(&json, "k", plan->options.k);
        json_put_flag(&json, "guaranteed", verdict.holds);
        json_put_whole(&json, "idle_machines", plan->idle_machines);
        plan_members_to_json(&json, plan);
        json_end(&json);
    }
    if (plan->planner->proved && (!verdict.holds || verdict.unused_machines > 0))
        call_warn("%s's guarantee: %s %s", plan->planner->name, plan->planner->guarantee,
                  verdict.text);
    if (plan->optimize && plan->optimize->stopped)
        call_warn("Stopped early: this is the best reservation so far.");
    return true;
}

static bool run(Call *call, Error *error)
{
    const Planner *planner = call_planner(call, error);
    const Instance *instance =
        planner && save_check(call, error) ? call_instance(call, error) : NULL;
    const Plan *plan = NULL;
    PlanOptions options;
    if (instance && call_plan_options(call, instance, &options, error)) {
        if (planner == planner_default())
            options.watch.stop = call_stop_flag();
        plan = plan_make(planner, instance, &options, call->task, error);
    }
    bool ok = plan && write_plan(call, plan, error) && save_plan(call, plan, error);
    plan_release(plan);
    instance_release(instance);
    return ok;
}

const Command command_plan = {
    .name = "plan",
    .operands = "INSTANCE",
    .summary = "reserve machines for each job",
    .details = "Ctrl-C stops optimize early, and it writes its best reservation so far.\n"
               "Example: slbr plan firm -k 2 --csv -o plan.csv",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options = (const Option *const[]){&option_planner, &option_k, &option_budget, LIMIT_OPTIONS,
                                       &option_save, &option_db, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV,
    .run = run,
};
