#include "policy/pull.h"

#include <math.h>

#include "policy/turns.h"

enum {
    LOOKED_AT = 32, /* waiting jobs, from the front of a machine's line */
    NONE = -1,
};

/* A job that was never seen may be of any size, so it starts before the others. */
#define UNKNOWN_URGENCY 1e9

/* An entry's place in one machine's line. */
typedef struct {
    int entry;
    int next;
} Link;

typedef struct {
    double unknown_size; /* stands in for a job that is due although its law is 0 */
    int left;            /* entries that wait */
    int spare;           /* the jobs below this are placed; used once no entry is left */

    /* By entry. */
    double *guesses;
    double *urgencies; /* a size that it may well reach */
    Turn *ranked;
    int *order; /* by falling urgency */
    int next;   /* the place in it before which none waits, where every job may use every machine */

    /* By machine. */
    int *lines;       /* its first link; the most urgent entries come first */
    double *backlogs; /* its part of the guessed work that waits, as time */
    double *ends;     /* when its running job is guessed to end */

    Link *links;
} WorkQueue;

bool pull_open(Floor *floor, Arena *arena, Error *error)
{
    const Instance *instance = floor->instance;
    int jobs = instance->jobs.count;
    WorkQueue *queue = floor->state = ARENA_NEW(arena, WorkQueue, 1);
    if (!arena_ok(arena, error))
        return false;
    double appearing = 0;
    for (int block = 0; block < instance->block_count; block++)
        appearing += instance->blocks[block].count * instance->blocks[block].law.positive;
    *queue = (WorkQueue){
        .unknown_size = instance->total_mean > 0 ? instance->total_mean / appearing : 1,
        .guesses = ARENA_NEW(arena, double, jobs),
        .urgencies = ARENA_NEW(arena, double, jobs),
        .ranked = ARENA_NEW(arena, Turn, jobs),
        .order = ARENA_NEW(arena, int, jobs),
        .lines = ARENA_NEW(arena, int, instance->machines.count),
        .backlogs = ARENA_NEW(arena, double, instance->machines.count),
        .ends = ARENA_NEW(arena, double, instance->machines.count),
        .links =
            ARENA_NEW(arena, Link, floor->reservation->all ? 0 : floor->reservation->first[jobs]),
    };
    return arena_ok(arena, error) && soonest_init(&floor->soonest, instance, error);
}

/* A job counts in its machines' backlogs in proportion to their speeds. */
static void change_backlogs(const Floor *floor, int entry, double sign)
{
    WorkQueue *queue = floor->state;
    int job = floor->due.jobs[entry];
    const int *machines = reservation_of(floor->reservation, job);
    double power = 0;
    for (int i = 0; i < floor->reservation->counts[job]; i++)
        power += floor->instance->speeds[machines[i]];
    for (int i = 0; i < floor->reservation->counts[job]; i++)
        queue->backlogs[machines[i]] += sign * queue->guesses[entry] / power;
}

static void guess_sizes(const Floor *floor)
{
    WorkQueue *queue = floor->state;
    for (int entry = 0; entry < floor->due.count; entry++) {
        const Law *law = instance_law(floor->instance, floor->due.jobs[entry]);
        double usual = usual_size(law);
        double square = (law->variance + law->mean * law->mean) / law->positive;
        double spread = sqrt(fmin(fmax(square - usual * usual, 0), 100 * usual * usual));
        queue->guesses[entry] = usual > 0 ? usual : queue->unknown_size;
        queue->urgencies[entry] =
            usual > 0 ? usual + spread : UNKNOWN_URGENCY * queue->unknown_size;
        queue->ranked[entry] = (Turn){queue->urgencies[entry], entry};
    }
    turns_sort(queue->ranked, floor->due.count, queue->order);
}

void pull_start(Floor *floor)
{
    WorkQueue *queue = floor->state;
    soonest_clear(&floor->soonest);
    for (int machine = 0; machine < floor->instance->machines.count; machine++) {
        queue->lines[machine] = NONE;
        queue->backlogs[machine] = queue->ends[machine] = 0;
    }
    queue->left = floor->due.count;
    queue->spare = queue->next = 0;
    guess_sizes(floor);
    for (int rank = floor->due.count - 1, used = 0; rank >= 0 && !floor->reservation->all; rank--) {
        int entry = queue->order[rank];
        int job = floor->due.jobs[entry];
        const int *machines = reservation_of(floor->reservation, job);
        for (int i = 0; i < floor->reservation->counts[job]; i++) {
            queue->links[used] = (Link){entry, queue->lines[machines[i]]};
            queue->lines[machines[i]] = used++;
        }
        change_backlogs(floor, entry, 1);
    }
}

/* How badly an entry needs this machine: more if it is large, and if its other machines are busy or
 * slow. */
static double need_of(const Floor *floor, int entry, int machine)
{
    const WorkQueue *queue = floor->state;
    const double *speeds = floor->instance->speeds;
    int job = floor->due.jobs[entry];
    const int *machines = reservation_of(floor->reservation, job);
    double now = floor->work[machine] / speeds[machine];
    double wait = INFINITY;
    for (int i = 0; i < floor->reservation->counts[job]; i++) {
        int other = machines[i];
        double running = queue->ends[other] > now ? queue->ends[other] - now : 0;
        double own = (queue->backlogs[other] + running) / (speeds[other] * speeds[other]);
        wait = other != machine && own < wait ? own : wait;
    }
    return queue->urgencies[entry] * wait;
}

/* NONE if its line is empty. Drops the placed entries that it meets. */
static int pick_entry(const Floor *floor, int machine)
{
    WorkQueue *queue = floor->state;
    if (floor->reservation->all) {
        while (floor->placed[floor->due.jobs[queue->order[queue->next]]])
            queue->next++;
        return queue->order[queue->next];
    }
    int *from = &queue->lines[machine];
    int chosen = NONE;
    double most = 0;
    for (int seen = 0; *from != NONE && seen < LOOKED_AT;) {
        Link *link = &queue->links[*from];
        if (floor->placed[floor->due.jobs[link->entry]]) {
            *from = link->next;
            continue;
        }
        double need = need_of(floor, link->entry, machine);
        if (seen++ == 0 || need > most) {
            chosen = link->entry;
            most = need;
        }
        from = &link->next;
    }
    return chosen;
}

Decision pull_move(Floor *floor)
{
    WorkQueue *queue = floor->state;
    while (queue->left > 0) {
        int machine = soonest_find(&floor->soonest, 0);
        int entry = pick_entry(floor, machine);
        if (entry != NONE)
            return (Decision){floor->due.jobs[entry], machine};
        /* Nothing will ever come for it. */
        soonest_add(&floor->soonest, machine, INFINITY);
    }
    while (floor->placed[queue->spare])
        queue->spare++;
    return (Decision){queue->spare, floor->reservation->all
                                        ? 0
                                        : reservation_of(floor->reservation, queue->spare)[0]};
}

void pull_learn(Floor *floor, int job, int machine, double size)
{
    WorkQueue *queue = floor->state;
    int entry = sample_entry_of(&floor->due, job);
    if (entry < 0)
        return;
    queue->left--;
    double started = floor->work[machine] - size;
    queue->ends[machine] = (started + queue->guesses[entry]) / floor->instance->speeds[machine];
    if (!floor->reservation->all)
        change_backlogs(floor, entry, -1);
    soonest_add(&floor->soonest, machine, size);
}
