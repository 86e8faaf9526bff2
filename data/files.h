/* The examples and lessons that are compiled into the program. */
#ifndef SLBR_DATA_FILES_H
#define SLBR_DATA_FILES_H

#include <stddef.h>

typedef struct {
    const char *path; /* below data/ */
    const char *text; /* ends with a NUL that `size` does not count */
    size_t size;
} DataFile;

/* Ends with a row whose path is NULL. */
extern const DataFile data_files[];

/* One of the files in a folder such as "lessons/", in the order of module.am; NULL past the last.
 */
const DataFile *data_file_in(const char *folder, int index);

#endif
