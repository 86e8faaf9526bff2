#include "read/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

#define UTF8_MARK "\xEF\xBB\xBF"

enum {
    SNIFFED_BYTES = 512,
    MOST_GROWTH = 3, /* bytes of UTF-8 for one of any other encoding */
};

static bool begins(const TextFile *file, const char *bytes, size_t length)
{
    return file->length >= length && memcmp(file->text, bytes, length) == 0;
}

/* Without a mark, UTF-16 shows as a zero in every other byte. */
static const char *wide_encoding(const TextFile *file)
{
    if (begins(file, "\xFF\xFE\0\0", 4) || begins(file, "\0\0\xFE\xFF", 4))
        return file->text[0] ? "UTF-32LE" : "UTF-32BE";
    if (begins(file, "\xFF\xFE", 2) || begins(file, "\xFE\xFF", 2))
        return file->text[0] == '\xFF' ? "UTF-16LE" : "UTF-16BE";
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < file->length && i < SNIFFED_BYTES; i++)
        zeros[i % 2] += file->text[i] == '\0';
    if (zeros[1] > 4 * zeros[0] + 1 || zeros[0] > 4 * zeros[1] + 1)
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    return NULL;
}

static bool convert(TextFile *file, const char *encoding, Error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return FAIL(error, "it is in %s, which this system cannot convert", encoding);
    size_t room = MOST_GROWTH * file->length;
    TextFile converted = {NEW(char, room + 1, error), 0};
    char *from = file->text;
    char *to = converted.text;
    size_t left = file->length;
    bool ok = to && (iconv(converter, &from, &left, &to, &room) != (size_t)-1 ||
                     FAIL(error, "line %zu: this is neither UTF-8 nor %s",
                          text_file_line(&converted, to), encoding));
    iconv_close(converter);
    converted.length = ok ? (size_t)(to - converted.text) : 0;
    text_file_free(file);
    *file = converted;
    return ok;
}

/* The first byte that is not UTF-8, or NULL; and whether any character takes several bytes. */
static const char *find_invalid(const char *text, bool *has_wide)
{
    const char *invalid = NULL;
    while (*text) {
        const char *start = text;
        if ((unsigned char)*text < 0x80)
            text++;
        else if (text_next(&text) == TEXT_INVALID && text - start == 1)
            invalid = invalid ? invalid : start;
        else
            *has_wide = true;
    }
    return invalid;
}

static bool check_text(const TextFile *file, Error *error)
{
    if (begins(file, "PK\3\4", 4))
        return FAIL(error, "it is a zip archive or a workbook; save it as CSV first");
    const char *zero = file->text + strlen(file->text);
    return zero == file->text + file->length ||
           FAIL(error, "line %zu: a zero byte, so this is not text", text_file_line(file, zero));
}

bool encoding_to_utf8(TextFile *file, Error *error)
{
    const char *wide = wide_encoding(file);
    if ((wide && !convert(file, wide, error)) || !check_text(file, error))
        return false;
    bool has_wide = false;
    const char *invalid = find_invalid(file->text, &has_wide);
    if (invalid && has_wide)
        return FAIL(error, "line %zu: the encoding is mixed or unknown: save the file as UTF-8",
                    text_file_line(file, invalid));
    if (invalid && !convert(file, "WINDOWS-1252", error))
        return false;
    while (begins(file, UTF8_MARK, 3)) {
        file->length -= 3;
        memmove(file->text, file->text + 3, file->length + 1);
    }
    return true;
}
