/* An instance that differs from another in one group. */
#ifndef SLBR_MODEL_SPLICE_H
#define SLBR_MODEL_SPLICE_H

#include "model/instance.h"

typedef enum {
    GROUP_MACHINES,
    GROUP_JOBS,
} GroupKind;

/* A group as the user typed it. Where scenarios give the sizes, a job group's `size` is either a
 * plain number, which its jobs then have in every scenario, or NULL or "", which keeps the sizes
 * that they have; jobs added to the group repeat those of its members in turn. */
typedef struct {
    const char *name; /* may be NULL or "" */
    double count;
    double speed;     /* of machines */
    const char *size; /* of jobs */
} GroupEdit;

/* One change to a roster: at `group`, take one out, put one in, or both. */
typedef struct {
    GroupKind kind;
    int group;
    bool removes;
    const GroupEdit *added; /* or NULL */
    const Group *model;     /* whose scenario sizes the added jobs repeat, or NULL */
    double scale;           /* of those sizes; 0 for none */
} Splice;

static inline const Roster *instance_roster(const Instance *instance, GroupKind kind)
{
    return kind == GROUP_MACHINES ? &instance->machines : &instance->jobs;
}

static inline GroupEdit group_edit_of(const Group *group)
{
    return (GroupEdit){group->name, group->count, group->speed, group->size};
}

/* A new instance, in O(its size). */
const Instance *instance_splice(const Instance *old, const char *name, const Splice *splice,
                                Error *error);

/* Sets "GROUP.speed" or "GROUP.count", or multiplies a group's sizes by "GROUP.scale". A group
 * without a name goes by that of any member. */
const Instance *instance_vary(const Instance *old, const char *number, double value, Error *error);

#endif
