#include "study/scene.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
    MOST_TURNS = 500,
};

Match match_copy(const Match *match)
{
    instance_retain(match->source.instance);
    for (int side = 0; side < 2; side++) {
        instance_retain(match->entries[side].instance);
        plan_retain(match->entries[side].plan);
    }
    return *match;
}

void match_free(Match *match)
{
    instance_release(match->source.instance);
    for (int side = 0; side < 2; side++) {
        instance_release(match->entries[side].instance);
        plan_release(match->entries[side].plan);
    }
    *match = (Match){0};
}

static bool keep_side(Scene *scene, SceneSide *side, const Runner *runner, Error *error)
{
    const Instance *instance = runner->entry->instance;
    Solution *solution = &side->solution;
    int count = scene->sample.count;
    if (runner->entry->contender.policy) {
        side->order = ARENA_NEW(&scene->arena, int, count);
        if (side->order)
            memcpy(side->order, runner->dispatcher.order, count * sizeof(int));
    } else if (solution->densest_count > 0 && solution->densest_count < instance->machines.count) {
        side->dense = ARENA_NEW(&scene->arena, bool, instance->machines.count);
        for (int i = 0; side->dense && i < solution->densest_count; i++)
            side->dense[solution->densest[i]] = true;
    }
    return solution_keep(solution, count, &scene->arena, error);
}

static bool play_side(Scene *scene, int index, const Task *task, Error *error)
{
    const Entry *entry = &scene->match.entries[index];
    SceneSide *side = &scene->sides[index];
    SolveOptions options = {.trace = true, .task = task};
    Runner runner;
    side->reservation = contender_is_reserved(&entry->contender) ? entry->plan->reservation
                                                                 : reservation_all(entry->instance);
    bool ok = runner_init(&runner, entry, error) &&
              runner_run(&runner, &scene->sample, scene->index, &options, &side->solution, error) &&
              keep_side(scene, side, &runner, error);
    runner_free(&runner);
    return ok && scene_placement(scene, index, STEP_DONE, &side->done, error);
}

static bool play_omniscient(Scene *scene, const Task *task, Error *error)
{
    const Instance *instance = scene->match.source.instance;
    Reservation all = reservation_all(instance);
    Solver *solver = solver_new(instance, error);
    bool ok = solver && solver_solve(solver, &all, &scene->sample, &(SolveOptions){.task = task},
                                     &scene->omniscient, error);
    scene->omniscient.machines = scene->omniscient.densest = NULL;
    solver_free(solver);
    return ok;
}

bool scene_play(Scene *scene, const Match *match, int index, const Sample *sizes, const Task *task,
                Error *error)
{
    *scene = (Scene){.match = match_copy(match), .index = index};
    if (!(sizes ? sample_copy(&scene->sample, sizes, error)
                : sample_init(&scene->sample, match->source.instance->jobs.count, error)))
        return false;
    if (!sizes)
        sample_draw(&scene->sample, &match->source, index);
    int count = scene->sample.count;
    scene->jobs_a_turn = 1 + count / (MOST_TURNS + 1);
    if (match->entries[0].contender.policy || match->entries[1].contender.policy)
        scene->turns = (count + scene->jobs_a_turn - 1) / scene->jobs_a_turn;
    return play_side(scene, 0, task, error) && play_side(scene, 1, task, error) &&
           play_omniscient(scene, task, error);
}

void scene_free(Scene *scene)
{
    placement_free(&scene->sides[0].done);
    placement_free(&scene->sides[1].done);
    sample_free(&scene->sample);
    match_free(&scene->match);
    arena_free(&scene->arena);
}

int scene_step(const Scene *scene, int step)
{
    if (step >= STEP_FIRST_TURN)
        return step - STEP_FIRST_TURN < scene->turns ? step : STEP_DONE;
    bool solves = !scene->sides[0].order || !scene->sides[1].order;
    return step == STEP_RESERVED || (step > 0 && solves) ? step : STEP_DONE;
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

int scene_placed(const Scene *scene, int step)
{
    int64_t placed = (int64_t)(step - STEP_FIRST_TURN + 1) * scene->jobs_a_turn;
    if (step < STEP_FIRST_TURN)
        return step == STEP_RESERVED ? 0 : scene->sample.count;
    return placed < scene->sample.count ? (int)placed : scene->sample.count;
}

bool scene_placement(const Scene *scene, int index, int step, Placement *placement, Error *error)
{
    const SceneSide *side = &scene->sides[index];
    const Solution *solution = &side->solution;
    const Instance *instance = scene->match.source.instance;
    if (!side->order && step == STEP_SPLIT)
        return placement_build(placement, instance, &scene->sample, solution->pieces,
                               solution->piece_count, error);
    bool whole = step == STEP_DONE || step == STEP_ROUNDED;
    int count = side->order ? scene_placed(scene, step) : whole ? scene->sample.count : 0;
    const int *machines =
        !side->order && step == STEP_ROUNDED ? solution->rounded : solution->machines;
    Piece *pieces = NEW(Piece, count, error);
    *placement = (Placement){0};
    for (int i = 0; pieces && i < count; i++) {
        int entry = side->order ? side->order[i] : i;
        pieces[i] = (Piece){entry, machines[entry], 1};
    }
    bool ok = pieces && placement_build(placement, instance, &scene->sample, pieces, count, error);
    free(pieces);
    return ok;
}
