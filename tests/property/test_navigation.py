"""Random routes and questions on small random tasks: every engine agrees with brute force."""

import support
from cases import FAMILIES, random_case, seeds
from navigator import Navigator
from questions import WEIGHTS, lengths, random_script
from trial import play

MOST_PLANS = 1500


class Navigation(support.TestCase):
    def navigate(self, family: str) -> None:
        plan_counts = []
        for seed, random in seeds(f"navigation {family}", 22):
            case = random_case(random, family)
            longest = case.longest_horizon(MOST_PLANS, random.choice((0, 1, 2, 3, 4, 5)))
            navigator = Navigator(random, case, longest)
            plan_counts.append(navigator.plans.bit_count())
            script = [lengths(navigator)] * navigator.maker.chance(0.5)
            script += random_script(navigator, 30, WEIGHTS)
            play(self.folder, seed, case, navigator.horizon_text(longest), script)
        if len(plan_counts) >= 20:
            self.assertGreater(sum(count >= 4 for count in plan_counts), len(plan_counts) / 2)


for name in FAMILIES:
    setattr(Navigation, f"test_{name}", lambda self, family=name: self.navigate(family))
