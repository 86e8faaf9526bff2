/* Characters as UTF-8, and their stand-ins on a terminal that has only ASCII. */
#ifndef SLBR_UI_GLYPH_H
#define SLBR_UI_GLYPH_H

#include <stdint.h>

enum {
    GLYPH_BRAILLE = 0x2800,
};

typedef struct {
    char text[5];
} GlyphText;

/* Empty for 0. */
GlyphText glyph_utf8(uint32_t code);

/* One character that looks like it, or "?". */
uint32_t glyph_ascii(uint32_t code);

/* How running text spells a symbol that one ASCII character cannot stand for; else NULL. */
const char *glyph_spelling(uint32_t code);

#endif
