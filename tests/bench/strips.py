"""Grounds typed STRIPS for clingo, sharing nothing with planscope's own reader.

The lifted task becomes a logic program for relaxed reachability, which clingo grounds.
"""

import json
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Tree = list[Any]  # a bracketed list of names and trees
Literal = tuple[bool, Tree]


@dataclass(frozen=True)
class Action:
    pre: frozenset[str]
    pre_not: frozenset[str]
    add: frozenset[str]
    delete: frozenset[str]


@dataclass(frozen=True)
class GroundTask:
    actions: dict[str, Action]
    init: frozenset[str]
    goal: frozenset[str]
    goal_not: frozenset[str]


def read_sections(path: Path) -> list[Tree]:
    text = re.sub(";.*", "", path.read_text(encoding="latin-1").lower())
    stack: list[Tree] = [[]]
    for token in re.findall(r"[()]|\??[^\s()?]+", text):
        if token == "(":
            stack.append([])
        else:
            item = stack.pop() if token == ")" else token
            stack[-1].append(item)
    return list(stack[0][0][1:])


def typed_names(items: Tree) -> Iterator[tuple[str, list[str]]]:
    """Each name with its types, of which `either` gives several."""
    while items:
        dash = items.index("-") if "-" in items else len(items)
        kind = items[dash + 1] if dash < len(items) else "object"
        yield from ((name, [kind] if isinstance(kind, str) else kind[1:]) for name in items[:dash])
        items = items[dash + 2 :]


def literals(formula: Tree) -> Iterator[Literal]:
    if not formula or formula[0] == "increase":
        return
    if formula[0] == "and":
        for part in formula[1:]:
            yield from literals(part)
    elif formula[0] == "not":
        yield False, formula[1]
    elif all(isinstance(word, str) for word in formula):
        yield True, formula
    else:
        raise ValueError(f"`{formula[0]}` is not STRIPS")


def term(atom: Tree, variables: dict[str, str]) -> str:
    return "(" + "".join(variables.get(word, f'"{word}"') + "," for word in atom) + ")"


def action_rules(action: Tree, changing: set[str]) -> Iterator[str]:
    parts = dict(zip(action[2::2], action[3::2]))
    parameters = dict(typed_names(parts.get(":parameters", [])))
    variables = {name: f"V{index}" for index, name in enumerate(parameters)}
    head = term([action[1], *parameters], variables)
    body = []
    for positive, atom in literals(parts.get(":precondition", [])):
        fact = term(atom, variables)
        if atom[0] == "=":
            left, right = (term([word], variables) for word in atom[1:])
            body.append(f"{left} {'=' if positive else '!='} {right}")
        elif atom[0] not in changing:
            body.append(f"{'' if positive else 'not '}init({fact})")
        else:
            body += [f"reached({fact})"] * positive
            yield f"{'pre' if positive else 'pre_not'}({head}, {fact}) :- action({head})."
    for name, kinds in parameters.items():
        pool = ";".join(f'"{kind}"' for kind in kinds)
        body.append(f"has_type({variables[name]}, ({pool}))")
    yield f"action({head}) :- {', '.join(body) or '#true'}."
    for positive, atom in literals(parts.get(":effect", [])):
        yield f"{'add' if positive else 'del'}({head}, {term(atom, variables)}) :- action({head})."


def reachability_rules(sections: list[Tree]) -> Iterator[str]:
    effects = [s[s.index(":effect") + 1] for s in sections if s[0] == ":action"]
    changing = {atom[0] for effect in effects for _, atom in literals(effect)}
    yield "reached(F) :- init(F). reached(F) :- add(_, F)."
    yield 'has_type(X, "object") :- has_type(X, _).'
    for section in sections:
        keyword, *items = section
        if keyword == ":types":
            for name, parents in typed_names(items):
                yield f'has_type(X, "{parents[0]}") :- has_type(X, "{name}").'
        elif keyword in (":constants", ":objects"):
            yield from (f'has_type("{name}", "{kinds[0]}").' for name, kinds in typed_names(items))
        elif keyword == ":init":
            yield from (f"init({term(atom, {})})." for atom in items if atom[0] not in ("=", "not"))
        elif keyword == ":goal":
            for positive, atom in literals(items[0]):
                yield f"{'goal' if positive else 'goal_not'}({term(atom, {})})."
        elif keyword == ":action":
            yield from action_rules(section, changing)


def ground(clingo: list[str], domain: Path, problem: Path) -> GroundTask:
    """Atoms are named as planscope names them, and idle operators are dropped as it drops them."""
    program = "\n".join(reachability_rules(read_sections(domain) + read_sections(problem)))
    argv = [*clingo, "--mode=gringo", "--text", "--warn=none"]
    output = subprocess.run(argv, input=program, capture_output=True, text=True, check=True).stdout
    found: dict[tuple[str, ...], set[str]] = {}
    for line in output.splitlines():
        atoms = [
            "(" + " ".join(json.loads(f"[{words.rstrip(',')}]")) + ")"
            for words in re.findall(r'(?<=[(,])\((".*?)\)', line)
        ]
        if atoms:
            found.setdefault((line.split("(")[0], *atoms[:-1]), set()).add(atoms[-1])

    def facts(*key: str) -> frozenset[str]:
        return frozenset(found.get(key, ()))

    actions = {}
    for name in sorted(facts("action")):
        action = Action(*(facts(role, name) for role in ("pre", "pre_not", "add", "del")))
        if not (action.add <= action.pre and action.delete <= action.add | action.pre_not):
            actions[name] = action
    return GroundTask(actions, facts("init"), facts("goal"), facts("goal_not"))
