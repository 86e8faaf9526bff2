/* pytest-split's .test_durations, a file for each run. */
#include <stdlib.h>
#include <string.h>

#include "read/history/ledger.h"
#include "read/json_span.h"

static bool read_duration(Ledger *ledger, JsonSpan name, JsonSpan seconds, int period, Error *error)
{
    double size;
    char *job = json_span_string(name, error);
    bool ok = job && (*job || FAIL(error, "a test has no name")) &&
              ((json_span_number(seconds, &size, error) &&
                ledger_add(ledger, job, period, size, error)) ||
               FAIL_AT(error, "\"%.100s\"", job));
    free(job);
    return ok;
}

/* Early versions of pytest-split wrote a list of pairs. */
static bool read_durations(Ledger *ledger, const TextFile *file, Error *error)
{
    JsonSpan all;
    int period;
    if (!json_span_open(&all, file->text, file->length, error) ||
        !ledger_begin_run(ledger, &period, error))
        return false;
    for (JsonWalk walk = json_walk(all); json_walk_next(&walk);) {
        JsonSpan pair[2] = {walk.key, walk.value};
        for (JsonWalk item = json_walk(walk.value); !walk.keyed && json_walk_next(&item);)
            pair[item.index > 0] = item.value;
        if (!read_duration(ledger, pair[0], pair[1], period, error))
            return FAIL_AT(error, "line %zu", text_file_line(file, walk.value.start));
    }
    return true;
}

/* An instance has a list of jobs. */
static bool is_durations(const TextFile *file)
{
    const char *at = file->text + strspn(file->text, " \t\n");
    if (*at == '[')
        return at[1 + strspn(at + 1, " \t\n")] == '[';
    return *at == '{' && !strstr(at, "\"jobs\"") && !strstr(at, "\"machines\"");
}

const HistoryFormat format_durations = {"pytest-split's durations", is_durations, read_durations};
