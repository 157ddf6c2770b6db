"""Random questions about a navigator's current plans, each with a check of its answer."""

from fractions import Fraction

from navigator import Navigator
from queries import COMPARISONS, Query, by_uses
from trial import Exchange, expect, expect_set, with_keys
from walks import facets, union


def status_of(holding: int, plans: int) -> str:
    return "never" if not holding & plans else "facet" if plans & ~holding else "landmark"


def plan_bit(navigator: Navigator, plan: list[str], among: int) -> int:
    bit = navigator.table.bits.get(tuple(plan), 0) & among
    assert bit, f"{plan} is not one of the plans asked for"
    return bit


def optional_query(navigator: Navigator) -> tuple[str, int]:
    """The text of a query or of none, and the current plans that satisfy it."""
    if navigator.maker.chance(0.25):
        return "", navigator.plans
    query: Query = navigator.maker.query(navigator.plans)
    return query.text, query.holds(navigator.table) & navigator.plans


def random_kind(navigator: Navigator) -> tuple[str, bool, dict[str, int]]:
    """The flags of a kind of atom, whether it is of facts, and its atoms."""
    facts, timed = navigator.maker.chance(0.5), navigator.maker.chance(0.5)
    flags = " --facts" * facts + " --timed" * timed
    return flags, facts, navigator.table.atoms(facts, timed, navigator.horizon)


def untimed(atom: str) -> str:
    return atom.split("@")[0]


def optional_pattern(navigator: Navigator, facts: bool, atoms: dict) -> tuple[str, list[str]]:
    if navigator.maker.chance(0.75):
        return "", list(atoms)
    pattern = navigator.maker.pattern(facts, wildcards=0.6)
    return " " + pattern.text, [atom for atom in atoms if untimed(atom) in pattern.names]


def must_be_kept(navigator: Navigator, facts: bool) -> set[str]:
    """What no grounder can remove: operators that can be applied, and facts that can change."""
    graph = navigator.case.graph
    if not facts:
        return graph.applicable
    changing = union(state ^ graph.world.start for state in graph.edges)
    return {name for name, bit in graph.world.facts.items() if bit & changing}


def count(navigator: Navigator) -> Exchange:
    text, plans = optional_query(navigator)
    return Exchange(f"count {text}", with_keys(count=str(plans.bit_count())))


def lengths(navigator: Navigator) -> Exchange:
    counts = [(walks & navigator.plans).bit_count() for walks in navigator.table.by_length]
    return Exchange(
        "lengths", with_keys(lengths={str(n): str(c) for n, c in enumerate(counts) if c})
    )


def uses(navigator: Navigator) -> Exchange:
    operators = navigator.maker.pattern(False, wildcards=0.6)
    groups = by_uses(navigator.table, operators).items()
    bars = {str(n): str(count) for n, walks in groups if (count := (walks & navigator.plans).bit_count())}
    deadline = " --so-far 600" * navigator.maker.chance(0.3)
    return Exchange(f"uses{deadline} {operators.text}", with_keys(uses=bars))


def probability(navigator: Navigator) -> Exchange:
    plans = navigator.plans
    query = navigator.maker.query(plans)
    share = Fraction((query.holds(navigator.table) & plans).bit_count(), max(1, plans.bit_count()))
    text = f"{share.numerator}/{share.denominator}"
    return Exchange(f"probability {query.text}", with_keys(probability=text))


def assertion(navigator: Navigator) -> Exchange:
    sign = navigator.random.choice(("<=", "=", ">="))
    unit = 1
    if navigator.maker.chance(0.6):
        text, plans = optional_query(navigator)
        subject, value = f"count {text}", plans.bit_count()
        if text and plans and plans != navigator.plans and navigator.maker.chance(0.5):
            unit = Fraction(1, navigator.plans.bit_count())
            subject, value = f"probability {text}", value * unit
    else:
        flags, _, atoms = random_kind(navigator)
        subject, value = f"facets{flags}", 2 * len(facets(atoms, navigator.plans))
    limit = max(0, value + unit * navigator.random.randint(-1, 1))
    holds = COMPARISONS[sign](value, limit)
    return Exchange(f"assert {subject} {sign} {limit}", with_keys(holds=holds), refused=not holds)


def exists(navigator: Navigator) -> Exchange:
    text, plans = optional_query(navigator)

    def check(answer: dict) -> None:
        expect("exists", answer["exists"], bool(plans))
        if plans:
            plan_bit(navigator, answer["plan"], plans)
            if answer.get("shortest"):
                expect("the witness's length", len(answer["plan"]), navigator.table.shortest(plans))

    return Exchange(f"exists {text}", check)


def status(navigator: Navigator) -> Exchange:
    atom = navigator.maker.atom()
    wanted = status_of(atom.holds(navigator.table), navigator.plans)
    return Exchange(f"status {atom.text}", with_keys(status=wanted))


def listing(navigator: Navigator) -> Exchange:
    shown = {
        "brave": ("facet", "landmark"),
        "cautious": ("landmark",),
        "landmarks": ("landmark",),
        "never": ("never",),
        "facets": ("facet",),
    }
    name = navigator.random.choice([*shown, "facets"])
    flags, facts, atoms = random_kind(navigator)
    pattern, matching = optional_pattern(navigator, facts, atoms)
    plans, kept = navigator.plans, must_be_kept(navigator, facts)
    allowed = [atom for atom in matching if status_of(atoms[atom], plans) in shown[name]]
    required = [atom for atom in allowed if untimed(atom) in kept]

    def check(answer: dict) -> None:
        expect_set("atoms", answer["atoms"], required, allowed)
        if name == "facets":
            expect("facet_count", answer["facet_count"], 2 * len(allowed))

    return Exchange(name + flags + pattern, check)


def next_step(navigator: Navigator) -> Exchange:
    operators = navigator.next_operators()
    table, plans, taken = navigator.table, navigator.plans, navigator.step_count
    can_stop = bool(plans & table.within(taken))

    def check(answer: dict) -> None:
        expect_set("atoms", answer["atoms"], operators)
        expect("can_stop", answer["can_stop"], can_stop)
        for row in answer.get("rows", ()):
            through = plans & table.at(False, [row["atom"]], taken + 1)
            with_keys(plans=str(through.bit_count()), shortest=table.shortest(through))(row)

    return Exchange("next", check)


def significance_rows(atoms: dict[str, int], plans: int) -> dict[str, dict]:
    open_atoms = facets(atoms, plans)
    return {
        atom: {
            "plans": str((walks & plans).bit_count()),
            "facets_if_required": 2 * len(facets(open_atoms, plans & walks)),
            "facets_if_forbidden": 2 * len(facets(open_atoms, plans & ~walks)),
        }
        for atom, walks in open_atoms.items()
    }


def significance(navigator: Navigator) -> Exchange:
    flags, facts, atoms = random_kind(navigator)
    pattern, matching = optional_pattern(navigator, facts, atoms)
    rows = significance_rows(atoms, navigator.plans)
    counted = navigator.maker.chance(0.5)

    def check(answer: dict) -> None:
        names = [row["atom"] for row in answer["rows"]]
        expect_set("the rows", names, rows.keys() & matching)
        expect("facet_count", answer["facet_count"], 2 * len(rows))
        for name, row in zip(names, answer["rows"]):
            for key, value in rows[name].items():
                if key in row or key != "plans" or counted and answer["engine"] != "sat":
                    expect(f"{key} of {name}", row[key], value)

    return Exchange("significance" + " --no-counts" * (not counted) + flags + pattern, check)


def suggest(navigator: Navigator) -> Exchange:
    flags, _, atoms = random_kind(navigator)
    rows, total = significance_rows(atoms, navigator.plans), navigator.plans.bit_count()
    columns = {"require": "facets_if_required", "forbid": "facets_if_forbidden"}
    left = {(kind, atom): row[key] for atom, row in rows.items() for kind, key in columns.items()}
    imbalance = {choice: abs(2 * int(rows[choice[1]]["plans"]) - total) for choice in left}
    aims = {
        "settles_most": (left, min),
        "keeps_most": (left, max),
        "splits_evenly": (imbalance, min),
    }

    def check(answer: dict) -> None:
        for aim, (scores, best) in aims.items():
            needs_counts = aim == "splits_evenly" and answer["engine"] == "sat"
            if aim in answer or rows and not needs_counts:
                choice = (answer[aim]["kind"], answer[aim]["atom"])
                expect(f"the score of {aim}", scores[choice], best(scores.values()))
                expect(f"facet_count of {aim}", answer[aim]["facet_count"], left[choice])

    return Exchange(f"suggest{flags}", check)


def shares(navigator: Navigator) -> Exchange:
    flags, facts, atoms = random_kind(navigator)
    plans, kept = navigator.plans, must_be_kept(navigator, facts)
    rows = {
        (atom, str((walks & plans).bit_count())) for atom, walks in atoms.items() if walks & plans
    }
    required = [row for row in rows if untimed(row[0]) in kept]

    def check(answer: dict) -> None:
        got = [(row["atom"], row["plans"]) for row in answer["rows"]]
        expect_set("the rows", got, required, rows)

    return Exchange(f"shares{flags}", check)


def plans_listed(navigator: Navigator) -> Exchange:
    plans = navigator.plans
    wanted = navigator.random.choice((1, 2, 7, max(1, plans.bit_count()), None))
    all_lengths = [
        length
        for length, walks in enumerate(navigator.table.by_length)
        for _ in range((walks & plans).bit_count())
    ]

    def check(answer: dict) -> None:
        expect("the lengths", [len(plan) for plan in answer["plans"]], all_lengths[:wanted])
        listed = union(plan_bit(navigator, plan, plans) for plan in answer["plans"])
        expect("the number of distinct plans", listed.bit_count(), len(answer["plans"]))
        expect("more", answer["more"], listed != plans)

    return Exchange(f"plans {wanted or 'all'}", check)


def diverse_plans(navigator: Navigator) -> Exchange:
    plans, wanted = navigator.plans, navigator.random.choice((2, 3, 40))
    open_atoms = facets(navigator.table.atoms(False, False, navigator.horizon), plans)

    def check(answer: dict) -> None:
        listed = union(plan_bit(navigator, plan, plans) for plan in answer["plans"])
        expect("the number of distinct plans", listed.bit_count(), len(answer["plans"]))
        assert bool(plans) <= len(answer["plans"]) <= wanted, "too few or too many plans"
        shown = facets(open_atoms, listed)
        if wanted > len(open_atoms):  # each plan after the first can show one more
            expect_set("the facets shown both ways", list(shown), open_atoms)

    return Exchange(f"plans --diverse {wanted}", check)


def sample(navigator: Navigator) -> Exchange:
    plans = navigator.plans

    def check(answer: dict) -> None:
        expect("the number of draws", len(answer["plans"]), 5 if plans else 0)
        for plan in answer["plans"]:
            plan_bit(navigator, plan, plans)

    return Exchange("sample 5", check)


WEIGHTS = {
    count: 4,
    lengths: 1,
    uses: 1,
    probability: 2,
    assertion: 1,
    exists: 4,
    status: 2,
    listing: 7,
    next_step: 2,
    significance: 1,
    suggest: 0.5,
    shares: 1,
    plans_listed: 1,
    diverse_plans: 1,
    sample: 1,
}


def random_script(navigator: Navigator, length: int, weights: dict) -> list[Exchange]:
    """Edits of the route, mixed with questions drawn by weight."""
    return [
        navigator.edit()
        if navigator.maker.chance(0.3)
        else navigator.random.choices(list(weights), weights.values())[0](navigator)
        for _ in range(length)
    ]
