"""Unrelated machines through the commands, against plain enumeration."""
import functools
import itertools
import math
import random
import statistics

from harness import Case, main

FLEET = {"machines": [{"name": "a", "count": 2}, {"name": "b", "speed": 3}],
         "jobs": [{"name": "x", "count": 2, "size": 6}, {"name": "y", "size": 12}]}


def with_speeds(speeds, **more):
    return FLEET | {"jobs": [FLEET["jobs"][0] | {"speeds": speeds} | more, FLEET["jobs"][1]]}


def small(rng, machines, jobs):
    """Each job is one of two sizes, as likely; some jobs are alike."""
    kinds = [(rng.choice([0, 1]), rng.choice([2, 5, 7]), [rng.choice([0.7, 1, 3]) for _ in range(machines)])
             for _ in range(3)]
    chosen = [rng.choice(kinds) for _ in range(jobs)]
    return chosen, {"machines": machines, "jobs": [
        {"size": f"discrete({low}:0.5,{high}:0.5)", "speeds": {f"m{i}": speed for i, speed in enumerate(speeds)}}
        for low, high, speeds in chosen]}


def cost_of(jobs, sets):
    def makespan(sizes, places):
        return max(sum(size / job[2][machine] for size, job, place in zip(sizes, jobs, places) if place == machine)
                   for machine in set(places))
    return statistics.fmean(min(makespan(sizes, places) for places in itertools.product(*sets))
                            for sizes in itertools.product(*(job[:2] for job in jobs)))


def best_policy(jobs):
    @functools.cache
    def cost(left, loads):
        if not left:
            return max(loads)
        return min(statistics.fmean(cost(left - {job}, loads[:i] + (load + size / jobs[job][2][i],) + loads[i + 1:])
                                    for size in jobs[job][:2]) for job in left for i, load in enumerate(loads))
    return cost(frozenset(range(len(jobs))), (0,) * len(jobs[0][2]))


class Instances(Case):
    def test_a_machine_counts_before_its_group(self):
        for speeds in {"a": 2, "a-2": 6, "b": 0}, {"b": 0, "a-2": 6, "a": 2}:
            name = self.write("i.json", with_speeds(speeds))
            self.assertEqual(self.json("generate", name)["jobs"][0]["speeds"], speeds)
            day = self.json("assign", name, "--reservation", "all", "--sample", 0, "--effort", "exact")
            self.assertEqual((day["assignment"][2], day["makespan"]), (2, 4))
            self.assertNotIn(2, day["assignment"][:2])
            times = [[3, 1, math.inf]] * 2 + [[12, 12, 4]]
            self.assertAlmostEqual(day["density"], sum(
                min(price * time for price, time in zip(day["weights"], row) if time < math.inf) for row in times))

    def test_bad_speeds_are_refused_by_name(self):
        for instance, cause in [(with_speeds({"a": -1}), 'on "a" must be 0 or more'),
                                (with_speeds({"a": 0, "b": 0}), "nowhere to run"),
                                (with_speeds({"a": 0}, only=["a-1"]), "nowhere to run"),
                                (with_speeds({"c": 1}), '"c"'), (with_speeds({"a": 1e40}), "outside the limits"),
                                (with_speeds([1]), "expected machines"), (with_speeds({"a": "fast"}), "a number")]:
            self.refused(["generate", self.write("i.json", instance)], "i.json", '"x"', cause)

    def test_a_file_of_speeds(self):
        name = self.write("i.json", FLEET)
        for text in "job,machine,speed\nx,a,2\nx-2,a,0.5\n", "x;a;2\nx-2;a;0,5\n", "Speed,Job,Host\n2,x,a\n.5,x-2,a\n":
            jobs = self.json("generate", name, "--speeds", self.write("s.csv", text))["jobs"]
            self.assertEqual([job.get("speeds") for job in jobs], [{"a": 2}, {"a": 0.5}, None])
        for row, cause in [("x,a,-2", "0 or more"), ("x,a,3", "earlier row"), ("z,a,1", '"z"'), ("x,b", "missing"),
                           ("x,b,2s", "plain number")]:
            self.refused(["generate", name, "--speeds", self.write("s.csv", f"job,machine,speed\nx,a,2\n{row}\n")],
                         "s.csv", "line 3", cause)

    def test_speeds_follow_their_machines(self):
        """With one machine left, "a" is a-1, whose own speed stays."""
        for speeds, makespans in ({"a": 2, "a-2": 12, "b": 0}, [6, 3]), ({"a": 0.5, "a-1": 2, "b": 0}, [6, 6]):
            instance = with_speeds(speeds)
            instance["jobs"][1] = {"size": 9}
            points = self.json("sweep", self.write("i.json", instance), "--vary", "a.count=1,2", "--only", "omniscient",
                               "--samples", 2)["points"]
            self.assertEqual([point["rows"][0]["makespan"]["mean"] for point in points], makespans)

    def test_speed_classes_say_why_not(self):
        self.refused(["plan", "gpus", "--planner", "lp-greedy"], "speeds of their own", "speed classes")
        self.assertIsNone(self.json("evaluate", "gpus", "--reservation", "all", "--samples", 2)["estimate_lower_bound"])

    def test_only_their_sessions_have_the_new_version(self):
        for family, version in ("gpus:m=1", 4), ("worked", 1):
            self.slbr("plan", family, "--planner", "uniform", "--save", family)
            self.assertEqual(self.json("sessions", "show", family)["version"], version)


class Optima(Case):
    def test_they_agree_with_enumeration(self):
        rng = random.Random(1)
        for _ in range(6):
            jobs, instance = small(rng, 3, 4)
            name = self.write("i.json", instance)
            found = self.json("exact", name)
            for k in 1, 2, 3:
                sets = list(itertools.combinations(range(3), k))
                self.assertAlmostEqual(found["opt_k"][k - 1],
                                       min(cost_of(jobs, each) for each in itertools.product(sets, repeat=4)))
            self.assertAlmostEqual(found["adaptive"], best_policy(jobs))
            planned = self.json("plan", name, "-k", 2)["reservation"]
            self.assertLess(cost_of(jobs, planned), 1.03 * found["opt_k"][1])

    def test_related_machines_written_as_unrelated(self):
        jobs = [{"count": 3, "size": "discrete(1:0.7,6:0.3)"}, {"size": "discrete(0:0.5,4:0.5)"}]
        speeds = {"m0": 3, "m1": 1.5, "m2": 1.5}
        related = self.write("r.json", {"machines": [{"speed": speed} for speed in speeds.values()], "jobs": jobs})
        unrelated = self.write("u.json", {"machines": 3, "jobs": [job | {"speeds": speeds} for job in jobs]})
        for limits in [], ["--slots", 2], ["--divisible"], ["--divisible", "--split", "even"]:
            one, other = (self.json("exact", name, *limits) for name in (related, unrelated))
            for a, b in zip(one["opt_k"] + [one["adaptive"] or 0], other["opt_k"] + [other["adaptive"] or 0]):
                self.assertAlmostEqual(a, b, places=7)
        rows = "omniscient,list,sorted-list,exact-policy"
        one, other = (self.json("compare", name, "--only", rows, "--samples", 50)["rows"] for name in (related, unrelated))
        for a, b in zip(one, other, strict=True):
            self.assertAlmostEqual(a["makespan"]["mean"], b["makespan"]["mean"], msg=a["name"])

    def test_a_hunt_keeps_to_its_model(self):
        for flags, key in (["--slots", 2], "slots"), (["--restricted"], "only"), (["--unrelated"], "speeds"), \
                (["--restricted", "--slots", 2], "slots"):
            find = self.json("hunt", "--gap", "price", "--jobs", 4, "--budget", 0.1, *flags)
            exact = self.json("exact", self.write("i.json", find["instance"]))
            self.assertAlmostEqual(find["numerator"], exact["opt_k"][1])
            self.assertAlmostEqual(find["denominator"], exact["omniscient"])
            self.assertGreater(find["ratio"], 1)
            self.assertTrue(key == "only" or f"'{key}'" in str(find["instance"]))


main()
