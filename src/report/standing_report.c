#include "report/standing_report.h"

#include <math.h>

#include "format/json_members.h"
#include "report/gaps_report.h"

static const char *const kinds[] = {"opt_1", "opt_k", "opt_m", "opt_ad", "omniscient", NULL};
static const char *const curves[CURVES] = {"reserved", "adaptive", "any_policy"};
static const char *const bases[] = {"proof", "samples", "doubted_samples", NULL};

static const Member bounded_members[] = {
    {"found", MEMBER_AT(Bounded, found, MEMBER_NUMBER)},
    {"low", MEMBER_AT(Bounded, low, MEMBER_NUMBER)},
    {"high", MEMBER_AT(Bounded, high, MEMBER_NUMBER)},
    {0},
};

static const Member optimum_members[] = {
    {"name", MEMBER_AT(Optimum, kind, MEMBER_CHOICE), .words = kinds},
    {"found", MEMBER_AT(Optimum, cost.found, MEMBER_NUMBER)},
    {"low", MEMBER_AT(Optimum, cost.low, MEMBER_NUMBER)},
    {"high", MEMBER_AT(Optimum, cost.high, MEMBER_NUMBER)},
    {"found_by", MEMBER_AT(Optimum, found_by, MEMBER_WORD), .most = FINDER_NAME},
    {"low_by", MEMBER_AT(Optimum, low_by, MEMBER_WORD), .most = FINDER_NAME},
    {0},
};

static const Member members[] = {
    {"gaps_rest_on", MEMBER_AT(Standing, basis, MEMBER_CHOICE), .words = bases},
    {0},
};

void standing_to_json(JsonWriter *json, const Standing *standing)
{
    if (!standing_is_known(standing))
        return;
    gaps_to_json(json, &standing->gaps);
    members_write(json, members, standing);
    if (standing->basis == BASIS_SAMPLES)
        json_put_number(json, "gaps_confidence", STANDING_CONFIDENCE);
    members_write_list(json, "optima", optimum_members, standing->optima, sizeof(Optimum),
                       OPT_KINDS);
    json_begin(json, "quantiles", '{');
    for (Curve curve = 0; curve < CURVES; curve++)
        if (standing_has_curve(standing, curve))
            json_put_numbers(json, curves[curve], standing->quantiles[curve], QUANTILES);
    json_end(json);
}

static bool read_quantiles(Standing *standing, JsonSpan json, Error *error)
{
    for (Curve curve = 0; json.start && curve < CURVES; curve++) {
        JsonSpan list;
        if (!json_span_fields(json, &(JsonField){curves[curve], &list}, 1, error) ||
            (list.start && !json_span_list(list, error)))
            return false;
        if (!list.start)
            continue;
        double *next = standing->quantiles[curve];
        for (JsonWalk walk = json_walk(list);
             next < standing->quantiles[curve] + QUANTILES && json_walk_next(&walk);)
            if (!json_span_number(walk.value, next++, error))
                return false;
    }
    return true;
}

static bool read_gaps(Gaps *gaps, JsonSpan json, Error *error)
{
    JsonSpan spans[3];
    Bounded *const into[] = {&gaps->price, &gaps->adaptivity, &gaps->reserved_over_adaptive};
    const JsonField fields[] = {
        {"price", &spans[0]}, {"adaptivity", &spans[1]}, {"reserved_over_adaptive", &spans[2]}};
    if (!json_span_fields(json, fields, COUNT_OF(fields), error))
        return false;
    for (int i = 0; i < (int)COUNT_OF(fields); i++) {
        *into[i] = (Bounded){NAN, 0, INFINITY};
        if (!members_read(spans[i], bounded_members, into[i], error))
            return FAIL_AT(error, "%s", fields[i].key);
    }
    return true;
}

bool standing_from_json(Standing *standing, int k, JsonSpan json, Error *error)
{
    JsonSpan gaps;
    JsonSpan optima;
    JsonSpan quantiles;
    const JsonField fields[] = {{"gaps", &gaps}, {"optima", &optima}, {"quantiles", &quantiles}};
    *standing = (Standing){0};
    if (!json_span_fields(json, fields, COUNT_OF(fields), error))
        return false;
    if (!gaps.start)
        return true;
    standing->gaps.k = k;
    if (!read_gaps(&standing->gaps, gaps, error))
        return FAIL_AT(error, "gaps");
    int count;
    if (!members_read_list(optima, optimum_members, standing->optima, sizeof(Optimum), OPT_KINDS,
                           &count, error) ||
        !(count == OPT_KINDS || FAIL(error, "expected %d", OPT_KINDS)))
        return FAIL_AT(error, "optima");
    if (!read_quantiles(standing, quantiles, error))
        return FAIL_AT(error, "quantiles");
    standing->gaps.beyond_opt_m = standing->optima[OPT_OMNISCIENT].kind == OPT_BEYOND_M;
    return members_read(json, members, standing, error);
}

const char *standing_basis(const Standing *standing)
{
    static const char *const sentences[] = {
        [BASIS_PROOF] = "These ratios are proved.",
        [BASIS_SAMPLES] = "Each bound holds with 99% confidence.",
        [BASIS_DOUBTED_SAMPLES] = "The bounds rest on samples whose intervals are in doubt.",
    };
    return standing_is_known(standing) ? sentences[standing->basis] : "";
}

static void add_optimum(Sentence *sentence, const char *name, const Optimum *optimum,
                        NumberStyle style)
{
    double unit = style.unit > 0 ? style.unit : 1;
    const char *suffix = style.suffix ? style.suffix : "";
    char low[sizeof(NumberText) + 48] = "";
    bool lucky = optimum->cost.found < optimum->cost.low * (1 - GAP_ROUNDING);
    if (lucky || optimum->cost.low < optimum->cost.high * (1 - GAP_ROUNDING))
        snprintf(low, sizeof low, "%s at least %s%s", lucky ? " on lucky samples, but" : ",",
                 text_floor(optimum->cost.low / unit).text, suffix);
    APPEND(sentence->text, "%s%s %.4g%s (%s%s)", *sentence->text ? "; " : "Best found: ", name,
           optimum->cost.found / unit, suffix, optimum->found_by, low);
}

Sentence standing_optima(const Standing *standing, NumberStyle style)
{
    Sentence sentence = {""};
    if (!standing_is_known(standing))
        return sentence;
    add_optimum(&sentence, "OPT_1", &standing->optima[OPT_ONE], style);
    if (standing->gaps.k > 1)
        add_optimum(&sentence, gaps_reserved_name(&standing->gaps).text,
                    &standing->optima[OPT_RESERVED], style);
    add_optimum(&sentence, "OPT_AD", &standing->optima[OPT_ADAPTIVE], style);
    add_optimum(&sentence, gaps_yardstick(&standing->gaps), &standing->optima[OPT_OMNISCIENT],
                style);
    APPEND(sentence.text, ".");
    return sentence;
}

Sentence standing_looseness(const Standing *standing, NumberStyle style)
{
    Sentence sentence = {""};
    Winner leader = gaps_leader(&standing->gaps);
    if (!standing_is_known(standing) || gaps_winner(&standing->gaps) != WINNER_UNDECIDED ||
        gaps_are_tied(&standing->gaps))
        return sentence;
    bool adapts = leader == WINNER_ADAPT;
    const Optimum *ahead = &standing->optima[adapts ? OPT_ADAPTIVE : OPT_RESERVED];
    const Optimum *behind = &standing->optima[adapts ? OPT_RESERVED : OPT_ADAPTIVE];
    double unit = style.unit > 0 ? style.unit : 1;
    const char *suffix = style.suffix ? style.suffix : "";
    if (behind->cost.low > ahead->cost.found)
        APPEND(
            sentence.text,
            "The loose bound is the samples' upper one on the best %s: more samples may decide it.",
            adapts ? "policy" : "reservation");
    else
        APPEND(
            sentence.text,
            "The loose bound is the lower one on the best %s: it is only known to be %s%s or more.",
            adapts ? "reservation" : "policy", text_floor(behind->cost.low / unit).text, suffix);
    return sentence;
}
