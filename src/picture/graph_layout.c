/* Which machines the graph shows, and where. */
#include <math.h>

#include "picture/graph.h"

enum {
    RINGS = 3,
};

static void add_node(Graph *graph, const GraphRequest *request, int *node_of, int machine, int most)
{
    if (node_of[machine] >= 0 || graph->node_count >= most)
        return;
    node_of[machine] = graph->node_count;
    graph->nodes[graph->node_count++] = (GraphNode){
        .machine = machine,
        .dense = request->dense && request->dense[machine],
        .selected = machine == request->machine,
    };
}

/* Clockwise from the top, `turn` of a gap further on. */
static void place_ring(Graph *graph, int first, int end, double radius, double turn)
{
    for (int node = first; node < end; node++) {
        double angle = 2 * M_PI * (node - first + turn) / (end - first);
        graph->nodes[node].x = radius * sin(angle);
        graph->nodes[node].y = -radius * cos(angle);
    }
}

static int count_dense(const GraphRequest *request)
{
    int count = 0;
    for (int machine = 0; request->dense && machine < request->instance->machines.count; machine++)
        count += request->dense[machine];
    return count;
}

static GraphScope add_core(Graph *graph, const GraphRequest *request, int *node_of, int most)
{
    if (request->machine >= 0) {
        add_node(graph, request, node_of, request->machine, most);
        return GRAPH_AROUND_SELECTION;
    }
    if (request->job >= 0) {
        int room[GRAPH_ENDS];
        int count;
        int entry = sample_entry_of(request->sample, request->job);
        const int *machines = graph_machines_of(request, request->job, entry, room, &count);
        for (int i = 0; i < count; i++)
            add_node(graph, request, node_of, machines[i], most);
        if (count > 0)
            return GRAPH_AROUND_SELECTION;
    }
    int dense_count = count_dense(request);
    if (dense_count == 0 || dense_count > most) {
        add_node(graph, request, node_of, request->placement->fullest[0], most);
        return GRAPH_AROUND_FULLEST;
    }
    for (int machine = 0; graph->node_count < dense_count; machine++)
        if (request->dense[machine])
            add_node(graph, request, node_of, machine, most);
    return GRAPH_AROUND_DENSEST;
}

typedef struct {
    int count;
    int machines[GRAPH_NODES];
} Neighbours;

/* For each node from `first` on, some of the machines not yet shown that share a job with it. */
static void find_neighbours(const GraphRequest *request, const int *node_of, int first,
                            Neighbours *found)
{
    const Sample *sample = request->sample;
    for (int entry = 0; entry < sample->count; entry++) {
        int room[GRAPH_ENDS];
        int count;
        const int *machines = graph_machines_of(request, sample->jobs[entry], entry, room, &count);
        int parent = -1;
        for (int i = 0; i < count && parent < first; i++)
            parent = node_of[machines[i]];
        for (int i = 0; parent >= first && i < count; i++)
            if (node_of[machines[i]] < 0 && found[parent].count < GRAPH_NODES)
                found[parent].machines[found[parent].count++] = machines[i];
    }
}

/* Each parent gets a like share of the ring, in order, so that few edges cross. */
static void add_ring(Graph *graph, const GraphRequest *request, int *node_of, int first, int most)
{
    Neighbours found[GRAPH_NODES] = {{0}};
    find_neighbours(request, node_of, first, found);
    for (int parent = first, end = graph->node_count; parent < end; parent++) {
        int parents_left = end - parent;
        int share = (most - graph->node_count + parents_left - 1) / parents_left;
        int limit = graph->node_count + share;
        for (int i = 0; i < found[parent].count; i++)
            add_node(graph, request, node_of, found[parent].machines[i], limit);
    }
}

static bool has_hubs(const GraphRequest *request)
{
    for (int entry = 0; !request->reservation->all && entry < request->sample->count; entry++)
        if (request->reservation->counts[request->sample->jobs[entry]] > 2)
            return true;
    return false;
}

static void lay_out_around(Graph *graph, const GraphRequest *request, int *node_of, int most)
{
    int ends[RINGS];
    graph->scope = add_core(graph, request, node_of, most / 2);
    int core = ends[0] = graph->node_count;
    int rings = 1;
    /* Hubs among neighbours' neighbours are a tangle. */
    bool star = has_hubs(request);
    int most_rings = core == 1 && !star ? RINGS : 2;
    for (int first = 0; rings < most_rings; rings++) {
        add_ring(graph, request, node_of, first, rings + 1 < most_rings ? most / 2 : most);
        first = ends[rings - 1];
        ends[rings] = graph->node_count;
        if (ends[rings] == first)
            break;
    }
    if (graph->node_count == core) {
        /* Nothing links the core to the rest: show it among the fullest. */
        for (int rank = 0; graph->node_count < most; rank++)
            add_node(graph, request, node_of, request->placement->fullest[rank], most);
        graph->scope = graph->scope == GRAPH_AROUND_SELECTION ? graph->scope : GRAPH_AROUND_FULLEST;
        place_ring(graph, 0, most, 1, 0);
        return;
    }
    graph->star_count = star ? core : 0;
    for (int ring = 0; ring < rings; ring++) {
        double radius = core == 1 ? (double)ring / (rings - 1) : (ring + 1.0) / rings;
        place_ring(graph, ring ? ends[ring - 1] : 0, ends[ring], radius, 0.5);
    }
}

void graph_lay_out(Graph *graph, const GraphRequest *request, int *node_of)
{
    int machines = request->instance->machines.count;
    int most = (int)fmax(4, fmin(request->most_nodes, GRAPH_NODES));
    if (machines > most) {
        /* Inner rings need room too. */
        lay_out_around(graph, request, node_of, (int)fmax(4, 0.7 * most));
        return;
    }
    graph->scope = GRAPH_WHOLE;
    for (int machine = 0; machine < machines; machine++)
        add_node(graph, request, node_of, machine, most);
    place_ring(graph, 0, machines, 1, machines % 2 ? 0 : 0.5);
}
