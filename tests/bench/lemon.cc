// The peer for the density: Newton steps on LEMON's Preflow, each on the last cut alone.
// Reads a workload on standard input, and prints each round's processor time and density.
#include <algorithm>
#include <ctime>
#include <numeric>
#include <vector>

#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

#include "tests/bench/workload.h"

namespace
{

using Graph = lemon::SmartDigraph;
using Capacities = Graph::ArcMap<double>;

struct Part {
    std::vector<int> machines;
    std::vector<int> jobs;
};

double density_of(const Workload &load, const double *sizes, const Part &part)
{
    double size = 0;
    double speed = 0;
    for (int job : part.jobs)
        size += sizes[job];
    for (int machine : part.machines)
        speed += load.speeds[machine];
    return size / speed;
}

// A job starts on the emptier of its first two machines. With two machines it is one arc; with more
// it needs a node.
Part denser_part(const Workload &load, const double *sizes, const Part &part, double density)
{
    Graph graph;
    graph.reserveNode(2 + part.machines.size() + (load.k > 2 ? part.jobs.size() : 0));
    graph.reserveArc(part.machines.size() + part.jobs.size() * load.k);
    Graph::Node source = graph.addNode();
    Graph::Node sink = graph.addNode();
    std::vector<Graph::Node> nodes(load.machines);
    std::vector<double> work(load.machines);
    std::vector<double> limits;
    auto join = [&](Graph::Node from, Graph::Node to, double limit) {
        graph.addArc(from, to);
        limits.push_back(limit);
    };
    for (int machine : part.machines)
        nodes[machine] = graph.addNode();
    for (int job : part.jobs) {
        const int *reserved = load.reserved + job * load.k;
        int first = work[reserved[0]] > work[reserved[1]];
        work[reserved[first]] += sizes[job];
        Graph::Node next = load.k == 2 ? nodes[reserved[1 - first]] : graph.addNode();
        join(nodes[reserved[first]], next, sizes[job]);
        for (int i = 0; load.k > 2 && i < load.k; i++)
            if (i != first)
                join(next, nodes[reserved[i]], sizes[job]);
    }
    for (int machine : part.machines) {
        double excess = work[machine] - density * load.speeds[machine];
        join(excess > 0 ? source : nodes[machine], excess > 0 ? nodes[machine] : sink,
             std::abs(excess));
    }
    Capacities capacities(graph);
    for (size_t arc = 0; arc < limits.size(); arc++)
        capacities[Graph::arcFromId(arc)] = limits[arc];
    lemon::Preflow<Graph, Capacities> flow(graph, capacities, source, sink);
    flow.runMinCut();

    Part denser;
    std::vector<char> inside(load.machines);
    for (int machine : part.machines)
        if ((inside[machine] = flow.minCut(nodes[machine])))
            denser.machines.push_back(machine);
    for (int job : part.jobs)
        if (std::all_of(load.reserved + job * load.k, load.reserved + (job + 1) * load.k,
                        [&](int machine) { return inside[machine]; }))
            denser.jobs.push_back(job);
    return denser;
}

double find_density(const Workload &load, const double *sizes)
{
    Part part{std::vector<int>(load.machines), std::vector<int>(load.jobs)};
    std::iota(part.machines.begin(), part.machines.end(), 0);
    std::iota(part.jobs.begin(), part.jobs.end(), 0);
    for (double density = density_of(load, sizes, part);;) {
        part = denser_part(load, sizes, part, density);
        double next = part.machines.empty() ? 0 : density_of(load, sizes, part);
        if (next <= density * (1 + 1e-11))
            return density;
        density = next;
    }
}

} // namespace

int main()
{
    Workload load = workload_read(stdin);
    for (int round = 0; round < load.rounds; round++) {
        std::clock_t start = std::clock();
        double density = find_density(load, load.sizes + static_cast<size_t>(round) * load.jobs);
        double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
        printf("%.9f %.17g 0\n", seconds, density);
    }
    workload_free(&load);
}
