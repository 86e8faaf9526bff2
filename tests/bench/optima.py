"""How far the exact optima reach, and how large a gap hunt finds. Times are the processor's."""
import json
from functools import cache
from pathlib import Path
from typing import Any

from measuring import duration, heading, insist, line, run, target

Outcomes = tuple[tuple[int, float], ...]
HUNT_SEEDS = 3


def timed(*command: object) -> tuple[dict[str, Any], float]:
    done = run("slbr", *command, "--json")
    return json.loads(done.output), done.processor


def plain_adaptive(speeds: tuple[int, ...], outcomes: Outcomes, jobs: int) -> float:
    """OPT_AD for like jobs by the bare recursion, to check slbr's."""
    @cache
    def cost(left: int, machines: tuple[tuple[int, int], ...]) -> float:
        if left == 0:
            return max(work / speed for speed, work in machines)
        return min(sum(chance * cost(left - 1, tuple(sorted((*machines[:i], (speed, work + size), *machines[i + 1:]))))
                       for size, chance in outcomes) for i, (speed, work) in enumerate(machines))
    return cost(jobs, tuple((speed, 0) for speed in speeds))


def exact() -> None:
    heading("Exact optima", "Instance", "Solved", "OPT_AD", "Time", "Target")
    mixed = (3, 3, 1, 1), ((1, 0.7), (6, 0.3))
    cases: list[tuple[str, tuple[int, ...], Outcomes, int, list[str], int]] = [
        ("`coins:m=4`", (1, 1, 1, 1), ((0, 0.75), (1, 0.25)), 16, [], 10),
        ("10 like jobs", *mixed, 10, [], 10),
        ("16 like jobs", *mixed, 16, ["--only", "adaptive"], 1),
        ("16 like jobs", *mixed, 16, [], 0)]
    for name, speeds, outcomes, jobs, flags, goal in cases:
        law = f"discrete({','.join(f'{size}:{chance}' for size, chance in outcomes)})"
        Path("like.json").write_text(json.dumps({"machines": [{"speed": speed} for speed in speeds],
                                                 "jobs": [{"count": jobs, "size": law}]}))
        answer, seconds = timed("exact", "like.json", *flags)
        insist(abs(answer["adaptive"] - plain_adaptive(speeds, outcomes, jobs)) < 1e-9, name)
        line(name, "Every OPT_k, and OPT_AD" if answer["opt_k"] else "OPT_AD", f"{answer['adaptive']:.6f}",
             duration(seconds), target(f"{goal} s", seconds <= goal and not answer["out_of_reach"]) if goal else "")


def hunt() -> None:
    heading("Hunting", "Gap", f"Seeds 1 to {HUNT_SEEDS}", "Longest", "Target")
    for gap, goal in ("price", 1.14), ("adaptivity", 1.33), ("reserve-wins", 1.45), ("adapt-wins", 1.08):
        finds = [timed("hunt", "--gap", gap, "--machines", 3, "--jobs", 5, "--seed", seed + 1)
                 for seed in range(HUNT_SEEDS)]
        ratios = [find["ratio"] for find, _ in finds]
        longest = max(seconds for _, seconds in finds)
        line(f"`{gap}`", ", ".join(f"{ratio:.3f}" for ratio in ratios), duration(longest),
             target(f"{goal} in 60 s", min(ratios) >= goal and longest <= 60))


def ceiling() -> None:
    """A comparison of two samples does little but prove its bounds."""
    heading("The bound on every policy", "Instance", "Proved", "Time", "Added to `compare`", "Target")
    for family in "firm", "cloud", "random":
        answer, seconds = min((timed("compare", family, "--only", "omniscient", "--samples", 2) for _ in range(3)),
                              key=lambda done: done[1])
        added = seconds / (min(timed("compare", family)[1] for _ in range(3)) - seconds)
        line(f"`{family}`", f"{answer['adaptive_lower_bound']:.3f}", duration(seconds), f"{added:.0%}",
             target("a third", added <= 1 / 3) if family == "firm" else "")
