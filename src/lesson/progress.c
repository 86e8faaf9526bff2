#include "lesson/progress.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "store/database.h"

static FILE *open_marks(const char *database, bool writing, Error *error)
{
    char *beside = store_locate(database, writing, error);
    char *path;
    if (!beside)
        return NULL;
    int length = asprintf(&path, "%s.finished", beside);
    free(beside);
    if (length < 0) {
        FAIL_MEMORY(error);
        return NULL;
    }
    FILE *stream = fopen(path, writing ? "ae" : "re");
    if (!stream)
        FAIL(error, "%s: cannot note what is finished: %s", path, strerror(errno));
    free(path);
    return stream;
}

Progress progress_read(const char *database)
{
    Error error;
    FILE *stream = open_marks(database, false, &error);
    Progress progress = 0;
    if (!stream)
        return 0;
    for (char line[256]; fgets(line, sizeof line, stream);) {
        line[strcspn(line, "\r\n")] = '\0';
        for (int i = 0; data_files[i].path; i++)
            progress |= (Progress)(strcmp(line, data_files[i].path) == 0) << i;
    }
    fclose(stream);
    return progress;
}

bool progress_add(const char *database, const DataFile *file, Error *error)
{
    if (progress_has(progress_read(database), file))
        return true;
    FILE *stream = open_marks(database, true, error);
    if (!stream)
        return false;
    fprintf(stream, "%s\n", file->path);
    return fclose(stream) == 0 || FAIL(error, "cannot note what is finished: %s", strerror(errno));
}
