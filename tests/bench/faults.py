#!/usr/bin/env python3
"""Plants one mistake at a time in sound tasks, and measures where `repair` ranks its undoing.

    tests/bench/faults.py plant BINARY FOLDER DOMAIN PROBLEM [--seed N]
    tests/bench/faults.py score BINARY FOLDER [--plans] [--only TEXT]

A mistake is kept if it leaves the task without a plan, or lets a plan through that was invalid.
"""

import argparse
import collections
import copy
import json
import random
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from strips import Tree, read_sections

Edit = dict[str, str]
CONNECTIVES = {"and", "or", "imply", "forall", "exists", "when", "increase", "="}
TRIES_FOR_EACH_KIND = 4
SECONDS = 10


def text_of(tree: Tree | str) -> str:
    return tree if isinstance(tree, str) else "(" + " ".join(map(text_of, tree)) + ")"


def atom_of(literal: Tree) -> Tree:
    return literal[1] if literal[0] == "not" else literal


def members(tree: Tree) -> Iterator[tuple[Tree, Tree]]:
    """Each literal that is a member of a conjunction, with that conjunction."""
    for part in tree[1:]:
        if isinstance(part, list) and part and tree[0] != "not":
            if atom_of(part)[0] in CONNECTIVES:
                yield from members(part)
            elif tree[0] in ("and", ":init"):
                yield tree, part


def edit(change: str, part: str, action: str | None, literal: Tree) -> Edit:
    named = {"action": action} if action else {}
    return {"change": change, "part": part, **named, "literal": text_of(literal)}


def plant(kind: str, domain: Tree, problem: Tree, chance: random.Random) -> list[Edit] | None:
    """Changes the trees, and gives the edits that undo that."""
    if kind == "missing fact":
        [init] = [section for section in problem if section[0] == ":init"]
        by_predicate = collections.defaultdict(list)
        for _, fact in members(init):
            by_predicate[fact[0]].append(fact)
        fact = chance.choice(chance.choice(list(by_predicate.values())))
        init.remove(fact)
        return [edit("add", "init", None, fact)]
    action = chance.choice([section for section in domain if section[0] == ":action"])
    fields = dict(zip(action[2::2], action[3::2]))
    variables = [word for word in fields.get(":parameters", []) if str(word).startswith("?")]
    part = ("precondition" if "precondition" in kind
            else "effect" if "missing" in kind else chance.choice(["precondition", "effect"]))
    sites = list(members(fields.get(":" + part, [])))
    if kind in ("missing add", "missing delete"):
        sites = [site for site in sites if (site[1][0] == "not") == (kind == "missing delete")]
    if not sites:
        return None
    conjunction, literal = chance.choice(sites)
    original, atom = copy.deepcopy(literal), atom_of(literal)
    if "missing" in kind:
        conjunction.remove(literal)
        return [edit("add", part, action[1], original)]
    if kind == "extra precondition":
        added = [site[1] for site in members(fields[":effect"]) if site[1][0] != "not"]
        extra = copy.deepcopy(chance.choice(added + [atom]))
        extra[1:] = [chance.choice(variables or [word]) if chance.random() < 0.3 else word
                     for word in extra[1:]]
        conjunction.append(extra)
        return [edit("remove", part, action[1], extra)]
    if kind == "swapped arguments" and len(atom) > 2:
        a, b = chance.sample(range(1, len(atom)), 2)
        atom[a], atom[b] = atom[b], atom[a]
    elif kind == "wrong variable" and len(atom) > 1 and variables:
        atom[chance.randrange(1, len(atom))] = chance.choice(variables)
    if literal == original:
        return None
    return [edit("remove", part, action[1], literal), edit("add", part, action[1], original)]


def ask(binary: Path, command: str, *files: Path) -> dict[str, Any]:
    options = ["--json", "-q", "--threads", "1", "--time-limit", str(SECONDS), "-c", command]
    run = subprocess.run([binary, *options, *files], capture_output=True, text=True, check=False)
    return dict(json.loads(run.stdout or "{}"))


def plant_all(arguments: argparse.Namespace) -> None:
    binary, sound = arguments.binary, (arguments.domain, arguments.problem)
    good = ask(binary, "plan", *sound).get("plan")
    kinds = ["missing fact", "missing add", "missing delete", "missing precondition",
             "extra precondition", "wrong variable", "swapped arguments"]
    for kind in kinds if good else []:
        name = f"{arguments.problem.parent.name}-{kind.replace(' ', '-')}-{arguments.seed}"
        folder, chance = arguments.folder / name, random.Random(name)
        folder.mkdir(parents=True, exist_ok=True)
        files = folder / "domain.pddl", folder / "problem.pddl"
        (folder / "good.plan").write_text("\n".join(good or []))
        for _ in range(TRIES_FOR_EACH_KIND):
            trees = [read_sections(path) for path in sound]
            edits = plant(kind, trees[0], trees[1], chance)
            if not edits:
                continue
            for file, tree in zip(files, trees):
                file.write_text("(define\n" + "\n".join(map(text_of, tree)) + ")\n")
            answer = ask(binary, "plan", *files)
            if answer.get("plan"):
                (folder / "bad.plan").write_text("\n".join(answer["plan"]))
                if ask(binary, f"check {folder / 'bad.plan'}", *sound).get("valid") is not False:
                    (folder / "bad.plan").unlink()
                    continue
            if "plan" in answer:
                (folder / "fault.json").write_text(json.dumps({"kind": kind, "edits": edits}))
                break


def essence(edits: list[Edit]) -> set[tuple[str | None, ...]]:
    return {tuple(e.get(key) for key in ("change", "part", "action", "literal")) for e in edits}


def score_all(arguments: argparse.Namespace) -> None:
    places = collections.defaultdict(list)
    for file in sorted(arguments.folder.glob(f"*{arguments.only}*/fault.json")):
        folder, fault = file.parent, json.loads(file.read_text())
        plans = {"--accept": folder / "good.plan", "--reject": folder / "bad.plan"}
        if not arguments.plans and plans["--reject"].exists():
            continue
        flags = [f"{flag} {path}" for flag, path in plans.items() if arguments.plans and path.exists()]
        answer = ask(arguments.binary, " ".join(["repair", *flags]), folder / "domain.pddl",
                     folder / "problem.pddl")
        found = [essence(repair["edits"]) for repair in answer.get("repairs", [])]
        place = found.index(essence(fault["edits"])) + 1 if essence(fault["edits"]) in found else 0
        places[fault["kind"]].append(place)
        places["all"].append(place)
        if place != 1:
            print(folder.name, f"place {place or 'none'}", flush=True)
    for kind, all_places in sorted(places.items()):
        print(f"{kind}: first in {all_places.count(1)}, among three in "
              f"{len(all_places) - all_places.count(0)}, of {len(all_places)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("job", choices=["plant", "score"])
    for name in "binary", "folder":
        parser.add_argument(name, type=Path)
    for name in "domain", "problem":
        parser.add_argument(name, type=Path, nargs="?")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--plans", action="store_true")
    parser.add_argument("--only", default="")
    arguments = parser.parse_args()
    (plant_all if arguments.job == "plant" else score_all)(arguments)


if __name__ == "__main__":
    main()
