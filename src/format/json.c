#include "format/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "base/text.h"

/* Controls are escaped even where JSON allows them, since it may be read on a terminal. */
static void write_text(FILE *stream, const char *text)
{
    putc_unlocked('"', stream);
    while (*text) {
        const char *start = text;
        uint32_t code = text_next(&text);
        if (code == '"' || code == '\\')
            fprintf(stream, "\\%c", (char)code);
        else if (code == TEXT_INVALID || text_is_control(code))
            fprintf(stream, "\\u%04" PRIx32, code);
        else
            fwrite(start, 1, text - start, stream);
    }
    putc_unlocked('"', stream);
}

static inline void begin_item(JsonWriter *json, const char *key)
{
    if (json->started)
        putc_unlocked(',', json->stream);
    if (json->started && json->flat_from)
        putc_unlocked(' ', json->stream);
    if (json->depth > 0 && !json->flat_from)
        fprintf(json->stream, "\n%*s", 2 * json->depth, "");
    json->started = true;
    if (key) {
        write_text(json->stream, key);
        fputs(": ", json->stream);
    }
}

void json_begin(JsonWriter *json, const char *key, char opening)
{
    begin_item(json, key);
    putc_unlocked(opening, json->stream);
    json->closers[json->depth++] = opening == '{' ? '}' : ']';
    json->started = false;
}

void json_begin_flat(JsonWriter *json, const char *key, char opening)
{
    json_begin(json, key, opening);
    if (!json->flat_from)
        json->flat_from = json->depth;
}

void json_end(JsonWriter *json)
{
    if (json->started && !json->flat_from)
        fprintf(json->stream, "\n%*s", 2 * (json->depth - 1), "");
    if (json->flat_from == json->depth)
        json->flat_from = 0;
    putc_unlocked(json->closers[--json->depth], json->stream);
    json->started = json->depth > 0;
    if (json->depth == 0)
        putc_unlocked('\n', json->stream);
}

void json_put_number(JsonWriter *json, const char *key, double value)
{
    begin_item(json, key);
    fputs(isfinite(value) ? text_exact(value).text : "null", json->stream);
}

void json_put_whole(JsonWriter *json, const char *key, uint64_t value)
{
    begin_item(json, key);
    decimal_write(json->stream, value);
}

void json_put_text(JsonWriter *json, const char *key, const char *text)
{
    begin_item(json, key);
    if (text)
        write_text(json->stream, text);
    else
        fputs("null", json->stream);
}

void json_put_flag(JsonWriter *json, const char *key, bool flag)
{
    begin_item(json, key);
    fputs(flag ? "true" : "false", json->stream);
}

void json_put_ints(JsonWriter *json, const char *key, const int *values, int count)
{
    json_begin_flat(json, key, '[');
    for (int i = 0; i < count; i++) {
        begin_item(json, NULL);
        if (values[i] < 0)
            putc_unlocked('-', json->stream);
        decimal_write(json->stream, (uint64_t)llabs(values[i]));
    }
    json_end(json);
}

void json_put_numbers(JsonWriter *json, const char *key, const double *values, int count)
{
    json_begin_flat(json, key, '[');
    for (int i = 0; i < count; i++)
        json_put_number(json, NULL, values[i]);
    json_end(json);
}

void json_put_estimate(JsonWriter *json, const char *key, Estimate estimate)
{
    json_begin_flat(json, key, '{');
    json_put_number(json, "mean", estimate.mean);
    double none = estimate.count < 2 ? NAN : 0; /* one sample has no interval */
    json_put_numbers(json, "ci95", (double[]){estimate.low + none, estimate.high + none}, 2);
    json_end(json);
}
