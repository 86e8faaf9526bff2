/* What the program must never write over. WholeFile and TextFile ask here, so no command has to.
 * Set the output before any thread starts. */
#ifndef SLBR_BASE_OVERWRITE_H
#define SLBR_BASE_OVERWRITE_H

#include "base/error.h"

/* No output may take this file's place, whether it exists yet or not. `what` is a static string
 * for the message. */
bool overwrite_forbid(const char *path, const char *what, Error *error);

/* The same for a file that was read, which "-" is not. */
bool overwrite_forbid_input(const char *path, Error *error);

/* Fails if the path leads to such a file, by any name or link, or to any SQLite database. */
bool overwrite_check_output(const char *path, Error *error);

/* The result goes to this path, which is kept, and so no input may be that file. */
void overwrite_set_output(const char *path, const char *input_name);

/* The same for one more file beside the result, which must be another file than that. */
bool overwrite_add_output(const char *path, Error *error);
bool overwrite_check_input(int descriptor, Error *error);

/* The end of a chain of links, which need not exist yet; free() it. NULL, with errno, on failure.
 */
char *path_follow_links(const char *path);

#endif
