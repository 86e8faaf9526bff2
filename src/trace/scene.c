#include "trace/scene.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "trace/splitting.h"

#define LARGE_FROM 1.5 /* times the day's mean size */
#define FULL_FROM 0.5  /* times the fullest machine's load */

enum {
    MOST_TURNS = 500,
};

Match match_copy(const Match *match)
{
    instance_retain(match->source.instance);
    for (int side = 0; side < 2; side++) {
        instance_retain(match->entries[side].instance);
        plan_retain(match->entries[side].plan);
        preparation_retain(match->entries[side].preparation);
    }
    return *match;
}

void match_free(Match *match)
{
    instance_release(match->source.instance);
    for (int side = 0; side < 2; side++) {
        instance_release(match->entries[side].instance);
        plan_release(match->entries[side].plan);
        preparation_release(match->entries[side].preparation);
    }
    *match = (Match){0};
}

static bool keep_side(Scene *scene, SceneSide *side, Runner *runner, Error *error)
{
    const Instance *instance = runner->entry->instance;
    Solution *solution = &side->solution;
    int count = scene->sample.count;
    if (side->adapts && !runner->entry->contender.policy->knows_jobs &&
        instance->jobs.count <= SCENE_MOVES) {
        side->moves = ARENA_NEW(&scene->arena, Decision, instance->jobs.count);
        if (side->moves)
            runner_resume(runner, &scene->sample, scene->index, NULL, 0, side->moves);
    }
    if (runner->redrawn.machines) {
        side->reservation = side->redrawn = runner->redrawn;
        runner->redrawn = (Reservation){0};
    }
    side->order = ARENA_NEW(&scene->arena, int, count);
    for (int i = 0; side->order && i < count; i++)
        side->order[i] = side->adapts ? runner->dispatcher.order[i] : i;
    if (!side->adapts && solution->bound != BOUND_EQUAL_PARTS && solution->densest_count > 0 &&
        solution->densest_count < instance->machines.count) {
        side->dense = ARENA_NEW(&scene->arena, bool, instance->machines.count);
        for (int i = 0; side->dense && i < solution->densest_count; i++)
            side->dense[solution->densest[i]] = true;
    }
    return solution_keep(solution, count, &scene->arena, error);
}

static bool advise(Scene *scene, int index, const Task *task, Error *error)
{
    const Instance *instance = scene->match.source.instance;
    SceneSide *side = &scene->sides[index];
    if (instance->slots &&
        !holdings_list(&side->holdings, instance, &side->reservation, &scene->arena, error))
        return false;
    if (instance_is_plain(instance) || side->adapts || side->reservation.unreserved ||
        side->reservation.all)
        return true;
    SideView view;
    AdviceRequest request = {instance,        &side->reservation, &side->holdings, &scene->sample,
                             &side->solution, &view.placement,    side->dense};
    bool ok = scene_view(scene, index, STEP_DONE, false, &view, task, error) &&
              advice_find(&side->advice, &request, task, error);
    side_view_free(&view);
    return ok;
}

static bool play_side(Scene *scene, int index, const Task *task, Error *error)
{
    const Entry *entry = &scene->match.entries[index];
    SceneSide *side = &scene->sides[index];
    SolveOptions options = {.trace = true, .task = task};
    Runner runner = {0};
    side->adapts = entry->contender.policy != NULL;
    side->reservation = contender_is_reserved(&entry->contender) ? entry->plan->reservation
                                                                 : reservation_all(entry->instance);
    bool ok = task_continue(task, error) && runner_init(&runner, entry, error) &&
              runner_run(&runner, &scene->sample, scene->index, &options, &side->solution, error) &&
              keep_side(scene, side, &runner, error);
    runner_free(&runner);
    return ok && advise(scene, index, task, error);
}

static bool play_omniscient(Scene *scene, const Task *task, Error *error)
{
    const Instance *instance = scene->match.source.instance;
    Reservation all = reservation_all(instance);
    Solver *solver = solver_new(instance, error);
    bool ok = solver && solver_solve(solver, &all, &scene->sample, &(SolveOptions){.task = task},
                                     &scene->omniscient, error);
    scene->omniscient.machines = scene->omniscient.densest = NULL;
    scene->omniscient.weights = NULL;
    solver_free(solver);
    return ok;
}

static bool is_unit(const Instance *instance, const Sample *sample)
{
    bool unit = instance->fastest == 1 && instance_has_equal_speeds(instance) &&
                !instance_is_divisible(instance);
    for (int i = 0; unit && i < sample->count; i++)
        unit = sample->sizes[i] == 1;
    return unit;
}

int large_rank(const LargeJobs *large, int job)
{
    int rank = large ? large->count - 1 : -1;
    while (rank >= 0 && large->jobs[rank] != job)
        rank--;
    return rank;
}

static LargeJobs find_large(const Sample *sample)
{
    LargeJobs large = {0};
    double total = 0;
    for (int i = 0; i < sample->count; i++)
        total += sample->sizes[i];
    while (large.count < SCENE_LARGE_JOBS) {
        int next = -1;
        for (int i = 0; i < sample->count; i++)
            if ((next < 0 || sample->sizes[i] > sample->sizes[next]) &&
                large_rank(&large, sample->jobs[i]) < 0)
                next = i;
        if (next < 0 || sample->sizes[next] * sample->count < LARGE_FROM * total)
            break;
        large.jobs[large.count++] = sample->jobs[next];
    }
    return large;
}

static bool play(Scene *scene, const Sample *sizes, const Task *task, Error *error)
{
    const SampleSource *source = &scene->match.source;
    if (!(sizes ? sample_copy(&scene->sample, sizes, error)
                : sample_init(&scene->sample, source->instance->jobs.count, error)))
        return false;
    if (!sizes)
        sample_draw(&scene->sample, source, scene->index);
    int count = scene->sample.count;
    scene->unit = is_unit(source->instance, &scene->sample);
    if (source->instance->slots || instance_is_divisible(source->instance))
        scene->large = find_large(&scene->sample);
    scene->jobs_a_turn = 1 + count / (MOST_TURNS + 1);
    scene->turns = (count + scene->jobs_a_turn - 1) / scene->jobs_a_turn;
    if (!play_side(scene, 0, task, error))
        return false;
    if (!scene->match.entries[1].instance)
        return true;
    if (!play_side(scene, 1, task, error))
        return false;
    for (int side = 0; side < 2; side++)
        if (!scene->sides[side].adapts)
            scene->sides[side].order = scene->sides[1 - side].order;
    return play_omniscient(scene, task, error);
}

Scene *scene_play(const Match *match, int index, const Sample *sizes, const Task *task,
                  Error *error)
{
    Scene *scene = NEW(Scene, 1, error);
    if (!scene)
        return NULL;
    *scene = (Scene){.match = match_copy(match), .index = index, .holders = 1};
    if (play(scene, sizes, task, error))
        return scene;
    scene_release(scene);
    return NULL;
}

Scene *scene_retain(Scene *scene)
{
    if (scene)
        scene->holders++;
    return scene;
}

void scene_release(Scene *scene)
{
    if (!scene || --scene->holders > 0)
        return;
    reservation_free(&scene->sides[0].redrawn);
    reservation_free(&scene->sides[1].redrawn);
    sample_free(&scene->sample);
    match_free(&scene->match);
    arena_free(&scene->arena);
    free(scene);
}

int scene_last_step(const Instance *instance)
{
    return instance->split == SPLIT_EVEN   ? STEP_SIZES
           : instance->split == SPLIT_BEST ? STEP_SPLIT
                                           : STEP_ROUNDED;
}

int scene_step(const Scene *scene, int step)
{
    if (step >= STEP_FIRST_TURN)
        return step - STEP_FIRST_TURN < scene->turns ? step : STEP_DONE;
    bool solves = !scene->sides[0].adapts || !scene->sides[1].adapts;
    int last = solves ? scene_last_step(scene->match.source.instance) : STEP_RESERVED;
    return step > 0 && step <= last ? step : STEP_DONE;
}

int scene_next_step(const Scene *scene, int step)
{
    step = scene_step(scene, step);
    if (step == STEP_RESERVED && scene->turns > 0)
        return STEP_FIRST_TURN;
    if (step >= STEP_FIRST_TURN && step + 1 - STEP_FIRST_TURN == scene->turns)
        return scene_step(scene, STEP_SIZES);
    return step == STEP_ROUNDED ? STEP_DONE : scene_step(scene, step + 1);
}

int scene_previous_step(const Scene *scene, int step)
{
    int before = STEP_DONE;
    while (scene_next_step(scene, before) != scene_step(scene, step))
        before = scene_next_step(scene, before);
    return before;
}

int scene_arrived(const Scene *scene, int step)
{
    int64_t placed = (int64_t)(step - STEP_FIRST_TURN + 1) * scene->jobs_a_turn;
    if (step < STEP_FIRST_TURN)
        return step == STEP_RESERVED ? 0 : scene->sample.count;
    return placed < scene->sample.count ? (int)placed : scene->sample.count;
}

/* Whole jobs, in the order of their arrival. */
static bool list_pieces(const Scene *scene, const SceneSide *side, int step, bool foresight,
                        SideView *view, const Task *task, Error *error)
{
    bool solving = !side->adapts && step == STEP_SIZES;
    int count = solving ? 0 : scene_arrived(scene, step);
    const int *machines =
        !side->adapts && step == STEP_ROUNDED ? side->solution.rounded : side->solution.machines;
    Piece *pieces = NEW(Piece, count, error);
    bool ok = pieces != NULL;
    for (int i = 0; ok && i < count; i++)
        pieces[i] = (Piece){side->order[i], machines[side->order[i]], 1};
    if (ok && step >= STEP_FIRST_TURN) {
        Arrivals arrivals = {view->instance, view->reservation, view->sample, side->order, count};
        view->chain = (Chain){1, {{pieces[count - 1].entry, -1, pieces[count - 1].machine}}};
        if (!side->adapts && !side->reservation.all && !foresight)
            ok = arrivals_place(&arrivals, pieces, &view->chain, task, error);
    }
    ok =
        ok && placement_build(&view->placement, view->instance, view->sample, pieces, count, error);
    free(pieces);
    return ok;
}

static bool list_parts(const Scene *scene, const SceneSide *side, int step, bool foresight,
                       SideView *view, const Task *task, Error *error)
{
    bool anywhere = side->reservation.all;
    Arrivals arrivals = {view->instance, view->reservation, view->sample, side->order,
                         scene_arrived(scene, step)};
    if (step >= STEP_FIRST_TURN) {
        int entry = side->order[arrivals.count - 1];
        view->chain = (Chain){1, {{entry, -1, side->solution.machines[entry]}}};
        if (!anywhere && !foresight)
            return split_as_solved(&view->placement, &arrivals, task, error) &&
                   split_before_last(&view->before, &arrivals, task, error);
    }
    if (!anywhere && step == STEP_SIZES)
        return split_equally(&view->placement, &arrivals, error);
    return split_as_foreseen(&view->placement, &arrivals, &side->solution, error) &&
           (anywhere || step != STEP_SPLIT || split_equally(&view->before, &arrivals, error));
}

/* Where one job sets the makespan, a densest set of most machines would only distract. Under limits
 * it marks where a copy is missing, and so it would also where none is. */
static bool densest_explains(const Solution *solution, const Scene *scene)
{
    if (!instance_is_plain(scene->match.source.instance) &&
        solution->makespan <= scene->omniscient.lower_bound * (1 + 1e-9))
        return false;
    return solution->bound != BOUND_LARGEST_JOB ||
           solution->densest_count <= scene->match.source.instance->machines.count / 2;
}

/* The set is that of jobs that can be cut. Whole ones may fill another machine, or leave one of its
 * own nearly idle. */
static bool densest_is_full(const Solution *solution, const Placement *placement)
{
    double least = placement->makespan;
    double most = 0;
    for (int i = 0; i < solution->densest_count; i++) {
        least = fmin(least, placement->loads[solution->densest[i]]);
        most = fmax(most, placement->loads[solution->densest[i]]);
    }
    return most >= placement->makespan * (1 - 1e-9) && least >= FULL_FROM * most;
}

bool scene_view(const Scene *scene, int index, int step, bool foresight, SideView *view,
                const Task *task, Error *error)
{
    const SceneSide *side = &scene->sides[index];
    bool solved = step == STEP_SPLIT || step == STEP_ROUNDED ||
                  (step == STEP_DONE && densest_explains(&side->solution, scene));
    const Instance *instance = scene->match.source.instance;
    *view = (SideView){.instance = instance,
                       .reservation = &side->reservation,
                       .sample = &scene->sample,
                       .dense = solved ? side->dense : NULL,
                       .holdings = side->holdings.first ? &side->holdings : NULL,
                       .large = scene->large.count > 0 ? &scene->large : NULL,
                       .advice = step == STEP_DONE && side->advice.found ? &side->advice : NULL,
                       .in_parts = instance_is_divisible(instance) && !side->adapts};
    if (view->in_parts)
        return list_parts(scene, side, step, foresight, view, task, error);
    if (!side->adapts && step == STEP_SPLIT)
        return placement_build(&view->placement, view->instance, view->sample,
                               side->solution.pieces, side->solution.piece_count, error);
    if (!list_pieces(scene, side, step, foresight, view, task, error))
        return false;
    if (view->dense && step == STEP_DONE && !instance_is_plain(instance) &&
        !densest_is_full(&side->solution, &view->placement))
        view->dense = NULL;
    return true;
}

void side_view_free(SideView *view)
{
    placement_free(&view->placement);
    placement_free(&view->before);
}

bool side_confines(const SideView *view, const bool *set, int entry)
{
    const Reservation *reservation = view->reservation;
    int job = view->sample->jobs[entry];
    bool inside = set && !reservation->all;
    for (int i = 0; inside && i < reservation->counts[job]; i++)
        inside = set[reservation_of(reservation, job)[i]];
    return inside;
}
