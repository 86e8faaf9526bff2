#include "process/throw.h"

#include <math.h>

enum {
    AHEAD = 12, /* balls, by which fetching the loads runs ahead of throwing */
};

bool throw_open(Throw *throwing, const Setup *setup, int rule, uint64_t run, Error *error)
{
    int64_t batch = (int64_t)fmax(setup->batch, 1);
    *throwing = (Throw){.bins = (int)setup->bins,
                        .batch = batch,
                        .left_in_batch = batch,
                        .weighted = *setup->law != '\0',
                        .weights = random_open(setup->seed, STREAM_ARRIVALS, run, 0)};
    throwing->loads = ARENA_NEW(&throwing->arena, double, throwing->bins);
    return arena_ok(&throwing->arena, error) &&
           (!throwing->weighted || setup_law(setup, &throwing->law, &throwing->arena, error)) &&
           chooser_open(&throwing->chooser, &setup->rules[rule], throwing->loads, throwing->bins,
                        (ChooserOptions){setup->seed, run, batch > 1}, error);
}

void throw_close(Throw *throwing)
{
    chooser_close(&throwing->chooser);
    arena_free(&throwing->arena);
    *throwing = (Throw){0};
}

double throw_gap(const Throw *throwing)
{
    double gap = throwing->max_load - throwing->total / throwing->bins;
    return gap > 0 ? gap : 0;
}

static void note_gap(Throw *throwing)
{
    double gap = throw_gap(throwing);
    throwing->worst_gap = gap > throwing->worst_gap ? gap : throwing->worst_gap;
}

static void count_in_batch(Throw *throwing, int count)
{
    throwing->left_in_batch -= count;
    if (throwing->left_in_batch > 0)
        return;
    throwing->left_in_batch = throwing->batch;
    note_gap(throwing);
    chooser_refresh(&throwing->chooser);
}

void throw_one(Throw *throwing, BinChoice *choice)
{
    double weight = throwing->weighted ? setup_draw(&throwing->law, &throwing->weights) : 1;
    int bin = chooser_choose(&throwing->chooser, choice);
    throwing->loads[bin] += weight;
    throwing->total += weight;
    throwing->thrown++;
    throwing->max_load =
        throwing->loads[bin] > throwing->max_load ? throwing->loads[bin] : throwing->max_load;
    chooser_placed(&throwing->chooser, bin);
    count_in_batch(throwing, 1);
}

/* Unit balls that see the true loads, from the candidates that are ready. The gap can only peak
 * when the fullest bin grows, which is rare. */
static inline void throw_ready(Throw *throwing, int count, int choices)
{
    Chooser *chooser = &throwing->chooser;
    int(*candidates)[CHOOSER_BLOCK] = chooser->candidates;
    double *loads = throwing->loads;
    double max_load = throwing->max_load;
    int first = chooser->next;
    for (int i = first; i < first + count; i++) {
        /* A whole block at once would stall the processor, with nothing to do meanwhile. */
        for (int j = 0; j < choices && i + AHEAD < CHOOSER_BLOCK; j++)
            __builtin_prefetch(&loads[candidates[j][i + AHEAD]]);
        int bin = candidates[0][i];
        double load = loads[bin];
        for (int j = 1; j < choices; j++) {
            /* Without a branch, which would be guessed wrong half of the time. */
            double other = loads[candidates[j][i]];
            bin += (candidates[j][i] - bin) & -(other < load);
            load = other < load ? other : load;
        }
        loads[bin] = ++load;
        if (load > max_load) {
            throwing->max_load = max_load = load;
            throwing->total = (double)(throwing->thrown + i - first + 1);
            note_gap(throwing);
        }
    }
    chooser->next += count;
    throwing->thrown += count;
    throwing->total = (double)throwing->thrown;
}

/* The same for balls that see the loads of their batch's start, and are all in one batch. */
static void throw_ready_stale(Throw *throwing, int count)
{
    Chooser *chooser = &throwing->chooser;
    int(*candidates)[CHOOSER_BLOCK] = chooser->candidates;
    double max_load = throwing->max_load;
    for (int i = chooser->next; i < chooser->next + count; i++) {
        int bin = candidates[0][i];
        for (int j = 1; j < chooser->rule.choices; j++)
            bin +=
                (candidates[j][i] - bin) & -(chooser->seen[candidates[j][i]] < chooser->seen[bin]);
        double load = ++throwing->loads[bin];
        max_load = load > max_load ? load : max_load;
        chooser_changed(chooser, bin);
    }
    chooser->next += count;
    throwing->max_load = max_load;
    throwing->thrown += count;
    throwing->total = (double)throwing->thrown;
    count_in_batch(throwing, count);
}

void throw_many(Throw *throwing, int64_t count)
{
    const Rule *rule = &throwing->chooser.rule;
    bool plain =
        !throwing->weighted && (rule->form->kind == RULE_GREEDY || rule->form->kind == RULE_LEFT);
    for (; !plain && count > 0; count--)
        throw_one(throwing, NULL);
    while (count > 0) {
        int ready = chooser_ready(&throwing->chooser, throwing->batch > 1 ? CHOOSER_BLOCK : AHEAD);
        ready = count < ready ? (int)count : ready;
        if (throwing->batch > 1) {
            ready = throwing->left_in_batch < ready ? (int)throwing->left_in_batch : ready;
            throw_ready_stale(throwing, ready);
        } else if (rule->choices == 2) {
            /* A constant lets the compiler unroll the usual case. */
            throw_ready(throwing, ready, 2);
        } else {
            throw_ready(throwing, ready, rule->choices);
        }
        count -= ready;
    }
}
