"""Runs the experiments behind the paper's claims, checks each, and writes docs/claims.md.

usage: claims.py SLBR DOCS
"""
import json
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Column = tuple[str, Callable[[Json], str]]

SLBR, DOCS = sys.argv[1], Path(sys.argv[2])
sections: list[str] = []
verdicts: list[tuple[str, bool]] = []


def slbr(arguments: str, stdin: str = "") -> str:
    return subprocess.run([SLBR, *arguments.split()], input=stdin, stdout=subprocess.PIPE,
                          encoding="utf-8", check=True).stdout


def row(point: Json, name: str) -> Json:
    return next(found for found in point["rows"] if found["name"] == name)


def series(points: Sequence[Json], name: str, key: str = "makespan") -> list[Json]:
    return [row(point, name)[key] for point in points]


def shown(estimate: Json) -> str:
    return f"{estimate['mean']:.2f} ± {estimate['ci95'][1] - estimate['mean']:.2f}"


def cost(name: str) -> Column:
    return f"`{name}`", lambda point: shown(row(point, name)["makespan"])


def ratio(name: str) -> Column:
    return f"`{name}` / omniscient", lambda point: shown(row(point, name)["ratio"])


def best(point: Json) -> Json:
    return point["rows"][point["best_plan"]]["makespan"]


def grows(estimates: Sequence[Json]) -> bool:
    """Each interval lies wholly above the one before."""
    return all(a["ci95"][1] < b["ci95"][0] for a, b in zip(estimates, estimates[1:]))


def below(estimates: Sequence[Json], limit: float) -> bool:
    return all(estimate["ci95"][1] < limit for estimate in estimates)


def table(rows: Sequence[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [rows[0], ["---"] * len(rows[0]), *rows[1:]])


def add_section(title: str, text: str, command: str, rows: Sequence[Sequence[str]], name: str, svg: str) -> None:
    (DOCS / "plots" / f"{name}.svg").write_text(svg)
    sections.append(f"## {title}\n\n{text}\n\n```\nslbr {command}\n```\n\n{table(rows)}\n"
                    f"![{title}](plots/{name}.svg)\n")


def sweep(name: str, title: str, text: str, arguments: str, columns: Sequence[Column]) -> list[Json]:
    print(f"claims: {title}", file=sys.stderr)
    part = slbr(f"sweep {arguments} --shard 1/1")
    result = json.loads(slbr("merge - --json", part))
    rows = [[result["vary"], *(heading for heading, _ in columns)]]
    rows += [[f"{point['value']:,}", *(cell(point) for _, cell in columns)] for point in result["points"]]
    add_section(title, text, f"sweep {arguments}", rows, name, slbr("merge - --svg", part))
    return result["points"]


def two_choices() -> None:
    points = sweep("coins", "One choice against two",
                   "`mean-lpt` spreads the jobs evenly with one machine each. `uniform` reserves two at random.",
                   "coins --vary m=16,64,256,1024 --only mean-lpt,uniform,list,omniscient",
                   [cost("mean-lpt"), cost("uniform"), cost("list"), cost("omniscient")])
    verdicts.append(("On `coins`, one choice grows with m", grows(series(points, "mean-lpt"))))
    verdicts.append(("On `coins`, two choices and `list` stay below 2.1",
                     below(series(points, "uniform") + series(points, "list"), 2.1)))


def weighted_bernoulli() -> None:
    points = sweep("weighted", "Weighted Bernoulli jobs",
                   "Here a simple policy is nearly omniscient, so `adapt-lp`, which is within a constant of "
                   "every policy, is too.",
                   "weighted --vary m=14,56,224,896,3584 --only adapt-lp,sorted-list,omniscient",
                   [cost("omniscient"), ratio("sorted-list"), ratio("adapt-lp")])
    verdicts.append(("On `weighted`, `sorted-list` is within twice the omniscient makespan",
                     below(series(points, "sorted-list", "ratio"), 2)))
    verdicts.append(("On `weighted`, `adapt-lp` stays within 4 times it as m grows",
                     below(series(points, "adapt-lp", "ratio"), 4)))


def speed_trap() -> None:
    command = "compare speed-trap:m=1024 --only lp-greedy,by-speed,one-class,list,omniscient"
    result = json.loads(slbr(f"{command} --json"))
    bound = result["adaptive_lower_bound"]
    rows = [["", "makespan"], *([f"`{found['name']}`", shown(found["makespan"])] for found in result["rows"]),
            ["every adaptive policy, proved", f"above {int(bound * 100) / 100}"]]
    add_section("Reserving beats adapting",
                "`by-speed` and `one-class` are the two natural strategies that the paper says fail.",
                command, rows, "speed-trap", slbr(f"{command} --svg"))
    verdicts.append(("On `speed-trap`, `lp-greedy` costs under 2, and every policy is proved above 7",
                     below(series([result], "lp-greedy"), 2) and bound > 7))
    verdicts.append(("On `speed-trap`, both failing strategies cost above 7",
                     all(row(result, name)["makespan"]["ci95"][0] > 7 for name in ("by-speed", "one-class"))))


def price(k: int, samples: int) -> None:
    points = sweep(f"price-{k}", f"The price of reservation, k={k}",
                   "Every job lacks one of the k+1 classes, so some class is lacked by a share 1/(k+1) of the jobs. "
                   "The bound is the expected cost of just those jobs' sizes of that class, and holds for every "
                   "k-reservation. `all-classes` levels off near 2.",
                   f"price:k={k} --vary delta=4,8,16 --only optimize,lp-greedy,all-classes --samples {samples}",
                   [("best k-reservation found", lambda point: shown(best(point))),
                    ("proved lower bound", lambda point: f"{int(point['reservation_lower_bound'] * 100) / 100:.2f}"),
                    cost("all-classes")])
    verdicts.append((f"On `price` with k={k}, the best k-reservation found grows with delta",
                     grows([best(point) for point in points])))
    verdicts.append((f"On `price` with k={k}, `all-classes` stays below 2.5",
                     below(series(points, "all-classes"), 2.5)))


def lp_gap() -> None:
    points = sweep("lp-gap", "The LP's gap",
                   "The best cost found is only an upper bound on the optimum. That the optimum itself grows is the "
                   "paper's argument, which this illustrates and does not prove.",
                   "lp-gap:k=2,delta=4 --vary m=256,1024,4096,16384,65536 --only optimize,lp-greedy --samples 200",
                   [("the LP's threshold", lambda point: f"{row(point, 'lp-greedy')['threshold']:.2f}"),
                    ("best cost found", lambda point: shown(best(point)))])
    thresholds = [row(point, "lp-greedy")["threshold"] for point in points]
    verdicts.append(("On `lp-gap`, the threshold stays flat, within 10%", max(thresholds) < 1.1 * min(thresholds)))
    verdicts.append(("On `lp-gap`, the best cost found grows", grows([best(point) for point in points])))


def main() -> int:
    (DOCS / "plots").mkdir(exist_ok=True)
    two_choices()
    weighted_bernoulli()
    speed_trap()
    price(1, 1000)
    price(2, 100)
    lp_gap()
    summary = table([["Claim", "Seen"], *([claim, "yes" if held else "**no**"] for claim, held in verdicts)])
    (DOCS / "claims.md").write_text("\n".join([
        "# The paper's claims, reproduced\n\n`make -C build claims` writes this page and its plots. Costs are mean "
        "makespans with 95% intervals, at seed 1.\n\"Grows\" means that each interval lies above the one before.\n",
        summary, *sections]))
    print(summary)
    return 0 if all(held for _, held in verdicts) else 1


sys.exit(main())
