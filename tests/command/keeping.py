"""No command loses finished work, an input or the database."""
import json
import os
import re
import signal
import subprocess
import time

from harness import SLBR, Case, main

SMALL = "coins:m=4"
HISTORY = "period,job,size\n" + "".join(f"{day},{job},{day + size}\n" for day in range(6)
                                        for size, job in enumerate("abc", 1))
REPORT = '<testsuite name="s"><testcase classname="c" name="t" time="2"/></testsuite>'
FEW = "--samples 2 --only uniform"

# Every command, with each kind of file that it reads.
COMMANDS = {
    "generate": "i.json --allowed allowed.csv",
    "import": "h.csv --machines machines.csv",
    "smooth": "i.json",
    "plan": "i.json -a uniform",
    "explain": "i.json",
    "lp": "i.json",
    "sample": "i.json",
    "assign": "i.json --reservation plan.json --sizes sizes.json",
    "draw": "i.json --reservation plan.json",
    "evaluate": "i.json --reservation plan.json --samples 2",
    "compare": f"i.json --reservation plan.json {FEW}",
    "backtest": "h.csv --machines machines.csv --reservation plan.json --only uniform",
    "tradeoff": "i.json -a uniform --samples 2 --up-to 2",
    "experts": "loads.csv --machines 2 --slots 2",
    "exact": "i.json --only reservations",
    "hunt": "--gap price --jobs 2 --budget 0.01",
    "sweep": f"i.json --vary k=1,2 {FEW}",
    "throw": "--bins 8 --rule one",
    "queue": "--servers 2 --load 0.5 --rule one --arrivals 1000",
    "homework": "week.sheet --student Ada",
    "mark": "week.sheet ada.json",
    "merge": "part1.json part2.json",
    "sessions": "export first"}


class Keeping(Case):
    def setUp(self):
        super().setUp()
        self.write("h.csv", HISTORY)
        self.write("machines.csv", "name,speed\nx,1\ny,2\n")
        self.write("allowed.csv", "job,machine\na,x\n")
        self.write("week.sheet", "title: Week\n---\nid: a\nkind: assign\nmachines: 4\njobs: 6\n")
        self.write("ada.json", {"student": "Ada", "answers": {}})
        self.write("sizes.json", [1, 2, 3])
        self.write("loads.csv", "expert,tokens\n0,1\n1,9\n")
        self.slbr("import", "h.csv", "--machines", "machines.csv", "-o", "i.json")
        self.slbr("plan", "i.json", "-a", "uniform", "-k", 1, "-o", "plan.json", "--save", "first")
        for part in 1, 2:
            self.slbr(*self.words("sweep"), "--shard", f"{part}/2", "-o", f"part{part}.json")

    def words(self, command):
        return [command, *COMMANDS[command].split()]

    def taking(self, option):
        return [command for command in COMMANDS if f"  {option} " in self.slbr(command, "--help").stdout]

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def names(self):
        return [entry["name"] for entry in self.json("sessions")["sessions"]]

    def start(self, *words, **streams):
        process = subprocess.Popen([SLBR, *words], env=self.env, cwd=self.folder, encoding="utf-8",
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
                                   **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams})
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def until(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)

    def assert_safe(self, words, name):
        """Neither the file's name nor a link to it is taken as the output."""
        links = self.folder / "soft", self.folder / "hard"
        links[0].symlink_to(name)
        if (self.folder / name).exists():
            os.link(self.folder / name, links[1])
        before = self.files()
        for output in name, *(link.name for link in links if os.path.lexists(link)):
            with self.subTest(words=words, output=output):
                self.refused([*words, output], f"{output} would replace", status=2)
                self.assertEqual(self.files(), before)
        for link in links:
            link.unlink(missing_ok=True)

    def test_the_table_has_every_command(self):
        listed = self.slbr("--help").stdout.partition("Commands:")[2].partition("\n\n")[0]
        self.assertEqual(re.findall(r"^  (\w+)", listed, re.M), list(COMMANDS))

    def test_no_command_replaces_an_input_or_the_database(self):
        for command in COMMANDS:
            for name in "sessions.db", *re.findall(r"\w+\.(?:json|csv|sheet)", COMMANDS[command]):
                self.assert_safe([*self.words(command), "-o"], name)

    def test_what_belongs_to_the_database_is_safe_before_it_exists(self):
        for ending in "", "-journal", "-wal", "-shm", ".finished":
            self.assert_safe(["sessions", "export", "first"], f"sessions.db{ending}")
            self.assert_safe(["plan", SMALL, "--save", "x", "--db", "./new.db", "-o"], f"new.db{ending}")
        (self.folder / "link.db").symlink_to("real.db")
        self.assert_safe(["sessions", "--db", "link.db", "-o"], "real.db-journal")
        self.assert_safe(["sessions", "--db", "link.db", "-o"], "sessions.db")

    def test_another_database_is_safe(self):
        self.slbr("plan", SMALL, "--save", "x", "--db", "other.db")
        self.assert_safe(["sessions", "export", "first"], "other.db")
        self.assert_safe(["generate", SMALL, "-o"], "other.db")

    def test_a_folders_reports_are_safe_and_its_other_files_are_no_input(self):
        (self.folder / "reports" / "run").mkdir(parents=True)
        words = ["import", "reports", "--machines", 2, "-o"]
        self.assert_safe(words, self.write("reports/run/a.xml", REPORT))
        for _ in range(2):
            self.slbr(*words, "reports/instance.json")

    def test_the_shells_redirections_count(self):
        before = self.files()
        with open(self.folder / "i.json") as source:
            self.assertEqual(self.start("generate", "-", "-o", "i.json", stdin=source).wait(), 2)
        for name in "i.json", "sessions.db":
            with open(self.folder / name, "a") as end:
                self.assertEqual(self.start("generate", "i.json", stdout=end).wait(), 2)
        self.assertEqual(self.files(), before)

    def test_a_full_disk_is_named(self):
        with open("/dev/full", "w") as full:
            for words in *map(self.words, COMMANDS), ["generate", "random:n=2000"], ["--help"]:
                process = self.start(*words, stdout=full)
                self.assertIn("standard output: No space left", process.communicate()[1], words)
                self.assertEqual(process.returncode, 1)
        for command in COMMANDS:
            self.refused([*self.words(command), "-o", "/dev/full"], "/dev/full: cannot write: No space left")

    def test_a_save_needs_no_output(self):
        reading, gone = os.pipe()
        os.close(reading)
        with open("/dev/full", "w") as full, open(gone, "w"):
            for command in self.taking("--save"):
                for name, output, status in (f"{command} pipe", gone, -signal.SIGPIPE), (f"{command} full", full, 1):
                    self.assertEqual(self.start(*self.words(command), "--save", name, stdout=output).wait(), status)
                    self.assertIn(name, self.names())
        self.refused([*self.words("plan"), "--save", "file", "-o", "/dev/full"], "Saved as", "No space")
        self.assertIn("file", self.names())

    def test_a_save_does_not_wait_for_a_pager(self):
        words = "plan", "balls:m=20000", "-a", "uniform", "--csv"
        paged, left = (self.start(*words, "--save", name) for name in ("paged", "left"))
        self.until(lambda: {"paged", "left"} <= set(self.names()))
        self.assertEqual((paged.communicate()[0], paged.returncode), (self.slbr(*words).stdout, 0))
        left.stdout.close()
        self.assertEqual(left.wait(), -signal.SIGPIPE)

    def test_the_file_is_kept_before_the_wait_for_the_database(self):
        self.connect("BEGIN IMMEDIATE")
        waiting = {command: self.start(*self.words(command), "--save", "x", "-o", f"{command}-out.json")
                   for command in self.taking("--save")}
        for command, process in waiting.items():
            self.assertTrue(any(line.startswith("Waiting") for line in process.stderr))
            self.assertTrue((self.folder / f"{command}-out.json").exists())
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(), -signal.SIGINT)
            self.assertTrue(json.loads((self.folder / f"{command}-out.json").read_text()))

    def test_a_database_that_cannot_be_written_is_reported_before_the_work(self):
        for command in self.taking("--save"):
            done = self.slbr(*self.words(command), "--save", "x", "--db", "/proc/slbr/s.db", status=1)
            self.assertIn("/proc/slbr/s.db: cannot write", done.stderr)
            self.assertEqual(done.stdout, "")
        before = set(self.folder.iterdir())
        self.refused(["plan", "absent.json", "--save", "x", "--db", "new/s.db"], "absent.json")
        self.assertEqual(set(self.folder.iterdir()), before)

    def test_a_session_keeps_the_reservation(self):
        given = json.loads((self.folder / "plan.json").read_text())["reservation"]
        for command in set(self.taking("--save")) & set(self.taking("--reservation")):
            self.slbr(*self.words(command), "--save", command)
            plans = self.json("sessions", "show", command)["plans"]
            self.assertEqual([(plan["name"], plan["reservation"]) for plan in plans], [("by-hand", given)])

    def test_one_signal_ends_a_command_that_does_not_look_and_leaves_no_draft(self):
        words = "sample", "balls:m=5000000", "--csv", "--samples", "100", "-o", "large.csv"
        for number in signal.SIGINT, signal.SIGHUP:
            process = self.start(*words)
            self.until(lambda: any(draft.stat().st_size for draft in self.folder.glob("large.csv.*")))
            process.send_signal(number)
            self.assertEqual(process.wait(), -number)
            self.assertEqual(list(self.folder.glob("large*")), [])


main()
