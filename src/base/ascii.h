/* Text for people where the locale's characters are not UTF-8. */
#ifndef SLBR_BASE_ASCII_H
#define SLBR_BASE_ASCII_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "base/arena.h"

bool ascii_is_needed(void);

/* A copy in printable ASCII, in the arena. A letter without a spelling becomes
 * \u00e9, so that different names stay different. */
const char *ascii_spell(const char *text, Arena *arena);

/* text_write_clean(), in ASCII if the locale needs that. */
void ascii_write_for_locale(FILE *stream, const char *text);

#endif
