/* The words of the options that both the commands and the import form take. */
#include "read/history.h"

#include <string.h>

#include "model/unit.h"

#define CORES "cores"

bool history_set_every(ImportOptions *options, const char *text, Error *error)
{
    const double shortest = 1e-3;
    const double longest = 366 * 86400.0;
    if (!text)
        return true;
    if (strcmp(text, "each") == 0) {
        options->every = EVERY_EACH;
        return true;
    }
    if (strcmp(text + strspn(text, "0123456789., "), "M") == 0)
        return FAIL_USAGE(error, "\"%.60s\" may be minutes or months: write 1min, say, or 30d",
                          text);
    double seconds = unit_find(text, strlen(text));
    if (!seconds &&
        (!amount_is_duration(text) || !amount_read(text, &(Notation){0}, &seconds, error)))
        seconds = 0;
    options->every = seconds;
    return (seconds >= shortest && seconds <= longest) ||
           FAIL_USAGE(
               error,
               "expected each, or a length from 1ms to 366d such as 5min or 1h, not \"%.60s\"",
               text);
}

const char *history_file_unit_at(int index)
{
    return index == 0 ? CORES : unit_name_at(index - 1);
}

bool history_set_file_unit(ImportOptions *options, const char *text, Error *error)
{
    if (!text)
        return true;
    options->in_cores = strcmp(text, CORES) == 0;
    options->file_unit = unit_find(text, strlen(text));
    return options->in_cores || options->file_unit ||
           FAIL_USAGE(error, "expected ns, us, ms, s, min, h, d or " CORES ", not \"%.60s\"", text);
}
