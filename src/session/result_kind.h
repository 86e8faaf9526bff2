/* What a session needs of each kind of study. */
#ifndef SLBR_SESSION_RESULT_KIND_H
#define SLBR_SESSION_RESULT_KIND_H

#include <jansson.h>

#include "session/result.h"

/* The study's own JSON. Release with json_decref(). */
json_t *result_to_json(const Result *result, Error *error);

/* Trusts nothing. */
const Result *result_from_json(ResultKind kind, const json_t *json, const Instance *made_for,
                               Error *error);

/* Whether both say the same of the same instance. False if memory runs out. */
bool result_equals(const Result *a, const Result *b);

#endif
