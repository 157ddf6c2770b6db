"""The Landmarks view, and their ticks in Build."""

from navigating import ScreenTest

# The short way out needs the key. The window takes two steps more.
HOUSE = ("""(define (domain house) (:predicates (key) (shoes) (coat) (ladder) (up) (sash) (open) (out))
              (:action find-key :effect (key))
              (:action unlock :precondition (key) :effect (open))
              (:action fetch-ladder :effect (ladder))
              (:action climb :precondition (ladder) :effect (up))
              (:action lift-sash :precondition (up) :effect (sash))
              (:action slip-in :precondition (sash) :effect (open))
              (:action lace :effect (shoes))
              (:action dress :effect (coat))
              (:action leave :precondition (and (open) (shoes)) :effect (out)))""",
         "(define (problem morning) (:domain house) (:init) (:goal (out)))")


class Landmarks(ScreenTest):
    def open_house(self, **options):
        terminal = self.open(*self.task(*HOUSE), "-H", 5, **options)
        terminal.see("require leaves")
        return terminal

    def test_the_graph_tells_artefacts_of_the_horizon_and_of_the_route(self):
        terminal = self.open_house(size=(80, 18))
        terminal.type(":require (dress) before (lace)\r4")
        terminal.see("◆ (dress) by the route", "6 plans ↓ from 63 0 facets")
        terminal.press("u", "j", "j")
        self.assert_screen(terminal, """
            | planscope  morning · house                                           horizon 5
            | 63 plans ↑ from 6    4 facets ↑ from 0
            | route  no choice made yet
            |─ 1 Facets ── 2 Build ── 3 Timeline ── 4 Landmarks ── 5 Plans ── 6 Model ───────
            | 4 landmarks              holds            first at  1                       5
            | ○   (find-key)           avoidable in 6        1-3  ━━━━━━━━━━━━━━━··········
            | │ ● (lace)               at any length         1-4  ━━━━━━━━━━━━━━━━━━━━·····
            |▸○ │ (unlock)             avoidable in 6        2-4  ·····━━━━━━━━━━━━━━━·····
            | ●─┘ (leave)              at any length         4-5  ···············━━━━━━━━━━
            |
            | Below on a line, or just below, means later in all current plans.
            |────────────────────────────────────────────────────────────────────────────────
            | (unlock)  is in every plan here, but avoiding it takes 6 steps (+2)
            | after   (find-key)
            | needs   (key)
            | makes   +(open)
            |────────────────────────────────────────────────────────────────────────────────
            | o facts  e earliest  b by step  W export  u undo  w why         ? help  q quit
            """)
        terminal.press("+")
        terminal.see("2 landmarks", without="avoidable in 6")
        self.quit(terminal)

    def test_facts_have_first_achievers_and_needs(self):
        terminal = self.open_house()
        terminal.press("4", "o", "End")
        terminal.see("4 fact landmarks", "first by (leave)", "needs (key) (shoes) (open)",
                     "(open) at any length", "(key) avoidable in 6")

    def test_a_graph_too_wide_for_the_window_shows_the_selected_landmarks_arcs(self):
        count = 60
        names = " ".join(f"x{i}" for i in range(count))
        terminal = self.open(*self.task(
            """(define (domain d) (:predicates (done ?x) (over))
                 (:action do :parameters (?x) :precondition (not (done ?x)) :effect (done ?x))
                 (:action end :precondition (forall (?x) (done ?x)) :effect (over)))""",
            f"(define (problem p) (:domain d) (:objects {names}) (:init) (:goal (over)))"), "-H", count + 1)
        terminal.see("plans")
        terminal.press("4")
        terminal.see("61 landmarks", "at any length")
        terminal.press("End")
        terminal.see("├─ (do x9)", "└● (end)")

    def test_build_ticks_them_off_and_names_the_next(self):
        terminal = self.open_house()
        terminal.press("2")
        terminal.see("Landmarks 0 of 4 reached", "next (find-key) (lace)")
        terminal.type(":step (find-key) (dress)\r")
        terminal.see("Landmarks 1 of 4 reached", "next (lace) (unlock)")
        terminal.press("o")
        terminal.see("Landmarks 1 of 4 reached", "next (open) (shoes)")
        terminal.press("e")
        terminal.see("Landmarks 4 of 4 reached", without="next (")
        terminal.press("4")
        terminal.see("◆ (key) by the route ✓ 1", "● (out) at any length", "◆ (coat) by the route ✓ 2")
        self.quit(terminal)

    def test_a_node_stands_just_below_another_only_if_it_follows_it(self):
        terminal = self.open(*self.task(
            """(define (domain d) (:predicates (a) (b) (c) (d))
                 (:action this :effect (d)) (:action that :effect (d))
                 (:action one :effect (a)) (:action two :precondition (a) :effect (b))
                 (:action zero :precondition (d) :effect (c)))""",
            "(define (problem p) (:domain d) (:init) (:goal (and (b) (c))))"))
        terminal.see("plans")
        terminal.press("4")
        terminal.find(r"^.(. .) \((\w+)\)", [("●  ", "one"), ("●  ", "two"), ("  ●", "zero")])
