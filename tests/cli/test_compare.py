"""compare, and what reload says first."""

import support

DOMAIN = """(define (domain walk) (:requirements :adl :action-costs)
  (:types place walker) (:predicates (at ?w - walker ?p - place) (road ?a ?b - place))
  (:functions (total-cost))
  (:action go :parameters (?w - walker ?a ?b - place)
    :precondition (and (at ?w ?a) (road ?a ?b))
    :effect (and (not (at ?w ?a)) (at ?w ?b) (increase (total-cost) 2))))
"""
PROBLEM = """(define (problem stroll) (:domain walk) (:objects ann - walker home park shop - place)
  (:init (at ann home) (road home park) (road park shop) (road home home))
  (:goal (at ann shop)))
"""
SHORTCUT = PROBLEM.replace("(road home home)", "(road home home) (road home shop)")
NO_WAY = PROBLEM.replace("(road park shop)", "")
PLAN = ["(go ann home park)", "(go ann park shop)"]
WELL = """(define (domain well) (:requirements :fluents) (:functions (water))
  (:action draw :effect (increase (water) 2))
  (:action pour :precondition (>= (water) 2) :effect (decrease (water) 2)))
(define (problem p) (:domain well) (:init (= (water) 0)) (:goal (>= (water) 4)))
"""
KEYS = ("both", "only_here", "only_there", "witness_here", "witness_there")


def priced(problem: str) -> str:
    return problem.replace("(:goal", "(:metric minimize (total-cost)) (:goal")


def figures(answer: support.Answer) -> tuple:
    return tuple(answer.get(key, "undecided") for key in KEYS)


class Comparing(support.TestCase):
    def line(self, *texts: str) -> str:
        paths = (self.write(f"other {number}.txt", text) for number, text in enumerate(texts))
        return "compare " + " ".join(f"'{path}'" for path in paths)

    def compare(self, *texts: str, here: tuple = (DOMAIN, PROBLEM), options: tuple = (), status: int = 0):
        return support.answer(self.line(*texts), *self.task(*here), *options, status=status)

    def text(self, *texts: str, here: tuple = (DOMAIN, PROBLEM)) -> str:
        return support.output("-c", self.line(*texts), *self.task(*here))

    def test_files_are_told_apart_by_their_text(self):
        wanted = ("1", "0", "1", None, ["(go ann home shop)"])
        for texts in ([SHORTCUT], [DOMAIN, SHORTCUT], [SHORTCUT, DOMAIN], [DOMAIN + SHORTCUT]):
            self.assertEqual(figures(self.compare(*texts)), wanted)
        whole = self.write("whole.pddl", DOMAIN + PROBLEM)
        self.assertEqual(figures(support.answer(self.line(SHORTCUT), whole)), wanted)
        flying = DOMAIN.replace(" (road ?a ?b))\n    :effect", ")\n    :effect")
        self.assertEqual(figures(support.answer(self.line(flying), whole)), wanted)

    def test_the_half_that_is_not_given_is_as_it_was_read(self):
        domain, problem = self.task(DOMAIN, PROBLEM)
        with support.Conversation(domain, problem) as conversation:
            conversation.ask("count")
            domain.write_text("(")
            problem.write_text(SHORTCUT)
            self.assertEqual(conversation.ask(f"compare {problem}")["only_there"], "1")

    def test_a_refusal_has_its_step_reason_and_place(self):
        refusal = self.compare(NO_WAY)["here"]["refusal"]
        self.assertEqual((refusal["failed_step"], refusal["missing"], refusal["line"]), (2, ["(road park shop)"], 4))
        self.assertIn("There, step 2, (go ann park shop), cannot be taken [domain.pddl:4]:\n"
                      "  (road park shop) is lacking", self.text(NO_WAY))

    def test_a_missed_goal_and_a_broken_constraint_are_named(self):
        refusal = self.compare(PROBLEM.replace("(:goal (at ann shop))", "(:goal (at ann park))"))["here"]["refusal"]
        self.assertEqual((refusal["failed_step"], refusal["missing"]), (None, ["(at ann park)"]))
        barred = SHORTCUT.replace("(:goal", "(:constraints (always (not (at ann park)))) (:goal")
        answer = self.compare(barred)
        self.assertEqual(figures(answer), ("0", "1", "1", PLAN, ["(go ann home shop)"]))
        self.assertEqual(answer["here"]["refusal"]["broken_constraints"], ["(always (not (at ann park)))"])

    def test_without_a_plan_here_the_horizon_counts_from_the_other_task(self):
        answer = self.compare(PROBLEM, here=(DOMAIN, NO_WAY), options=("-H", "+1"))
        self.assertEqual((answer["horizon"], answer["horizon_from"]), (3, "there"))
        self.assertEqual(figures(answer), ("0", "0", "1", None, PLAN))
        self.assertEqual(self.compare(PROBLEM, here=(DOMAIN, NO_WAY), options=("-H", 1))["only_there"], "0")
        self.assertIn("Neither task has a plan.", self.text(NO_WAY, here=(DOMAIN, NO_WAY)))

    def test_a_step_that_is_idle_in_only_one_task_is_kept_in_both(self):
        self.assertEqual(figures(self.compare(DOMAIN, options=("-H", 3))), ("1", "0", "0", None, None))
        tracks = DOMAIN.replace("(road ?a ?b - place)", "(road ?a ?b - place) (been ?p - place)")
        tracks = tracks.replace("(at ?w ?b)", "(at ?w ?b) (been ?b)")
        for here, there in ((DOMAIN, tracks), (tracks, DOMAIN)):
            answer = self.compare(there, here=(here, PROBLEM), options=("-H", 3))
            self.assertEqual((*figures(answer), answer["idle_kept"]), ("2", "0", "0", None, None, 1))

    def test_names_that_do_not_match_are_listed(self):
        answer = self.compare(DOMAIN.replace("action go", "action walk"), PROBLEM.replace("park", "wood"))
        self.assertEqual([answer[side][key] for side in ("here", "there") for key in ("own_actions", "own_objects")],
                         [["go"], ["park"], ["walk"], ["wood"]])
        self.assertEqual(answer["here"]["refusal"]["failed_step"], 1)
        for parameters, sentence in (("?a ?b - place ?w - walker", "has the type walker here and place there"),
                                     ("?w ?v - walker ?a ?b - place", "has 3 parameters here and 4 there")):
            self.assertIn(sentence, self.text(DOMAIN.replace("?w - walker ?a ?b - place", parameters)))

    def test_other_predicates_need_their_own_problem(self):
        domain, problem = (text.replace("(at ", "(stands ") for text in (DOMAIN, PROBLEM))
        self.assertEqual(figures(self.compare(domain, problem)), ("1", "0", "0", None, None))
        self.assertRegex(self.compare(domain, status=2)["error"], r"(?s)problem.pddl:2:\d+: .*give both files")
        self.assertIn("usage", self.compare(domain, problem, problem, status=2)["error"])

    def test_costs(self):
        here = (DOMAIN, priced(PROBLEM))
        self.assertEqual(self.compare(priced(SHORTCUT), here=here)["costs"], "same")
        answer = self.compare(DOMAIN.replace("cost) 2", "cost) 2.5"), here=here)
        self.assertEqual(figures(answer), ("1", "0", "0", None, None))
        self.assertEqual((answer["costs"], answer["cost_example"]), ("differ", {"plan": PLAN, "here": "4", "there": "5"}))

    def test_the_route_and_a_cost_bound_are_said_to_play_no_part(self):
        files = self.task(DOMAIN, priced(SHORTCUT))
        lines = ("forbid (at ann park)", self.line(priced(PROBLEM)))
        self.assertEqual(support.answer(lines, *files, "-H", 2, "--max-cost", 2)["both"], "1")
        self.assertRegex(support.output(*support.commands(*lines), *files, "--max-cost", 2),
                         "The route plays no part.*\nThe cost bound plays no part")

    def test_a_search_that_cannot_end_is_undecided(self):
        well = self.write("well.pddl", WELL)
        line = self.line(WELL.replace("(>= (water) 2)", "(>= (water) 1)")) + " --so-far 0.2"
        answer = support.answer(line, well)
        self.assertEqual((answer["finished"], figures(answer)[3:]), (False, ("undecided", "undecided")))
        self.assertEqual(support.answer(line.replace("--so-far 0.2", "--effort 0"), well)["finished"], False)
        self.assertIn("It is undecided whether", support.output("-c", line, well))

    def test_equal_models_need_no_search(self):
        answer = support.answer(self.line(WELL.replace("water", "level")), self.write("well.pddl", WELL), "-H", 4)
        self.assertEqual(figures(answer), ("6", "0", "0", None, None))

    def test_sas_files(self):
        ferry = support.SOURCE / "tests" / "fuzz" / "seeds" / "sas" / "ferry.sas"
        count = support.answer("count", ferry)["count"]
        self.assertEqual(figures(support.answer(f"compare {ferry}", ferry)), (count, "0", "0", None, None))
        answer = support.answer(f"compare {ferry}", *self.task(DOMAIN, PROBLEM))
        self.assertEqual((answer["both"], answer["witness_here"]), ("0", PLAN))
        self.assertTrue(answer["here"]["refusal"]["reasons"] and answer["there"]["refusal"]["reasons"])


class Reloading(support.TestCase):
    def test_it_leads_with_solvability_length_and_cost(self):
        domain, problem = self.task(DOMAIN, priced(PROBLEM))
        with support.Conversation(domain, problem, "-H", 1) as conversation:
            conversation.ask("count")
            problem.write_text(priced(SHORTCUT))
            answer = conversation.ask("reload")
            self.assertEqual(list(answer)[2:4], ["before", "after"])
            self.assertEqual([(each["solvable"], each["shortest"], each["cheapest"])
                              for each in (answer["before"], answer["after"])], [(True, 2, "4"), (True, 1, "2")])
            problem.write_text(NO_WAY)
            self.assertEqual(conversation.ask("reload")["after"],
                             {"solvable": False, "shortest": None, "cheapest": None, "has_costs": True})
