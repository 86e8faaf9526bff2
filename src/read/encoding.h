/* Recognises how a text is encoded. Private to text_file_read.c. */
#ifndef SLBR_READ_ENCODING_H
#define SLBR_READ_ENCODING_H

#include "read/text_file.h"

/* Replaces the bytes, which end with an extra NUL, by UTF-8 without a byte-order mark.
 * `encoding` is as for text_file_decode(). */
bool encoding_to_utf8(TextFile *file, const char *encoding, Error *error);

#endif
