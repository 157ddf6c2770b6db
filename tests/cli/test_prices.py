"""`price`, `prices` and `next --all`: their text, their limits, and what they leave to others."""

import hard_tasks
import support

TALK = ("--example", "talk", "-H", 3)
COUNTER = ("""(define (domain counter) (:requirements :fluents) (:functions (n))
                (:action up :effect (increase (n) 2)) (:action down :effect (decrease (n) 2))
                (:action odd :effect (increase (n) 1)))""",
           "(define (problem p) (:domain counter) (:init (= (n) 0)) (:goal (= (n) 3)))")


class Prices(support.TestCase):
    def text(self, *lines: str) -> str:
        return " ".join(support.output(*TALK, *support.commands(*lines)).split())

    def test_a_detour_is_no_dead_end(self):
        self.assertIn("with it 4 steps (+1) without it 3 steps", self.text("price get-ready"))
        self.assertIn("with it no plan of any length", self.text("price sleep"))
        self.assertIn("dead end (sleep)", self.text("next --all"))
        for command in ("next --all", "next --so-far 60"):
            self.assertNotIn("dead end", self.text("step wake-up", command).lower())

    def test_the_steps_of_a_task_without_a_plan(self):
        task = self.task("""(define (domain d) (:predicates (a) (b))
                              (:action one :precondition (a) :effect (and (b) (not (a)))))""",
                         "(define (problem p) (:domain d) (:init (a)) (:goal (and (a) (b))))")
        first, _, second = support.answers(["next --all", "step --anyway one", "next --all"], *task)
        self.assertEqual((first["shortest"], first["rows"]), (None, [{"atom": "(one)", "shortest": None}]))
        self.assertEqual((second["rows"], second["can_stop"]), ([], False))

    def test_loops_can_be_ruled_out(self):
        task = self.task("""(define (domain d) (:requirements :negative-preconditions) (:predicates (in) (done))
                              (:action enter :precondition (not (in)) :effect (in))
                              (:action leave :precondition (in) :effect (not (in)))
                              (:action end :precondition (not (in)) :effect (done)))""",
                         "(define (problem p) (:domain d) (:init) (:goal (done)))")
        answers = support.answers(["next --all", "next --all --loopless"], *task)
        self.assertEqual([[row["shortest"] for row in a["rows"]] for a in answers], [[1, 3], [1, None]])

    def test_sorting_and_top(self):
        island = ("--example", "island", "-H", 13)
        for key in ("with", "without"):
            whole, top = support.answers([f"prices --sort {key}", f"prices --sort {key} --top 2"], *island)
            lengths = [row[key] for row in whole["rows"]]
            self.assertEqual(lengths, sorted(lengths, reverse=True))
            self.assertEqual((top["rows"], top["more"], whole["more"]), (whole["rows"][:2], True, False))

    def test_bad_flags(self):
        for line, words in (("prices --beyond --facts", "neither"), ("prices --sort share", "with, without"),
                            ("prices --beyond --sort without", "with or atom"), ("price", "usage")):
            self.assertIn(words, support.answer(line, *TALK, status=2)["error"])

    def test_the_circuit_is_kept(self):
        lines = ["count", "info", "next --all", "prices --beyond", "price (dive)", "info"]
        answers = support.answers(lines, "--example", "island", "-H", 11)
        self.assertEqual(answers[1]["edges"], answers[-1]["edges"])

    def test_endless_states_leave_bounds(self):
        task = self.task(*COUNTER)
        with support.Conversation(*task) as planscope:
            for _ in range(200):
                answer = planscope.ask("price --so-far 0.05 (odd)")
                if "with" in answer:
                    break
        self.assertEqual((answer["with"], answer["finished"]), (2, False))
        self.assertNotIn("without", answer)
        self.assertNotIn("without_at_most", answer)

    def test_a_value_that_outgrows_its_limit_past_the_horizon_leaves_the_prices_within(self):
        with support.Conversation(*self.task(*support.SQUARING), "-H", 3) as planscope:
            answer = planscope.ask("next --all --so-far 100")
            self.assertEqual([(row["atom"], row.get("shortest"), row.get("shortest_at_least")) for row in answer["rows"]],
                             [("(inc)", 2, None), ("(square)", None, 4)])
            self.assertIn("1000 digits", answer["stopped_by"])
            self.assertEqual(planscope.ask("next --all")["error_kind"], "size")
            self.assertEqual(planscope.ask("count")["count"], "4")

    def test_every_step_is_listed_before_any_plan_is_known(self):
        task = self.task(*hard_tasks.pigeons())
        steps, beyond = support.answers(["next --all --so-far 0", "prices --beyond --so-far 0"], *task)
        self.assertFalse(steps["finished"] or beyond["finished"] or beyond["rows"])
        self.assertEqual(len(steps["rows"]), len(beyond["undecided"]))
        self.assertTrue(all("shortest_at_least" in row for row in steps["rows"]))
