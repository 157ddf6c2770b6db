"""Each bundled broken model: `why` or `lint` names its real cause, and mending that is enough."""

import pathlib

import support

BROKEN = support.DATA / "broken"


def warnings(*task):
    findings = support.answer("lint", *task)["findings"]
    return [finding for finding in findings if finding["severity"] == "warning"]


def text_at(answer):
    """The rest of the line from the place that an answer points to."""
    lines = pathlib.Path(answer["file"]).read_text().split("\n")
    return lines[answer["line"] - 1][answer["column"] - 1:]


class BrokenModels(support.TestCase):
    def assert_mended(self, name, old, new, shortest):
        texts = [(BROKEN / name / file).read_text() for file in ("domain.pddl", "problem.pddl")]
        self.assertEqual("".join(texts).count(old), 1)
        task = self.task(*(text.replace(old, new) for text in texts))
        self.assertEqual(warnings(*task), [])
        self.assertEqual(support.answer("horizon", *task)["horizon"], shortest)

    def unreachable(self, name):
        why = support.answer("why --effort 60", "--example", name)
        self.assertEqual((why["reason"], why["finished"]), ("unreachable", True))
        [warning] = warnings("--example", name)
        self.assertEqual((warning["kind"], warning["chain"][-1]), ("unreachable_goal", why["chain"][-1]))
        return why

    def test_missing_fact(self):
        why = self.unreachable("missing-fact")
        self.assertEqual(why["causes"], ["(waiter-at *)"])
        self.assertEqual(why["goals"], ["(served tea window)", "(served cocoa terrace)"])
        self.assertIn(":init", text_at(why))
        self.assert_mended("missing-fact", "(:init", "(:init (waiter-at counter)", 8)

    def test_swapped_arguments(self):
        why = self.unreachable("swapped-arguments")
        self.assertEqual(why["causes"], ["(builds-on planning *)"])
        [repair] = support.answer("repair 1", "--example", "swapped-arguments")["repairs"]
        self.assertEqual([edit["literal"] for edit in repair["edits"]],
                         ["(builds-on search planning)", "(builds-on planning search)"])
        self.assertTrue(text_at(why).startswith("(builds-on search planning)"))
        self.assert_mended("swapped-arguments", "search planning)", "planning search)", 4)

    def test_one_way(self):
        why = self.unreachable("one-way")
        self.assertEqual(why["causes"], ["(door gallery cellar)"])
        self.assertEqual(why["repair"]["summary"], "Add (door gallery cellar) to :init")
        self.assertTrue(text_at(why).startswith("(door cellar gallery)"))
        self.assert_mended("one-way", "(:init", "(:init (door gallery cellar)", 5)

    def test_wrong_type(self):
        why = self.unreachable("wrong-type")
        self.assertIn("scarf has type garment, not cotton", why["chain"][-1]["text"])
        self.assertTrue(text_at(why).startswith("scarf - garment"))
        self.assert_mended("wrong-type", "scarf - garment", "scarf - wool", 6)

    def test_conflicting_goals(self):
        bakes = ["(baked cake)", "(baked scones)", "(baked tart)"]
        why, goals = support.answers(["why", "goals"], "--example", "conflicting-goals", "-H", "5")
        self.assertEqual((why["reason"], why["goals"], why["finished"]), ("exclusive", bakes, True))
        self.assertEqual(goals["conflicts"], [bakes])
        self.assertEqual([w["kind"] for w in warnings("--example", "conflicting-goals", "-H", "5")],
                         ["exclusive_goals"])
        self.assert_mended("conflicting-goals", " (baked tart)", "", 4)

    def test_forgotten_delete(self):
        [warning] = warnings("--example", "forgotten-delete", "-H", "6")
        self.assertEqual((warning["kind"], warning["subject"]), ("forgotten_delete", "carry"))
        self.assertIn("(not (ladder-at ?from))", warning["advice"])
        self.assertTrue(text_at(warning).startswith("(ladder-at ?to)"))
        self.assert_mended("forgotten-delete", ":effect (ladder-at ?to)",
                           ":effect (and (not (ladder-at ?from)) (ladder-at ?to))", 5)

    def test_missing_inequality(self):
        [warning] = warnings("--example", "missing-inequality", "-H", "2")
        self.assertEqual((warning["kind"], warning["subject"]), ("forgotten_inequality", "invite"))
        self.assertIn("(not (= ?lead ?follow))", warning["advice"])

    def test_every_broken_model_has_a_test(self):
        for folder in BROKEN.iterdir():
            self.assertTrue(hasattr(self, "test_" + folder.name.replace("-", "_")), folder.name)

    def test_sound_examples_have_no_warning(self):
        for folder in (support.DATA / "examples").iterdir():
            self.assertEqual(warnings("--example", folder.name), [], folder.name)
