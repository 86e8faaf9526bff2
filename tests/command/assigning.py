"""The day's assignment: new jobs, jobs left out, sizes in any format, and even loads."""
import random
from collections import Counter

from harness import Case, main

HISTORY = {"t_a": 10, "t_b": 8, "t_gone": 6}


class Daily(Case):
    def plan(self, history, machines, *flags):
        """Imports and plans, and returns the command that assigns, without its sizes."""
        self.slbr("import", self.write("history", history), "--machines", machines, "-o", "i.json")
        self.slbr("plan", "i.json", *flags, "-o", "plan.json")
        return ["assign", "i.json", "--reservation", "plan.json", "--sizes"]

    def test_a_new_job_is_placed_only_when_asked(self):
        assign = [*self.plan(HISTORY, 2), self.write("today.csv", "job,size\nt_a,11\nt_b,7\nt_new,5\n")]
        self.refused(assign, "today.csv", "line 4", "t_new", "--new-jobs")
        answer = self.json(*assign, "--new-jobs")
        self.assertEqual((answer["new_jobs"], answer["new_reservation"], answer["makespan"]), (["t_new"], [[0, 1]], 12))
        self.assertEqual(answer["assignment"][3], answer["assignment"][1])
        self.assertIn("1 new job (t_new)", self.slbr(*assign, "--new-jobs").stdout)
        self.assertIn("\nt_new,m", self.slbr(*assign, "--new-jobs", "--csv").stdout)

    def test_a_new_job_keeps_its_machines_whatever_else_runs(self):
        assign = self.plan(HISTORY, 50)
        alone = self.json(*assign, self.write("a.json", {"caf\u00e9": 1}), "--new-jobs")
        among = self.json(*assign, self.write("b.json", {"x": 3, "t_a": 1, "cafe\u0301": 9}), "--new-jobs")
        self.assertEqual(alone["new_reservation"][0], among["new_reservation"][1])

    def test_new_jobs_beside_scenarios_and_groups(self):
        self.write("s.csv", "j1,2\nnew,3\n")
        for family in "correlated", "balls:m=3":
            answer = self.json("assign", family, "--reservation", "all", "--sizes", "s.csv", "--new-jobs")
            self.assertEqual((answer["new_jobs"][-1], answer["makespan"]), ("new", 3))

    def test_jobs_left_out_are_counted(self):
        assign = [*self.plan(HISTORY, 2), self.write("today.csv", "job,size\nt_a,11\nt_b,7\n")]
        self.assertIn("1 job left out of the sizes (t_gone)", self.slbr(*assign).stdout)
        self.assertIn("1 job left out", self.slbr(*assign, "--csv").stderr)
        self.assertEqual(self.json(*assign)["left_out"], 1)

    def test_sizes_in_any_format_of_history(self):
        assign = self.plan({"c.a": 10, "c.b": 8, "sizes": 6}, 1)
        junit = '<testsuite><testcase classname="c" name="a" time="11"/><testcase classname="c" name="b" time="7"/></testsuite>'
        for content, *flags in (({"c.a": 11, "c.b": 7},), ({"sizes": 18},), ([["c.a", 18]],), (junit,),
                                ("day,job,size\n5,c.a,4\n5,c.b,7\n5,c.a,7\n",),
                                ("job,size\nc.a,18\nc.b,5\n", "--where", "job=c.a"),
                                ("x;y;z\n18;c.a;1\n", "--job", "y", "--size", "x"),
                                ("JobID|JobName|State|Elapsed\n1|c.a|COMPLETED|00:00:18\n1.batch|batch|COMPLETED|00:00:18\n",)):
            with self.subTest(content):
                self.assertEqual(self.json(*assign, self.write("today", content), *flags)["makespan"], 18)
        self.refused([*assign, self.write("two.csv", "day,job,size\n1,c.a,4\n2,c.a,7\n")], "two.csv", "2 periods")
        done = self.slbr(*assign, self.write("night.csv", "day,job,size\n1,c.a,11\n2,c.b,7\n"))
        self.assertIn("Makespan 18", done.stdout)
        self.assertIn("2 periods", done.stderr)

    def test_a_folder_of_reports_in_another_unit(self):
        self.write("i.json", {"unit": "ms", "machines": 1, "jobs": [{"name": name, "size": 1} for name in ("c.a", "c.b")]})
        (self.folder / "reports").mkdir()
        for name in "ab":
            self.write(f"reports/{name}.xml", f'<testsuite><testcase classname="c" name="{name}" time="1.5"/></testsuite>')
        self.assertEqual(self.json("assign", "i.json", "--reservation", "all", "--sizes", "reports")["makespan"], 3000)

    def test_two_columns_in_another_unit(self):
        self.write("i.json", {"unit": "min", "machines": 1, "jobs": [{"name": "a", "size": 1}]})
        for text in ("job,seconds\na,120", "job,duration_ms\na,120000", "ms,job\n120000,a", "job,time (h)\na,2min", "a,0:02:00",
                     "a,120s", "job,size\na,2"):
            self.assertEqual(self.json("assign", "i.json", "--reservation", "all", "--sizes", self.write("t", text))["makespan"], 2, text)

    def test_dates_are_no_sizes(self):
        assign = self.plan(HISTORY, 2)
        for text in "job,time\nt_a,1709287200\n", "job,time,latency\nt_a,1709287200,3\n":
            self.refused([*assign, self.write("today.csv", text)], "today.csv", "dates", "--size")
        self.assertIn("times of day", self.slbr(*assign, self.write("today.csv", "job,time\nt_a,09:15:00\n")).stderr)

    def test_one_long_job_leaves_no_machine_empty(self):
        sizes = {"a": 100, **dict.fromkeys("bcdefgh", 1)}
        for k in 1, 2:
            answer = self.json(*self.plan(sizes, 4, "-k", k), "history")
            self.assertEqual(sorted(Counter(answer["assignment"]).values()), [1, 2, 2, 3])

    def test_jobs_without_a_size_are_spread(self):
        assign = self.plan({f"t{job:02}": 5 for job in range(40)}, 4)
        for reservation in "plan.json", "all":
            assign[3] = reservation
            counts = Counter(self.json(*assign, self.write("today.csv", "job,size\nt00,5\n"))["assignment"])
            self.assertEqual(len(counts), 4)
            self.assertLessEqual(max(counts.values()), 11)

    def test_planning_once_and_assigning_daily_gives_the_backtest(self):
        """Each day adds a job. There are few enough for every assignment to be proved optimal."""
        draw = random.Random(5)
        days = [{f"t{job}": draw.randint(1, 60) for job in range(5 + day) if draw.random() < 0.8} for day in range(12)]

        def table(chosen):
            return "day,job,size\n" + "".join(f"{day},{job},{size}\n" for day in chosen for job, size in days[day].items())

        for planner, k in ("optimize", 2), ("optimize", 1), ("uniform", 2), ("lp-greedy", 2):
            with self.subTest(planner=planner, k=k):
                flags = "-k", k, "--budget", 0.05
                backtest = self.json("backtest", self.write("all.csv", table(range(12))), "--machines", "1x2,4x1",
                                     "--train", 0.5, "--only", planner, *flags)
                assign = self.plan(table(range(6)), "1x2,4x1", "-a", planner, *flags)
                daily = [self.json(*assign, self.write("today.csv", table([day])), "--new-jobs") for day in range(6, 12)]
                self.assertAlmostEqual(sum(day["makespan"] for day in daily) / 6, backtest["rows"][0]["makespan"]["mean"])
                unseen = sum(sizes[job] for sizes, day in zip(days[6:], daily) for job in day["new_jobs"])
                self.assertGreater(unseen, 0)
                self.assertAlmostEqual(backtest["unseen_share"], unseen / sum(sum(day.values()) for day in days[6:]))


main()
