"""The logs of schedulers, each by its own rules, and only where it is surely theirs."""
import datetime
import os
import random
import re
import zoneinfo

from harness import SOURCE, main
from histories import HistoryCase


class Slurm(HistoryCase):
    def test_other_tables_are_not_slurms(self):
        self.assertEqual(self.means("job_id,elapsed,state\nbuild_linux,100,ok\nbuild_mac,300,ok\ntest_py3.11,50,ok\nlint,5,S\n"),
                         {"build_linux": 100, "build_mac": 300, "test_py3.11": 50, "lint": 5})
        self.assertEqual(len(self.means("job_id,elapsed,state\n3.10,1,ok\n3.11,1,ok\n4_1,1,S\n")), 3)
        self.assertEqual(len(self.means("JobID|Elapsed|State\na_1|1|COMPLETED\na.b|1|RUNNING\n")), 2)

    def test_states_in_small_letters_are_not_slurms(self):
        self.assertEqual(self.means("job_id,name,elapsed,state\n1,a,100,completed\n2,b,300,failed\n"), {"a": 100, "b": 300})

    def test_where_knows_a_state_that_goes_on(self):
        text = "JobID|JobName|State|Elapsed\n1|a|COMPLETED|00:10:00\n2|b|CANCELLED by 5|00:01:00\n"
        self.assertEqual(self.means(text, "--where", "State!=CANCELLED"), {"a": 600})
        self.assertEqual(self.means(text, "--where", "state=cancelled"), {"b": 60})

    def test_jobs_that_are_to_run_again(self):
        states = "COMPLETED SPECIAL_EXIT EXPEDITING REQUEUE_HOLD LAUNCH_FAILED RECONFIG_FAIL POWER_UP_NODE SPECIAL_E+ SE RH".split()
        rows = "".join(f"{number}|j{number}|{state}|00:10:00\n" for number, state in enumerate(states))
        self.assertEqual(self.means("JobID|JobName|State|Elapsed\n" + rows), {"j0": 600})
        self.said("Slurm", "9 for an unfinished job")

    def test_times_in_a_form_without_the_year(self):
        for form in "03/0{}-{}:00:00", "Mar {} {}:00", "{} Mar {}:00":
            rows = "".join(f"{number}|a|COMPLETED|{form.format(day, hour)}|00:10:00\n"
                           for number, (day, hour) in enumerate([(1, 10), (2, 10), (2, 11)]))
            self.means("JobID|JobName|State|Submit|Elapsed\n" + rows, "--period", "Submit")
            self.said(f'"{form.format(1, 10)}" were not read as dates', "SLURM_TIME_FORMAT=standard")

    def test_never_started_without_elapsed(self):
        self.assertEqual(self.means("JobID|JobName|State|CPUTimeRAW\n1|a|COMPLETED|600\n2|a|CANCELLED by 5|0\n",
                                    "--size", "CPUTimeRAW"), {"a": 600})
        self.assertEqual(self.means("JobID|JobName|State|Start|End\n1|a|CANCELLED|2024-01-01T10:00:00|2024-01-01T10:10:00\n"
                                    "2|a|CANCELLED|2024-01-01T10:00:00|2024-01-01T10:00:00\n"), {"a": 600})
        self.said("1 for a job that never started")

    def test_without_a_header(self):
        rows = [("101", "test", "work", "COMPLETED", "00:10:00"), ("101.batch", "batch", "", "COMPLETED", "00:10:00"),
                ("102", "b", "work", "RUNNING", "00:05:00"), ("103_1", "c", "work", "CANCELLED by 5", "00:20:00"),
                ("103_1.0", "x", "", "CANCELLED", "00:20:00"), ("104", "d", "work", "CANCELLED by 5", "00:00:00")]
        for delimiter in "|,":
            text = "".join(delimiter.join(row) + "\n" for row in rows)
            self.assertEqual(self.means(text, "--job", 2, "--size", 5), {"test": 600, "c": 1200})
            self.said("Slurm", "2 for a step", "1 for an unfinished", "1 for a job that never started")
            self.rejects(text, [], "--job and --size", "sacct --allocations")
        self.assertEqual(self.means("a|7|00:10:00\nx|7.0|00:10:00\n", "--job", 1, "--size", 3), {"a": 600})
        for text in "1|5\n1.1|6\n", "a|1\nb|1.5\n", "1,5,RUNNING\n2,6,FAILED\n", "a|1|00:00:01\nb|1.5|00:00:02\n":
            self.assertEqual(len(self.means(text, "--job", 1, "--size", 2)), 2, text)

    def test_listings_that_overlap(self):
        header = "JobID|JobName|State|Submit|Elapsed\n"
        night = "1|a|COMPLETED|2024-01-01T23:55:00|00:10:00\n"
        paths = self.files({"1": header + night, "2": header + night + "1|a|COMPLETED|2024-01-02T10:00:00|00:10:00\n"})
        self.assertEqual(self.periods(*paths), [{"a": 600}, {"a": 600}])
        self.said("1 for a job that was listed before (first on line 2 of 2)")

    def test_parts_and_limits(self):
        text = "JobID|JobName|State|TimelimitRaw|Elapsed\n1+0|a|COMPLETED|60|00:10:00\n1+1|a|COMPLETED|60|00:10:00\n"
        self.assertEqual(self.means(text), {"a": 600})
        self.said("heterogeneous", "--job JobID")
        self.assertEqual(self.means(text, "--size", "TimelimitRaw", "--unit", "s"), {"a": 3600})

    def test_arrays(self):
        text = "JobID|JobName|State|Elapsed\n" + "".join(f"7_{i}|sim|COMPLETED|00:10:00\n" for i in range(1, 5))
        self.assertEqual(self.means(text), {"sim": 600})
        self.said("merged", "--job JobID")
        self.assertEqual(self.means(text, "--job", "JobID"), {f"7_{i}": 600 for i in range(1, 5)})

    def test_steps_and_running_jobs_with_other_columns(self):
        text = "JobID|JobName|State|CPUTimeRAW\n1|align|COMPLETED|600\n1.batch|batch|COMPLETED|600\n2|call|RUNNING|60\n"
        self.assertEqual(self.means(text, "--size", "CPUTimeRAW"), {"align": 600})
        self.assertEqual(self.means("JobName|Elapsed|State\nsim|01:00:00|COMPLETED\nbatch|01:00:00|COMPLETED\n"
                                    "extern|01:00:00|COMPLETED\nsim|00:00:00|PENDING\nsim|00:01:00|RUNNING\n"), {"sim": 3600})
        self.said("--allocations")

    def test_jobs_that_never_started(self):
        rows = ["JobID|JobName|Elapsed|State|Start", "1|sim|01:00:00|COMPLETED|2024-01-01T10:00:00",
                "2|sim|00:00:00|CANCELLED by 123|None", "3_[1-50]|sim|00:00:00|CANCELLED by 123|None",
                "4|quick|00:00:00|COMPLETED|2024-01-01T10:00:00"]
        for kept in rows, [row.rpartition("|")[0] for row in rows]:
            self.assertEqual(self.means("\n".join(kept)), {"sim": 3600, "quick": 0})
            self.said("2 for a job that never started")

    def test_aligned_columns(self):
        rows = [("JobID", "JobName", "State", "Elapsed"), ("-" * 12, *["-" * 10] * 3), ("101", 'my "a"|b', "COMPLETED", "00:10:00"),
                ("101.batch", "batch", "COMPLETED", "00:10:00"), ("12345678_12+", "extern", "COMPLETED", "00:10:00"),
                ("102", "", "CANCELLED+", "00:00:00"), ("103", "long_name+", "OUT_OF_ME+", "1-00:00:00")]
        text = "".join("%-12s %10s %10s %10s \n" % row for row in rows)
        self.assertEqual(self.means(text), {'my "a"|b': 600, "long_name+": 86400})
        self.said("cut names", "--parsable2")
        self.rejects(text.replace("  batch", "a very long name"), [], "line 4", "wider")

    def test_a_bar_in_a_name(self):
        for end in "\n", "|\n":
            text = end.join(["JobID|JobName|State|Elapsed", "1|align|COMPLETED|00:10:00", "2|sort|uniq|COMPLETED|00:20:00", ""])
            self.assertEqual(self.means(text), {"align": 600, "sort|uniq": 1200})
        self.rejects("JobID|JobName|Comment|State|Elapsed\n2|a|b|c|COMPLETED|00:20:00\n", [], "line 2", "sacct --allocations")

    def test_the_advice_is_the_manuals_and_can_be_followed(self):
        text = "JobID|JobName|Partition|Account|AllocCPUS|State|ExitCode\n1|sim|p|a|1|COMPLETED|0:0\n"
        command = re.search("sacct --.*", self.slbr("import", self.write("h", text), "--machines", 1, status=1).stderr)[0]
        self.assertIn(command, (SOURCE / "docs/importing.md").read_text())
        row = {"JobID": "1", "JobName": "sim", "State": "COMPLETED", "Elapsed": "00:01:00",
               "Submit": "2024-01-01T10:00:00", "Start": "2024-01-01T10:00:00"}
        fields = command.split()[-1].split(",")
        self.write("h", "|".join(fields) + "\n" + "|".join(row[field] for field in fields))
        self.assertEqual(self.periods("h"), [{"sim": 60}])


def job(number, submitted, time, processors=1, status=1, user=7):
    return f"{number} {submitted} 0 {time} {processors} -1 -1 1 -1 -1 {status} {user} 1 -1 1 -1 -1 -1\n"


def header(**values):
    return "; Version: 2.2\n" + "".join(f"; {key}: {value}\n" for key, value in values.items())


class Workloads(HistoryCase):
    def test_preemption(self):
        parts = job(1, 0, 60, 4, 2) + job(1, -1, 40, 4, 3)
        self.assertEqual(self.means(header(Preemption="Double") + job(1, 0, 100, 4) + parts), {"7": 400})
        self.said("2 for a part")
        self.assertEqual(self.means(header(Preemption="Yes") + parts), {"7": 400})
        self.assertEqual(self.means(header(Preemption="Double") + parts + job(2, 0, 5)), {"7": 405})

    def test_logs_are_placed_by_their_start(self):
        first, second = (header(UnixStartTime=1704067200 + day * 86400) + job(1, 0, day + 1) for day in range(2))
        for paths in self.files({"b": second, "a": first}), [self.write("both", first + second)]:
            self.assertEqual(self.periods(*paths), [{"7": 1}, {"7": 2}])
        self.refused(["import", "a", self.write("c", job(1, 0, 1)), "--machines", 1], "UnixStartTime", "--period file")
        self.assertEqual(len(self.periods("a", "c", "--period", "file")), 2)

    def test_midnight_is_local(self):
        rows = job(1, 0, 100) + job(2, 36000, 50)
        for zone, days in (({"TimeZoneString": "UTC"}, 2), ({}, 2), ({"TimeZone": 3600}, 1),
                           ({"TimeZone": 0, "StartTime": "Tue Jan 02 00:00:00 CET 2024"}, 1)):
            self.assertEqual(len(self.periods(self.write("h", header(UnixStartTime=1704150000, **zone) + rows))), days)

    def test_named_zones_agree_with_pythons(self):
        if not os.path.exists("/usr/share/zoneinfo/America/Los_Angeles"):
            self.skipTest("this system has no time zones")
        chance = random.Random(1)
        for zone in ("America/Los_Angeles", "Asia/Kolkata", "Europe/Berlin", "Australia/Sydney") * 4:
            start = chance.randrange(700000000, 820000000)
            local = datetime.datetime.fromtimestamp(start, zoneinfo.ZoneInfo(zone))
            left = 86400 - 3600 * local.hour - 60 * local.minute - local.second
            self.write("h", header(UnixStartTime=start, TimeZoneString=zone) + job(1, left - 1, 1) + job(2, left, 2))
            self.assertEqual(self.periods("h"), [{"7": 1}, {"7": 2}])

    def test_extra_fields_and_negative_ones(self):
        rows = [job(0, 0, 100, 2), job(1, 90000, 50, user=8)]
        self.assertEqual(self.means("".join(row[:-1] + " {1,1} short 1:ppn=2\n" for row in rows)), {"7": 100, "8": 25})
        self.said("were ignored")
        self.assertEqual(self.means(rows[0] + job(2, 10, -1357000000) + rows[1]), {"7": 100, "8": 25})
        self.said("1 with a negative field (first on line 2)")

    def test_a_table_of_numbers_is_no_log(self):
        self.assertEqual(self.means("\t".join(map(str, range(1, 19))), "--job", 1, "--size", 3), {"1": 3})


class Others(HistoryCase):
    def test_a_command_of_two_lines(self):
        text = "Seq\tHost\tStarttime\tJobRuntime\tSend\tReceive\tExitval\tSignal\tCommand\n" + "".join(
            f"1\t:\t1797845407.300\t     0.115\t0\t2\t0\t0\tsleep 0.1\0echo\t{word}\n" for word in "ab")
        self.assertEqual(self.means(text), {"sleep 0.1\necho\ta": 0.115, "sleep 0.1\necho\tb": 0.115})

    def test_formats_that_are_not_read(self):
        pbs = "03/01/2024 10:00:00;E;11.srv;user=u jobname=align resources_used.walltime=00:10:00\n"
        go = '{"Action":"pass","Package":"p","Test":"TestA","Elapsed":1.5}\n'
        for text, word in ((pbs * 2, "walltime"), (go * 2, "Elapsed"), (go, "Elapsed"), ('{"a":1}\n{"a":2}\n', "each line"),
                           ('[{"name": "a", "time": 1}]', "list"), ("<TestRun/>", "XML"), ('{"tests": {"a": 1}}', "JSON"),
                           ('{"jobs": [{"name": "a"}]}', "JSON"), ("TAP version 13\n1..1\nok 1 - a\n", "no header")):
            self.rejects(text, [], word, "JUnit XML", "Slurm", "table", "job,size")


main()
