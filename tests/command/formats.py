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

    def open_whole(self, version, kinds):
        """Both the stored sessions and their exports, which go into new.db."""
        shutil.copyfile(FORMATS / f"sessions-{version}.db", self.folder / "sessions.db")
        sessions = json.loads(gzip.decompress((FORMATS / f"sessions-{version}.json.gz").read_bytes()))
        self.assertEqual(max(session["version"] for session in sessions), version)
        self.assertEqual({result["kind"] for session in sessions for result in session["results"]}, kinds)
        for session in sessions:
            name = session["name"]
            self.assert_holds(self.json("sessions", "show", name), session, name)
            self.slbr("sessions", "import", self.write("s.json", session), "--db", "new.db")
            self.assert_holds(self.json("sessions", "show", name, "--db", "new.db"), session, name)
        return sessions

    def test_version_1(self):
        for session in self.open_whole(1, {"comparison", "sweep", "tradeoff", "exact", "backtest"}):
            for db in "sessions.db", "new.db":
                for result in self.json("sessions", "show", session["name"], "--db", db)["results"]:
                    if result["kind"] == "backtest":
                        self.assertIsNone(result["value"]["unseen_share"])
        self.start("--session", "edited")
        self.see("Day 2", "fullest: ")
        self.press("5")
        self.see("Out of date")
        self.start()
        self.see("R resumes")

    def test_version_2(self):
        self.open_whole(2, {"comparison", "sweep", "tradeoff", "exact", "throw", "queue"})
        self.start("--session", "slots")
        self.press("5")
        self.see("within the slots", "57.4 ± 2.6", "65.1 ± 3.0")

    def test_version_3(self):
        self.open_whole(3, {"sweep"})
        self.assertIn("A 11%", self.slbr("sessions", "show", "map").stdout)

    def test_version_4(self):
        session, = self.open_whole(4, {"comparison"})
        self.assertEqual(session["instance"]["jobs"][0]["speeds"], {"new": 10, "mid": 4, "old": 1})


main()
