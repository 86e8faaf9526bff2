#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_set(Error *error, ErrorKind kind, const char *format, ...)
{
    /* The arguments may point into the old message. */
    char message[sizeof error->message] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(error->message, message, sizeof message);
    error->kind = kind;
}

void error_add_place(Error *error, const char *format, ...)
{
    if (error->kind == ERROR_CANCELLED)
        return;
    /* Short enough that a long path cannot push the cause out. */
    char place[sizeof error->message / 3];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    error_set(error, error->kind, "%s: %s", place, error->message);
}
