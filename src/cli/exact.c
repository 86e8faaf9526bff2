#include "cli/save.h"
#include "read/text_file.h"
#include "report/exact_report.h"

static bool write_result(Call *call, const Optima *optima, Error *error)
{
    if (call->format == FORMAT_JSON) {
        JsonWriter json = call_json(call);
        optima_to_json(&json, optima);
        json_end(&json);
        return true;
    }
    Table table = {0};
    optima_table(&table, optima);
    return call_write_table(call, &table, error);
}

static bool run(Call *call, Error *error)
{
    const Instance *instance = save_check(call, error) ? call_instance(call, error) : NULL;
    Optima optima;
    bool ok = instance &&
              (exact_run(&optima, instance, call->task, error) ||
               FAIL_AT(error, "%s", text_file_name(call->operands[0]))) &&
              write_result(call, &optima, error) &&
              save_study(call, (SavedStudy){RESULT_EXACT, &optima, instance, 0, 0}, error);
    instance_release(instance);
    return ok;
}

const Command command_exact = {
    .name = "exact",
    .operands = "INSTANCE",
    .summary = "find the true optimum for every k, and the best adaptive policy's cost",
    .details = "For small instances with finitely many outcomes, such as 4 machines and 7 jobs of\n"
               "three sizes each. It refuses larger ones at once.\n"
               "Example: slbr exact speed-trap:m=3,n=6",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options = (const Option *const[]){&option_save, &option_db, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV,
    .run = run,
};
