"""The seeded output of each command, against the saved one. `make accept` saves a change."""
import difflib
import os
import re
import shlex
import shutil

import harness

SAVED = harness.SOURCE / "tests" / "frozen" / "commands"
NO_SEARCH = "uniform,lp-greedy,bicriteria,adapt-lp,all-classes,by-speed,one-class,mean-lpt,chain," \
            "replicate,online,list,sorted-list,class-list,lookahead"
SMALL = "random:m=6,n=9"
HISTORY = "synthetic-ci.csv --machines 6"
# A file for each key. What a search finds stands apart, since a better search may find another plan.
RUNS = {
    "generate": ["firm", "hot-experts:m=2,n=3", "restricted:sites=2"],
    "import": [HISTORY],
    "smooth": ["cloud", "firm --json", "price --csv"],
    "plan": [f"{SMALL} -a {planner} --json" for planner in NO_SEARCH.split(",")[:10]] +
            ["adapt-wins -a exact --csv", "restricted:sites=2 -a uniform --slots 5",
             "hot-experts:m=3 -a replicate", "cloud -a lp-greedy"],
    "explain": ["worked --sample 0", "worked -a adapt-lp", "cloud -a bicriteria", "coins:m=2 --json"],
    "lp": ["worked", "worked -a adapt-lp --at 4"],
    "sample": [f"{SMALL} --samples 2 --json", "correlated:m=3,n=4 --csv"],
    "assign": [f"{SMALL} --reservation plan.json --sample 1 {flags}" for flags in
               ("", "--json", "--csv", "--effort bound", "--effort exact", "--divisible --json",
                "--divisible --split even")] + ["restricted:sites=2 --reservation all --sample 0"],
    "draw": [f"{SMALL} --json", "coins:m=4", "hot-experts:m=2,n=3 -a replicate --form matrix"],
    "evaluate": [f"{SMALL} --reservation plan.json --samples 50 {flags}" for flags in ("", "--json")] +
                ["cloud --reservation all --samples 50"],
    "compare": [f"firm --samples 50 --only {NO_SEARCH}", "coins --samples 50 --only uniform --redraw",
                f"{SMALL} --samples 40 --only uniform,list --json",
                f"{SMALL} --samples 40 --only uniform,list --csv",
                "restricted --slots 9 --samples 40 --only uniform,chain,replicate,online,list,lookahead",
                "reserve-wins --only exact,exact-policy",
                "random:m=2,n=3 --samples 40 --only uniform --baseline mine "
                "--external 'mine=echo [[0],[1],[0,1]]' --external 'bad=echo no licence >&2; exit 3'"],
    "backtest": [f"{HISTORY} --only uniform,mean-lpt,lookahead,daily-lpt,pull:on=uniform"],
    "tradeoff": ["coins -a uniform --samples 50 --up-to 3",
                 "hot-experts -a replicate --vary slots=2..4 --samples 50 --csv"],
    "exact": ["reserve-wins --tree", "hunted-gap --json", "adapt-wins --slots 2 --csv"],
    "hunt": ["--gap price --jobs 3 --budget 0.01"],
    "sweep": [f"coins --vary m=4,8 --only uniform,list --samples 40 {flags}"
              for flags in ("", "--csv", "--svg")] +
             [f"adapt-wins --vary k=1,2 --vary slow.speed=2,3 --only chain --samples 40 {flags}"
              for flags in ("", "--csv", "--svg")],
    "throw": ["--bins 100 --rule one --rule two", "--bins 50 --rule two --json"],
    "queue": ["--servers 10 --load 0.7 --rule one --rule two"],
    "homework": ["reservations --student Ada --solutions", "speeds --student Ada --solutions",
                 "limits --student Ada", "balls --student Ada --json", "speeds --student Ada --svg"],
    "mark": [f"reservations ada.json bo.json plain.json {flags}" for flags in ("", "--csv")] +
            ["reservations bo.json --json"],
    "merge": ["1.json 2.json"],
    "sessions": ["show kept"],
    "experts": ["synthetic-experts.csv --machines 4 --slots 5 --budget 0.1"],
    "optimize": [f"plan {SMALL} --json", "plan hot-experts:m=3 --budget 0.1",
                 "compare firm --only optimize,pull --samples 50 --budget 0.1"],
}
BEFORE = {
    "assign": [f"plan {SMALL} -a uniform --json -o plan.json"],
    "evaluate": [f"plan {SMALL} -a uniform --json -o plan.json"],
    "mark": ["homework reservations --student Ada --solutions --json -o ada.json", "generate firm -o plain.json"],
    "merge": [f"sweep coins --vary k=1,2 --only uniform --samples 40 --shard {i}/2 -o {i}.json"
              for i in (1, 2)],
    "sessions": [f"compare {SMALL} --only uniform --samples 40 --save kept"],
}


def steady(text):
    """Without dates and the version, and without the last digits, in which maths libraries differ."""
    text = re.sub(r'("slbr_version": )"[^"]*"', r'\1"VERSION"', text)
    text = re.sub(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d(:\d\dZ?)?", "DATE", text)
    return re.sub(r"\d+\.\d{11,}", lambda number: f"{float(number[0]):.10g}", text)


class Frozen(harness.Case):
    def transcript(self, name):
        shutil.copytree(harness.SOURCE / "data" / "examples", self.folder, dirs_exist_ok=True,
                        copy_function=shutil.copyfile)
        self.folder.chmod(0o700)
        self.write("bo.json", {"student": "Bo", "answers": {
            "orient": [0] * 9, "densest": [0, 1, 2], "one-each": [[0], [1], [2], [0], [1]]}})
        for line in BEFORE.get(name, []):
            self.slbr(*shlex.split(line))
        text = ""
        for line in RUNS[name]:
            line = line if name == "optimize" else f"{name} {line}"
            done = self.slbr(*shlex.split(line))
            text += f"$ slbr {line}".strip() + f"\n{done.stdout}{done.stderr}\n"
        return steady(text)

    def test_each_command_is_listed(self):
        usage = self.slbr("--help").stdout.split("Commands:")[1].split("\n\n")[0]
        self.assertLessEqual(set(re.findall(r"^  (\S+)", usage, re.M)), set(RUNS))

    def test_outputs_are_as_saved(self):
        for name in RUNS:
            with self.subTest(name):
                file, text = SAVED / f"{name}.txt", self.transcript(name)
                if os.environ.get("SLBR_ACCEPT"):
                    file.write_text(text, encoding="utf-8")
                saved = file.read_text(encoding="utf-8")
                change = difflib.unified_diff(saved.splitlines(True), text.splitlines(True), "saved", "now")
                self.assertTrue(saved == text, "".join(change) + '"make accept" saves this change')


if __name__ == "__main__":
    harness.main()
