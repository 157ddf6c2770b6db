"""Numbers, durations and trajectory constraints: routes, questions and `check` against brute force."""

import questions
import support
from cases import seeds
from lifted import written
from navigator import Navigator
from queries import Pattern
from timed import OBJECTS, TimedCase, timed_case
from trial import Exchange, play, with_keys
from walks import union


def offer_comparisons(navigator: Navigator, case: TimedCase) -> None:
    """Makes queries use some comparisons where they would use a fact."""
    table, maker, usual = navigator.table, navigator.maker, navigator.maker.pattern
    comparisons = {written(c): c for c in (case.author.comparison(OBJECTS) for _ in range(4))}
    for text, comparison in comparisons.items():
        true = {n for n, state in case.states.items() if case.task.holds(comparison, state, {})}
        for time, by_fact in enumerate(table.by_fact):
            by_fact[text] = union(
                table.bits[walk.steps]
                for walk in table.walks
                if walk.states[min(time, len(walk.steps))] in true
            )

    def pattern(facts: bool | None = None, wildcards: float = 0.15) -> Pattern:
        if facts is None and maker.chance(0.4):
            text = maker.random.choice(list(comparisons))
            return Pattern(text, True, [text])
        return usual(facts, wildcards)

    maker.pattern = pattern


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

    def navigate(self, **features: bool) -> None:
        for seed, random in seeds(f"beyond {features}", 15):
            case = timed_case(random, **features)
            navigator = Navigator(random, case, case.depth)
            if features["numeric"]:
                offer_comparisons(navigator, case)
            script = [questions.lengths(navigator)]
            script += questions.random_script(navigator, 25, questions.WEIGHTS)
            script += self.replays(case, random)
            engines = ("ddnnf", "auto") if features["numeric"] else ("sat", "ddnnf", "auto")
            play(self.folder, seed, case, navigator.horizon_text(case.depth), script, engines)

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
