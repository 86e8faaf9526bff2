"""The Instance, Classes, Compare and Sweep screens, through tmux."""
import json
import shlex
import xml.etree.ElementTree as ElementTree

from harness import SLBR, main
from terminal import CLEAR, SMALL, ScreenCase


class Studies(ScreenCase):
    def test_instance(self):
        self.start("firm")
        self.press("1", "a", "BTab", "BTab")
        self.type("rush\t3\t")
        self.press(CLEAR)
        self.type("pareto(1,1)")
        self.see("alpha must")
        self.press(CLEAR)
        self.answer("uniform(1,5)")
        self.see("Jobs: 1", "rush", "uniform(1,5)")
        self.click("corporate")
        self.see("size of corporate-1")
        self.press("d")
        self.gone("corporate")
        self.press("u")
        self.see("corporate")
        self.press("U")
        self.gone("corporate")
        self.assertIn("uniform(1,5)", self.export("mine.json"))

    def test_an_edit_puts_results_out_of_date(self):
        self.start(SMALL)
        self.press("5")
        self.see("in advance omniscient", "Reserving wins.", "optimize; reserving wins")
        self.gone("Esc")
        self.press("1", "c", "5")
        self.see("Out of date")

    def test_the_first_row_does_not_wait_for_a_search(self):
        self.start_command("trap : INT; " + shlex.join([SLBR, "compare", "firm", "--samples", "20", "--budget", "1000"]))
        self.assertEqual([line.split()[0] for line in self.see("\nomniscient ").splitlines()[:2]], ["name", "omniscient"])
        self.press("C-c")
        self.gone("omniscient")

    def test_the_rows_so_far_leave_no_trace(self):
        command = "compare", SMALL, "--only", "uniform,list,omniscient", "--samples", "30"
        for size in (120, 40), (30, 80):
            self.start_command("echo before; " + shlex.join([SLBR, *command]), size)
            self.assertEqual("".join(self.see("[exit 0]").split()),
                             "".join(f"before{self.slbr(*command).stdout}[exit 0]".split()))

    def test_a_small_terminal_keeps_nothing_but_the_result(self):
        command = "compare", "firm", "--only", "uniform,chain,list,online,omniscient", "--samples", "20"
        self.start_command(shlex.join([SLBR, *command]), (80, 5))
        self.see("[exit 0]")
        lines = self.tmux("capture-pane", "-p", "-J", "-S", "-300").splitlines()
        self.assertEqual(" ".join(lines).split(), f"{self.slbr(*command).stdout}[exit 0]".split())
        self.assertLessEqual(max(len(line.rstrip()) for line in lines), 80)

    def test_an_instance_from_a_blank_one(self):
        self.start(SMALL)
        self.press("1", "b")
        self.see("Your own instance", "· Machines")
        self.press("Enter", CLEAR)
        self.answer("3")
        self.see("✓ Machines")
        self.press("Down", "Enter", CLEAR)
        self.answer("uniform(1,5)")
        self.see("✓ Jobs")
        self.press("n", CLEAR)
        self.answer("mine")
        self.gone("Your own instance")
        made = json.loads(self.export("mine.json"))
        self.assertEqual([group["speed"] for group in made["machines"]], [3])
        self.assertEqual([group["size"] for group in made["jobs"]], ["uniform(1,5)"])

    def test_classes(self):
        self.start("cloud")
        self.press("2")
        self.press("Left")
        self.see("12 of 32 machines")
        self.press("Right")
        self.see("12 machines of speed 2.6 to 3.4")
        self.press("Right", "Right")
        self.see("the pool has 20, but needs 24")
        self.press("t")
        self.see("gen4")
        self.press("t")
        self.gone("gen4")
        self.press("/")
        self.answer("gen2-3")
        self.see("gen4")
        self.assertEqual(len(self.export("classes.csv", "Enter").splitlines()), 33)
        self.assertIn(">Smoothing<", self.export("classes.svg", "Down", "Enter"))

    def test_compare(self):
        self.start(SMALL)
        self.press(":")
        self.answer("compare")
        self.see("in advance omniscient", "Reserving wins.", "optimize; reserving wins")
        self.gone("Esc")
        self.press("f")
        self.see("Proved: the best reservation with k=2 costs 1.392", "Reserving wins.", "OPT_2/OPT_AD    0.828")
        self.press("f")
        self.assertIn("sorted-list,policy", self.export("table.csv", "Down", "Enter"))
        self.click("lookahead")
        self.press("Enter")
        self.see("[4 Explore]", "B: lookahead")

    def test_the_backtest_of_a_real_history(self):
        self.start(self.real_data("histories/iofrol.csv"), "--machines", 8)
        self.press("1")
        self.see("0 in 91%, else up to 172k", "period by period")
        self.press("5", "t")
        self.see("Planned on 158 periods, replayed on the next 69", "│ omniscient", "lookahead")
        self.assertNotIn("…", self.gone("Esc"))

    def test_slow_work_can_be_cancelled(self):
        self.start("firm")
        self.press("N", CLEAR)
        self.answer("5000000")
        self.press("5")
        self.see("Comparing", "Esc")
        self.press("Escape")
        self.see("ancelled")

    def test_sweep(self):
        self.start(SMALL)
        self.press("6")
        self.see("k=2 is the smallest within 5%")
        self.gone("Esc")
        self.press("Right")
        self.see("at k=2")
        ElementTree.fromstring(self.export("plot.svg", "Enter"))


main()
