#include "data/files.h"

#include <string.h>

const DataFile *data_file_find(const char *path)
{
    for (const DataFile *file = data_files; file->path; file++)
        if (strcmp(file->path, path) == 0)
            return file;
    return NULL;
}
