#include "reserve/class_machines.h"

#include <stdlib.h>

#include "base/memory.h"
#include "reserve/job_run.h"
#include "reserve/portion.h"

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

typedef struct {
    double load;
    int turn; /* breaks ties */
    int machine;
} Piece;

/* Lists a class's first `count` pieces: one of each real machine, and from then on of each in
 * proportion to its speed. So ties between empty pieces go across real machines. */
static void list_pieces(const Smoothing *smoothing, const SpeedClass *members, Piece *pieces,
                        int count)
{
    const SpeedLevel *levels = &smoothing->levels[members->first_level];
    int listed = 0;
    for (int64_t round = 0; listed < count; round++) {
        for (int level = 0; level < members->levels; level++) {
            if (round % (int64_t)(levels[0].speed / levels[level].speed) != 0)
                break;
            const int *machines = smoothing->order + levels[level].first;
            for (int index = 0; index < levels[level].machines && listed < count; index++) {
                pieces[listed] = (Piece){.turn = listed, .machine = machines[index]};
                listed++;
            }
        }
    }
}

static inline bool is_lighter(const Piece *a, const Piece *b)
{
    return (a->load < b->load) | ((a->load == b->load) & (a->turn < b->turn));
}

/* The pieces are a binary heap, with the lightest first. */
static void load_lightest(Piece *pieces, int count, double load)
{
    Piece sinking = pieces[0];
    sinking.load += load;
    int place = 0;
    for (int child = 1; child < count; child = 2 * place + 1) {
        child += child + 1 < count && is_lighter(&pieces[child + 1], &pieces[child]);
        if (!is_lighter(&pieces[child], &sinking))
            break;
        pieces[place] = pieces[child];
        place = child;
    }
    pieces[place] = sinking;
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
static bool fill_class(Plan *plan, int speed_class, JobRun *runs, Piece *pieces, Task *task,
                       Error *error)
{
    const SpeedClass *members = &plan->smoothing->classes[speed_class];
    int job_count = 0;
    int run_count = list_runs(plan, speed_class, runs, &job_count);
    int piece_count = members->count < job_count ? (int)members->count : job_count;
    if (piece_count == 0)
        return true;
    job_runs_sort(runs, run_count);
    list_pieces(plan->smoothing, members, pieces, piece_count);

    int placed = 0;
    for (; run_count > 0 && runs[run_count - 1].mean == 0; run_count--) {
        const JobRun *run = &runs[run_count - 1];
        for (int job = run->first; job < run->first + run->count; job++)
            reservation_add(&plan->reservation, job, pieces[placed++ % piece_count].machine);
    }
    for (const JobRun *run = runs; run < runs + run_count; run++) {
        for (int job = run->first; job < run->first + run->count; job++) {
            reservation_add(&plan->reservation, job, pieces[0].machine);
            load_lightest(pieces, piece_count, run->mean);
            if (++placed % JOBS_A_CHECK == 0 && !task_continue(task, error))
                return false;
        }
    }
    return true;
}

bool classes_take_least_loaded(Plan *plan, Task *task, Error *error)
{
    int class_count = plan->smoothing->class_count;
    int width = plan->options.k < class_count ? plan->options.k : class_count;
    JobRun *runs = NEW(JobRun, plan->instance->jobs.count, error);
    Piece *pieces = NEW(Piece, plan->instance->jobs.count, error);
    bool ok = runs && pieces && reservation_init(&plan->reservation, plan->instance, width, error);
    task_begin(task, "choosing machines", class_count);
    for (int speed_class = 0; ok && speed_class < class_count; speed_class++) {
        ok = fill_class(plan, speed_class, runs, pieces, task, error);
        task_advance(task, 1);
    }
    free(runs);
    free(pieces);
    return ok;
}
