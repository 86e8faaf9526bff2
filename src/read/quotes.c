#include "read/quotes.h"

#include <string.h>

#include "read/letters.h"

static const char *past_blanks(const char *at, char delimiter)
{
    return at + strspn(at, delimiter == '\t' ? " " : " \t");
}

static bool ends_field(const char *at, char delimiter)
{
    at = past_blanks(at, delimiter);
    return *at == delimiter || *at == '\n' || *at == '\r' || !*at;
}

/* The first quote after the opening one that is not doubled, or else the first of `stops`. */
static const char *closing_quote(const char *opening, const char *stops)
{
    const char *at = opening + 1 + strcspn(opening + 1, stops);
    while (at[0] == '"' && at[1] == '"')
        at += 2 + strcspn(at + 2, stops);
    return at;
}

bool quotes_are_plain(const char *field, char delimiter)
{
    const char stops[] = {'"', '\n', delimiter, '\0'};
    field = past_blanks(field, delimiter);
    if (*field != '"')
        return false;
    const char *at = closing_quote(field, stops);
    if (*at != '"' || at[-1] == '\\')
        return false;
    bool paired = false;
    for (; *at == '"'; at += 1 + strcspn(at + 1, stops)) {
        if (ends_field(at + 1, delimiter))
            return false;
        paired = !paired;
    }
    return paired;
}

static bool is_row(const char *line, char delimiter, int width)
{
    const char stops[] = {'\n', delimiter, '\0'};
    bool has_number = false;
    for (const char *at = line;; at++) {
        at = past_blanks(at, delimiter);
        has_number |= strspn(at, DIGITS) > 0;
        at += strcspn(at, stops);
        width--;
        if (*at != delimiter)
            return width == 0 && has_number;
    }
}

bool quotes_swallow_rows(const char *field, const char *row, char delimiter, int width)
{
    field = past_blanks(field, delimiter);
    if (*field != '"')
        return false;
    const char *closing = closing_quote(field, "\"");
    if (!memchr(field, '\n', closing - field))
        return false;
    if (!*closing || !ends_field(closing + 1, delimiter))
        return true;
    const char stops[] = {'\n', delimiter, '\0'};
    for (const char *line = row, *end; line <= closing; line = end + 1) {
        end = line + strcspn(line, "\n");
        /* Between two whole rows, others may be empty, short or without a size. */
        bool fits = line == row || end >= closing
                        ? is_row(line, delimiter, width)
                        : line + strspn(line, " \t\r") == end || line + strcspn(line, stops) < end;
        if (width < 2 || !fits)
            return false;
    }
    return true;
}
