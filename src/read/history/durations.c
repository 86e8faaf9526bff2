/* pytest-split's .test_durations: JSON that maps tests' names to seconds. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "read/history/formats.h"
#include "read/json_span.h"
#include "read/letters.h"

static bool read_duration(Ledger *ledger, const JsonSpan pair[2], int period, size_t line,
                          Error *error)
{
    double size = 0;
    char *job = json_span_string(pair[0], error);
    bool missing = json_span_equals(pair[1], "null");
    bool ok =
        job && (*job || FAIL(error, "a test has no name")) &&
        (missing || json_span_number(pair[1], &size, error) || FAIL_AT(error, "\"%.100s\"", job));
    if (ok && (missing || size < 0))
        ledger_skip(ledger, missing ? "without a time" : "with a negative time", line);
    else if (ok)
        ok = ledger_add(ledger, job, period, size, error) || FAIL_AT(error, "\"%.100s\"", job);
    free(job);
    return ok || FAIL_AT(error, "line %zu", line);
}

static bool holds_more_than_times(JsonSpan all)
{
    JsonWalk walk = json_walk(all);
    while (json_walk_next(&walk))
        if (walk.keyed && (json_span_is(walk.value, '{') || json_span_is(walk.value, '[')))
            return true;
    return false;
}

/* Early versions of pytest-split wrote a list of pairs. */
static bool read_durations(Ledger *ledger, const TextFile *file, Error *error)
{
    JsonSpan all;
    int period;
    snprintf(ledger->columns, sizeof ledger->columns,
             "a job for each test and a period for each run");
    if (!json_span_open(&all, file->text, file->length, error) ||
        !ledger_begin_report(ledger, &period, error))
        return false;
    if (holds_more_than_times(all))
        return format_refuse("this JSON does not map tests' names to seconds", "run of a job",
                             error);
    size_t line = 1;
    const char *counted = file->text;
    for (JsonWalk walk = json_walk(all); json_walk_next(&walk);) {
        JsonSpan pair[2] = {walk.key, walk.value};
        for (JsonWalk item = json_walk(walk.value); !walk.keyed && json_walk_next(&item);)
            pair[item.index > 0] = item.value;
        for (; counted < walk.value.start; counted++)
            line += *counted == '\n';
        if (!read_duration(ledger, pair, period, line, error))
            return false;
    }
    return true;
}

/* An instance has a list of jobs. */
static bool is_durations(const TextFile *file, const ImportOptions *options)
{
    (void)options;
    const char *at = file->text + strspn(file->text, " \t\n");
    if (*at == '[')
        return at[1 + strspn(at + 1, " \t\n")] == '[';
    return *at == '{' && !strstr(at, "\"jobs\"") && !strstr(at, "\"machines\"");
}

/* Outside the names there are only numbers, and no object within the first. */
static bool is_sure(const TextFile *file, const char *path, const ImportOptions *options)
{
    (void)path, (void)options;
    const char *at = file->text + strspn(file->text, " \t\n[{");
    bool any = false;
    while (*at == '"') {
        for (at++; *at && *at != '"'; at++)
            at += at[0] == '\\' && at[1];
        at += *at == '"';
        at += strspn(at, " \t\n:,");
        size_t number = strspn(at, DIGITS "+-.eEnul");
        if (*at && number == 0)
            return false;
        any = true;
        at += number + strspn(at + number, " \t\n,[]}");
    }
    return any && !*at;
}

const HistoryFormat format_durations = {
    .name = "pytest-split's durations",
    .about = "Each test is a job. --period file or folder says which files are one run.",
    .unit = 1,
    .periods = " file folder ",
    .recognises = is_durations,
    .is_sure = is_sure,
    .read = read_durations,
};
