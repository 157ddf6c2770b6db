"""`plan`, --so-far and the search engine on small random tasks, against brute force. Here they have
time to finish; tests/unit/test_portfolio.c stops them early."""

import questions
import support
from cases import FAMILIES, random_case, seeds
from navigator import Navigator
from trial import Exchange, expect, play

MOST_PLANS = 600


def plan(navigator: Navigator) -> Exchange:
    text, plans = questions.optional_query(navigator)

    def check(answer: dict) -> None:
        expect("whether there is a plan", answer["plan"] is not None, bool(plans))
        if plans:
            questions.plan_bit(navigator, answer["plan"], plans)
            shortest = navigator.table.shortest(plans)
            assert answer["shortest_at_least"] <= shortest
            assert not answer["shortest"] or len(answer["plan"]) == shortest

    return Exchange(f"plan {text}", check)


def so_far(navigator: Navigator) -> Exchange:
    ask = navigator.random.choice((questions.listing, questions.next_step, questions.count))
    whole = ask(navigator)

    def check(answer: dict) -> None:
        whole.check(answer)
        expect("finished", answer["finished"], True)
        expect("undecided", answer.get("undecided", []), [])
        expect("at_least", answer.get("at_least"), answer.get("count"))

    return Exchange(f"{whole.command} --so-far {support.PATIENCE}", check)


class SoFar(support.TestCase):
    def test_with_time_enough_the_answers_are_whole(self):
        weights = {plan: 2, so_far: 4, questions.exists: 1, questions.listing: 2,
                   questions.status: 1}
        for family in FAMILIES:
            for seed, random in seeds(f"so far {family}", 6):
                case = random_case(random, family)
                longest = case.longest_horizon(MOST_PLANS, random.choice((0, 1, 2, 3)))
                navigator = Navigator(random, case, longest)
                play(self.folder, seed, case, str(navigator.horizon),
                     questions.random_script(navigator, 20, weights), ("search", "auto"))
