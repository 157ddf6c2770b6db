"""The Model view folds the operators that are in no plan by action."""

from navigating import ScreenTest


class Folds(ScreenTest):
    def test_an_action_is_one_row_below_the_findings(self):
        terminal = self.open(*self.task(
            """(define (domain d) (:predicates (seen ?x) (hummed) (unread))
                 (:action look :parameters (?x) :effect (seen ?x))
                 (:action wave :parameters (?x) :precondition (seen ?x) :effect (unread))
                 (:action hum :precondition (unread) :effect (hummed)))""",
            "(define (problem p) (:domain d) (:objects a b c) (:init) (:goal (seen a)))"), "-H", "+0")
        terminal.see("1 plan")
        terminal.press("6")
        screen = terminal.see("4 findings", "never + look 2 of its 3 operators", "never + wave all its 3 operators",
                              "never (hum) needs a horizon of 3", without="(look b)")
        self.assertLess(screen.index("hummed is never read"), screen.index("+ look"))
        terminal.press("/")
        terminal.type("wave c\r")
        terminal.see("1 of 7 findings", "never (wave c) needs a horizon of 3")
        terminal.press("Escape")
        terminal.see("4 findings")
        terminal.press("Home", "Down", "Down")
        terminal.see("▸never + look", "look: 2 of its 3 operators are in no plan.")
        terminal.press("Enter")
        terminal.see("4 findings", "▸never - look", "(look b) needs a horizon of 2", "(look c) needs a horizon of 2")
        terminal.press("Down", "Down")
        terminal.see("▸ (look c)")
        terminal.press("Left")
        terminal.see("▸never + look", without="(look c) needs")
        self.quit(terminal)
