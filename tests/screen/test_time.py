"""A task with time on the screen: the chart, what is running, and ends that leave no choice."""

from navigating import ScreenTest


class Time(ScreenTest):
    def build(self):
        terminal = self.example("pharmacy")
        terminal.see("30 facets")
        terminal.press("2")
        terminal.see("▸best (roll hare dock pharmacy)", "at:3 +(open pharmacy)")
        return terminal

    def test_build_shows_what_runs_and_takes_an_end_that_leaves_no_choice(self):
        terminal = self.build()
        terminal.press("Enter")
        terminal.see("Makespan at least 2", "hare [roll dock pharmacy──", "hare at dock →", "▸roll dock pharmacy", "end:(roll hare dock pharmacy)",
                     "then at 3: +(open pharmacy)", "▸best (roll tortoise")
        terminal.press("Enter")
        terminal.see("tortoise [roll dock pharmacy──", "▸best at:3")
        terminal.press("Enter")
        terminal.see("Took step 3. Then 1 event left no choice.", "4 end:(roll hare dock pharmacy)")
        terminal.press("u")
        terminal.see("2 of at most 20 steps")
        self.quit(terminal)

    def test_a_finished_plan_has_its_makespan_and_critical_path(self):
        terminal = self.build()
        terminal.press("e")
        terminal.see("Makespan 12", "━ critical path", "[roll dock pharmacy──", "|+(open pharmacy)", "This is a plan")

    def test_plans_are_charts(self):
        terminal = self.example("pharmacy")
        terminal.press("5")
        terminal.see("fastest first", "takes 12", "Makespan 12", "━ critical path", "│ hare ", "│ tortoise ")
        terminal.press("s")
        terminal.see("shortest first")
        self.quit(terminal)
