"""`nearest` against the distance to every plan."""

import support
import test_symmetry
from cases import FAMILIES, random_case, seeds
from navigator import Navigator
from test_beyond_classical import current_walks
from timed import timed_case
from trial import Exchange, expect, play


def distances(given, plan) -> list[int]:
    """From the given steps to each beginning of the plan."""
    row, found = list(range(len(given) + 1)), [len(given)]
    for step in plan:
        above, row = row, [row[0] + 1]
        for i, wanted in enumerate(given):
            row.append(above[i] if wanted == step else 1 + min(row[i], above[i + 1]))
        found.append(row[-1])
    return found


def garbled(navigator: Navigator) -> list[str]:
    """Mostly a plan with a few slips, and at times steps without any order."""
    random, walks = navigator.random, navigator.table.walks
    steps = list(random.choice(walks).steps) if walks else []
    used = [step for walk in random.sample(walks, min(5, len(walks))) for step in walk.steps]
    names = 4 * used + [op.name for op in navigator.table.world.operators][:20]
    for _ in range(random.choice((0, 1, 2, 3, 5, 12))):
        if steps and random.random() < 0.5:
            steps.pop(random.randrange(len(steps)))
        else:
            steps.insert(random.randint(0, len(steps)), random.choice(names))
    return steps or [random.choice(names)]


def nearest(navigator: Navigator) -> Exchange:
    given, plans = garbled(navigator), {walk.steps for walk in current_walks(navigator)}
    least = min((distances(given, plan)[-1] for plan in plans), default=None)
    first = []

    def check(answer: dict) -> None:
        expect("distance", answer["distance"], least)
        first.append(answer["plan"])
        expect("the plan, with another engine or symmetry,", answer["plan"], first[0])
        if not plans:
            return
        assert tuple(answer["plan"]) in plans, "it is no current plan"
        steps = [s for k, s in enumerate(given, 1) if k not in {d["step"] for d in answer["deleted"]}]
        for inserted in answer["inserted"]:
            steps.insert(inserted["step"] - 1, inserted["operator"])
        expect("the edited steps", steps, answer["plan"])
        expect("the edits", len(answer["deleted"] + answer["inserted"]), least)

    return Exchange(f"nearest {' '.join(given)}", check)


class Nearest(support.TestCase):
    is_reduced = test_symmetry.Symmetry.is_reduced
    reduced_navigator = test_symmetry.Symmetry.reduced_navigator

    def compare(self, seed: int, navigator: Navigator, engines) -> None:
        horizon = str(navigator.horizon)
        script = [nearest(navigator) for _ in range(3)]
        for _ in range(2):
            script += [navigator.constrain(), nearest(navigator), nearest(navigator)]
        play(self.folder, seed, navigator.case, horizon, script, engines)

    def test_any_task(self):
        for seed, random in seeds("nearest", 12):
            case = random_case(random, FAMILIES[seed % len(FAMILIES)])
            navigator = Navigator(random, case, case.longest_horizon(300, random.randint(0, 3)))
            self.compare(seed, navigator, ("sat", "search"))

    def test_under_symmetry(self):
        for seed, random in seeds("nearest under symmetry", 8):
            self.compare(seed, self.reduced_navigator(random, 400), ("ddnnf", "ddnnf"))

    def test_with_numbers(self):
        for seed, random in seeds("nearest with numbers", 4):
            case = timed_case(random, numeric=True, durative=False, constrained=seed % 2 == 1)
            self.compare(seed, Navigator(random, case, case.depth), ("auto",))
