"""A lifted task as nested lists: written as PDDL, and grounded by the product of all objects."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product

from world import Effect, Operator, World, all_of, any_of, test_of

CONNECTIVES = ("and", "or", "not", "imply", "exists", "forall", "when", "=", "increase")


def tree(text: str) -> list:
    """The items of a text, each a word or a bracketed list."""
    stack: list[list] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            stack.append([])
        else:
            finished = stack.pop() if token == ")" else token
            stack[-1].append(finished)
    return stack[0]


def written(item) -> str:
    return item if isinstance(item, str) else "(" + " ".join(map(written, item)) + ")"


def declared(typed: dict) -> list:
    """`name - type` for each; a type is a name or an `either` list."""
    return [word for name, kind in typed.items() for word in (name, "-", kind)]


def declarations(items: list) -> dict:
    return dict(zip(items[::3], items[2::3]))


def substituted(atom: list, binding: dict) -> str:
    return written([binding.get(word, word) for word in atom])


@dataclass
class Action:
    name: str
    parameters: dict
    precondition: list  # conjuncts
    effects: list


@dataclass
class Rule:
    predicate: str  # the body's variables are those of the predicate's declaration
    stratum: int
    body: list


@dataclass
class LiftedTask:
    types: dict[str, str]  # each with its parent
    objects: dict[str, str]
    predicates: dict[str, dict]
    actions: list[Action] = field(default_factory=list)
    init: list = field(default_factory=list)
    goal: list = field(default_factory=list)  # conjuncts
    constants: list[str] = field(default_factory=list)  # the objects that the domain declares
    rules: list[Rule] = field(default_factory=list)
    has_costs: bool = False
    tolls: dict[str, str] = field(default_factory=dict)  # the function `toll` of each object

    def is_subtype(self, kind, wanted) -> bool:
        if not isinstance(kind, str):
            return all(self.is_subtype(member, wanted) for member in kind[1:])
        if not isinstance(wanted, str):
            return any(self.is_subtype(kind, member) for member in wanted[1:])
        return kind == wanted or kind != "object" and self.is_subtype(self.types[kind], wanted)

    def bindings(self, variables: dict, outer: dict) -> Iterator[dict]:
        ranges = [
            [name for name, kind in self.objects.items() if self.is_subtype(kind, wanted)]
            for wanted in variables.values()
        ]
        return (outer | dict(zip(variables, values)) for values in product(*ranges))

    def atoms(self, predicate: str) -> list[list]:
        return [[predicate, *b.values()] for b in self.bindings(self.predicates[predicate], {})]

    def domain_text(self) -> str:
        signatures = {name: [name, *declared(kinds)] for name, kinds in self.predicates.items()}
        sections = [
            [":requirements", ":adl", ":derived-predicates", ":action-costs"],
            [":types", *declared(self.types)],
            [":constants", *declared({name: self.objects[name] for name in self.constants})],
            [":predicates", *signatures.values()],
            *tree("(:functions (total-cost) - number (toll ?x - object) - number)")
            * self.has_costs,
            *([":derived", signatures[rule.predicate], rule.body] for rule in self.rules),
        ]
        for action in self.actions:
            sections.append(
                [":action", action.name, ":parameters", declared(action.parameters)]
                + ["\n    :precondition", ["and", *action.precondition]]
                + ["\n    :effect", ["and", *action.effects]]
            )
        return "(define (domain random)\n  " + "\n  ".join(map(written, sections)) + ")\n"

    def problem_text(self) -> str:
        objects = {name: kind for name, kind in self.objects.items() if name not in self.constants}
        values = [["=", ["toll", name], value] for name, value in self.tolls.items()]
        sections = [
            [":domain", "random"],
            [":objects", *declared(objects)],
            [":init", *self.init, *values, *tree("(= (total-cost) 0)") * self.has_costs],
            [":goal", ["and", *self.goal]],
            *tree("(:metric minimize (total-cost))") * self.has_costs,
        ]
        return "(define (problem random)\n  " + "\n  ".join(map(written, sections)) + ")\n"


def is_literal(formula: list) -> bool:
    atom = formula[1] if formula[0] == "not" else formula
    return atom[0] == "=" or atom[0] not in CONNECTIVES


class Grounder:
    def __init__(self, task: LiftedTask):
        self.task = task
        atoms = [written(atom) for predicate in task.predicates for atom in task.atoms(predicate)]
        self.facts = {atom: 1 << index for index, atom in enumerate(atoms)}

    def bit(self, atom: list, binding: dict) -> int:
        return self.facts[substituted(atom, binding)]

    def expression(self, formula: list, binding: dict) -> str:
        head, *parts = formula
        if head in ("and", "or"):
            join = all_of if head == "and" else any_of
            return join(self.expression(part, binding) for part in parts)
        if head in ("forall", "exists"):
            join = all_of if head == "forall" else any_of
            inner = self.task.bindings(declarations(parts[0]), binding)
            return join(self.expression(parts[1], each) for each in inner)
        if head == "not":
            return f"(not {self.expression(parts[0], binding)})"
        if head == "imply":
            return self.expression(["or", ["not", parts[0]], parts[1]], binding)
        if head == "=":
            return str(binding.get(parts[0], parts[0]) == binding.get(parts[1], parts[1]))
        return f"s & {self.bit(formula, binding)}"

    def changes(self, effect: list, binding: dict, conditions: tuple) -> Iterator[tuple]:
        """Each as (conditions, adds, deletes, cost)."""
        head, *parts = effect
        if head == "and":
            for part in parts:
                yield from self.changes(part, binding, conditions)
        elif head == "forall":
            for inner in self.task.bindings(declarations(parts[0]), binding):
                yield from self.changes(parts[1], inner, conditions)
        elif head == "when":
            condition = self.expression(parts[0], binding)
            yield from self.changes(parts[1], binding, (*conditions, condition))
        elif head == "increase":
            amount = parts[1]
            if not isinstance(amount, str):
                amount = self.task.tolls[binding.get(amount[1], amount[1])]
            yield conditions, 0, 0, Fraction(amount)
        elif head == "not":
            yield conditions, 0, self.bit(parts[0], binding), 0
        else:
            yield conditions, self.bit(effect, binding), 0, 0

    def is_idle(self, action: Action, binding: dict, effects: dict[tuple, Effect]) -> bool | None:
        literals = [part for part in action.precondition if is_literal(part)]
        needed = sum({self.bit(p, binding) for p in literals if p[0] not in ("not", "=")})
        negated = sum(
            {self.bit(p[1], binding) for p in literals if p[0] == "not" and p[1][0] != "="}
        )
        harmless = negated | effects[()].adds
        if all(not e.adds & ~needed and not e.deletes & ~harmless for e in effects.values()):
            return True
        return False if len(effects) == 1 and literals == action.precondition else None

    def operator(self, action: Action, binding: dict) -> Operator:
        effects = {(): Effect(test_of("True"), cost=0 if self.task.has_costs else 1)}
        for conditions, adds, deletes, cost in self.changes(["and", *action.effects], binding, ()):
            if conditions not in effects:
                effects[conditions] = Effect(test_of(all_of(conditions)))
            effects[conditions].adds |= adds
            effects[conditions].deletes |= deletes
            effects[conditions].cost += cost
        return Operator(
            written([action.name, *binding.values()]),
            test_of(self.expression(["and", *action.precondition], binding)),
            list(effects.values()),
            self.is_idle(action, binding, effects),
        )

    def world(self) -> World:
        task = self.task
        strata = [
            [
                (self.bit([rule.predicate, *b], b), test_of(self.expression(rule.body, b)))
                for rule in task.rules
                if rule.stratum == stratum
                for b in task.bindings(task.predicates[rule.predicate], {})
            ]
            for stratum in sorted({rule.stratum for rule in task.rules})
        ]
        operators = [
            self.operator(action, binding)
            for action in task.actions
            for binding in task.bindings(action.parameters, {})
        ]
        return World(self.facts, operators, strata, sum({self.bit(a, {}) for a in task.init}))
