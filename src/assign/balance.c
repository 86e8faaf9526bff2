/* A nearly even split, by sweeps that even out each job's machines. It is only a head start for
 * the flow, which is what makes the density exact. */
#include <string.h>

#include "assign/workspace.h"

/* Moving far past the even point drains wide errors soonest, and leaves local ones ringing; so the
 * last sweeps are gentler. */
#define OVERSHOOT 1.8
#define LAST_OVERSHOOT 1.2

enum {
    FIRST_SWEEPS = 6,
    LAST_SWEEPS = 3,
    SWEEPS_A_LINKING = 3,
};

static Link widest_link(const Solver *solver, int first, int end)
{
    const double *flow = solver->flow;
    int largest = first;
    int second = first + 1;
    for (int arc = first + 1; arc < end; arc++) {
        second = flow[arc] > flow[largest] ? largest : flow[arc] > flow[second] ? arc : second;
        largest = flow[arc] > flow[largest] ? arc : largest;
    }
    return (Link){solver->arc_machine[largest], solver->arc_machine[second], largest, second};
}

/* Links each job's two largest parts. */
static void list_links(Solver *solver)
{
    const int *arc_machine = solver->arc_machine;
    Link *link = solver->links;
    for (int entry = 0; entry < solver->count; entry++) {
        int first = solver->first_arc[entry];
        int end = solver->first_arc[entry + 1];
        if (end == first + 2)
            *link++ = (Link){arc_machine[first], arc_machine[first + 1], first, first + 1};
        else if (end > first + 2)
            *link++ = widest_link(solver, first, end);
    }
    solver->link_count = (int)(link - solver->links);
}

/* Splits each job in proportion to its machines' speeds, and links those that have two. */
static void split_by_speed(Solver *solver)
{
    const int *arc_machine = solver->arc_machine;
    const double *speeds = solver->speeds;
    double *restrict flow = solver->flow;
    double *restrict work = solver->work;
    Link *restrict link = solver->links;
    memset(work, 0, solver->machine_count * sizeof *work);
    for (int entry = 0, count = solver->count; entry < count; entry++) {
        int first = solver->first_arc[entry];
        int end = solver->first_arc[entry + 1];
        if (end == first + 2) {
            Link pair = *link++ =
                (Link){arc_machine[first], arc_machine[first + 1], first, first + 1};
            double load = solver->sizes[entry] / (speeds[pair.giver] + speeds[pair.taker]);
            work[pair.giver] += flow[pair.from] = load * speeds[pair.giver];
            work[pair.taker] += flow[pair.to] = load * speeds[pair.taker];
            continue;
        }
        double speed = 0;
        for (int arc = first; arc < end; arc++)
            speed += speeds[arc_machine[arc]];
        double load = solver->sizes[entry] / speed;
        for (int arc = first; arc < end; arc++)
            work[arc_machine[arc]] += flow[arc] = load * speeds[arc_machine[arc]];
    }
    solver->link_count = (int)(link - solver->links);
}

/* Inlined twice, so that equal speeds pay for no division. */
static inline void sweep_links(const Solver *solver, const double *restrict paces, double overshoot)
{
    double *restrict flow = solver->flow;
    double *restrict work = solver->work;
    const Link *end = solver->links + solver->link_count;
    for (const Link *link = solver->links; link < end; link++) {
        double giving = work[link->giver];
        double taking = work[link->taker];
        double from = flow[link->from];
        double to = flow[link->to];
        double moved = overshoot / 2 * (giving - taking);
        if (paces)
            moved = (giving * paces[link->giver] - taking * paces[link->taker]) *
                    (overshoot / (paces[link->giver] + paces[link->taker]));
        moved = greatest(least(moved, from), -to);
        flow[link->from] = from - moved;
        flow[link->to] = to + moved;
        work[link->giver] = giving - moved;
        work[link->taker] = taking + moved;
    }
}

/* Links each job's fullest machine that has some of it with its emptiest. */
static void link_extremes(Solver *solver)
{
    const int *arc_machine = solver->arc_machine;
    Link *link = solver->links;
    for (int entry = 0; entry < solver->count; entry++) {
        int from = solver->first_arc[entry];
        int to = from;
        double fullest = -1;
        double emptiest = INFINITY;
        for (int arc = from; arc < solver->first_arc[entry + 1]; arc++) {
            double load = solver->work[arc_machine[arc]] * solver->paces[arc_machine[arc]];
            double held = (solver->flow[arc] > 0) * load;
            from += (held > fullest) * (arc - from);
            to += (load < emptiest) * (arc - to);
            fullest = greatest(fullest, held);
            emptiest = least(emptiest, load);
        }
        *link = (Link){arc_machine[from], arc_machine[to], from, to};
        link += from != to;
    }
    solver->link_count = (int)(link - solver->links);
}

void balance_sweep(Solver *solver, int sweeps)
{
    bool wide = solver->widest > 2;
    for (int done = 0; done < sweeps && !is_cancelled(solver); done++) {
        double overshoot = done < sweeps - LAST_SWEEPS && !wide ? OVERSHOOT : LAST_OVERSHOOT;
        if (wide && done % SWEEPS_A_LINKING == 0)
            link_extremes(solver);
        if (instance_has_equal_speeds(solver->instance))
            sweep_links(solver, NULL, overshoot);
        else
            sweep_links(solver, solver->paces, overshoot);
    }
    if (wide)
        list_links(solver);
}

static bool has_many_near_the_top(const Solver *solver)
{
    const float *loads = solver->loads;
    float top = 0;
    int near = 0;
    for (int machine = 0; machine < solver->machine_count; machine++)
        top = loads[machine] > top ? loads[machine] : top;
    for (int machine = 0; machine < solver->machine_count; machine++)
        near += loads[machine] > (float)NEAR_THE_TOP * top;
    return near > solver->machine_count / CORE_SHARE;
}

/* Bundles make only the last `gentle` sweeps gently: a tree minds wide errors, not local ones. */
static void sweep(Solver *solver, bool packed, int sweeps, int gentle)
{
    if (!packed)
        balance_sweep(solver, sweeps);
    for (int left = sweeps; packed && left > 0 && !is_cancelled(solver); left--)
        bundles_sweep(solver, left > gentle ? OVERSHOOT : LAST_OVERSHOOT);
}

static bool pack(Solver *solver, double margin)
{
    if (!bundles_suit(solver))
        return false;
    problem_note_loads(solver);
    return bundles_pack(solver, margin);
}

bool balance_start(Solver *solver, int more)
{
    split_by_speed(solver);
    bool packed = pack(solver, INFINITY);
    sweep(solver, packed, FIRST_SWEEPS, LAST_SWEEPS);
    if (!packed)
        problem_note_loads(solver);
    bool level = more > 0 && has_many_near_the_top(solver);
    if (level)
        sweep(solver, packed, more, 1);
    if (packed)
        bundles_unpack(solver);
    return level;
}

void balance_roughly(Solver *solver, int sweeps, double margin)
{
    bool packed = pack(solver, margin);
    sweep(solver, packed, sweeps, 1);
    if (packed)
        bundles_unpack(solver);
}
