"""Each finding of lint, from one change to a model that has none."""

import support

MODEL = """
(define (domain library)
  (:requirements :adl)
  (:types book shelf)
  (:predicates (on ?b - book ?s - shelf) (held ?b - book) (near ?s - shelf) (aisle ?a ?b - shelf)
               (read ?b - book))
  (:action go :parameters (?a ?b - shelf)
    :precondition (and (near ?a) (aisle ?a ?b)) :effect (and (not (near ?a)) (near ?b)))
  (:action pull :parameters (?b - book ?s - shelf)
    :precondition (and (near ?s) (on ?b ?s)) :effect (and (not (on ?b ?s)) (held ?b)))
  (:action put :parameters (?b - book ?s - shelf)
    :precondition (and (near ?s) (held ?b)) :effect (and (not (held ?b)) (on ?b ?s)))
  (:action study :parameters (?b - book) :precondition (held ?b) :effect (read ?b)))
(define (problem visit) (:domain library)
  (:objects atlas - book low mid top - shelf)
  (:init (near low) (on atlas mid) (aisle low mid) (aisle mid low) (aisle mid top) (aisle top mid))
  (:goal (read atlas)))
"""


class Lint(support.TestCase):
    def test_a_task_without_a_plan_is_reported_also_where_the_proof_takes_a_search(self):
        files = self.task("""(define (domain d) (:functions (x) (y))
                               (:action right :precondition (< (x) 600) :effect (increase (x) 2))
                               (:action up :precondition (< (y) 600) :effect (increase (y) 2)))""",
                          "(define (problem p) (:domain d) (:init (= (x) 0) (= (y) 0)) (:goal (= (+ (x) (y)) 151)))")
        findings = support.answer("lint --strict", *files, status=1)["findings"]
        self.assertEqual([finding["kind"] for finding in findings], ["unreachable_goal"])

    def lint(self, *changes, command="lint"):
        model = MODEL
        for old, new in zip(changes[::2], changes[1::2]):
            self.assertEqual(model.count(old), 1, old)
            model = model.replace(old, new)
        return support.answer(command, "-H", 4, self.write("library.pddl", model))

    def findings(self, *changes):
        findings = self.lint(*changes)["findings"]
        for finding in findings:
            self.assertLessEqual({"file", "line", "column"}, set(finding))
        return [f"{f['severity']} {f['kind']} {f['subject']}" for f in findings]

    def with_action(self, action, *changes):
        return self.findings("(:action go", action + " (:action go", *changes)

    def test_sound_model(self):
        self.assertEqual(self.findings(), [])

    def test_use_follows_the_route(self):
        def use(*route):
            return [action["used"] for action in self.lint(command=[*route, "lint"])["actions"]]
        self.assertEqual(use(), ["all", "all", "some", "all"])
        self.assertEqual(use("forbid (put * *)"), ["all", "all", "none", "all"])

    def test_forgotten_deletes(self):
        for deleted, action in (("(near ?a)", "go"), ("(on ?b ?s)", "pull"), ("(held ?b)", "put")):
            self.assertEqual(self.findings(f"(not {deleted})", ""),
                             [f"warning forgotten_delete {action}"])

    def test_what_many_actions_do_is_the_design(self):
        def peeks(count):
            return self.with_action("".join(
                f"(:action peek{i} :parameters (?b - book ?s - shelf) :precondition (on ?b ?s)"
                " :effect (and (held ?b) (not (read ?b))))" for i in range(count)),
                "(not (held ?b))", "(not (held ?b)) (read ?b)")
        self.assertEqual(peeks(2), ["warning forgotten_delete peek0", "warning forgotten_delete peek1"])
        self.assertEqual(peeks(9), ["note forgotten_delete peek0"])

    def test_action_that_gives_up_something_else(self):
        self.assertEqual(self.with_action("(:action peek :parameters (?b - book ?s - shelf)"
                                          " :precondition (and (on ?b ?s) (read ?b))"
                                          " :effect (and (held ?b) (not (read ?b))))"),
                         ["note forgotten_delete peek"])

    def test_mirror_action_is_found_among_several(self):
        self.assertEqual(self.with_action(
            "(:action lend :parameters (?x - book ?s - shelf) :precondition (held ?x)"
            " :effect (and (not (held ?x)) (on ?x ?s)))",
            "(not (on ?b ?s))", "(not (read ?b))", "(not (held ?b))", "(not (held ?b)) (read ?b)"),
            ["warning forgotten_delete pull"])

    def test_facts_that_pile_up_on_purpose(self):
        self.assertEqual(self.findings("(not (near ?a))", "", "(:goal (read atlas))",
                                       "(:goal (and (read atlas) (near mid) (near top)))"), [])

    def test_position_that_is_not_required(self):
        self.assertEqual(self.findings("(near ?a) (aisle ?a ?b)", "(aisle ?a ?b)"),
                         ["warning unrequired_delete go"])
        self.assertEqual(self.findings("(near ?s) (held ?b)", "(near ?s)"),
                         ["warning unrequired_delete put"])

    def test_deletes_that_need_no_precondition(self):
        switch = ("(:action light :effect (and (lit) (not (dark))))"
                  "(:action dim :precondition (lit) :effect (and (dark) (not (lit))))"
                  "(:action forget :parameters (?b - book) :precondition (dark) :effect (not (read ?b)))")
        self.assertEqual(self.with_action(switch, "(:predicates", "(:predicates (lit) (dark)",
                                          "(:init", "(:init (dark)"), [])

    def test_add_and_delete(self):
        self.assertEqual(self.findings(":effect (read ?b)", ":effect (and (read ?b) (not (read ?b)))"),
                         ["warning add_and_delete study"])

    def test_move_on_the_spot(self):
        self.assertIn("note forgotten_inequality go", self.findings("(near ?a) (aisle ?a ?b)", "(near ?a)"))

    def test_one_way(self):
        self.assertEqual(self.findings("(:init", "(:init (aisle top low)"),
                         ["note one_way (aisle top low)"])

    def test_unused_declarations(self):
        self.assertEqual(self.findings("book shelf)", "book shelf lamp desk)", "atlas - book",
                                       "atlas - book bureau - desk", "(:predicates",
                                       "(:predicates (dusty)"),
                         ["note never_read dusty", "note unused_object bureau",
                          "note unused_type lamp"])
        self.assertEqual(self.findings("(?b - book)", "(?b - book ?s - shelf)"),
                         ["warning unused_parameter study"])

    def test_predicate_that_nothing_makes_true(self):
        self.assertEqual(self.with_action("(:action pay :precondition (fine) :effect (not (fine)))",
                                          "(:predicates", "(:predicates (fine)"),
                         ["note dead_action pay", "note never_true fine"])
        self.assertIn("warning never_true fine", self.findings(
            ":precondition (held ?b) :effect (read ?b)",
            ":precondition (fine) :effect (and (read ?b) (not (fine)))",
            "(:predicates", "(:predicates (fine)"))

    def test_actions_that_cannot_apply(self):
        self.assertEqual(self.with_action("(:action copy :parameters (?b - book ?s - shelf)"
                                          " :precondition (and (held ?b) (on ?b ?s)) :effect (read ?b))"),
                         ["note dead_action copy"])
        self.assertEqual(self.with_action("(:action stay :parameters (?s - shelf)"
                                          " :precondition (near ?s) :effect (near ?s))"),
                         ["warning idle_action stay"])

    def test_goals_that_hold_at_the_start(self):
        self.assertEqual(self.findings("(:init", "(:init (read atlas)"),
                         ["warning goal_at_start (read atlas)"])
        self.assertEqual(self.findings("(:goal (read atlas))", "(:goal (and (read atlas) (near low)))"),
                         ["note goal_at_start (near low)"])

    def test_text_shortens_a_long_run_of_one_kind(self):
        model = self.write("library.pddl", MODEL.replace("book shelf)", "book shelf a b c d e f g)"))
        text = support.output("-c", "lint", model)
        self.assertEqual(text.count("is never used"), 1)
        self.assertIn("and 6 more notes of this kind (unused_type)", text)
        self.assertEqual(support.output("-c", "lint --all", model).count("is never used"), 7)
