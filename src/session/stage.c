#include "session/stage.h"

bool stage_complete(Stage *stage, const Task *task, Error *error)
{
    const Scene *scene = stage->scene;
    stage->step = scene_step(scene, stage->step);
    for (int side = 0; side < 2; side++)
        if (!scene_view(scene, side, stage->step, stage->foresight, &stage->views[side], task,
                        error))
            return false;
    if (stage->wish.form == FORM_NONE)
        return true;
    const SideView *view = &stage->views[stage->wish.side];
    Arrivals arrivals = {view->instance, view->reservation, view->sample,
                         scene->sides[stage->wish.side].order, scene_arrived(scene, stage->step)};
    if (!stage->drawing)
        stage->drawing = drawing_make(scene, stage->wish, task, error);
    return stage->drawing && parts_find(&stage->parts, &arrivals, error);
}

void stage_free(Stage *stage)
{
    side_view_free(&stage->views[0]);
    side_view_free(&stage->views[1]);
    arena_free(&stage->parts.arena);
    drawing_release(stage->drawing);
    scene_release(stage->scene);
    *stage = (Stage){0};
}
