"""Homework: scores against a brute force, a synthetic class, files from the mail, frozen draws."""
import csv
import functools
import io
import itertools
import json
import math
import quopri
import random
import statistics
import textwrap
import unicodedata
from fractions import Fraction
from xml.etree import ElementTree

from harness import SOURCE, Case, main

FORMATS = SOURCE / "tests" / "formats"
KINDS = "throw assign densest smooth reserve adapt".split()
SHEET = "title: Every kind\n" + "".join(f"---\nid: {kind}\nkind: {kind}\n" for kind in KINDS)


def speeds_of(exercise):
    return [group["speed"] for group in exercise["instance"]["machines"] for _ in range(group["count"])]


def laws_of(exercise):
    texts = [job["size"] for job in exercise["instance"]["jobs"]]
    return [[(int(size), float(Fraction(chance))) for size, chance in
             (pair.split(":") for pair in text[9:-1].split(","))] if "(" in text else [(int(text), 1)]
            for text in texts]


def makespan(speeds, sizes, places):
    work = [0] * len(speeds)
    for size, machine in zip(sizes, places):
        work[machine] += size
    return max(done / speed for done, speed in zip(work, speeds))


def throw(exercise, pick):
    loads, bins = [0] * exercise["bins"], []
    for candidates in exercise["candidates"]:
        bins.append(pick([one for one in candidates if loads[one] == min(loads[c] for c in candidates)]))
        loads[bins[-1]] += 1
    return bins


def smooth(speeds):
    rounded = sorted((2 ** (speed.bit_length() - 1) for speed in speeds if speed * len(speeds) >= max(speeds)),
                     reverse=True)
    classes, pool, closed = [], 0, 0
    for speed, same in itertools.groupby(rounded):
        pool += sum(same)
        if pool >= closed:
            classes.append({"speed": speed, "count": pool // speed})
            pool, closed = 0, closed + pool
    return classes


def all_answers(exercise):
    """Every answer within the rules, with its cost."""
    speeds = speeds_of(exercise)
    machines = range(len(speeds))
    if exercise["kind"] == "assign":
        return [(makespan(speeds, exercise["sizes"], places), list(places))
                for places in itertools.product(*exercise["reservation"])]
    if exercise["kind"] == "densest":
        return [(-sum(size for size, own in zip(exercise["sizes"], exercise["reservation"])
                      if set(own) <= set(chosen)) / sum(speeds[i] for i in chosen), list(chosen))
                for count in machines for chosen in itertools.combinations(machines, count + 1)]
    laws = laws_of(exercise)
    if exercise["kind"] == "reserve":
        days = [(math.prod(chance for _, chance in day),
                 {places: makespan(speeds, [size for size, _ in day], places)
                  for places in itertools.product(machines, repeat=len(laws))})
                for day in itertools.product(*laws)]
        return [(sum(chance * min(map(ends.get, itertools.product(*sets))) for chance, ends in days),
                 list(map(list, sets)))
                for sets in itertools.product(itertools.combinations(machines, exercise["k"]), repeat=len(laws))]

    @functools.cache
    def move(work, left, job, machine):
        total, rest = 0, left - {job}
        for size, chance in laws[job]:
            after = work[:machine] + (work[machine] + size,) + work[machine + 1:]
            total += chance * (min(move(after, rest, j, i) for j in rest for i in machines) if rest
                               else makespan(speeds, after, machines))
        return total
    work = tuple(sum(job["size"] for job in exercise["placed"] if job["machine"] == i) for i in machines)
    left = frozenset(range(len(laws))) - {job["job"] for job in exercise["placed"]}
    return [(move(work, left, j, i), {"job": j, "machine": i}) for j in left for i in machines]


def lazy_answer(exercise, dice=None):
    """The first thing that comes to mind; with dice, a guess."""
    kind = exercise["kind"]
    if kind in ("throw", "assign"):
        return [dice.choice(own) if dice else own[0] for own in exercise.get("candidates") or exercise["reservation"]]
    speeds = speeds_of(exercise)
    machines = range(len(speeds))
    if kind == "densest":
        return dice.sample(machines, dice.randint(1, len(speeds))) if dice else list(machines)
    if kind == "smooth":
        rounded = [2 ** (speed.bit_length() - 1) for speed in speeds]
        return [{"speed": speed, "count": dice.randint(0, 9) if dice else rounded.count(speed)}
                for speed in set(rounded)]
    jobs = range(len(exercise["instance"]["jobs"]))
    if kind == "reserve":
        return [dice.sample(machines, exercise["k"]) if dice else list(range(exercise["k"])) for _ in jobs]
    left = [job for job in jobs if all(job != placed["job"] for placed in exercise["placed"])]
    return {"job": dice.choice(left), "machine": dice.choice(machines)} if dice else {"job": left[0], "machine": 0}


class Homework(Case):
    def paper(self, name, sheet="a.sheet"):
        return self.json("homework", sheet, "--student", name, "--solutions")

    def marks(self, handed_in, sheet="a.sheet"):
        """Each student's score on each exercise."""
        files = [self.write(f"{i}.json", {"student": name, "answers": answers})
                 for i, (name, answers) in enumerate(handed_in.items())]
        result = self.json("mark", sheet, *files)
        self.assertEqual((len(result["rows"]), result["unreadable"]), (len(files), []))
        return {row["student"]: {mark["id"]: mark["score"] for mark in row["exercises"]} for row in result["rows"]}

    def test_a_synthetic_class(self):
        self.write("a.sheet", SHEET)
        names = [f"student {i}" for i in range(60)]
        papers = [self.paper(name) for name in names]
        dice = random.Random(1)
        ways = {"optimal": [paper["answers"] for paper in papers],
                "a neighbour's": [paper["answers"] for paper in papers[1:] + papers[:1]],
                "lazy": [{one["id"]: lazy_answer(one) for one in paper["exercises"]} for paper in papers],
                "random": [{one["id"]: lazy_answer(one, dice) for one in paper["exercises"]} for paper in papers]}
        for way, answers in ways.items():
            rows = self.marks(dict(zip(names, answers))).values()
            for kind in KINDS:
                scores = [row[kind] for row in rows]
                print(f"{way} answers to {kind}: {statistics.mean(scores):.3f}")
                with self.subTest(way=way, kind=kind):
                    if way == "optimal":
                        self.assertEqual(set(scores), {1})
                    else:
                        self.assertLess(statistics.mean(scores), 0.3)
                    if way == "lazy":
                        self.assertEqual(set(scores), {0})

    def test_scores_follow_a_brute_force(self):
        dice = random.Random(2)
        for kind, size in ("assign", ""), ("densest", ""), ("adapt", ""), ("reserve", "machines: 3\njobs: 5"):
            for name in "abc":
                # Draws follow the id, so one student's exercise is marked once for each answer.
                self.write("a.sheet", f"---\nid: x\nkind: {kind}\n{size}")
                answers = sorted(all_answers(self.paper(name)["exercises"][0]), key=lambda pair: pair[0])
                tried = answers[:6] + sorted(dice.sample(answers[6:], 3), key=lambda pair: pair[0])
                scores = [self.marks({name: {"x": answer}})[name]["x"] for _, answer in tried]
                losses = [cost - answers[0][0] for cost, _ in tried]
                with self.subTest(kind=kind, name=name):
                    self.assertEqual([score == 1 for score in scores], [loss < 1e-9 for loss in losses])
                    self.assertEqual([round(s, 9) for s in scores], sorted((round(s, 9) for s in scores), reverse=True))
                    slopes = [(1 - score) / loss for score, loss in zip(scores, losses) if 1e-9 < score < 1]
                    self.assertAlmostEqual(min(slopes, default=0), max(slopes, default=0))

    def test_ties_and_classes_by_an_independent_hand(self):
        self.write("a.sheet", SHEET + "---\nid: left\nkind: throw\nrule: left\n---\nid: own\nkind: smooth\ninstance: cloud")
        for name in "abcde":
            given = {one["id"]: one for one in self.paper(name)["exercises"]}
            for pick in min, max:
                scores = self.marks({name: {"throw": throw(given["throw"], pick), "left": throw(given["left"], pick),
                                            "smooth": smooth(speeds_of(given["smooth"])),
                                            "own": self.json("smooth", "cloud")}})[name]
                self.assertEqual([scores[id] == 1 for id in ("throw", "smooth", "own", "left")],
                                 [True, True, True, pick is min])

    def test_draws_and_marks_of_format_1_never_change(self):
        sheet = FORMATS / "homework-1.sheet"
        for saved in json.loads((FORMATS / "homework-1.json").read_text(encoding="utf-8")):
            paper = self.json("homework", sheet, "--student", saved["student"])
            self.assertEqual(paper["sheet"], saved["sheet"])
            for found, expected in zip(paper["exercises"], saved["exercises"], strict=True):
                self.assertEqual({key: found[key] for key in expected}, expected)
        result = self.json("mark", sheet, FORMATS / "homework-1.answers")
        self.assertEqual(result["warnings"], [])
        self.assertEqual({mark["score"] for mark in result["rows"][0]["exercises"]}, {1})

    def test_a_name_is_one_however_it_is_typed(self):
        def exercises(name):
            return self.paper(name, "balls")["exercises"]
        for name in " ZOË  straße ", unicodedata.normalize("NFD", "zoë\u00a0Strasse"), "Ｚoë\tStraße", "ZoëStraße":
            self.assertEqual(exercises(name), exercises("Zoë Straße"))
        self.assertNotEqual(exercises("Zoe Straße"), exercises("Zoë Straße"))
        self.refused(["homework", "balls", "--student", " "], "name is empty")

    def test_a_mistake_in_a_sheet_has_its_line(self):
        for lines, *parts in [
                ("kind: asign", "line 4", "asign", "densest"), ("kind: assign\nmachines 6", "line 5", "key: value"),
                ("kind: assign\njob: 6", "line 5", '"job"'), ("kind: assign\njobs: six", "line 5", "whole number"),
                ("kind: assign\nid: b", "line 5", "twice"), ("kind: throw\n---\nid: a", "line 6", "line 3"),
                ("points: 2", "line 3", '"kind"'), ("kind: throw\npoints: -1", "line 5", "points"),
                ("kind: throw\nrule: one", "line 5", "rules"), ("kind: assign\nrule: two", "line 5", "rule"),
                ("kind: reserve\ninstance: gone.json", "line 5", "gone.json"),
                ("kind: reserve\njobs: 30", "line 5", "too large"), ("kind: assign\njobs: 1", "line 5", "too small"),
                ("kind: reserve\ninstance: firm", "line 5", "too large"),
                ("kind: adapt\ninstance: cloud", "line 5", "too large"),
                ("kind: adapt\ninstance: adapt-wins\njobs: 4", "line 6", "not both"),
                ("kind: throw\nbins: 40", "line 5", '"bins" from 3 to 12'), ("k: 2\nkind: adapt", "line 4", '"k"'),
                ("kind: throw\nrule: best", "line 5", "two, greedy:d=D and left:d=D"),
                ("kind: throw\nrule: greedy:d=9", "line 5", '"rule" with d from 2 to 4'),
                ("kind: reserve\nmachines: 2\nk: 3", "line 6", "2 machines"), ("kind: assign\nslots: 2", "line 5", "slots")]:
            self.write("a.sheet", f"title: T\n---\nid: a\n{lines}\n")
            self.refused(["homework", "a.sheet", "--student", "a"], "a.sheet", *parts)
        self.assertIn('"seed: 7"', self.slbr("homework", "balls", "--student", "a", "--seed", 7).stderr)

    def test_an_instance_stands_beside_its_sheet(self):
        (self.folder / "week").mkdir()
        self.slbr("generate", "reserve-wins", "-o", "week/fleet.json")
        self.write("week/a.sheet", "---\nid: a\nkind: reserve\ninstance: fleet.json\n")
        plan = self.json("plan", "week/fleet.json", "-a", "exact")
        self.assertEqual(self.marks({"x": {"a": plan}}, "week/a.sheet"), {"x": {"a": 1}})

    def test_bad_files_stop_nobody_else(self):
        (self.folder / "in").mkdir()
        right = {name: self.paper(name, "reservations") for name in ("Ada", "Bo", "=Cy", "Di")}
        self.write("in/2.json", {"student": "ADA", "answers": {}, "score": 1})
        self.write("in/2 (1).json", right["Ada"])
        self.write("in/3.json", {**right["Bo"], "sheet": "00000000"})
        self.write("in/4.json", {"student": "=Cy", "score": 1,
                                 "answers": {**right["=Cy"]["answers"], "orient": [99], "densest": "all"}})
        self.write("in/5.json", json.dumps(right["Di"])[:-9])
        self.write("in/6.png", b"\x89PNG\0\0")
        self.write("in/7.json", self.paper("Ed", "balls"))
        self.assertIn("no file could be marked", self.slbr("mark", "balls", "gone.json", status=1).stderr)
        result = self.json("mark", "reservations", "in", "gone.json")
        self.assertEqual((result["points"], result["passed_over"]), (5, 1))
        self.assertIn("the better score counts: 1.00 in in/2 (1).json", result["warnings"][0]["why"])
        self.assertEqual(result["unreadable"][2]["why"], "it answers another sheet")
        self.assertEqual([(row["student"], row["score"], row["note"]) for row in result["rows"]],
                         [("Ada", 1, "handed in twice"), ("Bo", 1, "another version"), ("=Cy", 0.6, "")])
        self.assertEqual([one["file"] for one in result["unreadable"]], ["gone.json", "in/5.json", "in/7.json"])
        self.assertEqual([one["file"] for one in result["warnings"]], ["in/2.json", "in/3.json", "in/4.json"])
        self.assertEqual(result["exercises"][0], {"id": "orient", "mean": 2 / 3, "made_by": 1,
                                                  "commonest_mistake": "an answer in the wrong form"})
        done = self.slbr("mark", "reservations", "in", "--csv")
        self.assertEqual([(row["student"], row["points"], row["orient"]) for row in csv.DictReader(io.StringIO(done.stdout))],
                         [("Ada", "5", "1"), ("Bo", "5", "1"), ("'=Cy", "3", "0")])
        self.assertIn("in/5.json: not marked", done.stderr)

    def test_a_changed_exercise_is_named_and_is_no_mistake(self):
        sheet, answers = (FORMATS / "homework-1.sheet").read_text("utf-8"), FORMATS / "homework-1.answers"
        self.write("a.sheet", sheet.replace("kind: assign\n", "kind: assign\njobs: 5\n", 1))
        result = self.json("mark", "a.sheet", answers, self.write("b.json", self.paper("Bo")))
        self.assertIn('differs in "assign":', result["warnings"][0]["why"])
        self.assertEqual({(one["mean"], one["made_by"]) for one in result["exercises"]}, {(1, 0)})
        self.assertEqual([row["student"] for row in result["rows"]], ["Bo", "Zoë Straße"])
        self.assertEqual([one["id"] for one in result["rows"][1]["exercises"] if one["score"] < 1], ["assign"])
        self.write("a.sheet", SHEET.replace("---", "seed: 77\n---", 1))
        self.assertIn("another sheet", self.slbr("mark", "a.sheet", answers, status=1).stderr)

    def test_smoothing_states_its_rules_and_scores_are_rounded_one_way(self):
        self.write("a.sheet", SHEET)
        paper = self.paper("Ada")
        given = paper["exercises"][3]
        self.assertRegex(given["question"], f"than {max(speeds_of(given))} / 24 = .*last pool .* left out")
        paper["answers"]["smooth"][0]["count"] = 77
        del paper["answers"]["throw"], paper["answers"]["adapt"]
        words = "mark", "a.sheet", self.write("a.json", paper)
        row = self.json(*words)["rows"][0]
        self.assertIn("You wrote 77 of speed", row["exercises"][3]["why"])
        shown = [math.floor(100 * row[key] + 1e-7) / 100 for key in ("score", "points")]
        for flags in [], ["--csv"]:
            line = next(line for line in self.slbr(*words, *flags).stdout.splitlines() if line.startswith("Ada"))
            self.assertEqual(list(map(float, line.replace(",", " ").split()[1:3])), shown)

    def test_pages_are_a4_and_cut_no_exercise(self):
        self.write("a.sheet", SHEET)
        drawn = ElementTree.fromstring(self.slbr("homework", "a.sheet", "--student", "A", "--svg", "--solutions").stdout)
        self.assertEqual((drawn.get("width"), int(drawn.get("height")) % 1123), ("794", 0))
        texts = [(text.text or "", float(text.get("y")) // 1123) for text in drawn if text.tag.endswith("text")]
        tops = [i for i in range(1, len(texts)) if texts[i][1] != texts[i - 1][1]]
        self.assertGreater(len(tops), 1)
        for i in tops:
            self.assertRegex(texts[i][0] + texts[i + 1][0], r"for A\d\. ")
        self.assertEqual([text for text, _ in texts].count("◆"), len(self.paper("A")["answers"]["densest"]))

    def test_files_survive_windows_and_the_mail(self):
        def lines(change):
            return lambda text: "".join(change(line) + "\n" for line in text.splitlines())
        quote = lines(lambda line: "> " + line)
        changes = {
            "notepad": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
            "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
            "ansi": lambda text: text.encode("cp1252"),
            "wrapped": lines(lambda line: textwrap.fill(line, 64, break_long_words=False, break_on_hyphens=False)),
            "signed": lambda text: text + "\n-- \nSent from my {phone}\n",
            "quoted": lambda text: "See below.\n\nOn Monday, Zoë wrote:\n" + quote(quote(text)) + "\nThanks\n",
            "hard spaces": lambda text: text.replace("  ", "\u00a0 "),
        }
        for_answers = {
            "in a letter": lambda text: "Dear all {and sundry},\n" + text + "Yours, Zoë\n",
            "curly": lambda text: text.replace('":', "”:").replace('"', "“"),
            "name wrapped": lambda text: text.replace("Zoë ", "Zoë\n"),
            "printable": lambda text: b"Content-Transfer-Encoding: quoted-printable\n\n" + quopri.encodestring(text.encode()),
        }
        sheet, answers = FORMATS / "homework-1.sheet", FORMATS / "homework-1.answers"
        for name, change in (changes | for_answers).items():
            with self.subTest(name):
                changed = self.write("a.sheet", change(sheet.read_text("utf-8"))) if name in changes else sheet
                result = self.json("mark", changed, self.write("a.txt", change(answers.read_text("utf-8"))))
                self.assertEqual(([row["score"] for row in result["rows"]], result["warnings"]), ([1], []))

    def test_paper_shows_solutions_only_when_asked(self):
        for sheet in self.slbr("--complete", "homework", "").stdout.split():
            self.slbr("homework", sheet, "--copy", "-o", "a.sheet")
            paper = self.paper("Ada")
            self.assertEqual(set(self.marks({"Ada": paper["answers"]}, sheet)["Ada"].values()), {1})
            self.assertNotIn("solution", self.slbr("homework", sheet, "--student", "Ada", "--json").stdout)
            for flags in [], ["--solutions"]:
                text = self.slbr("homework", sheet, "--student", "<Ada>", *flags).stdout
                drawn = ElementTree.fromstring(self.slbr("homework", sheet, "--student", "<Ada>", "--svg", *flags).stdout)
                self.assertEqual(set(" ".join(drawn.itertext()).split()), {word for word in text.split() if word.strip("-─")})
                self.assertEqual("Solution" in text, bool(flags))


main()
