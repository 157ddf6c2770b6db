"""Plan files in tasks with time, and the commands that check such a model."""

import support
from durative_tasks import durative

PHARMACY = ("--example", "pharmacy")
ONE_BY_ONE = ("(roll hare dock pharmacy) (collect hare plasma pharmacy) (roll tortoise dock pharmacy) "
              "(collect tortoise drops pharmacy) (roll hare pharmacy surgery) (deliver hare plasma surgery) "
              "(roll tortoise pharmacy nursery) (deliver tortoise drops nursery)")
LIGHT = durative("light", 5, "", "(at start (p)) (at end (not (p)))")
MEND = durative("mend", 2, "(over all (p))", "(at end (done))")
BEGIN_AND_GO = durative("begin", 2, "", "(at end (p))") + durative("go", 2, "(at start (p))", "(at end (done))")
WINDOW = "(at 4 (p)) (at 7 (not (p)))"


def domain(actions: str) -> str:
    return f"(define (domain d) (:predicates (p) (q) (done)) (:functions (x) (spent)) {actions})"


class TestCase(support.TestCase):
    def files(self, actions: str, init: str = "", goal: str = "(done)", more: str = "") -> tuple:
        return self.task(domain(actions), f"(define (problem p) (:domain d) (:init {init}) (:goal {goal}) {more})")

    def ask(self, command: str, plan: str, *arguments: object, status: int = 0) -> dict:
        return support.answer(f"{command} {self.write('plan', plan)}", "-H", 8, *arguments, status=status)

    def valid(self, plan: str, *arguments: object) -> dict:
        answer = self.ask("check", plan, *arguments)
        self.assertIs(answer["valid"], True)
        return answer

    def failure(self, plan: str, *arguments: object) -> tuple:
        answer = self.ask("check", plan, *arguments, status=1)
        return answer["failed_step"], answer.get("failed_part"), answer.get("failed_time"), answer["missing"]

    def cause(self, plan: str, *arguments: object) -> str:
        return "; ".join(cause["text"] for cause in self.ask("check", plan, *arguments, status=1)["causes"])


class TimedPlans(TestCase):
    def test_steps_may_overlap(self):
        answer = self.valid("1.5: (mend) [2]\n1: (light) [5]", *self.files(LIGHT + MEND))
        self.assertEqual([answer[key] for key in ("makespan", "least_makespan", "events", "within_horizon")],
                         ["6", "5", ["(light)", "(mend)", "end:(mend)", "end:(light)"], True])

    def test_a_broken_over_all_condition_has_its_time_and_its_cause(self):
        files = self.files(LIGHT + MEND)
        answer = self.ask("check", "0: (light) [5]\n4: (mend) [2]", *files, status=1)
        self.assertEqual([answer[key] for key in ("failed_step", "failed_part", "failed_time", "missing")],
                         [2, "over all", "5.000", ["(p)"]])
        self.assertEqual([answer["causes"][0][key] for key in ("step", "operator", "time")], [1, "end:(light)", "5.000"])
        self.assertEqual(self.failure("1: (light) [5]\n0: (mend) [2]", *files), (1, "over all", "0.000", ["(p)"]))

    def test_conditions_at_the_start_and_at_the_end(self):
        files = self.files(BEGIN_AND_GO + durative("stop", 1, "(at end (p))", "(at end (done))"))
        self.assertEqual(self.failure("0: (begin) [2]\n1: (go) [2]", *files), (2, "at start", "1.000", ["(p)"]))
        self.assertEqual(self.failure("0: (begin) [2]\n0.5: (stop) [1]", *files), (2, "at end", "1.500", ["(p)"]))
        self.valid("0: (begin) [2]\n1.5: (stop) [1]", *files)

    def test_interfering_events_need_a_gap_however_small(self):
        files = self.files(BEGIN_AND_GO)
        answer = self.ask("check", "0: (begin) [2]\n2: (go) [2]", *files, status=1)
        self.assertEqual((answer["failed_step"], answer["interference"]["atom"]), (2, "(p)"))
        for start in ("2.0002", "2.001", "2.01"):
            self.valid(f"0: (begin) [2]\n{start}: (go) [2]", *files)
        self.assertIn("at:4 and the start of step 1", self.cause("4: (go) [2]", *self.files(BEGIN_AND_GO, WINDOW)))

    def test_a_duration_reads_its_fluents(self):
        files = self.files(durative("go", "(= ?duration (x))", "", "(at end (done))")
                           + "(:action up :effect (increase (x) 1))", "(= (x) 1)")
        self.assertIn("interfere on (x)", self.cause("0: (go) [1]\n0: (up)", *files))
        self.assertEqual(self.failure("0: (up)\n1: (go) [1]", *files), (2, "at start", "1.000", ["(= ?duration 2)"]))
        self.assertEqual(self.valid("0: (up)\n1: (go)", *files)["makespan"], "3")

    def test_over_all_conditions_hold_on_the_open_interval(self):
        files = self.files(LIGHT + MEND.replace("2", "5"))
        answer = self.valid("0: (mend) [5]\n0: (light) [5]", *files)
        self.assertEqual((answer["in_space"], "same instant" in answer["outside"]), (False, True))
        self.assertIn("same instant", self.ask("follow", "0: (mend) [5]\n0: (light) [5]", *files, status=1)["error"])

    def test_two_ends_may_take_from_each_other(self):
        files = self.files(durative("left", 2, "(over all (p))", "(at end (not (q))) (at end (done))")
                           + durative("right", 2, "(over all (q))", "(at end (not (p)))"), "(p) (q)")
        self.assertFalse(self.valid("0: (left) [2]\n0: (right) [2]", *files)["in_space"])
        self.assertEqual(self.failure("0: (left) [2]\n1: (right) [2]", *files), (2, "over all", "2.000", ["(q)"]))

    def test_starts_that_need_each_other(self):
        pair = (durative("left", 2, "(over all (p))", "(at start (q)) (at end (done))")
                + durative("right", 2, "(over all (q))", "(at start (p))"))
        plan = "0: (left) [2]\n0: (right) [2]"
        self.assertIn("no verdict", self.ask("check", plan, *self.files(pair), status=2)["error"])
        self.assertEqual(self.failure("0: (left) [2]", *self.files(pair))[3], ["(p)"])
        self.assertFalse(self.valid(plan, *self.files(pair + LIGHT))["in_space"])

    def test_events_of_one_instant_get_an_order_that_has_a_schedule(self):
        files = self.files(LIGHT + MEND + durative("idle", 5, "", "(at end (q))"))
        answer = self.valid("0: (idle) [5]\n0: (light) [5]\n3: (mend) [2]", *files)
        self.assertTrue(answer["in_space"])
        self.assertTrue(support.answer(f"check {' '.join(answer['events'])}", *files)["valid"])
        files = self.files(MEND + durative("begin", 2, "", "(at end (q))"), "(p) (at 2 (not (p)))")
        self.assertFalse(self.valid("0: (mend) [2]", *files)["in_space"])

    def test_an_operator_may_overlap_itself(self):
        files = self.files(LIGHT + MEND)
        self.assertIn("starts again", self.valid("0: (light) [5]\n1: (mend) [2]\n2: (mend) [2]", *files)["outside"])
        self.assertEqual(self.failure("0: (light) [5]\n2.5: (mend) [2]\n4: (mend) [2]", *files)[:3], (3, "over all", "5.000"))

    def test_timed_literals_happen_also_after_the_last_step(self):
        self.assertEqual(self.valid("4: (mend) [2]", *self.files(MEND, WINDOW))["events"], ["at:4", "(mend)", "end:(mend)", "at:7"])
        self.assertIn("the timed event at:7", self.cause("6: (mend) [2]", *self.files(MEND, WINDOW)))
        self.assertEqual(self.failure("4: (mend) [2]", *self.files(MEND, WINDOW, "(p)")), (None, None, None, ["(p)"]))

    def test_numbers_and_the_duration_in_a_condition(self):
        files = self.files(durative("fly", 3, "(over all (>= (x) ?duration))", "(at end (done)) (at end (increase (spent) (x)))")
                           + "(:action leak :effect (decrease (x) 1))", "(= (x) 4) (= (spent) 0)", more="(:metric minimize (spent))")
        self.assertEqual(self.valid("0: (fly) [3]\n1: (leak)", *files)["cost"], "3")
        self.assertIn("step 3, (leak), at time 2.000; now (x) is 2", self.cause("0: (fly) [3]\n1: (leak)\n2: (leak)", *files))

    def test_constraints_do_not_see_inside_an_instant(self):
        files = self.files("(:action on :effect (q)) " + durative("off", 1, "", "(at end (not (p))) (at end (done))"),
                           "(p)", more="(:constraints (always (or (p) (q))))")
        self.assertEqual(self.valid("0: (off) [1]\n1: (on)", *files)["events"], ["(off)", "(on)", "end:(off)"])
        self.assertIn("broken by the end of step 1", self.cause("0: (off) [1]\n2: (on)", *files))

    def test_overlap_gets_a_verdict_under_sequential(self):
        files = ("--sequential", *self.files(LIGHT + MEND))
        self.assertIn("--sequential", self.valid("0: (light) [5]\n1: (mend) [2]", *files)["outside"])
        self.assertEqual(self.failure("0: (light) [5]\n4: (mend) [2]", *files), (2, "over all", "5.000", ["(p)"]))
        self.assertIn("--sequential", self.ask("follow", "0: (light) [5]\n1: (mend) [2]", *files, status=2)["error"])


class PlansWithoutTimes(TestCase):
    def test_actions_are_taken_one_at_a_time(self):
        self.assertEqual(self.valid("(begin)\n(go)", *self.files(BEGIN_AND_GO))["makespan"], "4")
        self.assertIn("the end of step 1, (light)", self.cause("(light)\n(mend)", *self.files(LIGHT + MEND)))

    def test_they_wait_for_a_window(self):
        for options in ([], ["--sequential"]):
            self.assertEqual(self.valid("(mend)", *options, *self.files(MEND, WINDOW))["makespan"], "6")
        self.assertIn("at:7 must come first", self.cause("(mend)\n(mend)", *self.files(MEND, WINDOW)))

    def test_they_wait_where_only_the_goal_needs_it(self):
        files = self.files(BEGIN_AND_GO, "(at 9 (not (p)))", "(p)")
        self.assertEqual(self.valid("(begin)", *files)["events"], ["(begin)", "at:9", "end:(begin)"])

    def test_a_list_of_events_is_read_as_those(self):
        files = self.files(LIGHT + MEND, "(at 9 (q))")
        events = ["(light)", "(mend)", "end:(mend)", "end:(light)", "at:9"]
        numbered = "A plan\n" + "".join(f"  {i + 1}  {event}\n" for i, event in enumerate(events))
        for text in (" ".join(events), " ".join(events).replace("at:9", "(AT:9)"), numbered, str(events), "\n".join(events[:-1])):
            self.assertEqual(self.valid(text, *files)["events"], events)
        self.assertIn("(light) is still running", self.cause(" ".join(events[:3]), *files))

    def test_what_is_printed_or_written_reads_back(self):
        path = self.folder / "written"
        _, written, checked, followed, near = support.answers(
            ["finish", f"write {path}", f"check {path}", f"follow {path}", f"nearest {path}"], *PHARMACY)
        self.assertEqual([checked["events"], followed["steps"], near["distance"]], [written["plan"], written["plan"], 0])
        self.assertTrue(self.valid(support.output(*PHARMACY, "-c", "plan"), *PHARMACY)["in_space"])

    def test_follow_leaves_later_timed_events_open(self):
        answer = self.ask("follow", "0: (begin) [2]", *self.files(BEGIN_AND_GO, "(at 1 (q)) (at 9 (not (q)))"))
        self.assertEqual(answer["steps"], ["(begin)", "at:1", "end:(begin)"])


class Schedule(TestCase):
    def test_a_sequential_plan_becomes_parallel(self):
        path = self.folder / "parallel"
        answer = self.ask(f"schedule --write {path}", ONE_BY_ONE, *PHARMACY)
        self.assertEqual((answer["makespan"], answer["given_makespan"], len(answer["schedule"])), ("12", "22", 8))
        printed = support.output(*PHARMACY, "-c", f"schedule {ONE_BY_ONE}")
        for text in (path.read_text(), printed):
            self.assertEqual(self.valid(text, *PHARMACY)["events"], answer["plan"])

    def test_it_keeps_a_trajectory_constraint(self):
        files = self.files(durative("begin", 3, "", "(at end (p))") + durative("go", 1, "", "(at end (done))"),
                           more="(:constraints (sometime-before (done) (p)))")
        self.assertTrue(self.valid(" ".join(self.ask("schedule", "(begin) (go)", *files)["plan"]), *files)["in_space"])

    def test_refusals(self):
        self.assertEqual(self.ask("schedule", "(go)", *self.files(BEGIN_AND_GO), status=1)["missing"], ["(p)"])
        self.assertIn("--sequential", self.ask("schedule", ONE_BY_ONE, "--sequential", *PHARMACY, status=2)["error"])
        self.assertIn("no durative", self.ask("schedule", "(wake-up)", "--example", "talk", status=2)["error"])


class Models(TestCase):
    def test_links_name_only_the_domains_facts(self):
        answer = self.ask("links", "(begin) (go) (begin)", *self.files(BEGIN_AND_GO))
        self.assertEqual({link["fact"] for link in answer["links"]}, {"(p)", "(done)"})
        self.assertEqual((answer["spans"], answer["numeric_steps"]), ([[1, 2], [3, 4], [5, 6]], []))
        self.assertEqual(answer["dependencies"], [[1, 2], [2, 3], [3, 4], [2, 5], [5, 6]])
        self.assertEqual(answer["orderings"], [[step, step + 1] for step in range(1, 6)])

    def test_why_an_event_cannot_come_next(self):
        files = self.files(LIGHT + MEND.replace("2", "6") + durative("stop", 1, "(at end (done))", ""), "(at 20 (q)) (at 30 (q))")
        for steps, reason in (("end:(light)", "(light) is not running"), ("(light) (light)", "(light) is running already"),
                              ("(stop) end:(stop)", "(done) is false initially"), ("at:30", "at:20 must come first"),
                              ("at:20 at:20", "at:20 has happened already"),
                              ("(light) (mend) end:(light)", "(p) false, which the running (mend) needs over all"),
                              ("(light) (mend) end:(mend)", "end:(light) must come first")):
            with self.subTest(steps):
                self.assertIn(reason, support.answer(f"step --anyway {steps}", "-H", 6, *files, status=1)["error"])

    def test_ends_nearly_apply(self):
        rows = support.answer(["step (light) (mend)", "nearly"], *self.files(LIGHT + MEND))["rows"]
        self.assertEqual({row["atom"]: row["missing"][0]["condition"] for row in rows},
                         {"end:(light)": "(p)", "(light)": "(not running:(light))", "(mend)": "(not running:(mend))"})

    def test_states_in_the_middle_of_actions_count(self):
        files = self.files(LIGHT + MEND)
        self.assertEqual(support.answer("reach (p)", *files)["steps"], ["(light)"])
        self.assertEqual(support.answer("assert invariant !(p) | !(done)", *files, status=1)["steps"], ["(light)", "(mend)", "end:(mend)"])

    def test_a_way_that_has_only_starts_can_be_disallowed(self):
        self.assertTrue(support.answer('repair --disallow "(light) (mend)"', *self.files(LIGHT + MEND))["needed"])

    def test_an_end_is_not_called_no_landmark(self):
        self.assertIn("--timed", support.answer("landmarks --some end:mend", *self.files(LIGHT + MEND), status=2)["error"])

    def test_invariants_are_in_the_domains_terms(self):
        groups = support.answer("invariants", *PHARMACY)["groups"]
        self.assertIn({"atoms": ["(at ?robot *)"], "exactly_one": False, "one_at_rest": True}, groups)
        self.assertNotIn("running", str(groups))

    def test_a_missed_window_is_a_dead_end(self):
        answer = support.answer("deadends", *self.files(MEND, WINDOW))
        self.assertEqual((answer["steps"], answer["atoms"]), (["at:4", "at:7"], ["(mend)", "at:7"]))

    def compare(self, actions: str, *arguments: object) -> dict:
        return support.answer(f"compare {self.write('other.pddl', domain(actions))}", "-H", 4, *arguments)

    def test_compare_gives_each_side_its_own_durations(self):
        files = self.files(LIGHT + MEND)
        answer = self.compare(LIGHT + MEND.replace("2", "6"), *files)
        self.assertEqual([answer[key] for key in ("both", "only_here", "only_there", "witness_there")], ["0", "1", "0", None])
        self.assertIn("end:(light) must come first", answer["here"]["refusal"]["reasons"][0])
        self.assertEqual(answer["time_differences"], ["(mend) takes 2 here and 6 there."])
        same = self.compare(MEND + LIGHT, *files)
        self.assertEqual([same[key] for key in ("both", "witness_here", "witness_there")], ["1", None, None])

    def test_compare_with_a_task_without_time(self):
        answer = self.compare("(:action begin :effect (p)) (:action go :precondition (p) :effect (done))", *self.files(BEGIN_AND_GO))
        self.assertEqual((answer["both"], answer["witness_there"]), ("0", ["(begin)", "(go)"]))
        self.assertEqual(answer["here"]["refusal"]["reasons"], ["the task has no such event"])

    def test_compare_sees_the_middle_of_a_sequential_step(self):
        flash = durative("go", 1, "", "(at start (p)) (at end (not (p))) (at end (done))")
        files = self.files(durative("go", 1, "", "(at end (done))") + "(:action on :effect (p))", more="(:constraints (always (not (p))))")
        answer = self.compare(flash + "(:action on :effect (p))", "--sequential", *files)
        self.assertEqual((answer["both"], answer["witness_here"]), ("0", ["(go)"]))
