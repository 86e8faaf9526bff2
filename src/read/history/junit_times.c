/* The times in JUnit's reports: their notation, those that are counted twice, and those that
 * belong to no test. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/order.h"
#include "base/text.h"
#include "read/history/junit.h"

/* Less than this share of the tests' time is rounding, or the runner's own. */
#define NOTED_SHARE 0.001

/* Sums over what lies within a record. */
typedef struct {
    double time;
    double retries;
    int tests;
    double bonus; /* for each of those tests, with --size total */
} Within;

static Notation settled(Notation notation, const Record *first, const Record *end)
{
    AmountSurvey survey = {0};
    Error mixed; /* then each value speaks for itself */
    for (; first < end; first++)
        amount_observe(&survey, first->time, first->line);
    amount_settle(&notation, &survey, &mixed);
    return notation;
}

/* Other reports settle only what this one's own values leave unreadable. */
static bool read_time(Ledger *ledger, Record *record, const Notation notations[2], Error *error)
{
    const char *reason = !*record->name                     ? "without a name"
                         : amount_is_missing(record->time)  ? "without a time"
                         : amount_is_negative(record->time) ? "with a negative time"
                                                            : NULL;
    if (record->kind == RECORD_TEST && reason) {
        record->kind = RECORD_SKIPPED;
        ledger->file_index = record->report;
        return ledger_skip(ledger, reason, record->line);
    }
    if (amount_read(record->time, &notations[0], &record->size, error) ||
        (!notations[0].decimal && amount_read(record->time, &notations[1], &record->size, error)))
        return true;
    record->size = 0;
    return record->kind != RECORD_TEST || FAIL_AT(error, "the time of \"%.100s\"", record->name) ||
           junit_fail_at(ledger, record, error);
}

/* Go names a subtest TestParent/child. Elsewhere, as in "GET /a" and "GET /a/b", a slash means
 * nothing. */
static bool is_named_as_in_go(const Record *record)
{
    static const char *const starts[] = {"Test", "Fuzz", "Example", "Benchmark"};
    for (int i = 0; record->kind == RECORD_TEST && i < COUNT_OF(starts); i++)
        if (strncmp(record->name, starts[i], strlen(starts[i])) == 0)
            return record->name[strcspn(record->name, " /")] != ' ';
    return false;
}

/* All tests of one name in one suite: a failed test may be run again. */
typedef struct {
    Record *first;
    double own;
    double below; /* the time of its subtests */
} Family;

typedef struct {
    Ledger *ledger;
    NameIndex index;
    Family *families;
    size_t room;
} Families;

static Name key_of(const Record *record)
{
    Name key;
    snprintf(key.text, sizeof key.text, "%d %.1000s\n%.3000s", record->parent, record->class_name,
             record->name);
    return key;
}

static bool join_family(Families *all, Record *record, Error *error)
{
    int known = (int)all->index.count;
    int number = ledger_number(all->ledger, &all->index, key_of(record).text, error);
    if (number < 0 || !GROW(all->families, all->room, number + 1, error))
        return false;
    if (number == known)
        all->families[number] = (Family){.first = record};
    all->families[number].own += record->size;
    return true;
}

static Family *parent_of(const Families *all, const Record *record)
{
    Name key = key_of(record);
    for (size_t length = strlen(key.text); key.text[--length] != '\n';) {
        int number = key.text[length] == '/' ? name_index_find(&all->index, key.text, length) : -1;
        if (number >= 0)
            return &all->families[number];
    }
    return NULL;
}

static int longer_name_first(const void *left, const void *right)
{
    const Family *a = *(Family *const *)left;
    const Family *b = *(Family *const *)right;
    size_t lengths[] = {strlen(a->first->name), strlen(b->first->name)};
    return lengths[0] != lengths[1] ? (lengths[0] < lengths[1] ? 1 : -1) : ORDER_OF(a, b);
}

/* A parent's time leaves out the subtests that ran in parallel, so it counts as at least theirs. */
static bool add_up_families(const Families *all, Error *error)
{
    size_t count = all->index.count;
    Family **order = NEW(Family *, count, error);
    if (!order)
        return false;
    for (size_t i = 0; i < count; i++)
        order[i] = &all->families[i];
    qsort(order, count, sizeof(Family *), longer_name_first);
    for (size_t i = 0; i < count; i++) {
        Family *parent = parent_of(all, order[i]->first);
        double excess = order[i]->below - order[i]->own;
        if (parent)
            parent->below += fmax(order[i]->own, order[i]->below);
        else if (excess > 1e-9 * order[i]->below)
            order[i]->first->size += excess;
    }
    free(order);
    return true;
}

static bool lies_in_test(const Record *records, const Record *record)
{
    int parent = record->parent;
    while (parent >= 0 && records[parent].kind != RECORD_TEST)
        parent = records[parent].parent;
    return record->kind == RECORD_TEST && parent >= 0 && records[parent].size >= record->size;
}

static bool fold_subtests(Ledger *ledger, Record *first, const Record *end, Error *error)
{
    Families all = {.ledger = ledger};
    bool ok = true;
    for (Record *record = first; ok && record < end; record++)
        ok = !is_named_as_in_go(record) || join_family(&all, record, error);
    ok = ok && (!all.families || add_up_families(&all, error));
    ledger->file_index = first->report;
    for (Record *record = first; ok && record < end; record++) {
        if (lies_in_test(ledger->records, record) ||
            (all.families && is_named_as_in_go(record) && parent_of(&all, record))) {
            record->kind = RECORD_SKIPPED;
            record->size = 0;
            ledger_skip(ledger, "for a subtest, whose time is in its parent's", record->line);
        }
    }
    name_index_free(&all.index);
    free(all.families);
    return ok;
}

/* Returns the time that suites took beyond what lies in them. A record comes after its parent. */
static double sum_within(const Record *records, Within *within, int count)
{
    double set_up = 0;
    for (int i = count - 1; i >= 0; i--) {
        const Record *record = &records[i];
        Within *own = &within[i];
        own->tests += record->kind == RECORD_TEST;
        double beyond =
            record->kind == RECORD_SUITE ? fmax(0, record->size - own->time) : record->size;
        own->time += beyond;
        if (record->kind == RECORD_SUITE) {
            set_up += beyond;
            own->bonus = own->tests ? beyond / own->tests : 0;
        }
        if (record->parent >= 0) {
            within[record->parent].time += own->time;
            within[record->parent].tests += own->tests;
            within[record->parent].retries += record->kind == RECORD_RETRY ? record->size : 0;
        }
    }
    return set_up;
}

/* Some runners write a test's time in ms and its suite's in s. Running in parallel explains less.
 */
static void note_milliseconds(Ledger *ledger, const Within *within)
{
    const double most_parallel = 200;
    const double least_timed = 0.01;
    const Record *records = ledger->records;
    for (size_t i = 0; i < ledger->record_count && !ledger->options->file_unit; i++) {
        const Record *suite = &records[i];
        if (suite->kind != RECORD_SUITE || suite->size < least_timed ||
            within[i].time < most_parallel * suite->size)
            continue;
        ledger_note(ledger,
                    "Tests of %s s lie in a suite of %s s (line %zu of %.120s): if their times are "
                    "milliseconds, give --file-unit ms.",
                    text_brief(within[i].time).text, text_brief(suite->size).text, suite->line,
                    text_file_name(ledger->files[suite->report].path));
        return;
    }
}

static void note_lost(Ledger *ledger, double time, double tests, const char *what)
{
    double seconds = time * ledger->unit;
    if (time > NOTED_SHARE * tests && seconds > 1e-3)
        ledger_note(ledger, "%s s of %s belong to no job: --size total counts them.",
                    text_brief(seconds).text, what);
}

static bool settle_lost_time(Ledger *ledger, Error *error)
{
    Record *records = ledger->records;
    int count = (int)ledger->record_count;
    Within *within = NEW(Within, count, error);
    if (!within)
        return false;
    double set_up = sum_within(records, within, count);
    double retries = 0;
    double tests = 0;
    for (int i = 0; i < count; i++) {
        within[i].bonus += records[i].parent < 0 ? 0 : within[records[i].parent].bonus;
        retries += within[i].retries;
        if (records[i].kind != RECORD_TEST)
            continue;
        tests += records[i].size;
        records[i].size += ledger->options->size ? within[i].retries + within[i].bonus : 0;
    }
    note_milliseconds(ledger, within);
    free(within);
    if (!ledger->options->size) {
        note_lost(ledger, retries, tests, "attempts that failed and were run again");
        note_lost(ledger, set_up, tests, "suites outside their tests, as in set-up,");
    }
    return true;
}

bool junit_settle_times(Ledger *ledger, Error *error)
{
    if (ledger->record_count == 0)
        return true;
    Record *first = ledger->records;
    const Record *end = first + ledger->record_count;
    Notation notations[2] = {[1] = settled(ledger->options->notation, first, end)};
    for (Record *next = first; first < end; first = next) {
        while (next < end && next->report == first->report)
            next++;
        notations[0] = settled(ledger->options->notation, first, next);
        for (Record *record = first; record < next; record++)
            if (!read_time(ledger, record, notations, error))
                return false;
        if (!fold_subtests(ledger, first, next, error))
            return false;
    }
    return settle_lost_time(ledger, error);
}
