#include "policy/pull.h"

#include <math.h>

#include "policy/turns.h"

enum {
    LOOKED_AT = 32, /* waiting jobs, from the front of a machine's line */
    NONE = -1,
};

/* A job that was never seen may be of any size, so it starts before the others. */
#define UNKNOWN_URGENCY 1e9

/* A job's place in one machine's line. It holds what a look at the job needs, so that the look
 * misses the cache only for the other machine. */
typedef struct {
    int job;
    int other; /* its other machine if it has just one; else NONE */
    double urgency;
} Waiting;

typedef struct {
    int first; /* its line, in `lines`; the most urgent jobs come first */
    int end;
    double backlog; /* its part of the guessed work that waits, as time */
    double busy_to; /* when its running job is guessed to end */
    double squared_speed;
} Worker;

typedef struct {
    double size;
    double urgency; /* a size that it may well reach */
} Guess;

typedef struct {
    /* By block. */
    Guess *guesses;
    int *ranked;        /* by falling urgency */
    int *block_entries; /* its first, among the jobs that are due */

    int left;        /* jobs that wait */
    int spare;       /* the jobs below this are placed; used once none waits */
    int *order;      /* the jobs that are due, by falling urgency */
    int next;        /* the place in it before which none waits that may use every machine */
    double *sizes;   /* by job, as guessed; only of those that are due */
    Worker *workers; /* by machine */
    Waiting *lines;
} WorkQueue;

/* `unknown_size` stands in for a job that is due although its law is 0. */
static Guess guess_of(const Law *law, double unknown_size)
{
    double usual = usual_size(law);
    if (usual <= 0)
        return (Guess){unknown_size, UNKNOWN_URGENCY * unknown_size};
    double square = (law->variance + law->mean * law->mean) / law->positive;
    double spread = sqrt(fmin(fmax(square - usual * usual, 0), 100 * usual * usual));
    return (Guess){usual, usual + spread};
}

static void rank_blocks(WorkQueue *queue, const Instance *instance, Keyed *turns)
{
    double unknown_size = typical_size(instance);
    for (int block = 0; block < instance->block_count; block++) {
        queue->guesses[block] = guess_of(&instance->blocks[block].law, unknown_size);
        turns[block] = (Keyed){queue->guesses[block].urgency, block};
    }
    keyed_rank(turns, instance->block_count, queue->ranked);
}

bool pull_open(Floor *floor, Arena *arena, Error *error)
{
    const Instance *instance = floor->instance;
    int jobs = instance->jobs.count;
    WorkQueue *queue = floor->state = ARENA_NEW(arena, WorkQueue, 1);
    Keyed *turns = ARENA_NEW(arena, Keyed, instance->block_count);
    if (!arena_ok(arena, error))
        return false;
    *queue = (WorkQueue){
        .guesses = ARENA_NEW(arena, Guess, instance->block_count),
        .ranked = ARENA_NEW(arena, int, instance->block_count),
        .block_entries = ARENA_NEW(arena, int, instance->block_count + 1),
        .order = ARENA_NEW(arena, int, jobs),
        .sizes = ARENA_NEW(arena, double, jobs),
        .workers = ARENA_NEW(arena, Worker, instance->machines.count),
        .lines = ARENA_NEW(arena, Waiting,
                           floor->reservation->all ? 0 : floor->reservation->first[jobs]),
    };
    if (!arena_ok(arena, error))
        return false;
    rank_blocks(queue, instance, turns);
    return soonest_init(&floor->soonest, instance, error);
}

/* A job counts in its machines' backlogs in proportion to their speeds. */
static void change_backlogs(const Floor *floor, int job, double sign)
{
    WorkQueue *queue = floor->state;
    const int *machines = reservation_of(floor->reservation, job);
    double power = 0;
    for (int i = 0; i < floor->reservation->counts[job]; i++)
        power += instance_speed(floor->instance, job, machines[i]);
    for (int i = 0; i < floor->reservation->counts[job]; i++)
        queue->workers[machines[i]].backlog += sign * queue->sizes[job] / power;
}

/* Each line is empty, and will grow from its end. */
static void make_room_for_lines(const Floor *floor)
{
    const Reservation *reservation = floor->reservation;
    Worker *workers = ((WorkQueue *)floor->state)->workers;
    const double *speeds = floor->instance->speeds;
    for (int machine = 0; machine < floor->instance->machines.count; machine++)
        workers[machine] = (Worker){.squared_speed = speeds[machine] * speeds[machine]};
    for (int entry = 0; entry < floor->due.count; entry++) {
        int job = floor->due.jobs[entry];
        for (int i = 0; !reservation_is_open(reservation, job) && i < reservation->counts[job]; i++)
            workers[reservation_of(reservation, job)[i]].end++;
    }
    for (int machine = 0, used = 0; machine < floor->instance->machines.count; machine++)
        workers[machine].first = workers[machine].end = used += workers[machine].end;
}

/* At the front of each of its machines' lines. */
static void line_up(const Floor *floor, int job, double urgency)
{
    WorkQueue *queue = floor->state;
    const int *machines = reservation_of(floor->reservation, job);
    int count = floor->reservation->counts[job];
    for (int i = 0; i < count; i++)
        queue->lines[--queue->workers[machines[i]].first] =
            (Waiting){job, count == 2 ? machines[1 - i] : NONE, urgency};
    change_backlogs(floor, job, 1);
}

void pull_start(Floor *floor)
{
    WorkQueue *queue = floor->state;
    const Instance *instance = floor->instance;
    soonest_clear(&floor->soonest);
    make_room_for_lines(floor);
    turns_find_entries(instance, &floor->due, queue->block_entries);
    queue->left = floor->due.count;
    queue->spare = queue->next = 0;
    for (int turn = instance->block_count - 1, rank = queue->left; turn >= 0; turn--) {
        int block = queue->ranked[turn];
        const int *first = &queue->block_entries[block];
        for (int entry = first[1] - 1; entry >= first[0]; entry--) {
            int job = queue->order[--rank] = floor->due.jobs[entry];
            queue->sizes[job] = queue->guesses[block].size;
            if (!reservation_is_open(floor->reservation, job))
                line_up(floor, job, queue->guesses[block].urgency);
        }
    }
}

static double wait_at(const Worker *worker, double now)
{
    double running = worker->busy_to > now ? worker->busy_to - now : 0;
    return (worker->backlog + running) / worker->squared_speed;
}

/* How badly a job needs this machine: more if it is large, and if its other machines are busy or
 * slow. */
static double need_of(const Floor *floor, const Waiting *waiting, int machine, double now)
{
    const Worker *workers = ((const WorkQueue *)floor->state)->workers;
    if (waiting->other != NONE)
        return waiting->urgency * wait_at(&workers[waiting->other], now);
    const int *machines = reservation_of(floor->reservation, waiting->job);
    double wait = INFINITY;
    for (int i = 0; i < floor->reservation->counts[waiting->job]; i++) {
        double own = wait_at(&workers[machines[i]], now);
        wait = machines[i] != machine && own < wait ? own : wait;
    }
    return waiting->urgency * wait;
}

/* On unrelated machines a job also needs a machine more, the better that suits it than its others.
 */
static double suitability(const Floor *floor, int job, int machine)
{
    const int *machines = reservation_of(floor->reservation, job);
    double elsewhere = INFINITY;
    for (int i = 0; i < floor->reservation->counts[job]; i++)
        if (machines[i] != machine)
            elsewhere = fmin(elsewhere, instance_work(floor->instance, job, machines[i], 1));
    return pow(elsewhere / instance_work(floor->instance, job, machine, 1), 4);
}

/* Drops the placed jobs from the front of the line, and returns how many there are to look at. */
static int close_up(const Floor *floor, Worker *worker)
{
    Waiting *lines = ((WorkQueue *)floor->state)->lines;
    int count = 0;
    int end = worker->first;
    for (; end < worker->end && count < LOOKED_AT; end++)
        count += !floor->placed[lines[end].job];
    int to = end;
    for (int from = end - 1; from >= worker->first; from--) {
        Waiting waiting = lines[to - 1] = lines[from];
        to -= !floor->placed[waiting.job];
    }
    worker->first = to;
    return count;
}

/* The most urgent job that may use every machine, and so stands in no line; or NONE. */
static int pick_open_job(const Floor *floor)
{
    WorkQueue *queue = floor->state;
    for (; queue->next < floor->due.count; queue->next++) {
        int job = queue->order[queue->next];
        if (!floor->placed[job] && reservation_is_open(floor->reservation, job))
            return job;
    }
    return NONE;
}

/* NONE if nothing waits for it. */
static int pick_job(const Floor *floor, int machine)
{
    WorkQueue *queue = floor->state;
    int count = close_up(floor, &queue->workers[machine]);
    if (count == 0)
        return pick_open_job(floor);
    const Waiting *line = &queue->lines[queue->workers[machine].first];
    double now = instance_load(floor->instance, machine, floor->work[machine]);
    int chosen = NONE;
    double most = 0;
    for (int i = 0; i < count; i++) {
        double need = need_of(floor, &line[i], machine, now);
        if (floor->instance->unrelated)
            need *= suitability(floor, line[i].job, machine);
        if (i == 0 || need > most) {
            chosen = line[i].job;
            most = need;
        }
    }
    return chosen;
}

Decision pull_move(Floor *floor)
{
    WorkQueue *queue = floor->state;
    while (queue->left > 0) {
        int machine = soonest_find(&floor->soonest, 0);
        int job = pick_job(floor, machine);
        if (job != NONE)
            return (Decision){job, machine};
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
    if (size == 0)
        return;
    queue->left--;
    double work = instance_work(floor->instance, job, machine, size);
    double guessed = instance_work(floor->instance, job, machine, queue->sizes[job]);
    double started = floor->work[machine] - work;
    queue->workers[machine].busy_to = instance_load(floor->instance, machine, started + guessed);
    if (!reservation_is_open(floor->reservation, job))
        change_backlogs(floor, job, -1);
    soonest_add(&floor->soonest, machine, work);
}
