"""What every Python test needs: the built program, a scratch folder and the real data."""
import json
import os
import sqlite3
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ.get("SLBR_SOURCE", Path(__file__).resolve().parents[2]))
SLBR = os.environ.get("SLBR", str(SOURCE / "build" / "slbr"))
REFERENCE = SOURCE / "tests" / "reference"
SANITIZED = bool(os.environ.get("SLBR_SANITIZED"))
# A sanitizer's report must not pass for the program's own exit status 1.
SANITIZER_OPTIONS = {"ASAN_OPTIONS": "exitcode=97", "UBSAN_OPTIONS": "exitcode=97",
                     "TSAN_OPTIONS": "exitcode=97:halt_on_error=1"}


class Case(unittest.TestCase):
    """Each test runs in a folder of its own, with a session database of its own."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.env = {"PATH": os.environ["PATH"], "HOME": scratch.name, "LANG": "C.UTF-8",
                    "SLBR_DB": str(self.folder / "sessions.db"), **SANITIZER_OPTIONS}

    def slbr(self, *arguments, status=0, stdin=""):
        done = subprocess.run([SLBR, *map(str, arguments)], input=stdin, capture_output=True,
                              encoding="utf-8", cwd=self.folder, env=self.env, timeout=300)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def json(self, *arguments, stdin=""):
        return json.loads(self.slbr(*arguments, "--json", stdin=stdin).stdout)

    def refused(self, arguments, *parts, status=1):
        """The command fails, and its message holds each part."""
        message = self.slbr(*arguments, status=status).stderr
        for part in parts:
            self.assertIn(part, message)

    def write(self, name, content):
        """Writes bytes, text, or anything else as JSON, and returns the name."""
        if not isinstance(content, (bytes, str)):
            content = json.dumps(content)
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def connect(self, statement):
        """Another program, which runs this on the session database and keeps it open."""
        other = sqlite3.connect(self.env["SLBR_DB"], isolation_level=None)
        self.addCleanup(other.close)
        other.execute(statement).fetchall()
        return other

    def real_data(self, relative):
        folder = os.environ.get("SLBR_REAL_DATA")
        if not folder:
            self.skipTest("SLBR_REAL_DATA is not set")
        return Path(folder) / relative


def reference_cases(name):
    return [json.loads(line) for line in (REFERENCE / name).read_text().splitlines()]


def main():
    unittest.main(verbosity=2)
