"""The program against itself: threads, size, sparse samples, keys, and the cost of planning."""
import json
from pathlib import Path

import numpy as np

from measuring import Run, best_of, duration, heading, insist, line, run, target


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
    one, two = (best_of(3, "slbr", *evaluate, "--threads", count) for count in (1, 2))
    insist(one.output == two.output, "one thread and two")
    planning = best_of(3, "slbr", "plan", "firm", "--json", "--threads", 2)
    heading("Threads and planning", "On `firm`", "Time", "Ratio", "Target")
    line("`evaluate`, 20,000 samples, one thread", duration(one.seconds), "", "")
    line("The same on two threads", duration(two.seconds), f"{one.seconds / two.seconds:.2f}× faster",
         target("1.8×", one.seconds >= 1.8 * two.seconds))
    line("`plan` on two threads", duration(planning.seconds), f"{planning.seconds / two.seconds:.2f} of that",
         target("at most 1", planning.seconds <= two.seconds))


def steps_at(jobs: int) -> dict[str, Run]:
    name = write_fleet(jobs)
    return {"Reading (`smooth`)": best_of(3, "slbr", "smooth", name),
            "`sample`, 3 samples": best_of(3, "slbr", "sample", name, "--samples", 3, "--json", "-o", "out"),
            "`plan -a lp-greedy`": best_of(3, "slbr", "plan", name, "-a", "lp-greedy", "--json", "-o", "out"),
            "`plan` (`optimize`)": run("slbr", "plan", name, "--json", "-o", "plan.json"),
            "`evaluate`, 4 samples": run("slbr", "evaluate", name, "--reservation", "plan.json", "--samples", 4),
            "Opening Explore": run("tests/bench/keys", name, 0)}


def size() -> None:
    small, large = steps_at(100000), steps_at(1000000)
    heading("A million jobs", "Step", "100,000 jobs", "1,000,000 jobs", "Time", "Memory", "Target")
    for index, (step, done) in enumerate(large.items()):
        time, memory = done.seconds / small[step].seconds, done.megabytes / small[step].megabytes
        timed = index < 4
        line(step, *(f"{duration(side.seconds)}, {side.megabytes:.0f} MB" for side in (small[step], done)),
             f"{time:.1f}×", f"{memory:.1f}×",
             target("1 GB, 12× in " + ("both" if timed else "memory"),
                    done.megabytes < 1000 and memory <= 12 and (time <= 12 or not timed)))


def sparse() -> None:
    heading("Sparse samples", "Instance", "Jobs", "Above 0", "Time a sample", "Target")
    times = []
    for instance, jobs in ("balls:m=1000", 1000), ("coins:m=1000", 1000000):
        run("slbr", "plan", instance, "-a", "uniform", "--json", "-o", "plan.json")
        few, many = (best_of(3, "slbr", "evaluate", instance, "--reservation", "plan.json", "--samples", samples,
                             "--threads", 1).seconds for samples in (1000, 11000))
        times.append((many - few) / 10000)
        line(f"`{instance}`", f"{jobs:,}", "about 1,000", duration(times[-1]),
             target("follows the jobs above 0, taken as within 5×", times[1] < 5 * times[0]) if jobs > 1000 else "")


def keys() -> None:
    Path("keys.json").write_text(json.dumps({"machines": 1000, "jobs": [{"count": 4000, "size": "uniform(0,2)"}]}))
    times = run("tests/bench/keys", "keys.json", 400).column(0)[1:]
    heading("Keys", "Explore at 140x40", "Median", "Slowest of 400", "Target")
    line("1,000 machines, 4,000 jobs, while solving", duration(np.median(times)), duration(times.max()),
         target("16 ms", times.max() <= 0.016))
