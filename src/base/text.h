/* Numbers and UTF-8 as text. */
#ifndef SLBR_BASE_TEXT_H
#define SLBR_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "base/error.h"
#include "base/statistics.h"

/* Strings that are returned by value, so that they can stand in a printf: text_brief(x).text */
typedef struct {
    char text[64];
} ShortText;

typedef struct {
    char text[256];
} Phrase;

typedef struct {
    char text[1024];
} Sentence;

typedef ShortText NumberText;

/* Formats onto the end of a string, as far as there is room. The macro is for an array. */
void text_append(char *text, size_t room, const char *format, ...) PRINTF_LIKE(3, 4);
#define APPEND(array, ...) text_append(array, sizeof(array), __VA_ARGS__)

/* The fewest digits that read back as the same number. */
NumberText text_exact(double value);

/* About three significant digits, for people: 0.0123, 6.31, 1234, 1.03M. */
NumberText text_brief(double value);

/* The same, but never above the value, as a lower bound must be. */
NumberText text_floor(double value);

/* With commas between thousands. */
NumberText text_count(int64_t count);

/* "1 job", "1,024 jobs". */
NumberText text_counted(int64_t count, const char *noun);

/* "5.31 ± 0.02": the mean to the digits that its interval supports. */
NumberText text_estimate(Estimate estimate);

/* How to write numbers that are to be compared. Zeroed, each is written as text_estimate() does. */
typedef struct {
    double unit; /* what is written as 1; 0 lets each number choose its own k, M or G */
    const char *suffix;
    int digits; /* at least so many are significant */
} NumberStyle;

static inline double style_unit(NumberStyle style)
{
    return style.unit > 0 ? style.unit : 1;
}

/* For amounts near `typical`. If 1 lasts `seconds`, they are times, in a unit that suits. */
NumberStyle text_style(double seconds, double typical);

/* "35.5 ± 8.6 min". */
NumberText text_styled(Estimate estimate, NumberStyle style);

/* For an interval that is lopsided, or has no upper end: "19 (17 to 25)", "19 (7 or more)". */
NumberText text_range(Estimate estimate, NumberStyle style);

/* "35.5 min". */
NumberText text_amount(double value, NumberStyle style);

enum {
    TEXT_INVALID = 0xFFFD,
};

/* Decodes one character and moves past it. A bad byte gives TEXT_INVALID; the end gives 0. */
uint32_t text_next(const char **text);

/* Copies as many whole characters as fit. */
void text_copy(char *to, size_t room, const char *text);

/* True for what could steer a terminal: C0 and C1 controls, and bidirectional overrides. */
bool text_is_control(uint32_t code);

/* Writes text that may reach a terminal, with "?" for each control character and bad byte. */
void text_write_clean(FILE *stream, const char *text);

/* The columns that text_write_clean() fills. */
int text_width(const char *text);

/* True if a spreadsheet would run the text as a formula, or would without its leading apostrophes.
 * CSV is written with one more apostrophe before such a text, and read with one less. */
bool text_needs_apostrophe(const char *text);

/* Keeps the known word that is nearest to a mistyped one. Set `typed`, zero the rest. */
typedef struct {
    const char *typed;
    const char *nearest;
    int distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *known);

/* Whether the nearest word could be what was meant: it begins so, or half the letters agree. */
bool suggestion_is_near(const Suggestion *suggestion);

#endif
