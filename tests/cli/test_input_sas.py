"""What a .sas file means where the translator, or a person, leaves room for doubt."""

import unittest

import ferry
import support


def variable(name, *values, layer=-1):
    return "\n".join(("begin_variable", name, str(layer), str(len(values)), *values, "end_variable"))


def flag(name, layer=-1):
    return variable(name, f"Atom {name}()", f"NegatedAtom {name}()", layer=layer)


def counted(lines):
    return "\n".join((str(len(lines)), *lines))


def operator(name, prevail, *effects, cost=1):
    return f"begin_operator\n{name}\n{counted(prevail)}\n{counted(effects)}\n{cost}\nend_operator"


def rule(conditions, effect):
    return f"begin_rule\n{counted(conditions)}\n{effect}\nend_rule"


def sas(variables, state, goal, operators, rules=(), metric=0):
    return "\n".join((
        f"begin_version\n3\nend_version\nbegin_metric\n{metric}\nend_metric", counted(variables), "0",
        "begin_state", *state.split(), "end_state", "begin_goal", counted(goal), "end_goal",
        counted(operators), counted(rules), ""))


SWITCH = sas([flag("lit")], "1", ["0 0"], [operator("press", [], "0 0 1 0")])


class Meaning(ferry.TestCase):
    def plans(self, text, horizon, *route):
        answer = support.answer([*route, "plans all"], "-H", horizon, self.write("task", text))
        return sorted(" ".join(plan) for plan in answer["plans"])

    def test_variants_that_overlap_are_one_step(self):
        variants = [operator("win", [f"{number} 0"], "0 2 -1 0") for number in (0, 1)]
        text = sas([flag("a"), flag("b"), flag("won")], "0 0 1", ["2 0"],
                   [*variants, operator("drop a", [], "0 0 0 1")])
        self.assertEqual(self.plans(text, 2),
                         ["(drop a) (win)", "(win)", "(win) (drop a)", "(win) (win)"])

    def test_variants_keep_their_own_effects_and_costs(self):
        text = sas([variable("level", "low", "half", "high")], "0", ["0 2"],
                   [operator("pump", [], "0 0 0 1", cost=2), operator("pump", [], "0 0 1 2", cost=5)],
                   metric=1)
        self.assertEqual(self.plans(text, 3, "require cost = 7 & (level half)@1"), ["(pump) (pump)"])

    def test_the_earlier_variant_counts_where_two_disagree(self):
        text = sas([flag("a"), flag("b")], "1 1", ["0 0", "1 1"],
                   [operator("go", [], "0 0 -1 0"), operator("go", [], "0 1 -1 0")])
        self.assertEqual(self.plans(text, 1), ["(go)"])
        self.assertIn("differ in effect", support.run("-c", "info", self.folder / "task").stderr)

    def test_the_later_of_two_effects_wins(self):
        text = sas([variable("v", "Atom at(a)", "Atom at(b)", "Atom at(c)")], "0", ["0 2"],
                   [operator("go", [], "0 0 -1 1", "1 0 0 0 -1 2")])
        self.assertEqual(self.plans(text, 1, "forbid (at b)"), ["(go)"])

    def test_a_derived_atom_may_be_true_by_default(self):
        rules = [rule(["0 0"], "1 0 1"), rule(["0 1"], "1 1 0")]
        for own_support in ([], [rule(["1 1"], "1 0 1")]):
            text = sas([flag("lit"), flag("dark", layer=0)], "1 0", ["1 1"],
                       [operator("press", [], "0 0 1 0")], rules + own_support)
            self.assertEqual(self.plans(text, 2, "require (dark)@0 & !(dark)@1"), ["(press)"])

    def test_it_is_said_that_the_translator_may_have_pruned(self):
        result = support.run("-H", 2, "-c", "count", self.write("task", SWITCH))
        self.assertIn("may lack operators that its translator pruned", result.stderr)

    def test_untidy_lines(self):
        text = SWITCH.upper().replace("\n", " \r\n\r\n").encode("utf-8-sig")
        self.assertEqual(self.plans(text, 2), ["(press)"])


class Faults(ferry.TestCase):
    def test_each_fault_is_named_with_its_place(self):
        looping = sas([flag("odd", layer=0)], "1", [], [], [rule(["0 1"], "0 1 0")])
        faults = [
            (SWITCH.replace("\n3\n", "\n2\n"), "task:2:1: error: expected version 3"),
            (SWITCH.replace("0 0 1 0", "0 0 1 2"), "task:28:7: error: a value of this variable must"),
            (SWITCH.replace("-1\n2\n", "-1\n3\n"), "expected the name of one more value"),
            (SWITCH.replace("-1\n2\n", "0\n2\n"), "cannot change a derived variable"),
            (SWITCH[:SWITCH.index("end_operator")], "the file ends early: expected end_operator"),
            (SWITCH + "more", "expected the end of the file"),
            (looping, "not stratified"),
        ]
        for text, expected in faults:
            with self.subTest(expected):
                self.assertIn(expected, self.refusal(self.write("task", text)))


if __name__ == "__main__":
    unittest.main()
