#include <limits.h>

#include "cli/inputs.h"
#include "read/sizes_file.h"
#include "report/solution_report.h"

static const Option sizes = {"sizes", 0, "FILE", "a JSON list, or job,size rows", NULL};
static const Option sample_index = {"sample", 0, "I", "the sizes of sample I, from 0", NULL};

static bool read_sizes(const Call *call, const Instance *instance, Sample *sample, Error *error)
{
    const char *path = call_text(call, &sizes);
    ImportOptions options;
    int index = 0;
    if (!call_import_options(call, &options, error) ||
        !call_int(call, &sample_index, 0, INT_MAX, &index, error) ||
        !sample_init(sample, instance->jobs.count, error))
        return false;
    if (!path) {
        sample_draw(sample, &(SampleSource){instance, call->seed, STREAM_SIZES, false}, index);
        return true;
    }
    TextFile file = {0};
    bool ok = text_file_read(&file, path, call->task, error) &&
              sizes_from_text(sample, &file, instance, options.notation, error);
    text_file_free(&file);
    return ok || FAIL_AT(error, "%s", text_file_name(path));
}

static bool write_result(Call *call, const Solved *solved, Error *error)
{
    if (call->format == FORMAT_JSON) {
        JsonWriter json = call_json(call);
        solved_to_json(&json, solved);
        json_end(&json);
        return true;
    }
    Table table = {0};
    solved_table(&table, solved, call->format == FORMAT_CSV);
    if (call->format == FORMAT_CSV && table.note_count > 0)
        call_warn("%s", table.notes[0]);
    return call_write_table(call, &table, error);
}

static bool run(Call *call, Error *error)
{
    SolveOptions options;
    if (!call_solve_options(call, &options, error))
        return false;
    if (!call_text(call, &sizes) == !call_text(call, &sample_index))
        return FAIL_USAGE(error, "give either --sizes FILE or --sample I");
    if (options.effort == EFFORT_BOUND && call->format == FORMAT_CSV)
        return FAIL_USAGE(error, "--effort bound makes no assignment to write as CSV");
    const Instance *instance = call_instance(call, error);
    Solver *solver = instance ? solver_new(instance, error) : NULL;
    Reservation reservation = {0};
    Sample sample = {0};
    Solution solution;
    bool ok = solver && call_reservation(call, instance, &reservation, error) &&
              read_sizes(call, instance, &sample, error) &&
              solver_solve(solver, &reservation, &sample, &options, &solution, error) &&
              write_result(call, &(Solved){instance, &reservation, &sample, &solution}, error);
    if (ok && options.effort == EFFORT_EXACT && !solution.optimal)
        call_warn("The time limit came before a proof.");
    sample_free(&sample);
    reservation_free(&reservation);
    solver_free(solver);
    instance_release(instance);
    return ok;
}

const Command command_assign = {
    .name = "assign",
    .operands = "INSTANCE --reservation FILE (--sizes FILE | --sample I)",
    .summary = "give each job one of its machines, once the sizes are known",
    .details =
        "The answer comes with a proved lower bound, and is called optimal only if it meets it.\n"
        "Example: slbr assign firm --reservation plan.csv --sizes today.csv --csv",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options = (const Option *const[]){SOLVE_OPTIONS, &sizes, &sample_index, &option_decimal,
                                       &option_clock, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV,
    .run = run,
};
