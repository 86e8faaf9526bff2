#include "report/exact_report.h"

void optima_to_json(JsonWriter *json, const Optima *optima)
{
    json_put_numbers(json, "opt_k", optima->opt_k, optima->machine_count);
    json_put_number(json, "adaptive", optima->adaptive);
    json_begin(json, "reservations", '[');
    for (int k = 0; k < optima->machine_count; k++) {
        json_begin_flat(json, NULL, '[');
        for (int job = 0; job < optima->job_count; job++) {
            json_begin(json, NULL, '[');
            for (int rest = optima->reserved[k][job]; rest; rest &= rest - 1)
                json_put_whole(json, NULL, __builtin_ctz(rest));
            json_end(json);
        }
        json_end(json);
    }
    json_end(json);
}

static bool read_reserved(Optima *optima, int k, JsonSpan list, Error *error)
{
    optima->job_count = json_span_count(list);
    if (optima->job_count > EXACT_JOBS)
        return FAIL(error, "a reservation has more than %d jobs", EXACT_JOBS);
    for (JsonWalk job = json_walk(list); json_walk_next(&job);) {
        for (JsonWalk item = json_walk(job.value); json_walk_next(&item);) {
            int machine;
            if (!json_span_int(item.value, 0, optima->machine_count - 1, &machine, error))
                return false;
            optima->reserved[k][job.index] |= 1 << machine;
        }
    }
    return true;
}

bool optima_from_json(Optima *optima, JsonSpan json, Error *error)
{
    JsonSpan costs;
    JsonSpan adaptive;
    JsonSpan reservations;
    const JsonField fields[] = {
        {"opt_k", &costs}, {"adaptive", &adaptive}, {"reservations", &reservations}};
    *optima = (Optima){0};
    if (!json_span_fields(json, fields, COUNT_OF(fields), error) ||
        !json_span_number(adaptive, &optima->adaptive, error))
        return false;
    int count = optima->machine_count = json_span_count(costs);
    if (count < 1 || count > EXACT_MACHINES || json_span_count(reservations) != count)
        return FAIL(error, "expected a cost and a reservation for each k, up to %d",
                    EXACT_MACHINES);
    for (JsonWalk walk = json_walk(costs); json_walk_next(&walk);)
        if (!json_span_number(walk.value, &optima->opt_k[walk.index], error))
            return FAIL_AT(error, "opt_k");
    for (JsonWalk walk = json_walk(reservations); json_walk_next(&walk);)
        if (!read_reserved(optima, walk.index, walk.value, error))
            return FAIL_AT(error, "reservations");
    return true;
}

static double over(double above, double below)
{
    return below > 0 ? above / below : 1;
}

Sentence optima_gaps(const Optima *optima, int k)
{
    Sentence sentence;
    k = k < optima->machine_count ? k : optima->machine_count;
    double reserved = optima->opt_k[k - 1];
    snprintf(sentence.text, sizeof sentence.text,
             "Proved: the best reservation with k=%d costs %.4g, so the price of reservation is "
             "%.3f. The best policy costs %.4g, so the adaptivity gap is %.3f.",
             k, reserved, over(reserved, optima->opt_k[optima->machine_count - 1]),
             optima->adaptive, over(optima->adaptive, reserved));
    return sentence;
}

void optima_table(Table *table, const Optima *optima)
{
    int count = optima->machine_count;
    table_title(table, "The least expected makespans, exactly.");
    table_column(table, "optimum", "optimum", COLUMN_TEXT);
    table_column(table, "makespan", "makespan", COLUMN_NUMBER);
    table_column(table, "ratio", "× omniscient", COLUMN_NUMBER);
    for (int k = 1; k <= count + 1; k++) {
        char name[32] = "adaptive";
        double cost = k <= count ? optima->opt_k[k - 1] : optima->adaptive;
        if (k <= count)
            snprintf(name, sizeof name, "k=%d", k);
        table_text(table, name);
        table_number(table, cost);
        table_number(table, over(cost, optima->opt_k[count - 1]));
    }
    table_note(table, "%s", optima_gaps(optima, 2).text);
}
