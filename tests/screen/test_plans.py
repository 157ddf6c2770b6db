"""The Plans view, and costs."""

import support
from navigating import ScreenTest

ERRANDS = ("""(define (domain d) (:predicates (done ?x))
                (:action do :parameters (?x) :precondition (not (done ?x)) :effect (done ?x)))""",
           """(define (problem p) (:domain d) (:objects a b c)
                (:init) (:goal (and (done a) (done b) (done c))))""")


class Plans(ScreenTest):
    def test_links_comparison_and_samples(self):
        terminal = self.open("--example", "talk", size=(80, 16))
        terminal.see("2 plans 2 facets")
        terminal.press("5")
        terminal.see("Minimal: 1", "▸#1 3 steps", without="#2")
        terminal.press("e")
        terminal.see("All: 2", "#2 4 steps")
        terminal.press("j", "l")
        self.assert_screen(terminal, """
            | planscope  morning · talk                                            horizon 4
            | 2 plans    2 facets
            | route  no choice made yet
            |─ 1 Facets ── 2 Build ── 3 Timeline ── 4 Landmarks ── 5 Plans ── 6 Model ───────
            | Plans by length      │ 4 steps                       │ Goals  ○ 1 open
            | 3 ━━━━━━━━━━━━━━━ 1  │     ┌─ the start              │ in-bed → at-home
            | 4 ━━━━━━━━━━━━━━━ 1  │▸  1 ├● (wake-up)              │ ○ talk-given
            |                      │   2 ├→ (get-ready)            │ takes (in-bed)←start
            | All: 2               │   3 └→ (go-to-aaai)           │ gives (at-home)→2,
            | shortest first       │   4    (give-talk)            │       (at-home)→3
            | #1          3 steps  │        the goal               │
            |▸#2          4 steps  │                               │
            |                      │                               │
            |                      │                               │
            |────────────────────────────────────────────────────────────────────────────────
            | Right walk  o kind  x sample  v compare  u undo  w why          ? help  q quit
            """)
        terminal.press("v", "k")
        terminal.see("Only in ◆ (get-ready)", "2 + (get-ready)", "2 (go-to-aaai)")
        terminal.press("v", "x")
        terminal.see("Drawn at random", "the start")
        self.quit(terminal)

    def test_each_kind_has_the_commands_count(self):
        terminal = self.example("island")
        terminal.press("5")
        for title, flag in (("Minimal", "--minimal"), ("Unordered", "--unordered"),
                            ("Loopless", "--loopless"), ("All", "")):
            count = int(support.answer(f"count {flag}", "--example", "island", "-H13")["count"])
            def at_the_end(screen, count=count, title=title):
                terminal.press("End")
                return f"{title}: {count:,} " in screen and f"▸#{count} " in screen
            terminal.until(at_the_end, f"{title}: {count}")
            terminal.press("o")
        terminal.see("Minimal: ")
        self.quit(terminal)

    def test_plans_that_differ_only_in_order(self):
        terminal = self.open(*self.task(*ERRANDS))
        terminal.see("6 plans 0 facets: only the order differs", "differ only in the order")
        terminal.press("t")
        terminal.see("▸(do a)@1")
        terminal.press("5", "l")
        terminal.see("#1 3 steps ×6", "in 6 orders", "● (do a)", "∥ (do b)", "∥ (do c)",
                     "→ the goal", "gives (done a)→goal")
        terminal.press("e")
        terminal.see("All: 6")
        terminal.press("v", "j")
        terminal.see("The same operators, in another order")

    def test_facets_without_detours(self):
        facets = support.answer("facets --minimal", "--example", "island", "-H13")["atoms"]
        terminal = self.example("island", size=(80, 50))
        terminal.press("n")
        terminal.see("in some minimal plans")
        terminal.find(r"^.(\(.*\)) +[━·]", facets)

    def test_more_plans_than_can_be_listed(self):
        count = int(support.answer("count", "--example", "knight", "-H40")["count"])
        terminal = self.example("knight")
        terminal.press("5", "e")
        terminal.see("The first 100,000", f"{count:.2e} plans".replace("+", ""), "the start")
        terminal.press("End")
        terminal.see("▸#100000", "the start", without="? │")
        terminal.press("c")
        terminal.see(f"Exactly {count:,} plans.")
        self.quit(terminal)


class Costs(ScreenTest):
    def test_the_bound_the_histogram_and_the_cheapest_way_on(self):
        task = ("--example", "blackout", "-H9")
        first = support.answer("next", *task)["rows"][0]
        terminal = self.example("blackout")
        terminal.see("any cost horizon 9")
        terminal.press("2")
        terminal.see("cheapest │", "best (hitch-generator) 85 │", f"+20 {first['atom']} {first['cheapest']} │")
        terminal.press("5", "s")
        terminal.see("Plans by cost", "cheapest first", "7 steps, cost 85")
        terminal.type("$100\r")
        terminal.see("cost ≤ 100 horizon 9", support.answer("count cost <= 100", *task)["count"] + " plans ↓")
        terminal.type("$none\r")
        terminal.see("any cost", "plans ↑")
        self.quit(terminal)

    def test_a_bound_alone_sets_the_horizon(self):
        terminal = self.open("--example", "blackout", "--max-cost", "+0")
        terminal.see("cost ≤ 85 horizon 7", "4 plans")
        self.quit(terminal)
