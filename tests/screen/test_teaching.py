"""The tutorial, a teacher's own lesson, and the start menu."""

import pathlib
import xml.etree.ElementTree

import screenshot
import support
from navigating import ScreenTest


class Lessons(ScreenTest):
    def test_the_whole_tutorial(self):
        pages = [  # what shows first, the keys, and what shows then
            (["Plans", "#1 3 steps"], ["e", "j", "Right"], ["● (wake-up)", "in-bed → at-home"]),
            (["The horizon", "#1 3 steps"], ["-"], ["horizon 3", "1 plan ↓ from 2"]),
            (["Landmarks", "horizon 4", "● (wake-up)"], ["w"], ["why (wake-up)", "(talk-given)"]),
            (["Facets", "▸(get-ready)"], ["f"], ["route !(get-ready)"]),
            (["Probability", "castaway", "▸(board-ship)"], ["s"], ["↓share"]),
            (["Significance", "▸(board-ship)", "26 operators"], ["j", "r"], ["route (build-raft)"]),
            (["Prices", "▸(board-ship)", "price in steps"], ["j", "f"], ["route !(build-raft)"]),
            (["When things happen", "under 5%"], ["r"], ["Required ("]),
            (["One thing before another", "▸(board-ship)"],
             [":", "require (crack-coconut) before (take parrot jungle)", "Enter"], ["787 plans"]),
            (["Building a plan", "Step 1"], ["Enter", "e"], ["all reached"]),
            (["Plans that really differ", "Minimal: ", "×"], ["v", "j", "o"], ["Unordered: "]),
            (["A detour", "horizon 3", "+1 (get-ready)"], ["j", "Enter"], ["horizon 4"]),
            (["Costs", "any cost", "Minimal: "], ["$", "+0", "Enter"], ["cost ≤ 85", "4 plans"]),
            (["Finding a bug", "There is no plan"], ["w"], ["(waiter-at *)", ":init"]),
        ]
        terminal = self.open("--tutorial")
        for number, ((title, *before), keys, after) in enumerate(pages, 1):
            terminal.see(f"{number}/15 {title}", "Space skips", *before)
            terminal.press(*keys)
            terminal.see(f"{title} ✓", *after)
            terminal.press("Space")
        terminal.see("15/15 Your turn")
        terminal.press("<")
        terminal.see("14/15 Finding a bug", "There is no plan")
        terminal.press("Space", "Space")
        terminal.see("The lesson is over", "castaway", "require leaves")
        self.quit(terminal)
        self.assertFalse((self.folder / "state").exists())

    def test_a_lesson_with_its_own_task(self):
        for name in ("domain.pddl", "problem.pddl"):
            self.write(f"course/{name}", (support.DATA / "examples/talk" / name).read_text())
        self.write("course/one.lesson", "# One\r\n## Hurry\r\n@task problem.pddl\r\n@horizon +1\r\n"
                   "@view route\r\n@do forbid get-ready\r\nPress `d`,\r\n2 * 2.\r\n"
                   "@until assert count = 2\r\n@done *Well* done.\r\n")
        terminal = self.open("--tutorial=course/one.lesson")
        terminal.see("1/1 Hurry", "Press d, 2 * 2.", "▸ 1 forbid (get-ready)", "horizon 4")
        terminal.press("d")
        terminal.see("Well done.")
        terminal.press("Escape")
        self.quit(terminal)

    def test_a_mistake_is_reported_before_the_first_page(self):
        self.write("bad.lesson", "# Bad\n## Page\n@example talk\n## Later\n@view Nowhere\n")
        self.assert_restored(self.open("--tutorial=bad.lesson"), 2)
        self.assertRegex(self.errors(), "^bad.lesson:5:7: .*there is no view")


class Menu(ScreenTest):
    def test_it_opens_the_tutorial_and_the_examples(self):
        terminal = self.open()
        terminal.see("▸Learn tutorial", "Explore blackout", "missing-fact")
        terminal.press("Enter")
        terminal.see("1/15 Plans")
        self.quit(terminal)
        terminal = self.open()
        terminal.see("▸Learn tutorial")
        terminal.type("/island\r")
        terminal.see("castaway", "horizon 13")
        self.quit(terminal)


class Screenshot(ScreenTest):
    def test_the_script_draws_the_real_screen(self):
        picture = xml.etree.ElementTree.fromstring(screenshot.take(pathlib.Path(support.BINARY)))
        self.assertIn("!(dive)", "".join(picture.itertext()))
