"""`check` on a task past the limits of grounding, against `check` on the same task within them."""

import json
from random import Random

import support
from cases import BY_NAME, UNSTRUCTURED, Case, random_case, seeds
from timed import timed_case

FAMILIES = (*UNSTRUCTURED, *BY_NAME)
BALLAST = f"""
  (:action ballast :parameters ({" ".join(f"?b{number}" for number in range(30))}) :effect (and)))
"""


class CheckUngrounded(support.TestCase):
    maxDiff = None

    def answers(self, commands: list[str], *arguments: str) -> list[support.Answer]:
        options = ("--json", "--keep-going", *support.commands(*commands), *arguments)
        return list(map(json.loads, support.run(*options, cwd=self.folder).stdout.splitlines()))

    def compare(self, seed: int, case: Case, plans: list[list[str]], *options: str) -> None:
        arguments = ("-H", "4", *options, *case.write(self.folder))
        for number, lines in enumerate(plans):
            self.write(f"{number}.plan", "".join(f"{line}\n" for line in lines))
        commands = [f"check {number}.plan" for number in range(len(plans))]
        whole = self.answers(commands, *arguments)
        self.write("domain.pddl", case.files["domain.pddl"].rstrip().removesuffix(")") + BALLAST)
        partial = self.answers(commands, *arguments)
        self.assertEqual(len(partial), len(plans))
        for lines, wanted, got in zip(plans, whole, partial):
            if "valid" in got:
                self.assertIs(got.pop("grounded"), False)
            self.assertEqual(got, wanted, f"seed {seed}: {lines}")

    def walks(self, random: Random, case: Case) -> list[list[str]]:
        """Walks that mostly head for the goal, some with a step that is out of place."""
        names = sorted({name for edges in case.graph.edges.values() for name, *_ in edges})
        walks = []
        for _ in range(8):
            state, walk = case.world.start, []
            while len(walk) < 8 and case.graph.edges.get(state) and not case.goal(state):
                edges = case.graph.edges[state]
                nearest = min(edges, key=lambda edge: case.distance.get(edge[1], 99))
                name, state, *_ = nearest if random.random() < 0.7 else random.choice(edges)
                walk.append(name if random.random() < 0.9 else random.choice(names))
            walks.append(walk)
        return walks

    def test_formulas_and_rules(self):
        for seed, random in seeds("ungrounded", 45):
            case = random_case(random, FAMILIES[seed % len(FAMILIES)])
            self.compare(seed, case, self.walks(random, case))

    def test_numbers_constraints_and_durations(self):
        for seed, random in seeds("ungrounded beyond", 30):
            durative = seed % 3 > 0
            case = timed_case(random, numeric=seed % 2 == 0, durative=durative, constrained=True)
            plans = [list(walk.steps) for walk in random.sample(case.walks, 4)]
            for plan in plans[:2]:
                plan.insert(random.randint(0, len(plan)), random.choice(sorted(case.operators)))
            plans += [list(walk.steps) for walk in random.sample(case.valid, 2)]
            plans += [[f"{i + random.randrange(2)}: {step}" for i, step in enumerate(plan)] for plan in plans]
            self.compare(seed, case, plans, *["--sequential"] * (seed % 3 == 1))
