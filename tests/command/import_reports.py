"""Reports of test runs and builds: which are one run, and what their jobs and sizes are."""
import gzip
import json
import random

from harness import main
from histories import HistoryCase


def case(name, time, class_name="c", inside=""):
    return f'<testcase classname="{class_name}" name="{name}" time="{time}">{inside}</testcase>'


def suite(*cases, **attributes):
    return "<testsuite %s>%s</testsuite>" % (" ".join(f'{k}="{v}"' for k, v in attributes.items()), "\n".join(cases))


def suites(*parts):
    return "<testsuites>%s</testsuites>" % "\n".join(parts)


def report(**times):
    return suite(*(case(name, time, "") for name, time in times.items()), name="s")


class Runs(HistoryCase):
    def test_reports_that_share_no_test_are_one_run(self):
        paths = self.files({f"maven/TEST-{name}.xml": suite(case("t", 30, name), name=name) for name in "ABC"})
        for operands in paths, ["maven"], ["maven/"]:
            self.assertEqual(self.periods(*operands), [{"A.t": 30, "B.t": 30, "C.t": 30}])
            self.said("one run", "--period file")
        self.assertEqual(self.periods("maven", "--period", "file"), [{"A.t": 30}, {"B.t": 30}, {"C.t": 30}])

    def test_shards(self):
        paths = self.files({f"shards/b{build}/shard{i}.xml": report(**{name: build for name in names})
                            for build in (1, 2, 10) for i, names in enumerate(["ab", "xy"])})
        folders = ["shards/b1", "shards/b2", "shards/b10"]
        for operands in paths, folders, ["shards"]:
            for flags in [], ["--period", "folder"]:
                self.assertEqual(self.periods(*operands, *flags), [dict.fromkeys("abxy", b) for b in (1, 2, 10)])

    def test_shards_that_are_dealt_anew_in_one_folder(self):
        chance = random.Random(1)
        builds = [{f"t{i}": chance.randint(1, 99) for i in range(30)} for _ in range(12)]
        for number, build in enumerate(builds):
            tests = chance.sample(list(build.items()), 30)
            self.files({f"all/build{number}-{i}.xml": report(**dict(tests[i::3])) for i in range(3)})
        self.assertEqual(self.periods("all"), builds)

    def test_modules_in_folders_of_their_own(self):
        self.files({f"ci/b{build}/{module}/target/r.xml": report(**{module: build}) for build in (1, 2) for module in "pq"})
        for operands in ["ci"], ["ci/b1", "ci/b2"], ["ci", "--period", "folder"]:
            self.assertEqual(self.periods(*operands), [{"p": 1, "q": 1}, {"p": 2, "q": 2}])

    def test_modules_of_maven_that_are_named_one_by_one(self):
        def named(builds, modules):
            return self.files({f"b{build}/{module}target/surefire-reports/TEST-{name}.xml": report(**{module + name: build})
                               for build in builds for module in modules for name in "AB"})

        for builds in [1], [1, 2]:
            for modules in [""], ["", "p/", "q/inner/"]:
                self.assertEqual(self.periods(*named(builds, modules)),
                                 [{module + name: build for module in modules for name in "AB"} for build in builds])
        self.said("Maven's modules", "--period folder")
        # Which build lacks a module cannot be told from the tests.
        self.assertEqual(len(self.periods(*named([1], ["p/", "q/"]), *named([2], ["p/"]))), 3)

    def test_what_is_not_plainly_one_run_stays_apart(self):
        self.assertEqual(len(self.periods(*self.files({"a/r.xml": report(a=1), "b/r.xml": report(b=1)}))), 2)
        self.files({"d/1.xml": report(a=1), "d/2.xml": report(a=2), "d/3.xml": report(b=3)})
        self.assertEqual(self.periods("d"), [{"a": 1}, {"a": 2}, {"b": 3}])
        self.said("some share no test", "--period folder")
        self.assertEqual(self.periods("d", "--period", "folder"), [{"a": 3, "b": 3}])
        self.said("added up")

    def test_order(self):
        paths = self.files({f"order/run{i}.xml": report(a=i) for i in (1, 10, 2)})
        self.assertEqual(self.periods(*paths), [{"a": 1}, {"a": 10}, {"a": 2}])
        self.said("natural", "run10.xml")
        self.assertEqual(self.periods("order"), [{"a": 1}, {"a": 2}, {"a": 10}])
        self.assertNotIn("natural", self.summary)

    def test_other_files_in_a_folder(self):
        paths = self.files({"r/TEST-a.xml": report(a=1), "r/TEST-b.xml": gzip.compress(report(b=2).encode()),
                            "r/failsafe-summary.xml": "<failsafe-summary/>", "r/a.txt": "Tests run: 1, Time: 0.1\n",
                            "r/shot.png": b"\x89PNG\0\0\1", "r/package.json": '{"name": "x"}', "r/.git/x.xml": report(z=9)})
        (self.folder / "r/loop").symlink_to(".")
        self.assertEqual(self.periods("r"), [{"a": 1, "b": 2}])
        self.said("Passed over 4 files")
        self.assertEqual(self.periods(*paths[2::-1]), [{"a": 1, "b": 2}])
        self.said("Passed over 1 file", "failsafe-summary.xml")
        (self.folder / "empty").mkdir()
        self.refused(["import", "empty", "--machines", 1], "empty", "JUnit")

    def test_folders_of_other_formats(self):
        self.files({"j/2/.test_durations": {"a": 2}, "j/10/.test_durations": {"a": 10},
                    "t/mon.csv": "job,size\na,1\n", "t/tue.csv": "job,size\na,2\nb,3\n", "t/README": "Times of jobs.\n"})
        self.assertEqual(self.periods("j"), [{"a": 2}, {"a": 10}])
        self.assertEqual(self.periods("t", "--period", "file"), [{"a": 1}, {"a": 2, "b": 3}])
        self.assertEqual(self.periods("t", "--period", "folder"), [{"a": 3, "b": 3}])


class JUnit(HistoryCase):
    def test_a_parent_includes_its_subtests(self):
        text = suite(case("TestA/one", 4), case("TestA/two/deep", 5), case("TestA/two", 6), case("TestA", 10), case("TestB", 10))
        self.assertEqual(self.means(text), {"c.TestA": 10, "c.TestB": 10})
        self.said("3 for a subtest")

    def test_a_parent_counts_its_parallel_subtests(self):
        self.assertEqual(self.means(suite(case("TestA", 0), case("TestA/one", 4), case("TestA/two", 6))), {"c.TestA": 10})

    def test_a_slash_elsewhere_makes_no_subtest(self):
        text = suite(case("GET /a", 5), case("GET /a/b", 1), case("TestA/x", 2), case("TestA", 3, "d"))
        self.assertEqual(sum(self.means(text).values()), 11)

    def test_a_test_within_a_test(self):
        self.assertEqual(self.means(suite(case("p", 10, inside=case("q", 4)))), {"c.p": 10})
        self.assertEqual(self.means(suite(case("p", 0, inside=case("q", 4)))), {"c.p": 0, "c.q": 4})

    def test_suites_of_one_name(self):
        nested = (suite(suite(case("a", time), name="empty"), name=outer) for outer, time in (("cart", 2), ("list", 3)))
        packaged = (suite(case("a", time), name="empty", package=outer) for outer, time in (("cart", 2), ("list", 3)))
        for parts in nested, packaged:
            self.assertEqual(self.means(suites(*parts)), {"c.a [cart]": 2, "c.a [list]": 3})

    def test_browsers(self):
        text = suites(*(suite(case("pays", time), name="cart", hostname=host) for host, time in zip("xyz", (10, 12, 14))))
        self.assertEqual(self.means(text), {"c.pays [x]": 10, "c.pays [y]": 12, "c.pays [z]": 14})
        self.said("told apart")

    def test_hosts_of_different_runs_are_one_job(self):
        paths = self.files({f"{host}.xml": suite(case("a", 1), hostname=host) for host in "xy"})
        self.assertEqual(self.periods(*paths), [{"c.a": 1}] * 2)

    def test_no_classname(self):
        cart, search = suite(case("loads", 10, ""), case("pays", 1, ""), name="cart"), suite(case("loads", 12, ""), name="search")
        whole = {"cart.loads": 10, "pays": 1, "search.loads": 12}
        self.assertEqual(self.means(suites(cart, search)), whole)
        self.files({"r/1/cart.xml": cart, "r/1/search.xml": search, "r/2/search.xml": search})
        self.assertEqual(self.periods("r"), [whole, {"search.loads": 12}])

    def test_time_of_no_job(self):
        retry = suite(case("a", 2, inside='<flakyFailure time="30"/>'), case("b", 1), time=33)
        self.assertEqual(self.means(retry), {"c.a": 2, "c.b": 1})
        self.said("30 s of attempts", "--size total")
        self.assertNotIn("set-up", self.summary)
        self.assertEqual(self.means(retry, "--size", "total"), {"c.a": 32, "c.b": 1})
        set_up = suite(suite(case("a", 1), case("b", 1), time=62), time=62)
        self.assertEqual(self.means(set_up), {"c.a": 1, "c.b": 1})
        self.said("60 s of suites")
        self.assertEqual(self.means(set_up, "--size", "total", "--job", "class"), {"c": 62})

    def test_other_values_settle_a_comma(self):
        self.assertEqual(self.means(report(a="0,160", b="2,500")), {"a": 0.16, "b": 2.5})
        self.assertEqual(self.means(report(a="1,024", b="0.5", d=12)), {"a": 1024, "b": 0.5, "d": 12})
        self.assertEqual(self.periods(*self.files({"1.xml": report(a="1,024"), "2.xml": report(b="0.5")})), [{"a": 1024, "b": 0.5}])
        self.rejects(report(a="1,024"), [], "line 1", "--decimal")

    def test_declared_encodings(self):
        for encoding, name in ("GBK", "测试登录"), ("Shift_JIS", "試験"), ("windows-1251", "тест"):
            text = f'<?xml version="1.0" encoding="{encoding}"?>\n' + report(**{name: 1.5})
            self.assertEqual(self.means(text.encode(encoding)), {name: 1.5})

    def test_groups(self):
        text = suite(case("a", 1, "p"), case("b", 2, "p"), case("c", 4, "q").replace("name=\"c", 'file="g.py" name="c'), name="s", file="f.py")
        self.assertEqual(self.means(text, "--job", "class"), {"p": 3, "q": 4})
        self.assertEqual(self.means(text, "--job", "file"), {"f.py": 3, "g.py": 4})
        self.assertEqual(self.means(text, "--job", "suite"), {"s": 7})
        self.assertEqual(self.means(suite(case("a", 1)), "--job", "file"), {"c": 1})
        self.said("stands in")
        self.rejects(text, ["--job", "module"], "class, file or suite")

    def test_negative_times_are_counted(self):
        for text in report(a=5.5, b=-3600, c=2), json.dumps({"a": 5.5, "b": -3600, "c": 2}):
            self.assertEqual(self.means(text), {"a": 5.5, "c": 2})
            self.said("1 with a negative time")


def ninja(*rows):
    return "# ninja log v5\n" + "".join(f"{start}\t{end}\t1700000000\t{output}\t{output[0]}1\n" for start, end, output in rows)


class AsWritten(HistoryCase):
    def test_milliseconds_in_a_suite_of_seconds(self):
        text = suites(suite(case("a", 1200), case("b", 2300), name="s", time=3.5))
        self.assertEqual(self.means(text), {"c.a": 1200, "c.b": 2300})
        self.said("suite of 3.5 s", "--file-unit ms")
        self.assertEqual(self.means(text, "--file-unit", "ms"), {"c.a": 1.2, "c.b": 2.3})
        self.assertNotIn("give --file-unit", self.summary)
        self.means(suite(*(case(f"t{i}", 10) for i in range(64)), name="parallel", time=10))
        self.assertNotIn("--file-unit", self.summary)

    def test_characters_that_xml_forbids(self):
        for code in "\x1b[31m", "\x07\x08\x0c", "&#27;[32m", "&#x1B;", "&#0;", "&#xD83D;&#xDE00;", "\uffff", "&#65534;":
            inside = f'<failure message="{code}bad">{code}</failure><system-out><![CDATA[{code}]]></system-out>'
            self.assertEqual(self.means(suite(case("a", 2, inside=inside), case("b&#33;", 3))), {"c.a": 2, "c.b!": 3})
            self.said("XML forbids")
        self.assertEqual(len(self.means(suite(case("t[&#1;]", 1), case("t[&#2;]", 1)))), 2)

    def test_a_file_that_only_the_root_suite_names(self):
        def spec(file, *times):
            return (suite(name="Root Suite", tests=0, file=file, time=0) +
                    "".join(suite(case("t", time, f"c{time}"), name=f"s{time}") for time in times))

        text = suites(spec("cart.cy.js", 4, 5), spec("login.cy.js", 2), suite(case("t", 1), name="own", file="own.js"),
                      suite(case("t", 7, "apart"), name="other"))
        self.assertEqual(self.means(text, "--job", "file"), {"cart.cy.js": 9, "login.cy.js": 2, "own.js": 1, "apart": 7})
        self.said("root suite")

    def test_skipped_tests(self):
        skipped = case("a", 0, inside="<skipped/>"), '<testcase classname="c" name="b" time="0" status="notrun"/>'
        self.files({"runs/1.xml": suite(case("a", 8), skipped[1]), "runs/2.xml": suite(skipped[0], case("b", 2))})
        for flags, periods in ([], [{"c.a": 8}, {"c.b": 2}]), (["--job", "class"], [{"c": 8}, {"c": 2}]):
            self.assertEqual(self.periods("runs", *flags), periods)
            self.said("2 for a test that was skipped (first on line 2 of")
        self.assertEqual(self.means(suite(case("a", 3, inside='<skipped type="pytest.xfail"/>'))), {"c.a": 3})
        self.said("marked as skipped but took time")


def stamped(*builds, unit=10**6):
    """Builds an hour apart, of (start, end, output). One named "old..." keeps its first file time."""
    return "# ninja log v7\n" + "".join(
        f"{start}\t{end}\t{int(unit * (800_000_000_007 + (0 if output[:3] == 'old' else 3_600_000 * hour + end)))}"
        f"\t{output}\t{output}\n" for hour, build in enumerate(builds, 1) for start, end, output in build)


class Ninja(HistoryCase):
    def test_file_times_tell_builds_apart(self):
        full = (0, 100, "a"), (0, 200, "b"), (200, 300, "app")
        later = [((0, 110, "a"), (110, 210, "app")), ((0, 220, "b"), (220, 320, "app")), ((0, 400, "docs"),)]
        for builds in ([full, *later], [full, ((0, 50, "test"),), *later],
                       [((0, 5, "old"), *build) for build in (full, *later)]):
            for unit in 10**6, 10**4, 1e-3:
                self.assertEqual(self.periods(self.write("log", stamped(*builds, unit=unit))),
                                 [{output: end - start for start, end, output in build} for build in builds])

    def test_a_compacted_log_of_several_builds_is_one_period(self):
        head, *lines = stamped(*([(0, 10 * job + 1, f"{build}-{job}") for job in range(5)] for build in range(4))).splitlines(True)
        for seed in range(5):
            random.Random(seed).shuffle(lines)
            self.assertEqual(len(self.periods(self.write("log", head + "".join(lines)))), 1)

    def test_one_build(self):
        self.assertEqual(self.means(ninja((0, 100, "a.o"), (100, 350, "b.o"))), {"a.o": 100, "b.o": 250})
        self.said("in ms")
        self.assertEqual(self.means(ninja((0, 100, "a.o")), "--unit", "s"), {"a.o": 0.1})

    def test_a_command_with_two_outputs_counts_once(self):
        self.assertEqual(self.means(ninja((5, 320, "b.h"), (5, 320, "a.o"), (5, 320, "b.c"))), {"b.h": 315, "a.o": 315})

    def test_builds_follow_one_another(self):
        log = self.write("log", ninja((0, 10, "a"), (10, 30, "b"), (0, 5, "new"), (0, 11, "a"), (0, 12, "a"), (0, 7, "b")))
        self.assertEqual(self.periods(log), [{"a": 10, "b": 20}, {"new": 5, "a": 11}, {"a": 12}, {"b": 7}])
        self.assertEqual(self.periods(log, "--period", "file"), [{"new": 5, "a": 12, "b": 7}])

    def test_a_compacted_log_is_one_build(self):
        log = self.write("log", ninja((20, 30, "c"), (0, 10, "a"), (10, 20, "b"), (0, 5, "d")))
        self.assertEqual(len(self.periods(log)), 1)


main()
