/* How text looks, by what it means. The theme turns this into what the terminal can show. */
#ifndef SLBR_UI_STYLE_H
#define SLBR_UI_STYLE_H

/* One ink, with any of the emphases or-ed in. Some terminals have no colour, so whatever an ink
 * says must also be said by a word, a shape or an emphasis. */
typedef unsigned Style;

enum {
    INK_PLAIN,
    INK_FAINT,  /* labels, axes, what matters less */
    INK_FRAME,  /* borders, and what has faded */
    INK_ACCENT, /* keys, titles, the selection */
    INK_GOOD,
    INK_WARN,
    INK_BAD,
    INK_A, /* side A, and one choice */
    INK_A_SHADE,
    INK_B, /* side B, and two choices */
    INK_B_SHADE,
    INK_DENSEST,
    INK_SERIES, /* the first of SERIES_INKS */
    SERIES_INKS = 6,
    INK_COUNT = INK_SERIES + SERIES_INKS,

    STYLE_INK = 0xFF,
    STYLE_BOLD = 0x100,
    STYLE_REVERSE = 0x200,
    STYLE_UNDERLINE = 0x400,
    STYLE_SELECTED = INK_ACCENT | STYLE_REVERSE,
    STYLE_DENSEST = INK_DENSEST | STYLE_BOLD,
};

/* By the group's place among the instance's groups of jobs. */
static inline Style style_group(int index)
{
    return INK_SERIES + index % SERIES_INKS;
}

/* One of several curves or classes, which a legend names. They take the inks from the other end,
 * so that a few of them can stand beside a few groups. */
static inline Style style_series(int index)
{
    return INK_COUNT - 1 - index % SERIES_INKS;
}

#endif
