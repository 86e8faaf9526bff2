#include "base/whole_file.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/overwrite.h"

static bool give_up(WholeFile *file, const char *path, Error *error)
{
    FAIL(error, "%s: cannot write: %s", path, strerror(errno ? errno : EIO));
    whole_file_abandon(file);
    return false;
}

static FILE *open_draft(WholeFile *file)
{
    static atomic_int drafts;
    char *draft;
    if (asprintf(&draft, "%s.%ld-%d.part", file->path, (long)getpid(), drafts++) < 0)
        return NULL;
    FILE *stream = fopen(draft, "wx");
    if (stream)
        file->draft = draft;
    else
        free(draft);
    return stream;
}

bool whole_file_open(WholeFile *file, const char *path, Error *error)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    bool direct = exists && !S_ISREG(old.st_mode);
    *file = (WholeFile){0};
    if (!exists && errno != ENOENT)
        return give_up(file, path, error);
    if (!overwrite_check_output(path, error))
        return false;
    /* Replace what a link points at, not the link. */
    file->path = direct ? strdup(path) : exists ? realpath(path, NULL) : path_follow_links(path);
    if (!file->path || (exists && access(path, W_OK) != 0))
        return give_up(file, path, error);
    file->stream = direct ? fopen(path, "w") : open_draft(file);
    if (!file->stream)
        return give_up(file, path, error);
    if (exists && !direct)
        fchmod(fileno(file->stream), old.st_mode & 0777);
    return true;
}

bool whole_file_commit(WholeFile *file, Error *error)
{
    if (fflush(file->stream) != 0 || ferror(file->stream))
        return give_up(file, file->path, error);
    if (file->draft && (fsync(fileno(file->stream)) != 0 || rename(file->draft, file->path) != 0))
        return give_up(file, file->path, error);
    free(file->draft);
    file->draft = NULL;
    whole_file_abandon(file);
    return true;
}

void whole_file_abandon(WholeFile *file)
{
    if (file->stream)
        fclose(file->stream);
    if (file->draft)
        unlink(file->draft);
    free(file->draft);
    free(file->path);
    *file = (WholeFile){0};
}
