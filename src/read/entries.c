#include "read/entries.h"

#include <stdlib.h>
#include <string.h>

/* Joins the lines that go on, in place, and leaves *rest after them. */
static char *take_entry(char **rest, size_t *lines)
{
    char *entry = *rest;
    char *out = entry;
    char *at = entry;
    for (;; *out++ = ' ') {
        size_t length = strcspn(at, "\n");
        memmove(out, at, length);
        for (out += length; out > entry && strchr(" \t", out[-1]);)
            out--;
        at += length + (at[length] == '\n');
        ++*lines;
        size_t indent = strspn(at, " \t");
        if (indent == 0 || out == entry || strchr("\n", at[indent]))
            break;
        at += indent;
    }
    *rest = at;
    *out = '\0';
    return entry + strspn(entry, " \t");
}

static bool split_entry(KeyLine *entry, char *text, const char *part, Error *error)
{
    if (strcmp(text, "---") == 0)
        return true;
    char *colon = strchr(text, ':');
    if (!colon)
        return FAIL(error, "expected \"key: value\", or \"---\" before %s", part);
    entry->key = text;
    entry->value = colon + 1 + strspn(colon + 1, " \t");
    while (colon > text && colon[-1] == ' ')
        colon--;
    *colon = '\0';
    return true;
}

bool entries_read(const char *text, const char *part, Arena *arena, KeyLineVisit *visit,
                  void *context, Error *error)
{
    char *rest = arena_string(arena, text);
    if (!rest)
        return FAIL_MEMORY(error);
    for (size_t lines = 0; *rest;) {
        KeyLine entry = {.line = lines + 1};
        char *joined = take_entry(&rest, &lines);
        if (*joined && *joined != '#' &&
            !(split_entry(&entry, joined, part, error) && visit(context, &entry, error))) {
            error->kind = ERROR_FAILED;
            return FAIL_AT(error, "line %zu", entry.line);
        }
    }
    return true;
}

bool entries_whole(const char *text, int least, int most, int *number, Error *error)
{
    char *end;
    long value = strtol(text, &end, 10);
    if (end == text || *end || value < least || value > most)
        return FAIL(error, "\"%.40s\" is not a whole number from %d to %d", text, least, most);
    if (number)
        *number = (int)value;
    return true;
}
