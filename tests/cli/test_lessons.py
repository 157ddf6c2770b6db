"""--check-lesson: the reader of lessons, and the solutions of their questions."""

import shutil

import support

HEAD = "# Title\n## Page\n@example talk\n"


class Lessons(support.TestCase):
    def setUp(self):
        super().setUp()
        shutil.copytree(support.DATA / "lessons/river", self.folder / "course")

    def check(self, text):
        self.write("course/a.lesson", text)
        return support.run("--check-lesson", "course/a.lesson", cwd=self.folder)

    def test_every_bundled_lesson_can_be_done(self):
        for lesson in (support.DATA / "lessons").glob("*.lesson"):
            with self.subTest(lesson.stem):
                run = support.run("--check-lesson", lesson.stem)
                self.assertEqual((run.returncode, run.stderr), (0, ""))
                self.assertEqual(len(run.stdout.splitlines()), lesson.read_text().count("\n## "))

    def test_solutions(self):
        for lines, solution in (
                ("@ask count", "2"), ("@do forbid get-ready\n@ask count", "1"),
                ("@horizon 3\n@ask count", "1"), ("@ask probability (get-ready)", "1/2"),
                ("@ask exists (sleep)", "no"), ("@ask reach (ready)", "yes"),
                ("@ask assert shortest <= 2", "no"), ("@ask status (sleep)", "never"),
                ("@ask-one facets", "one of (get-ready)"), ("@ask landmarks -> atoms size", "3"),
                ("@ask price (sleep) -> with", "none"), ("@ask lengths -> lengths 4", "1"),
                ("@ask landmarks --order -> rows (GIVE-talk) latest", "4"),
                ("@withhold fixes\n@ask why (sleep) -> status", "never"),
                ("@ask probability (get-ready)\n@choices 1/3, 0.5, 50 %, 2/4, 0.51",
                 "0.5 or 50 % or 2/4"),
                ("@ask price (ready) -> with\n@choices 3, 4 steps, 8 / 2", "4 steps or 8 / 2"),
                ("@ask landmarks\n@choices sleep, Wake Up, op:(give-talk), wake, give-talk sleep",
                 "Wake Up or op:(give-talk)")):
            with self.subTest(lines):
                self.assertEqual(self.check(f"{HEAD}{lines}\n").stdout, f" 1  Page: {solution}\n")

    def assert_refused(self, lines, place, complaint):
        with self.subTest(lines):
            run = self.check(f"{HEAD}{lines}\n")
            self.assertEqual(run.returncode, 2)
            self.assertRegex(run.stderr, f"^course/a.lesson:{place}: error: .*{complaint}")

    def test_mistakes_of_form_are_placed(self):
        for case in (("@view Nowhere", "4:7", "no view"), ("  @hnit x", "4:3", "mean '@hint'"),
                     ("@until reset", "4:8", "an assert"), ("@until-key Z", "4:12", "no key"),
                     ("@done Good", "4:7", "needs an @until"), ("@ask", "4:1", "needs something"),
                     ("@ask cuont", "4:6", "no command"), ("@choices a, b", "4:10", "an @ask"),
                     ("@ask count\n@choices 1, 2, 1", "5:16", "twice"),
                     ("@ask count\n@until-key w", "5:12", "already"),
                     ("@withhold why", "4:11", "'fixes'"), ("```\nmap", "4:1", "ends this block"),
                     ("@task lost.pddl", "4:7", "missing"),
                     ("@task pair.pddl\n@reference domain.pddl", "5:12", "a @domain before"),
                     ("@reference domain.pddl\n@task pair.pddl", "5:7", "before @reference")):
            self.assert_refused(*case)

    def test_pages_that_cannot_be_done_are_named(self):
        river = "@task pair.pddl\n@domain"
        for lines, complaint in (
                ("@ask count (slep)", "mean 'sleep'"), ("@ask count -> plans", "but only .*count"),
                ("@ask lengths -> lengths", "no exact number"), ("@ask route", "which part"),
                ("@do require sleep\n@ask count", "refused"),
                ("@ask count\n@choices 3, 4", "none of the choices"),
                ("@ask count\n@choices 2, 1 1/2", "'1 1/2' is no reply"),
                ("@ask exists\n@choices yes, no idea", "'no idea' is no reply"),
                ("@until assert count = 2", "from the start"),
                (f"{river} domain.pddl\n@reference domain.pddl", "from the start"),
                (f"{river} domain.pddl\n@reference stuck.pddl", "has no plan")):
            self.assert_refused(lines, "2:1", complaint)

    def test_a_lesson_stays_in_its_folder(self):
        shutil.copy(self.folder / "course/pair.pddl", self.folder / "private.pddl")
        shutil.copy(self.folder / "course/domain.pddl", self.folder / 'course/a"b.pddl')
        (self.folder / "course/link.pddl").symlink_to("../private.pddl")
        for case in (("@do repair --accept x", "4:5", "takes a file"),
                     ("@ask check ../notes", "4:6", "takes a file"),
                     ("@task ../notes", "4:7", "a .pddl or"),
                     ("@domain ../private.pddl", "4:9", "outside"),
                     ("@reference link.pddl", "4:12", "outside"),
                     ('@reference a"b.pddl', "4:12", "cannot hold"),
                     ("@task link.pddl\n@domain stuck.pddl\n@reference domain.pddl", "6:12",
                      "in the lesson's folder")):
            self.assert_refused(*case)
