"""Plans as planners print them, and other files from the field."""

import support

DOMAIN = """(define (domain boat) (:requirements :typing) (:types bank)
  (:predicates (at ?b - bank) (rest))
  (:action row :parameters (?a ?b - bank) :precondition (at ?a) :effect (and (not (at ?a)) (at ?b)))
  (:action rest :effect (rest)))"""
PROBLEM = """(define (problem p) (:domain boat) (:objects east isle west - bank)
  (:init (at east)) (:goal (and (at west) (rest))))"""
PLAN = ["(row east isle)", "(rest)", "(row isle west)"]

OUTPUTS = [
    "(row east isle)\n(rest)\n(row isle west)\n; cost = 3 (unit cost)\n",
    "( ROW  East\n isle ) (rest)\n\n; the rest of the plan\n(row isle west) \u037e a comment",
    "0.000: (row east isle) [1.000]\r\n1.001: (rest)  [D:1; C:1]\r\n2.002: (row isle west) [1])",
    "0.0025: (row isle west)\n0.002: (rest)\n1e-05: (row east isle)",
    "Plan:\n1. (row east, isle) # there\n2) (rest)\n3. (row isle west)",
    "STEP 0: row(east,isle) rest()\nSTEP 1: row(isle,west)\n3 actions in the plan.",
    "parsing 'boat' (domain)\n 3 into depth [1]\n\nfound a plan as follows\n\n"
    "step    0: ROW EAST ISLE\n  1: REST\n  2: ROW ISLE WEST\n  3: REACH-GOAL\n\ntime: 0.0 seconds",
    "[t=0.1s] Solution found!\nrow east isle (1)\nrest  (1)\nrow isle west (1)\n"
    "[t=0.1s] Plan length: 3 step(s).\nPeak memory: 9 KB",
    "Solved\n\nFound Plan:\n0.0: (row east isle)\n1.0: (rest)\n2.0: (row isle west)\nPlan-Length:3",
    "SequentialPlan:\n    row(east, isle)\n    rest\n    row(isle, west)",
    "[INFO] [12.5] searching\n[INFO] (row east isle)\n[INFO] (rest)\n[INFO] (row isle west)",
    '{"plans": [{"cost": 3, "actions": [\n"row east isle",\n"rest",\n"row isle west"]}]}',
    "['(row east isle)', '(rest)', '(row isle west)']",
    "plan = [row(east, isle),\n rest(),\n row(isle, west)]",
    "[('row', 'east', 'isle'), ('rest',), ('row', 'isle', 'west')]",
    '[["row", "east", "isle"], ["rest"], ["row", "isle", "west"]]',
    "[<Op (row east isle)>, <Op (rest)>, <Op (row isle west)>]",
    "\x1b[1;32m(row east isle)\x1b[0m\n(rest)\n\x1b[32m\x1b[K(row isle west)\x1b[m\n",
    "found plan as follows:\n\ntime step    0: ROW EAST ISLE\n                REST\n"
    "time step    1: ROW ISLE WEST\n\nnumber of actions tried: 4",
    "b (2.000 | 0.001)b (1.000 | 0.002)(G)\n; Plan found with metric 0.002\n0.000: (row east isle)  [0.001]\n"
    "0.001: (rest)  [0.001]\n0.002: (row isle west)  [0.001]\n(G)\n * All goal deadlines now no later than 0.002",
]


class Plans(support.TestCase):
    def answers(self, text, *commands, status=0):
        self.write("plan", text)
        return support.answers(commands, "-H", 4, *self.task(DOMAIN, PROBLEM), cwd=self.folder,
                               status=status)

    def test_the_plan_is_found_in_each_output(self):
        for text in OUTPUTS:
            with self.subTest(text=text):
                self.assertEqual(self.answers(text, "follow plan", "state")[1]["steps"], PLAN)

    def test_a_misspelt_step_is_never_skipped(self):
        for text in OUTPUTS:
            lower = text.lower()
            first, last = lower.index("row"), lower.rindex("row")
            for start, length in ((first, 3), (lower.index("rest"), 4), (last, 3)):
                misspelt = text[:start] + "xyzzy" + text[start + length:]
                with self.subTest(text=misspelt):
                    error = self.answers(misspelt, "check plan", status=2)[0]["error"]
                    self.assertIn("unknown action 'xyzzy'", error)

    def test_a_step_with_wrong_punctuation_is_never_skipped(self):
        for position in (0, 2):
            words = PLAN[position].strip("()")
            for form in ("{})", "({}", "[{}]", '"({})"', "{}:", "-1: ({})", "(({})", "({}))", "<{}>"):
                steps = [*PLAN[:position], form.format(words), *PLAN[position + 1:]]
                with self.subTest(steps=steps):
                    self.write("plan", "\n".join(steps))
                    result = support.run("-H", 4, "-c", "check plan", *self.task(DOMAIN, PROBLEM), cwd=self.folder)
                    self.assertRegex(result.stdout + result.stderr, f"is valid: 3 steps|plan:{position + 1}:\\d+: error")

    def test_a_piece_of_a_step_beside_the_plan_is_never_skipped(self):
        for line in ("rset)", "rwo nowhere)", "step1: (rest)", "2a: (row west east)", "Plan: (rest)"):
            for number, steps in ((1, [line, *PLAN]), (4, [*PLAN, line])):
                with self.subTest(steps=steps):
                    error = self.answers("\n".join(steps), "check plan", status=2)[0]["error"]
                    self.assertRegex(error, rf"^plan:{number}:\d+: error")
        mixed = b"\xef\xbb\xbf0: (rest)\n1: (row east west) ; caf\xe9\n"
        self.assertIn("plan:1:", self.answers(mixed, "check plan", status=2)[0]["error"])

    def test_a_step_in_a_comment_beside_the_plan_is_skipped(self):
        for mark in (";", "#", "%", "//"):
            with self.subTest(mark=mark):
                self.assertTrue(self.answers("\n".join([f"{mark} (rest)", *PLAN]), "check plan")[0]["valid"])

    def test_faults_within_a_plan(self):
        for text, expected in (
            ("(rest)\nand then the boat leaks (badly)\n(rest)", "plan:2:1: error: expected a step"),
            ("(rest)\n(row east\n", "plan:2:1: error: this step has no closing bracket"),
            ("(rest)\n ()", "plan:2:2: error: this step has no name"),
            ("2. (rest)\n1. (rest)", "plan:2:1: error: this step is numbered lower"),
            ("Search stopped without finding a solution.", "plan:1:1: error: no plan was found"),
        ):
            with self.subTest(text=text):
                self.assertIn(expected, self.answers(text, "check plan", status=2)[0]["error"])

    def test_time_stamps_decide_the_order(self):
        text = "0.0025: (row east isle)\n0.002: (row isle west)\n0.003: (rest)"
        answer = self.answers(text, "check plan", status=1)[0]
        self.assertEqual((answer["failed_step"], answer["line"]), (1, 2))

    def test_of_several_plans_it_says_which_it_took(self):
        log = ("row east isle (1)\nrest (1)\nrow isle west (1)\n[t=1s] Plan length: 3 step(s).\n"
               "row east west (1)\nrest (1)\n")
        last, first = self.answers(log, "check plan", "check --plan 1 plan")
        self.assertEqual(last["taken"], {"plan": 2, "plans": 2, "first_line": 5, "last_line": 6})
        self.assertEqual((last["length"], first["length"]), (2, 3))
        self.assertIn("this file has 2", self.answers(log, "check --plan 3 plan", status=2)[0]["error"])

    def test_planscope_reads_its_own_plans(self):
        for options in ((), ("--json",)):
            text = support.output(*options, "-H", 4, *self.task(DOMAIN, PROBLEM), "-c", "plans 3")
            answer = self.answers(text, "check plan")[0]
            self.assertEqual((answer["valid"], answer["taken"]["plan"], answer["taken"]["plans"]),
                             (True, 1, 3))

    def test_what_is_printed_can_be_typed_back(self):
        listings = self.answers("", "brave", "brave --facts --timed", "next")
        state = self.answers("", "step (rest)", "state")[1]
        atoms = [atom for listing in listings for atom in listing["atoms"]] + state["facts"]
        self.assertLessEqual({"op:(rest)", "fact:(rest)@1", "fact:(rest)"}, set(atoms))
        for answer in self.answers("", *(f"exists {atom}" for atom in atoms)):
            self.assertTrue(answer["exists"])


class Models(support.TestCase):
    def test_a_type_of_ones_own_called_object(self):
        domain = """(define (domain d) (:requirements :typing)
          (:types spot - thing object tool - spot thing - object) (:predicates (seen ?x))
          (:action see :parameters (?s - spot) :effect (seen ?s))
          (:action lift :parameters (?o - object) :effect (seen ?o)))"""
        problem = "(define (problem p) (:domain d) (:objects v - object t - tool) (:init) (:goal (and)))"
        self.assertEqual(support.answer("brave", "-H", 1, *self.task(domain, problem))["atoms"],
                         ["(lift v)", "(see t)", "(see v)"])

    def count(self, *edits, status=0):
        """What is said of the task with each (old, new) replacement."""
        domain, problem = DOMAIN, PROBLEM
        for old, new in edits:
            self.assertIn(old, domain + problem)
            domain, problem = domain.replace(old, new), problem.replace(old, new)
        result = support.run("-H", 2, "-c", "count", *self.task(domain, problem))
        self.assertEqual((result.returncode, result.stdout), (status, "" if status else "2 plans\n"), result.stderr)
        return result.stderr

    def test_declarations_that_other_planners_pass_over(self):
        for edit, warning in ((("(:predicates", "(:predicates (= ?a ?b)"), "'=' is built in"),
                              (("west - bank", "west - bank oar - tool"), "'tool' is not among the ':types'"),
                              (("(:init", "(:init (= (depth east) 3)"), "no function 'depth'")):
            with self.subTest(warning):
                self.assertIn(warning, self.count(edit))

    def test_slips_that_look_like_them_are_still_refused(self):
        self.assertIn("did you mean 'bank'", self.count(("west - bank", "west - bnak"), status=2))
        self.assertIn("did you mean 'depth'", self.count(
            ("(:action row", "(:functions (depth ?b - bank)) (:action row"),
            ("(:init", "(:init (= (detph east) 3)"), status=2))

    def test_a_template_is_named_and_a_comment_is_none(self):
        for tag in ("{{ places }}", "{% for p in places %}", "${places}"):
            with self.subTest(tag):
                self.assertRegex(self.count(("east isle", f"east {tag} isle"), status=2),
                                 r"problem.pddl:1:\d+: error: this file is a template")
        self.count(("(:init", "; {{ made by a template }}\n(:init"))

    def test_suggestions(self):
        self.assertNotIn("did you mean", self.count(("isle", "isle1"), ("(at east)", "(at isle8)"), status=2))
        self.assertIn("did you mean 'rested', which no condition reads", self.count(
            ("bank) (rest)", "bank) (rest) (rested)"), ("(at west) (rest)", "(at west) (rest) (restd)"), status=2))

    def test_equalities_in_the_initial_state(self):
        def run(equality):
            problem = PROBLEM.replace("(:init", f"(:init {equality}")
            return support.run("-H", 2, "-c", "count", *self.task(DOMAIN, problem))

        self.assertEqual(run("(= east east) (not (= east west))").stdout, "2 plans\n")
        self.assertIn("equal to itself and to no other", run("(= east west)").stderr)

    def test_the_translators_placeholders(self):
        def run(goal):
            return support.run("-H", 2, "-c", "count", self.write("task.sas", (
                "begin_version\n3\nend_version\nbegin_metric\n0\nend_metric\n1\nbegin_variable\n"
                "var0\n-1\n2\nAtom dummy(val1)\nAtom dummy(val2)\nend_variable\n0\nbegin_state\n0\n"
                f"end_state\nbegin_goal\n1\n0 {goal}\nend_goal\n0\n0\n")))

        self.assertEqual(run(0).returncode, 2)
        self.assertIn("placeholder that Fast Downward's translator", run(0).stderr)
        self.assertIn("0 plans", run(1).stdout)
