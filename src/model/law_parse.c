/* Reads size expressions. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "model/law_kind.h"

#define PROBABILITY_SLACK 1.0001e-6

typedef struct {
    const char *at; /* after a failure, its place */
    double shift;
    double scale;
    double parameters[2];
    Outcome *outcomes;
    size_t outcome_capacity;
    int outcome_count;
    Error *error;
} Parser;

typedef struct {
    LawForm form;
    bool (*read_outcomes)(Parser *parser); /* for a finite law */
    const LawCurve *curve;                 /* for any other */
    int parameter_count;
} LawRow;

static const char *skip_space(const char *text)
{
    while (*text == ' ' || (*text >= '\t' && *text <= '\r'))
        text++;
    return text;
}

/* Plain decimals only: strtod also reads "nan", "inf" and hexadecimal. */
static bool read_decimal(const char **text, double *value)
{
    const char *start = skip_space(*text);
    const char *end;
    *value = decimal_read(start, &end) + 0.0;
    if (end == start || !isfinite(*value))
        return false;
    for (const char *at = start; at < end; at++)
        if (*at == 'x' || *at == 'X')
            return false;
    *text = end;
    return true;
}

bool law_read_number(const char **text, double *value)
{
    const char *at = *text;
    if (!read_decimal(&at, value))
        return false;
    if (*skip_space(at) == '/') {
        double divisor;
        at = skip_space(at) + 1;
        if (!read_decimal(&at, &divisor) || divisor == 0 || !isfinite(*value / divisor))
            return false;
        *value /= divisor;
    }
    *text = at;
    return true;
}

static bool accept(Parser *parser, char symbol)
{
    parser->at = skip_space(parser->at);
    if (*parser->at != symbol)
        return false;
    parser->at++;
    return true;
}

/* Moves past the word, if that is next. */
static bool skip_word(const char **text, const char *word)
{
    const char *at = skip_space(*text);
    size_t length = strlen(word);
    if (strncmp(at, word, length) != 0 || isalpha((unsigned char)at[length]))
        return false;
    *text = at + length;
    return true;
}

/* A number, with the letter that text_brief() gives a large one. */
static bool read_amount(const char **text, double *value)
{
    static const char letters[] = "kMGT";
    if (!law_read_number(text, value))
        return false;
    const char *letter = **text ? strchr(letters, **text) : NULL;
    if (letter && !isalpha((unsigned char)(*text)[1])) {
        *value *= pow(1000, (double)(letter - letters + 1));
        ++*text;
    }
    return isfinite(*value);
}

static bool read_number(Parser *parser, double *value)
{
    parser->at = skip_space(parser->at);
    return read_amount(&parser->at, value) ||
           FAIL(parser->error, "expected a finite number, such as 2, 0.5 or 1/3");
}

static bool read_within(Parser *parser, double *value, double highest, const char *what)
{
    const char *start = skip_space(parser->at);
    if (!read_number(parser, value))
        return false;
    if (*value >= 0 && *value <= highest)
        return true;
    parser->at = start;
    if (*value < 0)
        return FAIL(parser->error, "%s cannot be negative", what);
    return FAIL(parser->error, "%s cannot be above %g", what, highest);
}

static bool read_size(Parser *parser, double *value)
{
    return read_within(parser, value, LIMIT_SIZE, "a size");
}

static bool read_probability(Parser *parser, double *value)
{
    return read_within(parser, value, 1, "a probability");
}

static bool add_outcome(Parser *parser, double value, double weight)
{
    if (!GROW(parser->outcomes, parser->outcome_capacity, parser->outcome_count + 1, parser->error))
        return false;
    parser->outcomes[parser->outcome_count++] =
        (Outcome){.value = parser->shift + parser->scale * value, .probability = weight};
    return true;
}

static bool read_bernoulli(Parser *parser)
{
    double chance;
    return read_probability(parser, &chance) && add_outcome(parser, 0, 1 - chance) &&
           add_outcome(parser, 1, chance);
}

static bool read_discrete(Parser *parser)
{
    double total = 0;
    do {
        double value;
        double chance;
        if (!read_size(parser, &value))
            return false;
        if (!accept(parser, ':'))
            return FAIL(parser->error, "expected \":\" and the probability of this value");
        if (!read_probability(parser, &chance) || !add_outcome(parser, value, chance))
            return false;
        total += chance;
    } while (accept(parser, ','));
    if (*parser->at == ')' && fabs(total - 1) > PROBABILITY_SLACK)
        return FAIL(parser->error, "the probabilities add up to %.9g, not 1", total);
    return true;
}

static bool read_empirical(Parser *parser)
{
    do {
        double value;
        if (!read_size(parser, &value) || !add_outcome(parser, value, 1))
            return false;
    } while (accept(parser, ','));
    return true;
}

/* "(90%)". Adds to `slack` the most that rounding to its digits can have changed it. */
static bool read_percentage(Parser *parser, double *percent, double *slack)
{
    if (!accept(parser, '('))
        return FAIL(parser->error, "expected this value's chance, as in 1 (90%%) or 9 (10%%)");
    const char *start = parser->at;
    if (!read_within(parser, percent, 100, "a percentage"))
        return false;
    const char *point = memchr(start, '.', parser->at - start);
    *slack += 0.5 * pow(10, point ? -(double)strspn(point + 1, "0123456789") : 0);
    return (accept(parser, '%') && accept(parser, ')')) ||
           FAIL(parser->error, "expected \"%%)\", as in 1 (90%%) or 9 (10%%)");
}

/* As the screens write a law, where three times 33.3% is all of it. The first value is read. */
static bool read_alternatives(Parser *parser, double value)
{
    double total = 0;
    double slack = 0;
    for (bool more = true; more;) {
        double percent;
        if (!read_percentage(parser, &percent, &slack) || !add_outcome(parser, value, percent))
            return false;
        total += percent;
        more = skip_word(&parser->at, "or");
        if (more && !read_size(parser, &value))
            return false;
    }
    return *skip_space(parser->at) || (total > 0 && fabs(total - 100) < slack * (1 - 1e-9)) ||
           FAIL(parser->error, "the chances add up to %.9g%%, not 100%%", total);
}

static const LawRow laws[] = {
    {{"bernoulli", "bernoulli(q)", "1 with probability q, else 0"}, read_bernoulli, NULL, 0},
    {{"discrete", "discrete(value:probability,...)", "listed values"}, read_discrete, NULL, 0},
    {{"empirical", "empirical(value,...)", "equally likely values"}, read_empirical, NULL, 0},
    {{"uniform", "uniform(low,high)", "anywhere between two sizes"}, NULL, &curve_uniform, 2},
    {{"exponential", "exponential(mean)", "often small"}, NULL, &curve_exponential, 1},
    {{"lognormal", "lognormal(mu,sigma)", "its logarithm is normal"}, NULL, &curve_lognormal, 2},
    {{"pareto", "pareto(minimum,alpha)", "a heavy tail; alpha > 1"}, NULL, &curve_pareto, 2},
    {{"gamma", "gamma(shape,scale)", "a hump with mean shape*scale"}, NULL, &curve_gamma, 2},
    {{"poisson", "poisson(mean)", "a count of arrivals"}, NULL, &curve_poisson, 1},
};

const LawForm *law_form_at(int index)
{
    return index < COUNT_OF(laws) ? &laws[index].form : NULL;
}

static const LawRow *read_name(Parser *parser)
{
    char name[32];
    int length = 0;
    for (; length + 1 < (int)sizeof name && isalpha((unsigned char)parser->at[length]); length++)
        name[length] = parser->at[length];
    name[length] = '\0';

    for (int i = 0; i < COUNT_OF(laws); i++) {
        if (*laws[i].form.name == *name && strcmp(laws[i].form.name, name) == 0) {
            parser->at += length;
            return &laws[i];
        }
    }
    Suggestion suggestion = {.typed = name};
    for (int i = 0; i < COUNT_OF(laws); i++)
        suggestion_offer(&suggestion, laws[i].form.name);
    if (length == 0 || suggestion.distance >= length - 1)
        FAIL(parser->error, "expected a finite number or a law, such as uniform(0,2)");
    else
        FAIL(parser->error, "unknown law \"%s\"; did you mean \"%s\"?", name, suggestion.nearest);
    return NULL;
}

static bool read_parameters(Parser *parser, const LawRow *row)
{
    const char *start = skip_space(parser->at);
    for (int i = 0; i < row->parameter_count; i++) {
        if (i > 0 && !accept(parser, ','))
            return FAIL(parser->error, "expected \",\", as in %s", row->form.syntax);
        if (!read_number(parser, &parser->parameters[i]))
            return false;
    }
    const char *complaint = row->curve->complaint(parser->parameters);
    if (!complaint)
        return true;
    parser->at = start;
    return FAIL(parser->error, "%s: %s", row->form.syntax, complaint);
}

/* A curve without spread is a number, and is kept as one. */
static bool make_curve(Parser *parser, const LawRow *row, Law *law)
{
    *law = (Law){.curve = row->curve,
                 .scale = 1,
                 .parameters = {parser->parameters[0], parser->parameters[1]}};
    law_describe_curve(law);
    if (!(law->mean <= LIMIT_SIZE))
        return FAIL(parser->error, "the mean cannot be above %g", LIMIT_SIZE);
    if (law->variance == 0 || parser->scale == 0)
        return add_outcome(parser, law->mean, 1);
    law->shift = parser->shift;
    law->scale = parser->scale;
    law_describe_curve(law);
    return true;
}

static bool read_call(Parser *parser, Law *law)
{
    parser->at = skip_space(parser->at);
    const LawRow *row = read_name(parser);
    if (!row)
        return false;
    if (!accept(parser, '('))
        return FAIL(parser->error, "expected \"(\", as in %s", row->form.syntax);
    if (!(row->curve ? read_parameters(parser, row) : row->read_outcomes(parser)))
        return false;
    if (!accept(parser, ')'))
        return FAIL(parser->error, "expected \")\", as in %s", row->form.syntax);
    return !row->curve || make_curve(parser, row, law);
}

static bool at_law(const Parser *parser)
{
    return isalpha((unsigned char)*skip_space(parser->at));
}

static bool read_expression(Parser *parser, Law *law)
{
    double number;
    if (skip_word(&parser->at, "always"))
        return read_size(parser, &number) && add_outcome(parser, number, 1);
    if (at_law(parser))
        return read_call(parser, law);
    if (!read_size(parser, &number))
        return false;
    const char *next = skip_space(parser->at);
    if (*next == '(' || skip_word(&next, "or"))
        return read_alternatives(parser, number);
    if (skip_word(&next, "on average") || skip_word(&next, "to") || skip_word(&next, "in"))
        return FAIL(parser->error, "many laws fit these words; name one, such as uniform(1,3)");
    if (accept(parser, '+')) {
        parser->shift = number;
        if (at_law(parser))
            return read_call(parser, law);
        if (!read_size(parser, &number))
            return false;
        if (!accept(parser, '*'))
            return FAIL(parser->error, "expected \"*\" and a law");
    } else if (!accept(parser, '*')) {
        return add_outcome(parser, number, 1);
    }
    parser->scale = number;
    return read_call(parser, law);
}

static bool parse(Parser *parser, Law *law, Arena *arena)
{
    if (!read_expression(parser, law))
        return false;
    parser->at = skip_space(parser->at);
    if (*parser->at)
        return FAIL(parser->error, "unexpected \"%.12s\"; write [shift +] [scale *] law(...)",
                    parser->at);
    if (parser->outcome_count > 0 &&
        !law_from_outcomes(law, parser->outcomes, parser->outcome_count, arena, parser->error))
        return false;
    if (law->mean > LIMIT_SIZE || (isfinite(law->highest) && law->highest > LIMIT_SIZE))
        return FAIL(parser->error, "a size cannot be above %g", LIMIT_SIZE);
    return true;
}

bool law_parse(Law *law, const char *text, Arena *arena, int *column, Error *error)
{
    Parser parser = {.at = text, .scale = 1, .error = error};
    *law = (Law){0};
    bool ok = parse(&parser, law, arena);
    free(parser.outcomes);
    if (ok)
        return true;
    int place = (int)(parser.at - text);
    if (column)
        *column = place;
    return FAIL_AT(error, "column %d of \"%.40s%s\"", place + 1, text,
                   strnlen(text, 41) > 40 ? "..." : "");
}

static char *scale_alternatives(const char *text, double factor, Error *error)
{
    Parser parser = {.at = text, .scale = factor, .error = error};
    Law law;
    bool ok = read_expression(&parser, &law);
    size_t room = strlen(text) + parser.outcome_count * sizeof(NumberText);
    char *scaled = ok ? NEW(char, room, error) : NULL;
    size_t used = 0;
    for (int i = 0; scaled && i < parser.outcome_count; i++) {
        text = strchr(text, '(');
        int length = (int)strcspn(text, ")") + 1;
        used += snprintf(scaled + used, room - used, "%s%s %.*s", i ? " or " : "",
                         text_exact(parser.outcomes[i].value).text, length, text);
        text += length;
    }
    free(parser.outcomes);
    return scaled;
}

char *law_scale_text(const char *text, double factor, Error *error)
{
    if (strchr(text, '%'))
        return scale_alternatives(text, factor, error);
    skip_word(&text, "always");
    Parser parser = {.at = text, .error = error};
    double shift = 0;
    double scale = 1;
    while (!at_law(&parser) && *skip_space(parser.at)) {
        double number;
        if (!read_size(&parser, &number))
            return NULL;
        *(accept(&parser, '*') ? &scale : &shift) = number;
        accept(&parser, '+');
    }
    const char *call = skip_space(parser.at);
    size_t room = strlen(call) + 2 * sizeof(NumberText);
    char *scaled = NEW(char, room, error);
    if (scaled && *call)
        snprintf(scaled, room, "%s + %s * %s", text_exact(shift * factor).text,
                 text_exact(scale * factor).text, call);
    else if (scaled)
        snprintf(scaled, room, "%s", text_exact(shift * factor).text);
    return scaled;
}

/* Moves past any unit of time that text_style() writes, and gives its size; else 1. */
static double read_time_unit(const char **text, double seconds)
{
    for (int power = -6; seconds > 0 && power <= 6; power++) {
        NumberStyle style = text_style(seconds, 2 * pow(10, power) / seconds);
        if (skip_word(text, skip_space(style.suffix)))
            return style.unit;
    }
    return 1;
}

bool law_convert_units(char *plain, size_t room, const char *text, double seconds, Error *error)
{
    size_t used = 0;
    for (plain[0] = '\0'; *text && used < room;) {
        const char *end = text;
        double value = 0;
        bool is_amount =
            (isdigit((unsigned char)*text) || *text == '.') && read_amount(&end, &value);
        value *= is_amount ? read_time_unit(&end, seconds) : 1;
        end = is_amount ? end : text + 1;
        if (is_amount && isalpha((unsigned char)end[-1]))
            used += snprintf(plain + used, room - used, "%.15g", value);
        else
            used += snprintf(plain + used, room - used, "%.*s", (int)(end - text), text);
        text = end;
    }
    return used < room || FAIL(error, "the size is too long");
}
