"""Each view, whole on the smallest example, and through its keys."""

import support
from navigating import ScreenTest


class Facets(ScreenTest):
    def test_whole_screen(self):
        terminal = self.example("talk", size=(80, 18))
        self.assert_screen(terminal, """
            | planscope  morning · talk                                            horizon 4
            | 2 plans    2 facets
            | route  no choice made yet
            |─ 1 Facets ── 2 Build ── 3 Timeline ── 4 Landmarks ── 5 Plans ── 6 Model ───────
            | 1 operator                               price in steps     facets settled if
            | in some plans, not all          share     with  without   required  forbidden
            |▸(get-ready)            ━━━━····   50%       +1       +0       100%       100%
            |
            |
            |
            |────────────────────────────────────────────────────────────────────────────────
            | (get-ready)  with it 4 steps (+1); without it 3 steps
            | require leaves 1 plan, 0 facets
            | forbid  leaves 1 plan, 0 facets
            | needs   (at-home) !(ready)
            | makes   +(ready)
            |────────────────────────────────────────────────────────────────────────────────
            | r require  f forbid  s sort  o facts  t timed    u undo  w why  ? help  q quit
            """)
        self.quit(terminal)

    def test_choices_change_the_counts_as_previewed(self):
        def counts(*route):
            plans, facets = support.answers([*route, "count", "facets"], "--example", "island", "-H13")[-2:]
            return f"{int(plans['count']):,} plans", f"{facets['facet_count']} facets"

        plans, facets = counts()
        with_it, without = counts("require (board-ship)"), counts("forbid (board-ship)")
        terminal = self.example("island")
        terminal.see(f"{plans} {facets}", "▸(board-ship)", "require leaves " + ", ".join(with_it),
                     "forbid leaves " + ", ".join(without))
        terminal.press("r")
        terminal.see(f"{with_it[0]} ↓ from {plans.split()[0]} {with_it[1]} ↓ from",
                     "route (board-ship)")
        terminal.press("u")
        terminal.see(f"{plans} ↑ from", "no choice made yet", "▸(board-ship)")
        terminal.press("f")
        terminal.see(f"{without[0]} ↓ from", "route !(board-ship)")
        terminal.press("u", "U")
        terminal.see("Redone.", without[0], "route !(board-ship)")
        self.quit(terminal)

    def test_sorting(self):
        table = support.answer("significance", "--example", "island", "-H13")["rows"]
        terminal = self.example("island")
        for heading, key in (("↓share", lambda row: -int(row["plans"])),
                             ("↓required", lambda row: row["facets_if_required"]),
                             ("↓forbidden", lambda row: row["facets_if_forbidden"])):
            terminal.press("s")
            terminal.see(heading)
            terminal.find(r"^.(\(.*\)) +[━·]", [row["atom"] for row in sorted(table, key=key)][:10])

    def test_kinds_filter_and_groups(self):
        terminal = self.example("island")
        terminal.type("/WALK wreck")
        terminal.see("4 of 26 operators", "/WALK wreck", without="(dive)")
        terminal.press("Enter", "b")
        terminal.see("▸(walk * *) 4")
        terminal.press("Escape")
        terminal.see("▸(board-ship) 1")
        terminal.type("/catch\r")
        terminal.see("▸(catch-fish *) 2")
        terminal.press("f")
        terminal.see("route !(catch-fish *)", "Nothing matches catch")
        terminal.press("Escape", "b", "o")
        terminal.see("fact facets", "made by")
        terminal.press("t")
        terminal.see("timed fact facets", "▸(at beach)@1")
        self.quit(terminal)

    def test_a_name_of_both_an_action_and_a_predicate(self):
        terminal = self.open(*self.task(
            """(define (domain d) (:predicates (wave) (done))
                 (:action wave :effect (wave)) (:action leave :effect (done)))""",
            "(define (problem p) (:domain d) (:init) (:goal (done)))"), "-H", 2)
        terminal.see("▸op:(wave)", "require leaves 2 plans", "makes +")
        terminal.press("r")
        terminal.see("route op:(wave)")


class Build(ScreenTest):
    def test_step_back_finish_and_write(self):
        terminal = self.example("talk", size=(80, 14))
        terminal.press("2")
        terminal.see("Step 1 is forced", "in-bed ○ talk-given", "dead end (sleep)")
        terminal.press("a")
        self.assert_screen(terminal, """
            | planscope  morning · talk                                            horizon 4
            | 2 plans as before    2 facets as before
            | route  (wake-up)@1                                                     7 opens
            |─ 1 Facets ── 2 Build ── 3 Timeline ── 4 Landmarks ── 5 Plans ── 6 Model ───────
            | Plan so far  1 of at most 4 steps                   │ Goals  ○ 1 open
            |   1 (wake-up)                                       │ in-bed → at-home
            | Step 2                        shortest  plans left  │ ○ talk-given
            |▸best     (go-to-aaai)                3           1  │
            | +1       (get-ready)                 4           1  │
            |                                                     │
            |                                                     │
            | Landmarks  1/3  next  (go-to-aaai)                  │
            | Took every step that was forced. ──────────────────────────────────────────────
            | Enter step  Left edit  n nearly  e finish  u undo  w why        ? help  q quit
            """)
        terminal.press("W")
        terminal.see("The plan is not finished")
        terminal.press("Down", "Enter")
        terminal.see("2 (get-ready)", "+ready", "1 plan ↓ from 2")
        terminal.press("BSpace")
        terminal.see("1 of at most 4", "2 plans")
        terminal.press("e")
        terminal.see("The plan is complete", "all reached")
        self.write("sas_plan", "mine")
        terminal.press("W", "Enter")
        terminal.see("sas_plan exists already")
        self.assertEqual((self.folder / "sas_plan").read_text(), "mine")
        terminal.press("y")
        terminal.see("Wrote the plan to sas_plan")
        self.assertEqual((self.folder / "sas_plan").read_text().split("\n")[:3],
                         ["(wake-up)", "(go-to-aaai)", "(give-talk)"])
        terminal.press("u", "x")
        terminal.see("Finished at random", "The plan is complete")
        self.quit(terminal)


class Timeline(ScreenTest):
    def test_cells(self):
        terminal = self.example("talk", size=(80, 15))
        terminal.press("3")
        terminal.see("(wake-up)@1 in every plan")
        terminal.press("j", "Down", "l")
        self.assert_screen(terminal, """
            | planscope  morning · talk                                            horizon 4
            | 2 plans    2 facets
            | route  no choice made yet
            |─ 1 Facets ── 2 Build ── 3 Timeline ── 4 Landmarks ── 5 Plans ── 6 Model ───────
            | 4 operators            1     2     3     4
            | (wake-up)           ██████   ·     ·     ·
            | (get-ready)            ·  ▓▓▓▓▓▓   ·     ·
            |▸(go-to-aaai)           ·  [▓▓▓▓]▓▓▓▓▓▓   ·
            | (give-talk)            ·     ·  ▓▓▓▓▓▓▓▓▓▓▓▓
            |
            |────────────────────────────────────────────────────────────────────────────────
            | (go-to-aaai)@2  in 50% of the plans (1)
            | · no plan   ░░ under 5%   ▒▒ under 25%   ▓▓ more   ██ every plan
            |────────────────────────────────────────────────────────────────────────────────
            | r require  f forbid  o facts  b by here  u undo  w why          ? help  q quit
            """)
        terminal.press("f")
        terminal.see("route !(go-to-aaai)@2", "(go-to-aaai)@2 in no plan")
        terminal.press("r")
        terminal.see("Not done", "forbid (go-to-aaai)@2")
        terminal.press("Escape", "o")
        terminal.see("(at-home)@2 in every plan")
        self.quit(terminal)


class Model(ScreenTest):
    def test_operators_in_no_plan(self):
        terminal = self.example("talk")
        terminal.press("-", "6")
        terminal.see("never (get-ready) needs a horizon of 4", "never (sleep) leads only to dead ends")
        self.quit(terminal)

    def test_an_editor_that_fails(self):
        terminal = self.example("talk", environment={"EDITOR": "false"})
        terminal.press("6")
        terminal.see("never (sleep)")
        terminal.press("e")
        terminal.see("the editor 'false' failed")

    def test_goal_conflicts(self):
        conflict = support.answer("goals", "--example", "conflicting-goals", "-H5")["conflicts"][0]
        terminal = self.open("--example", "conflicting-goals", size=(200, 24))
        terminal.see("There is no plan")
        terminal.press("6")
        terminal.see(f"conflict {' '.join(conflict)} cannot be reached together")
        self.quit(terminal)

    def test_the_editor_opens_at_the_place_and_the_task_is_reloaded(self):
        files = self.task(
            "(define (domain d) (:predicates (key) (open))\n"
            "(:action unlock :precondition (key) :effect (open)))",
            "(define (problem p) (:domain d)\n(:init)\n(:goal (open)))")
        why = support.answer("why", *files, "-H", 1)
        self.write("editor", 'echo "$@" >called; sed -i "s/:init/:init (key)/" problem.pddl')
        terminal = self.open(*files, "-H", 1, environment={"EDITOR": "sh editor"})
        terminal.see("0 plans", "There is no plan of any length.", without="one more step")
        terminal.press("6")
        terminal.see("▸no plan", why["summary"][:30])
        terminal.press("e")
        terminal.see("1 plan ↑ from 0", "reload")
        self.assertEqual((self.folder / "called").read_text(), f"+{why['line']} {why['file']}\n")
        self.write("problem.pddl", "(define (problem")
        terminal.press("Escape", "R")
        terminal.see("problem.pddl:1:", "1 plan")
        terminal.press("Escape")
        self.quit(terminal)


class Route(ScreenTest):
    def test_any_entry_can_be_dropped(self):
        terminal = self.example("island")
        terminal.type(":require (build-raft)\r:forbid (dive)\r:require length <= 12\r7")
        terminal.see("1 require (build-raft)", "2 forbid (dive)", "3 require length <= 12")
        terminal.press("j", "d")
        terminal.see("route (build-raft) › length <= 12", "2 choices")
        terminal.press("X")
        terminal.see("The route is empty.", "require leaves")
        terminal.press("Escape")
        terminal.see("26 operators", without="The route is empty.")
        self.quit(terminal)

    def test_steps_in_a_row_do_not_push_the_choices_off_the_route_line(self):
        terminal = self.example("island")
        terminal.type(":forbid (dive)\r:step (walk beach wreck) (take axe wreck) (take rope wreck)\r")
        terminal.see("route !(dive) › steps 1-3")
        terminal.press("7")
        terminal.see("4 step (take rope wreck)@3")
        terminal.press("7")
        terminal.see("in some plans, not all", without="4 choices")
