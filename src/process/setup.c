#include "process/setup.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

/* A law's mean lies between this and its inverse, so that sums and squares stay finite. */
#define LEAST_MEAN 1e-30

static const SetupNumber numbers[] = {
    {"bins", PROCESS_THROW, true, 1, 1e8, offsetof(Setup, bins)},
    {"balls", PROCESS_THROW, true, 1, 1e12, offsetof(Setup, balls)},
    {"batch", PROCESS_THROW, true, 1, 1e12, offsetof(Setup, batch)},
    {"runs", PROCESS_THROW, true, 1, 1e6, offsetof(Setup, runs)},
    {"servers", PROCESS_QUEUE, true, 1, 1e6, offsetof(Setup, bins)},
    {"load", PROCESS_QUEUE, false, 1e-6, 1, offsetof(Setup, load)},
    {"stale", PROCESS_QUEUE, false, 0, 1e12, offsetof(Setup, stale)},
    {"arrivals", PROCESS_QUEUE, true, 100, 1e11, offsetof(Setup, arrivals)},
};

const char *const process_names[] = {"throw", "queue", NULL};

const char *setup_law_name(Process process)
{
    return process == PROCESS_THROW ? "weights" : "service";
}

const SetupNumber *setup_number_at(Process process, int index)
{
    for (int i = 0; i < COUNT_OF(numbers); i++)
        if (numbers[i].process == process && index-- == 0)
            return &numbers[i];
    return NULL;
}

double setup_get(const Setup *setup, const SetupNumber *number)
{
    return *(const double *)((const char *)setup + number->offset);
}

static NumberText limit_text(double limit)
{
    return limit == floor(limit) ? text_count((int64_t)limit) : text_exact(limit);
}

static bool set_number(Setup *setup, const SetupNumber *number, double value, Error *error)
{
    if (number->offset == offsetof(Setup, load) && value >= 1)
        return FAIL_USAGE(error,
                          "the load must be below 1, not %s: work would arrive at least as fast as "
                          "the servers can do it, and the queues would grow without end",
                          text_exact(value).text);
    if (!(value >= number->least && value <= number->most) ||
        (number->whole && value != floor(value)))
        return FAIL_USAGE(error, "%s must be a %snumber from %s to the limit of %s, not %s",
                          number->name, number->whole ? "whole " : "",
                          limit_text(number->least).text, limit_text(number->most).text,
                          text_exact(value).text);
    *(double *)((char *)setup + number->offset) = value;
    return true;
}

bool setup_set(Setup *setup, const char *name, double value, Error *error)
{
    char known[80] = "";
    const SetupNumber *number;
    for (int i = 0; (number = setup_number_at(setup->process, i)); i++) {
        if (strcmp(number->name, name) == 0)
            return set_number(setup, number, value, error);
        APPEND(known, "%s, ", number->name);
    }
    bool found = false;
    for (Rule *rule = setup->rules; rule < setup->rules + setup->rule_count; rule++) {
        if (rule_has(rule, name) && !rule_set(rule, value, error))
            return false;
        found = found || rule_has(rule, name);
    }
    return found ||
           FAIL_USAGE(error, "\"%.60s\" is none of %sor the d or b of a rule that is given", name,
                      known);
}

static bool set_law(Setup *setup, const char *text, Error *error)
{
    if (!*text || strlen(text) >= sizeof setup->law)
        return FAIL_USAGE(error, "a law has 1 to %d characters", SETUP_LAW - 1);
    text_copy(setup->law, sizeof setup->law, text);
    Arena arena = {0};
    Law law;
    bool ok = setup_law(setup, &law, &arena, error);
    arena_free(&arena);
    return ok;
}

bool setup_read(Setup *setup, const char *name, const char *text, Error *error)
{
    if (strcmp(name, setup_law_name(setup->process)) == 0)
        return set_law(setup, text, error);
    if (strcmp(name, "rule") == 0) {
        if (setup->rule_count == SETUP_RULES)
            return FAIL_USAGE(error, "there can be at most %d rules", SETUP_RULES);
        bool ok = rule_parse(&setup->rules[setup->rule_count], text, error);
        setup->rule_count += ok;
        return ok;
    }
    double value;
    return setup_read_number(text, &value, error) && setup_set(setup, name, value, error);
}

bool setup_read_number(const char *text, double *value, Error *error)
{
    const char *rest = text;
    return (law_read_number(&rest, value) && !*rest) ||
           FAIL_USAGE(error, "\"%.60s\" is not a number such as 1000, 1e6 or 0.9", text);
}

bool setup_next_word(const char **text, SetupWord *word)
{
    *text += strspn(*text, " ");
    int length = (int)strcspn(*text, " ");
    snprintf(word->text, sizeof word->text, "%.*s", length, *text);
    *text += length;
    return length > 0;
}

const char *setup_split_word(SetupWord *word)
{
    char *sign = strchr(word->text, '=');
    if (!sign)
        return "";
    *sign = '\0';
    return sign + 1;
}

bool setup_law(const Setup *setup, Law *law, Arena *arena, Error *error)
{
    const char *usual = setup->process == PROCESS_THROW ? "1" : "exponential(1)";
    if (!law_parse(law, *setup->law ? setup->law : usual, arena, NULL, error))
        return false;
    return (law->mean >= LEAST_MEAN && law->mean <= 1 / LEAST_MEAN) ||
           FAIL(error, "the law's mean must lie from %g to %g, and is %g", LEAST_MEAN,
                1 / LEAST_MEAN, law->mean);
}

bool setup_check(const Setup *setup, Error *error)
{
    const char *bins = setup_number_at(setup->process, 0)->name;
    const char *missing = setup->bins == 0                                      ? bins
                          : setup->process == PROCESS_QUEUE && setup->load == 0 ? "load"
                          : setup->rule_count == 0                              ? "rule"
                                                                                : NULL;
    if (missing)
        return FAIL_USAGE(error, "--%s is needed", missing);
    for (const Rule *rule = setup->rules; rule < setup->rules + setup->rule_count; rule++)
        if (rule->form->kind == RULE_LEFT && rule->choices > setup->bins)
            return FAIL_USAGE(error, "%s splits the %s into %d groups, but there are only %.0f",
                              rule->name, bins, rule->choices, setup->bins);
    return true;
}
