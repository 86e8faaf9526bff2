"""Run by "make installcheck", on the installed files alone."""
import os
from pathlib import Path

from harness import main
from terminal import ScreenCase

SHARE = Path(os.environ["SLBR_SHARE"])


class Installed(ScreenCase):
    def test_the_example(self):
        rows = self.json("backtest", SHARE / "slbr/examples/synthetic-ci.csv", "--machines", 6,
                         "--only", "optimize,mean-lpt")["rows"]
        self.assertLess(rows[0]["makespan"]["mean"], rows[1]["makespan"]["mean"])

    def test_the_lessons(self):
        for number in range(1, 15):
            self.start("--lesson", number)
            self.see("· 1 of")

    def test_the_completions(self):
        for name in "bash-completion/completions/slbr.bash", "zsh/site-functions/_slbr":
            self.assertIn("--complete", (SHARE / name).read_text())


main()
