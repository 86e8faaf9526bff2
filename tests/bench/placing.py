"""slbr experts against the usual rule: on real loads, on a task that it never saw, and at a large model's size."""
import json
import os
from pathlib import Path
from typing import Any

import numpy as np

from measuring import duration, heading, line, run, target
from quality import shown

SETTINGS = (16, 5, "best", 1.055), (8, 9, "best", 1.02), (16, 5, "even", 1.27), (16, 4, "best", 1.36)
TASKS = 4
SEEDS = range(1, 6)


def write_loads(rows: np.ndarray) -> str:
    np.savetxt("loads.csv", rows, fmt="%d", delimiter=",", header="step,layer,expert,tokens", comments="")
    return "loads.csv"


def backtest(path: object, machines: int, slots: int, split: str, *flags: object) -> tuple[dict[str, Any], float]:
    done = run("slbr", "experts", path, "--machines", machines, "--slots", slots, "--split", split, "--json", *flags)
    return json.loads(done.output), done.seconds


def real_loads(path: Path) -> None:
    heading("Experts of `esft.csv`", "Machines × slots", "Split", "`replicate`", "`optimize`", "Seeds 1 to 5",
            "Target for their mean", "A layer's backtest and plan, on one thread", "Target")
    for machines, slots, split, goal in SETTINGS:
        runs = [backtest(path, machines, slots, split, "--threads", 1, "--seed", seed) for seed in SEEDS]
        costs = [found["rows"][1][split]["mean"] for found, _ in runs]
        first = runs[0][0]
        each = min(seconds for _, seconds in runs) / len(first["layers"])
        line(f"{machines} × {slots}", split, *(shown(row[split]) for row in first["rows"]),
             f"{np.mean(costs):.3f}, from {min(costs):.3f} to {max(costs):.3f}",
             target(str(goal), np.mean(costs) <= goal), duration(each), target("1 s", each <= 1))


def unseen_tasks(path: Path) -> None:
    """Each task in turn is moved to the end, where the backtest replays it."""
    rows = np.loadtxt(path, int, delimiter=",", skiprows=1)
    heading("On a task that the plan never saw", "Machines × slots", "Split", "`replicate`", "`optimize`",
            "Target", "Gain on each task", "Target")
    for machines, slots, split, _ in SETTINGS:
        folds = []
        for task in range(TASKS):
            moved = rows.copy()
            moved[moved[:, 0] % TASKS == task, 0] += rows[:, 0].max() + 1
            folds.append(backtest(write_loads(moved), machines, slots, split, "--train", 1 - 1 / TASKS)[0])
        rule, own = (np.array([fold["rows"][row][split]["mean"] for fold in folds]) for row in range(2))
        line(f"{machines} × {slots}", split, f"{rule.mean():.3f}", f"{own.mean():.3f}",
             target("not behind", own.mean() <= rule.mean()), ", ".join(shown(fold["gain"][split]) for fold in folds),
             target("never behind", all(own <= rule)))


def large_model(layers: int = 58, count: int = 256, steps: int = 200) -> None:
    """Synthetic: each expert has a popularity, which each of four tasks shifts."""
    random = np.random.default_rng(1)
    weights = random.lognormal(0, 0.5, (1, layers, count)) * random.lognormal(0, 0.6, (TASKS, layers, count))
    shares = weights / weights.sum(axis=2, keepdims=True)
    tokens = random.multinomial(32768, shares[np.arange(steps) % TASKS])
    path = write_loads(np.column_stack([*np.indices(tokens.shape).reshape(3, -1), tokens.ravel()]))
    heading(f"A synthetic model of {layers} layers, {count} experts and {steps} steps, on 32 × 9 slots",
            "Split", "`replicate`", "`optimize`", "Two threads", "Target")
    for split in "best", "even":
        found, seconds = backtest(path, 32, 9, split, "--threads", 2)
        line(split, *(shown(row[split]) for row in found["rows"]), duration(seconds), target("60 s", seconds <= 60))


def experts() -> None:
    if "SLBR_REAL_DATA" in os.environ:
        path = Path(os.environ["SLBR_REAL_DATA"], "experts/esft.csv")
        real_loads(path)
        unseen_tasks(path)
    large_model()
