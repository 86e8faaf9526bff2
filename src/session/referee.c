#include "session/referee.h"

#include <stdlib.h>

#include "base/memory.h"

/* The work fills in a copy. */
typedef struct {
    Referee *owner;
    Referee copy;
} Request;

static bool run(void *context, Work *work, Error *error)
{
    Referee *referee = &((Request *)context)->copy;
    if (!referee->has_hindsight &&
        !duel_hindsight(&referee->hindsight, referee->scene, referee->side, &work->task, error))
        return false;
    int turn = referee->asked == TURN_OF_HINDSIGHT ? referee->hindsight.turn : referee->asked;
    referee->has_hindsight = referee->has_review = true;
    return duel_review(&referee->review, referee->scene, referee->side, turn > 0 ? turn : 0,
                       &work->task, error);
}

static void finish(void *owner, void *context, const Error *error)
{
    (void)owner;
    const Request *request = context;
    if (!error) {
        *request->owner = request->copy;
        return;
    }
    request->owner->stopped = true;
    request->owner->error = *error;
}

static void release(void *context)
{
    scene_release(((Request *)context)->copy.scene);
    free(context);
}

static const WorkKind weighing = {
    .label = "Weighing the moves", .run = run, .finish = finish, .release = release};

static bool start(Referee *referee, Workers *workers)
{
    Request *request = NEW(Request, 1, &referee->error);
    if (!request)
        return false;
    *request = (Request){referee, *referee};
    scene_retain(referee->scene);
    return workers_start(workers, &weighing, request, &referee->error);
}

void referee_update(Referee *referee, Workers *workers, Scene *scene, int side, int turn)
{
    bool same_scene = scene == referee->scene && side == referee->side;
    if (same_scene && turn == referee->asked)
        return;
    workers_abandon(workers, &weighing);
    scene_retain(scene);
    scene_release(referee->scene);
    referee->scene = scene;
    referee->side = side;
    referee->asked = turn;
    referee->has_hindsight = referee->has_hindsight && same_scene;
    referee->has_review = false;
    referee->stopped = scene && !start(referee, workers);
}
