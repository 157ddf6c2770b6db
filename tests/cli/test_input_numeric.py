"""Numeric fluents, durative actions and trajectory constraints: what is read, shown and refused."""

import support

REQUIREMENTS = "(:requirements :adl :fluents :durative-actions :constraints :derived-predicates)"


class TestCase(support.TestCase):
    def files(self, actions, init="", goal="(done)", more="", functions="(x) (y) (spent)"):
        return self.task(
            f"(define (domain d) {REQUIREMENTS} (:types place) (:predicates (done) (p) (q))\n"
            f"(:functions {functions})\n{actions})",
            f"(define (problem p) (:domain d) (:init {init}) (:goal {goal})\n{more})")

    def refusal(self, *arguments, command="count", status=2):
        result = support.run(*arguments, "-c", command)
        self.assertEqual(result.returncode, status, result.stderr)
        return result.stderr


class Numbers(TestCase):
    def test_values_are_exact(self):
        files = self.files("(:action add :effect (increase (x) 0.1))"
                           "(:action third :effect (scale-down (x) 3))", "(= (x) 0)", "(= (x) 0.3)")
        self.assertEqual(support.answer("count !(third)", "-H", 4, *files)["count"], "1")
        state = support.answer(["step add", "step third", "state"], "-H", 9, *files[:1], self.write(
            "other.pddl", "(define (problem p) (:domain d) (:init (= (x) 0)) (:goal (> (x) 0)))"))
        self.assertEqual(state["values"], [{"fluent": "(x)", "value": "1/30", "before": "0.1"}])

    def test_a_comparison_past_the_horizon_is_not_called_unreachable(self):
        files = self.files("(:action add :effect (increase (x) 1))", "(= (x) 0)", "(> (x) 0)")
        self.assertEqual(support.answer("why (>= (x) 9)", "-H", 5, *files)["reason"], "horizon")

    def test_a_printed_value_can_be_typed_back(self):
        files = self.files("(:action third :effect (scale-down (x) 3))", "(= (x) 1)", "(> (x) 0)")
        self.assertEqual(support.answer("count (= (x) 1/9)@end", "-H", 5, *files)["count"], "1")
        self.assertEqual(support.answer("count (< (x) 1e-1)", "-H", 5, *files)["count"], "3")

    def test_static_comparisons_leave_a_classical_task(self):
        files = self.files("(:action yes :precondition (> (x) (y)) :effect (done))"
                           "(:action no :precondition (< (x) (y)) :effect (done))",
                           "(= (x) 2) (= (y) (- 1))")
        answers = support.answers(["brave", "exists (> (x) 1)", "exists (> (x) 2)"],
                                  "--engine", "sat", "-H", 1, *files)
        self.assertEqual(answers[0]["atoms"], ["(yes)"])
        self.assertEqual([answer["exists"] for answer in answers[1:]], [True, False])

    def test_sat_takes_fluents(self):
        options = ("--example", "jugs", "--engine", "sat")
        _, shortest, shorter = support.answers(["horizon +0", "exists", "exists (= (water big) 3)"], *options)
        self.assertEqual((shortest["exists"], shortest["engine"], shorter["exists"]), (True, "sat", False))

    def test_sat_and_its_export_say_why_they_cannot(self):
        files = self.files("(:action double :effect (scale-up (x) 2)) (:action add :effect (increase (x) 1))",
                           "(= (x) 1)", "(= (x) 3)")
        for command in ("exists (> (x) 9)", f"export cnf {self.folder / 'x.cnf'}"):
            refused = support.answer(command, "--engine", "sat", "-H", 30, *files, status=3)
            self.assertIn("too many or too long values", refused["error"])
        self.assertTrue(support.answer("exists (> (x) 2)", "-H", 4, "--engine", "sat", *files)["exists"])

    def test_a_value_that_outgrows_the_limit(self):
        files = self.files("(:action square :effect (scale-up (x) (x)))", "(= (x) 2)", "(> (x) 0)")
        self.assertEqual(support.answer("count", "-H", 11, *files)["count"], "12")
        self.assertIn("limit of 1000 digits", self.refusal("-H", 12, *files, status=3))
        commands = ["why (< (x) 0)", "count", "horizon 12", "count", "horizon 3", "count"]
        answers = support.answers(commands, "--keep-going", "-H", 2, *files, status=3)
        self.assertEqual((answers[0]["status"], answers[0]["finished"]), ("never", False))
        self.assertEqual([answer.get("count") for answer in answers[1::2]], ["3", None, "4"])

    def test_the_metric_is_the_cost_whatever_its_name(self):
        action = "(:action go :effect (and (done) (increase (x) 1) (increase (spent) (* 2 (x)))))"
        plan = self.write("plan", "(go) (go) (go)")
        for metric, cost in (("minimize (spent)", "12"), ("minimize (+ (spent) (* 0.5 total-time))",
                             "13.5"), ("maximize (- (spent))", "12"), ("maximize (spent)", "3")):
            with self.subTest(metric=metric):
                files = self.files(action, "(= (x) 1) (= (spent) 0)", more=f"(:metric {metric})")
                self.assertEqual(support.answer(f"check {plan}", "-H", 3, *files)["cost"], cost)
        self.assertIn("no action or goal reads 'spent'",
                      self.refusal("-H", 3, *files, command="count (> (spent) 1)"))

    def test_a_cost_is_rounded_only_once_and_for_showing(self):
        plan = self.write("plan", "(go) (go)")
        for amount, cost in (("(/ (x) 8)", "0.1875"), ("(/ (x) 3)", "0.5"), ("1/3", "0.666667"),
                             ("1e-9", "0.000000002")):
            with self.subTest(amount=amount):
                files = self.files(
                    f"(:action go :effect (and (done) (increase (x) 0.5) (increase (spent) {amount})))",
                    "(= (x) 0.5) (= (spent) 0)", more="(:metric minimize (spent))")
                self.assertEqual(support.answer(f"check {plan}", "-H", 2, *files)["cost"], cost)

    def test_thirds_add_up(self):
        files = self.files("(:action one :effect (and (p) (increase (spent) (/ 1 3))))"
                           "(:action two :precondition (p) :effect (and (done) (increase (spent) (/ 1 3))))"
                           "(:action both :effect (and (done) (increase (spent) (/ 2 3))))",
                           "(= (spent) 0)", more="(:metric minimize (spent))")
        for bound in ("+0", "2/3"):
            landmarks, count = support.answers(["landmarks", "count"], "--max-cost", bound, *files)
            self.assertEqual((landmarks["atoms"], count["count"]), ([], "2"))
        counts = support.answers(["count cost = 2/3", "count cost <= 0.666666", "count cost < 0.666667"],
                                 "-H", 2, *files)
        self.assertEqual([answer["count"] for answer in counts], ["2", "0", "2"])

    def test_costs_that_round_alike_get_more_places(self):
        files = self.files("(:action one :effect (and (done) (increase (spent) (/ 2 3))))"
                           "(:action two :effect (and (done) (increase (spent) 0.666667)))",
                           "(= (spent) 0)", more="(:metric minimize (spent))")
        self.assertEqual(support.answer("costs", *files)["costs"], {"0.6666667": "1", "0.666667": "1"})

    def test_costs_without_a_common_unit_are_refused_and_not_rounded(self):
        primes = (1009, 1013, 1019, 1021, 1031, 1033, 1039, 1049)
        files = self.files("".join(f"(:action go{prime} :effect (and (done) (increase (spent) (/ 1 {prime}))))"
                                   for prime in primes), "(= (spent) 0)", more="(:metric minimize (spent))")
        self.assertEqual(support.answer("count", "-H", 1, *files)["count"], "8")
        self.assertEqual(support.answer(f"check {self.write('plan', '(go1009)')}", *files)["cost"], "0.000991")
        for command in ("cheapest", "costs", "count cost <= 1/1021", "max-cost +0"):
            with self.subTest(command):
                self.assertIn("exact", self.refusal("-H", 1, *files, command=command, status=3))

    def test_an_undefined_comparison_is_neither_true_nor_false(self):
        for body, plans in ((":precondition (not (> (x) 2)) :effect (done)", "0"),
                            (":precondition (imply (> (x) 2) (q)) :effect (done)", "0"),
                            (":precondition (not (> (/ 1 (y)) 2)) :effect (done)", "0"),
                            (":precondition (or (p) (> (x) 2)) :effect (done)", "1"),
                            (":precondition (not (and (q) (> (x) 2))) :effect (done)", "1"),
                            (":effect (and (done) (when (> (x) 2) (q)))", "0"),
                            (":effect (and (done) (when (and (q) (> (x) 2)) (not (p))))", "1")):
            for other in ("", "(:action set :effect (and (assign (x) 1) (assign (y) 1) (q) (not (p))))"):
                with self.subTest(body=body, other=other):
                    files = self.files(f"(:action go {body}) {other}", "(p) (= (y) 0)")
                    self.assertEqual(support.answer("count", "-H", 1, *files)["count"], plans)
        files = self.files("(:action go :precondition (not (> (x) 2)) :effect (done))"
                           "(:action set :effect (assign (x) 1))")
        answer = support.answer(f"check {self.write('plan', '(go)')}", *files, status=1)
        self.assertIn("neither true nor false", answer["causes"][0]["text"])
        self.assertEqual(support.answer("count !(> (x) 2)@0", *files)["count"], "1")

    def test_steps_at_one_time_interfere_where_val_says_so(self):
        files = self.files("(:action add :effect (and (p) (increase (x) 1)))"
                           "(:action renew :effect (and (not (p)) (p)))"
                           "(:action use :precondition (> (x) 0) :effect (and (q) (increase (x) 1)))"
                           "(:action set :effect (assign (x) 1))", "(= (x) 1)", "(and)")
        for steps, interfere in (("add add", False), ("renew add", False), ("use add", False),
                                 ("add use", True), ("use use", True), ("add set", True)):
            with self.subTest(steps):
                plan = self.write("plan", "".join(f"0: ({step})\n" for step in steps.split()))
                self.assertEqual("interference" in support.answer(f"check {plan}", *files), interfere)

    def test_what_only_raises_a_maximised_metric_is_not_idle(self):
        files = self.files("(:action earn :effect (increase (spent) 1)) (:action go :effect (done))",
                           "(= (spent) 0)", more="(:metric maximize (spent))")
        self.assertEqual(support.answer("brave", "-H", 2, *files)["atoms"], ["(earn)", "(go)"])

    def test_a_cost_that_turns_negative(self):
        files = self.files("(:action go :effect (and (done) (decrease (x) 1) (increase (spent) (x))))",
                           "(= (x) 0) (= (spent) 0)", more="(:metric minimize (spent))")
        self.assertIn("cannot be negative",
                      self.refusal("-H", 3, *files, command="count cost < 5", status=3))

    def test_show_and_check_give_values(self):
        shown = support.answer("show (pour small big)", "--example", "jugs")
        self.assertEqual(sorted(shown["preconditions"]),
                         ["(<= (+ (water small) (water big)) 9)", "(> (water small) 0)"])
        self.assertEqual(sorted(shown["updates"]),
                         ["(assign (water small) 0)", "(increase (water big) (water small))"])
        plan = self.write("plan", "(fill big)\n(fill big)")
        self.assertIn("made false by step 1, (fill big); now (water big) is 9", " ".join(
            support.output("--example", "jugs", "-c", f"check {plan}", status=1).split()))

    def test_a_value_beyond_the_horizon_is_not_called_unreachable(self):
        files = self.files("(:action up :effect (increase (x) 1))", "(= (x) 0)", "(> (x) 0)")
        answer = support.answer("why (>= (x) 7)", "-H", 2, *files)
        self.assertEqual((answer["reason"], answer["shortest"]), ("horizon", 7))

    def test_a_forgotten_initial_value(self):
        result = support.run("-H", 1, "-c", "count", *self.files(
            "(:action go :effect (and (done) (increase (x) 1)))"))
        self.assertIn("gives no value to (x), so a step that needs it cannot", result.stderr)
        self.assertIn("0 plans", result.stdout)


def durative(name, condition, effect, duration="(= ?duration 2)"):
    return (f"(:durative-action {name} :parameters () :duration {duration}"
            f" :condition (and {condition}) :effect (and {effect}))\n")


class Durations(TestCase):
    TEA = ("--example", "tea", "--sequential")
    PLAN = ["(add-water)", "(add-water)", "(boil)", "(add-leaves mine)", "(add-leaves yours)",
            "(pour mine)", "(pour yours)", "(serve yours)", "(serve mine)"]

    def test_a_saved_route_keeps_the_option(self):
        files = self.files(durative("go", "", "(at end (done))"))
        self.assertEqual(support.answer("count", "-H", 2, *files)["count"], "1")
        route = self.folder / "saved"
        support.output("--sequential", "-H", 2, *files, "-c", f"save {route}")
        self.assertEqual(support.answer("count", "--resume", route)["count"], "2")

    def test_a_written_plan_has_times_and_reads_back(self):
        path = self.folder / "plan"
        steps = [f"step {step}" for step in self.PLAN]
        checked = support.answer([*steps, f"write {path}", f"check {path}"], *self.TEA)
        self.assertEqual((checked["valid"], checked["cost"]), (True, "8"))
        self.assertEqual(path.read_text().splitlines()[1:4],
                         ["0.510: (add-water) [0.500]", "1.020: (boil) [4.000]",
                          "5.030: (add-leaves mine) [0.250]"])

    def check(self, plan, duration="(= ?duration 2)", status=0):
        files = self.files(durative("begin", "", "(at end (p))", duration)
                           + durative("go", "(at start (p))", "(at end (done))")
                           + durative("wait", "", ""), more="(:metric minimize (total-time))")
        return support.answer(f"check {self.write('plan', plan)}", "--sequential", *files, status=status)

    def test_overlap_is_noticed_where_durations_are_left_out(self):
        self.assertEqual(self.check("0.0: (begin)\n0.5: (go)", status=1)["failed_time"], "0.500")
        self.assertTrue(self.check("0.0: (begin)\n2.1: (go)")["valid"])
        self.assertTrue(self.check("1. (begin)\n2. (go)")["valid"])

    def test_an_end_and_a_start_that_share_a_time_and_interfere(self):
        found = self.check("0: (begin) [2]\n2: (go) [2]")["interference"]
        self.assertEqual((found["first"]["end"], found["second"]["end"], found["atom"]), (True, False, "(p)"))

    def test_every_duration_in_the_file_counts(self):
        bounds = "(and (>= ?duration 1) (<= ?duration 9))"
        self.assertEqual(self.check("0: (begin) [5]\n5.1: (go) [2]", bounds)["cost"], "7")
        self.assertEqual(self.check("0: (wait) [7]", status=1)["failed_step"], 1)
        self.assertIn("plan:3:1: error", self.check("0: (begin)\n3: (go)\n[9]", status=2)["error"])
        for duration in ("-3", "", "2s", "two"):
            with self.subTest(duration):
                self.assertIn("plan:1:12: error: expected a duration",
                              self.check(f"0: (begin) [{duration}]\n3: (go) [2]", status=2)["error"])

    def test_logs_of_temporal_planners(self):
        rescheduled = ("Found new plan:\n0.01000000: (begin) [2.00000000]\n2.02000000: (go) [2.00000000]\n"
                       "Rescheduled Plan:\n0.02000000: (begin) [2.00000000]\n2.03000000: (go) [2.00000000]\n")
        self.assertEqual(self.check(rescheduled)["taken"], {"plan": 2, "plans": 2, "first_line": 5, "last_line": 6})
        rounded = " 0.0003: (BEGIN) [D:0.67; C:0.10]\n 0.6672: (GO) [D:2.00; C:0.10]\n"
        self.assertEqual(self.check(rounded, "(= ?duration (/ 2 3))")["cost"], "2.666667")

    def test_no_written_duration_is_zero(self):
        files = self.files(durative("go", "", "(at end (done))", "(and (>= ?duration 0) (<= ?duration 9))"))
        path = self.folder / "plan"
        checked = support.answer(["finish", f"write {path}", f"check {path}"], "--sequential", *files)
        self.assertEqual((path.read_text().splitlines()[0], checked["valid"]), ("0.000: (go) [0.005]", True))

    def test_a_lower_bound_below_zero_asks_for_nothing(self):
        for other in ("", "(:action up :effect (increase (x) 2))"):
            files = ("--sequential", *self.files(
                durative("go", "", "(at end (done))", "(and (>= ?duration (- (x) 2)) (<= ?duration 5))") + other,
                "(= (x) 1)"))
            count, check = support.answers(["count", f"check {self.write('plan', '0: (go) [1]')}"], *files)
            self.assertEqual((count["count"], check["cost"]), ("1", "1"))

    def test_a_bound_at_the_end(self):
        bound = "(at end (= ?duration (x)))"
        files = self.files(durative("go", "", "(at end (done))", bound), "(= (x) 3)")
        self.assertEqual(support.answer("show go", "--sequential", *files)["duration"], "3")
        files = self.files(durative("go", "", "(at start (increase (x) 1)) (at end (done))", bound), "(= (x) 3)")
        self.assertIn("own start changes what it reads", self.refusal("--sequential", *files))

    def test_a_wrong_duration_fails_its_step(self):
        plan = self.write("plan", "0: (add-water) [0.5]\n1: (boil) [4]\n")
        answer = support.answer(f"check {plan}", *self.TEA, status=1)
        self.assertEqual((answer["failed_step"], answer["missing"]), (2, ["(= ?duration 2.5)"]))

    def test_a_model_that_needs_overlap_gets_no_repair(self):
        files = self.files(durative("light", "", "(at start (p)) (at end (not (p)))")
                           + durative("mend", "(over all (p))", "(at end (done))"))
        result = support.run("--sequential", "-H", 3, *files, "-c", "count")
        self.assertIn("0 plans", result.stdout)
        self.assertNotIn("repair", support.answer("why", "--sequential", *files))

    def test_an_action_that_undoes_what_it_needs(self):
        files = ("--sequential", *self.files(durative(
            "go", "(over all (p))", "(at start (not (p))) (at end (done))"), "(p)"))
        answer = support.answer(f"check {self.write('plan', '(go)')}", *files, status=1)
        self.assertEqual(answer["missing"], ["(p)"])
        self.assertIn("own start makes it false", answer["causes"][0]["text"])
        for command in ("why", "lint"):
            self.assertIn("the start of go itself makes (p) false",
                          support.run(*files, "-c", command).stdout)

    def test_a_fact_that_holds_only_while_an_action_runs(self):
        files = self.files(durative("go", "", "(at start (p)) (at end (and (not (p)) (done)))"))
        self.assertIn("(p) holds only while go runs",
                      support.output("--sequential", *files, "-c", "why (p)"))

    def test_bounds_give_the_shortest_duration(self):
        bounds = "(and (>= ?duration 2) (>= ?duration (x)) (<= ?duration 9))"
        files = self.files(durative("go", "", "(at end (done))", bounds), "(= (x) 3)")
        self.assertEqual(support.answer("show go", "--sequential", *files)["duration"], "3")

    def test_only_what_changes_nothing_at_the_end_is_idle(self):
        files = self.files(
            durative("wait", "(at start (not (q)))", "(at start (q)) (at end (not (q)))")
            + durative("spoil", "(at start (p))", "(at start (p)) (at end (not (p)))"), "(p)", "(and)")
        self.assertEqual(support.answer("brave", "--sequential", "-H", 2, *files)["atoms"], ["(spoil)"])


class Constraints(TestCase):
    ACTIONS = ("(:action rush :effect (and (p) (done))) (:action prepare :effect (q))"
               "(:action finish :precondition (q) :effect (done))")

    def test_the_shortest_plan_keeps_them(self):
        files = self.files(self.ACTIONS, more="(:constraints (always (not (p))))")
        self.assertEqual(support.answer(["reset", "plans all"], *files)["plans"],
                         [["(prepare)", "(finish)"]])

    def test_check_and_why_name_the_one_in_the_way(self):
        files = self.files(self.ACTIONS, more="(:constraints (and (sometime (q)) (always (not (p)))))")
        plan = self.write("plan", "(prepare) (rush)")
        answer = support.answer(f"check {plan}", *files, status=1)
        self.assertEqual(answer["broken_constraints"], ["(always (not (p)))"])
        self.assertEqual(answer["causes"][0]["step"], 2)
        self.assertIn("(always (not (p)))", support.output(*files, "-c", "why (rush)"))

    def test_repair_names_the_one_that_alone_spoils_a_plan(self):
        files = self.files(self.ACTIONS, more="(:constraints (and (sometime (q)) (always (not (p)))))")
        answer = support.answer('repair --accept "(prepare) (rush)"', *files)
        self.assertEqual(answer["broken_constraints"], ["(always (not (p)))"])
        self.assertIn("the constraint (always (not (p))) was broken by step 2, (rush)",
                      answer["summary"])
        for flag in ('--accept "(finish)"', '--accept ""', '--reject "(prepare) (rush)"'):
            self.assertNotIn("broken_constraints", support.answer(f"repair {flag}", *files))


class Refusals(TestCase):
    def test_each_is_refused_once_and_by_its_name(self):
        located = {"functions": "(where) - place", "init": "(= (where) here)"}
        for expected, actions, options in (
            ("object fluents", "(:action a :precondition (= (where) (where)))", located),
            ("processes and events", "(:process a :effect (increase (x) (* #t 2)))", {}),
            ("timed literals whose time is no number", "", {"init": "(at noon (p))"}),
            ("preferences", "", {"more": "(:constraints (preference a (always (p))))"}),
            ("constraints with deadlines", "", {"more": "(:constraints (within 3 (p)))"}),
            ("nested trajectory", "", {"more": "(:constraints (always (sometime (p))))"}),
            ("continuous effects", durative("a", "", "(increase (x) (* #t 2))"), {}),
            ("must say when it holds", durative("a", "(p)", ""), {}),
            ("must say when it happens", durative("a", "", "(p)"), {}),
            ("has no duration", "(:durative-action a :effect (at end (p)))", {}),
            ("read later", durative("a", "", "(when (at end (p)) (at start (q)))"), {}),
            ("freely chosen durations",
             durative("a", "", "(at end (assign (x) ?duration))", "(<= ?duration 3)"), {}),
        ):
            with self.subTest(expected=expected):
                message = self.refusal("--sequential", *self.files(actions, **options))
                self.assertEqual(message.count("error:"), 1, message)
                self.assertIn(expected, message)

    def test_a_missing_section_is_one_error(self):
        message = self.refusal(*self.task(
            "(define (domain d) (:action a :precondition (p) :effect (and (q) (r))))",
            "(define (problem p) (:domain d) (:init (p)) (:goal (q)))"))
        self.assertEqual(message.count("error:"), 1, message)
        self.assertIn("has no '(:predicates ...)' section", message)
