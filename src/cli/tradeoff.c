#include <string.h>

#include "cli/results.h"

static const Option within = {"within", 0, "SHARE",
                              "how near is near enough: 0.05 or 5% (the default)", NULL};
static const Option most_k = {"up-to", 0, "K", "the largest k to try (default 5)", NULL};

static const Option vary = {
    "vary", 0, "slots=A..B", "vary the machines' slots instead of k", NULL, REPEAT_REFUSED};

static bool read_vary(const Call *call, Vary *slots, Error *error)
{
    if (!call_text(call, &vary))
        return !call_text(call, &option_k) ||
               FAIL_USAGE(error,
                          "-k goes with --vary slots; to limit the k that is tried, use --up-to");
    if (!vary_parse(slots, call_text(call, &vary), error))
        return FAIL_AT(error, "--vary");
    if (strcmp(slots->name, "slots") != 0)
        return FAIL_USAGE(error,
                          "--vary takes slots, as in slots=4..8; --up-to sets the range of k");
    return !call_text(call, &most_k) ||
           FAIL_USAGE(error, "--up-to is for k, and --vary for slots: give one");
}

static bool read_within(const Call *call, double *share, Error *error)
{
    const char *text = call_text(call, &within);
    const char *rest = text;
    if (!text)
        return true;
    if (!law_read_number(&rest, share) || *share <= 0 || (*rest && strcmp(rest, "%") != 0))
        return FAIL_USAGE(error, "--within takes a share such as 0.05 or 5%%, not \"%.60s\"", text);
    *share /= *rest ? 100 : 1;
    return true;
}

static bool run(Call *call, Error *error)
{
    const Planner *planner = call_planner(call, error);
    double share = USUAL_WITHIN;
    int most = USUAL_MOST_K;
    SweepRequest request = {.has_k = call_text(call, &option_k) != NULL};
    if (!planner || !read_vary(call, &request.vary, error) || !read_within(call, &share, error) ||
        !call_int(call, &most_k, 1, MOST_POINTS, &most, error) || !save_check(call, error))
        return false;
    if (planner->width != WIDTH_K)
        return FAIL_USAGE(error, "%s does not reserve k machines a job", planner->name);
    const Instance *instance = call_instance(call, error);
    Sweep sweep = {0};
    Rows rows = {.varies = true};
    bool ok = instance && rows_request(&rows, call, instance, &request.compare, error);
    if (ok && request.vary.count > 0)
        sweep_ask_slots(&request, planner, share);
    else if (ok)
        sweep_ask_tradeoff(&request, planner, most, share);
    ok = ok && sweep_run(&sweep, &request, call->task, error) &&
         write_sweep(call, &sweep, &rows, error);
    sweep_free(&sweep);
    rows_free(&rows);
    instance_release(instance);
    return ok;
}

const Command command_tradeoff = {
    .name = "tradeoff",
    .operands = "INSTANCE",
    .summary = "what k buys: cost against k, and the smallest k that is near omniscient",
    .details = "With --vary slots=4..8 it shows what each spare slot buys.\n"
               "Example: slbr tradeoff firm --within 10%",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options =
        (const Option *const[]){&within, &most_k, &vary, &option_k, &option_planner,
                                &option_samples, &option_redraw, &option_budget, EXTERNAL_OPTIONS,
                                LIMIT_OPTIONS, &option_save, &option_db, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV | FORMAT_SVG,
    .run = run,
};
