#include "read/history/junit.h"

#include <expat.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "read/history/columns.h"
#include "read/history/formats.h"
#include "read/letters.h"

typedef struct {
    Ledger *ledger;
    XML_Parser parser;
    int depth;
    int open[LIMIT_NESTING + 2]; /* by depth: the nearest record around, or -1 */
    const char *spec; /* the file of the last suite that names one for those after it, or "" */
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

/* Mocha's reporter, as in Cypress, names the file only on a suite that comes before the real ones.
 */
static const char *file_of(Report *report, RecordKind kind, const XML_Char **attributes,
                           const char *around)
{
    const char *own = attribute(report, attributes, "file", NULL);
    if (kind == RECORD_SUITE && own) {
        const char *name = attribute(report, attributes, "name", "");
        const char *tests = attribute(report, attributes, "tests", "");
        bool is_root =
            name && tests && (strcmp(name, "Root Suite") == 0 || strcmp(tests, "0") == 0);
        report->spec = is_root ? own : "";
    }
    if (!own && !*around && *report->spec && report->ledger->options->job)
        ledger_note(report->ledger,
                    "Suites without a file were given that of the root suite before them.");
    return own ? own : *around ? around : report->spec;
}

/* GoogleTest and CTest say it in an attribute. */
static bool says_not_run(const XML_Char **attributes)
{
    for (; *attributes; attributes += 2)
        if (heading_among(attributes[0], NAMES("status", "result")) &&
            heading_among(attributes[1], NAMES("notrun", "disabled", "skipped", "suppressed")))
            return true;
    return false;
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
         file_of(report, kind, attributes, around[PLACE_FILE]),
         kind == RECORD_SUITE ? outer_of(report, attributes, around) : around[PLACE_OUTER]},
        attribute(report, attributes, "time", ""),
        0,
        says_not_run(attributes)};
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
    if (ok && strcmp(local, "skipped") == 0 && report->open[report->depth] >= 0)
        ((Record *)report->ledger->records)[report->open[report->depth]].not_run = true;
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

static bool is_forbidden(unsigned long code)
{
    return (code < ' ' && code != '\t' && code != '\n' && code != '\r') ||
           (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
}

static bool refers_to_forbidden(const char *at)
{
    if (at[0] != '&' || at[1] != '#')
        return false;
    bool is_hex = at[2] == 'x';
    const char *number = at + 2 + is_hex;
    size_t digits = strspn(number, is_hex ? DIGITS "abcdefABCDEF" : DIGITS);
    return digits > 0 && number[digits] == ';' &&
           is_forbidden(strtoul(number, NULL, is_hex ? 16 : 10));
}

/* Runners copy a test's output as it is, with colour codes and other characters that XML forbids.
 * Each is overwritten in place, so that lines and columns stay. Returns whether there were any. */
static bool blank_forbidden(char *text)
{
    bool any = false;
    for (char *at = text; *at; at++) {
        bool is_unassigned =
            strncmp(at, "\xEF\xBF\xBE", 3) == 0 || strncmp(at, "\xEF\xBF\xBF", 3) == 0;
        if (is_unassigned || is_forbidden((unsigned char)*at) || refers_to_forbidden(at)) {
            memset(at, ' ', is_unassigned ? 3 : 1);
            any = true;
        }
    }
    return any;
}

static bool read_junit(Ledger *ledger, const TextFile *file, Error *error)
{
    /* The text is UTF-8 by now, whatever it declares. */
    Report report = {.ledger = ledger,
                     .parser = XML_ParserCreate("UTF-8"),
                     .open = {-1},
                     .spec = "",
                     .error = error};
    if (!report.parser)
        return FAIL_MEMORY(error);
    XML_SetUserData(report.parser, &report);
    XML_SetElementHandler(report.parser, open_element, close_element);
    XML_SetStartDoctypeDeclHandler(report.parser, refuse_subset);
    char *start = memory_string(strchr(file->text, '<'), error);
    bool ok = start != NULL;
    if (ok && blank_forbidden(start))
        ledger_note(ledger,
                    "Characters that XML forbids, such as those of colour codes, were blanked.");
    if (ok && XML_Parse(report.parser, start, (int)strlen(start), XML_TRUE) != XML_STATUS_OK)
        ok = !report.failed && FAIL(error, "line %lu, column %lu: %s",
                                    (unsigned long)XML_GetCurrentLineNumber(report.parser),
                                    (unsigned long)XML_GetCurrentColumnNumber(report.parser) + 1,
                                    XML_ErrorString(XML_GetErrorCode(report.parser)));
    XML_ParserFree(report.parser);
    free(start);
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
