"""Saved and unsaved work, through tmux."""
import json
import shlex

from harness import SLBR, main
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
        self.press("g", CLEAR)
        self.answer("0")
        self.press("Right", "Right")
        self.see("Day 2")
        self.quit()
        self.start()
        self.see("R resumes")
        self.press("R")
        self.see("Day 2", "cloud")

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

    def test_an_export_does_not_replace_the_file_that_was_opened(self):
        self.slbr("generate", "firm", "-o", "mine.json")
        before = (self.folder / "mine.json").read_text()
        self.start("mine.json")
        self.see("fullest: ")
        self.press("E", CLEAR)
        self.answer("mine.json")
        self.see("would replace")
        self.press("Enter", "Escape")
        self.gone("would replace")
        self.assertEqual((self.folder / "mine.json").read_text(), before)

    def lock(self):
        self.slbr("plan", SMALL, "-a", "chain", "--save", "first")
        return self.connect("BEGIN EXCLUSIVE")

    def test_keys_are_answered_while_the_database_is_locked(self):
        other = self.lock()
        self.start()
        self.see("another program to unlock")
        self.press("7")
        self.see("Reading the sessions")
        self.press("Escape")
        self.see("another program has locked the database")
        self.press("7")
        self.see("another program to unlock")
        other.close()
        self.see("speed-trap")

    def test_a_locked_database_delays_no_quit_with_nothing_to_keep(self):
        self.lock()
        self.start()
        self.see("another program to unlock")
        self.quit()

    def test_ctrl_c_ends_a_wait_and_loses_nothing(self):
        self.lock()
        self.start_command(f"trap : INT; {shlex.quote(SLBR)} --session first")
        self.see("another program to unlock")
        self.press("C-c")
        self.see("[exit 130]")
        self.start_command(f"trap : INT; {shlex.quote(SLBR)} {SMALL}")
        self.press("#", "7", "Enter", "s", "Enter")
        self.see("another program to unlock")
        self.press("C-c")
        self.see("your work is in", "[exit 1]")
        (rescued,) = self.folder.glob("slbr-unsaved-*.json")
        self.assertEqual(json.loads(rescued.read_text())["seed"], "7")

    def test_keys_typed_ahead_wait_for_the_list(self):
        self.slbr("plan", SMALL, "-a", "chain", "--save", "first")
        self.start("firm")
        self.press("7", "Enter", "S", "2", "Enter", "q")
        self.see("[exit 0]")
        self.assertEqual(self.json("sessions", "show", "2")["family"], SMALL)


main()
