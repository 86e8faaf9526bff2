"""The Plan and Learn screens, through tmux."""
import json
import re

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
        self.assertIn("j2,slow-1\nj2,slow-2\n", self.export("plan.csv", "Enter"))

    def test_a_click_in_the_grid_reserves_a_machine(self):
        self.start(SMALL)
        self.press("3")
        self.see("[Jobs]", " j3 ")
        self.press("e")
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
        self.see("Reserve 1 machine")
        self.press("Space", "Down", "Right", "Space", "Down", "Left", "Space", "Down", "Right", "Space",
                   "Down", "Right", "Space", "Down", "Space", "Enter")
        self.see("Right!")
        self.start()
        self.press("8", "End")
        self.see("Finished (✓): 1 of", "✓  One machine each")

    def test_a_lost_challenge_shows_its_day(self):
        """With both risky jobs on one machine, a day with both at 9 costs 18; apart, each joins a 3."""
        self.start()
        self.press("8", "End", "Up", "Up", "Enter", "Space", "Down", "Space", "Down", "Right", "Space",
                   "Down", "Space", "Down", "Right", "Space", "Down", "Space", "Enter")
        self.see("The mean makespan is 8.25", "Makespan on this day: 18", "Yours: mean makespan 8.25", "Score 0.00 of 1",
                 "(1.6%")
        self.press("v")
        self.see("Best on this day: 12")
        self.press("h")
        self.see("Hint:")
        self.press("h")
        self.see("Solution:")
        self.press("Escape")
        self.see("Finished (✓): 0 of")

    def test_stored_progress_opens(self):
        self.write("sessions.db.finished", "lessons/emptier.lesson\nchallenges/speeds.json\n")
        self.start()
        self.press("8")
        self.see("Finished (✓): 2 of", "✓  The emptier of two")
        self.press("End")
        self.see("✓ ▸Fast and slow")

    def test_a_skipped_question_earns_no_tick(self):
        self.start("--lesson", "giant")
        steps = int(re.search(r"· 1 of (\d+)", self.see("· 1 of"))[1])
        self.press(*["Enter"] * steps)
        self.see("that you skipped", "Finished (✓): 0 of")

    def test_homework_is_done_kept_and_marked(self):
        self.write("w.sheet", "title: W\n---\nid: a\nkind: assign\n---\nid: s\nkind: smooth\n")
        paper = self.json("homework", "w.sheet", "--student", "Ada L", "--solutions")
        self.start("--homework", "w.sheet", "--student", "Ada L")
        self.see("1 of 2", "w-adal.json")
        self.press("Right", "Space", "u", "h", "h")
        self.assertNotRegex(self.see("0 of 2 answered", "makespan 0"), "Hint|Solution|★")
        for job, machine in enumerate(paper["answers"]["a"]):
            lines = self.screen().splitlines()
            y = next(y for y, line in enumerate(lines) if re.match(rf". ?j{job} ", line.replace("▸", "")))
            self.mouse(0, next(line for line in lines if "m0" in line and "job" in line).index(f"m{machine}"), y)
        self.see("1 of 2 answered")
        self.start("--homework", "w.sheet", "--student", " ADA  l")
        self.see("2 of 2: Make", "1 of 2 answered")
        counts = {one["speed"]: one["count"] for one in paper["answers"]["s"]}
        speed = 2 * max(counts)
        while speed >= min(counts):
            self.press(*str(counts.get(speed, 0)), "Down")
            speed //= 2
        self.press("Escape", "H")
        self.see("2 of 2 answered")
        self.assertEqual([row["score"] for row in self.json("mark", "w.sheet", "w-adal.json")["rows"]], [1])
        self.refused(["--homework", "w.sheet", "--student", "Bo", "--answers", "w-adal.json"], "answers of Ada L")

    def test_a_changed_exercise_alone_is_cleared(self):
        sheet = "---\nid: a\nkind: assign\n---\nid: d\nkind: densest\n"
        self.start("--homework", self.write("w.sheet", sheet), "--student", "Bo")
        self.press("Space", "Space", "Enter", "Down", "Down", "Space", "v")
        self.see("1 of 2 answered", "[◆]", "trapped job")
        self.press("Enter")
        self.see("Not finished: 1 (a). Hand in the file w-bo.json")
        self.assertEqual(json.loads((self.folder / "w-bo.json").read_text())["answers"]["d"], [2])
        self.start("--homework", self.write("w.sheet", sheet + "machines: 5\n"), "--student", "Bo")
        self.see("anew: 2 (d).", "0 of 2 answered", "▸j2")
        self.press("4")
        self.see("Esc closes the exercise")
        self.press("?")
        self.see("Keys of this exercise", "go to the next exercise")
        self.press("Enter", "q")
        self.see("Not finished: 1 (a), 2 (d).", "Another q")
        answers = json.loads((self.folder / "w-bo.json").read_text())["answers"]
        self.assertEqual((list(answers), answers["a"].count(None)), (["a"], 6))


main()
