#include "process/live.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "process/queues.h"
#include "process/throw.h"
#include "process/waits.h"

enum {
    BETWEEN_CHECKS = 1 << 15,
    LEAST_SCALE = 4,
    LEAST_BASE = 10,
};

struct Live {
    Setup setup;
    int64_t thrown;
    double last_weight;
    double scale;
    BinChoice choices[LIVE_RULES];
    Throw throws[LIVE_RULES];
    GapHistory history;
    Queues queues[LIVE_RULES];
    Waits waits[LIVE_RULES];
};

static bool is_throw(const Live *live)
{
    return live->setup.process == PROCESS_THROW;
}

Live *live_open(const Setup *setup, uint64_t run, Error *error)
{
    Live *live = NEW(Live, 1, error);
    if (!live)
        return NULL;
    live->setup = *setup;
    live->history.stride = (int64_t)fmax(setup->batch, 1);
    live->history.count = 1;
    for (int rule = 0; rule < setup->rule_count; rule++) {
        if (is_throw(live) ? !throw_open(&live->throws[rule], setup, rule, run, error)
                           : !queues_open(&live->queues[rule], setup, rule, run, error)) {
            live_close(live);
            return NULL;
        }
        live->waits[rule].unit = live->queues[rule].service.mean;
    }
    return live;
}

void live_close(Live *live)
{
    for (int rule = 0; live && rule < LIVE_RULES; rule++) {
        throw_close(&live->throws[rule]);
        queues_close(&live->queues[rule]);
    }
    free(live);
}

bool live_change(Live *live, const Setup *setup, Error *error)
{
    live->setup = *setup;
    memset(live->waits, 0, sizeof live->waits);
    for (int rule = 0; rule < setup->rule_count; rule++) {
        live->waits[rule].unit = live->queues[rule].service.mean;
        live->choices[rule].count = 0;
        if (!queues_change(&live->queues[rule], setup, rule, error))
            return false;
    }
    return true;
}

static void note_gaps(Live *live)
{
    GapHistory *history = &live->history;
    for (int rule = 0; rule < live->setup.rule_count; rule++)
        history->gaps[rule][history->count] = throw_gap(&live->throws[rule]);
    if (history->count++ < LIVE_GAPS)
        return;
    history->count = LIVE_GAPS / 2 + 1;
    history->stride *= 2;
    for (int rule = 0; rule < live->setup.rule_count; rule++)
        for (int i = 0; i < history->count; i++)
            history->gaps[rule][i] = history->gaps[rule][2 * i];
}

/* Stops at the next ball whose gap is noted. */
static void throw_some(Live *live, int64_t count)
{
    int64_t to_note = live->history.count * live->history.stride - live->thrown;
    count = count < to_note ? count : to_note;
    for (int rule = 0; rule < live->setup.rule_count; rule++) {
        Throw *throwing = &live->throws[rule];
        throw_many(throwing, count - 1);
        double before = throwing->total;
        throw_one(throwing, &live->choices[rule]);
        live->last_weight = throwing->total - before;
    }
    live->thrown += count;
    if (count == to_note)
        note_gaps(live);
}

static bool queue_some(Live *live, int64_t count, Error *error)
{
    Arrival arrival = {0};
    for (int rule = 0; rule < live->setup.rule_count; rule++) {
        for (int64_t job = 0; job < count; job++) {
            if (!queues_arrive(&live->queues[rule], &arrival, error))
                return false;
            waits_add(&live->waits[rule], arrival.time_in_system);
        }
        live->choices[rule] = arrival.choice;
    }
    live->thrown += count;
    live->last_weight = 1;
    return true;
}

bool live_advance(Live *live, int64_t count, const Task *task, Error *error)
{
    for (int64_t end = live->thrown + count; live->thrown < end;) {
        int64_t some = end - live->thrown < BETWEEN_CHECKS ? end - live->thrown : BETWEEN_CHECKS;
        if (!task_continue(task, error))
            return false;
        if (is_throw(live))
            throw_some(live, some);
        else if (!queue_some(live, some, error))
            return false;
    }
    return true;
}

void live_await(Live *live)
{
    for (int rule = 0; !is_throw(live) && rule < live->setup.rule_count; rule++)
        queues_pass(&live->queues[rule], live->queues[rule].next_arrival);
}

static const double *loads_of(const Live *live, int rule)
{
    return is_throw(live) ? live->throws[rule].loads : live->queues[rule].lengths;
}

/* Among many balls only the tops of the bins differ, so a round base is cut off. The scale grows
 * with room to spare, and shrinks late, so that the picture holds still. */
static void choose_scale(Live *live, LiveFrame *frame)
{
    double lowest = INFINITY;
    double highest = 0;
    for (int rule = 0; rule < live->setup.rule_count; rule++) {
        const double *loads = loads_of(live, rule);
        double fullest = 0;
        for (int bin = 0, bins = (int)live->setup.bins; bin < bins; bin++) {
            lowest = loads[bin] < lowest ? loads[bin] : lowest;
            fullest = loads[bin] > fullest ? loads[bin] : fullest;
        }
        frame->rules[rule].fullest = fullest;
        highest = fmax(highest, fullest);
    }
    double unit = live->throws->weighted ? live->throws->law.mean : 1;
    if (is_throw(live) && lowest >= LEAST_BASE * unit) {
        double step = pow(10, floor(log10(fmax(highest - lowest, LEAST_BASE * unit) / 2)));
        frame->base = step * floor(lowest / step);
    }
    double needed = fmax((highest - frame->base) / unit, LEAST_SCALE);
    if (needed > live->scale || needed < live->scale / 3)
        live->scale = needed <= 2 * LEAST_SCALE ? ceil(needed) : ceil(1.25 * needed);
    frame->scale = live->scale * unit;
}

static bool *find_herded(const Queues *queues, Arena *arena)
{
    const double *seen = queues->chooser.seen;
    bool *herded = ARENA_NEW(arena, bool, queues->servers);
    double least = INFINITY;
    for (int server = 0; server < queues->servers; server++)
        least = fmin(least, seen[server]);
    for (int server = 0; herded && server < queues->servers; server++)
        herded[server] = seen[server] == least;
    return herded;
}

static void show_queues(const Live *live, int rule, LiveFrame *frame)
{
    const Waits *waits = &live->waits[rule];
    const Queues *queues = &live->queues[rule];
    RuleFrame *shown = &frame->rules[rule];
    frame->measured = waits->count;
    if (waits->count == 0)
        return;
    shown->mean_wait = waits->sum / (double)waits->count;
    shown->p99_wait = waits_time(waits, waits_cell(waits, 0.99) + 0.5);
    if (live->setup.stale > 0 && live->setup.rules[rule].form->kind == RULE_SHORTEST)
        shown->herded = find_herded(queues, &frame->arena);
}

LiveFrame *live_frame(Live *live, Error *error)
{
    LiveFrame *frame = NEW(LiveFrame, 1, error);
    if (!frame)
        return NULL;
    int bins = (int)live->setup.bins;
    frame->setup = live->setup;
    frame->thrown = live->thrown;
    frame->last_weight = live->last_weight;
    frame->mean_load = live->throws->total / bins;
    frame->history = live->history;
    choose_scale(live, frame);
    for (int rule = 0; rule < live->setup.rule_count; rule++) {
        RuleFrame *shown = &frame->rules[rule];
        const double *loads = loads_of(live, rule);
        shown->choice = live->choices[rule];
        shown->heights = ARENA_NEW(&frame->arena, double, bins);
        for (int bin = 0; shown->heights && bin < bins; bin++)
            shown->heights[bin] = loads[bin] - frame->base;
        if (is_throw(live))
            shown->gap = throw_gap(&live->throws[rule]);
        else
            show_queues(live, rule, frame);
    }
    if (arena_ok(&frame->arena, error))
        return frame;
    live_frame_free(frame);
    return NULL;
}

void live_frame_free(LiveFrame *frame)
{
    if (frame)
        arena_free(&frame->arena);
    free(frame);
}
