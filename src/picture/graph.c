#include "picture/graph.h"

#include <string.h>

static int edges_of(int machines)
{
    return machines > 2 ? machines : machines - 1;
}

static void add_job(Graph *graph, int entry, const int *machines, int count)
{
    if (count == 1)
        graph->beads[machines[0]]++;
    else if (count == 2)
        graph->edges[graph->edge_count++] = (Edge){entry, {machines[0], machines[1]}};
    for (int i = 0; count > 2 && i < count; i++)
        graph->edges[graph->edge_count++] = (Edge){entry, {machines[i], graph->node_count}};
    graph->node_count += count > 2;
}

static void list_neighbours(Graph *graph)
{
    for (int i = 0; i < 2 * graph->edge_count; i++)
        graph->first[graph->edges[i / 2].nodes[i % 2]]++;
    for (int node = 0; node < graph->node_count; node++)
        graph->first[node + 1] += graph->first[node];
    for (int i = 2 * graph->edge_count - 1; i >= 0; i--) {
        const int *nodes = graph->edges[i / 2].nodes;
        graph->neighbours[--graph->first[nodes[i % 2]]] = nodes[1 - i % 2];
    }
}

/* `seen` is by node, and zeroed. */
static void drop_repeats(Graph *graph, int *seen)
{
    int kept = 0;
    for (int node = 0, at = 0; node < graph->node_count; node++) {
        for (graph->first[node] = kept; at < graph->first[node + 1]; at++) {
            int other = graph->neighbours[at];
            if (seen[other] != node + 1)
                graph->neighbours[kept++] = other;
            seen[other] = node + 1;
        }
    }
    graph->first[graph->node_count] = kept;
}

bool graph_build(Graph *graph, const Reservation *reservation, const Sample *sample,
                 const int *assigned, Error *error)
{
    int machines = reservation->machine_count;
    *graph = (Graph){.machine_count = machines, .node_count = machines};
    Arena *arena = &graph->arena;
    size_t edges = 0;
    for (int entry = 0; !reservation->all && entry < sample->count; entry++)
        edges += edges_of(reservation->counts[sample->jobs[entry]]);
    graph->edges = ARENA_NEW(arena, Edge, edges);
    graph->beads = ARENA_NEW(arena, int, machines);
    if (!arena_ok(arena, error))
        return false;
    for (int entry = 0; entry < sample->count; entry++) {
        int job = sample->jobs[entry];
        if (reservation->all)
            add_job(graph, entry, &assigned[entry], 1);
        else
            add_job(graph, entry, reservation_of(reservation, job), reservation->counts[job]);
    }

    graph->first = ARENA_NEW(arena, int, graph->node_count + 1);
    graph->neighbours = ARENA_NEW(arena, int, 2 * edges);
    int *seen = ARENA_NEW(arena, int, graph->node_count);
    if (!arena_ok(arena, error))
        return false;
    list_neighbours(graph);
    drop_repeats(graph, seen);
    return true;
}

void graph_free(Graph *graph)
{
    arena_free(&graph->arena);
    memset(graph, 0, sizeof *graph);
}
