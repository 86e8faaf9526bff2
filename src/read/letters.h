/* Case in ASCII alone. The C library's depends on the locale: in Turkish, "I" is no capital "i". */
#ifndef SLBR_READ_LETTERS_H
#define SLBR_READ_LETTERS_H

#include <stdbool.h>
#include <string.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

static inline int letter_lower(int code)
{
    return code >= 'A' && code <= 'Z' ? code - 'A' + 'a' : code;
}

/* Whether the first `length` bytes, or all of them if they are fewer, differ only by case. */
static inline bool letters_match(const char *a, const char *b, size_t length)
{
    for (; length > 0 && (*a || *b); a++, b++, length--)
        if (letter_lower(*a) != letter_lower(*b))
            return false;
    return true;
}

static inline bool letters_begin(const char *text, const char *start)
{
    return letters_match(text, start, strlen(start));
}

static inline bool letters_equal(const char *a, const char *b)
{
    return letters_match(a, b, strlen(a) + 1);
}

static inline bool letters_hold(const char *text, const char *part)
{
    while (*text && !letters_begin(text, part))
        text++;
    return *text != '\0';
}

#endif
