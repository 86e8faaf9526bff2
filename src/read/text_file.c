/* Questions about a text that has been read. */
#include "read/text_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"

void text_file_free(TextFile *file)
{
    free(file->text);
    *file = (TextFile){0};
}

bool text_file_is_folder(const char *path)
{
    struct stat facts;
    return strcmp(path, "-") != 0 && stat(path, &facts) == 0 && S_ISDIR(facts.st_mode);
}

const char *text_file_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

void text_file_stem(const char *path, char *stem, size_t room)
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    name += strspn(name, ".-");
    size_t length = 0;
    for (const char *rest = name; *rest && *rest != '.' && text_next(&rest) != TEXT_INVALID;)
        length = (size_t)(rest - name) < room ? (size_t)(rest - name) : length;
    snprintf(stem, room, "%.*s", (int)length, name);
}

char text_file_opening(const TextFile *file)
{
    return file->text[strspn(file->text, " \t\r\n")];
}

bool text_file_is_json(const TextFile *file)
{
    const char *at = file->text + strspn(file->text, " \t\n");
    return *at && strchr("[{", *at) && strchr("[]{}\"-0123456789", at[1 + strspn(at + 1, " \t\n")]);
}

const char *text_file_next_line(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

size_t text_file_line(const TextFile *file, const char *at)
{
    size_t line = 1;
    for (const char *byte = file->text; byte < at; byte++)
        line += *byte == '\n';
    return line;
}
