"""Tasks on which no machine finishes, and what the screen shows of them meanwhile."""

import random
import re

from navigating import ScreenTest


def covering(size: int = 300) -> tuple[str, str]:
    """Set cover: a plan is found at once, and none is ever proved shortest. `(give-up)` is a dead end."""
    chance = random.Random(1)
    sets = [{number, *chance.sample(range(size), 11)} for number in range(size)]
    facts = " ".join(f"(got-{item})" for item in range(size))
    actions = "\n".join(f"(:action take-{number} :precondition (keen) :effect (and "
                        + " ".join(f"(got-{item})" for item in sorted(items)) + "))"
                        for number, items in enumerate(sets))
    return (f"""(define (domain cover) (:predicates (keen) {facts}) {actions}
                  (:action give-up :precondition (keen) :effect (not (keen))))""",
            f"(define (problem all) (:domain cover) (:init (keen)) (:goal (and {facts})))")


class BestFound(ScreenTest):
    def see_horizon(self, terminal, wanted=range(1, 301)) -> int:
        """Waits for a horizon from the best plan, in that range: an earlier one may still be shown."""
        def shown(screen):
            match = re.search(r"horizon (\d+): .*no plan under \d", screen)
            return match and int(match[1])
        return shown(terminal.until(lambda screen: shown(screen) in wanted, f"a horizon in {wanted}"))

    def test_it_shows_a_plan_takes_a_step_and_claims_nothing_whole(self):
        terminal = self.open(*self.task(*covering()))
        horizon = self.see_horizon(terminal)
        terminal.see("at least")
        terminal.press("5")
        terminal.see("One plan so far", "(take-")
        terminal.press("2")
        terminal.see("Step 1", " (take-", "≤+")
        terminal.type("/give\r")
        terminal.see("▸dead end (give-up)")
        terminal.press("Escape")
        terminal.see(" (take-")
        terminal.press("s")
        terminal.press("Enter")
        terminal.see("Took step 1.", "Step 2")
        terminal.press("e")
        terminal.see("all reached", "W writes it")
        self.see_horizon(terminal, [horizon])
        self.quit(terminal)

    def test_a_choice_does_not_wait_for_the_proof(self):
        terminal = self.open(*self.task(*covering()))
        terminal.see("route")
        terminal.type(":forbid give-up\r")
        terminal.see("route !(give-up)")
        self.see_horizon(terminal)
        self.quit(terminal)

    def test_a_choice_keeps_a_horizon_that_was_ordered_just_before(self):
        terminal = self.open(*self.task(*covering()))
        terminal.see("route")
        terminal.type(":horizon 400\r:forbid give-up\r")
        terminal.see("route !(give-up)", "horizon 400\n")
        self.quit(terminal)

    def test_a_margin_counts_from_the_best_plan(self):
        terminal = self.open(*self.task(*covering()), "-H", "+500")
        self.see_horizon(terminal, range(501, 801))
        terminal.type(":horizon 400\rB")
        terminal.see("The horizon now follows the best plan")
        self.see_horizon(terminal)
        self.quit(terminal)

    def test_the_screens_own_horizon_leaves_a_kept_route_alone(self):
        files = self.task(*covering())
        terminal = self.open(*files)
        self.see_horizon(terminal)
        terminal.type(":forbid give-up\r")
        terminal.see("route !(give-up)")
        self.quit(terminal)
        for answer in "ny":
            terminal = self.open(*files)
            terminal.see("You left a route")
            terminal.press(answer)
            if answer == "n":
                self.see_horizon(terminal)
            terminal.see("route !(give-up)" if answer == "y" else "no choice made yet")
            self.quit(terminal)
