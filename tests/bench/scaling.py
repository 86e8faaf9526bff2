"""The program against itself: threads, size, sparse samples, keys, and the cost of planning."""
import json
from pathlib import Path

import numpy as np

from measuring import best_of, duration, heading, insist, line, run, target


def write_fleet(jobs: int) -> str:
    """Distinct jobs, ten for each machine."""
    random = np.random.default_rng(1)
    machines = [{"count": jobs // 50, "speed": 2}, {"count": jobs // 10 - jobs // 50}]
    sizes = [{"size": f"uniform(0,{high:.5f})"} for high in random.uniform(1, 3, jobs)]
    Path(f"{jobs}.json").write_text(json.dumps({"machines": machines, "jobs": sizes}))
    return f"{jobs}.json"


def threads() -> None:
    run("slbr", "plan", "firm", "--json", "-o", "firm-plan.json")
    evaluate = "evaluate", "firm", "--reservation", "firm-plan.json", "--samples", 20000, "--json"
    one, two, planning = best_of(5, [*evaluate, "--threads", 1], [*evaluate, "--threads", 2],
                                 ["plan", "firm", "--json", "--threads", 2])
    insist(one.output == two.output, "one thread and two")
    heading("Threads and planning", "On `firm`", "Time", "Ratio", "Target")
    line("`evaluate`, 20,000 samples, one thread", duration(one.seconds), "", "")
    line("The same on two threads", duration(two.seconds), f"{one.seconds / two.seconds:.2f}× faster",
         target("1.8×", one.seconds >= 1.8 * two.seconds))
    line("`plan` on two threads", duration(planning.seconds), f"{planning.seconds / two.seconds:.2f} of that",
         target("at most 1", planning.seconds <= two.seconds))


def size() -> None:
    names = write_fleet(100000), write_fleet(1000000)
    timed = {"Reading (`smooth`)": (5, "smooth {}"),
             "`sample`, 3 samples": (3, "sample {} --samples 3 --json -o out"),
             "`plan -a lp-greedy`": (3, "plan {} -a lp-greedy --json -o out"),
             "`plan` (`optimize`)": (1, "plan {0} --json -o plan-{0}")}
    steps = {**timed, "`evaluate`, 4 samples": (1, "evaluate {0} --reservation plan-{0} --samples 4")}
    runs = {step: best_of(turns, *(command.format(name).split() for name in names))
            for step, (turns, command) in steps.items()}
    runs["Opening Explore"] = [run("tests/bench/keys", name, 0) for name in names]
    heading("A million jobs", "Step", "100,000 jobs", "1,000,000 jobs", "Time", "Memory", "Target")
    for step, (small, large) in runs.items():
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        line(step, *(f"{duration(side.seconds)}, {side.megabytes:.0f} MB" for side in (small, large)),
             f"{time:.1f}×", f"{memory:.1f}×",
             target("1 GB, 12× in " + ("both" if step in timed else "memory"),
                    large.megabytes < 1000 and memory <= 12 and (time <= 12 or step not in timed)))


def sparse() -> None:
    heading("Sparse samples", "Instance", "Jobs", "Above 0", "Time a sample", "Target")
    times = []
    for instance, jobs in ("balls:m=1000", 1000), ("coins:m=1000", 1000000):
        run("slbr", "plan", instance, "-a", "uniform", "--json", "-o", "plan.json")
        few, many = (done.seconds for done in best_of(3, *(
            ["evaluate", instance, "--reservation", "plan.json", "--samples", samples, "--threads", 1]
            for samples in (1000, 11000))))
        times.append((many - few) / 10000)
        line(f"`{instance}`", f"{jobs:,}", "about 1,000", duration(times[-1]),
             target("follows the jobs above 0, taken as within 5×", times[1] < 5 * times[0]) if jobs > 1000 else "")


def keys() -> None:
    Path("keys.json").write_text(json.dumps({"machines": 1000, "jobs": [{"count": 4000, "size": "uniform(0,2)"}]}))
    times = run("tests/bench/keys", "keys.json", 400).column(0)[1:]
    heading("Keys", "Explore at 140x40", "Median", "Slowest of 400", "Target")
    line("1,000 machines, 4,000 jobs, while solving", duration(np.median(times)), duration(times.max()),
         target("16 ms", times.max() <= 0.016))
