#include "trace/arrivals.h"

#include <math.h>

enum {
    SEARCH_WORK = 4096, /* jobs and machines looked at for one chain */
};

#define SLACK (1 + 1e-9)

typedef struct {
    double work;
    int top;      /* entry, or -1 */
    int searched; /* the last arrival, from 1, whose search came here */
    Move inward;  /* the move by which that search came */
    int depth;
} Stack;

typedef struct {
    const Arrivals *given;
    Stack *stacks; /* by machine */
    int *below;    /* by entry */
    int *queue;
    int queued;
    int arrival;
    double makespan;
} Search;

static double work_on(const Search *search, int entry, int machine)
{
    const Sample *sample = search->given->sample;
    return instance_work(search->given->instance, sample->jobs[entry], machine,
                         sample->sizes[entry]);
}

static double load_with(const Search *search, int machine, double more)
{
    return instance_load(search->given->instance, machine, search->stacks[machine].work + more);
}

static bool has_room(const Search *search, int machine, double more)
{
    return load_with(search, machine, more) <= search->makespan * SLACK;
}

/* Queues the entry's machines that are new to this search. Returns the one where it ends soonest,
 * or -1 if there is none. */
static int reach(Search *search, int entry, int from)
{
    const Arrivals *given = search->given;
    int job = given->sample->jobs[entry];
    int best = -1;
    for (int i = 0; i < given->reservation->counts[job]; i++) {
        int machine = reservation_of(given->reservation, job)[i];
        Stack *stack = &search->stacks[machine];
        if (stack->searched == search->arrival)
            continue;
        stack->searched = search->arrival;
        stack->inward = (Move){entry, from, machine};
        stack->depth = from < 0 ? 1 : search->stacks[from].depth + 1;
        search->queue[search->queued++] = machine;
        if (best < 0 || load_with(search, machine, work_on(search, entry, machine)) <
                            load_with(search, best, work_on(search, entry, best)))
            best = machine;
    }
    return best;
}

/* The machine at the far end of the entry's chain. */
static int find_room(Search *search, int entry)
{
    search->queued = 0;
    int soonest = reach(search, entry, -1);
    if (has_room(search, soonest, work_on(search, entry, soonest)))
        return soonest;
    for (int at = 0, work = 0; at < search->queued; at++) {
        int machine = search->queue[at];
        const Stack *stack = &search->stacks[machine];
        for (int other = stack->top; other >= 0; other = search->below[other]) {
            if (++work + search->queued > SEARCH_WORK || stack->depth == CHAIN_MOVES)
                return soonest;
            if (!has_room(search, machine,
                          work_on(search, stack->inward.entry, machine) -
                              work_on(search, other, machine)))
                continue;
            int end = reach(search, other, machine);
            if (end >= 0 && has_room(search, end, work_on(search, other, end)))
                return end;
        }
    }
    return soonest;
}

static void apply(Search *search, Move move)
{
    if (move.from >= 0) {
        int *link = &search->stacks[move.from].top;
        while (*link != move.entry)
            link = &search->below[*link];
        *link = search->below[move.entry];
        search->stacks[move.from].work -= work_on(search, move.entry, move.from);
    }
    search->below[move.entry] = search->stacks[move.to].top;
    search->stacks[move.to].top = move.entry;
    search->stacks[move.to].work += work_on(search, move.entry, move.to);
    search->makespan = fmax(search->makespan, load_with(search, move.to, 0));
}

static void place(Search *search, int entry, Chain *chain)
{
    chain->count = 0;
    for (int machine = find_room(search, entry); machine >= 0;) {
        Move move = chain->moves[chain->count++] = search->stacks[machine].inward;
        apply(search, move);
        machine = move.from;
    }
}

bool arrivals_place(const Arrivals *arrivals, Piece *pieces, Chain *last, const Task *task,
                    Error *error)
{
    int machines = arrivals->instance->machines.count;
    Arena arena = {0};
    Search search = {.given = arrivals,
                     .stacks = ARENA_NEW(&arena, Stack, machines),
                     .below = ARENA_NEW(&arena, int, arrivals->sample->count),
                     .queue = ARENA_NEW(&arena, int, machines)};
    bool ok = arena_ok(&arena, error);
    last->count = 0;
    for (int machine = 0; ok && machine < machines; machine++)
        search.stacks[machine].top = -1;
    while (ok && search.arrival < arrivals->count) {
        place(&search, arrivals->order[search.arrival++], last);
        ok = task_continue(task, error);
    }
    for (int machine = 0, left = arrivals->count; ok && machine < machines; machine++)
        for (int entry = search.stacks[machine].top; entry >= 0; entry = search.below[entry])
            pieces[--left] = (Piece){entry, machine, 1};
    arena_free(&arena);
    return ok;
}
