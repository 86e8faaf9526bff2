"""The frame and the Explore screen, from the keyboard and the mouse, through tmux."""
import itertools
import re
import xml.etree.ElementTree as ElementTree

from harness import SLBR, main
from terminal import CLEAR, SMALL, ScreenCase


class Spine(ScreenCase):
    def body(self):
        """Waits for both sides, the graph and the histograms, and returns all but the frame."""
        screen = self.until(lambda text: re.search(r"fullest: \d.*fullest: \d", text) and "on 16 days" in text
                            and len(re.findall(r"└ average \d", text)) == 2 and "Laying" not in text,
                            "the numbers")
        return screen.splitlines()[2:-5]

    def step_save_and_reopen(self):
        self.start("i.json", size=(140, 40))
        self.press("g", CLEAR)
        self.answer("0")
        self.press("Right", "Right", "Right", "v", "v", "v")
        self.see("Day 3")
        before = self.body()
        self.press("s", CLEAR)
        self.answer("monday")
        self.see("· saved")
        self.quit()
        (self.folder / "i.json").unlink()
        self.start("--session", "monday", size=(140, 40))
        self.see("Day 3")
        self.assertEqual(self.body(), before)

    def test_a_real_history(self):
        self.slbr("import", self.real_data("histories/iofrol.csv"), "--job", "Name", "--size", "Duration",
                  "--period", "Cycle", "--machines", 8, "-o", "i.json")
        self.step_save_and_reopen()

    def test_a_family_from_a_file(self):
        self.slbr("generate", "firm", "-o", "i.json")
        self.step_save_and_reopen()


class Screens(ScreenCase):
    def test_every_click_counts(self):
        def sgr(x, y):
            return f"\x1b[<0;{x + 1};{y + 1}M\x1b[<0;{x + 1};{y + 1}m".encode()

        def x10(x, y):
            return b"".join(b"\x1b[M" + bytes([32 + button, 33 + x, 33 + y]) for button in (0, 3))

        def send(data):
            self.tmux("send-keys", "-H", *(f"{byte:x}" for byte in data))

        # Curses expects SGR from the first and X10 from the second.
        for term, click in itertools.product(("xterm-256color", "tmux-256color"), (sgr, x10)):
            with self.subTest(term=term, form=click.__name__):
                self.start_command(f"env TERM={term} {SLBR} coins", size=(140, 24))
                hint = self.see("fullest: ").splitlines()[23]
                send(click(hint.index("+/-"), 23) * 9)
                self.see("k=11")
                # Column 94 is the byte of the backspace key, and 110 is no ASCII.
                self.press("u")
                for machine, x in enumerate((94, 110)):
                    send(click(x, 3 + machine))
                    self.see(f"m{machine} has speed 1. In B")

    def test_tabs_answer_keys_and_clicks(self):
        self.start(SMALL)
        titles = "Instance Classes Plan Explore Compare Sweep Sessions Learn Bins".split()
        for number, title in enumerate(titles, 1):
            self.click(title)
            self.see(f"[{number} {title}]")
        for key, title in ("Tab", "[1 Instance]"), ("BTab", "[9 Bins]"), ("3", "[3 Plan]"):
            self.press(key)
            self.see(title)

    def test_explore(self):
        self.start(SMALL)
        self.see("fullest: ")
        self.press("i", CLEAR)
        self.answer("j0=1000")
        self.see("What if", "fullest: 1000")
        self.press("Left", "b")
        self.answer("sorted-list")
        self.see("B: sorted-list")
        self.press("p")
        self.until(lambda screen: re.search(r"Day ([3-9]|\d\d)", screen), "days going by")
        self.press("p", "/")
        self.answer("slow-2")
        self.see("slow-2 has")
        ElementTree.fromstring(self.export("graph.svg", "Enter"))

    def test_the_wheel_and_the_hints(self):
        self.start("balls:m=40,n=80")
        self.press("u")
        before = self.see("fullest first")
        self.mouse(65, 40, 8)
        self.until(lambda screen: screen != before, "a change")
        self.click("? help")
        self.type("worst")
        self.gone("play or pause")
        self.see("go to the worst day")

    def test_a_backtest_and_its_periods(self):
        rows = "".join(f"t{job},{100 * day if job == 0 else 1},{day}\n" for day in range(1, 11) for job in range(4))
        self.start(self.write("h.csv", "job,size,day\n" + rows), "--machines", 4, "--correlated")
        self.see("fullest: ")
        self.press("t")
        self.see("Replayed period 0", "fullest: 800")
        self.press("Right")
        self.see("Replayed period 1", "fullest: 900")
        self.press("5", "t")
        self.see("Planned on 7 periods, replayed on the next 3")


main()
