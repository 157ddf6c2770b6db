"""Several problems in one run, `summary`, and --plan-file."""

import json
import os
import pathlib
import signal
import subprocess
import unittest

import hard_tasks
import support

DOMAIN = """(define (domain walk) (:requirements :action-costs)
  (:predicates (at ?p) (path ?a ?b) (lift ?a ?b)) (:functions (total-cost))
  (:action walk :parameters (?a ?b) :precondition (and (at ?a) (path ?a ?b))
    :effect (and (not (at ?a)) (at ?b) (increase (total-cost) 1)))
  (:action ride :parameters (?a ?b) :precondition (and (at ?a) (lift ?a ?b))
    :effect (and (not (at ?a)) (at ?b) (increase (total-cost) 10))))"""


def problem(goal: str) -> str:
    """Walking to c is longer and cheaper than riding. Nothing leads to d."""
    return f"""(define (problem to-{goal}) (:domain walk) (:objects a b c d)
      (:init (at a) (path a b) (path b c) (lift a c)) (:goal (at {goal}))
      (:metric minimize (total-cost)))"""


class Suite(support.TestCase):
    def setUp(self):
        super().setUp()
        self.write("domain.pddl", DOMAIN)
        for name, goal in (("p1", "b"), ("p2", "c"), ("p10", "d")):
            self.write(f"{name}.pddl", problem(goal))

    def run_here(self, *arguments, **options):
        return support.run(*arguments, cwd=self.folder, **options)

    def ask(self, lines, *arguments, **options):
        return support.answers(lines, *arguments, cwd=self.folder, **options)

    def hard(self, task):
        return self.write("hard.pddl", "\n".join(task)).name


class SeveralProblems(Suite):
    def counts(self, *paths):
        return [(each.get("problem_file"), each["count"]) for each in self.ask(["count"], "-H2", *paths)]

    def test_files_and_folders_with_or_without_the_domain(self):
        both = [("p2.pddl", "2"), ("p1.pddl", "1")]
        for paths in ("p2.pddl p1.pddl", "domain.pddl p2.pddl p1.pddl", "p2.pddl p1.pddl domain.pddl"):
            self.assertEqual(self.counts(*paths.split()), both)
        for paths in (".", "domain.pddl ."):
            self.assertEqual(self.counts(*paths.split()), [*reversed(both), ("p10.pddl", "0")])

    def test_the_named_domain_comes_before_the_one_beside(self):
        self.write("other/lifts.pddl", DOMAIN.replace("(path ?a ?b))\n", "(lift ?a ?b))\n"))
        self.assertEqual(self.counts("other/lifts.pddl", "p1.pddl", "p2.pddl"), [("p1.pddl", "0"), ("p2.pddl", "2")])

    def test_one_task_stays_one(self):
        self.write("whole.pddl", DOMAIN + problem("c"))
        for paths in ("p2.pddl", "domain.pddl p2.pddl", "p2.pddl domain.pddl", "whole.pddl whole.pddl"):
            self.assertEqual(self.counts(*paths.split()), [(None, "2")])

    def test_what_names_no_problems_is_refused(self):
        self.write("empty/second.pddl", DOMAIN)
        for paths, message in (("empty", "found no"), ("domain.pddl empty/second.pddl p1.pddl", "is a second")):
            self.assertIn(message, self.ask(["count"], *paths.split(), status=2)[0]["error"])

    def test_a_failure_ends_only_its_problem(self):
        self.write("p0.pddl", "(define (probelm")
        answers = self.ask(["assert count = 1", "count"], "-H2", ".", status=2)
        self.assertEqual([(each["problem_file"], each["command"], each["ok"]) for each in answers], [
            ("p0.pddl", "open", False), ("p1.pddl", "assert", True), ("p1.pddl", "count", True),
            ("p2.pddl", "assert", False), ("p10.pddl", "assert", False)])
        result = self.run_here("-H2", "p2.pddl", "p1.pddl", "-c", "assert count = 1")
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stdout, r"(?s)^==> p2.pddl <==\n.*==> p1.pddl <==\nholds")
        self.assertRegex(result.stderr, r"planscope: p2.pddl: assertion failed.*\nplanscope: 1 of 2 problems failed: p2.pddl\n")

    def test_limits_are_for_each_problem(self):
        limits = {"time": "--time-limit=1"} | ({} if support.sanitized() else {"memory": "--memory-limit=40M"})
        for kind, limit in limits.items():
            hard, easy = self.ask(["count"], "-H40", limit, self.hard(hard_tasks.lamps()), "p2.pddl", status=3)
            self.assertEqual((hard["problem_file"], hard["error_kind"], easy["count"]), ("hard.pddl", kind, "2"))

    def test_piped_commands_and_streamed_plans_are_for_all(self):
        for script in ((), ("-f", "-")):
            output = self.run_here("--json", "-k", "p1.pddl", "p2.pddl", *script, input="plans\n").stdout
            self.assertEqual([(each["problem_file"], each["plans"]) for each in map(json.loads, output.splitlines())],
                             [("p1.pddl", [["(walk a b)"]]), ("p2.pddl", [["(ride a c)"]])])

    def test_no_problem_overwrites_the_file_of_another(self):
        before = set(self.folder.iterdir())
        for line in ("save out", "write out ; {}", "export cnf out", "plans --out out"):
            for answer in self.ask([line], "p1.pddl", "p2.pddl", status=2):
                self.assertIn("every problem would write out", answer["error"])
        self.assertEqual(self.run_here("--plan-file", "out", "p1.pddl", "p2.pddl").returncode, 2)
        self.assertEqual(set(self.folder.iterdir()), before)

    def test_each_problem_has_a_name_of_its_own(self):
        paths = ["set/a/p.pddl", "set/a-p.pddl", "set/--x; y.pddl"]
        for path, goal in zip(paths, "bca"):
            self.write(path, problem(goal))
        self.ask([], "domain.pddl", *paths, "-H+0", "--plan-file", "{}.plan")
        self.assertEqual({path.name: path.read_text().splitlines()[0] for path in self.folder.glob("*.plan")}, {
            "a-p.plan": "(walk a b)", "a-p-2.plan": "(ride a c)", "_-x__y.plan": "; cost = 0 (general cost)"})
        self.assertEqual([each["valid"] for each in self.ask(["check {}.plan"], "domain.pddl", *paths)], [True] * 3)
        self.assertEqual(self.ask(["save {}.route"], "p1.pddl")[0]["file"], "p1.route")

    def start_on_a_hard_problem(self):
        hard = self.hard(hard_tasks.lamps())
        process = subprocess.Popen(support.command_line(["--json", "-H40", "-cinfo", "-ccount", hard, "p1.pddl"]),
                                   cwd=self.folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                   stderr=subprocess.DEVNULL, text=True)
        self.addCleanup(process.kill)
        process.stdout.readline()
        return process

    def test_a_signal_ends_the_whole_run(self):
        for number in (signal.SIGTERM, signal.SIGKILL):
            process = self.start_on_a_hard_problem()
            process.send_signal(number)
            # The output ends only once the problem's process has ended too.
            self.assertNotIn("p1.pddl", process.communicate(timeout=support.PATIENCE)[0])
            self.assertEqual(process.returncode, -number)

    def test_a_process_that_is_killed_hides_no_other(self):
        process = self.start_on_a_hard_problem()
        children = pathlib.Path(f"/proc/{process.pid}/task/{process.pid}/children")
        if not children.exists():
            raise unittest.SkipTest("the system does not list a process's children")
        os.kill(int(children.read_text()), signal.SIGKILL)
        killed, *_, counted = map(json.loads, process.stdout)
        process.stdout.close()
        self.assertEqual((killed["problem_file"], killed["ok"], counted["count"], process.wait()),
                         ("hard.pddl", False, "1", 3))

    def test_a_closed_pipe_ends_the_whole_run(self):
        reading, writing = os.pipe()
        os.close(reading)
        result = self.run_here("-ccount", "p1.pddl", "missing.pddl", "p2.pddl", stdout=writing)
        os.close(writing)
        self.assertEqual((result.returncode, result.stderr), (0, ""))


class Summary(Suite):
    KEYS = ("solvable", "shortest", "cheapest", "count", "warnings", "finished")

    def summary(self, *arguments, lines=("summary",)):
        answer = self.ask(lines, *arguments)[-1]
        return tuple(answer.get(key, "open") for key in self.KEYS)

    def test_only_the_count_obeys_the_bounds(self):
        for engine in ("auto", "sat", "ddnnf", "search"):
            self.assertEqual(self.summary("p2.pddl", "--engine", engine), (True, 1, "2", "1", 0, True))
        self.assertEqual(self.summary("p2.pddl", "-H0"), (True, 1, "2", "0", 0, True))
        self.assertEqual(self.summary("p2.pddl", "--max-cost=1"), (True, 1, "2", "0", 0, True))
        self.assertEqual(self.summary("p10.pddl"), (False, None, None, "0", 1, True))

    def test_it_obeys_the_route(self):
        self.assertEqual(self.summary("p2.pddl", "-H2", lines=["forbid (ride * *)", "summary"]), (True, 2, "2", "1", 0, True))

    def test_what_is_not_reached_is_left_out(self):
        hard = self.hard(hard_tasks.lamps())
        self.assertEqual(self.summary(hard, "-H40", lines=["summary --effort 1"]), (True, 1, "1", "open", 0, False))
        answer = self.summary(self.hard(hard_tasks.pigeons()), "--time-limit=1")
        self.assertEqual(answer[:4] + answer[5:], ("open",) * 4 + (False,))

    def test_several_make_a_table_with_a_row_for_each(self):
        self.write("p3.pddl", problem("nowhere"))
        result = self.run_here(".", "-c", "summary")
        self.assertEqual((result.returncode, result.stdout.splitlines()), (2, [
            "  problem   solvable  shortest  cheapest  horizon  plans  warnings",
            "  p1.pddl   yes              1         1        1      1         0",
            "  p2.pddl   yes              1         2        1      1         0",
            "  p3.pddl                                                           error",
            "  p10.pddl  no               -         -        -      0         1"]))
        self.assertEqual(self.run_here("p2.pddl", "-c", "summary").stdout,
                         "solvable yes, shortest 1, cheapest 2, horizon 1, plans 1, warnings 0\n")


class Planner(Suite):
    def plan(self, *arguments, **options):
        return support.output("--plan-file", "-", *arguments, cwd=self.folder, **options)

    def test_it_obeys_the_bounds_and_the_route_that_are_given(self):
        riding, walking = "(ride a c)\n; cost = 10 (general cost)\n", "(walk a b)\n(walk b c)\n; cost = 2 (general cost)\n"
        self.assertEqual(self.plan("p2.pddl", "-H+0"), riding)
        self.assertEqual(self.plan("p2.pddl", "--max-cost=+0"), walking)
        self.assertTrue(self.plan("p2.pddl", "-H5", "-c", "forbid (ride * *)").endswith(walking))
        self.assertIn(self.plan("p2.pddl", input="nonsense\n"), (riding, walking))

    def test_it_does_not_wait_for_the_shortest(self):
        hard = self.hard(hard_tasks.errands(20))
        self.assertEqual(self.run_here(hard, "--plan-file", "out").stdout, "")
        self.assertTrue(self.ask(["check --effort 0 out"], hard)[0]["valid"])

    def test_without_a_plan_nothing_is_written(self):
        for arguments in (["p10.pddl"], ["p2.pddl", "-H1", "--max-cost=9"]):
            answer, = self.ask([], "--plan-file", "out", *arguments, status=1)
            self.assertEqual((answer["ok"], answer["plan"]), (False, None))
        self.assertFalse((self.folder / "out").exists())

    def test_the_task_is_not_overwritten(self):
        self.assertEqual(self.run_here("--plan-file", "domain.pddl", "p1.pddl").returncode, 2)
        self.assertEqual((self.folder / "domain.pddl").read_text(), DOMAIN)

    def test_durative_actions_get_times(self):
        self.assertRegex(self.plan("--example", "tea"), r"^([\d.]+: \(.*\) \[[\d.]+\]\n)+; makespan = 8\n; cost")
