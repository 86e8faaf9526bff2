/* What the files behind saving.h share: sessions as rows, within one transaction. */
#ifndef SLBR_ARCHIVE_STORED_H
#define SLBR_ARCHIVE_STORED_H

#include "archive/saving.h"
#include "store/rows.h"

/* The stamp of the session with this name, or 0. */
bool stored_stamp(const Store *store, const char *name, int64_t *stamp, Error *error);

/* These fail unless the name is taken, or is valid and free. */
bool stored_require(const Store *store, const char *name, int64_t *stamp, Error *error);
bool stored_require_free(const Store *store, const char *name, Error *error);

/* The first of "name (2)", "name (3)" and so on that is free. */
bool stored_spare_name(const Store *store, const char *name, Name *spare, Error *error);

bool stored_add(const Store *store, const Session *session, const char *name, Error *error);

/* Reads the entry's name and `recovery`, and sets its stamp. */
bool stored_add_encoded(const Store *store, const Session *session, Document document,
                        StoreEntry *entry, Error *error);

Session *stored_read(const Store *store, const StoreEntry *entry, Error *error);
Session *stored_read_named(const Store *store, const char *name, Error *error);

#endif
