#include "cli/options.h"
#include "model/features.h"
#include "model/restriction.h"
#include "report/smoothing_report.h"

static const Option by_machine = {"by-machine", 0, NULL, "list where each real machine went", NULL};

static bool write_result(Call *call, const Instance *instance, const Smoothing *smoothing,
                         Error *error)
{
    Table table = {0};
    if (call_text(call, &by_machine)) {
        smoothing_machine_table(&table, smoothing, instance);
        return call_write_table(call, &table, error);
    }
    SmoothingCheck check;
    if (!smoothing_check(smoothing, instance, &check, error))
        return false;
    if (call->format != FORMAT_JSON) {
        smoothing_table(&table, smoothing, &check);
        if (!instance_is_plain(instance))
            table_note(&table, "That is void here, since %s.", instance_departure(instance));
        return call_write_table(call, &table, error);
    }
    JsonWriter json = call_json(call);
    smoothing_to_json(&json, smoothing, &check);
    json_end(&json);
    return true;
}

static bool run(Call *call, Error *error)
{
    if (call_text(call, &by_machine) && call->format == FORMAT_JSON)
        return FAIL_USAGE(error, "--by-machine is a table: use --csv in place of --json");
    const Instance *instance = call_instance(call, error);
    Smoothing smoothing = {0};
    bool ok = instance && smoothing_make(&smoothing, instance, error) &&
              write_result(call, instance, &smoothing, error);
    smoothing_free(&smoothing);
    instance_release(instance);
    return ok;
}

const Command command_smooth = {
    .name = "smooth",
    .operands = "INSTANCE",
    .summary = "group the machines into the paper's speed classes",
    .details = "Drops the slowest machines, rounds speeds down to powers of two, then pools and\n"
               "splits machines until each class has the power of all faster ones.\n"
               "Example: slbr smooth cloud",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options = (const Option *const[]){&by_machine, LIMIT_OPTIONS, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV,
    .run = run,
};
