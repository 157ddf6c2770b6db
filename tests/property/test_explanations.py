"""`why` and `goals` on small random tasks, against brute force."""

from collections import Counter

import support
from cases import FAMILIES, random_case, seeds
from explanations import WEIGHTS, Explainer, why_no_plan
from questions import random_script
from trial import play

MOST_WALKS = 4000
TASKS = 72
REASONS = {"route", "horizon", "no_plan", "dead_end", "unreachable", "exclusive", "forced", "optional",
           "solvable"}


class Explanations(support.TestCase):
    def test_reasons_are_true_and_conflicts_minimal(self):
        reasons, runs = Counter(), list(seeds("explanations", TASKS))
        for seed, random in runs:
            case = random_case(random, FAMILIES[seed % len(FAMILIES)])
            wanted = (case.shortest or 3) + random.choice((-1, 0, 0, 1, 2, 3))
            longest = case.walkable_horizon(MOST_WALKS, wanted)
            explainer = Explainer(random, case, longest)
            script = [why_no_plan(explainer)] * (case.shortest is None)
            script += random_script(explainer, 16, WEIGHTS)
            play(self.folder, seed, case, str(longest), script)
            reasons += explainer.reasons
        if len(runs) >= TASKS:
            self.assertEqual(REASONS - set(reasons), set())
