#include "session/game.h"

static bool rebuild(Game *game, Error *error)
{
    Placement placement;
    if (!placement_build(&placement, game->scene->match.source.instance, &game->scene->sample,
                         game->pieces, game->placed, error)) {
        placement_free(&placement);
        return false;
    }
    placement_free(&game->placement);
    game->placement = placement;
    return true;
}

bool game_begin(Game *game, Scene *scene, int side, Error *error)
{
    if (scene->sample.count > GAME_JOBS)
        return FAIL(error, "this day has %d jobs, and a game takes up to %d", scene->sample.count,
                    GAME_JOBS);
    scene_retain(scene);
    scene_release(game->scene);
    game->scene = scene;
    game->side = side;
    game->placed = 0;
    return rebuild(game, error);
}

void game_free(Game *game)
{
    scene_release(game->scene);
    placement_free(&game->placement);
    *game = (Game){0};
}

int game_next_entry(const Game *game)
{
    const Scene *scene = game->scene;
    return game->placed < scene->sample.count ? scene->sides[game->side].order[game->placed] : -1;
}

bool game_place(Game *game, int machine, Error *error)
{
    const Scene *scene = game->scene;
    int entry = game_next_entry(game);
    int job = scene->sample.jobs[entry];
    if (!instance_allows(scene->match.source.instance, job, machine))
        return FAIL(error, "this job may not use that machine");
    if (!reservation_allows(&scene->sides[game->side].reservation, job, machine))
        return FAIL(error, "like %c, you must keep to the machines that the job has reserved",
                    'A' + game->side);
    game->pieces[game->placed++] = (Piece){entry, machine, 1};
    if (!rebuild(game, error)) {
        game->placed--;
        return false;
    }
    if (game_next_entry(game) < 0) {
        game->days++;
        game->totals[GAME_USER] += game->placement.makespan;
        for (int side = 0; side < 2; side++)
            game->totals[side] += scene->sides[side].solution.makespan;
    }
    return true;
}

SideView game_view(const Game *game)
{
    const Scene *scene = game->scene;
    return (SideView){.instance = scene->match.source.instance,
                      .reservation = &scene->sides[game->side].reservation,
                      .sample = &scene->sample,
                      .placement = game->placement};
}

const int *game_allowed(const Game *game, int *count)
{
    const Reservation *reservation = &game->scene->sides[game->side].reservation;
    int entry = game_next_entry(game);
    *count = game->scene->match.source.instance->machines.count;
    if (reservation->all || entry < 0)
        return NULL;
    *count = reservation->counts[game->scene->sample.jobs[entry]];
    return reservation_of(reservation, game->scene->sample.jobs[entry]);
}
