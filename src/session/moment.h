/* All that Explore needs to draw one moment: a scene, a step of it, and one side's graph. */
#ifndef SLBR_SESSION_MOMENT_H
#define SLBR_SESSION_MOMENT_H

#include "picture/drawing.h"
#include "picture/parts.h"

/* A zeroed Moment is empty. It holds its scene and its drawing. */
typedef struct {
    Scene *scene;
    uint64_t sizes_key; /* a hash of sizes that were typed; 0 for those that were drawn */
    int step;
    bool foresight; /* see scene_view() */
    SideView views[2];
    DrawingRequest request;
    Drawing *drawing; /* NULL, like the parts, where the request is for no graph */
    Parts parts;
} Moment;

/* Given the scene, the step and the request, makes the views, the parts and a drawing that is
 * missing. A step that the scene lacks becomes STEP_DONE. */
bool moment_complete(Moment *moment, const Task *task, Error *error);
void moment_free(Moment *moment);

static inline bool drawing_request_equals(DrawingRequest a, DrawingRequest b)
{
    return a.form == b.form && a.side == b.side && a.width == b.width && a.height == b.height;
}

#endif
