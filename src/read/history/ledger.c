#include "read/history/ledger.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "read/letters.h"
#include "read/names.h"

void ledger_count_other(Ledger *ledger, const char *path)
{
    if (ledger->other_count++ == 0)
        ledger->first_other = path;
}

bool ledger_pass_over(Ledger *ledger)
{
    if (ledger->file_count == 1)
        return false;
    HistoryFile *file = &ledger->files[ledger->file_index];
    ledger_count_other(ledger, file->path);
    memmove(file, file + 1, (--ledger->file_count - ledger->file_index--) * sizeof *file);
    return true;
}

int ledger_number(Ledger *ledger, NameIndex *index, const char *name, Error *error)
{
    int number = name_index_find(index, name, strlen(name));
    if (number >= 0)
        return number;
    number = (int)index->count;
    const char *copy = arena_string(&ledger->arena, name);
    return arena_ok(&ledger->arena, error) && name_index_add(index, copy, number, error) ? number
                                                                                         : -1;
}

static bool holds_time_of_day(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon && colon > name && strchr(DIGITS, colon[-1]) && strspn(colon + 1, DIGITS) == 2;
}

bool ledger_period(Ledger *ledger, const char *name, int64_t number, int *period, Error *error)
{
    Name room;
    if (name && !ledger->unsorted && holds_time_of_day(name))
        ledger_note(ledger,
                    "Periods such as \"%.60s\" were not read as dates, so they keep the file's "
                    "order: a date needs its year, month and day.",
                    name);
    ledger->unsorted |= name != NULL;
    if (!name)
        snprintf(room.text, sizeof room.text, "%" PRId64, number);
    *period = ledger_number(ledger, &ledger->period_index,
                            name ? name_normal(name, &room) : room.text, error);
    if (*period == MOST_PERIODS)
        return FAIL(error, "a history has at most %s periods", text_count(MOST_PERIODS).text);
    if (*period < 0 || !GROW(ledger->periods, ledger->period_room, *period + 1, error))
        return false;
    ledger->periods[*period] = (Period){number, *period};
    return true;
}

bool ledger_begin_report(Ledger *ledger, int *period, Error *error)
{
    ledger->report_count++;
    return ledger_period(ledger, NULL, ledger->file_index, period, error);
}

static bool find_job(Ledger *ledger, const char *name, int *job, Error *error)
{
    if (strlen(name) > LIMIT_NAME)
        return FAIL(error, "a name has at most %d bytes", LIMIT_NAME);
    Name room;
    int known = (int)ledger->job_index.count;
    *job = ledger_number(ledger, &ledger->job_index, name_normal(name, &room), error);
    if (*job < 0 || !GROW(ledger->jobs, ledger->job_room, *job + 1, error))
        return false;
    if (*job == known)
        ledger->jobs[known] = arena_string(&ledger->arena, name);
    else if (strcmp(name, ledger->jobs[*job]) != 0)
        ledger_remark(ledger,
                      "Names that differ only in Unicode's form or a no-break space were merged",
                      "the first spelling is kept");
    return arena_ok(&ledger->arena, error);
}

bool ledger_add(Ledger *ledger, const char *job, int period, double size, Error *error)
{
    int number;
    if (ledger->run_count > 0 && (period < 0) != (ledger->runs[0].period < 0))
        return FAIL(error, "some of the files have periods and some have none");
    if (!(size >= 0 && size <= LIMIT_SIZE))
        return FAIL(error, "a size lies from 0 to %g, and cannot be %g", LIMIT_SIZE, size);
    if (!find_job(ledger, job, &number, error) ||
        !GROW(ledger->runs, ledger->run_room, ledger->run_count + 1, error))
        return false;
    ledger->runs[ledger->run_count++] = (Run){number, period, size, ledger->unit};
    return true;
}

void ledger_clear_runs(Ledger *ledger)
{
    name_index_free(&ledger->job_index);
    ledger->job_index = (NameIndex){0};
    ledger->run_count = 0;
}

static void tally(Ledger *ledger, const char *text, const char *remedy, size_t line)
{
    int i = 0;
    while (i < ledger->tally_count && strcmp(ledger->tallies[i].text, text) != 0)
        i++;
    if (i == ledger->tally_count)
        ledger->tallies[ledger->tally_count++] =
            (RowCount){text, remedy, 0, line, ledger->file_index};
    ledger->tallies[i].rows++;
}

bool ledger_skip(Ledger *ledger, const char *reason, size_t line)
{
    tally(ledger, reason, NULL, line);
    return true;
}

void ledger_remark(Ledger *ledger, const char *remark, const char *remedy)
{
    tally(ledger, remark, remedy, 0);
}

void ledger_note(Ledger *ledger, const char *format, ...)
{
    char note[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    char *notes = ledger->notes.text;
    size_t used = strlen(notes);
    if (!strstr(notes, note) && used + strlen(note) + 1 < sizeof ledger->notes.text)
        snprintf(notes + used, sizeof ledger->notes.text - used, "\n%s", note);
}

void ledger_free(Ledger *ledger)
{
    name_index_free(&ledger->job_index);
    name_index_free(&ledger->row_index);
    name_index_free(&ledger->period_index);
    free(ledger->files);
    free(ledger->records);
    free(ledger->jobs);
    free(ledger->periods);
    free(ledger->runs);
    arena_free(&ledger->arena);
}
