#include "experts/experts.h"

#include <math.h>
#include <stdlib.h>

#include "assign/solver.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "reserve/replicate.h"
#include "reserve/search/search.h"
#include "study/backtest.h"

/* One replayed step of one layer, or the mean over the layers. */
typedef struct {
    bool counts;
    double cost[PLACER_COUNT][REPLAY_SPLITS];
    double bound;
} Replayed;

typedef struct {
    ExpertPlacement *placement;
    const ExpertsRequest *request;
    const ExpertLoads *loads;
    int *layers; /* those with tokens */
    int layer_count;
    int later;          /* steps that are replayed */
    Replayed *replayed; /* by place in `layers`, then by later step */
    Task *task;
} Placing;

static int count_busy(const ExpertLoads *loads, int layer, int first, int end)
{
    int count = 0;
    for (int step = first; step < end; step++)
        count += expert_loads_total(loads, layer, step) > 0;
    return count;
}

/* Its scenarios are the layer's steps with tokens, below `end`. */
static const Instance *layer_instance(const Placing *placing, int layer, int end, SplitRule split,
                                      Error *error)
{
    const ExpertLoads *loads = placing->loads;
    Instance *instance = instance_new(NULL, error);
    bool ok = instance &&
              instance_add_machines(instance, NULL, placing->request->machines, 1, error) &&
              instance_set_slots(instance, placing->request->slots, error) &&
              instance_add_jobs(instance, NULL, loads->expert_count, NULL, error);
    for (int step = 0; ok && step < end; step++)
        ok = expert_loads_total(loads, layer, step) == 0 ||
             instance_add_scenario(instance, expert_loads_at(loads, layer, step),
                                   loads->expert_count, error);
    if (ok)
        instance->split = split;
    if (ok && instance_finish(instance, error))
        return instance;
    instance_release(instance);
    return NULL;
}

static bool place(const Placing *placing, const Instance *instance, Placer placer,
                  Reservation *reservation, Error *error)
{
    const ExpertsRequest *request = placing->request;
    Task task = {.threads = 1, .parent = placing->task};
    if (placer == PLACER_REPLICATE)
        return replicate_jobs(reservation, instance, request->machines, NULL, &task, error);
    PlanOptions options = {
        .k = request->machines, .seed = request->seed, .budget = request->budget};
    OptimizeRecord record;
    return search_run(&(SearchRequest){instance, options, .serves = true}, reservation, &record,
                      &task, error);
}

/* The hottest expert has at most the spare slots beside its own. */
static double bound_of(const Placing *placing, const Sample *sample, double mean)
{
    const ExpertsRequest *request = placing->request;
    double spare = (double)request->machines * request->slots - placing->loads->expert_count;
    double hottest = 0;
    for (int entry = 0; entry < sample->count; entry++)
        hottest = fmax(hottest, sample->sizes[entry]);
    return fmax(1, hottest / (1 + spare) / mean);
}

static bool replay(const Placing *placing, int index, const Instance *known,
                   const Reservation *reservations, int split, Error *error)
{
    const ExpertLoads *loads = placing->loads;
    int layer = placing->layers[index];
    Instance engine = *known; /* a view, which shares its holders */
    engine.split = split == REPLAY_BEST ? SPLIT_BEST : SPLIT_EVEN;
    Sample sample = {0};
    Solver *solver = solver_new(&engine, error);
    bool ok = solver && sample_init(&sample, loads->expert_count, error);
    for (int i = 0; ok && i < placing->later; i++) {
        int step = placing->placement->trained + i;
        double mean = expert_loads_total(loads, layer, step) / placing->request->machines;
        Replayed *replayed = &placing->replayed[(size_t)index * placing->later + i];
        if (mean == 0)
            continue;
        sample_from_sizes(&sample, expert_loads_at(loads, layer, step), loads->expert_count);
        replayed->counts = true;
        replayed->bound = bound_of(placing, &sample, mean);
        for (int placer = 0; ok && placer < PLACER_COUNT; placer++) {
            Solution solution = {0};
            ok = solver_solve(solver, &reservations[placer], &sample, &(SolveOptions){0}, &solution,
                              error);
            replayed->cost[placer][split] = solution.makespan / mean;
        }
    }
    sample_free(&sample);
    solver_free(solver);
    return ok;
}

static bool backtest_layer(const Placing *placing, int index, Error *error)
{
    const ExpertLoads *loads = placing->loads;
    int layer = placing->layers[index];
    int trained = placing->placement->trained;
    if (!count_busy(loads, layer, 0, trained) ||
        !count_busy(loads, layer, trained, loads->step_count))
        return true;
    Reservation reservations[PLACER_COUNT] = {0};
    const Instance *known = layer_instance(placing, layer, trained, placing->request->split, error);
    bool ok = known != NULL;
    for (int placer = 0; ok && placer < PLACER_COUNT; placer++)
        ok = place(placing, known, placer, &reservations[placer], error);
    for (int split = 0; ok && split < REPLAY_SPLITS; split++)
        ok = replay(placing, index, known, reservations, split, error);
    for (int placer = 0; placer < PLACER_COUNT; placer++)
        reservation_free(&reservations[placer]);
    instance_release(known);
    return ok;
}

/* A slot is left only where every machine holds every expert. All then repeat the same ones, so
 * that an even split stays level. */
static bool write_row(const ExpertsRequest *request, const Reservation *reservation, int *row,
                      Error *error)
{
    int *held = NEW(int, request->machines, error);
    if (!held)
        return false;
    for (int expert = 0; expert < reservation->job_count; expert++) {
        for (int i = 0; i < reservation->counts[expert]; i++) {
            int machine = reservation_of(reservation, expert)[i];
            row[machine * request->slots + held[machine]++] = expert;
        }
    }
    for (int machine = 0; machine < request->machines; machine++)
        for (int slot = held[machine]; slot < request->slots; slot++)
            row[machine * request->slots + slot] = slot % reservation->job_count;
    free(held);
    return true;
}

static bool place_layer(const Placing *placing, int layer, Error *error)
{
    const ExpertsRequest *request = placing->request;
    int *row = placing->placement->map + (size_t)layer * request->machines * request->slots;
    Reservation reservation = {0};
    const Instance *instance =
        layer_instance(placing, layer, placing->loads->step_count, request->split, error);
    bool ok = instance && place(placing, instance, PLACER_OPTIMIZE, &reservation, error) &&
              reservation_check(&reservation, instance, error) &&
              write_row(request, &reservation, row, error);
    reservation_free(&reservation);
    instance_release(instance);
    return ok;
}

/* Each layer's backtest, and then each layer's placement. */
static bool take_turn(void *context, int worker, int turn, Error *error)
{
    (void)worker;
    const Placing *placing = context;
    int index = turn % placing->layer_count;
    return (turn < placing->layer_count ? backtest_layer(placing, index, error)
                                        : place_layer(placing, placing->layers[index], error)) ||
           (error->kind == ERROR_FAILED && FAIL_AT(error, "layer %d", placing->layers[index]));
}

static ExpertScores score(const Replayed *steps, int count)
{
    ExpertScores scores = {0};
    for (int split = 0; split < REPLAY_SPLITS; split++) {
        Tally costs[PLACER_COUNT] = {0};
        Tally gain = {0};
        Tally bound = {0};
        for (const Replayed *step = steps; step < steps + count; step++) {
            if (!step->counts)
                continue;
            for (int placer = 0; placer < PLACER_COUNT; placer++)
                tally_add(&costs[placer], step->cost[placer][split]);
            tally_add(&gain,
                      step->cost[PLACER_REPLICATE][split] - step->cost[PLACER_OPTIMIZE][split]);
            tally_add(&bound, step->bound);
        }
        for (int placer = 0; placer < PLACER_COUNT; placer++)
            scores.cost[placer][split] = tally_estimate(&costs[placer]);
        scores.gain[split] = tally_estimate(&gain);
        scores.lower_bound = bound.mean;
    }
    return scores;
}

/* The layers of one step see the same tokens, so together they are one sample. */
static Replayed mean_of_layers(const Placing *placing, int step)
{
    Replayed mean = {0};
    int count = 0;
    for (int index = 0; index < placing->layer_count; index++) {
        const Replayed *layer = &placing->replayed[(size_t)index * placing->later + step];
        if (!layer->counts)
            continue;
        mean.counts = true;
        mean.bound += (layer->bound - mean.bound) / ++count;
        for (int placer = 0; placer < PLACER_COUNT; placer++)
            for (int split = 0; split < REPLAY_SPLITS; split++)
                mean.cost[placer][split] +=
                    (layer->cost[placer][split] - mean.cost[placer][split]) / count;
    }
    return mean;
}

static void score_all(const Placing *placing, Replayed *means)
{
    ExpertPlacement *placement = placing->placement;
    for (int index = 0; index < placing->layer_count; index++)
        placement->by_layer[placing->layers[index]] =
            score(placing->replayed + (size_t)index * placing->later, placing->later);
    for (int step = 0; step < placing->later; step++)
        means[step] = mean_of_layers(placing, step);
    placement->overall = score(means, placing->later);
}

static bool check_request(const ExpertsRequest *request, Error *error)
{
    const ExpertLoads *loads = request->loads;
    int64_t slots = (int64_t)request->machines * request->slots;
    if (request->layers < loads->layer_count)
        return FAIL(error, "it has loads of layer %d, so the model has at least %d layers, not %d",
                    loads->layer_count - 1, loads->layer_count, request->layers);
    if (slots < loads->expert_count)
        return FAIL(error, "its %d experts need %d slots, and %s of %s have %d",
                    loads->expert_count, loads->expert_count,
                    text_counted(request->machines, "machine").text,
                    text_counted(request->slots, "slot").text, (int)slots);
    return slots * request->layers <= LIMIT_JOBS ||
           FAIL(error, "layers times machines times slots pass the limit of %s",
                text_count(LIMIT_JOBS).text);
}

/* What a layer without loads keeps. */
static bool begin_map(ExpertPlacement *placement, Error *error)
{
    const ExpertsRequest *request = &placement->request;
    int width = request->machines * request->slots;
    placement->map = ARENA_NEW(&placement->arena, int, (size_t)request->layers *width);
    for (int i = 0; placement->map && i < request->layers * width; i++)
        placement->map[i] = i % width % request->loads->expert_count;
    return arena_ok(&placement->arena, error);
}

bool experts_place(ExpertPlacement *placement, const ExpertsRequest *request, Task *task,
                   Error *error)
{
    const ExpertLoads *loads = request->loads;
    *placement = (ExpertPlacement){.request = *request,
                                   .trained = backtest_periods(loads->step_count, request->share)};
    placement->request.layers = request->layers ? request->layers : loads->layer_count;
    if (!check_request(&placement->request, error) ||
        (!request->only_backtest && !begin_map(placement, error)))
        return false;
    Arena *arena = &placement->arena;
    Placing placing = {placement, &placement->request, loads, .task = task,
                       .later = loads->step_count - placement->trained};
    placing.layers = ARENA_NEW(arena, int, loads->layer_count);
    for (int layer = 0; placing.layers && layer < loads->layer_count; layer++)
        if (loads->tokens[layer])
            placing.layers[placing.layer_count++] = layer;
    placing.replayed = ARENA_NEW(arena, Replayed, (size_t)placing.layer_count * placing.later);
    placement->by_layer = ARENA_NEW(arena, ExpertScores, loads->layer_count);
    Replayed *means = ARENA_NEW(arena, Replayed, placing.later);
    int turns = (request->only_backtest ? 1 : 2) * placing.layer_count;
    task_begin(task, "placing experts", turns);
    if (!arena_ok(arena, error) || !task_for_each(task, turns, take_turn, &placing, error))
        return false;
    score_all(&placing, means);
    return true;
}

void expert_placement_free(ExpertPlacement *placement)
{
    arena_free(&placement->arena);
    *placement = (ExpertPlacement){0};
}
