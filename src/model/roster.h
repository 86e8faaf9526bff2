/* The machines, or the jobs, of an instance: groups whose members are numbered from 0 and named.
 * Members are never listed, so a group of millions costs nothing. */
#ifndef SLBR_MODEL_ROSTER_H
#define SLBR_MODEL_ROSTER_H

#include "base/limits.h"
#include "base/name_index.h"

/* A job's speed on a machine, or on a group of them. 0 forbids it. */
typedef struct {
    const char *machine;
    double speed;
} NamedSpeed;

typedef struct {
    const char *name; /* NULL if it has none */
    int first;
    int count;
    double speed;     /* of machines */
    const char *size; /* of jobs, as written; NULL where scenarios give the sizes */

    int slots;               /* of machines: the reservations that each holds; 0 for any number */
    const char *const *only; /* of jobs: the machines or groups that they may use; NULL for all */
    int only_count;
    int speed_count;
    const NamedSpeed *speeds; /* of jobs: in place of those machines' own */
} Group;

typedef struct {
    int first;
    int count;
} Members;

typedef struct {
    const char *noun; /* "machine" or "job"; its first letter starts the names of the unnamed */
    int count;        /* members */
    int group_count;
    Group *groups;
    size_t group_capacity;
    NameIndex singles; /* named groups of one */
    NameIndex plurals; /* the other named groups */
} Roster;

/* Returned by value, so that it can stand in a printf: roster_name(roster, i).text */
typedef struct {
    char text[LIMIT_NAME + 16];
} Name;

/* Borrows the group's strings, and sets its `first`. */
bool roster_add(Roster *roster, Group group, Error *error);

/* Fails if two members have one name. Call it after the last group. */
bool roster_check(const Roster *roster, Error *error);

/* Adds a group's place, such as jobs[2]: "name", to the message. Always false. */
bool roster_fail_at(const Roster *roster, int group, Error *error);

void roster_free(Roster *roster);

/* The index of a member's group. O(log groups). */
int roster_group_of(const Roster *roster, int member);

/* "senior-2", "senior" in a group of one, or "m7". */
Name roster_name(const Roster *roster, int member);

/* The member with this name, or -1. */
int roster_find(const Roster *roster, const char *name);

/* The member or the whole group with this name. An unknown name's error suggests the nearest. */
bool roster_members(const Roster *roster, const char *name, Members *members, Error *error);

/* A way to name every member in few columns, with no two alike. */
typedef struct {
    const Roster *roster;
    int letters; /* kept of a group's name: 0 for all, or -1 for members' numbers instead */
    int width;   /* of the widest label; above what was asked for if even the numbers are */
} Labelling;

typedef struct {
    char text[128];
} Label;

/* Whole names if they fit in `width` columns; else "jun-4" or "cl2-17"; else numbers from 0. */
Labelling roster_labelling(const Roster *roster, int width);
Label roster_label(const Labelling *labelling, int member);

#endif
