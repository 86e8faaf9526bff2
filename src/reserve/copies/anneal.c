#include "reserve/copies/anneal.h"

#include <limits.h>
#include <math.h>

#include "reserve/copies/score.h"

enum {
    MOST_BATCHES = 96,
    BLUNT_SQUARINGS = 4, /* in the first half of the stages */
    SHARP_SQUARINGS = 5,
    TRIAL_MOVES = 48,
    MOST_MISSES = 4096, /* proposals in a row that break a limit */
};

static const double MISS_WORK = 60;
static const double DRAW_WORK = 30;       /* for one job in one sample */
static const double DRAW_SHARE = 0.4;     /* of a stage's work, at most */
static const double FEWEST_SHARE = 0.125; /* of the batches, in the first stages */

/* The first heat, as a share of a move's usual effect, given this many moves for each slot. */
static const double HEAT = 0.7;
static const double AMPLE_MOVES = 2000;

int anneal_batches(const Instance *instance, double work)
{
    double each = DRAW_WORK * LANES * (instance->jobs.count + instance->machines.count);
    return (int)fmin(DRAW_SHARE * work / ANNEAL_STAGES / each, MOST_BATCHES);
}

static void note_change(const Annealing *annealing, const Layout *layout, const Move *move,
                        double gain)
{
    OptimizeRecord *record = annealing->record;
    const Edit *first = move->edits;
    const Edit *last = &move->edits[move->count - 1];
    if (last->after == NO_JOB || record->changes_kept == INT_MAX)
        return;
    if (record->changes_kept < OPTIMIZE_MOST_CHANGES)
        record->changes[record->changes_kept] = (OptimizeChange){
            .work = record->work,
            .jobs = move->count - (first->after == NO_JOB) +
                    (last->before != NO_JOB && last->before != first->after),
            .job = last->after,
            .from_machine = move->count > 1 ? layout->machine_of[last[-1].slot] : -1,
            .to_machine = layout->machine_of[last->slot],
            .gain = gain,
        };
    record->changes_kept++;
}

static bool find_move(Score *score, Move *move, const Task *task)
{
    for (int misses = 0; misses < MOST_MISSES && !task_cancelled(task); misses++) {
        bool found = layout_propose(score->layout, move);
        score->work += MISS_WORK * (move->count > 2 ? move->count : 1);
        if (found)
            return true;
    }
    return false;
}

/* The median size of a move's effect. */
static double usual_change(Score *score, double *work, const Task *task)
{
    double changes[TRIAL_MOVES];
    double before = score->work;
    int count = 0;
    for (Move move; count < TRIAL_MOVES && find_move(score, &move, task); count++) {
        score_try(score, &move, -INFINITY, &changes[count]);
        changes[count] = fabs(changes[count]);
    }
    *work = (score->work - before) / fmax(count, 1);
    sort_ascending(changes, count);
    return count ? changes[count / 2] : 0;
}

/* With few moves for each slot there is no time to recover from much heat. */
static double first_heat(const Annealing *annealing, Score *score, const Task *task)
{
    double each;
    double change = usual_change(score, &each, task);
    double moves = annealing->work / fmax(each, 1) / score->layout->slot_count;
    return change * HEAT * fmin(1, moves / AMPLE_MOVES);
}

static bool run_stage(Annealing *annealing, Score *score, int stage, const Task *task, Error *error)
{
    double left = 1 - stage / (ANNEAL_STAGES - 1.0);
    score_reset(score, stage < ANNEAL_STAGES / 2 ? BLUNT_SQUARINGS : SHARP_SQUARINGS);
    if (stage == 0)
        annealing->heat = first_heat(annealing, score, task);
    double heat = annealing->heat * left * left * left;
    OptimizeRecord *record = annealing->record;
    Move move;
    while (score->work < annealing->work / ANNEAL_STAGES && find_move(score, &move, task)) {
        double luck = layout_roll(score->layout, 1024) / 1024.0;
        double change;
        record->changes_tried += record->changes_tried < INT_MAX;
        if (score_try(score, &move, heat * luck * luck, &change) && change < 0)
            note_change(annealing, score->layout, &move, -change / (score->cost - change));
    }
    return task_continue(task, error);
}

bool anneal_stage(Annealing *annealing, int stage, const Task *task, Error *error)
{
    Batches *batches = annealing->batches;
    int round = annealing->run * ANNEAL_STAGES + stage;
    double share = (stage + 1.0) / ANNEAL_STAGES;
    int count = (int)ceil(batches->most_batches * fmax(share * share, FEWEST_SHARE));
    batches_draw(batches, count, annealing->seed, round);
    Layout layout;
    Score score = {0};
    bool ok =
        layout_init(&layout, batches->instance, annealing->reservation, annealing->width, error) &&
        score_init(&score, &layout, batches, annealing->split, error);
    if (ok) {
        Random random = random_open(annealing->seed, STREAM_COPIES, round, 2);
        layout.dice = random_bits(&random);
        layout.drops = annealing->drops;
        ok = run_stage(annealing, &score, stage, task, error);
        Reservation start = *annealing->reservation;
        *annealing->reservation = layout.held;
        layout.held = start;
    }
    score_free(&score);
    layout_free(&layout);
    return ok;
}
