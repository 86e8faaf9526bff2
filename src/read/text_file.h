/* A file as clean UTF-8, whatever it was packed and encoded as. */
#ifndef SLBR_READ_TEXT_FILE_H
#define SLBR_READ_TEXT_FILE_H

#include <stddef.h>

#include "base/task.h"

/* Ends with a NUL, holds no other, and has "\n" for line ends. */
typedef struct {
    char *text;
    size_t length;
    bool decoded;  /* or else it holds bytes as yet: see text_file_read_bytes() */
    bool aligned;  /* aligned_to_delimited() rewrote it */
    bool guessed;  /* it was taken for Windows-1252, which nothing in it declared */
    char stem[64]; /* of its name, if instance_read_bytes() read it */
} TextFile;

/* "-" is standard input. Undoes gzip, byte-order marks, UTF-16, UTF-32, Windows-1252 and
 * what XML declares. Messages leave the file's name to the caller. */
bool text_file_read(TextFile *file, const char *path, Task *task, Error *error);
bool text_file_from_bytes(TextFile *file, const void *bytes, size_t length, Error *error);
void text_file_free(TextFile *file);

/* text_file_read() in two steps. Between them the bytes are unpacked, and may hold zeros. A
 * byte-order mark overrules `encoding`, which is "" if the user could have named one and did not,
 * and NULL if the user cannot. A failure frees the file. */
bool text_file_read_bytes(TextFile *bytes, const char *path, Task *task, Error *error);
bool text_file_decode(TextFile *bytes, const char *encoding, Error *error);

/* Copies the bytes: all, or enough of the first to tell what they are. */
bool text_file_copy(TextFile *copy, const TextFile *bytes, Error *error);
bool text_file_copy_opening(TextFile *copy, const TextFile *bytes, Error *error);

/* Reads no more than those first bytes. */
bool text_file_read_opening(TextFile *bytes, const char *path, Error *error);

bool text_file_is_folder(const char *path);

/* What messages call the file. */
const char *text_file_name(const char *path);

/* The file's name without its folder and its endings, for naming what was read from it. */
void text_file_stem(const char *path, char *stem, size_t room);

/* The first character that is not white space. */
char text_file_opening(const TextFile *file);

/* Whether it begins as JSON does. A name such as "[smoke] login" does not. */
bool text_file_is_json(const TextFile *file);

/* The start of the line after this one, or the text's end. */
const char *text_file_next_line(const char *line);

/* The line, from 1, that holds this byte. */
size_t text_file_line(const TextFile *file, const char *at);

#endif
