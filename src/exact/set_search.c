#include "exact/set_search.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>
#include <string.h>

#include "base/order.h"
#include "model/filling.h"

#define TIE 1e-13
#define MOST_SAVING 120 /* many reservations look the same after many orders of many machines */

enum {
    MOST_FILLINGS = 4096,
};

typedef struct {
    SetSearch *search;
    Kinds kinds;
    int k;
    int held[EXACT_MACHINES];
    int spare; /* in all */
    int open;  /* the machines that have one */
} Descent;

/* Of the reservations that differ only by swapping like jobs or like machines, one has its rows
 * and its columns both in order (Flener et al., CP 2002); the others are passed over. */
static bool is_in_order(const Descent *descent, int job, int set)
{
    const int *sets = descent->search->sets;
    const Kinds *kinds = &descent->kinds;
    for (int other = 0; other < job; other++)
        if (kinds->kind_of[other] == kinds->kind_of[job] && set < sets[other])
            return false;
    for (int rest = set; rest; rest &= rest - 1) {
        int machine = __builtin_ctz(rest);
        for (int earlier = kinds->like[machine]; earlier >= 0; earlier = kinds->like[earlier]) {
            bool alike = !(set >> earlier & 1);
            for (int other = 0; other < job && alike; other++)
                alike = (sets[other] >> earlier & 1) == (sets[other] >> machine & 1);
            if (alike)
                return false;
        }
    }
    return true;
}

/* The next larger number with as many bits (Gosper). */
static int next_set(int set)
{
    int carried = set + (set & -set);
    return carried | (set ^ carried) >> (__builtin_ctz(set) + 2);
}

/* Bit i of `places` stands for the i-th machine of `among`. */
static int machines_at(int places, int among)
{
    if ((among & (among + 1)) == 0)
        return places;
    int set = 0;
    for (; places; places >>= 1, among &= among - 1)
        set |= places & 1 ? among & -among : 0;
    return set;
}

static void take_slots(Descent *descent, int set, int count)
{
    if (!descent->search->instance->slots)
        return;
    for (int rest = set; rest; rest &= rest - 1) {
        int machine = __builtin_ctz(rest);
        descent->held[machine] += count;
        bool open = machine_has_room(descent->search->instance, machine, descent->held[machine]);
        descent->spare -= count;
        descent->open = (descent->open & ~(1 << machine)) | open << machine;
    }
}

static int allowed_of(const Descent *descent, int job)
{
    return descent->kinds.of[descent->kinds.kind_of[job]].set;
}

/* Whether some job could have one more machine, which only the even split could regret. */
static bool wastes_a_slot(const Descent *descent)
{
    const SetSearch *search = descent->search;
    if (!search->instance->slots || search->instance->split == SPLIT_EVEN)
        return false;
    for (int job = 0; job < search->instance->jobs.count; job++)
        if (allowed_of(descent, job) & descent->open & ~search->sets[job] &&
            __builtin_popcount(search->sets[job]) < descent->k)
            return true;
    return false;
}

static bool descend(Descent *descent, int job, Error *error);

/* The job has just been given its set. */
static bool follow(Descent *descent, int job, Error *error)
{
    SetSearch *search = descent->search;
    bool last = job + 1 == search->instance->jobs.count;
    double bound;
    if (last && wastes_a_slot(descent))
        return true;
    if (!task_continue(search->task, error) || !search->bound(search, job + 1, &bound, error))
        return false;
    if (bound >= search->best * (1 - TIE))
        return true;
    if (!last)
        return descend(descent, job + 1, error);
    search->best = bound;
    memcpy(search->best_sets, search->sets, (job + 1) * sizeof *search->sets);
    return true;
}

static bool try_width(Descent *descent, int job, int among, int width, Error *error)
{
    SetSearch *search = descent->search;
    int end = 1 << __builtin_popcount(among);
    for (int places = (1 << width) - 1; places < end && search->best > search->floor * (1 + TIE);
         places = next_set(places)) {
        int set = machines_at(places, among);
        if (!is_in_order(descent, job, set))
            continue;
        search->sets[job] = set;
        take_slots(descent, set, 1);
        if (!follow(descent, job, error))
            return false;
        take_slots(descent, set, -1);
    }
    return true;
}

static bool descend(Descent *descent, int job, Error *error)
{
    SetSearch *search = descent->search;
    int among = allowed_of(descent, job) & descent->open;
    int later = search->instance->jobs.count - job - 1;
    int most = int_min(int_min(descent->k, __builtin_popcount(among)), descent->spare - later);
    int least = set_search_is_sparing(search->instance) ? 1 : most;
    for (int width = most; width >= least && width > 0; width--)
        if (!try_width(descent, job, among, width, error))
            return false;
    search->sets[job] = allowed_of(descent, job);
    return true;
}

bool set_search_run(SetSearch *search, int k, Error *error)
{
    const Instance *instance = search->instance;
    Descent descent = {.search = search,
                       .k = k,
                       .open = (1 << instance->machines.count) - 1,
                       .spare = (int)instance_total_slots(instance)};
    kinds_find_reserving(&descent.kinds, instance);
    for (int job = 0; job < instance->jobs.count; job++)
        search->sets[job] = allowed_of(&descent, job);
    return descend(&descent, 0, error);
}

int set_search_widest(const Instance *instance)
{
    int widest = 1;
    for (int job = 0; job < instance->jobs.count; job++)
        if (instance_allowed_count(instance, job) > widest)
            widest = instance_allowed_count(instance, job);
    return (int)fmin(widest, (double)(instance_total_slots(instance) - instance->jobs.count + 1));
}

static double choices(int among, int least, int most)
{
    double count = 0;
    for (int chosen = least; chosen <= most && chosen <= among; chosen++)
        count += gsl_sf_choose(among, chosen);
    return count;
}

static int sets_of_kind(const Instance *instance, const JobKind *kind, int k)
{
    int allowed = __builtin_popcount(kind->set);
    int least = set_search_is_sparing(instance) ? 1 : int_min(k, allowed);
    return (int)lround(choices(allowed, least, k));
}

/* A filling says how many jobs each machine holds, as a number with a digit for each machine. */
typedef struct {
    int machines;
    int slots[EXACT_MACHINES];
    int steps[EXACT_MACHINES +
              1]; /* by machine, the worth of its digit; the last counts them all */
} Fillings;

static bool fillings_init(Fillings *fillings, const Instance *instance)
{
    *fillings = (Fillings){.machines = instance->machines.count, .steps = {1}};
    for (int i = 0; i < fillings->machines; i++) {
        fillings->slots[i] = int_min(instance_slots(instance, i), instance->jobs.count);
        fillings->steps[i + 1] = fillings->steps[i] * (fillings->slots[i] + 1);
        if (fillings->steps[i + 1] > MOST_FILLINGS)
            return false;
    }
    return true;
}

/* Passes a filling's ways on to each that one more job makes of it, if `later` jobs still fit. */
static void add_job(const Fillings *fillings, double *ways, int filling, int allowed, int k,
                    int later)
{
    int open = 0;
    int spare = -later;
    for (int i = 0; i < fillings->machines; i++) {
        int room = fillings->slots[i] - filling / fillings->steps[i] % (fillings->slots[i] + 1);
        open |= (room > 0) << i;
        spare += room;
    }
    for (int set = open & allowed; set; set = (set - 1) & open & allowed) {
        if (__builtin_popcount(set) > int_min(k, spare))
            continue;
        int next = filling;
        for (int rest = set; rest; rest &= rest - 1)
            next += fillings->steps[__builtin_ctz(rest)];
        ways[next] += ways[filling];
    }
    ways[filling] = 0;
}

/* The reservations within the slots, whole or begun; INFINITY if they are too hard to count. */
static double count_within_slots(const Instance *instance, int k)
{
    Fillings fillings;
    if (!instance->slots || !fillings_init(&fillings, instance))
        return INFINITY;
    double ways[MOST_FILLINGS] = {1};
    double count = 0;
    int end = fillings.steps[fillings.machines];
    for (int job = 0; job < instance->jobs.count; job++) {
        for (int filling = end - 1; filling >= 0; filling--)
            if (ways[filling] > 0)
                add_job(&fillings, ways, filling, allowed_set(instance, job), k,
                        instance->jobs.count - job - 1);
        for (int filling = 0; filling < end; filling++)
            count += ways[filling];
    }
    return count;
}

double set_search_size(const Instance *instance, const Kinds *kinds, int k)
{
    double size = 1;
    for (int kind = 0; kind < kinds->count; kind++)
        size *= multisets(sets_of_kind(instance, &kinds->of[kind], k), kinds->of[kind].count);
    return fmin(size, count_within_slots(instance, k));
}

double set_search_ways(const Instance *instance, const Kinds *kinds, int k, int places, int extra)
{
    double ways = 1;
    for (const JobKind *kind = kinds->of; kind < kinds->of + kinds->count; kind++) {
        int sets = sets_of_kind(instance, kind, k);
        int zero = kind->law->outcomes[0].value == 0;
        double states = zero + extra + (double)places * (kind->law->outcome_count - zero);
        for (int group = 0; group < sets && group < kind->count; group++)
            ways *= multisets(states, (kind->count + sets - 1 - group) / sets);
    }
    return ways;
}

double machine_orders(const Instance *instance, const Kinds *kinds)
{
    int counts[EXACT_MACHINES];
    double orders = 1;
    for (int i = kinds_machine_classes(kinds, instance->machines.count, counts) - 1; i >= 0; i--)
        orders *= gsl_sf_fact(counts[i]);
    return orders;
}

double machine_saving(const Instance *instance, const Kinds *kinds)
{
    return fmin(machine_orders(instance, kinds), MOST_SAVING);
}
