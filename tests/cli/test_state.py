"""`state` by object, and `show` of schemas and static preconditions."""

import textwrap
import unittest

import browser
import support
from support import BOXES, VANS, TestCase


class State(TestCase):
    def assert_state(self, model, steps, expected):
        text = support.output(*self.task(*model), "-H", 12,
                              *support.commands(*[f"step --anyway {steps}"] * bool(steps), "state"))
        self.assertEqual(text[text.index(":\n", text.index("After" if steps else "In the")) + 2:],
                         textwrap.dedent(expected).lstrip("\n"))

    def test_a_thing_has_one_row_whichever_argument_it_is(self):
        self.assert_state(VANS, "(load mug van shop) (load jar2 van shop) (drive van shop home) (unload mug van home)", """
              jar2   van  ? home
              jar10  home *
              mug    van -> home *
              van    home
            Goals  ? 1 open  * 2 reached
            """)

    def test_towers(self):
        self.assert_state(BOXES, "(lift red blue) (place red tan)", """
                         ?red
                   red   ?blue
              blue tan    tan
              --------   -----
              down       goal
              red  held -> tan
              folded: (free *) (idle)
            Goals  ? 2 open
            """)

    def test_a_vacancy_that_a_step_forgets_to_restore_is_not_folded_away(self):
        broken = BOXES[0].replace("(idle) (free ?a) (down ?a) (not (held ?a))", "(idle) (down ?a) (not (held ?a))")
        scene = support.answer(["step --anyway (lift red blue) (drop red)", "state"],
                               *self.task(broken, BOXES[1]), "-H", 9)["scene"]
        self.assertEqual([(row["name"], part["text"]) for row in scene["rows"] for part in row["parts"]
                          if "free" in part["atom"]], [("free", "not red")])

    def test_nor_is_one_without_arguments(self):
        broken = BOXES[0].replace("(idle) (free ?a) (down ?a) (not (held ?a))", "(free ?a) (down ?a) (not (held ?a))")
        text = support.output(*self.task(broken, BOXES[1]), "-H", 9, "-cstep --anyway (lift red blue) (drop red)", "-cstate")
        self.assertIn("  not idle\n", text)

    def test_a_thing_in_two_places_shows_both(self):
        broken = VANS[0].replace("(and (at ?v ?b) (not (at ?v ?a)))", "(at ?v ?b)")
        text = support.output(*self.task(broken, VANS[1]), "-H", 9, "-cstep (drive van shop home)", "-cstate")
        self.assertRegex(text, r"van +\+at home, at shop\n")

    def test_a_fork_is_no_tower(self):
        forked = BOXES[1].replace("(down tan)", "(atop tan blue)")
        scene = support.answer("state", *self.task(BOXES[0], forked), "-H", 9)["scene"]
        self.assertEqual(scene["chains"], [])
        self.assertLessEqual({"(atop red blue)", "(atop tan blue)"},
                             {part["atom"] for row in scene["rows"] for part in row["parts"]})

    def test_towers_too_wide_to_stand_read_as_their_facts(self):
        long = [BOXES[0], BOXES[1].replace("red", "red" * 10).replace("tan", "tan" * 10)]
        text = support.output(*self.task(*long), "-H", 9, "-cstate")
        self.assertIn(f"  {'red' * 10} atop blue (down)\n  {'tan' * 10} (down)\n", text)
        self.assertIn(f"  goal: *{'red' * 10} atop ?blue\n    atop {'tan' * 10}\n", text)

    def test_the_plain_list(self):
        text = support.output(*self.task(*BOXES), "-cstate --facts")
        self.assertIn("  (free red)\n  (free tan)\n  (idle)\nOpen goals:\n  (atop blue tan)\n", text)


class Show(TestCase):
    def test_an_action_as_it_is_written(self):
        shown = support.answer("show DRIVE", *self.task(*VANS))
        self.assertEqual((shown["action"], shown["operators"], shown["line"]), ("drive", 2, 3))
        self.assertEqual(shown["schema"], [line[2:] for line in VANS[0].split("\n")[2:4]])

    def test_an_action_without_operators(self):
        text = support.output(*self.task(VANS[0], VANS[1].replace("(road shop home)", "")), "-H", 3, "-cshow drive")
        self.assertIn("drive is an action with 0 operators, at domain.pddl:3:\n  (:action drive", text)

    def test_an_action_with_one_operator_is_both(self):
        shown = support.answer("show wake-up", "--example", "talk")
        self.assertEqual((shown["action"], shown["adds"]), ("wake-up", ["(at-home)"]))

    def test_static_preconditions(self):
        shown = support.answer("show (drive van shop home)", *self.task(*VANS))
        self.assertEqual((shown["preconditions"], shown["static_preconditions"]),
                         (["(at van shop)"], ["(road shop home)"]))


@unittest.skipUnless(browser.CHROMIUM, "needs Chromium")
class Picture(TestCase):
    SHOWN = "document.querySelector('.state:not([hidden])')"
    # Each thing with the boxes around it, and whether it is only wanted there.
    PLACES = f"""return [...{SHOWN}.querySelectorAll('.thing')].map(thing => {{
        const path = [thing.classList.contains('wanted') ? thing.textContent : thing.firstChild.firstChild.data.trim()];
        for (let box = thing.parentNode; !box.matches('.boxes'); box = box.parentNode)
            path.unshift(box.firstChild.firstChild.data.trim());
        return path.join('/');
    }}).sort()"""

    def open(self, model, *lines):
        support.output(*self.task(*model), *support.commands(*lines, f"export html {self.folder / 'page.html'}"))
        return browser.tab().open(self.folder / "page.html", browser.PHONE)

    def test_things_go_from_box_to_box(self):
        tab = self.open(VANS, "step (load mug van shop) (load jar2 van shop) (drive van shop home)")
        wanted = ["home/○ jar2", "home/○ mug"]
        self.assertEqual(tab.evaluate(self.PLACES), ["home/jar10", *wanted, "shop/jar2", "shop/mug", "shop/van"])
        for _ in range(3):
            tab.evaluate("document.querySelector('#walk button:last-child').click()")
        self.assertEqual(tab.evaluate(self.PLACES), ["home/jar10", "home/van", "home/van/jar2", "home/van/mug", *wanted])
        self.assertIn("After step 3 of 5, (drive van shop home) · 1 of 3 goals", tab.evaluate(f"return {self.SHOWN}.textContent"))

    def test_towers_stand(self):
        tab = self.open(BOXES)
        boxes = tab.evaluate(f"""return Object.fromEntries([...{self.SHOWN}.querySelector('.towers').querySelectorAll('.thing')]
            .map(thing => [thing.textContent.split(' ')[0], thing.getBoundingClientRect().toJSON()]))""")
        self.assertEqual(boxes["red"]["left"], boxes["blue"]["left"])
        self.assertLessEqual(boxes["red"]["bottom"], boxes["blue"]["top"])
        self.assertEqual(boxes["tan"]["bottom"], boxes["blue"]["bottom"])
