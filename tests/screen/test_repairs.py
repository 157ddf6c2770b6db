"""Asking for repairs, applying one, and taking it back."""

from navigating import ScreenTest

DOMAIN = """; A door, and its key.
(define (domain d) (:predicates (at-door) (key) (open) (inside))
  (:action approach :effect (at-door))
  (:action unlock :precondition (and (at-door) (key)) :effect (open))
  (:action enter :precondition (and (at-door) %s) :effect (inside)))
"""
PROBLEM = "(define (problem p) (:domain d)\n  (:init %s)\n  (:goal (inside)))\n"


class Repairs(ScreenTest):
    def texts(self, files):
        return [file.read_text() for file in files]

    def test_a_proposal_is_applied_and_undone(self):
        files = self.task(DOMAIN % "(open)", PROBLEM % "")
        before = self.texts(files)
        terminal = self.open(*files)
        terminal.see("There is no plan", "p proposes repairs")
        terminal.press("p")
        terminal.see("a apply", "(key)")
        terminal.press("a", "Escape")
        terminal.see("a apply")
        self.assertEqual(self.texts(files), before)
        terminal.press("a", "Enter")
        terminal.see("u undo the repair", "↑ from 0")
        self.assertNotEqual(self.texts(files), before)
        terminal.press("u")
        terminal.see("0 plans", without="u undo the repair")
        self.assertEqual(self.texts(files), before)
        terminal.press("Escape")
        self.quit(terminal)

    def test_a_plan_is_marked_as_wrong(self):
        for view in (["5"], ["2", "e"]):
            terminal = self.open(*self.task(DOMAIN % "", PROBLEM % "(key)"), "-H", "+0")
            terminal.see("1 plan")
            terminal.press(*view)
            terminal.see("the start" if view == ["5"] else "W writes it")
            terminal.press("!")
            terminal.see('repair --reject "(approach) (enter)"', "a apply")

    def test_a_refused_step_leads_to_proposals(self):
        terminal = self.open(*self.task(DOMAIN % "(open)", PROBLEM % "(key)"))
        terminal.see("1 plan")
        terminal.press("2")
        terminal.see("▸best (approach)")
        terminal.type("iunlock\r")
        terminal.see("p propose repairs")
        terminal.press("p")
        terminal.see('repair --allow "(unlock)"', "a apply", "(at-door)")

    def test_a_failed_check_leads_to_proposals(self):
        self.write("my plan", "(approach)\n(unlock)\n(enter)\n")
        terminal = self.open(*self.task(DOMAIN % "(open)", PROBLEM % ""))
        terminal.see("There is no plan")
        terminal.type(':check "my plan"\r')
        terminal.see("p propose repairs")
        terminal.press("p")
        terminal.see('repair --accept "my plan"', "a apply", "(key)")
