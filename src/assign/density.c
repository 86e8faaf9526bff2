/* The density (lem:density): the most work per speed that any set of machines has to itself.
 *
 * Newton's method: try to fit a split under the densest set known; the machines that stay stuck
 * are a denser set. The flow and the shrinking set carry over from step to step. */
#include <string.h>

#include "assign/workspace.h"

#define SLACK 1e-11

/* Sweeps pass over a job whose machines' loads differ by so much: at first, and after a try. */
#define FIRST_MARGIN 0.06
#define LATER_MARGIN 0.03

enum {
    SIDE_LEVELS = 40, /* half an octave each */
    LEVELS = 2 * SIDE_LEVELS + 1,
    SWEEPS_A_DOUBLING = 3, /* of the machines, before each try at a core */
    FEW_MACHINES = 128,
    MANY_MACHINES = 1 << 14,
    FEWEST_SWEEPS = 4,
    SLOW_FACTOR = 3,
    CORE_TRIES = 6,
    ROOT_CHOICES = 15,
    CORE_MACHINES = 24, /* the fewest for which it pays */
    MOST_FRUITLESS_STEPS = 64,
};

Confined density_confined(Solver *solver, const int *machines, int count)
{
    Confined confined = {0};
    bool *inside = solver->inside;
    memset(inside, 0, solver->machine_count * sizeof *inside);
    for (int i = 0; i < count; i++) {
        inside[machines[i]] = true;
        confined.speed += solver->speeds[machines[i]];
    }
    for (int entry = 0; entry < solver->count; entry++) {
        int first = solver->first_arc[entry];
        int last = solver->first_arc[entry + 1] - 1;
        int within = inside[solver->arc_machine[first]] & inside[solver->arc_machine[last]];
        for (int arc = first + 1; arc < last; arc++)
            within &= inside[solver->arc_machine[arc]];
        confined.size += within * solver->sizes[entry];
        confined.jobs += within;
    }
    return confined;
}

static double top_load(const Solver *solver)
{
    double top = 0;
    for (int machine = 0; machine < solver->machine_count; machine++)
        top = greatest(top, load_of(solver, machine));
    return top;
}

/* About twice the binary logarithm, read from the bits. */
static inline int half_octaves(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return (int)(bits >> 51) - 2 * 1023;
}

/* Sorts the machines by load into LEVELS, in `label`. The nearer to `middle`, the finer. */
static void set_levels(Solver *solver, double middle)
{
    double scale = 1 / middle;
    for (int machine = 0; machine < solver->machine_count; machine++) {
        double above = load_of(solver, machine) * scale - 1;
        int far = SIDE_LEVELS + half_octaves(least(fabs(above), 1));
        far = far > 0 ? far : 0;
        solver->label[machine] = SIDE_LEVELS + (above > 0 ? far : -far);
    }
}

/* The densest of the sets "all machines from this level up", which it leaves in `active`. */
static double densest_level_set(Solver *solver, double middle)
{
    double sizes[LEVELS + 1] = {0};
    double speeds[LEVELS + 1] = {0};
    const int *label = solver->label;
    set_levels(solver, middle);
    for (int machine = 0; machine < solver->machine_count; machine++)
        speeds[label[machine]] += solver->speeds[machine];
    for (int entry = 0; entry < solver->count; entry++) {
        int level = LEVELS;
        for (int arc = solver->first_arc[entry]; arc < solver->first_arc[entry + 1]; arc++)
            level =
                label[solver->arc_machine[arc]] < level ? label[solver->arc_machine[arc]] : level;
        sizes[level] += solver->sizes[entry];
    }
    double density = 0;
    int best = 0;
    for (int level = LEVELS - 1; level >= 0; level--) {
        sizes[level] += sizes[level + 1];
        speeds[level] += speeds[level + 1];
        if (speeds[level] > 0 && sizes[level] / speeds[level] > density * (1 + SLACK)) {
            density = sizes[level] / speeds[level];
            best = level;
        }
    }
    solver->active_count = 0;
    for (int machine = 0; machine < solver->machine_count; machine++) {
        solver->active[solver->active_count] = machine;
        solver->active_count += label[machine] >= best;
    }
    return density;
}

static void keep_set(const Solver *solver, int *set, int *set_count)
{
    if (set) {
        memcpy(set, solver->active, solver->active_count * sizeof *set);
        *set_count = solver->active_count;
    }
}

/* From a density that some set has. The set is replaced whenever a denser one is found. It ends,
 * since each step either leaves fewer machines active, or is one of a few tries with more room. */
static double take_steps(Solver *solver, double density, double slack, int *set, int *set_count)
{
    flow_activate_all(solver);
    double tried = density;
    for (int fruitless = 0; fruitless < MOST_FRUITLESS_STEPS && !is_cancelled(solver);) {
        for (int i = 0; i < solver->active_count; i++)
            solver->capacity[solver->active[i]] =
                tried * (1 + slack) * solver->speeds[solver->active[i]];
        if (flow_settle(solver, slack))
            return density;
        Confined stuck = density_confined(solver, solver->active, solver->active_count);
        if (stuck.size / stuck.speed > density) {
            density = stuck.size / stuck.speed;
            keep_set(solver, set, set_count);
            fruitless = 0;
        } else if (tried > density * (1 + TOLERANCE)) {
            return density;
        } else {
            fruitless++;
        }
        /* Rounding errors alone can leave a set stuck; a little more room frees it. */
        tried = density > tried ? density : tried * (1 + 10 * slack);
    }
    return density;
}

static bool has_many_near(const Solver *solver, double level)
{
    int near = 0;
    for (int machine = 0; machine < solver->machine_count; machine++)
        near += load_of(solver, machine) > NEAR_THE_TOP * level;
    return near > solver->machine_count / CORE_SHARE;
}

/* Of some machines near the top that lie on a wide link, the one with the middle load; or -1 if few
 * are near the top. */
static int find_root(const Solver *solver)
{
    SizedEntry found[ROOT_CHOICES];
    SizedEntry spare[ROOT_CHOICES];
    int count = 0;
    double top = top_load(solver);
    double wide = wide_width(solver);
    for (int i = 0; i < solver->link_count && count < ROOT_CHOICES; i++) {
        Link link = solver->links[i];
        found[count] = (SizedEntry){load_of(solver, link.giver), link.giver};
        count += (link_width(solver, link) > wide) & (found[count].size > NEAR_THE_TOP * top);
    }
    order_jobs(found, spare, count);
    return count > 0 && has_many_near(solver, top) ? found[count / 2].entry : -1;
}

/* Turns a set of the smaller problem's machines into the real ones. */
static void expand_set(Solver *solver, int *set, int *set_count)
{
    memset(solver->inside, 0, solver->machine_count * sizeof *solver->inside);
    for (int i = 0; i < *set_count; i++)
        solver->inside[set[i]] = true;
    solver->active_count = 0;
    for (int machine = 0; machine < solver->machine_count; machine++) {
        solver->active[solver->active_count] = machine;
        int number = solver->core.number[machine];
        solver->active_count += (number >= 0) & solver->inside[number < 0 ? 0 : number];
    }
    keep_set(solver, set, set_count);
}

/* A tree sums the errors of all its machines, so more machines need smaller errors. With many
 * jobs on each, a sweep does more. */
static int sweeps_for_core(const Solver *solver)
{
    int sweeps = 0;
    for (int machines = FEW_MACHINES; machines < solver->machine_count; machines *= 2)
        sweeps += machines < MANY_MACHINES ? SWEEPS_A_DOUBLING : 2 * SWEEPS_A_DOUBLING;
    if (bundles_suit(solver))
        sweeps = (int)ceil(sweeps * sqrt(least(1, 4.0 * solver->machine_count / solver->count)));
    return sweeps > FEWEST_SWEEPS ? sweeps : FEWEST_SWEEPS;
}

/* Unequal speeds can leave many loads just below the top, which take long to part from it. */
static bool settles_slowly(const Solver *solver)
{
    return bundles_suit(solver) && !instance_has_equal_speeds(solver->instance);
}

/* The density of some set, nearly always the densest, with a split to match; or 0. */
static double start_from_core(Solver *solver, bool swept, int *set, int *set_count)
{
    double density = 0;
    int sweeps = sweeps_for_core(solver) * (settles_slowly(solver) ? SLOW_FACTOR : 1);
    for (int tries = 0; tries < CORE_TRIES && !is_cancelled(solver); tries++) {
        Solver small;
        if (tries > 0 || !swept)
            balance_roughly(solver, sweeps * (1 + tries / 2), tries ? LATER_MARGIN : FIRST_MARGIN);
        int root = find_root(solver);
        if (root < 0 || !core_contract(solver, root, &small))
            break;
        density = densest_level_set(&small, load_of(&small, 0));
        /* Jobs with many machines may all have one that was left out. */
        if (!(density > 0))
            return 0;
        keep_set(&small, set, set_count);
        density = take_steps(&small, density, SLACK / 4, set, set_count);
        if (set)
            expand_set(solver, set, set_count);
        if (core_expand(solver, &small, SLACK / 2))
            break;
    }
    return density;
}

static double start_from_levels(Solver *solver, int *set, int *set_count)
{
    double density = densest_level_set(solver, top_load(solver));
    keep_set(solver, set, set_count);
    return density;
}

double density_find(Solver *solver, int *set, int *set_count)
{
    bool swept =
        balance_start(solver, solver->machine_count >= CORE_MACHINES ? sweeps_for_core(solver) : 0);
    double density = swept ? 0 : start_from_levels(solver, set, set_count);
    /* A few slow machines may still have stood far above the rest. */
    if (swept || (settles_slowly(solver) && has_many_near(solver, density)))
        density = start_from_core(solver, swept, set, set_count);
    if (density == 0)
        density = start_from_levels(solver, set, set_count);
    return take_steps(solver, density, SLACK, set, set_count);
}

void density_raise_bound(Solver *solver)
{
    Solution *best = &solver->best;
    density_find(solver, solver->densest, &best->densest_count);
    Confined confined = density_confined(solver, solver->densest, best->densest_count);
    best->density = confined.size / confined.speed;
    best->densest_size = confined.size;
    best->densest_jobs = confined.jobs;
    raise_bound(solver, best->density, BOUND_DENSITY);
}
