/* How a ball picks its bin, or a job its server. One table serves both. */
#ifndef SLBR_PROCESS_RULE_H
#define SLBR_PROCESS_RULE_H

#include "base/error.h"

enum {
    RULE_NAME = 48, /* bytes */
    RULE_CHOICES = 64,
};

typedef enum {
    RULE_GREEDY,   /* the emptiest of `choices` random bins, drawn with replacement */
    RULE_LEFT,     /* one random bin from each of `choices` groups; a tie goes to the leftmost */
    RULE_MEMORY,   /* one random bin, and the emptier of the last ball's two */
    RULE_SHORTEST, /* the emptiest of all; a tie goes to a random one */
} RuleKind;

typedef struct {
    const char *name;
    const char *example;   /* with its parameter at the usual value */
    const char *parameter; /* "d" sets `choices` and "b" `second_chance`; or NULL */
    const char *summary;
    const char *brief; /* names no bin, so it serves for queues too */
    RuleKind kind;
    int choices;
    double second_chance;
} RuleForm;

typedef struct {
    char name[RULE_NAME]; /* as it was typed */
    const RuleForm *form;
    int choices;          /* random bins that a ball draws */
    double second_chance; /* that it looks beyond the first of them */
} Rule;

/* NULL past the last. */
const RuleForm *rule_form_at(int index);

/* "two", or "greedy:d=3". */
bool rule_parse(Rule *rule, const char *text, Error *error);

bool rule_has(const Rule *rule, const char *parameter);

/* Sets the parameter that it has. */
bool rule_set(Rule *rule, double value, Error *error);

/* Whether it goes to one random bin, whatever the loads are. */
bool rule_is_blind(const Rule *rule);

#endif
