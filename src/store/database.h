/* The database file: finding it, recognising it, its schema, and transactions. */
#ifndef SLBR_STORE_DATABASE_H
#define SLBR_STORE_DATABASE_H

#include "store/lock_wait.h"

enum {
    STORE_APPLICATION_ID = 0x736c6272, /* "slbr" */
    STORE_SCHEMA_VERSION = 1,
};

/* A database that does not exist is empty, and only STORE_CREATE makes the file. */
typedef enum {
    STORE_FETCH, /* skips the check of the whole file, so that what is intact can be rescued */
    STORE_READ,
    STORE_CHANGE,
    STORE_CREATE,
} StoreAccess;

/* One transaction. Writers take turns. */
typedef struct {
    struct sqlite3 *connection;
    char *path;
    bool sound; /* ours, and checked as a whole */
    LockWait wait;
} Store;

/* Where the database is, or would be; free() it. A NULL path is $SLBR_DB, else
 * $XDG_DATA_HOME/slbr/sessions.db. This opens nothing, and so never waits. */
char *store_locate(const char *path, bool make_folder, Error *error);

/* Gives overwrite_forbid() the database and the files that belong to it, if it has a place. */
bool store_protect(const char *path, Error *error);

/* Fails if a save could not write there. It creates nothing that lasts, and never waits. */
bool store_check_writable(const char *path, Error *error);

/* `path` is as for store_locate(). Refuses, without writing to it, a file that is damaged, another
 * program's or a newer version's. After a success, call store_close(), and do not move the Store
 * until then. */
bool store_open(Store *store, const char *path, StoreAccess access, Task *task, Error *error);

/* Commits if `ok`, and otherwise undoes everything. Returns whether all went well; the message
 * then names the file. */
bool store_close(Store *store, bool ok, Error *error);

/* Explains SQLite's last failure. Always false. */
bool store_fail(const Store *store, Error *error);

#endif
