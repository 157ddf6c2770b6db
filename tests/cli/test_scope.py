"""Scopes in normal form, loopless ones, and the deadline that every question takes."""

import hard_tasks
import support

TRIP = ("""(define (domain trip) (:requirements :action-costs) (:predicates (at ?place) (road ?from ?to))
             (:functions (total-cost) (fare ?from ?to))
             (:action go :parameters (?from ?to) :precondition (and (at ?from) (road ?from ?to))
               :effect (and (not (at ?from)) (at ?to) (increase (total-cost) (fare ?from ?to)))))""",
        """(define (problem trip) (:domain trip) (:objects home town coast)
             (:init (at home) (road home coast) (road home town) (road town home) (road town coast)
                    (= (fare home coast) 9) (= (fare home town) 1) (= (fare town home) 1)
                    (= (fare town coast) 4))
             (:goal (at coast)) (:metric minimize (total-cost)))""")


def lamps(count: int = 40) -> tuple[str, str]:
    """The goal is one cheap step away. Each lamp is dear, and there are too many to compile."""
    actions = " ".join(f"(:action light{i} :precondition (and (not (lit{i})) (not (lit{(i * i + 1) % count})))"
                       f" :effect (and (lit{i}) (increase (total-cost) 5)))" for i in range(count))
    return (f"""(define (domain lamps) (:requirements :action-costs :negative-preconditions)
                  (:predicates (done) {" ".join(f"(lit{i})" for i in range(count))}) (:functions (total-cost))
                  {actions} (:action end :precondition (not (done)) :effect (and (done) (increase (total-cost) 1))))""",
            "(define (problem p) (:domain lamps) (:init) (:goal (done)) (:metric minimize (total-cost)))")


class NormalForm(support.TestCase):
    def test_a_bound_prunes_however_it_is_spelt(self):
        task = self.task(*lamps())
        for query in ("cost <= 6", "![cost > 6]", "![cost >= 7 | length < 0]", "!!cost < 7 & end",
                      "length <= 2", "![length > 2]"):
            with self.subTest(query):
                answer = support.answer(f"count {query}", *task, "-H", 25, "--memory-limit", "2G")
                self.assertEqual(answer["count"], "81")


class Loopless(support.TestCase):
    def ask(self, *lines: str, status: int = 0) -> support.Answer:
        return support.answer(lines, *self.task(*TRIP), "-H", 4, status=status)

    def test_why_says_where_only_loops_have_an_atom(self):
        why = self.ask("why (go town home) --loopless")
        self.assertEqual((why["status"], why["reason"], why["loopless"]), ("never", "loops", True))
        self.assertEqual(self.ask("why (go town home)")["status"], "facet")

    def test_a_choice_that_leaves_only_loops_is_refused(self):
        self.assertIn("twice", self.ask("require (go town home) --loopless", status=1)["error"])
        self.assertIn("twice", self.ask("step (go home town) (go town home) --loopless", status=1)["error"])

    def test_a_listing_says_once_that_its_plans_are_loopless(self):
        text = support.output(*self.task(*TRIP), "-H", 4, "-c", "landmarks --loopless")
        self.assertEqual(text.count("loopless") + text.count("no state twice"), 1, text)

    def test_the_flag_is_for_one_command(self):
        self.assertEqual(self.ask("require (go home town) --loopless", "count")["count"], "3")

    def test_there_is_no_plan_of_any_length_where_all_have_loops(self):
        plan, cheapest = support.answers(["plan (go town home) --loopless", "cheapest 9 --loopless"],
                                         *self.task(*TRIP))
        self.assertIsNone(plan["plan"])
        self.assertEqual((cheapest["costs"], cheapest["exhausted"]), (["5", "9"], True))

    def test_a_flag_without_a_meaning_says_why(self):
        for line, reason in [("info --loopless", "does not ask about"), ("export cnf x --loopless", "compare states"),
                             ("significance --minimal", "multiset"), ("require go --so-far 1", "no such part"),
                             ("landmarks --order --minimal", "all current plans")]:
            self.assertIn(reason, self.ask(line, status=2)["error"])


class Deadline(support.TestCase):
    QUESTIONS = ("count", "facets", "landmarks --order", "landmarks --some", "lengths", "costs", "shares",
                 "significance", "suggest", "probability (buy *)", "plans 2", "sample", "cheapest", "next",
                 "exists", "status (buy *)", "preview (buy *)", "goals", "count --minimal", "brave --loopless")

    def test_in_time_the_answer_is_the_whole_one(self):
        lines = [line.replace("(buy *)", "(go home town)") for line in self.QUESTIONS]
        arguments = (*self.task(*TRIP), "-H", 4, "--threads", 1)
        for whole, so_far in zip(support.answers(lines, *arguments),
                                 support.answers([f"{line} --so-far 1000" for line in lines], *arguments)):
            self.assertTrue(so_far["finished"])
            self.assertEqual({key: so_far.get(key) for key in whole}, whole)

    def test_out_of_time_nothing_passes_for_whole(self):
        task = self.task(*hard_tasks.errands())
        lines = [f"{line} --so-far 0" for line in self.QUESTIONS]
        for line, answer in zip(lines, support.answers(lines, *task)):
            with self.subTest(line):
                self.assertEqual((answer["ok"], answer["finished"]), (True, False))
                self.assertFalse({"count", "rows", "exists", "status", "facet_count", "lengths"} & answer.keys())
                self.assertFalse(answer.get("plans") or answer.get("exhausted"))
        for line in lines:
            self.assertRegex(support.output("-c", line, *task), r"(?i)not finished|yet|at least|undecided")

    def test_a_simpler_question_gives_what_is_known(self):
        _, shares, lengths = support.answers(["plan", "shares --so-far 0.2", "lengths --so-far 0.2"],
                                             *self.task(*lamps()), "-H", 25)
        self.assertIn("(end)", shares["known"]["atoms"])
        self.assertGreaterEqual(int(lengths["known"]["at_least"]), 1)

    def test_cheapest_gives_bounds_and_the_best_plan(self):
        _, answer = support.answers(["plan", "cheapest --so-far 0.2"], *self.task(*hard_tasks.errands()))
        self.assertEqual((answer["plans"], answer["cost_at_most"]), ([], str(len(answer["best"]))))
        self.assertLess(int(answer["cost_at_least"]), int(answer["cost_at_most"]))
