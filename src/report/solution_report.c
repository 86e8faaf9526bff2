#include "report/solution_report.h"

#include <string.h>

#include "model/speeds.h"
#include "model/unit.h"
#include "report/plan_report.h"

enum {
    MOST_NAMED = 3,
    MOST_PRICED = 6,
};

NumberText size_text(const Instance *instance, double size)
{
    return text_amount(size, text_style(instance->unit, size));
}

NumberText bound_text(double bound, NumberStyle style)
{
    NumberText text = text_floor(bound / style_unit(style));
    size_t used = strlen(text.text);
    text_copy(text.text + used, sizeof text.text - used, style.suffix ? style.suffix : "");
    return text;
}

static const char *confinement(const Solved *solved)
{
    return solved->reservation->unreserved ? "allowed" : "reserved";
}

static Sentence priced(const Solved *solved)
{
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text,
             "at the machines' prices, the jobs cost %s even where each is cheapest.",
             size_text(solved->instance, solved->solution->density).text);
    return sentence;
}

Sentence solved_densest(const Solved *solved)
{
    if (solved->solution->weights)
        return priced(solved);
    const Solution *solution = solved->solution;
    const Instance *instance = solved->instance;
    Sentence sentence;
    if (solution->densest_count == instance->machines.count)
        snprintf(sentence.text, sizeof sentence.text,
                 "even a perfect split of all the work (%s) loads each machine %s.",
                 size_text(instance, solution->densest_size).text,
                 size_text(instance, solution->density).text);
    else
        snprintf(
            sentence.text, sizeof sentence.text, "%s of %ssize %s %s %s only on %s.",
            text_counted(solution->densest_jobs, "job").text,
            solution->densest_jobs == 1 ? "" : "total ",
            size_text(instance, solution->densest_size).text,
            solution->densest_jobs == 1 ? "is" : "are", confinement(solved),
            machine_names(instance, solution->densest, solution->densest_count, MOST_NAMED).text);
    return sentence;
}

Sentence solved_prices(const Solved *solved)
{
    const Instance *instance = solved->instance;
    const double *weights = solved->solution->weights;
    Sentence sentence = {"Prices by kind:"};
    for (int kind = 0; kind < instance->kind_count && kind < MOST_PRICED; kind++) {
        double sum = 0;
        for (int i = instance->kind_first[kind]; i < instance->kind_first[kind + 1]; i++)
            sum += weights[i];
        APPEND(sentence.text, "%s %.40s %.2f", kind ? "," : "", kind_name(instance, kind).text,
               sum);
    }
    APPEND(sentence.text, "%s.", instance->kind_count > MOST_PRICED ? ", and more" : "");
    return sentence;
}

static Sentence largest_job(const Solved *solved)
{
    const Reservation *reservation = solved->reservation;
    int entry = solved->solution->witness;
    int job = solved->sample->jobs[entry];
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text, "%.100s (size %s) ",
             roster_name(&solved->instance->jobs, job).text,
             size_text(solved->instance, solved->sample->sizes[entry]).text);
    if (reservation->all)
        APPEND(sentence.text, "takes that long on %s fastest machine.",
               solved->instance->unrelated ? "its" : "the");
    else
        APPEND(sentence.text, "alone takes that long: it is %s only on %s.", confinement(solved),
               machine_names(solved->instance, reservation_of(reservation, job),
                             reservation->counts[job], MOST_NAMED)
                   .text);
    return sentence;
}

static Sentence whole_jobs(const Solved *solved)
{
    const Solution *solution = solved->solution;
    Sentence sentence = solved_densest(solved);
    size_t used = strlen(sentence.text) - 1;
    if (solution->densest_count == 0)
        used = snprintf(sentence.text, sizeof sentence.text, "sizes are multiples of %s",
                        size_text(solved->instance, solution->grid).text);
    snprintf(sentence.text + used, sizeof sentence.text - used, ", and jobs cannot be cut.");
    return sentence;
}

Sentence solved_reason(const Solved *solved)
{
    Sentence sentence = {"every size is 0."};
    switch (solved->solution->bound) {
    case BOUND_EMPTY:
        break;
    case BOUND_DENSITY:
    case BOUND_PRICES:
        return solved_densest(solved);
    case BOUND_LARGEST_JOB:
        return largest_job(solved);
    case BOUND_WHOLE_JOBS:
        return whole_jobs(solved);
    case BOUND_CROWDING:
        snprintf(sentence.text, sizeof sentence.text,
                 "%d large jobs have fewer machines between them, so some must share one.",
                 solved->solution->witness);
        break;
    case BOUND_FEW_FAST:
        return (Sentence){"the large jobs have too few machines that are fast enough for them."};
    case BOUND_FORCED:
        return (Sentence){"any lower, and large jobs force each other onto machines until one of "
                          "them has no room left."};
    case BOUND_SEARCH:
        return (Sentence){"a complete search ruled out every better assignment."};
    case BOUND_RESTRICTED:
        return (Sentence){"the jobs that may use only some machines need that long by themselves."};
    case BOUND_EQUAL_PARTS:
        return (Sentence){"each job is cut into equal parts, which leaves nothing to choose."};
    }
    return sentence;
}

static int first_new_job(const Day *day)
{
    return day->instance->jobs.count - day->new_count;
}

Sentence day_changes(const Day *day)
{
    const Roster *jobs = &day->instance->jobs;
    Sentence sentence = {""};
    if (day->new_count > 0)
        snprintf(sentence.text, sizeof sentence.text,
                 "%s (%.200s%s): placed on machines drawn by name, %s.%s",
                 text_counted(day->new_count, "new job").text,
                 roster_name(jobs, first_new_job(day)).text, day->new_count > 1 ? " and more" : "",
                 day->instance->slots ? "in free slots" : "as in a backtest",
                 day->left_out ? " " : "");
    if (day->left_out > 0)
        APPEND(sentence.text,
               "%s left out of the sizes (%.200s%s): counted as 0, and in CSV and JSON spread "
               "by mean size over the machines.",
               text_counted(day->left_out, "job").text, roster_name(jobs, day->first_left_out).text,
               day->left_out > 1 ? " and more" : "");
    return sentence;
}

static void put_new_jobs(JsonWriter *json, const Day *day, const Reservation *reservation)
{
    const Roster *jobs = &day->instance->jobs;
    json_begin_flat(json, "new_jobs", '[');
    for (int job = first_new_job(day); job < jobs->count; job++)
        json_put_text(json, NULL, roster_name(jobs, job).text);
    json_end(json);
    if (day->new_count == 0 || reservation->unreserved)
        return;
    json_begin_flat(json, "new_reservation", '[');
    for (int job = first_new_job(day); job < jobs->count; job++)
        json_put_ints(json, NULL, reservation_of(reservation, job), reservation->counts[job]);
    json_end(json);
}

static void put_parts(JsonWriter *json, const AssignedDay *assigned)
{
    const Sample *sample = assigned->solved.sample;
    json_begin_flat(json, "parts", '[');
    for (int job = 0; job < assigned->day->instance->jobs.count; job++) {
        int entry = sample_entry_of(sample, job);
        json_begin(json, NULL, '[');
        for (int i = 0; entry >= 0 && i < placement_pieces_of(assigned->parts, entry); i++) {
            const Piece *piece = placement_piece(assigned->parts, entry, i);
            json_put_numbers(json, NULL,
                             (double[]){piece->machine, piece->part * sample->sizes[entry]}, 2);
        }
        json_end(json);
    }
    json_end(json);
}

/* Where jobs' speeds only forbid machines, the densest set's speeds are such prices. */
static void put_weights(JsonWriter *json, const Instance *instance, const Solution *solution)
{
    double speed = 0;
    for (int i = 0; i < solution->densest_count; i++)
        speed += instance->speeds[solution->densest[i]];
    json_begin_flat(json, "weights", '[');
    for (int machine = 0, next = 0; machine < instance->machines.count; machine++) {
        bool dense = next < solution->densest_count && solution->densest[next] == machine;
        next += dense;
        json_put_number(json, NULL,
                        solution->weights ? solution->weights[machine]
                        : speed > 0       ? dense * instance->speeds[machine] / speed
                                          : 1.0 / instance->machines.count);
    }
    json_end(json);
}

void assigned_to_json(JsonWriter *json, const AssignedDay *assigned)
{
    const Solution *solution = assigned->solved.solution;
    if (assigned->machines)
        json_put_ints(json, "assignment", assigned->machines, assigned->day->instance->jobs.count);
    else
        json_put_text(json, "assignment", NULL);
    if (assigned->parts)
        put_parts(json, assigned);
    json_put_number(json, "makespan", solution->makespan);
    json_put_number(json, "lower_bound", solution->lower_bound);
    json_put_flag(json, "optimal", solution->optimal);
    json_put_number(json, "density", solution->density);
    json_put_ints(json, "densest_set", solution->densest, solution->densest_count);
    if (assigned->solved.instance->speed_rows)
        put_weights(json, assigned->solved.instance, solution);
    json_put_whole(json, "left_out", assigned->day->left_out);
    put_new_jobs(json, assigned->day, assigned->solved.reservation);
}

static void add_notes(Table *table, const Solved *solved)
{
    const Solution *solution = solved->solution;
    char unit[16] = "";
    if (solved->instance->unit > 0)
        snprintf(unit, sizeof unit, " %s", unit_name(solved->instance->unit));
    if (solution->optimal)
        table_note(table, "Makespan %.6g%s%s: %s", solution->makespan, unit,
                   solution->bound == BOUND_EQUAL_PARTS ? "" : ", optimal",
                   solved_reason(solved).text);
    else if (solution->machines)
        table_note(table, "Makespan %.6g%s, at most %.2f%% above the optimum.", solution->makespan,
                   unit, 100 * (solution->makespan / solution->lower_bound - 1));
    if (!solution->optimal)
        table_note(table, "Proved lower bound %.6g%s: %s", solution->lower_bound, unit,
                   solved_reason(solved).text);
    if (solution->densest_count > 0 && solved->instance->split != SPLIT_BEST)
        table_note(table, "Density %.6g%s: %s", solution->density, unit,
                   solved_densest(solved).text);
    if (solution->weights)
        table_note(table, "Cut into parts, the jobs would need %.6g%s. %s", solution->density, unit,
                   solved_prices(solved).text);
}

static void add_row(Table *table, const Instance *instance, int job, int machine, double size)
{
    table_text(table, roster_name(&instance->jobs, job).text);
    table_text(table, roster_name(&instance->machines, machine).text);
    table_number(table, size);
}

void assigned_table(Table *table, const AssignedDay *assigned, bool every_job)
{
    const Solved *solved = &assigned->solved;
    const Instance *instance = solved->instance;
    add_notes(table, solved);
    if (*day_changes(assigned->day).text)
        table_note(table, "%s", day_changes(assigned->day).text);
    if (!assigned->machines)
        return;
    table_column(table, "job", "job", COLUMN_TEXT);
    table_column(table, "machine", "machine", COLUMN_TEXT);
    table_column(table, assigned->parts ? "amount" : NULL, assigned->parts ? "amount" : "size",
                 COLUMN_NUMBER);
    for (int job = 0; job < instance->jobs.count; job++) {
        int entry = sample_entry_of(solved->sample, job);
        double size = entry < 0 ? 0 : solved->sample->sizes[entry];
        int parts = entry >= 0 && assigned->parts ? placement_pieces_of(assigned->parts, entry) : 0;
        for (int i = 0; i < parts; i++) {
            const Piece *piece = placement_piece(assigned->parts, entry, i);
            add_row(table, instance, job, piece->machine, piece->part * size);
        }
        if (parts == 0 && (entry >= 0 || every_job))
            add_row(table, instance, job, assigned->machines[job], size);
    }
}
