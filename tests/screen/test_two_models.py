"""reload and compare on the screen."""

from navigating import ScreenTest

DOMAIN = """(define (domain d) (:predicates (ready) (done))
  (:action prepare :effect (ready)) (:action finish :precondition %s :effect (done)))"""
PROBLEM = "(define (problem p) (:domain d) (:init) (:goal (done)))"


class Reloading(ScreenTest):
    def test_the_message_leads_with_solvability(self):
        terminal = self.open(self.task(DOMAIN % "(ready)", PROBLEM)[1])
        terminal.see("1 plan")
        for precondition, message in (("(and)", "Still solvable: shortest length 2 → 1."),
                                      ("(done)", "Now unsolvable: before, the shortest length was 1."),
                                      ("(ready)", "Now solvable: shortest length 2.")):
            self.write("domain.pddl", DOMAIN % precondition)
            terminal.see("Reloaded.", f"{message} ─")
        terminal.press("Escape")
        terminal.see("There is one plan")
        self.quit(terminal)


class Comparing(ScreenTest):
    def test_the_answer_is_a_page(self):
        terminal = self.open(self.task(DOMAIN % "(ready)", PROBLEM)[1])
        terminal.see("1 plan")
        self.write("other.pddl", DOMAIN % "(and)")
        terminal.type(":compare other.pddl\r")
        terminal.see("The other task allows more", "Here, step 1, (finish), cannot be taken")

    def test_a_lesson_cannot_read_a_file_through_it(self):
        self.write("bad.lesson", "# Bad\n## Page\n@example talk\n@do compare x y\n")
        self.assert_restored(self.open("--tutorial=bad.lesson"), 2)
        self.assertIn("takes a file", self.errors())
