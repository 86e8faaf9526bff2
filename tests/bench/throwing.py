"""throw against the usual C++ loop, and its memory."""
import json
import resource

from measuring import Run, heading, insist, line, run, target

TURNS = 3


def timed(program: str, *arguments: object) -> Run:
    """A run whose seconds are those of the processor."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = run(program, *arguments)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    done.seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return done


def throw(bins: int, count: int, *options: object) -> Run:
    return timed("slbr", "throw", "--bins", bins, "--balls", count, "--rule", "two", "--json", *options)


def balls() -> None:
    heading("Throwing balls", "Workload", "slbr, a ball", "C++, a ball", "Ratio", "Peak MB", "Target")
    for bins, count in (100, 10 ** 8), (10 ** 4, 10 ** 8), (10 ** 6, 10 ** 8), (10 ** 7, 10 ** 8):
        turns = [(throw(bins, count, "--runs", 1, "--threads", 1), timed("tests/bench/usual_throw", bins, count))
                 for _ in range(TURNS)]
        ours, theirs = (min(same, key=lambda done: done.seconds) for same in zip(*turns))
        insist(abs(json.loads(ours.output)["rows"][0]["max_load"]["mean"] - int(theirs.output)) <= 3, "the fullest bin")
        ratio = theirs.seconds / ours.seconds
        line(f"{count:,} balls, {bins:,} bins", *(f"{side.seconds / count * 1e9:.1f} ns" for side in (ours, theirs)),
             f"{ratio:.1f}×", f"{ours.megabytes:.0f} / {theirs.megabytes:.0f}", target("2×", ratio >= 2))
    # Five threads hold all of the usual five runs at once, which is the most that any machine would.
    done = throw(10 ** 6, 10 ** 9, "--threads", 5)
    line("5 runs at once of 1,000,000,000 balls, 1,000,000 bins", f"{done.seconds / 5:.1f} ns", "", "",
         f"{done.megabytes:.0f}", target("100 MB", done.megabytes < 100))
