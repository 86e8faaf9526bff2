"""throw and queue, against exact enumeration and the formulas of single queues."""
import json
import math
import shlex
import xml.etree.ElementTree as ElementTree
from collections import Counter
from itertools import product

from harness import SANITIZED, Case, main

RULES = "one two greedy:d=3 beta:b=0.3 left:d=2 memory shortest".split()
EVERY_RULE = " ".join(f"--rule {rule}" for rule in RULES)
SWEEPS = ["throw --balls 50 --runs 20 --rule one --rule beta:b=0.25 --vary bins=3..5,1e2,7",
          "queue --servers 3 --arrivals 1000 --rule two --rule shortest --stale 1.5 --vary load=0.2,0.5,0.25"]


def picks(rule, seen, remembered):
    """Each (chance, bin, candidates) of one ball."""
    n = len(seen)
    if rule == "beta:b=0.3":
        return [(share * chance, *rest) for share, plain in [(0.7, "one"), (0.3, "two")]
                for chance, *rest in picks(plain, seen, remembered)]
    draws = {"one": list(product(range(n))), "two": list(product(range(n), repeat=2)),
             "greedy:d=3": list(product(range(n), repeat=3)),
             "left:d=2": list(product(range(n // 2), range(n // 2, n))),
             "memory": [(fresh, *remembered) for fresh in range(n)],
             "shortest": [(at,) for at in range(n) if seen[at] == min(seen)]}[rule]
    return [(1 / len(draws), min(drawn, key=seen.__getitem__), drawn) for drawn in draws]


def enumerate_throws(rule, n, balls, batch, weights):
    """The chance of each (loads, worst gap) at the end."""
    states = {((0,) * n, (0,) * n, (), 0): 1.0}
    for ball in range(1, balls + 1):
        following = Counter()
        for (loads, seen, remembered, worst), before in states.items():
            for (chance, chosen, drawn), weight in product(picks(rule, seen, remembered), weights):
                after = tuple(load + weight * (at == chosen) for at, load in enumerate(loads))
                known = after if batch == 1 else seen
                kept = (min(drawn, key=known.__getitem__),) if rule == "memory" else ()
                ends = ball % batch == 0 or ball == balls
                gap = max(worst, round(max(after) - sum(after) / n, 9)) if ends else worst
                following[after, after if ends else seen, kept, gap] += before * chance / len(weights)
        states = following
    return [(chance, loads, worst) for (loads, _, _, worst), chance in states.items()]


def two_queues(rule, load, room=24):
    """The mean length of each of two queues, from their Markov chain."""
    chances = dict.fromkeys(product(range(room), repeat=2), 0.0) | {(0, 0): 1.0}
    moves = {state: [(2 * load * chance, chosen, 1) for chance, chosen, _ in picks(rule, state, ())]
             + [(1, 0, -1), (1, 1, -1)] for state in chances}
    for _ in range(250):
        following = dict.fromkeys(chances, 0.0)
        for state, chance in chances.items():
            for rate, at, change in moves[state]:
                after = (state[0] + change, state[1]) if at == 0 else (state[0], state[1] + change)
                following[after if after in chances else state] += chance * rate / (2 * load + 2)
        chances = following
    return sum(chance * sum(state) / 2 for state, chance in chances.items())


class Processes(Case):
    def rows(self, command):
        return self.json(*shlex.split(command))["rows"]

    def agrees(self, estimate, truth, precision):
        """Within two half-widths, of an interval that is narrow enough to mean something."""
        low, high = estimate["ci95"]
        self.assertLessEqual(abs(estimate["mean"] - truth), high - low + 1e-9, (estimate, truth))
        self.assertLess(high - low, 2 * precision * max(truth, 1))

    def test_small_throws_equal_their_enumeration(self):
        for n, balls, batch, weights in (3, 4, 1, [1]), (4, 5, 2, [1]), (3, 7, 4, [1]), (3, 3, 1, [0, 1, 3]):
            law = "--weights discrete(0:1/3,1:1/3,3:1/3)" if len(weights) > 1 else ""
            rows = self.rows(f"throw --bins {n} --balls {balls} --batch {batch} {law} --runs 8000 {EVERY_RULE}")
            self.assertEqual([row["name"] for row in rows], RULES)
            for row in rows:
                with self.subTest(rule=row["name"], n=n, balls=balls, batch=batch):
                    ends = enumerate_throws(row["name"], n, balls, batch, weights)
                    self.agrees(row["max_load"], sum(p * max(loads) for p, loads, _ in ends), 0.02)
                    self.agrees(row["gap"], sum(p * (max(loads) - sum(loads) / n) for p, loads, _ in ends), 0.03)
                    self.agrees(row["worst_gap"], sum(p * worst for p, _, worst in ends), 0.03)
                    self.assertEqual("shares" in row, not law)
                    for load in range(0 if law else balls + 1):
                        self.assertAlmostEqual(dict(row["shares"]).get(load, 0),
                                               sum(p * loads.count(load) / n for p, loads, _ in ends), delta=0.015)

    def test_one_choice_makes_m_m_1_queues(self):
        for servers, load in (1, 0.5), (20, 0.8):
            row, = self.rows(f"queue --servers {servers} --load {load} --rule one --arrivals 600000")
            self.agrees(row["time_in_system"], 1 / (1 - load), 0.05)
            self.agrees(row["p99"], math.log(100) / (1 - load), 0.1)
            self.agrees(row["queue_length"], load / (1 - load), 0.05)
            self.assertFalse(row["too_short"])

    def test_any_service_follows_pollaczek_khinchine(self):
        for law, mean, square in ("4", 4, 16), ("uniform(0,0.5)", 0.25, 1 / 12), ("discrete(0:0.5,6:0.5)", 3, 18):
            row, = self.rows(f"queue --servers 3 --load 0.6 --rule one --service {law} --arrivals 300000")
            time = mean + 0.6 / mean * square / (2 * 0.4)
            self.agrees(row["time_in_system"], time, 0.04)
            self.agrees(row["queue_length"], 0.6 / mean * time, 0.04)

    def test_two_queues_equal_their_markov_chain(self):
        for row in self.rows("queue --servers 2 --load 0.5 --rule two --rule shortest --arrivals 300000"):
            self.agrees(row["queue_length"], two_queues(row["name"], 0.5), 0.02)

    def test_intervals_allow_for_drift(self):
        if SANITIZED:
            self.skipTest("slow under the sanitizers")
        rows = [self.rows(f"queue --servers 1 --load 0.9 --rule one --arrivals 380000 --seed {seed}")[0]
                for seed in range(60)]
        self.assertFalse(any(row["too_short"] for row in rows))
        for key, truth in ("time_in_system", 10), ("p99", 10 * math.log(100)), ("queue_length", 9):
            self.assertGreaterEqual(sum(row[key]["ci95"][0] <= truth <= row[key]["ci95"][1] for row in rows), 52, key)

    def test_a_short_run_is_warned_of(self):
        short = "queue --servers 1 --load 0.99 --rule one --arrivals 1000".split()
        self.assertIn("too short", self.slbr(*short).stdout)
        done = self.slbr(*short, "--json")
        self.assertIn("--arrivals 40000000", done.stderr)
        self.assertTrue(json.loads(done.stdout)["rows"][0]["too_short"])

    def test_stale_lengths_make_the_shortest_worst(self):
        for stale, order in (0, "shortest two one"), (20, "two one shortest"):
            rows = self.rows(f"queue --servers 10 --load 0.9 --stale {stale} --rule one --rule two --rule shortest "
                             "--arrivals 200000")
            self.assertEqual([row["name"] for row in sorted(rows, key=lambda row: row["time_in_system"]["mean"])],
                             order.split())

    def test_rows_depend_on_the_seed_alone(self):
        for command in "throw --bins 300 --runs 40", "queue --servers 5 --load 0.6 --stale 2 --arrivals 5000":
            rows = self.rows(f"{command} {EVERY_RULE} --threads 1")
            self.assertEqual(rows, self.rows(f"{command} {EVERY_RULE} --threads 5"))
            self.assertEqual(rows[1:2], self.rows(f"{command} --rule two"))
            self.assertNotEqual(rows[1:2], self.rows(f"{command} --rule two --seed 2"))

    def test_a_point_of_a_sweep_is_the_plain_command(self):
        points = self.json(*"throw --bins 40 --rule greedy --rule one --vary d=2,4".split())["points"]
        self.assertEqual([point["value"] for point in points], [2, 4])
        self.assertEqual(points[1]["rows"][0]["shares"], self.rows("throw --bins 40 --rule greedy:d=4")[0]["shares"])

    def test_shards_merge_into_the_whole(self):
        for sweep in map(str.split, SWEEPS):
            parts = [self.write(f"{i}.json", self.slbr(*sweep, "--shard", f"{i}/4").stdout) for i in (4, 2, 1, 3)]
            for form in [], ["--json"], ["--csv"], ["--svg"]:
                self.assertEqual(self.slbr("merge", *parts, *form).stdout, self.slbr(*sweep, *form).stdout)
            self.refused(["merge", *parts[:3]], "missing", "3/4")
            self.write("3.json", self.slbr(*sweep, "--shard", "3/4", "--seed", 2).stdout)
            self.refused(["merge", *parts], "3.json is from another run")
            self.write("3.json", (self.folder / "1.json").read_text().replace('"name": "', '"name": "no'))
            self.refused(["merge", *parts], "3.json", "rows[0]", "no rule")

    def test_exports(self):
        command = "throw --bins 20 --rule two --rule left:d=2".split()
        lines = self.slbr(*command, "--csv").stdout.splitlines()
        self.assertEqual(lines[0].split(",")[:4], ["name", "max_load", "max_load_low", "max_load_high"])
        self.assertEqual(float(lines[2].split(",")[1]), self.json(*command)["rows"][1]["max_load"]["mean"])
        self.assertIn("left:d=2", "".join(ElementTree.fromstring(self.slbr(*command, "--svg").stdout).itertext()))

    def test_results_join_a_session_and_leave_the_rest_of_it(self):
        self.slbr(*"compare firm --only list --samples 7 --seed 3 -k 3 --save class".split())
        before = self.json("sessions", "show", "class")
        tables = [self.slbr(*command.split(), "--save", "class").stdout
                  for command in ("throw --bins 9 --runs 1 --rule memory", SWEEPS[1])]
        after = self.json("sessions", "show", "class")
        for key in "instance", "seed", "k", "samples", "family":
            self.assertEqual(after[key], before[key])
        self.assertEqual([entry["results"] for entry in self.json("sessions", "list")["sessions"]],
                         [["comparison", "throw", "queue"]])
        for table in tables:
            self.assertIn(table, self.slbr("sessions", "show", "class").stdout)
        self.slbr(*SWEEPS[0].split(), "--save", "new")
        self.assertEqual(self.json("sessions", "show", "new")["results"][0]["value"], self.json(*SWEEPS[0].split()))

    def test_no_interval_reaches_below_zero(self):
        row, = self.rows("throw --bins 4 --rule two --batch 100 --runs 3")
        self.assertEqual(row["gap"]["ci95"][0], 0)

    def test_theory_is_drawn_only_for_n_unit_balls_in_n_bins(self):
        command = "throw --vary bins=20,400 --runs 3 --rule one --rule greedy --rule left --svg".split()
        drawn = self.slbr(*command).stdout
        self.assertEqual((drawn.count("log n / log log n"), drawn.count("log log n / log")), (1, 1))
        self.assertIn("log log n / log 3", drawn)
        for option in "--balls 20", "--batch 2", "--weights uniform(0,2)":
            self.assertNotIn("log n", self.slbr(*command, *option.split()).stdout)

    def test_the_shell_completes_rules(self):
        for command in "throw", "queue":
            self.assertEqual(self.slbr("--complete", command, "--rule", "g").stdout.split(), ["greedy:d=3"])

    def test_refusals(self):
        for command, *parts in [
            ("queue --servers 2 --rule one --load 1", "--load", "below 1"),
            ("queue --servers 2 --rule one --vary load=0.5,1.2", "below 1", "1.2"),
            ("queue --servers 2 --rule one", "--load is needed"),
            ("queue --servers 2 --rule one --load 0.5 --service 0", "--service", "mean"),
            ("queue --servers 2e6 --rule one --load 0.5", "limit of 1,000,000"),
            ("throw --bins 1e9 --rule one", "limit of 100,000,000"),
            ("throw --bins 2.5 --rule one", "whole"),
            ("throw --bins 4", "--rule is needed"),
            ("throw --bins 4 --rule tow", "did you mean two"),
            ("throw --bins 4 --rule one,two", "a --rule of its own"),
            ("throw --bins 4 --rule greedy:b=1", "greedy:d=3"),
            ("throw --bins 4 --rule beta:b=2", "from 0 to 1"),
            ("throw --bins 4 --rule left:d=5", "5 groups"),
            ("throw --bins 4 --rule one --vary d=1,2", '"d" is none of'),
            ("throw --rule one --vary bins=4,x", '"x" is not a'),
            ("throw --bins 4 --rule one --shard 1/2", "--vary"),
            ("throw --bins 4" + " --rule one" * 17, "at most 16"),
        ]:
            self.refused(command.split(), *parts, status=2)


main()
