/* Quotes that were never meant as a table's quoting. Private to sheet.c. */
#ifndef SLBR_READ_QUOTES_H
#define SLBR_READ_QUOTES_H

#include <stdbool.h>

/* Whether the field that begins here only starts with a quotation, as `"fast" path` does. */
bool quotes_are_plain(const char *field, char delimiter);

/* Whether the field runs over several lines because of a stray quote: it is not closed as a field
 * should be, or each of those lines is a row of `width` fields with a number among them. */
bool quotes_swallow_rows(const char *field, const char *row, char delimiter, int width);

#endif
