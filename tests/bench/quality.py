"""How near optimize comes to the omniscient makespan, and whether any planner beats it."""
import json
import os
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

from measuring import duration, heading, line, run, target

PLANNERS = "optimize,uniform,lp-greedy,bicriteria,adapt-lp,all-classes,by-speed,one-class,mean-lpt,chain"


def shown(estimate: dict[str, Any]) -> str:
    return f"{estimate['mean']:.3f} ± {estimate['ci95'][1] - estimate['mean']:.3f}"


def rivals(rows: list[dict[str, Any]], k: int) -> list[dict[str, Any]]:
    return sorted((row for row in rows[1:] if row["machines_per_job"] <= k), key=lambda row: row["makespan"]["mean"])


def nearness() -> None:
    identical = Path(__file__).resolve().parents[1] / "reference" / "identical.json"
    cases: list[tuple[str, list[object], float]] = [
        (f"`{Path(name).name}`", ["compare", name, "--samples", 5000], goal)
        for name, goal in (("firm", 1.18), ("cloud", 1.04), (str(identical), 1.07), ("speed-trap:m=64", 1.03))]
    if "SLBR_REAL_DATA" in os.environ:
        cases.append(("Backtest of `iofrol.csv`, 8 machines",
                      ["backtest", Path(os.environ["SLBR_REAL_DATA"], "histories/iofrol.csv"), "--machines", 8,
                       "--job", "Name", "--size", "Duration", "--period", "Cycle"], 1.04))
    heading("Nearness", "k=2", "Omniscient", "`optimize`", "Next best", "`mean-lpt`", "Target")
    for name, command, goal in cases:
        result = json.loads(run("slbr", *command, "--only", PLANNERS, "--json").output)
        rows = result["rows"]
        second = rivals(rows, 2)[0]
        line(name, f"{result['omniscient']['makespan']['mean']:,.2f}", shown(rows[0]["ratio"]),
             f"{second['ratio']['mean']:.2f} `{second['name']}`", f"{rows[8]['ratio']['mean']:.2f}",
             target(f"{goal}", rows[0]["ratio"]["mean"] <= goal))


def half_width(values: np.ndarray) -> float:
    return float(stats.t.ppf(0.975, len(values) - 1) * stats.sem(values))


def budgets() -> None:
    """A seed has the same fresh samples at any budget, so the intervals over seeds cover both search and samples."""
    heading("More budget", "`--budget` on `firm`, k=2", "Over omniscient", "Change from the row above", "Target")
    smaller: list[np.ndarray] = []
    for budget in 0.1, 1, 10, 30:
        results = (run("slbr", "compare", "firm", "--only", "optimize", "--budget", budget, "--samples", 10000,
                       "--seed", seed, "--json") for seed in range(11, 16))
        ratios = np.array([json.loads(result.output)["rows"][0]["ratio"]["mean"] for result in results])
        changes = [ratios - other for other in smaller]
        goals = [target("1.12", ratios.mean() <= 1.12)] if budget == 10 else []
        if changes:
            goals.append(target("no worse than with less", all(gap.mean() <= half_width(gap) for gap in changes)))
        line(budget, f"{ratios.mean():.4f} ± {half_width(ratios):.4f}",
             f"{changes[-1].mean():+.4f} ± {half_width(changes[-1]):.4f}" if changes else "", "; ".join(goals))
        smaller.append(ratios)


def mixed_instance(seed: int) -> dict[str, Any]:
    random = np.random.default_rng(seed)
    spread = random.choice([0, 1, 3])
    machines = [{"count": int(random.integers(1, 12)), "speed": round(2 ** (spread * random.random()), 2)}
                for _ in range(random.integers(1, 5))]
    total = sum(group["count"] for group in machines)
    if seed % 5 == 0:
        jobs = int(total * random.uniform(1, 5)) + 1
        surges = random.choice([1, 6], (40, 4), p=[0.8, 0.2])[:, random.integers(4, size=jobs)]
        return {"machines": machines, "jobs": [{"count": jobs}],
                "scenarios": (surges * random.uniform(0.5, 1.5, (40, jobs)) * random.lognormal(0, 0.7, jobs)).tolist()}
    laws = ["1", "uniform(0,2)", "exponential(1)", "lognormal(0,1)", "pareto(1,3)", "gamma(4,0.25)", "poisson(1)",
            "bernoulli(0.1)", "bernoulli(0.5)", "discrete(0.2:0.9,6:0.1)"]
    sizes = [(random.choice(laws), f"{random.lognormal(0, 1):.3f}") for _ in range(random.integers(1, 7))]
    return {"machines": machines, "jobs": [{"count": int(random.integers(1, 2 * total + 1)),
                                            "size": scale if law == "1" else f"{scale}*{law}"} for law, scale in sizes]}


def never_behind() -> None:
    first = int(os.environ.get("SLBR_FIRST_SEED", 1))
    ratios = {}
    for seed in range(first, first + 30):
        k = 1 + seed % 3
        Path("mixed.json").write_text(json.dumps(mixed_instance(seed)))
        rows = json.loads(run("slbr", "compare", "mixed.json", "-k", k, "--samples", 3000, "--only", PLANNERS,
                              "--json").output)["rows"]
        ratios[seed] = rows[0]["makespan"]["mean"] / rivals(rows, k)[0]["makespan"]["mean"]
    worst = max(ratios, key=ratios.__getitem__)
    Path("large.json").write_text(json.dumps({"machines": 1000, "jobs": [
        {"size": f"lognormal({job / 100000},0.8)"} for job in range(100000)]}))
    large = run("slbr", "plan", "large.json", "--json")
    heading("Other instances", "Measure", "`optimize`", "Target")
    line("Over the best other planner, on 30 synthetic instances with k from 1 to 3",
         f"median {np.median(list(ratios.values())):.3f}, worst {ratios[worst]:.3f} (seed {worst})",
         target("1.01", ratios[worst] <= 1.01))
    line("100,000 distinct jobs on 1,000 machines", f"{duration(large.seconds)}, {large.megabytes:.0f} MB",
         target("1 GB", large.megabytes < 1000))
