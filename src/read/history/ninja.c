/* Ninja's .ninja_log. As each command ends, it adds a line for each output: the start and the end
 * in ms from the build's start, a file time, the output and the command's hash. Nothing marks a new
 * build, and now and then Ninja keeps only each output's last line, in any order. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "read/history/formats.h"
#include "read/history/reports.h"
#include "read/letters.h"

#define SIGNATURE "# ninja log v"

enum {
    FIELD_START,
    FIELD_END,
    FIELD_FILE_TIME,
    FIELD_OUTPUT,
    FIELD_HASH,
    FIELDS
};

typedef struct {
    size_t line;
    double start;
    double end;
    double file_time; /* in ms; 0 if there is none */
    const char *output;
    const char *hash;
    int number;  /* of the output */
    int earlier; /* the entry before with this output, or -1 */
    bool begins_build;
} Entry;

typedef struct {
    Ledger *ledger;
    Entry *entries;
    size_t room;
    int count;
    int *latest; /* by output */
    size_t latest_room;
    NameIndex outputs;
    NameIndex commands;
} Log;

static bool read_time(const char *text, double *time)
{
    *time = strtod(text, NULL);
    text += *text == '-';
    return *text && !text[strspn(text, DIGITS)] && strlen(text) < 16;
}

/* Ninja writes ns, on Windows tenths of a microsecond, and before version 1.9 seconds. */
static double read_file_time(const char *text)
{
    double time = strtod(text, NULL);
    return !(time > 0 && time < 1e19) ? 0
           : time > 1e17              ? time / 1e6
           : time > 1e11              ? time / 1e4
                                      : time * 1e3;
}

static bool add_entry(Log *log, char *text, size_t line, Error *error)
{
    char *fields[FIELDS];
    for (int i = 0; i < FIELDS; i++)
        fields[i] = strsep(&text, i < FIELD_HASH ? "\t" : "");
    Entry entry = {line, .output = fields[FIELD_OUTPUT], .hash = fields[FIELD_HASH]};
    if (!entry.hash || !*entry.output || !read_time(fields[FIELD_START], &entry.start) ||
        !read_time(fields[FIELD_END], &entry.end))
        return FAIL(error,
                    "it is not a start, an end, a file time, an output and a hash, between tabs");
    entry.file_time = read_file_time(fields[FIELD_FILE_TIME]);
    if (entry.end < entry.start)
        return ledger_skip(log->ledger, "with a negative time", line);
    int known = (int)log->outputs.count;
    entry.number = ledger_number(log->ledger, &log->outputs, entry.output, error);
    if (entry.number < 0 || !GROW(log->entries, log->room, log->count + 1, error) ||
        !GROW(log->latest, log->latest_room, entry.number + 1, error))
        return false;
    entry.earlier = entry.number < known ? log->latest[entry.number] : -1;
    log->latest[entry.number] = log->count;
    log->entries[log->count++] = entry;
    return true;
}

/* The entries borrow the text. */
static bool read_entries(Log *log, char *text, Error *error)
{
    for (size_t number = 1; text; number++) {
        char *line = strsep(&text, "\n");
        if (*line == '#' || !line[strspn(line, " \t")] || add_entry(log, line, number, error))
            continue;
        if (text || error->kind != ERROR_FAILED)
            return FAIL_AT(error, "line %zu", number);
        ledger_skip(log->ledger, "cut short", number);
    }
    return true;
}

/* A file time falls while the command runs, or earlier if that left its output alone. So the
 * command's build began after `time` if this holds, but may have if it does not. */
static bool is_built_after(const Entry *entry, double time)
{
    const double jitter = 100;
    return entry->file_time - entry->end > time + jitter;
}

/* The latest that its build can have begun, by a fresh file time, which may be cut to seconds. */
static double latest_beginning(const Entry *entry)
{
    const double coarsest = 2000;
    return entry->file_time - entry->start +
           (fmod(round(entry->file_time), 1000) == 0 ? coarsest : 0);
}

/* Whether the lines before any output comes again are as they were added, and not compacted. */
static bool opens_in_order(const Log *log)
{
    const Entry *entries = log->entries;
    double latest = 0;
    for (int i = 1; i < log->count && entries[i].earlier < 0; i++) {
        latest = fmax(latest, latest_beginning(&entries[i - 1]));
        if (entries[i].end < entries[i - 1].end && !is_built_after(&entries[i], latest))
            return false;
    }
    return true;
}

/* A new build shows in an output that comes again, or in a file time too late for the build so far.
 * It began where the clock last went back. Until a build has a fresh file time, a jump is no sign:
 * its first commands may have kept old ones. */
static int mark_builds(Log *log)
{
    Entry *entries = log->entries;
    bool in_order = opens_in_order(log);
    bool is_dated = false;
    double latest = 0;
    int builds = 1;
    for (int i = 1, start = 0, fall = 0; i < log->count; i++) {
        const Entry *entry = &entries[i];
        latest = fmax(latest, latest_beginning(entry - 1));
        fall = entry->end < entry[-1].end ? i : fall;
        bool jumps = is_built_after(entry, latest);
        bool by_time = jumps && (builds > 1 ? is_dated || fall > start : in_order && fall > 0);
        if (by_time || entry->earlier >= start || (entry->earlier >= 0 && fall > start)) {
            start = fall > start && fall > entry->earlier ? fall : i;
            entries[start].begins_build = true;
            is_dated = false;
            builds++;
        }
        is_dated = is_dated || jumps;
    }
    return builds;
}

static bool add_command(Log *log, const Entry *entry, int build, int period, Error *error)
{
    char command[128];
    snprintf(command, sizeof command, "%d %.0f %.0f %" PRIx64, build, entry->start, entry->end,
             hash_bytes(HASH_START, entry->hash, strlen(entry->hash)));
    int known = (int)log->commands.count;
    int number = ledger_number(log->ledger, &log->commands, command, error);
    if (number < known)
        return number >= 0 &&
               ledger_skip(log->ledger, "for another output of a command", entry->line);
    return ledger_add(log->ledger, entry->output, period, entry->end - entry->start, error) ||
           FAIL_AT(error, "line %zu", entry->line);
}

static bool add_builds(Log *log, Error *error)
{
    Ledger *ledger = log->ledger;
    const char *asked = ledger->options->period;
    bool whole = reports_are_asked(ledger->options);
    int period = -1;
    if (mark_builds(log) > 1 && !asked)
        ledger_note(
            ledger,
            "A new build was taken to begin where outputs come again or file times jump: --period "
            "file keeps each output's last time, and --period none all of them.");
    if (whole && !ledger_begin_report(ledger, &period, error))
        return false;
    for (int i = 0, build = 0; i < log->count; i++) {
        const Entry *entry = &log->entries[i];
        build += entry->begins_build;
        if (!asked && (i == 0 || entry->begins_build) &&
            !ledger_period(ledger, NULL, (int64_t)ledger->period_index.count, &period, error))
            return false;
        if (whole && log->latest[entry->number] != i)
            ledger_skip(ledger, "for an output that was built again", entry->line);
        else if (!add_command(log, entry, build, period, error))
            return false;
    }
    return true;
}

static bool read_log(Ledger *ledger, const TextFile *file, Error *error)
{
    Log log = {.ledger = ledger};
    char *text = memory_string(file->text, error);
    snprintf(ledger->columns, sizeof ledger->columns,
             "a job for each command, named by its first output");
    bool ok = text && read_entries(&log, text, error) && add_builds(&log, error);
    name_index_free(&log.outputs);
    name_index_free(&log.commands);
    free(log.entries);
    free(log.latest);
    free(text);
    return ok;
}

static bool is_log(const TextFile *file, const ImportOptions *options)
{
    (void)options;
    return letters_begin(file->text + strspn(file->text, " \n"), SIGNATURE);
}

const HistoryFormat format_ninja = {
    .name = "Ninja's log",
    .about =
        "Each command is a job, and each build a period, unless --period is file, folder or none.",
    .unit = 1e-3,
    .periods = " file folder " NO_PERIOD " ",
    .recognises = is_log,
    .read = read_log,
};
