"""throw against the usual C++ loop, and its memory."""
import json

from measuring import Run, heading, insist, line, run, target

TURNS = 3


def throw(bins: int, count: int, *options: object) -> Run:
    return run("slbr", "throw", "--bins", bins, "--balls", count, "--rule", "two", "--json", *options)


def balls() -> None:
    heading("Throwing balls", "Workload", "slbr, a ball", "C++, a ball", "Ratio", "Peak MB", "Target")
    for bins, count in (100, 10 ** 8), (10 ** 4, 10 ** 8), (10 ** 6, 10 ** 8), (10 ** 7, 10 ** 8):
        turns = [(throw(bins, count, "--runs", 1, "--threads", 1), run("tests/bench/usual_throw", bins, count))
                 for _ in range(TURNS)]
        ours, theirs = (min(same, key=lambda done: done.processor) for same in zip(*turns))
        insist(abs(json.loads(ours.output)["rows"][0]["max_load"]["mean"] - int(theirs.output)) <= 3, "the fullest bin")
        ratio = theirs.processor / ours.processor
        line(f"{count:,} balls, {bins:,} bins", *(f"{side.processor / count * 1e9:.1f} ns" for side in (ours, theirs)),
             f"{ratio:.1f}×", f"{ours.megabytes:.0f} / {theirs.megabytes:.0f}", target("2×", ratio >= 2))
    # Five threads hold all of the usual five runs at once, which is the most that any machine would.
    done = throw(10 ** 6, 10 ** 9, "--threads", 5)
    line("5 runs at once of 1,000,000,000 balls, 1,000,000 bins", f"{done.processor / 5:.1f} ns", "", "",
         f"{done.megabytes:.0f}", target("100 MB", done.megabytes < 100))
