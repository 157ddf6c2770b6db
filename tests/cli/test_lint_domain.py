"""What lint finds in a domain's text, with and without a problem, and an editor's view of it."""

import json
import os
import re
import subprocess

import support


def domain(*actions: str, functions: str = "") -> str:
    return f"""(define (domain d) (:requirements :typing :numeric-fluents :action-costs) (:types site level)
      (:predicates (at ?s - site) (track ?a ?b - site) (ford ?a ?b - site) (seen ?s - site) (loaded)
                   (charge ?n - level) (next ?a ?b - level) (stop ?s - site ?n - level))
      {functions and f"(:functions {functions})"}
      {chr(10).join(actions)})"""


def counting(name: str, way: str, needs: str = "", does: str = "") -> str:
    sites = " ".join(sorted(set(re.findall(r"\?[ab]", needs + does))))
    return f"""(:action {name} :parameters (?n ?m - level {sites and sites + " - site"})
      :precondition (and (charge ?n) (next {"?n ?m" if way == "up" else "?m ?n"}) {needs})
      :effect (and (not (charge ?n)) (charge ?m) {does}))"""


def moving(name: str, way: str, road: str = "track") -> str:
    return counting(name, way, f"(at ?a) ({road} ?a ?b)", "(not (at ?a)) (at ?b)")


def looking(name: str, does: str = "", needs: str = "") -> str:
    return f"(:action {name} :parameters (?a - site) :precondition (and (at ?a) {needs}) :effect (and (seen ?a) {does}))"


PROBLEM = "(define (problem p) (:domain d) (:objects x - site) (:init (at x)) (:goal (seen x)))"
SWAPPED = domain(moving("drive", "down"), moving("wade", "up", "ford"), looking("look"))


class DomainText(support.TestCase):
    def findings(self, text: str):
        answer = support.answer("lint", self.write("domain.pddl", text))
        return [(each["severity"], each["kind"], each["subject"]) for each in answer["findings"]]

    def test_a_level_that_one_sibling_counts_the_other_way(self):
        self.assertEqual(self.findings(SWAPPED), [("warning", "opposite_direction", "wade")])
        outvoted = domain(moving("drive", "up"), moving("wade", "down", "ford"), counting("look", "down", does="(seen ?a)"))
        self.assertEqual(self.findings(outvoted), [("warning", "opposite_direction", "drive")])
        alone = domain(moving("drive", "down"), moving("wade", "down", "ford"), counting("look", "up", does="(seen ?a)"))
        self.assertEqual(self.findings(alone), [("note", "opposite_direction", "look")])

    def test_counting_both_ways_is_often_meant(self):
        for name, actions in {
            "refilling": [moving("drive", "down"), moving("wade", "down", "ford"), counting("rest", "up")],
            "undoing": [counting("load", "down", does="(loaded) (seen ?a)"),
                        counting("unload", "up", "(loaded)", "(not (loaded)) (seen ?a)")],
            "mirroring": [moving("climb", "up"), moving("descend", "down")],
            "places": [moving("drive", "down"), moving("wade", "up", "ford"),
                       "(:action alight :parameters (?a - site ?n - level)"
                       " :precondition (and (charge ?n) (stop ?a ?n)) :effect (seen ?a))"],
        }.items():
            with self.subTest(name):
                self.assertEqual(self.findings(domain(*actions)), [])

    def test_a_number_that_is_checked_and_then_increased(self):
        def spending(change):
            return domain(f"(:action heat :precondition (>= (fuel) 3) :effect ({change} (fuel) 3))",
                          looking("look", "(decrease (fuel) 1)", "(>= (fuel) 1)"),
                          "(:action fill :effect (increase (fuel) 9))", functions="(fuel)")
        self.assertEqual(self.findings(spending("increase")), [("warning", "opposite_direction", "heat")])
        self.assertEqual(self.findings(spending("decrease")), [])

    def test_the_one_action_without_a_cost(self):
        for costs, expected in (([1, 2, 3, 4, None], ["warning"]), ([1, 2, None], ["note"]), ([1, None], []),
                                ([1, 2, 3, 4, 0], []), ([1, 2, 3, 4, None, None], [])):
            actions = [looking(f"a{i}", "" if cost is None else f"(increase (total-cost) {cost})")
                       for i, cost in enumerate(costs)]
            self.assertEqual(self.findings(domain(*actions, functions="(total-cost)")),
                             [(severity, "missing_cost", f"a{len(costs) - 1}") for severity in expected])

    def test_strict_fails_on_warnings_and_still_shows_them(self):
        files = self.task(SWAPPED, PROBLEM)
        for given in (files, files[:1]):
            answer = support.answer("lint --strict", *given, status=1)
            self.assertEqual((answer["ok"], answer["warnings"], answer["findings"][0]["subject"]), (False, 1, "wade"))
        answer = support.answer("lint --strict", *self.task(domain(looking("look")), PROBLEM))
        self.assertTrue(answer["notes"])


class DomainAlone(support.TestCase):
    def test_it_finds_nothing_that_a_problem_takes_back(self):
        for problem in support.DATA.glob("*/*/problem.pddl"):
            path = problem.with_name("domain.pddl")
            alone = support.answer("lint", path)
            whole = json.loads(support.output("--json", "--sequential", "-c", "lint --effort 0", problem))
            self.assertEqual([each["message"] for each in alone["findings"]],
                             [each["message"] for each in whole["findings"] if each["kind"] not in alone["unchecked"]])

    def test_it_says_what_it_leaves_out_and_answers_nothing_else(self):
        path = self.write("domain.pddl", SWAPPED)
        self.assertIn("Not checked without a problem", support.output(path, "-c", "lint"))
        self.assertRegex(support.answer("summary", path, status=2)["error"], r"domain.pddl:1:9: .*no problem was given")

    def test_objects_may_be_the_problems(self):
        path = self.write("domain.pddl", domain(looking("look", " ".join(f"(seen s{i})" for i in range(130)))))
        result = support.run(path, "-c", "lint")
        self.assertEqual(result.returncode, 0)
        self.assertIn("warning: 's0' is not among the ':constants'", result.stderr)
        self.write("domain.pddl", domain(looking("look", "(seen a)")))
        self.assertIn("did you mean '?a'", support.answer("lint", path, status=2)["error"])

    def test_the_documented_checker_and_its_pattern(self):
        page = (support.SOURCE / "docs" / "editors.md").read_text()
        script = self.write("check", re.search(r"(?s)```sh\n(.*?)```", page)[1])
        settings = json.loads(re.findall(r"(?s)```json\n(.*?)```", page)[1])
        _, pattern, _, order = settings["pddlParser.problemPattern"].split("/")
        (self.folder / "planscope").symlink_to(support.BINARY)

        def messages(*texts):
            files = [path.name for path in self.task(*texts)]
            output = subprocess.run(["sh", script, *files], cwd=self.folder, capture_output=True, text=True, check=False,
                                    env=os.environ | {"PATH": f"{self.folder}:{os.environ['PATH']}"}).stdout
            return [match.group(*map(int, order.split(",")))
                    for match in re.finditer(pattern.replace("$(filePaths)", "|".join(files)), output, re.MULTILINE)]

        dummy = "(define (problem dummy) (:domain d) (:objects) (:init) (:goal (and)))"
        self.assertEqual(messages(SWAPPED, dummy),
                         [("domain.pddl", "warning", "9", "38", "wade counts charge the other way than drive")])
        self.assertIn(("domain.pddl", "info"), [each[:2] for each in messages(SWAPPED, PROBLEM)])
        self.assertEqual(messages(SWAPPED, PROBLEM.replace("(at x)", "(at y)"))[0][:4], ("problem.pddl", "error", "1", "64"))
