/* JUnit XML, a file for each run. */
#include <expat.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "read/history/ledger.h"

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
    bool ok = ledger_begin_run(ledger, &report.period, error);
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
