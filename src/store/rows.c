#include "store/rows.h"

#include <sqlite3.h>
#include <stdlib.h>
#include <time.h>
#include <zlib.h>

#include "base/limits.h"
#include "base/memory.h"

#define SUMMARY                                                                                    \
    "stamp, recovery, name, note, instance, machines, jobs, plans, results, saved_at, origin"

enum {
    DEFLATE_RATIO = 1032, /* the most that zlib can shrink anything */
    ONLY_VIEWED = 2,      /* in the column "recovery", where 1 is work and 0 a named session */
};

/* What a statement binds: bytes, else a text, else a number. Nothing is ever pasted into SQL. */
typedef struct {
    int64_t number;
    const char *text;
    const Document *blob;
} Parameter;

static int bind_one(sqlite3_stmt *statement, int place, Parameter parameter)
{
    if (parameter.blob)
        return sqlite3_bind_blob64(statement, place, parameter.blob->bytes, parameter.blob->length,
                                   SQLITE_STATIC);
    if (parameter.text)
        return sqlite3_bind_text(statement, place, parameter.text, -1, SQLITE_STATIC);
    return sqlite3_bind_int64(statement, place, parameter.number);
}

static sqlite3_stmt *prepare(const Store *store, const char *sql, const Parameter *parameters,
                             int count, Error *error)
{
    sqlite3_stmt *statement;
    int status = sqlite3_prepare_v2(store->connection, sql, -1, &statement, NULL);
    for (int i = 0; status == SQLITE_OK && i < count; i++)
        status = bind_one(statement, i + 1, parameters[i]);
    if (status == SQLITE_OK)
        return statement;
    store_fail(store, error);
    sqlite3_finalize(statement);
    return NULL;
}

static bool change(const Store *store, const char *sql, const Parameter *parameters, int count,
                   Error *error)
{
    sqlite3_stmt *statement = prepare(store, sql, parameters, count, error);
    bool ok = statement && (sqlite3_step(statement) == SQLITE_DONE || store_fail(store, error));
    sqlite3_finalize(statement);
    return ok;
}

static const char *column_text(sqlite3_stmt *row, int column, Arena *arena)
{
    const char *text = (const char *)sqlite3_column_text(row, column);
    return arena_string(arena, text ? text : "");
}

static bool add_entry(StoreListing *listing, sqlite3_stmt *row, Error *error)
{
    if (!GROW(listing->entries, listing->capacity, listing->count + 1, error))
        return false;
    listing->entries[listing->count++] = (StoreEntry){
        .stamp = sqlite3_column_int64(row, 0),
        .recovery = sqlite3_column_int(row, 1),
        .only_viewed = sqlite3_column_int(row, 1) == ONLY_VIEWED,
        .name = column_text(row, 2, &listing->arena),
        .note = column_text(row, 3, &listing->arena),
        .instance = column_text(row, 4, &listing->arena),
        .machines = sqlite3_column_int(row, 5),
        .jobs = sqlite3_column_int(row, 6),
        .plans = sqlite3_column_int(row, 7),
        .results = column_text(row, 8, &listing->arena),
        .saved_at = sqlite3_column_int64(row, 9),
        .origin = sqlite3_column_int64(row, 10),
    };
    return arena_ok(&listing->arena, error);
}

static bool list(const Store *store, const char *sql, Parameter parameter, StoreListing *listing,
                 Error *error)
{
    *listing = (StoreListing){0};
    sqlite3_stmt *rows = prepare(store, sql, &parameter, 1, error);
    bool ok = rows != NULL;
    for (int status; ok && (status = sqlite3_step(rows)) != SQLITE_DONE;)
        ok = status == SQLITE_ROW ? add_entry(listing, rows, error) : store_fail(store, error);
    sqlite3_finalize(rows);
    if (!ok)
        store_listing_free(listing);
    return ok;
}

void store_listing_free(StoreListing *listing)
{
    free(listing->entries);
    arena_free(&listing->arena);
    *listing = (StoreListing){0};
}

bool store_list(const Store *store, bool recoveries, StoreListing *listing, Error *error)
{
    return list(store, "SELECT " SUMMARY " FROM sessions WHERE (recovery > 0) = ? ORDER BY id DESC",
                (Parameter){.number = recoveries}, listing, error);
}

bool store_find_name(const Store *store, const char *name, StoreListing *found, Error *error)
{
    return list(store, "SELECT " SUMMARY " FROM sessions WHERE NOT recovery AND name = ? LIMIT 1",
                (Parameter){.text = name}, found, error);
}

bool store_find_recovery(const Store *store, int64_t stamp, StoreListing *found, Error *error)
{
    return list(store, "SELECT " SUMMARY " FROM sessions WHERE recovery AND stamp = ? LIMIT 1",
                (Parameter){.number = stamp}, found, error);
}

static bool fail_document(Error *error)
{
    return FAIL(error, "its stored data is damaged");
}

static bool unpack(sqlite3_stmt *row, Document *document, Error *error)
{
    int64_t length = sqlite3_column_int64(row, 0);
    const Bytef *packed = sqlite3_column_blob(row, 1);
    int64_t packed_length = sqlite3_column_bytes(row, 1);
    if (length <= 0 || length > LIMIT_FILE_BYTES || length > packed_length * DEFLATE_RATIO)
        return fail_document(error);
    char *bytes = NEW(char, length + 1, error);
    if (!bytes)
        return false;
    uLongf unpacked = length;
    int status = uncompress((Bytef *)bytes, &unpacked, packed, packed_length);
    if (status == Z_OK && unpacked == (uLongf)length) {
        *document = (Document){bytes, length};
        return true;
    }
    free(bytes);
    return status == Z_MEM_ERROR ? FAIL_MEMORY(error) : fail_document(error);
}

bool store_read(const Store *store, int64_t stamp, Document *document, Error *error)
{
    *document = (Document){0};
    sqlite3_stmt *row = prepare(store, "SELECT length, document FROM sessions WHERE stamp = ?",
                                &(Parameter){.number = stamp}, 1, error);
    if (!row)
        return false;
    int status = sqlite3_step(row);
    bool ok;
    if (status == SQLITE_ROW)
        ok = unpack(row, document, error);
    else
        ok = status == SQLITE_DONE ? fail_document(error) : store_fail(store, error);
    sqlite3_finalize(row);
    return ok;
}

/* Random, so that it also tells apart what different databases hold. */
static int64_t new_stamp(void)
{
    uint64_t bits;
    sqlite3_randomness(sizeof bits, &bits);
    return (int64_t)(bits >> 1 | 1);
}

static bool pack(Document document, Document *packed, Error *error)
{
    uLongf length = compressBound(document.length);
    packed->bytes = NEW(char, length, error);
    if (!packed->bytes || compress2((Bytef *)packed->bytes, &length, (const Bytef *)document.bytes,
                                    document.length, Z_BEST_SPEED) != Z_OK)
        return FAIL_MEMORY(error);
    packed->length = length;
    return true;
}

bool store_add(const Store *store, StoreEntry *entry, Document document, Error *error)
{
    Document packed = {0};
    entry->stamp = new_stamp();
    entry->saved_at = time(NULL);
    int recovery = entry->only_viewed ? ONLY_VIEWED : entry->recovery;
    Parameter row[] = {
        {.number = entry->stamp},    {.number = recovery},      {.text = entry->name},
        {.text = entry->note},       {.text = entry->instance}, {.number = entry->machines},
        {.number = entry->jobs},     {.number = entry->plans},  {.text = entry->results},
        {.number = entry->saved_at}, {.number = entry->origin}, {.number = document.length},
        {.blob = &packed},
    };
    bool ok = pack(document, &packed, error) &&
              change(store,
                     "INSERT INTO sessions (" SUMMARY ", length, document) "
                     "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                     row, COUNT_OF(row), error);
    free(packed.bytes);
    return ok;
}

bool store_rename(const Store *store, int64_t stamp, const char *name, Error *error)
{
    Parameter values[] = {{.text = name}, {.number = stamp}};
    return change(store, "UPDATE sessions SET name = ? WHERE stamp = ?", values, COUNT_OF(values),
                  error);
}

bool store_annotate(const Store *store, int64_t *stamp, const char *note, Error *error)
{
    Parameter values[] = {{.text = note}, {.number = new_stamp()}, {.number = *stamp}};
    *stamp = values[1].number;
    return change(store, "UPDATE sessions SET note = ?, stamp = ? WHERE stamp = ?", values,
                  COUNT_OF(values), error);
}

bool store_remove(const Store *store, int64_t stamp, Error *error)
{
    return change(store, "DELETE FROM sessions WHERE stamp = ?", &(Parameter){.number = stamp}, 1,
                  error);
}

bool store_trim_recoveries(const Store *store, int kept, Error *error)
{
    return change(store,
                  "DELETE FROM sessions WHERE recovery AND id NOT IN "
                  "(SELECT id FROM sessions WHERE recovery ORDER BY recovery, id DESC LIMIT ?) "
                  "AND id < (SELECT max(id) FROM sessions)",
                  &(Parameter){.number = kept}, 1, error);
}
