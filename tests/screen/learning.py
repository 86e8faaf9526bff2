"""The Plan and Learn screens, through tmux."""
from harness import main
from terminal import CLEAR, SMALL, ScreenCase


class Learning(ScreenCase):
    def test_plan(self):
        self.start(SMALL)
        self.press("3", "p")
        self.answer("lp-greedy")
        self.see("lp-greedy k=2", "Mean makespan")
        self.click("j2")
        self.press("e")
        self.see("by hand: j2", "[○]")
        self.press(CLEAR)
        self.answer("slow-9")
        self.see('no machine "slow-9"')
        self.press(CLEAR)
        self.answer("slow-1, slow-2")
        self.see("by-hand", "Mean makespan")
        self.assertIn("j2,slow-1\nj2,slow-2\n", self.export("plan.csv"))

    def test_a_click_in_the_grid_reserves_a_machine(self):
        self.start(SMALL)
        self.press("3", "e")
        lines = self.see("by hand: j0").splitlines()
        y = next(y for y, line in enumerate(lines) if " j3 " in line)
        self.mouse(0, lines[y].index("·"), y)
        self.see("by hand: j3", "Your edits:")
        self.assertEqual(self.screen().splitlines()[y].count("○"), lines[y].count("○") + 1)

    def test_a_lesson_is_copied_changed_and_run(self):
        self.start()
        self.press("8")
        self.write("mine.lesson", self.export("copy.lesson").replace("The emptier of two", "My own"))
        self.start("--lesson", "mine.lesson")
        self.click("My own · 1 of")
        for step in 2, 3, 4:
            self.click(f"My own · {step} of")
        self.click("(b)")
        self.see("As you predicted")

    def test_a_challenge_is_scored(self):
        self.start()
        self.press("8", "End", "Up", "Up", "Enter")
        self.see("Press Enter to be scored")
        self.press("Space", "Down", "Right", "Space", "Down", "Left", "Space", "Down", "Right", "Space",
                   "Down", "Right", "Space", "Down", "Space", "Enter")
        self.see("optimal")
        self.start()
        self.press("8")
        self.see("Finished (✓): 1 of", "✓  One machine each")

    def test_a_lost_challenge_shows_its_day(self):
        """With both risky jobs on one machine, the worst day has both at 9; apart, each joins a 3."""
        self.start()
        self.press("8", "End", "Up", "Up", "Enter", "Space", "Down", "Space", "Down", "Right", "Space",
                   "Down", "Space", "Down", "Right", "Space", "Down", "Space", "Enter")
        self.see("Your mean makespan is 8.25", "Yours: makespan 18", "The best: makespan 12", "chance is 1.6%")
        self.press("Escape")
        self.see("Finished (✓): 0 of")


main()
