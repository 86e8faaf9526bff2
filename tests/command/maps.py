"""A sweep over two numbers, against compare and exact on each cell's instance, written out in full."""
import csv
import itertools
import json
from xml.etree import ElementTree

from harness import Case, main

ASKED = "--only", "chain,list", "--samples", 40
SPEEDS, SIZES = (2, 3), (1, 2, 4)
MAP = "sweep", "adapt-wins", "--vary", "slow.speed=2,3", "--vary", "c.scale=0.5,1,2", *ASKED


class Maps(Case):
    def test_each_cell_has_the_winner_and_the_margin_of_the_exact_optima(self):
        regions = set()
        for name, group, jobs in ("adapt-wins", 2, 2), ("reserve-wins", 1, 2):
            sweep = "sweep", name, *MAP[2:]
            instance = self.json("generate", name)
            rows = csv.DictReader(self.slbr(*sweep, "--csv").stdout.splitlines())
            for point, row, (speed, size) in zip(self.json(*sweep)["points"], rows, itertools.product(SPEEDS, SIZES), strict=True):
                instance["machines"][group]["speed"], instance["jobs"][jobs]["size"] = speed, str(size)
                exact = self.json("exact", self.write("cell.json", instance))
                ratio = exact["opt_k"][1] / exact["adaptive"]
                region = "tie" if abs(ratio - 1) < 1e-9 else "reserve" if ratio < 1 else "adapt"
                self.assertEqual(point["values"], [speed, size / 2])
                self.assertEqual((row["region"], row["winner"]), (region, point["winner"]))
                self.assertEqual(point["winner"], region.replace("tie", "undecided"))
                self.assertAlmostEqual(float(row["margin"]), max(ratio, 1 / ratio) - 1)
                regions.add(region)
        self.assertEqual(regions, {"reserve", "adapt", "tie"})

    def test_any_two_numbers_are_both_set_in_either_order(self):
        for first, second, twin in (("m=5", "n=7", ["random:m=5,n=7"]), ("k=3", "m=5", ["random:m=5", "-k", 3]),
                                    ("slots=9", "m=5", ["random:m=5", "--slots", 9]),
                                    ("slow.count=2", "m=3", ["slow.json"])):
            slow = self.json("generate", "random:m=3")
            slow["machines"][-1]["count"] = 2
            self.write("slow.json", slow)
            rows = self.json("compare", *twin, *ASKED)["rows"]
            for pair in (first, second), (second, first):
                point, = self.json("sweep", "random", "--vary", pair[0], "--vary", pair[1], *ASKED)["points"]
                self.assertEqual(point["rows"], rows, pair)
                self.assertEqual(point["values"], [float(vary.split("=")[1]) for vary in pair])

    def test_a_cell_that_the_bounds_leave_is_open_and_not_a_tie(self):
        sweep = "sweep", "random", "--vary", "m=12", "--vary", "n=48", "--only", "chain,list", "--samples", 3
        self.assertIn(",undecided,open,", self.slbr(*sweep, "--csv").stdout)
        self.assertIn("0 tied, 1 open", self.slbr(*sweep).stdout)

    def test_the_picture_has_the_first_number_across_and_the_second_upwards(self):
        texts = {node.text: (float(node.get("x")), float(node.get("y")))
                 for node in ElementTree.fromstring(self.slbr(*MAP, "--svg").stdout).findall("{*}text")}
        self.assertEqual(texts["A 11%"][1], texts["1"][1])
        self.assertLess(texts["A 11%"][0], texts["3"][0])
        self.assertLess(texts["1"][1], texts["0.5"][1])
        self.assertRegex(self.slbr(*MAP).stdout, r"\n +1 \| +A 11%\S+ +tie")

    def test_shards_merge_and_a_saved_map_reopens(self):
        parts = [f"{part}.json" for part in range(1, 5)]
        for number, part in enumerate(parts, 1):
            self.slbr(*MAP, "--shard", f"{number}/4", "-o", part)
        for form in [], ["--json"], ["--csv"], ["--svg"]:
            self.assertEqual(self.slbr("merge", *parts, *form).stdout, self.slbr(*MAP, *form).stdout)
        self.slbr(*[word if word != "c.scale=0.5,1,2" else "c.scale=0.5,1,3" for word in MAP], "--shard", "1/4", "-o", "other.json")
        self.refused(["merge", "other.json", *parts[1:]], "another run")
        whole = self.json(*MAP, "--save", "map")
        session = self.json("sessions", "show", "map")
        self.assertEqual((session["version"], session["results"][0]["value"]["points"]), (3, whole["points"]))
        session["results"][0]["value"]["vary"][1]["values"].pop()
        self.refused(["sessions", "import", self.write("short.json", json.dumps(session))], "next cell")

    def test_what_is_no_map_is_refused(self):
        for second, words in ("m=3", "twice"), ("n=1..200", "256 cells"):
            self.refused(["sweep", "random", "--vary", "m=3,4", "--vary", second], words, status=2)


main()
