#include "ui/terminal/theme.h"

#include <stdlib.h>

enum {
    DEFAULT_COLOUR = -1,
};

/* The background stays the user's own, and nothing reliable says whether it is dark. So each of
 * the 256-colour inks is a middle tone that can be read on both; of the eight colours, yellow
 * is left out because it vanishes on white. */
static const struct {
    short rich;
    short basic;
    attr_t without_colour;
} inks[INK_COUNT] = {
    [INK_PLAIN] = {DEFAULT_COLOUR, DEFAULT_COLOUR, A_NORMAL},
    [INK_FAINT] = {244, DEFAULT_COLOUR, A_NORMAL},
    [INK_FRAME] = {243, DEFAULT_COLOUR, A_DIM},
    [INK_ACCENT] = {31, COLOR_CYAN, A_BOLD},
    [INK_GOOD] = {34, COLOR_GREEN, A_NORMAL},
    [INK_WARN] = {136, COLOR_RED, A_BOLD},
    [INK_BAD] = {160, COLOR_RED, A_BOLD},
    [INK_A] = {133, COLOR_MAGENTA, A_NORMAL},
    [INK_A_SHADE] = {176, COLOR_MAGENTA, A_NORMAL},
    [INK_B] = {29, COLOR_GREEN, A_NORMAL},
    [INK_B_SHADE] = {72, COLOR_GREEN, A_NORMAL},
    [INK_DENSEST] = {202, COLOR_RED, A_BOLD},
    [INK_SERIES] = {33, COLOR_BLUE, A_NORMAL},
    {168, COLOR_CYAN, A_NORMAL},
    {64, DEFAULT_COLOUR, A_NORMAL},
    {37, DEFAULT_COLOUR, A_NORMAL},
    {137, COLOR_CYAN, A_NORMAL},
    {63, COLOR_BLUE, A_NORMAL},
};

static bool coloured;

void theme_start(void)
{
    const char *no_colour = getenv("NO_COLOR");
    coloured = !(no_colour && *no_colour) && has_colors() && start_color() == OK &&
               use_default_colors() == OK;
    /* Terminals with direct colour number their colours differently. */
    bool rich = COLORS == 256;
    for (int ink = 1; coloured && ink < INK_COUNT; ink++)
        init_pair((short)ink, (short)(rich ? inks[ink].rich : inks[ink].basic), DEFAULT_COLOUR);
}

attr_t theme_attributes(Style style, short *pair)
{
    unsigned ink = style & STYLE_INK;
    bool has_colour = coloured && (COLORS == 256 || inks[ink].basic != DEFAULT_COLOUR);
    *pair = (short)(has_colour ? ink : 0);
    return (has_colour ? A_NORMAL : inks[ink].without_colour) | (style & STYLE_BOLD ? A_BOLD : 0) |
           (style & STYLE_REVERSE ? A_REVERSE : 0) | (style & STYLE_UNDERLINE ? A_UNDERLINE : 0);
}

int theme_colour(Style style)
{
    return inks[style & STYLE_INK].rich;
}
