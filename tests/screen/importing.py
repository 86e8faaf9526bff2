"""Importing a history, through tmux."""
from harness import main
from terminal import ScreenCase


class Importing(ScreenCase):
    def test_a_history_is_previewed_and_imported(self):
        self.write("runs.csv", "what,how long\nbuild,3\nlint,1\nbuild,5\n")
        self.start()
        self.press("o")
        self.click("runs.csv")
        self.see("how long", "lint")
        self.type("\twhat\thow long")
        self.press("Enter")
        self.see("2 jobs")


main()
