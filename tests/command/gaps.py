"""The paper's three ratios in comparisons: their values, their words, and their way through files."""
import gzip
import json
import math

from harness import SOURCE, Case, main

CI = SOURCE / "data" / "examples" / "synthetic-ci.csv"
NAMES = {"price", "adaptivity", "reserved_over_adaptive"}


def even_deal(m):
    """OPT_1 of coins: the mean of the largest of m independent binomial(m, 1/m) loads."""
    below = mean = 0
    for load in range(m):
        below += math.comb(m, load) * (1 / m) ** load * (1 - 1 / m) ** (m - load)
        mean += 1 - below ** m
    return mean


def omniscient(m):
    """OPT_m of coins, which the least loaded machine reaches too: the mean of ceil(heads / m)."""
    return sum(math.comb(m * m, heads) * (1 / m) ** heads * (1 - 1 / m) ** (m * m - heads) * -(-heads // m)
               for heads in range(2 * m + 1))


class Gaps(Case):
    def words(self, *arguments):
        return " ".join(self.slbr(*arguments).stdout.split())

    def assert_whole(self, comparison):
        self.assertEqual(comparison["gaps"].keys(), NAMES)
        for gap in comparison["gaps"].values():
            self.assertTrue(gap["low"] <= gap["found"] <= gap["high"], gap)
        contest = comparison["gaps"]["reserved_over_adaptive"]
        self.assertEqual(comparison["winner"],
                         "reserve" if contest["high"] < 1 else "adapt" if contest["low"] > 1 else "undecided")

    def test_the_adaptivity_gap_of_coins_grows(self):
        points = self.json("sweep", "coins", "--vary", "m=16,64", "--only", "uniform,list")["points"]
        for point, m in zip(points, (16, 64), strict=True):
            self.assert_whole(point)
            gap = point["gaps"]["adaptivity"]
            self.assertTrue(gap["low"] <= even_deal(m) / omniscient(m) <= gap["high"] < 1.1 * gap["low"], gap)
        self.assertLess(points[0]["gaps"]["adaptivity"]["high"], points[1]["gaps"]["adaptivity"]["low"])

    def test_the_released_key_is_still_a_ratio_of_two_rows(self):
        result = self.json("compare", "coins:m=64", "-k", 1, "--only", "mean-lpt,list")
        plan, policy = (result["rows"][result[best]]["makespan"]["mean"] for best in ("best_plan", "best_policy"))
        self.assertAlmostEqual(result["adaptivity_gap"]["mean"], policy / plan)
        self.assertEqual((result["winner"], result["gaps_confidence"]), ("adapt", 0.99))

    def test_only_the_bounds_make_a_winner(self):
        trap = self.words("compare", "speed-trap", "--only", "lp-greedy,list")
        self.assertIn("reserving wins", trap)
        self.assertIn("99% confidence", trap)
        firm = self.words("compare", "firm", "--only", "by-speed,sorted-list", "--samples", 200)
        self.assertIn("leads", firm)
        self.assertNotIn("wins", firm)

    def test_a_poor_planner_does_not_raise_the_price(self):
        result = self.json("compare", "speed-trap", "--only", "uniform")
        self.assertGreater(result["rows"][0]["ratio"]["mean"], 2)
        self.assertEqual(result["gaps"]["price"]["low"], 1)
        text = self.words("compare", "speed-trap", "--only", "uniform")
        self.assertRegex(text, r"Price of reservation, OPT_2 / OPT_m: 1.00 to [\d.]+ \(the best found give [\d.]+\)")
        self.assertNotIn("Adaptivity gap", text)

    def test_a_work_queue_does_not_stand_for_the_best_policy(self):
        result = self.json("compare", "firm", "-k", 24, "--only", "pull:on=uniform,list", "--samples", 100)
        costs = {row["name"].split(":")[0]: row["makespan"]["mean"] for row in result["rows"]}
        self.assertLess(costs["pull"], costs["list"])
        self.assertEqual(result["optima"][3]["found_by"], "list")

    def test_a_sweep_says_them_for_each_point(self):
        text = self.words("sweep", "coins", "--vary", "k=1,2", "--only", "uniform,list", "--samples", 200)
        self.assertRegex(text, r"k=1. Price of reservation, OPT_1 .* adapting wins. k=2. Price of reservation, OPT_2")

    def test_with_fixed_sizes_there_is_no_gap(self):
        result = self.json("compare", "balls", "--only", "uniform,list", "--samples", 1)
        self.assertEqual(result["gaps"], dict.fromkeys(NAMES, {"found": 1, "low": 1, "high": 1}))
        self.assertEqual(result["gaps_rest_on"], "proof")

    def test_reserving_is_proved_to_win_on_ordinary_fleets(self):
        for family, least in ("firm", 6.7), ("cloud", 20.1), ("random", 4.1):
            result = self.json("compare", family, "--only", "optimize", "--budget", 0.2)
            adaptive = result["optima"][3]
            self.assertEqual((result["winner"], result["gaps_rest_on"], adaptive["low_by"]),
                             ("reserve", "samples", "supermartingale"))
            self.assertGreater(result["adaptive_lower_bound"], least)
            self.assertEqual(adaptive["low"], result["adaptive_lower_bound"])
            curves = result["quantiles"]
            self.assertLess(curves["any_policy"][10], curves["adaptive"][10])
            self.assertGreater(curves["any_policy"][10], curves["reserved"][10])

    def test_adapting_is_proved_to_win_on_coins(self):
        result = self.json("compare", "coins", "--only", "uniform,list")
        self.assertEqual((result["winner"], result["optima"][1]["low_by"]), ("adapt", "unreached-machines"))
        self.assertAlmostEqual(result["optima"][3]["high"], omniscient(16), places=3)

    def test_an_open_verdict_names_the_loose_bound(self):
        self.assertIn("loose bound is the lower one on the best reservation",
                      self.words("compare", "firm", "--only", "by-speed,sorted-list", "--samples", 200))

    def test_sizes_whose_squares_underflow_are_still_random(self):
        jobs = [{"size": f"{1e-170 * (1 + i / 100)}*bernoulli(0.001)"} for i in range(40)]
        for instance, truth in (({"machines": 1, "jobs": jobs}, 4.78e-172),
                                ({"machines": 2, "jobs": [{"size": "exponential(1e-170)", "count": 2}]}, 1.5e-170),
                                ({"machines": 2, "jobs": [{"size": "1e-170*exponential(1)", "count": 2}]}, 1.5e-170)):
            result = self.json("compare", self.write("i.json", instance), "--only", "mean-lpt,list", "--samples", 200)
            self.assertLessEqual(result["adaptive_lower_bound"], truth * 1.000001)
            self.assertNotIn("fixed", result["warning"])
            self.assertNotIn("exact", [optimum["low_by"] for optimum in result["optima"]])

    def test_one_sample_bounds_nothing_from_above(self):
        result = self.json("compare", "firm", "--only", "uniform,list", "--samples", 1)
        self.assertEqual([gap["high"] for gap in result["gaps"].values()], [None] * 3)
        self.assertEqual((result["winner"], result["gaps_rest_on"]), ("undecided", "doubted_samples"))

    def test_what_the_samples_miss_is_bounded_by_the_laws(self):
        rare = self.write("i.json", {"machines": 6, "jobs": [{"size": "1+1e12*bernoulli(1e-8)", "count": 40}]})
        result = self.json("compare", rare, "--only", "chain,list", "--samples", 50)
        for optimum in result["optima"]:  # each is 40 x 1e12 x 1e-8, and at most 7 more
            self.assertTrue(optimum["low"] <= 400007 and 399999 <= optimum["high"] < 410000, optimum)
        self.assertEqual(result["winner"], "undecided")
        self.assertNotIn("tie", self.words("compare", rare, "--only", "chain,list", "--samples", 50))

    def test_a_rare_size_is_judged_against_the_paired_interval(self):
        rare = self.write("i.json", {"machines": [{"speed": 3}, {"speed": 1}, {"speed": 8}],
                                     "jobs": [{"size": "discrete(1:0.999,301:0.001)", "count": 10}, {"size": 3, "count": 2}]})
        command = "compare", rare, "-k", 1, "--seed", 38, "--only", "optimize,list"
        result = self.json(*command)
        self.assertGreater(result["gaps"]["price"]["high"], 1.1148)
        self.assertIn("rare size", result["warning"])
        self.assertEqual(result["optima"][0]["found"], result["rows"][0]["makespan"]["mean"])
        self.assertIn("optimize on lucky samples, but at least 1.92", self.words(*command))

    def test_an_exact_value_overrules_the_samples(self):
        near_tie = self.write("i.json", {
            "machines": [{"name": "a", "speed": 20}, {"name": "b", "speed": 2}, {"speed": 8}],
            "jobs": [{"size": "discrete(1:0.999,3:0.001)", "only": ["a", "b"], "count": 12},
                     {"size": "discrete(2:0.1,7:0.9)"}]})
        result = self.json("compare", near_tie, "--seed", 4882, "--only", "chain,list")
        self.assertEqual((result["winner"], result["gaps_rest_on"]), ("reserve", "proof"))
        self.assertEqual([round(result["optima"][i]["found"], 5) for i in (1, 3)], [0.84262, 0.8427])

    def test_backtests_and_tradeoffs_have_them(self):
        self.assert_whole(self.json("backtest", CI, "--machines", 4, "--only", "chain,list"))
        for point in self.json("tradeoff", "coins", "-a", "uniform", "--up-to", 2, "--samples", 100)["points"]:
            self.assert_whole(point)

    def test_they_survive_shards_and_saving(self):
        sweep = ["sweep", "speed-trap:m=9", "--vary", "k=1,2", "--only", "lp-greedy,list", "--samples", 100]
        whole = self.json(*sweep, "--save", "kept")
        parts = [self.write(f"{i}.json", self.json(*sweep, "--shard", f"{i}/2")) for i in (1, 2)]
        self.assertEqual(self.json("merge", *parts), whole)
        shown = json.dumps(self.json("sessions", "show", "kept"))
        for point in whole["points"]:
            self.assertIn(json.dumps(point["gaps"]), shown)
            self.assertIn(json.dumps(point["optima"]), shown)

    def test_a_result_stored_without_them_gets_none(self):
        for session in json.loads(gzip.decompress((SOURCE / "tests/formats/sessions-1.json.gz").read_bytes())):
            self.slbr("sessions", "import", self.write("s.json", session))
            for result in self.json("sessions", "show", session["name"])["results"]:
                if result["kind"] != "exact":
                    self.assertNotRegex(json.dumps(result), '"gaps"|"winner"')


main()
