"""Odd terminals, signals and locales, through a pseudo-terminal."""
import contextlib
import fcntl
import os
import pty
import re
import select
import signal
import struct
import subprocess
import termios
import time
import unicodedata

from harness import SLBR, Case, main
from terminal import CLEAR, PATIENCE, ScreenCase

NAMES = {"machines": [{"name": name} for name in ("plain", "漢字機", "e\u0301te\u0301", "a\x1b]0;x\x07\u202eb")],
         "jobs": [{"name": "\x1b[2J", "count": 9, "size": "uniform(1,2)"}]}


def paste(text):
    return b"\x1b[200~" + text.encode() + b"\x1b[201~"


class Bytes(Case):
    """Sees every byte that the program writes."""

    def start(self, *arguments, **env):
        self.master, self.slave = pty.openpty()
        self.window = self.enterContext(open(self.master, "rb", buffering=0))
        self.addCleanup(os.close, self.slave)
        self.resize(80, 24)
        self.modes = termios.tcgetattr(self.slave)
        self.output = b""
        self.process = subprocess.Popen(
            [SLBR, *arguments], stdin=self.slave, stdout=self.slave, stderr=self.slave, cwd=self.folder,
            env={**self.env, "TERM": "xterm-256color", **env}, start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        self.addCleanup(lambda process=self.process: (process.kill(), process.wait()))

    def resize(self, width, height):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", height, width, 0, 0))

    def read(self, seconds):
        ready = select.select([self.master], [], [], seconds)[0]
        self.output += os.read(self.master, 65536) if ready else b""
        return ready

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline, self.output[-2000:])
            self.read(0.02)

    def see(self, part):
        self.until(lambda: part in self.output)

    def finish(self, keys=b""):
        os.write(self.master, keys)
        self.until(lambda: self.process.poll() is not None)
        while self.read(0):
            pass
        return self.process.returncode

    def drawn(self, *arguments, **env):
        self.start(*arguments, **env)
        self.see(b"anyone knew")
        self.assertEqual(self.finish(b"q"), 0)
        return self.output

    def test_colours_follow_the_terminal(self):
        eight, many = rb"\x1b\[[0-9;]*3[1-6]m", rb"\x1b\[38;5;"
        self.assertRegex(self.drawn(), many)
        self.assertRegex(self.drawn(TERM="xterm"), eight)
        self.assertNotRegex(self.output, many)
        for env in {"NO_COLOR": "1"}, {"TERM": "vt100"}:
            self.assertNotRegex(self.drawn(**env), eight + b"|" + many)

    def test_no_background_is_forced(self):
        self.assertNotRegex(self.drawn(), rb"\x1b\[(40|47|48;5;(0|7|15|16))m")

    def test_ascii_and_unicode(self):
        self.assertTrue(self.drawn(LANG="C").isascii())
        self.assertTrue(self.drawn("--ascii").isascii())
        self.assertIn("█".encode(), self.drawn(LANG="C", LC_CTYPE="C.UTF-8"))

    def test_unknown_and_missing_terminals(self):
        self.assertIn(b"Explore", self.drawn(TERM="no-such-terminal"))
        self.start(TERM="dumb")
        self.assertEqual(self.finish(), 1)
        self.assertIn(b"slbr --help", self.output)
        self.refused([], "needs a terminal")

    def test_names_cannot_steer_the_terminal(self):
        self.start(self.write("i.json", NAMES))
        self.see(b"plain")
        os.write(self.master, b"1")
        self.see(b"?[2J")
        self.assertNotRegex(self.output, b"\x1b]|\x07|" + "\u202e".encode())

    def work(self):
        self.start("firm")
        self.see(b"fullest")
        os.write(self.master, b"g\x150\rll?")
        self.see(b"filter")

    def assert_work_was_kept(self):
        self.start()
        self.see(b"resumes")
        self.assertEqual(self.finish(b"RS\x15kept\rq"), 0)
        self.assertEqual(self.json("sessions", "show", "kept")["place"]["sample"], 2)
        (self.folder / "sessions.db").unlink()

    def assert_restored(self):
        self.assertEqual(termios.tcgetattr(self.slave), self.modes)
        for mode, last in (b"1049", b"l"), (b"1000", b"l"), (b"2004", b"l"), (b"25", b"h"):
            self.assertEqual(re.findall(rb"\x1b\[\?(?:\d+;)*" + mode + rb"([hl])", self.output)[-1], last)

    def test_a_crash_restores(self):
        self.start()
        self.see(b"Explore")
        self.process.send_signal(signal.SIGABRT)
        self.assertNotEqual(self.finish(), 0)
        self.assert_restored()

    def test_pasted_text_goes_only_into_a_field(self):
        self.start()
        self.see(b"\x1b[?2004h")
        os.write(self.master, paste("q\n7dyq"))
        self.see(b"ignored")
        name = paste("\nété\r\n\x15\x1btwo\x7f\tq\n")
        self.assertEqual(self.finish(b"s" + name + b"!\r7d" + paste("y") + b"nq"), 0)
        self.assertEqual([entry["name"] for entry in self.json("sessions")["sessions"]], ["été two q!"])

    def test_a_paste_may_arrive_in_pieces(self):
        self.start()
        self.see(b"Explore")
        for piece in b"s\x1b[200~a\r", b"q\x1b", b"[20", b"1~":
            os.write(self.master, piece)
            time.sleep(0.15)
        self.assertEqual(self.finish(b"\rq"), 0)
        self.assertEqual(self.json("sessions", "show", "a q")["name"], "a q")

    def test_a_users_escdelay_is_kept(self):
        for left_arrow in b"\x1bOD", b"\x1b[D":
            self.start(ESCDELAY="20000")
            self.see(b"Explore")
            os.write(self.master, b"sac")
            for byte in left_arrow:
                os.write(self.master, bytes([byte]))
                time.sleep(0.15)
            self.assertEqual(self.finish(b"b\rq"), 0)
            self.slbr("sessions", "delete", "abc", "--yes")

    def test_an_ending_saves_and_restores(self):
        for keys, number in (b"\x03", None), (b"", signal.SIGTERM), (b"", signal.SIGHUP):
            self.work()
            if number:
                self.process.send_signal(number)
            self.assertEqual(self.finish(keys), 0)
            self.assert_restored()
            self.assert_work_was_kept()

    def test_a_closed_terminal_saves(self):
        self.work()
        self.window.close()
        self.process.wait(PATIENCE)
        self.assert_work_was_kept()

    def name_a_pipe(self, keys):
        pipe = self.folder / "pipe"
        pipe.unlink(missing_ok=True)
        os.mkfifo(pipe)
        self.work()
        os.write(self.master, b"\x1b")
        time.sleep(0.3)
        os.write(self.master, keys)
        return pipe

    def stick_a_worker(self):
        """It opens a pipe to which nothing is written."""
        pipe = self.name_a_pipe(b"o./pipe\r")

        def is_read():
            with contextlib.suppress(OSError):
                self.addCleanup(os.close, os.open(pipe, os.O_WRONLY | os.O_NONBLOCK))
                return True
        self.until(is_read)

    def stick_the_interface(self):
        """It exports more than a pipe holds, and nothing reads it."""
        end = os.open(self.name_a_pipe(b"E\x15pipe\r"), os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, end)
        fcntl.fcntl(end, fcntl.F_SETPIPE_SZ, 4096)
        os.write(self.master, b"\r")
        self.until(lambda: select.select([end], [], [], 0)[0])

    def test_a_stuck_worker_delays_no_ending(self):
        for keys in b"q", b"\x03":
            self.stick_a_worker()
            self.assertEqual(self.finish(keys), 0)
            self.assert_restored()
            self.assert_work_was_kept()

    def test_a_second_ctrl_c_ends_a_stuck_interface(self):
        self.stick_the_interface()
        os.write(self.master, b"\x03")
        time.sleep(0.1)
        self.assertEqual(self.finish(b"\x03"), 1)
        self.assertIn(b"work is kept", self.output)
        self.assert_restored()
        self.assert_work_was_kept()

    def test_a_second_ctrl_c_keeps_work_in_a_file_while_the_database_is_locked(self):
        self.slbr("plan", "coins:m=4", "-a", "chain", "--save", "first")
        other = self.connect("BEGIN IMMEDIATE")
        self.stick_the_interface()
        os.write(self.master, b"\x03")
        time.sleep(0.1)
        self.assertEqual(self.finish(b"\x03"), 1)
        self.assert_restored()
        other.close()
        self.slbr("sessions", "import", f"slbr-unsaved-{self.process.pid}.json", "kept")
        self.assertEqual(self.json("sessions", "show", "kept")["place"]["sample"], 2)

    def test_nothing_that_is_stuck_outlives_the_terminal(self):
        for stick in self.stick_a_worker, self.stick_the_interface:
            stick()
            self.window.close()
            self.process.wait(PATIENCE)
            self.assert_work_was_kept()

    def test_no_export_replaces_the_database(self):
        self.slbr("plan", "coins:m=4", "-a", "chain", "--save", "first", "--db", "my.db")
        (self.folder / "link").symlink_to("my.db")
        self.start("--db", "my.db")
        self.see(b"anyone knew")
        os.write(self.master, b"E\x15link\r\r")
        self.see(b"would replace")
        self.assertEqual(self.finish(b"\x03"), 0)
        self.slbr("sessions", "show", "first", "--db", "my.db")

    def test_idle_means_asleep(self):
        def wakes():
            with open(f"/proc/{self.process.pid}/status") as status:
                return re.findall(r"ctxt_switches:\s*(\d+)|State:\s*(\w)", status.read())

        def slept():
            before = wakes()
            return not self.read(1.5) and wakes() == before and ("", "S") in before

        self.start()
        self.see(b"anyone knew")
        self.until(slept)


class Pictures(ScreenCase):
    def test_a_storm_of_resizes(self):
        self.start("firm")
        self.press("p")
        for i in range(60):
            self.resize(1 + i * 37 % 170, 1 + i * 11 % 50)
        self.resize(40, 10)
        self.see("Too small")
        self.resize(140, 40)
        self.until(lambda screen: max(map(len, screen.splitlines())) == 140 and "fullest: " in screen, "a full screen")
        self.quit()

    def test_wide_and_combining_names_keep_the_columns(self):
        self.start(self.write("i.json", NAMES))
        self.press("1")
        boxed = [line for line in self.see("漢字機", "Machines: 4", "standard deviation").splitlines() if "│" in line]
        widths = {sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) == "W") for c in line)
                  for line in boxed}
        self.assertEqual(widths, {80})

    def test_escape_alone_closes_a_dialog(self):
        self.start()
        self.press("?")
        self.see("filter")
        self.press("Escape")
        self.gone("filter")

    def test_suspend_and_resume(self):
        self.start_command("env PS1=ready: bash --norc")
        self.answer(SLBR)
        self.see("[4 Explore]")
        self.press("C-z")
        self.assertNotIn("[4 Explore]", self.see("Stopped"))
        self.answer("fg")
        self.see("[4 Explore]")
        self.press("g", CLEAR)
        self.answer("0")
        self.press("Right")
        self.see("Day 1")
        self.click("Classes")
        self.see("[2 Classes]")

    def test_suspending_is_never_lost_and_hands_back_pasting(self):
        def paste_line(text):
            self.tmux("set-buffer", text + "\n", ";", "paste-buffer", "-p")

        self.start_command("env PS1=ready: bash --norc --noediting")
        self.answer(SLBR + " firm")
        self.see("Explore]")
        self.press("p")
        for _ in range(12):
            self.press("C-l", "C-z")
            self.see("Stopped")
            # This shell knows no bracketed paste, and would take the brackets for a command.
            paste_line("printf '\\033[H\\033[J'; fg")
            self.see("Explore]")
        paste_line("q")
        self.see("pasted text was ignored")


main()
