/* A session as one JSON text, which an exported file and the database both hold.
 * docs/sessions.md describes it. saving_write() and saving_from_bytes() are its two ends. */
#ifndef SLBR_ARCHIVE_DOCUMENT_H
#define SLBR_ARCHIVE_DOCUMENT_H

#include "format/json_members.h"
#include "session/session.h"
#include "store/rows.h"

/* Refuses what would be too large to read again. On failure the document is empty. */
bool document_encode(const Session *session, Document *document, Error *error);

/* The parts. Each is written into an object that is open, and read from a whole object. */
void document_write_place(JsonWriter *json, const Place *place);
bool document_read_place(JsonSpan object, Session *session, Error *error);
void document_write_plan(JsonWriter *json, const KeptPlan *kept);
bool document_read_plan(JsonSpan object, const Instance *made_for, Session *session, Error *error);
void document_write_search(JsonWriter *json, const OptimizeRecord *record);
bool document_read_search(JsonSpan object, const Instance *made_for, OptimizeRecord *record,
                          Error *error);

#endif
