"""What a backtest must not know, the row daily-lpt, and histories of many rare jobs."""
import random

from harness import Case, main

QUICK = "--budget", 0.02


class Backtest(Case):
    def costs(self, periods, *flags):
        """`periods` are lists of (job, size). The newest is written first, as many reports do."""
        rows = "".join(f"{job},{size},{period}\n" for period, runs in reversed(list(enumerate(periods))) for job, size in runs)
        answer = self.json("backtest", self.write("h.csv", "job,size,period\n" + rows), *QUICK, *flags)
        return {row["name"]: row["makespan"]["mean"] for row in answer["rows"]}


def history(draw, count):
    """Jobs come and go, some take no time, and every period may bring new ones."""
    jobs = draw.choice([2, 4, 9])
    return [[(f"t{job}", draw.choice([0, 1, 1, 2.5, draw.randint(1, 40)]) + (job == 0))
             for job in range(jobs + 2 * period) if job == 0 or draw.random() < 0.7] for period in range(count)]


class Order(Backtest):
    def test_a_report_sorted_by_duration_tells_no_size(self):
        first, last = ([[("a", 1)], runs] for runs in ([("x", 2), ("y", 1), ("z", 1)], [("y", 1), ("z", 1), ("x", 2)]))
        self.assertEqual(self.costs(first, "--machines", 2), self.costs(last, "--machines", 2))

    def test_no_row_depends_on_the_order_within_a_period(self):
        settings = [], ["--correlated"], ["--slots", 12], ["-k", 1], ["--divisible"]
        for seed in range(10):
            draw = random.Random(seed)
            periods = history(draw, 6)
            flags = "--machines", draw.choice(["3", "1x2,3x1"]), *settings[seed % len(settings)]
            by_size = self.costs([sorted(runs, key=lambda run: -run[1]) for runs in periods], *flags)
            self.assertLessEqual({"optimize", "uniform", "lookahead", "pull", "daily-lpt"}, set(by_size))
            self.assertEqual(self.costs([draw.sample(runs, len(runs)) for runs in periods], *flags), by_size, seed)

    def test_later_names_change_no_earlier_cost(self):
        """The last period costs next to nothing, whether it brings no new job or many."""
        for seed in range(8):
            draw = random.Random(seed)
            periods = history(draw, 6)
            if seed % 4 < 2:
                seen = {job for runs in periods[:3] for job, size in runs if size}
                periods = [[run for run in runs if run[0] in seen] for runs in periods]
            flags = "--machines", "1x2,2x1", "--train", 0.45, *["--correlated"] * (seed % 2)
            few = self.costs(periods + [[("t0", 1e-9)]], *flags)
            many = self.costs(periods + [[(f"{draw.choice('atz')}{job}", 1e-9) for job in range(30, 0, -1)]], *flags)
            for name, cost in few.items():
                self.assertAlmostEqual(many[name], cost, 6, (seed, name))

    def test_the_number_of_later_jobs_does_not_reach_the_tuning(self):
        for seed in range(4):
            draw = random.Random(seed)
            periods = [[(f"t{job}", draw.expovariate(1 / (1 + job))) for job in range(6)] for _ in range(24)]
            flags = "--machines", "1x3,3x1", "--only", "lookahead,lookahead:on=chain", *["--correlated"] * (seed % 2)
            few, many = (self.costs(periods + [[(f"t{job}", 1e-9) for job in range(jobs)]], *flags) for jobs in (1, 30))
            for name, cost in few.items():
                self.assertAlmostEqual(many[name], cost, 6, (seed, name))

    def test_a_reservation_of_ones_own_follows_its_jobs(self):
        plan = self.write("plan.csv", "job,machine\nz,m0\nb,m1\na,m1\n")
        found = self.costs([[("z", 1), ("b", 1), ("a", 1)], [("z", 8), ("b", 4), ("a", 2)]],
                           "--machines", 2, "--reservation", plan, "--only", "online:on=by-hand")
        self.assertEqual(found, {"by-hand": 8, "online:on=by-hand": 8})


class Daily(Backtest):
    def test_it_deals_each_period_by_the_means_of_the_earlier_runs(self):
        speeds = 3, 2, 1.1
        for seed in range(5):
            draw = random.Random(seed)
            periods = [[(f"t{job}", draw.uniform(1, 50)) for job in range(12 + (period >= 7)) if draw.random() < 0.7]
                       for period in range(10)]
            runs = [run for period in periods[:7] for run in period]

            def mean(job):
                sizes = [size for name, size in runs if name == job] or [size for _, size in runs]
                return sum(sizes) / len(sizes)

            total = 0
            for period in periods[7:]:
                dealt, real = [0] * 3, [0] * 3
                for job, size in sorted(period, key=lambda run: -mean(run[0])):
                    machine = min((((dealt[i] + mean(job)) / speeds[i]), i) for i in range(3))[1]
                    dealt[machine] += mean(job)
                    real[machine] += size / speeds[machine]
                total += max(real)
            found = self.costs(periods, "--machines", "1x3,1x2,1x1.1", "--only", "daily-lpt")
            self.assertAlmostEqual(found["daily-lpt"], total / 3)

    def test_compare_has_it_only_on_request_and_never_as_the_best_policy(self):
        compare = "compare", "coins:m=4", "--samples", 50, *QUICK
        self.assertNotIn("daily-lpt", [row["name"] for row in self.json(*compare)["rows"]])
        self.assertEqual(self.json(*compare, "--only", "daily-lpt")["best_policy"], -1)


class Rare(Backtest):
    def test_every_row_is_another_job(self):
        periods = [[(f"j{period}-{job}", 1 + period % 5) for job in range(2)] for period in range(400)]
        for flags in [], ["--correlated"]:
            found = self.costs(periods, "--machines", 2, "--only", "daily-lpt,omniscient", *flags)
            self.assertEqual([round(cost, 9) for cost in found.values()], [3, 3])


main()
