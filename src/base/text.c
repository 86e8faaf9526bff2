#include "base/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "base/error.h"

enum {
    LONGEST_WORD = 64,
};

NumberText text_exact(double value)
{
    NumberText number;
    if (fabs(value) < 1e15 && value == floor(value)) {
        snprintf(number.text, sizeof number.text, "%" PRId64, (int64_t)value);
        return number;
    }
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(number.text, sizeof number.text, "%.*g", digits, value);
        if (strtod(number.text, NULL) == value)
            break;
    }
    return number;
}

/* The thousands suffix that suits a value, and the unit that it stands for. */
static const char *suffix_for(double value, double *unit)
{
    static const char *const suffixes[] = {"", "k", "M", "G", "T"};
    int step = 0;
    *unit = 1;
    if (fabs(value) >= 99999.5) {
        while (step < 4 && fabs(value) / *unit >= 999.5) {
            *unit *= 1000;
            step++;
        }
    }
    return suffixes[step];
}

NumberText text_brief(double value)
{
    NumberText number;
    double unit;
    const char *suffix = suffix_for(value, &unit);
    if (!(fabs(value) < 999e12))
        snprintf(number.text, sizeof number.text, "%.3g", value);
    else if (fabs(value / unit) >= 999.5)
        snprintf(number.text, sizeof number.text, "%.0f", value);
    else
        snprintf(number.text, sizeof number.text, "%.3g%s", value / unit, suffix);
    return number;
}

NumberText text_floor(double value)
{
    if (!(value > 0 && isfinite(value)))
        return text_brief(value);
    double unit = pow(10, floor(log10(value)) - 2);
    return text_brief(floor(value / unit * (1 + 1e-12)) * unit);
}

NumberText text_count(int64_t count)
{
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRId64, count);
    NumberText number = {""};
    int used = 0;
    for (int i = 0; i < length; i++) {
        if (i > 0 && digits[i - 1] != '-' && (length - i) % 3 == 0)
            number.text[used++] = ',';
        number.text[used++] = digits[i];
    }
    return number;
}

NumberText text_counted(int64_t count, const char *noun)
{
    NumberText counted;
    snprintf(counted.text, sizeof counted.text, "%s %s%s", text_count(count).text, noun,
             count == 1 ? "" : "s");
    return counted;
}

NumberStyle text_style(double seconds, double typical)
{
    static const NumberStyle times[] = {{86400, " d", 0}, {3600, " h", 0},  {60, " min", 0},
                                        {1, " s", 0},     {1e-3, " ms", 0}, {1e-6, " us", 0}};
    if (!(seconds > 0))
        return (NumberStyle){0};
    int i = 0;
    while (i + 1 < COUNT_OF(times) && typical > 0 &&
           typical * seconds < (times[i].unit > 1 ? 2 : 1) * times[i].unit)
        i++;
    return typical > 0 ? (NumberStyle){times[i].unit / seconds, times[i].suffix, 0}
                       : (NumberStyle){1 / seconds, " s", 0};
}

static int decimals_for(double value, int digits)
{
    return value == 0 ? 0 : (int)fmax(0, digits - 1 - floor(log10(fabs(value))));
}

/* In the style's unit, but without its suffix. */
static NumberText bare_amount(double value, NumberStyle style)
{
    value /= style_unit(style);
    if (style.digits <= 3 || !(fabs(value) < 999e12))
        return text_brief(value);
    NumberText number;
    double unit;
    const char *suffix = suffix_for(value, &unit);
    if (fabs(value / unit) >= 999.5)
        return text_brief(value);
    snprintf(number.text, sizeof number.text, "%.*g%s", style.digits, value / unit, suffix);
    return number;
}

static NumberText with_suffix(NumberText number, NumberStyle style)
{
    size_t used = strlen(number.text);
    text_copy(number.text + used, sizeof number.text - used, style.suffix ? style.suffix : "");
    return number;
}

NumberText text_amount(double value, NumberStyle style)
{
    return with_suffix(bare_amount(value, style), style);
}

NumberText text_styled(Estimate estimate, NumberStyle style)
{
    double scale = style.unit > 0 ? style.unit : 1;
    double mean = estimate.mean / scale;
    double margin = fmax(estimate.high / scale - mean, mean - estimate.low / scale);
    NumberText number;
    if (estimate.count < 2)
        return text_amount(estimate.mean, style);
    if (estimate_is_constant(estimate)) {
        snprintf(number.text, sizeof number.text, "%.40s ± 0",
                 bare_amount(estimate.mean, style).text);
    } else if (fabs(mean) >= 999e12 || margin >= 999e12 || margin < 1e-6) {
        snprintf(number.text, sizeof number.text, "%.4g ± %.2g", mean, margin);
    } else {
        double unit;
        const char *suffix = suffix_for(mean, &unit);
        /* One digit of the margin, or two where the first is 1 or 2. */
        int decimals = decimals_for(margin / unit / 3, 1);
        if (style.digits > 0)
            decimals = (int)fmax(decimals, decimals_for(mean / unit, style.digits));
        snprintf(number.text, sizeof number.text, "%.*f%s ± %.*f%s", decimals, mean / unit, suffix,
                 decimals, margin / unit, suffix);
    }
    return with_suffix(number, style);
}

NumberText text_estimate(Estimate estimate)
{
    return text_styled(estimate, (NumberStyle){0});
}

NumberText text_range(Estimate estimate, NumberStyle style)
{
    NumberText number = text_amount(estimate.mean, style);
    bool open = isinf(estimate.high);
    if (estimate.count > 1)
        APPEND(number.text, " (%.12s %s%.12s)", bare_amount(estimate.low, style).text,
               open ? "or more" : "to ", open ? "" : bare_amount(estimate.high, style).text);
    return number;
}

uint32_t text_next(const char **text)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *byte = (const unsigned char *)*text;
    if (byte[0] == 0)
        return 0;
    ++*text;
    if (byte[0] < 0x80)
        return byte[0];
    if (byte[0] < 0xC2 || byte[0] > 0xF4)
        return TEXT_INVALID;

    int following = 1 + (byte[0] >= 0xE0) + (byte[0] >= 0xF0);
    uint32_t code = byte[0] & (0x3F >> following);
    for (int i = 1; i <= following; i++) {
        if ((byte[i] & 0xC0) != 0x80)
            return TEXT_INVALID;
        code = code << 6 | (byte[i] & 0x3F);
    }
    if (code < least[following] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        return TEXT_INVALID;
    *text += following;
    return code;
}

void text_append(char *text, size_t room, const char *format, ...)
{
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, room - used, format, arguments);
    va_end(arguments);
}

void text_copy(char *to, size_t room, const char *text)
{
    size_t length = strnlen(text, room - 1);
    while (length > 0 && (text[length] & 0xC0) == 0x80)
        length--;
    memcpy(to, text, length);
    to[length] = '\0';
}

bool text_is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

/* Levenshtein distance between the first LONGEST_WORD bytes, whatever their case. */
static int edit_distance(const char *a, const char *b)
{
    int row[LONGEST_WORD + 1];
    int length = (int)strnlen(b, LONGEST_WORD);
    for (int j = 0; j <= length; j++)
        row[j] = j;
    for (int i = 0; i < LONGEST_WORD && a[i]; i++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= length; j++) {
            int best =
                diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j - 1]));
            int gap = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = gap < best ? gap : best;
        }
    }
    return row[length];
}

void suggestion_offer(Suggestion *suggestion, const char *known)
{
    int distance = edit_distance(suggestion->typed, known);
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = known;
        suggestion->distance = distance;
    }
}

bool suggestion_is_near(const Suggestion *suggestion)
{
    size_t length = strlen(suggestion->typed);
    return suggestion->nearest && ((size_t)suggestion->distance <= length / 2 ||
                                   strncmp(suggestion->typed, suggestion->nearest, length) == 0);
}

static bool is_unsafe(uint32_t code)
{
    return code == TEXT_INVALID || text_is_control(code);
}

void text_write_clean(FILE *stream, const char *text)
{
    while (*text) {
        const char *start = text;
        if (is_unsafe(text_next(&text)))
            putc('?', stream);
        else
            fwrite(start, 1, text - start, stream);
    }
}

int text_width(const char *text)
{
    int width = 0;
    for (uint32_t code; (code = text_next(&text));) {
        int columns = code < 0x80 || is_unsafe(code) ? 1 : wcwidth((wchar_t)code);
        width += columns < 0 ? 1 : columns;
    }
    return width;
}

bool text_needs_apostrophe(const char *text)
{
    text += strspn(text, "'");
    return *text && strchr("=+-@\t\r", *text);
}
