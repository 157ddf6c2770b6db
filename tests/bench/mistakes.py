#!/usr/bin/env python3
"""Plants mistakes of the kinds that people make in a sound task, for scoring `why`.

    tests/bench/mistakes.py BINARY FOLDER NAME DOMAIN PROBLEM [--seed N]

A mistake is kept if it leaves the task without a plan. Each goes into a folder of its own, and
FOLDER/diagnoses.json lists the places that it would be right to name.
"""

import argparse
import json
import random
from collections.abc import Callable
from pathlib import Path

from faults import ask, atom_of, members, text_of
from strips import Tree, read_sections

Places = list[dict[str, str]]
Planter = Callable[[Tree, Tree, random.Random], Places]
TRIES_FOR_EACH_KIND = 8


def init_of(problem: Tree) -> Tree:
    return next(section for section in problem if section[0] == ":init")


def facts_of(problem: Tree) -> list[Tree]:
    return [fact for fact in init_of(problem)[1:] if fact[0] not in ("=", "not")]


def drop(problem: Tree, facts: list[Tree]) -> Places:
    init = init_of(problem)
    init[1:] = [fact for fact in init[1:] if fact not in facts]
    return [{"part": "init", "predicate": name} for name in sorted({fact[0] for fact in facts})]


def some_relation(problem: Tree, chance: random.Random) -> list[Tree]:
    name = chance.choice(sorted({fact[0] for fact in facts_of(problem)}))
    return [fact for fact in facts_of(problem) if fact[0] == name]


def missing_fact(_: Tree, problem: Tree, chance: random.Random) -> Places:
    return drop(problem, [chance.choice(some_relation(problem, chance))])


def two_missing_facts(domain: Tree, problem: Tree, chance: random.Random) -> Places:
    return missing_fact(domain, problem, chance) + missing_fact(domain, problem, chance)


def missing_relation(_: Tree, problem: Tree, chance: random.Random) -> Places:
    facts = some_relation(problem, chance)
    return drop(problem, facts) if len(facts) > 1 else []


def one_way_relation(_: Tree, problem: Tree, chance: random.Random) -> Places:
    facts = some_relation(problem, chance)
    back = [fact for i, fact in enumerate(facts)
            if len(fact) > 2 and [*fact[:-2], fact[-1], fact[-2]] in facts[:i]]
    return drop(problem, back) if len(back) > 1 else []


def small_number(_: Tree, problem: Tree, chance: random.Random) -> Places:
    value = chance.choice([fact for fact in init_of(problem)[1:] if fact[0] == "="])
    value[2] = str(int(float(value[2])) // 2)
    return [{"predicate": value[1][0]}]


def missing_value(_: Tree, problem: Tree, chance: random.Random) -> Places:
    value = chance.choice([fact for fact in init_of(problem)[1:] if fact[0] == "="])
    init_of(problem).remove(value)
    return [{"part": "init", "predicate": value[1][0]}]


def some_action(domain: Tree, chance: random.Random) -> Tree:
    return chance.choice([section for section in domain if section[0] == ":action"])


def literals_of(action: Tree, part: str) -> list[tuple[Tree, Tree]]:
    """Those of the part, which is made a conjunction."""
    at = action.index(f":{part}") + 1
    action[at] = action[at] if action[at][0] == "and" else ["and", action[at]]
    return list(members(action[at]))


def missing_action(domain: Tree, _: Tree, chance: random.Random) -> Places:
    action = some_action(domain, chance)
    domain.remove(action)
    return [{"part": "action", "predicate": atom_of(literal)[0]}
            for _, literal in literals_of(action, "effect")]


def missing_add(domain: Tree, _: Tree, chance: random.Random) -> Places:
    action = some_action(domain, chance)
    conjunction, add = chance.choice([m for m in literals_of(action, "effect") if m[1][0] != "not"])
    conjunction.remove(add)
    return [{"part": "effect", "action": action[1], "predicate": add[0]}]


def wrong_argument(domain: Tree, _: Tree, chance: random.Random) -> Places:
    action, part = some_action(domain, chance), chance.choice(["precondition", "effect"])
    atom = atom_of(chance.choice(literals_of(action, part))[1])
    parameters = action[action.index(":parameters") + 1]
    atom[chance.randrange(1, len(atom))] = chance.choice([p for p in parameters if p[0] == "?"])
    return [{"part": part, "action": action[1], "predicate": atom[0]}]


PLANTERS: list[Planter] = [missing_fact, two_missing_facts, missing_relation, one_way_relation,
                           small_number, missing_value, missing_action, missing_add, wrong_argument]


def plant(planter: Planter, arguments: argparse.Namespace, folder: Path) -> Places:
    chance = random.Random(folder.name)
    files = folder / "domain.pddl", folder / "problem.pddl"
    for _ in range(TRIES_FOR_EACH_KIND):
        trees = [read_sections(path) for path in (arguments.domain, arguments.problem)]
        try:
            places = planter(trees[0], trees[1], chance)
        except (IndexError, ValueError):  # nothing of that kind to choose from
            continue
        if places:
            folder.mkdir(parents=True, exist_ok=True)
            for file, tree in zip(files, trees):
                file.write_text("(define\n" + "\n".join(map(text_of, tree)) + ")\n")
            if ask(arguments.binary, "plan", *files).get("plan", []) is None:
                return places
    return []


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in "binary", "folder", "name", "domain", "problem":
        parser.add_argument(name, type=Path)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    index = arguments.folder / "diagnoses.json"
    cases = json.loads(index.read_text()) if index.exists() else []
    for planter in PLANTERS:
        name = f"{arguments.name}-{planter.__name__}-{arguments.seed}"
        if places := plant(planter, arguments, arguments.folder / name):
            cases.append({"name": name, "kind": planter.__name__.replace("_", " "), "places": places})
    arguments.folder.mkdir(parents=True, exist_ok=True)
    index.write_text(json.dumps(cases, indent=1))


if __name__ == "__main__":
    main()
