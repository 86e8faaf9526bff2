#include "report/graph_report.h"

#include <math.h>

#include "base/text.h"

Sentence scene_caption(const Scene *scene, int side)
{
    const Solution *solution = &scene->sides[side].solution;
    Sentence caption;
    snprintf(caption.text, sizeof caption.text,
             "Sample %d: %s on %s. The fullest has a load of %s.", scene->index,
             text_counted(scene->sample.count, "job").text,
             text_counted(scene->match.source.instance->machines.count, "machine").text,
             text_brief(solution->makespan).text);
    if (!scene->sides[side].adapts && !solution->optimal)
        APPEND(caption.text, " The proved lower bound is %s.",
               text_floor(solution->lower_bound).text);
    return caption;
}

static void write_nodes(JsonWriter *json, const Graph *graph)
{
    double span = fmax(fmax(graph->size.x, graph->size.y), 1e-9);
    json_begin(json, "nodes", '[');
    for (int machine = 0; machine < graph->machine_count; machine++) {
        json_begin_flat(json, NULL, '{');
        json_put_whole(json, "machine", machine);
        json_put_number(json, "x", round(graph->spots[machine].x / span * 1e6) / 1e6);
        json_put_number(json, "y", round(graph->spots[machine].y / span * 1e6) / 1e6);
        json_end(json);
    }
    json_end(json);
}

static void write_parts(JsonWriter *json, const SideView *view, int entry)
{
    json_begin_flat(json, "parts", '[');
    for (int i = 0; i < placement_pieces_of(&view->placement, entry); i++) {
        const Piece *piece = placement_piece(&view->placement, entry, i);
        json_put_numbers(json, NULL,
                         (double[]){piece->machine, piece->part * view->sample->sizes[entry]}, 2);
    }
    json_end(json);
}

static void write_edges(JsonWriter *json, const Scene *scene, const SideView *view)
{
    const SceneSide *side = &scene->sides[0];
    const Reservation *reservation = &side->reservation;
    json_begin(json, "edges", '[');
    for (int entry = 0; entry < scene->sample.count; entry++) {
        int job = scene->sample.jobs[entry];
        int count = reservation->all ? reservation->machine_count : reservation->counts[job];
        json_begin_flat(json, NULL, '{');
        json_put_whole(json, "job", job);
        json_begin_flat(json, "machines", '[');
        for (int i = 0; i < count; i++)
            json_put_whole(json, NULL, reservation->all ? i : reservation_of(reservation, job)[i]);
        json_end(json);
        json_put_whole(json, "assigned", side->solution.machines[entry]);
        json_put_number(json, "size", scene->sample.sizes[entry]);
        if (view->in_parts)
            write_parts(json, view, entry);
        json_end(json);
    }
    json_end(json);
}

void graph_to_json(JsonWriter *json, const Scene *scene, const Graph *graph, const SideView *view)
{
    const Solution *solution = &scene->sides[0].solution;
    json_put_whole(json, "sample", scene->index);
    json_put_number(json, "makespan", solution->makespan);
    json_put_number(json, "lower_bound", solution->lower_bound);
    json_put_ints(json, "densest_set", solution->densest, solution->densest_count);
    write_nodes(json, graph);
    write_edges(json, scene, view);
}
