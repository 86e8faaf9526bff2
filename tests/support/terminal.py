"""Drives the terminal interface through tmux, on a socket of the test's own."""
import contextlib
import os
import shlex
import shutil
import subprocess
import time
from pathlib import Path

from harness import SLBR, Case

PATIENCE = float(os.environ.get("SLBR_PATIENCE", 90))
SMALL = "speed-trap:m=3,n=5"
CLEAR = "C-u"


def is_running(session):
    for path in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            state, _, _, its_session = (path / "stat").read_bytes().rpartition(b")")[2].split()[:4]
            if its_session == session.encode() and state != b"Z":
                return True
    return False


class ScreenCase(Case):
    def setUp(self):
        super().setUp()
        if not shutil.which("tmux"):
            self.skipTest("tmux is not installed")
        self.starts = 0
        self.session = None
        self.addCleanup(self.stop)

    def stop(self):
        """Closes the terminal, and waits while the program saves its work."""
        if self.session is None:
            return
        self.tmux("kill-server", check=False)
        deadline = time.monotonic() + PATIENCE
        while is_running(self.session):
            self.assertLess(time.monotonic(), deadline, "the program outlived its terminal")
            time.sleep(0.01)
        self.session = None

    def tmux(self, *arguments, check=True):
        return subprocess.run(["tmux", "-u", "-f", "/dev/null", "-S", str(self.socket), *arguments],
                              env=self.env, cwd=self.folder, check=check, capture_output=True,
                              encoding="utf-8", errors="replace").stdout

    def start(self, *arguments, size=(80, 24)):
        """Opens the program and waits for its first screen."""
        self.start_command(shlex.join([SLBR, *map(str, arguments)]), size)

    def start_command(self, command, size=(80, 24)):
        self.stop()
        self.starts += 1
        self.socket = self.folder / f"tmux{self.starts}"
        self.tmux("set", "-g", "default-terminal", "tmux-256color", ";", "set", "-g", "status", "off",
                  ";", "new-session", "-d", "-x", str(size[0]), "-y", str(size[1]),
                  f"{command}; echo \"[exit $?]\"; exec cat")
        self.session = self.tmux("display", "-p", "#{pane_pid}").strip()
        self.until(str.strip, "anything")

    def screen(self, colours=False):
        return self.tmux("capture-pane", "-p", *(["-e"] if colours else []))

    def until(self, condition, what):
        deadline = time.monotonic() + PATIENCE
        while not condition(screen := self.screen()):
            if time.monotonic() > deadline or "[exit " in screen:
                self.fail(f"waited in vain for {what} on:\n{screen}")
            time.sleep(0.02)
        return screen

    def see(self, *parts):
        """Waits until every part is on the screen, and returns the screen."""
        return self.until(lambda screen: all(part in screen for part in parts), parts)

    def gone(self, part):
        return self.until(lambda screen: part not in screen, f"the end of {part!r}")

    def press(self, *keys):
        """Keys by their tmux names: Right, Enter, Space, C-c, or a character."""
        self.tmux("send-keys", "--", *keys)

    def type(self, text):
        self.tmux("send-keys", "-l", "--", text)

    def answer(self, text):
        self.type(text)
        self.press("Enter")

    def mouse(self, button, x, y):
        """Button 0 clicks; 64 and 65 turn the wheel up and down. Cells count from 0."""
        self.type(f"\x1b[<{button};{x + 1};{y + 1}M" + (f"\x1b[<0;{x + 1};{y + 1}m" * (button == 0)))

    def click(self, part):
        """Clicks on the first place that shows this text."""
        for y, line in enumerate(self.see(part).splitlines()):
            if part in line:
                return self.mouse(0, line.index(part), y)

    def export(self, name, *keys):
        self.press("x", *keys, CLEAR)
        self.answer(name)
        self.until(lambda _: (self.folder / name).exists(), name)
        return (self.folder / name).read_text()

    def resize(self, width, height):
        self.tmux("resize-window", "-x", str(width), "-y", str(height))

    def quit(self):
        self.press("q")
        self.see("[exit 0]")
