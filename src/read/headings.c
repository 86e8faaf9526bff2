#include "read/headings.h"

#include <stdio.h>

#include "model/unit.h"
#include "read/letters.h"

static bool is_capital(char letter)
{
    return letter != letter_lower(letter);
}

/* Returns the last word's unit, and leaves *start at that word. */
static double last_word(const char *heading, size_t *start)
{
    size_t end = strlen(heading);
    while (end > 0 && strchr(" )]._", heading[end - 1]))
        end--;
    for (*start = end; *start > 0 && strchr(LETTERS, heading[*start - 1]); --*start)
        if (*start < end && is_capital(heading[*start]) && !is_capital(heading[*start - 1]))
            break;
    bool micro = *start >= 2 && (strncmp(heading + *start - 2, "µ", 2) == 0 ||
                                 strncmp(heading + *start - 2, "μ", 2) == 0);
    char word[16];
    snprintf(word, sizeof word, "%s%.*s", micro ? "u" : "", (int)(end - *start), heading + *start);
    *start -= micro ? 2 : 0;
    for (char *letter = word; *letter; letter++)
        *letter = (char)letter_lower(*letter);
    /* These are as likely millions, a least value, a date or a rate. */
    static const char *const doubtful[] = {"m", "d", "dt", "day"};
    for (size_t i = 0; i < sizeof doubtful / sizeof *doubtful; i++)
        if (strcmp(word, doubtful[i]) == 0)
            return 0;
    if (*start == 0 ? strcmp(word, "min") == 0 || strlen(word) == 1
                    : heading[*start - 1] == '/' || letters_hold(heading, "per_") ||
                          letters_hold(heading, " per "))
        return 0;
    return unit_find(word, strlen(word));
}

double heading_unit(const char *heading)
{
    size_t start;
    return last_word(heading, &start);
}

Phrase heading_without_unit(const char *heading)
{
    size_t start;
    if (!last_word(heading, &start) || start == 0)
        start = strlen(heading);
    Phrase rest;
    snprintf(rest.text, sizeof rest.text, "%.*s", (int)start, heading);
    return rest;
}
