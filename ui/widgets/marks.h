/* Each mark and each shared key has one meaning on every screen. docs/developing.md lists them
 * with the colours of terminal/style.h, and terminal/glyph.c holds the ASCII stand-ins. */
#ifndef SLBR_UI_MARKS_H
#define SLBR_UI_MARKS_H

#include <stdint.h>

#include "ui/terminal/style.h"

#define MARK_RESERVED "○"  /* o  a job may run on this machine */
#define MARK_PLACED "●"    /* *  a job, where it runs */
#define MARK_FORBIDDEN "×" /* x  a machine that may not be used; beside a number, "times" */
#define MARK_FREE_SLOT "□" /* _ */
#define MARK_GROUP "■"     /* #  the colour of a job's group */
#define MARK_DENSEST "◆"   /* @ */
#define MARK_BOUND "┃"     /* |  a proved lower bound */
#define MARK_STALE "◇"     /* &  what looked best when last seen */
#define MARK_BEST "★"      /* +  the best choice */
#define MARK_PAPER "§"     /* S  from the paper */
#define MARK_SELECTED "▸"  /* >  the row in hand */
#define MARK_CANDIDATE "▼" /* v  a machine that the job in hand may take */
#define MARK_HERE "▲"      /* ^  a place on an axis */
#define MARK_HOLDS "✓"     /* +  it holds, or is done */
#define MARK_FAILS "✗"     /* x */
#define MARK_WARNING "!"

/* The block of the job in hand: plain, so that it stands out of any group's colour. */
#define MARK_IN_HAND "▒"
#define STYLE_IN_HAND (INK_PLAIN | STYLE_BOLD)

/* A mark as canvas_put() takes it. */
#define MARK_CODE(mark) ((uint32_t)(L"" mark)[0])

/* Not KEY_, which is curses'. */
enum {
    SHARED_KEY_VIEW = 'v',
    SHARED_KEY_VIEW_BACK = 'V',
    SHARED_KEY_EDIT = 'e',
    SHARED_KEY_PLAY = 'p', /* and pause */
    SHARED_KEY_STEP = ' ',
    SHARED_KEY_UNDO = 'u',
    SHARED_KEY_EXPORT = 'x',
};

#endif
