#include "process/fluid.h"

#include <math.h>
#include <string.h>

enum {
    STEPS = 400,
    LEAST_BINS = 16, /* from here on ln n / ln ln n rises */
};

/* For each load, the share of each group's bins that have at least that. */
typedef struct {
    double at[FLUID_LOADS + 1][RULE_CHOICES];
} Tails;

/* A bin reaches a load when all of a ball's candidates have at least one less, and not all have it.
 * Under `left`, it must be below those to its left, and not above those to its right. */
static double slope(const Rule *rule, const double *below, const double *here, int group)
{
    double exactly = below[group] - here[group];
    if (rule->form->kind == RULE_GREEDY)
        return (1 - rule->second_chance) * exactly +
               rule->second_chance * (pow(*below, rule->choices) - pow(*here, rule->choices));
    double rate = rule->choices * exactly;
    for (int other = 0; other < rule->choices; other++)
        rate *= other < group ? here[other] : other > group ? below[other] : 1;
    return rate;
}

static void advance(Tails *to, const Tails *slopes_at, const Rule *rule, int groups, double time)
{
    for (int load = 1; load <= FLUID_LOADS; load++)
        for (int group = 0; group < groups; group++)
            to->at[load][group] +=
                time * slope(rule, slopes_at->at[load - 1], slopes_at->at[load], group);
}

bool fluid_shares(const Rule *rule, double shares[FLUID_LOADS])
{
    if (rule->form->kind != RULE_GREEDY && rule->form->kind != RULE_LEFT)
        return false;
    int groups = rule->form->kind == RULE_LEFT ? rule->choices : 1;
    Tails tails = {0};
    for (int group = 0; group < groups; group++)
        tails.at[0][group] = 1;
    /* The midpoint method. */
    for (int step = 0; step < STEPS; step++) {
        Tails middle = tails;
        advance(&middle, &tails, rule, groups, 0.5 / STEPS);
        advance(&tails, &middle, rule, groups, 1.0 / STEPS);
    }
    memset(shares, 0, FLUID_LOADS * sizeof *shares);
    for (int load = 0; load < FLUID_LOADS; load++)
        for (int group = 0; group < groups; group++)
            shares[load] += (tails.at[load][group] - tails.at[load + 1][group]) / groups;
    return true;
}

double fluid_growth(const Rule *rule, double bins)
{
    if (bins < LEAST_BINS)
        return 0;
    if (rule_is_blind(rule))
        return log(bins) / log(log(bins));
    bool best_of_d = rule->form->kind == RULE_GREEDY && rule->second_chance == 1;
    return best_of_d ? log(log(bins)) / log(rule->choices) : 0;
}
