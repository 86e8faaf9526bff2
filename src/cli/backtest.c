#include "study/backtest.h"
#include "cli/inputs.h"
#include "cli/results.h"

static bool run(Call *call, Error *error)
{
    double share;
    if (!call_training_share(call, &share, error) || !save_check(call, error))
        return false;
    const Instance *history = call_history(call, true, error);
    bool correlated = call_text(call, &option_correlated) != NULL;
    CompareRequest request = {0};
    Comparison comparison;
    bool ok = history && call_compare_request(call, history, &request, error) &&
              call_hand_row(call, &request, error);
    request.notify = preview_comparison;
    ok = ok && backtest_run(&comparison, &request, share, correlated, call->task, error) &&
         write_comparison(call, &comparison, &request, error);
    plan_release(request.by_hand);
    instance_release(history);
    return ok;
}

const Command command_backtest = {
    .name = "backtest",
    .operands = "FILE... --machines SPEC",
    .summary = "plan on the earlier periods of a history, and replay the later ones",
    .details = "Nothing of the replayed periods reaches the planners.\n"
               "Example: slbr backtest runs.csv --machines 8 --only optimize,pull,mean-lpt",
    .least_operands = 1,
    .most_operands = MANY_OPERANDS,
    .options = (const Option *const[]){&option_k, &option_only, &option_reservation, &option_train,
                                       &option_budget, IMPORT_OPTIONS, LIMIT_OPTIONS, &option_save,
                                       &option_db, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV | FORMAT_SVG,
    .run = run,
};
