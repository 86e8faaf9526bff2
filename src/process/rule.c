#include "process/rule.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "model/law.h"

static const RuleForm forms[] = {
    {"one", "one", NULL, "one random bin", "one at random", RULE_GREEDY, 1, 0},
    {"two", "two", NULL, "the emptier of two random bins", "the better of two", RULE_GREEDY, 2, 1},
    {"greedy", "greedy:d=3", "d", "the emptiest of d random bins", "best of d", RULE_GREEDY, 3, 1},
    {"beta", "beta:b=0.5", "b", "two choices with probability b, else one", "two or one",
     RULE_GREEDY, 2, 0.5},
    {"left", "left:d=2", "d", "one bin from each of d groups; ties go left", "best of d groups",
     RULE_LEFT, 2, 1},
    {"memory", "memory", NULL, "one random bin, and the last throw's emptier", "one new, one kept",
     RULE_MEMORY, 1, 1},
    {"shortest", "shortest", NULL, "the emptiest of all", "best of all", RULE_SHORTEST, 0, 1},
};

const RuleForm *rule_form_at(int index)
{
    return index < COUNT_OF(forms) ? &forms[index] : NULL;
}

bool rule_has(const Rule *rule, const char *parameter)
{
    return rule->form->parameter && strcmp(rule->form->parameter, parameter) == 0;
}

bool rule_set(Rule *rule, double value, Error *error)
{
    if (rule_has(rule, "b")) {
        rule->second_chance = value;
        return (value >= 0 && value <= 1) ||
               FAIL_USAGE(error, "b is a probability, from 0 to 1, and cannot be %g", value);
    }
    if (value != floor(value) || value < 1 || value > RULE_CHOICES)
        return FAIL_USAGE(error, "d is a whole number from 1 to %d, and cannot be %g", RULE_CHOICES,
                          value);
    rule->choices = (int)value;
    return true;
}

static bool fail_unknown(const char *name, Error *error)
{
    if (strchr(name, ','))
        return FAIL_USAGE(error, "\"%s\" is several rules; give each a --rule of its own", name);
    char list[160] = "";
    Suggestion suggestion = {.typed = name};
    for (int i = 0; i < COUNT_OF(forms); i++) {
        suggestion_offer(&suggestion, forms[i].name);
        APPEND(list, "%s%s", i ? ", " : "", forms[i].example);
    }
    if (suggestion.nearest)
        return FAIL_USAGE(error, "there is no rule \"%s\"; did you mean %s?", name,
                          suggestion.nearest);
    return FAIL_USAGE(error, "there is no rule \"%s\"; the rules are %s", name, list);
}

bool rule_parse(Rule *rule, const char *text, Error *error)
{
    if (strlen(text) >= RULE_NAME)
        return FAIL_USAGE(error, "a rule has at most %d characters", RULE_NAME - 1);
    char name[RULE_NAME];
    int length = (int)strcspn(text, ":");
    snprintf(name, sizeof name, "%.*s", length, text);
    const RuleForm *form = forms;
    while (strcmp(form->name, name) != 0)
        if (++form == forms + COUNT_OF(forms))
            return fail_unknown(name, error);
    *rule = (Rule){.form = form, .choices = form->choices, .second_chance = form->second_chance};
    text_copy(rule->name, sizeof rule->name, text);
    const char *rest = text + length;
    if (!*rest)
        return true;
    double value;
    bool named = form->parameter && rest[1] == form->parameter[0] && rest[2] == '=';
    rest += named ? 3 : 0;
    if (!named || !law_read_number(&rest, &value) || *rest)
        return FAIL_USAGE(error, "write this rule as %s, not \"%s\"", form->example, text);
    return rule_set(rule, value, error) || FAIL_AT(error, "%s", text);
}

bool rule_is_blind(const Rule *rule)
{
    return rule->second_chance == 0 || (rule->choices == 1 && rule->form->kind != RULE_MEMORY);
}
