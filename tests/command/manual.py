"""The manual is true: its commands run, it names every flag, and the shells complete them."""
import re
import shutil
import subprocess
from pathlib import Path

from harness import SANITIZED, SLBR, SOURCE, main
from terminal import ScreenCase

PAGES = ("README docs/planning.md docs/importing.md docs/sweeps.md docs/optimize.md docs/policies.md docs/exact.md "
         "docs/slots.md docs/unrelated.md docs/experts.md docs/sessions.md man/slbr.1").split()
# These open the interface, need a damaged file or other people's data, or belong to a Slurm script.
NOT_ALONE = re.compile(r"--session |damaged|iofrol|SLURM")


class Manual(ScreenCase):
    def need(self, program):
        if not shutil.which(program):
            self.skipTest(f"{program} is not installed")
        self.env["PATH"] = f"{Path(SLBR).parent}:{self.env['PATH']}"

    def test_every_example_runs(self):
        if SANITIZED:
            self.skipTest("slow under the sanitizers")
        self.need("parallel")
        (self.folder / "data").symlink_to(SOURCE / "data")
        lines = [line for page in PAGES for line in (SOURCE / page).read_text().splitlines()
                 if re.match(r"slbr (--help|\w+ .*(-|firm|monday))|parallel ", line) and line[-1] not in ".,"
                 and " implements " not in line and not NOT_ALONE.search(line)]
        self.assertGreater(len(lines), 15)
        for line in lines:
            done = subprocess.run(line, shell=True, cwd=self.folder, env=self.env, capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, line + "\n" + done.stderr)

    def test_the_man_page_names_every_command_family_and_flag(self):
        page = (SOURCE / "man/slbr.1").read_text()
        for word in self.slbr("--complete", "").stdout.split() + self.slbr("--complete", "compare", "--only", "").stdout.split():
            self.assertRegex(page, rf"(Cm|,) {word}\b")
            for flag in self.slbr("--complete", word, "--").stdout.split():
                self.assertRegex(page, rf"(Fl|,) {flag[1:]}\b")

    def test_the_man_pages_are_clean(self):
        self.need("mandoc")
        done = subprocess.run(["mandoc", "-T", "lint", "slbr.1", "slbr.5"], cwd=SOURCE / "man",
                              capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stdout), (0, ""))

    def complete(self, shell, loading):
        self.need(shell.split()[0])
        self.write("fleet.json", "")
        self.start_command(shell, (200, 24))
        self.answer(f"{loading}; echo $((6*7))loaded")
        self.see("42loaded")
        self.type("slbr pl\tfle\t--plan\tlp-\t")
        self.see("slbr plan fleet.json --planner lp-greedy")

    def test_bash(self):
        self.complete("bash --norc", f". {SOURCE}/data/completion/slbr.bash")

    def test_zsh(self):
        self.complete("zsh -f", f"fpath+={SOURCE}/data/completion; autoload compinit; compinit -u -D")


main()
