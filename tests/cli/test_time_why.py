"""`why` and `goals` on tasks with time."""

import json

import support
from laboratory import LAB, STAIRS, TestCase, plan_text


def links(answer: support.Answer) -> list[str]:
    return [link["text"] for link in answer["chain"]]


def suspects(answer: support.Answer) -> list[tuple]:
    return [(each["part"], each.get("action", each["predicate"]), each["line"]) for each in answer["suspects"]]


class Misfits(TestCase):
    def test_a_duration_that_is_too_short(self):
        answer = support.answer("why", *self.planted(STAIRS, ("?duration 10", "?duration 3")))
        self.assertEqual((answer["reason"], answer["finished"]), ("time", True))
        self.assertEqual(answer["misfit"]["text"], "(climb) takes 4, and (light) lasts only 3")
        self.assertEqual(suspects(answer), [("duration", "light", 3), ("duration", "climb", 5)])
        self.assertNotIn("repair", answer)

    def test_bounds_on_a_duration_are_named_as_such(self):
        files = self.planted(STAIRS, ("(= ?duration 10)", "(<= ?duration 3)"), ("(= ?duration 4)", "(>= ?duration 3.5)"))
        self.assertEqual(links(support.answer("why", *files)), ["(light) lasts at most 3", "(climb) takes at least 3.5"])

    def test_a_window_that_is_too_narrow(self):
        answer = support.answer("why", *self.planted(LAB, ("at 8", "at 5")))
        self.assertRegex(answer["misfit"]["text"],
                         r"^\(open store\) holds from 1 to 5, and \(pick \w+ \w+ store\) cannot end before 6$")
        self.assertEqual(suspects(answer), [("timed_literal", "open", 8), ("duration", "move", 8),
                                            ("init", "distance", 5), ("duration", "pick", 12)])

    def test_the_nearest_miss_takes_the_quicker_way_though_it_has_more_steps(self):
        files = self.planted(LAB, ("at 8", "at 3.5"), ("(door store lab)", "(door hall lab) (door store lab)"),
                             ("(= (distance lab store) 5)", "(= (distance lab store) 1) (= (distance hall lab) 1)"))
        self.assertRegex(support.answer("why", *files)["misfit"]["text"], "cannot end before 4$")

    def test_an_action_that_would_have_to_span_two_timed_literals(self):
        files = self.task("""(define (domain d) (:predicates (p) (q) (done)) (:durative-action wait :duration (= ?duration 3)
                               :condition (and (at start (p)) (at end (q))) :effect (at end (done))))""",
                          "(define (problem p) (:domain d) (:init (p) (at 1 (not (p))) (at 9 (q))) (:goal (done)))")
        self.assertEqual(support.answer("why", *files)["misfit"]["text"],
                         "(p) holds only until 1, and (wait) cannot start before 6")

    def test_robots_that_may_wander_for_ever_do_not_keep_it_from_a_proof(self):
        files = self.planted(STAIRS, ("?duration 10", "?duration 3"), ("(lit) (down)", "(lit) (at ?r ?p) (way ?a ?b) (down)"),
                             ("(:durative-action climb", """(:durative-action go :parameters (?r ?a ?b) :duration (= ?duration 0.3)
                                :condition (at start (and (at ?r ?a) (way ?a ?b)))
                                :effect (and (at start (not (at ?r ?a))) (at end (at ?r ?b)))) (:durative-action climb"""),
                             ("(:init (down))", "(:objects r s t u a b) (:init (down) (way a b) (way b a) (at r a) (at s a) (at t a) (at u a))"))
        answer = support.answer("why --effort 1", *files)
        self.assertEqual((answer["reason"], answer["finished"]), ("time", True))

    def test_a_query_that_only_time_stands_against(self):
        files = self.task(*LAB)
        answer = support.answer("why (pick r1 blood store) & (pick r1 soil store)", *files)
        self.assertEqual((answer["reason"], answer["status"]), ("time", "never"))
        self.assertIn("cannot end before 21", answer["misfit"]["text"])
        answer = support.answer("why makespan <= 12", *files)
        self.assertEqual(answer["reason"], "time")
        self.assertRegex(answer["misfit"]["text"], "take 17 in all$")

    def test_a_makespan_that_ends_before_the_window_opens(self):
        files = self.planted(STAIRS, ("(:init (down))", "(:init (at 7 (down)))"))
        self.assertEqual(support.answer("why makespan <= 5", *files)["suspects"][0]["reason"], "(down) becomes true at 7")

    def test_an_end_that_comes_too_soon_is_told_when_it_can(self):
        why = support.answer("step end:(light)", *self.task(*STAIRS), status=1)["why"]
        self.assertIn("The earliest step for end:(light) is 2.", why["details"])

    def test_a_refusal_names_the_entry_and_the_window(self):
        why = support.answer(["require (pick r1 blood store)", "require (pick r1 soil store)"], *self.task(*LAB), status=1)["why"]
        self.assertEqual((why["reason"], why["conflict"]), ("route", ["(pick r1 blood store)"]))
        self.assertEqual(links(why)[0], "(open store) becomes false at 8")

    def test_one_step_rather_than_another(self):
        answer = support.answer("why (pick r1 blood store) rather than (pick r2 blood store)", *self.task(*LAB))
        self.assertEqual(answer["summary"], "Neither is better: the two have the same price.")


class Simultaneous(TestCase):
    def test_an_exact_fit_is_shown_and_is_valid(self):
        files = self.planted(STAIRS, ("?duration 10", "?duration 4"))
        why, plan = support.answers(["why", "plan"], *files)
        self.assertEqual((why["reason"], plan["plan"]), ("simultaneous", None))
        for found in (why["simultaneous"], plan["simultaneous"]):
            self.assertEqual(plan_text(found["schedule"]), "0.000: (light) [4.000]\n0.000: (climb) [4.000]\n")
            self.assertEqual((found["valid"], found["interference"]), (True, None))
        self.assertIn("two events at one instant", support.run("--plan-file", "-", *files).stderr)

    def test_only_the_events_that_must_share_an_instant_do(self):
        files = self.planted(LAB, ("at 8", "at 6"))
        found = support.answer("why", *files)["simultaneous"]
        self.assertTrue(found["valid"])
        self.assertTrue(support.answer(f"check {self.write('plan', plan_text(found['schedule']))}", *files)["valid"])

    def test_the_plan_has_no_tie_that_it_can_do_without(self):
        files = self.planted(LAB, ("(at 8 (not (open store)))", "(at 6 (not (open store)))"), ("(at 1 (open store))", "(at 4 (open store))"))
        found = support.answer("plan", *files)["simultaneous"]
        scans = sorted(float(row["time"]) for row in found["schedule"] if row["operator"].startswith("(scan"))
        self.assertEqual(found["makespan"], "17")
        self.assertGreater(scans[1] - scans[0], 3)

    def test_interference_is_told(self):
        files = self.planted(STAIRS, ("?duration 10", "?duration 4"), ("(over all (lit))", "(at start (lit)) (over all (lit))"))
        found = support.answer("why", *files)["simultaneous"]
        self.assertEqual((found["valid"], found["interference"]), (False, "(lit)"))

    def test_a_short_horizon_is_no_reason_to_show_one(self):
        self.assertNotIn("simultaneous", support.answer("plan", "-H", 2, *self.task(*STAIRS)))


class WithoutAnyPlan(TestCase):
    def why(self, model: tuple[str, str], *changes: tuple[str, str]) -> support.Answer:
        answer = support.answer("why", *self.planted(model, *changes))
        self.assertNotRegex(json.dumps([answer["summary"], answer["chain"]]), "zone|running:|after:|end:|possible time")
        return answer

    def test_a_fact_that_holds_only_while_an_action_runs_is_followed(self):
        answer = self.why(STAIRS, ("(lit) (down)", "(lit) (fuse) (down)"), (":condition (and) ", ":condition (at start (fuse)) "))
        self.assertEqual(answer["causes"], ["(fuse)"])

    def test_an_end_condition_is_followed(self):
        answer = self.why(STAIRS, ("(lit) (down)", "(lit) (fuse) (down)"), (":condition (and) ", ":condition (at start (fuse)) "),
                          ("(over all (lit))", "(at end (lit))"))
        self.assertEqual(links(answer)[0], "(up) would come from (climb), which needs (lit)")

    def test_a_goal_that_holds_only_for_a_while(self):
        self.assertEqual(links(self.why(STAIRS, ("(:goal (up))", "(:goal (lit))"))),
                         ["(lit) can hold for a while, but not once all actions have ended", "the end of (light) makes it false"])

    def test_times_are_not_blamed_where_another_goal_is_out_of_reach_anyway(self):
        answer = self.why(STAIRS, ("?duration 10", "?duration 3"), ("(:goal (up))", "(:goal (and (lit) (up)))"))
        self.assertEqual((answer["reason"], answer["goals"]), ("unreachable", ["(lit)"]))

    def test_an_end_condition_need_not_be_an_atom(self):
        files = self.planted(STAIRS, ("(over all (lit))", "(at end (or (up) (and (up) (lit))))"), ("(at start (not (down)))", "(at start (lit))"))
        self.assertEqual(support.answer("why", *files)["reason"], "unreachable")

    def test_no_action_is_told_to_hold_a_window_open(self):
        answer = support.answer("why", *self.planted(LAB, ("(scanned soil))))", "(scanned soil) (open store))))")))
        self.assertNotIn("effect", [edit["part"] for edit in answer.get("repair", {}).get("edits", [])])
        self.assertIn(answer["suspects"][0]["part"], ("goal", "action"))

    def test_a_step_that_cannot_come_next_gets_no_nearest_miss(self):
        answer = support.answer(["step (move r1 hall store) (move r2 hall store) at:1 end:(move r1 hall store) (pick r1 blood store)",
                                 "why (move r1 store lab)@6"], *self.task(*LAB))
        self.assertNotIn("misfit", answer)
        self.assertIn("needs over all", answer["details"][0])

    def test_a_duration_without_a_value(self):
        answer = self.why(LAB, ("(= (distance store lab) 5)", ""))
        self.assertEqual(answer["causes"], ["a value for (distance store lab)"])

    def test_a_condition_that_the_start_undoes_gets_a_patch(self):
        answer = self.why(LAB, ("(at start (at ?r ?a))", "(over all (at ?r ?a))"))
        self.assertRegex(links(answer)[-1], "^the start of move itself makes")
        self.assertEqual(answer["repair"]["summary"], "Move (at ?r ?a) from `over all` to `at start` in the condition of move")

    def test_a_resource_that_is_not_given_back(self):
        answer = self.why(LAB, ("(at end (scanner-free))", ""))
        self.assertEqual((answer["reason"], answer["suspects"][0]["text"]), ("exclusive", "scanner-free in the effect of scan"))

    def test_goals_are_to_hold_at_rest(self):
        answer = support.answer("goals", "-H", 6, *self.planted(STAIRS, ("(:goal (up))", "(:goal (and (up) (lit)))")))
        self.assertEqual((answer["achievable"], answer["conflicts"]), ([["(up)"]], [["(lit)"]]))


class OneAtATime(TestCase):
    def test_a_model_that_needs_overlap_has_no_mistake(self):
        answer = support.answer("why", "--sequential", *self.task(*STAIRS))
        self.assertNotIn("suspects", answer)
        self.assertEqual(answer["advice"], ["The model needs actions to overlap: without --sequential, there is a plan."])

    def test_nor_is_one_named_where_overlap_fails_only_for_its_times(self):
        answer = support.answer("why", "--sequential", *self.planted(STAIRS, ("?duration 10", "?duration 3")))
        self.assertNotIn("suspects", answer)
        self.assertIn("only for its times", answer["advice"][0])

    def test_a_mistake_is_named_where_overlap_does_not_help(self):
        answer = support.answer("why", "--sequential", *self.planted(LAB, ("at 8", "at 80"), ("(scanner lab)", "")))
        self.assertEqual(answer["suspects"][0]["text"], "scanner in :init")
