/* Which built-in lessons are finished and which challenges solved: a line for each, such as
 * "lessons/smoothing.lesson", in a file that is named as the session database with ".finished". */
#ifndef SLBR_LESSON_PROGRESS_H
#define SLBR_LESSON_PROGRESS_H

#include <stdint.h>

#include "base/error.h"
#include "data/files.h"

/* Bit i stands for data_files[i]. */
typedef uint64_t Progress;

/* `database` is as for store_locate(). A file that cannot be read marks nothing. */
Progress progress_read(const char *database);

static inline bool progress_has(Progress progress, const DataFile *file)
{
    return progress >> (file - data_files) & 1;
}

/* Appends a line, so that programs which run at once lose none. */
bool progress_add(const char *database, const DataFile *file, Error *error);

#endif
