"""Loads as monitoring exports them: short periods, a row or a file for each job, and units of their own."""
from harness import main
from histories import HistoryCase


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
