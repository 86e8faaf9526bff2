/* Listing, renaming, annotating, copying and deleting what is stored. */
#include <stdlib.h>
#include <string.h>

#include "archive/stored.h"
#include "base/memory.h"

static bool list(const char *db, bool recoveries, StoreListing *listing, Task *task, Error *error)
{
    Store store;
    *listing = (StoreListing){0};
    if (store_open(&store, db, STORE_READ, task, error) &&
        store_close(&store, store_list(&store, recoveries, listing, error), error))
        return true;
    store_listing_free(listing);
    return false;
}

bool saving_list(const char *db, StoreListing *listing, Task *task, Error *error)
{
    return list(db, false, listing, task, error);
}

bool saving_list_recoveries(const char *db, StoreListing *listing, Task *task, Error *error)
{
    return list(db, true, listing, task, error);
}

bool saving_require(const char *db, const char *name, Task *task, Error *error)
{
    Store store;
    int64_t stamp;
    return store_open(&store, db, STORE_READ, task, error) &&
           store_close(&store, stored_require(&store, name, &stamp, error), error);
}

static bool is_open(const Session *open, int64_t stamp)
{
    return open && open->marks.stamp == stamp;
}

/* Gives the open session a text that was copied beforehand, so that this cannot fail. */
static void swap_text(char **field, char **text)
{
    char *old = *field;
    *field = *text;
    *text = old;
}

bool saving_rename(const char *db, const char *name, const char *new_name, Session *open,
                   Task *task, Error *error)
{
    Store store;
    int64_t stamp = 0;
    char *copy = memory_string(new_name, error);
    bool ok = copy && store_open(&store, db, STORE_CHANGE, task, error);
    if (ok) {
        ok = stored_require(&store, name, &stamp, error) &&
             (strcmp(name, new_name) == 0 || stored_require_free(&store, new_name, error)) &&
             store_rename(&store, stamp, new_name, error);
        ok = store_close(&store, ok, error);
    }
    if (ok && is_open(open, stamp))
        swap_text(&open->name, &copy);
    free(copy);
    return ok;
}

bool saving_annotate(const char *db, const char *name, const char *note, Session *open, Task *task,
                     Error *error)
{
    Store store;
    int64_t stamp = 0;
    bool follows = false;
    char *copy = memory_string(note, error);
    bool ok = copy && store_open(&store, db, STORE_CHANGE, task, error);
    if (ok) {
        ok = stored_require(&store, name, &stamp, error);
        follows = is_open(open, stamp);
        ok = store_close(&store, ok && store_annotate(&store, &stamp, note, error), error);
    }
    if (ok && follows) {
        swap_text(&open->note, &copy);
        open->marks.stamp = stamp;
    }
    free(copy);
    return ok;
}

bool saving_delete(const char *db, const char *name, Session *open, Task *task, Error *error)
{
    Store store;
    int64_t stamp = 0;
    if (!store_open(&store, db, STORE_CHANGE, task, error))
        return false;
    bool ok = stored_require(&store, name, &stamp, error) && store_remove(&store, stamp, error);
    if (!store_close(&store, ok, error))
        return false;
    if (is_open(open, stamp)) {
        open->name[0] = '\0';
        open->marks.stamp = 0;
        open->marks.saved_changes = open->marks.autosaved_changes = -1;
    }
    return true;
}

static bool copy_entry(const Store *store, StoreEntry entry, const char *name, Error *error)
{
    Document document;
    entry.name = name;
    bool ok = store_read(store, entry.stamp, &document, error) &&
              store_add(store, &entry, document, error);
    free(document.bytes);
    return ok;
}

bool saving_copy(const char *db, const char *name, const char *new_name, Task *task, Error *error)
{
    Store store;
    int64_t stamp;
    StoreListing found = {0};
    if (!store_open(&store, db, STORE_CHANGE, task, error))
        return false;
    bool ok = stored_require(&store, name, &stamp, error) &&
              stored_require_free(&store, new_name, error) &&
              store_find_name(&store, name, &found, error) &&
              copy_entry(&store, found.entries[0], new_name, error);
    store_listing_free(&found);
    return store_close(&store, ok, error);
}

bool saving_discard_recovery(const char *db, int64_t stamp, Task *task, Error *error)
{
    Store store;
    StoreListing found;
    if (!store_open(&store, db, STORE_CHANGE, task, error))
        return false;
    bool ok = store_find_recovery(&store, stamp, &found, error) &&
              (found.count == 0 || store_remove(&store, stamp, error));
    store_listing_free(&found);
    return store_close(&store, ok, error);
}
