"""Fluents in the SAT encoding, in patterns and under symmetry, against brute force."""

import os
from fractions import Fraction
from math import factorial

import questions
import support
from cases import seeds
from lifted import tree
from navigator import Navigator, offer_conditions
from test_beyond_classical import WEIGHTS
from test_exports import check_cnf
from timed import Action, State, TimedCase, TimedTask
from trial import Exchange, Trial, play
from world import Unsuitable

EAGER = os.environ | {"PLANSCOPE_EAGER": "1"}
# Conditions and effects. Most keep their fluents bounded, and the last few tell the jars apart.
MOVES = (
    ("(< (f ?x) 3)", "(increase (f ?x) 1)"),
    ("(>= (f ?x) 1)", "(decrease (f ?x) 1) (p ?x)"),
    ("(> (g) 0) (<= (f ?x) 2)", "(decrease (g) 1) (increase (f ?x) 0.5)"),
    ("(<= (+ (g) (f ?x)) 4)", "(increase (g) (f ?x)) (assign (f ?x) 0)"),
    ("(< (f ?x) (g))", "(increase (f ?x) 1) (r)"),
    ("(p ?x)", "(assign (g) 3) (not (p ?x))"),
    ("(>= (g) 1)", "(decrease (g) 1) (when (r) (assign (f ?x) 2))"),
    ("", "(when (< (f ?x) 2) (increase (f ?x) 1)) (when (= (f ?x) 1) (not (r)))"),
    ("(not (d ?x))", "(assign (f ?x) (- 3 (f ?x)))"),
    ("(r)", "(increase (f ?x) 2)"),
    ("(< (- (f a) (f b)) 1) (< (g) 4)", "(increase (g) 1)"),
    ("(< (f ?x) 3)", "(assign (f a) (+ (f ?x) 1))"),
)
GOALS = ("(>= (f ?x) {})", "(= (f ?x) {})", "(< (g) {})", "(= (+ (f a) (f b)) {})", "(p ?x)", "(d ?x)")
COMPARISONS = ("(= (f a) 1)", "(>= (f b) 2)", "(> (f a) (f b))", "(< (+ (g) (f b)) 3)")
JARS = """
(define (domain jars) (:requirements :adl :fluents)
  (:predicates (open ?j)) (:functions (beans ?j) (heap))
  (:action open :parameters (?j) :precondition (not (open ?j)) :effect (open ?j))
  (:action drop :parameters (?j) :precondition (and (open ?j) (> (heap) 0))
    :effect (and (decrease (heap) 1) (increase (beans ?j) 1))))
"""


class JarCase(TimedCase):
    def choose_task(self, durative: bool) -> TimedTask:
        random = self.author.random
        prices = random.choice((None, None, ("1", "2"), ("1", "(+ 1 (* (f ?x) (f ?x)))")))
        actions = []
        for name, (conditions, effects) in zip(("go", "put", "mix"), random.sample(MOVES, 3)):
            effects += f" (increase (spent) {random.choice(prices)})" if prices else ""
            parts = ([("at start", part) for part in tree(text)] for text in (conditions, effects))
            actions.append(Action(name, None, *parts))
        values = {"(f a)": 0, "(f b)": random.choice((0, 0, 1)), "(g)": random.randint(1, 3)}
        start = State(frozenset(), frozenset((term, Fraction(value)) for term, value in values.items()))
        rule = tree("(> (f ?x) (g))")[0]
        return TimedTask(actions, rule, start, prices and "(spent)")

    def choose_goal(self, constrained: bool) -> None:
        random, task = self.author.random, self.task
        for text in random.sample(GOALS, 2):
            text = text.format(random.randint(1, 3))
            forms = [f"(forall (?x) {text})", f"(exists (?x) {text})"] * 3 + [text.replace("?x", "a")]
            task.goal.append(tree(random.choice(forms))[0])
        goals = {n for n, s in self.states.items() if all(task.holds(g, s, {}) for g in task.goal)}
        self.valid = [walk for walk in self.walks if walk.states[-1] in goals]
        if len(self.valid) < 3 or len(self.valid[0].steps) < 2:
            raise Unsuitable


class Fluents(support.TestCase):
    def navigators(self, name: str, count: int):
        for seed, random in seeds(name, count):
            case = JarCase.draw(random, numeric=True, durative=False, constrained=False)
            navigator = Navigator(random, case, case.depth)
            tests = [(t, lambda n, c=case, t=t: c.task.holds(tree(t)[0], c.states[n], {})) for t in COMPARISONS]
            offer_conditions(navigator, tests, 0.6)
            yield seed, case, navigator

    def test_patterns_and_symmetry_change_no_answer(self):
        for seed, case, navigator in self.navigators("jars", 30):
            script = [questions.lengths(navigator), *questions.random_script(navigator, 25, WEIGHTS)]
            options = ["--json", "--keep-going", "--engine", "ddnnf", "-H", str(case.depth)]
            trial = Trial(self.folder, options + case.write(self.folder), "ddnnf", True)
            if found := trial.first_fault(script):
                script, fault = trial.shrunk(script[: found[0] + 1], found[1])
                self.fail(f"{fault}\n\nSeed {seed}:\n{trial.reproduction(case, script)}")
            play(self.folder, seed, case, str(case.depth), script, ("sat", "auto") if case.suits_sat else ("auto",))

    def test_models_of_the_cnf_are_the_plans(self):
        for seed, case, navigator in self.navigators("jars as cnf", 20):
            if case.suits_sat:
                script = [navigator.edit() for _ in range(seed % 3)]
                plans = sorted(steps for steps, bit in navigator.table.bits.items() if bit & navigator.plans)
                script.append(Exchange("export cnf out", lambda _, plans=plans: check_cnf(self.folder / "out", plans)))
                play(self.folder, seed, case, str(case.depth), script, ("auto",))

    def jars(self, count: int, each: int) -> list[str]:
        names = [f"j{i}" for i in range(count)]
        return self.task(JARS, f"""(define (problem p) (:domain jars) (:objects {" ".join(names)})
          (:init (= (heap) {count * each}) {" ".join(f"(= (beans {j}) 0)" for j in names)})
          (:goal (forall (?j) (= (beans ?j) {each}))))""")

    def test_twelve_jars_are_interchangeable(self):
        """Told apart, they have two thousand million states."""
        count, narrowed = support.answers(["count", "count (= (beans j3) 4)@5"], *self.jars(12, 4))
        self.assertEqual(count["count"], str(factorial(60) // factorial(5) ** 12))
        self.assertEqual(narrowed["count"], str(factorial(55) // factorial(5) ** 11))

    def test_naming_jars_changes_no_answer(self):
        route = ["require (= (beans j1) 2)@4", "require always [(<= (beans j2) (beans j0))]", "require (drop j3)@6"]
        questions = ["count", "significance", "shares --facts --timed", "sample 20", "plans 20"]
        commands = [command for entry in route for command in (entry, *questions)]
        options = ("--engine", "ddnnf", *self.jars(5, 2))
        reduced, whole = (support.answers(commands, *options, env=env) for env in (EAGER, None))
        self.assertEqual(reduced, whole)
