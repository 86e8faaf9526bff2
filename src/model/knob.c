#include "model/knob.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

#define NEARLY 1e-6
#define COIN "bernoulli("

enum {
    MOST_OUTCOMES = 12,
    COUNTED_SINGLY = 20,
};

/* 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12 and so on, both ways. */
static double next_round(double value, bool up)
{
    static const double steps[] = {8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100, 120};
    double power = floor(log10(value)) - 1;
    double unit = pow(10, fabs(power));
    double digits = power < 0 ? value * unit : value / unit;
    int at = 1;
    while (at + 1 < COUNT_OF(steps) && steps[at] < digits * (up ? 1 + NEARLY : 1 - NEARLY))
        at++;
    return power < 0 ? steps[at - !up] / unit : steps[at - !up] * unit;
}

static double next_count(double count, bool up)
{
    return count + up <= COUNTED_SINGLY ? count + (up ? 1 : -1) : next_round(count, up);
}

/* It never reaches 0 or 1, from where there would be no way back. */
static double next_chance(double chance, bool up)
{
    bool is_likely = chance > (up ? 0.5 - NEARLY : 0.5 + NEARLY);
    double rarer = next_round(is_likely ? fmax(1 - chance, NEARLY) : chance, up != is_likely);
    return is_likely ? 1 - fmin(rarer, 0.5) : fmin(rarer, 0.5);
}

Knob knob_last(const Instance *instance, GroupKind kind, int group)
{
    const Group *own = &instance_roster(instance, kind)->groups[group];
    if (kind == GROUP_MACHINES || !own->size || instance_is_correlated(instance))
        return KNOB_AMOUNT;
    const Law *law = instance_law(instance, own->first);
    bool has_few = !law->curve && law->outcome_count > 1 && law->outcome_count <= MOST_OUTCOMES;
    return has_few ? KNOB_CHANCE : KNOB_AMOUNT;
}

/* The other sizes keep their proportions. */
static Sentence with_next_chance(const char *size, const Law *law, bool up)
{
    const Outcome *largest = &law->outcomes[law->outcome_count - 1];
    double chance = next_chance(largest->probability, up);
    const char *coin = strstr(size, COIN);
    Sentence text = {""};
    if (coin) {
        APPEND(text.text, "%.*s" COIN "%.9g)", (int)(coin - size), size, chance);
        return text;
    }
    double rest = 0;
    for (const Outcome *outcome = law->outcomes; outcome < largest; outcome++)
        rest += outcome->probability;
    APPEND(text.text, "discrete(");
    for (const Outcome *outcome = law->outcomes; outcome < largest; outcome++)
        APPEND(text.text, "%.12g:%.9g,", outcome->value,
               outcome->probability / rest * (1 - chance));
    APPEND(text.text, "%.12g:%.9g)", largest->value, chance);
    return text;
}

/* From "SHIFT + FACTOR * CALL", as law_scale_text() writes it, without what goes without saying. */
static char *with_next_factor(const char *plain, bool up, Error *error)
{
    char *end;
    double shift = strtod(plain, &end);
    double factor = strtod(end + strlen(" + "), &end);
    double next = next_round(factor, up);
    size_t room = strlen(plain) + sizeof(ShortText);
    char *text = NEW(char, room, error);
    if (!text)
        return NULL;
    if (shift > 0)
        text_append(text, room, "%.12g+", shift * next / factor);
    if (next != 1)
        text_append(text, room, "%.9g*", next);
    text_append(text, room, "%s", end + strlen(" * "));
    return text;
}

/* What becomes round is the factor before a law, or else the largest size. Free the text. */
static char *with_next_size(const char *size, const Law *law, bool up, Error *error)
{
    if (law->outcome_count == 1)
        return memory_string(text_exact(law->highest > 0 ? next_round(law->highest, up) : up).text,
                             error);
    if (strchr(size, '%'))
        return law_scale_text(size, next_round(law->highest, up) / law->highest, error);
    char *plain = law_scale_text(size, 1, error);
    char *text = plain ? with_next_factor(plain, up, error) : NULL;
    free(plain);
    return text;
}

const Instance *knob_turn(const Instance *old, GroupKind kind, int group, Knob knob, bool up,
                          Error *error)
{
    const double scenario_step = 1.25;
    const Group *model = &instance_roster(old, kind)->groups[group];
    GroupEdit edit = group_edit_of(model);
    Splice splice = {kind, group, .removes = true, .added = &edit, .model = model};
    Sentence chances;
    char *scaled = NULL;
    if (knob == KNOB_COUNT) {
        edit.count = next_count(edit.count, up);
    } else if (kind == GROUP_MACHINES) {
        edit.speed = next_round(edit.speed, up);
    } else if (knob == KNOB_CHANCE) {
        chances = with_next_chance(edit.size, instance_law(old, model->first), up);
        edit.size = chances.text;
    } else if (!edit.size) {
        splice.scale = up ? scenario_step : 1 / scenario_step;
    } else {
        edit.size = scaled = with_next_size(edit.size, instance_law(old, model->first), up, error);
        if (!scaled)
            return NULL;
    }
    const Instance *turned = instance_splice(old, old->name, &splice, error);
    free(scaled);
    return turned;
}
