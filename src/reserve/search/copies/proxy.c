#include "reserve/search/copies/proxy.h"

#include <math.h>
#include <string.h>

#include "reserve/job_run.h"

enum {
    SWEEPS = 4,
    MACHINES_A_STALE_CHANGE = 32,
};

/* Pairs overshoot their level by this factor, which carries a surplus down a chain sooner. */
static const float BOOST = 1.5F;

/* A change is dropped once it is behind by the root of this many standard errors. */
static const double HOPELESS = 0.8;

static const float TINY = 1e-20F;
static const double SLOWEST = 1e-9; /* of the total speed; slower machines count as this */

/* About the nanoseconds that each takes; all but the first, for one batch. */
static const double CHANGE_WORK = 260;
static const double BATCH_WORK = 55;
static const double TERM_WORK = 11;
static const double MACHINE_WORK = 12;
static const double PART_WORK = 11;

bool proxy_init(Proxy *proxy, Layout *layout, const Batches *batches, SplitRule split, Error *error)
{
    const Instance *instance = layout->instance;
    int jobs = instance->jobs.count;
    int machines = instance->machines.count;
    int room = layout->held.first[jobs];
    *proxy = (Proxy){.layout = layout, .batches = batches, .split = split};
    Arena *arena = &layout->arena;
    proxy->speeds = ARENA_NEW(arena, float, machines);
    proxy->paces = ARENA_NEW(arena, float, machines);
    proxy->order = ARENA_NEW(arena, int, jobs);
    proxy->free_jobs = ARENA_NEW(arena, int, jobs);
    proxy->fixed = lanes_new(arena, (size_t)batches->count * machines);
    proxy->costs = lanes_new(arena, batches->count);
    proxy->tried = lanes_new(arena, batches->count);
    proxy->scales = lanes_new(arena, batches->count);
    proxy->powers = lanes_new(arena, batches->count);
    proxy->terms = ARENA_NEW(arena, Term, 2 * (size_t)room);
    proxy->loads = lanes_new(arena, machines);
    proxy->parts = lanes_new(arena, split == SPLIT_EVEN ? 0 : room);
    JobRun *runs = ARENA_NEW(arena, JobRun, jobs);
    if (!arena_ok(arena, error))
        return false;
    for (int machine = 0; machine < machines; machine++) {
        double speed = fmax(instance->speeds[machine] / instance->total_speed, SLOWEST);
        proxy->speeds[machine] = (float)speed;
        proxy->paces[machine] = (float)(1 / speed);
    }
    for (int job = 0; job < jobs; job++)
        runs[job] = (JobRun){layout->means[job], job, 1};
    if (split != SPLIT_EVEN)
        job_runs_sort(runs, jobs);
    for (int job = 0; job < jobs; job++)
        proxy->order[job] = runs[job].first;
    return true;
}

static const Lanes *sizes_in(const Proxy *proxy, int batch)
{
    return proxy->batches->sizes + (size_t)batch * proxy->layout->held.job_count;
}

static Lanes *fixed_in(const Proxy *proxy, int batch)
{
    return proxy->fixed + (size_t)batch * proxy->layout->held.machine_count;
}

static bool is_free(const Proxy *proxy, int job)
{
    return proxy->split != SPLIT_EVEN && proxy->layout->held.counts[job] > 1;
}

static void list_free_jobs(Proxy *proxy)
{
    const Reservation *held = &proxy->layout->held;
    proxy->free_count = proxy->free_copies = 0;
    for (int i = 0; proxy->split != SPLIT_EVEN && i < held->job_count; i++) {
        int count = held->counts[proxy->order[i]];
        proxy->free_jobs[proxy->free_count] = proxy->order[i];
        proxy->free_count += count > 1;
        proxy->free_copies += count > 1 ? count : 0;
    }
    proxy->work += proxy->split == SPLIT_EVEN ? 0 : held->job_count;
}

/* The power of a ratio, kept within the range of a float. */
VECTOR_INLINE void take_power(const Proxy *proxy, Lanes *value, bool may_be_large)
{
    static const float limits[] = {1e30F, 1e15F, 3e7F, 5000, 64, 8, 2.8F, 1.7F};
    Lanes ratio = *value - 1 / limits[proxy->squarings];
    ratio = POSITIVE(ratio) + 1 / limits[proxy->squarings];
    if (may_be_large)
        ratio = LESSER(ratio, EACH(limits[proxy->squarings]));
    for (int i = 0; i < proxy->squarings; i++)
        ratio *= ratio;
    *value = ratio;
}

/* The inverse, by short series for the logarithm and the exponential. */
VECTOR_INLINE void take_root(const Proxy *proxy, Lanes *value)
{
    const int32_t root_of_half = 0x3f3504f3;
    LaneBits exponent = ((LaneBits)*value - root_of_half) >> 23;
    Lanes rest = (Lanes)((LaneBits)*value - exponent * (1 << 23));
    Lanes z = (rest - 1) / (rest + 1);
    Lanes y = __builtin_convertvector(exponent, Lanes) * 0.69314718F +
              z * (2 + z * z * (2.0F / 3 + z * z * 0.4F));
    y *= 1.0F / (float)(1 << proxy->squarings);
    *value = 1 + y * (1 + y * (0.5F + y * (1.0F / 6)));
}

VECTOR_INLINE void find_fullest(const Lanes *loads, int count, Lanes *fullest)
{
    Lanes most = EACH(TINY);
    for (int machine = 0; machine < count; machine++) {
        Lanes excess = loads[machine] - most;
        most += POSITIVE(excess);
    }
    *fullest = most;
}

VECTOR_INLINE void add_powers(const Proxy *proxy, const Lanes *loads, const Lanes *scale,
                              Lanes *sum)
{
    Lanes total = {0};
    for (int machine = 0; machine < proxy->layout->held.machine_count; machine++) {
        Lanes power = loads[machine] * *scale;
        take_power(proxy, &power, false);
        total += power;
    }
    *sum = total;
}

VECTOR_INLINE void level_pair(const Proxy *proxy, const int *machines, Lanes *parts, float boost)
{
    int a = machines[0];
    int b = machines[1];
    float both = proxy->paces[a] + proxy->paces[b];
    Lanes flow = (proxy->loads[a] - proxy->loads[b]) * (boost / both);
    Lanes kept = parts[0] - flow;
    Lanes other = parts[1] + (parts[0] - POSITIVE(kept));
    other = POSITIVE(other);
    flow = other - parts[1];
    parts[0] -= flow;
    parts[1] = other;
    proxy->loads[a] -= flow * proxy->paces[a];
    proxy->loads[b] += flow * proxy->paces[b];
}

/* Water-filling. The level is found from above, so the parts are scaled up to the size. */
VECTOR_INLINE void level_many(const Proxy *proxy, const int *machines, int count, const Lanes *size,
                              Lanes *parts)
{
    Lanes *loads = proxy->loads;
    Lanes work = *size;
    float speed = 0;
    for (int i = 0; i < count; i++) {
        loads[machines[i]] -= parts[i] * proxy->paces[machines[i]];
        work += loads[machines[i]] * proxy->speeds[machines[i]];
        speed += proxy->speeds[machines[i]];
    }
    Lanes level = work * (1 / speed);
    Lanes poured = EACH(TINY);
    Lanes wet = EACH(TINY);
    for (int i = 0; i < count; i++) {
        Lanes depth = (level - loads[machines[i]]) * proxy->speeds[machines[i]];
        poured += POSITIVE(depth);
        wet += UNLESS_NEGATIVE(depth, EACH(proxy->speeds[machines[i]]));
    }
    level -= (poured - *size) / wet;
    poured = EACH(0.0F);
    for (int i = 0; i < count; i++) {
        Lanes depth = (level - loads[machines[i]]) * proxy->speeds[machines[i]];
        parts[i] = POSITIVE(depth) + TINY;
        poured += parts[i];
    }
    Lanes factor = *size / poured;
    for (int i = 0; i < count; i++) {
        parts[i] *= factor;
        loads[machines[i]] += parts[i] * proxy->paces[machines[i]];
    }
}

/* The whole job goes where it would finish earliest. */
VECTOR_INLINE void place_whole(const Proxy *proxy, const int *machines, int count,
                               const Lanes *size, Lanes *parts)
{
    Lanes *loads = proxy->loads;
    Lanes earliest = EACH(1 / TINY);
    for (int i = 0; i < count; i++) {
        loads[machines[i]] -= parts[i] * proxy->paces[machines[i]];
        parts[i] = loads[machines[i]] + *size * proxy->paces[machines[i]];
        earliest = LESSER(parts[i], earliest);
    }
    Lanes left = *size;
    for (int i = 0; i < count; i++) {
        parts[i] = UNLESS_NEGATIVE(earliest - parts[i], left);
        left -= parts[i];
        loads[machines[i]] += parts[i] * proxy->paces[machines[i]];
    }
}

VECTOR_INLINE void spread_evenly(const Proxy *proxy, const Lanes *sizes)
{
    const Reservation *held = &proxy->layout->held;
    Lanes *part = proxy->parts;
    for (int i = 0; i < proxy->free_count; i++) {
        int job = proxy->free_jobs[i];
        const int *machines = reservation_of(held, job);
        float speed = 0;
        for (int place = 0; place < held->counts[job]; place++)
            speed += proxy->speeds[machines[place]];
        Lanes load = sizes[job] * (1 / speed);
        for (int place = 0; place < held->counts[job]; place++) {
            *part++ = load * proxy->speeds[machines[place]];
            proxy->loads[machines[place]] += load;
        }
    }
}

VECTOR_INLINE void sweep(const Proxy *proxy, const Lanes *sizes, float boost)
{
    const Reservation *held = &proxy->layout->held;
    Lanes *parts = proxy->parts;
    for (int i = 0; i < proxy->free_count; i++) {
        int job = proxy->free_jobs[i];
        int count = held->counts[job];
        if (proxy->split == SPLIT_NONE)
            place_whole(proxy, reservation_of(held, job), count, &sizes[job], parts);
        else if (count == 2)
            level_pair(proxy, reservation_of(held, job), parts, boost);
        else
            level_many(proxy, reservation_of(held, job), count, &sizes[job], parts);
        parts += count;
    }
}

VECTOR_INLINE void add_terms(const Proxy *proxy, const Lanes *sizes, Lanes *loads)
{
    for (const Term *term = proxy->terms; term < proxy->terms + proxy->term_count; term++)
        loads[term->machine] += sizes[term->job] * term->factor;
}

VECTOR_CLONES static void try_balanced(Proxy *proxy, int batch)
{
    const Lanes *sizes = sizes_in(proxy, batch);
    int machines = proxy->layout->held.machine_count;
    memcpy(proxy->loads, fixed_in(proxy, batch), machines * sizeof(Lanes));
    add_terms(proxy, sizes, proxy->loads);
    spread_evenly(proxy, sizes);
    for (int i = 1; i <= SWEEPS; i++)
        sweep(proxy, sizes, i < SWEEPS ? BOOST : 1);
    Lanes fullest;
    Lanes norm;
    find_fullest(proxy->loads, machines, &fullest);
    Lanes scale = 1 / fullest;
    add_powers(proxy, proxy->loads, &scale, &norm);
    take_root(proxy, &norm);
    proxy->tried[batch] = norm * fullest * proxy->batches->weights[batch];
    proxy->work += BATCH_WORK + MACHINE_WORK * machines + PART_WORK * SWEEPS * proxy->free_copies;
}

VECTOR_INLINE void change_powers(const Proxy *proxy, int batch, Lanes *sum)
{
    const Lanes *sizes = sizes_in(proxy, batch);
    const Lanes *fixed = fixed_in(proxy, batch);
    Lanes others = proxy->powers[batch];
    Lanes changed = EACH(TINY);
    for (const Term *term = proxy->terms, *end = term + proxy->term_count; term < end;) {
        int machine = term->machine;
        Lanes after = fixed[machine];
        Lanes before = after * proxy->scales[batch];
        for (; term < end && term->machine == machine; term++)
            after += sizes[term->job] * term->factor;
        after *= proxy->scales[batch];
        take_power(proxy, &before, false);
        take_power(proxy, &after, true);
        others -= before;
        changed += after;
    }
    *sum = POSITIVE(others) + changed;
}

VECTOR_CLONES static void try_even(Proxy *proxy, int batch)
{
    Lanes norm;
    change_powers(proxy, batch, &norm);
    take_root(proxy, &norm);
    proxy->tried[batch] = norm / proxy->scales[batch] * proxy->batches->weights[batch];
    proxy->work += BATCH_WORK + TERM_WORK * proxy->term_count;
}

VECTOR_CLONES static void renew_powers(Proxy *proxy, int batch)
{
    int machines = proxy->layout->held.machine_count;
    Lanes fullest;
    find_fullest(fixed_in(proxy, batch), machines, &fullest);
    proxy->scales[batch] = 1 / fullest;
    add_powers(proxy, fixed_in(proxy, batch), &proxy->scales[batch], &proxy->powers[batch]);
    Lanes norm = proxy->powers[batch];
    take_root(proxy, &norm);
    proxy->costs[batch] = norm * fullest * proxy->batches->weights[batch];
    proxy->work += BATCH_WORK + MACHINE_WORK * machines;
}

VECTOR_CLONES static void keep_change(Proxy *proxy)
{
    bool even = proxy->split == SPLIT_EVEN;
    bool renew = ++proxy->stale * MACHINES_A_STALE_CHANGE >= proxy->layout->held.machine_count;
    for (int batch = 0; batch < proxy->batches->count; batch++) {
        if (even && !renew)
            change_powers(proxy, batch, &proxy->powers[batch]);
        add_terms(proxy, sizes_in(proxy, batch), fixed_in(proxy, batch));
        proxy->costs[batch] = proxy->tried[batch];
        if (even && renew)
            renew_powers(proxy, batch);
    }
    proxy->stale = renew ? 0 : proxy->stale;
    proxy->work += TERM_WORK * proxy->term_count * proxy->batches->count;
}

/* Keeps the terms in order of machine, and merges those of one job. */
static void add_term(Proxy *proxy, Term term)
{
    Term *terms = proxy->terms;
    int place = proxy->term_count;
    while (place > 0 && terms[place - 1].machine >= term.machine) {
        Term *other = &terms[--place];
        if (other->machine != term.machine || other->job != term.job)
            continue;
        other->factor += term.factor;
        if (other->factor == 0)
            memmove(other, other + 1, (--proxy->term_count - place) * sizeof *terms);
        return;
    }
    for (int i = proxy->term_count++; i > place; i--)
        terms[i] = terms[i - 1];
    terms[place] = term;
}

static void add_job_terms(Proxy *proxy, int job, float sign)
{
    const Reservation *held = &proxy->layout->held;
    for (int i = 0; !is_free(proxy, job) && i < held->counts[job]; i++) {
        int machine = reservation_of(held, job)[i];
        add_term(proxy,
                 (Term){machine, job, sign * proxy->paces[machine] / (float)held->counts[job]});
    }
}

VECTOR_CLONES static void fill_fixed(Proxy *proxy, const Task *task)
{
    int machines = proxy->layout->held.machine_count;
    memset(proxy->fixed, 0, (size_t)proxy->batches->count * machines * sizeof(Lanes));
    for (int job = 0; job < proxy->layout->held.job_count && !task_cancelled(task); job++) {
        proxy->term_count = 0;
        add_job_terms(proxy, job, 1);
        for (int batch = 0; batch < proxy->batches->count; batch++)
            add_terms(proxy, sizes_in(proxy, batch), fixed_in(proxy, batch));
    }
    proxy->term_count = 0;
}

void proxy_reset(Proxy *proxy, int squarings, const Task *task)
{
    proxy->squarings = squarings;
    proxy->cost = 0;
    proxy->next_batch = 0;
    list_free_jobs(proxy);
    fill_fixed(proxy, task);
    for (int batch = 0; batch < proxy->batches->count && !task_cancelled(task); batch++) {
        if (proxy->split == SPLIT_EVEN) {
            renew_powers(proxy, batch);
        } else {
            try_balanced(proxy, batch);
            proxy->costs[batch] = proxy->tried[batch];
        }
        proxy->cost += lanes_total(&proxy->costs[batch]);
    }
}

/* What the change adds, as far as the samples that it met can tell. */
VECTOR_CLONES static double race_change(Proxy *proxy, double allowance)
{
    int batches = proxy->batches->count;
    int batch = proxy->next_batch = (proxy->next_batch + 1) % batches;
    Lanes sums = {0};
    Lanes squares = {0};
    for (int met = 1;; met++, batch = batch + 1 < batches ? batch + 1 : 0) {
        if (proxy->split == SPLIT_EVEN)
            try_even(proxy, batch);
        else
            try_balanced(proxy, batch);
        Lanes delta = (proxy->tried[batch] - proxy->costs[batch]) * (float)(batches * BATCH);
        sums += delta;
        squares += delta * delta;
        if (met < batches && (met & (met - 1)))
            continue;
        double mean = lanes_total(&sums) / (met * BATCH);
        double variance = (lanes_total(&squares) / (met * BATCH) - mean * mean) / (met * BATCH) *
                          (batches - met) / batches;
        double excess = mean - allowance;
        if (met == batches || (excess > 0 && excess * excess > HOPELESS * variance))
            return mean;
    }
}

/* Once for each job of the change. */
static void add_change_terms(Proxy *proxy, const Change *change, float sign)
{
    const Edit *edits = change->edits;
    for (int i = 0; i <= change->count; i++) {
        /* In the order: the first slot's old job, its new one, the other slots' old jobs. */
        int job = i == 1 ? edits->after : edits[i - (i > 0)].before;
        bool known = job == NO_JOB || (i > 1 && job == edits->after);
        for (int j = 0; j < i - (i > 1); j++)
            known |= edits[j].before == job;
        if (!known)
            add_job_terms(proxy, job, sign);
    }
}

bool proxy_try(Proxy *proxy, const Change *change, double allowance, double *delta)
{
    bool recounts = change->edits[0].after != change->edits[change->count - 1].before;
    proxy->term_count = 0;
    add_change_terms(proxy, change, -1);
    layout_apply(proxy->layout, change);
    add_change_terms(proxy, change, 1);
    if (recounts)
        list_free_jobs(proxy);
    proxy->work += CHANGE_WORK + proxy->term_count * (double)proxy->term_count;

    *delta = race_change(proxy, allowance);
    if (*delta < allowance) {
        keep_change(proxy);
        proxy->cost += *delta;
        return true;
    }
    layout_undo(proxy->layout, change);
    if (recounts)
        list_free_jobs(proxy);
    return false;
}
