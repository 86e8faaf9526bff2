"""lookahead, pull, and names in --only that carry settings."""
from harness import SANITIZED, Case, main, reference_cases

QUICK = "--samples 200 --budget 0.02".split()


def costs(comparison):
    return {row["name"]: row["makespan"]["mean"] for row in comparison["rows"]}


class Names(Case):
    def compare(self, only, *more):
        return self.json("compare", "random:m=6", "--only", only, *QUICK, *more)

    def test_a_k_of_its_own_gives_the_row_of_that_k(self):
        both = self.compare("list,uniform:k=3,uniform:k=1,online:on=chain,k=3,list")
        self.assertEqual(list(costs(both)), ["uniform:k=3", "uniform:k=1", "online:on=chain:k=3", "list"])
        self.assertEqual(both["best_plan"], 1)
        for name, k in (("uniform", 1), ("uniform", 3), ("online:on=chain", 3)):
            self.assertEqual(costs(both)[f"{name}:k={k}"], costs(self.compare(name, "-k", k))[name])

    def test_one_machine_a_job_leaves_a_policy_no_choice(self):
        found = costs(self.compare("mean-lpt,online:on=mean-lpt,lookahead:on=mean-lpt,pull:on=mean-lpt"))
        for cost in found.values():
            self.assertAlmostEqual(cost, found["mean-lpt"])

    def test_a_plan_from_a_file(self):
        self.slbr("plan", "random:m=6", "-a", "chain", "--csv", "-o", "plan.csv")
        policies = ("online", "lookahead", "pull")
        only = ",".join(f"{name}:on={plan}" for name in policies for plan in ("chain", "by-hand"))
        found = costs(self.compare(f"chain,{only}", "--reservation", "plan.csv"))
        self.assertEqual(found["by-hand"], found["chain"])
        for name in policies:
            self.assertEqual(found[f"{name}:on=by-hand"], found[f"{name}:on=chain"])
        free = costs(self.compare("lookahead,lookahead:on=by-hand,online:on=by-hand,pull:on=by-hand", "--reservation", "all"))
        self.assertEqual(free["lookahead:on=by-hand"], free["lookahead"])

    def test_wrong_names(self):
        for name, cause in (("uniform:k=0", "whole number"), ("uniform:k=2x", "whole number"), ("uniform:", "expected k=K"),
                            ("uniform:k=1:k=2", "twice"), ("list:k=2", "does not depend on k"),
                            ("list:on=uniform", "any reservation"), ("online:on=optimise", "did you mean"),
                            ("lookahed:k=1", '"lookahead"'), ("online:on=by-hand", "--reservation"),
                            (",".join(f"uniform:k={k}" for k in range(1, 40)), "at most")):
            self.refused(["compare", "balls", "--only", name], cause, status=2)

    def test_completion_goes_on_after_a_comma(self):
        self.assertEqual(self.slbr("--complete", "compare", "--only", "pull,loo").stdout, "pull,lookahead\n")

    def test_a_sweep_over_k_has_both_curves(self):
        points = [costs(point) for point in self.json("sweep", "coins:m=3", "--vary", "k=1..3", *QUICK)["points"]]
        within = "lookahead:on=optimize"
        self.assertAlmostEqual(points[0][within], points[0]["optimize"])
        self.assertLess(points[1]["optimize"], points[1][within])
        self.assertLess(points[1][within], points[0][within])
        self.assertAlmostEqual(points[2][within], points[2]["lookahead"], delta=0.02)


class Lookahead(Case):
    def test_threads_change_nothing(self):
        command = "compare", "firm", "--only", "lookahead,lookahead:on=uniform,pull:on=uniform", "--redraw", *QUICK
        self.assertEqual(self.json(*command, "--threads", 1)["rows"], self.json(*command, "--threads", 3)["rows"])

    def test_jobs_that_never_come_and_many_speeds(self):
        for jobs in ([{"size": "0"}] * 12, [{"size": f"pareto({1 + job},1.5)"} for job in range(60)]):
            name = self.write("i.json", {"machines": [{"speed": 1.1 ** i} for i in range(50)], "jobs": jobs})
            found = costs(self.json("compare", name, "--only", "list,lookahead,lookahead:on=chain,pull:on=chain", *QUICK))
            self.assertLessEqual(found["lookahead"], 1.05 * found["list"])

    def test_near_the_best_policy(self):
        ratios = [costs(self.json("compare", self.write("i.json", case["instance"]), "--only", "lookahead",
                                  "--samples", 20000))["lookahead"] / case["adaptive"]
                  for case in reference_cases("exact.jsonl")]
        self.assertLessEqual(sum(ratios) / len(ratios), 1.01)

    def test_fixed_sizes_are_solved_beforehand(self):
        name = self.write("i.json", {"machines": 2, "jobs": [{"count": 2, "size": "3"}, {"count": 3, "size": "2"}]})
        self.assertEqual(costs(self.json("compare", name, "--only", "sorted-list,lookahead", *QUICK)),
                         {"sorted-list": 7, "lookahead": 6})

    def test_it_beats_the_lists_on_unequal_speeds(self):
        if SANITIZED:
            self.skipTest("slow under the sanitizers")
        comparison = self.json("compare", "firm", "--only", "sorted-list,lookahead")
        self.assertLess(costs(comparison)["lookahead"], 0.92 * costs(comparison)["sorted-list"])


class Pull(Case):
    def test_it_never_stands_for_the_best_policy(self):
        comparison = self.json("compare", "coins", "--only", "uniform,online,pull:on=uniform", *QUICK)
        found = costs(comparison)
        self.assertLess(found["pull:on=uniform"], found["online"])
        self.assertEqual(comparison["rows"][comparison["best_policy"]]["name"], "online")
        self.assertAlmostEqual(comparison["adaptivity_gap"]["mean"], found["online"] / found["uniform"])
        # On coins the best policy is known exactly; on a fleet with no such formula it is the best that ran.
        comparison = self.json("compare", "weighted", "--only", "uniform,online,pull:on=uniform", *QUICK)
        found = costs(comparison)
        adaptive = comparison["optima"][3]
        self.assertLess(found["pull:on=uniform"], adaptive["found"])
        self.assertAlmostEqual(comparison["gaps"]["reserved_over_adaptive"]["found"], found["uniform"] / adaptive["found"])

    def test_backtest_target(self):
        if SANITIZED:
            self.skipTest("slow under the sanitizers")
        rows = self.json("backtest", self.real_data("histories/iofrol.csv"), "--job", "Name", "--size", "Duration",
                         "--period", "Cycle", "--machines", 8, "--only", "pull")["rows"]
        self.assertLessEqual(rows[0]["ratio"]["mean"], 1.17)


main()
