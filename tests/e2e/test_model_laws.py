"""Seeded random nights under changing terms and clocks, held to the four laws of docs/failures.md.

The terms come from the program's own table, so a new row is tried with no change here. What a
tree does under some terms is learnt from a fresh history. ARBISECT_TEST_CASES sets how many lives.
"""

import json
import os
import random
import shutil
from dataclasses import dataclass, field

from support import HERE, Case

LIVES = int(os.environ.get("ARBISECT_TEST_CASES", 1))
SUBJECTS = [["--solver", "./switched"], ["--solver-source", "switched.c"],
            ["--algo", "qptas-theorem"], ["--algo", "beam"]]
BUGS = ["large", "heavy", "invalid"]
CLOSED = ("fixed", "withdrawn")
USUAL_TERMS = {"max-n": 5}


def words(terms):
    return [word for flag, value in sorted(terms.items())
            for word in (f"--{flag}", value) if word is not None]


def draw_value(draw, term):
    """No time or memory is so short that the machine's load could decide a case."""
    if term["choices"]:
        return draw.choice(term["choices"].split())
    if term["type"] == "count":
        return term["most"] if "memory" in term["flag"] else term["least"] + draw.randint(1, 4)
    return {"switch": None, "seconds": draw.randint(100, 200)}[term["type"]]


@dataclass(frozen=True, eq=False)
class Sighting:
    failure: str
    terms: dict
    witness: list  # the words that give it to `check`


@dataclass
class History:
    name: str
    sightings: set = field(default_factory=set)
    answered: set = field(default_factory=set)  # those that some later run had the right to close
    may_withdraw: bool = False


class Nights(Case):
    def setUp(self):
        super().setUp()
        self.skip_waiting()
        shutil.copy(HERE / "switched.c", self.folder)
        self.call(["cc", f"-I{HERE.parent.parent}/harness/build", "switched.c", "-o", "switched",
                   "-static"])  # it starts thousands of times
        self.cli("merge", self.write("empty", ""), "--db", "new.db")
        self.known_afresh = {}
        self.write("one", "0 - 1\n")
        self.closed = 0

    def plant(self, *bugs):
        self.bugs = bugs
        self.write("bugs", " ".join(bugs))

    def afresh(self, *command):
        """With no history, the command and the bugs decide the result, so it is asked once."""
        question = (*command, *self.subject, self.read("bugs"))
        if question not in self.known_afresh:
            done = self.cli(*command, *self.subject, "--db", self.new_history("fresh").name,
                            "--json", status=None)
            self.known_afresh[question] = done.returncode, {
                failure["id"] for line in done.stdout.splitlines()
                for failure in json.loads(line).get("failures", [])}
        return self.known_afresh[question]

    def new_history(self, name):
        shutil.copy(self.folder / "new.db", self.folder / name)
        return History(name)

    def takes(self, terms):
        self.write("bugs", "")
        status, _ = self.afresh("suite", "quick", "--part", "small", "--rounds", 1, *words(terms))
        self.plant(*self.bugs)
        return status != 2

    def as_file(self, model, table):
        return [self.write(f"tree{hash(table)}", table), "--model", model]

    def still_fails(self, sighting):
        return sighting.failure in self.afresh("check", *sighting.witness,
                                               *words(sighting.terms))[1]

    def statuses(self, history):
        return dict(self.query("SELECT id, status FROM failures", history.name))

    def run_on(self, history, *command):
        for name in ("calls", "strikes"):
            self.write(name, "")
        self.env["CLOCK_SKEW"] = str(self.draw.choice([0, -1, 1]) * self.draw.randrange(10**6))
        done = self.cli(*command, "--db", history.name, "--json", status=None)
        self.assertNotEqual(done.returncode, 2, done.stderr)
        if (self.folder / "strikes").read_text():
            self.assertNotEqual(done.returncode, 0, f"law 3: a bad call vanished in {command}")
        return done

    def night(self, history, terms):
        suite = ["suite", "nightly", "--part", "small", "--rounds", 1, "--jobs", 1, "--seed",
                 self.draw.randrange(99), *words(terms)]
        stored = self.query("SELECT DISTINCT model, tree FROM witnesses", history.name)
        own_status, _ = self.afresh(*suite)
        done = self.run_on(history, *suite, *self.subject)
        run = json.loads(done.stdout)
        if (done.returncode == 1) != (own_status == 1):
            self.assertTrue(done.returncode == 1 and any(
                self.afresh("check", *self.as_file(*tree), *words(terms))[0] == 1
                for tree in stored), f"law 1: the history changed the verdict of {suite}")
        history.answered |= {sighting for sighting in history.sightings - history.answered
                             if not self.still_fails(sighting)}
        for failure in self.lines("failures", "--run", run["id"], "--db", history.name):
            shown = self.one("show", failure["id"], "--run", run["id"], "--db", history.name)
            sighting = Sighting(failure["id"], terms, self.as_file(shown["model"], shown["tree"]))
            self.assertTrue(self.still_fails(sighting), f"law 1: {suite} printed {shown}")
            history.sightings.add(sighting)

    def retest(self, history, terms):
        self.run_on(history, "retest", *words(terms))
        history.may_withdraw |= bool(terms)
        history.answered |= {sighting for sighting in history.sightings - history.answered
                             if terms or not self.still_fails(sighting)}

    def night_of_a_sound_namesake(self, history, terms):
        """The same command in another folder is another solver."""
        home = self.folder
        shutil.copytree(home, home / "other", dirs_exist_ok=True,
                        ignore=lambda _, names: [n for n in names if "switched" not in n])
        self.folder = home / "other"
        self.cli("suite", "nightly", "--part", "small", "--rounds", 1, *self.subject, *words(terms),
                 "--db", home / history.name, status=None)
        self.folder = home

    def check_with_one_bad_call(self):
        """Some calls are on trees that a check has made, which `--claim exact` asks for."""
        check = ["check", self.write("two", "0 - 1\n1 0 1\n"), *self.subject, "--claim", "exact"]
        self.write("bugs", "")
        self.run_on(History(":memory:"), *check)
        self.write("bugs", f"call-{self.draw.randint(2, len(self.read('calls')))}.")
        self.run_on(History(":memory:"), *check)
        self.plant(*self.bugs)

    def merge(self, history, other):
        self.cli("merge", other.name, "--db", history.name)
        history.sightings |= other.sightings
        history.answered |= other.answered
        history.may_withdraw |= other.may_withdraw

    def assert_closed_by_right(self, history):
        statuses = self.statuses(history)
        for sighting in history.sightings - history.answered:
            self.assertNotIn(statuses[sighting.failure], CLOSED, f"law 2 or 4: {sighting}")
        self.assertTrue(history.may_withdraw or "withdrawn" not in statuses.values(), "law 2")
        self.closed += sum(status in CLOSED for status in statuses.values())

    def read(self, name):
        return (self.folder / name).read_text()

    def live(self, name, new_terms):
        draw = self.draw
        is_solver = self.subject[0] != "--algo"
        histories = [self.new_history(f"{name}-{copy}") for copy in "ab"]
        known = [USUAL_TERMS]
        for term in new_terms:
            terms = {**draw.choice(known), **term}
            known.append(terms if self.takes(terms) else {**USUAL_TERMS, **term})
            self.plant(*draw.sample(BUGS, draw.randint(1, 2)))
            draw.shuffle(histories)
            history, other = histories
            self.night(history, known[-1])
            steps = [lambda: self.night(history, draw.choice(known[:-1])),
                     lambda: self.retest(history, draw.choice(known))]
            if is_solver:
                steps += [lambda: self.night_of_a_sound_namesake(history, known[-1]),
                          self.check_with_one_bad_call,
                          lambda: self.mend_in_one_copy(history, other, known[-1])]
            for step in draw.sample(steps, 2):
                step()
                for each in histories:
                    self.assert_closed_by_right(each)

    def mend_in_one_copy(self, history, other, terms):
        """The copy that never saw the fix meets the bug again, at any date."""
        bugs = self.bugs
        self.merge(other, history)
        self.plant()
        self.retest(history, {})
        self.plant(*bugs)
        self.night(other, terms)
        self.merge(history, other)

    def deal_terms(self):
        """Each term goes to the first subject that takes it, since a command needs no build."""
        hands = [[] for _ in SUBJECTS]
        for term in self.lines("--print-terms"):
            for index in [*range(len(SUBJECTS))] * 10:
                self.subject = SUBJECTS[index]
                chosen = {term["flag"]: draw_value(self.draw, term)}
                if self.takes({**USUAL_TERMS, **chosen}):
                    hands[index].append(chosen)
                    break
            else:
                self.fail(f"no subject takes {term}")
        return hands

    def test_the_four_laws_hold_whatever_the_terms_and_the_clock(self):
        for seed in range(LIVES):
            self.draw = random.Random(seed)
            self.plant()
            for index, hand in enumerate(self.deal_terms()):
                self.subject = SUBJECTS[index]
                with self.subTest(seed=seed, subject=self.subject):
                    self.live(f"{seed}-{index}", self.draw.sample(hand, len(hand)))
        self.assertGreater(self.closed, 0)
