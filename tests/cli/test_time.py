"""Tasks with time: reading them, their events in commands, schedules and charts."""

import re
import xml.etree.ElementTree as ElementTree

import support
from durative_tasks import TestCase, durative

PHARMACY = ("--example", "pharmacy")
FASTEST = ("(roll hare dock pharmacy) (roll tortoise dock pharmacy) end:(roll hare dock pharmacy) at:3 "
           "(collect hare plasma pharmacy) end:(roll tortoise dock pharmacy) end:(collect hare plasma pharmacy) "
           "(roll hare pharmacy surgery) (collect tortoise drops pharmacy) end:(collect tortoise drops pharmacy) "
           "(roll tortoise pharmacy nursery) end:(roll hare pharmacy surgery) (deliver hare plasma surgery) "
           "end:(deliver hare plasma surgery) end:(roll tortoise pharmacy nursery) (deliver tortoise drops nursery) "
           "end:(deliver tortoise drops nursery) at:13")


class Events(TestCase):
    LIT = durative("light", 5, "(at start (q))", "(at start (not (q))) (at start (p)) (at end (not (p)))")

    def test_a_model_that_needs_overlap_has_its_plan(self):
        files = self.files(self.LIT + durative("mend", 2, "(over all (p))", "(at end (done))"), "(q)")
        answer = support.answer("plan", *files)
        self.assertEqual((answer["plan"], answer["makespan"]), (["(light)", "(mend)", "end:(mend)", "end:(light)"], "5"))
        self.assertEqual(answer["schedule"], [{"time": "0.000", "operator": "(light)", "duration": "5.000"},
                                              {"time": "0.010", "operator": "(mend)", "duration": "2.000"}])
        self.assertIsNone(support.answer("plan", "--sequential", *files)["plan"])

    def test_gaps_shrink_where_a_window_is_tight(self):
        for duration, start in ((4.995, "0.002"), (4.997, "0.00125"), (4.9995, "0.0001")):
            files = self.files(self.LIT + durative("mend", duration, "(over all (p))", "(at end (done))"), "(q)")
            self.assertEqual(support.answer("plan", *files)["schedule"][1]["time"], start)

    def test_independent_events_give_way_to_the_gaps_that_a_validator_needs(self):
        files = self.files(durative("long", 2.001, "", "(at end (q))") + durative("first", 1, "", "(at end (p))")
                           + durative("second", 1, "(at start (p))", "(at end (done))"))
        path = self.folder / "plan"
        steps = "(long) (first) end:(first) (second) end:(second) end:(long)"
        self.assertTrue(support.answer([f"step {steps}", f"write {path}", f"check {path}"], "-H", 6, *files)["valid"])
        starts = {name: float(time) for time, name in re.findall(r"([\d.]+): \((\w+)\)", path.read_text())}
        self.assertAlmostEqual(starts["second"] - starts["first"], 1.01)

    def test_a_start_is_shown_without_what_it_does_where_it_lasts_no_time(self):
        files = self.files(durative("fill", "(= ?duration (/ (- 20 (x)) 4))", "(over all (p))", "(at end (assign (x) 20)) (at end (done))")
                           + "(:action drop :effect (not (p)))", "(p) (= (x) 3)")
        answer = support.answer("show (fill)", *files)
        self.assertEqual([answer[key] for key in ("preconditions", "effects", "updates")],
                         [["(p)", "(>= (/ (- 20 (x)) 4) 0)"], [], []])
        self.assertEqual(answer["end"]["updates"], ["(assign (x) 20)"])

    def test_among_the_cheapest_plans_a_fast_one_is_given(self):
        files = self.files(durative("slow", 9, "", "(at end (done)) (at end (increase (x) 1))")
                           + durative("swift", 2, "", "(at end (done)) (at end (increase (x) 1))")
                           + durative("dear", 1, "", "(at end (done)) (at end (increase (x) 2))"),
                           "(= (x) 0)", more="(:metric minimize (+ (total-time) (x)))")
        answer = support.answer("cheapest", *files)
        self.assertEqual((answer["costs"], answer["makespans"]), (["1"], ["2"]))

    def test_one_at_a_time_says_that_no_timed_literal_falls_into_an_action(self):
        files = self.files(durative("go", 5, "", "(at end (done))"), "(at 2 (p))")
        self.assertIn("an action is one step", support.run(*files, "--sequential", "-c", "count end:x").stderr)
        answer = support.answer("fastest", "--sequential", *files)
        self.assertEqual(answer["makespan"], "7")
        self.assertIn("timed literals happen while one runs", answer["caveat"])

    def test_an_unknown_time_is_named(self):
        files = self.files(durative("go", 5, "", "(at end (done))"), "(at 9 (p)) (at 30 (q))")
        self.assertIn("the nearest in time is 'at:9'", support.answer("count at:10", *files, status=2)["error"])

    def test_an_action_waits_for_its_window(self):
        files = self.files(durative("go", 2, "(over all (p))", "(at end (done))"), "(at 7.5 (p)) (at 10 (not (p)))")
        for options, plan in (([], "at:7.5 (go) end:(go) at:10"), (["--sequential"], "at:7.5 (go) at:10")):
            self.assertEqual(self.plans("-H", 9, *options, *files), [plan])
            self.assertEqual(support.answer("plan", *options, *files)["makespan"], "9.5")

    def test_timed_literals_need_no_durative_action_and_may_set_a_value(self):
        files = self.files("(:action go :precondition (>= (x) 2) :effect (done))", "(= (x) 0) (at 4 (= (x) 2))")
        answer = support.answer("plan", *files)
        self.assertEqual((answer["plan"], answer["schedule"]), (["at:4", "(go)"], [{"time": "4.010", "operator": "(go)"}]))

    def test_an_end_reads_the_duration_of_its_start(self):
        files = self.files(durative("fill", "(= ?duration (- 5 (x)))", "", "(at end (increase (x) ?duration))")
                           + "(:action spill :effect (decrease (x) 1))", "(= (x) 2)", "(= (x) 4)")
        self.assertEqual(self.plans("-H", 3, *files), ["(fill) (spill) end:(fill)", "(fill) end:(fill) (spill)"])
        self.assertEqual(support.answer(["step (fill)", "state"], "-H", 3, *files)["values"], [{"fluent": "(x)", "value": "2"}])

    def test_total_time_is_no_part_of_the_cost(self):
        files = self.files(durative("go", 3, "", "(at end (done)) (at start (increase (x) 2))"), "(= (x) 0)",
                           more="(:metric minimize (+ (total-time) (* 2 (x))))")
        answer = support.answer("plan", *files)
        self.assertEqual((answer["cost"], answer["makespan"]), ("4", "3"))

    def test_what_only_one_action_at_a_time_can_mean_is_refused(self):
        for action in (durative("go", 1, "", "(when (over all (p)) (at end (done)))"),
                       durative("go", "(at end (= ?duration (x)))", "", "(at end (done)) (at end (increase (x) 1))")):
            files = self.files(action, "(p) (= (x) 1)")
            self.assertRegex(support.run(*files, "-c", "count").stderr, r"domain.pddl:1:\d+: .*--sequential takes it")
            self.assertEqual(support.answer("count", "--sequential", *files)["count"], "1")

    def test_constraints_see_the_middle_of_an_action(self):
        flash = durative("go", 1, "", "(at start (p)) (at end (not (p))) (at end (done))")
        for constraint, count in (("(always (not (p)))", "0"), ("(sometime (p))", "1")):
            files = self.files(flash, more=f"(:constraints {constraint})")
            self.assertEqual(support.answer("count", "-H", 2, *files)["count"], count)
            self.assertEqual(support.answer("count", "--sequential", "-H", 1, *files)["count"], count)

    def test_sat_says_that_it_cannot_take_times(self):
        self.assertIn("cannot take the times", support.answer("exists", "--engine", "sat", *PHARMACY, status=2)["error"])
        self.assertIn("cannot take the times", support.answer(f"export cnf {self.folder}/f", *PHARMACY, status=2)["error"])

    def test_a_makespan_needs_time(self):
        self.assertIn("needs durative actions", support.answer("count makespan <= 3", "-e", "island", status=2)["error"])


class Commands(TestCase):
    def test_nothing_internal_is_shown(self):
        text = support.output(*PHARMACY, *(f"-c{line}" for line in (
            "step (roll hare dock pharmacy)", "state", "info", "brave --facts", "brave --facts --timed", "never --facts",
            "show (roll hare pharmacy nursery)", "show at:3", "significance --facts", "prices", "shares")))
        self.assertNotRegex(text, r"zone|running:\(|after:\d|remembered|possible time")
        self.assertIn("hare      at dock -> running:roll dock pharmacy\n", text)
        self.assertIn("  timed literals to come: at:3 at:13\n", text)
        self.assertIn("not during: (collect hare drops pharmacy)", text)

    def test_what_is_running_can_be_asked(self):
        both = "sometime [running:(collect hare * *) & running:(%s tortoise * *)]"
        self.assertEqual([support.answer("exists " + both % action, *PHARMACY)["exists"] for action in ("collect", "roll")],
                         [False, True])

    def test_a_route_of_events_is_saved(self):
        route = self.folder / "route"
        before = support.answers(["step at:3 (roll hare dock pharmacy) end:(roll hare dock pharmacy)", "require makespan < 20",
                                  f"save {route}", "count"], *PHARMACY)
        after = support.answers(["route", "count"], "--resume", route)
        self.assertEqual((after[0]["route"], after[1]["count"]), (before[1]["route"], before[3]["count"]))

    def test_ends_are_taken_only_where_they_leave_no_choice(self):
        begin = "(roll hare dock pharmacy) (roll tortoise dock pharmacy)"
        for flags in ("--ends", "--ends --anyway --stretch"):
            self.assertEqual(support.answer(f"step {flags} {begin}", *PHARMACY)["added"], 2)
            self.assertEqual(support.answer(f"step {flags} {begin} at:3", *PHARMACY)["steps"][3:],
                             ["end:(roll hare dock pharmacy)"])


class Charts(TestCase):
    def test_lanes_are_the_robots_and_the_path_waits_for_the_window(self):
        chart = support.answer(f"chart {FASTEST}", *PHARMACY)
        self.assertEqual([(lane["name"], [bar["time"] for bar in lane["bars"]]) for lane in chart["lanes"]],
                         [("hare", ["0", "3", "5", "10"]), ("tortoise", ["0", "5", "7", "11"])])
        self.assertEqual((chart["makespan"], chart["complete"]), ("12", True))
        self.assertEqual([step.split()[:2] for step in chart["critical_path"]],
                         [["(collect", "hare"], ["(collect", "tortoise"], ["(roll", "tortoise"], ["(deliver", "tortoise"]])

    def test_lanes_are_the_workers_and_not_the_work(self):
        files = self.task(
            """(define (domain d) (:types cook loaf)
                 (:predicates (idle ?c - cook) (raw ?l - loaf) (kneaded ?l - loaf) (sold ?l - loaf))
                 (:durative-action knead :parameters (?c - cook ?l - loaf) :duration (= ?duration 5)
                   :condition (at start (and (idle ?c) (raw ?l)))
                   :effect (and (at start (and (not (idle ?c)) (not (raw ?l)))) (at end (and (idle ?c) (kneaded ?l)))))
                 (:action sell :parameters (?l - loaf) :precondition (kneaded ?l)
                   :effect (and (sold ?l) (not (kneaded ?l)))))""",
            "(define (problem p) (:domain d) (:objects ann - cook rye - loaf) (:init (idle ann) (raw rye)) (:goal (sold rye)))")
        chart = support.answer("chart (knead ann rye) (sell rye)", *files)
        self.assertEqual({lane["name"]: [bar["operator"] for bar in lane["bars"]] for lane in chart["lanes"]},
                         {"ann": ["(knead ann rye)"], "rye": ["(sell rye)"]})

    def test_text_fits_the_page(self):
        lines = support.output(*PHARMACY, "-c", f"chart {FASTEST}").splitlines()
        self.assertLessEqual(max(map(len, lines)), 80)
        self.assertRegex(lines[1], r"^tortoise \[roll dock pharmacy-+\] +\[collect d\w*\]\[roll pharmacy nursery=*\]\[deli\w*\]$")

    def test_a_running_action_has_no_end_and_there_is_no_path_yet(self):
        chart = support.answer(["step (roll tortoise dock pharmacy)", "chart"], *PHARMACY)
        self.assertEqual((chart["lanes"][0]["bars"][0]["end"], chart["makespan"], chart["complete"], chart["critical_path"]),
                         (None, "4", False, []))

    def test_the_page_has_the_chart(self):
        page = self.folder / "page.html"
        support.output(*PHARMACY, "-c", f"export html {page}")
        figure = ElementTree.fromstring(re.search(r"<figure id=schedule>.*?(<svg xmlns.*?</svg>)", page.read_text(), re.S)[1])
        self.assertLessEqual({"hare", "tortoise"}, {text.strip() for text in figure.itertext()})

    def test_it_needs_time(self):
        self.assertIn("needs durative actions", support.answer("chart", "-e", "island", status=2)["error"])
