"""Whole commands, beside the released program and beside LEMON. Times are the processor's."""
import functools
import json
import os
import pty
import re
import signal
import subprocess
import termios
import time
from pathlib import Path

import numpy as np

from measuring import BUILD, Run, Workload, duration, heading, insist, line, run, target, workload
from scaling import write_fleet

RELEASE = "b0fd158"
RELEASED_ROWS = ("optimize,uniform,lp-greedy,bicriteria,adapt-lp,all-classes,by-speed,one-class,mean-lpt,chain,"
                 "online,list,sorted-list,class-list,omniscient")
SOURCE = Path(__file__).resolve().parents[2]


@functools.cache
def released() -> str | None:
    """Version 0.1.0, built from the history with this build's compiler and flags."""
    archive = subprocess.run(f"git archive {RELEASE}", shell=True, cwd=SOURCE, capture_output=True, check=False)
    if archive.returncode:
        print(f"\nSkipped what needs version 0.1.0: there is no git history with {RELEASE} to build it from.")
        return None
    folder = Path("released").resolve()
    folder.mkdir()
    built = subprocess.run(f"tar x && autoreconf -i && ./configure && make -j{os.cpu_count()} slbr", shell=True,
                           cwd=folder, input=archive.stdout, capture_output=True, check=False,
                           env={**os.environ, "MAKEFLAGS": ""})
    if built.returncode:
        raise SystemExit(f"version 0.1.0 does not build: {built.stderr.decode()}")
    return str(folder / "slbr")


def both(old: str, turns: int, command: str) -> list[Run]:
    """The quickest run of the released program, and of this one. They take turns."""
    runs = [[run(program, *command.split()) for program in (old, "slbr")] for _ in range(turns)]
    return [min(same, key=lambda done: done.processor) for same in zip(*runs)]


def makespans(done: Run) -> dict[str, float]:
    result = json.loads(done.output)
    return {row["name"] + (f", k={point['k']}" if "points" in result else ""): row["makespan"]["mean"]
            for point in result.get("points", [result]) for row in point["rows"]}


def versus(name: str, runs: list[Run], worst: str, goal: str, met: bool) -> None:
    line(name, *(duration(done.processor) for done in runs), f"{runs[0].processor / runs[1].processor:.2f}×", worst,
         target(goal, met))


def versus_heading(title: str) -> None:
    heading(title, "Command", "0.1.0", "Now", "Ratio", "Worst change of a mean makespan", "Target")


def commands() -> None:
    if not (old := released()):
        return
    versus_heading("Whole commands")
    cases = [*((f"compare {instance}", f"--only {RELEASED_ROWS}", 3) for instance in ("firm", "cloud", "coins:m=256")),
             ("tradeoff firm", "", 3), ("compare firm", "", 1)]
    for command, rows, goal in cases:
        runs = both(old, 3, f"{command} {rows} --json")
        before, after = map(makespans, runs)
        change, row = max((after[row] / before[row] - 1, row) for row in before)
        name = f"`{command}`" + (f", {len(after)} rows" if "compare" in command else "")
        versus(name, runs, f"{change:+.2%} `{row}`", f"{goal}×, within 0.3%",
               runs[0].processor >= goal * runs[1].processor and change <= 0.003)


def read_until(terminal: int, pattern: str) -> None:
    seen = b""
    while not re.search(pattern.encode(), seen, re.DOTALL):
        seen += os.read(terminal, 1 << 16)


def first_row_seconds(arguments: list[str], key: bytes = b"") -> float:
    """On a terminal, from the start, or from a key that is pressed once the first screen is up."""
    Path("first.db").unlink(missing_ok=True)
    start = time.perf_counter()
    child, terminal = pty.fork()
    if child == 0:
        termios.tcsetwinsize(0, (40, 120))
        os.execve(BUILD / "slbr", ["slbr", *arguments], {"TERM": "xterm", "LC_ALL": "C.UTF-8", "SLBR_DB": "first.db"})
    if key:
        read_until(terminal, "Compare")
        start = time.perf_counter()
        os.write(terminal, key)
    read_until(terminal, "Shorter is better.*±" if key else "±")
    seconds = time.perf_counter() - start
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)
    os.close(terminal)
    return seconds


def first_row() -> None:
    heading("The first row", "On `firm`, by the wall clock", "Median of 7", "Target")
    for name, *how in ("`compare`", ["compare", "firm"]), ("The Compare screen", ["firm"], b"5"):
        seconds = float(np.median([first_row_seconds(*how) for _ in range(7)]))
        line(name, duration(seconds), target("0.2 s", seconds <= 0.2))


def strip() -> None:
    heading("Turning a knob", "On `firm`, median of 5", "The strip's first answer", "Its last", "`compare`", "Target")
    turns = [[*run("tests/bench/strip", "firm").column(1)[[0, -1]], run("slbr", "compare", "firm").processor] for _ in range(5)]
    first, last, whole = map(float, np.median(turns, axis=0))
    line("Processor time", *map(duration, (first, last, whole)), target("a tenth of `compare`", first <= whole / 10))


def million() -> None:
    """This program measures both plans, on the same samples."""
    if not (old := released()):
        return
    fleet = write_fleet(1000000)
    runs = both(old, 1, f"plan {fleet} --json")
    means = []
    for done in runs:
        Path("plan.json").write_text(done.output)
        measured = run("slbr", "evaluate", fleet, "--reservation", "plan.json", "--samples", 6, "--json")
        means.append(json.loads(measured.output)["makespan"]["mean"])
    versus_heading("Planning a million jobs")
    versus("`plan`", runs, f"{means[1] / means[0] - 1:+.2%}", "2.5×, and no worse",
           runs[0].processor >= 2.5 * runs[1].processor and means[1] <= means[0])


def bound_times(machines: int, samples: int, seed: int) -> np.ndarray:
    """For one more sample: slbr's time with drawing it, and LEMON's for the density alone."""
    load = workload(machines, 0, seed=seed)
    Path("fleet.json").write_text(json.dumps({"machines": machines,
                                              "jobs": [{"count": 4 * machines, "size": "uniform(0,2)"}]}))
    Path("plan.json").write_text(json.dumps({"reservation": load.reserved.tolist()}))
    sizes = json.loads(run("slbr", "sample", "fleet.json", "--samples", samples, "--json").output)["sizes"]
    theirs = run("tests/bench/lemon", stdin=Workload(load.speeds, load.reserved, np.array(sizes)).packed())
    few, many = (run("slbr", "evaluate", "fleet.json", "--reservation", "plan.json", "--effort", "bound", "--samples",
                     count, "--threads", 1, "--json") for count in (samples, 11 * samples))
    insist(np.isclose(json.loads(few.output)["density"]["mean"], theirs.column(1).mean(), rtol=1e-8, atol=0), "density")
    return np.array([(many.processor - few.processor) / (10 * samples), theirs.column(0)[1:].mean()])


def bound_sample() -> None:
    heading("A sample of `evaluate --effort bound`", "Machines", "slbr", "LEMON", "Ratio", "Target")
    for machines, goal in (1000, 14), (10000, 24), (100000, 45):
        ours, theirs = np.mean([bound_times(machines, max(3, 100000 // machines), seed) for seed in (1, 2, 3, 4)], axis=0)
        line(f"{machines:,}", duration(ours), duration(theirs), f"{theirs / ours:.1f}×",
             target(f"{goal}×", theirs >= goal * ours))


def marking() -> None:
    """Each student hands in a neighbour's answers, since a wrong answer is more work than a right one."""
    heading("Marking 300 students", "Sheet", "`mark`", "`compare firm`", "Ratio", "Target")
    yardstick = run("slbr", "compare", "firm").processor
    for sheet in "balls", "reservations", "speeds", "limits":
        Path(sheet).mkdir()
        for i in range(300):
            paper = json.loads(run("slbr", "homework", sheet, "--student", i + 1, "--solutions", "--json").output)
            Path(sheet, f"{i}.json").write_text(json.dumps({"student": str(i), "answers": paper["answers"]}))
        done = run("slbr", "mark", sheet, sheet, "--json")
        insist(len(json.loads(done.output)["rows"]) == 300, "students")
        line(f"`{sheet}`", duration(done.processor), duration(yardstick), f"{done.processor / yardstick:.2f}×",
             target("at most 10×", done.processor <= 10 * yardstick))
