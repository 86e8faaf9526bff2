"""Tables: their quotes, encodings and units, and the flags that say where jobs and sizes are."""
import datetime
import random
import shutil
import subprocess
import unicodedata

from harness import main
from histories import HistoryCase


class Text(HistoryCase):
    def test_a_stray_quote_swallows_no_row(self):
        for delimiter in ",\t":
            text = 'job,size\n"fast" path,10\nb,20\nc,30\n"d; slow",40\n'.replace(",", delimiter)
            self.assertEqual(self.means(text), {'"fast" path': 10, "b": 20, "c": 30, "d; slow": 40})
            for rows in '"fast,10\nb,20\n"d",40\n', '"fast,10\nb,20\nscreen 15",40\n', '"fast,10\nb,20\n', \
                    '"fast,10\n\nb,NA\nc,\nscreen 15",40\n':
                self.rejects(("job,size\n" + rows).replace(",", delimiter), [], "line 2", "quote")

    def test_a_quoted_name_may_have_two_lines(self):
        self.assertEqual(self.means('job,size\n"a\nb ""c""",1\nd,2\n'), {'a\nb "c"': 1, "d": 2})
        self.said("several lines into one row (1 row)")

    def test_code_pages(self):
        self.assertEqual(self.means("job,size\n„Gruß“,1\nMüller,2\n".encode("cp1252")), {"„Gruß“": 1, "Müller": 2})
        self.said("Windows-1252", "--encoding")
        text = "job,size\nPrüfung,1\nb,2\n".encode("cp850")
        self.rejects(text, [], "line 2", "--encoding")
        self.assertEqual(self.means(text, "--encoding", "cp850"), {"Prüfung": 1, "b": 2})
        self.rejects(text, ["--encoding", "nonesuch"], "nonesuch")

    def test_capitals_in_turkish(self):
        if not shutil.which("localedef") or subprocess.run(
                ["localedef", "-i", "tr_TR", "-f", "UTF-8", self.folder / "tr_TR.UTF-8"], capture_output=True).returncode:
            self.skipTest("the Turkish locale cannot be made")
        self.env.update(LOCPATH=str(self.folder), LC_ALL="tr_TR.UTF-8")
        self.assertEqual(self.means("ID,TIME,DATE\na,1.5 MIN,5 APRIL 2024\nb,2,FRI 5 APRIL 2024\n"), {"a": 90, "b": 2})

    def test_spellings_of_one_name(self):
        apart = unicodedata.normalize("NFD", "café au lait")
        self.assertEqual(self.means(f"job,size\n{apart},1\ncafé au lait,2\ncafé\u00a0au lait,6\ncafe au lait,9\n"),
                         {apart: 3, "cafe au lait": 9})
        self.said("merged (2 rows)")


class Columns(HistoryCase):
    def test_dates_are_no_sizes(self):
        for time in "1709287200", "1709287200000", "1709287200.5", "2024-03-01 10:00:00", "20240301", "20240301100000":
            self.rejects(f"job,time,latency\na,{time},3\n", [], "dates", "--size")
        self.assertEqual(self.means("job,time\na,1709287200\n", "--size", "time"), {"a": 1709287200})
        self.assertEqual(self.means("job,time\na,20240301\nb,20249999\n"), {"a": 20240301, "b": 20249999})
        for heading in "size", "time_ns":
            self.assertEqual(self.means(f"job,{heading}\na,1709287200\n"), {"a": 1709287200})

    def test_other_readings_of_a_clock_are_no_sizes(self):
        for times in ("0 1709287200 1709287300", "1709287200,5", "1.7092872E+09", "45300.541666667", "09:15:00 09:20:10 13:00:00"):
            text = "job;time\n" + "".join(f"j{i};{time}\n" for i, time in enumerate(times.split()))
            self.rejects(text, [], '"time"', "not durations", "--size")
            self.means(text, "--size", "time")
            self.assertNotIn("times of day", self.summary)
        for times, doubted in (("13:00:00 09:15:00 10:00:00", True), ("45300.5", True), ("1709287200 1709287201 7", True),
                               ("00:10:00 00:20:00 00:30:00", False), ("09:00:00 30:00:00", False), ("45300 45301", False)):
            self.means("job,time\n" + "".join(f"j{i},{time}\n" for i, time in enumerate(times.split())))
            self.assertEqual("may be dates or times of day: --size" in self.summary, doubted, times)

    def test_a_spreadsheets_dates_count_by_day(self):
        self.assertEqual(self.means("date;job;size\n45300,1;a;1\n45300,9;a;2\n45301;a;5\n"), {"a": 4})
        self.said("spreadsheet's dates", "--period")
        self.assertEqual(self.means("build,job,size\n45300.1,a,1\n45300.2,a,2\n"), {"a": 1.5})

    def test_totals_of_parts(self):
        self.assertEqual(self.means("day,job,size\n1,a,1\n1,b,4\n1,Total,5\n2,a,3\n2,b,4\n2,Total,7\n"), {"a": 2, "b": 4})
        self.assertEqual(self.means("job,size\na,1\na,3\na Total,4\nb,5\nSubtotal,5\nGrand Total,9\n"), {"a": 2, "b": 5})
        self.said("3 with the total")
        self.assertEqual(len(self.means("job,size\nTotal,3\na,1\nb,2\nAverage,1.5\n")), 4)
        self.said("taken for a job (2 rows)", "--where")

    def test_a_point_that_may_mark_thousands(self):
        text = "job;size\na;1.200\nb;950\n"
        self.assertEqual(self.means(text), {"a": 1.2, "b": 950})
        self.said("--decimal comma")
        self.assertEqual(self.means(text, "--decimal", "comma"), {"a": 1200, "b": 950})
        self.means(text + "c;0.5\n")
        self.assertNotIn("--decimal", self.summary)

    def test_a_column_that_no_row_has(self):
        self.rejects("101  a  00:10:00\n102  b  00:10:00\n", ["--job", 2, "--size", 3], "no row has a column 3", "spaces")

    def test_guesses_are_said(self):
        self.means("job,size,day\na,1,1\n", "--size", "size")
        self.said("guessed", "--job, --period")

    def test_joined_columns(self):
        text = "step,layer,expert,tokens\n" + "".join(
            f"{i // 4},{i // 2 % 2},{i % 2},{tokens}\n" for i, tokens in enumerate([90, 10, 5, 95, 80, 20, 15, 85]))
        for columns in "layer,expert", "2,3", "Layer, Expert":
            self.assertEqual(self.means(text, "--job", columns, "--size", "tokens", "--period", "step"),
                             {"0/0": 85, "0/1": 15, "1/0": 10, "1/1": 90})
        self.assertEqual(len(self.means("p,q,size\na/b,c,1\na,b/c,1\n", "--job", "p,q")), 2)
        self.assertEqual(self.means('"p,q",size\na,1\n', "--job", "p,q"), {"a": 1})
        self.rejects(text, ["--job", "layer,nothing"], '"nothing"')

    def test_where(self):
        text = "job,size,state,os\na,1,ok,x\nb,2,ok,y\nc,oops,failed,x\nd,4,flaky,x\n"
        for conditions, jobs in ((["state=ok"], "ab"), (["state=ok", "os=x"], "a"), (["state=ok", "state=flaky"], "abd"),
                                 (["state!=failed", "state!=ok"], "d")):
            self.assertEqual(list(self.means(text, *(f"--where={condition}" for condition in conditions))), list(jobs))
            self.said(f"{4 - len(jobs)} left out by --where")
        self.rejects(text, ["--where", "state=none"], "4 left out by --where")
        self.rejects(text, ["--where", "colour=red"], '"colour"')
        self.refused(["import", "h", "--machines", 1, "--where", "state"], "COLUMN=VALUE", status=2)

    def test_where_knows_a_whole_number_with_a_point(self):
        self.assertEqual(list(self.means("job,size,v\na,1,3\nb,1,3.0\nc,1,3.01\nd,1,30\n", "--where", "v=3")), ["a", "b"])
        self.assertEqual(list(self.means("job,size,v\na,1,3.1\nb,1,3.10\n", "--where", "v=3.1")), ["a"])

    def test_a_wide_table_says_what_it_took_for_a_job(self):
        self.assertEqual(self.means("n,a\n1,4\n2,6\n", "--wide"), {"n": 1.5, "a": 5})
        self.said('"n", was taken for a job', "--period")
        self.assertEqual(self.means("n,a\n1,4\n2,6\nend of log\n", "--wide", "--period", "n"), {"a": 5})
        self.said("1 without a size (first on line 4)")
        self.assertEqual(self.means("n,a\n1,4\n2,\n", "--wide", "--period", "n"), {"a": 2})

    def test_wide(self):
        text = "step,e0,e1,e2\n0,90,10,4\n1,80,20,0\n"
        for flags in ["--period", "step"], []:
            self.assertEqual(self.means(text, "--wide", *flags), {"e0": 85, "e1": 15, "e2": 2})
        self.assertEqual(self.means(text, "--wide", "--job", "e0,e2"), {"e0": 85, "e2": 2})
        self.assertEqual(self.means("step,0,1\n0,1,2\n", "--wide"), {"0": 1, "1": 2})
        self.assertEqual(self.periods(self.write("h", "a;b\n1,5;\n3;4\n"), "--wide"), [{"a": 1.5}, {"a": 3, "b": 4}])
        self.assertEqual(self.means(",host,a,b,Total\n0,x,1,2,3\nTotal,,1,2,3\n", "--wide"), {"a": 1, "b": 2})
        self.said("Left out 3 columns", "--job")
        self.rejects("a,b\n1,2\n3,x\n", ["--wide"], "line 3", '"b"')
        self.rejects(text, [], "--wide")


class StartsAndEnds(HistoryCase):
    def size(self, start, end, *flags):
        return self.means(f"job;from;to\na;{start};{end}\n", "--start", "from", "--end", "to", *flags)["a"]

    def test_they_are_guessed_where_there_is_no_size(self):
        text = "job,start,end\na,2024-03-01 10:00:00,2024-03-01 10:10:00\nb,2024-03-01 10:00:00,2024-03-01 10:30:00\n"
        for flags in [], ["--start", "start", "--end", "end"]:
            self.assertEqual(self.means(text, *flags), {"a": 600, "b": 1800})
        self.assertEqual(self.periods("h"), [{"a": 600, "b": 1800}])

    def test_against_pythons_clock(self):
        chance = random.Random(1)
        for form in ("%Y-%m-%dT%H:%M:%S%z", "%Y-%m-%d %H:%M:%S.%f %z", "%Y%m%dT%H%M%S%z", "%a, %d %b %Y %H:%M:%S %z",
                     "%d.%m.%Y %H:%M:%S", "%b %d, %Y %I:%M:%S %p", "%a %b %d %H:%M:%S UTC %Y"):
            def written(time):
                offset = datetime.timedelta(minutes=30 * chance.randint(-20, 20) if "%z" in form else 0)
                return datetime.datetime.fromtimestamp(time, datetime.timezone(offset)).strftime(form)
            spans = {f"j{i}": (chance.randrange(10 ** 9, 2 * 10 ** 9), chance.randrange(10 ** 7)) for i in range(40)}
            text = "job;start;end\n" + "".join(f"{job};{written(at)};{written(at + size)}\n" for job, (at, size) in spans.items())
            self.assertEqual(self.means(text), {job: size for job, (_, size) in spans.items()}, form)

    def test_numbers_and_times_of_day(self):
        self.assertEqual(self.size("1709287200.1", "1709287200.3"), 0.2)
        self.assertEqual(self.size("1709287200000", "1709287201500", "--unit", "s"), 1.5)
        self.assertEqual(self.size("0,1", "0,3"), 0.2)
        self.assertEqual(self.size("2024-03-01T10:00:00.25Z", "2024-03-01T11:00:01+01:00"), 0.75)
        self.assertEqual(self.size("23:50", "0:10"), 1200)
        self.said("next day")

    def test_a_spreadsheets_dates(self):
        chance = random.Random(2)
        spans = {f"j{i}": (chance.randrange(10 ** 9, 2 * 10 ** 9), chance.randrange(10 ** 5)) for i in range(40)}
        for places, mark in (5, "."), (9, ","), (10, "."):
            def written(time):
                return f"{25569 + time / 86400:.{places}f}".replace(".", mark)
            text = "job;start;end\n" + "".join(f"{job};{written(at)};{written(at + size)}\n" for job, (at, size) in spans.items())
            self.assertEqual(self.means(text), {job: size for job, (_, size) in spans.items()})
            self.said("taken for a spreadsheet's dates")
        for end, size in ("45300.75", 0.25), ("45301.1234567", 0.6234567):
            self.assertEqual(self.size("45300.5", end), size)
            self.said("may be a spreadsheet's dates", "--unit d")

    def test_starts_that_stand_for_none(self):
        rows = (f"{job},{day}T00:00:00Z,2024-01-01T00:01:00Z\n" for job, day in zip("abc", ("2024-01-01", "1970-01-01", "0001-01-01")))
        self.assertEqual(self.means("job,start,end\n" + "".join(rows)), {"a": 60})
        self.said("2 with a date that stands for no start")
        self.assertEqual(self.size("1970-01-01 00:00", "1970-01-01 00:01"), 60)
        self.size("0", "1709287200")
        self.said("start of 0", "--where")

    def test_what_cannot_be_known(self):
        for row, word in (("01/02/2024 23:00;02/02/2024 01:00", "--dates"), ("2024-03-31 01:00 CET;2024-03-31 04:00 CEST", "offset"),
                          ("2024-03-01 10.00;2024-03-01 10.30", "not a date"), ("2024-03-01 10:00;10:30", "one form")):
            self.rejects(f"job;start;end\na;{row}\n", [], "line 2", word)
        self.assertEqual(self.size("01/02/2024 23:00", "02/02/2024 01:00", "--dates", "dmy"), 7200)
        self.assertEqual(self.means("job,start,end\na,1,3\nb,5,\nc,5,4\n"), {"a": 2})
        self.said("1 without a size", "1 ending before the start")


class Units(HistoryCase):
    def test_one_unit_stays(self):
        self.assertEqual(self.means("job,duration_ms\na,1500\n"), {"a": 1500})

    def test_units_that_differ(self):
        paths = self.files({f"{i}.csv": f"job,{heading}\na,{size}\n" for i, (heading, size) in enumerate(
            [("duration_ms", 1500), ("duration_s", 2), ("Duration (min)", 3), ("durationMicros", 250000)])})
        for flags in [], ["--size", "duration_ms"], ["--size", 2]:
            self.assertEqual(self.periods(*paths, "--period", "file", *flags), [{"a": size} for size in (1.5, 2, 180, 0.25)])
            self.said("converted", "--unit")
        self.assertEqual(self.means("job,minutes\na,2\nb,1:00:00\n"), {"a": 120, "b": 3600})

    def test_plain_numbers_among_durations(self):
        self.assertEqual(self.means("job,duration\na,1h\nb,5\n"), {"a": 3600, "b": 5})
        self.said("Plain numbers", "--unit")
        self.assertEqual(self.means("job,duration\na,1h\nb,5\n", "--unit", "min"), {"a": 60, "b": 5})
        self.assertNotIn("Plain numbers", self.summary)

    def test_a_start_and_an_end_in_two_units(self):
        self.assertEqual(self.means("job,start_ms,end_s\na,1000,3\n"), {"a": 2})

    def test_a_heading_without_a_unit(self):
        paths = self.files({"a.csv": "job,duration\na,2\n", "b.csv": "job,duration_ms\na,500\n"})
        self.refused(["import", *paths, "--machines", 1], "b.csv", "duration_ms", "--unit")
        self.assertEqual(self.periods(*paths, "--period", "file", "--unit", "s"), [{"a": 2}, {"a": 0.5}])

    def test_the_instance_names_a_unit_when_asked(self):
        self.write("h", "job,size\na,1500\nb,2s\n")
        self.assertNotIn("unit", self.imported("h"))
        instance = self.imported("h", "--unit", "ms")
        self.assertEqual((instance["unit"], [job["size"] for job in instance["jobs"]]), ("ms", ["empirical(1500)", "empirical(2000)"]))


class Commands(HistoryCase):
    def test_backtest_and_assign_read_as_import_does(self):
        def joined(days):
            rows = (f"{day},Prüf,{i},10,{10 + i * day},{state}" for day in days for i in (1, 2, 3) for state in ("ok", "old"))
            return "\n".join(["n,p,q,from,to,state", *rows]).encode("cp850")

        def wide(days):
            return "n,Prüf/1,Prüf/2,Prüf/3\n" + "".join(f"{day},{day},{2 * day},{3 * day}\n" for day in days)

        def plain(days):
            return "n,job,size\n" + "".join(f"{day},Prüf/{i},{i * day}\n" for day in days for i in (1, 2, 3))

        results = []
        for table, flags in ((plain, ""), (wide, "--wide"),
                             (joined, "--job p,q --start from --end to --where state=ok --encoding CP850")):
            flags = ["--period", "n", *flags.split()]
            self.write("h", table(range(1, 9)))
            self.slbr("import", "h", "--machines", 2, "-o", "i.json", *flags)
            rows = self.json("backtest", "h", "--machines", 2, "--only", "mean-lpt", "--json", *flags)["rows"]
            today = self.json("assign", "i.json", "--reservation", "all", "--sizes", self.write("t", table([9])), "--json", *flags)
            self.assertEqual(today["makespan"], 27)
            results.append(([row["makespan"] for row in rows], today["assignment"]))
        self.assertEqual(results, [results[0]] * 3)


main()
