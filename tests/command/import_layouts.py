"""Loads as monitoring exports them: short periods, a row or a file for each job, and units of their own."""
import collections
import datetime
import gzip
import random

from harness import main
from histories import HistoryCase


FIVE_MINUTES = "Time,api,db\n" + "".join(f"2024-05-01 10:{5 * i:02}:00,{2 * i + 1},2\n" for i in range(4))
ROW_PER_JOB = "service,kind,1,2,3,4\napi,http,1,3,5,7\ndb,queue,2,2,2,2\n"
LOADS = [{"api": size, "db": 2} for size in (1, 3, 5, 7)]


class Every(HistoryCase):
    def test_five_minutes(self):
        self.write("h", FIVE_MINUTES)
        self.assertEqual(self.periods("h", "--wide"), [{"api": 16, "db": 8}])
        self.said("--every")
        for every in "each", "5min", "1s":
            self.assertEqual(self.periods("h", "--wide", "--every", every), LOADS)
        self.assertEqual(self.periods("h", "--wide", "--every", "10min"), [{"api": 4, "db": 4}, {"api": 12, "db": 4}])
        self.means("day,job,size\n2024-05-01,a,1\n2024-05-01,b,1\n2024-05-02,a,1\n")
        self.assertNotIn("--every", self.summary)

    def test_against_pythons_clock(self):
        chance = random.Random(1)
        times = [datetime.datetime(2024, 5, 13) + datetime.timedelta(seconds=chance.randrange(10 ** 6)) for _ in range(300)]
        since_1970 = lambda time: (time - datetime.datetime(1970, 1, 1)).total_seconds()
        forms = [lambda time, form=form: time.strftime(form) for form in (
            "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M:%S+05:30", "%m/%d/%Y %I:%M:%S %p", "%d.%m.%Y %H:%M:%S", "%Y%m%d%H%M%S")]
        forms += [lambda time: f"{since_1970(time):.0f}", lambda time: f"{1000 * since_1970(time):.0f}",
                  lambda time: f"{25569 + since_1970(time) / 86400:.8f}"]
        for every, start in (("each", lambda time: time), ("15min", lambda time: time.replace(minute=time.minute // 15, second=0)),
                             ("1h", lambda time: (time.date(), time.hour)), ("6h", lambda time: (time.date(), time.hour // 6)),
                             ("7d", lambda time: time.isocalendar()[:2])):
            counts = collections.Counter(map(start, times))
            for form in forms:
                self.write("h", "time,job,size\n" + "".join(f"{form(time)},a,1\n" for time in times))
                self.assertEqual(self.periods("h", "--every", every), [{"a": counts[key]} for key in sorted(counts)],
                                 (every, form(times[0])))

    def test_the_hour_that_the_clocks_repeat(self):
        self.write("h", "a,Time\n2,2024-10-27T02:10+01:00\n1,2024-10-27T02:30+02:00\n")
        for every in "each", "1h":
            self.assertEqual(self.periods("h", "--wide", "--every", every), [{"a": 1}, {"a": 2}])
        self.assertEqual(self.periods("h", "--wide", "--every", "1d"), [{"a": 3}])

    def test_what_has_no_timestamps(self):
        self.rejects("job,size\na,1\n", ["--every", "1h"], "--every", "--period")
        self.rejects("step,a\n300,1\n", ["--wide", "--every", "1h"], "line 2", '"300"', "--dates unix")
        self.rejects('{"a": 1}', ["--every", "1h"], "--every is for tables")
        for length in "5", "0s", "soon", "-1h", "1e9d":
            self.refused(["import", "h", "--machines", 1, f"--every={length}"], "--every", "5min", status=2)


class Transposed(HistoryCase):
    def test_a_row_for_each_job(self):
        self.write("h", ROW_PER_JOB)
        for flags in ["--job", "service"], []:
            self.assertEqual(self.periods("h", "--wide", "--transpose", *flags), LOADS)
        self.assertEqual(self.means(ROW_PER_JOB, "--wide", "--transpose", "--job", "service,kind", "--where", "kind=http"),
                         {"api/http": 4})

    def test_the_flag_is_named(self):
        self.means(ROW_PER_JOB, "--wide")
        self.said("--transpose")
        for flags in [], ["--job", "service"], ["--wide", "--job", "service"]:
            self.rejects(ROW_PER_JOB, flags, "--transpose")

    def test_what_is_no_period_and_no_job(self):
        text = "name,replicas,2024-05-02,2024-05-01,Total\nbuild,3,1,2,3\ntest,1,,4,4\nTotal,4,1,6,7\n"
        self.assertEqual(self.periods(self.write("h", text), "--wide", "--transpose"), [{"build": 2, "test": 4}, {"build": 1}])
        self.said("Left out 2 columns", "1 with the total")
        self.rejects("job,1,2\na,1,2\nb,3,x\n", ["--wide", "--transpose"], "line 3", "column 3", '"b"')


class FilePerJob(HistoryCase):
    def test_tables(self):
        self.files({"d/api.csv": "step,value\n1,10\n2,30\n", "d/db.csv": "step,value\n2,3\n1,1\nTotal,4\n"})
        for flags in ["--size", "value", "--period", "step"], []:
            self.assertEqual(self.periods("d", "--job", "file", *flags), [{"api": 10, "db": 1}, {"api": 30, "db": 3}])
        self.refused(["import", "d", "--machines", 1], "--job file")

    def test_benchmarks(self):
        self.files({"d/align.tsv": "s\th:m:s\tmax_rss\n90.5\t0:01:30\t12\n", "d/sort.tsv": "s\th:m:s\tmax_rss\n30.5\t0:00:30\t8\n"})
        self.imported("d", "--job", "file", "--size", "s")
        self.said("2 jobs, whose mean sizes add up to 121.")

    def test_bare_numbers(self):
        self.files({"d/a.txt": "1\nNA\n3\n", "d/b": "Loads, May\nload\n4\nNA\n", "d/README": "Synthetic loads\n"})
        self.assertEqual(self.periods("d", "--job", "file"), [{"a": 1, "b": 4}, {}, {"a": 3}])
        self.said("differ in length", "Passed over 1 file")
        self.refused(["import", "d", "--machines", 1], "--job file")
        self.rejects("1,5\n2,5\n", ["--job", "file"], "--size", "--decimal comma")
        self.assertEqual(self.means("1,5\n2,5\n", "--job", "file", "--decimal", "comma"), {"h": 2})
        self.rejects("1\n" * 99 + "2,5\n", ["--job", "file"], "line 100", "--decimal comma")

    def test_names(self):
        paths = self.files({"d/eu/api.csv": "1\n", "d/us/api.csv.gz": gzip.compress(b"2\n"), "d/10.0.0.1": "4\n"})
        self.assertEqual(self.periods("d", "--job", "file"), [{"eu/api": 1, "us/api": 2, "10.0.0.1": 4}])
        self.assertEqual(self.periods(*paths[:2], "--job", "file"), [{"api": 3}])
        self.said("Files of one name")
        self.assertEqual(self.periods("d/eu", "d/us", "--job", "file", "--period", "folder"), [{"api": 1}, {"api": 2}])
        self.assertEqual(self.means("file,size\na,1\n", "--job", "file"), {"a": 1})


class Spellings(HistoryCase):
    """The same synthetic loads, in each layout and as each of several programs saves them."""
    TIMES = [datetime.datetime(2024, 5, 13, 23, 40) + datetime.timedelta(minutes=5 * i) for i in range(10)]
    SIZES = {"api": [1.5 + i for i in range(10)], "dépôt": [7.25 - i / 2 for i in range(10)]}

    def layouts(self, date="%Y-%m-%d %H:%M:%S", delimiter=",", mark=".", title="", encoding="utf-8", end="\n"):
        times = [time.strftime(date) for time in self.TIMES]
        sizes = {job: [str(size).replace(".", mark) for size in sizes] for job, sizes in self.SIZES.items()}
        tables = {"wide.csv": [["Time", *sizes], *zip(times, *sizes.values())],
                  "rows.csv": [["service", *times], *([job, *sizes[job]] for job in sizes)]}
        for job in sizes:
            tables[f"series/{job}.csv"] = [["time", "value"], *zip(times, sizes[job])]
            tables[f"bare/{job}.csv"] = zip(sizes[job])
        self.files({path: (title + "".join(delimiter.join(f'"{field}"' if "," in field else field for field in row) + end
                                           for row in rows)).encode(encoding) for path, rows in tables.items()})
        return [[*words.split(), "--every", "each" if "bare" in words else "5min"] for words in (
            "wide.csv --wide", "rows.csv --wide --transpose --job service", "series --job file", "bare --job file")]

    def test_they_read_the_same(self):
        expected = [dict(zip(self.SIZES, sizes)) for sizes in zip(*self.SIZES.values())]
        for spelling in ({}, {"delimiter": ";", "mark": ","}, {"delimiter": "\t"}, {"delimiter": "|", "end": "\r\n"},
                         {"encoding": "utf-16"}, {"encoding": "utf-8-sig"}, {"encoding": "cp1252"},
                         {"date": "%d.%m.%Y %H:%M"}, {"date": "%m/%d/%y %I:%M %p"}, {"date": "%b %d, %Y %H:%M"},
                         {"date": "%Y%m%dT%H%M%SZ"}, {"title": "Loads\n\n"}, {"title": "Loads,,\n,,\n"},
                         {"title": "Loads, May 2024\n"}, {"title": "# 2024-05-13\nLoads, May\n", "delimiter": ";", "mark": ","}):
            for arguments in self.layouts(**spelling):
                with self.subTest(spelling=spelling, arguments=arguments):
                    self.assertEqual(self.periods(*arguments), expected)

    def test_they_can_be_backtested(self):
        for arguments in self.layouts():
            rows = self.json("backtest", *arguments, "--machines", 2, "--only", "mean-lpt", "--json")["rows"]
            self.assertAlmostEqual(rows[0]["makespan"]["mean"], (8.5 + 9.5 + 10.5) / 3)


class Cells(HistoryCase):
    def test_a_sum_of_the_others(self):
        text = "job,size\nlogin,10\nsearch,30\nupload,7\n"
        self.assertEqual(self.means(text + "Aggregated,47\n"), {"login": 10, "search": 30, "upload": 7})
        for text, flags, words in ((text + "Gesamt,47\n", [], '"Gesamt" is the sum'), ("job,size\nall,7\na,3\nb,4\n", [], '"all" is the sum'),
                                   ("step,a,b,all\n1,1,4,5\n", ["--wide"], '"all" is the sum'),
                                   ("day,a\nMo,1\nDi,4\nGesamt,5\n", ["--wide"], "Line 4 is the sum")):
            self.means(text, *flags)
            self.said(words)
        self.means("job,size\na,5\nb,5\n")
        self.assertNotIn("the sum", self.summary)

    def test_headings_with_numbers(self):
        text = "Name,Calls,Mean wait,50%,95%\nlogin,10,4,3,9\nsearch,30,2,2,5\n"
        self.rejects(text, [], '"Mean wait", "50%", "95%"', "--size")
        self.assertEqual(self.means(text, "--size", "95%"), {"login": 9, "search": 5})
        self.assertEqual(self.means("a,new,1\nb,7,2\n", "--job", 1, "--size", 3), {"a": 1, "b": 2})

    def test_percentages_and_undefined(self):
        for text in "Time,api,db\n1,12.5%,40%\n2,13.5%,42%\n", "Time;api;db\n1;12,5 %;40 %\n2;13,5 %;42 %\n":
            self.assertEqual(self.means(text, "--wide"), {"api": 13, "db": 41})
            self.said("Percentages")
        self.assertEqual(self.means("Time,db\n1,2\n2,undefined\n", "--wide"), {"db": 1})
        self.said("1 cells without a size")

    def test_millicores(self):
        text = "Time,api,db\n1,250m,900m\n2,500m,2\n"
        self.assertEqual(self.means(text, "--wide")["api"], 375 * 60)
        self.said("taken for minutes", "--file-unit cores")
        self.assertEqual(self.means(text, "--wide", "--file-unit", "cores"), {"api": 0.375, "db": 1.45})
        self.means("job,size\na,5min\nb,1h30m\n")
        self.assertNotIn("minutes", self.summary)


class Doubts(HistoryCase):
    """What looks like sizes, periods or jobs, and is not."""

    def test_timestamps_that_differ_between_jobs(self):
        for lags, words in ((0, 1, 3), "share no timestamps"), ((0, 0, 2), "differ in their timestamps"), ((1, 1, 1), None):
            self.files({f"d/{job}.csv": "time,value\n" + "".join(f"2024-05-01 10:{5 * i:02}:0{lag},1\n" for i in range(6))
                        for job, lag in enumerate(lags)})
            self.imported("d", "--job", "file", "--every", "each")
            self.said(words, "--every 5min") if words else self.assertNotIn("--every", self.summary)
            self.assertEqual(self.periods("d", "--job", "file", "--every", "5min"), [{"0": 1, "1": 1, "2": 1}] * 6)

    def test_date_and_time_apart(self):
        rows = [("2024-05-02", "10:00:00", 5), ("2024-05-01", "10:00:00", 1), ("2024-05-01", "10:05:00", 3)]
        for header, form, flags in (("Date,Time,api,db", "{0},{1},{2},2", ["--wide"]), ("Time,Date,api,db", "{1},{0},{2},2", ["--wide"]),
                                    ("Tag,Zeit,api,db", "{0},{1},{2},2", ["--wide", "--period", "Tag,Zeit"]),
                                    ("date,time,job,size", "{0},{1},api,{2}\n{0},{1},db,2", [])):
            self.write("h", "\n".join([header, *(form.format(*row) for row in rows)]))
            self.assertEqual(self.periods("h", *flags, "--every", "each"), LOADS[:3], header)
        self.assertEqual(self.means("Date,Time,db\n2024-05-01,7,2\n", "--wide"), {"Time": 7, "db": 2})

    def test_a_second_column_of_timestamps(self):
        text = "Time,epoch,bytes\n2024-05-01 10:00:00,1714557600,1714557600\n"
        self.assertEqual(list(self.means(text, "--wide")), ["bytes"])
        self.said("timestamps", "column 2")

    def test_times_of_day_that_come_again(self):
        self.write("h", "Time,api,db\n00:00,1,2\n12:00,3,2\n00:00,5,2\n12:00,7,2\n")
        self.write("t", "job,00:00,12:00,00:00,12:00\napi,1,3,5,7\ndb,2,2,2,2\n")
        self.files({f"d/{job}.csv": "time,value\n" + "".join(f"{i % 2}:00,{load[job]}\n" for i, load in enumerate(LOADS))
                    for job in ("api", "db")})
        for words in "h --wide", "t --wide --transpose", "d --job file":
            self.assertEqual(self.periods(*words.split(), "--every", "each"), LOADS, words)
            self.said("later day")

    def test_a_capital_m(self):
        text = "Time,api,db\n1,250M,900\n"
        self.assertEqual(self.means(text, "--wide")["api"], 250 * 60)
        self.said("millions", "--file-unit cores")
        self.assertEqual(self.means(text, "--wide", "--file-unit", "cores"), {"api": 250e6, "db": 900})
        self.refused(["import", "h", "--machines", 1, "--every", "1M"], "months", status=2)

    def test_units_that_are_not_read(self):
        text = "Time,api,db\n1,1.2 K,900\n2,2 K,600\n"
        self.rejects(text, ["--wide", "--job", "api,db"], "line 2", '"api"', '"1.2 K"')
        self.assertEqual(self.means(text, "--wide"), {"db": 750})
        self.said('"api"', '"1.2 K"')
        self.rejects("Time,api,db\n1,1.5 GiB,512 MiB\n", ["--wide"], '"1.5 GiB"', "plain numbers")
        self.rejects("job,1,2\napi,3 req/s,4 req/s\n", ["--wide", "--transpose"], '"3 req/s"')

    def test_statistics(self):
        for name in "Average", "Max", "Min", "Mean", "Median":
            self.assertEqual(self.periods(self.write("h", f"Time,a\n1,1\n2,3\n{name},9\n"), "--wide"), [{"a": 1}, {"a": 3}])
            self.said("statistic", "line 4")
            self.assertEqual(self.means(f"job,Mon,Tue,{name}\na,1,3,9\n", "--wide", "--transpose"), {"a": 2})
            self.said("column 4")
            for text, flags in (f"Time,a,{name}\n1,1,1\n", []), (f"job,1,2\na,1,1\n{name},1,1\n", ["--transpose"]):
                self.means(text, "--wide", *flags)
                self.said(f'"{name}" was taken for a job')

    def test_a_rounded_total(self):
        text = "job,size\nlogin,10.1\nsearch,30.2\nupload,7.1\n"
        self.assertNotIn("Total", self.means(text + "Total,47.5\n"))
        for size, is_sum in (47.5, True), (47.9, False):
            self.means(text + f"Gesamt,{size}\n")
            self.assertEqual('"Gesamt" is the sum' in self.summary, is_sum)
        self.means("job,Mo,Di,Gesamt\na,10.1,30.2,40.4\n", "--wide", "--transpose")
        self.said('"Gesamt" is the sum')

    def test_empty_lines_and_files(self):
        self.files({"d/a.txt": "1\n2\n3\n\n", "d/b.txt": "4\n\n6\n", "e/api.csv": "time,value\n1,10\n", "e/idle.csv": "time,value\n"})
        self.assertEqual(self.periods("d", "--job", "file"), [{"a": 1, "b": 4}, {"a": 2}, {"a": 3, "b": 6}])
        self.said("line 2 of d/b.txt")
        self.imported("e", "--job", "file")
        self.said("makes no job", "e/idle.csv")

    def test_the_outputs_draft_is_not_passed_over(self):
        self.files({"d/a.csv": "job,size\na,1\n"})
        self.assertNotIn("Passed over", self.slbr("import", "d", "--machines", 1, "-o", "d/out.json").stderr)

    def test_numbered_headings_are_listed(self):
        self.rejects(ROW_PER_JOB, [], '"service", "kind", "1"', "--transpose")


class FileUnit(HistoryCase):
    def test_it_overrules_every_format(self):
        for text in ('<testsuite><testcase name="a" time="1500"/></testsuite>', '{"a": 1500}', "job,seconds\na,1500\n",
                     "job,size\na,1500\n", "job,start,end\na,500,2000\n", "JobID|JobName|State|ElapsedRaw\n7|a|COMPLETED|1500\n"):
            self.assertEqual(self.means(text, "--file-unit", "ms"), {"a": 1.5}, text)
        self.assertEqual(self.means("# ninja log v5\n0\t90\t0\ta\t1\n", "--file-unit", "s", "--unit", "min"), {"a": 1.5})
        self.assertEqual(self.means("; Version: 2.2\n1 0 0 1500 1 -1 -1 1 -1 -1 1 7 1 1 1 1 -1 -1\n", "--file-unit", "ms"),
                         {"7": 1.5})

    def test_a_size_with_its_own_unit_keeps_it(self):
        self.assertEqual(self.means("job,size\na,2s\nb,500\n", "--file-unit", "ms"), {"a": 2, "b": 0.5})
        self.assertEqual(self.means("job,start,end\na,10:00:00,10:00:02\n", "--file-unit", "ms"), {"a": 2})


main()
