/* Screens as text, with their styles, and their comparison with those that were saved. */
#ifndef SLBR_TESTS_FROZEN_H
#define SLBR_TESTS_FROZEN_H

#include "tests/support/scratch.h"
#include "ui/terminal/canvas.h"

/* The rows as they are seen, and then a line such as "3-5: 2l 10A*" for the rows, from 1, that have
 * the same styles. Each run is a number of cells, an ink and its emphases:
 *
 *   p plain   f faint   l frame   k accent   g good   w warn   x bad
 *   A B the sides   a b their shades   d the densest set   M to R the groups and series
 *   * bold   ! reverse   _ underline
 *
 * A blank that shows no style belongs to the run before it. */
void frozen_write(const Canvas *canvas, FILE *stream);

/* Of the same text. */
uint32_t frozen_digest(const Canvas *canvas);

/* Compares the text with a file in the source tree, and prints how they differ. In both, a line
 * that begins with "== " opens a screen. With SLBR_ACCEPT set, the text replaces the file. */
bool frozen_matches(const char *path, Contents text);

#endif
