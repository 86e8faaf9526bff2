/* A sample's reservation graph, as `slbr draw` presents it. */
#ifndef SLBR_REPORT_GRAPH_REPORT_H
#define SLBR_REPORT_GRAPH_REPORT_H

#include "picture/graph.h"
#include "report/solution_report.h"

/* "Sample 3: 17 jobs on 16 machines. The fullest has a load of 2." */
Sentence scene_caption(const Scene *scene, int side);

/* Side 0, into the object that is open. The graph is laid out. */
void graph_to_json(JsonWriter *json, const Scene *scene, const Graph *graph, const SideView *view);

#endif
