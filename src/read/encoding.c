#include "read/encoding.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "read/letters.h"

#define USUAL_CODE_PAGE "WINDOWS-1252"
#define UTF8_MARK "\xEF\xBB\xBF"

enum {
    SNIFFED_BYTES = 512,
    MOST_GROWTH = 3, /* bytes of UTF-8 for one of any other encoding */
};

static bool begins(const TextFile *file, const char *bytes, size_t length)
{
    return file->length >= length && memcmp(file->text, bytes, length) == 0;
}

static const char *marked_encoding(const TextFile *file)
{
    if (begins(file, "\xFF\xFE\0\0", 4) || begins(file, "\0\0\xFE\xFF", 4))
        return file->text[0] ? "UTF-32LE" : "UTF-32BE";
    if (begins(file, "\xFF\xFE", 2) || begins(file, "\xFE\xFF", 2))
        return file->text[0] == '\xFF' ? "UTF-16LE" : "UTF-16BE";
    return NULL;
}

/* Without a mark, UTF-16 shows as a zero in every other byte. */
static const char *wide_encoding(const TextFile *file)
{
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < file->length && i < SNIFFED_BYTES; i++)
        zeros[i % 2] += file->text[i] == '\0';
    if (zeros[1] > 4 * zeros[0] + 1 || zeros[0] > 4 * zeros[1] + 1)
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    return NULL;
}

static bool convert(TextFile *file, const char *encoding, const char *advice, Error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return FAIL(error, "this system knows no encoding \"%.40s\" (iconv -l lists them): %s",
                    encoding, advice);
    size_t room = MOST_GROWTH * file->length;
    TextFile converted = {.text = NEW(char, room + 1, error)};
    char *from = file->text;
    char *to = converted.text;
    size_t left = file->length;
    bool ok =
        to && ((iconv(converter, &from, &left, &to, &room) != (size_t)-1 &&
                iconv(converter, NULL, NULL, &to, &room) != (size_t)-1) ||
               FAIL(error, "line %zu: this is not %s%.40s: %s", text_file_line(&converted, to),
                    file->guessed ? "UTF-8 or " : "", encoding, advice));
    iconv_close(converter);
    converted.length = ok ? (size_t)(to - converted.text) : 0;
    converted.guessed = file->guessed;
    memcpy(converted.stem, file->stem, sizeof file->stem);
    text_file_free(file);
    *file = converted;
    return ok;
}

/* In Windows-1252, a letter before closing punctuation, as in „Gruß“, can be valid UTF-8 too. */
static bool may_be_chance(const char *start, const char *end)
{
    static const char punctuation[] =
        "\x85\x8B\x91\x92\x93\x94\x96\x97\x99\x9B\xA0\xAB\xAE\xB0\xB4\xBB";
    return !strchr("\xC2\xC3\xE2", *start) && start + 1 + strspn(start + 1, punctuation) >= end;
}

/* The first byte that is not UTF-8, or NULL; and whether any other character surely is. */
static const char *find_invalid(const char *text, bool *has_utf8)
{
    const char *invalid = NULL;
    while (*text) {
        const char *start = text;
        if ((unsigned char)*text < 0x80)
            text++;
        else if (text_next(&text) == TEXT_INVALID && text - start == 1)
            invalid = invalid ? invalid : start;
        else
            *has_utf8 = *has_utf8 || !may_be_chance(start, text);
    }
    return invalid;
}

typedef struct {
    char text[41];
} Declared;

/* The code page that XML declares, or "". As on the web, Latin-1 means Windows-1252. */
static Declared declared_code_page(const TextFile *file)
{
    Declared declared = {""};
    const char *start = file->text + strspn(file->text, " \t\r\n");
    const char *key = letters_begin(start, "<?xml") ? strstr(start, "encoding") : NULL;
    if (!key || key > start + strcspn(start, ">"))
        return declared;
    const char *name = key + strlen("encoding");
    name += strspn(name, " \t\r\n=\"'");
    if (letters_begin(name, "UTF") || letters_begin(name, "US-ASCII"))
        return declared;
    snprintf(declared.text, sizeof declared.text, "%.*s", (int)strspn(name, LETTERS DIGITS "-_."),
             name);
    if (letters_equal(declared.text, "ISO-8859-1") && !strpbrk(start, "\x81\x8D\x8F\x90\x9D"))
        return (Declared){USUAL_CODE_PAGE};
    return declared;
}

/* Valid UTF-8 is that, whatever it declares: editors save a file anew and keep its first line. */
static bool convert_code_page(TextFile *file, const char *advice, Error *error)
{
    bool has_utf8 = begins(file, UTF8_MARK, 3);
    const char *invalid = find_invalid(file->text, &has_utf8);
    if (!invalid)
        return true;
    Declared declared = declared_code_page(file);
    if (*declared.text)
        return convert(file, declared.text, advice, error);
    if (has_utf8)
        return FAIL(error, "line %zu: the encoding is mixed or unknown: %s",
                    text_file_line(file, invalid), advice);
    file->guessed = true;
    return convert(file, USUAL_CODE_PAGE, advice, error);
}

static bool check_text(const TextFile *file, Error *error)
{
    const char *zero = file->text + strlen(file->text);
    return zero == file->text + file->length ||
           FAIL(error, "line %zu: a zero byte, so this is not text", text_file_line(file, zero));
}

bool encoding_to_utf8(TextFile *file, const char *encoding, Error *error)
{
    const char *advice = encoding ? "name its code page with --encoding, as in CP850, CP1251 or GBK"
                                  : "save the file as UTF-8";
    if (begins(file, "PK\3\4", 4))
        return FAIL(error, "it is a zip archive or a workbook; save it as CSV first");
    const char *known = marked_encoding(file);
    if (!known && !begins(file, UTF8_MARK, 3))
        known = encoding && *encoding ? encoding : wide_encoding(file);
    if ((known && !convert(file, known, advice, error)) || !check_text(file, error) ||
        !convert_code_page(file, advice, error))
        return false;
    while (begins(file, UTF8_MARK, 3)) {
        file->length -= 3;
        memmove(file->text, file->text + 3, file->length + 1);
    }
    return true;
}
