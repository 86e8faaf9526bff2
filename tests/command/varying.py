"""A sweep over a number of one's own instance, against compare on instances written out in full."""
from harness import Case, main

ASKED = "--only", "by-speed,list", "--samples", 40


def fleet(speed=3, seniors=2, retail=4, sizes=("1 + 2 * exponential(1)", "3", "discrete(0:0.5,4:0.5)")):
    return {"machines": [{"name": "senior", "count": seniors, "speed": speed}, {"count": 3}],
            "jobs": [{"name": "retail", "count": retail, "size": sizes[0]}, {"name": "a.b", "count": 2, "size": sizes[1]},
                     {"count": 3, "size": sizes[2]}]}


class Varying(Case):
    def agree(self, instance, vary, twin):
        point = self.json("sweep", self.write("i.json", instance), "--vary", vary, *ASKED)["points"][-1]
        rows = self.json("compare", self.write("twin.json", twin), *ASKED)["rows"]
        self.assertEqual([row["makespan"] for row in point["rows"]], [row["makespan"] for row in rows])
        self.assertEqual(point["value"], float(vary.split("=")[1].split(",")[-1]))

    def test_each_point_is_the_comparison_of_that_instance(self):
        shifted, fixed, rare = (job["size"] for job in fleet()["jobs"])
        for vary, twin in (("senior.speed=1,2.5", fleet(speed=2.5)), ("senior.count=1..2,5", fleet(seniors=5)),
                           ("retail.count=9", fleet(retail=9)),
                           ("retail.scale=0.5", fleet(sizes=("0.5 + exponential(1)", fixed, rare))),
                           ("a.b.scale=2", fleet(sizes=(shifted, "6", rare))),
                           ("j7.scale=0.25", fleet(sizes=(shifted, fixed, "discrete(0:0.5,1:0.5)")))):
            with self.subTest(vary):
                self.agree(fleet(), vary, twin)

    def test_scenarios_are_scaled_and_repeated(self):
        def days(count, rows):
            return {"machines": [{"count": 2}], "jobs": [{"name": "a", "count": count}, {"name": "b"}], "scenarios": rows}
        instance = days(2, [[1, 2, 3], [4, 0, 5]])
        self.agree(instance, "a.scale=3", days(2, [[3, 6, 3], [12, 0, 5]]))
        self.agree(instance, "a.count=3", days(3, [[1, 2, 1, 3], [4, 0, 4, 5]]))

    def test_a_fraction_is_kept_in_tables_and_shards(self):
        sweep = "sweep", self.write("i.json", fleet()), "--vary", "senior.speed=0.5,2.25", *ASKED
        self.assertIn("2.25", self.slbr(*sweep).stdout)
        for part in 1, 2:
            self.slbr(*sweep, "--shard", f"{part}/2", "-o", f"{part}.json")
        self.assertEqual(self.slbr("merge", "1.json", "2.json", "--csv").stdout, self.slbr(*sweep, "--csv").stdout)

    def test_a_wrong_number_is_refused_with_its_cause(self):
        self.write("i.json", fleet())
        for vary, words in (("senoir.speed=1", '"senior"'), ("retail.speed=1", "no group of machines"), ("senior.size=1", "scale"),
                            ("senior.speed=0", "above 0"), ("retail.scale=1.5..3", "range"), ("k=1.5", "whole")):
            self.refused(["sweep", "i.json", "--vary", vary], words, status=2)
        self.refused(["sweep", "i.json", "--vary", "retail.count=2.5"], "retail.count=2.5")


main()
