"""Plans whose states are too many for a circuit, and that differ only in their order."""

import math

import support

KILN = """(define (domain kiln) (:requirements :action-costs)
  (:predicates (at ?pot ?stage) (next ?a ?b) (last ?a) (after ?pot ?other) (fired ?pot) (wheel)) (:functions (total-cost))
  (:action work :parameters (?pot ?a ?b) :precondition (and (at ?pot ?a) (next ?a ?b) (wheel))
    :effect (and (not (at ?pot ?a)) (at ?pot ?b) (not (wheel)) (wheel) (increase (total-cost) 2)))
  (:action rush :parameters (?pot ?a ?b) :precondition (and (at ?pot ?a) (next ?a ?b))
    :effect (and (not (at ?pot ?a)) (at ?pot ?b) (increase (total-cost) 3)))
  (:action fire :parameters (?pot ?other ?a) :precondition (and (at ?pot ?a) (last ?a) (after ?pot ?other) (fired ?other))
    :effect (and (not (at ?pot ?a)) (fired ?pot) (increase (total-cost) 5))))"""


class Traces(support.TestCase):
    def test_the_cheapest_plans_of_pots_that_only_wait_for_the_kiln(self):
        pots, stages = 12, 8
        init = [f"(at p{i} s0) (after p{i} p{i - 1})" for i in range(1, pots + 1)]
        init += [f"(next s{i} s{i + 1})" for i in range(stages)]
        names = [f"p{i}" for i in range(pots + 1)] + [f"s{i}" for i in range(stages + 1)]
        task = self.task(KILN, f"""(define (problem p) (:domain kiln) (:objects {" ".join(names)})
            (:init (wheel) (fired p0) (last s{stages}) {" ".join(init)}) (:goal (fired p{pots})) (:metric minimize (total-cost)))""")
        # Each pot's work goes anywhere among the steps of the pots before it.
        orders = math.prod(math.comb(earlier * (stages + 1) + stages, stages) for earlier in range(pots))
        self.assertEqual(support.answer("count", "--max-cost", "+0", *task)["count"], str(orders))
        dearer = support.answer("count", "--max-cost", "+1", *task)["count"]
        self.assertEqual(dearer, str(orders * (1 + pots * stages)))
