/* Which tests of JUnit's reports are one job, and what it is called. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "read/history/junit.h"
#include "read/history/reports.h"
#include "read/names.h"

/* The tests that have one class and one name. */
typedef struct {
    bool differ[PLACES]; /* some of them in one period are first told apart by this */
} Namesakes;

typedef struct {
    int namesakes;
    int64_t period;
    const Record *record;
} Test;

static Name plain_name(const Record *record, bool with_suite)
{
    const char *before = *record->class_name ? record->class_name
                         : with_suite        ? record->places[PLACE_SUITE]
                                             : "";
    Name name;
    snprintf(name.text, sizeof name.text, "%s%s%s", before, *before ? "." : "", record->name);
    return name;
}

static Name test_name(const Record *record, const Namesakes *namesakes)
{
    Name name = plain_name(record, namesakes->differ[PLACE_SUITE]);
    for (JunitPlace place = *record->class_name ? PLACE_SUITE : PLACE_HOST; place < PLACES;
         place++) {
        if (namesakes->differ[place] && *record->places[place])
            APPEND(name.text, " [%s]", record->places[place]);
    }
    return name;
}

/* Reports share a test if its class and name agree, or for want of a class, its suite. */
static bool group_reports(Ledger *ledger, Error *error)
{
    const Record *records = ledger->records;
    int tallies = ledger->tally_count;
    for (const Record *record = records; record < records + ledger->record_count; record++)
        if (record->kind == RECORD_TEST &&
            !ledger_add(ledger, plain_name(record, true).text, record->report, record->size, error))
            return junit_fail_at(ledger, record, error);
    bool ok = reports_group(ledger, error);
    ledger_clear_runs(ledger);
    ledger->tally_count = tallies;
    return ok;
}

static int first_difference(const Record *a, const Record *b, JunitPlace *place)
{
    for (*place = 0; *place < PLACES; ++*place) {
        int order = strcmp(a->places[*place], b->places[*place]);
        if (order)
            return order;
    }
    return 0;
}

static int by_name_period_and_place(const void *left, const void *right)
{
    const Test *a = left;
    const Test *b = right;
    JunitPlace place;
    return a->namesakes != b->namesakes ? a->namesakes - b->namesakes
           : a->period != b->period     ? (int)(a->period - b->period)
                                        : first_difference(a->record, b->record, &place);
}

/* Fills `numbers`, by record, with the index of its namesakes. */
static bool tell_apart(Ledger *ledger, int *numbers, Namesakes *namesakes, Error *error)
{
    const Record *records = ledger->records;
    Test *tests = NEW(Test, ledger->record_count, error);
    NameIndex names = {0};
    size_t count = 0;
    bool ok = tests != NULL;
    for (size_t i = 0; ok && i < ledger->record_count; i++) {
        if (records[i].kind != RECORD_TEST)
            continue;
        Name room;
        Name name = plain_name(&records[i], false);
        numbers[i] = ledger_number(ledger, &names, name_normal(name.text, &room), error);
        tests[count++] = (Test){numbers[i], ledger->periods[records[i].report].number, &records[i]};
        ok = numbers[i] >= 0;
    }
    if (ok)
        qsort(tests, count, sizeof *tests, by_name_period_and_place);
    for (size_t i = 1; ok && i < count; i++) {
        JunitPlace place;
        if (tests[i].namesakes == tests[i - 1].namesakes &&
            tests[i].period == tests[i - 1].period &&
            first_difference(tests[i].record, tests[i - 1].record, &place))
            namesakes[tests[i].namesakes].differ[place] = true;
    }
    name_index_free(&names);
    free(tests);
    return ok;
}

/* A skipped test has had its part in grouping the reports and in naming the jobs. */
static bool add_run(Ledger *ledger, const Record *record, const char *job, Error *error)
{
    ledger->file_index = record->report;
    if (record->not_run && record->size == 0)
        return ledger_skip(ledger, "for a test that was skipped", record->line);
    if (record->not_run)
        ledger_remark(ledger, "Tests that are marked as skipped but took time were kept",
                      "set-up and expected failures occupy a machine too");
    return ledger_add(ledger, job, record->report, record->size, error) ||
           junit_fail_at(ledger, record, error);
}

static bool add_tests(Ledger *ledger, Error *error)
{
    const Record *records = ledger->records;
    int *numbers = NEW(int, ledger->record_count, error);
    Namesakes *namesakes = NEW(Namesakes, ledger->record_count, error);
    bool ok = numbers && namesakes && tell_apart(ledger, numbers, namesakes, error);
    for (size_t i = 0; ok && i < ledger->record_count; i++) {
        const Record *record = &records[i];
        if (record->kind != RECORD_TEST)
            continue;
        Name name = test_name(record, &namesakes[numbers[i]]);
        if (strcmp(name.text, plain_name(record, false).text) != 0)
            ledger_remark(ledger, "Tests of one name were told apart by their suite, host or file",
                          "--job class, file or suite groups tests");
        ok = add_run(ledger, record, name.text, error);
    }
    free(numbers);
    free(namesakes);
    return ok;
}

/* What the test lacks, the nearest thing stands in for: many runners name a class after a file. */
static const char *group_of(Ledger *ledger, const Record *record, const char *kind)
{
    const char *suite = record->places[PLACE_SUITE];
    const char *asked = strcmp(kind, "class") == 0  ? record->class_name
                        : strcmp(kind, "file") == 0 ? record->places[PLACE_FILE]
                                                    : suite;
    if (*asked)
        return asked;
    ledger_remark(ledger, "Some tests lack what --job asks for",
                  "their class, else their suite, else their name stands in");
    return *record->class_name ? record->class_name : *suite ? suite : record->name;
}

bool junit_add_jobs(Ledger *ledger, Error *error)
{
    const Record *records = ledger->records;
    const char *kind = ledger->options->job;
    if (!records || !group_reports(ledger, error))
        return !records;
    if (!kind || strcmp(kind, "test") == 0)
        return add_tests(ledger, error);
    for (const Record *record = records; record < records + ledger->record_count; record++)
        if (record->kind == RECORD_TEST &&
            !add_run(ledger, record, group_of(ledger, record, kind), error))
            return false;
    return true;
}
