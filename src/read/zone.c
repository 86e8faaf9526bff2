/* The files are those of RFC 8536. */
#include "read/zone.h"

#include <stdio.h>
#include <string.h>

#include "read/letters.h"

enum {
    LARGEST_FILE = 16384,
    HEADER_BYTES = 44,
    COUNTS_AT = 20,
    TYPE_BYTES = 6,
};

enum {
    UT_FLAGS,
    STANDARD_FLAGS,
    LEAPS,
    CHANGES,
    TYPES,
    CHARACTERS
};

static int64_t number_at(const unsigned char *at, int bytes)
{
    uint64_t number = at[0] & 0x80 ? UINT64_MAX : 0;
    for (int i = 0; i < bytes; i++)
        number = number << 8 | at[i];
    return (int64_t)number;
}

static int64_t count_of(const unsigned char *header, size_t what)
{
    return (uint32_t)number_at(header + COUNTS_AT + 4 * what, 4);
}

/* The file holds its data twice: with times of 4 bytes, then of 8. */
static int64_t block_bytes(const unsigned char *header, int time_bytes)
{
    return HEADER_BYTES + count_of(header, CHANGES) * (time_bytes + 1) +
           count_of(header, TYPES) * TYPE_BYTES + count_of(header, CHARACTERS) +
           count_of(header, LEAPS) * (time_bytes + 4) + count_of(header, STANDARD_FLAGS) +
           count_of(header, UT_FLAGS);
}

static bool find_offset(const unsigned char *file, int64_t length, int64_t time, int *offset)
{
    if (length < HEADER_BYTES || memcmp(file, "TZif", 4) != 0 ||
        block_bytes(file, 4) + HEADER_BYTES > length)
        return false;
    const unsigned char *header = file + block_bytes(file, 4);
    if (block_bytes(file, 4) + block_bytes(header, 8) > length)
        return false;
    int64_t changes = count_of(header, CHANGES);
    const unsigned char *times = header + HEADER_BYTES;
    int64_t past = 0;
    while (past < changes && number_at(times + 8 * past, 8) <= time)
        past++;
    /* After the last change a rule may take over, which a comma marks in the closing line. */
    const unsigned char *rule = header + block_bytes(header, 8);
    int64_t type = past ? times[8 * changes + past - 1] : 0;
    if (type >= count_of(header, TYPES) ||
        (past == changes && memchr(rule, ',', file + length - rule)))
        return false;
    *offset = (int)number_at(times + 9 * changes + TYPE_BYTES * type, 4);
    return true;
}

bool zone_offset(const char *name, int64_t time, int *offset)
{
    if (strcmp(name, "UTC") == 0 || strcmp(name, "GMT") == 0) {
        *offset = 0;
        return true;
    }
    char path[256];
    snprintf(path, sizeof path, "/usr/share/zoneinfo/%.200s", name);
    FILE *stream = name[strspn(name, LETTERS DIGITS "/_+-")] ? NULL : fopen(path, "rb");
    if (!stream)
        return false;
    unsigned char file[LARGEST_FILE];
    size_t length = fread(file, 1, sizeof file, stream);
    fclose(stream);
    return find_offset(file, (int64_t)length, time, offset);
}
