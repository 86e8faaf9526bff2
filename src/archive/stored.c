#include "archive/stored.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "archive/document.h"
#include "base/text.h"

bool saving_check_name(const char *name, Error *error)
{
    if (!name[strspn(name, " ")])
        return FAIL(error, "a session needs a name");
    if (strlen(name) > LIMIT_NAME)
        return FAIL(error, "a session's name cannot be longer than %d bytes", LIMIT_NAME);
    for (const char *next = name; *next;) {
        const char *start = next;
        if (text_next(&next) == TEXT_INVALID && strncmp(start, "\uFFFD", strlen("\uFFFD")) != 0)
            return FAIL(error, "a session's name must be UTF-8");
    }
    return true;
}

bool stored_stamp(const Store *store, const char *name, int64_t *stamp, Error *error)
{
    StoreListing found;
    if (!store_find_name(store, name, &found, error))
        return false;
    *stamp = found.count ? found.entries[0].stamp : 0;
    store_listing_free(&found);
    return true;
}

static bool fail_unknown(const Store *store, const char *name, Error *error)
{
    StoreListing all;
    if (!store_list(store, false, &all, error))
        return false;
    Suggestion suggestion = {.typed = name};
    for (int i = 0; i < all.count; i++)
        suggestion_offer(&suggestion, all.entries[i].name);
    if (suggestion.nearest)
        FAIL(error, "no session is named \"%.200s\"; did you mean \"%.200s\"?", name,
             suggestion.nearest);
    else
        FAIL(error, "no session is named \"%.200s\"", name);
    store_listing_free(&all);
    return false;
}

bool stored_require(const Store *store, const char *name, int64_t *stamp, Error *error)
{
    return stored_stamp(store, name, stamp, error) && (*stamp || fail_unknown(store, name, error));
}

bool stored_require_free(const Store *store, const char *name, Error *error)
{
    int64_t stamp;
    return saving_check_name(name, error) && stored_stamp(store, name, &stamp, error) &&
           (!stamp || FAIL(error, "a session is already named \"%.200s\"", name));
}

bool stored_spare_name(const Store *store, const char *name, Name *spare, Error *error)
{
    int64_t stamp = 1;
    for (int number = 2; stamp; number++) {
        snprintf(spare->text, sizeof spare->text, "%s (%d)", name, number);
        if (!saving_check_name(spare->text, error) ||
            !stored_stamp(store, spare->text, &stamp, error))
            return false;
    }
    return true;
}

bool stored_add_encoded(const Store *store, const Session *session, Document document,
                        StoreEntry *entry, Error *error)
{
    char results[RESULT_KINDS * SESSION_WORD] = "";
    for (int kind = 0; kind < RESULT_KINDS; kind++)
        if (session_result(session, kind))
            APPEND(results, "%s%s", *results ? ", " : "", result_kind_name(kind));
    StoreEntry full = {.name = entry->name,
                       .recovery = entry->recovery,
                       .only_viewed = entry->recovery && !session_holds_work(session),
                       .origin = entry->recovery ? session->marks.stamp : 0,
                       .note = session->note,
                       .instance = session->instance->name,
                       .machines = session->instance->machines.count,
                       .jobs = session->instance->jobs.count,
                       .results = results};
    for (int i = 0; i < session->plan_count; i++)
        full.plans += session_is_current(session, session->plans[i].instance);
    bool ok = store_add(store, &full, document, error);
    entry->stamp = full.stamp;
    return ok;
}

bool stored_add(const Store *store, const Session *session, const char *name, Error *error)
{
    Document document;
    bool ok = document_encode(session, &document, error) &&
              stored_add_encoded(store, session, document, &(StoreEntry){.name = name}, error);
    free(document.bytes);
    return ok;
}

/* The row's name and note hold, since renaming and annotating leave the document alone. */
Session *stored_read(const Store *store, const StoreEntry *entry, Error *error)
{
    Document document;
    Session *session = NULL;
    if (store_read(store, entry->stamp, &document, error))
        session = saving_from_bytes(document.bytes, document.length, error);
    free(document.bytes);
    if (!session || !session_set_name(session, entry->name, error) ||
        !session_set_note(session, entry->note, error)) {
        error_add_place(error, "session \"%.200s\"", entry->name);
        session_free(session);
        return NULL;
    }
    session->marks.autosaved_changes = session->changes;
    if (entry->recovery) {
        session->edits = !entry->only_viewed;
        session->marks.stamp = entry->origin;
        session->marks.recovery_stamp = entry->stamp;
    } else {
        session->marks.stamp = entry->stamp;
        session->marks.saved_changes = session->changes;
    }
    return session;
}

Session *stored_read_named(const Store *store, const char *name, Error *error)
{
    StoreListing found;
    Session *session = NULL;
    if (store_find_name(store, name, &found, error) &&
        (found.count || fail_unknown(store, name, error)))
        session = stored_read(store, &found.entries[0], error);
    store_listing_free(&found);
    return session;
}
