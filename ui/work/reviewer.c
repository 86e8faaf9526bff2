#include "ui/work/reviewer.h"

#include <stdlib.h>

#include "base/memory.h"
#include "policy/best.h"

/* The work fills in a copy. */
typedef struct {
    Reviewer *owner;
    Reviewer copy;
} Request;

static const Instance *instance_of(const Scene *scene)
{
    return scene->match.entries[0].instance;
}

/* A side that plays the best policy has solved it already. */
static bool find_tree(void *context, Work *work, Error *error)
{
    Reviewer *reviewer = &((Request *)context)->copy;
    const Instance *instance = instance_of(reviewer->scene);
    const Adaptive *best = NULL;
    for (int side = 0; side < 2 && !best; side++)
        if (reviewer->scene->match.entries[side].instance == instance)
            best = best_policy_of(reviewer->scene->match.entries[side].preparation);
    best = best ? adaptive_retain(best) : adaptive_solve(instance, &work->task, error);
    bool ok = best && decisions_make(&reviewer->tree, best, NULL, DECISIONS_USUAL_PATHS, error);
    adaptive_release(best);
    return ok;
}

static bool weigh_moves(void *context, Work *work, Error *error)
{
    Reviewer *reviewer = &((Request *)context)->copy;
    if (!reviewer->has_hindsight &&
        !duel_hindsight(&reviewer->hindsight, reviewer->scene, reviewer->side, &work->task, error))
        return false;
    int turn = reviewer->asked == TURN_OF_HINDSIGHT ? reviewer->hindsight.turn : reviewer->asked;
    reviewer->has_hindsight = reviewer->has_review = true;
    return duel_review(&reviewer->review, reviewer->scene, reviewer->side, turn > 0 ? turn : 0,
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
    reviewer_free(&((Request *)context)->copy);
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

static bool start(Reviewer *reviewer, Workers *workers)
{
    Request *request = NEW(Request, 1, &reviewer->error);
    if (!request)
        return false;
    *request = (Request){reviewer, *reviewer};
    request->copy.stopped = false;
    scene_retain(reviewer->scene);
    return workers_start(workers, kind_for(reviewer->asked), request, &reviewer->error);
}

/* One tree serves all the scenes of an instance. */
static bool is_asked(const Reviewer *reviewer, const Scene *scene, int side, int turn)
{
    if (turn != reviewer->asked)
        return false;
    if (turn == ASK_FOR_TREE && scene && reviewer->scene)
        return instance_of(scene)->fingerprint == instance_of(reviewer->scene)->fingerprint;
    return scene == reviewer->scene && side == reviewer->side;
}

void reviewer_update(Reviewer *reviewer, Workers *workers, Scene *scene, int side, int turn)
{
    if (is_asked(reviewer, scene, side, turn))
        return;
    workers_abandon(workers, kind_for(reviewer->asked));
    reviewer->has_hindsight &= scene == reviewer->scene && side == reviewer->side;
    reviewer->has_review = false;
    scene_retain(scene);
    reviewer_free(reviewer);
    reviewer->scene = scene;
    reviewer->side = side;
    reviewer->asked = turn;
    reviewer->stopped = scene && !start(reviewer, workers);
}

void reviewer_free(Reviewer *reviewer)
{
    scene_release(reviewer->scene);
    decisions_free(&reviewer->tree);
    reviewer->tree = (Decisions){0};
}
