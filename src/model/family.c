#include "model/family.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "model/family_rows.h"

/* Whole numbers up to here are exact in a double. */
#define LARGEST_VALUE 9e15

static const Family *const families[] = {
    &family_coins,        &family_balls,      &family_firm,         &family_cloud,
    &family_worked,       &family_speed_trap, &family_price,        &family_lp_gap,
    &family_weighted,     &family_correlated, &family_random,       &family_hot_experts,
    &family_restricted,   &family_gpus,       &family_reserve_wins, &family_adapt_wins,
    &family_hunted_price, &family_hunted_gap,
};

const Family *family_at(int index)
{
    return index < COUNT_OF(families) ? families[index] : NULL;
}

const Family *family_find(const char *text)
{
    size_t length = strcspn(text, ":");
    for (int i = 0; i < COUNT_OF(families); i++)
        if (strlen(families[i]->name) == length && strncmp(families[i]->name, text, length) == 0)
            return families[i];
    return NULL;
}

static bool fail_unknown_parameter(const Family *family, const char *name, Error *error)
{
    char known[64] = "";
    for (const FamilyParameter *each = family->parameters; each->name; each++)
        APPEND(known, "%s%s", *known ? ", " : "", each->name);
    return FAIL(error, "%s has no parameter \"%s\"; it takes %s", family->name, name,
                *known ? known : "none");
}

bool family_set(FamilyChoice *choice, const char *parameter, double value, Error *error)
{
    const FamilyParameter *known = choice->family->parameters;
    for (int i = 0; known[i].name; i++) {
        if (strcmp(known[i].name, parameter) != 0)
            continue;
        if (value != floor(value) || value < known[i].least)
            return FAIL(error, "%s must be a whole number from %g, not %g", parameter,
                        known[i].least, value);
        if (value > LARGEST_VALUE)
            return FAIL(error, "%s=%g passes the limit of %g", parameter, value, LARGEST_VALUE);
        choice->values[i] = value;
        choice->given[i] = true;
        return true;
    }
    return fail_unknown_parameter(choice->family, parameter, error);
}

static bool parse_parameter(FamilyChoice *choice, const char **at, Error *error)
{
    char name[32];
    *at += strspn(*at, " ");
    size_t length = strcspn(*at, "=,");
    snprintf(name, sizeof name, "%.*s", (int)(length < sizeof name ? length : sizeof name), *at);
    if ((*at)[length] != '=')
        return FAIL(error, "expected NAME=VALUE, not \"%s\"", name);
    *at += length + 1;
    double value;
    if (!law_read_number(at, &value) || (**at && **at != ','))
        return FAIL(error, "the value of %s is not a finite number", name);
    return family_set(choice, name, value, error);
}

bool family_parse(FamilyChoice *choice, const char *text, Error *error)
{
    *choice = (FamilyChoice){.family = family_find(text)};
    if (!choice->family) {
        Suggestion suggestion = {.typed = text};
        for (int i = 0; i < COUNT_OF(families); i++)
            suggestion_offer(&suggestion, families[i]->name);
        return FAIL(error, "%.200s: no such family; the nearest is \"%s\"", text,
                    suggestion.nearest);
    }
    for (int i = 0; i < FAMILY_PARAMETERS; i++)
        choice->values[i] = choice->family->parameters[i].usual;
    for (const char *at = text + strlen(choice->family->name); at[0] && at[1];) {
        at++;
        if (!parse_parameter(choice, &at, error))
            return FAIL_AT(error, "%s", text);
    }
    return true;
}

const Instance *family_build(const FamilyChoice *choice, Error *error)
{
    const Family *family = choice->family;
    char name[192];
    int bare = snprintf(name, sizeof name, "%s", family->name);
    int used = bare;
    for (int i = 0; i < FAMILY_PARAMETERS; i++)
        if (choice->given[i])
            used += snprintf(name + used, sizeof name - used, "%c%s=%.0f", used > bare ? ',' : ':',
                             family->parameters[i].name, choice->values[i]);

    Instance *instance = instance_new(name, error);
    if (instance && family->build(instance, choice->values, error) &&
        instance_finish(instance, error))
        return instance;
    instance_release(instance);
    error_add_place(error, "%s", name);
    return NULL;
}

const Instance *family_open(const char *text, Error *error)
{
    FamilyChoice choice;
    return family_parse(&choice, text, error) ? family_build(&choice, error) : NULL;
}
