#include "picture/graph.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum {
    MOST_MERGED = 2048, /* distinct edges weighed before the largest are kept */
    SLOTS = 4096,
    STAR_ROOM = 3,     /* its edges seldom cross, so it holds more */
    FEW_MACHINES = 12, /* groups, up to which the start of a name may stand for it */
};

/* Edges under construction, found by the set of their nodes. */
typedef struct {
    const GraphRequest *request;
    int *node_of;
    int count;
    GraphEdge edges[MOST_MERGED];
    double largest[MOST_MERGED];
    uint64_t sets[SLOTS];
    int edge_of[SLOTS];
} Merger;

const int *graph_machines_of(const GraphRequest *request, int job, int entry, int *room, int *count)
{
    if (!request->reservation->all) {
        *count = request->reservation->counts[job];
        return reservation_of(request->reservation, job);
    }
    *count = entry < 0 ? 0 : (int)fmin(placement_pieces_of(request->placement, entry), GRAPH_ENDS);
    for (int i = 0; i < *count; i++)
        room[i] = placement_piece(request->placement, entry, i)->machine;
    return room;
}

/* The job as an edge of its own; false if the picture cannot show it. */
static bool edge_of_job(const Merger *merger, int job, int entry, GraphEdge *edge, uint64_t *set)
{
    const GraphRequest *request = merger->request;
    int room[GRAPH_ENDS];
    int count;
    const int *machines = graph_machines_of(request, job, entry, room, &count);
    *edge = (GraphEdge){.job = job, .dense = request->dense && entry >= 0};
    *set = 0;
    for (int i = 0; i < count; i++) {
        int node = merger->node_of[machines[i]];
        edge->dense = edge->dense && request->dense[machines[i]];
        if (node >= 0 && edge->end_count < GRAPH_ENDS) {
            edge->nodes[edge->end_count++] = node;
            edge->lit |= machines[i] == request->machine;
            edge->near |= request->dense && entry >= 0 && request->dense[machines[i]];
            *set |= UINT64_C(1) << node;
        }
    }
    /* One end of a longer edge would pass for a job without a choice. */
    return edge->end_count > 1 || (edge->end_count == 1 && count == 1);
}

/* The edge with this set of nodes, which begins as `fresh`; -1 if there is no room for it. */
static int find_edge(Merger *merger, uint64_t set, const GraphEdge *fresh)
{
    size_t slot = hash_bytes(HASH_START, &set, sizeof set) % SLOTS;
    while (merger->sets[slot] != 0 && merger->sets[slot] != set)
        slot = (slot + 1) % SLOTS;
    if (merger->sets[slot] == 0) {
        if (merger->count == MOST_MERGED)
            return -1;
        merger->sets[slot] = set;
        merger->edge_of[slot] = merger->count;
        merger->edges[merger->count++] = *fresh;
    }
    return merger->edge_of[slot];
}

static void merge_job(Merger *merger, const Graph *graph, int job, int entry)
{
    const GraphRequest *request = merger->request;
    GraphEdge fresh;
    uint64_t set;
    bool shown = edge_of_job(merger, job, entry, &fresh, &set) &&
                 (graph->star_count == 0 || set % (UINT64_C(1) << graph->star_count) != 0);
    int index = shown ? find_edge(merger, set, &fresh) : -1;
    if (index < 0)
        return;
    GraphEdge *edge = &merger->edges[index];
    edge->lit |= job == request->job;
    if (entry < 0)
        return;
    double size = request->sample->sizes[entry];
    edge->size += size;
    edge->job_count++;
    if (size > merger->largest[index]) {
        merger->largest[index] = size;
        edge->job = job;
    }
    for (int end = 0; end < edge->end_count; end++)
        edge->taken[end] += size * placement_part(request->placement, entry,
                                                  graph->nodes[edge->nodes[end]].machine);
}

static int most_telling_first(const void *left, const void *right)
{
    const GraphEdge *a = left;
    const GraphEdge *b = right;
    if (a->lit != b->lit)
        return b->lit - a->lit;
    if (a->dense != b->dense)
        return b->dense - a->dense;
    if (a->near != b->near)
        return b->near - a->near;
    if (a->size != b->size)
        return a->size > b->size ? -1 : 1;
    return a->job - b->job;
}

static void keep_edges(Graph *graph, Merger *merger)
{
    qsort(merger->edges, merger->count, sizeof *merger->edges, most_telling_first);
    int most = merger->request->most_edges * (graph->star_count > 0 ? STAR_ROOM : 1);
    graph->edge_count = (int)fmin(merger->count, fmin(most, GRAPH_EDGES));
    for (int i = 0; i < graph->edge_count; i++) {
        GraphEdge *edge = &merger->edges[i];
        for (int end = 0; edge->size > 0 && end < edge->end_count; end++)
            edge->taken[end] /= edge->size;
        graph->edges[graph->edge_count - 1 - i] = *edge;
        graph->jobs_shown += edge->job_count;
    }
}

static void merge_jobs(Merger *merger, const Graph *graph)
{
    const GraphRequest *request = merger->request;
    const Sample *sample = request->sample;
    if (request->job >= 0)
        merge_job(merger, graph, request->job, sample_entry_of(sample, request->job));
    for (int entry = 0; entry < sample->count; entry++)
        if (sample->jobs[entry] != request->job)
            merge_job(merger, graph, sample->jobs[entry], entry);
    for (int job = 0; request->with_idle_jobs && job < request->instance->jobs.count; job++)
        if (sample_entry_of(sample, job) < 0)
            merge_job(merger, graph, job, -1);
}

bool graph_build(Graph *graph, const GraphRequest *request, Error *error)
{
    int machines = request->instance->machines.count;
    *graph = (Graph){0};
    Merger *merger = NEW(Merger, 1, error);
    int *node_of = merger ? NEW(int, machines, error) : NULL;
    bool ok = node_of != NULL;
    if (ok) {
        memset(node_of, -1, machines * sizeof *node_of);
        graph_lay_out(graph, request, node_of);
        merger->request = request;
        merger->node_of = node_of;
        merge_jobs(merger, graph);
        keep_edges(graph, merger);
    }
    free(node_of);
    free(merger);
    return ok;
}

static bool is_told_apart(const Roster *machines, const Group *group, int bytes)
{
    for (const Group *other = machines->groups; other < machines->groups + machines->group_count;
         other++)
        if (other != group && other->name && strncmp(other->name, group->name, bytes) == 0)
            return false;
    return true;
}

GraphLabel graph_label(const Instance *instance, int machine, int longest)
{
    const Roster *machines = &instance->machines;
    const Group *group = &machines->groups[roster_group_of(machines, machine)];
    Name name = roster_name(machines, machine);
    GraphLabel label;
    GraphLabel last;
    snprintf(last.text, sizeof last.text, "m%d", machines->count - 1);
    /* Unnamed machines all lose their "m" if any must. */
    const char *widest = group->name ? name.text : last.text;
    if ((int)strlen(widest) <= longest && longest < GRAPH_LABEL) {
        snprintf(label.text, sizeof label.text, "%s", name.text);
    } else if (group->name && group->count > 1) {
        const char *rest = group->name;
        for (int letters = 0; letters < (longest >= 6 ? 4 : 1); letters++)
            text_next(&rest);
        snprintf(label.text, sizeof label.text, "%.*s%d", (int)(rest - group->name), group->name,
                 machine - group->first + 1);
    } else if (group->name && machines->group_count <= FEW_MACHINES &&
               is_told_apart(machines, group, longest) && longest < GRAPH_LABEL) {
        text_copy(label.text, longest + 1, name.text);
    } else {
        snprintf(label.text, sizeof label.text, "%d", machine);
    }
    return label;
}
