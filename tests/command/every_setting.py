"""Every command that solves, on seeded families, k from 1 to m, limits, splits and unrelated speeds.

Each must end, and each fast path is held against plain sums or a brute force. `make check-long`
sets SLBR_ROUNDS, and then also compares on every built-in family for every k."""
import itertools
import json
import os
import random
import re
import subprocess
from pathlib import Path

import harness

LONG = "SLBR_ROUNDS" in os.environ
ROUNDS = int(os.environ.get("SLBR_ROUNDS", 8 if harness.SANITIZED else 24))
FIRST = int(os.environ.get("SLBR_FIRST_ROUND", 0))
SLACK = 1e-7
SAMPLES = 3
QUICK = ["--budget", 0.02]


def some_family(dice):
    m = dice.choice([1, 2, 3, 4, 7, 12, 24, 25, 33, 48, 70])
    n = dice.choice([1, 2, 5, m, 3 * m, 5 * m])
    seed = dice.randrange(1000)
    return dice.choice([
        f"random:m={m},n={n},seed={seed}", f"random:m={m},n={n},seed={seed}", f"balls:m={m},n={n}",
        f"correlated:m={m},n={max(n, 4)},seed={seed}", f"coins:m={min(m, 25)}",
        f"speed-trap:m={m},n={n}", f"weighted:m={max(m, 7)}", f"price:k={dice.randint(1, 2)},delta=2",
        f"lp-gap:k=2,delta=2,m={dice.choice([16, 32])}", f"restricted:sites={m}",
        f"hot-experts:m={m},n={2 * m},seed={seed}",
        dice.choice(["firm", "cloud", "reserve-wins", "adapt-wins", "hunted-price", "hunted-gap"])])


def members(groups):
    return [group for group in groups for _ in range(group.get("count", 1))]


class Setting:
    """A family as a file, with limits that can be met."""

    def __init__(self, instance, dice, unrelated=False):
        self.instance = instance
        self.own_speeds = {}
        self.speeds = [group.get("speed", 1) for group in members(instance["machines"])]
        self.m, self.n = len(self.speeds), len(members(instance["jobs"]))
        self.k = dice.choice([1, 2, self.m, dice.randint(1, self.m), dice.randint(1, self.m)])
        self.flags = dice.choice([[], [], ["--divisible"], ["--divisible", "--split", "even"]])
        self.slots = None
        if "only" in json.dumps(instance["jobs"]) or "slots" in json.dumps(instance["machines"]):
            self.allowed = None
            return
        instance["machines"] = [{"name": f"m{i}x", "speed": s} for i, s in enumerate(self.speeds)]
        self.allowed = [range(self.m)] * self.n
        if dice.random() < 0.4:
            self.restrict(dice)
        if dice.random() < 0.4:
            self.slots = -(-self.n // self.m) * dice.choice([1, 1, 2, 5]) + dice.randrange(2)
            self.flags += ["--slots", self.slots]
        if unrelated:
            self.give_speeds(dice)

    def give_speeds(self, dice):
        """A speed of 0 forbids a machine, but never machine j mod m."""
        spread = dice.choice([0.1, 1, 3])
        self.instance["jobs"] = [{key: group[key] for key in group if key in ("size", "only")}
                                 for group in members(self.instance["jobs"])]
        for job, group in enumerate(self.instance["jobs"]):
            own = {i: dice.lognormvariate(0, spread) * (i == job % self.m or dice.random() < 0.9)
                   for i in dice.sample(range(self.m), dice.choice([0, 1, self.m]))}
            group["speeds"] = {f"m{i}x": speed for i, speed in own.items()}
            self.own_speeds |= {(job, i): speed for i, speed in own.items()}
            self.allowed[job] = [i for i in self.allowed[job] if own.get(i) != 0]

    def time(self, job, machine, size):
        return size / self.own_speeds.get((job, machine), self.speeds[machine])

    def restrict(self, dice):
        """Job j keeps machine j mod m, so that any slots that hold all the jobs are enough."""
        share = dice.choice([0.03, 0.3, 1])
        jobs = members(self.instance["jobs"])
        self.instance["jobs"] = [{key: group[key] for key in group if key == "size"} for group in jobs]
        for job, group in enumerate(self.instance["jobs"]):
            if dice.random() < share:
                width = dice.choice([0, 1, dice.randrange(self.m)])
                self.allowed[job] = {job % self.m, *dice.sample(range(self.m), width)}
                group["only"] = [f"m{i}x" for i in self.allowed[job]]

    def split(self):
        if "even" in self.flags:
            return "even"
        return "best" if self.flags[:1] == ["--divisible"] or self.instance.get("divisible") else None

    def makespan(self, parts):
        """Of (job, machine, size) triples."""
        loads = [0] * self.m
        for job, machine, size in parts:
            loads[machine] += self.time(job, machine, size)
        return max(loads)


class EverySetting(harness.Case):
    runs = 0

    @classmethod
    def tearDownClass(cls):
        print(f"{cls.runs} commands ended as they should")

    def solve(self, *arguments, may_refuse=False):
        """The JSON of a command, or None where it declines with a reason."""
        done = subprocess.run([harness.SLBR, *map(str, arguments), "--json"], capture_output=True,
                              encoding="utf-8", cwd=self.folder, env=self.env, timeout=600)
        EverySetting.runs += 1
        if may_refuse and done.returncode == 1 and re.search(
                "out of reach|does not apply|cannot|needs|only|no reservation", done.stderr):
            return None
        self.assertEqual(done.returncode, 0, (arguments, done.stderr))
        return json.loads(done.stdout)

    def close(self, a, b):
        self.assertAlmostEqual(a, b, delta=SLACK * max(a, b))

    def at_most(self, a, b):
        self.assertLessEqual(a, b * (1 + SLACK))

    def check_reservation(self, setting, reservation, k):
        self.assertEqual(len(reservation), setting.n)
        for job, machines in enumerate(reservation):
            self.assertTrue(1 <= len(set(machines)) == len(machines) <= k)
            if setting.allowed:
                self.assertLessEqual(set(machines), set(setting.allowed[job]))
        held = list(itertools.chain(*reservation))
        for machine in set(held) if setting.slots else ():
            self.assertLessEqual(held.count(machine), setting.slots)

    def check_density(self, setting, sets, sizes, answer, split):
        """A set of that density, or prices, and a split that reaches it prove each other."""
        densest = set(answer["densest_set"])
        confined = sum(size for machines, size in zip(sets, sizes) if densest >= set(machines))
        if "weights" in answer:
            self.close(sum(map(abs, answer["weights"])), 1)
            self.close(answer["density"], sum(min(answer["weights"][i] * setting.time(job, i, size) for i in machines)
                                              for job, (machines, size) in enumerate(zip(sets, sizes))))
        else:
            self.close(answer["density"], confined and confined / sum(setting.speeds[i] for i in densest))
        for machines, size, parts in zip(sets, sizes, split["parts"]):
            self.assertAlmostEqual(sum(part for _, part in parts), size, delta=1e-6 * size)
            self.assertLessEqual({machine for machine, _ in parts}, set(machines))
        self.at_most(setting.makespan((job, *part) for job, parts in enumerate(split["parts"]) for part in parts),
                     answer["density"] * (1 + 1e-6))

    def check_whole(self, setting, sets, sizes, answer):
        self.assertTrue(all(i in machines for i, machines in zip(answer["assignment"], sets)))
        self.close(answer["makespan"], setting.makespan(zip(itertools.count(), answer["assignment"], sizes)))
        self.at_most(answer["density"], answer["lower_bound"])
        self.at_most(answer["lower_bound"], answer["makespan"])
        present = [[(job, i, size) for i in sets[job]] for job, size in enumerate(sizes) if size > 0]
        if len(list(itertools.islice(itertools.product(*present), 2001))) <= 2000:
            optimum = min(map(setting.makespan, itertools.product(*present)))
            self.at_most(answer["lower_bound"], optimum)
            self.at_most(answer["makespan"], optimum * (1 if answer["optimal"] else 2))

    def check_days(self, setting, file, sets):
        """Returns the mean makespan."""
        on = ["i.json", *setting.flags, "--reservation", file]
        days = self.solve("sample", "i.json", "--samples", SAMPLES)["sizes"]
        makespans = []
        for day, sizes in enumerate(days):
            answer = self.solve("assign", *on, "--sample", day)
            best = self.solve("assign", "i.json", "--divisible", "--split", "best",
                              *setting.flags[-2:] * bool(setting.slots), *on[-2:], "--sample", day)
            self.check_density(setting, sets, sizes, answer, best)
            if setting.split() == "even" and file != "all":
                self.close(answer["makespan"], setting.makespan(
                    (job, i, size / len(sets[job])) for job, size in enumerate(sizes) for i in sets[job]))
            elif setting.split():
                self.close(answer["makespan"], answer["density"])
            else:
                self.check_whole(setting, sets, sizes, answer)
            makespans.append(answer["makespan"])
        if not setting.split():
            exact = self.solve("assign", *on, "--sample", day, "--effort", "exact", "--time-limit", 0.05)
            self.check_whole(setting, sets, sizes, exact)
            self.at_most(answer["lower_bound"], exact["makespan"])
            self.at_most(exact["lower_bound"], answer["makespan"])
        mean = sum(makespans) / SAMPLES
        self.close(self.solve("evaluate", *on, "--samples", SAMPLES)["makespan"]["mean"], mean)
        return mean

    def check_comparison(self, result):
        self.assertTrue(result["rows"])
        for row in result["rows"]:
            self.at_most(row["lower_bound"]["mean"], row["makespan"]["mean"])
            self.at_most(result["omniscient"]["lower_bound"]["mean"], row["makespan"]["mean"])

    def check_plan(self, setting, on, dice):
        planner = dice.choice(["optimize", "uniform", "lp-greedy", "by-speed", "mean-lpt", "chain",
                               "replicate", "one-class"])
        plan = self.solve("plan", *on, "-a", planner, *QUICK, may_refuse=planner != "optimize")
        if not plan:
            return
        self.check_reservation(setting, plan["reservation"], setting.k)
        cost = self.check_days(setting, self.write("r.json", plan), plan["reservation"])
        row, = self.solve("compare", *on, "--only", planner, "--samples", SAMPLES, *QUICK)["rows"]
        self.close(row["makespan"]["mean"], cost)
        drawn = self.solve("draw", "i.json", *setting.flags, "--reservation", "r.json")
        self.at_most(drawn["lower_bound"], drawn["makespan"])

    def check_studies(self, setting, on, dice):
        study = ["--samples", SAMPLES, *QUICK]
        comparison = self.solve("compare", *on, *study, "--threads", 1)
        self.check_comparison(comparison)
        sweep = self.solve("sweep", "i.json", *setting.flags, "--vary", f"k={setting.k}", "--only",
                           "uniform", *study, "--threads", 3)
        uniform, = (row for row in comparison["rows"] if row["name"] == "uniform")
        self.assertEqual(sweep["points"][0]["rows"][0]["makespan"], uniform["makespan"])
        self.solve("tradeoff", "i.json", *setting.flags, "--up-to", min(setting.k, 3), *study)
        exact = self.solve("exact", *on, may_refuse=True) if setting.m * setting.n <= 16 else None
        if exact and exact["adaptive"] is not None:
            self.at_most(comparison["adaptive_lower_bound"], exact["adaptive"])

    def check_histories(self, setting, dice):
        days = self.solve("sample", "i.json", "--samples", 6)["sizes"]
        rows = [(day, job, size) for day, sizes in enumerate(days) for job, size in enumerate(sizes[:60])]
        self.write("h.csv", "day,job,size\n" + "".join(f"{d},j{j},{s + 1!r}\n" for d, j, s in rows))
        self.check_comparison(self.solve("backtest", "h.csv", "--machines", setting.m, "-k", setting.k,
                                         *setting.flags, *QUICK))
        experts = min(setting.n, 60)
        machines = dice.randint(1, min(experts, 16))
        slots = dice.randint(-(-experts // machines), experts)
        self.write("e.csv", "step,layer,expert,tokens\n" +
                   "".join(f"{d},0,{j},{round(9 * s) + (j == 0)}\n" for d, j, s in rows))
        placed, = self.solve("experts", "e.csv", "--machines", machines, "--slots", slots, "--split",
                             dice.choice(["best", "even"]), *QUICK)["physical_to_logical_map"]
        self.assertEqual((len(placed), set(placed)), (machines * slots, set(range(experts))))

    def check_hunt(self, dice):
        k = dice.randint(1, 2)
        found = self.solve("hunt", "--gap", "price", "--machines", 3, "--jobs", dice.randint(2, 3),
                           "-k", k, "--seed", dice.randrange(99), "--budget", 0.002)
        exact = self.solve("exact", self.write("hunted.json", found["instance"]), "-k", k)
        self.close(found["ratio"], exact["gaps"]["price"]["found"])

    def test_seeded_settings(self):
        rounds = range(FIRST, FIRST + ROUNDS)
        for index, unrelated in [(i, False) for i in rounds] + [(i, True) for i in rounds[::3]]:
            dice = random.Random(index)
            family = some_family(dice)
            setting = Setting(self.solve("generate", family), dice, unrelated)
            on = [self.write("i.json", setting.instance), *setting.flags, "-k", setting.k]
            with self.subTest(round=index, unrelated=unrelated, family=family, flags=on[1:]):
                self.check_plan(setting, on, dice)
                if setting.allowed:
                    self.check_days(setting, "all", setting.allowed)
                self.check_studies(setting, on, dice)
                if not unrelated:
                    self.check_histories(setting, dice)
                if index % 8 == 0 and not unrelated:
                    self.check_hunt(dice)

    def test_comparisons_with_many_machines_a_job(self):
        for arguments in (["firm", "-k", 16], ["weighted", "-k", 8], ["firm", "--slots", 100]):
            self.check_comparison(self.solve("compare", *arguments, "--only", "uniform,by-speed",
                                             "--samples", 200))

    def test_a_day_whose_core_keeps_no_job(self):
        answer = self.solve("assign", "random:m=24,n=24", "--reservation",
                            Path(__file__).parent.parent / "cases" / "endless-plan.json", "--sample", 30)
        self.assertEqual((round(answer["makespan"], 7), round(answer["density"], 7)),
                         (2.1558866, 0.8709107))

    def test_a_few_restricted_jobs_need_no_list_for_each_of_the_others(self):
        """Such lists would hold 2,000,000,000 machines."""
        self.write("i.json", {
            "machines": [{"name": "a", "count": 5}, {"name": "b", "count": 99995, "speed": 2}],
            "jobs": [{"count": 20, "size": 3, "only": ["a"]}, {"count": 20000, "size": "uniform(0,1)"}]})
        result = self.solve("compare", "i.json", "--only", "uniform,online,list,pull,lookahead",
                            "--samples", 2, *QUICK)
        self.assertEqual(result["omniscient"]["makespan"]["mean"], 12)
        self.assertEqual(result["omniscient"]["optimal_samples"], 2)
        self.check_comparison(result)

    def test_every_family_for_every_k(self):
        if not LONG:
            self.skipTest("only in make check-long")
        usage = self.slbr("--help").stdout.split("or a family")[1].split("Options:")[0]
        for family in re.findall(r"^  ([a-z-]+)", usage, re.M):
            setting = Setting(self.solve("generate", family), random.Random(0))
            ks = [*range(1, min(setting.m, 70) + 1), *range(setting.m, 70, -50)]
            slots = ["--slots", 3 * -(-setting.n // setting.m)]
            for k, limits in itertools.product(ks, ([], slots)):
                with self.subTest(family=family, k=k, limits=limits):
                    self.check_comparison(self.solve("compare", family, "-k", k, *limits,
                                                     "--samples", 30, *QUICK))


if __name__ == "__main__":
    harness.main()
