/* A file as clean UTF-8, whatever it was packed and encoded as. */
#ifndef SLBR_READ_TEXT_FILE_H
#define SLBR_READ_TEXT_FILE_H

#include <stddef.h>

#include "base/task.h"

/* Ends with a NUL, holds no other, and has "\n" for line ends. */
typedef struct {
    char *text;
    size_t length;
} TextFile;

/* "-" is standard input. Undoes gzip, byte-order marks, UTF-16, UTF-32 and Windows-1252.
 * Messages leave the file's name to the caller. */
bool text_file_read(TextFile *file, const char *path, Task *task, Error *error);
bool text_file_from_bytes(TextFile *file, const void *bytes, size_t length, Error *error);
void text_file_free(TextFile *file);

/* What messages call the file. */
const char *text_file_name(const char *path);

/* The file's name without its folder and its endings, for naming what was read from it. */
void text_file_stem(const char *path, char *stem, size_t room);

/* The first character that is not white space. */
char text_file_opening(const TextFile *file);

/* Whether it begins as JSON does. A name such as "[smoke] login" does not. */
bool text_file_is_json(const TextFile *file);

/* The line, from 1, that holds this byte. */
size_t text_file_line(const TextFile *file, const char *at);

#endif
