/* Reads, unpacks and decodes a file. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#define ZLIB_CONST
#include <zlib.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/overwrite.h"
#include "read/encoding.h"
#include "read/text_file.h"

enum {
    CHUNK = 1 << 16,
    OPENING_BYTES = 1 << 17,
    GZIP_ONLY = 16 + MAX_WBITS,
    MEBIBYTE = 1024 * 1024,
};

static bool fail_too_large(const char *how, Error *error)
{
    return FAIL(error, "%sit is larger than the limit of %d MiB", how, LIMIT_FILE_BYTES / MEBIBYTE);
}

static bool read_stream(TextFile *file, FILE *stream, Task *task, Error *error)
{
    struct stat facts;
    size_t capacity = 0;
    bool sized = fstat(fileno(stream), &facts) == 0 && S_ISREG(facts.st_mode);
    if (sized && facts.st_size > LIMIT_FILE_BYTES)
        return fail_too_large("", error);
    if (!GROW(file->text, capacity, (sized ? facts.st_size : 0) + CHUNK + 1, error))
        return false;
    for (size_t got; (got = fread(file->text + file->length, 1, CHUNK, stream)) > 0;) {
        file->length += got;
        if (file->length > LIMIT_FILE_BYTES)
            return fail_too_large("", error);
        if (!task_continue(task, error) ||
            !GROW(file->text, capacity, file->length + CHUNK + 1, error))
            return false;
    }
    file->text[file->length] = '\0';
    return !ferror(stream) || FAIL(error, "%s", strerror(errno));
}

/* Only measures if `unpacked` has no text yet. */
static bool inflate_all(const TextFile *packed, TextFile *unpacked, Task *task, Error *error)
{
    unsigned char chunk[CHUNK];
    z_stream zip = {.next_in = (const unsigned char *)packed->text, .avail_in = packed->length};
    int status = inflateInit2(&zip, GZIP_ONLY);
    unpacked->length = 0;
    while (status == Z_OK && unpacked->length <= LIMIT_FILE_BYTES && !task_cancelled(task)) {
        zip.next_out = chunk;
        zip.avail_out = CHUNK;
        status = inflate(&zip, Z_NO_FLUSH);
        if (unpacked->text)
            memcpy(unpacked->text + unpacked->length, chunk, CHUNK - zip.avail_out);
        unpacked->length += CHUNK - zip.avail_out;
        /* Packed files may be joined end to end, or padded with zeros. */
        if (status == Z_STREAM_END && zip.avail_in > 0 && *zip.next_in)
            status = inflateReset(&zip);
    }
    inflateEnd(&zip);
    if (!task_continue(task, error))
        return false;
    if (unpacked->length > LIMIT_FILE_BYTES)
        return fail_too_large("unpacked, ", error);
    if (status == Z_MEM_ERROR)
        return FAIL_MEMORY(error);
    return status == Z_STREAM_END ||
           FAIL(error, "its gzip data is %s", status == Z_BUF_ERROR ? "cut short" : "damaged");
}

/* Measures first, so that a bomb is refused before anything is allocated. */
static bool unpack(TextFile *file, Task *task, Error *error)
{
    if (file->length < 2 || memcmp(file->text, "\x1f\x8b", 2) != 0)
        return true;
    TextFile unpacked = {0};
    if (!inflate_all(file, &unpacked, task, error))
        return false;
    unpacked.text = NEW(char, unpacked.length + 1, error);
    bool ok = unpacked.text && inflate_all(file, &unpacked, task, error);
    text_file_free(file);
    *file = unpacked;
    return ok;
}

/* A lone CR ends a line only in a file that has no LF; elsewhere it may be part of a name. */
static void mend_line_ends(TextFile *file)
{
    if (!strchr(file->text, '\r'))
        return;
    bool has_feed = strchr(file->text, '\n') != NULL;
    char *to = file->text;
    for (const char *from = file->text; *from; from++)
        if (*from != '\r' || from[1] != '\n')
            *to++ = *from == '\r' && !has_feed ? '\n' : *from;
    *to = '\0';
    file->length = to - file->text;
}

static bool keep_if(bool ok, TextFile *file)
{
    if (!ok)
        text_file_free(file);
    return ok;
}

bool text_file_decode(TextFile *bytes, const char *encoding, Error *error)
{
    if (!keep_if(encoding_to_utf8(bytes, encoding, error), bytes))
        return false;
    mend_line_ends(bytes);
    bytes->decoded = true;
    return true;
}

bool text_file_read_bytes(TextFile *bytes, const char *path, Task *task, Error *error)
{
    *bytes = (TextFile){0};
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!stream)
        return FAIL(error, "%s", strerror(errno));
    bool ok =
        overwrite_check_input(fileno(stream), error) && read_stream(bytes, stream, task, error);
    if (stream != stdin)
        fclose(stream);
    return keep_if(ok && unpack(bytes, task, error), bytes);
}

bool text_file_read(TextFile *file, const char *path, Task *task, Error *error)
{
    return text_file_read_bytes(file, path, task, error) && text_file_decode(file, NULL, error);
}

static bool copy_bytes(TextFile *file, const void *bytes, size_t length, Error *error)
{
    *file = (TextFile){.text = NEW(char, length + 1, error), .length = length};
    if (file->text && length > 0)
        memcpy(file->text, bytes, length);
    return file->text != NULL;
}

bool text_file_from_bytes(TextFile *file, const void *bytes, size_t length, Error *error)
{
    return copy_bytes(file, bytes, length, error) && keep_if(unpack(file, NULL, error), file) &&
           text_file_decode(file, NULL, error);
}

static bool copy_part(TextFile *copy, const TextFile *file, size_t length, Error *error)
{
    bool ok = copy_bytes(copy, file->text, length, error);
    copy->decoded = file->decoded;
    copy->aligned = file->aligned;
    copy->guessed = file->guessed;
    return ok;
}

bool text_file_copy(TextFile *copy, const TextFile *bytes, Error *error)
{
    return copy_part(copy, bytes, bytes->length, error);
}

/* No encoding has a character that goes on after a low byte at a multiple of four. */
static size_t opening_length(const TextFile *bytes)
{
    if (bytes->length < OPENING_BYTES)
        return bytes->length;
    size_t length = OPENING_BYTES;
    while (length > OPENING_BYTES / 2 && (unsigned char)bytes->text[length - 1] >= '0')
        length -= 4;
    return length;
}

bool text_file_copy_opening(TextFile *copy, const TextFile *bytes, Error *error)
{
    return copy_part(copy, bytes, opening_length(bytes), error);
}

bool text_file_read_opening(TextFile *bytes, const char *path, Error *error)
{
    *bytes = (TextFile){0};
    gzFile stream = gzopen(path, "rb");
    if (!stream)
        return FAIL(error, "%s", strerror(errno));
    bytes->text = NEW(char, OPENING_BYTES + 1, error);
    int length = bytes->text ? gzread(stream, bytes->text, OPENING_BYTES) : 0;
    gzclose(stream);
    if (!keep_if(bytes->text && (length >= 0 || FAIL(error, "it is damaged")), bytes))
        return false;
    bytes->length = length;
    bytes->length = opening_length(bytes);
    bytes->text[bytes->length] = '\0';
    return true;
}
