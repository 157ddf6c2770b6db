"""Exports of random tasks under random routes, read back: their models are exactly the plans."""

import re
from itertools import islice
from pathlib import Path

import support
from cases import FAMILIES, random_case, seeds
from formats import Model, Node, cnf_models, read_c2d, read_d4
from navigator import Navigator
from trial import Exchange, expect, play

Plans = list[tuple[str, ...]]


class Names:
    """The variables that say which operator is at which step."""

    def __init__(self, text: str):
        named = re.findall(r"^(?:c )?(-?\d+) (?:op:)?(\(.*\))@(\d+)$", text, re.MULTILINE)
        self.steps = sorted((int(step), int(v), name) for v, name, step in named)

    def expect_plans(self, models: list[Model], plans: Plans) -> None:
        expect("the number of models", len(models), len(plans))
        spelt = [tuple(name for _, v, name in self.steps if v in model) for model in models]
        expect("the models", sorted(spelt), plans)


def check_cnf(path: Path, plans: Plans) -> None:
    text = path.read_text()
    names = Names(text)
    models = cnf_models(text, [literal for _, literal, _ in names.steps])
    names.expect_plans(list(islice(models, len(plans) + 1)), plans)


def check_circuit(root: Node, path: Path, plans: Plans) -> int:
    """Returns the number of variables. A model that left one open would count twice."""
    names = path.with_name(path.name + ".names").read_text()
    variables = set(range(1, len(names.splitlines()) + 1))
    for model in root.models:
        expect("a model's variables", set(map(abs, model)), variables)
    Names(names).expect_plans(root.models, plans)
    return len(variables)


def check_d4(path: Path, plans: Plans) -> None:
    check_circuit(read_d4(path.read_text()), path, plans)


def check_c2d(path: Path, plans: Plans) -> None:
    root, variables = read_c2d(path.read_text())
    expect("the number of variables", variables, check_circuit(root, path, plans))


class Exports(support.TestCase):
    def export(self, navigator: Navigator, form: str) -> Exchange:
        check = {"cnf": check_cnf, "d4": check_d4, "c2d": check_c2d}[form]
        plans = sorted(
            steps for steps, bit in navigator.table.bits.items() if bit & navigator.plans
        )
        path = self.folder / f"space.{form}"
        return Exchange(f"export {form} {path.name}", lambda _: check(path, plans))

    def test_models_are_the_plans(self):
        sizes = []
        for seed, random in seeds("exports", 45):
            case = random_case(random, FAMILIES[seed % len(FAMILIES)])
            # The search for a CNF's models may try every walk.
            longest = case.walkable_horizon(3000, case.longest_horizon(60, random.randint(0, 3)))
            navigator = Navigator(random, case, longest)
            script = [navigator.edit() for _ in range(random.choice((0, 1, 2, 4)))]
            script += [self.export(navigator, form) for form in ("cnf", "d4", "c2d")]
            play(self.folder, seed, case, str(longest), script, ("auto",))
            sizes.append(navigator.plans.bit_count())
        if len(sizes) >= 45:
            self.assertGreater(sum(size >= 2 for size in sizes), len(sizes) // 3)

    def test_the_readers_notice_bad_circuits(self):
        for read, text, fault in (
            (read_c2d, "nnf 3 2 1\nL 1\nL -1\nA 2 0 1\n", "decomposable"),
            (read_c2d, "nnf 2 2 1\nL 1\nO 0 2 0 0\n", "deterministic"),
            (read_c2d, "nnf 5 4 2\nL 1\nL -1\nL 2\nA 2 1 2\nO 1 2 0 3\n", "smooth"),
            (read_d4, "o 1 0\nt 2 0\n1 2 1 0\n1 2 2 0\n", "deterministic"),
        ):
            with self.assertRaisesRegex(AssertionError, fault):
                read(text)
