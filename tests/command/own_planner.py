"""Rows of the user's own: named reservations, outside planners, a baseline and each sample."""
import csv
import json
import os
import re
import signal
import statistics
import subprocess
import time
from pathlib import Path

import harness
from terminal import ScreenCase

TINY = ["random:m=2,n=3", "--samples", 40, "--only", "uniform"]
GOOD = "echo [[0],[1],[0,1]]"
HISTORY = "day,job,size\n" + "".join(
    f"{day},{job},{size + day}\n" for day in range(1, 8) for job, size in (("z", 9), ("a", 2), ("m", 5))
) + "".join(f"{day},{job},{size}\n" for day in (8, 9, 10) for job, size in (("late", 777), ("z", 555), ("a", day)))


def rows(result):
    return {row["name"]: row for row in result["rows"]}


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")")[-1].split()[0] != "Z"
    except OSError:
        return False


class OwnPlanner(ScreenCase):
    def setUp(self):
        super().setUp()
        self.env["PATH"] = f"{Path(harness.SLBR).parent}:{self.env['PATH']}"

    def test_the_instance_has_the_k_of_the_run(self):
        points = self.json("sweep", "worked", "--samples", 2, "--vary", "k=1..3", "--only", "chain",
                           "--external", "mine=slbr plan - -a chain --json")["points"]
        self.assertEqual([rows(point)["mine"]["machines_per_job"] for point in points], [1, 2, 3])

    def test_a_banner_before_the_reservation_is_quoted(self):
        self.refused(["compare", *TINY, "--external", f"mine=echo Set parameter; {GOOD}"],
                     'from "Set parameter" on', status=0)

    def read(self, name):
        return (self.folder / name).read_text()

    def wait_until(self, holds):
        deadline = time.monotonic() + 30
        while not holds():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def kept(self, session):
        return {plan["name"]: plan["reservation"] for plan in self.json("sessions", "show", session)["plans"]}

    def test_the_page_of_the_docs_runs(self):
        page = (harness.SOURCE / "docs" / "own-planner.md").read_text()
        planner, = re.findall(r"```python\n(.*?)```", page, re.S)
        self.assertLessEqual(len(planner.splitlines()), 10)
        self.write("mine.py", planner)
        done = subprocess.run(["sh", "-ec", "".join(re.findall(r"```sh\n(.*?)```", page, re.S))],
                              cwd=self.folder, env=self.env, capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotIn("no row", done.stderr)
        self.assertIn("× optimize", done.stdout)
        for name in ("mine", "optimize"):
            self.assertIn(f">{name}<", self.read("mine.svg"))
        self.assertEqual(self.kept("rivals")["mine"], [sorted(job) for job in json.loads(self.read("mine.json"))])

    def test_each_reservation_has_a_row_that_costs_what_evaluate_says(self):
        files = {"one": self.write("a.json", [[0], [0], [0]]), "two": self.write("k=2.json", [[0], [1], [0, 1]])}
        found = rows(self.json("compare", *TINY, *(f"--reservation={n}={f}" for n, f in files.items()),
                               "--external", f"three={GOOD}", "--only", "three,uniform,one"))
        self.assertEqual(list(found), ["one", "two", "uniform", "three"])
        for name, file in {**files, "three": files["two"]}.items():
            alone = self.json("evaluate", *TINY[:3], "--reservation", file)
            self.assertEqual(found[name]["makespan"], alone["makespan"])
        self.assertIn("by-hand", rows(self.json("compare", *TINY, "--reservation", "k=2.json")))
        both = self.json("compare", *TINY, "--reservation", "k=2.json", "--reservation", "a.json")
        self.assertEqual(list(rows(both)), ["k-2", "a", "uniform"])
        self.refused(["evaluate", TINY[0], "--reservation", "a.json", "--reservation", "all"], "Only the last", status=0)

    def test_bad_names_are_refused_before_anything_runs(self):
        for flags, part in ((["--external", "mine.py"], "NAME=COMMAND"), (["--external", "list=true"], "own rows"),
                            (["--external", "a:b=true"], "a:b"), (["--external", "x=true"], "two rows"),
                            (["--reservation", "=all"], "name"), (["--baseline", "y"], "uniform, x")):
            self.refused(["compare", *TINY, "--external", "x=touch ran", *flags], part, status=2)
        self.assertFalse((self.folder / "ran").exists())

    def test_a_failure_costs_only_its_row(self):
        cases = {"fails": ("echo early >&2; printf 'no \\033licence\\377\\n' >&2; exit 3", "status 3", "no licence"),
                 "missing": ("./nowhere", "status 127", "not found"),
                 "dies": ("kill -9 $$", "signal 9"),
                 "mute": ("true", "printed no reservation"),
                 "chatty": ("echo hello", "in what it printed", "hello"),
                 "endless": ("yes", "far more"),
                 "wide": ("echo [[0],[0,1,2],[1]]", "job 1", "more than k=2"),
                 "all": ("echo '{\"reservation\": \"all\"}'", "limits"),
                 "full": ("echo [[0],[0],[0]]", "slots")}
        setting = ["compare", "random:m=3,n=3", *TINY[1:], "--slots", 2, "-k", 2]
        done = self.slbr(*setting, "--json", "--baseline", "fails",
                         *(f"--external={name}={case[0]}" for name, case in cases.items()))
        result = json.loads(done.stdout)
        self.assertEqual(result["rows"], self.json(*setting)["rows"])
        self.assertEqual([run["name"] for run in result["external"]], list(cases))
        for run in result["external"]:
            self.assertIn(f"{run['name']} has no row: {run['failure']}", done.stderr.replace("...", "…"))
            for part in cases[run["name"]][1:]:
                self.assertIn(part, run["failure"])

    def test_nothing_outlives_the_time_limit_or_the_command(self):
        done = self.slbr("compare", *TINY, "--time-limit", 2,
                         "--external", "slow=sleep 100 & echo $! > slow; echo thinking >&2; wait",
                         "--external", f"quick=sleep 100 & echo $! > quick; {GOOD}")
        self.assertRegex(done.stderr, "slow has no row: .*--time-limit.*thinking")
        self.assertRegex(done.stdout, r"\nquick ")
        self.wait_until(lambda: not any(is_running(int(self.read(name))) for name in ("slow", "quick")))

    def test_it_ends_however_slbr_does(self):
        for numbers in ([signal.SIGINT], [signal.SIGINT, signal.SIGTERM], [signal.SIGKILL]):
            self.write("pid", "")
            with subprocess.Popen([harness.SLBR, "compare", *map(str, TINY), "-o", "out", "--per-sample", "each",
                                   "--external", "x=trap '' INT TERM; sleep 100 & echo $! > pid; wait"],
                                  cwd=self.folder, env=self.env,
                                  preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as slbr:
                self.wait_until(lambda: self.read("pid").endswith("\n"))
                for number in numbers:
                    slbr.send_signal(number)
                self.assertIn(-slbr.wait(30), numbers)
            self.wait_until(lambda: not is_running(int(self.read("pid"))))
            if signal.SIGKILL not in numbers:
                self.assertEqual(os.listdir(self.folder), ["pid"])

    def test_its_seed_draws_other_samples(self):
        spy = "x=slbr sample - --seed $SLBR_SEED --samples 40 --csv > seen; " + GOOD
        seen = set()
        for seed in (1, 1, 2):
            self.slbr("compare", *TINY, "--seed", seed, "--external", spy)
            self.assertNotEqual(self.read("seen"), self.slbr("sample", *TINY[:3], "--seed", seed, "--csv").stdout)
            seen.add(self.read("seen"))
        self.assertEqual(len(seen), 2)

    def test_a_backtest_shows_it_only_the_earlier_periods(self):
        backtest = ["backtest", self.write("days.csv", HISTORY), "--machines", 3, "--only", "mean-lpt"]
        for flags in ([], ["--correlated"]):
            found = rows(self.json(*backtest, *flags, "--save", "kept", "--external",
                                   "x=tee seen | slbr plan - -a mean-lpt --csv"))
            self.assertNotRegex(self.read("seen"), "late|777|555")
            self.assertEqual(found["x"]["makespan"], found["mean-lpt"]["makespan"])
        again = self.json(*backtest, "--reservation", "y=" + self.write("y.json", self.kept("kept")["x"]))
        self.assertEqual(rows(again)["y"]["makespan"], found["x"]["makespan"])
        self.assertEqual((again["train"], again["read_with"]), (0.7, "--machines 3"))

    def test_a_sweep_runs_it_at_each_point_and_a_session_never(self):
        flags = ["--external", f"x=echo $SLBR_K >> ran; {GOOD}", "--baseline", "uniform"]
        sweep = ["sweep", *TINY, "--vary", "k=1,2"]
        whole = self.json(*sweep, *flags, "--save", "kept")
        self.assertEqual([list(rows(point)) for point in whole["points"]], [["uniform"], ["uniform", "x"]])
        self.assertEqual(self.kept("kept"), {"x k=2": [[0], [1], [0, 1]]})
        self.assertEqual(self.read("ran").split(), ["1", "2"])
        for part in (1, 2):
            self.slbr(*sweep, *flags, "--shard", f"{part}/2", "-o", f"{part}.json")
        self.assertEqual(self.json("merge", "1.json", "2.json"), whole)
        self.assertEqual(len(self.read("ran").split()), 4)
        self.slbr(*sweep, "--shard", "2/2", "-o", "2.json")
        self.refused(["merge", "1.json", "2.json"], "another run")
        self.assertIn(">x<", self.slbr(*sweep, *flags, "--svg").stdout)
        done = self.slbr("tradeoff", *TINY[:3], "-a", "uniform", *flags)
        self.assertIn("x has no row at k=1", done.stderr)
        self.assertRegex(done.stdout, r"(?s)× uniform.*2  +x .*uniform costs")

    def test_a_session_offers_what_it_printed_and_runs_nothing(self):
        self.slbr("compare", *TINY, "--save", "kept", "--external", f"rival=echo once >> ran; {GOOD}")
        self.start("--session", "kept")
        self.see("rival")
        self.press("4", "b")
        self.answer("rival")
        self.see("B: rival")
        self.quit()
        self.assertEqual(self.read("ran"), "once\n")

    def test_names_in_a_file_reach_no_shell(self):
        name = "$(touch ran)`touch ran`'; touch ran"
        self.write("odd.json", {"name": name, "machines": [{"name": name, "speed": 1}],
                                "jobs": [{"name": name, "size": "1"}]})
        result = self.json("compare", "odd.json", *TINY[1:], "--external", "x=slbr plan - -a uniform --csv")
        self.assertIn("x", rows(result))
        self.assertFalse((self.folder / "ran").exists())

    def test_the_baseline_follows_from_the_samples(self):
        found = rows(self.json("compare", "coins:m=8", "--samples", 400, "--only", "uniform,list,omniscient",
                               "--baseline", "list", "--per-sample", "each.csv"))
        table = list(csv.DictReader(self.read("each.csv").splitlines()))
        by_row = {name: [float(line["makespan"]) for line in table if line["row"] == name] for name in found}
        self.assertEqual([int(line["sample"]) for line in table], list(range(400)) * 3)
        base = by_row["list"]
        for name, row in found.items():
            ratio = sum(by_row[name]) / sum(base)
            spread = statistics.stdev(a - ratio * b for a, b in zip(by_row[name], base))
            width = 2 * 1.966 * spread / 20 / statistics.mean(base)
            low, high = row["over_baseline"]["ci95"]
            self.assertAlmostEqual(row["makespan"]["mean"], statistics.mean(by_row[name]))
            self.assertAlmostEqual(row["over_baseline"]["mean"], ratio)
            self.assertAlmostEqual(high - low, width, delta=0.15 * width)

    def test_per_sample_replaces_no_input_and_no_result(self):
        self.slbr("generate", TINY[0], "-o", "coins.json")
        self.write("mine.json", [[0], [1], [1]])
        before = self.read("coins.json"), self.read("mine.json")
        for path in ("coins.json", "./mine.json", "out.txt", "sessions.db"):
            self.refused(["compare", "coins.json", "--reservation", "a=mine.json", "-o", "out.txt",
                          "--per-sample", path], "would replace", status=2)
        self.assertEqual((self.read("coins.json"), self.read("mine.json")), before)
        self.assertEqual(sorted(os.listdir(self.folder)), ["coins.json", "mine.json"])

    def test_results_state_their_version_and_settings(self):
        version = self.slbr("--version").stdout.split()[-1]
        loads = harness.SOURCE / "data" / "examples" / "synthetic-experts.csv"
        for words in (["plan", TINY[0]], ["compare", *TINY], ["sweep", *TINY, "--vary", "k=1"],
                      ["tradeoff", *TINY[:3], "-a", "uniform"], ["hunt", "--gap", "price", "--jobs", 3],
                      ["backtest", self.write("days.csv", HISTORY), "--machines", 2, *TINY[3:]],
                      ["experts", loads, "--machines", 4, "--slots", 5]):
            result = self.json(*words, "--seed", 5, "--budget", 0.01)
            self.assertEqual((result["slbr_version"], result["seed"], result["budget"]), (version, "5", 0.01))
        result = self.json("evaluate", *TINY[:3], "--reservation", "all", "--effort", "exact")
        self.assertEqual((result["slbr_version"], result["seed"], result["effort"]), (version, "1", "exact"))


if __name__ == "__main__":
    harness.main()
