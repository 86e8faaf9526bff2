#include "read/json_span.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/limits.h"
#include "base/memory.h"

enum {
    LONGEST_NUMBER = 400,
};

typedef struct {
    const char *at;
    const char *end;
    const char *fault;
} Skimmer;

static bool stumble(Skimmer *skimmer, const char *fault)
{
    skimmer->fault = skimmer->at < skimmer->end ? fault : "the text ends too soon";
    return false;
}

/* The next byte that is not white space, or 0 at the end. */
static inline char peek(Skimmer *skimmer)
{
    for (; skimmer->at < skimmer->end; skimmer->at++) {
        char byte = *skimmer->at;
        if (byte != ' ' && byte != '\n' && byte != '\t' && byte != '\r')
            return byte;
    }
    return '\0';
}

static inline bool take(Skimmer *skimmer, char byte)
{
    if (peek(skimmer) != byte)
        return false;
    skimmer->at++;
    return true;
}

/* Whether an odd number of backslashes stands before a quote within a string. */
static bool is_escaped(const char *quote)
{
    const char *first = quote;
    while (first[-1] == '\\')
        first--;
    return (quote - first) % 2;
}

static inline bool skip_string(Skimmer *skimmer)
{
    if (!take(skimmer, '"'))
        return stumble(skimmer, "expected a key in double quotes");
    for (const char *quote; (quote = memchr(skimmer->at, '"', skimmer->end - skimmer->at));) {
        skimmer->at = quote + 1;
        if (!is_escaped(quote))
            return true;
    }
    skimmer->at = skimmer->end;
    return stumble(skimmer, NULL);
}

static bool is_in_word(char byte)
{
    return (byte >= '0' && byte <= '9') || (byte >= 'a' && byte <= 'z') || byte == 'E' ||
           byte == '.' || byte == '-' || byte == '+';
}

static bool skip_word(Skimmer *skimmer)
{
    const char *start = skimmer->at;
    while (skimmer->at < skimmer->end && is_in_word(*skimmer->at))
        skimmer->at++;
    return skimmer->at > start || stumble(skimmer, "expected a value");
}

static bool skip_value(Skimmer *skimmer, int depth)
{
    char opening = peek(skimmer);
    if (opening != '[' && opening != '{')
        return opening == '"' ? skip_string(skimmer) : skip_word(skimmer);
    _Static_assert(LIMIT_NESTING == 64, "the message below states the limit");
    if (depth == LIMIT_NESTING)
        return stumble(skimmer, "the nesting is deeper than the limit of 64");
    bool keyed = opening == '{';
    char closing = keyed ? '}' : ']';
    skimmer->at++;
    if (take(skimmer, closing))
        return true;
    do {
        if (keyed &&
            !(skip_string(skimmer) && (take(skimmer, ':') || stumble(skimmer, "expected ':'"))))
            return false;
        if (!skip_value(skimmer, depth + 1))
            return false;
    } while (take(skimmer, ','));
    return take(skimmer, closing) ||
           stumble(skimmer, keyed ? "expected ',' or '}'" : "expected ',' or ']'");
}

static bool fail_at(const char *bytes, const Skimmer *skimmer, Error *error)
{
    size_t line = 1;
    const char *line_start = bytes;
    for (const char *byte = bytes; byte < skimmer->at; byte++) {
        if (*byte == '\n') {
            line++;
            line_start = byte + 1;
        }
    }
    return FAIL(error, "line %zu, column %td: %s", line, skimmer->at - line_start + 1,
                skimmer->fault);
}

bool json_span_open(JsonSpan *span, const char *bytes, size_t length, Error *error)
{
    *span = (JsonSpan){0};
    if (length == 0)
        return FAIL(error, "it is empty");
    Skimmer skimmer = {.at = bytes, .end = bytes + length};
    peek(&skimmer);
    const char *start = skimmer.at;
    if (!skip_value(&skimmer, 0))
        return fail_at(bytes, &skimmer, error);
    *span = (JsonSpan){start, skimmer.at};
    peek(&skimmer);
    skimmer.fault = "expected the end of the text";
    return skimmer.at == skimmer.end || fail_at(bytes, &skimmer, error);
}

bool json_span_equals(JsonSpan span, const char *text)
{
    size_t length = strlen(text);
    return span.start && (size_t)(span.end - span.start) == length &&
           memcmp(span.start, text, length) == 0;
}

JsonWalk json_walk(JsonSpan span)
{
    JsonWalk walk = {.index = -1, .keyed = json_span_is(span, '{')};
    if (walk.keyed || json_span_is(span, '[')) {
        walk.next = span.start + 1;
        walk.end = span.end - 1;
    }
    return walk;
}

static JsonSpan next_span(Skimmer *skimmer, char separator)
{
    peek(skimmer);
    JsonSpan span = {.start = skimmer->at};
    skip_value(skimmer, 0);
    span.end = skimmer->at;
    take(skimmer, separator);
    return span;
}

bool json_walk_next(JsonWalk *walk)
{
    Skimmer skimmer = {.at = walk->next, .end = walk->end};
    if (!walk->next || !peek(&skimmer))
        return false;
    if (walk->keyed)
        walk->key = next_span(&skimmer, ':');
    walk->value = next_span(&skimmer, ',');
    walk->next = skimmer.at;
    walk->index++;
    return true;
}

int json_span_count(JsonSpan span)
{
    int count = 0;
    for (JsonWalk walk = json_walk(span); json_walk_next(&walk);)
        count++;
    return count;
}

static bool fail_type(JsonSpan span, const char *expected, Error *error)
{
    return span.start ? FAIL(error, "expected %s", expected) : FAIL(error, "it is missing");
}

static const JsonField *find_field(JsonSpan key, const JsonField *fields, int count)
{
    JsonSpan name = {key.start + 1, key.end - 1};
    for (int i = 0; i < count; i++)
        if (*name.start == *fields[i].key && json_span_equals(name, fields[i].key))
            return &fields[i];
    return NULL;
}

bool json_span_known_fields(JsonSpan span, const JsonField *fields, int count, JsonSpan *unknown,
                            Error *error)
{
    *unknown = (JsonSpan){0};
    for (int i = 0; i < count; i++)
        *fields[i].value = (JsonSpan){0};
    if (!json_span_is(span, '{'))
        return fail_type(span, "an object", error);
    for (JsonWalk walk = json_walk(span); json_walk_next(&walk);) {
        const JsonField *field = find_field(walk.key, fields, count);
        if (field && field->value->start)
            return FAIL(error, "\"%s\" is given twice", field->key);
        if (field)
            *field->value = walk.value;
        else if (!unknown->start)
            *unknown = walk.key;
    }
    return true;
}

bool json_span_fields(JsonSpan span, const JsonField *fields, int count, Error *error)
{
    JsonSpan unknown;
    return json_span_known_fields(span, fields, count, &unknown, error);
}

bool json_span_list(JsonSpan span, Error *error)
{
    return json_span_is(span, '[') || fail_type(span, "a list", error);
}

bool json_span_number(JsonSpan span, double *number, Error *error)
{
    if (!span.start || span.end - span.start >= LONGEST_NUMBER)
        return fail_type(span, "a number", error);
    char text[LONGEST_NUMBER];
    size_t length = span.end - span.start;
    memcpy(text, span.start, length);
    text[length] = '\0';
    const char *end;
    *number = decimal_read(text, &end);
    return (end == text + length && !strchr(text, 'x') && isfinite(*number)) ||
           fail_type(span, "a number", error);
}

bool json_span_int(JsonSpan span, int least, int most, int *number, Error *error)
{
    double value;
    if (!json_span_number(span, &value, error))
        return false;
    if (value < least || value > most || value != floor(value))
        return FAIL(error, "expected a whole number from %d to %d, not %.15g", least, most, value);
    *number = (int)value;
    return true;
}

bool json_span_flag(JsonSpan span, bool *flag, Error *error)
{
    *flag = json_span_equals(span, "true");
    return *flag || json_span_equals(span, "false") || fail_type(span, "true or false", error);
}

static bool is_plain_ascii(JsonSpan string)
{
    for (const char *byte = string.start; byte < string.end; byte++)
        if (*byte < ' ' || *byte > '~' || *byte == '\\')
            return false;
    return true;
}

char *json_span_string(JsonSpan span, Error *error)
{
    if (!json_span_is(span, '"')) {
        fail_type(span, "a string", error);
        return NULL;
    }
    if (is_plain_ascii(span)) {
        size_t length = span.end - span.start - 2;
        char *text = strndup(span.start + 1, length);
        if (!text)
            FAIL_MEMORY(error);
        return text;
    }
    json_error_t fault;
    json_t *string = json_loadb(span.start, span.end - span.start, JSON_DECODE_ANY, &fault);
    if (!string && (!*fault.text || json_error_code(&fault) == json_error_out_of_memory))
        FAIL_MEMORY(error);
    else if (!string)
        FAIL(error, "%s", fault.text);
    char *text = string ? memory_string(json_string_value(string), error) : NULL;
    json_decref(string);
    return text;
}
