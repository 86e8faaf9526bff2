"""exact: each side alone, the gaps, the tree, and what is saved of them."""
from harness import Case, main

TRAP = "speed-trap:m=3,n=5"


class Exact(Case):
    def test_the_gaps_are_the_papers_ratios(self):
        for k, winner in (1, "adapt"), (2, "reserve"):
            answer = self.json("exact", TRAP, "-k", k)
            opt, adaptive = answer["opt_k"], answer["adaptive"]
            for name, ratio in ("price", opt[k - 1] / opt[-1]), ("adaptivity", opt[0] / adaptive), \
                               ("reserved_over_adaptive", opt[k - 1] / adaptive):
                for end in "found", "low", "high":
                    self.assertAlmostEqual(answer["gaps"][name][end], ratio, delta=1e-9)
            self.assertEqual(answer["winner"], winner)
            self.assertEqual(answer["adaptive_k"][::3], [opt[0], adaptive])

    def test_one_side_is_solved_alone_and_saved(self):
        both = self.json("exact", TRAP)
        cases = [([TRAP, "--only", "adaptive"], None, both["adaptive"], None),
                 ([TRAP, "--only", "reservations"], both["opt_k"], None, None),
                 (["coins:m=5"], None, self.json("exact", "coins:m=5", "--only", "adaptive")["adaptive"], "reservations")]
        for number, (given, *expected) in enumerate(cases):
            answer = self.json("exact", *given, "--save", f"s{number}")
            self.assertEqual([answer["opt_k"], answer["adaptive"], answer["out_of_reach"]], expected)
            self.assertEqual(answer["winner"], "undecided")
            self.assertEqual(self.json("sessions", "show", f"s{number}")["results"][0]["value"], answer)
            self.assertNotIn("nan", self.slbr("exact", *given).stdout + self.slbr("exact", *given, "--csv").stdout)
        self.assertIn("The best reservations are out of reach", " ".join(self.slbr("exact", "coins:m=5").stdout.split()))
        self.refused(["exact", "coins:m=5", "--only", "reservations"], "too many reservations")

    def test_the_tree_costs_the_optimum(self):
        answer = self.json("exact", TRAP, "--tree")
        speeds = [3 ** .5, 1, 1, 1]
        outcomes = {.6: .8, .6 + 3 ** .5: .2}

        def cost(node, work):
            total = 0
            for size, chance in outcomes.items():
                after = [load + size * (machine == node["machine"]) for machine, load in enumerate(work)]
                nexts = [answer["tree"][branch["next"]] for branch in node["branches"]
                         if any(abs(size - listed) < 1e-9 for listed in branch["sizes"])]
                total += chance * (cost(*nexts, after) if nexts else max(w / s for w, s in zip(after, speeds)))
            return total

        self.assertAlmostEqual(cost(answer["tree"][0], [0] * 4), answer["adaptive"], delta=1e-9)
        self.assertIn("if j0 is 0.6 (80%): j1 on ", self.slbr("exact", TRAP, "--tree").stdout)

    def test_the_optima_play_only_where_they_are_named_and_in_reach(self):
        optima = self.json("exact", TRAP)
        rows = self.json("compare", TRAP, "--only", "exact,exact-policy", "--samples", 20000)["rows"]
        for row, cost in zip(rows, (optima["opt_k"][1], optima["adaptive"]), strict=True):
            low, high = row["makespan"]["ci95"]
            self.assertAlmostEqual(row["makespan"]["mean"], cost, delta=high - low)
        usual = [row["name"] for row in self.json("compare", TRAP, "--samples", 10)["rows"]]
        self.assertFalse({"exact", "exact-policy"} & set(usual))
        self.assertEqual(self.json("plan", TRAP, "-a", "exact", "--save", "best")["planner"], "exact")
        self.assertIn("exact", str(self.json("sessions", "show", "best")["plans"]))
        self.refused(["plan", "coins", "-a", "exact"], "too large to solve exactly")
        self.refused(["compare", "random:m=2,n=2", "--only", "exact-policy"], "infinitely many")

    def test_the_best_policy_goes_on_after_a_size_that_it_never_saw(self):
        periods = [[1 + (day > 6) * day, 2, day % 2] for day in range(10)]
        history = self.write("h.csv", "day,job,size\n" + "".join(
            f"{day},j{job},{size}\n" for day, sizes in enumerate(periods) for job, size in enumerate(sizes)))
        row = self.json("backtest", history, "--machines", 2, "--job", "job", "--size", "size", "--period", "day",
                        "--only", "exact-policy")["rows"][0]
        self.assertGreaterEqual(row["makespan"]["mean"], 9)
        self.assertLessEqual(row["makespan"]["mean"], 12)

    def test_a_tree_needs_the_policy_and_is_no_table(self):
        for other in ["--only", "reservations"], ["--csv"]:
            self.refused(["exact", TRAP, "--tree", *other], "--tree", status=2)


class UnderLimits(Case):
    def said(self, *arguments):
        return " ".join(self.slbr(*arguments).stdout.split())

    def test_slots_have_a_price_and_lift_k(self):
        given = ["reserve-wins", "--slots", 2]
        answer = self.json("exact", *given, "--save", "s")
        self.assertAlmostEqual(answer["omniscient"], self.json("exact", "reserve-wins")["opt_k"][-1])
        price = answer["opt_k"][-1] / answer["omniscient"]
        self.assertGreater(price, 1.01)
        self.assertEqual(self.json("sessions", "show", "s")["results"][0]["value"], answer)
        for command in ["exact"], ["compare", "--only", "chain,list", "--samples", 30]:
            text = self.said(*command, *given)
            self.assertIn(f"OPT_slots / omniscient: {price:.3f}", text)
            self.assertNotRegex(text, "(At|with) k=|OPT_3|OPT_m")

    def test_all_machines_are_no_plan_within_the_slots(self):
        answer = self.json("compare", "reserve-wins", "--slots", 1, "--reservation", "all", "--only", "chain", "--samples", 30)
        self.assertEqual(answer["rows"][answer["best_plan"]]["name"], "chain")

    def test_a_row_of_a_tiny_instance_has_its_exact_mean(self):
        """Two coins of size 1 on two machines: apart they cost 3/4, and nothing costs less."""
        coins = self.write("i.json", {"machines": 2, "jobs": [{"count": 2, "size": "bernoulli(0.5)"}]})
        command = "compare", coins, "--only", "uniform,mean-lpt,online,list", "--samples", 7
        rows = {row["name"]: row.get("exact_makespan", {}).get("mean") for row in self.json(*command)["rows"]}
        self.assertEqual(rows, {"uniform": 0.75, "mean-lpt": 0.75, "online": None, "list": 0.75})
        self.assertNotIn("exact_makespan", self.json(*command, "--redraw")["rows"][0])
        self.assertIn("over every outcome: uniform 0.75, mean-lpt 0.75, list 0.75.", self.said(*command))

    def test_a_notice_beside_json_stands_alone(self):
        self.assertRegex(self.slbr("plan", "firm", "-a", "lp-greedy", "--json").stderr, "guarantee: With .* That holds")
        even = "firm", "--divisible", "--split", "even", "--only", "chain", "--samples", 5, "--json"
        self.assertIn("limits: jobs split evenly.", self.slbr("compare", *even).stderr)

    def test_what_is_void_says_so(self):
        self.assertIn("guarantees are void", self.said("compare", "restricted", "--only", "uniform", "--samples", 5))
        self.assertIn("void here", self.said("smooth", "restricted"))
        self.assertNotIn("void", self.said("smooth", "firm"))
        self.assertIsNone(self.json("evaluate", "hot-experts", "--reservation", "all", "--samples", 5)["estimate"])

    def test_a_policy_with_nothing_to_decide_is_refused(self):
        even = ["reserve-wins", "--divisible", "--split", "even"]
        self.refused(["exact", *even, "--tree"], "divisible")
        self.refused(["compare", *even, "--only", "pull:on=chain"], "pull:on=chain", "split is even")
        self.assertNotIn(":on=", self.said("sweep", *even, "--vary", "k=1..2", "--samples", 5, "--budget", 0.001))


main()
