"""Commands from -c, -f and pipes; exit statuses; conversations."""

import json

import support

TALK = ("--example", "talk", "-H", "4")
SCRIPT = "; the morning\n\nrequire (get-ready) ; no excuses\ncount\n"


def names(output: str) -> list[str]:
    return [json.loads(line)["command"] for line in output.splitlines()]


class Scripts(support.TestCase):
    def test_they_run_in_the_order_given(self):
        script = self.write("script", SCRIPT)
        output = support.output("--json", *TALK, "-c", "info", "-f", script, "-f", "-",
                                "-c", "undo\nroute", input="lengths")
        self.assertEqual(names(output), ["info", "require", "count", "lengths", "undo", "route"])

    def test_input_is_left_alone_when_commands_are_given(self):
        self.assertEqual(names(support.output("--json", *TALK, "-c", "count", input="info\n")),
                         ["count"])

    def test_they_are_read_however_they_were_saved(self):
        for kind, content in {"plain": SCRIPT.encode(),
                              "byte-order mark": SCRIPT.encode("utf-8-sig"),
                              "CRLF": SCRIPT.replace("\n", "\r\n").encode(),
                              "CR": SCRIPT.replace("\n", "\r").encode(),
                              "Latin-1": SCRIPT.replace(" ", "\xa0").encode("latin-1"),
                              "capitals": SCRIPT.upper().encode()}.items():
            script = self.write("script", content)
            with self.subTest(kind), script.open("rb") as stream:
                from_file = support.output("--json", *TALK, "-f", script)
                self.assertEqual(json.loads(from_file.splitlines()[1])["count"], "1")
                self.assertEqual(names(support.output("--json", *TALK, stdin=stream)),
                                 names(from_file))

    def test_an_error_names_the_line_and_ends_the_run(self):
        self.write("script", "count\n\n  cuont\ncount\n")
        result = support.run("--json", *TALK, "-f", "script", cwd=self.folder)
        self.assertEqual(result.returncode, 2)
        self.assertEqual([json.loads(line)["ok"] for line in result.stdout.splitlines()],
                         [True, False])
        self.assertRegex(result.stderr, "^script:3:3: error: .*cuont")
        self.assertRegex(support.run(*TALK, input="count\ncuont\n").stderr, "^<stdin>:2:1: ")

    def test_a_missing_one_is_reported_before_any_work(self):
        result = support.run(*TALK, "-c", "count", "-f", "absent", cwd=self.folder)
        self.assertEqual((result.returncode, result.stdout), (2, ""))
        self.assertIn("absent", result.stderr)

    def test_quit_ends_the_run(self):
        self.assertEqual(names(support.output("--json", *TALK, input="quit\ncount\n")), ["quit"])

    def test_help_needs_no_task(self):
        self.assertIn("significance", support.output("-c", "help"))
        self.assertIn("needs a task", support.answer("count", status=2)["error"])

    def test_a_run_without_commands_says_so(self):
        result = support.run(*TALK)
        self.assertEqual((result.returncode, result.stdout), (0, ""))
        self.assertIn("no command", result.stderr)


class Statuses(support.TestCase):
    def test_each_outcome_has_its_own(self):
        for command, status in {"horizon 2": 0, "exists (sleep)": 0, "assert count = 3": 1,
                                "require (sleep)": 1, "require (snore)": 2, "dance": 2,
                                "horizon 99999999": 3}.items():
            with self.subTest(command):
                result = support.run(*TALK, "-c", command)
                self.assertEqual(result.returncode, status)
                self.assertEqual("planscope: " in result.stderr, status != 0)

    def test_keep_going_runs_everything_and_gives_the_highest(self):
        answers = support.answers(["require (sleep)", "dance", "assert count = 3", "count"],
                                  "--keep-going", *TALK, status=2)
        self.assertEqual([answer["ok"] for answer in answers], [False, False, False, True])

    def test_an_error_in_the_task_starts_with_its_place_on_both_streams(self):
        self.task("(define (domain d) (:predicates (p)))",
                  "(define (problem x) (:domain d)\n (:init) (:goal (q)))")
        result = support.run("--json", "problem.pddl", "-c", "count", cwd=self.folder)
        answer = json.loads(result.stdout)
        self.assertEqual((result.returncode, answer["command"], answer["ok"]), (2, "open", False))
        self.assertEqual(answer["error_kind"], "input")
        self.assertRegex(answer["error"], r"^problem\.pddl:2:\d+: ")
        self.assertEqual(result.stderr, answer["error"] + "\n")

    def test_warnings_go_to_stderr_unless_quiet(self):
        task = self.task("(define (domain d) (:predicates (p)) (:action a :effect (p)))",
                         "(define (problem x) (:domain other) (:init) (:goal (p)))")
        result = support.run("--json", *task, "-c", "count")
        self.assertEqual(json.loads(result.stdout)["count"], "1")
        self.assertIn("warning", result.stderr)
        self.assertEqual(support.run("--quiet", *task, "-c", "count").stderr, "")


class Conversations(support.TestCase):
    def test_each_answer_comes_at_once_and_a_failure_does_not_end_it(self):
        with support.Conversation(*TALK) as conversation:
            self.assertEqual(conversation.ask("count")["count"], "2")
            self.assertFalse(conversation.ask("require (sleep)")["ok"])
            self.assertIn("<stdin>:3:1: error: there is a zero byte", conversation.ask("\0\x1b")["error"])
            conversation.send("; a comment has no answer")
            self.assertTrue(conversation.ask("forbid (get-ready)")["ok"])
            self.assertEqual(conversation.ask("count")["count"], "1")
            self.assertEqual(conversation.close(), 2)
