"""slbr draw: its JSON against sample, plan and assign, and its SVG as a browser would read it."""
import itertools
import math
import xml.etree.ElementTree as ElementTree

from harness import Case, main

SVG = "{http://www.w3.org/2000/svg}"


class Drawing(Case):
    def svg(self, *arguments):
        root = ElementTree.fromstring(self.slbr("draw", *arguments).stdout)
        self.assertEqual(root.tag, SVG + "svg")
        return root

    def words(self, root):
        return " ".join(root.itertext())

    def test_every_machine_and_job_is_where_the_other_commands_put_it(self):
        for instance, machines, k in ("coins:m=32", 32, 2), ("firm", 24, 2), ("random:m=7", 7, 3), ("balls:m=9", 9, 1):
            self.slbr("plan", instance, "-a", "uniform", "-k", k, "-o", "plan.json")
            reserved = self.json("plan", instance, "-a", "uniform", "-k", k)["reservation"]
            assigned = self.json("assign", instance, "--reservation", "plan.json", "--sample", 3)
            drawn = self.json("draw", instance, "--reservation", "plan.json", "--sample", 3)
            self.assertEqual(drawn, self.json("draw", instance, "-k", k, "--sample", 3))
            self.assertEqual([node["machine"] for node in drawn["nodes"]], list(range(machines)))
            self.assertEqual(drawn["makespan"], assigned["makespan"])
            sizes = self.json("sample", instance, "--samples", 4)["sizes"][3]
            self.assertEqual({edge["job"]: edge["size"] for edge in drawn["edges"]},
                             {job: size for job, size in enumerate(sizes) if size})
            for edge in drawn["edges"]:
                self.assertEqual(edge["machines"], reserved[edge["job"]])
                self.assertEqual(edge["assigned"], assigned["assignment"][edge["job"]])

    def test_machines_stand_apart_inside_the_unit_square(self):
        for instance in "coins:m=64", "firm", "balls:m=30,n=1":
            spots = [(node["x"], node["y"]) for node in self.json("draw", instance)["nodes"]]
            self.assertTrue(all(0 <= value <= 1 for spot in spots for value in spot))
            self.assertGreater(min(itertools.starmap(math.dist, itertools.combinations(spots, 2))), 0.005)

    def test_threads_change_nothing(self):
        self.assertEqual(*(self.slbr("draw", "coins:m=40", "--samples", 3, "--threads", count).stdout for count in (1, 4)))

    def test_an_animation_has_a_frame_for_each_sample(self):
        still, moving = self.svg("coins", "--sample", 2), self.svg("coins", "--sample", 2, "--samples", 3)
        self.assertEqual([len(list(root.iter(SVG + "animate"))) for root in (still, moving)], [0, 3])
        for sample in range(6):
            self.assertEqual(f"Sample {sample}:" in self.words(moving), sample in (2, 3, 4))

    def test_a_dense_graph_opens_as_a_matrix(self):
        pictures = {form: self.slbr("draw", "firm", "--form", form).stdout for form in ("lines", "matrix")}
        self.assertNotEqual(pictures["lines"], pictures["matrix"])
        self.assertEqual(self.slbr("draw", "firm").stdout, pictures["matrix"])
        self.assertEqual(self.slbr("draw", "coins").stdout, self.slbr("draw", "coins", "--form", "lines").stdout)

    def test_names_are_not_markup(self):
        self.write("i.json", {"machines": [{"name": "<a>&", "speed": 1}, {"name": "b", "speed": 1}],
                              "jobs": [{"name": "</svg>", "size": "1"}]})
        for form in "lines", "matrix":
            self.assertIn("<a>&", self.words(self.svg("i.json", "--form", form)))

    def test_divisible_jobs_are_drawn_in_parts_that_make_up_the_loads(self):
        for split in "best", "even":
            drawn = self.json("draw", "hot-experts", "-a", "replicate", "--split", split)
            loads = [0] * 8
            for edge in drawn["edges"]:
                self.assertAlmostEqual(sum(amount for _, amount in edge["parts"]), edge["size"])
                for machine, amount in edge["parts"]:
                    self.assertIn(machine, edge["machines"])
                    loads[machine] += amount
            self.assertAlmostEqual(max(loads), drawn["makespan"])
            root = self.svg("hot-experts", "-a", "replicate", "--split", split, "--form", "lines")
            heads = sum(len(edge["parts"]) for edge in drawn["edges"] if len(edge["machines"]) > 1)
            self.assertEqual(len(list(root.iter(SVG + "path"))), heads)

    def test_each_machine_lists_its_slots(self):
        reserved = self.json("plan", "hot-experts", "-a", "replicate")["reservation"]
        texts = list(self.svg("hot-experts", "-a", "replicate").iter(SVG + "text"))
        for machine in range(8):
            name = [text for text in texts if text.text == f"m{machine}"][-1]
            below = {text.text for text in texts
                     if text.get("x") == name.get("x") and float(text.get("y")) > float(name.get("y"))}
            self.assertEqual(below, {f"e{job}" for job, machines in enumerate(reserved) if machine in machines})

    def test_a_matrix_crosses_out_the_other_sites_machines(self):
        jobs = len(self.json("draw", "restricted:sites=5")["edges"])
        texts = [text.text for text in self.svg("restricted:sites=5", "--form", "matrix").iter(SVG + "text")]
        self.assertEqual(texts.count("×"), 4 * jobs)

    def test_what_cannot_be_drawn_is_refused(self):
        self.refused(["draw", "coins", "--samples", 2, "--json"], "--sample", status=2)
        self.refused(["draw", "coins", "-a", "uniform", "--reservation", "all"], "not both", status=2)
        self.refused(["draw", "coins", "--form", "ring"], "lines", status=2)
        self.refused(["draw", "coins", "--reservation", "missing.json"], "missing.json")


main()
