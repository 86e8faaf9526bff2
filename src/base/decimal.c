#include "base/decimal.h"

#include <float.h>
#include <stdbool.h>
#include <stdlib.h>

enum {
    EXACT_DIGITS = 15, /* that a double always holds */
    MOST_DIGITS = 20,  /* of 64 bits */
};

static const char *add_digits(const char *text, uint64_t *whole)
{
    for (; *text >= '0' && *text <= '9'; text++)
        *whole = *whole * 10 + (uint64_t)(*text - '0');
    return text;
}

/* Few digits and their power of ten are both exact, so one division rounds correctly (Clinger). */
double decimal_read(const char *text, const char **end)
{
    static const double powers[EXACT_DIGITS + 1] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    uint64_t whole = 0;
    const char *point = add_digits(text, &whole);
    const char *fraction = point + (*point == '.');
    const char *after = add_digits(fraction, &whole);
    bool goes_on = *after == 'e' || *after == 'E' || *after == 'x' || *after == 'X';
    if (FLT_EVAL_METHOD == 0 && point > text && !goes_on &&
        (point - text) + (after - fraction) <= EXACT_DIGITS) {
        *end = after;
        return (double)(int64_t)whole / powers[after - fraction];
    }
    char *rest;
    double value = strtod(text, &rest);
    *end = rest;
    return value;
}

void decimal_write(FILE *stream, uint64_t value)
{
    char digits[MOST_DIGITS];
    int count = 0;
    do {
        digits[count++] = (char)('0' + value % 10);
        value /= 10;
    } while (value > 0);
    while (count > 0)
        putc_unlocked(digits[--count], stream);
}
