#include "archive/saving.h"

#include <stdlib.h>

#include "archive/document.h"
#include "archive/stored.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/whole_file.h"
#include "read/text_file.h"

/* Frees `name` if it holds the session's own last save, and otherwise finds another. */
static bool claim_name(const Store *store, const Session *session, const char *name, char **claimed,
                       Error *error)
{
    int64_t stamp;
    Name spare;
    if (!stored_stamp(store, name, &stamp, error))
        return false;
    bool taken = stamp && stamp != session->marks.stamp;
    if (taken ? !stored_spare_name(store, name, &spare, error) : !store_remove(store, stamp, error))
        return false;
    *claimed = memory_string(taken ? spare.text : name, error);
    return *claimed != NULL;
}

bool saving_save(const char *db, Session *session, const char *name, Task *task, Error *error)
{
    Document document = {0};
    Store store;
    StoreEntry entry = {0};
    char *claimed = NULL;
    bool ok = saving_check_name(name, error) && document_encode(session, &document, error) &&
              store_open(&store, db, STORE_CREATE, task, error);
    if (ok) {
        ok = claim_name(&store, session, name, &claimed, error) &&
             store_remove(&store, session->marks.recovery_stamp, error);
        entry.name = claimed;
        ok = store_close(&store, ok && stored_add_encoded(&store, session, document, &entry, error),
                         error);
    }
    free(document.bytes);
    if (!ok) {
        free(claimed);
        return false;
    }
    free(session->name);
    session->name = claimed;
    session->marks = (SaveMarks){.stamp = entry.stamp,
                                 .saved_changes = session->changes,
                                 .autosaved_changes = session->changes,
                                 .saved_edits = session->edits};
    return true;
}

/* Without the memory for it, the old text stays: the marks alone keep saved work safe. */
static void adopt_text(char **field, const char *text)
{
    Error ignored;
    char *copy = memory_string(text, &ignored);
    if (!copy)
        return;
    free(*field);
    *field = copy;
}

void saving_adopt(Session *session, const Session *snapshot)
{
    if (session->identity != snapshot->identity)
        return;
    adopt_text(&session->name, snapshot->name);
    adopt_text(&session->note, snapshot->note);
    session->marks = snapshot->marks;
}

static Session *close_with(Store *store, Session *session, Error *error)
{
    if (store_close(store, session != NULL, error))
        return session;
    session_free(session);
    return NULL;
}

Session *saving_load(const char *db, const char *name, Task *task, Error *error)
{
    Store store;
    if (!store_open(&store, db, STORE_FETCH, task, error))
        return NULL;
    return close_with(&store, stored_read_named(&store, name, error), error);
}

bool saving_autosave_is_due(const Session *session)
{
    return session_is_dirty(session) && session->changes != session->marks.autosaved_changes;
}

/* Stamps keep programs apart: each replaces only the very recovery that it last wrote or read. */
bool saving_autosave(const char *db, Session *session, Task *task, Error *error)
{
    if (!session_is_dirty(session))
        return true;
    Document document;
    Store store;
    StoreEntry entry = {.name = session->name, .recovery = true};
    bool ok = document_encode(session, &document, error) &&
              store_open(&store, db, STORE_CREATE, task, error);
    if (ok) {
        ok = store_remove(&store, session->marks.recovery_stamp, error) &&
             stored_add_encoded(&store, session, document, &entry, error) &&
             store_trim_recoveries(&store, SAVING_RECOVERIES, error);
        ok = store_close(&store, ok, error);
    }
    free(document.bytes);
    if (ok) {
        session->marks.recovery_stamp = entry.stamp;
        session->marks.autosaved_changes = session->changes;
    }
    return ok;
}

Session *saving_recover(const char *db, int64_t stamp, Task *task, Error *error)
{
    Store store;
    if (!store_open(&store, db, STORE_FETCH, task, error))
        return NULL;
    StoreListing found;
    Session *session = NULL;
    if (store_find_recovery(&store, stamp, &found, error) &&
        (found.count || FAIL(error, "another program has since taken up that unsaved work")))
        session = stored_read(&store, &found.entries[0], error);
    store_listing_free(&found);
    return close_with(&store, session, error);
}

bool saving_export(const Session *session, const char *path, Error *error)
{
    WholeFile file;
    if (!whole_file_open(&file, path, error))
        return false;
    if (saving_write(session, file.stream, error))
        return whole_file_commit(&file, error);
    whole_file_abandon(&file);
    return FAIL_AT(error, "%s", path);
}

Session *saving_import(const char *path, Error *error)
{
    TextFile file;
    Session *session = NULL;
    if (text_file_read(&file, path, NULL, error)) {
        session = saving_from_bytes(file.text, file.length, error);
        text_file_free(&file);
    }
    if (!session)
        error_add_place(error, "%s", text_file_name(path));
    return session;
}
