"""`nearest` and `edit` against the distance to every plan."""

from math import inf

import support
import test_symmetry
from cases import FAMILIES, random_case, seeds
from navigator import Navigator
from test_beyond_classical import current_walks
from timed import timed_case
from trial import Exchange, expect, play, with_keys


def distances(given, plan, barred=None) -> list[int]:
    """From the given steps to each beginning of the plan."""
    row, found = list(range(len(given) + 1)), [len(given)]
    for step in plan:
        inserting = inf if step == barred else 1
        above, row = row, [row[0] + inserting]
        for i, wanted in enumerate(given):
            row.append(min(above[i] if wanted == step else inf, row[i] + 1, above[i + 1] + inserting))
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


def honouring(plans: list, steps: tuple, edited: tuple, verb: str, old: int, new: int):
    """The plans that honour an edit, and the place that its step gets."""
    if old and steps in plans:
        plans = [p for p in plans if p.count(steps[old - 1]) <= edited.count(steps[old - 1])]
    if not new:
        return plans, 0
    offers = [(p, k) for p in plans for k, step in enumerate(p, 1) if step == edited[new - 1]]
    if verb == "move":
        offers = [(p, k) for p, k in offers if k != old and min(old, new) <= k <= max(old, new)]
    elif verb == "insert":
        offers = [(p, k) for p, k in offers if k >= new and p[: new - 1] == edited[: new - 1]] or offers
    place = min((k for _, k in offers), key=lambda k: (abs(k - new), -k), default=0)
    return [p for p, k in offers if k == place], place


def edit(navigator: Navigator, plans: list, horizon: int) -> list[Exchange]:
    random = navigator.random
    steps = random.choice([p for p in plans if 0 < len(p) <= horizon])
    steps = steps[: random.choice((len(steps), random.randint(1, len(steps))))]
    verb = random.choice(("delete", "insert", "replace", "move"))
    old = 0 if verb == "insert" else random.randint(1, len(steps))
    new = {"delete": 0, "replace": old}.get(verb, random.randint(1, len(steps) + (verb == "insert")))
    added = steps[old - 1] if verb == "move" else random.choice([s for p in plans for s in p])
    rest = tuple(step for k, step in enumerate(steps, 1) if k != old)
    edited = (*rest[: new - 1], added, *rest[new - 1 :]) if new else rest
    line = f"edit {verb} {old or new} " + {"delete": "", "move": str(new)}.get(verb, added)
    whole = steps in plans
    left, place = [p for p in plans if p[: None if whole else len(edited)] == edited], new
    if not left:
        left, place = honouring(plans, steps, edited, verb, old, new)
    needed = max(horizon, min(map(len, left), default=0))
    barred = steps[old - 1] if old and not whole else None
    results = {p[:k]: distance for p in left if len(p) <= needed
               for k, distance in enumerate(distances(edited, p, barred)) if (k == len(p) if whole else k >= place)}
    least = min(results.values(), default=inf)
    if results.get(steps) == least != inf:
        return []  # It is refused if it ends where it began, which is one of the nearest.

    def check(answer: dict) -> None:
        expect("the distance of the steps", results.get(tuple(answer["steps"])), least)
        with_keys(horizon=needed, to=place or None, nearest=True)(answer)
        gone = {old} | {row["step"] for row in answer["deleted"]}
        come = {place} | {row["step"] for row in answer["inserted"]}
        expect("the steps that stay", [s for k, s in enumerate(answer["steps"], 1) if k not in come],
               [s for k, s in enumerate(steps, 1) if k not in gone])

    as_before = with_keys(steps=list(steps), horizon=horizon)
    start = Exchange(f"step --anyway --anew {' '.join(steps)}", as_before, edits=True)
    if least == inf:
        return [start, Exchange(line, with_keys(error_kind="refused", steps=list(steps)), refused=True)]
    return [start, Exchange(line, check, edits=True), Exchange("undo", as_before, edits=True)]


def edits(navigator: Navigator) -> list[Exchange]:
    """The route keeps to the lengths that brute force knows, and the horizon starts below that."""
    plans = [walk.steps for walk in current_walks(navigator)]
    if not any(plans):
        return []
    horizon = min(len(plan) for plan in plans if plan) + navigator.random.randint(0, 1)
    lines = (f"require length <= {navigator.horizon}", f"horizon {horizon}")
    script = [Exchange(line, with_keys(), edits=True) for line in lines]
    return script + [exchange for _ in range(10) for exchange in edit(navigator, plans, horizon)]


class Nearest(support.TestCase):
    is_reduced = test_symmetry.Symmetry.is_reduced
    reduced_navigator = test_symmetry.Symmetry.reduced_navigator

    def compare(self, seed: int, navigator: Navigator, engines) -> None:
        script = [nearest(navigator) for _ in range(3)]
        for _ in range(navigator.random.randint(0, 2)):
            script += [navigator.constrain(), nearest(navigator), nearest(navigator)]
        play(self.folder, seed, navigator.case, str(navigator.horizon), script + edits(navigator), engines)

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
