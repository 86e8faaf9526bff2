#include "data/files.h"

#include <string.h>

const DataFile *data_file_in(const char *folder, int index)
{
    for (const DataFile *file = data_files; file->path; file++)
        if (strncmp(file->path, folder, strlen(folder)) == 0 && index-- == 0)
            return file;
    return NULL;
}
