"""Cost bounds, cheapest plans, plans that really differ and causal links, as users meet them."""

import support

DOMAIN = """(define (domain trip) (:requirements :action-costs)
  (:predicates (at ?place) (road ?from ?to))
  (:functions (total-cost) (fare ?from ?to))
  (:action go :parameters (?from ?to) :precondition (and (at ?from) (road ?from ?to))
    :effect (and (not (at ?from)) (at ?to) (increase (total-cost) (fare ?from ?to)))))"""
PROBLEM = """(define (problem trip) (:domain trip) (:objects home town coast)
  (:init (at home) (road home coast) (road home town) (road town home) (road town coast)
    (= (fare home coast) 9) (= (fare home town) {0}) (= (fare town home) {0})
    (= (fare town coast) 4))
  (:goal (at coast)) (:metric minimize (total-cost)))"""
DIRECT, VIA_TOWN = ["(go home coast)"], ["(go home town)", "(go town coast)"]

LAMPS = """(define (domain lamps) (:requirements :negative-preconditions)
  (:predicates (on ?lamp) (power))
  (:action connect :precondition (not (power)) :effect (power))
  (:action light :parameters (?lamp) :precondition (and (power) (not (on ?lamp)))
    :effect (on ?lamp))
  (:action wait :precondition (power) :effect (power)))"""
THREE_LAMPS = """(define (problem three) (:domain lamps) (:objects a b c) (:init)
  (:goal (and (on a) (on b) (on c))))"""

# Each filling costs more than the last, and the level has no bound.
TANK = """(define (domain tank) (:requirements :fluents :constraints)
  (:predicates (signed) (sealed)) (:functions (level) (paid))
  (:action fill :effect (and (increase (level) 1) (increase (paid) (+ 1 (level)))))
  (:action sign :precondition (not (signed)) :effect (and (signed) (increase (paid) 2)))
  (:action seal :precondition (and (not (sealed)) (>= (level) 2)) :effect (sealed)))"""
FULL_TANK = """(define (problem full) (:domain tank) (:init (= (level) 0) (= (paid) 0))
  (:goal (sealed)) {} (:metric minimize (paid)))"""
SIGNED_FIRST = "(:constraints (sometime-before (sealed) (signed)))"


class Costs(support.TestCase):
    def trip(self, local_fare: object = 1):
        return self.task(DOMAIN, PROBLEM.format(local_fare))

    def test_cheapest_obeys_only_a_chosen_horizon(self):
        self.assertEqual(support.answer("cheapest", *self.trip())["plans"], [VIA_TOWN])
        self.assertEqual(support.answer("cheapest", "-H", "+0", *self.trip())["plans"], [DIRECT])
        back = support.answer(["horizon auto", "cheapest 4"], "-H", 1, *self.trip())
        self.assertEqual(back["costs"], ["5", "7", "9", "9"])

    def test_each_engine_respects_the_bound(self):
        for engine in ("auto", "sat", "ddnnf"):
            options = ("--max-cost", 8, "-H", 3, "--engine", engine, *self.trip())
            self.assertEqual(support.answer("landmarks", *options)["atoms"], VIA_TOWN)

    def test_a_factor_is_rounded_down_to_the_costs_own_places(self):
        self.assertEqual(support.answer("max-cost x1.39", *self.trip())["max_cost"], "6")
        self.assertEqual(support.answer("max-cost x1.39", *self.trip(0.5))["max_cost"], "6.2")

    def test_next_gives_the_cheapest_through_each_step(self):
        rows = support.answer(["count", "next"], "--max-cost", 9, *self.trip())["rows"]
        self.assertEqual([row["cheapest"] for row in rows], ["9", "5"])

    def test_free_loops_ask_for_a_horizon(self):
        options = ("--keep-going", "--max-cost", "+0", *self.trip(0))
        lines = ["count", "cheapest 3", "horizon 6", "count"]
        endless, cheapest, _, count = support.answers(lines, *options, status=2)
        self.assertIn("Give a horizon", endless["error"])
        self.assertEqual([len(plan) for plan in cheapest["plans"]], [2, 4, 6])
        self.assertEqual(count["count"], "3")

    def test_a_refused_bound_changes_nothing(self):
        lines = ["max-cost 9", "require (go home coast)", "max-cost 8", "max-cost"]
        *_, refusal, kept = support.answers(lines, "--keep-going", *self.trip(), status=1)
        self.assertIn("cost <= 8", refusal["error"])
        self.assertEqual((kept["max_cost"], kept["horizon"]), ("9", 6))

    def test_bad_bounds(self):
        for text, status in (("-1", 2), ("x", 2), ("1e3", 2), (".", 2), ("9" * 19, 3), ("9" * 18, 3)):
            with self.subTest(text):
                self.assertEqual(
                    support.run("--max-cost", text, "-c", "count", *self.trip()).returncode, status
                )

    def test_costs_that_read_fluents(self):
        tank = self.task(TANK, FULL_TANK.format(""))
        self.assertEqual(support.answer("cheapest 6", *tank)["costs"], list("355556"))
        bounded = support.answer("costs", "--max-cost", "x2", *tank)
        self.assertEqual(bounded["costs"], {"3": "1", "5": "4", "6": "2"})

    def test_the_cheapest_plan_keeps_the_constraints(self):
        tank = self.task(TANK, FULL_TANK.format(SIGNED_FIRST))
        self.assertEqual(support.answer("costs", "--max-cost", "+0", *tank)["costs"], {"5": "3"})


class SavedRoutes(support.TestCase):
    def saved(self, *options: object) -> list[str]:
        files = self.task(DOMAIN, PROBLEM.format(1))
        support.answer("save r", *options, *files, cwd=self.folder)
        return (self.folder / "r").read_text().splitlines()

    def resumed(self, line: str, *options: object) -> support.Answer:
        return support.answer(line, "--resume", "r", *options, cwd=self.folder)

    def test_the_bound_is_kept_as_it_was_given(self):
        lines = self.saved("--max-cost", "x1.50")
        self.assertEqual(lines[0], "planscope-route 3")
        self.assertIn("max-cost x1.5", lines)
        self.assertEqual(self.resumed("costs")["costs"], {"5": "1", "7": "1"})
        self.assertEqual(self.resumed("count", "--max-cost", "+0")["count"], "1")
        self.assertEqual(self.resumed("plans", "--max-cost", "none")["plans"], [DIRECT])

    def test_a_chosen_horizon_is_told_from_the_default(self):
        self.assertEqual(self.saved()[0], "planscope-route 3")
        self.assertEqual(self.resumed("cheapest")["plans"], [VIA_TOWN])
        self.saved("-H", "+0")
        self.assertEqual(self.resumed("cheapest")["plans"], [DIRECT])

    def test_earlier_formats_open_whole(self):
        self.task(DOMAIN, PROBLEM.format(1))
        for version, bound, lengths in (1, "", {"2": "1", "3": "1"}), (2, "max-cost 5\n", {"2": "1"}):
            body = (f"horizon +2\n{bound}engine ddnnf\nkeep-noops yes\nseed 7\n"
                    "require (go home town)\nforbid length >= 9\nstep (go home town)\nend\n")
            self.write("r", f"planscope-route {version}\ndomain domain.pddl\nproblem problem.pddl\n"
                            f"fingerprint 0\n{body}")
            self.assertEqual(self.resumed("lengths")["lengths"], lengths)
            self.resumed("save again")
            again = (self.folder / "again").read_text()
            self.assertTrue(again.startswith("planscope-route 3\n") and again.endswith(body), again)

    def test_load_replaces_the_bound(self):
        self.saved()
        options = ("--max-cost", 5, "problem.pddl")
        answer = support.answer(["load r", "max-cost"], *options, cwd=self.folder)
        self.assertIsNone(answer["max_cost"])


class Variety(support.TestCase):
    def lamps(self):
        return self.task(LAMPS, THREE_LAMPS)

    def test_a_route_about_order_chooses_the_plan_shown(self):
        lines = ["require (light c) before (light a)", "plans --unordered --orderings"]
        answer = support.answer(lines, *self.lamps())
        self.assertEqual(answer["plans"], [["(connect)", "(light b)", "(light c)", "(light a)"]])
        self.assertEqual((answer["orderings"], answer["count"]), (["3"], "1"))

    def test_plans_without_a_facet_differ_in_order(self):
        self.assertIs(support.answer(["count", "facets"], *self.lamps())["only_order"], True)
        self.assertIn("facets --timed", support.output("-c", "facets", *self.lamps()))
        self.assertNotIn("only_order", support.answer("facets", "--example", "talk"))
        lines = ["require (wait)", "facets"]
        self.assertIs(support.answer(lines, "--keep-noops", "-H", 6, *self.lamps())["only_order"], False)

    def test_flags_that_exclude_each_other(self):
        for line in ("count --minimal --unordered", "plans --diverse --by-cost", "undo --loopless",
                     "probability (connect) --minimal", "assert probability (connect) = 1 --minimal",
                     "plans --orderings"):
            self.assertEqual(support.answer(line, *self.lamps(), status=2)["error_kind"], "input")

    def test_links_free_the_independent_steps(self):
        answer = support.answer(["finish", "links"], *self.lamps())
        self.assertEqual(answer["orderings"], [[1, 2], [1, 3], [1, 4]])
        self.assertEqual(answer["stages"], [1, 2, 2, 2])
        for link in ((0, 1, "(not (power))"), (1, 3, "(power)"), (3, 5, "(on b)")):
            self.assertIn(dict(zip(("from", "to", "fact"), link)), answer["links"])

    def test_links_number_steps_as_the_file_does(self):
        plan = self.write("plan", "(connect)\n(wait)\n(light a)\n(light b)\n")
        answer = support.answer(f"links {plan}", *self.lamps())
        self.assertEqual(answer["orderings"], [[1, 2], [1, 3], [1, 4]])
        self.assertFalse(answer["complete"])

    def test_links_keep_fluents_and_constraints_in_order(self):
        line = "links (fill) (sign) (fill) (seal)"
        free = support.answer(line, *self.task(TANK, FULL_TANK.format("")))
        self.assertEqual(free["orderings"], [[1, 3], [3, 4]])
        tank = self.task(TANK, FULL_TANK.format(SIGNED_FIRST))
        self.assertEqual(support.answer(line, *tank)["orderings"], [[1, 2], [2, 3], [3, 4]])
        self.assertFalse(support.answer("links (fill) (fill) (seal)", *tank)["complete"])

    def test_links_refuse_a_step_that_cannot_be_taken(self):
        answer = support.answer("links (light a)", *self.lamps(), status=1)
        self.assertEqual(answer["failed_step"], 1)
        self.assertIn("(power)", answer["error"])


class WhereFeaturesMeet(support.TestCase):
    def test_info_gives_the_sizes_where_free_loops_leave_no_horizon(self):
        info = support.answer("info", *self.task(DOMAIN, PROBLEM.format(0)), "--max-cost", "+0")
        self.assertEqual((info["operators"], info["horizon"]), (4, None))
        self.assertIn("horizon", info["horizon_error"])

    def test_goals_blames_no_route_for_a_constraint(self):
        problem = PROBLEM.format(1).replace("(:metric", "(:constraints (always (at town))) (:metric")
        self.assertIn("Nothing keeps to the constraints",
                      support.output(*self.task(DOMAIN, problem), "-H", 2, "-c", "goals"))

    def test_links_do_not_call_a_numeric_step_useless(self):
        text = support.output("--example", "jugs", *support.commands("finish", "links"))
        self.assertIn("changes numeric values", text)
        self.assertNotIn("supplies no fact", text)

    def test_steps_that_leave_a_constraint_open_are_no_plan(self):
        problem = PROBLEM.format(1).replace(
            "(:goal (at coast))", "(:goal (at home)) (:constraints (sometime (at town)))")
        task = [*self.task(DOMAIN, problem), "-H", 2]
        kept = self.write("kept.plan", "(go home town)\n(go town home)\n")
        self.assertIn("left as it is", support.answer(f"write {kept}", *task, status=2)["error"])
        self.assertEqual(support.answer("state", *task)["open_goals"], ["(sometime (at town))"])
        self.assertNotIn("empty plan", support.output(*task, "-c", "lint"))

    def test_goals_seeks_no_plan_beyond_the_cost_bound(self):
        task = self.task(TANK, """(define (problem p) (:domain tank) (:init (= (level) 0) (= (paid) 0))
                                    (:goal (= (level) 0.5)) (:metric minimize (paid)))""")
        self.assertEqual(support.answer("goals", *task, "--max-cost", 5)["achievable"], [[]])
