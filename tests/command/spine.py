"""From an instance to a cost: the reference values, repeatability, and bad input."""
import csv
import io
import json

from harness import REFERENCE, SANITIZED, Case, main, reference_cases

SMALL = {"machines": [{"name": "fast", "speed": 2}, {"name": "slow", "count": 2}],
         "jobs": [{"name": "build", "size": "uniform(1,3)"}, {"name": "test", "count": 3, "size": 1}]}


class Reference(Case):
    def assign(self, speeds, reservation, sizes, *flags):
        instance = {"machines": [{"speed": speed} for speed in speeds],
                    "jobs": [{"count": len(sizes), "size": 1}]}
        return self.json("assign", self.write("i.json", instance), "--reservation",
                         "all" if reservation is None else self.write("r.json", reservation),
                         "--sizes", self.write("s.json", sizes), *flags)

    def test_second_stage(self):
        for case in reference_cases("second-stage.jsonl"):
            given = case["speeds"], case["reservation"], case["sizes"]
            exact, fast = self.assign(*given, "--effort", "exact"), self.assign(*given)
            self.assertTrue(exact["optimal"])
            self.assertAlmostEqual(exact["makespan"], case["optimum"], delta=1e-6)
            self.assertAlmostEqual(fast["density"], case["density"], delta=1e-6)
            self.assertLessEqual(fast["lower_bound"], case["optimum"] + 1e-6)
            for machine, reserved in zip(fast["assignment"], case["reservation"], strict=True):
                self.assertIn(machine, reserved)

    def test_graph_densities(self):
        densities = []
        for path in self.real_data("graphs").iterdir():
            rows = [line.split() for line in path.read_text().splitlines() if line[:1].isdigit()]
            edges = [[int(a), int(b)] for a, b, *_ in rows["karate" in path.name:]]
            answer = self.assign([1] * (max(map(max, edges)) + 1), edges, [1] * len(edges))
            densities.append(round(answer["density"], 9))
        self.assertEqual(sorted(densities), [42 / 16, 190 / 20])

    def test_exact_optima(self):
        for case in reference_cases("exact.jsonl"):
            answer = self.json("exact", self.write("i.json", case["instance"]))
            self.assertAlmostEqual(answer["adaptive"], case["adaptive"], delta=1e-9)
            for found, known in zip(answer["opt_k"], case["opt_k"], strict=True):
                self.assertAlmostEqual(found, known, delta=1e-9)

    def test_exact_refuses_a_large_instance(self):
        self.refused(["exact", "coins:m=64"], "compare")

    def test_families_are_the_reference_instances(self):
        for name in "firm", "cloud":
            self.assertEqual(self.json("sample", name, "--samples", 2)["sizes"],
                             self.json("sample", REFERENCE / f"{name}.json", "--samples", 2)["sizes"])


class BallsIntoBins(Case):
    def cost(self, instance, name, k, samples):
        return self.json("compare", instance, "--only", name, "-k", k, "--samples", samples,
                         "--redraw")["rows"][0]["makespan"]["mean"]

    def test_one_choice(self):
        if SANITIZED:
            self.skipTest("slow under the sanitizers")
        self.assertAlmostEqual(self.cost("balls:m=10000,n=10000", "uniform", 1, 2000), 6.68, delta=0.06)

    def test_two_choices_online(self):
        if SANITIZED:
            self.skipTest("slow under the sanitizers")
        self.assertIn(self.cost("balls:m=10000,n=10000000", "online", 2, 1) - 1000, (2, 3))

    def test_loads_step_up_at_the_known_thresholds(self):
        for k, load, threshold in (2, 2, 1.7940), (2, 3, 2.8775), (2, 4, 3.9215), (3, 1, 0.9179), (3, 2, 1.9764):
            for side, expected in (0.99, load), (1.01, load + 1):
                jobs = round(40000 * threshold * side)
                self.assertEqual(self.cost(f"balls:m=40000,n={jobs}", "uniform", k, 1), expected)


class Repeatability(Case):
    def test_threads_change_nothing(self):
        self.slbr("plan", "firm", "-a", "chain", "--json", "-o", "r.json")
        for command in (["compare", "random", "--samples", 40, "--budget", 0.1, "--redraw"],
                        ["plan", "firm", "--budget", 0.1], ["sample", "cloud", "--samples", 9],
                        ["evaluate", "firm", "--reservation", "r.json", "--samples", 60],
                        ["exact", "speed-trap:m=3,n=5"]):
            self.assertEqual(*(self.json(*command, "--seed", 7, "--threads", t) for t in (1, 2)))

    def test_a_row_does_not_depend_on_the_others(self):
        alone = self.json("compare", "firm", "--samples", 30, "--only", "omniscient")["rows"]
        among = self.json("compare", "firm", "--samples", 30, "--only", "chain,list,omniscient")["rows"]
        self.assertEqual(alone[0], among[2])

    def test_a_sample_is_the_same_in_every_command(self):
        sizes = self.json("sample", "cloud", "--samples", 4)["sizes"][3]
        assign = ["assign", "cloud", "--reservation", "all"]
        self.assertEqual(self.json(*assign, "--sample", 3)["makespan"],
                         self.json(*assign, "--sizes", self.write("s.json", sizes))["makespan"])


class ByName(Case):
    def setUp(self):
        super().setUp()
        self.write("i.json", SMALL)

    def test_plan_then_assign(self):
        self.slbr("plan", "i.json", "--csv", "-o", "plan.csv")
        reserved = list(csv.reader(io.StringIO((self.folder / "plan.csv").read_text())))
        self.write("today.csv", "job,size\nbuild,4\ntest-2,1\n")
        text = self.slbr("assign", "i.json", "--reservation", "plan.csv", "--sizes", "today.csv", "--csv").stdout
        rows = [row[:2] for row in csv.reader(io.StringIO(text))]
        self.assertIn(["build", "fast"], rows)
        for row in rows:
            self.assertIn(row, reserved)

    def test_unknown_names_are_named(self):
        assign = ["assign", "i.json", "--reservation"]
        self.refused([*assign, "all", "--sizes", self.write("s.csv", "job,size\nbiuld,1\n")],
                     "s.csv", "line 2", "biuld")
        self.refused([*assign, self.write("r.csv", "job,machine\nbuild,slow-7\n"), "--sample", 0],
                     "r.csv", "line 2", "slow-7")

    def test_a_reservation_must_fit(self):
        for reservation, part in (([[0]] * 3, "4"), ([[0], [1], [], [2]], "test-2"),
                                  ([[0], [1], [3], [2]], "3")):
            self.refused(["evaluate", "i.json", "--reservation", self.write("r.json", reservation)],
                         "r.json", part)

    def test_formulas_are_defused_and_names_come_back(self):
        names = ["=1+1", "+x", "-y", "@z", "'=q", 'a,"b"', "é\x1b[31m", "<svg>&"]
        self.write("i.json", {"machines": [{"name": "=m"}], "jobs": [{"name": n, "size": 1} for n in names]})
        self.slbr("plan", "i.json", "--csv", "-o", "plan.csv")
        for row in csv.reader(io.StringIO((self.folder / "plan.csv").read_text())):
            self.assertFalse(any(field[0] in "=+-@" for field in row), row)
        self.assertEqual(self.json("assign", "i.json", "--reservation", "plan.csv", "--sample", 0)["makespan"], 8)
        self.assertNotIn("\x1b", self.slbr("plan", "i.json").stdout)
        self.assertEqual([job["name"] for job in self.json("generate", "i.json")["jobs"]], names)


class BadInput(Case):
    def test_instances(self):
        for machines, size, parts in (
                (2, -1, ["jobs[0]", "negative"]), (2, "lognormal(0", ["jobs[0]", ")"]),
                (2, "discrete(1:0.5,2:0.4)", ["jobs[0]", "0.9"]), (2, "pareto(1,1)", ["alpha"]),
                ([{"speed": 0}], 1, ["machines[0]", "speed"]), ([{"sped": 1}], 1, ["sped", "speed"]),
                ([{"name": "a"}, {"name": "a"}], 1, ['"a"'])):
            name = self.write("i.json", {"machines": machines, "jobs": [{"size": size}]})
            self.refused(["generate", name], name, *parts)
        self.refused(["generate", self.write("i.json", '{"machines": 2,\n "jobs": [}')], "i.json", "line 2")

    def test_wrong_usage_has_its_own_status(self):
        self.refused(["plan"], "usage", status=2)
        self.refused(["sweep", "coins", "--vary", "m=2", "--vary", "k=1", "--vary", "slots=9"], "once", status=2)
        self.refused(["plan", "firm", "-a", "chian"], "chain", status=2)
        self.refused(["compare", "firm", "--sampels", 3], "--samples", status=2)

    def test_a_failed_command_leaves_its_output_file_alone(self):
        self.write("out.json", "earlier")
        self.refused(["generate", "missing.json", "-o", "out.json"], "missing.json")
        self.assertEqual([(path.name, path.read_text()) for path in self.folder.iterdir()],
                         [("out.json", "earlier")])

    def test_the_output_file_chooses_the_format(self):
        for name in "plan.json", "plan.csv", "plan.txt":
            self.slbr("plan", "coins:m=3", "-a", "chain", "-o", name)
        evaluate = ["evaluate", "coins:m=3", "--reservation"]
        self.assertEqual(self.json(*evaluate, "plan.json"), self.json(*evaluate, "plan.csv"))
        self.refused([*evaluate, "plan.txt"], "--json")

    def test_noise_is_not_reported_as_a_gap(self):
        for size, seed in ("pareto(1,1.2)", 1), ("exponential(1)", 32):
            name = self.write("i.json", {"machines": 1, "jobs": [{"count": 3, "size": size}]})
            self.assertNotRegex(self.slbr("compare", name, "--only", "uniform,list", "--seed", seed).stdout, "wins|leads")
        self.assertIn("reserving wins", self.slbr("compare", "speed-trap:m=256", "--only", "lp-greedy,list").stdout)

    def test_standard_input(self):
        self.assertEqual(self.json("smooth", "-", stdin=json.dumps(SMALL))["classes"][0]["speed"], 2)


main()
