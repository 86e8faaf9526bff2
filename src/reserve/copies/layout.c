#include "reserve/copies/layout.h"

#include <math.h>
#include <string.h>

#include "model/restriction.h"

enum {
    SPARE_ROOM = 3,
    TRIES = 4, /* for a slot of the kind that a move needs */
};

static int room_for(int held, int limit)
{
    int room = held + held / 2 + SPARE_ROOM;
    return room < limit ? room : limit;
}

static bool make_room(Layout *layout, const Reservation *start, int width, Error *error)
{
    const Instance *instance = layout->instance;
    int *widths = ARENA_NEW(&layout->arena, int, start->job_count);
    int *first = layout->first_slot = ARENA_NEW(&layout->arena, int, start->machine_count + 1);
    if (!arena_ok(&layout->arena, error))
        return false;
    for (int job = 0; job < start->job_count; job++) {
        widths[job] = room_for(start->counts[job], width);
        for (int i = 0; i < start->counts[job]; i++)
            first[reservation_of(start, job)[i] + 1]++;
    }
    for (int machine = 0; machine < start->machine_count; machine++)
        first[machine + 1] =
            first[machine] + room_for(first[machine + 1], instance_slots(instance, machine));
    layout->slot_count = first[start->machine_count];
    return reservation_init_widths(&layout->held, instance, widths, error);
}

bool layout_init(Layout *layout, const Instance *instance, const Reservation *start, int width,
                 Error *error)
{
    *layout = (Layout){.instance = instance};
    if (!make_room(layout, start, width, error))
        return false;
    layout->machine_of = ARENA_NEW(&layout->arena, int, layout->slot_count);
    layout->job_in = ARENA_NEW(&layout->arena, int, layout->slot_count);
    layout->means = ARENA_NEW(&layout->arena, float, start->job_count);
    int *used = ARENA_NEW(&layout->arena, int, start->machine_count);
    if (!arena_ok(&layout->arena, error))
        return false;
    for (int slot = 0, machine = 0; slot < layout->slot_count; slot++) {
        while (slot >= layout->first_slot[machine + 1])
            machine++;
        layout->machine_of[slot] = machine;
        layout->job_in[slot] = NO_JOB;
    }
    for (int job = 0; job < start->job_count; job++) {
        layout->means[job] = (float)(instance_law(instance, job)->mean / instance->total_mean);
        for (int i = 0; i < start->counts[job]; i++) {
            int machine = reservation_of(start, job)[i];
            layout->job_in[layout->first_slot[machine] + used[machine]++] = job;
            reservation_add(&layout->held, job, machine);
        }
    }
    return true;
}

void layout_free(Layout *layout)
{
    reservation_free(&layout->held);
    arena_free(&layout->arena);
}

static bool may_enter(const Layout *layout, int job, int slot)
{
    int machine = layout->machine_of[slot];
    const Instance *instance = layout->instance;
    return job == NO_JOB ||
           (!reservation_allows(&layout->held, job, machine) &&
            (!instance_has_only(instance) || instance_allows(instance, job, machine)));
}

static bool may_lose(const Layout *layout, int job)
{
    return job == NO_JOB || layout->held.counts[job] > 1;
}

static bool may_gain(const Layout *layout, int job)
{
    const Reservation *held = &layout->held;
    return held->counts[job] < held->first[job + 1] - held->first[job];
}

/* A slot on one of the machines that the job may use, or -1. */
static int slot_for(Layout *layout, int job)
{
    if (job == NO_JOB || !instance_has_only(layout->instance))
        return layout_roll(layout, layout->slot_count);
    int place = layout_roll(layout, instance_allowed_count(layout->instance, job));
    const int *first = layout->first_slot + instance_allowed_at(layout->instance, job, place);
    return first[1] > first[0] ? first[0] + layout_roll(layout, first[1] - first[0]) : -1;
}

static float share_in(const Layout *layout, int slot)
{
    int job = layout->job_in[slot];
    return job == NO_JOB ? 0 : layout->means[job] / (float)layout->held.counts[job];
}

/* Copies of like size are the likeliest to trade places well. */
static int partner_for(Layout *layout, int slot)
{
    int one = slot_for(layout, layout->job_in[slot]);
    int other = slot_for(layout, layout->job_in[slot]);
    if (one < 0 || other < 0)
        return one;
    float share = share_in(layout, slot);
    return fabsf(share_in(layout, one) - share) <= fabsf(share_in(layout, other) - share) ? one
                                                                                          : other;
}

static bool propose_swap(Layout *layout, Move *move)
{
    int slot = layout_roll(layout, layout->slot_count);
    int job = layout->job_in[slot];
    int other = job == NO_JOB ? -1 : partner_for(layout, slot);
    if (other < 0)
        return false;
    int partner = layout->job_in[other];
    *move = (Move){2, {{slot, job, partner}, {other, partner, job}}};
    return may_enter(layout, job, other) && may_enter(layout, partner, slot);
}

/* A slot that can be given away, or -1. */
static int spare_slot_for(Layout *layout, int job)
{
    for (int i = 0; i < TRIES; i++) {
        int slot = slot_for(layout, job);
        if (slot >= 0 && may_lose(layout, layout->job_in[slot]))
            return slot;
    }
    return -1;
}

static bool propose_copy(Layout *layout, Move *move)
{
    int job = layout_roll(layout, layout->held.job_count);
    int slot = may_gain(layout, job) ? spare_slot_for(layout, job) : -1;
    if (slot < 0)
        return false;
    *move = (Move){1, {{slot, layout->job_in[slot], job}}};
    return may_enter(layout, job, slot);
}

/* A job's new copy displaces another job, which takes a spare slot. */
static bool propose_push(Layout *layout, Move *move)
{
    int job = layout_roll(layout, layout->held.job_count);
    int slot = may_gain(layout, job) ? slot_for(layout, job) : -1;
    int pushed = slot < 0 ? NO_JOB : layout->job_in[slot];
    int spare = pushed == NO_JOB ? -1 : spare_slot_for(layout, pushed);
    if (spare < 0)
        return false;
    *move = (Move){2, {{slot, pushed, job}, {spare, layout->job_in[spare], pushed}}};
    return may_enter(layout, job, slot) && may_enter(layout, pushed, spare);
}

static bool propose_drop(Layout *layout, Move *move)
{
    int slot = layout_roll(layout, layout->slot_count);
    int job = layout->job_in[slot];
    *move = (Move){1, {{slot, job, NO_JOB}}};
    return layout->drops && job != NO_JOB && may_lose(layout, job);
}

bool layout_propose(Layout *layout, Move *move)
{
    int kind = layout_roll(layout, 16);
    return kind < 9    ? propose_swap(layout, move)
           : kind < 13 ? propose_copy(layout, move)
           : kind < 15 ? propose_push(layout, move)
                       : propose_drop(layout, move);
}

bool layout_propose_recount(Layout *layout, Move *move)
{
    return layout_roll(layout, 2) ? propose_copy(layout, move) : propose_push(layout, move);
}

static void vacate(Layout *layout, int slot)
{
    int job = layout->job_in[slot];
    if (job == NO_JOB)
        return;
    int *machines = layout->held.machines + layout->held.first[job];
    int count = --layout->held.counts[job];
    for (int i = 0; i < count; i++)
        machines[i] = machines[i + (machines[i] >= layout->machine_of[slot])];
}

static void occupy(Layout *layout, int slot, int job)
{
    layout->job_in[slot] = job;
    if (job != NO_JOB)
        reservation_add(&layout->held, job, layout->machine_of[slot]);
}

void layout_apply(Layout *layout, const Move *move)
{
    for (int i = 0; i < move->count; i++)
        vacate(layout, move->edits[i].slot);
    for (int i = 0; i < move->count; i++)
        occupy(layout, move->edits[i].slot, move->edits[i].after);
}

void layout_undo(Layout *layout, const Move *move)
{
    for (int i = 0; i < move->count; i++)
        vacate(layout, move->edits[i].slot);
    for (int i = 0; i < move->count; i++)
        occupy(layout, move->edits[i].slot, move->edits[i].before);
}
