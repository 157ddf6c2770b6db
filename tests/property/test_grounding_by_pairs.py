"""Tasks with too many operators for relaxed reachability, against brute force."""

import questions
import support
from cases import BY_NAME, UNSTRUCTURED, random_case, seeds
from navigator import Navigator
from test_counting import lengths
from timed import timed_case
from trial import play

FAMILIES = (*UNSTRUCTURED, *UNSTRUCTURED, *BY_NAME)
# Neither action ever applies, and only pairs show that of the second one's many operators.
BALLAST = f"""
  (:action toss :precondition (and (heads) (not (heads))) :effect (and (not (heads)) (tails)))
  (:action ballast :parameters ({" ".join(f"?b{number}" for number in range(30))})
    :precondition (and (heads) (tails)) :effect (not (tails))))
"""


def add_ballast(files: dict[str, str]) -> None:
    domain = files["domain.pddl"].replace("(:predicates", "(:predicates (heads) (tails)")
    files["domain.pddl"] = domain.rstrip().removesuffix(")") + BALLAST
    files["problem.pddl"] = files["problem.pddl"].replace("(:init", "(:init (heads)")


class GroundingByPairs(support.TestCase):
    def test_no_plan_is_lost(self):
        for seed, random in seeds("pairs", 120):
            case = random_case(random, FAMILIES[seed % len(FAMILIES)])
            add_ballast(case.files)
            horizon = (case.shortest or 0) + 8
            play(self.folder, seed, case, str(horizon), [lengths(case, horizon)], ("ddnnf",))

    def test_equalities_in_a_disjunction_keep_the_operators_few(self):
        """Without them, each of 3,600 cells could lead to any other."""
        domain = """(define (domain grid) (:requirements :adl) (:predicates (at ?x ?y) (next ?a ?b))
          (:action go :parameters (?x ?y ?u ?v)
            :precondition (and (at ?x ?y) (or (and (= ?x ?u) (next ?y ?v)) (and (= ?y ?v) (next ?x ?u))))
            :effect (and (not (at ?x ?y)) (at ?u ?v))))"""
        problem = f"""(define (problem p) (:domain grid) (:objects {" ".join(f"c{i}" for i in range(60))})
          (:init (at c0 c0) {" ".join(f"(next c{i} c{i + 1})" for i in range(59))}) (:goal (at c2 c2)))"""
        count, info = support.answers(["count", "info"], *self.task(domain, problem))
        self.assertEqual((count["count"], info["operators"]), ("6", 2 * 59 * 60))

    def test_no_plan_is_lost_with_numbers_and_durations(self):
        for seed, random in seeds("pairs beyond", 20):
            case = timed_case(random, numeric=seed % 2 == 0, durative=True, constrained=False)
            add_ballast(case.files)
            script = [questions.lengths(Navigator(random, case, case.depth))]
            play(self.folder, seed, case, str(case.depth), script, ("ddnnf",))
