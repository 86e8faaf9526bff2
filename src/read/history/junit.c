#include "read/history/junit.h"

#include <expat.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "read/history/formats.h"

typedef struct {
    Ledger *ledger;
    XML_Parser parser;
    int depth;
    int open[LIMIT_NESTING + 2]; /* by depth: the nearest record around, or -1 */
    bool is_junit;
    bool failed;
    Error *error;
} Report;

/* A copy, or else `otherwise`. */
static const char *attribute(const Report *report, const XML_Char **attributes, const char *name,
                             const char *otherwise)
{
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0 && *attributes[1])
            return arena_string(&report->ledger->arena, attributes[1]);
    return otherwise;
}

static const char *outer_of(const Report *report, const XML_Char **attributes,
                            const char *const *around)
{
    char path[1024];
    snprintf(path, sizeof path, "%.500s%s%.500s", around[PLACE_OUTER],
             *around[PLACE_OUTER] && *around[PLACE_SUITE] ? "/" : "", around[PLACE_SUITE]);
    const char *package = attribute(report, attributes, "package", NULL);
    return package ? package : arena_string(&report->ledger->arena, path);
}

static bool add_record(Report *report, RecordKind kind, const XML_Char **attributes)
{
    static const Record outside = {.places = {"", "", "", ""}};
    Ledger *ledger = report->ledger;
    Record *records = ledger->records;
    if (!GROW(records, ledger->record_room, ledger->record_count + 1, report->error))
        return false;
    ledger->records = records;
    int parent = report->open[report->depth];
    const char *const *around = (parent < 0 ? &outside : &records[parent])->places;
    const char *name = attribute(report, attributes, "name", "");
    report->open[report->depth] = (int)ledger->record_count;
    records[ledger->record_count++] = (Record){
        kind,
        ledger->file_index,
        XML_GetCurrentLineNumber(report->parser),
        parent,
        attribute(report, attributes, "classname", ""),
        name,
        {kind == RECORD_SUITE && name && *name ? name : around[PLACE_SUITE],
         attribute(report, attributes, "hostname", around[PLACE_HOST]),
         attribute(report, attributes, "file", around[PLACE_FILE]),
         kind == RECORD_SUITE ? outer_of(report, attributes, around) : around[PLACE_OUTER]},
        attribute(report, attributes, "time", ""),
        0};
    return arena_ok(&ledger->arena, report->error);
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
    static const struct {
        const char *name;
        RecordKind kind;
    } elements[] = {{"testsuite", RECORD_SUITE},    {"testcase", RECORD_TEST},
                    {"flakyFailure", RECORD_RETRY}, {"flakyError", RECORD_RETRY},
                    {"rerunFailure", RECORD_RETRY}, {"rerunError", RECORD_RETRY}};
    Report *report = context;
    const char *local = strchr(name, ':') ? strchr(name, ':') + 1 : name;
    bool ok = ++report->depth <= LIMIT_NESTING ||
              FAIL(report->error, "elements nest more than %d deep", LIMIT_NESTING);
    if (ok)
        report->open[report->depth] = report->open[report->depth - 1];
    report->is_junit |=
        strncmp(local, "testsuite", strlen("testsuite")) == 0 || strcmp(local, "testcase") == 0;
    for (int i = 0; ok && i < COUNT_OF(elements); i++)
        if (strcmp(local, elements[i].name) == 0)
            ok = add_record(report, elements[i].kind, attributes);
    if (!ok)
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
    Report report = {
        .ledger = ledger, .parser = XML_ParserCreate("UTF-8"), .open = {-1}, .error = error};
    if (!report.parser)
        return FAIL_MEMORY(error);
    XML_SetUserData(report.parser, &report);
    XML_SetElementHandler(report.parser, open_element, close_element);
    XML_SetStartDoctypeDeclHandler(report.parser, refuse_subset);
    const char *start = strchr(file->text, '<');
    bool ok = true;
    if (XML_Parse(report.parser, start, (int)strlen(start), XML_TRUE) != XML_STATUS_OK)
        ok = !report.failed && FAIL(error, "line %lu, column %lu: %s",
                                    (unsigned long)XML_GetCurrentLineNumber(report.parser),
                                    (unsigned long)XML_GetCurrentColumnNumber(report.parser) + 1,
                                    XML_ErrorString(XML_GetErrorCode(report.parser)));
    XML_ParserFree(report.parser);
    if (ok && !report.is_junit)
        return ledger_pass_over(ledger) ||
               format_refuse("this XML has no testsuite and no testcase", "test", error);
    int period;
    return ok && ledger_begin_report(ledger, &period, error);
}

static bool finish(Ledger *ledger, Error *error)
{
    const char *job = ledger->options->job;
    snprintf(ledger->columns, sizeof ledger->columns, "a job for each %s and a period for each run",
             job ? job : "test");
    return junit_settle_times(ledger, error) && junit_add_jobs(ledger, error);
}

static bool is_xml(const TextFile *file, const ImportOptions *options)
{
    (void)options;
    return text_file_opening(file) == '<';
}

static bool is_sure(const TextFile *file, const char *path, const ImportOptions *options)
{
    (void)path, (void)options;
    return strstr(file->text, "<testsuite") || strstr(file->text, ":testsuite") ||
           strstr(file->text, "<testcase");
}

const HistoryFormat format_junit = {
    .name = "JUnit XML",
    .about = "Each test is a job, unless --job is class, file or suite. --period file or folder "
             "says which reports are one run. --size total counts retries and set-up too.",
    .unit = 1,
    .jobs = " test class file suite ",
    .sizes = " total ",
    .periods = " file folder ",
    .recognises = is_xml,
    .is_sure = is_sure,
    .read = read_junit,
    .finish = finish,
};
