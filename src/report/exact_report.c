#include "report/exact_report.h"

#include <math.h>

#include "report/gaps_report.h"

static void put_reservations(JsonWriter *json, const Optima *optima)
{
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

void optima_to_json(JsonWriter *json, const Optima *optima)
{
    bool reserved = optima_has(optima, EXACT_RESERVATIONS);
    Gaps gaps = optima_gaps_at(optima, optima->k);
    if (reserved)
        json_put_numbers(json, "opt_k", optima->opt_k, optima->machine_count);
    else
        json_put_text(json, "opt_k", NULL);
    json_put_number(json, "omniscient", optima->omniscient);
    json_put_number(json, "adaptive", optima->adaptive);
    json_put_numbers(json, "adaptive_k", optima->adaptive_k, optima->machine_count);
    json_put_text(json, "out_of_reach",
                  optima->out_of_reach == EXACT_ADAPTIVE       ? "adaptive"
                  : optima->out_of_reach == EXACT_RESERVATIONS ? "reservations"
                                                               : NULL);
    if (optima->has_slots)
        json_put_flag(json, "has_slots", true);
    if (optima->divisible)
        json_put_flag(json, "divisible", true);
    json_put_whole(json, "k", gaps.k);
    gaps_to_json(json, &gaps);
    if (reserved)
        put_reservations(json, optima);
    else
        json_put_text(json, "reservations", NULL);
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

static bool is_given(JsonSpan span)
{
    return span.start && !json_span_equals(span, "null");
}

/* With `gappy`, some may be null. */
static bool read_costs(double *costs, int count, JsonSpan list, bool gappy, Error *error)
{
    if (!json_span_is(list, '[') || json_span_count(list) != count)
        return FAIL(error, "expected a cost for each k");
    for (JsonWalk walk = json_walk(list); json_walk_next(&walk);)
        if ((!gappy || is_given(walk.value)) &&
            !json_span_number(walk.value, &costs[walk.index], error))
            return false;
    return true;
}

static bool read_reservations(Optima *optima, JsonSpan costs, JsonSpan reservations, Error *error)
{
    if (!read_costs(optima->opt_k, optima->machine_count, costs, false, error))
        return FAIL_AT(error, "opt_k");
    if (isnan(optima->omniscient))
        optima->omniscient = optima->opt_k[optima->machine_count - 1];
    if (json_span_count(reservations) != optima->machine_count)
        return FAIL(error, "expected a cost and a reservation for each k");
    for (JsonWalk walk = json_walk(reservations); json_walk_next(&walk);)
        if (!read_reserved(optima, walk.index, walk.value, error))
            return FAIL_AT(error, "reservations");
    return true;
}

bool optima_from_json(Optima *optima, JsonSpan json, Error *error)
{
    JsonSpan costs, adaptive, kept, reservations, k, beyond, omniscient, slots, divisible;
    const JsonField fields[] = {{"opt_k", &costs},
                                {"adaptive", &adaptive},
                                {"adaptive_k", &kept},
                                {"reservations", &reservations},
                                {"k", &k},
                                {"out_of_reach", &beyond},
                                {"omniscient", &omniscient},
                                {"has_slots", &slots},
                                {"divisible", &divisible}};
    if (!json_span_fields(json, fields, COUNT_OF(fields), error))
        return false;
    int count = json_span_count(is_given(costs) ? costs : kept);
    if (count < 1 || count > EXACT_MACHINES)
        return FAIL(error, "expected a cost and a reservation for each k, up to %d",
                    EXACT_MACHINES);
    *optima = optima_unknown(count);
    optima->out_of_reach = json_span_equals(beyond, "\"adaptive\"")       ? EXACT_ADAPTIVE
                           : json_span_equals(beyond, "\"reservations\"") ? EXACT_RESERVATIONS
                                                                          : 0;
    optima->has_slots = json_span_equals(slots, "true");
    optima->divisible = json_span_equals(divisible, "true");
    if (is_given(omniscient) && !json_span_number(omniscient, &optima->omniscient, error))
        return FAIL_AT(error, "omniscient");
    if (is_given(k) && !json_span_int(k, 1, LIMIT_K, &optima->k, error))
        return FAIL_AT(error, "k");
    if ((is_given(adaptive) || !is_given(costs)) &&
        !json_span_number(adaptive, &optima->adaptive, error))
        return FAIL_AT(error, "adaptive");
    if (is_given(kept) && !read_costs(optima->adaptive_k, count, kept, true, error))
        return FAIL_AT(error, "adaptive_k");
    return !is_given(costs) || read_reservations(optima, costs, reservations, error);
}

static void append(Sentence *sentence, const char *text)
{
    if (*text)
        APPEND(sentence->text, " %s", text);
}

Sentence optima_costs(const Optima *optima, int k)
{
    Sentence sentence;
    Gaps gaps = optima_gaps_at(optima, k);
    char reserving[96] = "";
    char adapting[64] = "";
    char limit[32] = "within the slots";
    if (!gaps.k_lifted)
        snprintf(limit, sizeof limit, "with k=%d", gaps.k);
    if (optima_has(optima, EXACT_RESERVATIONS))
        snprintf(reserving, sizeof reserving, "the best reservation %s costs %.4g", limit,
                 optima->opt_k[gaps.k - 1]);
    if (optima_has(optima, EXACT_ADAPTIVE))
        snprintf(adapting, sizeof adapting, "%sthe best policy costs %.4g",
                 *reserving ? ", and " : "", optima->adaptive);
    snprintf(sentence.text, sizeof sentence.text, "Proved: %s%s.", reserving, adapting);
    if (optima->out_of_reach && optima->divisible)
        append(&sentence, "The best policy is not found for divisible jobs.");
    else if (optima->out_of_reach)
        append(&sentence, optima->out_of_reach == EXACT_ADAPTIVE
                              ? "The best policy is out of reach."
                              : "The best reservations are out of reach.");
    return sentence;
}

static Sentence optima_gaps(const Optima *optima, int k)
{
    Sentence sentence = optima_costs(optima, k);
    Gaps gaps = optima_gaps_at(optima, k);
    append(&sentence, gaps_verdict(&gaps).text);
    append(&sentence, gaps_sentence(&gaps).text);
    return sentence;
}

static void add_if_known(Table *table, double value)
{
    if (isnan(value))
        table_text(table, "");
    else
        table_number(table, value);
}

static void add_row(Table *table, const Optima *optima, const char *name, double cost)
{
    double omniscient = optima->omniscient;
    table_text(table, name);
    add_if_known(table, cost);
    add_if_known(table, cost == 0 && omniscient == 0 ? 1 : cost / omniscient);
}

void optima_table(Table *table, const Optima *optima)
{
    bool reserved = optima_has(optima, EXACT_RESERVATIONS);
    bool adaptive = optima_has(optima, EXACT_ADAPTIVE);
    bool gappy = false;
    table_title(table, "The least expected makespans, exactly.");
    table_column(table, "optimum", "optimum", COLUMN_TEXT);
    table_column(table, "makespan", "makespan", COLUMN_NUMBER);
    table_column(table, "ratio", reserved ? "× omniscient" : NULL, COLUMN_NUMBER);
    table_column(table, "adaptive_k", adaptive ? "adapting within k" : NULL, COLUMN_NUMBER);
    for (int k = 1; k <= optima->machine_count; k++) {
        char name[32];
        snprintf(name, sizeof name, "k=%d", k);
        gappy = gappy || isnan(optima->adaptive_k[k - 1]);
        if (!reserved && isnan(optima->adaptive_k[k - 1]))
            continue;
        add_row(table, optima, name, optima->opt_k[k - 1]);
        add_if_known(table, optima->adaptive_k[k - 1]);
    }
    if (adaptive) {
        add_row(table, optima, "adaptive", optima->adaptive);
        table_text(table, "");
    }
    if (optima_gaps_at(optima, optima->k).beyond_opt_m) {
        add_row(table, optima, "omniscient", optima->omniscient);
        table_text(table, "");
    }
    table_note(table, "%s", optima_gaps(optima, optima->k).text);
    if (adaptive)
        table_note(table, "Adapting within k is the best policy that keeps to a k-reservation%s.",
                   gappy ? ", where that is in reach" : "");
}
