"""Past a limit, or out of memory, there is a message and exit status 1."""
import gzip
import resource
import subprocess

from harness import SANITIZED, SLBR, Case, main


class Limits(Case):
    def refused_within(self, megabytes, arguments, *parts):
        def confine():
            resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

        # The sanitizers cannot start in a small address space.
        done = subprocess.run([SLBR, *arguments], cwd=self.folder, env=self.env, capture_output=True,
                              encoding="utf-8", preexec_fn=None if SANITIZED else confine, timeout=120)
        self.assertEqual(done.returncode, 1, done.stderr)
        for part in parts:
            self.assertIn(part, done.stderr)

    def test_numbers(self):
        for group, part in (('"count": 1e18, "size": 1', "50,000,000"), ('"count": 2.5, "size": 1', "count"),
                            ('"size": NaN', "i.json"), ('"size": 1e999', "i.json"),
                            ('"size": "inf"', "jobs[0]"), ('"size": "1/0"', "jobs[0]"),
                            ('"size": "lognormal(0,100)"', "jobs[0]")):
            self.write("i.json", '{"machines": 2, "jobs": [{%s}]}' % group)
            self.refused_within(100, ["generate", "i.json"], part)
        self.refused_within(100, ["generate", "balls:m=1e18"], "balls")
        self.refused_within(100, ["generate", "coins:m=100000"], "coins")

    def test_flags(self):
        self.refused(["plan", "firm", "-k", 5000], "4,096", status=2)
        self.refused(["compare", "firm", "--samples", "1e18"], "--samples", status=2)

    def test_nesting(self):
        self.refused_within(100, ["generate", self.write("i.json", '{"jobs":' + "[" * 100000)], "64")

    def test_a_gzip_bomb(self):
        self.write("bomb.gz", gzip.compress(b"a,1\n" * (1 << 20)) * 200)
        self.refused_within(100, ["import", "bomb.gz", "--machines", "2"], "bomb.gz", "512")

    def test_running_out_of_memory(self):
        if SANITIZED:
            self.skipTest("needs a limit on the address space")
        for megabytes in 100, 200, 400:
            self.refused_within(megabytes, ["compare", "balls:m=1000000,n=20000000", "--samples", "2",
                                            "--only", "uniform,list"], "memory")


main()
