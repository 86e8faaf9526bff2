/* How many states a policy can meet, found without visiting them. */
#include <math.h>

#include "exact/adaptive.h"
#include "exact/grain.h"

#define MOST_BYTES 3e8 /* of the states that are kept, and their costs */
#define MOST_STEPS 1e9

/* Where no more than these could be listed one by one, the states are in reach whatever they need:
 * most of them have one job left at most, and are not kept. */
#define MOST_LISTED_STATES 1.2e8
#define MOST_LISTED_ENDS 5e7

/* A way to reorder like machines, by the lengths of its cycles. */
typedef struct {
    const Kinds *kinds;
    int class_count;
    int classes[EXACT_MACHINES];
    int firsts[EXACT_MACHINES]; /* by class: its first machine */
    int cycle_count;
    int cycles[EXACT_MACHINES];
    int cycle_classes[EXACT_MACHINES];
} Reordering;

/* The ways for a kind's jobs to be left, to be 0, or to have some size on some machine, in which
 * the machines of each cycle get the same. */
static double unchanged_ways(const Reordering *reordering, const JobKind *kind)
{
    bool has_zero = kind->law->outcomes[0].value == 0;
    double ways[EXACT_JOBS + 1] = {0}; /* by the number of jobs */
    for (int jobs = 0; jobs <= kind->count; jobs++)
        ways[jobs] = has_zero ? jobs + 1 : 1;
    for (int i = 0; i < reordering->cycle_count; i++) {
        int length = reordering->cycles[i];
        if (!(kind->set >> reordering->firsts[reordering->cycle_classes[i]] & 1))
            continue;
        for (int jobs = kind->count; jobs >= length; jobs--) {
            double fillings = 1;
            for (int each = 1; each * length <= jobs; each++) {
                fillings = fillings * (kind->law->outcome_count - has_zero + each - 1) / each;
                ways[jobs] += fillings * ways[jobs - each * length];
            }
        }
    }
    return ways[kind->count];
}

/* Burnside's lemma: the states that differ by more than an order of like machines are as many as a
 * random reordering leaves unchanged. `left` machines of the class before `next` have no cycle yet;
 * they get none longer than `longest`, which `repeats` cycles of the class have. */
static double mean_unchanged(Reordering *reordering, int next, int left, int longest, int repeats)
{
    if (left == 0 && next < reordering->class_count)
        return mean_unchanged(reordering, next + 1, reordering->classes[next], EXACT_MACHINES, 0);
    double ways = left == 0;
    for (int kind = 0; left == 0 && kind < reordering->kinds->count; kind++)
        ways *= unchanged_ways(reordering, &reordering->kinds->of[kind]);
    for (int length = 1; length <= left && length <= longest; length++) {
        int same = length == longest ? repeats + 1 : 1;
        reordering->cycle_classes[reordering->cycle_count] = next - 1;
        reordering->cycles[reordering->cycle_count++] = length;
        ways += mean_unchanged(reordering, next, left - length, length, same) / (length * same);
        reordering->cycle_count--;
    }
    return ways;
}

/* Where all sizes are multiples of one step, a machine can have only so many loads. */
static double load_count(const Instance *instance, const Kinds *kinds)
{
    if (instance->unrelated)
        return INFINITY;
    double scale = grain_scale(instance);
    double step = 0;
    for (int kind = 0; kind < kinds->count; kind++) {
        for (int i = 0; i < kinds->of[kind].law->outcome_count; i++) {
            for (double size = in_grains(kinds->of[kind].law->outcomes[i].value, scale);
                 size > 0;) {
                double rest = fmod(step, size);
                step = size;
                size = rest;
            }
        }
    }
    return step > 0 ? most_work(instance) * scale / step + 1 : 1;
}

static double state_count(const Instance *instance, const Kinds *kinds)
{
    int machines = instance->machines.count;
    if (instance_is_correlated(instance))
        return pow(machines + 1, instance->jobs.count) * instance->scenario_count;
    Reordering reordering = {.kinds = kinds};
    reordering.class_count = kinds_machine_classes(kinds, machines, reordering.classes);
    for (int machine = 0, count = 0; machine < machines; machine++)
        if (kinds->like[machine] < 0)
            reordering.firsts[count++] = machine;
    double loads = load_count(instance, kinds);
    double by_loads = 1;
    for (int i = 0; i < reordering.class_count; i++)
        by_loads *= multisets(loads, reordering.classes[i]);
    for (int kind = 0; kind < kinds->count; kind++)
        by_loads *= kinds->of[kind].count + 1;
    return fmin(by_loads, mean_unchanged(&reordering, 0, 0, 0, 0));
}

static double moves_from_a_state(const Instance *instance, const Kinds *kinds)
{
    double outcomes = 0;
    for (int kind = 0; kind < kinds->count; kind++)
        outcomes += instance_is_correlated(instance) ? 1 : kinds->of[kind].law->outcome_count;
    return outcomes * instance->machines.count;
}

static bool is_listable(const Instance *instance, const Kinds *kinds)
{
    bool correlated = instance_is_correlated(instance);
    double states = correlated ? instance->scenario_count : 1;
    double ends = states;
    for (const JobKind *kind = kinds->of; kind < kinds->of + kinds->count; kind++) {
        double machines = __builtin_popcount(kind->set);
        double placings = machines * (correlated ? 1 : kind->law->outcome_count);
        states *= multisets(1 + placings, kind->count);
        ends *= pow(placings, kind->count);
    }
    return states <= MOST_LISTED_STATES && ends <= MOST_LISTED_ENDS;
}

bool adaptive_check(const Instance *instance, Error *error)
{
    if (instance_is_divisible(instance))
        return FAIL(error, "the best policy is found only for whole jobs, and these are divisible");
    if (!kinds_check(instance, error))
        return false;
    Kinds kinds;
    kinds_find(&kinds, instance, NULL);
    double states = state_count(instance, &kinds);
    double most = fmin(MOST_BYTES / ((instance->machines.count + 2.0) * sizeof(double)),
                       MOST_STEPS / moves_from_a_state(instance, &kinds));
    return states <= most || is_listable(instance, &kinds) ||
           FAIL(error, "too large to solve exactly: a policy has more than %.1e states", most);
}

bool adaptive_takes_under(const Instance *instance, double seconds)
{
    const double steps_a_second = 3e7;
    Error unused;
    if (!adaptive_check(instance, &unused))
        return false;
    Kinds kinds;
    kinds_find(&kinds, instance, NULL);
    return state_count(instance, &kinds) * moves_from_a_state(instance, &kinds) <=
           seconds * steps_a_second;
}
