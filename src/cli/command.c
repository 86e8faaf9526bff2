/* Reading a call's options. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/frame.h"
#include "cli/options.h"

ShortText option_name(const Option *option)
{
    ShortText name;
    if (option->name)
        snprintf(name.text, sizeof name.text, "--%s", option->name);
    else
        snprintf(name.text, sizeof name.text, "-%c", option->letter);
    return name;
}

const char *call_text_at(const Call *call, const Option *option, int index)
{
    for (int i = 0; i < call->given_count; i++)
        if (call->given[i].option == option && index-- == 0)
            return call->given[i].value;
    return NULL;
}

const char *call_text(const Call *call, const Option *option)
{
    return call_text_at(call, option, 0);
}

bool call_whole(const Call *call, const Option *option, int64_t least, int64_t most, int64_t *value,
                Error *error)
{
    const char *text = call_text(call, option);
    if (!text)
        return true;
    char *end;
    errno = 0;
    int64_t number = strtoll(text, &end, 10);
    if (errno || end == text || *end || number < least || number > most)
        return FAIL_USAGE(error, "%s takes a whole number from %s to %s, not \"%.60s\"",
                          option_name(option).text, text_count(least).text, text_count(most).text,
                          text);
    *value = number;
    return true;
}

bool call_int(const Call *call, const Option *option, int least, int most, int *value, Error *error)
{
    int64_t number = *value;
    bool ok = call_whole(call, option, least, most, &number, error);
    *value = (int)number;
    return ok;
}

bool call_positive(const Call *call, const Option *option, double *value, Error *error)
{
    const char *text = call_text(call, option);
    const char *rest = text;
    return !text || (law_read_number(&rest, value) && !*rest && *value > 0) ||
           FAIL_USAGE(error, "%s takes a number above 0, not \"%.60s\"", option_name(option).text,
                      text);
}

bool call_require(const Call *call, const Option *option, Error *error)
{
    return call_text(call, option) ||
           FAIL_USAGE(error, "%s %s is needed", option_name(option).text, option->value);
}
