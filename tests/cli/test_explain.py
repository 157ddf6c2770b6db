"""why, refusals, goals and the order of landmarks, with every engine setting."""

import support

ENGINES = ("auto", "sat", "ddnnf")

# From the hut to the summit by the ridge, or one step longer by the lake and the forest. The gorge
# has no way out, and nothing leads to the cave.
DOMAIN = """
(define (domain hike)
  (:requirements :adl :derived-predicates :action-costs)
  (:types spot)
  (:constants hut summit - spot)
  (:predicates (in ?s - spot) (trail ?a ?b - spot) (view ?s - spot) (photo ?s - spot) (fed)
               (echo) (famous) (dark ?s - spot) (explorer))
  (:functions (total-cost) (fare ?s - spot))
  (:derived (explorer) (exists (?s - spot) (and (dark ?s) (photo ?s))))
  (:action go :parameters (?a ?b - spot)
    :precondition (and (in ?a) (trail ?a ?b)) :effect (and (not (in ?a)) (in ?b)))
  (:action snap :parameters (?s - spot)
    :precondition (and (in ?s) (or (view ?s) (dark ?s)) (not (photo ?s)))
    :effect (and (photo ?s) (when (explorer) (famous))))
  (:action eat :precondition (and (in hut) (not (fed))) :effect (fed))
  (:action rest :parameters (?s - spot) :precondition (in ?s) :effect (in ?s))
  (:action shout :precondition (and (in hut) (in summit)) :effect (echo)))
"""
PROBLEM = """
(define (problem day) (:domain hike)
  (:objects ridge lake forest gorge cave - spot)
  (:init (in hut) (view summit) (view lake) (dark cave)
         (trail hut ridge) (trail ridge summit) (trail hut lake) (trail lake forest)
         (trail forest summit) (trail ridge gorge))
  (:goal (and (in summit) (photo summit))))
"""
SAS = """begin_version
3
end_version
begin_metric
0
end_metric
1
begin_variable
var0
-1
3
Atom lamp(off)
Atom lamp(on)
Atom lamp(broken)
end_variable
0
begin_state
0
end_state
begin_goal
1
0 1
end_goal
2
begin_operator
turn on
0
1
0 0 0 1
1
end_operator
begin_operator
turn broken
0
1
0 0 0 2
1
end_operator
0
"""
EVIDENCE = ("reason", "status", "finished", "causes", "goals", "conflict", "conflict_numbers",
            "shortest", "needed_horizon", "with", "without", "achievable", "conflicts", "rows",
            "patterns", "every_plan", "why")


class Hike(support.TestCase):
    def ask(self, lines, horizon=4, status=0, problem=PROBLEM, domain=DOMAIN):
        """The last answer, whose evidence must be the same from every engine."""
        task = self.task(domain, problem)
        answers = [support.answer(lines, "-H", horizon, "--engine", engine, *task, status=status)
                   for engine in ENGINES]
        for other in answers[1:]:
            self.assertEqual(*({key: a.get(key) for key in EVIDENCE} for a in (answers[0], other)))
        return answers[0]

    def expect(self, lines, horizon=4, status=0, problem=PROBLEM, **keys):
        answer = self.ask(lines, horizon, status, problem)
        self.assertEqual({key: answer.get(key) for key in keys}, keys)
        return answer


class Never(Hike):
    def test_idle(self):
        self.expect("why (rest hut)", reason="idle")
        self.expect("why (rest *)", reason="idle")

    def test_static(self):
        self.expect("why (go hut summit)", reason="static", causes=["(trail hut summit)"])
        self.expect("why (snap ridge)", reason="static")

    def test_chain_through_effect_conditions_rules_and_quantifiers(self):
        why = self.expect("why (famous)", reason="unreachable", causes=["(trail * cave)"])
        self.assertEqual([link["text"].split(" would")[0] for link in why["chain"][:-1]],
                         ["(famous)", "(explorer)", "(photo cave)", "(in cave)"])
        self.assertEqual([link["line"] for link in why["chain"][:-1]], [14, 9, 13, 11])

    def test_removed_atom_inside_a_query(self):
        self.expect("why (fed) before (in cave)", reason="unreachable", causes=["(trail * cave)"])

    def test_preconditions_that_exclude_each_other(self):
        for atom in ("(shout)", "(echo)"):
            self.expect(f"why {atom}", reason="unreachable", causes=["(in hut)", "(in summit)"])

    def test_cost_without_a_value(self):
        domain = DOMAIN.replace(":effect (fed)", ":effect (and (fed) (increase (total-cost) (fare hut)))")
        self.assertEqual(self.ask("why eat", domain=domain)["causes"], ["a value for (fare hut)"])

    def test_dead_end(self):
        self.expect("why (go ridge gorge)", reason="dead_end", goals=["(photo summit)"], finished=True)

    def test_longer_horizon(self):
        self.expect("why (photo lake)", reason="horizon", shortest=5, needed_horizon=5)
        self.expect("why length = 6", reason="horizon", needed_horizon=6)
        self.expect("why length = 7", reason="unreachable")

    def test_longer_horizon_counts_the_route(self):
        self.expect(["require eat", "why (photo lake)"], reason="horizon", shortest=5,
                    needed_horizon=6)
        self.expect(["forbid (in lake)", "why (photo lake)"], reason="horizon", shortest=5,
                    needed_horizon=None)

    def test_route(self):
        self.expect(["require (photo summit)", "require eat", "why (in lake)"], reason="route",
                    conflict=["(eat)"], conflict_numbers=[2], needed_horizon=5)

    def test_unsolvable_task(self):
        self.expect("why eat", problem=PROBLEM.replace("(photo summit)", "(famous)"),
                    reason="no_plan")


class Brave(Hike):
    def test_landmark_of_one_goal(self):
        self.expect("why (snap summit)", reason="forced", goals=["(photo summit)"], conflict=[])

    def test_landmark_of_a_goal_and_an_entry(self):
        self.expect(["require (photo summit)", "forbid (in ridge)", "why (go hut lake)"],
                    reason="forced", goals=["(photo summit)"], conflict=["!(in ridge)"])

    def test_landmark_of_the_horizon(self):
        self.expect("why (in ridge)", horizon=3, reason="forced", needed_horizon=4)

    def test_initial_fact_needs_no_goal(self):
        self.expect("why (in hut)", reason="forced", goals=[], conflict=[])

    def test_summary_names_what_forces_it(self):
        for query, force in (("length < 4", "the horizon forces it"),
                             ("(in hut)@0", "it holds whatever is done"),
                             ("(in ridge)", "the goal forces it within this horizon")):
            self.assertEqual(self.ask(f"why {query}", 3)["summary"],
                             f"{query} is in every plan: {force}.")

    def test_facet(self):
        why = self.ask("why (in lake)")
        self.assertEqual(why["status"], "facet")
        self.assertEqual([(step["operator"], step["in"]) for step in why["differences"]], [
            ("(go hut lake)", "with"), ("(go lake forest)", "with"), ("(go forest summit)", "with"),
            ("(go hut ridge)", "without"), ("(go ridge summit)", "without"),
            ("(snap summit)", "both")])


class WholeSpace(Hike):
    def test_plans(self):
        self.expect("why", reason="solvable")

    def test_short_horizon(self):
        self.expect("why", horizon=1, reason="horizon", shortest=3)

    def test_exclusive_goals(self):
        problem = PROBLEM.replace("(photo summit)", "(fed) (in gorge)")
        for horizon in (4, "+0"):
            self.expect("why", horizon, problem=problem, reason="exclusive",
                        goals=["(in summit)", "(in gorge)"], finished=True)

    def test_goal_that_grounding_kept(self):
        self.expect("why", problem=PROBLEM.replace("(photo summit)", "(echo)"),
                    reason="unreachable", goals=["(echo)"], causes=["(in hut)", "(in summit)"])

    def test_goal_sets_under_a_route(self):
        problem = PROBLEM.replace("(photo summit)", "(fed) (photo lake) (fed)")
        self.expect("goals", 3, problem=problem,
                    achievable=[["(in summit)", "(fed)"], ["(fed)", "(photo lake)"]],
                    conflicts=[["(in summit)", "(photo lake)"]])
        self.expect(["require eat", "goals"], achievable=[["(in summit)", "(photo summit)"]],
                    conflicts=[])


class Goals(support.TestCase):
    def lamps(self, count, goal):
        """Lamps are lit two at a time."""
        return self.task("""
            (define (domain lamps) (:requirements :adl) (:predicates (lit ?l))
              (:action light :parameters (?a ?b)
                :precondition (and (not (= ?a ?b)) (not (lit ?a)) (not (lit ?b)))
                :effect (and (lit ?a) (lit ?b))))""", f"""
            (define (problem all) (:domain lamps)
              (:objects {" ".join(f"l{i}" for i in range(count))}) (:init) (:goal {goal}))""")

    def test_horizon_is_a_bound(self):
        self.assertIn("together within 3 steps:",
                      support.output("-c", "goals", "-H", 3, *self.lamps(2, "(lit l0)")))

    def test_empty_goal(self):
        self.assertEqual(support.output("-c", "goals", *self.lamps(2, "(and)")),
                         "The goal is empty, so every sequence of steps reaches it.\n")

    def test_longer_horizon_is_advised_only_if_it_may_help(self):
        for count, hopeless in ((3, True), (4, False)):
            text = support.output("-c", "goals", "-H", 0, *self.lamps(count, "(forall (?l) (lit ?l))"))
            self.assertEqual(("no plan of any length" in text, "`horizon N`" in text),
                             (hopeless, not hopeless))

    def test_quantified_goal_is_taken_apart(self):
        why, goals = support.answers(["why", "goals"], *self.lamps(3, "(forall (?l) (lit ?l))"))
        self.assertEqual(why["causes"], ["(lit l0)", "(lit l1)", "(lit l2)"])
        self.assertEqual((bool(why["suspects"]), goals["solvable"]), (True, False))

    def test_limit_on_sets(self):
        """One step reaches any one of 141 goals: 141 maximal sets and 9,870 conflicts."""
        names = [f"l{i}" for i in range(141)]
        task = self.task("""
            (define (domain lamps) (:predicates (lit ?l))
              (:action light :parameters (?l) :effect (lit ?l)))""", f"""
            (define (problem all) (:domain lamps) (:objects {" ".join(names)}) (:init)
              (:goal (and {" ".join(f"(lit {name})" for name in names)})))""")
        result = support.run("-c", "goals", "-H", 1, "--engine", "sat", *task)
        self.assertEqual((result.returncode, result.stdout), (3, ""))
        self.assertIn("not finished: the goals form more than 10000 sets", result.stderr)


class Refusals(Hike):
    def test_entries_that_conflict_only_together(self):
        route = ["require eat", "require (photo summit)", "require length <= 4"]
        self.expect([*route, "require (in lake)"], 6, 1, conflict=["(eat)", "length <= 4"],
                    conflict_numbers=[1, 3])

    def test_entry_that_fails_alone(self):
        refusal = self.expect(["require eat", "require (in gorge)"], status=1, conflict=[])
        self.assertEqual(refusal["why"]["reason"], "dead_end")

    def test_step_names_its_missing_precondition(self):
        refusal = self.expect(["step (go hut ridge)", "step eat"], status=1, conflict=[])
        self.assertIn("(in hut) was made false by step 1", " ".join(refusal["why"]["details"]))

    def test_one_of_several_steps(self):
        self.expect("step eat (go ridge summit)", status=1, refused="(go ridge summit)@2",
                    conflict=["(eat)@1"], conflict_numbers=[None])

    def test_horizon(self):
        refusal = self.expect(["require (in summit)", "require eat", "horizon 3"], status=1,
                              conflict=["(eat)"])
        self.assertEqual(refusal["why"]["needed_horizon"], 4)


class Landmarks(Hike):
    def rows(self, lines):
        return [(row["atom"], row["earliest"], row["latest"], row["after"], row["by_route"])
                for row in self.ask(lines, 5)["rows"]]

    def test_order(self):
        self.assertEqual(self.rows(["require (in ridge)", "landmarks --order"]), [
            ("(go hut ridge)", 1, 2, [], True),
            ("(go ridge summit)", 2, 3, ["(go hut ridge)"], True),
            ("(snap summit)", 3, 4, ["(go ridge summit)"], False)])

    def test_order_of_facts(self):
        self.assertEqual(self.rows("landmarks --order --facts"), [
            ("(in summit)", 2, 4, [], False), ("(photo summit)", 3, 5, ["(in summit)"], False)])

    def test_patterns(self):
        self.expect("landmarks --some", atoms=["(snap summit)"],
                    patterns=["(go * summit)", "(go hut *)"])
        self.expect("landmarks --some (go hut *)", every_plan=True, patterns=["(go hut *)"])
        self.expect("landmarks --some (go lake *)", every_plan=False, patterns=[])

    def test_sets_of_facts(self):
        self.expect("landmarks --some --facts", patterns=[], sets=[["(in forest)", "(in ridge)"]])

    def test_the_ridge_is_a_landmark_only_of_the_shortest_plans(self):
        ridge, summit, _ = self.ask("landmarks --order --facts", 3)["rows"]
        self.assertEqual((ridge["atom"], ridge["any_length"], ridge["without"]), ("(in ridge)", False, 4))
        self.assertEqual((summit["any_length"], summit["first_achievers"], summit["needs"]),
                         (True, ["(go ridge summit)"], ["(in ridge)"]))

    def test_any_length_ignores_the_horizon_and_keeps_the_route(self):
        self.assertEqual(self.ask("landmarks --any-length", 1)["atoms"], ["(snap summit)"])
        self.expect(["forbid (in lake)", "landmarks --any-length --facts in"], atoms=["(in ridge)", "(in summit)"])
        self.expect(["step --anyway (go hut ridge) (go ridge gorge)", "landmarks --any-length"], any_plan=False, atoms=[])


class WithoutModel(support.TestCase):
    def test_sas(self):
        dead_end, absent, lint = support.answers(["why (turn broken)", "why (turn off)", "lint"],
                                                 "-H", 2, self.write("lamp.sas", SAS))
        self.assertEqual((dead_end["reason"], dead_end["goals"]), ("dead_end", ["(lamp on)"]))
        self.assertEqual((absent["reason"], absent["chain"]), ("unreachable", []))
        self.assertEqual(lint["actions"], [{"action": "turn", "operators": 2, "used": "all"}])
        plan = self.write("plan", "(turn broken)\n(turn on)\n")
        check = support.answer(f"check {plan}", self.folder / "lamp.sas", status=1)
        self.assertEqual((check["failed_step"], check["missing"]), (2, ["(lamp off)"]))


class BoundedEffort(support.TestCase):
    """Lamps are switched in pairs, so an odd number is never lit, which no invariant shows. The
    wiring is irregular, as symmetry would leave few states to visit."""

    def setUp(self):
        super().setUp()
        lamps = [f"l{i}" for i in range(25)]
        wires = " ".join(f"(wired l{i} l{(i * i + step) % 25})" for i in range(25) for step in (1, 2, 4, 7))
        self.lamps = self.task("""
            (define (domain lamps) (:requirements :adl) (:predicates (lit ?l) (wired ?a ?b))
              (:action light :parameters (?a ?b)
                :precondition (and (wired ?a ?b) (not (= ?a ?b)) (not (lit ?a)) (not (lit ?b)))
                :effect (and (lit ?a) (lit ?b))))""", f"""
            (define (problem all) (:domain lamps) (:objects {" ".join(lamps)}) (:init {wires})
              (:goal (and {" ".join(f"(lit {lamp})" for lamp in lamps)})))""")

    def test_what_is_not_settled_says_so(self):
        why = support.answer("why --effort 0", *self.lamps)
        self.assertEqual((why["reason"], why["finished"]), ("unsettled", False))
        self.assertGreaterEqual(why["searched_to"], 1)

    def test_lint_ends(self):
        lint = support.answer("lint --effort 0", *self.lamps)
        self.assertEqual((lint["finished"], lint["actions"][0]["used"]), (False, "unknown"))
