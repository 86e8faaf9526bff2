#include <limits.h>
#include <stdlib.h>

#include "assign/even.h"
#include "cli/inputs.h"
#include "report/solution_report.h"
#include "reserve/new_jobs.h"

static const Option sizes = {"sizes", 0, "FILE",
                             "a JSON list, job,size rows, or one period of a history", NULL};
static const Option sample_index = {"sample", 0, "I", "the sizes of sample I, from 0", NULL};
static const Option new_jobs = {"new-jobs", 0, NULL,
                                "place jobs that the instance lacks, as a backtest would", NULL};

static bool read_day(const Call *call, const Instance *instance, Day *day, Error *error)
{
    DayRequest request = {instance, call_text(call, &sizes),
                          .new_jobs = call_text(call, &new_jobs) != NULL, .task = call->task};
    int index = 0;
    if (!call_import_options(call, &request.options, error) ||
        !call_int(call, &sample_index, 0, INT_MAX, &index, error))
        return false;
    if (request.path)
        return day_read(day, &request, NULL, error);
    day->instance = instance_retain(instance);
    if (!sample_init(&day->sample, instance->jobs.count, error))
        return false;
    sample_draw(&day->sample, &(SampleSource){instance, call->seed, STREAM_SIZES, false}, index);
    return true;
}

static bool write_result(Call *call, const AssignedDay *assigned, Error *error)
{
    if (*assigned->day->summary.text)
        call_warn_summary(&assigned->day->summary);
    if (call->format != FORMAT_TEXT && *day_changes(assigned->day).text)
        call_warn("%s", day_changes(assigned->day).text);
    if (call->format == FORMAT_JSON) {
        JsonWriter json = call_json(call);
        assigned_to_json(&json, assigned);
        json_end(&json);
        return true;
    }
    Table table = {0};
    assigned_table(&table, assigned, call->format == FORMAT_CSV);
    if (call->format == FORMAT_CSV && table.note_count > 0)
        call_warn("%s", table.notes[0]);
    return call_write_table(call, &table, error);
}

static bool assign(Call *call, const Day *day, const Reservation *reservation,
                   const SolveOptions *options, Error *error)
{
    Solver *solver = solver_new(day->instance, error);
    Solution solution;
    int *machines = NULL;
    bool ok = solver && solver_solve(solver, reservation, &day->sample, options, &solution, error);
    if (ok && solution.machines) {
        machines =
            even_complete(day->instance, reservation, &day->sample, solution.machines, error);
        ok = machines != NULL;
    }
    Placement parts = {0};
    bool divides = machines && instance_is_divisible(day->instance);
    ok = ok && (!divides || placement_build(&parts, day->instance, &day->sample, solution.pieces,
                                            solution.piece_count, error));
    AssignedDay assigned = {{day->instance, reservation, &day->sample, &solution},
                            day,
                            machines,
                            divides ? &parts : NULL};
    ok = ok && write_result(call, &assigned, error);
    if (ok && options->effort == EFFORT_EXACT && !solution.optimal)
        call_warn("The time limit came before a proof.");
    placement_free(&parts);
    free(machines);
    solver_free(solver);
    return ok;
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
    options.even = true;
    const Instance *instance = call_instance(call, error);
    Reservation reservation = {0};
    Day day = {0};
    bool ok = instance && call_reservation(call, instance, &reservation, error) &&
              read_day(call, instance, &day, error) &&
              (day.new_count == 0 || new_jobs_append(&reservation, day.instance, error)) &&
              assign(call, &day, &reservation, &options, error);
    day_free(&day);
    reservation_free(&reservation);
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
    .options = (const Option *const[]){SOLVE_OPTIONS, &sizes, &sample_index, &new_jobs,
                                       READ_OPTIONS, LIMIT_OPTIONS, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV,
    .run = run,
};
