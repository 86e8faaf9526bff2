#include "session/choices.h"

#include <string.h>

#include "session/sides.h"

Choices choices_of(const Session *session)
{
    const Place *place = &session->place;
    return (Choices){
        .instance = (uintptr_t)session->instance,
        .hand_plan = (uintptr_t)sides_hand_plan(session),
        .typed_sizes = place->what_if ? (uintptr_t)place->sizes.sizes : 0,
        .seed = session->seed,
        .k = session->k,
        .samples = session->samples,
        .redraw = session->redraw,
        .sides = {place->sides[0], place->sides[1]},
    };
}

static bool sides_differ(const Side *a, const Side *b)
{
    return a->k != b->k || strcmp(a->name, b->name) != 0;
}

bool choices_differ(const Choices *before, const Session *session)
{
    Choices now = choices_of(session);
    return now.instance != before->instance || now.hand_plan != before->hand_plan ||
           (now.typed_sizes && now.typed_sizes != before->typed_sizes) ||
           now.seed != before->seed || now.k != before->k || now.samples != before->samples ||
           now.redraw != before->redraw || sides_differ(&now.sides[0], &before->sides[0]) ||
           sides_differ(&now.sides[1], &before->sides[1]);
}
