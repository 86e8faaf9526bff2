"""slbr sessions, and --save."""
import csv
import gzip
import io
import json
import os
import pty
import subprocess

from harness import SLBR, Case, main

SMALL = {"format": "slbr-session", "version": 1, "name": "small",
         "instance": {"machines": 2, "jobs": [{"count": 3, "size": "bernoulli(1/2)"}]},
         "plans": [{"name": "by-hand", "reservation": [[0], [0, 1], [1]]}]}


class SessionCase(Case):
    def names(self, *arguments):
        return [entry["name"] for entry in self.json("sessions", "list", *arguments)["sessions"]]

    def show(self, name):
        return self.json("sessions", "show", name)

    def add(self, *name):
        return self.slbr("sessions", "import", "--", "-", *name, stdin=json.dumps(SMALL))


class Managing(SessionCase):
    def test_reading_creates_no_database(self):
        self.assertEqual(self.names(), [])
        self.assertIn("no sessions yet", self.slbr("sessions").stderr)
        self.refused(["sessions", "show", "x"], 'no session is named "x"')
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_the_database_is_found_by_flag_then_variables_then_home(self):
        self.env["XDG_DATA_HOME"] = str(self.folder / "data")
        for variable, path in [("SLBR_DB", "sessions.db"), ("XDG_DATA_HOME", "data/slbr/sessions.db"),
                               ("HOME", ".local/share/slbr/sessions.db")]:
            self.add(variable)
            self.assertEqual(self.names("--db", path), [variable])
            del self.env[variable]
        self.refused(["sessions", "list"], "--db")

    def test_an_export_imports_as_the_same_session_and_replaces_none(self):
        self.add()
        self.slbr("sessions", "export", "small", "out.json")
        exported = (self.folder / "out.json").read_bytes()
        self.write("out.json.gz", gzip.compress(exported))
        self.assertIn('"small (2)"', self.slbr("sessions", "import", "out.json.gz").stderr)
        self.assertEqual(self.names(), ["small (2)", "small"])
        self.assertEqual(self.show("small (2)"), {**json.loads(exported), "name": "small (2)"})
        self.assertEqual(self.show("small")["plans"][0]["reservation"], [[0], [0, 1], [1]])
        self.assertIn("by-hand, up to 2 machines", self.slbr("sessions", "show", "small").stdout)

    def test_what_is_no_session_is_refused(self):
        self.refused(["sessions", "import", self.write("a.json", SMALL["instance"])],
                     "a.json", "not an exported session")
        self.refused(["sessions", "import", self.write("b.json", {**SMALL, "version": 99})],
                     "b.json", "newer version")
        self.refused(["sessions", "import", "missing.json"], "missing.json")
        self.assertEqual(self.names(), [])

    def test_any_name_stays_text(self):
        names = ["'); DROP TABLE sessions; --", 'a "b" \\ %s %n', "=1+1", "-x", "a/../b", "日本\u0301",
                 "red\x1b[31m\nline", "n" * 4096]
        for name in names:
            self.add(name)
            exported = self.slbr("sessions", "export", "--", name).stdout
            self.assertEqual(json.loads(exported)["name"], name)
        self.assertEqual(self.names(), names[::-1])
        self.assertNotIn("\x1b", self.slbr("sessions", "list").stdout)
        self.assertNotIn("\x1b", self.slbr("sessions", "show", names[-2]).stdout)
        rows = csv.DictReader(io.StringIO(self.slbr("sessions", "list", "--csv").stdout))
        self.assertIn("'=1+1", [row["name"] for row in rows])
        for name, cause in [(" ", "needs a name"), ("n" * 4097, "longer"), ("\udcff", "UTF-8")]:
            self.refused(["sessions", "rename", "=1+1", name], cause)

    def test_renaming_needs_a_free_name(self):
        self.add("monday")
        self.add("friday")
        self.refused(["sessions", "rename", "monday", "friday"], "already named")
        self.refused(["sessions", "rename", "mondy", "x"], 'did you mean "monday"')
        self.slbr("sessions", "rename", "monday", "sunday")
        self.assertEqual(self.names(), ["friday", "sunday"])
        self.assertEqual(self.show("sunday")["name"], "sunday")

    def delete_on_a_terminal(self, answer):
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        os.write(keyboard, answer)
        done = subprocess.run([SLBR, "sessions", "delete", "small"], stdin=terminal, env=self.env,
                              capture_output=True, encoding="utf-8", timeout=300)
        self.assertIn('Delete the session "small"?', done.stderr)
        return done.returncode

    def test_deleting_asks_first(self):
        self.add()
        self.refused(["sessions", "delete", "small"], "no terminal", "--yes", status=2)
        for answer in [b"\n", b"n\n", b"\x04"]:
            self.assertEqual(self.delete_on_a_terminal(answer), 1)
        self.assertEqual(self.names(), ["small"])
        self.assertEqual(self.delete_on_a_terminal(b"y\n"), 0)
        self.add()
        self.slbr("sessions", "delete", "small", "--yes")
        self.assertEqual(self.names(), [])

    def test_wrong_usage(self):
        self.refused(["sessions", "lst"], "did you mean list", status=2)
        self.refused(["sessions", "rename", "a"], "rename NAME NEW", status=2)


if __name__ == "__main__":
    main()
