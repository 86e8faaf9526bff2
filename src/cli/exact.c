#include "cli/save.h"
#include "read/text_file.h"
#include "report/decisions_report.h"
#include "report/exact_report.h"

enum {
    TREE_PATHS = 1 << 15,
};

static const char *side_word_at(int index)
{
    static const char *const words[] = {"reservations", "adaptive", NULL};
    return words[index];
}

static const Option only = {"only", 0, "reservations|adaptive", "solve just this side",
                            side_word_at};
static const Option tree = {"tree", 0, NULL, "add the best policy's decisions", NULL};

static bool read_sides(const Call *call, ExactRequest *request, Error *error)
{
    int side = -1;
    if (!call_choice(call, &only, &side, error))
        return false;
    if (side >= 0)
        request->skipped = side == 0 ? EXACT_ADAPTIVE : EXACT_RESERVATIONS;
    if (!call_text(call, &tree))
        return true;
    request->needed = EXACT_ADAPTIVE;
    if (request->skipped == EXACT_ADAPTIVE)
        return FAIL_USAGE(error, "--tree needs the best policy, which --only reservations skips");
    return call->format != FORMAT_CSV || FAIL_USAGE(error, "--tree is for text and --json");
}

/* `decisions` may be NULL. */
static bool write_result(Call *call, const Instance *instance, const Optima *optima,
                         const Decisions *decisions, Error *error)
{
    if (call->format == FORMAT_JSON) {
        JsonWriter json = call_json(call);
        optima_to_json(&json, optima);
        if (decisions)
            decisions_to_json(&json, "tree", decisions);
        json_end(&json);
        return true;
    }
    Table table = {0};
    optima_table(&table, optima);
    if (!call_write_table(call, &table, error))
        return false;
    if (decisions) {
        fputc('\n', call_output(call));
        decisions_write_text(call_output(call), decisions, instance);
    }
    return true;
}

static bool run(Call *call, Error *error)
{
    const Adaptive *policy = NULL;
    ExactRequest request = {.policy = call_text(call, &tree) ? &policy : NULL};
    const Instance *instance = read_sides(call, &request, error) && save_check(call, error)
                                   ? call_instance(call, error)
                                   : NULL;
    Optima optima;
    Decisions decisions = {0};
    bool ok = instance && call_k(call, instance, &request.k, error) &&
              (exact_solve(&optima, instance, &request, call->task, error) ||
               FAIL_AT(error, "%s", text_file_name(call->operands[0]))) &&
              (!policy || decisions_make(&decisions, policy, NULL, TREE_PATHS, error)) &&
              write_result(call, instance, &optima, policy ? &decisions : NULL, error) &&
              save_study(call,
                         (SavedStudy){RESULT_EXACT, &optima, instance,
                                      call_text(call, &option_k) ? request.k : 0, 0},
                         error);
    decisions_free(&decisions);
    adaptive_release(policy);
    instance_release(instance);
    return ok;
}

const Command command_exact = {
    .name = "exact",
    .operands = "INSTANCE",
    .summary = "find the true optimum for every k, and the best adaptive policy",
    .details =
        "For small instances with finitely many outcomes, such as 4 machines with 7 jobs of\n"
        "three sizes each, or 16 like jobs. If one side is out of reach it solves the\n"
        "other; if both are, it refuses at once. The gaps are given at -k.\n"
        "Example: slbr exact speed-trap:m=3,n=6 --tree",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options = (const Option *const[]){&only, &tree, &option_k, LIMIT_OPTIONS, &option_save,
                                       &option_db, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV,
    .run = run,
};
