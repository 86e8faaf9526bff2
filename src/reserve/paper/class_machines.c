#include "reserve/paper/class_machines.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "reserve/job_run.h"
#include "reserve/paper/portion.h"
#include "reserve/paper/trace.h"

enum {
    JOBS_A_CHECK = 4096,
};

void class_draw(const Smoothing *smoothing, int speed_class, int draws, int job, Random *random,
                Reservation *reservation)
{
    for (int draw = 0; draw < draws; draw++) {
        int64_t piece = random_below(random, smoothing->classes[speed_class].count);
        reservation_add(reservation, job, smoothing_real_machine(smoothing, speed_class, piece));
    }
}

void classes_draw_pairs(const Smoothing *smoothing, ClassSet classes, int job, Random *random,
                        Reservation *reservation)
{
    for (int speed_class = 0; speed_class < smoothing->class_count; speed_class++) {
        if (class_set_has(classes, speed_class))
            class_draw(smoothing, speed_class, 2, job, random, reservation);
    }
}

/* A piece's load, as its bits: they are in the same order, and compare without a branch. */
typedef struct {
    uint64_t load;
    uint64_t piece; /* breaks ties */
} Player;

/* The pieces of one class in a knockout tournament, which the lightest wins. */
typedef struct {
    int count;
    int *machines;  /* by piece */
    Player *losers; /* by match: match i is between the winners of 2i and 2i + 1 */
    Player winner;
} Tournament;

/* Lists a class's first `count` pieces: one of each real machine, and from then on of each in
 * proportion to its speed. So ties between empty pieces go across real machines. */
static void list_pieces(const Smoothing *smoothing, const SpeedClass *members, int *pieces,
                        int count)
{
    const SpeedLevel *levels = &smoothing->levels[members->first_level];
    int listed = 0;
    for (int64_t round = 0; listed < count; round++) {
        for (int level = 0; level < members->levels; level++) {
            if (round % (int64_t)(levels[0].speed / levels[level].speed) != 0)
                break;
            const int *machines = smoothing->order + levels[level].first;
            for (int index = 0; index < levels[level].machines && listed < count; index++)
                pieces[listed++] = machines[index];
        }
    }
}

/* Plays a match between empty pieces, and all that lead to it. The pieces follow the matches. */
static Player first_winner(Tournament *tournament, int match)
{
    if (match >= tournament->count)
        return (Player){0, match - tournament->count};
    Player one = first_winner(tournament, 2 * match);
    Player other = first_winner(tournament, 2 * match + 1);
    tournament->losers[match] = one.piece < other.piece ? other : one;
    return one.piece < other.piece ? one : other;
}

/* The winner plays its matches again. Unlike a heap's, that path is known from the start, so the
 * processor fetches it all at once. Returns the machine that got the load. */
static int load_lightest(Tournament *tournament, double size)
{
    Player player = tournament->winner;
    int piece = (int)player.piece;
    double load;
    memcpy(&load, &player.load, sizeof load);
    load += size;
    memcpy(&player.load, &load, sizeof load);
    for (size_t match = (size_t)(tournament->count + piece) / 2; match > 0; match /= 2) {
        Player rival = tournament->losers[match];
        uint64_t loses = -(uint64_t)(rival.load < player.load + (rival.piece < player.piece));
        Player change = {(rival.load ^ player.load) & loses, (rival.piece ^ player.piece) & loses};
        tournament->losers[match] = (Player){rival.load ^ change.load, rival.piece ^ change.piece};
        player = (Player){player.load ^ change.load, player.piece ^ change.piece};
    }
    tournament->winner = player;
    return tournament->machines[piece];
}

/* Lists the jobs that have the class, as runs with one expected truncated size. */
static int list_runs(const Plan *plan, int speed_class, JobRun *runs, int *job_count)
{
    const ClassSet *classes = plan->lp->classes;
    int count = 0;
    for (int index = 0; index < plan->instance->block_count; index++) {
        const JobBlock *block = &plan->instance->blocks[index];
        for (int job = block->first; job < block->first + block->count; job++) {
            if (!class_set_has(classes[job], speed_class))
                continue;
            ++*job_count;
            if (job > block->first && classes[job] == classes[job - 1]) {
                runs[count - 1].count++;
                continue;
            }
            Portion portion = portion_of(plan, &block->law, classes[job], speed_class);
            runs[count++] = (JobRun){portion.mean, job, 1};
        }
    }
    return count;
}

/* The lemma allows any order. Largest first balances best; jobs that add no load count as going
 * before the others, while every piece is a lightest one, so that they can take turns. */
static bool choose_pieces(Tournament *tournament, const JobRun *runs, int run_count, int *chosen,
                          const Task *task, Error *error)
{
    int placed = 0;
    for (; run_count > 0 && runs[run_count - 1].mean == 0; run_count--) {
        const JobRun *run = &runs[run_count - 1];
        for (int job = run->first; job < run->first + run->count; job++)
            chosen[job] = tournament->machines[placed++ % tournament->count];
    }
    tournament->winner = first_winner(tournament, 1);
    for (const JobRun *run = runs; run < runs + run_count; run++) {
        for (int job = run->first; job < run->first + run->count; job++) {
            chosen[job] = load_lightest(tournament, run->mean);
            if (++placed % JOBS_A_CHECK == 0 && !task_continue(task, error))
                return false;
        }
    }
    return true;
}

static bool trace_choices(PlanTrace *trace, int speed_class, const JobRun *runs, int run_count,
                          const int *chosen, Error *error)
{
    for (const JobRun *run = runs; run < runs + run_count; run++) {
        for (int job = run->first; job < run->first + run->count; job++) {
            if (!bookings_add(&trace->greedy, (Booking){job, chosen[job], speed_class, run->mean},
                              error))
                return false;
        }
    }
    return true;
}

/* The reservation is filled last, in the jobs' own order, which the cache can follow. */
static bool fill_class(Plan *plan, int speed_class, JobRun *runs, const Task *task, Error *error)
{
    const SpeedClass *members = &plan->smoothing->classes[speed_class];
    int job_count = 0;
    int run_count = list_runs(plan, speed_class, runs, &job_count);
    int count = members->count < job_count ? (int)members->count : job_count;
    if (count == 0)
        return true;
    Arena arena = {0};
    Tournament tournament = {.count = count,
                             .machines = ARENA_NEW(&arena, int, count),
                             .losers = ARENA_NEW(&arena, Player, count)};
    int *chosen = ARENA_NEW(&arena, int, plan->instance->jobs.count);
    bool ok = arena_ok(&arena, error);
    if (ok) {
        job_runs_sort(runs, run_count);
        list_pieces(plan->smoothing, members, tournament.machines, count);
        ok = choose_pieces(&tournament, runs, run_count, chosen, task, error) &&
             (!plan->options.trace ||
              trace_choices(plan->options.trace, speed_class, runs, run_count, chosen, error));
    }
    for (int job = 0; ok && job < plan->instance->jobs.count; job++)
        if (class_set_has(plan->lp->classes[job], speed_class))
            reservation_add(&plan->reservation, job, chosen[job]);
    arena_free(&arena);
    return ok;
}

bool classes_take_least_loaded(Plan *plan, Task *task, Error *error)
{
    int class_count = plan->smoothing->class_count;
    int width = plan->options.k < class_count ? plan->options.k : class_count;
    JobRun *runs = NEW(JobRun, plan->instance->jobs.count, error);
    bool ok = runs && reservation_init(&plan->reservation, plan->instance, width, error);
    task_begin(task, "choosing machines", class_count);
    for (int speed_class = 0; ok && speed_class < class_count; speed_class++) {
        ok = fill_class(plan, speed_class, runs, task, error);
        task_advance(task, 1);
    }
    free(runs);
    return ok;
}
