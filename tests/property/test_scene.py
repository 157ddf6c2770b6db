"""A state by object says all that is true and nothing else, on random walks in random tasks."""

import support
from cases import FAMILIES, random_case, seeds


def is_denied(part: dict) -> bool:
    return part["text"].startswith("not ")


def stacked_facts(chain: dict, towers: list[list[dict]]) -> set[str]:
    facts = set()
    for tower in towers:
        for below, member in zip([None, *tower], tower):
            if below:
                pair = [member["name"], below["name"]][::1 if chain["upper_first"] else -1]
                facts.add(f"({chain['relation']} {' '.join(pair)})")
            elif "role" in member:
                facts.add(f"({chain['ground']} {member['name']})")
    return facts


class Scenes(support.TestCase):
    def check(self, state: dict, meanings: dict) -> None:
        scene = state["scene"]
        parts = [part | {"row": (row["name"], row["is_object"])} for row in scene["rows"] for part in row["parts"]]
        true = [part for part in parts if part["role"] in ("kept", "added") and not is_denied(part)]
        folded = set(scene["folded"])
        self.assertEqual(sorted([part["atom"] for part in true] + scene["folded"]), sorted(state["facts"]))
        self.assertEqual({part["atom"] for part in true if part["role"] == "added"}, set(state["added"]) - folded)
        for part in parts:
            self.assertEqual(meanings.setdefault((part["row"], part["text"]), part["atom"]), part["atom"])
            if part["role"] == "deleted":
                self.assertIn(part["atom"], state["deleted"])
            elif part["role"] == "wanted":
                self.assertEqual(part["atom"] in state["facts"], is_denied(part))
        for key, is_goal in (("towers", False), ("goal", True)):
            drawn = set().union(*(stacked_facts(chain, chain[key]) for chain in scene["chains"]))
            stacked = {part["atom"] for part in parts if part.get("stacked") and (part["role"] == "wanted") == is_goal}
            self.assertEqual(drawn - set(state["facts"]) if is_goal else drawn, stacked)
        self.assertEqual(scene["open"], len(state["open_goals"]))
        self.assertEqual(scene["open"] > 0, any(part["role"] == "wanted" for part in parts)
                         or not all(goal["reached"] for goal in scene["other_goals"]))

    def walk(self, random, arguments) -> None:
        meanings = {}
        with support.Conversation(*arguments, "-H", 40, cwd=self.folder) as talk:
            for _ in range(12):
                self.check(talk.ask("state"), meanings)
                rows = talk.ask("next --all --so-far 0.01")["rows"]
                if not rows:
                    break
                self.assertTrue(talk.ask(f"step --anyway {random.choice(rows)['atom']}")["ok"])

    def test_random_tasks(self):
        for seed, random in seeds("scene", 2 * len(FAMILIES)):
            with self.subTest(seed=seed):
                self.walk(random, random_case(random, FAMILIES[seed % len(FAMILIES)]).write(self.folder))

    def test_towers_in_models_with_a_forgotten_effect(self):
        effects = ["", "(free ?b) (not (idle))", "(not (atop ?a ?b))", "(not (free ?b))", "(not (down ?a))"]
        for seed, random in seeds("towers", len(effects)):
            with self.subTest(seed=seed):
                self.walk(random, self.task(support.BOXES[0].replace(effects[seed % len(effects)], ""), support.BOXES[1]))
