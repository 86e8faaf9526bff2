#include "read/reservation_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "read/pairs.h"

static bool read_machines(JsonSpan list, int job, Reservation *reservation, Error *error)
{
    if (!json_span_list(list, error))
        return false;
    for (JsonWalk item = json_walk(list); json_walk_next(&item);) {
        double machine;
        if (!json_span_number(item.value, &machine, error))
            return false;
        if (!(machine >= 0 && machine < reservation->machine_count) || machine != (int)machine)
            return FAIL(error, "there is no machine %g: the instance has 0 to %d", machine,
                        reservation->machine_count - 1);
        reservation_add(reservation, job, (int)machine);
    }
    return true;
}

bool reservation_from_span(JsonSpan list, const Instance *instance, Reservation *reservation,
                           Error *error)
{
    *reservation = reservation_all(instance);
    if (json_span_equals(list, "\"all\""))
        return true;
    if (!json_span_is(list, '['))
        return FAIL(error, "expected \"reservation\": a list of machines for each job");
    if (json_span_count(list) != instance->jobs.count)
        return FAIL(error, "the reservation is for %s, but the instance has %d",
                    text_counted(json_span_count(list), "job").text, instance->jobs.count);
    int *widths = NEW(int, instance->jobs.count, error);
    if (!widths)
        return false;
    for (JsonWalk job = json_walk(list); json_walk_next(&job);)
        widths[job.index] = json_span_count(job.value);
    bool ok = reservation_init_widths(reservation, instance, widths, error);
    free(widths);
    for (JsonWalk job = json_walk(list); ok && json_walk_next(&job);)
        ok = read_machines(job.value, job.index, reservation, error) ||
             FAIL_AT(error, "job %d (%.200s)", job.index,
                     roster_name(&instance->jobs, job.index).text);
    return ok;
}

static bool read_json(Reservation *reservation, const TextFile *file, const Instance *instance,
                      Error *error)
{
    JsonSpan list;
    return json_span_open(&list, file->text, file->length, error) &&
           (!json_span_is(list, '{') ||
            json_span_fields(list, &(JsonField){"reservation", &list}, 1, error)) &&
           reservation_from_span(list, instance, reservation, error);
}

/* The rows are read twice: to count each job's, and then to add them. */
typedef struct {
    const Instance *instance;
    int *widths;
    Reservation *reservation; /* NULL the first time */
} Rows;

static bool take_row(void *context, const char *job_name, const char *machine_name, double unused,
                     Error *error)
{
    (void)unused;
    const Rows *rows = context;
    int job;
    int machine;
    if (!pairs_find(&rows->instance->jobs, job_name, &job, error) ||
        !pairs_find(&rows->instance->machines, machine_name, &machine, error))
        return false;
    if (rows->reservation)
        reservation_add(rows->reservation, job, machine);
    else
        rows->widths[job]++;
    return true;
}

static bool read_rows(Reservation *reservation, const TextFile *file, const Instance *instance,
                      Error *error)
{
    PairsKind kind = pairs_job_machine;
    kind.take = take_row;
    if (strstr(file->text, "mean size  machines\n"))
        return FAIL(error, "this is plan's table for people: plan again with --json or --csv");
    Rows rows = {instance, NEW(int, instance->jobs.count, error), NULL};
    bool ok = rows.widths && pairs_read(&kind, file, (Notation){0}, &rows, error) &&
              reservation_init_widths(reservation, instance, rows.widths, error);
    rows.reservation = reservation;
    ok = ok && pairs_read(&kind, file, (Notation){0}, &rows, error);
    free(rows.widths);
    return ok;
}

bool reservation_from_text(Reservation *reservation, const TextFile *file, const Instance *instance,
                           Error *error)
{
    *reservation = (Reservation){0};
    return (text_file_is_json(file) ? read_json : read_rows)(reservation, file, instance, error) &&
           reservation_check(reservation, instance, error);
}
