"""Numbers, durations and trajectory constraints: routes, questions and `check` against brute force."""

from fractions import Fraction

import questions
import support
from cases import seeds
from lifted import written
from navigator import Navigator, offer_conditions
from timed import OBJECTS, TimedCase, timed_case
from trial import Exchange, expect, play, with_keys


def offer_comparisons(navigator: Navigator, case: TimedCase) -> None:
    comparisons = {written(c): c for c in (case.author.comparison(OBJECTS) for _ in range(4))}
    tests = [(text, lambda n, c=c: case.task.holds(c, case.states[n], {})) for text, c in comparisons.items()]
    offer_conditions(navigator, tests, 0.4)


def current_walks(navigator: Navigator) -> list:
    return [w for w in navigator.table.walks if navigator.table.bits[w.steps] & navigator.plans]


def loopless(navigator: Navigator) -> Exchange:
    count = sum(len(set(walk.states)) == len(walk.states) for walk in current_walks(navigator))
    return Exchange("count --loopless", with_keys(count=str(count)))


def cheapest(navigator: Navigator) -> Exchange:
    costs = sorted(walk.cost for walk in current_walks(navigator))[:4]
    return Exchange("cheapest 4", lambda a: expect("costs", [*map(Fraction, a["costs"])], costs))


def plan(navigator: Navigator) -> Exchange:
    text, plans = questions.optional_query(navigator)

    def check(answer: dict) -> None:
        if plans or answer["plan"] is not None:
            questions.plan_bit(navigator, answer["plan"], plans)

    return Exchange(f"plan {text}", check)


def why(navigator: Navigator) -> Exchange:
    atom = navigator.maker.atom()
    status = questions.status_of(atom.holds(navigator.table), navigator.plans)

    def check(answer: dict) -> None:
        expect("status", answer["status"], status)
        if atom.holds(navigator.table):
            assert answer.get("reason") not in ("unreachable", "dead_end"), "some plan has it"

    return Exchange(f"why --effort 0 {atom.text}", check)


WEIGHTS = questions.WEIGHTS | {loopless: 1, cheapest: 1, why: 2, plan: 2}


class BeyondClassical(support.TestCase):
    def replays(self, case: TimedCase, random) -> list[Exchange]:
        """Plans, other walks, and walks with a last step that cannot be taken."""
        script = []
        for number, walk in enumerate(random.sample(case.walks, 4) + random.sample(case.valid, 2)):
            steps, failed = list(walk.steps), None
            taken = {name for name, _, _ in case.successors(walk.states[-1])}
            if number < 2 and (barred := sorted(case.operators.keys() - taken)):
                steps.append(random.choice(barred))
                failed = len(steps)
            self.write(f"{number}.plan", "\n".join(steps))
            valid = not failed and walk in case.valid
            verdict = with_keys(valid=valid, failed_step=failed)
            script.append(Exchange(f"check {number}.plan", verdict, refused=not valid))
        return script

    def sat_takes(self, case: TimedCase) -> bool:
        """Random updates can give more values than it encodes."""
        if not case.suits_sat or not case.author.numeric:
            return case.suits_sat
        probe = ("-c", "exists (> (+ (g) (f a) (f b)) 0)", "--engine", "sat", "-H", case.depth)
        return "too many" not in support.run(*probe, *case.write(self.folder), cwd=self.folder).stderr

    def navigate(self, **features: bool) -> None:
        for seed, random in seeds(f"beyond {features}", 15):
            case = timed_case(random, **features)
            navigator = Navigator(random, case, case.depth)
            if features["numeric"]:
                offer_comparisons(navigator, case)
            script = [questions.lengths(navigator)]
            script += questions.random_script(navigator, 25, WEIGHTS)
            script += self.replays(case, random)
            engines = ("sat", "ddnnf", "auto") if self.sat_takes(case) else ("ddnnf", "auto")
            play(self.folder, seed, case, navigator.horizon_text(case.depth), script, engines)
            navigator = Navigator(random, case, case.depth)
            weights = {questions.exists: 1, questions.listing: 1, plan: 1}
            script = questions.random_script(navigator, 8, weights)
            play(self.folder, seed, case, str(case.depth), script, ("search",))

    def test_numbers(self):
        self.navigate(numeric=True, durative=False, constrained=False)

    def test_durations(self):
        self.navigate(numeric=False, durative=True, constrained=False)

    def test_constraints(self):
        self.navigate(numeric=False, durative=False, constrained=True)

    def test_numbers_with_durations(self):
        self.navigate(numeric=True, durative=True, constrained=False)

    def test_all_together(self):
        self.navigate(numeric=True, durative=True, constrained=True)
