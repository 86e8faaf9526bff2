#include "process/queues.h"

#include <math.h>
#include <stdlib.h>

#include "base/heap.h"
#include "base/memory.h"
#include "base/text.h"

enum {
    MOST_PRESENT = 50000000,
};

bool queues_open(Queues *queues, const Setup *setup, int rule, uint64_t run, Error *error)
{
    *queues = (Queues){.servers = (int)setup->bins,
                       .run = run,
                       .random = random_open(setup->seed, STREAM_ARRIVALS, run, 0)};
    queues->lengths = ARENA_NEW(&queues->arena, double, queues->servers);
    queues->free_at = ARENA_NEW(&queues->arena, double, queues->servers);
    return arena_ok(&queues->arena, error) &&
           setup_law(setup, &queues->service, &queues->arena, error) &&
           queues_change(queues, setup, rule, error);
}

void queues_close(Queues *queues)
{
    chooser_close(&queues->chooser);
    free(queues->departures);
    arena_free(&queues->arena);
    *queues = (Queues){0};
}

bool queues_change(Queues *queues, const Setup *setup, int rule, Error *error)
{
    ChooserOptions options = {setup->seed, queues->run, setup->stale > 0};
    /* After a change the choices come from streams that no other run has. */
    queues->run += UINT64_C(1) << 32;
    queues->spacing = queues->service.mean / (setup->load * queues->servers);
    queues->next_arrival = queues->now + queues->spacing * random_exponential(&queues->random);
    queues->stale = setup->stale;
    queues->refreshed = queues->now;
    chooser_close(&queues->chooser);
    return chooser_open(&queues->chooser, &setup->rules[rule], queues->lengths, queues->servers,
                        options, error);
}

static void let_leave(Queues *queues, double time)
{
    while (queues->present > 0 && queues->departures->key <= time) {
        int server = queues->departures->item;
        Keyed last = queues->departures[--queues->present];
        heap_replace(HEAP(queues->departures, queues->present, has_lower_key), 0, &last);
        queues->lengths[server]--;
        chooser_changed(&queues->chooser, server);
    }
}

void queues_pass(Queues *queues, double time)
{
    /* Of several refreshes without an arrival between them, only the last matters. */
    if (queues->stale > 0 && time - queues->refreshed >= queues->stale) {
        queues->refreshed = time - fmod(time - queues->refreshed, queues->stale);
        let_leave(queues, queues->refreshed);
        chooser_refresh(&queues->chooser);
    }
    let_leave(queues, time);
    queues->now = time;
}

bool queues_arrive(Queues *queues, Arrival *arrival, Error *error)
{
    queues_pass(queues, queues->next_arrival);
    if (queues->present == MOST_PRESENT)
        return FAIL(error, "the queues pass the limit of %s jobs", text_count(MOST_PRESENT).text);
    if (!GROW(queues->departures, queues->capacity, queues->present + 1, error))
        return false;
    int server = chooser_choose(&queues->chooser, &arrival->choice);
    double ahead = queues->free_at[server] - queues->now;
    arrival->found = queues->present;
    arrival->time_in_system =
        (ahead > 0 ? ahead : 0) + setup_draw(&queues->service, &queues->random);
    queues->free_at[server] = queues->now + arrival->time_in_system;
    Keyed departure = {queues->free_at[server], server};
    heap_push(HEAP(queues->departures, queues->present++, has_lower_key), &departure);
    queues->lengths[server]++;
    chooser_placed(&queues->chooser, server);
    queues->next_arrival += queues->spacing * random_exponential(&queues->random);
    return true;
}
