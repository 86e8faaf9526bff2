#include "session/moment.h"

bool moment_complete(Moment *moment, const Task *task, Error *error)
{
    const Scene *scene = moment->scene;
    moment->step = scene_step(scene, moment->step);
    for (int side = 0; side < 2; side++)
        if (!scene_view(scene, side, moment->step, moment->foresight, &moment->views[side], task,
                        error))
            return false;
    if (moment->request.form == FORM_NONE)
        return true;
    const SideView *view = &moment->views[moment->request.side];
    Arrivals arrivals = {view->instance, view->reservation, view->sample,
                         scene->sides[moment->request.side].order,
                         scene_arrived(scene, moment->step)};
    if (!moment->drawing)
        moment->drawing = drawing_make(scene, moment->request, task, error);
    return moment->drawing && parts_find(&moment->parts, &arrivals, error);
}

void moment_free(Moment *moment)
{
    side_view_free(&moment->views[0]);
    side_view_free(&moment->views[1]);
    arena_free(&moment->parts.arena);
    drawing_release(moment->drawing);
    scene_release(moment->scene);
    *moment = (Moment){0};
}
