"""hunt: its ratio is the instance's own, its numbers are round, and threads change nothing."""
import re

from harness import Case, main

SMALL = ["--machines", 3, "--jobs", 3, "--budget", 0.2]


class Hunt(Case):
    def test_each_ratio_is_that_of_exact(self):
        for gap in "price", "adaptivity", "reserve-wins", "adapt-wins":
            find = self.json("hunt", "--gap", gap, *SMALL)
            optima = self.json("exact", self.write("i.json", find["instance"]))
            (one, two, omniscient), adaptive = optima["opt_k"], optima["adaptive"]
            ratios = {"price": two / omniscient, "adaptivity": one / adaptive,
                      "reserve-wins": adaptive / two, "adapt-wins": two / adaptive}
            self.assertAlmostEqual(find["ratio"], ratios[gap], delta=1e-9)
            self.assertGreater(find["ratio"], 1 - 1e-9)
            self.assertEqual(len(optima["reservations"][0]), 3)
            for machines in find["instance"]["machines"]:
                self.assertIn(machines.get("speed", 1), range(1, 21))
            for jobs in find["instance"]["jobs"]:
                self.assertTrue(re.fullmatch(r"\d+|discrete\((\d+:(0\.\d\d?|[12]/3)[,)]){2}", str(jobs["size"])), jobs)

    def test_a_seed_gives_one_find_on_any_threads(self):
        finds = [self.json("hunt", "--gap", "reserve-wins", "--jobs", 4, "--budget", 0.04, "--seed", seed, "--threads", threads)
                 for seed, threads in [(1, 1), (1, 3), (2, 3)]]
        self.assertEqual(finds[0], finds[1])
        self.assertNotEqual(finds[0], finds[2])
        self.assertGreater(finds[0]["ratio"], 1.2)

    def test_a_find_is_saved_with_its_k(self):
        find = self.json("hunt", "--gap", "price", "-k", 1, *SMALL, "--save", "found")
        session = self.json("sessions", "show", "found")
        self.assertAlmostEqual(session["results"][0]["value"]["gaps"]["price"]["found"], find["ratio"], delta=1e-9)

    def test_the_gallery_holds_the_gaps_that_it_names(self):
        for family, gap, ratio in [("hunted-price", "price", 1.18), ("hunted-gap", "adaptivity", 1.40),
                                   ("reserve-wins", "reserved_over_adaptive", 1 / 1.48),
                                   ("adapt-wins", "reserved_over_adaptive", 1.11)]:
            self.assertAlmostEqual(self.json("exact", family)["gaps"][gap]["found"], ratio, delta=0.005)

    def test_a_hopeless_hunt_is_refused(self):
        self.refused(["hunt"], "--gap", status=2)
        self.refused(["hunt", "--gap", "wide"], "reserve-wins", status=2)
        self.refused(["hunt", "--gap", "price", "-k", 3], "reserves all 3 machines")
        self.refused(["hunt", "--gap", "reserve-wins", "-k", 1], "never wins")
        self.refused(["hunt", "--gap", "price", "--jobs", 1], "at least 2")
        for jobs in 12, 64, 1000:
            self.refused(["hunt", "--gap", "adaptivity", "--jobs", jobs], "too long")


main()
