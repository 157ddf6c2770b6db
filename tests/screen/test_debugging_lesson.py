"""The lesson on debugging a model, played as it asks."""

import support
from navigating import ScreenTest


class DebuggingLesson(ScreenTest):
    def test_each_page_shows_what_it_says(self):
        problem = support.DATA / "broken" / "one-way" / "problem.pddl"
        before = problem.read_bytes()
        pages = [  # the title, and then keys with what each shows
            ("No plan", [("w", "(door gallery cellar) is not in :init")]),
            ("Proposals", [("p", "1. Add (door gallery cellar) to :init")]),
            ("Applying one", [("p", "a apply"), ("a", "proposal"), ("Enter", "Applied: Add (door")]),
            ("A plan that is wrong", [("!", "Add (not (ladder-at ?from))")]),
            ("Lint", [("6", "keeps (ladder-at ?from)")]),
        ]
        terminal = self.open("--tutorial=debugging")
        for title, steps in pages:
            terminal.see(title, "Space skips", *["(carry pear plum)"] * ("wrong" in title))
            for key, shown in steps:
                terminal.press(key)
                terminal.see(shown)
            terminal.see(f"{title} ✓")
            terminal.press("Space")
        terminal.see("6/6 Your turn")
        self.assertEqual(problem.read_bytes(), before)
