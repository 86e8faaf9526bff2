"""`explain` and `lp`. The rows are added up again here, from the paper's definitions."""
import random
import shutil
import subprocess
import xml.dom.minidom

import harness

SLACK = 1e-6


def some_instance(seed):
    """Two-valued jobs on three or four classes, of which the LP often splits some."""
    dice = random.Random(seed)
    fleet = dice.choice([[(1, 4), (2, 2), (8, 1)], [(1, 10), (2, 4), (7, 2), (2, 1)],
                         [(1, 8), (2, 4), (8, 2), (32, 1)]])
    laws, jobs = [], []
    for _ in range(dice.choice([5, 8, 8, 300])):
        small, large, chance = dice.uniform(0, 4), dice.uniform(4, 30), dice.choice([0.1, 0.25, 0.5])
        count = dice.choice([1, 1, 1 + seed % 3 * 3])
        laws += [[(small, 1 - chance), (large, chance)]] * count
        jobs.append({"count": count, "size": f"discrete({small!r}:{1 - chance},{large!r}:{chance})"})
    return {"machines": [{"count": count, "speed": speed} for count, speed in fleet], "jobs": jobs}, laws


def rows_of(shares, laws, classes, t, alone):
    """Each class's row and the exceptional one, where 1 is full. `alone` is the rounding's form."""
    powers = [each["speed"] * each["count"] for each in classes]
    rows = [0.0] * (len(classes) + 1)
    for share in shares:
        for size, chance in laws[share["job"]]:
            mass = share["share"] * chance * size / t
            able = [index for index in share["classes"] if size < t * classes[index]["speed"]]
            if not able:
                rows[-1] += mass / classes[min(share["classes"])]["speed"]
            if alone and able:
                rows[max(able)] += mass / powers[max(able)]
            for index in range(max(able, default=0), 0 if alone else len(classes)):
                rows[index] += mass / sum(powers[:index + 1])
    return rows


class Explaining(harness.Case):
    def settings(self, count):
        for seed in range(count):
            instance, laws = some_instance(seed)
            flags = [("-k", 1), ("-k", 2), ("-a", "adapt-lp"), ("-a", "bicriteria", "-k", 1)][seed % 4]
            yield self.write("i.json", instance), laws, flags

    def check_rounding(self, steps, laws, classes, t, adaptive):
        start = rows_of(steps[0]["shares"], laws, classes, t, True)
        support = {(share["job"], *share["classes"]) for share in steps[0]["shares"]}
        for step in steps:
            totals = [0.0] * len(laws)
            for share in step["shares"]:
                totals[share["job"]] += share["share"]
                self.assertGreater(share["share"], 0)
                self.assertIn((share["job"], *share["classes"]), support)
            self.assertLess(max(abs(total - 1) for total in totals), SLACK)
            rows = rows_of(step["shares"], laws, classes, t, adaptive or step["own_rows"])
            for fill, before, shown in zip(rows, start, step["rows"]):
                self.assertAlmostEqual(fill, shown["fill"], delta=SLACK)
                self.assertLessEqual(shown["limit"], (before if step["own_rows"] else 1) + SLACK)
                self.assertLessEqual(fill - SLACK, shown["limit"] if shown["in_force"]
                                     else before + (1 if adaptive else 2))
            if "still split" in step["text"]:
                split = {share["job"] for share in step["shares"] if share["share"] < 1}
                self.assertLessEqual(len(split), sum(row["in_force"] and row["fill"] > row["limit"] - SLACK
                                                     for row in step["rows"][:-1]))

    def test_each_point_keeps_its_rows_and_the_last_is_the_plan(self):
        dropped = 0
        for file, laws, flags in self.settings(24 if harness.SANITIZED else 80):
            plan = self.json("plan", file, "-a", "lp-greedy", *flags)
            steps = self.json("explain", file, *flags)["steps"]
            search = [step for step in steps if step["stage"] == "search"]
            self.assertEqual(min(step["t"] for step in search if step["feasible"]), plan["threshold"])
            self.assertEqual(max(step["t"] for step in search if not step["feasible"]), plan["infeasible_at"])
            for step in search:
                if step["feasible"] or "adapt-lp" not in flags:
                    self.assertEqual(max(row["fill"] for row in step["rows"]) <= 1 + 1e-9, step["feasible"])
            rounding = [step for step in steps if step["stage"] == "round"]
            self.check_rounding(rounding, laws, self.json("smooth", file)["classes"], plan["threshold"],
                                "adapt-lp" in flags)
            self.assertEqual(rounding[-1]["shares"], [{"job": job, "classes": classes, "share": 1}
                                                      for job, classes in enumerate(plan["classes_reserved"])])
            dropped += not all(row["in_force"] for row in rounding[-1]["rows"])
        self.assertGreater(dropped, 3)

    def check_solver(self, is_feasible):
        for file, _, flags in self.settings(16):
            plan = self.json("plan", file, "-a", "lp-greedy", *flags)
            self.slbr("lp", file, *flags, "-o", "yes.lp")
            self.slbr("lp", file, *flags, "--at", repr(plan["infeasible_at"]), "-o", "no.lp")
            self.assertEqual((is_feasible("yes.lp"), is_feasible("no.lp")), (True, False))

    def verdict(self, command, yes, no):
        said = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=60).stdout
        self.assertRegex(said, f"{yes}|{no}")
        return yes in said

    def test_glpsol_agrees(self):
        self.check_solver(lambda file: self.verdict(["glpsol", "--nopresol", "--lp", file],
                                                    "OPTIMAL", "NO (PRIMAL )?FEASIBLE SOLUTION"))

    def test_highs_agrees(self):
        if not shutil.which("highs"):
            self.skipTest("highs is not on the PATH")
        self.check_solver(lambda file: self.verdict(["highs", file], ": Optimal", ": Infeasible"))

    def test_the_worked_example_has_every_kind_of_step(self):
        steps = self.json("explain", "worked", "--sample", 0)["steps"]
        self.assertEqual(list(dict.fromkeys(step["stage"] for step in steps)),
                         ["smooth", "search", "round", "machines", "split", "assign"])
        text = " ".join(step["text"] for step in steps)
        for words in "Why not less?", "Only a mix", "is dropped", "Why must rounding end?":
            self.assertIn(words, text)
        for words in 'No more of C fits "in class 1", nor of F "in class 2"', "26 / speed 10 adds 2.6":
            self.assertIn(words, text)
        costs = {row["name"]: row["makespan"]["mean"] for row in
                 self.json("compare", "worked", "--only", "lp-greedy,uniform,by-speed", "--redraw")["rows"]}
        self.assertLess(costs["lp-greedy"], min(costs["uniform"], costs["by-speed"]))

    def test_the_day_is_that_of_assign(self):
        self.slbr("plan", "firm", "-a", "bicriteria", "--json", "-o", "plan.json")
        day = self.json("assign", "firm", "--reservation", "plan.json", "--sample", 3)
        last = self.json("explain", "firm", "-a", "bicriteria", "--sample", 3)["steps"][-1]
        self.assertIn(f"The makespan is {day['makespan']:.3g},", last["text"])

    def test_a_trivial_step_says_why(self):
        nothing = self.write("0.json", {"machines": [{"count": 2}], "jobs": [{"count": 3, "size": "0"}]})
        for arguments, why in ((["coins"], "only one class"), (["worked", "-k", 3], "all the classes"),
                               (["coins"], f"So t = {self.json('explain', 'coins')['threshold']:.5g}."),
                               (["coins", "--sample", 0], "whatever k is"),
                               ([nothing, "--sample", 0], "every size is 0")):
            self.assertIn(why, " ".join(self.slbr("explain", *arguments).stdout.split()))
        for planner in "uniform", "all-classes", "mean-lpt":
            self.assertEqual(self.json("explain", "firm", "-a", planner, "--sample", 0)["steps"][-1]["stage"], "assign")
        self.slbr("explain", "hot-experts", "-a", "uniform", "--sample", 0)

    def test_the_film_has_a_frame_for_each_step_in_any_locale(self):
        film = self.slbr("explain", "worked", "--svg").stdout
        frames = xml.dom.minidom.parseString(film).getElementsByTagName("animate")
        self.assertEqual(len(frames), len(self.json("explain", "worked")["steps"]))
        self.assertIn(">Why<", film)
        self.env["LANG"] = "C"
        self.assertEqual(self.slbr("explain", "worked", "--svg").stdout, film)

    def test_refusals(self):
        self.refused(["lp", "random:m=1000,n=2000000"], "too large to write", "2,000,000 jobs")
        self.refused(["lp", "firm", "-a", "uniform"], "solves no LP", status=2)
        self.refused(["lp", "firm", "--at", 0], "--at", status=2)
        self.refused(["explain", "restricted"], "does not apply")


if __name__ == "__main__":
    harness.main()
