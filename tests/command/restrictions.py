"""Slots, allowed machines and divisible jobs, through files and flags."""
import csv
import io
import json
from collections import Counter

from harness import Case, main

SHOP = {"machines": [{"name": "fast", "count": 2, "speed": 2, "slots": 2},
                     {"name": "slow", "count": 3, "slots": 3}],
        "jobs": [{"name": "big", "count": 3, "size": "uniform(2,6)", "only": ["fast", "slow-3"]},
                 {"name": "small", "count": 5, "size": "exponential(1)"}]}
PAIR = {"machines": [{"speed": 1}, {"speed": 3}], "jobs": [{"size": 8}, {"size": 2}, {"size": 0}]}


def changed(instance, part, index, **members):
    copy = json.loads(json.dumps(instance))
    copy[part][index].update(members)
    return copy


class Files(Case):
    def test_limits_survive_being_written(self):
        shop = {**SHOP, "divisible": True, "split": "even"}
        written = self.json("generate", self.write("shop.json", shop))
        self.assertEqual([group["slots"] for group in written["machines"]], [2, 3])
        self.assertEqual(written["jobs"][0]["only"], ["fast", "slow-3"])
        self.assertEqual((written["divisible"], written["split"]), (True, "even"))
        self.assertNotIn("k", written)

    def test_bad_limits_name_their_place(self):
        for instance, *parts in [
                (changed(SHOP, "machines", 1, slots=0), "machines[1]", "slots", "not 0"),
                (changed(SHOP, "machines", 1, slots=2.5), "machines[1]", "not 2.5"),
                (changed(SHOP, "jobs", 0, only=[]), "jobs[0]", "names no machine"),
                (changed(SHOP, "jobs", 0, only="fast"), "jobs[0]", "expected a list"),
                (changed(SHOP, "jobs", 0, only=["fsat"]), "jobs[0]", 'did you mean "fast"'),
                ({**SHOP, "divisible": "yes"}, "divisible", "true or false"),
                ({**SHOP, "split": "even"}, "split", "divisible")]:
            self.refused(["generate", self.write("bad.json", instance)], "bad.json", *parts)

    def test_limits_that_cannot_be_met_say_why(self):
        self.refused(["plan", "firm", "--slots", 5], "140 jobs", "24 machines", "only 120")
        crowded = changed(SHOP, "jobs", 0, count=5, only=["fast"])
        self.refused(["plan", self.write("c.json", crowded)], "5 jobs (big-1", "(fast-1, fast-2)", "4 slots")

    def test_a_reservation_that_breaks_a_limit_is_refused(self):
        evaluate = ["evaluate", self.write("shop.json", SHOP), "--reservation", "r.json"]
        self.write("r.json", [[0], [1], [2], [3], [3], [3], [4], [4]])
        self.refused(evaluate, "r.json", "big-3", "slow-1", "may not use")
        self.write("r.json", [[0], [0], [0], [3], [3], [3], [4], [4]])
        self.refused(evaluate, "r.json", "fast-1", "holds 3", "2 slots")


class Flags(Case):
    def test_allowed_rows_name_members_or_groups_and_leave_the_samples_alone(self):
        self.write("a.csv", "job,machine\nretail,senior\nretail-7,junior-3\ncorporate-2,junior\n")
        jobs = {job["name"]: job.get("only") for job in self.json("generate", "firm", "--allowed", "a.csv")["jobs"]}
        self.assertEqual([jobs[name] for name in ["retail-6", "retail-7", "corporate-1", "corporate-2"]],
                         [["senior"], ["senior", "junior-3"], None, ["junior"]])
        self.assertEqual(self.json("sample", "firm", "--allowed", "a.csv"), self.json("sample", "firm"))
        self.write("a.csv", "retail,senior\nretail-7,nowhere\n")
        self.refused(["plan", "firm", "--allowed", "a.csv"], "a.csv", "line 2", "nowhere")

    def test_only_the_slots_limit_copies_unless_k_is_given(self):
        plan = ["plan", "balls:m=6,n=4", "--slots", 2, "-a", "chain"]
        self.assertEqual([len(own) for own in self.json(*plan)["reservation"]], [3] * 4)
        self.assertEqual([len(own) for own in self.json(*plan, "-k", 2)["reservation"]], [2] * 4)

    def test_a_planner_says_why_it_does_not_apply_or_is_not_guaranteed(self):
        self.refused(["plan", "firm", "--slots", 9, "-a", "lp-greedy"], "lp-greedy does not apply", "slots")
        done = self.slbr("plan", "coins", "--slots", 32, "-k", 2, "-a", "uniform", "--json")
        self.assertFalse(json.loads(done.stdout)["guaranteed"])
        self.assertIn("void", done.stderr)
        comparison = self.json("compare", self.write("shop.json", SHOP), "--samples", 20, "--budget", 0.1)
        self.assertIn("lp-greedy", comparison["left_out"])
        self.assertNotIn("lp-greedy", [row["name"] for row in comparison["rows"]])

    def test_a_limit_that_is_passed_over_is_named(self):
        self.write("m.csv", "name,speed,slots\nbig,3,4\nsmall,1,1\n")
        done = self.slbr("import", self.write("h.csv", "job,size\na,1\nb,2\n"), "--machines", "m.csv")
        self.assertIn('not "slots"', done.stderr)
        for command in ["assign", "--sample", 0], ["evaluate", "--samples", 2], ["compare", "--samples", 2, "--only", "chain"]:
            self.assertIn("takes no slots", self.slbr(*command, "hot-experts", "--reservation", "all").stderr)

    def test_a_limit_in_the_wrong_place_is_sent_to_the_right_one(self):
        self.refused(["generate", self.write("i.json", {**PAIR, "slots": 3})], "belongs in a group of machines")
        self.assertNotIn("did you mean", self.slbr("plan", "firm", "--only", "senior", status=2).stderr)

    def test_no_policy_is_found_worse_than_the_best_fixed_assignment(self):
        for seed in range(1, 5):
            optima = {optimum["name"]: optimum["found"] for optimum in self.json(
                "compare", "adapt-wins", "--divisible", "--samples", 30, "--only", "mean-lpt", "--seed", seed)["optima"]}
            self.assertLessEqual(optima["opt_ad"], optima["opt_1"])

    def test_experts_keeps_its_loads_and_names_a_file_that_no_engine_reads(self):
        loads = "expert,tokens\n0,1\n1,9\n"
        place = ["experts", self.write("loads.csv", loads), "--machines", 2, "--slots", 2, "-o"]
        self.refused([*place, "./loads.csv"], "would replace the loads", status=2)
        self.assertEqual((self.folder / "loads.csv").read_text(), loads)
        self.assertIn("ends in .json", self.slbr(*place, "map.pt").stderr)
        self.assertIn("2 of them spare", self.slbr(*place, "map.json", "--csv").stderr)

    def test_an_even_split_needs_divisible_jobs(self):
        self.refused(["plan", "firm", "--split", "even"], "--divisible", status=2)

    def test_a_sweep_keeps_the_limits_at_each_value(self):
        sweep = self.json("sweep", "balls:n=6", "--vary", "m=4,12", "--divisible", "--only", "omniscient")
        self.assertEqual([point["omniscient"]["makespan"]["mean"] for point in sweep["points"]], [1.5, 0.5])

    def test_tradeoff_over_slots(self):
        sweep = self.json("tradeoff", "hot-experts", "--vary", "slots=2,3,16", "--samples", 100)
        costs = [{row["name"]: row["ratio"]["mean"] for row in point["rows"]} for point in sweep["points"]]
        self.assertGreater(costs[0]["optimize"], costs[1]["optimize"])
        self.assertLess(costs[1]["optimize"], costs[1]["replicate"])
        self.assertAlmostEqual(costs[2]["optimize"], 1, delta=0.01)
        self.assertIn(sweep["smallest_slots"], [3, 16])
        self.refused(["tradeoff", "hot-experts", "--vary", "slots=1..3"], "slots=1", "need a slot each")

    def test_a_backtest_keeps_to_the_slots(self):
        history = "job,day,size\n" + "".join(f"{job},{day},{1 + day % 3}\n" for day in range(10) for job in "abcde")
        self.write("h.csv", history + "late,9,4\n")
        rows = self.json("backtest", "h.csv", "--machines", 3, "--slots", 2, "--only", "uniform,chain,optimize")["rows"]
        self.assertEqual([row["machines_per_job"] for row in rows], [1, 1, 1])


class Assigning(Case):
    def assign(self, *flags, reservation=((0, 1), (1,), (0,))):
        return ["assign", self.write("pair.json", PAIR), "--reservation", self.write("r.json", reservation),
                "--sample", 0, "--divisible", *flags]

    def test_the_best_split_reaches_the_density(self):
        answer = self.json(*self.assign())
        self.assertEqual((answer["makespan"], answer["density"]), (2.5, 2.5))
        self.assertEqual([[[machine, round(amount, 6)] for machine, amount in parts] for parts in answer["parts"]],
                         [[[0, 2.5], [1, 5.5]], [[1, 2]], []])

    def test_the_even_split_gives_equal_parts(self):
        answer = self.json(*self.assign("--split", "even"))
        self.assertEqual((answer["makespan"], answer["density"], answer["parts"][0]), (4, 2.5, [[0, 4], [1, 4]]))
        rows = list(csv.reader(io.StringIO(self.slbr(*self.assign("--split", "even", "--csv")).stdout)))
        self.assertEqual(rows, [["job", "machine", "amount"], ["j0", "m0", "4"], ["j0", "m1", "4"],
                                ["j1", "m1", "2"], ["j2", "m0", "0"]])

    def test_the_omniscient_split_is_the_best_one(self):
        answer = self.json("assign", self.write("pair.json", PAIR), "--reservation", "all", "--sample", 0,
                           "--divisible", "--split", "even")
        work = Counter()
        for machine, amount in sum(answer["parts"], []):
            work[machine] += amount
        self.assertEqual((answer["makespan"], work), (2.5, {0: 2.5, 1: 7.5}))

    def test_the_omniscient_assignment_keeps_to_only(self):
        answer = self.json("assign", self.write("pair.json", changed(PAIR, "jobs", 0, only=["m0"])),
                           "--reservation", "all", "--sample", 0)
        self.assertEqual((answer["assignment"][:2], answer["makespan"]), ([0, 1], 8))

    def test_new_jobs_take_only_free_slots(self):
        self.write("today.csv", "j0,1\nnew,1\n")
        assign = ["assign", self.write("pair.json", PAIR), "--slots", 2, "--reservation", "r.json",
                  "--sizes", "today.csv", "--new-jobs"]
        self.write("r.json", [[1], [1], [0]])
        self.assertEqual(self.json(*assign)["new_reservation"], [[0]])
        self.write("r.json", [[0, 1], [1], [0]])
        self.refused(assign, "0 free slots", "1 new job")


class Sessions(Case):
    def test_only_a_session_with_limits_has_the_second_version(self):
        self.slbr("plan", self.write("shop.json", SHOP), "-a", "uniform", "--save", "limited")
        self.slbr("plan", "firm", "-a", "uniform", "--save", "plain")
        self.slbr("sweep", "balls", "--vary", "slots=1,2", "--only", "chain", "--samples", 2, "--save", "swept")
        shown = {name: self.json("sessions", "show", name) for name in ["limited", "plain", "swept"]}
        self.assertEqual([session["version"] for session in shown.values()], [2, 1, 2])
        self.assertEqual(shown["limited"]["instance"], self.json("generate", "shop.json"))


main()
