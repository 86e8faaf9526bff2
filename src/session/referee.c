#include "session/referee.h"

#include <stdlib.h>

#include "base/memory.h"
#include "policy/best.h"

/* The work fills in a copy. */
typedef struct {
    Referee *owner;
    Referee copy;
} Request;

static const Instance *instance_of(const Scene *scene)
{
    return scene->match.entries[0].instance;
}

/* A side that plays the best policy has solved it already. */
static bool find_tree(void *context, Work *work, Error *error)
{
    Referee *referee = &((Request *)context)->copy;
    const Instance *instance = instance_of(referee->scene);
    const Adaptive *best = NULL;
    for (int side = 0; side < 2 && !best; side++)
        if (referee->scene->match.entries[side].instance == instance)
            best = best_policy_of(referee->scene->match.entries[side].preparation);
    best = best ? adaptive_retain(best) : adaptive_solve(instance, &work->task, error);
    bool ok = best && decisions_make(&referee->tree, best, NULL, DECISIONS_USUAL_PATHS, error);
    adaptive_release(best);
    return ok;
}

static bool weigh_moves(void *context, Work *work, Error *error)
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
    Request *request = context;
    if (!error) {
        *request->owner = request->copy;
        request->copy.tree = (Decisions){0};
        return;
    }
    request->owner->stopped = true;
    request->owner->error = *error;
}

static void release(void *context)
{
    referee_free(&((Request *)context)->copy);
    free(context);
}

static const WorkKind *kind_for(int asked)
{
    static const WorkKind weighing = {
        .label = "Weighing the moves", .run = weigh_moves, .finish = finish, .release = release};
    static const WorkKind solving = {
        .label = "Finding the best policy", .run = find_tree, .finish = finish, .release = release};
    return asked == ASK_FOR_TREE ? &solving : &weighing;
}

static bool start(Referee *referee, Workers *workers)
{
    Request *request = NEW(Request, 1, &referee->error);
    if (!request)
        return false;
    *request = (Request){referee, *referee};
    request->copy.stopped = false;
    scene_retain(referee->scene);
    return workers_start(workers, kind_for(referee->asked), request, &referee->error);
}

/* One tree serves all the scenes of an instance. */
static bool is_asked(const Referee *referee, const Scene *scene, int side, int turn)
{
    if (turn != referee->asked)
        return false;
    if (turn == ASK_FOR_TREE && scene && referee->scene)
        return instance_of(scene)->fingerprint == instance_of(referee->scene)->fingerprint;
    return scene == referee->scene && side == referee->side;
}

void referee_update(Referee *referee, Workers *workers, Scene *scene, int side, int turn)
{
    if (is_asked(referee, scene, side, turn))
        return;
    workers_abandon(workers, kind_for(referee->asked));
    referee->has_hindsight &= scene == referee->scene && side == referee->side;
    referee->has_review = false;
    scene_retain(scene);
    referee_free(referee);
    referee->scene = scene;
    referee->side = side;
    referee->asked = turn;
    referee->stopped = scene && !start(referee, workers);
}

void referee_free(Referee *referee)
{
    scene_release(referee->scene);
    decisions_free(&referee->tree);
    referee->tree = (Decisions){0};
}
