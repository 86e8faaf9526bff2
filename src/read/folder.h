/* The files in a folder, in the natural order of their names: run2 comes before run10. */
#ifndef SLBR_READ_FOLDER_H
#define SLBR_READ_FOLDER_H

#include "base/task.h"

/* As strcmp(), but digits count as numbers. */
int folder_compare(const char *a, const char *b);

typedef bool FileVisit(void *context, const char *path, Error *error);

/* Visits the regular files at any depth, but none in a hidden folder or behind a link to a folder.
 * Each path begins with the folder's. Messages name the path. */
bool folder_each(const char *folder, FileVisit *visit, void *context, const Task *task,
                 Error *error);

#endif
