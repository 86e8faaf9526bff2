#include "read/aligned.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LATEST_HEADER = 8, /* in lines */
};

static bool is_rule(const char *line)
{
    const char *gap = line + strspn(line, "-");
    return gap - line > 1 && *gap == ' ' && gap[strspn(gap, " ")] == '-' &&
           strchr("\n", line[strspn(line, "- ")]);
}

static const char *find_header(const TextFile *file)
{
    const char *line = file->text;
    if (strchr("<{[;#", text_file_opening(file)))
        return NULL;
    for (int i = 0; i < LATEST_HEADER; i++, line = text_file_next_line(line))
        if (is_rule(text_file_next_line(line)))
            return *line != '\n' && line[strcspn(line, ",;|\t\n")] == '\n' ? line : NULL;
    return NULL;
}

static void write_field(FILE *stream, const char *at, const char *end)
{
    while (at < end && *at == ' ')
        at++;
    while (at < end && end[-1] == ' ')
        end--;
    fputc('"', stream);
    for (; at < end; at++) {
        if (*at == '"')
            fputc('"', stream);
        fputc(*at, stream);
    }
    fputc('"', stream);
}

/* A column ends where its dashes do, and the last at the line's end. */
static bool write_row(FILE *stream, const char *line, const char *rule, Error *error)
{
    size_t length = strcspn(line, "\n");
    for (size_t start = 0, end; start < length; start = end) {
        end = start + strspn(rule + start, " ");
        end += strspn(rule + end, "-");
        if (end > length || rule[end + strspn(rule + end, " ")] != '-')
            end = length;
        if (end < length && line[end] != ' ')
            return FAIL(error, "a field is wider than the dashes above it");
        fputs(start ? "|" : "", stream);
        write_field(stream, line + start, line + end);
    }
    return true;
}

static bool write_rows(FILE *stream, const TextFile *file, const char *header, Error *error)
{
    const char *rule = text_file_next_line(header);
    for (const char *line = file->text; *line; line = text_file_next_line(line)) {
        if (line < header)
            write_field(stream, line, line + strcspn(line, "\n"));
        else if (!is_rule(line) && !write_row(stream, line, rule, error))
            return FAIL_AT(error, "line %zu", text_file_line(file, line));
        fputc('\n', stream);
    }
    return true;
}

bool aligned_to_delimited(TextFile *file, Error *error)
{
    const char *header = find_header(file);
    if (!header)
        return true;
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    if (!stream)
        return FAIL_MEMORY(error);
    bool ok = write_rows(stream, file, header, error) && (!ferror(stream) || FAIL_MEMORY(error));
    ok = (fclose(stream) == 0 || FAIL_MEMORY(error)) && ok;
    free(ok ? file->text : text);
    if (ok) {
        file->text = text;
        file->length = length;
        file->aligned = true;
    }
    return ok;
}
