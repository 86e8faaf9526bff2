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

/* To three digits, and never below the value. */
static NumberText text_ceiling(double value)
{
    double step = pow(10, floor(log10(value)) - 2);
    return text_brief(value > 0 ? ceil(value / step - 1e-9) * step : 0);
}

NumberText standing_range_text(Bounded range)
{
    NumberText text = {""};
    if (range.high <= range.low * (1 + GAP_ROUNDING))
        APPEND(text.text, "exactly %.4g", range.low);
    else if (isfinite(range.high))
        APPEND(text.text, "%s to %s", text_floor(range.low).text, text_ceiling(range.high).text);
    else
        APPEND(text.text, "%s or more", text_floor(range.low).text);
    return text;
}

/* The side that wins or leads, and the other, in the style's unit. */
typedef struct {
    Bounded ahead;
    Bounded behind;
    const char *ahead_name;
    const char *behind_name;
    const char *suffix;
} Sides;

static Sides sides_of(const Standing *standing, Winner first, NumberStyle style)
{
    double unit = style.unit > 0 ? style.unit : 1;
    bool adapts = first == WINNER_ADAPT;
    Bounded ahead = standing_range(standing, adapts ? OPT_ADAPTIVE : OPT_RESERVED);
    Bounded behind = standing_range(standing, adapts ? OPT_RESERVED : OPT_ADAPTIVE);
    return (Sides){{ahead.found / unit, ahead.low / unit, ahead.high / unit},
                   {behind.found / unit, behind.low / unit, behind.high / unit},
                   adapts ? "policy" : "reservation",
                   adapts ? "reservation" : "policy",
                   style.suffix ? style.suffix : ""};
}

Sentence standing_reason(const Standing *standing, NumberStyle style)
{
    Sentence sentence = {""};
    Sides sides = sides_of(standing, gaps_winner(&standing->gaps), style);
    if (sides.ahead.high < sides.behind.low)
        APPEND(sentence.text, "A %s reaches %s%s or less, and no %s can beat %s%s.",
               sides.ahead_name, text_ceiling(sides.ahead.high).text, sides.suffix,
               sides.behind_name, text_floor(sides.behind.low).text, sides.suffix);
    else
        APPEND(sentence.text, "The ranges overlap, but on the same days their ratio is %s.",
               gap_bounds_text(standing->gaps.reserved_over_adaptive).text);
    APPEND(sentence.text, " %s",
           standing->basis == BASIS_PROOF ? "This is proved." : standing_basis(standing));
    return sentence;
}

Sentence standing_looseness(const Standing *standing, NumberStyle style)
{
    Sentence sentence = {""};
    if (!standing_is_known(standing) || gaps_winner(&standing->gaps) != WINNER_UNDECIDED ||
        gaps_are_tied(&standing->gaps))
        return sentence;
    Sides sides = sides_of(standing, gaps_leader(&standing->gaps), style);
    if (sides.behind.low > sides.ahead.found)
        APPEND(sentence.text,
               "The loose bound is the upper one on the best %s: more samples may decide it.",
               sides.ahead_name);
    else
        APPEND(sentence.text,
               "The loose bound is the lower one on the best %s, which may be as low as %s%s.",
               sides.behind_name, text_floor(sides.behind.low).text, sides.suffix);
    return sentence;
}
