#include "report/gaps_report.h"

#include <math.h>

static void put_gap(JsonWriter *json, const char *key, Bounded gap)
{
    json_begin_flat(json, key, '{');
    json_put_number(json, "found", gap.found);
    json_put_number(json, "low", gap.low);
    json_put_number(json, "high", gap.high);
    json_end(json);
}

void gaps_to_json(JsonWriter *json, const Gaps *gaps)
{
    static const char *const winners[] = {
        [WINNER_UNDECIDED] = "undecided", [WINNER_RESERVE] = "reserve", [WINNER_ADAPT] = "adapt"};
    json_begin(json, "gaps", '{');
    put_gap(json, "price", gaps->price);
    put_gap(json, "adaptivity", gaps->adaptivity);
    put_gap(json, "reserved_over_adaptive", gaps->reserved_over_adaptive);
    json_end(json);
    json_put_text(json, "winner", winners[gaps_winner(gaps)]);
}

static bool is_exact(Bounded gap)
{
    return gap.high <= gap.low * (1 + GAP_ROUNDING);
}

NumberText gap_found_text(Bounded gap)
{
    NumberText text;
    int decimals = gap.found >= 100 ? 0 : is_exact(gap) ? 3 : 2;
    if (gap.found < 1e6)
        snprintf(text.text, sizeof text.text, "%.*f", decimals, gap.found);
    else
        snprintf(text.text, sizeof text.text, "%.0e", gap.found);
    return text;
}

NumberText gap_bounds_text(Bounded gap)
{
    NumberText text = {"exact"};
    /* Rounded outwards, so that they still hold. */
    int decimals = gap.low < 10 && !(isfinite(gap.high) && gap.high >= 100) ? 2 : 1;
    double scale = pow(10, decimals);
    double low = floor(gap.low * scale + GAP_ROUNDING) / scale;
    double high = ceil(gap.high * scale - GAP_ROUNDING) / scale;
    if (!(high < 1e5))
        snprintf(text.text, sizeof text.text, "%.*f or more", decimals, fmin(low, 1e5));
    else if (low == 0)
        snprintf(text.text, sizeof text.text, "at most %.*f", decimals, high);
    else if (!is_exact(gap))
        snprintf(text.text, sizeof text.text, "%.*f to %.*f", decimals, low, decimals, high);
    return text;
}

/* "1.142" where the bounds meet; else the bounds, and what the best found give if anything was. */
static NumberText gap_text(Bounded gap)
{
    NumberText text;
    if (is_exact(gap))
        snprintf(text.text, sizeof text.text, "%.3f", gap.low);
    else if (isfinite(gap.found))
        snprintf(text.text, sizeof text.text, "%.30s (the best found give %.9s)",
                 gap_bounds_text(gap).text, gap_found_text(gap).text);
    else
        text = gap_bounds_text(gap);
    return text;
}

NumberText gaps_reserved_name(const Gaps *gaps)
{
    NumberText name = {"OPT_slots"};
    if (!gaps->k_lifted)
        snprintf(name.text, sizeof name.text, "OPT_%d", gaps->k);
    return name;
}

static void add_gap(Sentence *sentence, const char *name, const char *above, const char *below,
                    Bounded gap)
{
    if (isfinite(gap.found) || isfinite(gap.high))
        APPEND(sentence->text, "%s%s, %s / %s: %s.", *sentence->text ? " " : "", name, above, below,
               gap_text(gap).text);
}

Sentence gaps_sentence(const Gaps *gaps)
{
    Sentence sentence = {""};
    NumberText reserved = gaps_reserved_name(gaps);
    add_gap(&sentence, "Price of reservation", reserved.text, gaps_yardstick(gaps), gaps->price);
    add_gap(&sentence, "Adaptivity gap", "OPT_1", "OPT_AD", gaps->adaptivity);
    if (gaps->k > 1)
        add_gap(&sentence, "Reserving over adapting", reserved.text, "OPT_AD",
                gaps->reserved_over_adaptive);
    return sentence;
}

Sentence gaps_verdict(const Gaps *gaps)
{
    Sentence sentence = {""};
    Winner winner = gaps_winner(gaps);
    Winner side = winner == WINNER_UNDECIDED ? gaps_leader(gaps) : winner;
    char where[40] = "Where only reserving takes slots";
    if (!gaps->k_lifted)
        snprintf(where, sizeof where, "At k=%d", gaps->k);
    if (side != WINNER_UNDECIDED)
        snprintf(sentence.text, sizeof sentence.text, "%s, %s %s.", where,
                 side == WINNER_RESERVE ? "reserving" : "adapting",
                 side == winner ? "wins" : "leads, but the bounds do not decide it");
    else if (gaps_are_tied(gaps))
        snprintf(sentence.text, sizeof sentence.text, "%s, reserving and adapting tie.", where);
    else if (isfinite(gaps->reserved_over_adaptive.found))
        snprintf(sentence.text, sizeof sentence.text,
                 "%s, the best found are level, and the bounds do not decide it.", where);
    return sentence;
}
