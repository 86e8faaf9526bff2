"""Saved and unsaved work, through tmux."""
from harness import main
from terminal import CLEAR, SMALL, ScreenCase


class Saving(ScreenCase):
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


main()
