"""Quotas and deadlines, by which the searches prune: no plan is lost, and none is made up."""

import questions
import support
from cases import FAMILIES, random_case, seeds
from navigator import Navigator
from queries import AND, joined
from trial import Exchange, play, with_keys


def offer_limits(navigator: Navigator) -> None:
    maker = navigator.maker

    def limit():
        return maker.bound_on_uses() if maker.chance(0.5) else maker.range(maker.pattern())

    maker.primitive = lambda: joined(AND, limit(), limit()) if maker.chance(0.3) else limit()
    maker.combination = lambda depth, leaf: leaf()


def count(navigator: Navigator) -> Exchange:
    """Always with a limit, so that the circuit is one that the search by cost has made."""
    query = navigator.maker.query(navigator.plans)
    if navigator.maker.chance(0.2):
        query = joined(AND, query, navigator.maker.comparison())
    plans = query.holds(navigator.table) & navigator.plans
    return Exchange(f"count {query.text}", with_keys(count=str(plans.bit_count())))


def shortest(navigator: Navigator) -> Exchange:
    """By A*, which prunes by the same bounds."""
    query = navigator.maker.query(navigator.plans)
    length = navigator.table.shortest(query.holds(navigator.table) & navigator.plans)
    if length is None:
        return questions.exists(navigator)
    return Exchange(f"price {query.text}", with_keys(**{"with": length}))


class Allowances(support.TestCase):
    def test_every_engine_agrees_with_brute_force(self):
        weights = {questions.exists: 4, count: 4, questions.listing: 1, shortest: 1}
        for seed, random in seeds("allowances", 30):
            case = random_case(random, random.choice(list(FAMILIES)))
            horizon = case.longest_horizon(1500, random.randint(1, 5))
            navigator = Navigator(random, case, horizon)
            offer_limits(navigator)
            script = questions.random_script(navigator, 15, weights)
            play(self.folder, seed, case, str(horizon), script, ("search", "search", "auto"))
