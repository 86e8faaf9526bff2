#include "reserve/search/copies/layout.h"

#include <math.h>

#include "reserve/replicate.h"

enum {
    SPARE_ROOM = 3,
    TRIES = 4, /* for a slot of the kind that a change needs */
};

static int room_for(int held, int limit)
{
    int room = held + held / 2 + SPARE_ROOM;
    return room < limit ? room : limit;
}

static bool make_room(Layout *layout, const Reservation *from, int width, Error *error)
{
    const Instance *instance = layout->instance;
    int *widths = ARENA_NEW(&layout->arena, int, from->job_count);
    int *first = layout->first_slot = ARENA_NEW(&layout->arena, int, from->machine_count + 1);
    if (!arena_ok(&layout->arena, error))
        return false;
    for (int job = 0; job < from->job_count; job++) {
        widths[job] = room_for(from->counts[job], width);
        for (int i = 0; i < from->counts[job]; i++)
            first[reservation_of(from, job)[i] + 1]++;
    }
    for (int machine = 0; machine < from->machine_count; machine++)
        first[machine + 1] =
            first[machine] + room_for(first[machine + 1], instance_slots(instance, machine));
    layout->slot_count = first[from->machine_count];
    return reservation_init_widths(&layout->held, instance, widths, error);
}

bool layout_copy_leader(Search *search, Reservation *reservation, Error *error)
{
    return reservation_copy(reservation, race_leader(&search->race), error) &&
           (layout_may_drop(search) || search->is_limited ||
            replicate_more(reservation, search->instance, search->width, search->task, error));
}

static bool is_move(const Layout *layout, int job, int slot)
{
    return layout->start && job != NO_JOB &&
           !reservation_allows(layout->start, job, layout->machine_of[slot]);
}

static void occupy(Layout *layout, int slot, int job)
{
    layout->job_in[slot] = job;
    layout->moves_left -= is_move(layout, job, slot);
    if (job != NO_JOB)
        reservation_add(&layout->held, job, layout->machine_of[slot]);
}

bool layout_init(Layout *layout, const Search *search, const Reservation *from, int round,
                 int stream, Error *error)
{
    const Instance *instance = search->instance;
    Random random = random_open(search->seed, STREAM_COPIES, round, stream);
    *layout = (Layout){.instance = instance,
                       .drops = layout_may_drop(search),
                       .start = search->is_limited ? search->request->start : NULL,
                       .moves_left = search->request->most_moves,
                       .dice = random_bits(&random)};
    if (!make_room(layout, from, search->width, error))
        return false;
    layout->machine_of = ARENA_NEW(&layout->arena, int, layout->slot_count);
    layout->job_in = ARENA_NEW(&layout->arena, int, layout->slot_count);
    layout->means = ARENA_NEW(&layout->arena, float, from->job_count);
    layout->edits = ARENA_NEW(&layout->arena, Edit, from->machine_count + 1);
    layout->visited = ARENA_NEW(&layout->arena, unsigned, from->machine_count);
    int *used = ARENA_NEW(&layout->arena, int, from->machine_count);
    if (!arena_ok(&layout->arena, error))
        return false;
    for (int slot = 0, machine = 0; slot < layout->slot_count; slot++) {
        while (slot >= layout->first_slot[machine + 1])
            machine++;
        layout->machine_of[slot] = machine;
        layout->job_in[slot] = NO_JOB;
    }
    for (int job = 0; job < from->job_count; job++) {
        layout->means[job] = (float)(instance_law(instance, job)->mean / instance->total_mean);
        for (int i = 0; i < from->counts[job]; i++) {
            int machine = reservation_of(from, job)[i];
            occupy(layout, layout->first_slot[machine] + used[machine]++, job);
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

static int slot_on(Layout *layout, int machine)
{
    const int *first = layout->first_slot + machine;
    return first[1] > first[0] ? first[0] + layout_roll(layout, first[1] - first[0]) : -1;
}

/* A slot on one of the machines that the job may use, or -1. */
static int slot_for(Layout *layout, int job)
{
    if (job == NO_JOB || !instance_has_only(layout->instance))
        return layout_roll(layout, layout->slot_count);
    int place = layout_roll(layout, instance_allowed_count(layout->instance, job));
    return slot_on(layout, instance_allowed_at(layout->instance, job, place));
}

static void add_edit(const Layout *layout, Change *change, int slot, int job)
{
    change->edits[change->count++] = (Edit){slot, layout->job_in[slot], job};
}

/* A slot on a machine that the job may use and lacks, and that the chain has not met; or -1. */
static int next_link(Layout *layout, int job)
{
    int count = instance_allowed_count(layout->instance, job);
    for (int step = 0, place = layout_roll(layout, count); step < count; step++) {
        int machine = instance_allowed_at(layout->instance, job, (place + step) % count);
        if (layout->visited[machine] != layout->chains &&
            !reservation_allows(&layout->held, job, machine)) {
            layout->visited[machine] = layout->chains;
            return slot_on(layout, machine);
        }
    }
    return -1;
}

/* An ejection chain: each job that is displaced displaces another. If the first slot was vacated,
 * it ends in a free slot or closes as a cycle; else it ends at a job that can spare the copy.
 * Only where slots meet `only` do shorter changes fail to reach every reservation. */
static bool extend_chain(Layout *layout, Change *change)
{
    if (!layout->instance->slots || !instance_has_only(layout->instance))
        return false;
    Edit *first = change->edits;
    layout->chains++;
    for (int i = 0; i < change->count; i++)
        layout->visited[layout->machine_of[first[i].slot]] = layout->chains;
    while (change->count < MOST_EDITS) {
        int job = first[change->count - 1].before;
        int slot = next_link(layout, job);
        if (slot < 0)
            return false;
        add_edit(layout, change, slot, job);
        job = layout->job_in[slot];
        if (first->after != NO_JOB && may_lose(layout, job))
            return true;
        if (first->after == NO_JOB && may_enter(layout, job, first->slot)) {
            first->after = job;
            return true;
        }
    }
    return false;
}

static float share_in(const Layout *layout, int slot)
{
    int job = layout->job_in[slot];
    return job == NO_JOB ? 0 : layout->means[job] / (float)layout->held.counts[job];
}

/* Copies of like size are the likeliest to trade places well. A copy that has moved often tries to
 * go back, which frees its move for a better use. */
static int partner_for(Layout *layout, int slot)
{
    int job = layout->job_in[slot];
    if (is_move(layout, job, slot) && layout_roll(layout, 2))
        return slot_on(
            layout,
            reservation_of(layout->start, job)[layout_roll(layout, layout->start->counts[job])]);
    int one = slot_for(layout, job);
    int other = slot_for(layout, job);
    if (one < 0 || other < 0)
        return one;
    float share = share_in(layout, slot);
    return fabsf(share_in(layout, one) - share) <= fabsf(share_in(layout, other) - share) ? one
                                                                                          : other;
}

static bool propose_swap(Layout *layout, Change *change)
{
    int slot = layout_roll(layout, layout->slot_count);
    int job = layout->job_in[slot];
    int other = job == NO_JOB ? -1 : partner_for(layout, slot);
    if (other < 0 || !may_enter(layout, job, other))
        return false;
    bool swaps = may_enter(layout, layout->job_in[other], slot);
    add_edit(layout, change, slot, swaps ? layout->job_in[other] : NO_JOB);
    add_edit(layout, change, other, job);
    return swaps || extend_chain(layout, change);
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

static bool propose_copy(Layout *layout, Change *change)
{
    int job = layout_roll(layout, layout->held.job_count);
    int slot = may_gain(layout, job) ? spare_slot_for(layout, job) : -1;
    if (slot < 0)
        return false;
    add_edit(layout, change, slot, job);
    return may_enter(layout, job, slot);
}

/* A job's new copy displaces another job, which takes a spare slot. */
static bool propose_push(Layout *layout, Change *change)
{
    int job = layout_roll(layout, layout->held.job_count);
    int slot = may_gain(layout, job) ? slot_for(layout, job) : -1;
    int pushed = slot < 0 ? NO_JOB : layout->job_in[slot];
    int spare = pushed == NO_JOB ? -1 : spare_slot_for(layout, pushed);
    if (pushed == NO_JOB || !may_enter(layout, job, slot))
        return false;
    add_edit(layout, change, slot, job);
    if (spare < 0)
        return extend_chain(layout, change);
    add_edit(layout, change, spare, pushed);
    return may_enter(layout, pushed, spare);
}

static bool propose_drop(Layout *layout, Change *change)
{
    int slot = layout_roll(layout, layout->slot_count);
    int job = layout->job_in[slot];
    add_edit(layout, change, slot, NO_JOB);
    return layout->drops && job != NO_JOB && may_lose(layout, job);
}

bool layout_affords(const Layout *layout, const Change *change)
{
    int moves = 0;
    for (const Edit *edit = change->edits; layout->start && edit < change->edits + change->count;
         edit++)
        moves +=
            is_move(layout, edit->after, edit->slot) - is_move(layout, edit->before, edit->slot);
    return !layout->start || moves <= layout->moves_left;
}

bool layout_propose(Layout *layout, Change *change)
{
    int kind = layout_roll(layout, 16);
    *change = (Change){0, layout->edits};
    bool found = kind < 9    ? propose_swap(layout, change)
                 : kind < 13 ? propose_copy(layout, change)
                 : kind < 15 ? propose_push(layout, change)
                             : propose_drop(layout, change);
    return found && layout_affords(layout, change);
}

bool layout_propose_recount(Layout *layout, Change *change)
{
    *change = (Change){0, layout->edits};
    return (layout_roll(layout, 2) ? propose_copy : propose_push)(layout, change) &&
           layout_affords(layout, change);
}

static void vacate(Layout *layout, int slot)
{
    int job = layout->job_in[slot];
    if (job == NO_JOB)
        return;
    int *machines = layout->held.machines + layout->held.first[job];
    layout->moves_left += is_move(layout, job, slot);
    int count = --layout->held.counts[job];
    for (int i = 0; i < count; i++)
        machines[i] = machines[i + (machines[i] >= layout->machine_of[slot])];
}

void layout_apply(Layout *layout, const Change *change)
{
    for (int i = 0; i < change->count; i++)
        vacate(layout, change->edits[i].slot);
    for (int i = 0; i < change->count; i++)
        occupy(layout, change->edits[i].slot, change->edits[i].after);
}

void layout_undo(Layout *layout, const Change *change)
{
    for (int i = 0; i < change->count; i++)
        vacate(layout, change->edits[i].slot);
    for (int i = 0; i < change->count; i++)
        occupy(layout, change->edits[i].slot, change->edits[i].before);
}
