/* What test runners write, a file for each run: JUnit XML and pytest-split's .test_durations. */
#include <expat.h>
#include <stdlib.h>
#include <string.h>

#include "read/json_span.h"
#include "read/ledger.h"

static bool begin_run(Ledger *ledger, int *period, Error *error)
{
    snprintf(ledger->columns, sizeof ledger->columns,
             "a job for each test and a period for each file");
    return ledger_period(ledger, NULL, ledger->file_index, period, error);
}

typedef struct {
    Ledger *ledger;
    XML_Parser parser;
    int period;
    int depth;
    bool failed;
    Error *error;
} Report;

static const char *attribute(const XML_Char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return "";
}

static bool read_case(const Report *report, const XML_Char **attributes)
{
    const char *suite = attribute(attributes, "classname");
    const char *name = attribute(attributes, "name");
    const char *time = attribute(attributes, "time");
    size_t line = XML_GetCurrentLineNumber(report->parser);
    if (!*name || amount_is_missing(time))
        return ledger_skip(report->ledger, *name ? "without a time" : "without a name", line);
    char job[LIMIT_NAME + 2];
    double size;
    snprintf(job, sizeof job, "%s%s%s", suite, *suite ? "." : "", name);
    if (!amount_read(time, &report->ledger->options->notation, &size, report->error))
        return FAIL_AT(report->error, "the time of \"%.100s\"", job);
    return ledger_add(report->ledger, job, report->period, size, report->error);
}

static void stop(Report *report)
{
    error_add_place(report->error, "line %lu",
                    (unsigned long)XML_GetCurrentLineNumber(report->parser));
    report->failed = true;
    XML_StopParser(report->parser, XML_FALSE);
}

static void open_element(void *context, const XML_Char *name, const XML_Char **attributes)
{
    Report *report = context;
    const char *local = strchr(name, ':') ? strchr(name, ':') + 1 : name;
    bool ok = ++report->depth <= LIMIT_NESTING ||
              FAIL(report->error, "elements nest more than %d deep", LIMIT_NESTING);
    if (!ok || (strcmp(local, "testcase") == 0 && !read_case(report, attributes)))
        stop(report);
}

static void close_element(void *context, const XML_Char *name)
{
    (void)name;
    ((Report *)context)->depth--;
}

/* An entity could name another file, or expand without end. No test runner declares one. */
static void refuse_subset(void *context, const XML_Char *name, const XML_Char *system,
                          const XML_Char *public, int has_subset)
{
    (void)name, (void)system, (void)public;
    Report *report = context;
    if (has_subset) {
        FAIL(report->error, "a DOCTYPE that may declare entities is not read: remove it");
        stop(report);
    }
}

static bool read_junit(Ledger *ledger, const TextFile *file, Error *error)
{
    /* The text is UTF-8 by now, whatever it declares. */
    Report report = {.ledger = ledger, .parser = XML_ParserCreate("UTF-8"), .error = error};
    if (!report.parser)
        return FAIL_MEMORY(error);
    XML_SetUserData(report.parser, &report);
    XML_SetElementHandler(report.parser, open_element, close_element);
    XML_SetStartDoctypeDeclHandler(report.parser, refuse_subset);
    const char *start = strchr(file->text, '<');
    bool ok = begin_run(ledger, &report.period, error);
    if (ok && XML_Parse(report.parser, start, (int)strlen(start), XML_TRUE) != XML_STATUS_OK)
        ok = !report.failed && FAIL(error, "line %lu, column %lu: %s",
                                    (unsigned long)XML_GetCurrentLineNumber(report.parser),
                                    (unsigned long)XML_GetCurrentColumnNumber(report.parser) + 1,
                                    XML_ErrorString(XML_GetErrorCode(report.parser)));
    XML_ParserFree(report.parser);
    return ok;
}

static bool is_xml(const TextFile *file)
{
    return text_file_opening(file) == '<';
}

const HistoryFormat format_junit = {"JUnit XML", is_xml, read_junit};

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
        !begin_run(ledger, &period, error))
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
