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

bool progress_has(const char *database, const char *topic)
{
    Error error;
    FILE *stream = open_marks(database, false, &error);
    bool found = false;
    if (!stream)
        return false;
    for (char line[256]; !found && fgets(line, sizeof line, stream);) {
        line[strcspn(line, "\r\n")] = '\0';
        found = strcmp(line, topic) == 0;
    }
    fclose(stream);
    return found;
}

bool progress_add(const char *database, const char *topic, Error *error)
{
    if (progress_has(database, topic))
        return true;
    FILE *stream = open_marks(database, true, error);
    if (!stream)
        return false;
    fprintf(stream, "%s\n", topic);
    return fclose(stream) == 0 || FAIL(error, "cannot note what is finished: %s", strerror(errno));
}
