/* A function that can fail takes an Error last, fills it, and returns false or NULL. */
#ifndef SLBR_BASE_ERROR_H
#define SLBR_BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

typedef enum {
    ERROR_NONE,
    ERROR_FAILED, /* bad input, or a failure */
    ERROR_USAGE,  /* a wrong command line */
    ERROR_MEMORY,
    ERROR_CANCELLED,
} ErrorKind;

typedef struct {
    ErrorKind kind;
    char message[768]; /* may quote the user's text: clean it before it is shown */
} Error;

void error_set(Error *error, ErrorKind kind, const char *format, ...) PRINTF_LIKE(3, 4);

/* Puts "PLACE: " before the message. Each caller on the way up adds the place that it knows. */
void error_add_place(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* These are false, for `return FAIL(...)`; as macros, static analysis can see that too. */
#define FAIL(error, ...) (error_set(error, ERROR_FAILED, __VA_ARGS__), error_false())
#define FAIL_USAGE(error, ...) (error_set(error, ERROR_USAGE, __VA_ARGS__), error_false())
#define FAIL_MEMORY(error) (error_set(error, ERROR_MEMORY, "out of memory"), error_false())
#define FAIL_AT(error, ...) (error_add_place(error, __VA_ARGS__), error_false())

static inline bool error_false(void)
{
    return false;
}

#endif
