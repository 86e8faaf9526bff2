#include "store/database.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sqlite3.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/overwrite.h"

enum {
    /* Places in the header of an SQLite file. */
    HEADER_BYTES = 100,
    HEADER_USER_VERSION = 60,
    HEADER_APPLICATION_ID = 68,
};

/* Step n takes the schema from version n to n + 1. A released step never changes. */
static const char *const migrations[STORE_SCHEMA_VERSION] = {
    "CREATE TABLE sessions ("
    "  id INTEGER PRIMARY KEY,"
    "  stamp INTEGER NOT NULL UNIQUE,"
    "  recovery INTEGER NOT NULL,"
    "  origin INTEGER NOT NULL,"
    "  name TEXT NOT NULL,"
    "  note TEXT NOT NULL,"
    "  instance TEXT NOT NULL,"
    "  machines INTEGER NOT NULL,"
    "  jobs INTEGER NOT NULL,"
    "  plans INTEGER NOT NULL,"
    "  results TEXT NOT NULL,"
    "  saved_at INTEGER NOT NULL,"
    "  length INTEGER NOT NULL,"
    "  document BLOB NOT NULL);"
    "CREATE UNIQUE INDEX names ON sessions (name) WHERE NOT recovery;"
    "PRAGMA application_id = 0x736c6272;"
    "PRAGMA user_version = 1;",
};

static bool fail_damaged(Error *error)
{
    return FAIL(error, "the session database is damaged, and was left untouched "
                       "(\"slbr sessions export NAME\" can rescue a session that is intact)");
}

/* A failed commit leaves its cause only with the file. */
static bool fail_system(const Store *store, Error *error)
{
    sqlite3 *connection = store->connection;
    bool writing = sqlite3_extended_errcode(connection) == SQLITE_IOERR_WRITE;
    int cause = sqlite3_system_errno(connection);
    if (lock_is_unsupported(cause))
        return lock_fail_unsupported(cause, error);
    if (writing && !cause)
        sqlite3_file_control(connection, "main", SQLITE_FCNTL_LAST_ERRNO, &cause);
    return FAIL(error, "%s%s%s", writing ? "cannot write" : sqlite3_errmsg(connection),
                cause ? ": " : "", cause ? strerror(cause) : "");
}

bool store_fail(const Store *store, Error *error)
{
    switch (sqlite3_errcode(store->connection)) {
    case SQLITE_NOMEM:
        return FAIL_MEMORY(error);
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
    case SQLITE_ERROR: /* our statements are fixed, so the schema is not ours */
        return fail_damaged(error);
    case SQLITE_FULL:
        return FAIL(error, "cannot write: the disk is full");
    case SQLITE_READONLY:
        return FAIL(error, "cannot write: the file or its folder is read-only");
    case SQLITE_BUSY:
        return lock_wait_fail(&store->wait, error);
    default:
        return fail_system(store, error);
    }
}

static bool run(const Store *store, const char *sql, Error *error)
{
    int status = sqlite3_exec(store->connection, sql, NULL, NULL, NULL);
    lock_wait_end(&store->wait);
    return status == SQLITE_OK || store_fail(store, error);
}

static bool ask(const Store *store, const char *sql, int *answer, Error *error)
{
    sqlite3_stmt *statement;
    bool ok = sqlite3_prepare_v2(store->connection, sql, -1, &statement, NULL) == SQLITE_OK &&
              sqlite3_step(statement) == SQLITE_ROW;
    lock_wait_end(&store->wait);
    if (ok)
        *answer = sqlite3_column_int(statement, 0);
    else
        store_fail(store, error);
    sqlite3_finalize(statement);
    return ok;
}

/* A relative path gets "./", since SQLite has its own reading of "file:" and ":memory:". */
static bool locate(char **found, const char *path, Error *error)
{
    const char *chosen = getenv("SLBR_DB");
    const char *data = getenv("XDG_DATA_HOME");
    const char *home = getenv("HOME");
    const char *rest = "";
    if (path && !*path)
        return FAIL(error, "the path of the session database is empty");
    if (!path && chosen && *chosen) {
        path = chosen;
    } else if (!path && data && *data == '/') {
        path = data;
        rest = "/slbr/sessions.db";
    } else if (!path && home && *home) {
        path = home;
        rest = "/.local/share/slbr/sessions.db";
    } else if (!path) {
        return FAIL(error, "there is no folder for sessions: set HOME or SLBR_DB, or use --db");
    }
    if (asprintf(found, "%s%s%s", *path == '/' || *path == '.' ? "" : "./", path, rest) >= 0)
        return true;
    *found = NULL;
    return FAIL_MEMORY(error);
}

static bool create_folder(char *path, Error *error)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        bool ok = mkdir(path, S_IRWXU) == 0 || errno == EEXIST;
        *slash = '/';
        if (!ok)
            return FAIL(error, "cannot make its folder: %s", strerror(errno));
    }
    return true;
}

char *store_locate(const char *path, bool make_folder, Error *error)
{
    char *found = NULL;
    if (locate(&found, path, error) && (!make_folder || create_folder(found, error)))
        return found;
    free(found);
    return NULL;
}

static bool forbid_beside(const char *path, const char *ending, const char *what, Error *error)
{
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s%s", path, ending);
    return overwrite_forbid(name, what, error);
}

bool store_protect(const char *path, Error *error)
{
    static const char *const journals[] = {"-journal", "-wal", "-shm"};
    char *found = store_locate(path, false, error);
    if (!found)
        return error->kind != ERROR_MEMORY;
    /* SQLite keeps its journals beside the file that a link leads to. */
    char *real = path_follow_links(found);
    bool ok = (real || FAIL_MEMORY(error)) &&
              overwrite_forbid(found, "the database of sessions", error) &&
              forbid_beside(found, ".finished", "the list of finished lessons", error);
    for (int i = 0; ok && i < COUNT_OF(journals); i++)
        ok = forbid_beside(real, journals[i], "the journal of the database of sessions", error);
    free(real);
    free(found);
    return ok;
}

/* Writes a byte in the nearest folder that exists, as the journal or the first save will. Asking
 * access() would miss a full disk. Returns an errno, or 0. */
static int probe_folder(char *path)
{
    int cause = ENOENT;
    for (char *slash; cause == ENOENT && (slash = strrchr(path, '/'));) {
        char name[PATH_MAX];
        *slash = '\0';
        snprintf(name, sizeof name, "%s/.slbr-XXXXXX", path);
        int file = mkstemp(name);
        cause = file >= 0 && unlink(name) == 0 && write(file, "", 1) == 1 ? 0 : errno;
        if (file >= 0)
            close(file);
        if (access(path, F_OK) == 0)
            break;
    }
    return cause;
}

bool store_check_writable(const char *path, Error *error)
{
    char *found = store_locate(path, false, error);
    if (!found)
        return false;
    char *real = path_follow_links(found);
    int cause = !real || (access(real, W_OK) != 0 && errno != ENOENT) ? errno : probe_folder(real);
    bool ok = !cause || FAIL(error, "%s: cannot write: %s", found, strerror(cause));
    free(real);
    free(found);
    return ok;
}

static bool create_file(char *path, Error *error)
{
    if (!create_folder(path, error))
        return false;
    int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0)
        return FAIL(error, "cannot create the session database: %s", strerror(errno));
    close(file);
    return true;
}

static bool connect_to(Store *store, const char *path, Error *error)
{
    sqlite3_close(store->connection);
    if (sqlite3_open_v2(path, &store->connection, SQLITE_OPEN_READWRITE, NULL) != SQLITE_OK)
        return store_fail(store, error);
    sqlite3 *connection = store->connection;
    sqlite3_busy_handler(connection, lock_wait_pause, &store->wait);
    /* The file may come from anyone: run nothing that it defines. */
    sqlite3_db_config(connection, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    return true;
}

static bool check_version(int64_t version, Error *error)
{
    if (version > STORE_SCHEMA_VERSION)
        return FAIL(error,
                    "a newer version of slbr wrote this database (schema %lld; this one reads up "
                    "to %d); it was left untouched",
                    (long long)version, STORE_SCHEMA_VERSION);
    return version >= 0 || fail_damaged(error);
}

static uint32_t big_endian(const unsigned char *bytes)
{
    return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

/* Before any query, which would replay another program's journal into its file. It reads through
 * SQLite's descriptor, because closing one of our own would drop every thread's locks. */
static bool check_header(const Store *store, Error *error)
{
    sqlite3_file *file = NULL;
    sqlite3_int64 size = 0;
    unsigned char header[HEADER_BYTES];
    sqlite3_file_control(store->connection, "main", SQLITE_FCNTL_FILE_POINTER, &file);
    if (!file || !file->pMethods || file->pMethods->xFileSize(file, &size) != SQLITE_OK)
        return FAIL(error, "cannot read the session database");
    struct stat status;
    /* SQLite reports a file of one byte as empty. */
    if (size == 0 && (stat(store->path, &status) != 0 || status.st_size != 1))
        return true;
    if (file->pMethods->xRead(file, header, sizeof header, 0) != SQLITE_OK ||
        memcmp(header, "SQLite format 3", sizeof "SQLite format 3") != 0)
        return FAIL(error, "this is not a session database, or is damaged; it was left untouched");
    if (big_endian(header + HEADER_APPLICATION_ID) != STORE_APPLICATION_ID)
        return FAIL(error, "this database is another program's, not slbr's; it was left untouched");
    uint32_t version = big_endian(header + HEADER_USER_VERSION);
    return version == 0 ? fail_damaged(error) : check_version(version, error);
}

static bool read_version(const Store *store, int *version, Error *error)
{
    return ask(store, "PRAGMA user_version", version, error) && check_version(*version, error);
}

static bool check_integrity(Store *store, Error *error)
{
    int sound = 0;
    if (!ask(store, "SELECT integrity_check = 'ok' FROM pragma_integrity_check", &sound, error))
        return false;
    store->sound = sound;
    return sound || fail_damaged(error);
}

/* A user may have switched the file to WAL, where changes go to a second file. They are moved into
 * the first, which is then all that a copy needs, unless it is damaged and must stay as it is. */
static void empty_write_ahead_log(Store *store)
{
    Error ignored;
    int logged = 0;
    sqlite3_busy_handler(store->connection, NULL, NULL);
    if (!sqlite3_get_autocommit(store->connection))
        run(store, "ROLLBACK", &ignored);
    if (!ask(store, "SELECT journal_mode = 'wal' FROM pragma_journal_mode", &logged, &ignored) ||
        !logged || !(store->sound || check_integrity(store, &ignored)))
        return;
    /* Closing does this only for the last connection, which also removes the log. */
    sqlite3_wal_checkpoint_v2(store->connection, NULL, SQLITE_CHECKPOINT_PASSIVE, NULL, NULL);
    sqlite3_db_config(store->connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
}

/* In a transaction of its own, so that the header is on disk before any large write. */
static bool migrate(Store *store, Error *error)
{
    int version = 0;
    if (!run(store, "BEGIN IMMEDIATE", error) || !read_version(store, &version, error) ||
        !check_integrity(store, error))
        return false;
    for (; version < STORE_SCHEMA_VERSION; version++)
        if (!run(store, migrations[version], error))
            return false;
    return run(store, "COMMIT", error);
}

static bool connect_to_nothing(Store *store, Error *error)
{
    return connect_to(store, ":memory:", error) && migrate(store, error);
}

static bool connect_to_file(Store *store, StoreAccess access, Error *error)
{
    struct stat status;
    bool exists = stat(store->path, &status) == 0;
    if (!exists && errno != ENOENT)
        return FAIL(error, "cannot open the session database: %s", strerror(errno));
    if (exists && !S_ISREG(status.st_mode))
        return FAIL(error, "the session database must be a plain file");
    if (!exists && access != STORE_CREATE)
        return connect_to_nothing(store, error);

    int version = 0;
    if ((!exists && !create_file(store->path, error)) || !connect_to(store, store->path, error) ||
        !check_header(store, error) ||
        !run(store, "PRAGMA cell_size_check = ON; PRAGMA synchronous = EXTRA", error) ||
        !read_version(store, &version, error))
        return false;
    if (version == 0 && access != STORE_CREATE)
        return connect_to_nothing(store, error);
    /* An empty file, as from mktemp or touch, becomes as private as one that we made. */
    if (version == 0 && exists && (status.st_mode & (S_IRWXG | S_IRWXO)))
        chmod(store->path, status.st_mode & S_IRWXU);
    return version == STORE_SCHEMA_VERSION || migrate(store, error);
}

static bool disconnect(Store *store, bool ok, Error *error)
{
    if (!ok)
        error_add_place(error, "%s", store->path);
    sqlite3_close(store->connection); /* rolls back what is left open */
    free(store->path);
    *store = (Store){0};
    return ok;
}

bool store_open(Store *store, const char *path, StoreAccess access, Task *task, Error *error)
{
    *store = (Store){.path = store_locate(path, false, error)};
    if (!store->path)
        return false;
    store->wait = (LockWait){.task = task, .path = store->path};
    int version = 0;
    /* The version is read again, since a newer program may have had its turn in between. */
    if (connect_to_file(store, access, error) &&
        run(store, access >= STORE_CHANGE ? "BEGIN IMMEDIATE" : "BEGIN", error) &&
        read_version(store, &version, error) &&
        (access == STORE_FETCH || check_integrity(store, error)))
        return true;
    return disconnect(store, false, error);
}

bool store_close(Store *store, bool ok, Error *error)
{
    ok = ok && run(store, "COMMIT", error);
    empty_write_ahead_log(store);
    return disconnect(store, ok, error);
}
