"""`reach`, `invariants`, `deadends`, the assertions that go with them, and `step --anyway`."""

import hard_tasks
import support

DOMAIN = """(define (domain guard) (:requirements :typing :negative-preconditions :constraints)
  (:types room door)
  (:predicates (in ?r - room) (joins ?d - door ?a ?b - room) (open ?d - door) (locked ?d - door) (key))
  (:action walk :parameters (?d - door ?a ?b - room)
    :precondition (and (in ?a) (joins ?d ?a ?b) (open ?d)) :effect (and (not (in ?a)) (in ?b)))
  (:action unlock :parameters (?d - door) :precondition (and (locked ?d) (key)) :effect (not (locked ?d)))
  (:action lock :parameters (?d - door) :precondition (key) :effect (locked ?d))
  (:action push :parameters (?d - door) :precondition (not (locked ?d)) :effect (open ?d))
  (:action post-key :precondition (key) :effect (not (key))))"""
PROBLEM = """(define (problem night) (:domain guard) (:objects hall store attic - room gate - door)
  (:init (in hall) (joins gate hall store) (joins gate store hall) (locked gate) (key)) %s)"""
OPEN_AND_LOCKED = "(exists (?d - door) (and (open ?d) (locked ?d)))"
TRACE = ["(unlock gate)", "(push gate)", "(lock gate)"]

DIAL = ("""(define (domain dial) (:requirements :numeric-fluents) (:functions (x))
             (:action square :effect (assign (x) (* (x) (x)))))""",
        "(define (problem odd) (:domain dial) (:init (= (x) 2)) (:goal (> (x) 3)))")


def ferry(cars: int) -> tuple[str, str]:
    """Its states are far too many to visit, and every step can be undone."""
    names = [f"c{i}" for i in range(cars)]
    return ("""(define (domain ferry) (:requirements :typing) (:types car bank)
                 (:predicates (ferry ?b - bank) (at ?c - car ?b - bank) (on ?c - car) (empty))
                 (:action sail :parameters (?a ?b - bank) :precondition (ferry ?a)
                   :effect (and (not (ferry ?a)) (ferry ?b)))
                 (:action board :parameters (?c - car ?b - bank)
                   :precondition (and (ferry ?b) (at ?c ?b) (empty))
                   :effect (and (on ?c) (not (at ?c ?b)) (not (empty))))
                 (:action land :parameters (?c - car ?b - bank) :precondition (and (ferry ?b) (on ?c))
                   :effect (and (at ?c ?b) (empty) (not (on ?c)))))""",
            f"""(define (problem rush) (:domain ferry) (:objects {" ".join(names)} - car east west - bank)
                  (:init (ferry east) (empty) {" ".join(f"(at {car} east)" for car in names)})
                  (:goal (and {" ".join(f"(at {car} west)" for car in names)})))""")


class Checking(support.TestCase):
    def guard(self, ending: str = "(:goal (in store))"):
        return self.task(DOMAIN, PROBLEM % ending)

    def test_horizon_route_and_constraints_play_no_part(self):
        files = self.guard("(:goal (in store)) (:constraints (always (key)))")
        *_, reach, dead = support.answers(["forbid (lock gate)", f"reach {OPEN_AND_LOCKED}", "deadends"], *files)
        self.assertEqual(reach["steps"], TRACE)
        self.assertEqual((dead["steps"], dead["atoms"]), (["(post-key)"], ["(post-key)"]))

    def test_a_task_without_a_plan_is_checked_and_walked(self):
        files = self.guard("(:goal (in attic))")
        reach, dead, _, state = support.answers(
            ["reach (in store)", "deadends", "step --anyway " + " ".join(TRACE), "state"], *files)
        self.assertEqual((len(reach["steps"]), dead["steps"], dead["atoms"]), (3, [], []))
        self.assertEqual(state["steps"], TRACE)
        self.assertIn("There is no plan at all", support.output("-c", "assert count (key) = 0", *files))
        self.assertIsNone(support.answer("assert shortest >= 0", *files, status=1)["actual"])

    def test_a_formula_is_about_one_state(self):
        for formula, words in (("(push gate)", "'push' is an action"), ("(key)@2", "about one state"),
                               ("sometime [(key)]", "about one state"), ("(open ?d)", "declares ?d")):
            self.assertIn(words, support.answer(f"reach {formula}", *self.guard(), status=2)["error"])

    def test_a_condition_with_too_many_parts_is_refused(self):
        variables = " ".join(f"?v{i}" for i in range(12))
        answer = support.answer(f"reach (exists ({variables}) (= hall store))", *self.guard(), status=3)
        self.assertIn("narrower types", answer["error"])

    def test_conditions_and_traces_are_saved(self):
        route = self.folder / "night.route"
        before = support.answer([f"forbid {OPEN_AND_LOCKED}@end", "step --anyway (post-key)", f"save {route}", "route"],
                                *self.guard())
        after = support.answer(["reload", "route"], "--resume", route)
        self.assertEqual((after["route"], after["set_aside"]), (before["route"], []))

    def test_a_failed_assertion_shows_the_plan_that_breaks_it(self):
        shortest = ["(unlock gate)", "(push gate)", "(walk gate hall store)"]
        for claim, plan in (("shortest > 3", shortest), ("cheapest = 4", shortest), ("shortest < 3", None),
                            ("count (push gate) = 0", shortest), ("probability (post-key) = 1", shortest),
                            ("count >= 1000", None)):
            answer = support.answer(f"assert {claim}", "-H", 4, *self.guard(), status=1)
            self.assertEqual(answer.get("plan"), plan, claim)

    def test_the_best_plan_keeps_the_route_and_not_the_bounds(self):
        lines = ["require (post-key)", "max-cost 4", "step --anyway (lock gate)", "assert shortest = 5"]
        self.assertTrue(support.answer(lines, "-H", 4, *self.guard())["holds"])

    def test_steps_that_apply_are_taken_anyway(self):
        with support.Conversation(*self.guard()) as talk:
            talk.ask("step (unlock gate)")
            refusal = talk.ask("step --anyway (post-key) (lock gate)")
            self.assertIn("(key)", refusal["error"])
            self.assertEqual(refusal["steps"], ["(unlock gate)"])
            steps = [*TRACE, "(post-key)", "(walk gate hall store)"]
            self.assertEqual(talk.ask("step --anyway --anew " + " ".join(steps))["steps"], steps)
            self.assertEqual(talk.ask("count")["count"], "0")
            self.assertEqual(talk.ask("next --so-far 9")["dead_ends"], ["(walk gate store hall)"])
            self.assertTrue(talk.ask("why")["ok"])
            self.assertEqual(talk.ask("undo")["steps"], ["(unlock gate)"])

    def test_proofs_need_not_visit_the_states(self):
        lines = ["deadends", "assert invariant (forall (?c - car) (imply (on ?c) (not (at ?c *))))",
                 "assert invariant (forall (?c - car) (or (on ?c) (at ?c *)))", "invariants"]
        dead, _, _, found = support.answers(lines, *self.task(*ferry(40)))
        self.assertEqual((dead["steps"], dead["atoms"]), (None, []))
        self.assertCountEqual([(group["atoms"], group["exactly_one"]) for group in found["groups"]],
                              [(["(on *)", "(empty)"], True), (["(at ?car *)", "(on ?car)"], True),
                               (["(ferry *)"], True)])

    def test_what_is_open_is_not_shown_as_decided(self):
        everyone = "(forall (?p) (not (out ?p)))"
        lines = [f"reach {everyone}", f"assert invariant !{everyone}", "assert shortest <= 99", "deadends"]
        answers = support.answers([line + " --so-far 0.1" for line in lines], *self.task(*hard_tasks.pigeons()))
        self.assertEqual([answer["finished"] for answer in answers], [False] * 4)
        self.assertEqual([answers[0]["reachable"], answers[1]["holds"], answers[2]["holds"]], [None] * 3)
        self.assertEqual((answers[3]["atoms"], bool(answers[3]["undecided"])), ([], True))

    def test_endless_numbers_end_at_a_limit(self):
        for line in ("reach (= (x) 5)", "deadends"):
            answer = support.answer(line, *self.task(*DIAL), status=3)
            self.assertIn("Undecided", answer["error"])
            self.assertNotIn("steps", answer)
