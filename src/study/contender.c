#include "study/contender.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static Contender unlabelled_at(int index)
{
    for (int i = 0; planner_at(i); i++) {
        const Planner *planner = planner_at(i);
        if (index-- == 0)
            return (Contender){.name = planner->name,
                               .title = planner->title,
                               .from_paper = planner->from_paper,
                               .summary = planner->summary,
                               .kind = CONTENDER_PLANNER,
                               .planner = planner};
    }
    for (int i = 0; policy_at(i); i++) {
        const Policy *policy = policy_at(i);
        if (index-- == 0)
            return (Contender){.name = policy->name,
                               .title = policy->title,
                               .from_paper = policy->from_paper,
                               .summary = policy->summary,
                               .kind = CONTENDER_POLICY,
                               .planner = policy->planner ? planner_find(policy->planner) : NULL,
                               .policy = policy,
                               .confined = policy->reserved};
    }
    return (Contender){.name = index == 0 ? OMNISCIENT : NULL,
                       .title = "Knows all sizes in advance",
                       .summary = "sees every size and may use every allowed machine",
                       .kind = CONTENDER_OMNISCIENT};
}

Contender contender_at(int index)
{
    Contender contender = unlabelled_at(index);
    text_copy(contender.label, sizeof contender.label, contender.name ? contender.name : "");
    return contender;
}

Contender contender_by_hand(void)
{
    return (Contender){.name = BY_HAND,
                       .title = "Your own plan",
                       .summary = "the reservation that you edited",
                       .kind = CONTENDER_PLANNER,
                       .label = BY_HAND};
}

Contender contender_own(const char *name)
{
    Contender contender = contender_by_hand();
    text_copy(contender.label, sizeof contender.label, name);
    if (strcmp(name, BY_HAND) != 0)
        contender.summary = "a reservation from a file, or from your own planner";
    return contender;
}

/* Of the name before any settings; past the last if there is none. */
static int index_of(const char *label)
{
    size_t length = strcspn(label, ":");
    for (int index = 0;; index++) {
        const char *name = unlabelled_at(index).name;
        if (!name || (strncmp(name, label, length) == 0 && !name[length]))
            return index;
    }
}

static bool fail_unknown(const char *name, Error *error)
{
    if (strcmp(name, BY_HAND) == 0)
        return FAIL_USAGE(error, "leave out " BY_HAND ": --reservation adds that row");
    Suggestion suggestion = {.typed = name};
    for (int i = 0; unlabelled_at(i).name; i++)
        suggestion_offer(&suggestion, unlabelled_at(i).name);
    return FAIL_USAGE(error, "there is no planner or policy \"%s\"; did you mean \"%s\"?", name,
                      suggestion.nearest);
}

static bool read_k(Contender *contender, const char *value, Error *error)
{
    char *end;
    long k = strtol(value, &end, 10);
    if (*value < '1' || *value > '9' || *end || k > LIMIT_K)
        return FAIL_USAGE(error, "k is a whole number from 1 to %d, not \"%s\"", LIMIT_K, value);
    contender->k = (int)k;
    return true;
}

static bool read_plan(Contender *contender, const char *value, Error *error)
{
    if (!contender->policy || !contender->policy->takes_any_plan)
        return FAIL_USAGE(error, "on= is for a policy that can keep to any reservation, such as "
                                 "online or lookahead");
    bool by_hand = strcmp(value, BY_HAND) == 0;
    contender->confined = true;
    contender->planner = by_hand ? NULL : planner_named(value, error);
    return by_hand || contender->planner;
}

/* Cuts up `settings`, which may be NULL. */
static bool read_settings(Contender *contender, char *settings, Error *error)
{
    bool has_plan = false;
    for (char *setting = settings, *next; setting; setting = next) {
        next = strchr(setting, ':');
        if (next)
            *next++ = '\0';
        bool is_k = strncmp(setting, "k=", 2) == 0;
        if (!is_k && strncmp(setting, "on=", 3) != 0)
            return FAIL_USAGE(error, "expected k=K or on=PLANNER, not \"%s\"", setting);
        if (is_k ? contender->k > 0 : has_plan)
            return FAIL_USAGE(error, "%s is given twice", is_k ? "k" : "on");
        if (!(is_k ? read_k(contender, setting + 2, error)
                   : read_plan(contender, setting + 3, error)))
            return false;
        has_plan = has_plan || !is_k;
    }
    return !contender->k || contender_uses_k(contender) ||
           FAIL_USAGE(error, "it does not depend on k");
}

static bool parse(Contender *contender, const char *label, Error *error)
{
    char name[2 * LABEL_SIZE];
    text_copy(name, sizeof name, label);
    char *settings = strchr(name, ':');
    if (settings)
        *settings++ = '\0';
    *contender = contender_at(index_of(name));
    if (!contender->name)
        return fail_unknown(name, error);
    text_copy(contender->label, sizeof contender->label, label);
    return read_settings(contender, settings, error) || FAIL_AT(error, "%s", contender->label);
}

Contender contender_find(const char *label)
{
    Contender contender;
    Error unused;
    return parse(&contender, label, &unused) ? contender
                                             : (Contender){.kind = CONTENDER_OMNISCIENT};
}

bool contender_check(const char *label, Error *error)
{
    Contender contender;
    return parse(&contender, label, error);
}

bool contenders_add(ContenderSet *set, const char *label, Error *error)
{
    Contender contender;
    if (!parse(&contender, label, error))
        return false;
    for (int i = 0; i < set->count; i++)
        if (strcmp(set->labels[i], label) == 0)
            return true;
    if (set->count == COUNT_OF(set->labels))
        return FAIL_USAGE(error, "a comparison has at most %d names", COUNT_OF(set->labels));
    int place = set->count++;
    for (; place > 0 && index_of(set->labels[place - 1]) > index_of(label); place--)
        memcpy(set->labels[place], set->labels[place - 1], LABEL_SIZE);
    memcpy(set->labels[place], contender.label, LABEL_SIZE);
    return true;
}

static bool is_usual(const Contender *contender, const Instance *instance, bool backtest)
{
    const Policy *policy = contender->policy;
    const Planner *planner = contender->planner;
    Error unused;
    return !(planner && (planner->reaches || (planner->for_slots && !instance->slots))) &&
           !(policy && (policy->reaches || (policy->for_backtests && !backtest))) &&
           contender_applies(contender, instance, &unused);
}

void contenders_all(ContenderSet *set, const Instance *instance, bool backtest)
{
    set->count = 0;
    for (int i = 0; contender_at(i).name; i++) {
        Contender contender = contender_at(i);
        if (is_usual(&contender, instance, backtest))
            text_copy(set->labels[set->count++], LABEL_SIZE, contender.name);
    }
}

static Features confined_supports(const Contender *contender)
{
    return contender->confined ? ~(Features)FEATURE_EVEN_SPLIT : ~(Features)0;
}

bool contender_applies(const Contender *contender, const Instance *instance, Error *error)
{
    const Policy *policy = contender->policy;
    return (!policy || features_check(instance, policy->supports, "it", policy->why_not, error)) &&
           features_check(instance, confined_supports(contender), "it",
                          "that leaves a policy nothing to choose among a job's reserved machines",
                          error) &&
           (!contender->planner || planner_applies(contender->planner, instance, error));
}

bool contender_reaches(const Contender *contender, const Instance *instance, int k, Error *error)
{
    const Planner *planner = contender->planner;
    const Policy *policy = contender->policy;
    return contender_applies(contender, instance, error) &&
           (!planner || !planner->reaches || planner->reaches(instance, k, error)) &&
           (!policy || !policy->reaches || policy->reaches(instance, error));
}

/* Of one label. As in a family's name, a comma may also come before a second setting. */
static int label_length(const char *text)
{
    size_t length = strcspn(text, ", ");
    while (memchr(text, ':', length) && text[length] == ',' &&
           text[length + 1 + strcspn(text + length + 1, ",:= ")] == '=')
        length += 1 + strcspn(text + length + 1, ", ");
    return (int)length;
}

bool contenders_parse(const char *names, ContenderSet *set, Error *error)
{
    *set = (ContenderSet){0};
    do {
        char label[2 * LABEL_SIZE];
        names += strspn(names, " ");
        snprintf(label, sizeof label, "%.*s", label_length(names), names);
        for (char *comma = label; (comma = strchr(comma, ','));)
            *comma = ':';
        if (!contenders_add(set, label, error))
            return false;
        names += label_length(names);
        names += strspn(names, ", ");
    } while (*names);
    return true;
}
