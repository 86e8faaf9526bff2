/* An instance that differs from another in one group, or in its limits. */
#ifndef SLBR_MODEL_SPLICE_H
#define SLBR_MODEL_SPLICE_H

#include "model/restriction.h"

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

    double slots;            /* of machines; 0 for no limit */
    const char *const *only; /* of jobs; NULL for every machine */
    int only_count;
    int speed_count;
    const NamedSpeed *speeds; /* of jobs */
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
    return (GroupEdit){group->name,       group->count,       group->speed,
                       group->size,       group->slots,       group->only,
                       group->only_count, group->speed_count, group->speeds};
}

/* Adds a group with its limits. Its size is NULL where scenarios follow. */
bool instance_add_group(Instance *instance, GroupKind kind, GroupEdit edit, Error *error);

/* Begins an instance with the other's machines, k, unit and split rule. The jobs are to follow. */
Instance *instance_on_machines_of(const Instance *old, Error *error);

/* Some jobs, and a machine or a group of machines that they may use. */
typedef struct {
    Members jobs;
    const char *machine;
    double speed; /* theirs on it, where the permits give speeds */
} Permit;

/* Limits that are given apart from an instance, and replace its own. */
typedef struct {
    int slots; /* of every machine; 0 keeps theirs */
    SplitRule split;
    const Permit *permits; /* a job that none names keeps its `only` */
    int permit_count;
    bool give_speeds; /* the permits replace `speeds` instead; a job's own count before its group's
                       */
} Restrictions;

/* A group that the permits treat unlike is divided, and its jobs keep their names and samples. */
const Instance *instance_restrict(const Instance *old, const Restrictions *restrictions,
                                  Error *error);

/* A new instance, in O(its size). Each `only` follows its machines to their new names, and it fails
 * if one of those would be gone. Jobs' speeds follow too, and go with their machines. */
const Instance *instance_splice(const Instance *old, const char *name, const Splice *splice,
                                Error *error);

/* Sets "GROUP.speed", "GROUP.count" or "GROUP.slots", or multiplies a group's sizes by
 * "GROUP.scale". A group without a name goes by that of any member. */
const Instance *instance_vary(const Instance *old, const char *number, double value, Error *error);

/* Adds the scenarios of `old`, whose jobs are the first of `built`. Further jobs are 0 in each. */
bool instance_copy_scenarios(Instance *built, const Instance *old, Error *error);

#endif
