#include "model/law.h"

#include <math.h>

#include "base/limits.h"
#include "model/law_kind.h"

void law_describe_curve(Law *law)
{
    law->zero = 0;
    law->positive = 1;
    law->highest = INFINITY;
    law->curve->describe(law->parameters, law);
    law->mean = law->shift + law->scale * law->mean;
    law->variance = spread_product(law->variance, spread_product(law->scale, law->scale));
    law->highest = law->shift + law->scale * law->highest;
    if (law->shift > 0) {
        law->zero = 0;
        law->positive = 1;
    }
}

double law_survival(const Law *law, double x)
{
    if (!law->curve) {
        const Outcome *outcome = law_outcome_from(law, x);
        return outcome ? outcome->survival : 0;
    }
    double plain = (x - law->shift) / law->scale;
    if (plain <= 0)
        return 1;
    return isinf(plain) ? 0 : law->curve->survival(law->parameters, plain);
}

double law_tail(const Law *law, double x)
{
    if (!law->curve) {
        const Outcome *outcome = law_outcome_from(law, x);
        return outcome ? outcome->tail : 0;
    }
    double plain = (x - law->shift) / law->scale;
    if (plain <= 0)
        return law->mean;
    if (isinf(plain))
        return 0;
    double shifted = law->shift > 0 ? law->shift * law_survival(law, x) : 0;
    return shifted + law->scale * law->curve->tail(law->parameters, plain);
}

double law_overshoot(const Law *law, double x)
{
    if (law->curve)
        return fmax(0, law_tail(law, x) - x * law_survival(law, x));
    const Outcome *outcome = law_outcome_from(law, x);
    return outcome ? outcome->tail - x * outcome->survival : 0;
}

double law_quantile(const Law *law, double fraction)
{
    /* Markov's inequality gives the upper end. */
    double low = 0;
    double high = 2 * law->mean / (1 - fraction);
    for (int step = 0; step < 100; step++) {
        double middle = (low + high) / 2;
        if (law_survival(law, middle) > 1 - fraction)
            low = middle;
        else
            high = middle;
    }
    const Outcome *outcome = law->curve ? NULL : law_outcome_from(law, low);
    return outcome ? outcome->value : low;
}

double law_draw_positive(const Law *law, Random *random)
{
    if (!law->curve)
        return law_draw_outcome(law, random);
    double plain = law->shift == 0 && law->curve->draw_positive
                       ? law->curve->draw_positive(law->parameters, random)
                       : law->curve->draw(law->parameters, random);
    double size = law->shift + law->scale * plain;
    return size < LIMIT_SIZE ? size : LIMIT_SIZE;
}
