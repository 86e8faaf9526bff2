/* A file that is written whole or not at all: beside its place first, then renamed. */
#ifndef SLBR_BASE_WHOLE_FILE_H
#define SLBR_BASE_WHOLE_FILE_H

#include <stdio.h>

#include "base/error.h"

typedef struct {
    FILE *stream;
    char *path;
    char *draft; /* NULL for a device or a pipe, which is written directly */
} WholeFile;

/* Refuses what overwrite_forbid() was given. After a success, call one of the other two. */
bool whole_file_open(WholeFile *file, const char *path, Error *error);
bool whole_file_commit(WholeFile *file, Error *error);
void whole_file_abandon(WholeFile *file);

#endif
