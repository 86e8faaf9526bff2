"""The sources suit other machines: 32-bit ARM, a C library without fopencookie, an old SQLite."""
import os
import shlex
import shutil
import subprocess
from pathlib import Path

from harness import SLBR, SOURCE, Case, main

BUILD = Path(SLBR).parent
ARM = "arm-linux-gnueabihf-gcc"


class Portable(Case):
    def tool(self, *words, folder=BUILD):
        done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def flags(self):
        return shlex.split(self.tool("make", "-s", "--no-print-directory", "print-flags"))

    def test_random_streams_compile_for_32_bit_arm(self):
        if not shutil.which(ARM):
            self.skipTest(f"{ARM} is not installed")
        users = [path for path in SOURCE.glob("src/**/*.c") if "<Random123/" in path.read_text("utf-8")]
        self.assertTrue(users)
        self.tool(ARM, "-fsyntax-only", "-Werror", *self.flags(), "-idirafter", "/usr/include", *users)

    def test_documents_need_no_fopencookie(self):
        self.write("config.h", (BUILD / "config.h").read_text().replace("#define HAVE_FOPENCOOKIE 1", ""))
        self.tool("cc", "-c", "-Wall", "-Werror", f"-I{self.folder}", *self.flags(),
                  SOURCE / "src/archive/document.c", "-o", self.folder / "document.o")
        symbols = self.tool("nm", self.folder / "document.o")
        self.assertIn("open_memstream", symbols)
        self.assertNotIn("fopencookie", symbols)

    def test_configure_names_the_least_sqlite(self):
        if (SOURCE / "config.status").exists():
            self.skipTest("the sources are configured in place")
        self.write("sqlite3.pc", "Name: SQLite\nDescription: old\nVersion: 3.30.1\n")
        done = subprocess.run([SOURCE / "configure", "--quiet"], cwd=self.folder, capture_output=True, text=True,
                              env={"PATH": os.environ["PATH"], "PKG_CONFIG_PATH": str(self.folder)})
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("SQLite 3.31.0 or later", done.stderr)


main()
