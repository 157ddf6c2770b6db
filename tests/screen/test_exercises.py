"""A lesson's questions, hints and exercises, and the bundled lessons that have them."""

import shutil

import support
from navigating import ScreenTest

RIVER = support.DATA / "lessons/river"
# The square of x is never 9, which no engine proves.
COUNTER = """(define (domain d) (:requirements :numeric-fluents) (:functions (x))
  (:action up :precondition %s :effect (increase (x) 2)))"""
COUNTING = "(define (problem p) (:domain d) (:init (= (x) 0)) (:goal (> (x) 1)))"
NINE = "(= (* (x) (x)) 9)"


class LessonTest(ScreenTest):
    def lesson(self, text, *arguments, **options):
        self.write("course/a.lesson", f"# Title\n## Page\n{text}\n")
        return self.open("--tutorial=course/a.lesson", *arguments, **options)

    def answer(self, terminal, reply, *seen):
        terminal.type(f"a{reply}\r")
        terminal.see(*seen)

    def copies(self):
        return set(self.folder.glob("state/planscope/work/*/domain.pddl"))

    def change(self, path, old, new):
        text = path.read_text()
        self.assertEqual(text.count(old), 1)
        path.write_text(text.replace(old, new))


class Questions(LessonTest):
    def test_a_reply_is_taken_by_its_meaning(self):
        terminal = self.lesson("@example island\n@ask show (take axe wreck) -> preconditions\n"
                               "## Share\n@example talk\n@ask probability (get-ready)")
        terminal.see("a answer", "Space skips", without="H hint")
        self.answer(terminal, "at wreck", "Not right: at wreck", "there is more")
        self.answer(terminal, "(at beach)", "Not right: (at beach)")
        self.answer(terminal, "(at wrekc)", "Not understood", "did you mean 'wreck'?", "Answer:")
        for reply in ("axe wreck", "(not (at wreck))", "(at ?p)"):
            terminal.type(f"{reply}\r")
            terminal.see(f"Not understood: {reply}", "Give whole atoms", "Answer:")
        terminal.press("Escape")
        self.answer(terminal, "Lies(axe,wreck) and ( at  WRECK )", "Page ✓", "Right:")
        terminal.see("Space goes on", without="a answer")
        terminal.press("Space")
        self.answer(terminal, "0,5", "Not understood", "with a number", "Answer:")
        terminal.press("Escape")
        self.answer(terminal, "1/3", "Not right: 1/3")
        self.answer(terminal, ".50", "Share ✓")
        self.quit(terminal)

    def test_the_route_does_not_change_what_is_right(self):
        terminal = self.lesson("@example talk\n@ask count")
        terminal.see("▸(get-ready)")
        terminal.press("f")
        terminal.see("1 plan ↓")
        self.answer(terminal, "1", "Not right: 1")
        self.answer(terminal, "2", "Page ✓", "route !(get-ready)")
        self.quit(terminal)

    def test_choices_and_hints(self):
        terminal = self.lesson("@example talk\n@ask status (sleep)\n@choices landmark, facet, never\n"
                               "@hint First\nof two.\n@hint Second.\n@done Well done.")
        terminal.see("·landmark ·facet ·never", "H hint", without="First")
        terminal.press("H")
        terminal.see("Hint 1/2: First of two.", without="Second")
        terminal.press("H", "a", "Right", "Right")
        terminal.see("Hint 2/2: Second.", "▸facet")
        terminal.press("Enter")
        terminal.see("Not right: facet")
        terminal.press("a", "Left", "Enter")
        terminal.see("Well done.", "Right: never", without="Hint")
        self.quit(terminal)

    def test_what_is_not_finished_is_not_marked(self):
        self.task(COUNTER % "(and)", COUNTING)
        terminal = self.lesson(f"@task ../problem.pddl\n@ask reach {NINE} --so-far 0.1\n"
                               f"## Stopped\n@ask reach {NINE}")
        self.answer(terminal, "no", "Not checked")
        terminal.press("Space")
        self.answer(terminal, "no", "Checking…", "Esc stops")
        terminal.press("Escape")
        terminal.see("Not checked", without="✓")
        self.quit(terminal)


class Withholding(LessonTest):
    def test_nothing_gives_the_fix_away_until_the_lesson_allows_it(self):
        terminal = self.lesson("@example missing-fact\n@withhold fixes\n## Still\n## Now\n"
                               "@withhold nothing\n## Last\n@withhold fixes")
        terminal.press("Space")
        terminal.see("2/4", "There is no plan", "withholds the reason", without="w why")
        for keys in ("w", "p", ":why\r", ":lint\r", ":repair\r", ":require serve\r",
                     ":export html page.html\r", "6"):
            with self.subTest(keys):
                terminal.type(keys)
                terminal.see("withholds reasons, repairs and lint", without="waiter-at")
                terminal.press("1")
                terminal.see("withholds the reason", without="repairs and lint")
        self.assertFalse((self.folder / "page.html").exists())
        terminal.press("Space", "w")
        terminal.see("(waiter-at *)")
        terminal.press("Space", "Space", "w")
        terminal.see("(waiter-at *)", without="4/4")
        terminal.press("Escape")
        self.quit(terminal)


class Exercises(LessonTest):
    PAGES = ("@task pair.pddl\n@domain throwing.pddl\n@reference domain.pddl\n"
             "## Other\n@domain domain.pddl")

    def setUp(self):
        super().setUp()
        shutil.copytree(RIVER, self.folder / "course")

    def test_the_editor_gets_a_copy_and_each_save_is_checked(self):
        terminal = self.lesson(self.PAGES, environment={"EDITOR": "cp course/domain.pddl"})
        terminal.see("Your copy:", "allows too much: (load", "Step 2, (unload", "e edit")
        terminal.press("e")
        terminal.see("Page ✓", "at any length")
        copy, = self.copies()
        self.change(copy, "(at ?c ?b) (empty))))", "(at ?c ?b))))")
        terminal.see("lacks a plan", "should be possible", without="reload")
        self.assertEqual((self.folder / "course/throwing.pddl").read_text(),
                         (RIVER / "throwing.pddl").read_text())
        self.quit(terminal)

    def test_work_that_does_not_parse_outlasts_the_page_and_the_run(self):
        terminal = self.lesson(self.PAGES)
        terminal.see("allows too much")
        copy, = self.copies()
        work = (RIVER / "domain.pddl").read_text() + "(oops"
        copy.write_text(work)
        terminal.see("Not checked: line 22")
        terminal.press("Space")
        terminal.see("2/2 Other", "plans", without="Not")
        terminal.press("<", "Escape")
        terminal.see("The task cannot be read", "Not checked: line 22", without="✓")
        terminal.press("Space")
        terminal.see("2/2 Other", "plans")
        self.quit(terminal)
        terminal = self.lesson(self.PAGES)
        terminal.see("The task cannot be read", "Not checked: line 22")
        self.assertEqual(copy.read_text(), work)
        self.change(copy, "(oops", "")
        terminal.see("Page ✓", "pair · river")
        self.quit(terminal)

    def test_a_difference_beyond_the_horizon_counts(self):
        terminal = self.lesson("@task swimmer.pddl\n@domain swimming.pddl\n@horizon +0\n"
                               "@reference swimming-once.pddl")
        terminal.see("horizon 4", "allows too much", "(swim wolf right left)", without="✓")
        self.quit(terminal)

    def test_so_does_a_cost(self):
        domain = """(define (domain d) (:requirements :action-costs) (:predicates (done))
          (:functions (total-cost)) (:action go :effect (and (done) (increase (total-cost) %d))))"""
        self.write("course/cheap.pddl", domain % 1)
        self.write("course/dear.pddl", domain % 2)
        self.write("course/p.pddl", "(define (problem p) (:domain d) (:init (= (total-cost) 0))"
                   "(:goal (done)) (:metric minimize (total-cost)))")
        terminal = self.lesson("@task p.pddl\n@domain cheap.pddl\n@reference dear.pddl")
        terminal.see("This should cost 2, not 1: (go)", without="✓")
        self.quit(terminal)

    def test_undecided_is_not_done(self):
        self.write("course/mine.pddl", COUNTER % f"(not {NINE})")
        self.write("course/theirs.pddl", COUNTER % "(and)")
        self.write("course/p.pddl", COUNTING)
        terminal = self.lesson("@task p.pddl\n@domain mine.pddl\n@reference theirs.pddl")
        terminal.see("Undecided:", without="✓")
        self.quit(terminal)


class Bundled(LessonTest):
    def test_the_whole_lesson_on_landmarks(self):
        pages = [  # the title, what shows first, what is typed, and what shows then
            ("A lighthouse", ["(take key village)"], "e", ["(light-lamp)"]),
            ("In every plan", ["(open-with key)"], "a\t\t\t\r", ["Right: (fetch-oil)"]),
            ("Facts and operators", ["(fetch-oil)"], "oadoor-o\t\r", ["fact landmarks"]),
            ("Too good to be true", ["8 fact landmarks", "(at bridge)"], "+", ["7 fact landmarks"]),
            ("The price of avoiding", ["at any length", "takes 11 steps"], "a11\r", []),
            ("By your own choice", ["7 fact landmarks"], ":forbid (holding key)\r",
             ["(holding crowbar) by the route"]),
            ("Orderings", ["(door-open) at any length"], "ano\r", []),
            ("Just before", ["(at tower) at any length"], "Gkahas-oil door-open at yard\r",
             ["needs (at yard) (has-oil) (door-open)"]),
            ("First achievers", [], "awalk ford yard, walk bridge yard\r", []),
            ("One or the other", ["▸(at bridge)"], "f4aat meadow\r", ["(at ford) by the route"]),
            ("Ticking them off", ["▸best (take key village)"],
             ":step (take key village) (walk village bridge) (walk bridge yard) (open-with key)\r",
             ["of 7 reached"]),
            ("A relaxed world", ["horizon 8"], "aat cave\r", []),
            ("Your turn", ["castaway", "at any length"], "atake parrot jungle\r", []),
        ]
        terminal = self.open("--tutorial=landmarks")
        for number, (title, before, typed, after) in enumerate(pages, 1):
            terminal.see(f"{number}/{len(pages)} {title}", "Space skips", *before)
            terminal.type(typed)
            terminal.see(f"{title} ✓", *after, without="larger window")
            terminal.press("Space")
        terminal.see("The lesson is over")
        self.quit(terminal)

    def test_the_whole_lesson_on_modelling(self):
        terminal = self.open("--tutorial=modelling")
        terminal.see("1/12", "▸best (load goat left)")
        for step in ("(row left right)", "(unload goat right)", "A river ✓"):
            terminal.press("Enter")
            terminal.see(step if "✓" in step else f"▸best {step}")
        for title, reply in (("Reading an action", "empty, at wolf left"), ("Predict", "no"),
                             ("What the goal leaves open", "8")):
            terminal.press("Space")
            self.answer(terminal, reply, f"{title} ✓")
        swim = """(:action swim :parameters (?who - cargo ?a ?b - bank)
          :precondition (and (at ?who ?a) (swims ?who) (not (= ?a ?b)))
          :effect (and (at ?who ?b) (not (at ?who ?a))))\n;"""
        for title, difference, old, new in (
                ("Too many plans", "too much", "(and (aboard ?c))", "(and (aboard ?c) (boat-at ?b))"),
                ("A ghost", "too much", "(and (boat-at ?to))", "(and (boat-at ?to) (not (boat-at ?from)))"),
                ("Too few plans", "lacks a plan", "(not (aboard ?c))", "(not (aboard ?c)) (empty)"),
                ("A new action", "no action named: swim", "; Your", swim),
                ("A memory", "too much", "(at ?c ?to)", "(at ?c ?to) (not (swims ?c))"),
                ("The old puzzle", "too much", "(across ?from ?to))",
                 "(across ?from ?to) (forall (?x ?y - cargo) "
                 "(imply (and (at ?x ?from) (at ?y ?from)) (not (eats ?x ?y)))))")):
            before = self.copies()
            terminal.press("Space")
            terminal.see(title, difference)
            if title == "A ghost":
                terminal.type(":step (row left right)\r")
                terminal.see("boat-at left, +right")
            copy, = self.copies() - before
            self.change(copy, old, new)
            terminal.see(f"{title} ✓")
        terminal.press("Space", "a", "Right", "Right", "Enter")
        terminal.see("Predict once more ✓", "Right: (load goat right)")
        terminal.press("Space")
        terminal.see("12/12 Your turn")
        self.quit(terminal)
