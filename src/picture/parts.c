#include "picture/parts.h"

typedef struct {
    int parent;
    Part part; /* of a root */
} Member;

static int root_of(Member *members, int machine)
{
    while (members[machine].parent != machine)
        machine = members[machine].parent = members[members[machine].parent].parent;
    return machine;
}

/* Returns the part that the job is in. */
static Part add_job(Member *members, const int *machines, int count)
{
    int root = root_of(members, machines[0]);
    for (int i = 1; i < count; i++) {
        int other = root_of(members, machines[i]);
        if (other == root)
            continue;
        members[other].parent = root;
        members[root].part.machines += members[other].part.machines;
        members[root].part.jobs += members[other].part.jobs;
    }
    members[root].part.jobs++;
    return members[root].part;
}

/* Returns its rank so far. */
static int list_part(Parts *parts, Part part)
{
    int rank = parts->count < PARTS_LISTED ? parts->count : PARTS_LISTED;
    parts->count++;
    for (; rank > 0 && parts->largest[rank - 1].machines < part.machines; rank--)
        if (rank < PARTS_LISTED)
            parts->largest[rank] = parts->largest[rank - 1];
    if (rank < PARTS_LISTED)
        parts->largest[rank] = part;
    return rank;
}

static void list_parts(Parts *parts, Member *members, int machines)
{
    int largest = -1;
    for (int machine = 0; machine < machines; machine++) {
        if (members[machine].parent != machine)
            continue;
        if (members[machine].part.machines == 1)
            parts->alone++;
        else if (list_part(parts, members[machine].part) == 0)
            largest = machine;
    }
    for (int machine = 0; machine < machines; machine++)
        parts->in_largest[machine] = root_of(members, machine) == largest;
}

bool parts_find(Parts *parts, const Arrivals *arrivals, Error *error)
{
    const Reservation *reservation = arrivals->reservation;
    int machines = arrivals->instance->machines.count;
    *parts = (Parts){0};
    parts->in_largest = ARENA_NEW(&parts->arena, bool, machines);
    parts->growth = ARENA_NEW(&parts->arena, int, arrivals->count + 1);
    Member *members = ARENA_NEW(&parts->arena, Member, machines);
    if (!arena_ok(&parts->arena, error))
        return false;
    for (int machine = 0; machine < machines; machine++)
        members[machine] = (Member){machine, {1, 0}};
    parts->growth[0] = 1;
    for (int i = 0; i < arrivals->count; i++) {
        int job = arrivals->sample->jobs[arrivals->order[i]];
        Part part = reservation->all ? (Part){1, 0}
                                     : add_job(members, reservation_of(reservation, job),
                                               reservation->counts[job]);
        parts->growth[i + 1] = part.machines > parts->growth[i] ? part.machines : parts->growth[i];
        if (!parts->crowded && part.jobs > part.machines)
            parts->crowded = i + 1;
    }
    list_parts(parts, members, machines);
    return true;
}
