"""Nothing overstated: warnings, missing intervals, guarantees and theories' curves."""
import csv
import io
import json
import random
import re

from harness import SOURCE, Case, main

CI = SOURCE / "data" / "examples" / "synthetic-ci.csv"


def words(done):
    return " ".join(done.stdout.split())


class Warnings(Case):
    def instance(self, machines, *jobs):
        return self.write("i.json", {"machines": machines, "jobs": [{"size": size, "count": n} for size, n in jobs]})

    def test_a_rare_size_is_no_reason_to_reserve(self):
        text = words(self.slbr("compare", self.instance(1, ("1+1000*bernoulli(0.00014)", 1)), "--only", "mean-lpt,list"))
        self.assertIn("j0 has a rare size", text)
        self.assertNotIn("reserving wins", text)

    def test_rare_sizes_of_many_jobs_and_on_slow_machines(self):
        many = [(f"1+{50000 + job}*bernoulli(0.00001)", 1) for job in range(20)]
        slow = [{"speed": 100}, {"count": 1000}], ("1+5000*bernoulli(1/5000000)", 1100)
        for case in (1, *many), slow:
            name = self.instance(*case)
            self.assertIn("rare size", self.json("compare", name, "--only", "mean-lpt", "--samples", 200)["warning"])
            self.assertIn("rare size", self.slbr("evaluate", name, "--reservation", "all", "--samples", 200).stderr)

    def test_no_warning_without_cause(self):
        for name in "coins", "firm", "correlated", self.instance(8, ("gamma(1e9,1)", 4)):
            self.assertEqual(self.json("compare", name, "--only", "uniform,mean-lpt,list")["warning"], "", name)

    def test_fixed_sizes_repeat_one_draw(self):
        for command in ["compare"], ["sweep", "--vary", "m=8,16"]:
            flags = *command, "balls", "-k", 1, "--only"
            self.assertIn("--redraw", self.slbr(*flags, "uniform").stdout)
            self.assertIn("--redraw", self.slbr(*flags, "uniform", "--json").stderr)
            self.assertEqual(self.slbr(*flags, "uniform", "--redraw", "--json").stderr, "")
            self.assertEqual(self.slbr(*flags, "mean-lpt", "--json").stderr, "")

    def test_a_split_machine_is_of_one_class_for_the_rule_and_the_estimate(self):
        name = self.instance([{"speed": 64}, {"speed": 32}, {"count": 128}], ("32", 2))
        answer = self.json("evaluate", name, "--reservation", self.write("r.json", [[1, 2], [1, 3]]))
        self.assertEqual(answer["by_thresholds"]["mean"], 2)


class Queues(Case):
    def queue(self, service, *more):
        return "queue", "--servers", 1, "--load", 0.5, "--rule", "one", "--service", service, "--seed", 2, *more

    def test_a_heavy_tail_is_warned_of(self):
        for service in "pareto(1,2.1)", "pareto(1,2.5)", "lognormal(0,2)":
            done = self.slbr(*self.queue(service, "--json"))
            self.assertTrue(json.loads(done.stdout)["rows"][0]["too_short"], service)
            self.assertIn("rare long jobs", done.stderr)
        self.assertIn("rare long jobs", words(self.slbr(*self.queue("pareto(1,2.1)"))))

    def test_an_ordinary_service_is_not(self):
        for service in "exponential(1)", "1", "uniform(0,2)", "lognormal(0,1)":
            self.assertEqual(self.slbr(*self.queue(service, "--json")).stderr, "", service)

    def test_a_few_long_jobs_give_a_range_that_holds(self):
        rare = "1+1000*bernoulli(1/100000)"
        mean, square = 1.01, 1 + (1001 ** 2 - 1) / 100000
        truth = mean + square / mean / 2  # by Pollaczek and Khinchine
        rows = [self.json(*self.queue(rare)[:-1], seed)["rows"][0] for seed in range(1, 11)]
        silent = [row["time_in_system"]["ci95"] for row in rows if not row["too_short"]]
        self.assertLessEqual(sum(not low <= truth <= high for low, high in silent), 2)
        self.assertRegex(self.slbr(*self.queue(rare)).stdout, r"\none +[\d.]+ \([\d.]+ to [\d.]+\)")

    def test_the_length_that_is_asked_for_is_enough(self):
        rare = "discrete(1:0.99999,101:0.00001)"
        short, = self.json(*self.queue(rare, "--arrivals", 100000))["rows"]
        enough, = self.json(*self.queue(rare, "--arrivals", short["arrivals_needed"]))["rows"]
        self.assertEqual((short["too_short"], enough["too_short"]), (True, False))


class Backtests(Case):
    def test_one_period_has_no_interval(self):
        command = "backtest", self.write("h.csv", "day,job,size\n1,a,1\n1,b,2\n2,a,3\n2,b,1\n3,a,9\n3,b,5\n"), "--machines", 2
        text = words(self.slbr(*command, "--save", "three"))
        self.assertNotRegex(text, "95% interval|±")
        self.assertIn("no interval", text)
        self.assertEqual(self.json(*command)["omniscient"]["makespan"], {"mean": 9, "ci95": [None, None]})
        row = next(csv.DictReader(io.StringIO(self.slbr(*command, "--csv").stdout)))
        self.assertEqual((row["makespan"], row["makespan_low"], row["makespan_high"]), ("9", "", ""))

    def test_nothing_is_proved_of_a_replay(self):
        command = "backtest", CI, "--machines", 6, "--only", "uniform,lp-greedy,list"
        self.assertNotIn("proved", words(self.slbr(*command)))
        self.assertNotIn("no policy", self.slbr(*command, "--svg").stdout)
        self.assertEqual([row["guaranteed"] for row in self.json(*command)["rows"]], [True, False, True])

    def test_a_percentile_has_no_upper_end_from_few_periods(self):
        command = "backtest", CI, "--machines", 6, "--only", "omniscient"
        p95 = self.json(*command)["omniscient"]["p95"]
        self.assertIsNone(p95["ci95"][1])
        self.assertLess(p95["ci95"][0], p95["mean"])
        self.assertRegex(self.slbr(*command).stdout, r"\([\d.]+ or more\)")

    def test_rows_that_differ_read_differently(self):
        draw = random.Random(2)
        rows = "".join(f"{day},t{job},{scale * draw.randint(90000, 110000)}\n"
                       for day in range(40) for scale in [draw.randint(1, 9)] for job in range(60))
        command = "backtest", self.write("h.csv", "day,job,size\n" + rows), "--machines", 4, "--only", "mean-lpt,list,omniscient"
        shown = re.findall(r"^\S+ +(?:1|all) +(\S+) ±", self.slbr(*command).stdout, re.MULTILINE)
        self.assertEqual(len(set(shown)), 3, shown)

    def test_times_are_times(self):
        name = self.write("i.json", {"unit": "ms", "machines": 2, "jobs": [{"count": 2, "size": 2130000}]})
        self.assertIn("35.5 ± 0 min", self.slbr("compare", name, "--only", "list").stdout)
        self.assertIn("35.5 ± 0 min", self.slbr("evaluate", name, "--reservation", "all").stdout)

    def test_where_a_second_machine_buys_nothing(self):
        steady = self.write("h.csv", "day,job,size\n" + "".join(f"{day},t{job},{100 + job % 3 + day % 2}\n"
                                                                for day in range(10) for job in range(12)))
        for history, nothing in (steady, True), (CI, False):
            self.slbr("import", history, "--machines", 4, "-o", "i.json")
            for command in (["backtest", history, "--machines", 4, "--only", "uniform"],
                            ["tradeoff", "i.json", "--up-to", 2, "--samples", 100, "--budget", 0.05]):
                self.assertEqual("A second machine buys nothing" in words(self.slbr(*command)), nothing, command)


class Theory(Case):
    def test_a_guarantee_is_of_the_average_over_draws(self):
        text = words(self.slbr("plan", "coins:m=4", "-a", "uniform"))
        self.assertIn("15 times", text)
        self.assertIn("average over draws", text)

    def test_the_factor_two_is_marked_where_it_holds(self):
        for family, marks in ("coins", [True, True]), ("weighted", [False, True]), ("firm", [False, False]):
            command = "compare", family, "--only", "list,sorted-list", "--samples"
            self.assertEqual("At most twice" in self.slbr(*command, 2).stdout, any(marks))
            for seed in range(10):
                rows = self.json(*command, 1, "--seed", seed)["rows"]
                self.assertEqual([row["guaranteed"] for row in rows], marks)
                self.assertLessEqual(max([row["ratio"]["mean"] for row in rows if row["guaranteed"]], default=1), 2)

    def test_the_curve_of_one_choice_is_drawn_only_where_it_applies(self):
        for family, k, only, drawn in (("coins", 1, "uniform", True), ("coins", 2, "mean-lpt", True),
                                       ("balls", 1, "uniform", True), ("coins", 2, "uniform", False),
                                       ("balls", 1, "mean-lpt", False), ("balls:n=1000", 1, "uniform", False),
                                       ("speed-trap", 1, "uniform", False), ("correlated", 1, "uniform", False)):
            picture = self.slbr("sweep", family, "--vary", "m=16,32", "-k", k, "--only", only, "--samples", 5, "--svg")
            self.assertEqual("ln m / ln ln m" in picture.stdout, drawn, (family, k, only))


main()
