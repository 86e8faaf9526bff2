"""What the benchmarks share: workloads, timed programs, and the table that they print."""
import os
import resource
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

BUILD = Path(os.environ.get("SLBR_BUILD", ".")).resolve()
misses: list[str] = []


@dataclass
class Run:
    output: str
    seconds: float
    megabytes: float
    processor: float  # seconds, added over its threads

    def column(self, index: int) -> np.ndarray:
        return np.array([float(line.split()[index]) for line in self.output.splitlines()])


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(program: str, *arguments: object, stdin: bytes = b"") -> Run:
    """Runs a built program under GNU time, whose peak memory leaves out this script's."""
    start, used = time.perf_counter(), children_seconds()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", BUILD / program, *map(str, arguments)],
                          input=stdin, capture_output=True, check=False)
    if done.returncode:
        raise SystemExit(f"{program} failed: {done.stderr.decode()}")
    return Run(done.stdout.decode(), time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024,
               children_seconds() - used)


def best_of(turns: int, *commands: Sequence[object]) -> list[Run]:
    """Each slbr command's quickest run. They take turns, so that a busy moment hits them alike."""
    runs = [[run("slbr", *command) for command in commands] for _ in range(turns)]
    return [min(same, key=lambda done: done.seconds) for same in zip(*runs)]


@dataclass
class Workload:
    speeds: np.ndarray
    reserved: np.ndarray
    sizes: np.ndarray

    def packed(self) -> bytes:
        counts = [len(self.speeds), *self.reserved.shape, len(self.sizes)]
        parts = (counts, np.intc), (self.speeds, float), (self.reserved, np.intc), (self.sizes, float)
        return b"".join(np.asarray(part, kind).tobytes() for part, kind in parts)


def workload(machines: int, rounds: int, k: int = 2, variant: str = "", seed: int = 1) -> Workload:
    """Four jobs a machine, each on k distinct random machines, with fresh sizes for each round."""
    random = np.random.default_rng(seed)
    jobs = 4 * machines
    reserved = random.integers(machines, size=(jobs, k))
    while (repeats := (np.diff(np.sort(reserved)) == 0).any(axis=1)).any():
        reserved[repeats] = random.integers(machines, size=(repeats.sum(), k))
    speeds = random.choice([1.0, 1.5, 2.0, 4.0], machines) if variant == "unequal speeds" else np.ones(machines)
    shape = rounds, jobs
    sizes = random.exponential(1, shape) if variant == "exponential sizes" else random.uniform(0, 2, shape)
    return Workload(speeds, reserved, sizes)


def insist(agreed: bool, what: str) -> None:
    if not agreed:
        raise SystemExit(f"the answers disagree: {what}")


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    line(*columns)
    line(*["---"] * len(columns))


def line(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def target(text: str, met: bool) -> str:
    if not met:
        misses.append(text)
    return f"{text}: {'met' if met else '**missed**'}"


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"
