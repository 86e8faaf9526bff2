#include "report/plan_report.h"

enum {
    MOST_ROWS = 10000,
    MOST_NAMED = 8,
};

void plan_members_to_json(JsonWriter *json, const Plan *plan)
{
    const Reservation *reservation = &plan->reservation;
    if (reservation->unreserved) {
        json_put_text(json, "reservation", "all");
        return;
    }
    json_begin_flat(json, "reservation", '[');
    for (int job = 0; job < reservation->job_count; job++)
        json_put_ints(json, NULL, reservation_of(reservation, job), reservation->counts[job]);
    json_end(json);
    if (!plan->lp)
        return;
    json_put_number(json, "threshold", plan->lp->threshold);
    json_put_number(json, "infeasible_at", plan->lp->infeasible_at);
    json_begin_flat(json, "classes_reserved", '[');
    for (int job = 0; job < reservation->job_count; job++) {
        json_begin(json, NULL, '[');
        for (ClassSet rest = plan->lp->classes[job]; rest; rest &= rest - 1)
            json_put_whole(json, NULL, __builtin_ctz(rest));
        json_end(json);
    }
    json_end(json);
}

void plan_write_csv(const Reservation *reservation, const Instance *instance, FILE *stream)
{
    fputs("job,machine\n", stream);
    for (int job = 0; job < reservation->job_count; job++) {
        for (int i = 0; i < reservation->counts[job]; i++) {
            table_write_field(stream, roster_name(&instance->jobs, job).text);
            putc(',', stream);
            table_write_field(
                stream, roster_name(&instance->machines, reservation_of(reservation, job)[i]).text);
            putc('\n', stream);
        }
    }
}

MachineNames machine_names(const Instance *instance, const int *machines, int count, int most)
{
    MachineNames names = {""};
    int used = 0;
    int named = 0;
    most += count == most + 1;
    for (; named < count && named < most && used < (int)sizeof names.text - 100; named++) {
        char name[64];
        text_copy(name, sizeof name, roster_name(&instance->machines, machines[named]).text);
        used +=
            snprintf(names.text + used, sizeof names.text - used, "%s%s", named ? ", " : "", name);
    }
    if (named < count)
        snprintf(names.text + used, sizeof names.text - used, " and %s more",
                 text_count(count - named).text);
    return names;
}

static void note_slots(Table *table, const Plan *plan)
{
    const Instance *instance = plan->instance;
    int64_t filled = 0;
    int64_t slots = 0;
    for (int job = 0; job < instance->jobs.count; job++)
        filled += plan->reservation.counts[job];
    for (int machine = 0; machine < instance->machines.count; machine++)
        slots += instance->slots[machine];
    table_note(table, "It fills %s of %s: one for each job, and %s with further copies.",
               text_count(filled).text, text_counted(slots, "slot").text,
               text_count(filled - instance->jobs.count).text);
}

static void add_notes(Table *table, const Plan *plan)
{
    const Planner *planner = plan->planner;
    table_note(table, "Guarantee: %s %s", planner->guarantee,
               planner_verdict(planner, plan->instance, plan->options.k).text);
    if (plan->lp)
        table_note(table, "The LP is feasible at the threshold %.5g, and not at %.5g.",
                   plan->lp->threshold, plan->lp->infeasible_at);
    if (plan->optimize && plan->optimize->chosen >= 0) {
        const OptimizeRecord *record = plan->optimize;
        table_note(table,
                   "It chose \"%s\" of %d candidates%s. \"slbr evaluate\" gives its cost on "
                   "fresh samples.",
                   record->candidates[record->chosen].name, record->candidate_count,
                   record->stopped ? ", after being stopped early" : "");
    }
    if (plan->instance->all_have_slots)
        note_slots(table, plan);
    if (plan->idle_machines > 0)
        table_note(table, "No job has reserved %s of the %s machines.",
                   text_count(plan->idle_machines).text,
                   text_count(plan->instance->machines.count).text);
}

void plan_table(Table *table, const Plan *plan)
{
    const Instance *instance = plan->instance;
    const Reservation *reservation = &plan->reservation;
    table_title(table, "%s, %s: %s.", plan->planner->name,
                instance_setting(instance, plan->options.k).text, plan->planner->summary);
    table_column(table, NULL, "job", COLUMN_TEXT);
    table_column(table, NULL, "mean size", COLUMN_NUMBER);
    table_column(table, NULL, "machines", COLUMN_TEXT);
    for (int job = 0; job < reservation->job_count && job < MOST_ROWS; job++) {
        table_text(table, roster_name(&instance->jobs, job).text);
        table_number(table, instance_law(instance, job)->mean);
        table_text(table, machine_names(instance, reservation_of(reservation, job),
                                        reservation->counts[job], MOST_NAMED)
                              .text);
    }
    if (reservation->job_count > MOST_ROWS)
        table_note(table, "These are the first of %s jobs; --csv and --json give them all.",
                   text_count(reservation->job_count).text);
    add_notes(table, plan);
}
