#include "archive/source.h"

#include <string.h>

#include "archive/saving.h"
#include "read/instance_file.h"

enum {
    OPENING_BYTES = 128,
};

static bool start(Source *source, const Instance *instance, bool is_family, Error *error)
{
    if (instance)
        source->session = session_new(instance, is_family ? instance->name : NULL, error);
    instance_release(instance);
    return source->session != NULL;
}

static bool is_exported(const TextFile *file)
{
    static const char mark[] = "\"slbr-session\"";
    return memmem(file->text, strnlen(file->text, OPENING_BYTES), mark, strlen(mark)) != NULL;
}

static bool read_instance(Source *source, const TextFile *file, const char *path, Task *task,
                          Error *error)
{
    return start(source, instance_from_text(file, task, error), false, error) ||
           FAIL_AT(error, "%s", text_file_name(path));
}

/* A history stays as bytes, since the user may yet name its encoding. */
static bool read_source(Source *source, const char *path, Task *task, Error *error)
{
    TextFile *file = &source->history;
    if (text_file_is_folder(path))
        return history_sample_folder(file, &source->folder_files, path, task, error);
    if (!instance_read_bytes(file, path, task, error))
        return false;
    if (!is_exported(file) && history_is_one(file))
        return true;
    if (!text_file_decode(file, NULL, error))
        return FAIL_AT(error, "%s", text_file_name(path));
    if (!is_exported(file))
        return read_instance(source, file, path, task, error);
    source->session = saving_from_bytes(file->text, file->length, error);
    return source->session || FAIL_AT(error, "%s", text_file_name(path));
}

bool source_open(Source *source, const char *text, const ImportOptions *import, Task *task,
                 Error *error)
{
    *source = (Source){0};
    if (instance_names_family(text))
        return start(source, instance_open(text, task, error), true, error);
    bool ok = read_source(source, text, task, error);
    if (ok && !source->session) {
        if (!import || !import->machines)
            return true;
        ImportOptions options = *import;
        options.with_history = true;
        const TextFile *file = source->folder_files ? NULL : &source->history;
        ok = start(source, history_import_text(file, text, &options, &source->summary, task, error),
                   false, error);
    }
    text_file_free(&source->history);
    return ok;
}

void source_free(Source *source)
{
    session_free(source->session);
    text_file_free(&source->history);
    source->session = NULL;
}
