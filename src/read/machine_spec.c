#include "read/machine_spec.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "read/pairs.h"

typedef struct {
    Instance *instance;
    Name *unread;
} Reader;

static const char *const names[] = {"name", "machine", "host", "hostname", "node", NULL};
static const char *const speeds[] = {"speed", "rate", NULL};

static bool find_unread(void *context, const Sheet *sheet, int speed, Error *error)
{
    (void)error;
    Name *unread = ((Reader *)context)->unread;
    int name = sheet_column(sheet, names);
    for (int column = 0; sheet->header.count > 2 && column < sheet->header.count; column++) {
        size_t used = strlen(unread->text);
        if (column != name && column != speed && *sheet->header.fields[column] && used < 100)
            snprintf(unread->text + used, sizeof unread->text - used, "%s\"%.60s\"",
                     used ? ", " : "", sheet->header.fields[column]);
    }
    return true;
}

static bool add_named(void *context, const char *name, const char *text, double speed, Error *error)
{
    if (text[strspn(text, "0123456789.,eE+- ")] && strpbrk(text, ":smhd"))
        return FAIL(error, "the speed of \"%.60s\" is \"%.60s\", which is not a number", name,
                    text);
    return instance_add_machines(((Reader *)context)->instance, name, 1, speed, error) ||
           FAIL_AT(error, "\"%.60s\"", name);
}

static bool add_from_file(Reader *reader, const char *path, Notation notation, Error *error)
{
    static const PairsKind kind = {"name,speed",        names, speeds, true, .take = add_named,
                                   .check = find_unread};
    Instance *instance = reader->instance;
    TextFile file = {0};
    bool ok = text_file_read(&file, path, NULL, error) &&
              pairs_read(&kind, &file, notation, reader, error) &&
              (instance->machines.count > 0 || FAIL(error, "it lists no machine")) &&
              roster_check(&instance->machines, error);
    text_file_free(&file);
    return ok || FAIL_AT(error, "%s", text_file_name(path));
}

/* Its own digits first, since strtod() would read 0x5 as hexadecimal. */
static bool read_count(const char **at, double *count)
{
    char digits[64];
    int length = (int)strspn(*at, "0123456789.e");
    snprintf(digits, sizeof digits, "%.*s", length, *at);
    *at += length;
    const char *rest = digits;
    return law_read_number(&rest, count) && !*rest;
}

static bool add_groups(Instance *instance, const char *spec, Error *error)
{
    for (const char *at = spec;; at++) {
        const char *start = at += strspn(at, " ");
        double count;
        double speed = 1;
        bool ok = read_count(&at, &count);
        at += strspn(at, " ");
        size_t times = strncmp(at, "×", strlen("×")) == 0 ? strlen("×") : *at && strchr("xX*", *at);
        at += times;
        at += strspn(at, " ");
        ok = ok && (!times || law_read_number(&at, &speed));
        at += strspn(at, " ");
        if (!ok || (*at && *at != ','))
            return FAIL(error,
                        "\"%.60s\" is no file, no count such as 8, and no list of count x speed "
                        "such as 2x5,16x1",
                        spec);
        if (!instance_add_machines(instance, NULL, count, speed, error))
            return FAIL_AT(error, "\"%.*s\"", (int)(at - start), start);
        if (!*at)
            return true;
    }
}

bool machine_spec_add(Instance *instance, const char *spec, Notation notation, Name *unread,
                      Error *error)
{
    *unread->text = '\0';
    bool is_list = !spec[strspn(spec, "0123456789x,")];
    if (!is_list && (strcmp(spec, "-") == 0 || access(spec, F_OK) == 0))
        return add_from_file(&(Reader){instance, unread}, spec, notation, error);
    return add_groups(instance, spec, error) || FAIL_AT(error, "--machines");
}
