#include "read/mail.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static void decode(char *text)
{
    bool printable = strcasestr(text, "Content-Transfer-Encoding: quoted-printable") != NULL;
    char *out = text;
    for (const char *at = text; *at; at++) {
        if (printable && at[0] == '=' && at[1] == '\n') {
            at++;
        } else if (printable && at[0] == '=' && at[1] != '0' && isxdigit((unsigned char)at[1]) &&
                   isxdigit((unsigned char)at[2])) {
            *out++ = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
            at += 2;
        } else {
            *out++ = *at;
        }
        if (out - text >= 2 && memcmp(out - 2, "\u00A0", 2) == 0)
            (--out)[-1] = ' ';
    }
    *out = '\0';
}

static const char *after_quoting(const char *line)
{
    while (*line == '>')
        line += 1 + (line[1] == ' ');
    return line;
}

bool mail_undo(char *text, const char *landmark)
{
    size_t before = strlen(text);
    decode(text);
    const char *start = strstr(text, landmark);
    while (start && start > text && start[-1] != '\n')
        start--;
    bool quoted = start && *start == '>';
    char *out = text;
    for (const char *at = text; *at;) {
        const char *line = after_quoting(at);
        size_t length = strcspn(line, "\n");
        bool ends = line[length] == '\n';
        if (start && at > start && (length == 2 || length == 3) && !strncmp(line, "-- ", length))
            break;
        size_t kept = quoted && line == at ? 0 : length;
        at = line + length + ends;
        memmove(out, line, kept);
        out += kept;
        if (ends)
            *out++ = '\n';
    }
    *out = '\0';
    return (size_t)(out - text) != before;
}
