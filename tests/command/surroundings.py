"""Locales, links, other programs at the database, and a machine on which packages cannot be installed."""
import json
import os
import shutil
import signal
import subprocess

from harness import SLBR, SOURCE, Case, main

NAMES = {"name": "été", "machines": [{"name": name} for name in ("plain", "漢字", "漢機", "🙂")],
         "jobs": [{"name": "größe", "count": 5, "size": "uniform(1,2)"}]}


class Ascii(Case):
    def setUp(self):
        super().setUp()
        self.env["LANG"] = "C"
        self.write("i.json", NAMES)

    def test_text_for_people_is_ascii(self):
        study = ["i.json", "--samples", "20", "--budget", "0.05"]
        commands = self.slbr("--complete", "").stdout.split()
        helps = [[name, "--help"] for name in commands[:commands.index("coins")]]
        self.assertGreater(len(helps), 10)
        self.slbr("plan", "i.json", "-a", "chain", "--json", "-o", "r.json")
        reserved = ["i.json", "--reservation", "r.json"]
        self.write("été.csv", "job,size,day\n" + "".join(f"größe,{day},{day}\nb,2,{day}\n" for day in range(1, 9)))
        self.write("loads.csv", "".join(f"{row // 3},0,{row % 3},{row % 5}\n" for row in range(30)))
        throw = ["throw", "--bins", "8", "--rule", "two", "--vary", "batch=1,2"]
        self.slbr(*throw, "--shard", "1/1", "--json", "-o", "part.json")
        runs = [["compare", *study, "--save", "déjà"], ["tradeoff", *study], ["smooth", "i.json"],
                ["sweep", "coins", "--vary", "m=4,8", *study[1:]], ["exact", "coins:m=2"],
                ["plan", "i.json", *study[3:]], ["sample", "i.json"], ["assign", *reserved, "--sample", "0"],
                ["evaluate", *reserved, "--samples", "20"], ["backtest", "été.csv", "--machines", "2", *study[3:]],
                [*throw, "--save", "jeté"], ["merge", "part.json"], ["draw", "coins:m=4"],
                ["queue", "--servers", "4", "--load", "0.5", "--rule", "two", "--arrivals", "20000"],
                ["experts", "loads.csv", "--machines", "2", "--slots", "2", "-o", "map.json"],
                ["hunt", "--gap", "price", "--jobs", "2", "--budget", "0.1"],
                ["explain", "worked", "--sample", "0"], ["lp", "worked"],
                ["homework", "reservations", "--student", "Zoë", "--solutions"],
                ["mark", "reservations", self.write("zoë.json", {"student": "Zoë", "answers": {}})],
                ["sessions"], ["sessions", "show", "déjà"], ["sessions", "show", "jeté"]]
        only_data = {"generate", "import"}
        self.assertEqual({words[0] for words in runs} | only_data, {words[0] for words in helps})
        for arguments in (*runs, ["--help"], *helps):
            done = self.slbr(*arguments)
            self.assertTrue(done.stdout and (done.stdout + done.stderr).isascii(), done)
        self.refused(["compare", "漢字🙂.json"], "\\u6f22\\u5b57\\U0001f642.json")

    def test_columns_stay_aligned(self):
        for name in "plain", "漢字", "漢機 ±":
            self.slbr("plan", "i.json", "-a", "chain", "--save", name)
        heading, *rows = self.slbr("sessions").stdout.splitlines()
        self.assertEqual([row[:heading.index("saved")].strip() for row in rows],
                         ["\\u6f22\\u6a5f +/-", "\\u6f22\\u5b57", "plain"])
        self.assertEqual({row.index("\\u00e9t\\u00e9") for row in rows}, {heading.index("instance")})

    def test_estimates_are_spelled_out(self):
        arguments = "compare", "coins", "--samples", "20", "--budget", "0.05"
        plain = self.slbr(*arguments).stdout
        self.env["LANG"] = "C.UTF-8"
        self.assertIn(" +/- ", plain)
        self.assertEqual(plain.count("+/-"), self.slbr(*arguments).stdout.count("±"))

    def test_files_and_data_keep_names(self):
        self.slbr("plan", "i.json", "-a", "chain", "--save", "déjà")
        self.assertIn("漢字", self.slbr("plan", "i.json", "-a", "chain", "--csv").stdout)
        self.assertEqual(self.json("sessions")["sessions"][0]["name"], "déjà")
        self.slbr("sessions", "-o", "list.txt")
        self.assertIn("déjà", (self.folder / "list.txt").read_text("utf-8"))


class Links(Case):
    def test_output_follows_dangling_links(self):
        (self.folder / "out").mkdir()
        (self.folder / "first").symlink_to(self.folder / "out/second")
        (self.folder / "out/second").symlink_to("target.json")
        for family in "coins", "firm":
            self.slbr("generate", family, "-o", "first")
            self.assertTrue((self.folder / "first").is_symlink() and (self.folder / "out/second").is_symlink())
            self.assertIn(family, json.loads((self.folder / "out/target.json").read_text())["name"])

    def test_a_link_that_leads_nowhere_is_kept(self):
        for name, target, cause in ("loop", "loop", "symbolic links"), ("lost", "no/folder", "No such file"):
            (self.folder / name).symlink_to(target)
            self.refused(["generate", "coins", "-o", name], name, cause)
            self.assertEqual(os.readlink(self.folder / name), target)


class OtherPrograms(Case):
    PLAN = "plan", "coins:m=4", "-a", "chain"

    def setUp(self):
        super().setUp()
        self.slbr(*self.PLAN, "--save", "first")

    def names(self, *arguments):
        return [entry["name"] for entry in self.json("sessions", *arguments)["sessions"]]

    def start_waiting(self, *arguments):
        process = subprocess.Popen([SLBR, *arguments], env=self.env, cwd=self.folder, encoding="utf-8",
                                   stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.addCleanup(process.kill)
        return process

    def assert_waits(self, process):
        self.assertIn(f"another program to unlock {self.env['SLBR_DB']}. Ctrl-C cancels.\n",
                      next((line for line in process.stderr if line.startswith("Waiting")), ""))

    def interrupt(self, process):
        self.assert_waits(process)
        process.send_signal(signal.SIGINT)
        output = process.communicate(timeout=20)[0]
        self.assertEqual(process.returncode, -signal.SIGINT)
        return output

    def test_every_wait_is_announced_and_ends_at_ctrl_c(self):
        self.slbr("sessions", "export", "first", "first.json")
        other = self.connect("BEGIN EXCLUSIVE")
        commands = [["sessions", *words.split()] for words in
                    ("list", "show first", "export first", "import first.json", "rename first x", "delete first -y")]
        for process in [self.start_waiting(*words) for words in (*commands, [*self.PLAN, "--save", "x"])]:
            self.interrupt(process)
        other.close()
        self.assertEqual(self.names(), ["first"])

    def test_output_survives_a_cancelled_save(self):
        self.connect("BEGIN IMMEDIATE")
        commands = [["plan", "coins:m=4", "-a", "optimize"], ["throw", "--bins", "8", "--rule", "one"]]
        printing = [self.start_waiting(*words, "--json", "--save", "x") for words in commands]
        writing = self.start_waiting(*self.PLAN, "--json", "--save", "x", "-o", "plan.json")
        for process in printing:
            self.assertTrue(json.loads(self.interrupt(process)))
        self.interrupt(writing)
        self.assertEqual(json.loads((self.folder / "plan.json").read_text()), self.json(*self.PLAN))

    def test_a_wait_ends_with_the_lock(self):
        other = self.connect("BEGIN EXCLUSIVE")
        process = self.start_waiting(*self.PLAN, "--save", "second")
        self.assert_waits(process)
        other.close()
        process.communicate(timeout=50)
        self.assertEqual(self.names(), ["second", "first"])

    def test_a_database_in_wal_mode_is_left_as_one_file(self):
        self.connect("PRAGMA journal_mode = WAL").close()
        for status, arguments in ((0, [*self.PLAN, "--save", "second"]), (0, ["sessions", "show", "first"]),
                                  (1, ["sessions", "rename", "none", "x"]), (0, ["sessions"])):
            self.slbr(*arguments, status=status)
            self.assertEqual([path.name for path in self.folder.glob("sessions.db*")], ["sessions.db"])
        self.assertEqual(self.names(), ["second", "first"])
        self.assertEqual(self.connect("SELECT 1").execute("PRAGMA journal_mode").fetchone(), ("wal",))

    def test_its_main_file_is_complete_while_another_program_has_it_open(self):
        self.connect("PRAGMA journal_mode = WAL").execute("SELECT name FROM sessions").fetchall()
        self.slbr(*self.PLAN, "--save", "second")
        subprocess.run(["cp", "sessions.db", "copy.db"], cwd=self.folder, check=True)
        self.assertEqual(self.names("--db", "copy.db"), ["second", "first"])


class Redrawing(Case):
    STUDY = "--samples", "20", "--only", "uniform", "--save", "s"

    def setting(self, name="s"):
        return self.json("sessions", "show", name)["redraw"]

    def test_a_saved_study_brings_its_setting(self):
        for arguments, setting in ((["compare", "balls"], "never"), (["compare", "balls", "--redraw"], "always"),
                                   (["compare", "coins"], "if-fixed"),
                                   (["sweep", "coins", "--vary", "k=1,2", "--redraw"], "always")):
            self.slbr(*arguments, *self.STUDY)
            self.assertEqual(self.setting(), setting, arguments)
        self.slbr("plan", "coins", "-a", "chain", "--save", "s")
        self.assertEqual(self.setting(), "always")

    def test_a_session_from_before_the_setting_keeps_its_one_draw(self):
        self.slbr("plan", "balls", "-a", "uniform", "--save", "s")
        session = self.json("sessions", "show", "s")
        self.assertEqual(session.pop("redraw"), "if-fixed")
        self.slbr("sessions", "import", self.write("old.json", session), "old")
        self.assertEqual(self.setting("old"), "never")


class Bootstrap(Case):
    """Runs a copy of the script among stand-ins, so that nothing is installed or built."""

    def run_with(self, **stand_ins):
        tools = self.folder / "tools"
        shutil.rmtree(tools, ignore_errors=True)
        tools.mkdir()
        for name in "dirname", "grep", "mkdir":
            (tools / name).symlink_to(shutil.which(name))
        scripts = {"id": "echo 1000", "apt-get": "echo apt-get was run", "autoreconf": "exit 3",
                   "dpkg-query": 'case $4 in libglpk-dev | libcsv-dev) ;; *) echo install ok installed ;; esac'}
        for name, line in (scripts | stand_ins).items():
            (tools / name).write_text(f"#!/bin/sh\n{line}\n")
            (tools / name).chmod(0o755)
        shutil.copyfile(SOURCE / "bootstrap", self.folder / "bootstrap")
        return subprocess.run(["/bin/sh", "./bootstrap", "build"], cwd=self.folder, env={"PATH": str(tools)},
                              capture_output=True, encoding="utf-8").stderr

    def test_without_root_the_packages_are_named(self):
        for stand_ins in {}, {"sudo": "exit 1"}:
            message = self.run_with(**stand_ins)
            self.assertIn("apt-get install libglpk-dev libcsv-dev\n", message)
            self.assertNotIn("was run", message)
        self.assertIn("sudo apt-get update", self.run_with(sudo='echo sudo "$@"'))


main()
