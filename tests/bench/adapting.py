"""What lookahead and pull cost, against the other policies and against the exact optimum."""
import json
import os
from pathlib import Path
from typing import Any

import numpy as np

from measuring import heading, line, run, target
from quality import shown

POLICIES = "online,list,sorted-list,class-list,lookahead"
FAMILIES = ("coins", "speed-trap", "price:k=2", "lp-gap", "weighted", "correlated", "random")


def rows_of(*command: object) -> dict[str, Any]:
    return {row["name"]: row for row in json.loads(run("slbr", *command, "--json").output)["rows"]}


def policies() -> None:
    """Without a figure to meet, the target is the upper end of the next best policy's interval."""
    heading("Policies", "Instance", "Samples", "`lookahead`", "Best other policy", "Target")
    for name, samples, goal in [("firm", 100000, 7.95), ("cloud", 10000, 21.8)] + [(name, 2000, 0) for name in FAMILIES]:
        rows = rows_of("compare", name, "--samples", samples, "--only", POLICIES)
        own = rows.pop("lookahead")["makespan"]
        rival = min(rows.values(), key=lambda row: row["makespan"]["mean"])
        line(f"`{name}`", f"{samples:,}", shown(own), f"{shown(rival['makespan'])} `{rival['name']}`",
             target(str(goal or "not behind"), own["mean"] <= (goal or rival["makespan"]["ci95"][1])))


def small_instance(seed: int) -> dict[str, Any]:
    random = np.random.default_rng(seed)
    speeds = random.integers(1, 5 if seed % 4 else 2, random.integers(2, 5))
    laws = [(random.integers(4), random.integers(4, 16), random.integers(1, 8)) for _ in range(random.integers(4, 7))]
    return {"machines": [{"speed": int(speed)} for speed in speeds],
            "jobs": [{"size": f"discrete({low}:{8 - chance}/8,{high}:{chance}/8)"} for low, high, chance in laws]}


def near_adaptive() -> None:
    ratios: dict[str, list[float]] = {"lookahead": [], "sorted-list": []}
    for seed in range(1, 41):
        Path("small.json").write_text(json.dumps(small_instance(seed)))
        optimum = json.loads(run("slbr", "exact", "small.json", "--only", "adaptive", "--json").output)["adaptive"]
        rows = rows_of("compare", "small.json", "--samples", 20000, "--seed", seed, "--only", ",".join(ratios))
        for name, found in ratios.items():
            found.append(rows[name]["makespan"]["mean"] / optimum)
    heading("Against the best policy", "Over OPT_AD, on 40 small instances", "Mean", "Worst", "Target")
    for name, found in ratios.items():
        line(f"`{name}`", f"{np.mean(found):.4f}", f"{max(found):.3f}",
             target("1.01", bool(np.mean(found) <= 1.01)) if name == "lookahead" else "")


def work_queue() -> None:
    if "SLBR_REAL_DATA" not in os.environ:
        return
    rows = rows_of("backtest", Path(os.environ["SLBR_REAL_DATA"], "histories/iofrol.csv"), "--machines", 8, "--job", "Name",
                   "--size", "Duration", "--period", "Cycle", "--only",
                   "optimize,uniform,mean-lpt,lookahead,pull,pull:on=uniform,daily-lpt")
    heading("A work queue", "Backtest of `iofrol.csv`, 8 machines", "Over omniscient", "Target")
    for name, row in rows.items():
        line(f"`{name}`", shown(row["ratio"]), target("1.17", row["ratio"]["mean"] <= 1.17) if name == "pull" else "")
