#include "study/backtest.h"
#include "cli/inputs.h"
#include "cli/results.h"

static Sentence reading_flags(const Call *call)
{
    static const Option *const options[] = {IMPORT_OPTIONS};
    Sentence flags = {""};
    const char *value;
    for (int i = 0; i < COUNT_OF(options); i++)
        for (int j = 0; (value = call_text_at(call, options[i], j)); j++)
            APPEND(flags.text, "%s--%s%s%s", *flags.text ? " " : "", options[i]->name,
                   *value ? " " : "", value);
    return flags;
}

static bool run(Call *call, Error *error)
{
    double share;
    Rows rows = {0};
    if (!call_training_share(call, &share, error) || !save_check(call, error) ||
        !rows_open(&rows, call, error))
        return false;
    const Instance *history = call_history(call, true, error);
    bool correlated = call_text(call, &option_correlated) != NULL;
    CompareRequest request = {0};
    Comparison comparison;
    bool ok = history && rows_request(&rows, call, history, &request, error);
    request.notify = preview_comparison;
    ok = ok && backtest_run(&comparison, &request, share, correlated, call->task, error);
    comparison.read_with = reading_flags(call);
    ok = ok && write_comparison(call, &comparison, &rows, error);
    rows_free(&rows);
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
    .options =
        (const Option *const[]){&option_k, &option_only, OWN_OPTIONS, &option_train, &option_budget,
                                IMPORT_OPTIONS, LIMIT_OPTIONS, &option_save, &option_db, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV | FORMAT_SVG,
    .run = run,
};
