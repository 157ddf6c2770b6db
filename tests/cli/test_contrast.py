"""`why A rather than B`, and `why` for a facet: two prices, and only the steps that differ."""

import support

DOMAIN = """(define (domain errands) (:requirements :action-costs)
  (:constants home) (:predicates (at ?p) (road ?a ?b) (fed ?pet) (pet ?pet)) (:functions (total-cost) (toll ?a ?b))
  (:action go :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b))
    :effect (and (not (at ?a)) (at ?b) (increase (total-cost) (toll ?a ?b))))
  (:action feed :parameters (?pet) :precondition (and (pet ?pet) (at home))
    :effect (and (fed ?pet) (increase (total-cost) 1))))"""
PROBLEM = """(define (problem day) (:domain errands) (:objects work park well cat dog)
  (:init (at home) (pet cat) (pet dog) (road home work) (road home park) (road park work) (road home well)
         (= (toll home work) 9) (= (toll home park) 1) (= (toll park work) 1.5) (= (toll home well) 1))
  (:goal (and (fed cat) (fed dog) (at work))) %s)"""
METRIC = "(:metric minimize (total-cost))"


def own_steps(answer, side):
    return [row["operator"] for row in answer["differences"] if row["in"] == side and not row.get("moved")]


class Contrast(support.TestCase):
    def why(self, text, *options, metric="", **more):
        return support.answer(f"why {text}", *self.task(DOMAIN, PROBLEM % metric), *options, **more)

    def test_it_looks_beyond_the_horizon_with_every_engine(self):
        for engine in ("auto", "sat", "ddnnf", "search"):
            answer = self.why("(at park) rather than (go home work)", "--engine", engine, metric=METRIC)
            self.assertEqual(answer["summary"], "(at park) is better than (go home work), by 6.5 in cost.")
            self.assertEqual([answer["prices"][key] for key in ("with", "without", "with_cost", "without_cost")],
                             [4, 3, "4.5", "11"])
            self.assertEqual((own_steps(answer, "with"), own_steps(answer, "without")),
                             (["(go home park)", "(go park work)"], ["(go home work)"]))

    def test_only_the_order_differs(self):
        for text in ("(feed cat)@1 rather than (feed dog)@1", "(feed cat)@1"):
            self.assertTrue(self.why(text)["only_order"])
            printed = support.output("-c", f"why {text}", *self.task(DOMAIN, PROBLEM % ""))
            self.assertIn("only the order differs", printed)
            self.assertNotIn("(go home work)", printed)

    def test_a_dead_end_has_no_plan_to_compare(self):
        answer = self.why("(go home well)@1 rather than (feed cat)@1")
        self.assertEqual((answer["prices"]["with"], "differences" in answer, answer["finished"]), (None, False, True))
        self.assertRegex(answer["summary"], r"^No plan of any length has \(go home well\)@1")

    def test_what_is_not_proved_is_not_judged(self):
        answer = self.why("--effort 0 (at park) rather than (go home work)")
        self.assertEqual((answer["finished"], answer["summary"]), (False, "It is not proved which is better."))

    def test_both_sides_are_needed(self):
        self.assertIn("usage", self.why("(at park) rather than", status=2)["error"])
