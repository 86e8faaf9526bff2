"""Importing a history, through tmux."""
from harness import main
from terminal import ScreenCase


class Importing(ScreenCase):
    def test_a_history_is_previewed_and_imported(self):
        self.write("runs.csv", "what,how long\nbuild,3\nlint,1\nbuild,5\n")
        self.start()
        self.press("o")
        self.click("runs.csv")
        self.see("how long", "lint")
        self.type("\twhat\thow long")
        self.press("Enter")
        self.see("2 jobs")

    def test_every_field_reaches_the_importer(self):
        self.write("h.csv", "n,p,q,from,to,state\n1,Prüf,x,1,3,ok\n1,Prüf,y,1,5,ok\n1,Prüf,z,1,9,old\n".encode("cp850"))
        self.start("h.csv")
        self.see("--encoding", "Start", "End", "Where", "Wide", "Unit", "Encoding")
        self.type("\tp,q\t\tn\t\t\t\tfrom\tto\tstate=ok\t\t\tms\t\tCP850")
        self.see("Prüf", "▾ start")
        self.press("Enter")
        self.see("2 jobs over 1 period", "add up to 6.", "1 left out by --where")

    def test_flags_fill_the_form(self):
        self.start(self.write("h.csv", "n,a,b\n1,1,2\n2,3,4\n"), "--wide", "--period", "n")
        self.see("a job in each column")
        self.press("Enter")
        self.see("2 jobs over 2 periods")

    def test_short_periods_and_the_files_unit(self):
        self.write("h.csv", "job,2024-05-01 10:00,2024-05-01 10:05,2024-05-01 10:10\na,1000,2000,3000\n")
        self.start("h.csv")
        self.type("\t\t\t\t10min" + "\t" * 7)
        self.press("BSpace", "BSpace")
        self.type("yes\t\tms")
        self.see("a period in each column")
        self.press("Enter")
        self.see("1 job over 2 periods", "add up to 3.")

    def test_the_flags_of_layouts_fill_the_form(self):
        self.write("h.csv", "job,2024-05-01 10:00,2024-05-01 10:05\na,250m,750m\n")
        self.start("h.csv", "--wide", "--transpose", "--every", "300s", "--file-unit", "cores")
        self.see("Every     5min", "Transpose yes", "File unit cores")
        self.press("Enter")
        self.see("1 job over 2 periods", "add up to 0.5.")

    def test_a_folder_of_bare_numbers(self):
        (self.folder / "loads").mkdir()
        for name in "ab":
            self.write(f"loads/{name}.txt", "1\n3\n")
        self.start("loads")
        self.see("Import 2 files", "each file is a job")
        self.type("\tfile")
        self.press("Enter")
        self.see("2 jobs over 2 periods")

    def test_an_instance_without_a_name_has_its_files(self):
        self.start(self.write("fleet.json", '{"machines": 2, "jobs": [{"size": 1}]}'))
        self.see("fleet · unsaved")

    def test_a_folder_of_reports(self):
        (self.folder / "reports").mkdir()
        for name in "ab":
            self.write(f"reports/{name}.xml", f'<testsuite><testcase name="{name}" time="30"/></testsuite>')
        self.start("reports")
        self.see("Import 2 files", "JUnit XML")
        self.press("Enter")
        self.see("add up to 60.", "one run")


main()
