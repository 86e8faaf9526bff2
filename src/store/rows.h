/* The stored sessions: each a summary and a document, which the store does not look into. */
#ifndef SLBR_STORE_ROWS_H
#define SLBR_STORE_ROWS_H

#include "store/database.h"
#include "store/entry.h"

typedef struct {
    char *bytes; /* release with free() */
    size_t length;
} Document;

/* The named sessions, or the recoveries. */
bool store_list(const Store *store, bool recoveries, StoreListing *listing, Error *error);

/* These list one entry, or none. */
bool store_find_name(const Store *store, const char *name, StoreListing *found, Error *error);
bool store_find_recovery(const Store *store, int64_t stamp, StoreListing *found, Error *error);

/* Checks the document against its checksum, and puts a 0 after its last byte. */
bool store_read(const Store *store, int64_t stamp, Document *document, Error *error);

/* Sets the entry's stamp and time. A session's name must be free. */
bool store_add(const Store *store, StoreEntry *entry, Document document, Error *error);

bool store_rename(const Store *store, int64_t stamp, const char *name, Error *error);

/* Gives the entry a new stamp. */
bool store_annotate(const Store *store, int64_t *stamp, const char *note, Error *error);

/* A stamp that is not there is no failure. */
bool store_remove(const Store *store, int64_t stamp, Error *error);

/* Keeps so many recoveries: the newest with work, and in the places left the newest of the rest.
 * The row that was added last stays in any case. */
bool store_trim_recoveries(const Store *store, int kept, Error *error);

#endif
