/* What a session holds, for people. */
#ifndef SLBR_SESSION_SUMMARY_H
#define SLBR_SESSION_SUMMARY_H

#include "format/table.h"
#include "session/session.h"

/* Fills a zeroed table with a row for each part: the instance, the settings, the place, and each
 * plan and result. */
void summary_table(const Session *session, Table *table);

#endif
