"""check and follow."""

import support

DOMAIN = """
(define (domain office)
  (:requirements :adl)
  (:types window)
  (:predicates (open ?w - window) (stuck ?w - window) (inside) (key) (code) (locked))
  (:action shut :parameters (?w - window)
    :precondition (and (inside) (open ?w)) :effect (not (open ?w)))
  (:action air :parameters (?w - window)
    :precondition (and (inside) (not (stuck ?w))) :effect (open ?w))
  (:action take-key :precondition (inside) :effect (key))
  (:action ask-code :precondition (inside) :effect (code))
  (:action wait :precondition (inside) :effect (inside))
  (:action leave :precondition (inside) :effect (not (inside)))
  (:action lock
    :precondition (and (not (inside)) (or (key) (code)) (forall (?w - window) (not (open ?w))))
    :effect (locked)))
"""
PROBLEM = """
(define (problem evening) (:domain office) (:objects east west - window)
  (:init (inside) (open east) (stuck east)) (:goal (and (locked) (not (open west)))))
"""
GOOD = "(shut east)\n(take-key)\n(leave)\n(lock)\n"


class PlanFiles(support.TestCase):
    def answer(self, plan, *lines, status=0, horizon=5):
        """The answer to the last line, in which FILE stands for the plan."""
        path = self.write("the plan", plan)
        lines = [line.replace("FILE", f'"{path}"') for line in lines or ["check FILE"]]
        return support.answer(lines, "-H", horizon, *self.task(DOMAIN, PROBLEM), status=status)

    def causes(self, plan):
        check = self.answer(plan, status=1)
        self.assertFalse(check["valid"])
        self.assertEqual(check["missing"], [cause["atom"] for cause in check["causes"]])
        return check["failed_step"], [(cause["atom"], cause["step"]) for cause in check["causes"]]

    def test_valid_with_numbers_and_comments(self):
        check = self.answer("; found\n0: (SHUT east)\n1: (take-key) ; at last\n2: (leave)\n3: (lock)")
        self.assertEqual([check[key] for key in ("valid", "failed_step", "missing", "length",
                                                 "within_horizon", "within_route")],
                         [True, None, [], 4, True, True])

    def test_valid_but_outside(self):
        self.assertFalse(self.answer("(take-key)\n" + GOOD, horizon=4)["within_horizon"])
        check = self.answer(GOOD, "require leave", "forbid take-key", "check FILE")
        self.assertEqual((check["within_route"], check["violated"]), (False, ["!(take-key)"]))

    def test_missing_parts_of_a_formula(self):
        self.assertEqual(self.causes("(air west)\n(leave)\n(lock)"),
                         (3, [("(or (key) (code))", None), ("(not (open east))", None),
                              ("(not (open west))", 1)]))

    def test_operator_that_grounding_removed(self):
        self.assertEqual(self.causes("(leave)\n(air east)"),
                         (2, [("(inside)", 1), ("(not (stuck east))", None)]))

    def test_unmet_goals(self):
        self.assertEqual(self.causes("(air west)\n(shut west)\n(air west)"),
                         (None, [("(locked)", None), ("(not (open west))", 3)]))

    def test_idle_steps_keep_their_numbers(self):
        self.assertEqual(self.answer("(wait)\n" + GOOD)["idle_steps"], [1])
        self.assertEqual(self.causes("(wait)\n(wait)\n(leave)\n(wait)"), (4, [("(inside)", 3)]))

    def test_idle_steps_count_for_the_cost_and_the_route(self):
        check = self.answer("(wait)\n(wait)\n" + GOOD, "require (shut east)@1", "check FILE")
        self.assertEqual([check[key] for key in ("valid", "cost", "within_horizon", "violated")],
                         [True, "6", False, ["(shut east)@1"]])
        self.assertFalse(self.answer("(wait)\n" + GOOD, "forbid wait", "check FILE")["within_route"])
        self.assertEqual(self.answer("(wait)\n(shut east)", "follow FILE")["steps"], ["(shut east)"])

    def test_steps_that_share_a_time_and_interfere(self):
        self.assertNotIn("interference", self.answer("0: (shut east)\n0: (take-key)\n1: (leave)\n2: (lock)"))
        plan = "0: (shut east)\n1: (take-key)\n1: (leave)\n2: (lock)"
        found = self.answer(plan)["interference"]
        self.assertEqual((found["first"]["step"], found["second"]["step"], found["atom"]), (2, 3, "(inside)"))
        text = support.output("-H", 5, "-c", f"check {self.write('plan', plan)}", *self.task(DOMAIN, PROBLEM))
        self.assertRegex(" ".join(text.split()), "order of their lines; VAL would refuse.* valid in that order")

    def test_unknown_name_has_its_place(self):
        error = self.answer("(leave)\n  (shut eest)", status=2)["error"]
        self.assertIn("the plan:2:3:", error)
        self.assertIn("east", error)

    def test_follow_replaces_the_steps_and_is_one_change(self):
        lines = ["step ask-code", "forbid (air west)", "follow FILE"]
        start = "(take-key)\n(shut east)"
        self.assertCountEqual(self.answer(start, *lines)["route"],
                              ["!(air west)", "(take-key)@1", "(shut east)@2"])
        self.assertEqual(self.answer(start, *lines, "next", horizon=4)["atoms"], ["(leave)"])
        self.assertEqual(self.answer(start, *lines, "undo")["route"],
                         ["(ask-code)@1", "!(air west)"])

    def test_follow_refuses_a_broken_plan(self):
        self.assertEqual(self.answer("(leave)\n(take-key)", "follow FILE", status=1)["failed_step"], 2)

    def test_follow_names_the_entry_in_its_way(self):
        refusal = self.answer("(shut east)\n(take-key)", "step ask-code", "forbid take-key",
                              "follow FILE", status=1)
        self.assertEqual((refusal["refused"], refusal["conflict_numbers"]), ("(take-key)@2", [2]))
