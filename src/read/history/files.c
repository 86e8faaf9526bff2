#include "read/history/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "read/folder.h"
#include "read/history/formats.h"

typedef struct {
    const char *path;
    const HistoryFormat *format; /* NULL if it is no history */
} Found;

typedef struct {
    Ledger *ledger;
    Found *found;
    size_t room;
    int count;
} Search;

static const char *start_of(Ledger *ledger, const char *path, size_t length)
{
    char *start = ARENA_NEW(&ledger->arena, char, length + 1);
    return start ? memcpy(start, path, length) : NULL;
}

/* Maven gives each module a folder for its reports, so those that are named one by one stand for
 * the folder above them all. */
static const char *named_folder(Ledger *ledger, const char *path, size_t named, size_t own)
{
    bool of_module =
        strstr(path, "target/surefire-reports/") || strstr(path, "target/failsafe-reports/");
    return !named && of_module ? "the modules" : start_of(ledger, path, named ? named : own);
}

/* `named` and `run` are the lengths of those folders' paths, or 0 for the file's own. */
static bool add_file(Ledger *ledger, const char *path, size_t named, size_t run, Error *error)
{
    if (ledger->file_count == MOST_PERIODS)
        return FAIL(error, "a history has at most %s files", text_count(MOST_PERIODS).text);
    if (!GROW(ledger->files, ledger->file_room, ledger->file_count + 1, error))
        return false;
    size_t own = strrchr(path, '/') ? (size_t)(strrchr(path, '/') - path) + 1 : 0;
    ledger->files[ledger->file_count++] =
        (HistoryFile){path,
                      {start_of(ledger, path, own), start_of(ledger, path, run ? run : own),
                       named_folder(ledger, path, named, own)}};
    return arena_ok(&ledger->arena, error);
}

static const HistoryFormat *sure_format(const TextFile *text, const char *path,
                                        const ImportOptions *options)
{
    const HistoryFormat *format = format_of(text, options);
    return text_file_opening(text) && (!format->is_sure || format->is_sure(text, path, options))
               ? format
               : NULL;
}

/* That of this command's own output, as WholeFile names it. */
static bool is_draft(const char *path)
{
    char mark[32];
    snprintf(mark, sizeof mark, ".%ld-", (long)getpid());
    return strstr(path, mark) && strcmp(strrchr(path, '.'), ".part") == 0;
}

static bool look_at(void *context, const char *path, Error *error)
{
    Search *search = context;
    Ledger *ledger = search->ledger;
    TextFile bytes;
    TextFile text = {0};
    if (is_draft(path))
        return true;
    if (!GROW(search->found, search->room, search->count + 1, error) ||
        !text_file_read_opening(&bytes, path, error))
        return false;
    bool is_text = format_glance(&text, &bytes, false, error);
    search->found[search->count++] =
        (Found){arena_string(&ledger->arena, path),
                is_text ? sure_format(&text, path, ledger->options) : NULL};
    text_file_free(&bytes);
    text_file_free(&text);
    return (is_text || error->kind != ERROR_MEMORY) && arena_ok(&ledger->arena, error);
}

static const HistoryFormat *commonest_format(const Search *search)
{
    const HistoryFormat *commonest = NULL;
    int most = 0;
    for (int i = 0; format_at(i); i++) {
        int count = 0;
        for (int file = 0; file < search->count; file++)
            count += search->found[file].format == format_at(i);
        commonest = count > most ? format_at(i) : commonest;
        most = count > most ? count : most;
    }
    return commonest;
}

/* A folder that is named alone stands for the folders in it, as far as runs go. */
static bool add_folder(Search *search, const char *folder, bool alone, Error *error)
{
    search->count = 0;
    if (!folder_each(folder, look_at, search, search->ledger->task, error))
        return false;
    const HistoryFormat *format = commonest_format(search);
    if (!format)
        return format_refuse("no file in this folder is plainly a history; if each holds one job's "
                             "sizes, give --job file",
                             "run of a job", error) ||
               FAIL_AT(error, "%s", folder);
    size_t named = strlen(folder) + (folder[strlen(folder) - 1] != '/');
    for (int i = 0; i < search->count; i++) {
        const char *path = search->found[i].path;
        const char *slash = alone ? strchr(path + named, '/') : NULL;
        if (search->found[i].format != format)
            ledger_count_other(search->ledger, path);
        else if (!add_file(search->ledger, path, named, slash ? (size_t)(slash - path) + 1 : named,
                           error))
            return false;
    }
    return true;
}

bool files_list(Ledger *ledger, const char *const *paths, int count, Error *error)
{
    Search search = {.ledger = ledger};
    bool ok = true;
    for (int i = 0; ok && i < count; i++)
        ok = text_file_is_folder(paths[i]) ? add_folder(&search, paths[i], count == 1, error)
                                           : add_file(ledger, paths[i], 0, 0, error);
    free(search.found);
    return ok;
}
