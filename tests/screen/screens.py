"""Every screen, from the keyboard and the mouse, through tmux."""
import re
import xml.etree.ElementTree as ElementTree

from harness import main
from terminal import ScreenCase

SMALL = "speed-trap:m=3,n=5"
CLEAR = "C-u"


class Spine(ScreenCase):
    def body(self):
        """Waits for both sides and the histograms, and returns all but the frame."""
        screen = self.until(lambda text: re.search(r"A makespan \d.*B makespan \d", text)
                            and "over 4 samples" in text and len(re.findall(r"mean \d", text)) == 2,
                            "the numbers")
        return screen.splitlines()[2:-5]

    def step_save_and_reopen(self):
        self.start("i.json", size=(140, 40))
        self.press("Right", "Right", "Right")
        self.see("sample 3")
        before = self.body()
        self.press("s", CLEAR)
        self.answer("monday")
        self.see("· saved")
        self.quit()
        (self.folder / "i.json").unlink()
        self.start("--session", "monday", size=(140, 40))
        self.see("sample 3")
        self.assertEqual(self.body(), before)

    def test_a_real_history(self):
        self.slbr("import", self.real_data("histories/iofrol.csv"), "--job", "Name", "--size", "Duration",
                  "--period", "Cycle", "--machines", 8, "-o", "i.json")
        self.step_save_and_reopen()

    def test_a_family_from_a_file(self):
        self.slbr("generate", "firm", "-o", "i.json")
        self.step_save_and_reopen()

    def test_unsaved_work_is_offered_at_the_next_start(self):
        self.start("cloud")
        self.press("Right", "Right")
        self.see("sample 2")
        self.quit()
        self.start()
        self.see("R resumes")
        self.press("R")
        self.see("sample 2", "cloud")

    def test_a_failed_save_leaves_the_work_and_a_way_out(self):
        self.write("sessions.db", "this is no database, and it is long enough to be read as one" * 9)
        self.start("firm")
        self.press("Right", "s", "Enter")
        self.see("sessions.db")
        self.press("Escape")
        self.gone("sessions.db")
        self.press("E", CLEAR)
        self.answer("kept.json")
        self.until(lambda _: (self.folder / "kept.json").exists(), "the export")
        self.slbr("sessions", "import", "kept.json", "kept", "--db", "new.db")
        self.assertEqual(self.json("sessions", "show", "kept", "--db", "new.db")["place"]["sample"], 1)


class Screens(ScreenCase):
    def export(self, name, *keys):
        self.press("x", *keys, CLEAR)
        self.answer(name)
        self.until(lambda _: (self.folder / name).exists(), name)
        return (self.folder / name).read_text()

    def test_tabs_answer_keys_and_clicks(self):
        self.start(SMALL)
        titles = "Instance Classes Plan Explore Compare Sweep Sessions Learn".split()
        for number, title in enumerate(titles, 1):
            self.click(title)
            self.see(f"[{number} {title}]")
        for key, title in ("Tab", "[1 Instance]"), ("BTab", "[8 Learn]"), ("3", "[3 Plan]"):
            self.press(key)
            self.see(title)

    def test_instance(self):
        self.start("firm")
        self.press("1", "a")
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
        self.see("│ omniscient")
        self.gone("Esc")
        self.press("1", "c", "5")
        self.see("Out of date")

    def test_a_history_is_previewed_and_imported(self):
        self.write("runs.csv", "what,how long\nbuild,3\nlint,1\nbuild,5\n")
        self.start()
        self.press("o")
        self.click("runs.csv")
        self.see("how long", "lint")
        self.type("\twhat\thow long")
        self.press("Enter")
        self.see("2 jobs")

    def test_classes(self):
        self.start("cloud")
        self.press("2")
        first = self.see("gen4")
        self.press("Right", "Right", "Right")
        self.until(lambda screen: screen != first, "another step")
        self.assertEqual(len(self.export("classes.csv").splitlines()), 33)

    def test_plan(self):
        self.start(SMALL)
        self.press("3", "p")
        self.answer("lp-greedy")
        self.see("lp-greedy k=2", "Mean makespan")
        self.click("j2")
        self.press("e")
        self.see("by hand: j2")
        self.press(CLEAR)
        self.answer("slow-9")
        self.see('no machine "slow-9"')
        self.press(CLEAR)
        self.answer("slow-1, slow-2")
        self.see("by-hand", "Mean makespan")
        self.assertIn("j2,slow-1\nj2,slow-2\n", self.export("plan.csv"))

    def test_explore(self):
        self.start(SMALL)
        self.see("A makespan")
        self.press("i", CLEAR)
        self.answer("j0=1000")
        self.see("makespan 1000")
        self.press("Left", "b")
        self.answer("sorted-list")
        self.see("B sorted-list")
        self.press("p")
        self.until(lambda screen: re.search(r"sample ([3-9]|\d\d)", screen), "samples going by")
        self.press("p", "/")
        self.answer("slow-2")
        self.see("slow-2 has")
        ElementTree.fromstring(self.export("graph.svg", "Enter"))

    def test_the_wheel_and_the_hints(self):
        self.start("balls:m=40,n=80")
        before = self.see("B makespan")
        self.mouse(65, 40, 8)
        self.until(lambda screen: screen != before, "a change")
        self.click("? help")
        self.type("worst")
        self.gone("play or pause")
        self.see("go to the worst sample")

    def test_compare(self):
        self.start(SMALL)
        self.press(":")
        self.answer("compare")
        self.see("Proved: the best reservation with k=2 costs 1.392", "│ omniscient")
        self.gone("Esc")
        self.assertIn("sorted-list,policy", self.export("table.csv", "Down", "Enter"))
        self.click("mean-lpt")
        self.press("Enter")
        self.see("[4 Explore]", "B mean-lpt")

    def test_a_backtest_and_its_periods(self):
        rows = "".join(f"t{job},{100 * day if job == 0 else 1},{day}\n" for day in range(1, 11) for job in range(4))
        self.start(self.write("h.csv", "job,size,day\n" + rows), "--machines", 4, "--correlated")
        self.see("B makespan")
        self.press("t")
        self.see("B makespan 80")
        self.press("Right")
        self.see("B makespan 90")
        self.press("5", "t")
        self.see("Planned on 7 periods, replayed on the next 3")

    def test_slow_work_can_be_cancelled(self):
        self.start("firm")
        self.press("N", CLEAR)
        self.answer("5000000")
        self.press("5")
        self.see("Esc")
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

    def test_sessions(self):
        for name in "older", "newer":
            self.slbr("plan", SMALL, "-a", "chain", "--save", name)
        self.start()
        self.press("7")
        self.click("older")
        self.press("r", CLEAR)
        self.answer("renamed")
        self.gone("older")
        self.press("d")
        self.see("Delete")
        self.press("n")
        self.gone("Delete")
        self.assertEqual(len(self.json("sessions", "list")["sessions"]), 2)
        self.press("d", "y")
        self.until(lambda _: len(self.json("sessions", "list")["sessions"]) == 1, "the deletion")
        self.press("Enter")
        self.see("newer · saved")

    def test_a_lesson_is_copied_changed_and_run(self):
        self.start()
        self.press("8")
        self.write("mine.lesson", self.export("copy.lesson").replace("One choice against two", "My own"))
        self.start("--lesson", "mine.lesson")
        self.click("My own · 1 of")
        self.click("(b)")
        self.see("As you predicted")

    def test_a_challenge_is_scored(self):
        self.start()
        self.press("8", *["Down"] * 7, "Enter")
        self.see("Press Enter to be scored")
        self.press("Space", "Down", "Right", "Space", "Down", "Left", "Space", "Down", "Right", "Space",
                   "Down", "Right", "Space", "Down", "Space", "Enter")
        self.see("optimal")


main()
