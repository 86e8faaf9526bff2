#include "model/matching.h"

#include "base/text.h"
#include "model/filling.h"

enum {
    NONE = -1,
    NAMES_SHOWN = 4,
};

typedef struct {
    const Instance *instance;
    int *machine_of;
    int *used;     /* by machine */
    int *head;     /* by machine: the first of its jobs */
    int *next;     /* by job */
    int *searched; /* by machine: 1 + the job whose search last reached it */
    int *through;  /* by machine: the job through which that was */
    int *queue;    /* the jobs that the search reached */
    int reached;
    int turn; /* spreads the jobs over the machines */
} Matching;

static void put(Matching *matching, int job, int machine)
{
    matching->machine_of[job] = machine;
    matching->next[job] = matching->head[machine];
    matching->head[machine] = job;
    matching->used[machine]++;
}

static void take(Matching *matching, int job, int machine)
{
    int *link = &matching->head[machine];
    while (*link != job)
        link = &matching->next[*link];
    *link = matching->next[job];
    matching->used[machine]--;
}

static bool has_room(const Matching *matching, int machine)
{
    return machine_has_room(matching->instance, machine, matching->used[machine]);
}

static bool put_directly(Matching *matching, int job)
{
    int count = instance_allowed_count(matching->instance, job);
    for (int tried = 0; tried < count; tried++) {
        matching->turn = (matching->turn + 1) % count;
        int machine = instance_allowed_at(matching->instance, job, matching->turn);
        if (has_room(matching, machine)) {
            put(matching, job, machine);
            return true;
        }
    }
    return false;
}

static void shift_towards(Matching *matching, int machine)
{
    while (machine != UNMATCHED) {
        int job = matching->through[machine];
        int left = matching->machine_of[job];
        if (left != UNMATCHED)
            take(matching, job, left);
        put(matching, job, machine);
        machine = left;
    }
}

static bool augment(Matching *matching, int start)
{
    const Instance *instance = matching->instance;
    matching->queue[0] = start;
    matching->reached = 1;
    for (int at = 0; at < matching->reached; at++) {
        int job = matching->queue[at];
        for (int place = 0; place < instance_allowed_count(instance, job); place++) {
            int machine = instance_allowed_at(instance, job, place);
            if (matching->searched[machine] == start + 1)
                continue;
            matching->searched[machine] = start + 1;
            matching->through[machine] = job;
            if (has_room(matching, machine)) {
                shift_towards(matching, machine);
                return true;
            }
            for (int held = matching->head[machine]; held != NONE; held = matching->next[held])
                matching->queue[matching->reached++] = held;
        }
    }
    return false;
}

typedef struct {
    int count;
    char text[NAMES_SHOWN * 32];
} NameList;

static void add_name(NameList *list, const Roster *roster, int member)
{
    char name[24];
    if (++list->count > NAMES_SHOWN + 1)
        return;
    text_copy(name, sizeof name,
              list->count > NAMES_SHOWN ? "..." : roster_name(roster, member).text);
    APPEND(list->text, "%s%s", *list->text ? ", " : "", name);
}

/* The failed search reached full machines only. Every job that is confined to them competes. */
static bool explain(const Matching *matching, int start, Error *error)
{
    const Instance *instance = matching->instance;
    NameList jobs = {0};
    NameList machines = {0};
    for (int job = 0; job < instance->jobs.count; job++) {
        bool confined = true;
        for (int place = 0; confined && place < instance_allowed_count(instance, job); place++)
            confined = matching->searched[instance_allowed_at(instance, job, place)] == start + 1;
        if (confined)
            add_name(&jobs, &instance->jobs, job);
    }
    for (int machine = 0; machine < instance->machines.count; machine++)
        if (matching->searched[machine] == start + 1)
            add_name(&machines, &instance->machines, machine);
    return FAIL(error, "%s (%s) need a slot each, but may use only %s (%s), with %s",
                text_counted(jobs.count, "job").text, jobs.text,
                text_counted(machines.count, "machine").text, machines.text,
                text_counted(matching->reached - 1, "slot").text);
}

bool matching_complete(const Instance *instance, int *machine_of, Error *error)
{
    int jobs = instance->jobs.count;
    int machines = instance->machines.count;
    Arena arena = {0};
    Matching matching = {.instance = instance,
                         .used = ARENA_NEW(&arena, int, machines),
                         .head = ARENA_NEW(&arena, int, machines),
                         .next = ARENA_NEW(&arena, int, jobs),
                         .searched = ARENA_NEW(&arena, int, machines),
                         .through = ARENA_NEW(&arena, int, machines),
                         .queue = ARENA_NEW(&arena, int, jobs)};
    matching.machine_of = machine_of;
    bool ok = arena_ok(&arena, error);
    for (int machine = 0; ok && machine < machines; machine++)
        matching.head[machine] = NONE;
    for (int job = 0; ok && job < jobs; job++)
        if (machine_of[job] != UNMATCHED)
            put(&matching, job, machine_of[job]);
    for (int job = 0; ok && job < jobs; job++)
        if (machine_of[job] == UNMATCHED)
            ok = put_directly(&matching, job) || augment(&matching, job) ||
                 explain(&matching, job, error);
    arena_free(&arena);
    return ok;
}
