/* What a reader would trip over on a screen. */
#ifndef SLBR_TESTS_FLAWS_H
#define SLBR_TESTS_FLAWS_H

#include "ui/terminal/canvas.h"

/* Cut text, an overdrawn number or a repeated label; "" if there is none. Valid until the next
 * call. Labels are the titles of boxes, and within a box the names that begin its rows and the
 * names in a row that holds nothing else. Boxes are not seen in ASCII. */
const char *flaw_on(const Canvas *canvas);

#endif
