/* What is finished: a line for each topic, in a file that is named as the session database with
 * ".finished". A topic is "lessons/smoothing.lesson", the same with "#ID" for one of its questions,
 * "exercises/KIND" or "challenges/ID.json". */
#ifndef SLBR_LESSON_PROGRESS_H
#define SLBR_LESSON_PROGRESS_H

#include "base/error.h"

/* `database` is as for store_locate(). A file that cannot be read marks nothing. */
bool progress_has(const char *database, const char *topic);

/* Appends a line, so that programs which run at once lose none. */
bool progress_add(const char *database, const char *topic, Error *error);

#endif
