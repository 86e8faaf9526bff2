"""The layout of the reservation graph, beside Graphviz's neato on the same graphs."""
import itertools
import json
import math
import statistics
import subprocess
import time

from measuring import best_of, duration, heading, line, run, target

DAYS = 100
LEAST_GAP = 0.2  # between two machines, in median edge lengths

Point = tuple[float, float]
Pair = tuple[int, int]


def graph_of(output: str) -> tuple[list[Point], list[Pair]]:
    drawn = json.loads(output)
    return ([(node["x"], node["y"]) for node in drawn["nodes"]],
            sorted({(min(edge["machines"]), max(edge["machines"])) for edge in drawn["edges"]}))


def neato(nodes: int, edges: list[Pair]) -> list[Point]:
    """With the parts packed, as they are in slbr."""
    statements = [*map(str, range(nodes)), *(f"{a} -- {b}" for a, b in edges)]
    plain = subprocess.run(["neato", "-Tplain", "-Gpack=true", "-Nshape=point"], text=True, check=True,
                           input=f"graph {{ {'; '.join(statements)} }}", capture_output=True).stdout
    rows = [row.split() for row in plain.splitlines() if row.startswith("node ")]
    return [(float(row[2]), float(row[3])) for row in sorted(rows, key=lambda row: int(row[1]))]


def turn(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def count_crossings(points: list[Point], edges: list[Pair]) -> int:
    count = 0
    for first, second in itertools.combinations(edges, 2):
        if not set(first) & set(second):
            a, b, c, d = (points[node] for node in first + second)
            count += turn(a, b, c) * turn(a, b, d) <= 0 and turn(c, d, a) * turn(c, d, b) < 0
    return count


def least_gap(points: list[Point], edges: list[Pair]) -> float:
    unit = statistics.median(math.dist(points[a], points[b]) for a, b in edges)
    return min(math.dist(a, b) for a, b in itertools.combinations(points, 2)) / unit


def crossings() -> None:
    heading("Crossings", "`coins`", "slbr", "neato", "Least gap, slbr", "Least gap, neato", "Target")
    for machines in 16, 32, 64:
        ours = [graph_of(run("slbr", "draw", f"coins:m={machines}", "--json", "--sample", day).output)
                for day in range(DAYS)]
        theirs = [(neato(machines, edges), edges) for _, edges in ours]
        means = [statistics.mean(count_crossings(*graph) for graph in graphs) for graphs in (ours, theirs)]
        gaps = [min(least_gap(*graph) for graph in graphs) for graphs in (ours, theirs)]
        line(f"{machines} machines", *(f"{figure:.2f}" for figure in means + gaps),
             target(f"no more, and a gap of {LEAST_GAP}", means[0] <= means[1] and gaps[0] >= LEAST_GAP))


def layout() -> None:
    heading("Laying out", "Instance", "`draw --json`", "As a matrix, with no layout", "neato", "Ratio", "Crossings", "Target")
    for family in "balls:m=1000", "coins:m=1000":
        ours, bare = best_of(7, ("draw", family, "--json"), ("draw", family, "--form", "matrix"))
        points, edges = graph_of(ours.output)
        start = time.perf_counter()
        theirs = neato(len(points), edges)
        seconds = time.perf_counter() - start
        line(f"`{family}`", duration(ours.seconds), duration(bare.seconds), duration(seconds),
             f"{seconds / ours.seconds:.0f}×",
             f"{count_crossings(points, edges)} / {count_crossings(theirs, edges)}",
             target("50 ms", ours.seconds <= 0.05))
