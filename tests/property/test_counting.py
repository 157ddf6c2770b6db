"""Tasks with too many plans to list, where the compiler prunes and uses symmetry.

The expected counts come from stepping through the whole state graph.
"""

import os
from math import factorial, prod

import support
from cases import BY_NAME, Case, random_case, seeds
from trial import Exchange, expect_set, play, with_keys

FAMILIES = (*BY_NAME, "waiter", "crates", "sas")
ADL_FAMILIES = ("shuttle", "carousel", "pipes", "shuttle", "carousel", "adl", "derived")
BELTS = """(define (domain belts) (:predicates (at ?c) (next ?c ?d))
  (:action advance :parameters (?c ?d) :precondition (and (at ?c) (next ?c ?d))
    :effect (and (at ?d) (not (at ?c)))))"""


def lengths(case: Case, horizon: int) -> Exchange:
    counts = enumerate(case.graph.lengths(case.goal, horizon))
    return Exchange(
        "lengths", with_keys(lengths={str(n): str(count) for n, count in counts if count})
    )


def brave_operators(case: Case, horizon: int) -> list[str]:
    return sorted(
        {
            name
            for state, edges in case.graph.edges.items()
            for name, target, _ in edges
            if case.graph.depth[state] + case.distance.get(target, horizon) < horizon
        }
    )


class Counting(support.TestCase):
    def test_objects_that_are_almost_alike(self):
        solvable = []
        for seed, random in seeds("almost alike", 240):
            case = random_case(random, ("waiter", "workshop")[seed % 2])
            solvable.append(case.shortest is not None)
            horizon = (case.shortest or 0) + random.randint(0, 6)
            play(self.folder, seed, case, str(horizon), [lengths(case, horizon)], ("ddnnf",) * 2)
        self.assertGreaterEqual(sum(solvable), len(solvable) // 2)

    def test_tasks_that_fall_into_parts(self):
        solvable = []
        for seed, random in seeds("parts", 90):
            case = random_case(random, ("errands", "errands", "crews")[seed % 3], seed % 2)
            solvable.append(case.shortest is not None)
            script = []
            for slack in (-1, 0, random.randint(1, 4), random.randint(5, 25)):
                horizon = max(0, (case.shortest or 0) + slack)
                script.append(Exchange(f"horizon {horizon}", with_keys(horizon=horizon), True))
                brave = brave_operators(case, horizon)
                for name in ("", *random.sample(brave, min(len(brave), 1))):
                    count = sum(case.graph.lengths(case.goal, horizon, without=name))
                    query = f"!op:{name}" if name else ""
                    script.append(Exchange(f"count {query}", with_keys(count=str(count))))
            play(self.folder, seed, case, "0", script, ("auto",) * 2)
        self.assertGreaterEqual(sum(solvable), len(solvable) // 2)

    def test_patterns_and_symmetry_with_formulas_rules_and_conditional_effects(self):
        for seed, random in seeds("adl", 140):
            case = random_case(random, ADL_FAMILIES[seed % len(ADL_FAMILIES)])
            horizon = (case.shortest or 0) + random.randint(0, 4)
            play(self.folder, seed, case, str(horizon), [lengths(case, horizon)], ("ddnnf",) * 2)

    def test_twenty_belts_that_are_all_different(self):
        """Together they have 21! live states."""
        belts = [[f"c{size}-{i}" for i in range(size + 1)] for size in range(1, 21)]
        links = [f"(next {a} {b})" for belt in belts for a, b in zip(belt, belt[1:])]
        problem = f"""(define (problem p) (:domain belts) (:objects {" ".join(sum(belts, []))})
          (:init {" ".join(links)} {" ".join(f"(at {belt[0]})" for belt in belts)})
          (:goal (and {" ".join(f"(at {belt[-1]})" for belt in belts)})))"""
        answer = support.answer(["count"], "-H", len(links), *self.task(BELTS, problem))
        orders = factorial(len(links)) // prod(factorial(len(belt) - 1) for belt in belts)
        self.assertEqual(answer["count"], str(orders))

    def test_an_effect_that_never_happens_joins_no_mutex_group(self):
        domain = """(define (domain d) (:requirements :adl) (:predicates (a) (b) (ghost) (done))
          (:action go :precondition (a) :effect (and (not (a)) (b)))
          (:action end :effect (and (done) (when (and (a) (b)) (and (not (a)) (ghost))))))"""
        task = self.task(domain, "(define (problem p) (:domain d) (:init (a)) (:goal (and (b) (done))))")
        self.assertEqual(support.answer("count", *task, env=os.environ | {"PLANSCOPE_EAGER": "1"})["count"], "2")

    def test_larger_tasks(self):
        solvable = []
        for seed, random in seeds("counting", 36):
            case = random_case(random, FAMILIES[seed % len(FAMILIES)], size=1)
            solvable.append(case.shortest is not None)
            shortest = case.shortest or 0
            slack, other_slack = random.sample((0, 0, 1, 2, 3, shortest // 2, shortest, 30), 2)
            horizon, other = shortest + slack, shortest + other_slack
            brave = brave_operators(case, horizon)
            script = [
                lengths(case, horizon),
                Exchange("brave", lambda a: expect_set("atoms", a["atoms"], brave)),
            ]
            for name in random.sample(brave, min(len(brave), 1)):
                count = sum(case.graph.lengths(case.goal, horizon, without=name))
                script.append(Exchange(f"count !op:{name}", with_keys(count=str(count))))
            script += [
                Exchange(f"horizon {other}", with_keys(horizon=other), True),
                lengths(case, other),
            ]
            spelling = random.choice((str(horizon), f"+{slack}"))
            play(self.folder, seed, case, spelling, script, ("ddnnf", "auto", "ddnnf", "ddnnf"))
        self.assertGreaterEqual(sum(solvable), len(solvable) // 2)
