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

bool source_open(Source *source, const char *text, const ImportOptions *import, Task *task,
                 Error *error)
{
    TextFile *file = &source->history;
    *source = (Source){0};
    if (instance_names_family(text))
        return start(source, instance_open(text, task, error), true, error);
    if (!instance_read_text(file, text, task, error))
        return false;
    bool ok = true;
    if (is_exported(file)) {
        source->session = saving_from_bytes(file->text, file->length, error);
        ok = source->session || FAIL_AT(error, "%s", text_file_name(text));
    } else if (!history_is_one(file) || !text_file_opening(file)) {
        ok = read_instance(source, file, text, task, error);
    } else if (import && import->machines) {
        ImportOptions options = *import;
        options.with_history = true;
        ok = start(source, history_import_text(file, text, &options, &source->summary, task, error),
                   false, error);
    } else {
        return true;
    }
    text_file_free(file);
    return ok;
}

void source_free(Source *source)
{
    session_free(source->session);
    text_file_free(&source->history);
    source->session = NULL;
}
