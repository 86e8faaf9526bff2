#include "reserve/copies/score.h"

#include <math.h>
#include <string.h>

#include "reserve/copies/kernel.h"
#include "reserve/job_run.h"

enum {
    SWEEPS = 4,
    MACHINES_A_STALE_MOVE = 32,
};

/* Pairs overshoot their level by this factor, which carries a surplus down a chain sooner. */
static const float BOOST = 1.5F;

/* A move is dropped once it is behind by the root of this many standard errors. */
static const double HOPELESS = 0.8;

static const float TINY = 1e-20F;
static const double SLOWEST = 1e-9; /* of the total speed; slower machines count as this */

/* About the nanoseconds that each takes; all but the first, for one batch. */
static const double MOVE_WORK = 260;
static const double BATCH_WORK = 55;
static const double TERM_WORK = 11;
static const double MACHINE_WORK = 12;
static const double PART_WORK = 11;

bool score_init(Score *score, Layout *layout, const Batches *batches, SplitRule split, Error *error)
{
    const Instance *instance = layout->instance;
    int jobs = instance->jobs.count;
    int machines = instance->machines.count;
    int room = layout->held.first[jobs];
    *score = (Score){.layout = layout, .batches = batches, .split = split};
    Arena *arena = &score->arena;
    score->speeds = ARENA_NEW(arena, float, machines);
    score->paces = ARENA_NEW(arena, float, machines);
    score->order = ARENA_NEW(arena, int, jobs);
    score->free_jobs = ARENA_NEW(arena, int, jobs);
    score->fixed = lanes_new(arena, (size_t)batches->count * machines);
    score->costs = lanes_new(arena, batches->count);
    score->tried = lanes_new(arena, batches->count);
    score->scales = lanes_new(arena, batches->count);
    score->powers = lanes_new(arena, batches->count);
    score->terms = ARENA_NEW(arena, Term, 2 * (size_t)room);
    score->loads = lanes_new(arena, machines);
    score->parts = lanes_new(arena, split == SPLIT_EVEN ? 0 : room);
    JobRun *runs = ARENA_NEW(arena, JobRun, jobs);
    if (!arena_ok(arena, error))
        return false;
    for (int machine = 0; machine < machines; machine++) {
        double speed = fmax(instance->speeds[machine] / instance->total_speed, SLOWEST);
        score->speeds[machine] = (float)speed;
        score->paces[machine] = (float)(1 / speed);
    }
    for (int job = 0; job < jobs; job++)
        runs[job] = (JobRun){layout->means[job], job, 1};
    if (split != SPLIT_EVEN)
        job_runs_sort(runs, jobs);
    for (int job = 0; job < jobs; job++)
        score->order[job] = runs[job].first;
    return true;
}

void score_free(Score *score)
{
    arena_free(&score->arena);
}

static const Lanes *sizes_in(const Score *score, int batch)
{
    return score->batches->sizes + (size_t)batch * score->layout->held.job_count;
}

static Lanes *fixed_in(const Score *score, int batch)
{
    return score->fixed + (size_t)batch * score->layout->held.machine_count;
}

static bool is_free(const Score *score, int job)
{
    return score->split != SPLIT_EVEN && score->layout->held.counts[job] > 1;
}

static void list_free_jobs(Score *score)
{
    const Reservation *held = &score->layout->held;
    score->free_count = score->free_copies = 0;
    for (int i = 0; score->split != SPLIT_EVEN && i < held->job_count; i++) {
        int count = held->counts[score->order[i]];
        score->free_jobs[score->free_count] = score->order[i];
        score->free_count += count > 1;
        score->free_copies += count > 1 ? count : 0;
    }
    score->work += score->split == SPLIT_EVEN ? 0 : held->job_count;
}

/* The power of a ratio, kept within the range of a float. */
KERNEL_PART void take_power(const Score *score, Lanes *value, bool may_be_large)
{
    static const float limits[] = {1e30F, 1e15F, 3e7F, 5000, 64, 8, 2.8F, 1.7F};
    Lanes ratio = *value - 1 / limits[score->squarings];
    ratio = POSITIVE(ratio) + 1 / limits[score->squarings];
    if (may_be_large)
        ratio = LESSER(ratio, EACH(limits[score->squarings]));
    for (int i = 0; i < score->squarings; i++)
        ratio *= ratio;
    *value = ratio;
}

/* The inverse, by short series for the logarithm and the exponential. */
KERNEL_PART void take_root(const Score *score, Lanes *value)
{
    const int32_t root_of_half = 0x3f3504f3;
    LaneBits exponent = ((LaneBits)*value - root_of_half) >> 23;
    Lanes rest = (Lanes)((LaneBits)*value - exponent * (1 << 23));
    Lanes z = (rest - 1) / (rest + 1);
    Lanes y = __builtin_convertvector(exponent, Lanes) * 0.69314718F +
              z * (2 + z * z * (2.0F / 3 + z * z * 0.4F));
    y *= 1.0F / (float)(1 << score->squarings);
    *value = 1 + y * (1 + y * (0.5F + y * (1.0F / 6)));
}

KERNEL_PART void find_fullest(const Lanes *loads, int count, Lanes *fullest)
{
    Lanes most = EACH(TINY);
    for (int machine = 0; machine < count; machine++) {
        Lanes excess = loads[machine] - most;
        most += POSITIVE(excess);
    }
    *fullest = most;
}

KERNEL_PART void add_powers(const Score *score, const Lanes *loads, const Lanes *scale, Lanes *sum)
{
    Lanes total = {0};
    for (int machine = 0; machine < score->layout->held.machine_count; machine++) {
        Lanes power = loads[machine] * *scale;
        take_power(score, &power, false);
        total += power;
    }
    *sum = total;
}

KERNEL_PART void level_pair(const Score *score, const int *machines, Lanes *parts, float boost)
{
    int a = machines[0];
    int b = machines[1];
    float both = score->paces[a] + score->paces[b];
    Lanes flow = (score->loads[a] - score->loads[b]) * (boost / both);
    Lanes kept = parts[0] - flow;
    Lanes other = parts[1] + (parts[0] - POSITIVE(kept));
    other = POSITIVE(other);
    flow = other - parts[1];
    parts[0] -= flow;
    parts[1] = other;
    score->loads[a] -= flow * score->paces[a];
    score->loads[b] += flow * score->paces[b];
}

/* Water-filling. The level is found from above, so the parts are scaled up to the size. */
KERNEL_PART void level_many(const Score *score, const int *machines, int count, const Lanes *size,
                            Lanes *parts)
{
    Lanes *loads = score->loads;
    Lanes work = *size;
    float speed = 0;
    for (int i = 0; i < count; i++) {
        loads[machines[i]] -= parts[i] * score->paces[machines[i]];
        work += loads[machines[i]] * score->speeds[machines[i]];
        speed += score->speeds[machines[i]];
    }
    Lanes level = work * (1 / speed);
    Lanes poured = EACH(TINY);
    Lanes wet = EACH(TINY);
    for (int i = 0; i < count; i++) {
        Lanes depth = (level - loads[machines[i]]) * score->speeds[machines[i]];
        poured += POSITIVE(depth);
        wet += UNLESS_NEGATIVE(depth, EACH(score->speeds[machines[i]]));
    }
    level -= (poured - *size) / wet;
    poured = EACH(0.0F);
    for (int i = 0; i < count; i++) {
        Lanes depth = (level - loads[machines[i]]) * score->speeds[machines[i]];
        parts[i] = POSITIVE(depth) + TINY;
        poured += parts[i];
    }
    Lanes factor = *size / poured;
    for (int i = 0; i < count; i++) {
        parts[i] *= factor;
        loads[machines[i]] += parts[i] * score->paces[machines[i]];
    }
}

/* The whole job goes where it would finish soonest. */
KERNEL_PART void place_whole(const Score *score, const int *machines, int count, const Lanes *size,
                             Lanes *parts)
{
    Lanes *loads = score->loads;
    Lanes soonest = EACH(1 / TINY);
    for (int i = 0; i < count; i++) {
        loads[machines[i]] -= parts[i] * score->paces[machines[i]];
        parts[i] = loads[machines[i]] + *size * score->paces[machines[i]];
        soonest = LESSER(parts[i], soonest);
    }
    Lanes left = *size;
    for (int i = 0; i < count; i++) {
        parts[i] = UNLESS_NEGATIVE(soonest - parts[i], left);
        left -= parts[i];
        loads[machines[i]] += parts[i] * score->paces[machines[i]];
    }
}

KERNEL_PART void spread_evenly(const Score *score, const Lanes *sizes)
{
    const Reservation *held = &score->layout->held;
    Lanes *part = score->parts;
    for (int i = 0; i < score->free_count; i++) {
        int job = score->free_jobs[i];
        const int *machines = reservation_of(held, job);
        float speed = 0;
        for (int place = 0; place < held->counts[job]; place++)
            speed += score->speeds[machines[place]];
        Lanes load = sizes[job] * (1 / speed);
        for (int place = 0; place < held->counts[job]; place++) {
            *part++ = load * score->speeds[machines[place]];
            score->loads[machines[place]] += load;
        }
    }
}

KERNEL_PART void sweep(const Score *score, const Lanes *sizes, float boost)
{
    const Reservation *held = &score->layout->held;
    Lanes *parts = score->parts;
    for (int i = 0; i < score->free_count; i++) {
        int job = score->free_jobs[i];
        int count = held->counts[job];
        if (score->split == SPLIT_NONE)
            place_whole(score, reservation_of(held, job), count, &sizes[job], parts);
        else if (count == 2)
            level_pair(score, reservation_of(held, job), parts, boost);
        else
            level_many(score, reservation_of(held, job), count, &sizes[job], parts);
        parts += count;
    }
}

KERNEL_PART void add_terms(const Score *score, const Lanes *sizes, Lanes *loads)
{
    for (const Term *term = score->terms; term < score->terms + score->term_count; term++)
        loads[term->machine] += sizes[term->job] * term->factor;
}

KERNEL static void try_balanced(Score *score, int batch)
{
    const Lanes *sizes = sizes_in(score, batch);
    int machines = score->layout->held.machine_count;
    memcpy(score->loads, fixed_in(score, batch), machines * sizeof(Lanes));
    add_terms(score, sizes, score->loads);
    spread_evenly(score, sizes);
    for (int i = 1; i <= SWEEPS; i++)
        sweep(score, sizes, i < SWEEPS ? BOOST : 1);
    Lanes fullest;
    Lanes norm;
    find_fullest(score->loads, machines, &fullest);
    Lanes scale = 1 / fullest;
    add_powers(score, score->loads, &scale, &norm);
    take_root(score, &norm);
    score->tried[batch] = norm * fullest * score->batches->weights[batch];
    score->work += BATCH_WORK + MACHINE_WORK * machines + PART_WORK * SWEEPS * score->free_copies;
}

KERNEL_PART void change_powers(const Score *score, int batch, Lanes *sum)
{
    const Lanes *sizes = sizes_in(score, batch);
    const Lanes *fixed = fixed_in(score, batch);
    Lanes others = score->powers[batch];
    Lanes changed = EACH(TINY);
    for (const Term *term = score->terms, *end = term + score->term_count; term < end;) {
        int machine = term->machine;
        Lanes after = fixed[machine];
        Lanes before = after * score->scales[batch];
        for (; term < end && term->machine == machine; term++)
            after += sizes[term->job] * term->factor;
        after *= score->scales[batch];
        take_power(score, &before, false);
        take_power(score, &after, true);
        others -= before;
        changed += after;
    }
    *sum = POSITIVE(others) + changed;
}

KERNEL static void try_even(Score *score, int batch)
{
    Lanes norm;
    change_powers(score, batch, &norm);
    take_root(score, &norm);
    score->tried[batch] = norm / score->scales[batch] * score->batches->weights[batch];
    score->work += BATCH_WORK + TERM_WORK * score->term_count;
}

KERNEL static void renew_powers(Score *score, int batch)
{
    int machines = score->layout->held.machine_count;
    Lanes fullest;
    find_fullest(fixed_in(score, batch), machines, &fullest);
    score->scales[batch] = 1 / fullest;
    add_powers(score, fixed_in(score, batch), &score->scales[batch], &score->powers[batch]);
    Lanes norm = score->powers[batch];
    take_root(score, &norm);
    score->costs[batch] = norm * fullest * score->batches->weights[batch];
    score->work += BATCH_WORK + MACHINE_WORK * machines;
}

KERNEL static void keep_move(Score *score)
{
    bool even = score->split == SPLIT_EVEN;
    bool renew = ++score->stale * MACHINES_A_STALE_MOVE >= score->layout->held.machine_count;
    for (int batch = 0; batch < score->batches->count; batch++) {
        if (even && !renew)
            change_powers(score, batch, &score->powers[batch]);
        add_terms(score, sizes_in(score, batch), fixed_in(score, batch));
        score->costs[batch] = score->tried[batch];
        if (even && renew)
            renew_powers(score, batch);
    }
    score->stale = renew ? 0 : score->stale;
    score->work += TERM_WORK * score->term_count * score->batches->count;
}

/* Keeps the terms in order of machine, and merges those of one job. */
static void add_term(Score *score, Term term)
{
    Term *terms = score->terms;
    int place = score->term_count;
    while (place > 0 && terms[place - 1].machine >= term.machine) {
        Term *other = &terms[--place];
        if (other->machine != term.machine || other->job != term.job)
            continue;
        other->factor += term.factor;
        if (other->factor == 0)
            memmove(other, other + 1, (--score->term_count - place) * sizeof *terms);
        return;
    }
    for (int i = score->term_count++; i > place; i--)
        terms[i] = terms[i - 1];
    terms[place] = term;
}

static void add_job_terms(Score *score, int job, float sign)
{
    const Reservation *held = &score->layout->held;
    for (int i = 0; !is_free(score, job) && i < held->counts[job]; i++) {
        int machine = reservation_of(held, job)[i];
        add_term(score,
                 (Term){machine, job, sign * score->paces[machine] / (float)held->counts[job]});
    }
}

KERNEL static void fill_fixed(Score *score)
{
    int machines = score->layout->held.machine_count;
    memset(score->fixed, 0, (size_t)score->batches->count * machines * sizeof(Lanes));
    for (int job = 0; job < score->layout->held.job_count; job++) {
        score->term_count = 0;
        add_job_terms(score, job, 1);
        for (int batch = 0; batch < score->batches->count; batch++)
            add_terms(score, sizes_in(score, batch), fixed_in(score, batch));
    }
    score->term_count = 0;
}

void score_reset(Score *score, int squarings)
{
    score->squarings = squarings;
    score->cost = 0;
    score->next_batch = 0;
    list_free_jobs(score);
    fill_fixed(score);
    for (int batch = 0; batch < score->batches->count; batch++) {
        if (score->split == SPLIT_EVEN) {
            renew_powers(score, batch);
        } else {
            try_balanced(score, batch);
            score->costs[batch] = score->tried[batch];
        }
        score->cost += lanes_total(&score->costs[batch]);
    }
}

/* What the move adds, as far as the samples that it met can tell. */
KERNEL static double race(Score *score, double allowance)
{
    int batches = score->batches->count;
    int batch = score->next_batch = (score->next_batch + 1) % batches;
    Lanes sums = {0};
    Lanes squares = {0};
    for (int met = 1;; met++, batch = batch + 1 < batches ? batch + 1 : 0) {
        if (score->split == SPLIT_EVEN)
            try_even(score, batch);
        else
            try_balanced(score, batch);
        Lanes change = (score->tried[batch] - score->costs[batch]) * (float)(batches * LANES);
        sums += change;
        squares += change * change;
        if (met < batches && (met & (met - 1)))
            continue;
        double mean = lanes_total(&sums) / (met * LANES);
        double variance = (lanes_total(&squares) / (met * LANES) - mean * mean) / (met * LANES) *
                          (batches - met) / batches;
        double excess = mean - allowance;
        if (met == batches || (excess > 0 && excess * excess > HOPELESS * variance))
            return mean;
    }
}

/* Once for each job of the move. */
static void add_move_terms(Score *score, const Move *move, float sign)
{
    const Edit *edits = move->edits;
    for (int i = 0; i <= move->count; i++) {
        /* In the order: the first slot's old job, its new one, the other slots' old jobs. */
        int job = i == 1 ? edits->after : edits[i - (i > 0)].before;
        bool known = job == NO_JOB || (i > 1 && job == edits->after);
        for (int j = 0; j < i - (i > 1); j++)
            known |= edits[j].before == job;
        if (!known)
            add_job_terms(score, job, sign);
    }
}

bool score_try(Score *score, const Move *move, double allowance, double *change)
{
    bool recounts = move->edits[0].after != move->edits[move->count - 1].before;
    score->term_count = 0;
    add_move_terms(score, move, -1);
    layout_apply(score->layout, move);
    add_move_terms(score, move, 1);
    if (recounts)
        list_free_jobs(score);
    score->work += MOVE_WORK + score->term_count * (double)score->term_count;

    *change = race(score, allowance);
    if (*change < allowance) {
        keep_move(score);
        score->cost += *change;
        return true;
    }
    layout_undo(score->layout, move);
    if (recounts)
        list_free_jobs(score);
    return false;
}
