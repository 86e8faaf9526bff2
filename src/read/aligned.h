/* Tables whose columns are aligned with spaces, below a header that dashes underline. */
#ifndef SLBR_READ_ALIGNED_H
#define SLBR_READ_ALIGNED_H

#include "read/text_file.h"

/* Rewrites such a text with bars between quoted fields, line for line. Any other is left alone. */
bool aligned_to_delimited(TextFile *file, Error *error);

#endif
