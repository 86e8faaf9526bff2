"""What the tests of the importers share."""
import json
import re

from harness import Case


def mean_of(size):
    sizes = [float(number) for number in re.fullmatch(r"empirical\((.*)\)", size)[1].split(",")]
    return sum(sizes) / len(sizes)


class HistoryCase(Case):
    def files(self, contents):
        """Writes {path: content}, with the folders, and returns the paths."""
        for path in contents:
            (self.folder / path).parent.mkdir(parents=True, exist_ok=True)
        return [self.write(path, content) for path, content in contents.items()]

    def imported(self, *arguments):
        done = self.slbr("import", *arguments, "--machines", 4)
        self.summary = done.stderr
        return json.loads(done.stdout)

    def means(self, content, *flags):
        """Each job's mean size in one file."""
        return {job["name"]: mean_of(job["size"]) for job in self.imported(self.write("h", content), *flags)["jobs"]}

    def periods(self, *arguments):
        """For each period, the sizes above 0 by job."""
        instance = self.imported(*arguments, "--correlated")
        return [{job["name"]: size for job, size in zip(instance["jobs"], sizes) if size}
                for sizes in instance["scenarios"]]

    def said(self, *parts):
        for part in parts:
            self.assertIn(part, self.summary)

    def rejects(self, content, flags, *parts):
        self.refused(["import", self.write("h", content), "--machines", 4, *flags], *parts)
