"""slbr experts: the engine's file, the backtest against sums made here, and tables as people have them."""
import csv
import io
import itertools
import json
import random
import statistics

from harness import SANITIZED, SOURCE, Case, main

HEADER = "step,layer,expert,tokens\n"
SMALL = "--machines", 3, "--slots", 3, "--budget", 0.2


def synthetic(steps=10, layers=(1, 3), experts=7, seed=1):
    chance = random.Random(seed)
    return {(step, layer, expert): chance.randrange(1, 20) * (5 if expert == (step % 2 + layer) else 1)
            for step in range(steps) for layer in layers for expert in range(experts)}


def table(loads):
    return HEADER + "".join(f"{step},{layer},{expert},{tokens}\n" for (step, layer, expert), tokens in loads.items())


def holders(row, slots):
    found = {}
    for place, expert in enumerate(row):
        found.setdefault(expert, []).append(place // slots)
    return found


def best_split(held, tokens, machines):
    """The densest of all sets of machines."""
    sets = (set(some) for size in range(1, machines + 1) for some in itertools.combinations(range(machines), size))
    return max(sum(size for expert, size in enumerate(tokens) if set(held[expert]) <= some) / len(some) for some in sets)


def even_split(held, tokens, machines):
    return max(sum(size * held[expert].count(machine) / len(held[expert]) for expert, size in enumerate(tokens))
               for machine in range(machines))


class Experts(Case):
    def place(self, text, *flags):
        done = self.slbr("experts", self.write("loads.csv", text), *flags, "-o", "map.json")
        found = json.loads((self.folder / "map.json").read_text())
        self.assertEqual(list(found), ["physical_to_logical_map"])
        return found["physical_to_logical_map"], done

    def test_the_file_is_what_the_engine_takes(self):
        for split in "best", "even":
            rows, done = self.place(table(synthetic()), *SMALL, "--layers", 5, "--split", split)
            self.assertEqual([len(row) for row in rows], [9] * 5)
            for layer in 0, 2, 4:
                self.assertEqual(rows[layer], [slot % 7 for slot in range(9)])
            for layer in 1, 3:
                held = holders(rows[layer], 3)
                self.assertEqual(sorted(held), list(range(7)))
                self.assertTrue(all(len(set(machines)) == len(machines) for machines in held.values()))
            self.assertRegex(done.stdout, r"planner +best split +even split\nreplicate .*\noptimize ")
            self.assertEqual(done.stderr, "")

    def test_the_backtest_replays_a_plan_of_the_earlier_steps_alone(self):
        loads = synthetic()
        for split in "best", "even":
            rows, _ = self.place(table({key: size for key, size in loads.items() if key[0] < 7}), *SMALL, "--split", split)
            found = self.json("experts", self.write("all.csv", table(loads)), *SMALL, "--split", split)
            self.assertEqual((found["trained"], found["steps"], found["split"]), (7, 10, split))
            for key, cost in ("best", best_split), ("even", even_split):
                days = [[loads[step, layer, expert] for expert in range(7)] for layer in (1, 3) for step in (7, 8, 9)]
                costs = [cost(holders(rows[1 if i < 3 else 3], 3), day, 3) / (sum(day) / 3) for i, day in enumerate(days)]
                self.assertAlmostEqual(found["rows"][1][key]["mean"], statistics.mean(costs))
                self.assertAlmostEqual(found["layers"][1]["rows"][1][key]["mean"], statistics.mean(costs[3:]))
                self.assertAlmostEqual(found["gain"][key]["mean"], found["rows"][0][key]["mean"] - statistics.mean(costs))
                self.assertTrue(1 <= found["lower_bound"] <= statistics.mean(costs) + 1e-9)

    def test_where_each_output_goes(self):
        rows, _ = self.place(table(synthetic()), *SMALL)
        piped = self.slbr("experts", "-", *SMALL, "--threads", 1, stdin=table(synthetic()))
        self.assertEqual(json.loads(piped.stdout), {"physical_to_logical_map": rows})
        self.assertIn("replicate", piped.stderr)
        self.assertIn("taken to have 4 layers", piped.stderr)
        both, done = self.place(table(synthetic()), *SMALL, "--json")
        self.assertEqual([both, json.loads(done.stdout)["physical_to_logical_map"]], [rows, rows])
        lines = list(csv.DictReader(io.StringIO(self.slbr("experts", "loads.csv", *SMALL, "--csv").stdout)))
        self.assertEqual([line["layer"] for line in lines], ["all", "all", "1", "1", "3", "3"])
        self.assertEqual(float(lines[1]["even"]), json.loads(done.stdout)["rows"][1]["even"]["mean"])

    def test_the_same_loads_in_other_shapes(self):
        loads = synthetic(steps=12)
        rows, _ = self.place(table(loads), *SMALL)
        shuffled = random.Random(1).sample(list(loads.items()), len(loads))
        shapes = {
            "There is no header": table(loads)[len(HEADER):],
            "1 row above the header": "Expert loads\nCount;expert_id;Layer;Step\n" + "".join(
                f"{size},0;{expert};{layer};{100 * step}\n" for (step, layer, expert), size in shuffled),
            "same step, layer and expert: 168 rows": "rank," + HEADER + "".join(
                f"{rank},{step},{layer},{expert},{size - 1 if rank else 1}\n"
                for rank in (0, 1) for (step, layer, expert), size in shuffled),
        }
        for remark, text in shapes.items():
            same, done = self.place(text, *SMALL)
            self.assertEqual(same, rows)
            self.assertIn(remark, done.stderr)

    def test_totals_alone_are_placed_without_a_backtest(self):
        rows, done = self.place("expert,tokens\n0,1\n1,90\n2,1\n", "--machines", 2, "--slots", 2)
        self.assertEqual(holders(rows[0], 2)[1], [0, 1])
        self.assertIn("There is no backtest", done.stdout)
        self.assertIn("all rows count as step 0", done.stderr)

    def test_experts_that_were_never_used_get_a_slot(self):
        text = HEADER + "0,0,1,5\n0,0,2,3\n1,0,1,4\n2,0,2,0\n"
        _, done = self.place(text, "--machines", 2, "--slots", 3)
        for remark in "Expert 0 has no row", "taken to have 3 experts", "is left out for it: 1 case":
            self.assertIn(remark, done.stderr)
        rows, _ = self.place(text, "--machines", 2, "--slots", 3, "--experts", 6)
        self.assertEqual(sorted(rows[0]), list(range(6)))

    def test_more_slots_than_experts(self):
        rows, _ = self.place(table(synthetic(experts=2, layers=[0])), "--machines", 2, "--slots", 3, "--split", "even")
        self.assertEqual(rows, [[0, 1, 0, 0, 1, 0]])

    def test_refusals(self):
        good = table(synthetic())
        for text, flags, *parts in (
                (good, ["--slots", 2], "7 experts need 7 slots", "3 machines of 2 slots have 6"),
                (good, ["--layers", 3], "loads of layer 3"),
                (good, ["--experts", 6], "line 8", "no expert 6"),
                (good + "Total,,,999\n", [], "line 142", "the step must be a whole number"),
                (good + "3,1,2\n", [], "line 142", "the tokens are missing"),
                (good + "3,1,2,-4\n", [], "line 142", "negative"),
                (good + "3,1,2.5,4\n", [], "line 142", "the expert must be"),
                (good + "3,1,2,4,5\n", [], "line 142", "5 fields"),
                (good + "3,99999999,2,4\n", [], "line 142", "passes the limit"),
                (good.replace("step", "t"), [], "line 1", "no column is named step"),
                (good.replace("tokens", "tokens,count"), [], "line 1", "could be the column tokens"),
                (HEADER + "0,0,0,0\n", [], "no expert has any tokens"),
                ("", [], "no rows")):
            self.write("map.json", "kept")
            self.refused(["experts", self.write("bad.csv", text), *SMALL, *flags, "-o", "map.json"], "bad.csv: ", *parts)
            self.assertEqual((self.folder / "map.json").read_text(), "kept")
        self.refused(["experts", "bad.csv", "--machines", 2], "--slots", status=2)

    def test_the_example_gains(self):
        found = self.json("experts", SOURCE / "data/examples/synthetic-experts.csv", "--machines", 4, "--slots", 5)
        self.assertGreater(found["gain"]["best"]["ci95"][0], 0)

    def test_experts_that_offset_each_other_share_a_machine(self):
        """All means are alike, and only experts e and e + 8 add up to the same in every step."""
        chance = random.Random(1)
        swings = [[chance.randrange(-30, 31) for _ in range(8)] for _ in range(60)]
        loads = {(step, 0, expert): 100 + swing[expert % 8] * (1 if expert < 8 else -1)
                 for step, swing in enumerate(swings) for expert in range(16)}
        for machines, slots in (8, 2), (4, 4):
            held = holders(self.place(table(loads), "--machines", machines, "--slots", slots, "--budget", 0.2)[0][0], slots)
            self.assertEqual([held[expert] for expert in range(8)], [held[expert + 8] for expert in range(8)])

    def test_odd_shapes_and_steady_loads_keep_to_the_slots(self):
        steady = {key: 5 * key[2] for key in synthetic(steps=12, layers=[0])}
        for loads, (machines, slots) in itertools.product((synthetic(steps=12, layers=[0]), steady),
                                                          ((1, 7), (7, 1), (9, 1), (2, 6), (2, 7), (5, 3))):
            rows, _ = self.place(table(loads), "--machines", machines, "--slots", slots, "--split", "even", "--budget", 0.02)
            held = holders(rows[0], slots)
            self.assertEqual(sorted(held), list(range(7)))
            self.assertTrue(all(len(set(places)) == len(places) for places in held.values()))

    def test_real_loads(self):
        """At the default seed. Without spare slots other seeds fall on both sides of the limit."""
        if SANITIZED:
            self.skipTest("too slow under the sanitizers")
        path = self.real_data("experts/esft.csv")
        for machines, slots, split, most in (16, 5, "best", 1.055), (8, 9, "best", 1.02), (16, 5, "even", 1.27), (16, 4, "best", 1.36):
            done = self.slbr("experts", path, "--machines", machines, "--slots", slots, "--split", split, "--csv")
            self.assertLessEqual(float(list(csv.DictReader(io.StringIO(done.stdout)))[1][split]), most)


if __name__ == "__main__":
    main()
