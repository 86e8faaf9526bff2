#include "read/history/reports.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "read/folder.h"

/* Report i is period i. Its number is that of its leader, the first report of its run. */
typedef struct {
    int folder;
    int leader;
    int report;
} Member;

typedef struct {
    Ledger *ledger;
    Member *members;    /* by folder, then by leader */
    size_t *first_runs; /* by report, and one past the last */
    int *seen;          /* by job: in how many of the folder's turns so far */
    int *turns;         /* by leader */
    int *shares;        /* by turn: its parts, and then its leader */
    bool uneven;        /* some parts shared no job, and were left apart */
} Grouping;

bool reports_are_asked(const ImportOptions *options)
{
    return options->period &&
           (strcmp(options->period, "file") == 0 || strcmp(options->period, "folder") == 0);
}

static int by_folder_and_leader(const void *left, const void *right)
{
    const Member *a = left;
    const Member *b = right;
    return a->folder != b->folder   ? a->folder - b->folder
           : a->leader != b->leader ? a->leader - b->leader
                                    : a->report - b->report;
}

static bool sort_members(const Grouping *grouping, FolderLevel level, Error *error)
{
    Ledger *ledger = grouping->ledger;
    NameIndex folders = {0};
    int folder = 0;
    for (int i = 0; folder >= 0 && i < ledger->file_count; i++) {
        folder = ledger_number(ledger, &folders, ledger->files[i].folders[level], error);
        grouping->members[i] = (Member){folder, (int)ledger->periods[i].number, i};
    }
    name_index_free(&folders);
    qsort(grouping->members, ledger->file_count, sizeof(Member), by_folder_and_leader);
    return folder >= 0;
}

/* The most that `seen` holds for a job of these reports, or -1 if they have none. Unless `value`
 * is negative, it then holds that for them all. */
static int swap_seen(const Grouping *grouping, const Member *first, const Member *end, int value)
{
    int most = -1;
    for (; first < end; first++) {
        const size_t *range = grouping->first_runs + first->report;
        for (size_t run = range[0]; run < range[1]; run++) {
            int *seen = &grouping->seen[grouping->ledger->runs[run].job];
            most = *seen > most ? *seen : most;
            *seen = value < 0 ? *seen : value;
        }
    }
    return most;
}

/* A part is the reports with one leader. Each takes the first turn after all of its jobs' last.
 * Returns the number of turns. */
static int assign_turns(const Grouping *grouping, const Member *first, const Member *end)
{
    int count = 0;
    for (const Member *part = first, *next = first; part < end; part = next) {
        while (next < end && next->leader == part->leader)
            next++;
        int turn = swap_seen(grouping, part, next, -1);
        swap_seen(grouping, part, next, turn + 1);
        grouping->turns[part->leader] = turn < 0 ? 0 : turn;
        if (turn == count)
            grouping->shares[count++] = 0;
        if (turn >= 0)
            grouping->shares[turn]++;
    }
    swap_seen(grouping, first, end, 0);
    return count;
}

/* Turns are runs only if each has as many parts: one run, or the same shards again and again. */
static void join_disjoint(Grouping *grouping, const Member *first, const Member *end)
{
    int count = assign_turns(grouping, first, end);
    for (int turn = 1; turn < count; turn++) {
        if (grouping->shares[turn] != grouping->shares[0]) {
            grouping->uneven = true;
            return;
        }
    }
    if (count == 0 || (count > 1 && grouping->shares[0] == 1))
        return;
    memset(grouping->shares, -1, count * sizeof(int));
    for (; first < end; first++) {
        int *leader = &grouping->shares[grouping->turns[first->leader]];
        *leader = *leader < 0 ? first->leader : *leader;
        grouping->ledger->periods[first->report].number = *leader;
    }
}

static void join_all(Grouping *grouping, const Member *first, const Member *end)
{
    for (const Member *member = first; member < end; member++)
        grouping->ledger->periods[member->report].number = first->leader;
}

typedef void Join(Grouping *grouping, const Member *first, const Member *end);

static bool join_in_folders(Grouping *grouping, FolderLevel level, Join *join, Error *error)
{
    if (!sort_members(grouping, level, error))
        return false;
    const Member *end = grouping->members + grouping->ledger->file_count;
    for (const Member *first = grouping->members, *next = first; first < end; first = next) {
        while (next < end && next->folder == first->folder)
            next++;
        join(grouping, first, next);
    }
    return true;
}

static bool guess_runs(Grouping *grouping, Error *error)
{
    const Ledger *ledger = grouping->ledger;
    for (size_t run = 0; run < ledger->run_count; run++)
        grouping->first_runs[ledger->runs[run].period + 1]++;
    for (int i = 0; i < ledger->file_count; i++)
        grouping->first_runs[i + 1] += grouping->first_runs[i];
    for (FolderLevel level = 0; level < FOLDER_LEVELS; level++)
        if (!join_in_folders(grouping, level, join_disjoint, error))
            return false;
    return true;
}

static void note_order(Ledger *ledger)
{
    const char *last = ledger->files[0].path;
    for (int i = 1; i < ledger->file_count; i++) {
        const char *path = ledger->files[i].path;
        if (ledger->periods[i].number != i)
            continue;
        if (folder_compare(last, path) > 0) {
            ledger_note(ledger,
                        "The periods are in the order given, which is not the names' natural one "
                        "(%.150s is before %.150s): a folder is read in natural order.",
                        last, path);
            return;
        }
        last = path;
    }
}

static void note_guess(const Grouping *grouping)
{
    Ledger *ledger = grouping->ledger;
    int runs = 0;
    for (int i = 0; i < ledger->file_count; i++)
        runs += ledger->periods[i].number == i;
    if (runs < ledger->file_count)
        ledger_note(ledger,
                    "Reports of one folder, or of Maven's modules, that share no test are one run, "
                    "so %s made %s: "
                    "--period file or --period folder changes that.",
                    text_counted(ledger->file_count, "report").text,
                    text_counted(runs, "period").text);
    else if (runs > 1)
        ledger_note(ledger, "Each report was taken for a run%s: --period folder joins a folder's.",
                    grouping->uneven ? ", though some share no test" : "");
}

bool reports_group(Ledger *ledger, Error *error)
{
    const char *asked = ledger->options->period;
    int count = ledger->file_count;
    if (ledger->report_count == 0)
        return true;
    if (ledger->report_count != count)
        return FAIL(error, "some of the files have a column \"%s\" and some have none", asked);
    Arena arena = {0};
    Grouping grouping = {ledger,
                         ARENA_NEW(&arena, Member, count),
                         ARENA_NEW(&arena, size_t, count + 1),
                         ARENA_NEW(&arena, int, ledger->job_index.count + 1),
                         ARENA_NEW(&arena, int, count),
                         ARENA_NEW(&arena, int, count),
                         false};
    bool ok = arena_ok(&arena, error) &&
              (!asked ? guess_runs(&grouping, error)
                      : strcmp(asked, "folder") != 0 ||
                            join_in_folders(&grouping, FOLDER_RUN, join_all, error));
    if (ok && !asked)
        note_guess(&grouping);
    note_order(ledger);
    arena_free(&arena);
    return ok;
}
