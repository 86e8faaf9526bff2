/* Under any policy, the prices of the jobs placed times the product of the machines' potentials is
 * a supermartingale. So any prices bound the chance of being done by t, for every t at once, and
 * the search for good ones need not be exact: each set that it tries lowers the whole table. */
#include "reserve/bounds/supermartingale.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/descent.h"
#include "model/features.h"
#include "reserve/bounds/potential.h"
#include "reserve/bounds/relax.h"

#define EARLIEST 0.2 /* of the table's times, over the known bound */
#define LATEST 4.0
#define USUAL 1.6              /* the time up to which most passes go */
#define BEYOND_AIM 1.15        /* how far a pass goes past the time that it aims at */
#define WORK 1.6e8             /* multiplications in all */
#define PASS_WORK 3e5          /* of one pass, which sets the grid */
#define AS_GOOD_AS_NONE (-9.0) /* the logarithm of a chance */
#define TAIL_RATIO 1.02

enum {
    MOST_FLEETS = 64,
    MOST_POTENTIALS = 32,
    MOST_COUNTS = 32,
    MOST_BLOCKS = 1 << 14,
    TAIL_STEPS = 500,
    TAIL_BLOCKS = 64,
    TRACKS = 3,
    FIRST_ROUNDS = 4, /* on the first track alone */
    MOST_ROUNDS = 30,
    TRIES_A_PRICE = 6, /* in a round */
    FAR = 30,          /* times */
};

/* Machines of one speed that may take the same kinds. */
typedef struct {
    double speed;
    double count;
    const Potential *potential;
} Fleet;

/* The policy is told beforehand how many jobs of one kind pass the first cell: from `fewest` to
 * `most`. That can only help it. */
typedef struct {
    double fewest;
    double most;
    double chance;
    int settled;                /* the times before this have no chance left to speak of */
    double logs[CEILING_TIMES]; /* of the least ceiling so far */
} Count;

typedef struct {
    const Ceiling *ceiling;
    GridKinds kinds;
    Tilted tilted[MOST_KINDS];
    int potential_count;
    Potential potentials[MOST_POTENTIALS];
    int fleet_count;
    Fleet fleets[MOST_FLEETS];
    int told; /* that kind, or -1 */
    double told_chance;
    int count_count;
    Count counts[MOST_COUNTS];
    double fastest;
    double rate_unit; /* in which the search measures the rate */
    double work;      /* that is left */
} Prover;

static bool add_machines(Prover *prover, double speed, int count, unsigned kinds)
{
    int table = 0;
    while (table < prover->potential_count && prover->potentials[table].kinds != kinds)
        table++;
    Fleet *fleet = prover->fleets + prover->fleet_count;
    while (fleet > prover->fleets &&
           (fleet[-1].speed != speed || fleet[-1].potential != &prover->potentials[table]))
        fleet--;
    if (fleet > prover->fleets) {
        fleet[-1].count += count;
        return true;
    }
    if (table == MOST_POTENTIALS || prover->fleet_count == MOST_FLEETS)
        return false;
    prover->potential_count += table == prover->potential_count;
    prover->potentials[table].kinds = kinds;
    prover->fleets[prover->fleet_count++] = (Fleet){speed, count, &prover->potentials[table]};
    return true;
}

/* Marks each machine with the kinds of the restricted jobs that may use it. Returns the others. */
static unsigned mark_allowed(const Prover *prover, const Instance *instance, unsigned *marks)
{
    unsigned everywhere = 0;
    for (int block = 0; block < instance->block_count; block++) {
        const JobBlock *jobs = &instance->blocks[block];
        int kind = prover->kinds.kind_of[block];
        for (int job = jobs->first;
             kind >= 0 && !(everywhere >> kind & 1) && job < jobs->first + jobs->count; job++) {
            int count = instance_allowed_count(instance, job);
            everywhere |= (unsigned)(count == instance->machines.count) << kind;
            for (int place = 0; place < count && !(everywhere >> kind & 1); place++)
                marks[instance_allowed_at(instance, job, place)] |= 1U << kind;
        }
    }
    return everywhere;
}

/* Where the machines are too varied, they become faster ones that may take anything. */
static bool list_fleets(Prover *prover, const Instance *instance, Arena *arena, Error *error)
{
    unsigned *marks = ARENA_NEW(arena, unsigned, instance->machines.count);
    if (!arena_ok(arena, error))
        return false;
    unsigned everywhere = mark_allowed(prover, instance, marks);
    bool few = true;
    for (int machine = 0; few && machine < instance->machines.count; machine++)
        few = add_machines(prover, instance->speeds[machine], 1, marks[machine] | everywhere);
    Speeds speeds = {0};
    if (!few) {
        prover->fleet_count = prover->potential_count = 0;
        if (!relax_speeds(&speeds, instance, MOST_SPEEDS, error))
            return false;
    }
    for (int i = 0; i < speeds.count; i++)
        add_machines(prover, speeds.classes[i].speed, speeds.classes[i].count, ~0U);
    for (Potential *table = prover->potentials;
         table < prover->potentials + prover->potential_count; table++)
        if (!potential_init(table, &prover->kinds, table->kinds, arena, error))
            return false;
    return true;
}

/* The kind whose count moves the total work most. */
static void choose_told(Prover *prover)
{
    double most = 0;
    prover->told = -1;
    for (int i = 0; i < prover->kinds.count; i++) {
        const GridKind *kind = &prover->kinds.of[i];
        double chance = 1 - kind->own.low - kind->own.high;
        double size = prover->tilted[i].large_mean;
        double spread = kind->count * chance * (1 - chance) * size * size;
        if (!kind->merged && chance > 1e-9 && chance < 0.9 && spread > most) {
            most = spread;
            prover->told = i;
            prover->told_chance = chance;
        }
    }
}

/* Counts that are left out are taken to be done in no time. */
static void list_counts(Prover *prover)
{
    if (prover->told < 0) {
        prover->counts[prover->count_count++].chance = 1;
        return;
    }
    double jobs = prover->kinds.of[prover->told].count;
    double chance = prover->told_chance;
    double reach = 4 * sqrt(jobs * chance * (1 - chance)) + 3;
    int fewest = (int)fmax(0, jobs * chance - reach);
    int end = (int)fmin(jobs, jobs * chance + reach);
    int width = (end - fewest) / MOST_COUNTS + 1;
    for (; fewest <= end; fewest += width) {
        int most = (int)fmin(fewest + width - 1, jobs);
        double below = fewest > 0 ? gsl_cdf_binomial_P(fewest - 1, chance, (unsigned)jobs) : 0;
        double share = gsl_cdf_binomial_P(most, chance, (unsigned)jobs) - below;
        prover->counts[prover->count_count++] = (Count){fewest, most, .chance = fmax(share, 0)};
    }
}

static int cell_of(const Prover *prover, double room)
{
    return (int)(room / prover->kinds.step);
}

/* The logarithm of the product of the empty machines' potentials. */
static double machines_log(const Prover *prover, double rate, double time)
{
    double sum = 0;
    for (const Fleet *fleet = prover->fleets; fleet < prover->fleets + prover->fleet_count;
         fleet++) {
        double room = time * fleet->speed;
        sum += fleet->count * (rate * room + log(fleet->potential->values[cell_of(prover, room)]));
    }
    return sum;
}

/* The logarithm of the mean of 1 / (the product of the jobs' prices), and its slopes. */
static double jobs_log(const Prover *prover, const double *prices, double told, double *slopes)
{
    double sum = job_kinds_fluid(&prover->kinds, prices[RATE], &slopes[RATE]);
    for (int i = 0; i < prover->kinds.count; i++) {
        const Tilted *law = &prover->tilted[i];
        double jobs = prover->kinds.of[i].count;
        double weight = law->large * exp(-prices[i]);
        double large = i == prover->told ? told : jobs * weight / (law->small + weight);
        if (i == prover->told)
            sum += told * (log(law->large / prover->told_chance) - prices[i]) +
                   (jobs - told) * log(law->small / (1 - prover->told_chance));
        else
            sum += jobs * log(law->small + weight);
        slopes[i] = -large;
        slopes[RATE] -= large * law->large_mean + (jobs - large) * law->small_mean;
    }
    return sum;
}

static void lower_table(Prover *prover, const double *prices, double latest)
{
    const double *at = prover->ceiling->times;
    double unused[PRICES];
    double machines[CEILING_TIMES];
    int times = 0;
    for (int i = 0; i < CEILING_TIMES; i++)
        machines[i] = NAN;
    for (Count *count = prover->counts; count < prover->counts + prover->count_count; count++) {
        double jobs = jobs_log(prover, prices, count->fewest, unused);
        if (count->most > count->fewest)
            jobs = fmax(jobs, jobs_log(prover, prices, count->most, unused));
        while (count->settled < CEILING_TIMES && count->logs[count->settled] < AS_GOOD_AS_NONE)
            count->settled++;
        for (int i = count->settled; i < CEILING_TIMES && at[i] <= latest && isfinite(jobs); i++) {
            if (isnan(machines[i]))
                machines[i] = machines_log(prover, prices[RATE], at[i]);
            times++;
            /* The two nearly cancel, so each is allowed its rounding. */
            double sum = machines[i] * (1 + BOUND_ROUNDING) + jobs + BOUND_ROUNDING * fabs(jobs);
            if (!(sum < 0))
                break;
            count->logs[i] = fmin(count->logs[i], sum);
        }
    }
    prover->work -= times * (4 + 40.0 * prover->fleet_count / prover->count_count);
}

/* What the search aims at. */
typedef struct {
    Prover *prover;
    double time;
    double told;
} Aim;

/* The point has the kinds' prices and then the rate, whose sign is dropped. Returns the logarithm
 * of the ceiling that it gives, which is not finite where the point is too far out. */
static double try_point(void *context, const double *point, double *gradient)
{
    const Aim aim = *(const Aim *)context;
    Prover *prover = aim.prover;
    const GridKinds *kinds = &prover->kinds;
    double prices[PRICES];
    double slopes[PRICES];
    memcpy(prices, point, kinds->count * sizeof *prices);
    prices[RATE] = fabs(point[kinds->count]) * prover->rate_unit;
    prover->work -= 10000;
    for (int i = 0; i < kinds->count; i++)
        if (!(fabs(prices[i]) < 200))
            return INFINITY;
    if (!(prices[RATE] <= kinds->rates[FLUID_POINTS - 1]))
        return INFINITY;
    double latest = fmin(BEYOND_AIM * aim.time, prover->ceiling->times[CEILING_TIMES - 1]);
    int cells = cell_of(prover, latest * prover->fastest) + 1;
    tilted_set(prover->tilted, kinds, prices);
    for (int i = 0; i < prover->potential_count; i++)
        prover->work -= potential_solve(&prover->potentials[i], kinds, prover->tilted, cells);
    lower_table(prover, prices, latest);

    double value =
        machines_log(prover, prices[RATE], aim.time) + jobs_log(prover, prices, aim.told, slopes);
    if (!isfinite(value))
        return INFINITY;
    for (const Fleet *fleet = prover->fleets; fleet < prover->fleets + prover->fleet_count;
         fleet++) {
        fleet->potential->visits[cell_of(prover, aim.time * fleet->speed)] += fleet->count;
        slopes[RATE] += fleet->count * aim.time * fleet->speed;
    }
    for (int i = 0; i < prover->potential_count; i++)
        potential_add_slopes(&prover->potentials[i], kinds, prover->tilted, cells, slopes);
    memcpy(gradient, slopes, kinds->count * sizeof *gradient);
    gradient[kinds->count] = slopes[RATE] * copysign(prover->rate_unit, point[kinds->count]);
    return value;
}

static const Count *count_at(const Prover *prover, double fraction)
{
    const Count *count = prover->counts;
    while (count + 1 < prover->counts + prover->count_count && (fraction -= count->chance) > 0)
        count++;
    return count;
}

/* The prices for one count of the kind that is told, and the times at which they were sought. */
typedef struct {
    const Count *count;
    Descent descent;
    int aim_count;
    int aims[MOST_ROUNDS];
} Track;

/* The time where the ceiling is least settled: far from 0 and 1, and from the earlier aims. The
 * last to be weighed is where it reaches 1. -1 if there is none. */
static int next_aim(const Track *track)
{
    int chosen = -1;
    double most = 0.05;
    double chance = 0;
    for (int i = track->count->settled; i < CEILING_TIMES && chance < 0.99; i++) {
        int distance = FAR;
        for (int aim = 0; aim < track->aim_count; aim++)
            distance = abs(i - track->aims[aim]) < distance ? abs(i - track->aims[aim]) : distance;
        chance = exp(track->count->logs[i]);
        double score = distance * (chance < 0.99  ? fmin(chance, 1.02 - chance)
                                   : distance > 2 ? 0.5
                                                  : 0);
        chosen = score > most ? i : chosen;
        most = fmax(most, score);
    }
    return chosen;
}

static Descent first_descent(const Prover *prover)
{
    const GridKinds *kinds = &prover->kinds;
    bool has_fluid = kinds->fluid[FLUID_POINTS - 1] < 0;
    Descent descent = {.size = kinds->count + has_fluid};
    for (int i = 0; i < descent.size; i++) {
        double size = i < kinds->count ? prover->tilted[i].large_mean * prover->rate_unit : 1;
        descent.space[i][i] = descent.scales[i] = fmin(1, fmax(0.05, size));
        descent.best[i] = has_fluid && i < kinds->count ? 0 : 0.3 * fmin(1, size);
    }
    return descent;
}

static bool search(Prover *prover, const Task *task, Error *error)
{
    static const double fractions[TRACKS] = {0.5, 0.88, 0.12};
    const double *times = prover->ceiling->times;
    Track tracks[TRACKS] = {{.descent = first_descent(prover)}};
    int known = (int)(CEILING_TIMES * log(0.95 / EARLIEST) / log(LATEST / EARLIEST));
    for (int round = 0; round < MOST_ROUNDS && prover->work > 0; round++) {
        int turn = prover->told < 0 || round < FIRST_ROUNDS ? 0 : round % TRACKS;
        Track *track = &tracks[turn];
        if (!track->count && turn > 0)
            track->descent = tracks->descent;
        track->count = count_at(prover, fractions[turn]);
        int aim = round == 0 ? known : next_aim(track);
        if (aim < 0)
            continue;
        track->aims[track->aim_count++] = aim;
        descend(&track->descent, try_point, &(Aim){prover, times[aim], track->count->fewest},
                AS_GOOD_AS_NONE, TRIES_A_PRICE * (track->descent.size + 1));
        if (!task_continue(task, error))
            return false;
    }
    return true;
}

static bool lower_ceiling(Ceiling *ceiling, const Instance *instance, bool merging,
                          const Task *task, Error *error)
{
    Arena arena = {0};
    Prover *prover = ARENA_NEW(&arena, Prover, 1);
    double room = ceiling->times[CEILING_TIMES - 1] * instance->fastest;
    bool ok = arena_ok(&arena, error) &&
              job_kinds_make(&prover->kinds, instance, room, PASS_WORK * pow(LATEST / USUAL, 2),
                             merging, &arena, error) &&
              tilted_init(prover->tilted, &prover->kinds, &arena, error) &&
              list_fleets(prover, instance, &arena, error);
    if (ok) {
        prover->ceiling = ceiling;
        prover->work = instance->block_count > MOST_KINDS ? WORK / 2 : WORK;
        prover->fastest = instance->fastest;
        tilted_set(prover->tilted, &prover->kinds, (double[PRICES]){0});
        prover->rate_unit = prover->kinds.rates[FLUID_POINTS - 1];
        for (int i = 0; i < prover->kinds.count; i++)
            prover->rate_unit = fmin(prover->rate_unit, 1 / prover->tilted[i].large_mean);
        choose_told(prover);
        list_counts(prover);
        ok = search(prover, task, error);
    }
    for (int i = 0; ok && i < CEILING_TIMES; i++) {
        double failing = 0;
        for (int count = 0; count < prover->count_count; count++)
            failing -= prover->counts[count].chance * expm1(prover->counts[count].logs[i]);
        ceiling->chances[i] = fmin(ceiling->chances[i], fmax(0, 1 - failing));
    }
    arena_free(&arena);
    return ok;
}

/* The chance that no job is too long by itself, on the fastest machine. */
static double chance_that_each_fits(const Instance *instance, double time)
{
    double sum = 0;
    for (int i = 0; i < instance->block_count && i < TAIL_BLOCKS; i++) {
        const JobBlock *block = &instance->blocks[i];
        double room = time * instance->fastest * (1 + BOUND_ROUNDING);
        sum += block->count * log1p(-fmin(law_survival(&block->law, room), 1));
    }
    return exp(sum);
}

/* The least mean that the longest job's time can add from this time on. */
static double tail_from(const Instance *instance, double time)
{
    double sum = 0;
    for (int step = 0; step < TAIL_STEPS; step++, time *= TAIL_RATIO) {
        double failing = 1 - chance_that_each_fits(instance, time * TAIL_RATIO);
        sum += (TAIL_RATIO - 1) * time * failing;
        if (failing < 1e-9)
            break;
    }
    return sum;
}

static bool prove(Ceiling *ceiling, const Instance *instance, double known, const Task *task,
                  Error *error)
{
    for (int i = 0; i < CEILING_TIMES; i++) {
        ceiling->times[i] = known * EARLIEST * pow(LATEST / EARLIEST, i / (CEILING_TIMES - 1.0));
        ceiling->chances[i] = chance_that_each_fits(instance, ceiling->times[i]);
    }
    if (!lower_ceiling(ceiling, instance, false, task, error) ||
        (instance->block_count > MOST_KINDS &&
         !lower_ceiling(ceiling, instance, true, task, error)))
        return false;
    for (int i = CEILING_TIMES - 2; i >= 0; i--)
        ceiling->chances[i] = fmin(ceiling->chances[i], ceiling->chances[i + 1]);
    double mean = tail_from(instance, ceiling->times[CEILING_TIMES - 1]);
    for (int i = 0; i < CEILING_TIMES; i++)
        mean +=
            (ceiling->times[i] - (i > 0 ? ceiling->times[i - 1] : 0)) * (1 - ceiling->chances[i]);
    ceiling->mean = mean * (1 - BOUND_ROUNDING);
    return true;
}

/* A sweep over k, and each run of a screen, asks about one instance again and again. */
static struct {
    pthread_mutex_t lock;
    uint64_t fingerprint;
    double known;
    Ceiling ceiling;
} last = {.lock = PTHREAD_MUTEX_INITIALIZER};

bool ceiling_find(Ceiling *ceiling, const Instance *instance, double known, const Task *task,
                  Error *error)
{
    *ceiling = (Ceiling){0};
    if (features_beyond(instance, FEATURES_RELATED & ~FEATURE_CORRELATED & ~FEATURES_SPLIT) ||
        instance->block_count > MOST_BLOCKS || !(known > 1e-100))
        return true;
    pthread_mutex_lock(&last.lock);
    bool is_known = last.fingerprint == instance->fingerprint && last.known == known;
    if (is_known)
        *ceiling = last.ceiling;
    pthread_mutex_unlock(&last.lock);
    if (!is_known && !prove(ceiling, instance, known, task, error))
        return false;
    pthread_mutex_lock(&last.lock);
    last.fingerprint = instance->fingerprint;
    last.known = known;
    last.ceiling = *ceiling;
    pthread_mutex_unlock(&last.lock);
    return true;
}

double ceiling_time(const Ceiling *ceiling, double chance)
{
    int i = 0;
    while (i < CEILING_TIMES && ceiling->chances[i] < chance)
        i++;
    return i > 0 ? ceiling->times[i - 1] : 0;
}

double ceiling_at(const Ceiling *ceiling, double time)
{
    for (int i = 0; i < CEILING_TIMES && ceiling->mean > 0; i++)
        if (ceiling->times[i] >= time)
            return ceiling->chances[i];
    return 1;
}
