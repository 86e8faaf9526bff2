"""slbr smooth and the LP planners, against the reference values."""
import csv
import io
import resource
import subprocess

from harness import SANITIZED, SLBR, Case, main, reference_cases

MEGABYTE = 1 << 20


def with_jobs(case):
    return {"machines": case["machines"], "jobs": [{"count": 50, "size": "exponential(1)"}]}


class Smooth(Case):
    def test_classes_match_the_reference(self):
        for case in reference_cases("smoothing.jsonl"):
            result = self.json("smooth", self.write("case.json", with_jobs(case)))
            self.assertEqual(result["classes"], case["classes"])
            self.assertTrue(result["properties_hold"])
            self.assertLessEqual(result["forward_factor"], 12)
            self.assertLessEqual(result["reverse_factor"], 1)

    def test_two_billion_pieces_fit_in_100_megabytes(self):
        if SANITIZED:
            self.skipTest("the sanitizer maps more than that")
        name = self.write("case.json", with_jobs(reference_cases("smoothing.jsonl")[-1]))
        planners = ["lp-greedy", "bicriteria", "adapt-lp", "all-classes", "one-class"]
        for command in [["smooth"]] + [["plan", "-a", planner] for planner in planners]:
            done = subprocess.run(
                [SLBR, *command, name, "--json"], cwd=self.folder, env=self.env, capture_output=True,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (100 * MEGABYTE,) * 2))
            self.assertEqual(done.returncode, 0, done.stderr)

    def test_idle_machines_are_reported(self):
        text = self.slbr("smooth", "cloud").stdout
        self.assertIn("12 of 32 machines", text)
        self.assertIn("too few to form a class: 20", text)

    def test_each_machine_is_listed_with_its_fate(self):
        speeds = [8, 4, 2, 2, 1, 0.5]
        name = self.write("case.json", with_jobs({"machines": [{"speed": s} for s in speeds]}))
        rows = list(csv.DictReader(io.StringIO(
            self.slbr("smooth", name, "--by-machine", "--csv").stdout)))
        self.assertEqual([(row["fate"], row["pieces"], row["stand_in_class"]) for row in rows],
                         [("whole", "1", "0"), ("split", "2", "0"), ("whole", "1", "1"),
                          ("whole", "1", "1"), ("too slow", "0", "0"), ("too slow", "0", "0")])
        self.refused(["smooth", name, "--by-machine", "--json"], "--csv", status=2)

    def test_people_count_classes_from_1_and_scripts_from_0(self):
        for family in "price", "lp-gap":
            self.assertRegex(self.slbr("smooth", family).stdout, r"real machines\n +1 .*\n +2 ")
            rows = csv.DictReader(io.StringIO(self.slbr("smooth", family, "--csv").stdout))
            self.assertEqual([row["class"] for row in rows], ["0", "1"])
            lines = self.slbr("smooth", family, "--by-machine").stdout.splitlines()[3:]
            self.assertGreater(len(lines), 16)
            for name, _, _, own, _, stand_in, _ in map(str.split, lines):
                self.assertEqual([name.partition("-")[0]] * 2, ["class" + own, "class" + stand_in])

    def test_thresholds_match_the_reference(self):
        for case in reference_cases("thresholds.jsonl"):
            name = self.write("case.json", case["instance"])
            for k, least in enumerate(case["t_star_by_k"], 1):
                plan = self.json("plan", name, "-a", "lp-greedy", "-k", k)
                self.assertGreaterEqual(plan["threshold"], least * (1 - 1e-5))
                self.assertLessEqual(plan["threshold"], least * 1.01)
                self.assertLessEqual(plan["infeasible_at"], least * (1 + 1e-5))


if __name__ == "__main__":
    main()
