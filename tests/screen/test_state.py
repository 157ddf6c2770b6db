"""The state by object, in Build and in Plans."""

from navigating import ScreenTest
from support import BOXES, VANS


class State(ScreenTest):
    def test_towers_stand_upright_beside_the_goals(self):
        terminal = self.open(*self.task(*BOXES))
        terminal.see("plan")
        terminal.press("2")
        terminal.see("│ ✓red", "│ red ○blue", "│ blue tan tan", "│ down goal", "folded: (free *) (idle)")
        terminal.type(":step (lift red blue)\r")
        terminal.see("red blue → held")
        self.quit(terminal)

    def test_the_filter_narrows_the_state_and_unfolds_it(self):
        terminal = self.open(*self.task(*BOXES))
        terminal.see("plan")
        terminal.press("5")
        terminal.see("folded: (free *)")
        terminal.type("/tan\r")
        terminal.see("tan down", "(free tan)", "only /tan", without="(free red)")

    def test_a_filter_that_only_names_an_action_leaves_the_state_whole(self):
        terminal = self.open(*self.task(*VANS))
        terminal.see("plans")
        terminal.type("2/drive\r")
        terminal.see("Step 1 /drive", "mug shop ○ home", without="only /")

    def test_what_has_changed_comes_first_where_the_pane_is_too_small(self):
        terminal = self.open(*self.task(*VANS), size=(80, 10))
        terminal.see("plans")
        terminal.type("2:step --stretch (drive van shop home)\r")
        terminal.until(lambda screen: "van    shop → home" in screen.split("\n")[5], "the van on top")
