/* Sessions in the database and in exported files.
 *
 * `db` is the database's path, or NULL for $SLBR_DB, else $XDG_DATA_HOME/slbr/sessions.db. Each
 * call opens it, does its work whole or not at all, and closes it, so any thread may call. A
 * failure leaves the session as it was. Only a save creates the database. The task, which may be
 * NULL, shows and cancels a wait for another program's lock, and stops nothing else.
 *
 * To save on another thread: take session_snapshot(), save that, and then call saving_adopt()
 * on the session's own thread. Let one save of a session end before the next is taken. */
#ifndef SLBR_ARCHIVE_SAVING_H
#define SLBR_ARCHIVE_SAVING_H

#include <stdio.h>

#include "session/session.h"
#include "store/entry.h"

enum {
    SAVING_RECOVERIES = 10, /* see store_trim_recoveries() */
};

/* Any UTF-8 that is not blank, up to LIMIT_NAME bytes. */
bool saving_check_name(const char *name, Error *error);

/* Saves under `name`, and drops the session's autosave. If the name holds anything but what this
 * session last loaded or saved, both are kept: this one becomes "name (2)". So compare
 * session->name with `name` afterwards, and tell the user. */
bool saving_save(const char *db, Session *session, const char *name, Task *task, Error *error);

/* Takes the name, the note and the marks from a snapshot that a call here has changed. Does nothing
 * if the snapshot is another session's. */
void saving_adopt(Session *session, const Session *snapshot);

/* Adds the plans, the results and the settings of `work` to the session `name`, or starts it. If
 * the stored session has another instance, or would lose anything, it is kept too, under the name
 * in `displaced`, which is otherwise "". */
bool saving_add(const char *db, const Session *work, const char *name, Name *displaced, Task *task,
                Error *error);

Session *saving_load(const char *db, const char *name, Task *task, Error *error);

/* Fails, suggesting the nearest name, unless a session has this one. */
bool saving_require(const char *db, const char *name, Task *task, Error *error);

/* The named sessions. Free the listing with store_listing_free(). */
bool saving_list(const char *db, StoreListing *listing, Task *task, Error *error);

/* `open`, unless NULL, is the session on screen: it follows if it is the one concerned. A new name
 * must be free. */
bool saving_rename(const char *db, const char *name, const char *new_name, Session *open,
                   Task *task, Error *error);
bool saving_annotate(const char *db, const char *name, const char *note, Session *open, Task *task,
                     Error *error);
bool saving_delete(const char *db, const char *name, Session *open, Task *task, Error *error);
bool saving_copy(const char *db, const char *name, const char *new_name, Task *task, Error *error);

/* Whether there is unsaved work that the last autosave lacks. */
bool saving_autosave_is_due(const Session *session);

/* Keeps unsaved work in this session's own recovery slot; does nothing unless it is dirty. Call it
 * now and then when it is due, and always before the session is closed. */
bool saving_autosave(const char *db, Session *session, Task *task, Error *error);

/* The unsaved work on offer. An entry's name is that of the session it came from, or "". */
bool saving_list_recoveries(const char *db, StoreListing *listing, Task *task, Error *error);

/* By an entry's stamp. The slot stays until the recovered session is saved or autosaved. */
Session *saving_recover(const char *db, int64_t stamp, Task *task, Error *error);
bool saving_discard_recovery(const char *db, int64_t stamp, Task *task, Error *error);

/* One JSON file, which needs no database. An imported session is not yet saved: it has the name
 * that it was exported with. The path "-" imports standard input. */
bool saving_export(const Session *session, const char *path, Error *error);
Session *saving_import(const char *path, Error *error);

/* Writes the bytes of an exported file. The caller flushes the stream. */
bool saving_write(const Session *session, FILE *stream, Error *error);

/* Reads the bytes of an exported file, trusting none of them. The database holds the same. */
Session *saving_from_bytes(const char *bytes, size_t length, Error *error);

/* Sets redrawing as a command's study had it, which would otherwise open as out of date. */
void saving_follow_redraw(Session *session, const Result *result);

#endif
