"""optimize, backtest, tradeoff, and sweeps in shards."""
import random
import shlex
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

from harness import REFERENCE, SANITIZED, SLBR, Case, main, reference_cases

SWEEP = "sweep coins --vary m=4,6,8,10,12 --only uniform,list --samples 50".split()


def costs(comparison):
    return {row["name"]: row["makespan"]["mean"] for row in comparison["rows"]}


class Optimize(Case):
    def setUp(self):
        super().setUp()
        if SANITIZED:
            self.skipTest("slow under the sanitizers")

    def test_targets(self):
        for instance, target, omniscient in (("firm", 1.18, 5.32), ("cloud", 1.04, 16.34),
                                             (REFERENCE / "identical.json", 1.07, 5.87),
                                             ("speed-trap:m=64", 1.03, 1.40)):
            with self.subTest(instance):
                plan, best = self.json("compare", instance, "--only", "optimize,omniscient", "--samples", 5000)["rows"]
                self.assertLessEqual(plan["ratio"]["mean"], target)
                self.assertLessEqual(best["makespan"]["ci95"][0], omniscient)

    def test_backtest_target(self):
        rows = self.json("backtest", self.real_data("histories/iofrol.csv"), "--job", "Name", "--size", "Duration",
                         "--period", "Cycle", "--machines", 8, "--only", "optimize")["rows"]
        self.assertLessEqual(rows[0]["ratio"]["mean"], 1.04)

    def test_near_the_exact_optimum(self):
        for case in reference_cases("exact.jsonl"):
            name = self.write("i.json", case["instance"])
            for k, optimum in enumerate(case["opt_k"], 1):
                found = costs(self.json("compare", name, "-k", k, "--only", "optimize", "--samples", 100000))
                self.assertLessEqual(found["optimize"], 1.01 * optimum, (case, k))


class Backtest(Case):
    def history(self, late):
        """Ten builds, of which the last three have the sizes that `late` gives."""
        rows = [f"t{job},{late(job, build) if build >= 7 else 1 + job * (build + job) % 7},{build}\n"
                for build in range(10) for job in range(12)]
        return self.write("h.csv", "job,size,build\n" + "".join(rows))

    def test_replayed_sizes_do_not_reach_the_planners(self):
        """With the plans unchanged, a mix of periods costs the same mix of their costs."""
        def replay(*days):
            name = self.history(lambda job, build: days[build - 7](job))
            rows = self.json("backtest", name, "--machines", 4, "--budget", 0.1)["rows"]
            return {row["name"]: row["makespan"]["mean"] for row in rows if row["kind"] == "planner"}

        rising, falling = (lambda job: 1 + job * job), (lambda job: 500 - 41 * job)
        first, second = replay(rising, rising, rising), replay(falling, falling, falling)
        mixed = replay(rising, falling, rising)
        self.assertIn("optimize", mixed)
        for name, cost in mixed.items():
            self.assertAlmostEqual(cost, (2 * first[name] + second[name]) / 3, msg=name)

    def newcomers(self, listed_early=()):
        """One old job for 40 days, then 40 days of eight jobs that are new each day."""
        rows = [f"{day},old,1\n" for day in range(1, 41)] + [f"1,{name},0\n" for name in listed_early]
        rows += [f"{day},new{day}_{job},10\n" for day in range(41, 81) for job in range(8)]
        return self.json("backtest", self.write("h.csv", "day,job,size\n" + "".join(rows)), "--machines", 8,
                         "--train", 0.5, "-k", 1, "--period", "day", "--budget", 0.1)

    def test_the_order_of_unseen_jobs_does_not_reach_the_planners(self):
        names = [f"new{day}_{job}" for day in range(41, 81) for job in range(8)]
        random.Random(1).shuffle(names)
        in_order, shuffled = self.newcomers(), self.newcomers(names)
        self.assertEqual(costs(in_order), costs(shuffled))
        self.assertEqual(in_order["unseen_share"], 1)
        # Eight balls in eight bins: the fullest holds 2.597 on average, and 40 days have an error of 0.11.
        self.assertAlmostEqual(costs(in_order)["optimize"] / 10, 2.597, delta=0.35)

    def test_the_later_periods_are_the_samples(self):
        answer = self.json("backtest", self.history(lambda job, build: 5), "--machines", 4, "--only", "omniscient")
        row = answer["rows"][0]
        self.assertEqual((answer["samples"], row["makespan"]["mean"], row["p95"]["mean"]), (3, 15, 15))


class Sweeps(Case):
    def test_what_k_buys(self):
        answer = self.json("tradeoff", "coins:m=4", "--samples", 400, "--budget", 0.1, "--within", "10%")
        self.assertEqual(answer["smallest_k"], 2)

    def test_a_point_is_a_comparison(self):
        self.assertEqual(self.json(*SWEEP)["points"][2]["rows"],
                         self.json("compare", "coins:m=8", *SWEEP[4:])["rows"])

    def test_plots_are_well_formed_whatever_the_names(self):
        name = self.write("i.json", {"name": '<&"\x01]]>', "machines": 2, "jobs": [{"count": 3, "size": 1}]})
        for command in ["compare", name], ["sweep", name, "--vary", "k=1..2"]:
            picture = ElementTree.fromstring(self.slbr(*command, "--only", "chain", "--svg").stdout)
            self.assertIn('<&"', "".join(picture.itertext()))

    def test_merge_names_what_is_wrong(self):
        for part in 1, 2, 3:
            self.slbr(*SWEEP, "--shard", f"{part}/3", "-o", f"{part}.json")
        self.slbr(*SWEEP, "--shard", "2/3", "--seed", 2, "-o", "other.json")
        self.refused(["merge", "1.json", "3.json"], "missing", "2/3")
        self.refused(["merge", "1.json", "2.json", "3.json", "2.json"], "repeated", "2/3")
        self.refused(["merge", "1.json", "other.json", "3.json"], "other.json", "another run")

    def test_gnu_parallel_with_a_shard_killed_and_rerun(self):
        if not shutil.which("parallel"):
            self.skipTest("GNU Parallel is not installed")
        # The first time, part 2 is given far more to do, and is killed at it.
        shard = shlex.join([SLBR, *SWEEP]) + " --shard {}/3 -o part{}.json"
        slow = shard.replace("--samples 50", "--samples 5000000")
        job = f"if [ {{}} = 2 ] && mkdir tried; then timeout -s KILL 0.3 {slow}; else {shard}; fi"
        command = ["parallel", "--joblog", "log", "--resume-failed", job, ":::", "1", "2", "3"]

        def run():
            return subprocess.run(command, cwd=self.folder, env=self.env, capture_output=True).returncode

        self.assertEqual(run(), 1)
        self.refused(["merge", *self.folder.glob("part*.json")], "2/3")
        self.assertEqual(run(), 0)
        for form in [], ["--json"], ["--csv"]:
            self.assertEqual(self.slbr("merge", *self.folder.glob("part*.json"), *form).stdout,
                             self.slbr(*SWEEP, *form).stdout)
        self.assertEqual(len(self.json("import", "log", "--machines", 2)["jobs"]), 3)


main()
