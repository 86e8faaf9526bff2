/* Whatever the user names to open: a family, an instance, an exported session or a history. */
#ifndef SLBR_ARCHIVE_SOURCE_H
#define SLBR_ARCHIVE_SOURCE_H

#include "read/history.h"
#include "session/session.h"

/* One of the first two is set. */
typedef struct {
    Session *session;
    TextFile history; /* the bytes still to be imported; of a folder, its first file's start */
    int folder_files; /* how many a folder stands for, or 0 */
    ImportSummary summary;
} Source;

/* A history is imported at once if `import` names its machines. Free the source in any case. */
bool source_open(Source *source, const char *text, const ImportOptions *import, Task *task,
                 Error *error);
void source_free(Source *source);

#endif
