"""A task whose operators are too many unless grounding minds which atoms hold together."""

import support

SEATS = 9
# A guest sits on one seat at a time, so a toast with one guest on two seats never happens.
DOMAIN = """(define (domain party) (:types guest seat)
  (:predicates (on ?g - guest ?s - seat) (next ?a ?b - seat) (toasted ?g - guest) (confused))
  (:action shift :parameters (?g - guest ?a ?b - seat)
    :precondition (and (on ?g ?a) (next ?a ?b)) :effect (and (not (on ?g ?a)) (on ?g ?b)))
  (:action toast :parameters (?g - guest {seats} - seat)
    :precondition (and {sits}) :effect (toasted ?g))
  (:action straddle :parameters (?g - guest ?a ?b - seat)
    :precondition (and (on ?g ?a) (on ?g ?b) (next ?a ?b)) :effect (confused)))"""
PROBLEM = f"""(define (problem p) (:domain party)
  (:objects ann - guest {" ".join(f"s{n}" for n in range(SEATS))} - seat)
  (:init (on ann s0) {" ".join(f"(next s{n} s{n + 1})" for n in range(SEATS - 1))})
  (:goal (and (toasted ann) (on ann s{SEATS - 1}))))"""


class Crowded(support.TestCase):
    def party(self, arity: int):
        seats = [f"?s{n}" for n in range(arity)]
        sits = " ".join(f"(on ?g {seat})" for seat in seats)
        return self.task(DOMAIN.format(seats=" ".join(seats), sits=sits), PROBLEM)

    def test_few_operators_are_all_kept(self):
        info, count = support.answers(["info", "count"], *self.party(3))
        self.assertEqual((info["operators"], count["count"]), (SEATS**3 + 2 * (SEATS - 1), "9"))

    def test_many_are_kept_only_where_they_may_apply(self):
        info, count = support.answers(["info", "count"], *self.party(12))
        self.assertEqual((info["operators"], count["count"]), (2 * SEATS - 1, "9"))

    def test_what_was_left_out_is_explained(self):
        files = self.party(12)
        self.assertIn("no state meets them all",
                      support.output("-c", "why (straddle ann s0 s1)", *files))
        self.assertEqual(support.answer("why (confused)", *files)["reason"], "unreachable")
        plan = self.write("plan", "(shift ann s0 s1) (straddle ann s0 s1)")
        answer = support.answer(f"check {plan}", *files, status=1)
        self.assertEqual((answer["failed_step"], answer["missing"]), (2, ["(on ann s0)"]))

    def test_grounding_each_repair_uses_up_the_effort(self):
        domain, _ = self.party(12)
        problem = self.write("confused.pddl", PROBLEM.replace("(toasted ann)", "(confused)"))
        self.assertFalse(support.answer("repair 50 --effort 1", domain, problem)["finished"])
