"""Histories in every format, and in the forms that people save them in."""
import gzip
import json

from harness import Case, main

ROWS = [["job", "size", "day"], ["café", "1.5", "2024-01-02"], ["lint", "2", "2024-01-01"],
        ["café", "4.25", "2024-01-01"], ["café", "1", "2024-01-02"]]
JUNIT = '<testsuite><testcase classname="a" name="x" time="%s"/><testcase classname="a" name="y" time="2"/></testsuite>'


def table(rows, delimiter=",", end="\n"):
    return "".join(delimiter.join(row) + end for row in rows)


def forms(rows):
    """The same table, saved in many ways."""
    text = table(rows)
    commas = [[field.replace(".", ",") for field in row] for row in rows]
    return {
        "mark": text.encode("utf-8-sig"), "utf-16": text.encode("utf-16"),
        "utf-16 without a mark": text.encode("utf-16-be"), "windows": text.encode("cp1252"),
        "crlf": table(rows, end="\r\n"), "cr": table(rows, end="\r"), "no last newline": text[:-1],
        "semicolons": table(rows, ";"), "tabs": table(rows, "\t"), "bars": table(rows, "|"),
        "decimal commas": table(commas, ";"), "quotes": table([[f'"{f}"' for f in row] for row in rows]),
        "title": "Nightly report\n\n" + text, "empty rows": table(rows, end="\n\n,\n"),
        "header": table([[f" {name.upper()} " for name in rows[0]], *rows[1:]]),
        "gzip": gzip.compress(text.encode())}


class Importing(Case):
    def history(self, *contents, flags=()):
        names = [self.write(f"history{i}", content) for i, content in enumerate(contents)]
        instance = self.json("import", *names, "--machines", 2, "--correlated", *flags)
        return [job["name"] for job in instance["jobs"]], instance["scenarios"]

    def test_every_form_of_a_history(self):
        for name, content in forms(ROWS).items():
            with self.subTest(name):
                self.assertEqual(self.history(content), (["café", "lint"], [[4.25, 2], [2.5, 0]]))

    def test_every_form_of_machines_reservations_and_sizes(self):
        machines = forms([["name", "speed"], ["é", "2.5"], ["b", "1"]])
        reservations = forms([["job", "machine"], ["café", "é"], ["lint", "b"]])
        sizes = forms([["job", "size"], ["café", "7.5"], ["lint", "0.5"]])
        self.write("h.csv", table(ROWS))
        for name in machines:
            with self.subTest(name):
                self.slbr("import", "h.csv", "--machines", self.write("m", machines[name]), "-o", "i.json")
                answer = self.json("assign", "i.json", "--reservation", self.write("r", reservations[name]),
                                   "--sizes", self.write("s", sizes[name]))
                self.assertEqual((answer["assignment"], answer["makespan"]), ([0, 1], 3))

    def test_instances_in_other_encodings(self):
        text = json.dumps({"machines": 1, "jobs": [{"name": "café", "size": 1}]}, ensure_ascii=False)
        for encoding in "utf-8-sig", "utf-16", "utf-16-le", "cp1252":
            name = self.write("i.json", text.encode(encoding))
            self.assertEqual(self.json("generate", name)["jobs"][0]["name"], "café")

    def test_durations(self):
        text = "job,size,build\na,1:02:03,1\nb,2-01:00:00,1\nc,250ms,1\nd,1h30m,1\n"
        self.assertEqual(self.history(text)[1], [[3723, 176400, 0.25, 5400]])

    def test_timestamps_count_by_day(self):
        text = "job,size,date\na,1,2024-03-10T23:00:00\na,2,2024-03-09 01:00\na,4,2024-03-10T01:00:00\n"
        self.assertEqual(self.history(text)[1], [[2], [5]])

    def test_what_is_ambiguous_names_its_flag(self):
        for row, flag, value, scenarios in (
                ("a;1,234;1", "--decimal", "comma", [[1.234]]), ("a;02:30;1", "--clock", "mm:ss", [[150]]),
                ("a;1;01/02/2024\na;2;02/01/2024", "--dates", "dmy", [[2], [1]])):
            text = f"job;size;day\n{row}\n"
            self.refused(["import", self.write("h.csv", text), "--machines", 1], "h.csv", flag)
            self.assertEqual(self.history(text, flags=(flag, value))[1], scenarios)

    def test_no_row_goes_silently(self):
        self.refused(["import", self.write("h.csv", "job,size\na,1\nb,-2\n"), "--machines", 1], "h.csv", "line 3")
        summary = self.slbr("import", self.write("h.csv", "job,size\na,1\nb,NA\n"), "--machines", 1).stderr
        self.assertRegex(summary, r"(?is)skipped.*line 3")

    def test_a_total_is_no_job_and_no_machine(self):
        done = self.slbr("import", self.write("h.csv", "job,size\na,1\nb,2\nTotal,3\n"), "--machines", 1)
        self.assertEqual(len(json.loads(done.stdout)["jobs"]), 2)
        self.assertIn("total of the rows above", done.stderr)
        self.refused(["import", "h.csv", "--machines", self.write("m.csv", "a,1\nb,2\nTotal,3\n")], "m.csv", "line 3")

    def test_junit(self):
        self.assertEqual(self.history(JUNIT % 1, JUNIT % 3), (["a.x", "a.y"], [[1, 2], [3, 2]]))

    def test_an_external_entity_is_not_read(self):
        self.write("secret", "hidden")
        text = '<?xml version="1.0"?><!DOCTYPE t [<!ENTITY e SYSTEM "secret">]>' + JUNIT % "&e;"
        self.assertNotIn("hidden", self.slbr("import", self.write("j.xml", text), "--machines", 1, status=1).stderr)

    def test_test_durations(self):
        self.assertEqual(self.history('{"t::a": 1.5}', '{"t::b": 2, "t::a": 1}'),
                         (["t::a", "t::b"], [[1.5, 0], [1, 2]]))

    def test_workload_format(self):
        rows = [f"{i} {at} 0 {time} 4 -1 -1 4 -1 -1 1 {user} 1 1 1 1 -1 -1\n"
                for i, (at, time, user) in enumerate([(10, 5, 7), (20, -1, 7), (180000, 2, 7)])]
        self.assertEqual(self.history("; Version: 2.2\n" + "".join(rows))[1], [[20], [0], [8]])

    def test_sacct(self):
        text = ("JobID|Elapsed|State\n12_1|00:01:00|COMPLETED\n12_1.batch|00:01:00|COMPLETED\n"
                "12_2|00:03:00|COMPLETED\n13|00:09:00|RUNNING\n")
        self.assertEqual(self.json("import", self.write("s", text), "--machines", 1)["jobs"],
                         [{"name": "12", "size": "empirical(60,180)"}])

    def test_joblog(self):
        text = ("Seq\tHost\tStarttime\tJobRuntime\tSend\tReceive\tExitval\tSignal\tCommand\n"
                '1\t:\t1700000000.1\t     2.500\t0\t0\t0\t0\techo "a,b"\n')
        self.assertEqual(self.json("import", self.write("l", text), "--machines", 1)["jobs"][0]["name"], 'echo "a,b"')


class RealHistories(Case):
    def check(self, name, flags, jobs, periods, total):
        path = self.real_data("histories") / name
        scenarios = self.json("import", path, *flags, "--correlated")["scenarios"]
        self.assertEqual((len(scenarios), len(scenarios[0])), (periods, jobs))
        if total:
            self.assertAlmostEqual(sum(map(sum, scenarios)) / periods, total, delta=1e-3)
        self.slbr("import", path, *flags, "-o", "i.json")
        for row in self.json("compare", "i.json", "--samples", 10, "--budget", 0.05)["rows"]:
            self.assertLessEqual(row["lower_bound"]["mean"], row["makespan"]["mean"] * (1 + 1e-9))

    def test_iofrol(self):
        self.check("iofrol.csv", "--job Name --size Duration --period Cycle --machines 8".split(),
                   1833, 227, 8271683.207)

    def test_nasa(self):
        self.check("nasa-ipsc.swf", ["--machines", 4], 67, 77, 5442117.169)

    def test_commons_math(self):
        self.check("commons_math_result.csv",
                   "--job test_class_name --size time --period cycle_id --machines 4".split(), 429, 113, None)

    def test_the_rest(self):
        folder = self.real_data("histories")
        for name, periods in ("junit", 2), ("test_durations", 3):
            instance = self.json("import", *sorted((folder / name).iterdir()), "--machines", 2, "--correlated")
            self.assertEqual(len(instance["scenarios"]), periods)
        for path in folder.glob("sacct-*"):
            if "multiuser" in path.name:
                self.refused(["import", path, "--machines", 2], "finished")
            else:
                self.assertTrue(self.json("import", path, "--machines", 2)["jobs"])


main()
