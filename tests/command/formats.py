"""What earlier versions saved opens whole. Never change a file in tests/formats: add one."""
import gzip
import json
import shutil

from harness import SOURCE, main
from terminal import ScreenCase

FORMATS = SOURCE / "tests" / "formats"


class Formats(ScreenCase):
    def assert_holds(self, found, expected, place):
        """A later version may add members, but keeps each old one."""
        if isinstance(expected, dict):
            for key in expected.keys() - {"version"}:
                self.assert_holds(found[key], expected[key], f"{place}.{key}")
        elif isinstance(expected, list):
            for index, pair in enumerate(zip(found, expected, strict=True)):
                self.assert_holds(*pair, f"{place}[{index}]")
        else:
            self.assertEqual(found, expected, place)

    def test_version_1(self):
        shutil.copyfile(FORMATS / "sessions-1.db", self.folder / "sessions.db")
        sessions = json.loads(gzip.decompress((FORMATS / "sessions-1.json.gz").read_bytes()))
        self.assertEqual({result["kind"] for session in sessions for result in session["results"]},
                         {"comparison", "sweep", "tradeoff", "exact", "backtest"})
        for session in sessions:
            name = session["name"]
            self.assert_holds(self.json("sessions", "show", name), session, name)
            self.slbr("sessions", "import", self.write("s.json", session), "--db", "new.db")
            self.assert_holds(self.json("sessions", "show", name, "--db", "new.db"), session, name)
            for db in "sessions.db", "new.db":
                for result in self.json("sessions", "show", name, "--db", db)["results"]:
                    if result["kind"] == "backtest":
                        self.assertIsNone(result["value"]["unseen_share"])
        self.start("--session", "edited")
        self.see("Day 2", "fullest: ")
        self.press("5")
        self.see("Out of date")
        self.start()
        self.see("R resumes")


main()
