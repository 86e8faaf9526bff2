/* The sweeps of a large problem with at most two machines a job, on four links at once and in
 * floats. Only each job's shares are taken back, so rounding errors cost time at worst. */
#include <string.h>

#include "assign/workspace.h"

#define VECTOR_LANES 4
#define VECTOR_TARGET
#include "base/vector.h"

/* Keeps a share from being 0 / 0. */
#define LEAST_WHOLE 1e-20F

enum {
    LANES = VECTOR_LANES,
    FEWEST_MACHINES = 200, /* with fewer, too many links in a row share one */
};

/* Links with no machine in common. An empty lane joins the machine past the last to itself. */
struct Bundle {
    int givers[LANES];
    int takers[LANES];
    float parts[LANES]; /* on the giver */
    float wholes[LANES];
};

struct Slopes {
    float givers[LANES]; /* the load that a unit of work makes */
    float takers[LANES];
    float eases[LANES]; /* the work that evens out a unit of load between them */
};

bool bundles_suit(const Solver *solver)
{
    return solver->widest == 2 && solver->machine_count >= FEWEST_MACHINES;
}

void bundles_make_room(Bundles *bundles, int entries, Arena *arena)
{
    bundles->room = entries / 2 + 1;
    bundles->of = ARENA_NEW(arena, Bundle, bundles->room);
    bundles->slopes = ARENA_NEW(arena, Slopes, bundles->room);
    bundles->arcs = ARENA_NEW(arena, int, LANES *(size_t)bundles->room);
}

static inline void set_lane(const Bundles *bundles, size_t lane, Link link, double part,
                            double whole)
{
    Bundle *bundle = &bundles->of[lane / LANES];
    bundle->givers[lane % LANES] = link.giver;
    bundle->takers[lane % LANES] = link.taker;
    bundle->parts[lane % LANES] = (float)part;
    bundle->wholes[lane % LANES] = (float)whole + LEAST_WHOLE;
    bundles->arcs[lane] = link.from;
}

static size_t close_bundle(const Solver *solver, size_t lane)
{
    for (; lane % LANES > 0; lane++)
        set_lane(&solver->bundles, lane,
                 (Link){solver->machine_count, solver->machine_count, -1, -1}, 0, 0);
    return lane;
}

/* A link rests if all its work is on the machine that is lighter by more than the margin. */
static inline bool rests(const Solver *solver, Link link, float margin)
{
    float gap = solver->loads[link.giver] - solver->loads[link.taker];
    return (fabsf(gap) > margin) & (solver->flow[link.from + (gap < 0)] == 0);
}

/* Inlined twice, since with no margin no lane waits for the test of the one before. */
VECTOR_INLINE bool deal_links(Solver *solver, bool has_margin, float margin)
{
    const Bundles bundles = solver->bundles;
    const double *flow = solver->flow;
    double scale = solver->machine_count / solver->total_size;
    int *last_bundle = solver->cursor;
    size_t lane = 0;
    memset(last_bundle, -1, solver->machine_count * sizeof *last_bundle);
    for (int i = 0, count = solver->link_count; i < count; i++) {
        Link link = solver->links[i];
        int open = (int)(lane / LANES);
        if (last_bundle[link.giver] == open || last_bundle[link.taker] == open) {
            lane = close_bundle(solver, lane);
            open = (int)(lane / LANES);
        }
        if (open == bundles.room)
            return false;
        last_bundle[link.giver] = last_bundle[link.taker] = open;
        set_lane(&bundles, lane, link, flow[link.from] * scale,
                 (flow[link.from] + flow[link.to]) * scale);
        lane += !has_margin || !rests(solver, link, margin);
    }
    solver->bundles.count = (int)(close_bundle(solver, lane) / LANES);
    return true;
}

static inline float slope_of(const Solver *solver, int machine, double mean_speed)
{
    return machine < solver->machine_count ? (float)(solver->paces[machine] * mean_speed) : 1;
}

bool bundles_pack(Solver *solver, double margin)
{
    const Bundles *bundles = &solver->bundles;
    double mean_speed = solver->instance->total_speed / solver->machine_count;
    solver->loads[solver->machine_count] = 0;
    if (!(margin < INFINITY ? deal_links(solver, true, (float)margin)
                            : deal_links(solver, false, 0)))
        return false;
    for (int i = 0; i < bundles->count && !instance_has_equal_speeds(solver->instance); i++) {
        Slopes *slopes = &bundles->slopes[i];
        for (int lane = 0; lane < LANES; lane++) {
            slopes->givers[lane] = slope_of(solver, bundles->of[i].givers[lane], mean_speed);
            slopes->takers[lane] = slope_of(solver, bundles->of[i].takers[lane], mean_speed);
            slopes->eases[lane] = 1 / (slopes->givers[lane] + slopes->takers[lane]);
        }
    }
    return true;
}

VECTOR_INLINE Vector vector_at(const float *numbers)
{
    Vector vector;
    memcpy(&vector, numbers, sizeof vector);
    return vector;
}

VECTOR_INLINE Vector loads_of(const float *loads, const int *machines)
{
    return (Vector){loads[machines[0]], loads[machines[1]], loads[machines[2]], loads[machines[3]]};
}

/* Whatever the loads, even NAN, a part stays between 0 and its whole. */
VECTOR_INLINE void sweep_bundle(Bundle *bundle, const Slopes *slopes, float *restrict loads,
                                float overshoot)
{
    Vector giving = loads_of(loads, bundle->givers);
    Vector taking = loads_of(loads, bundle->takers);
    Vector parts = vector_at(bundle->parts);
    Vector wholes = vector_at(bundle->wholes);
    Vector wanted =
        (giving - taking) * (overshoot * (slopes ? vector_at(slopes->eases) : vector_of(0.5F)));
    Vector kept = vector_min(vector_max(parts - wanted, vector_of(0)), wholes);
    Vector moved = vector_max(vector_min(wanted, parts), parts - wholes);
    giving -= moved * (slopes ? vector_at(slopes->givers) : vector_of(1));
    taking += moved * (slopes ? vector_at(slopes->takers) : vector_of(1));
#pragma GCC unroll 4
    for (int lane = 0; lane < LANES; lane++) {
        loads[bundle->givers[lane]] = giving[lane];
        loads[bundle->takers[lane]] = taking[lane];
    }
    memcpy(bundle->parts, &kept, sizeof kept);
}

void bundles_sweep(const Solver *solver, double overshoot)
{
    const Bundles bundles = solver->bundles;
    float *loads = solver->loads;
    if (instance_has_equal_speeds(solver->instance))
        for (int i = 0; i < bundles.count; i++)
            sweep_bundle(&bundles.of[i], NULL, loads, (float)overshoot);
    else
        for (int i = 0; i < bundles.count; i++)
            sweep_bundle(&bundles.of[i], &bundles.slopes[i], loads, (float)overshoot);
}

void bundles_unpack(Solver *solver)
{
    const Bundles bundles = solver->bundles;
    double *restrict work = solver->work;
    for (int i = 0; i < bundles.count; i++) {
        const Bundle *bundle = &bundles.of[i];
        const int *arcs = bundles.arcs + (size_t)LANES * i;
        Vector shares = vector_at(bundle->parts) / vector_at(bundle->wholes);
#pragma GCC unroll 4
        for (int lane = 0; lane < LANES; lane++) {
            if (arcs[lane] < 0)
                break;
            double *flow = solver->flow + arcs[lane];
            double whole = flow[0] + flow[1];
            double part = whole * shares[lane];
            work[bundle->givers[lane]] += part - flow[0];
            work[bundle->takers[lane]] -= part - flow[0];
            flow[0] = part;
            flow[1] = whole - part;
        }
    }
}
