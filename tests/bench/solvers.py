"""The solvers against LEMON, HiGHS, GLPK and known optima."""
import csv
import json
import os
import time
from pathlib import Path

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_matrix

from measuring import Workload, duration, heading, insist, line, run, target, workload

OTHERS = (2, "exponential sizes"), (2, "unequal speeds"), (3, ""), (4, "")


def described(machines: int, k: int, variant: str) -> str:
    return ", ".join(filter(None, [f"{machines:,} machines", variant, f"k={k}" if k != 2 else ""]))


def density() -> None:
    heading("Exact density", "Workload", "slbr", "LEMON", "Ratio", "Peak MB", "Target")
    cases = [(1000, 2, "", 10), (10000, 2, "", 18), (100000, 2, "", 22),
             *((10000, k, variant, 10 * (variant == "unequal speeds")) for k, variant in OTHERS)]
    for machines, k, variant, goal in cases:
        seconds, megabytes = np.zeros(2), np.zeros(2)
        for seed in 1, 2, 3, 4:
            packed = workload(machines, max(3, 100000 // machines), k, variant, seed).packed()
            both = run("tests/bench/solve", "density", stdin=packed), run("tests/bench/lemon", stdin=packed)
            insist(np.allclose(both[0].column(1), both[1].column(1), rtol=1e-8, atol=0), "density")
            # The first round warms up both.
            seconds += [side.column(0)[1:].mean() / 4 for side in both]
            megabytes = np.maximum(megabytes, [side.megabytes for side in both])
        ratio = seconds[1] / seconds[0]
        line(described(machines, k, variant), *map(duration, seconds), f"{ratio:.1f}×",
             f"{megabytes[0]:.0f} / {megabytes[1]:.0f}", target(f"{goal}×", ratio >= goal) if goal else "")


def integer_program(times: np.ndarray, seconds: float) -> tuple[float, float]:
    """HiGHS's makespan and processor time, with a 0/1 variable for each finite time of a job on a machine."""
    job, machine = np.nonzero(np.isfinite(times))
    (jobs, machines), count = times.shape, len(job)
    arcs = np.arange(count)
    once = coo_matrix((np.ones(count), (job, arcs)), shape=(jobs, count + 1))
    loads = coo_matrix((np.r_[times[job, machine], -np.ones(machines)],
                        (np.r_[machine, np.arange(machines)], np.r_[arcs, np.full(machines, count)])))
    is_choice = np.r_[np.ones(count), 0]
    start = time.process_time()
    result = milp(1 - is_choice, integrality=is_choice, bounds=Bounds(0, np.where(is_choice, 1, np.inf)),
                  constraints=[LinearConstraint(once, 1, 1), LinearConstraint(loads, -np.inf, 0)],
                  options={"time_limit": seconds})
    return np.inf if result.x is None else result.fun, time.process_time() - start


def highs(load: Workload, sizes: np.ndarray, seconds: float) -> float:
    times = np.full((len(sizes), len(load.speeds)), np.inf)
    np.put_along_axis(times, load.reserved, sizes[:, None] / load.speeds[load.reserved], 1)
    return integer_program(times, seconds)[0]


def assignment() -> None:
    heading("Fast assignment", "Workload", "slbr", "Above the bound", "HiGHS", "Above the bound", "Target")
    for machines, k, variant, limit, rounds in [(64, 2, "", 1, 30), (1000, 2, "", 10, 6),
                                                *((64, *other, 1, 10) for other in OTHERS)]:
        load = workload(machines, rounds, k, variant)
        ours = run("tests/bench/solve", "fast", stdin=load.packed())
        theirs = np.array([highs(load, sizes, limit) for sizes in load.sizes])
        seconds, makespans, bounds = (ours.column(i) for i in range(3))
        insist((bounds <= theirs + 1e-5).all(), "HiGHS found an assignment below our lower bound")
        above = np.mean(makespans / bounds) - 1, np.mean(theirs / bounds) - 1
        quick = seconds.mean() <= limit / 500
        goal = ("" if variant or k != 2 else target("as good, in 2 ms", quick and above[0] <= above[1])
                if machines == 64 else target("8%, in 20 ms", quick and above[0] <= 0.08))
        line(described(machines, k, variant), duration(seconds.mean()), f"{above[0]:.1%}",
             f"{limit} s", f"{above[1]:.1%}", goal)


def known_optima() -> None:
    if "SLBR_REAL_DATA" not in os.environ:
        print("\nKnown optima: skipped, since SLBR_REAL_DATA is not set.")
        return
    excess, found, proved, seconds = [], 0, 0, 0.0
    for text in Path(os.environ["SLBR_REAL_DATA"], "makespan/identical-machines.jsonl").read_text().splitlines():
        case = json.loads(text)
        packed = Workload(np.ones(case["machines"]), np.zeros((len(case["sizes"]), 0)), np.array([case["sizes"]])).packed()
        fast, exact = (run("tests/bench/solve", mode, stdin=packed) for mode in ("fast", "exact"))
        insist(exact.column(2)[0] <= case["optimum"] * (1 + 1e-9) and case["optimum"] <= exact.column(1)[0], case["name"])
        excess.append(fast.column(1)[0] / case["optimum"] - 1)
        found += exact.column(1)[0] == case["optimum"]
        proved += exact.column(1)[0] == exact.column(2)[0]
        seconds += exact.column(0)[0]
    heading("Known optima", "Measure", "slbr", "Target")
    line("`fast`, mean excess", f"{np.mean(excess):.3%}", target("0.3%", np.mean(excess) <= 0.003))
    line("`exact` finds it", f"{found} of {len(excess)}", target("28", found >= 28))
    line("`exact` proves it", f"{proved} of {len(excess)}, in {duration(seconds)} in all", target("24", proved >= 24))


def class_lp() -> None:
    random = np.random.default_rng(1)
    sizes = [f"{random.uniform(0.02, 0.1):.4f}*lognormal({random.uniform(-1, 1):.4f},{random.uniform(1, 2):.4f})"
             for _ in range(20000)]
    Path("lp.json").write_text(json.dumps({"machines": [{"count": 4 ** i, "speed": 2 ** (5 - i)} for i in range(6)],
                                           "jobs": [{"size": size} for size in sizes]}))
    done = run("tests/bench/full_lp", "lp.json", 3)
    (ours, *theirs), (classes, at_threshold, below) = done.column(0), done.column(1)
    insist(classes == 6 and 0 < at_threshold <= 1 + 1e-6 and below > 1, "the threshold")
    heading("The class LP", "Workload", "A whole `lp-greedy` plan", "One GLPK solve", "Ratio", "Target")
    ratio = min(theirs) / ours
    line("20,000 distinct jobs, 6 classes, k=3", duration(ours), duration(min(theirs)), f"{ratio:.0f}×",
         target("20×", ratio >= 20))


def unrelated() -> None:
    if "SLBR_REAL_DATA" not in os.environ:
        print("\nUnrelated machines: skipped, since SLBR_REAL_DATA is not set.")
        return
    path = Path(os.environ["SLBR_REAL_DATA"], "gpus/gavel.csv")
    rows = list(csv.DictReader(path.read_text().splitlines()))
    jobs, kinds = (list(dict.fromkeys(row[key] for row in rows)) for key in ("job", "machine"))
    speed = {(row["job"], row["machine"]): float(row["speed"]) for row in rows}
    speeds = np.array([[speed[job, kind] for kind in kinds] for job in jobs]).repeat(2, 0).repeat(4, 1)
    Path("fleet.json").write_text(json.dumps({"machines": [{"name": kind, "count": 4} for kind in kinds], "jobs": [
        {"name": job, "count": 2, "size": "exponential(1)"} for job in jobs]}))
    fleet, days = ("fleet.json", "--speeds", path, "--json"), 12
    Path("plan.json").write_text(run("slbr", "plan", *fleet).output)
    planned = np.array([np.isin(range(12), own) for own in json.loads(Path("plan.json").read_text())["reservation"]])
    sizes = np.array(json.loads(run("slbr", "sample", "fleet.json", "--samples", days, "--json").output)["sizes"])
    heading("Unrelated machines", "Reservation", "slbr", "Above the best known", "HiGHS", "Above the best known", "Target")
    for name, file, reserved in ("`optimize`, k=2", "plan.json", planned), ("every machine", "all", True):
        on = *fleet, "--reservation", file
        ours = [json.loads(run("slbr", "assign", *on, "--sample", day).output) for day in range(days)]
        theirs, taken = np.array([integer_program(np.where(reserved, day[:, None] / speeds, np.inf), 2) for day in sizes]).T
        makespans, bounds = (np.array([day[key] for day in ours]) for key in ("makespan", "lower_bound"))
        insist((bounds <= theirs + 1e-5).all(), "HiGHS found an assignment below our lower bound")
        best = np.minimum(makespans, theirs)
        above = np.mean(makespans / best) - 1
        line(name, duration(run("slbr", "evaluate", *on, "--samples", 500, "--threads", 1).processor / 500), f"{above:.2%}",
             duration(taken.mean()), f"{np.mean(theirs / best) - 1:.2%}", target("1%", above <= 0.01))
