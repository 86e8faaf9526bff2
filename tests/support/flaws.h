/* What a reader would trip over on a screen. */
#ifndef SLBR_TESTS_FLAWS_H
#define SLBR_TESTS_FLAWS_H

#include "ui/app/app.h"

/* Cut text, an overdrawn number or a repeated label; "" if there is none. Valid until the next
 * call. Labels are the titles of boxes, and within a box the names that begin its rows and the
 * names in a row that holds nothing else. Boxes are not seen in ASCII. */
const char *flaw_on(const Canvas *canvas);

/* Fails on cut text or an overdrawn number: at both usual sizes and at the least height, down to
 * this width; in Unicode and in ASCII. It leaves the screen at 80x24. */
void assert_uncut(App *app, int least_width);

#endif
